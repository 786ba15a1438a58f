package policy

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// This file holds the wall between organizations. It is one more wall of each action, so every
// path that asks for an Access meets it. tenantrelations.go keeps relations inside it.

// tenancyOf says how the rows of an entity belong to organizations. It is empty if each belongs to one.
// An entity without an organization field has the tenancy of its parent, and a link table the strictest of its ends.
func (p *Policy) tenancyOf(e *model.Entity) Tenancy {
	rules := p.Rules[e]
	switch {
	case rules == nil, rules.Spec.Tenancy == TenancyGlobal: // an exempt link table has no rules
		return TenancyGlobal
	case e.Organization != nil:
		return rules.Spec.Tenancy
	}
	tenancy := TenancyGlobal
	for _, r := range p.holders(e) {
		if t := p.tenancyOf(r.Target); t != TenancyGlobal && tenancy != "" {
			tenancy = t
		}
	}
	return tenancy
}

// holders lists the keys to the rows that a row cannot be without: its parent, and the ends of a link.
func (p *Policy) holders(e *model.Entity) (keys []*model.Reference) {
	if parent := p.Rules[e].Parent; parent != nil {
		keys = append(keys, parent)
	}
	for _, end := range e.Ends {
		if end.Target != nil {
			keys = append(keys, end.Reference)
		}
	}
	return keys
}

// organizationField returns the field that says which organization a row belongs to. It is nil if the entity has none, or is global.
func (p *Policy) organizationField(e *model.Entity) *model.Field {
	if p.tenancyOf(e) == TenancyGlobal {
		return nil
	}
	return e.Organization
}

// isExposed reports whether callers of other organizations can read some rows of an entity: public ones, and those that follow them.
func (p *Policy) isExposed(e *model.Entity) bool {
	switch {
	case p.tenancyOf(e) == TenancyGlobal:
		return false
	case e.Organization != nil:
		return p.Rules[e].public != nil
	}
	return slices.ContainsFunc(p.holders(e), func(r *model.Reference) bool { return p.isExposed(r.Target) })
}

// checkTenancy fails for each entity whose place among the organizations is unknown or contradictory.
func (k compiler) checkTenancy() {
	p := k.policy
	for _, e := range p.Catalog.Entities {
		spec, at := p.Rules[e].Spec, entityPlace(e.Entity)
		if spec.Name != "" {
			at = entityPlace(spec.Name).in("tenancy")
		}
		tenanted := slices.IndexFunc(p.holders(e), func(r *model.Reference) bool { return p.tenancyOf(r.Target) != TenancyGlobal })
		switch known := []string{string(TenancyGlobal), string(TenancyOptional)}; {
		case spec.Tenancy != "" && !slices.Contains(known, string(spec.Tenancy)):
			k.fault(at, "unknown tenancy %q%s; there are global and optional", spec.Tenancy, suggest.Hint(string(spec.Tenancy), slices.Values(known)))
		case spec.Tenancy == TenancyGlobal && tenanted >= 0:
			k.fault(at, "%s cannot be global, as its rows follow %s, which belongs to organizations", e.Entity, p.holders(e)[tenanted].Target.Entity)
		case spec.Tenancy == TenancyOptional && p.tenancyOf(e) != TenancyOptional:
			k.fault(at, "tenancy optional needs a field tagged %s on %s, which is unset in the common rows", model.TagOrganization, e.Entity)
		case p.Isolated && spec.Tenancy == "" && p.tenancyOf(e) == TenancyGlobal:
			k.fault(at, "organizations are isolated, and nothing says which one a row of %s belongs to; tag a field %s, "+
				"give it a parent that leads to one, or declare tenancy: global", e.Entity, model.TagOrganization)
		}
	}
}

// withoutOrganization holds for a caller who has no organization.
var withoutOrganization rule.Cond = &rule.Compare{
	Left:  rule.Term{Source: rule.Caller, Param: rule.Param{Of: rule.NoOrganization}},
	Right: rule.Term{Source: rule.Given, Value: true},
}

// isWalled reports whether the wall holds for the caller.
func (ac AccessCompiler) isWalled() bool {
	return ac.held.trust == InOrganization || ac.held.trust == Untrusted && ac.policy.Isolated
}

// Walled reports whether the wall holds for the caller, on an entity whose rows belong to organizations.
func (ac AccessCompiler) Walled() bool {
	return ac.isWalled() && ac.policy.tenancyOf(ac.entity) != TenancyGlobal
}

// Inside holds on the rows on the caller's side of the wall: those of their organization, the common and the global ones.
func (ac AccessCompiler) Inside() rule.Cond {
	if !ac.Walled() {
		return rule.True
	}
	if f := ac.entity.Organization; f != nil {
		return rule.Or(f.IsCallers(), rule.And(rule.Const(ac.policy.tenancyOf(ac.entity) == TenancyOptional), f.Unset()))
	}
	return ac.holdersInside()
}

func (ac AccessCompiler) holdersInside() rule.Cond {
	var conds []rule.Cond
	for _, r := range ac.policy.holders(ac.entity) {
		if holder := ac.of(r.Target); holder.Walled() {
			conds = append(conds, r.Points(holder.Inside()))
		}
	}
	return rule.And(conds...)
}

// Own holds on the rows that the wall lets the caller write: those of their organization or, if they have none, the common ones.
func (ac AccessCompiler) Own() rule.Cond {
	if !ac.Walled() {
		return rule.Const(ac.held.trust != InOrganization)
	}
	if f := ac.entity.Organization; f != nil {
		common := ac.policy.tenancyOf(ac.entity) == TenancyOptional && ac.held.trust == Untrusted
		return rule.Or(f.IsCallers(), rule.And(rule.Const(common), withoutOrganization, f.Unset()))
	}
	var conds []rule.Cond
	for _, r := range ac.policy.holders(ac.entity) {
		if holder := ac.of(r.Target); holder.Walled() {
			conds = append(conds, r.Points(holder.Own()))
		}
	}
	return rule.Or(conds...)
}

// TenantWall is the text of the wall between organizations, as explanations and refusals have it.
const TenantWall = "the caller's organization"

// tenantWall returns the wall for a question. It leaves out what the other walls imply, such as read on a parent that is walled itself.
func (ac AccessCompiler) tenantWall(q Question, others []Step) []Step {
	if !ac.isWalled() {
		return nil
	}
	var parts []rule.Cond
	list, declared := ac.rules.List()
	switch reads := q.Action == Read || declared && q.Action == list; {
	case !reads:
		parts = []rule.Cond{ac.Own(), ac.holdersInside()}
	case ac.held.trust == InOrganization, !ac.policy.isExposed(ac.entity):
		parts = []rule.Cond{ac.Inside()}
	case ac.entity.Organization != nil:
		parts = []rule.Cond{rule.Or(ac.Inside(), ac.rules.public(ac))}
	default: // the rows are read with their parent or ends, public ones included
	}
	var wall rule.Cond = rule.True
	for _, part := range parts {
		implied := rule.Implies(wall, part) || slices.ContainsFunc(others, func(other Step) bool { return rule.Implies(other.cond, part) })
		if !implied {
			wall = rule.And(wall, part)
		}
	}
	if wall == rule.True {
		return nil
	}
	return []Step{{Text: TenantWall, cond: ac.onBothRows(q, wall)}}
}

// readAcross adds to a field's read requirement what it takes on a public row of another organization. There the
// caller's roles and ids count for nothing, so they see the fields that a visitor with their attributes would.
func (ac AccessCompiler) readAcross(f *model.Field, requirement rule.Cond) rule.Cond {
	if !ac.isWalled() || !ac.policy.isExposed(ac.entity) || ac.held.key == visitorKey {
		return requirement
	}
	visitor := ac
	visitor.held = ac.policy.VisitorRoles()
	across := rule.Assume(visitor.fieldRequirement(Read, f), func(param rule.Param, grants bool) (holds, decided bool) {
		if param.Of == rule.NoOrganization || param.Of == rule.HasOrganization {
			return param.Of == rule.NoOrganization, true
		}
		return !grants, param.Of != rule.Data && param.Of != rule.Now && param.Of != rule.Recursion
	})
	return rule.And(requirement, rule.Or(ac.Inside(), across))
}
