package store

import (
	"cmp"
	"context"
	"errors"
)

// User is one of the application's users. The store does no authentication.
//
// A user can belong to several organizations. The unit, organization, attributes, roles and version are
// those of their home organization or, for a call inside an organization (see [Within]), of that one.
type User struct {
	// ID is the application's own id, as [ID] writes it.
	ID          string
	Name, Email string
	// OrganizationID is the unit's, if it is left empty.
	UnitID, OrganizationID string
	// Attrs are the values of {{user.data.*}}: whatever JSON can hold, up to 64 KiB.
	Attrs map[string]any
	// Roles are the user's own, without those of their teams.
	Roles []string
	// Disabled keeps the user from being resolved.
	Disabled bool
	Version  int64
}

var users = table[User]{
	kind: "user", columns: "id, name, email, unit_id, organization_id, attrs, disabled, version",
	all: []string{`SELECT * FROM gormown_users`},
	within: []string{
		`SELECT * FROM gormown_users WHERE organization_id = $0`,
		`SELECT u.id, u.name, u.folded, u.email, u.disabled, g.unit_id, g.organization_id, g.attrs, g.version
			FROM gormown_guests g JOIN gormown_users u ON u.id = g.user_id WHERE g.organization_id = $0 AND u.organization_id <> $0`,
	},
	targets: func(u *User) []any {
		return []any{&u.ID, &u.Name, &u.Email, &u.UnitID, &u.OrganizationID, attrsScanner{&u.Attrs}, &u.Disabled, &u.Version}
	},
	version: func(u *User) *int64 { return &u.Version },
	complete: func(ctx context.Context, c conn, list []User) error {
		roles := func(u *User) (string, *[]string) { return u.ID, &u.Roles }
		if c.organization == "" {
			return addRoles(ctx, c, list, roles, `SELECT user_id, role FROM gormown_user_roles WHERE user_id`)
		}
		err := addRoles(ctx, c, list, roles,
			`SELECT user_id, role FROM gormown_user_roles JOIN gormown_users ON id = user_id WHERE organization_id = $1 AND user_id`, c.organization)
		if err != nil {
			return err
		}
		return addRoles(ctx, c, list, roles, `SELECT user_id, role FROM gormown_guest_roles WHERE organization_id = $1 AND user_id`, c.organization)
	},
}

// User returns one user.
func (s *Store) User(ctx context.Context, id any) (User, error) { return users.get(ctx, s, id) }

// Users lists the users by name.
func (s *Store) Users(ctx context.Context, q Query) (Page[User], error) {
	return users.list(ctx, s, q)
}

// SaveUser creates or replaces a user with their roles, and updates the Version.
//
// Inside an organization, the name, email and Disabled can change only for a user who belongs to no other.
func (s *Store) SaveUser(ctx context.Context, user *User) error {
	return saving(ctx, s.change, user, func(c *change, u *User) error {
		if err := errors.Join(checkID(&u.ID), checkText("name", u.Name), checkText("email", u.Email)); err != nil {
			return err
		}
		if err := c.place(u); err != nil {
			return err
		}
		u.Roles = sortedSet(u.Roles)
		return c.affecting([]string{u.ID}, func() error { return c.putUser(u) })
	})
}

func (c *change) putUser(u *User) error {
	attrs, err := encodeAttrs(u.Attrs)
	if err != nil {
		return err
	}
	old, err := users.replacing(c, u.ID, u)
	if err == nil && (old == nil || !sameAttrs(old.Attrs, u.Attrs)) { // what is stored must not stand in the way of disabling the user
		err = checkAttrs(attrs)
	}
	if err != nil {
		return err
	}
	if old != nil && c.organization != "" {
		home, err := users.need(c.ctx, c.within(""), u.ID)
		isGuest := home.OrganizationID != c.organization
		if err == nil {
			err = c.checkOwnUser(old, u, isGuest)
		}
		if err != nil {
			return err
		}
		if isGuest {
			return c.putGuest(old, u, attrs)
		}
	}
	var was User
	if old != nil {
		was = *old
	}
	return steps(
		func() error { return c.checkRoles(u.Roles, was.Roles) },
		func() error { return c.execAll(u.ID, `DELETE FROM gormown_users WHERE id = $1`) },
		func() error {
			return c.exec(c.ctx, `INSERT INTO gormown_users (`+users.columns+`, folded) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
				u.ID, u.Name, u.Email, u.UnitID, u.OrganizationID, attrs, u.Disabled, u.Version, fold(u.Name, u.Email, u.ID))
		},
		func() error { return c.setRoles("gormown_user_roles", "user_id", u.ID, u.Roles) },
		func() error { return c.moveHome(u.ID, was.OrganizationID, u.OrganizationID) },
		func() error { return c.recordUser(old, u) },
	)
}

func (c *change) recordUser(old, next *User) error {
	u := cmp.Or(next, old)
	about := concern{u.ID, commonOrganization(old, next, func(u *User) string { return u.OrganizationID })}
	return record(c, about, users.kind, u.ID, old, next)
}

// place checks a user's unit and organization.
func (c *change) place(u *User) error {
	if err := cmp.Or(checkReferences(&u.UnitID), c.claim(users.kind, &u.OrganizationID)); err != nil {
		return err
	}
	if u.UnitID == "" {
		return c.checkOrganization(u.OrganizationID)
	}
	unit, err := units.need(c.ctx, c.conn, u.UnitID)
	switch {
	case err != nil:
		return asInvalid(err)
	case u.OrganizationID != "" && u.OrganizationID != unit.OrganizationID:
		return elsewhere(unit)
	}
	u.OrganizationID = unit.OrganizationID
	return nil
}

// DeleteUser removes a user with their roles and memberships. The rows that they own stay.
//
// Inside an organization, a user who also belongs to another is only removed from this one.
func (s *Store) DeleteUser(ctx context.Context, id any) error {
	return s.change(ctx, func(c *change) error {
		old, err := users.need(ctx, c.conn, id)
		switch {
		case err != nil:
			return err
		case c.organization != "":
			return c.removeFromOrganization(old)
		}
		return c.deleteUser(old)
	})
}

// deleteUser also gives each organization in which the user is a guest an audit entry.
func (c *change) deleteUser(old User) error {
	guestIn, err := selectAll(c.ctx, c.conn, itself[string], `SELECT organization_id FROM gormown_guests WHERE user_id = $1 ORDER BY 1`, old.ID)
	for _, organization := range guestIn {
		var guest User
		if guest, err = users.need(c.ctx, c.within(organization), old.ID); err == nil {
			err = c.recordUser(&guest, nil)
		}
		if err != nil {
			break
		}
	}
	if err != nil {
		return err
	}
	return steps(
		func() error {
			return c.execAll(old.ID, `DELETE FROM gormown_users WHERE id = $1`,
				`DELETE FROM gormown_user_roles WHERE user_id = $1`, `DELETE FROM gormown_memberships WHERE user_id = $1`)
		},
		func() error { return c.execAll(old.ID, deleteAddedRowsOfUser...) },
		func() error { return c.recordUser(&old, nil) },
	)
}

// nameOfUser is for a message. It falls back on the id.
func (c *change) nameOfUser(id string) string {
	user, _ := currently(c.ctx, c.conn, Mention{users.kind, id})
	return cmp.Or(user.Name, user.Email, id)
}
