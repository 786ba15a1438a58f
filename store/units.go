package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
)

// Organization is the widest group of users. A new one without an ID gets a uuid.
type Organization struct {
	ID, Name string
	Version  int64
}

// Unit is a business unit. A new one without an ID gets a uuid.
type Unit struct {
	ID, Name string
	// OrganizationID is the parent's, if it is left empty.
	OrganizationID, ParentID string
	Version                  int64
}

var (
	organizations = table[Organization]{
		kind: "organization", columns: "id, name, version",
		all: []string{`SELECT * FROM gormown_organizations`}, within: []string{`SELECT * FROM gormown_organizations WHERE id = $0`},
		targets: func(o *Organization) []any { return []any{&o.ID, &o.Name, &o.Version} },
		version: func(o *Organization) *int64 { return &o.Version },
	}
	units = table[Unit]{
		kind: "unit", columns: "id, name, version, organization_id, parent_id",
		all: []string{`SELECT * FROM gormown_units`}, within: []string{`SELECT * FROM gormown_units WHERE organization_id = $0`},
		targets: func(u *Unit) []any { return []any{&u.ID, &u.Name, &u.Version, &u.OrganizationID, &u.ParentID} },
		version: func(u *Unit) *int64 { return &u.Version },
	}
)

// Organization returns one organization.
func (s *Store) Organization(ctx context.Context, id any) (Organization, error) {
	return organizations.get(ctx, s, id)
}

// Organizations lists the organizations by name.
func (s *Store) Organizations(ctx context.Context, q Query) (Page[Organization], error) {
	return organizations.list(ctx, s, q)
}

// SaveOrganization creates or replaces an organization, and updates the ID and Version.
// Inside an organization, it saves that one only.
func (s *Store) SaveOrganization(ctx context.Context, organization *Organization) error {
	return saving(ctx, s.change, organization, func(c *change, o *Organization) error {
		if err := checkNamed(&o.ID, &o.Name, o.Version); err != nil {
			return err
		}
		if c.organization != "" && o.ID != c.organization {
			return c.deny(ctx, "no other organization can be saved from inside this one", "do this as a holder of "+Manage+", without Within")
		}
		old, err := organizations.replacing(c, o.ID, o)
		if err == nil && old == nil && c.confined && !isSystem(ctx) {
			err = c.requireManage(ctx)
		}
		if err == nil {
			err = c.execAll(o.ID, `DELETE FROM gormown_organizations WHERE id = $1`)
		}
		if err == nil {
			err = c.exec(ctx, `INSERT INTO gormown_organizations (id, name, version, folded) VALUES ($1, $2, $3, $4)`, o.ID, o.Name, o.Version, fold(o.Name, o.ID))
		}
		if err != nil {
			return err
		}
		return record(c, concern{organization: o.ID}, organizations.kind, o.ID, old, o)
	})
}

// DeleteOrganization removes an organization that has no users, units or teams. It needs [Manage].
func (s *Store) DeleteOrganization(ctx context.Context, id any) error {
	return s.change(ctx, func(c *change) error {
		old, err := organizations.need(ctx, c.conn, id)
		if err != nil {
			return err
		}
		if c.confined {
			return c.requireManage(ctx)
		}
		return steps(
			func() error {
				return c.checkEmpty(old.ID, old.Name, "organization_id", "organization_id", teamsOfOrganization)
			},
			func() error { return c.execAll(old.ID, `DELETE FROM gormown_organizations WHERE id = $1`) },
			func() error {
				return record(c, concern{organization: old.ID}, organizations.kind, old.ID, &old, nil)
			},
		)
	})
}

// Unit returns one unit.
func (s *Store) Unit(ctx context.Context, id any) (Unit, error) { return units.get(ctx, s, id) }

// Units lists the units by name.
func (s *Store) Units(ctx context.Context, q Query) (Page[Unit], error) {
	return units.list(ctx, s, q)
}

// SaveUnit creates or replaces a unit, and updates the ID and Version. A unit that gets its first organization brings
// its users and the units below it along. Only an empty one moves from one organization to another.
//
// Where the policy includes sub-units, choosing
// a unit's parent widens access, and takes [GrantAny] or, inside an organization,
// all the rights that its users could gain by it.
func (s *Store) SaveUnit(ctx context.Context, unit *Unit) error {
	return saving(ctx, s.change, unit, func(c *change, u *Unit) error {
		chosen := u.ID != ""
		if err := steps(func() error { return checkNamed(&u.ID, &u.Name, u.Version) }, func() error { return c.checkParents(u) }); err != nil {
			return err
		}
		old, err := units.replacing(c, u.ID, u)
		moves := old != nil && old.OrganizationID != u.OrganizationID
		if moves && old.OrganizationID != "" {
			err = c.checkEmpty(u.ID, old.Name, "unit_id", "parent_id")
		}
		// A unit with a generated id has no rows yet.
		if err == nil && chosen && u.ParentID != "" && (old == nil || old.ParentID != u.ParentID) && c.plugin.Policy().IncludeSubUnits {
			err = c.mayWidenUnits()
		}
		if err == nil {
			err = c.putUnit(old, u)
		}
		if err == nil && moves && old.OrganizationID == "" {
			err = c.bringAlong(u.ID, u.OrganizationID)
		}
		return err
	})
}

func (c *change) putUnit(old, u *Unit) error {
	about := concern{organization: commonOrganization(old, u, func(u *Unit) string { return u.OrganizationID })}
	return steps(
		func() error { return c.execAll(u.ID, `DELETE FROM gormown_units WHERE id = $1`) },
		func() error {
			return c.exec(c.ctx, `INSERT INTO gormown_units (`+units.columns+`, folded) VALUES ($1, $2, $3, $4, $5, $6)`,
				u.ID, u.Name, u.Version, u.OrganizationID, u.ParentID, fold(u.Name, u.ID))
		},
		func() error { return record(c, about, units.kind, u.ID, old, u) },
	)
}

// elsewhere refuses a unit for a record of another organization.
func elsewhere(u Unit) error {
	if u.OrganizationID == "" {
		return fmt.Errorf("%w: the unit %q belongs to no organization; give its topmost unit the organization first", ErrInvalid, u.Name)
	}
	return fmt.Errorf("%w: the unit %q belongs to another organization", ErrInvalid, u.Name)
}

func (c *change) checkParents(u *Unit) error {
	if err := cmp.Or(c.claim(units.kind, &u.OrganizationID), checkReferences(&u.ParentID)); err != nil {
		return err
	}
	seen := map[string]bool{u.ID: true}
	for id := u.ParentID; id != ""; {
		if seen[id] {
			return fmt.Errorf("%w: the unit %q would be below itself", ErrInvalid, u.Name)
		}
		parent, err := units.need(c.ctx, c.conn, id)
		if err != nil {
			return asInvalid(err)
		}
		if u.OrganizationID == "" {
			u.OrganizationID = parent.OrganizationID
		}
		if parent.OrganizationID != u.OrganizationID {
			return elsewhere(parent)
		}
		seen[id], id = true, parent.ParentID
	}
	return c.checkOrganization(u.OrganizationID)
}

// DeleteUnit removes a unit that has neither users nor sub-units.
func (s *Store) DeleteUnit(ctx context.Context, id any) error {
	return s.change(ctx, func(c *change) error {
		old, err := units.need(ctx, c.conn, id)
		if err != nil {
			return err
		}
		return steps(
			func() error { return c.checkEmpty(old.ID, old.Name, "unit_id", "parent_id") },
			func() error { return c.execAll(old.ID, `DELETE FROM gormown_units WHERE id = $1`) },
			func() error {
				return record(c, concern{organization: old.OrganizationID}, units.kind, old.ID, &old, nil)
			},
		)
	})
}

func (c *change) checkOrganization(id string) error {
	if id == "" {
		return nil
	}
	_, err := organizations.need(c.ctx, c.conn, id)
	return asInvalid(err)
}

const teamsOfOrganization = ` UNION ALL SELECT 'teams' FROM gormown_organization_teams WHERE organization_id = $1`

// checkEmpty refuses a unit or organization that a column of the users or of the units still names, or a further query.
func (c *change) checkEmpty(id, name, userColumn, unitColumn string, further ...string) error {
	found, err := selectOne(c.ctx, c.conn, itself[string], `SELECT 'users' FROM gormown_users WHERE `+userColumn+` = $1
		UNION ALL SELECT 'users' FROM gormown_guests WHERE `+userColumn+` = $1
		UNION ALL SELECT 'units' FROM gormown_units WHERE `+unitColumn+` = $1`+strings.Join(further, "")+` LIMIT 1`, id)
	if found != nil {
		return fmt.Errorf("%w: %q still has %s; move them first", ErrConflict, name, *found)
	}
	return err
}

// asInvalid is for a record that another one names: that is a fault of the other.
func asInvalid(err error) error {
	if errors.Is(err, ErrNotFound) {
		return fmt.Errorf("%w%s", ErrInvalid, strings.TrimPrefix(err.Error(), ErrNotFound.Error()))
	}
	return err
}
