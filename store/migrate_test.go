package store_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestMigrateFromSeveralProcessesAtOnce(t *testing.T) {
	run := func(t *testing.T, db *testdb.DB) {
		processes := make([]*liveProcess, 5)
		for i := range processes {
			processes[i] = liveSpawn(t, db, time.Hour)
		}
		for _, p := range processes {
			p.send("open")
		}
		for _, p := range processes {
			require.Equal(t, "ok", liveReceive(t, p.answers))
		}
		var rows int
		require.NoError(t, livePool(t, db.Open(t)).QueryRow(`SELECT count(*) FROM gormown_state`).Scan(&rows))
		require.Equal(t, 1, rows)
	}
	testdb.Each(t, run)
	for _, journal := range []string{"WAL", "DELETE"} {
		t.Run("no busy timeout, "+journal, func(t *testing.T) { run(t, liveImpatient(t, journal)) })
	}
}

func TestMigrateThatFailsLeavesNothing(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		handle := db.Open(t)
		pool := livePool(t, handle)
		pool.SetMaxOpenConns(1)
		liveExec(t, pool, `CREATE TABLE gormown_audit (id BIGINT)`)
		_, err := liveTryOpen(handle, store.Options{})
		require.ErrorContains(t, err, "gormown_audit")
		liveExec(t, pool, `DROP TABLE gormown_audit`)
		tables, err := db.Open(t).Migrator().GetTables()
		require.NoError(t, err)
		require.Empty(t, tables)
		require.Equal(t, "ok", liveOpen(t, db.Open(t), store.Options{}).seed(t).ask("ann"))
	})
}

func TestMigrateRefusesANewerSchema(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{MaxStale: time.Hour}).seed(t)
		guarded, pool := n.guard(t, n.as(t, "ann")), livePool(t, db.Open(t))
		liveExec(t, pool, `UPDATE gormown_state SET schema_version = schema_version + 1`)

		_, err := liveTryOpen(db.Open(t), store.Options{})
		require.ErrorContains(t, err, "upgrade the program")
		require.ErrorContains(t, n.DeleteUser(liveSystem, "bob"), "upgrade the program")
		require.ErrorIs(t, liveCause(t, guarded), store.ErrUnavailable)
		_, err = n.Principal(t.Context(), "ann")
		require.ErrorIs(t, err, store.ErrUnavailable)
		require.ErrorContains(t, err, "upgrade the program")

		liveExec(t, pool, `UPDATE gormown_state SET schema_version = schema_version - 1`)
		require.Equal(t, "ok", n.ask("ann"))
	})
}

func TestMigrateRefusesADamagedState(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		require.NoError(t, liveOpen(t, db.Open(t), store.Options{}).Close())
		for _, damage := range []string{`UPDATE gormown_state SET schema_version = -1`, `DELETE FROM gormown_state`} {
			liveExec(t, livePool(t, db.Open(t)), damage)
			_, err := liveTryOpen(db.Open(t), store.Options{})
			require.ErrorContains(t, err, "restore its row")
		}
	})
}

// Every release must pass this, with the dump as it is.
func TestMigrateOpensVersion1Whole(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		loadVersion1(t, db.Open(t))
		liveExec(t, livePool(t, db.Open(t)),
			`CREATE TABLE notes (id BIGINT PRIMARY KEY, title TEXT)`, `INSERT INTO notes VALUES (1, 'open'), (2, 'secret'), (3, 'hidden')`)
		for reopened := range 2 {
			n := liveOpen(t, db.Open(t), store.Options{})
			liveCheckVersion1(t, n, reopened)
			require.NoError(t, n.SaveUser(n.as(t, "7"), &store.User{ID: fmt.Sprint("new", reopened), Name: "Zed"}))
			require.NoError(t, n.Close())
		}
	})
}

func liveCheckVersion1(t *testing.T, n *liveNode, addedUsers int) {
	t.Helper()
	admin, all := n.as(t, "7"), store.Query{}
	attrs := map[string]any{"badge": int64(9007199254740993), "tags": []any{"a", true, 1.5}}
	p, err := n.Principal(t.Context(), "ann")
	require.NoError(t, err)
	require.Equal(t, gormown.Principal{
		UserID: "ann", Email: "ann@example.com", BusinessUnitID: "north", OrganizationID: "acme", Attrs: attrs,
		Roles: []string{"chatter", "guest"}, Teams: []gormown.Membership{{TeamID: "red", Roles: []string{"owner"}}},
	}, p)
	require.Equal(t, []string{"ok", "nobody", "denied"}, []string{n.ask("ann"), n.ask("bob"), n.ask("7")})
	var notes []liveNote
	require.NoError(t, n.db.WithContext(n.as(t, "ann")).Find(&notes).Error)
	require.Equal(t, []liveNote{{1, "open"}}, notes)

	users, err := n.Users(admin, all)
	require.NoError(t, err)
	require.Len(t, users.Items, 3+addedUsers)
	require.Contains(t, users.Items, store.User{ID: "bob", Name: "Bob", Disabled: true, Version: 1})
	users, err = n.Users(admin, store.Query{Search: "ÄNN"})
	require.NoError(t, err)
	require.Equal(t, []store.User{{
		ID: "ann", Name: "Änn O'Neil", Email: "ann@example.com", UnitID: "north", OrganizationID: "acme", Attrs: attrs, Roles: []string{"guest"}, Version: 1,
	}}, users.Items)
	teams, err := n.Teams(admin, all)
	require.NoError(t, err)
	require.Equal(t, []store.Team{{ID: "red", Name: "Red", Roles: []string{"chatter"}, Version: 1}}, teams.Items)
	members, err := n.Members(admin, "red", all)
	require.NoError(t, err)
	require.Len(t, members.Items, 2)
	units, err := n.Units(admin, all)
	require.NoError(t, err)
	require.Equal(t, []store.Unit{
		{ID: "north", Name: "North", OrganizationID: "acme", ParentID: "sales", Version: 1}, {ID: "sales", Name: "Sales", OrganizationID: "acme", Version: 1},
	}, units.Items)
	organizations, err := n.Organizations(admin, all)
	require.NoError(t, err)
	require.Equal(t, []store.Organization{{ID: "acme", Name: "Acme", Version: 1}}, organizations.Items)

	// The role idle was seeded and then deleted, so it does not come back.
	require.NoError(t, n.Seed(liveSystem, gormown.Policy{Roles: []gormown.Role{{Name: "idle"}}}))
	policy, err := n.Export(admin)
	require.NoError(t, err)
	require.Len(t, policy.Roles, 2)
	require.Equal(t, "Talks", policy.Roles[1].Description)
	require.Equal(t, []string{"guest"}, policy.ImpliedRoles)
	require.True(t, n.plugin.Policy().IncludeSubUnits)
	require.NoError(t, n.plugin.Require(admin, "impersonate"))

	audit, err := n.Audit(admin, all)
	require.NoError(t, err)
	require.Len(t, audit.Items, 17+addedUsers)
	last := audit.Items[addedUsers]
	require.Equal(t, store.Entry{ID: 17, At: time.UnixMicro(1798169476785936).UTC(), ActorID: "7", Action: "delete", Kind: "role", Subject: "idle", Old: "version: 1\nroles:\n  idle: {}\n"}, last)
}
