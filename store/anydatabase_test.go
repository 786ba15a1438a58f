package store_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// loadVersion1 fills a database from the dump. Where the dump's own column types are not allowed, the dialect translates them.
func loadVersion1(t *testing.T, db *gorm.DB) {
	t.Helper()
	d, err := dialect.Of(db)
	require.NoError(t, err)
	ddl, translates := d.(dialect.CommittingDDL)
	if !translates {
		liveExec(t, livePool(t, db), version1(t))
		return
	}
	_, dump, _ := strings.Cut(version1(t), "\n\n")
	require.NoError(t, ddl.CreateTables(t.Context(), livePool(t, db), strings.Split(strings.TrimSuffix(dump, ";\n"), ";\n"), func(_, column string) int {
		if slices.Contains([]string{"definition", "old_value", "new_value"}, column) {
			return 0
		}
		return 255
	}))
}

func TestIDsDifferByCaseAccentAndSpace(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		for _, id := range []string{"Ann", "ánn", "ann "} {
			require.Equal(t, "nobody", n.ask(id), id)
		}
		require.NoError(t, n.SaveUser(liveSystem, &store.User{ID: "Ann"}))
		require.Equal(t, []string{"ok", "denied"}, []string{n.ask("ann"), n.ask("Ann")})
	})
}

func TestTheLongestTextsAreKeptWhole(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		long := strings.Repeat("Ⱥ", 127) + "x" // 255 bytes, and 382 in lower case
		user := store.User{ID: long, Name: long, Email: long, Attrs: map[string]any{"a": strings.Repeat("😀", 1000)}}
		require.NoError(t, n.SaveUser(gormown.AsSystem(t.Context(), strings.Repeat("why ", 20_000)), &user))
		require.NoError(t, n.SaveTeam(liveSystem, &store.Team{ID: long, Name: long}))
		require.NoError(t, n.SetMember(liveSystem, long, long))
		found, err := n.Users(liveSystem, store.Query{Search: "ⱥx"})
		require.NoError(t, err)
		require.Equal(t, []store.User{user}, found.Items)
	})
}

func TestTheDirectoryIsCurrentInsideATransaction(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		if o.database.Dialect == "sqlite" {
			t.Skip("a transaction that has read an old snapshot cannot write")
		}
		tx := o.plain.Begin()
		defer tx.Rollback()
		o.must(tx.Table("gormown_users").Count(new(int64)).Error) // takes the snapshot
		o.must(o.SaveUnit(o.system, &store.Unit{ID: "late", Name: "Late", OrganizationID: "acme"}))
		o.must(o.SaveTeam(o.system, &store.Team{ID: "late", Name: "Late", OrganizationID: "acme"}))
		o.must(o.editUser(o.system, "bob", func(u *store.User) { u.UnitID = "late" }))

		placements, err := store.Directory{}.Locate(tx, []any{"bob"})
		o.must(err)
		require.Equal(t, []gormown.Placement{{BusinessUnitID: "late", OrganizationID: "acme"}}, placements)
		units, err := store.Directory{}.Units(tx, "acme")
		o.must(err)
		require.Contains(t, units, gormown.Unit{ID: "late"})
		has, err := store.Directory{}.HasTeams(tx, "acme", []any{"late"})
		o.must(err)
		require.Equal(t, []bool{true}, has)
	})
}

func TestOpenAfterAMigratorWasKilled(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, db *testdb.DB) {
		plain := db.Open(t)
		liveExec(t, livePool(t, plain), `CREATE TABLE gormown_state_unfinished (version BIGINT)`, `INSERT INTO gormown_state_unfinished VALUES (7)`)
		if db.Name == "mysql" {
			db = db.With("sql_require_primary_key", "1")
		}
		require.Equal(t, "ok", liveOpen(t, db.Open(t), store.Options{}).seed(t).ask("ann"))
		require.False(t, plain.Migrator().HasTable("gormown_state_unfinished"))
	})
}
