package main

import (
	"context"
	_ "embed"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

//go:embed additions.yaml
var additionsYAML []byte

// seedFirstPolicy is for a database without projects, which is new or from before there were any.
// The latter keeps all that it holds, even a role of its own that has the name of one in policy.yaml.
func (s *service) seedFirstPolicy(ctx context.Context, policy gormown.Policy) error {
	additions, err := policyfile.Parse("additions.yaml", additionsYAML)
	if err != nil {
		return err
	}
	earlier, err := s.store.Export(ctx)
	if err != nil {
		return err
	}
	if err := s.store.Seed(ctx, policy); err != nil {
		return err
	}
	if err := s.store.Import(ctx, gormown.Policy{Roles: earlier.Roles}); err != nil {
		return err
	}
	stored, err := s.store.Export(ctx)
	if err != nil {
		return err
	}
	return s.store.Import(ctx, s.extended(stored, additions))
}

// extended returns the stored roles and entities that additions names, with its permissions and walls added.
func (s *service) extended(stored, additions gormown.Policy) (parts gormown.Policy) {
	for _, added := range additions.Roles {
		if i := slices.IndexFunc(stored.Roles, func(r gormown.Role) bool { return r.Name == added.Name }); i >= 0 {
			role := stored.Roles[i]
			missing := slices.DeleteFunc(added.Permissions, func(p string) bool { return slices.Contains(role.Permissions, p) })
			role.Permissions = slices.Concat(role.Permissions, missing)
			parts.Roles = append(parts.Roles, role)
		}
	}
	for _, added := range additions.Entities {
		entity := gormown.EntityPolicy{Name: added.Name}
		if i := slices.IndexFunc(stored.Entities, func(e gormown.EntityPolicy) bool { return s.means(e.Name, added.Name) }); i >= 0 {
			entity = stored.Entities[i]
		}
		if entity.Require.Op == "" {
			entity.Require = added.Require
		} else {
			entity.Require = gormown.And(entity.Require, added.Require)
		}
		parts.Entities = append(parts.Entities, entity)
	}
	return parts
}

// means reports whether a policy's name stands for an entity. It can be that of the table, and in any letter case.
func (s *service) means(name, entity string) bool {
	for _, e := range s.plugin.Entities() {
		if e.Name == entity {
			return strings.EqualFold(name, e.Name) || strings.EqualFold(name, e.Table)
		}
	}
	return false
}
