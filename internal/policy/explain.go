package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// ExplainedStep mirrors gormown.Step.
type ExplainedStep struct {
	Role, Rule string
	Effect     string
	Holds      bool
}

// The effects.
const (
	effectAllow   = "allow"
	EffectDeny    = "deny"
	EffectRequire = "require"
)

// EveryRole is the text of the step by which, under RequireAll, a role denies all that it does not grant.
const EveryRole = "every role must grant it"

// Explain lists the steps for a question, each with its condition. A rule on fields applies only if it allows one that is asked about.
func (ac AccessCompiler) Explain(q Question, asked func(*model.Field) bool) (steps []ExplainedStep, conds []rule.Cond) {
	add := func(effect string, st Step, c rule.Cond) {
		explained := ExplainedStep{Role: st.RoleName(), Rule: st.Text, Effect: effect}
		if st.deny {
			explained.Effect = EffectDeny
		}
		steps, conds = append(steps, explained), append(conds, c)
	}
	act, a := q.Action, ac.policy.AccessOf(ac.entity, ac.held)
	for _, wall := range ac.walls(q) {
		add(EffectRequire, wall, wall.cond)
	}
	if act == Assign {
		add(EffectRequire, Step{Text: "update on the row"}, a.AnyFieldRows[Update])
	}
	for _, r := range ac.heldRoles() {
		holds, own := ac.stepsWhereHeld(r, q)
		for _, st := range slices.Backward(own) {
			add(effectAllow, st, rule.And(holds, st.cond))
		}
		if ac.policy.RequireAll {
			add(EffectDeny, Step{Text: EveryRole, Role: r}, rule.And(holds, rule.Not(decide(own))))
		}
		if c := ac.byListedAction(q, func(other *Role) bool { return other == r }); c != rule.False {
			add(effectAllow, Step{Text: "action " + ac.rules.Spec.Name + "." + ac.policy.ActionName(ac.entity, act), Role: r}, c)
		}
	}
	for _, grant := range ac.rolelessGrants(q) {
		add(effectAllow, grant, grant.cond)
	}
	for _, r := range ac.heldRoles() {
		for _, rr := range r.rules[ac.entity] {
			if (act == Read || act == Update) && rr.fields != nil && !rr.deny && slices.Contains(rr.actions, act) {
				add(effectAllow, Step{Text: rr.text, Role: r}, ac.allowsAField(r, rr, q, asked))
			}
		}
	}
	return steps, conds
}

// allowsAField holds where a rule on fields allows one of them, and neither its own role nor that field's wall takes it back.
func (ac AccessCompiler) allowsAField(r *Role, rr *roleRule, q Question, asked func(*model.Field) bool) rule.Cond {
	var conds []rule.Cond
	for _, q.Field = range rr.fields {
		if asked(q.Field) {
			holds, own := ac.stepsWhereHeld(r, q)
			from := slices.IndexFunc(own, func(st Step) bool { return st.rule == rr })
			conds = append(conds, rule.And(holds, own[from].cond, decide(own[from:]), ac.fieldRequirement(q.Action, q.Field)))
		}
	}
	return rule.Or(conds...)
}

// Deciding returns the index of the step that decided, or -1: a wall that fails, or else the
// strongest step of the first role whose own answer is the final one.
func Deciding(steps []ExplainedStep, allowed bool) int {
	if i := slices.IndexFunc(steps, func(s ExplainedStep) bool { return s.Effect == EffectRequire && !s.Holds }); i >= 0 {
		return i
	}
	answered := map[string]bool{}
	for i, s := range steps {
		if !s.Holds || s.Effect == EffectRequire {
			continue
		}
		if !answered[s.Role] && (s.Effect == effectAllow) == allowed {
			return i
		}
		answered[s.Role] = true
	}
	// The rules on fields come last, and overrule their role's denial of the whole row.
	for i, s := range slices.Backward(steps) {
		if allowed && s.Holds && s.Effect == effectAllow {
			return i
		}
	}
	return -1
}
