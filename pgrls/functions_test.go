package pgrls_test

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/pgrls"
)

const (
	ownFunctions       = "SELECT CAST(oid AS regprocedure) FROM pg_proc WHERE pronamespace = CAST(current_schema() AS regnamespace)"
	generatedFunctions = ownFunctions + " AND starts_with(proname, 'gormown_') ORDER BY proname"
	relationFunctions  = ownFunctions + " AND starts_with(proname, 'gormown_related_') ORDER BY proname"
)

func (s *site) drifted() string {
	s.t.Helper()
	differences, err := pgrls.Drift(nobody, s.db)
	require.NoError(s.t, err)
	return strings.Trim(fmt.Sprint(differences), "[]")
}

const seatPolicy = `entities: {Space: {rls: {read: {Seats: {user_id: "{{user.id}}"}}}}}`

func TestFunctionsAreInstalledMendedAndRemoved(t *testing.T) {
	s := guarded(t, archiveConfig(t, seatPolicy), archiveRows)
	functions := s.stored(relationFunctions)
	require.Len(t, functions, 1)
	require.Empty(t, s.drifted())
	for change, want := range map[string]string{
		"CREATE OR REPLACE FUNCTION %s RETURNS bigint[] LANGUAGE sql STABLE RETURN CAST('{1}' AS bigint[])": "has been altered",
		"ALTER FUNCTION %s SECURITY DEFINER":        "has been altered",
		"REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC": "has been altered",
		"DROP FUNCTION %s CASCADE":                  "is missing",
	} {
		require.NoError(t, s.admin.Exec(fmt.Sprintf(change, functions[0])).Error)
		require.Contains(t, s.drifted(), strings.TrimSuffix(functions[0], "()")+" "+want)
		require.Empty(t, s.install().drifted())
		s.shows(user(alice), "spaces", "2", "3", "5")
	}

	require.NoError(t, pgrls.Migrate(nobody, s.db, func(tx *gorm.DB) error { return tx.Exec("ALTER TABLE seats ALTER user_id TYPE integer").Error }))
	s.shows(user(alice), "spaces", "2", "3", "5")

	// The plan's SQL replaces the functions of an earlier plan, and can run again.
	require.NoError(t, s.plugin.SetPolicy(archiveConfig(t, strings.Replace(seatPolicy, "user_id", "role: editor, user_id", 1)).Policy))
	plan, err := pgrls.Generate(nobody, s.db)
	require.NoError(t, err)
	for _, script := range []string{plan.SQL, plan.SQL} {
		_, err = s.pool().Exec(script)
		require.NoError(t, err)
	}
	require.Empty(t, s.drifted())
	require.NotContains(t, s.stored(generatedFunctions), functions[0])
	s.shows(user(alice), "spaces", "2")
	_, err = s.pool().Exec(plan.UninstallSQL)
	require.NoError(t, err)
	require.Empty(t, s.stored(generatedFunctions))

	require.NoError(t, pgrls.Uninstall(nobody, s.install().db))
	require.Empty(t, s.stored(generatedFunctions))

	require.NoError(t, s.install().admin.Exec("DROP POLICY gormown_select ON spaces").Error)
	require.Contains(t, s.drifted(), "no policy calls")
	require.NoError(t, s.plugin.SetPolicy(archiveConfig(t, `entities: {Space: {rls: {read: true}}}`).Policy))
	require.Empty(t, s.install().drifted())
	require.Empty(t, s.stored(generatedFunctions))
}

func TestFunctionsGiveARoleNothingMore(t *testing.T) {
	s := migrated(t, archiveConfig(t, `roles: {clerk: {rules: [{allow: [read], entity: Space, where: {Seats: {user_id: "{{user.id}}"}}}]}}`), archiveRows)
	guest := s.Guest(t)
	require.NoError(t, s.admin.Exec("GRANT SELECT ON seats, spaces TO "+guest.Role+"; CREATE POLICY report ON seats TO "+guest.Role+" USING (space_id = 2)").Error)
	s.install().enable(pgrls.Options{})
	call := "SELECT unnest(" + s.stored(relationFunctions)[0] + ") ORDER BY 1"
	clerk := user(alice, "clerk")
	require.Equal(t, s.sees(clerk, idsOf("spaces")), s.sees(clerk, call))
	require.Equal(t, []string{"2", "3", "5"}, s.sees(clerk, call))
	require.Empty(t, s.sees(user(alice), call), "without the rule's role")
	require.Empty(t, s.texts(s.pool(), call), "without a principal")

	require.NoError(t, pgrls.Transaction(clerk, s.db, func(tx *sql.Tx) error {
		s.texts(tx, call)
		require.Empty(t, s.texts(tx, idsOf("seats")), "the mode is restored")
		_, err := tx.Exec("CREATE TEMPORARY TABLE seats ON COMMIT DROP AS SELECT 1 AS space_id, 1 AS user_id, CAST(NULL AS date) AS deleted_at")
		require.Equal(t, []string{"2", "3", "5"}, s.texts(tx, idsOf("spaces")), "a temporary table does not stand in")
		return err
	}))

	pool, err := guest.Open(t).DB()
	require.NoError(t, err)
	tx, err := pool.Begin()
	require.NoError(t, err)
	defer func() { require.NoError(t, tx.Rollback()) }()
	require.NoError(t, pgrls.Apply(clerk, s.db, tx))
	require.Equal(t, []string{"2"}, s.texts(tx, call), "a restricted role finds only what its own policy shows")
}

func TestAHiddenDenialFailsTheStatement(t *testing.T) {
	s := guarded(t, archiveConfig(t, archivePolicy), archiveRows)
	require.NoError(t, s.admin.Exec("CREATE POLICY hide ON seats AS RESTRICTIVE USING (role <> 'banned')").Error)
	const want = "a rule must see all rows of"
	require.ErrorContains(t, s.as(user(alice)).Find(&[]Space{}).Error, want)
	_, err := s.writes(user(alice), "UPDATE spaces SET name = 'x'")
	require.ErrorContains(t, err, want)
}
