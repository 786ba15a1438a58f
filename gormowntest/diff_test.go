package gormowntest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
)

func parse(t *testing.T, text string) gormown.Policy {
	t.Helper()
	p, err := policyfile.Parse("policy.yaml", []byte("{version: 1, "+text+"}"))
	require.NoError(t, err)
	return p
}

func TestDiff(t *testing.T) {
	const (
		own   = "author_id = user.id"
		reads = "roles: {a: {rules: [{allow: [read], entity: Task, where: %s}]}}"
		holds = "roles: {a: {permissions: [%s]}}"
		task  = "roles: {a: {permissions: [TABLE_Task_READ_SYSTEM]}, b: {}, c: {}}, entities: {Task: {%s}}"
	)
	cases := []struct {
		name, form, before, after string
		want                      []string
	}{
		{"level", holds, "TABLE_Task_READ_USER", "TABLE_Task_READ_TEAM", []string{"+ a gains read Task: " + own + " -> " + own + " or team_id in user.teams"}},
		{"redundant level", holds, "TABLE_Task_READ_TEAM", "TABLE_Task_READ_USER, TABLE_Task_READ_TEAM", nil},
		{"named", holds, "JOB_Old", "TABLE_Task_EXPORT", []string{"+ a gains TABLE_Task_EXPORT", "- a loses JOB_Old"}},
		{"assign", holds, "TABLE_Task_ASSIGN_USER", "TABLE_Task_ASSIGN_TEAM", []string{"+ a gains assign Task to their teams: none -> all"}},
		{"new role", "roles: {%s}", "", "a: {permissions: [TABLE_Note_DELETE_SYSTEM]}", []string{"+ a gains delete Note: none -> all"}},
		{"rule for a permission", "roles: {a: {%s}}", "permissions: [TABLE_Note_READ_SYSTEM]", "rules: [{allow: [read], entity: Note}]", nil},
		{"other value", reads, "{status: x}", "{status: z}", []string{
			`+ a gains read Task: status = "x" -> status = "z"`, `- a loses read Task: status = "x" -> status = "z"`,
		}},
		{"longer list", reads, "{status: x}", "{status: {$in: [z, x]}}", []string{`+ a gains read Task: status = "x" -> status = "z" or status = "x"`}},
		{"reworded list", reads, "{status: {$nin: [x, z]}}", "{$and: [{status: {$ne: z}}, {status: {$ne: x}}]}", nil},
		{"lower bound", reads, "{score: {$gt: 5}}", "{score: {$gt: 3}}", []string{"+ a gains read Task: score > 5 -> score > 3"}},
		{"closed bound", reads, "{score: {$lt: 5}}", "{score: {$lte: 5}}", []string{"+ a gains read Task: score < 5 -> score <= 5"}},
		{"all but one", reads, "{status: x}", "{status: {$ne: z}}", []string{`+ a gains read Task: status = "x" -> not (status = "z")`}},
		{"wall", task, `require: {org_id: "{{user.organization}}"}`, "", []string{"+ a gains read Task: org_id = user.organization -> all"}},
		{"signed in", task, "", "rls: {delete: {status: x}}", []string{`+ (signed in) gains delete Task: none -> status = "x"`}},
		{"public", task, "", "public: {status: x}", []string{
			`+ anonymous gains read Task: none -> status = "x"`, `+ (signed in) gains read Task: none -> status = "x"`,
		}},
		{"field", task, "fields: {Title: {read: false}}", "", []string{"+ a gains read Task.Title: none -> all"}},
		{"field for two roles", task, "fields: {Title: {read: false}}", "fields: {Title: {read: {user_condition: {role: b}}}}",
			[]string{"+ a + b gains read Task.Title: none -> all"}},
		{"visitor's role", "roles: {anonymous: {permissions: [%s]}}", "", "TABLE_Note_READ_SYSTEM", []string{"+ anonymous gains read Note: none -> all"}},
		{"rows and a field at once", "roles: {b: {}, a: {permissions: [TABLE_Task_READ_%s}}}",
			"USER]}}, entities: {Task: {fields: {Title: {read: false}", "SYSTEM]}}, entities: {Task: {fields: {Title: {read: {user_condition: {role: b}}}",
			[]string{"+ a gains read Task: " + own + " -> all", "+ a + b gains read Task.Title: none -> all"}},
		{"wall for three roles", task, "require: false", "require: {user_condition: {role: {$all: [b, c]}}}", []string{
			`+ (several roles) gains read Task: none -> (user.role = "a" or team_id in user.teams_as.a) and ` +
				`(user.role = "b" or team_id in user.teams_as.b) and (user.role = "c" or team_id in user.teams_as.c)`,
		}},
		{"list", task, "actions: [{action: list, roles: []}]", "", []string{"+ a gains list Task: none -> all"}},
		{"check", "roles: {a: {permissions: [TABLE_Task_UPDATE_SYSTEM]}}, entities: {Task: {%s}}", "check: {status: x}", "",
			[]string{`+ a gains update Task with its checks: new.status = "x" -> all`}},
		{"parent", reads + ", entities: {Note: {parent: Task}}", "{score: 4}", "{score: {$gt: 3}}", []string{
			"+ a gains read Task: score = 4 -> score > 3", "+ a gains read Note: its Task (score = 4) -> its Task (score > 3)",
		}},
	}
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plugin := open(t, database, policy(), false)
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) {
				expectDiff(t, plugin, parse(t, fmt.Sprintf(c.form, c.before)), parse(t, fmt.Sprintf(c.form, c.after)), c.want...)
			})
		}
		t.Run("in a team only", func(t *testing.T) {
			before := gormown.Policy{Roles: []gormown.Role{{Name: "a", Permissions: []string{"export"}}}, Permissions: []gormown.Permission{{ID: "export"}}}
			after := before
			after.Permissions = []gormown.Permission{{ID: "export", Roles: []string{"a"}}}
			expectDiff(t, plugin, before, after, "+ a in a team gains export")
		})
		t.Run("sub-units", func(t *testing.T) {
			before := parse(t, fmt.Sprintf(holds, "TABLE_Task_READ_BUSINESSUNIT"))
			after, unit := before, own+" or unit_id = user.business_unit"
			after.IncludeSubUnits = true
			expectDiff(t, plugin, before, after, "+ a gains read Task: "+unit+" -> "+unit+" or unit_id in user.sub_units")
		})
		t.Run("all roles must agree", func(t *testing.T) {
			after := parse(t, fmt.Sprintf(holds, "TABLE_Note_READ_SYSTEM"))
			before := after
			before.RequireAllRoles = true
			expectDiff(t, plugin, before, after, "+ a + owner gains read Note: none -> all")
		})
		require.Equal(t, policy(), plugin.Policy())
	})
}

// expectDiff also checks that the way back turns gains into losses, and that a policy equals itself.
func expectDiff(t *testing.T, plugin *gormown.Plugin, before, after gormown.Policy, want ...string) {
	t.Helper()
	changes, err := gormowntest.Diff(plugin, before, after)
	require.NoError(t, err)
	if want == nil {
		want = []string{"no change"}
	}
	require.Equal(t, strings.Join(want, "\n"), changes.String())
	for i, c := range changes {
		changes[i].Gains, changes[i].Before, changes[i].After = !c.Gains, c.After, c.Before
	}
	back, err := gormowntest.Diff(plugin, after, before)
	require.NoError(t, err)
	require.ElementsMatch(t, changes, back)
	none, err := gormowntest.Diff(plugin, after, after)
	require.NoError(t, err)
	require.Empty(t, none)
}

func TestDiffRejectsFaults(t *testing.T) {
	_, plugin := open(t, testdb.SQLite(t), policy(), false)
	bad := gormown.Policy{Roles: []gormown.Role{{Name: "a", Permissions: []string{"TABLE_Tsak_READ_USER"}}}}
	_, err := gormowntest.Diff(plugin, bad, policy())
	require.ErrorContains(t, err, "the policy before")
	_, err = gormowntest.Diff(plugin, policy(), bad)
	require.ErrorContains(t, err, "the policy after")
	_, err = gormowntest.Diff(nil, policy(), policy())
	require.ErrorContains(t, err, "not registered")
}
