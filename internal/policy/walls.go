package policy

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// walls lists what must hold whatever is granted.
func (ac AccessCompiler) walls(q Question) []Step {
	steps := ac.declaredWalls(q)
	if ac.entity.Ends != nil && ac.held.trust == Untrusted {
		steps = append(steps, Step{Text: "the rights to the linked rows", cond: ac.onBothRows(q, ac.LinkEnds(q.Action, nil))})
	}
	return append(ac.tenantWall(q, steps), steps...)
}

// LinksDeletedWith holds on the links that may be deleted together with a row of an entity.
func (ac AccessCompiler) LinksDeletedWith(deleted *model.Entity) rule.Cond {
	q := Question{Action: Delete}
	if ac.held.trust != Untrusted {
		return ac.allowed(q)
	}
	walls := append([]Step{{cond: ac.LinkEnds(Delete, deleted)}}, ac.declaredWalls(q)...)
	var conds []rule.Cond
	for _, wall := range append(walls, ac.tenantWall(q, walls)...) {
		conds = append(conds, wall.cond)
	}
	return rule.And(conds...)
}

// declaredWalls lists the walls that the entity's policy states. None holds for service code.
func (ac AccessCompiler) declaredWalls(q Question) []Step {
	if ac.held.trust != Untrusted {
		return nil
	}
	rules := ac.rules
	var steps []Step
	if rules.RLS(q.Action).Op == OpNever {
		steps = append(steps, Step{Text: "rls " + q.Action.String() + " false", cond: rule.False})
	}
	if rules.require != nil {
		steps = append(steps, Step{Text: "require " + rules.Spec.Require.String(), cond: ac.onBothRows(q, rules.require(ac))})
	}
	if restrict := rules.restrict[q.Action]; restrict != nil {
		name := ac.policy.ActionName(ac.entity, q.Action)
		steps = append(steps, Step{Text: "restrict " + name + " " + rules.Spec.Restrict[name].String(), cond: ac.onBothRows(q, restrict(ac))})
	}
	if rules.check != nil && q.Action == Create {
		steps = append(steps, Step{Text: "check " + rules.Spec.Check.String(), isCheck: true, cond: rules.check(ac)})
	} else if rules.check != nil && q.WithCheck {
		steps = append(steps, Step{Text: "check " + rules.Spec.Check.String(), isCheck: true, cond: rule.OnNew(rules.check(ac))})
	}
	if parent := rules.Parent; parent != nil {
		steps = append(steps, Step{Text: "read on the parent " + parent.Target.Entity, cond: ac.onBothRows(q, ac.onParent(parent, Read))})
	}
	return steps
}

// onParent holds on the rows whose parent row allows an action.
func (ac AccessCompiler) onParent(r *model.Reference, act Action) rule.Cond {
	return r.Points(ac.onOther(r.Target, act))
}

// onOther holds on the rows of a parent or of a link's end that allow an action.
func (ac AccessCompiler) onOther(e *model.Entity, act Action) rule.Cond {
	return ac.of(e).can(entityPlace(ac.rules.Spec.Name).in("parent"), act, true)
}

// onBothRows makes a condition hold on the stored row and, if the question asks for it, on the row that the update leaves.
func (ac AccessCompiler) onBothRows(q Question, c rule.Cond) rule.Cond {
	if q.WithCheck {
		return rule.And(c, rule.OnNew(c))
	}
	return c
}

// LinkEnds holds on the links whose ends allow an action: read on both, and to change the link, update on each end that
// NeedsUpdate. deleted is the entity whose row is being deleted together with its links, or nil. On that
// end the right to delete is enough: whoever may delete a post may remove its tags without update on the post.
func (ac AccessCompiler) LinkEnds(act Action, deleted *model.Entity) rule.Cond {
	var conds []rule.Cond
	for _, end := range ac.entity.Ends {
		if end.Target == nil {
			continue
		}
		onEnd := Read
		if act != Read && ac.entity.NeedsUpdate(end) {
			onEnd = Update
		}
		needed := ac.onOther(end.Target, onEnd)
		if end.Target == deleted && end.Declares {
			needed = rule.Or(needed, ac.onOther(end.Target, Delete))
		}
		if needed != rule.True {
			conds = append(conds, end.Points(needed))
		}
	}
	return rule.And(conds...)
}
