package store

import (
	"context"
	"fmt"
)

// UsersOfUnit lists a unit's users by name, as they are in its organization.
func (s *Store) UsersOfUnit(ctx context.Context, unitID any, q Query) (Page[User], error) {
	return insideUnit(ctx, s, users, "unit_id", unitID, q)
}

// UnitsBelow lists the units whose parent a unit is, by name.
func (s *Store) UnitsBelow(ctx context.Context, unitID any, q Query) (Page[Unit], error) {
	return insideUnit(ctx, s, units, "parent_id", unitID, q)
}

func insideUnit[T any](ctx context.Context, s *Store, t table[T], column string, unitID any, q Query) (Page[T], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[T]{}, err
	}
	unit, err := units.need(ctx, in.conn, unitID)
	if err != nil {
		return Page[T]{}, err
	}
	return t.page(ctx, in.within(unit.OrganizationID), q, column+" = $1", unit.ID)
}

// bringAlong gives an organization to the users of a unit that had none, and to all the units below it with their users.
func (c *change) bringAlong(unit, organization string) error {
	for pending := []string{unit}; len(pending) > 0; pending = pending[1:] {
		if err := c.bringUsers(pending[0], organization); err != nil {
			return err
		}
		below, err := selectAll(c.ctx, c.conn, units.targets, `SELECT `+units.columns+` FROM gormown_units WHERE parent_id = $1 AND organization_id = '' ORDER BY id`, pending[0])
		if err != nil {
			return err
		}
		for _, old := range below {
			next := old
			next.OrganizationID, next.Version = organization, old.Version+1
			if err := c.putUnit(&old, &next); err != nil {
				return err
			}
			pending = append(pending, old.ID)
		}
	}
	return nil
}

func (c *change) bringUsers(unit, organization string) error {
	guest, err := selectOne(c.ctx, c.conn, itself[string], `SELECT COALESCE(NULLIF(u.name, ''), u.id) FROM gormown_users u
		JOIN gormown_guests g ON g.user_id = u.id WHERE u.unit_id = $1 AND g.organization_id = $2 LIMIT 1`, unit, organization)
	if err != nil {
		return err
	} else if guest != nil {
		return fmt.Errorf("%w: %q is in that organization already, and would lose their roles there; take them out of their unit first", ErrConflict, *guest)
	}
	ids, err := selectAll(c.ctx, c.conn, itself[string], `SELECT id FROM gormown_users WHERE unit_id = $1 ORDER BY id`, unit)
	if err != nil {
		return err
	}
	return c.affecting(ids, func() error {
		for _, id := range ids {
			user, err := users.need(c.ctx, c.conn, id)
			if err != nil {
				return err
			}
			user.OrganizationID = organization
			if err := c.putUser(&user); err != nil {
				return err
			}
		}
		return nil
	})
}
