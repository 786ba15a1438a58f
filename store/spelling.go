package store

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown"
)

// spelledAs gives the rules of each entity the name that they have among some known parts, so that tasks replaces Task.
func (s *Store) spelledAs(known map[partKey]part, parts []part) ([]part, error) {
	parts, others := slices.Clone(parts), sorted(known)
	for i, p := range parts {
		if _, exact := known[p.partKey]; exact || p.kind != kindEntity {
			continue
		}
		entity := s.entityNamed(p.name)
		j := slices.IndexFunc(others, func(o part) bool { return o.kind == kindEntity && s.entityNamed(o.name) == entity })
		if entity == "" || j < 0 {
			continue
		}
		if slices.ContainsFunc(parts, func(o part) bool { return o.partKey == others[j].partKey }) {
			return nil, fmt.Errorf("%w: the entity %q is given twice", ErrInvalid, entity)
		}
		rules := p.policy.Entities[0]
		rules.Name = others[j].name
		renamed, err := split(gormown.Policy{Entities: []gormown.EntityPolicy{rules}})
		if err != nil {
			return nil, err
		}
		parts[i] = renamed[0]
	}
	return parts, nil
}
