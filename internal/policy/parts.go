package policy

import (
	"reflect"
	"slices"
)

// Part is a role, a permission or an entity as the policy names it, or a field with a tag that names roles.
type Part struct{ Kind, Name string }

// The kinds of part.
const (
	PartRole       = "role"
	PartPermission = "permission"
	PartEntity     = "entity"
	PartField      = "field"
)

// PartsNaming lists the other parts that name a role, and so need it to exist.
func (p *Policy) PartsNaming(role string) []Part {
	if p.Roles[role] == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.Roles[role].namedBy), func(part Part) bool { return part == Part{PartRole, role} })
}

// SameField reports whether two names, as a policy may spell them, mean one field of an entity.
func (p *Policy) SameField(entity, a, b string) bool {
	e := p.Catalog.EntityNamed(entity)
	first, _ := findField(e, a)
	second, _ := findField(e, b)
	return first != nil && first == second
}

// SameButForRoles reports whether two policies are written alike, apart from their roles.
func (p *Policy) SameButForRoles(other *Policy) bool {
	a, b := p.spec, other.spec
	a.Roles, a.ImpliedRoles, a.Locations = b.Roles, b.ImpliedRoles, b.Locations
	return reflect.DeepEqual(a, b)
}

// SameRole reports whether two policies have a role, written alike.
func (p *Policy) SameRole(other *Policy, name string) bool {
	a, b := p.Roles[name], other.Roles[name]
	return a != nil && b != nil && reflect.DeepEqual(a.spec, b.spec)
}
