package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// mutation disables a guard by replacing a text that occurs once in its file.
type mutation struct {
	guard, file, target, replacement string
}

var mutations = []mutation{
	{"row filter", "internal/enforce/reads.go", "rw.out.Filter(mention, r.rows)", "rw.out.Filter(mention, rule.True)"},
	{"row filter under masks", "internal/enforce/reads.go", "sqlgen.Derived{Rows: r.rows,", "sqlgen.Derived{Rows: rule.True,"},
	{"joined-table filter", "internal/enforce/reads.go", "rw.out.FilterByJoin(mention, r.rows)", ""},
	{"filter in a join's ON", "internal/enforce/inplace.go", "rw.out.FilterIn(joins[own].On, mention, r.rows)", ""},
	{"other uses of a column that is masked in place", "internal/enforce/inplace.go", "if !elsewhere && ", "if false && !elsewhere && "},
	{"a searched column's mask in reads", "internal/enforce/searched.go", "narrowed.rows = rule.And(narrowed.rows, r.mask(column))", ""},
	{"a searched column's mask in writes", "internal/enforce/searched.go", "w.out.Cond(visible, w.label())", "w.out.Cond(rule.True, w.label())"},
	{"masks in reads", "internal/enforce/reads.go", "if r.view.Masked() {", "if false {"},
	{"errors from other rows", "internal/enforce/retry.go", "suspect := failed && ", "suspect := false && "},
	{"roles held in one team", "internal/policy/heldroles.go", "rule.And(ac.entity.Team.Matches(rule.In, rule.Param{Of: rule.TeamsWithRole, Name: group.roles}), group.cond)", "group.cond"},
	{"plans: roles", "internal/authz/standin.go", "Profile{c.held.Key(),", "Profile{\"\","},
	{"plans: shapes of values", "internal/authz/standin.go", "shapeOf(value) != need.shape", "false"},
	{"plans: restricted callers", "internal/authz/standin.go", "c.limits == nil && c.identified", "c.identified"},
	{"plans: a new policy", "internal/enforce/plan.go", "known == nil || known.policy != inForce", "known == nil"},
	{"plans: refusals", "callbacks/planned.go", "case w.db.Error != nil, w.db.RowsAffected > 0:", "case w.db.Error != nil, w.db.RowsAffected >= 0:"},
	{"plans: no request kept", "internal/enforce/planning.go", "standIn.Dismiss()", ""},
	{"another table's filter in a search", "internal/enforce/reads.go", "AsWritten: r.alternatives != nil", "AsWritten: false"},
	{"subqueries of writes", "internal/enforce/write.go", "return &rw.write, rw.ScopeReads()", "return &rw.write, nil"},
	{"masks in writes", "internal/enforce/write.go", "w.view.Masked() {", "false {"},
	{"RETURNING", "internal/enforce/hidden.go", "rows == rule.True && !w.view.Masked()", "true"},
	{"write scope", "internal/enforce/write.go", "w.restrict(inScope, rule.And(passes, assumed))", ""},
	{"keyed rows as a whole", "internal/enforce/write.go", "&& (mode.Whole ||", "&& (false ||"},
	{"create level", "internal/authz/create.go", "w.after(w.rights.anyFieldRows); admitted != rule.True", "w.after(w.rights.anyFieldRows); false"},
	{"assign rules for users", "internal/authz/assign.go", "policy.MayAssignUser(change, f)", "rule.True"},
	{"assign rules for teams", "internal/authz/assign.go", "policy.MayAssignTeam(change, e)", "rule.Cond(rule.True)"},
	{"last owner", "internal/authz/assign.go", "w.requireOwner()", ""},
	{"soft-delete column", "internal/authz/update.go", "w.checkSoftDelete(f)", ""},
	{"write roles", "internal/policy/fields.go", "ac.rules.write, f.WriteRoles", "ac.rules.write, [][]string(nil)"},
	{"ui tags", "internal/authz/unlock.go", "if !f.ReadOnly && (", "if true || ("},
	{"kept fields", "internal/authz/writefields.go", "return rule.And(visible, allowed)", "return allowed"},
	{"references", "internal/authz/references.go", "referable != rule.True {", "false {"},
	{"links", "internal/policy/walls.go", "onEnd = Update", ""},
	{"upsert check", "callbacks/upsertcheck.go", "failed >= 0 && !row.idle", "false"},
	{"values that set a row of a batch apart", "internal/authz/basis.go", "b.weighed |= 1 << (column.Index % 64)", "b.weighed |= 0 << (column.Index % 64)"},
	{"references of each row of a batch", "internal/authz/basis.go", "next.Term = term", "_ = term"},
	{"fetched values in the log", "callbacks/upsertcarry.go", "defer func() { db.Statement.Vars = shown }()", ""},
	{"deleting associations", "callbacks/delete.go", "deletable, err = e.deletable(db, caller, table)", ""},
	{"rollback of a refusal", "callbacks/writetx.go", "!db.DryRun && !enclosed(db)", "false"},
	{"rows with several owners in the newest", "internal/sqlgen/branches.go", "range branches[:i] {", "range branches[:0] {"},
	{"reduction: only a parent is one row", "internal/rule/reduce.go", `parent.Via.Name == "" && `, ""},
	{"reduction: negated tests stay", "internal/rule/reduce.go", "if grants && Identical(leaf, x) {", "if _ = grants; Identical(leaf, x) {"},
	{"walls", "internal/policy/access.go", "conds = append(conds, wall.cond)", "_ = wall"},
	{"denials", "internal/policy/steps.go", "c = rule.And(c, rule.Not(st.cond))", ""},
	{"the row that an update leaves", "internal/authz/update.go", "\tw.checkNewRow()", ""},
	{"assign rules for units", "internal/authz/assign.go", "if e.Unit != nil {", "if false {"},
	{"assign rules for organizations", "internal/authz/assign.go", "if e.Organization != nil {", "if false {"},
	{"definitions", "internal/enforce/raw.go", "return rw.checkDefinition()", "return nil"},
	{"raw updates: the values", "internal/enforce/rawchange.go", "change.Cells = append(change.Cells, authz.Cell{Column: a.column, Value: value})", "_ = value"},
	{"raw updates: stamps", "internal/enforce/rawchange.go", "if added != nil {", "if false {"},
	{"raw inserts: selected values", "callbacks/rawsource.go", "} else if alike {", "} else if alike || true {"},
	{"relations: soft-deleted rows", "internal/model/paths.go", "h.counts = to.SoftDeleteField.Unset()", ""},
	{"relations: polymorphic type", "internal/model/paths.go", "h.counts = rule.And(typed, h.counts)", "_ = typed"},
	{"relations: $every", "internal/policy/related.go", "rule.Not(ac.someRelated(relation, rule.Not(where), exposed))", "ac.someRelated(relation, where, exposed)"},
	{"relations: restrict", "internal/policy/walls.go", "cond: ac.onBothRows(q, restrict(ac))", "cond: restrict(ac)"},
	{"relations: cycle through two paths", "internal/policy/recursion.go", "len(b.steps) > 0 && !slices.EqualFunc(a.path, b.path, rule.Hop.Same)", "len(b.steps) > 0 && len(a.path) != len(b.path)"},
	{"relations: entry of a cycle", "internal/policy/can.go", "solved = ac.solveOutermost(at, g)", "solved = ac.solve(at, g)"},
	{"relations: guard of a step", "internal/policy/recursion.go", "rule.And(guard, step[0])", "step[0]"},
	{"relations: composite keys", "internal/sqlgen/related.go", "b.Each(len(on), \" AND \"", "b.Each(1, \" AND \""},
	{"relations: start of a walk up", "internal/sqlgen/recursive.go", "w.and(start, w.alias(last))", ""},
	{"relations: steps up", "internal/sqlgen/recursive.go", "w.steps(flags, 0)", "w.Write(\"1 = 1\"); _ = flags"},
	{"relations: steps down", "internal/sqlgen/recursive.go", "w.steps(flags, last)", "w.Write(\"1 = 1\"); _ = flags"},
	{"relations: end of a walk down", "internal/sqlgen/recursive.go", "w.flag(keep)", "w.flag(rule.True)"},
	{"relations: teams of a visitor", "internal/authz/binder.go", "param.Of == rule.Teams && b.req.caller.kind != signedIn", "false"},
	{"tenants: the wall", "internal/policy/walls.go", "return append(ac.tenantWall(q, steps), steps...)", "return steps"},
	{"tenants: common rows are read-only", "internal/policy/tenancy.go", "rule.Const(common), withoutOrganization, f.Unset()", "rule.Const(common), f.Unset()"},
	{"tenants: both ends of a link", "internal/policy/tenancy.go", "{ac.Own(), ac.holdersInside()}", "{ac.Own()}"},
	{"tenants: only public rows cross", "internal/policy/tenancy.go", "rule.Or(ac.Inside(), ac.rules.public(ac))", "rule.True"},
	{"tenants: fields of public rows", "internal/policy/tenancy.go", "rule.Or(ac.Inside(), across)", "rule.Or(rule.True, across)"},
	{"tenants: related rows", "internal/policy/tenantrelations.go", "rule.And(surelyCallers(ac.of(hop.To).Inside()), where)", "where"},
	{"tenants: related rows of public ones", "internal/policy/tenantrelations.go", "if from == nil || to == nil {", "if true {"},
	{"tenants: related rows for a visitor", "internal/policy/tenantrelations.go", "rule.And(withOrganization, c)", "c"},
	{"tenants: keys to public rows", "internal/authz/references.go", "return rule.And(v.wholeRows, v.inside)", "return v.wholeRows"},
	{"tenants: keys are checked first", "internal/authz/tenant.go", "slices.Insert(w.verdict.Checks, 0,", "append(w.verdict.Checks,"},
	{"tenants: explaining a new row", "internal/authz/tenant.go", "rule.And(rule.And(w.staysInside...), c)", "c"},
	{"tenants: explaining a stored row", "internal/authz/explain.go", "clear(holds)", ""},
	{"tenants: owners belong", "internal/authz/tenant.go", "spared != rule.True && !w.belongs(f)", "false"},
	{"tenants: AsOrganization in pgrls", "internal/authz/rls.go", "c.kind == organization && !p.Isolated", "c.kind == organization"},
	{"Restrict: reads", "internal/authz/limits.go", "case !c.keeps(e, policy.Read):", "case false:"},
	{"Restrict: nested lists", "internal/authz/limits.go", "c.limits = append(c.limits, limit)", "c.limits = []policy.Limit{limit}"},
	{"Restrict: named permissions", "internal/authz/limits.go", "return !l.Names(name)", "return false"},
	{"Restrict: assign", "internal/authz/limits.go", "if c.keeps(e, policy.Assign) ||", "if true ||"},
	{"Restrict: questions", "internal/authz/query.go", "case !c.keeps(q.entity, act), act", "case act"},
	{"screens: hidden fields of a row", "internal/authz/rowaccess.go", "tests.where(q.fieldPermitted(policy.Read, f),", "tests.where(rule.True,"},
	{"screens: checks on a row", "internal/authz/rowaccess.go", "rule.And(writable, every)", "rule.And(writable, rule.Or(some, every))"},
	{"screens: field limits of an entity", "internal/policy/caveats.go", "!rule.Implies(rows, allowed) && ", "false && "},
	{"screens: walls of an entity", "internal/policy/caveats.go", "!rule.Implies(within, passes) && ", "false && "},
}

// apply returns the text of the file without the guard.
func (m mutation) apply(root string) (string, error) {
	source, err := os.ReadFile(filepath.Join(root, m.file))
	if err != nil {
		return "", err
	}
	if n := strings.Count(string(source), m.target); n != 1 {
		return "", fmt.Errorf("%s holds %q %d times, want once: update tests/mutate/mutations.go", m.file, m.target, n)
	}
	return strings.Replace(string(source), m.target, m.replacement, 1), nil
}
