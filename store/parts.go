package store

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

// The kinds of part.
const (
	kindRole       = "role"
	kindPermission = "permission"
	kindEntity     = "entity"
	kindOptions    = "options"
	// kindImplied is a role that exists by name alone, as those of a Base44 file do.
	kindImplied = "implied role"
)

type partKey struct{ kind, name string }

// part is one role, permission, entity's rules or the options, as a policy of its own.
type part struct {
	partKey
	definition string
	version    int64
	policy     gormown.Policy
	// unreadable is why the definition could not be read.
	unreadable error
	// closes is set for the rules of an entity that do not fit: nobody reaches its rows.
	closes bool
}

func (p *part) parse() {
	if p.kind == kindImplied {
		p.policy.ImpliedRoles = []string{p.name}
		return
	}
	p.policy, p.unreadable = policyfile.Parse(p.kind+" "+p.name, []byte(p.definition))
	p.policy.Locations = nil
}

func readParts(ctx context.Context, c conn) (map[partKey]part, error) {
	list, err := selectAll(ctx, c, func(p *part) []any { return []any{&p.kind, &p.name, &p.definition, &p.version} },
		`SELECT kind, name, definition, version FROM gormown_policy`)
	parts := make(map[partKey]part, len(list))
	for _, p := range list {
		if p.partKey != upgradeMark && p.partKey != organizationsMark {
			p.parse()
			parts[p.partKey] = p
		}
	}
	return parts, err
}

// split cuts a policy into parts, each as it will read back from the database.
func split(policy gormown.Policy) ([]part, error) {
	var parts []part
	add := func(kind, name string, own gormown.Policy) {
		parts = append(parts, part{partKey: partKey{kind, name}, policy: own})
	}
	for _, role := range policy.Roles {
		add(kindRole, role.Name, gormown.Policy{Roles: []gormown.Role{role}})
	}
	for _, permission := range policy.Permissions {
		add(kindPermission, permission.ID, gormown.Policy{Permissions: []gormown.Permission{permission}})
	}
	for _, entity := range policy.Entities {
		add(kindEntity, entity.Name, gormown.Policy{Entities: []gormown.EntityPolicy{entity}})
	}
	if _, given := policy.Locations[kindOptions]; given || policy.RequireAllRoles || policy.IncludeSubUnits || policy.IsolateOrganizations {
		add(kindOptions, kindOptions, gormown.Policy{
			RequireAllRoles: policy.RequireAllRoles, IncludeSubUnits: policy.IncludeSubUnits, IsolateOrganizations: policy.IsolateOrganizations,
		})
	}
	for _, name := range sortedSet(policy.ImpliedRoles) {
		add(kindImplied, name, gormown.Policy{})
	}
	seen := map[partKey]bool{}
	for i := range parts {
		p := &parts[i]
		if err := checkText("name", p.name); err != nil {
			return nil, err
		}
		if seen[p.partKey] {
			return nil, fmt.Errorf("%w: the %s %q is given twice", ErrInvalid, p.kind, p.name)
		}
		text, err := policyfile.Marshal(p.policy)
		if seen[p.partKey], p.definition = true, string(text); err == nil {
			p.parse()
			err = p.unreadable
		}
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
		}
		if p.saysNothing() {
			p.definition = ""
		}
	}
	return parts, nil
}

// saysNothing is true for an entity without rules and for options that are all off. Storing such a part removes it.
func (p *part) saysNothing() bool {
	if p.kind == kindEntity {
		return reflect.DeepEqual(p.policy.Entities, []gormown.EntityPolicy{{Name: p.name}})
	}
	return p.kind == kindOptions && !p.policy.RequireAllRoles && !p.policy.IncludeSubUnits && !p.policy.IsolateOrganizations
}

func sorted(parts map[partKey]part) []part {
	return slices.SortedFunc(maps.Values(parts), func(a, b part) int { return strings.Compare(a.kind+"\n"+a.name, b.kind+"\n"+b.name) })
}

// join adds parts to a policy, which it does not change.
func join(policy gormown.Policy, parts ...part) gormown.Policy {
	policy.Roles, policy.ImpliedRoles = slices.Clip(policy.Roles), slices.Clip(policy.ImpliedRoles)
	policy.Entities, policy.Permissions = slices.Clip(policy.Entities), slices.Clip(policy.Permissions)
	for _, p := range parts {
		policy.Roles, policy.ImpliedRoles = append(policy.Roles, p.policy.Roles...), append(policy.ImpliedRoles, p.policy.ImpliedRoles...)
		policy.Entities, policy.Permissions = append(policy.Entities, p.policy.Entities...), append(policy.Permissions, p.policy.Permissions...)
		policy.RequireAllRoles = policy.RequireAllRoles || p.policy.RequireAllRoles
		policy.IncludeSubUnits = policy.IncludeSubUnits || p.policy.IncludeSubUnits
		policy.IsolateOrganizations = policy.IsolateOrganizations || p.policy.IsolateOrganizations
	}
	return policy
}

// roleNames lists all roles that a user can hold under a policy.
func roleNames(policy gormown.Policy) []string {
	names := append([]string{"owner"}, policy.ImpliedRoles...)
	for _, role := range policy.Roles {
		names = append(names, role.Name)
	}
	return sortedSet(names)
}
