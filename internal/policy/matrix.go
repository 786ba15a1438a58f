package policy

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/model"
)

// Has reports whether a set of roles holds a permission, without looking at walls.
// A role in the active team counts only for a permission whose declaration names it.
func (p *Policy) Has(held RoleSet, wanted Permission) bool {
	if held.trust != Untrusted || slices.ContainsFunc(held.active, func(r *Role) bool { return p.grantsByName(r, wanted) }) {
		return true
	}
	if p.RequireAll && wanted.Entity != nil && !wanted.byAction {
		return len(held.global) > 0 && !slices.ContainsFunc(held.global, func(r *Role) bool { return !p.roleHas(r, wanted) })
	}
	return slices.ContainsFunc(held.global, func(r *Role) bool { return p.roleHas(r, wanted) })
}

// IsClosed reports whether a wall closes an action to all callers, on the entity or on a parent that they must read.
func (p *Policy) IsClosed(e *model.Entity, act Action) bool {
	rules := p.Rules[e]
	switch {
	case rules.RLS(act).Op == OpNever, rules.Spec.Require.Op == OpNever, p.IsRestrictedForAll(e, act):
		return true
	case rules.Spec.Check.Op == OpNever && (act == Create || act == Update):
		return true
	case p.ActionName(e, act) == ListAction:
		return p.IsClosed(e, Read)
	case act == Assign:
		return p.IsClosed(e, Create) && p.IsClosed(e, Update)
	}
	return rules.Parent != nil && p.IsClosed(rules.Parent.Target, Read)
}

// IsRestrictedForAll reports whether an action has a restrict of false.
func (p *Policy) IsRestrictedForAll(e *model.Entity, act Action) bool {
	return p.Rules[e].Spec.Restrict[p.ActionName(e, act)].Op == OpNever
}

// roleCanUse reports whether a role holds a permission that no wall closes to all callers.
func (p *Policy) roleCanUse(r *Role, wanted Permission) bool {
	return p.roleHas(r, wanted) && (wanted.Entity == nil || !p.IsClosed(wanted.Entity, wanted.Action))
}

// grantsByName reports whether the permission's own declaration names a role.
func (p *Policy) grantsByName(r *Role, wanted Permission) bool {
	if wanted.byAction {
		listed := p.Rules[wanted.Entity].Listed[wanted.Action]
		return listed != nil && listed.roles[r.Name]
	}
	return p.declared[wanted.name] != nil && p.declared[wanted.name].roles[r.Name]
}

func (p *Policy) roleHas(r *Role, wanted Permission) bool {
	if wanted.Entity == nil || p.grantsByName(r, wanted) {
		return r.named[wanted.name] || p.grantsByName(r, wanted)
	}
	allowed := p.grantsByDefault(r, wanted.Entity, wanted.Action)
	if wanted.Action < BuiltInActions {
		held := r.levels[wanted.Entity][wanted.Action]
		allowed = allowed || wanted.byAction && held != 0 || !wanted.byAction && held.covers(wanted.Action, wanted.level)
	}
	for _, rr := range r.rules[wanted.Entity] {
		if rr.tier(wanted.Action) == tierEntity && slices.Contains(rr.actions, wanted.Action) {
			if rr.deny {
				return false
			}
			allowed = true
		}
	}
	return allowed
}

// UnknownPermissionError is the error for a name that neither the models nor the policy know.
type UnknownPermissionError struct{ Permission, Problem string }

func (e *UnknownPermissionError) Error() string { return "gormown: " + e.Problem }

// RoleHas reports whether a role holds a permission that no wall closes to all callers.
func (p *Policy) RoleHas(role, permission string) (bool, error) {
	if p.Roles[role] == nil {
		return false, fmt.Errorf("gormown: unknown role %q", role)
	}
	wanted, problem := p.LookUp(permission)
	if problem != "" {
		return false, &UnknownPermissionError{permission, problem}
	}
	return p.roleCanUse(p.Roles[role], wanted), nil
}

// Matrix lists every permission, with the roles that hold it.
func (p *Policy) Matrix() []PermissionSpec {
	all := slices.Collect(p.permissions())
	for i := range all {
		wanted, _ := p.LookUp(all[i].ID)
		all[i].Roles = nil
		for _, r := range p.roleOrder {
			if p.roleCanUse(r, wanted) && (!wanted.isRedundant() || r.names(wanted)) {
				all[i].Roles = append(all[i].Roles, r.Name)
			}
		}
	}
	return all
}
