package pgrls_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/pgrls"
	"github.com/gormown/gormown/policyfile"
)

type (
	Twig struct {
		ID       int64
		OwnerID  int64 `owninguser:"true"`
		Title    string
		ParentID *int64
		Parent   *Twig
		Bans     []TwigBan
	}
	TwigBan struct{ ID, TwigID, UserID int64 }
)

const twigPolicy = `
version: 1
entities:
  Twig:
    require: {Bans: {$none: {user_id: "{{user.id}}"}}}
    rls:
      read: {$or: [{owner_id: "{{user.id}}"}, {Parent: {$can: read}}]}
      update: {owner_id: "{{user.id}}"}
`

func TestEachTableOfAFamilyGetsPolicies(t *testing.T) {
	owner := testdb.Unprivileged(t)
	s, tenant := &site{t: t, Owner: owner, admin: owner.Admin.Open(t)}, owner.Role+"_1"
	policy, err := policyfile.Parse("twigs.yaml", []byte(twigPolicy))
	require.NoError(t, err)
	s.reconnect(owner.Open(t), gormown.Config{
		Models: []any{&Twig{}, &TwigBan{}}, Policy: policy,
		Tables: map[string][]string{"Twig": {"twigs_*", owner.Role + "_*.twigs"}, "TwigBan": {owner.Role + "_*.twig_bans"}},
	})
	require.NoError(t, s.admin.Exec("CREATE SCHEMA "+tenant+" AUTHORIZATION "+owner.Role).Error)
	run := func(statements ...string) {
		for _, statement := range statements {
			require.NoError(t, s.as(system).Exec(statement).Error)
		}
	}
	plant := func(table, rows string) {
		run("CREATE TABLE "+table+" (id bigint PRIMARY KEY, owner_id bigint, parent_id bigint)", "INSERT INTO "+table+" VALUES "+rows)
	}
	run("CREATE TABLE twig_bans (id bigint, twig_id bigint, user_id bigint)", "CREATE TABLE "+tenant+".twig_bans (LIKE twig_bans)",
		"INSERT INTO "+tenant+".twig_bans VALUES (1, 3, 1)")
	plant("twigs_1", "(1, 1, NULL), (2, 2, 1), (3, 1, NULL), (4, 2, NULL)")
	plant("twigs_2", "(1, 2, NULL), (2, 2, 1), (3, 2, 4), (4, 1, NULL)")
	plant(tenant+".twigs", "(1, 2, 2), (2, 1, NULL), (3, 1, NULL), (4, 2, 3)")
	s.install().enable(pgrls.Options{RawWrites: true})
	drift := func() (tables []string) {
		differences, err := pgrls.Drift(nobody, s.db)
		require.NoError(t, err)
		for _, d := range differences {
			tables = append(tables, d.Table)
		}
		return tables
	}
	require.Empty(t, drift())
	for table, want := range map[string]string{"twigs_1": "1 2 3", "twigs_2": "3 4", tenant + ".twigs": "1 2"} {
		query := "SELECT id FROM " + table + " ORDER BY id"
		require.Equal(t, strings.Fields(want), s.sees(user(alice), query), table)
		require.Empty(t, s.sees(nobody, query))
		var ids []string
		require.NoError(t, s.as(user(alice)).Raw(query).Scan(&ids).Error)
		require.Equal(t, strings.Fields(want), ids, table)
	}

	plant("twigs_3", "(1, 1, NULL), (2, 2, NULL)")
	require.Contains(t, drift(), "twigs_3")
	require.NotContains(t, drift(), "twigs_1")
	raw := s.as(user(alice)).Exec("UPDATE twigs_3 SET parent_id = NULL")
	require.NoError(t, raw.Error)
	require.EqualValues(t, 1, raw.RowsAffected, "the plugin guards a table that has no policies yet")

	require.NoError(t, pgrls.Migrate(nobody, s.db, func(tx *gorm.DB) error {
		return tx.Exec("CREATE TABLE twigs_4 AS SELECT * FROM twigs_3").Error
	}))
	require.Empty(t, drift())
	for _, table := range []string{"twigs_3", "twigs_4"} {
		require.Equal(t, []string{"1"}, s.sees(user(alice), "SELECT id FROM "+table))
	}

	require.NoError(t, pgrls.Uninstall(nobody, s.db))
	require.Len(t, s.texts(s.pool(), "SELECT id FROM "+tenant+".twigs"), 4)
	run("CREATE TABLE twigs_5 (id bigint, parent_id bigint)")
	_, err = pgrls.Install(nobody, s.db)
	require.ErrorContains(t, err, `"twigs_5" has no column "owner_id"`)
}

func TestSettingsAndAdvisoryLocksPassTheGate(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	db := s.as(user(alice, "member"))
	require.NoError(t, db.Exec("SELECT pg_advisory_xact_lock(hashtext(?))", s.Role).Error)
	require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
		require.NoError(t, tx.Exec("SET LOCAL enable_seqscan = off").Error)
		require.NoError(t, tx.Exec("SELECT set_config('hnsw.ef_search', ?, true)", "77").Error)
		require.NoError(t, tx.Exec("SELECT pg_advisory_xact_lock(hashtext(?))", s.Role).Error)
		var got bool
		require.NoError(t, tx.Raw("SELECT pg_try_advisory_lock_shared(hashtext(?), 1)", s.Role).Scan(&got).Error)
		require.True(t, got)
		require.Equal(t, []string{"off 77 2"}, s.texts(tx.Statement.ConnPool, `SELECT concat_ws(' ', current_setting('enable_seqscan'), current_setting('hnsw.ef_search'), count(*))
			FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()`))
		var mine []string
		require.NoError(t, tx.Raw(titles).Scan(&mine).Error)
		require.Equal(t, []string{"a1", "a2"}, mine)
		return tx.Exec("SELECT pg_advisory_unlock_all()").Error
	}))
}
