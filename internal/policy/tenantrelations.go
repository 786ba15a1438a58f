package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// A related row of another organization must not count in a condition, or that organization could grant
// or deny access by writing one. For most conditions that means the rows on the caller's side of the wall.
// But public, the walls and the rules of fields are also put to public rows of other organizations.
// There the related rows that count are those of the row's own organization.

// someRelated holds on the rows that have a related row on which a condition holds, inside the wall.
// exposed says that the row can be another organization's.
func (ac AccessCompiler) someRelated(r *model.Relation, where rule.Cond, exposed bool) rule.Cond {
	if !ac.isWalled() {
		return r.Some(where)
	}
	return r.SomeBy(where, func(hop model.Hop, where rule.Cond) rule.Cond {
		switch {
		case ac.policy.staysInside(hop):
			return hop.Following(where)
		case !exposed:
			return hop.Following(rule.And(surelyCallers(ac.of(hop.To).Inside()), where))
		}
		return ac.inRowsOrganization(hop, where)
	})
}

var withOrganization rule.Cond = &rule.Compare{
	Left:  rule.Term{Source: rule.Caller, Param: rule.Param{Of: rule.HasOrganization}},
	Right: rule.Term{Source: rule.Given, Value: true},
}

// surelyCallers makes the tests of the caller's organization in a condition false for a caller who has none. Under
// $none or a denial, a missing value would match every row, and so let any organization's rows count against a visitor.
func surelyCallers(inside rule.Cond) rule.Cond {
	return rule.Map(inside, func(c *rule.Compare, _ bool) rule.Cond {
		if c.Right.Source == rule.Caller && c.Right.Param.Of == rule.Organization {
			return rule.And(withOrganization, c)
		}
		return c
	})
}

// staysInside reports whether a hop cannot lead to another organization: it ends at a global row, or it
// goes between a row without an organization field and the parent or end that gives it its organization.
func (p *Policy) staysInside(hop model.Hop) bool {
	if p.tenancyOf(hop.To) == TenancyGlobal {
		return true
	}
	follows := func(child, holder *model.Entity, reversed bool) bool {
		return p.Rules[child] != nil && child.Organization == nil &&
			slices.ContainsFunc(p.holders(child), func(r *model.Reference) bool { return r.Target == holder && hop.Follows(r, reversed) })
	}
	// The second hop of a many-to-many relation starts at a link that may be any organization's, so it is always checked.
	return hop.From.Ends == nil && follows(hop.From, hop.To, false) ||
		follows(hop.To, hop.From, true) && (hop.To.Ends == nil || hop.ToLink || p.tenancyOf(hop.From) == "")
}

// inRowsOrganization follows a hop to the rows of the organization of the row that it starts at, and to the common ones.
func (ac AccessCompiler) inRowsOrganization(hop model.Hop, where rule.Cond) rule.Cond {
	p := ac.policy
	from, to := p.organizationField(hop.From), p.organizationField(hop.To)
	if from == nil || to == nil {
		return hop.Following(where) // checkExposed has seen that no write takes its key across the wall
	}
	same := hop.Hop
	if !slices.ContainsFunc(same.On, func(j rule.Join) bool { return j.Inner == to.Column && j.Outer.Column == from.Column }) {
		same.On = append(slices.Clip(same.On), rule.Join{Inner: to.Column, Outer: rule.Term{Column: from.Column}})
	}
	conds := []rule.Cond{same.Following(where)}
	if p.tenancyOf(hop.To) == TenancyOptional {
		conds = append(conds, hop.Following(rule.And(to.Unset(), where)))
	}
	if p.tenancyOf(hop.From) == TenancyOptional {
		conds = append(conds, rule.And(from.Unset(), hop.Following(rule.And(surelyCallers(to.IsCallers()), where))))
	}
	return rule.Or(conds...)
}

// checkExposed fails for a relation of a public entity that could lead into another organization than the row's.
// declared says that the policy declares the relation, so that no write checks its keys.
func (k compiler) checkExposed(at place, root *model.Entity, r *model.Relation, declared bool) {
	p := k.policy
	if !p.Isolated || !p.isExposed(root) {
		return
	}
	for _, hop := range r.Hops() {
		from, to := p.organizationField(hop.From), p.organizationField(hop.To)
		switch {
		case p.staysInside(hop):
		case from != nil && to != nil && canJoin(from.Type.Kind, to.Type.Kind):
		case (from == nil || to == nil) && !declared && p.tenancyOf(r.From) == "":
		default:
			k.fault(at, "other organizations can read public rows of %s, and the relation %s could lead from those into a third; "+
				"give both %s and %s a field of one type tagged %s, or make one the parent of the other",
				root.Entity, r.Name, r.From.Entity, r.Target.Entity, model.TagOrganization)
			return
		}
	}
}
