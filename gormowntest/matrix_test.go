package gormowntest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

const matrix = `
             | member | boss | (signed in) | anonymous
Task.create  | own    | -    | -           | -
Task.read    | team   | org  | -           | -
Task.update  | own    | unit | -           | -
Task.delete  | -      | some | -           | -
Task.publish | own    | -    | -           | -
Note.read    | all    | all  | all         | some
JOB_Reindex  | -      | yes  | -           | -
`

func TestMatrix(t *testing.T) {
	p := policy()
	p.Roles = append(p.Roles, gormown.Role{Name: "idle"}, gormown.Role{
		Name: "boss", Permissions: []string{"TABLE_Task_READ_ORGANIZATION", "TABLE_Task_UPDATE_BUSINESSUNIT", "JOB_Reindex"},
		Rules: []gormown.Rule{{Allow: []string{"delete"}, Entity: "Task", Where: gormown.Where("status", gormown.OpEq, "done")}},
	}, gormown.Role{Name: "owner", Rules: []gormown.Rule{{Deny: []string{"publish"}, Entity: "Task"}}})
	p.Entities = []gormown.EntityPolicy{
		{Name: "Task", Actions: []gormown.Action{{Name: "publish", Roles: []string{"member"}}}},
		{Name: "Note", RLS: gormown.RLS{Read: gormown.Always()}, Public: gormown.Where("id", gormown.OpEq, 1)},
	}
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plugin := open(t, database, p, false)
		gormowntest.Matrix(t, plugin, matrix)

		for _, c := range []struct{ old, edited, want string }{
			{"team   | org", "own | org", "table:\n  Task.read for member: want own, got team\nthe policy"},
			{"JOB_Reindex  | -      | yes  | -           | -", "", "JOB_Reindex for boss: want -, got yes"},
			{"| boss", "| idle", "Task.delete for boss: want -, got some"},
			{"| boss", "| bos", `unknown role "bos" (did you mean "boss"?)`},
			{"| boss", "| member", `"member" is there twice`},
			{"Task.delete", "Task.read", `"Task.read" is there twice`},
			{"Task.delete", "Task.delte", `unknown action or permission "Task.delte"`},
			{"| unit", "", "Task.update has 3 cells for 4 roles"},
			{matrix, "member boss", "must name the roles"},
			{matrix, "\n", "it is empty"},
		} {
			failure := fails(t, func(t testing.TB) { gormowntest.Matrix(t, plugin, strings.Replace(matrix, c.old, c.edited, 1)) }, c.want)
			_, shown, _ := strings.Cut(failure, "the policy gives:")
			require.Equal(t, matrix, shown)
		}
		fails(t, func(t testing.TB) { gormowntest.Matrix(t, nil, matrix) }, "not registered")
	})
}
