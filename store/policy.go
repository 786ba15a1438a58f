package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// Role is a role of the policy in force.
type Role struct {
	gormown.Role
	// InCode is set for a role of the program's own policy, which the store cannot change.
	InCode bool
	// Problem says why a stored role does not fit this program. What it names grants
	// nothing; if that is a denial, the whole role grants nothing.
	Problem string
	// Version is 0 for a role that has nothing stored yet.
	Version int64
}

// Permission is a permission of the policy in force. Its Roles are those that the declaration names.
type Permission struct {
	gormown.Permission
	// InCode is set unless the store holds its declaration.
	InCode  bool
	Version int64
}

func (s *Store) storedParts(ctx context.Context) (map[partKey]part, error) {
	if _, err := s.reader(ctx); err != nil {
		return nil, err
	}
	return readParts(ctx, s.db)
}

// Roles lists all roles by name.
func (s *Store) Roles(ctx context.Context) ([]Role, error) {
	parts, err := s.storedParts(ctx)
	if err != nil {
		return nil, err
	}
	byName := map[string]Role{}
	for _, name := range append(roleNames(s.whole(sorted(parts)...)), "anonymous") {
		byName[name] = Role{Role: gormown.Role{Name: name}}
	}
	for key, p := range parts {
		if role := (Role{Role: gormown.Role{Name: key.name}, Version: p.version, Problem: s.current.Load().problems[key]}); key.kind == kindRole {
			if len(p.policy.Roles) == 1 {
				role.Role = p.policy.Roles[0]
			}
			byName[key.name] = role
		}
	}
	for _, role := range s.base.Roles {
		byName[role.Name] = Role{Role: role, InCode: true, Problem: byName[role.Name].Problem}
	}
	var roles []Role
	for _, role := range byName {
		roles = append(roles, role)
	}
	slices.SortFunc(roles, func(a, b Role) int { return strings.Compare(fold(a.Name)+a.Name, fold(b.Name)+b.Name) })
	return roles, nil
}

// Role returns one role.
func (s *Store) Role(ctx context.Context, name string) (Role, error) {
	roles, err := s.Roles(ctx)
	if i := slices.IndexFunc(roles, func(r Role) bool { return r.Name == name }); i >= 0 {
		return roles[i], nil
	} else if err == nil {
		err = notFound(kindRole, name)
	}
	return Role{}, err
}

func (s *Store) inCode(role string) bool {
	return slices.ContainsFunc(s.base.Roles, func(own gormown.Role) bool { return own.Name == role })
}

// Problems says, for each stored part of the policy that does not fit this program, why.
func (s *Store) Problems(ctx context.Context) ([]string, error) {
	if err := s.authorizeWholeStore(ctx); err != nil {
		return nil, err
	}
	return slices.Sorted(maps.Values(s.current.Load().problems)), nil
}

// SaveRole creates or replaces a role, and updates the Version. A role with a fault is rejected.
func (s *Store) SaveRole(ctx context.Context, role *Role) error {
	return saving(ctx, s.changePolicy, role, func(c *change, r *Role) (err error) {
		if s.inCode(r.Name) {
			return fmt.Errorf("%w: the role %q is defined in code", ErrInvalid, r.Name)
		}
		r.InCode, r.Problem = false, ""
		r.Version, err = c.savePart(gormown.Policy{Roles: []gormown.Role{r.Role}}, r.Version)
		return err
	})
}

// DeleteRole removes a role, and takes it from all who hold it. One that the policy still names is an [*InUseError].
func (s *Store) DeleteRole(ctx context.Context, name string) error {
	return s.changePolicy(ctx, func(c *change) error {
		err := c.deleteParts(partKey{kindRole, name}, partKey{kindImplied, name})
		if errors.Is(err, ErrInvalid) {
			return cmp.Or(c.roleInUse(name), err)
		}
		if err != nil || s.inCode(name) { // the holders keep the program's role of that name
			return err
		}
		if err := c.noteRoleHolders(name); err != nil {
			return err
		}
		return c.affectingAll(holdersOfRole, name, func() error {
			return c.execAll(name, append(slices.Clip(deleteAddedRowsOfRole),
				`UPDATE gormown_users SET version = version + 1 WHERE id IN (SELECT user_id FROM gormown_user_roles WHERE role = $1)`,
				`UPDATE gormown_teams SET version = version + 1 WHERE id IN (SELECT team_id FROM gormown_team_roles WHERE role = $1)`,
				`DELETE FROM gormown_user_roles WHERE role = $1`, `DELETE FROM gormown_team_roles WHERE role = $1`, `DELETE FROM gormown_memberships WHERE role = $1`)...)
		})
	})
}

// Permissions lists all permissions: those derived from the models, and the declared ones.
// [gormown.Plugin.Permissions] says who holds them.
func (s *Store) Permissions(ctx context.Context) ([]Permission, error) {
	parts, err := s.storedParts(ctx)
	if err != nil {
		return nil, err
	}
	var list []Permission
	for _, p := range s.plugin.Permissions() {
		stored, isStored := parts[partKey{kindPermission, p.ID}]
		if p.Roles = nil; len(stored.policy.Permissions) == 1 {
			p.Roles = stored.policy.Permissions[0].Roles
		}
		list = append(list, Permission{p, !isStored, stored.version})
	}
	return list, nil
}

// SavePermission declares a custom, ACTION_, HUB_ or JOB_ permission, or changes its
// declaration, and updates the Version. A custom name cannot begin with those or with TABLE_.
func (s *Store) SavePermission(ctx context.Context, permission *Permission) error {
	return saving(ctx, s.changePolicy, permission, func(c *change, p *Permission) (err error) {
		declaration := p.Permission
		if declaration.Category != gormown.CategoryFeature && declaration.Category != gormown.CategoryUISection {
			declaration.Category = "" // the name decides
		}
		if category := p.Category; category == gormown.CategoryCustom && slices.ContainsFunc([]string{"ACTION_", "HUB_", "JOB_"}, func(prefix string) bool { return strings.HasPrefix(p.ID, prefix) }) {
			return fmt.Errorf("%w: %q begins with a reserved prefix; give a custom permission another name", ErrInvalid, p.ID)
		}
		if declares(ownPermissions, p.ID) && !p.Dangerous {
			return fmt.Errorf("%w: the permission %q is built in: it exists already, and stays dangerous", ErrInvalid, p.ID)
		}
		p.InCode = false
		p.Version, err = c.savePart(gormown.Policy{Permissions: []gormown.Permission{declaration}}, p.Version)
		return err
	})
}

// DeletePermission removes a declaration, and so takes the permission from the roles that the declaration names.
// It is an [*InUseError] if a role lists the permission, and would be left with an unknown name or with all that it had.
func (s *Store) DeletePermission(ctx context.Context, id string) error {
	return s.changePolicy(ctx, func(c *change) error {
		inUse := c.permissionInUse(id)
		revokes := slices.ContainsFunc(c.plugin.Policy().Permissions, func(p gormown.Permission) bool { return p.ID == id && len(p.Roles) > 0 })
		err := c.deleteParts(partKey{kindPermission, id})
		if errors.Is(err, ErrInvalid) || err == nil && !revokes {
			return cmp.Or(inUse, err)
		}
		return err
	})
}
