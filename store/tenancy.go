package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// checkTenancy refuses a stored tenancy where the program's own policy isolates organizations. That
// policy has placed every entity, so a stored one could only open a way around its wall.
func (s *Store) checkTenancy(p part) error {
	for _, e := range p.policy.Entities {
		if s.base.IsolateOrganizations && e.Tenancy != "" {
			return fmt.Errorf("the program's own policy isolates organizations, so only that policy can give %s a tenancy", e.Name)
		}
	}
	return nil
}

// isolate puts the stored wall between organizations around the parts that fit. An entity that has no place
// behind it, such as a model that is new in this release, is closed until its tenancy is stored.
func (s *Store) isolate(a *assembly) (err error) {
	policy := a.preview.Policy()
	policy.IsolateOrganizations = true
	unplaced := authz.Of(a.preview).Policy().Unplaced()
	for _, name := range unplaced {
		policy.Entities = s.closing(policy.Entities, name)
		i := slices.IndexFunc(policy.Entities, func(e gormown.EntityPolicy) bool { return s.entityNamed(e.Name) == name })
		policy.Entities[i].Tenancy = gormown.TenancyGlobal
	}
	if len(unplaced) > 0 {
		a.problems[partKey{kindOptions, kindOptions}] = "organizations are isolated, and nothing says which one a row belongs to for " +
			strings.Join(unplaced, ", ") + "; give each an organization field, a parent that leads to one, or tenancy: global"
	}
	a.preview, err = s.plugin.Preview(policy)
	return err
}

// loosensTenancy reports whether a change of policy takes down the wall between organizations, or lets more rows past it.
func (s *Store) loosensTenancy(before, after gormown.Policy) bool {
	was := map[string]gormown.Tenancy{}
	for _, e := range before.Entities {
		was[s.entityNamed(e.Name)] = e.Tenancy
	}
	strictestFirst := []gormown.Tenancy{"", gormown.TenancyOptional, gormown.TenancyGlobal}
	return before.IsolateOrganizations && !after.IsolateOrganizations || slices.ContainsFunc(after.Entities, func(e gormown.EntityPolicy) bool {
		return slices.Index(strictestFirst, e.Tenancy) > slices.Index(strictestFirst, was[s.entityNamed(e.Name)])
	})
}
