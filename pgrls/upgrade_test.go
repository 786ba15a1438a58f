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
	for file, c := range map[string]struct {
		config      gormown.Config
		rows, table string
		ctx         context.Context
		want        []string
	}{
		"levels-v1":  {levelConfig(3), levelRows(3, 3), "level3", user(bob, "member"), []string{"2"}},
		"roles-v1":   {ownRules(10), "INSERT INTO tasks (title) VALUES ('r1'), ('r2'), ('r3')", "tasks", user(bob, "r1", "r3"), []string{"1", "3"}},
		"levels-v2":  {isolatedLevels(3), levelRows(3, 3), "level3", aliceOf(1, "member"), []string{"1"}},
		"archive-v2": {archiveConfig(t, archivePolicy), archiveRows, "drawers", user(alice), []string{"1", "2"}},
	} {
		t.Run(file, func(t *testing.T) {
			released, err := os.ReadFile("testdata/" + file + ".sql")
			require.NoError(t, err)
			s := migrated(t, c.config, c.rows)
			s.exec(string(released))
			s.enable(pgrls.Options{RawWrites: true})
			const comments = "SELECT obj_description(pg_policy.oid, 'pg_policy')" + ownPolicies
			before := s.stored(comments)
			require.NotEmpty(t, s.drift())
			for range 2 {
				s.shows(c.ctx, c.table, c.want...)
				require.Empty(t, s.texts(s.pool(), idsOf(c.table)))
				require.NoError(t, s.as(c.ctx).Exec("UPDATE "+c.table+" SET id = id").Error)
				require.Empty(t, s.install().drift())
			}
			require.Equal(t, before, s.stored(comments), "running processes of that release know the policies by these")
			require.NotEmpty(t, s.stored(ownFunctions+" AND starts_with(proname, 'gormown_filtered_')"))
		})
	}
}

func TestAnEarlierPolicyThatWasAlteredIsFound(t *testing.T) {
	released, err := os.ReadFile("testdata/levels-v2.sql")
	require.NoError(t, err)
	s := migrated(t, isolatedLevels(3))
	s.exec(string(released))
	s.exec("ALTER POLICY gormown_select ON level0 USING (true)")
	require.Contains(t, s.drift(), "level0 gormown_select: it has been altered")
	require.Contains(t, s.drifted(), "level1: its policies are in an earlier form")
	require.Empty(t, s.install().drift())
}

// Earlier releases needed no function without relations, and so no right to create one.
func TestAnOwnerWhoCannotCreateFunctionsGetsTheEarlierForm(t *testing.T) {
	s := migrated(t, taskConfig(), taskRows)
	require.NoError(t, s.admin.Exec("ALTER SCHEMA "+s.Role+" OWNER TO CURRENT_USER; GRANT USAGE ON SCHEMA "+s.Role+" TO "+s.Role).Error)
	before := s.install().enable(pgrls.Options{}).stored(policyIDs)
	s.shows(user(alice, "member"), "tasks", "1", "2")
	require.Equal(t, before, s.install().stored(policyIDs))
	require.Contains(t, s.drifted(), "needs CREATE on the schema")

	require.NoError(t, s.admin.Exec("GRANT CREATE ON SCHEMA "+s.Role+" TO "+s.Role).Error)
	require.Empty(t, s.install().drift())
}
