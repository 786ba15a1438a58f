package gormowntest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/policydiff"
	"github.com/gormown/gormown/internal/rule"
)

// Matrix fails the test unless the policy gives each role just what a table says:
//
//	               | member | admin | anonymous
//	Task.read      | team   | all   | some
//	Task.update    | own    | all   | -
//	reports.export | -      | yes   | -
//
// A cell is the reach of a caller with that one role: "own", "team", "unit", "org",
// "all", "-" for none, or "some" for any other condition. For a named permission it is
// "yes" or "-". The column "anonymous" is the visitor, and "(signed in)" a caller without roles.
//
// Behind the wall between organizations a cell is the reach inside it: all of an
// organization's rows are "org", and together with the common ones "org+common".
//
// A row or column that is left out must hold nothing, or for a role, nothing but what
// "(signed in)" does. So a new grant fails the test. The failure shows the whole table, ready to paste.
func Matrix(t testing.TB, plugin *gormown.Plugin, want string) {
	t.Helper()
	grants, err := grantsOf(plugin)
	if err != nil {
		t.Errorf("gormowntest: %v", err)
		return
	}
	got := matrixOf(plugin, grants)
	expected, err := parseTable(want, got)
	if err != nil {
		t.Errorf("gormowntest: the expected table: %v\nthe policy gives:\n%s", err, got)
		return
	}
	var lines []string
	for _, row := range got.rows {
		for _, column := range got.columns {
			wanted := expected.at(row, column)
			if column != visitor && !slices.Contains(expected.columns, column) {
				wanted = expected.at(row, signedIn)
			}
			if cell := got.at(row, column); cell != wanted {
				lines = append(lines, fmt.Sprintf("  %s for %s: want %s, got %s", row, column, wanted, cell))
			}
		}
	}
	if lines != nil {
		t.Errorf("gormowntest: the policy differs from the table:\n%s\nthe policy gives:\n%s", strings.Join(lines, "\n"), got)
	}
}

func matrixOf(plugin *gormown.Plugin, grants policydiff.Compiled) table {
	roles := slices.DeleteFunc(grants.RoleNames(), func(role string) bool { return role == visitor })
	m := table{columns: append(roles, signedIn, visitor), cells: map[[2]string]string{}}
	for _, column := range m.columns {
		holder := policy.Holder{Roles: []string{column}}
		if column == signedIn || column == visitor {
			holder = policy.Holder{Anonymous: column == visitor}
		}
		for _, e := range plugin.Entities() {
			for _, r := range grants.Rights(e.Name, holder) {
				if r.Follows == (policy.Subject{}) {
					m.set(e.Name+"."+r.Action, column, reach(grants, r))
				}
			}
		}
		for _, r := range grants.NamedRights(holder) {
			if m.set(r.Permission, column, nothing); r.Rows == rule.True {
				m.set(r.Permission, column, "yes")
			}
		}
	}
	return m
}

var reaches = []string{"own", "team", "unit", "org", "all"}

func reach(c policydiff.Compiled, r policy.Right) string {
	if r.Rows == rule.False {
		return nothing
	}
	readable, writable := c.TenantRows(r.Entity)
	levels := c.Levels(r.Entity)
	for i, level := range levels {
		within := func(wall rule.Cond) bool { return policydiff.Same(r.Rows, c.Normal(rule.And(level, wall))) }
		switch {
		case !within(writable) && !within(readable):
		case i < len(levels)-1 || readable == rule.True:
			return reaches[i]
		case within(writable):
			return "org"
		default:
			return "org+common"
		}
	}
	return "some"
}
