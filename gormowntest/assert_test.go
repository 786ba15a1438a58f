package gormowntest_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestCallers(t *testing.T) {
	base := gormowntest.User(1, "member").InTeam(10, "lead").WithAttr("desk", "city")
	full := base.InTeam(11).InUnit(5).InOrganization(6).WithEmail("a@example.com").WithAttr("level", 2)
	p, _ := gormown.PrincipalFrom(full)
	require.Equal(t, gormown.Principal{
		UserID: 1, Email: "a@example.com", Roles: []string{"member"}, ActiveTeamID: 10, BusinessUnitID: 5, OrganizationID: 6,
		Teams: []gormown.Membership{{TeamID: 10, Roles: []string{"lead"}}, {TeamID: 11}}, Attrs: map[string]any{"desk": "city", "level": 2},
	}, p)
	p, _ = gormown.PrincipalFrom(base)
	require.Equal(t, map[string]any{"desk": "city"}, p.Attrs)
	require.Equal(t, "user 1 [member] in team 10 [lead]", base.String())
	require.Panics(t, func() { gormowntest.Anonymous().InTeam(1) })
}

func TestAllowedAndDenied(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		for _, shadow := range []bool{false, true} {
			db, plugin := open(t, database, policy(), shadow)
			task := &Task{AuthorID: 1, TeamID: 10}
			require.NoError(t, db.WithContext(gormown.AsSystem(t.Context(), "seed")).Create(task).Error)

			gormowntest.Allowed(t, plugin, alice, "update", task)
			gormowntest.Allowed(t, plugin, bob.InTeam(10), "read", task)
			gormowntest.Allowed(t, plugin, bob, "create", &Task{Title: "new"})
			gormowntest.Allowed(t, plugin, bob, "read", "Task")
			gormowntest.Denied(t, plugin, bob, "read", task)
			gormowntest.Denied(t, plugin, bob, "Task.create", &Task{AuthorID: 1})
			gormowntest.Denied(t, plugin, gormowntest.Anonymous(), "read", "Task")

			fails(t, func(t testing.TB) { gormowntest.Allowed(t, plugin, bob.InTeam(10), "update", task) },
				"user 2 [member] in team 10 [] should be allowed to update", "role member: TABLE_Task_UPDATE_USER (does not hold)")
			fails(t, func(t testing.TB) { gormowntest.Allowed(t, plugin, alice, "delete", "Task") }, "TABLE_Task_DELETE_USER")
			fails(t, func(t testing.TB) { gormowntest.Denied(t, plugin, alice, "read", task) },
				"should not be allowed to read", "role member: TABLE_Task_READ_TEAM (holds)")
		}
	})
}

func TestDeniedNeedsARealQuestion(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plugin := open(t, database, policy(), false)
		for _, c := range []struct {
			plugin *gormown.Plugin
			caller gormowntest.Caller
			action string
			target any
			want   string
		}{
			{plugin, bob, "read", &Task{ID: 99}, "no row is stored"},
			{plugin, bob, "delete", &Task{Title: "never saved"}, "no row is stored"},
			{plugin, bob, "delete", (*Task)(nil), "no row is stored"},
			{plugin, gormowntest.User(2, "membr"), "read", "Task", `no role "membr"`},
			{plugin, bob.InTeam(1, "led"), "delete", "Task", `no role "led"`},
			{plugin, bob, "raed", "Task", `"raed"`},
			{plugin, bob, "read", "Tsak", `"Tsak"`},
			{plugin, gormowntest.Caller{Context: context.Background()}, "read", "Task", "no principal"},
			{gormown.New(gormown.Config{}), bob, "read", "Task", "not registered"},
			{nil, bob, "read", "Task", "not registered"},
		} {
			fails(t, func(t testing.TB) { gormowntest.Denied(t, c.plugin, c.caller, c.action, c.target) }, "cannot tell", c.want)
		}
	})
}
