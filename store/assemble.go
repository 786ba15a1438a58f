package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// assembly is the program's policy together with the stored one.
type assembly struct {
	preview *gormown.Plugin
	// problems says, for each part that is not wholly in force, why.
	problems map[partKey]string
}

var ownPermissions = []gormown.Permission{
	{ID: Manage, Label: "Manage users, teams and roles", Dangerous: true},
	{ID: GrantAny, Label: "Grant what one does not hold", Dangerous: true},
	{ID: ManageOrganization, Label: "Manage the users, teams and units of one's organization", Dangerous: true},
}

func (s *Store) whole(parts ...part) gormown.Policy {
	policy := join(s.base, parts...)
	for _, p := range parts {
		if p.closes {
			policy.Entities = s.closing(policy.Entities, p.name)
		}
	}
	policy.Permissions = slices.Clone(policy.Permissions)
	for _, own := range ownPermissions {
		if i := slices.IndexFunc(policy.Permissions, func(p gormown.Permission) bool { return p.ID == own.ID }); i < 0 {
			policy.Permissions = append(policy.Permissions, own)
		} else { // a declaration can name roles, but cannot take the mark away
			declared := &policy.Permissions[i]
			declared.Dangerous, declared.Label = true, cmp.Or(declared.Label, own.Label)
		}
	}
	return policy
}

// assemble makes a policy of what is stored, even if another release of the program
// stored it for other models. What does not fit grants nothing, and what might have
// denied closes all that it covers: the service starts, and an administrator can mend it.
func (s *Store) assemble(stored map[partKey]part) (*assembly, error) {
	parts := sorted(stored)
	a := &assembly{problems: map[partKey]string{}}
	var err error
	if !slices.ContainsFunc(parts, func(p part) bool { return p.unreadable != nil || s.checkTenancy(p) != nil }) {
		if a.preview, err = s.plugin.Preview(s.whole(parts...)); err == nil {
			return a, nil
		}
	}
	// A stored wall between organizations goes up last, as it needs the entities' tenancies. It is never left out.
	isolated := join(gormown.Policy{}, parts...).IsolateOrganizations
	for i := range parts {
		parts[i].policy.IsolateOrganizations = false
	}
	// Roles are known by name first, as entities and permissions name them, and they name those.
	var fitting []part
	for _, p := range parts {
		if p.kind == kindRole || p.kind == kindImplied {
			fitting = append(fitting, part{policy: gormown.Policy{ImpliedRoles: []string{p.name}}})
		}
	}
	for _, kind := range []string{kindOptions, kindEntity, kindPermission, kindRole} {
		context := slices.Clip(fitting)
		if kind == kindEntity {
			fitting = s.fitEntities(context, parts, a.problems)
			continue
		}
		for _, p := range parts {
			if p.kind != kind {
				continue
			}
			check := func(policy gormown.Policy) error {
				_, err := s.plugin.Preview(s.whole(append(context, part{policy: policy})...))
				return err
			}
			problem := p.unreadable
			if problem == nil {
				problem = check(p.policy)
			}
			if problem != nil {
				a.problems[p.partKey] = strings.TrimPrefix(problem.Error(), "gormown: ")
				if p.policy, err = salvage(p, s.whole(context...).Entities, check); err != nil {
					return nil, fmt.Errorf("store: the stored %s %q cannot be put in force, or safely left out: %w", p.kind, p.name, problem)
				}
			}
			fitting = append(fitting, p)
		}
	}
	if a.preview, err = s.plugin.Preview(s.whole(fitting...)); err == nil && isolated {
		err = s.isolate(a)
	}
	if err != nil {
		return nil, fmt.Errorf("store: the stored policy does not fit the program's: %w", err)
	}
	return a, nil
}

// fitEntities adds the entities' parts to those that fit, and closes each entity whose rules do not.
// The rules of one entity can name the relations and actions of another, so all of those are declared first.
func (s *Store) fitEntities(fitting, parts []part, problems map[partKey]string) []part {
	try := func(i int, policy gormown.Policy, problem error) {
		p := &fitting[i]
		before := p.policy
		if p.policy = policy; problem == nil {
			_, problem = s.plugin.Preview(s.whole(fitting...))
		}
		if problem != nil {
			problems[p.partKey] = strings.TrimPrefix(problem.Error(), "gormown: ")
			p.policy, p.closes = before, s.entityNamed(p.name) != ""
		}
	}
	entities := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.kind != kindEntity })
	first := len(fitting)
	for i, p := range entities {
		var declarations gormown.Policy
		for _, e := range p.policy.Entities {
			declarations.Entities = append(declarations.Entities, gormown.EntityPolicy{
				Name: e.Name, Relations: e.Relations, Actions: e.Actions, Tenancy: e.Tenancy, Parent: e.Parent, ParentKey: e.ParentKey,
			})
		}
		fitting = append(fitting, part{partKey: p.partKey})
		try(first+i, declarations, cmp.Or(p.unreadable, s.checkTenancy(p)))
	}
	for i, p := range entities {
		if problems[p.partKey] == "" {
			try(first+i, p.policy, nil)
		}
	}
	return fitting
}

// powerless returns a role that grants nothing, also where an entity's actions name it.
// It is empty if the program has a role of that name, which then applies.
func powerless(name string, entities []gormown.EntityPolicy, check func(gormown.Policy) error) gormown.Policy {
	role := gormown.Role{Name: name}
	for _, e := range entities {
		for _, action := range e.Actions {
			if action.Name != "list" { // it allows nothing without read
				role.Rules = append(role.Rules, gormown.Rule{Deny: []string{action.Name}, Entity: e.Name})
			}
		}
	}
	if policy := (gormown.Policy{Roles: []gormown.Role{role}}); check(policy) == nil {
		return policy
	}
	return gormown.Policy{}
}

// salvage returns what is safe to keep of a part with faults.
func salvage(p part, entities []gormown.EntityPolicy, check func(gormown.Policy) error) (gormown.Policy, error) {
	switch {
	case p.kind == kindOptions && p.unreadable == nil:
		return gormown.Policy{RequireAllRoles: p.policy.RequireAllRoles}, nil
	case p.kind == kindOptions:
		return gormown.Policy{}, p.unreadable
	case p.kind != kindRole:
		return gormown.Policy{}, nil
	case len(p.policy.Roles) != 1:
		return powerless(p.name, entities, check), nil
	}
	role := p.policy.Roles[0]
	fits := func(r gormown.Role) bool {
		r.Name = role.Name
		return check(gormown.Policy{Roles: []gormown.Role{r}}) == nil
	}
	kept := gormown.Role{Name: role.Name, Default: role.Default}
	if !fits(kept) {
		return gormown.Policy{}, nil
	}
	kept.Permissions = slices.DeleteFunc(slices.Clone(role.Permissions), func(name string) bool { return !fits(gormown.Role{Permissions: []string{name}}) })
	for _, rule := range role.Rules {
		switch {
		case fits(gormown.Role{Rules: []gormown.Rule{rule}}):
			kept.Rules = append(kept.Rules, rule)
		case len(rule.Deny) > 0: // its entity may only have been renamed
			return powerless(p.name, entities, check), nil
		}
	}
	return gormown.Policy{Roles: []gormown.Role{kept}}, nil
}

// closing walls in an entity, whatever other rules it has.
func (s *Store) closing(entities []gormown.EntityPolicy, name string) []gormown.EntityPolicy {
	name, entities = s.entityNamed(name), slices.Clone(entities)
	i := slices.IndexFunc(entities, func(e gormown.EntityPolicy) bool { return s.entityNamed(e.Name) == name })
	if i < 0 {
		i, entities = len(entities), append(entities, gormown.EntityPolicy{Name: name})
	}
	entities[i].Require = gormown.Never()
	return entities
}

// entityNamed returns the name of the entity that a policy means, or none.
func (s *Store) entityNamed(name string) string {
	var similar string
	for _, e := range s.plugin.Entities() {
		if e.Name == name {
			return name
		} else if strings.EqualFold(e.Name, name) || strings.EqualFold(e.Table, name) {
			similar = e.Name
		}
	}
	return similar
}
