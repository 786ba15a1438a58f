package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// Holding is what a permission on an entity comes to for a caller who has one role alone.
type Holding struct {
	Entity, Action string
	// Named is set if the role has the permission, walls aside, and Usable if the policy leaves it any row.
	Named, Usable bool
	Caveats       []Caveat
	// Rules are those by which a role that lacks the permission has the action on some rows or fields.
	Rules []Step
}

// HoldingOf answers for one cell of the Matrix. It is not ok if the permission concerns no rows.
func (p *Policy) HoldingOf(role, permission string) (h Holding, ok bool) {
	wanted, _ := p.LookUp(permission)
	e, r, act := wanted.Entity, p.Roles[role], wanted.Action
	if e == nil || r == nil {
		return h, false
	}
	held := p.RolesOf(&Principal{Roles: []string{role}})
	if role == roleAnonymous {
		held = p.VisitorRoles()
	}
	ac, a := p.CompilerFor(e, held), p.AccessOf(e, held)
	within, rows := rule.Cond(rule.True), a.Rows[act]
	if act == Read || act == Update {
		rows = a.AnyFieldRows[act]
	}
	if !wanted.byAction && act != Assign {
		within = RowsWithin(e, wanted.level, false)
	}
	if act == Assign { // owners are also given in a create
		rows = rule.Or(rows, rule.And(a.Rows[Create], a.AssignScopes[AssignSome]))
	}
	h = Holding{Entity: e.Entity, Action: p.ActionName(e, act), Named: p.roleHas(r, wanted), Usable: rows != rule.False && !p.IsClosed(e, act)}
	for _, rr := range r.rules[e] {
		if !h.Named && h.Usable && !rr.deny && slices.Contains(rr.actions, act) {
			h.Rules = append(h.Rules, Step{Text: rr.text, Role: r})
		}
	}
	if h.Named || h.Rules != nil {
		h.Caveats = ac.Caveats(act, within, func(c rule.Cond) rule.Cond { return c })
	}
	return h, true
}

// OpenGrants lists the grants of a permission's action that need no role.
func (p *Policy) OpenGrants(permission string) []Step {
	wanted, _ := p.LookUp(permission)
	if wanted.Entity == nil {
		return nil
	}
	grants := p.CompilerFor(wanted.Entity, p.RolesOf(&Principal{})).rolelessGrants(Question{Action: wanted.Action})
	return slices.DeleteFunc(grants, func(Step) bool { return p.IsClosed(wanted.Entity, wanted.Action) })
}
