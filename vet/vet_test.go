package vet_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/gormown/gormown/vet"
)

// The packages in testdata load as part of this module, so they use the real GORM and gormown.
// One run checks them all, because loading their imports takes most of the time.
func TestReportsAndFixes(t *testing.T) {
	require.NoError(t, vet.Analyzer.Flags.Set("exempt", "settings, log_*"))
	analysistest.RunWithSuggestedFixes(t, "..", vet.Analyzer,
		"./vet/testdata/storage", "./vet/testdata/handles", "./vet/testdata/startup",
		"./vet/testdata/fixes", "./vet/testdata/mistakes", "./vet/testdata/exempt")
}
