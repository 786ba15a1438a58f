package store_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// staleNote has integer owners.
type staleNote struct {
	ID    int
	Owner int `owninguser:"true"`
	Team  int `owningteam:"true"`
}

func (staleNote) EntityName() string { return "Note" }

type stalePayslip struct{ ID int }

func (stalePayslip) EntityName() string { return "Payslip" }

func openStale(t *testing.T, d *testdb.DB, audit func(*gorm.DB) func(context.Context, gormown.Event), models ...any) (*store.Store, *gorm.DB) {
	db := d.Open(t)
	require.NoError(t, db.AutoMigrate(models...))
	config := gormown.Config{Models: models, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "root", Permissions: []string{store.Manage, store.GrantAny}},
		{Name: "manager", Permissions: []string{store.Manage}},
		{Name: "member", Permissions: []string{"TABLE_Note_READ_TEAM"}},
	}}}
	if audit != nil {
		config.Audit = audit(db)
	}
	plugin := gormown.New(config)
	require.NoError(t, db.Use(plugin))
	st, err := store.Open(t.Context(), db, plugin, store.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, st.Close()) })
	return st, db
}

func TestNoDetourGainsWhatTheCallerLacks(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		st, _ := openStale(t, d, nil, &staleNote{})
		system := gormown.AsSystem(t.Context(), "test")
		as := func(id string, roles ...string) context.Context {
			require.NoError(t, st.SaveUser(system, &store.User{ID: id, Roles: roles}))
			p, err := st.Principal(t.Context(), id)
			require.NoError(t, err)
			return gormown.WithPrincipal(t.Context(), p)
		}
		_, manager, deleted, demoted := as("1", "root"), as("2", "manager", "member"), as("3", "root"), as("4", "root")
		require.NoError(t, st.SaveTeam(system, &store.Team{ID: "9", Name: "Other"}))

		old, err := st.User(system, 3)
		require.NoError(t, err)
		require.NoError(t, st.DeleteUser(system, 3))
		require.ErrorIs(t, st.SaveUser(deleted, &store.User{ID: "3", Roles: []string{"root"}}), gormown.ErrNoPrincipal)
		require.NoError(t, st.SaveUser(system, &store.User{ID: "3", Disabled: true}))
		require.ErrorIs(t, st.SaveUser(system, &old), store.ErrConflict, "a copy of the deleted user")

		user, err := st.User(system, 4)
		require.NoError(t, err)
		user.Roles = nil
		require.NoError(t, st.SaveUser(system, &user))
		user.Roles = []string{"root"}
		require.ErrorIs(t, st.SaveUser(demoted, &user), gormown.ErrDenied)

		second := store.User{ID: "5"}
		require.NoError(t, st.SaveUser(manager, &second))
		require.NoError(t, st.SetMember(manager, 9, 5))
		second.Roles = []string{"member"}
		require.ErrorIs(t, st.SaveUser(manager, &second), gormown.ErrDenied, "joining first is no way into the team's rows")

		require.ErrorIs(t, st.Seed(manager, gormown.Policy{Roles: []gormown.Role{{Name: "auditor"}}}), gormown.ErrDenied)

		newer, _ := openStale(t, d, nil, &staleNote{}, &stalePayslip{})
		require.NoError(t, newer.SaveRole(system, &store.Role{Role: gormown.Role{Name: "payroll", Permissions: []string{"TABLE_Payslip_READ_SYSTEM"}}}))
		require.ErrorIs(t, st.SaveUser(manager, &store.User{ID: "6", Roles: []string{"payroll"}}), gormown.ErrDenied, "a role that only a newer release understands")

		for _, id := range []string{"", "09", "nine"} {
			require.ErrorContains(t, st.SaveTeam(system, &store.Team{ID: id, Name: "Unfit"}), "Note.Team, which holds an integer")
		}
	})
}

func TestTheAuditHookIsNotAudited(t *testing.T) {
	events := 0
	_, db := openStale(t, testdb.SQLite(t), func(db *gorm.DB) func(context.Context, gormown.Event) {
		return func(ctx context.Context, _ gormown.Event) {
			if events++; events < 10 {
				require.NoError(t, db.WithContext(ctx).Find(&[]staleNote{}).Error)
			}
		}
	}, &staleNote{})
	require.NoError(t, db.WithContext(gormown.AsSystem(t.Context(), "test")).Find(&[]staleNote{}).Error)
	require.Equal(t, 1, events)
}
