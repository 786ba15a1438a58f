package pgrls_test

import (
	"database/sql"
	"errors"
	"log/slog"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/pgrls"
	"github.com/gormown/gormown/store"
)

func (s *site) drift() (lines []string) {
	s.t.Helper()
	differences, err := pgrls.Drift(nobody, s.db)
	require.NoError(s.t, err)
	for _, d := range differences {
		lines = append(lines, d.String())
	}
	return lines
}

func (s *site) exec(statement string) {
	s.t.Helper()
	_, err := s.pool().Exec(statement)
	require.NoError(s.t, err)
}

const (
	ownPolicies = " FROM pg_policy JOIN pg_class c ON c.oid = polrelid WHERE relnamespace = CAST(current_schema() AS regnamespace) ORDER BY 1"
	policyNames = "SELECT polname" + ownPolicies
	policyIDs   = "SELECT pg_policy.oid" + ownPolicies
	secured     = "SELECT relname FROM pg_class WHERE relnamespace = CAST(current_schema() AS regnamespace) AND (relrowsecurity OR relforcerowsecurity)"
)

func TestEnableRefusesARoleThatBypasses(t *testing.T) {
	s := migrated(t, taskConfig()).install()
	for attributes, want := range map[string]string{"NOSUPERUSER BYPASSRLS": "has BYPASSRLS", "SUPERUSER NOBYPASSRLS": "is a superuser"} {
		require.NoError(t, s.admin.Exec("ALTER ROLE "+s.Role+" "+attributes).Error)
		require.ErrorContains(t, pgrls.Enable(nobody, s.db, pgrls.Options{}), s.Role+" "+want)
	}
}

func TestSetUpFaults(t *testing.T) {
	_, err := pgrls.Generate(nobody, testdb.SQLite(t).Open(t))
	require.ErrorContains(t, err, "needs PostgreSQL")
	s := migrated(t, taskConfig())
	_, err = pgrls.Install(nobody, s.Open(t))
	require.ErrorContains(t, err, "not registered")
	require.ErrorContains(t, pgrls.Enable(nobody, s.db, pgrls.Options{}), "tasks gormown_select: it is missing")

	s.exec("ALTER TABLE tasks DROP COLUMN title")
	_, err = pgrls.Generate(nobody, s.db)
	require.ErrorContains(t, err, `no column "title"`)
	s.exec("DROP TABLE tasks")
	_, err = pgrls.Generate(nobody, s.db)
	require.ErrorContains(t, err, "migrate first")
	require.NoError(t, pgrls.Uninstall(nobody, s.db))
}

type Awkward struct {
	ID    string `gorm:"column:Select;primaryKey"`
	Owner string `gorm:"column:user Id" owninguser:"true"`
	Note  string `gorm:"column:it's"`
}

func (Awkward) TableName() string { return "Odd $$ na'me" }

func TestGeneratedSQLRunsAsText(t *testing.T) {
	const odd = `a'b"c\d $$ $1 ? %s {x,y}; -- é` + "\n"
	config := gormown.Config{Models: []any{&Awkward{}}, Policy: gormown.Policy{
		Roles: []gormown.Role{role(`o'dd\ "role"`, "Awkward", "READ_USER")},
		Entities: []gormown.EntityPolicy{{
			Name:   "Awkward",
			Public: gormown.Or(gormown.Where("Note", gormown.OpEq, odd), gormown.Where("Note", gormown.OpIn, []any{odd + "2", "NULL"})),
			RLS:    gormown.RLS{Read: gormown.Where("Note", gormown.OpEq, gormown.UserData("note"))},
		}},
	}}
	s := migrated(t, config)
	require.NoError(t, s.admin.Create([]Awkward{{"1", "x", odd}, {"2", "x", odd + "2"}, {"3", "x", "NULL"}, {"4", odd, ""}, {"5", "x", odd + "5"}, {"6", "x", "a"}}).Error)
	plan, err := pgrls.Generate(nobody, s.db)
	require.NoError(t, err)
	require.Empty(t, s.stored(secured), "Generate changes nothing")

	const keys = `SELECT "Select" FROM "Odd $$ na'me" ORDER BY 1`
	caller := gormown.Principal{UserID: odd, Roles: []string{`o'dd\ "role"`}, Attrs: map[string]any{"note": odd + "5"}}
	for range 2 {
		s.exec(plan.SQL)
		require.Empty(t, s.drift())
		require.Equal(t, []string{"1", "2", "3"}, s.sees(gormown.AsAnonymous(nobody), keys))
		require.Equal(t, []string{"1", "2", "3", "4", "5"}, s.sees(gormown.WithPrincipal(nobody, caller), keys))
	}
	// A text that PostgreSQL cannot hold matches nothing, and spoils no other grant.
	caller.Attrs["note"] = "a\x00"
	require.Equal(t, []string{"1", "2", "3", "4"}, s.sees(gormown.WithPrincipal(nobody, caller), keys))
	require.NoError(t, s.admin.Create(&Awkward{"7", "x", "\uFFFD"}).Error)
	caller.Attrs["note"] = "\xff"
	require.Equal(t, []string{"1", "2", "3", "4"}, s.sees(gormown.WithPrincipal(nobody, caller), keys))
	for range 2 {
		s.exec(plan.UninstallSQL)
		require.Len(t, s.texts(s.pool(), keys), 7)
	}
}

func TestInstallTouchesOnlyWhatDiffers(t *testing.T) {
	s := migrated(t, boardConfig()).install()
	before := s.stored(policyIDs)
	require.Len(t, before, 16)
	require.Equal(t, before, s.install().stored(policyIDs))
	s.exec("DROP POLICY gormown_delete ON tags")
	after := s.install().stored(policyIDs)
	require.Len(t, after, 16)
	renewed := slices.DeleteFunc(after, func(id string) bool { return slices.Contains(before, id) })
	require.Len(t, renewed, 4)
}

func TestInstallIsAllOrNothing(t *testing.T) {
	s := migrated(t, boardConfig())
	require.NoError(t, s.admin.Exec("ALTER TABLE tags OWNER TO CURRENT_USER").Error) // the last in order
	_, err := pgrls.Install(nobody, s.db)
	require.ErrorContains(t, err, "must be owner")
	require.Empty(t, s.stored(policyNames))
	require.Empty(t, s.stored(secured))
}

func TestDriftNamesEachDifference(t *testing.T) {
	s := migrated(t, taskConfig()).install()
	require.Empty(t, s.drift())
	for change, want := range map[string]string{
		"ALTER TABLE tasks DISABLE ROW LEVEL SECURITY":              "tasks: row-level security is not enabled",
		"ALTER TABLE tasks NO FORCE ROW LEVEL SECURITY":             "tasks: row-level security is not forced, so the table's owner bypasses it",
		"DROP POLICY gormown_insert ON tasks":                       "tasks gormown_insert: it is missing",
		"ALTER POLICY gormown_select ON tasks USING (true)":         "tasks gormown_select: it has been altered",
		"ALTER POLICY gormown_update ON tasks WITH CHECK (true)":    "tasks gormown_update: it has been altered",
		"ALTER POLICY gormown_delete ON tasks TO PUBLIC":            "tasks gormown_delete: it is for PUBLIC, and should be for " + s.Role,
		"COMMENT ON POLICY gormown_delete ON tasks IS 'gormown 00'": "tasks gormown_delete: it was generated from another policy or schema",
	} {
		s.exec(change)
		require.Equal(t, []string{want}, s.drift())
		require.Empty(t, s.install().drift(), change)
	}
	policy := taskConfig().Policy
	policy.Roles[1] = role("lead", "Task", "READ_TEAM", "DELETE_TEAM")
	require.NoError(t, s.plugin.SetPolicy(policy))
	require.Equal(t, []string{"tasks gormown_delete: it was generated from another policy or schema"}, s.drift())
	require.ErrorContains(t, pgrls.Enable(nobody, s.db, pgrls.Options{}), "another policy")
}

func TestUninstall(t *testing.T) {
	s := migrated(t, boardConfig(), boardRows).install()
	s.reconnect(s.Open(t), gormown.Config{Models: []any{&Tag{}}}).install()
	require.Equal(t, []string{
		"board_tags: it has generated policies, and is not governed",
		"boards: it has generated policies, and is not governed",
		"cards: it has generated policies, and is not governed",
	}, s.drift())
	for range 2 {
		require.NoError(t, pgrls.Uninstall(nobody, s.db))
		require.Empty(t, s.stored(policyNames))
		require.Empty(t, s.stored(secured))
	}
	require.Len(t, s.texts(s.pool(), "SELECT text FROM cards"), 3)
}

func TestPoliciesOfOthersAreLeftAloneAndReported(t *testing.T) {
	s := migrated(t, taskConfig(), taskRows,
		"CREATE POLICY wide ON tasks USING (title = 'c1')", "CREATE POLICY narrow ON tasks AS RESTRICTIVE USING (title <> 'a2')").install()
	require.Equal(t, []string{"tasks wide: it is a permissive policy of others, which widens access"}, s.drift())
	require.Equal(t, []string{"a1", "c1"}, s.sees(user(alice, "member"), titles))
	require.ErrorContains(t, pgrls.Enable(nobody, s.db, pgrls.Options{RawWrites: true}), "tasks wide")
	s.enable(pgrls.Options{})

	require.NoError(t, pgrls.Uninstall(nobody, s.db))
	require.Equal(t, []string{"narrow", "wide"}, s.stored(policyNames))
	require.Equal(t, []string{"tasks"}, s.stored(secured))
}

func TestAChangeInTheStoreReachesTheDatabase(t *testing.T) {
	config := taskConfig()
	config.Directory = store.Directory{}
	s := migrated(t, config, taskRows)
	st, err := store.Open(nobody, s.db, s.plugin, store.Options{OnPolicyChange: pgrls.Reinstall, OnPolicyReview: pgrls.Reinstall})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, st.Close()) })
	s.install().enable(pgrls.Options{})
	sees := func(want ...string) {
		t.Helper()
		principal, err := st.Principal(nobody, bob)
		require.NoError(t, err)
		ctx := gormown.WithPrincipal(nobody, principal)
		require.Equal(t, want, s.sees(ctx, titles))
		if want != nil {
			affects(t, int64(len(want)), s.as(ctx).Find(&[]Task{}))
		}
		require.Empty(t, s.drift())
	}

	temp := store.Role{Role: role("temp", "Task", "READ_USER")}
	require.NoError(t, st.SaveRole(system, &temp))
	require.NoError(t, st.SaveUser(system, &store.User{ID: "2", Name: "Bob", Roles: []string{"temp"}}))
	sees("b1")
	temp.Role = role("temp", "Task", "READ_SYSTEM")
	_, err = st.ReviewImport(system, gormown.Policy{Roles: []gormown.Role{temp.Role}})
	require.NoError(t, err)
	sees("b1")
	require.NoError(t, st.SaveRole(system, &temp))
	sees("a1", "a2", "b1", "c1")

	require.NoError(t, s.admin.Exec("ALTER TABLE tasks OWNER TO CURRENT_USER; GRANT ALL ON tasks TO "+s.Role).Error)
	require.ErrorContains(t, st.DeleteRole(system, "temp"), "must be owner")
	sees("a1", "a2", "b1", "c1")
	require.NoError(t, s.admin.Exec("ALTER TABLE tasks OWNER TO "+s.Role).Error)
	require.NoError(t, st.DeleteRole(system, "temp"))
	sees()
}

func TestReinstallNeedsARegisteredPlugin(t *testing.T) {
	s := migrated(t, taskConfig())
	require.ErrorContains(t, s.db.Transaction(func(tx *gorm.DB) error {
		plain, _ := tx.Statement.ConnPool.(*sql.Tx)
		return pgrls.Reinstall(nobody, plain, gormown.New(taskConfig()))
	}), "not registered")
}

func TestShadowModeGetsNoPolicies(t *testing.T) {
	config := taskConfig()
	config.Shadow = gormown.Shadow{Entities: []string{"Task"}, Logger: slog.New(slog.DiscardHandler)}
	s := migrated(t, config, taskRows)
	_, err := pgrls.Install(nobody, s.db)
	affects(t, 4, s.db.Find(&[]Task{}))
	require.ErrorContains(t, err, "shadow mode")

	s.reconnect(s.Open(t), taskConfig()).install().reconnect(s.Open(t), config)
	require.ErrorContains(t, pgrls.Enable(nobody, s.db, pgrls.Options{}), "shadow mode")
	require.NoError(t, pgrls.Uninstall(nobody, s.db))
	affects(t, 4, s.db.Find(&[]Task{}))
}

func TestMigrateAtALaterStart(t *testing.T) {
	onEachHandle(t, taskConfig(), taskRows, func(t *testing.T, s *site) {
		type Task struct {
			ID      int64
			OwnerID *int32 `owninguser:"true"`
			Title   string
			Label   string
		}
		s.exec("CREATE POLICY narrow ON tasks AS RESTRICTIVE USING (title <> 'a2')")
		s.exec("ALTER TABLE tasks ADD next bigint REFERENCES tasks INITIALLY DEFERRED")
		enabled := s.db
		config := taskConfig()
		config.Models, config.Policy.Roles = []any{&Task{}}, config.Policy.Roles[:1]
		s.reconnect(s.Open(t), config)
		change := func(tx *gorm.DB) error {
			require.NoError(t, tx.AutoMigrate(&Task{}))
			require.NoError(t, tx.Exec("ALTER TABLE tasks ALTER COLUMN owner_id TYPE integer").Error)
			return tx.Exec("UPDATE tasks SET label = title, next = 1").Error
		}

		before := s.stored(policyIDs)
		for _, db := range []*gorm.DB{s.db, enabled} {
			require.ErrorIs(t, pgrls.Migrate(nobody, db, func(tx *gorm.DB) error { return errors.Join(change(tx), errUndo) }), errUndo)
			require.Equal(t, before, s.stored(policyIDs))
		}

		require.NoError(t, pgrls.Migrate(nobody, s.db, change))
		require.Equal(t, []string{"a1", "a2", "b1", "c1"}, s.stored("SELECT label FROM tasks ORDER BY id"))
		require.Empty(t, s.drift())
		require.Empty(t, s.texts(s.pool(), titles))
		affects(t, 1, s.enable(pgrls.Options{}).as(user(bob, "member")).Find(&[]Task{}))
	})
}

func TestMigrateAnEmptyDatabase(t *testing.T) {
	s := migrated(t, taskConfig())
	s.exec("DROP TABLE tasks")
	require.NoError(t, pgrls.Migrate(nobody, s.db, func(tx *gorm.DB) error { return errors.Join(tx.AutoMigrate(&Task{}), tx.Exec(taskRows).Error) }))
	require.Equal(t, []string{"b1"}, s.sees(user(bob, "member"), titles))
}
