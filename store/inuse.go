package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
)

// Part names a part of the policy.
type Part struct {
	// Kind is "role", "permission", "entity" or "options". In an [InUseError] it can be "field", for a tag of a model.
	Kind, Name string
}

// InUseError refuses to delete a role or permission that other parts of the policy name. It wraps [ErrInvalid].
type InUseError struct {
	Part
	By []Part
}

func (e *InUseError) Error() string {
	names := make([]string, len(e.By))
	for i, p := range e.By {
		names[i] = fmt.Sprintf("the %s %q", p.Kind, p.Name)
	}
	return fmt.Sprintf("%v: the %s %q is still named by %s; take it out there first", ErrInvalid, e.Kind, e.Name, strings.Join(names, " and "))
}

func (e *InUseError) Unwrap() error { return ErrInvalid }

func inUse(deleted Part, by []Part) error {
	if len(by) == 0 {
		return nil
	}
	return &InUseError{deleted, by}
}

func (c *change) roleInUse(name string) error {
	var by []Part
	for _, p := range authz.Of(c.plugin).Policy().PartsNaming(name) {
		by = append(by, Part(p))
	}
	return inUse(Part{kindRole, name}, by)
}

// permissionInUse also covers ACTION_, HUB_ and JOB_ names, which a role would go on holding without a declaration.
func (c *change) permissionInUse(id string) error {
	if declares(ownPermissions, id) || declares(c.base.Permissions, id) {
		return nil
	}
	var by []Part
	for _, role := range c.plugin.Policy().Roles {
		if slices.Contains(role.Permissions, id) {
			by = append(by, Part{kindRole, role.Name})
		}
	}
	return inUse(Part{kindPermission, id}, by)
}
