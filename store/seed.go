package store

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gormown/gormown"
)

// Seed stores the roles, permissions, entity rules and options of a policy. It is
// safe at every start: a part is written only if the policy has changed it since it
// was last seeded, so what administrators have edited or deleted meanwhile stays so.
// It needs [GrantAny] or [gormown.AsSystem].
func (s *Store) Seed(ctx context.Context, policy gormown.Policy) error {
	return s.changePolicy(ctx, func(c *change) error { return c.load(policy, true) })
}

// Import stores all parts of a policy, over those of the same names; an entity's can be its table's. Other parts stay,
// but an entity without rules, or a file that sets an option to false and none to true, clears the stored ones.
func (s *Store) Import(ctx context.Context, policy gormown.Policy) error {
	return s.changePolicy(ctx, func(c *change) error { return c.load(policy, false) })
}

func (c *change) load(policy gormown.Policy, seed bool) error {
	if seed && !c.unbounded { // what counts as seeded decides what the next start writes
		return c.requireGrantAny()
	}
	parts, err := split(policy)
	if err != nil {
		return err
	}
	stored, err := readParts(c.ctx, c.conn)
	if err == nil && seed {
		parts, err = c.unseeded(parts)
	}
	if err == nil {
		parts, err = c.spelledAs(stored, parts)
	}
	if err != nil {
		return err
	}
	if err = c.putParts(stored, parts, nil, policy.Locations); seed && errors.Is(err, ErrInvalid) && len(stored) > len(parts) {
		return fmt.Errorf("%w\n(if an administrator has deleted a part that this needs, Import restores it)", err)
	}
	return err
}

// unseeded returns the parts that differ from what was last seeded, and notes them as seeded.
func (c *change) unseeded(parts []part) (fresh []part, err error) {
	seeded, err := selectAll(c.ctx, c.conn, func(p *part) []any { return []any{&p.kind, &p.name, &p.definition} }, `SELECT kind, name, definition FROM gormown_seeds`)
	last := map[partKey]part{}
	for _, p := range seeded {
		last[p.partKey] = p
	}
	if err == nil {
		parts, err = c.spelledAs(last, parts)
	}
	for _, p := range parts {
		if err == nil && last[p.partKey].definition != p.definition {
			statement := `INSERT INTO gormown_seeds VALUES ($1, $2, $3)`
			if _, known := last[p.partKey]; known {
				statement = `UPDATE gormown_seeds SET definition = $3 WHERE kind = $1 AND name = $2`
			}
			last[p.partKey] = p
			fresh, c.recorded = append(fresh, p), c.recorded+1
			err = c.exec(c.ctx, statement, p.kind, p.name, p.definition)
		}
	}
	return fresh, err
}

// Export returns the stored policy, without the program's own, for policyfile.Marshal.
func (s *Store) Export(ctx context.Context) (gormown.Policy, error) {
	if err := s.authorizeWholeStore(ctx); err != nil {
		return gormown.Policy{}, err
	}
	parts, err := readParts(ctx, s.db)
	for _, p := range parts {
		err = errors.Join(err, p.unreadable)
	}
	if err != nil {
		return gormown.Policy{}, err
	}
	policy := join(gormown.Policy{}, sorted(parts)...)
	policy.ImpliedRoles = slices.DeleteFunc(policy.ImpliedRoles, s.inCode) // a file would define them again
	return policy, nil
}
