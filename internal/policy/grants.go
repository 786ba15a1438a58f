package policy

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// byRoles holds where any one role's permissions, rules and default allow what is asked or, under RequireAll, every role's do.
func (ac AccessCompiler) byRoles(q Question) rule.Cond {
	granted := ac.overRoles(func(r *Role, inTeam bool) rule.Cond {
		return rule.And(rule.Const(q.asks(inTeam)), decide(ac.steps(r, q, inTeam)))
	})
	if !ac.policy.RequireAll {
		return granted
	}
	refused := ac.overRoles(func(r *Role, inTeam bool) rule.Cond {
		return rule.And(rule.Const(q.asks(inTeam)), rule.Not(decide(ac.steps(r, q, inTeam))))
	})
	return rule.And(granted, rule.Not(refused))
}

// byListedAction holds where an action that the entity lists is granted to one of the caller's roles. Only the
// roles for which counts is true are looked at. It reaches the caller's own rows or, if the entity is shared, their teams'.
func (ac AccessCompiler) byListedAction(q Question, counts func(*Role) bool) rule.Cond {
	e, rules := ac.entity, ac.rules
	listed := rules.Listed[q.Action]
	if listed == nil {
		return rule.False
	}
	l := LowestLevel(e, Read)
	if rules.Spec.Shared && e.Team != nil {
		l = LevelTeam
	}
	if listed.Name == ListAction { // a list shows only readable rows anyway
		l = LevelSystem
	}
	grant := func(r *Role, inTeam bool) rule.Cond {
		if !listed.roles[r.Name] || !counts(r) {
			return rule.False
		}
		return rule.And(ac.reach(q, l, inTeam), ac.notDenied(r, q, inTeam))
	}
	var active []rule.Cond
	for _, r := range ac.held.active {
		if c := grant(r, false); c != rule.False {
			active = append(active, rule.And(ac.inActiveTeam(func(other *Role) bool { return other == r }), c))
		}
	}
	return rule.Or(
		ac.overRoles(func(r *Role, inTeam bool) rule.Cond { return rule.And(rule.Const(q.asks(inTeam)), grant(r, inTeam)) }),
		rule.Or(active...),
	)
}

// notDenied holds where none of a role's own denials overrules a grant that comes from outside the role.
func (ac AccessCompiler) notDenied(r *Role, q Question, inTeam bool) rule.Cond {
	return decide(append([]Step{{cond: rule.True}}, ac.steps(r, q, inTeam)...))
}

func anyRole(*Role) bool { return true }

// rolelessGrants lists the grants that need no role: rls, public, and the right to the parent row.
func (ac AccessCompiler) rolelessGrants(q Question) []Step {
	if ac.held.trust != Untrusted {
		return []Step{{Text: "the caller is the system", cond: rule.True}}
	}
	rules := ac.rules
	var steps []Step
	if q.Action < BuiltInActions && rules.rlsGrants[q.Action] != nil && ac.signedIn() != rule.False {
		steps = append(steps, Step{Text: "rls " + q.Action.String() + " " + rules.RLS(q.Action).String(), cond: rule.And(ac.signedIn(), rules.rlsGrants[q.Action](ac))})
	}
	if list, declared := rules.List(); rules.public != nil && (q.Action == Read || declared && q.Action == list) {
		steps = append(steps, Step{Text: "public " + rules.Spec.Public.String(), cond: rules.public(ac)})
	}
	if parent := rules.Parent; parent != nil && q.Action < Assign {
		needed := Update
		if q.Action == Read {
			needed = Read
		}
		steps = append(steps, Step{Text: needed.String() + " on the parent " + parent.Target.Entity, cond: ac.onBothRows(q, ac.onParent(parent, needed))})
	}
	return steps
}

// granted holds where any grant allows what is asked, whatever the walls.
func (ac AccessCompiler) granted(q Question) rule.Cond {
	conds := []rule.Cond{ac.byRoles(q), ac.byListedAction(q, anyRole)}
	for _, grant := range ac.rolelessGrants(q) {
		conds = append(conds, grant.cond)
	}
	return rule.Or(conds...)
}

// HasOwnGrants reports whether a link table needs grants besides the rights to its ends.
func (p *Policy) HasOwnGrants(link *model.Entity) bool {
	return len(link.Owners) > 0 || p.Rules[link].granted
}
