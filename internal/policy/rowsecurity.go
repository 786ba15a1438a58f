package policy

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// RowSecurity is a policy for all callers at once, as package pgrls installs it in the
// database. Its conditions ask for the caller's roles themselves.
type RowSecurity struct {
	Policy *Policy
	// Tables is sorted by name.
	Tables []TableRules
	// Derived is where package pgrls keeps what it has computed from the tables.
	Derived atomic.Value
}

// TableRules holds the conditions on one table.
type TableRules struct {
	*rule.Table
	// Read, Update and Delete are on whole stored rows. ReadSome and UpdateSome add
	// the rows of which only some fields are allowed.
	Read, ReadSome, Update, UpdateSome, Delete rule.Cond
	// DeleteSome adds the links that may go along with a deleted end.
	DeleteSome rule.Cond
	// Create is on the new row. It includes the assign rules.
	Create rule.Cond
	// Checked is UpdateSome together with the conditions on the row that the update leaves.
	Checked rule.Cond
	// Assign is where the caller may change owners at all, and Owners are those columns.
	Assign rule.Cond
	Owners []*rule.Column
	Gaps   []Gap
	// Spelled returns the same rules without rule.Reduce, as earlier releases installed them. It is nil in what it returns.
	Spelled func() TableRules
}

// Gap is a rule that no condition on one row can express.
type Gap struct {
	Rule string
	// Columns are those whose values it judges, in an insert or an update. If it has
	// none, it bears on all writes or, with ReadsOnly, on those that return rows.
	Columns        []*rule.Column
	Insert, Update bool
	ReadsOnly      bool
}

// RowSecurity returns the same value on each call.
func (p *Policy) RowSecurity() *RowSecurity { return p.rowSecurity() }

func (p *Policy) compileRowSecurity() *RowSecurity {
	anyone := p.anyone()
	compiled := &RowSecurity{Policy: p}
	for _, e := range p.Catalog.Governed() {
		t := p.CompilerFor(e, anyone).tableRules()
		t.Spelled = sync.OnceValue(func() TableRules { return p.CompilerFor(e, anyone.spelled()).tableRules() })
		compiled.Tables = append(compiled.Tables, t)
	}
	return compiled
}

func (ac AccessCompiler) tableRules() TableRules {
	e, a := ac.entity, ac.policy.AccessOf(ac.entity, ac.held)
	t := TableRules{
		Table: e.Table, Read: a.Rows[Read], ReadSome: a.AnyFieldRows[Read], Update: a.Rows[Update], UpdateSome: a.AnyFieldRows[Update],
		Delete: a.Rows[Delete], Create: rule.And(a.Rows[Create], newRowOwners(e, a, ac.Walled())), Checked: a.WithCheck, Assign: a.AssignScopes[AssignSome],
		DeleteSome: a.Rows[Delete],
	}
	for _, end := range e.Ends {
		if end.Declares && !ac.policy.HasOwnGrants(e) {
			t.DeleteSome = rule.Or(t.DeleteSome, ac.LinksDeletedWith(end.Target))
		}
	}
	for _, f := range e.Fields {
		if f.Owner != "" {
			t.Owners = append(t.Owners, f.Column)
		}
	}
	t.Gaps = ac.gaps(a, t.Owners)
	if ac.policy.Isolated {
		trusted := Trusted(InOrganization)
		if ac.held.unreduced {
			trusted = trusted.spelled()
		}
		t.admitOrganizations(ac.policy.AccessOf(e, trusted))
	}
	return t
}

// admitOrganizations adds the rights of gormown.AsOrganization, so that the database holds it to the wall too.
func (t *TableRules) admitOrganizations(a *Access) {
	is := &rule.Compare{Left: rule.Term{Source: rule.Caller, Param: rule.Param{Of: rule.AsOrganization}}, Right: rule.Term{Source: rule.Given, Value: true}}
	for c, trusted := range map[*rule.Cond]rule.Cond{
		&t.Read: a.Rows[Read], &t.ReadSome: a.Rows[Read], &t.Update: a.Rows[Update], &t.UpdateSome: a.Rows[Update], &t.Checked: a.WithCheck,
		&t.Delete: a.Rows[Delete], &t.DeleteSome: a.Rows[Delete], &t.Create: a.Rows[Create], &t.Assign: rule.True,
	} {
		*c = either(*c, is, trusted)
	}
}

// either returns "users OR (is AND trusted)". What both require stays outside the OR, where an index can serve it.
func either(users, is, trusted rule.Cond) rule.Cond {
	all, ok := users.(*rule.Junction)
	if !ok || all.Any {
		return rule.Or(users, rule.And(is, trusted))
	}
	var both, rest []rule.Cond
	for _, c := range all.Conds {
		if rule.Implies(trusted, c) {
			both = append(both, c)
		} else {
			rest = append(rest, c)
		}
	}
	shared := rule.And(both...)
	if rule.Implies(shared, trusted) {
		trusted = rule.True
	}
	return rule.And(shared, rule.Or(rule.And(rest...), rule.And(is, trusted)))
}

// gaps lists the rules of the entity that a database policy cannot express.
func (ac AccessCompiler) gaps(a *Access, owners []*rule.Column) []Gap {
	e := ac.entity
	var gaps []Gap
	onColumns := func(text string, insert bool, columns ...*rule.Column) {
		if len(columns) > 0 {
			gaps = append(gaps, Gap{Rule: text, Columns: columns, Insert: insert, Update: true})
		}
	}
	for _, f := range e.Fields {
		if f.ReadOnly || f.CreateOnly || slices.ContainsFunc(a.Fields[:], func(limits map[*rule.Column]rule.Cond) bool { return limits[f.Column] != nil }) {
			gaps = append(gaps, Gap{Rule: "who reads or writes the field " + f.Field})
		}
		if f.Stamp != "" {
			onColumns("the "+f.Stamp+" stamp, which the database does not write, and checks only in a new row", false, f.Column)
		}
	}
	onColumns("the assign rules for a change of owner, which compare the old row with the new", false, owners...)
	if !rule.Identical(a.AssignScopes[AssignUnitUser], a.AssignScopes[AssignAnyUser]) || !rule.Identical(a.AssignScopes[AssignOrganizationUnit], a.AssignScopes[AssignAnything]) {
		onColumns("ASSIGN at BUSINESSUNIT and ORGANIZATION, which asks the directory", true, owners...)
	}
	if f := e.SoftDeleteField; f != nil {
		onColumns("that changing the soft-delete column needs delete", false, f.Column)
	}
	for _, r := range e.References {
		isEnd := slices.ContainsFunc(e.Ends, func(end *model.LinkEnd) bool { return end.Same(r) })
		for _, f := range model.NonNil(append(slices.Clone(r.Keys), r.TypeField)...) {
			if f.Owner == "" && f.Stamp == "" && r != ac.policy.Rules[e].Parent && !isEnd {
				onColumns("that pointing a key at "+r.Target.Entity+" needs read on that row", true, f.Column)
			}
		}
	}
	if _, declared := ac.policy.Rules[e].List(); declared {
		gaps = append(gaps, Gap{Rule: "the action list, which depends on the form of the query", ReadsOnly: true})
	}
	return gaps
}

// newRowOwners holds on a new row whose owners pass the assign rules, and whose authors are the caller or unset.
func newRowOwners(e *model.Entity, a *Access, walled bool) rule.Cond {
	var conds, owned []rule.Cond
	for _, f := range e.Users {
		conds = append(conds, MayAssignUser(newRow{a, AssignUnitUser}, f))
	}
	if e.Unit != nil {
		allowed, _ := MayAssignUnit(newRow{a, AssignOrganizationUnit}, e)
		conds = append(conds, allowed)
	}
	if e.Organization != nil {
		conds = append(conds, MayAssignOrganization(newRow{a, AssignAnything}, e))
	}
	for _, f := range e.Stamps {
		conds = append(conds, rule.Or(f.Unset(), f.Matches(rule.Eq, rule.Param{Of: f.Author()})))
	}
	if e.Team != nil {
		conds = append(conds, MayAssignTeam(newRow{a, AssignOwnTeam}, e))
	}
	for _, f := range e.Owners {
		owned = append(owned, rule.Not(f.Unset()))
	}
	if owned != nil && (!walled || !slices.Contains(e.Owners, e.Organization)) {
		conds = append(conds, rule.Or(owned...))
	}
	return rule.And(conds...)
}

// newRow is the OwnerChange of any insert, as the database sees it. The database cannot ask
// the directory, so every user and unit counts as nearby; gaps reports that.
type newRow struct {
	access *Access
	// scope is the one scope that Has reports. With everything nearby, it includes
	// all others that bear on the field, and they would only lengthen the SQL.
	scope AssignScope
}

func (newRow) IsCreate() bool                        { return true }
func (newRow) Unchanged(f *model.Field) rule.Cond    { return f.Unset() }
func (newRow) WasUnset(*model.Field) rule.Cond       { return rule.True }
func (newRow) BecomesUnset(f *model.Field) rule.Cond { return f.Unset() }
func (newRow) BecomesOwn(f *model.Field) rule.Cond   { return f.IsCallers() }
func (newRow) ClaimsRow() rule.Cond                  { return rule.False }

func (newRow) UserIsNearby(*model.Field) (inUnit, inOrganization bool) { return true, true }
func (newRow) UnitIsNearby() bool                                      { return true }

func (n newRow) Has(scope AssignScope) rule.Cond {
	if scope != n.scope {
		return rule.False
	}
	return n.access.AssignScopes[scope]
}

func (n newRow) HasOnNewRow(scope AssignScope) rule.Cond { return n.access.AssignScopes[scope] }
func (n newRow) MayCreateInNewTeam() rule.Cond           { return n.access.TeamCreate }
