package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Caveat is what someone must know who is told that an action is granted. Only explanations depend on it.
type Caveat struct {
	Kind CaveatKind
	// Field is set for CaveatField.
	Field *model.Field
	// Causes are the parts of the policy behind it. A field has none if the grant names only other fields.
	Causes []Step
	// Total is set if it holds on all rows that are granted.
	Total bool
}

// CaveatKind says what sort of limit a Caveat is.
type CaveatKind uint8

// The kinds of caveat.
const (
	CaveatWall       CaveatKind = iota // a wall narrows the grants or, if total, voids them
	CaveatDenial                       // a role denies some of what it grants
	CaveatIdleDenial                   // a role denies what it does not grant, or what is granted anyway
	CaveatField                        // a field is hidden or locked
	CaveatCheck                        // the values that a write leaves must pass a check
)

// Caveats lists all that limits an action on some rows. bind puts in a caller's values.
func (ac AccessCompiler) Caveats(act Action, within rule.Cond, bind func(rule.Cond) rule.Cond) []Caveat {
	var caveats []Caveat
	within = bind(within)
	for _, wall := range ac.walls(Question{Action: act}) {
		if passes := bind(wall.cond); !rule.Implies(within, passes) && wall.Text != TenantWall || passes == rule.False {
			kind := CaveatWall
			if wall.isCheck && passes != rule.False {
				kind = CaveatCheck
			}
			caveats = append(caveats, Caveat{Kind: kind, Causes: []Step{wall}, Total: rule.And(within, passes) == rule.False})
		}
	}
	caveats = append(caveats, ac.denials(act, bind)...)
	if act != Create && act != Read && act != Update {
		return caveats
	}
	a := ac.policy.AccessOf(ac.entity, ac.held)
	rows := rule.And(within, bind(a.AnyFieldRows[act]))
	if rows == rule.False {
		return caveats
	}
	for _, f := range ac.entity.Fields {
		if allowed := bind(a.Allows(act, f)); !rule.Implies(rows, allowed) && (act == Read || f.IsSettable()) {
			caveat := Caveat{Kind: CaveatField, Field: f, Total: rule.And(rows, allowed) == rule.False}
			for _, o := range ac.FieldObstacles(Question{Action: act, Field: f}) {
				if o.Refuses(bind) != rule.False {
					caveat.Causes = append(caveat.Causes, o.Step)
				}
			}
			caveats = append(caveats, caveat)
		}
	}
	if act == Update && len(a.FieldsWithCheck) == 0 && rule.Implies(rows, bind(a.WithCheck)) {
		return caveats
	}
	for _, check := range ac.Checks(act) {
		caveats = append(caveats, Caveat{Kind: CaveatCheck, Causes: []Step{check}})
	}
	return caveats
}

// Checks lists the rules that judge the row which a write leaves and, for an update, the walls that do.
func (ac AccessCompiler) Checks(act Action) (checks []Step) {
	if act == Update {
		for _, wall := range ac.walls(Question{Action: act, WithCheck: true}) {
			if wall.Text != TenantWall && (testsNewRow(wall.cond) || wall.isCheck && wall.cond != rule.True) {
				checks = append(checks, wall)
			}
		}
	}
	for _, r := range ac.heldRoles() {
		for _, rr := range r.rules[ac.entity] {
			if rr.checks(act) && slices.Contains(rr.actions, act) && (!rr.deny || act == Update) {
				checks = append(checks, Step{Text: rr.text, Role: r})
			}
		}
	}
	return checks
}

func testsNewRow(c rule.Cond) (tests bool) {
	rule.Terms(c, func(t rule.Term) { tests = tests || t.Source == rule.Fresh })
	return tests
}

// denials lists the rules that deny an action. Under RequireAll each has a say on all grants, so none is idle.
func (ac AccessCompiler) denials(act Action, bind func(rule.Cond) rule.Cond) (caveats []Caveat) {
	for _, r := range ac.heldRoles() {
		for _, rr := range r.rules[ac.entity] {
			if !rr.deny || !slices.Contains(rr.actions, act) {
				continue
			}
			caveat, fields := Caveat{Kind: CaveatDenial, Causes: []Step{{Text: rr.text, Role: r}}}, rr.fields
			if fields == nil {
				fields = append([]*model.Field{nil}, ac.entity.Fields...) // nil is the row as a whole
			}
			takesBack := func(f *model.Field) bool { return ac.grantsMore(r, Question{Action: act, Field: f}, bind) }
			switch {
			case !ac.policy.RequireAll && !slices.ContainsFunc(fields, takesBack):
				caveat.Kind = CaveatIdleDenial
			case rr.fields != nil, rr.checks(act) && act == Update: // it is the cause of another caveat
				continue
			}
			caveats = append(caveats, caveat)
		}
	}
	return caveats
}

// grantsMore reports whether a role, without its denials, may grant anything that is not allowed in the end.
// If not, they are idle: a denial overrules only the grants of its own role.
func (ac AccessCompiler) grantsMore(r *Role, q Question, bind func(rule.Cond) rule.Cond) bool {
	act, a := q.Action, ac.policy.AccessOf(ac.entity, ac.held)
	holds, own := ac.stepsWhereHeld(r, q)
	granted, allowed := allowances(own), a.Rows[act]
	if listed := ac.rules.Listed[act]; listed != nil && listed.roles[r.Name] {
		granted = rule.True
	}
	if q.Field != nil && act < Assign {
		allowed = rule.And(a.AnyFieldRows[act], a.Allows(act, q.Field))
	}
	if act == Assign || act == Update && (len(a.FieldsWithCheck) > 0 || !rule.Identical(a.WithCheck, a.AnyFieldRows[act])) {
		allowed = rule.False // the rows do not tell which new values are allowed
	}
	return !rule.Implies(bind(rule.And(holds, granted)), bind(allowed))
}
