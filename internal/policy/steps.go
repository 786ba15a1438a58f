package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// tier is a level of priority within one role. A higher one overrules a lower.
type tier uint8

const (
	tierDefault      tier = iota // the role's default
	tierEntity                   // a permission, or a rule with neither fields nor a condition
	tierRows                     // a rule with a condition
	tierFields                   // a rule with fields
	tierFieldsOnRows             // a rule with both
)

// checks reports whether the rule's check bears on an action: only a create and an update leave a row.
func (r *roleRule) checks(act Action) bool {
	return r.check != nil && (act == Create || act == Update)
}

func (r *roleRule) tier(act Action) tier {
	conditional := r.where != nil || r.checks(act)
	switch {
	case r.fields != nil && conditional:
		return tierFieldsOnRows
	case r.fields != nil:
		return tierFields
	case conditional:
		return tierRows
	}
	return tierEntity
}

// Step is one grant, denial or wall as it bears on a Question. Explain lists the
// same steps that the conditions are made of, so the two cannot disagree.
type Step struct {
	// Text is the step as the policy has it, for messages.
	Text string
	// Role is nil for a step that holds for all callers.
	Role *Role
	// rule is nil for a step that is no rule of a role.
	rule *roleRule
	deny bool
	// isCheck is set for the entity's check among the walls.
	isCheck bool
	tier    tier
	cond    rule.Cond
}

// Cond holds on the rows to which the step applies.
func (st Step) Cond() rule.Cond { return st.cond }

// RoleName is empty for a step without a role.
func (st Step) RoleName() string {
	if st.Role == nil {
		return ""
	}
	return st.Role.Name
}

// Question asks on which rows an action is allowed: for the row as a whole or, with a Field, for that field.
type Question struct {
	Action Action
	Field  *model.Field
	// WithCheck asks for the conditions on the row that an update leaves, too.
	WithCheck bool
	// assignScope is the scope that is asked about, for the action Assign.
	assignScope AssignScope
	// teamsOnly leaves out the grants of the roles that hold everywhere. Conditions still see those roles.
	teamsOnly bool
}

// asks reports whether a role counts for the question, given whether it is held in a team.
func (q Question) asks(inTeam bool) bool { return inTeam || !q.teamsOnly }

func (p *Policy) grantsByDefault(r *Role, e *model.Entity, act Action) bool {
	list, declared := p.Rules[e].List()
	return r.byDefault == AllowAll || r.byDefault == ReadOnlyAll && (act == Read || declared && act == list)
}

// steps lists what one role says to a question, the lowest priority first and
// within a tier the denials last. inTeam says that the row is in one of the caller's teams.
func (ac AccessCompiler) steps(r *Role, q Question, inTeam bool) []Step {
	e := ac.entity
	var steps []Step
	if ac.policy.grantsByDefault(r, e, q.Action) {
		steps = append(steps, Step{Text: "default " + string(r.byDefault), Role: r, cond: rule.True})
	}
	for l := range levelCount {
		if q.Action < BuiltInActions && r.levels[e][q.Action].has(l) {
			steps = append(steps, Step{Text: TablePermission(e, q.Action, l), Role: r, tier: tierEntity, cond: ac.reach(q, l, inTeam)})
		}
	}
	for _, rr := range r.rules[e] {
		if slices.Contains(rr.actions, q.Action) && (rr.fields == nil || slices.Contains(rr.fields, q.Field)) {
			steps = append(steps, Step{Text: rr.text, Role: r, rule: rr, deny: rr.deny, tier: rr.tier(q.Action), cond: ac.ruleCond(rr, q)})
		}
	}
	rank := func(st Step) int {
		if st.deny {
			return 2*int(st.tier) + 1
		}
		return 2 * int(st.tier)
	}
	slices.SortStableFunc(steps, func(a, b Step) int { return rank(a) - rank(b) })
	return steps
}

// reach holds on the rows for which a level answers the question. A level of ASSIGN limits the new owner, not the rows.
func (ac AccessCompiler) reach(q Question, l Level, inTeam bool) rule.Cond {
	if q.Action == Assign {
		return rule.Const(q.assignScope.levels().has(l))
	}
	return RowsWithin(ac.entity, l, inTeam)
}

// ruleCond holds on the rows to which a rule applies.
func (ac AccessCompiler) ruleCond(rr *roleRule, q Question) rule.Cond {
	where := rr.where.orTrue(ac)
	switch {
	case !rr.checks(q.Action):
		return where
	case q.Action == Create:
		return rule.And(where, rr.check(ac))
	case q.WithCheck:
		return rule.And(where, rule.OnNew(rr.check(ac)))
	case rr.deny: // the new row is not known, and the denial may not apply to it
		return rule.False
	}
	return where
}

// decide lets each step overrule those before it, where its condition holds.
func decide(steps []Step) rule.Cond {
	var c rule.Cond = rule.False
	for _, st := range steps {
		if st.deny {
			c = rule.And(c, rule.Not(st.cond))
		} else {
			c = rule.Or(c, st.cond)
		}
	}
	return c
}
