package pgrls_test

import (
	"context"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// The files hold what earlier releases generated: v1 is the first, and v2 the one that added relations and organizations.
// Every release must pass this, with them as they are.
func TestEarlierPoliciesWorkUntilTheNextInstall(t *testing.T) {
	isolated := levelConfig(3)
	isolated.Policy.IsolateOrganizations = true
	for file, c := range map[string]struct {
		config      gormown.Config
		rows, table string
		ctx         context.Context
		want        []string
	}{
		"levels-v1":  {levelConfig(3), levelRows(3, 3), "level3", user(bob, "member"), []string{"2"}},
		"roles-v1":   {ownRules(10), "INSERT INTO tasks (title) VALUES ('r1'), ('r2'), ('r3')", "tasks", user(bob, "r1", "r3"), []string{"1", "3"}},
		"levels-v2":  {isolated, levelRows(3, 3), "level3", aliceOf(1, "member"), []string{"1"}},
		"archive-v2": {archiveConfig(t, archivePolicy), archiveRows, "drawers", user(alice), []string{"1", "2"}},
	} {
		t.Run(file, func(t *testing.T) {
			released, err := os.ReadFile("testdata/" + file + ".sql")
			require.NoError(t, err)
			s := migrated(t, c.config, c.rows)
			s.exec(string(released))
			s.enable(pgrls.Options{RawWrites: true})
			for range 2 {
				s.shows(c.ctx, c.table, c.want...)
				require.Empty(t, s.texts(s.pool(), idsOf(c.table)))
				require.NoError(t, s.as(c.ctx).Exec("UPDATE "+c.table+" SET id = id").Error)
				require.Empty(t, s.install().drift())
			}
		})
	}
}
