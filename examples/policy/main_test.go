package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOutput(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out))
	require.Equal(t, `A visitor reads:
  Harbor reopens  fee   0, 1 comments
A writer reads:
  Harbor reopens  fee   0, 1 comments
  Budget leak     fee   0, 1 comments
An auditor reads:
  Harbor reopens  fee 120, 1 comments
The city editor may publish:
  Budget leak     fee 400, 1 comments
The writer publishes a draft:
  gormown: denied: update Post: the policy does not admit the row as the update would leave it; see its require, check and parent
May the auditor read it? false, by the role auditor:
  deny read where status = "draft" (policy.yaml:19)
`, out.String())
}
