package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestQuickGrowth(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), quickOptions(t, "-growth", "-db", sqliteDialect, "-run", "^(parents|teams)/save$"), &out))
	require.Contains(t, out.String(), "| parents | save | 3, 12, 30 |")
	require.Contains(t, out.String(), "| teams | first call |")
}
