package policy

import "slices"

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
