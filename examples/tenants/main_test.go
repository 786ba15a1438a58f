package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const want = `sign-up
  Ann reads the deals ["Anvils"]
  Cat reads the deals ["Lasers"]
  Cat renames Acme's deal: not found
  Cat adds a note to it: denied
  Cat puts a deal into Acme: denied
  Ann reads the stages ["Won" "Demo"]
  Cat reads the stages ["Won"]
  Cat renames the common stage: denied
  Cat renames the global plan: denied
invitation
  Ann invites someone as support: denied
  Ann, a member already, accepts an invitation: conflict
  Bob accepts it: done
  Cat uses the same one: not found
  Bob adds a deal: done
  Bob invites someone: denied
  Ann gives Bob the role support: denied
  Ann looks up Cat: not found
switching
  Bob enters Globex: denied
  Cat invites him: done
  Bob reads in Acme ["Anvils" "Rockets"]
  Bob reads in Globex ["Lasers"]
  Bob, an admin of Globex only, renames Anvils: denied
API keys
  Bob makes a key for Deal.view: unknown name
  A key for Deal.read reads ["Anvils" "Rockets"]
  It renames Bob's deal: denied
  A key for *.* renames Bob's deal: done
  It renames Ann's: denied
  It makes another key: denied
  Ann makes a key in Bob's name: denied
nightly job
  Stale at Acme ["Jets"]
  Stale at Globex ["Lasers"]
  A job for Globex reads ["Lasers"]
  It adds a plan: denied
shared link
  A visitor with the link reads Anvils, with the amount 0
  The visitor reads its notes []
  The visitor renames it: denied
  A visitor with a wrong link reads []
  Ann revokes the link: done
  The first visitor reads []
support
  Cat impersonates Ann: denied
  Sam, as Ann, corrects an amount: done
  Sam deletes the deal: denied
  Anvils was edited by ann, through sam
leaving
  Bob owns [{Deal 1} {APIKey 2}]
  Ann, the last administrator, leaves: conflict
  Ann still owns [{Deal 1}]
  Ann hands his deals to Cat: not found
  Ann takes over [{Deal 1}]
  Bob enters Acme: denied
  His key is used: not found
  Bob reads in Globex ["Lasers"]
`

func TestStory(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		var out strings.Builder
		require.NoError(t, run(t.Context(), &out, d.Open(t)), out.String())
		require.Equal(t, want, out.String())
	})
}

func TestThePageShowsTheCodeThatRuns(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		return string(text)
	}
	running := read("policy.yaml") + read("models.go") + read("service.go")
	blocks := regexp.MustCompile("(?ms)^```(?:go|yaml)\n(.*?)^```").FindAllStringSubmatch(read("../../docs/tenants.md"), -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		require.Contains(t, running, block[1])
	}
}
