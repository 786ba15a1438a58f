package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
)

// User is one of the application's users. The store does no authentication.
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

const maxAttrs = 64 << 10

var users = table[User]{
	kind: "user", name: "gormown_users", columns: "id, name, email, unit_id, organization_id, attrs, disabled, version",
	targets: func(u *User) []any {
		return []any{&u.ID, &u.Name, &u.Email, &u.UnitID, &u.OrganizationID, attrsScanner{&u.Attrs}, &u.Disabled, &u.Version}
	},
	version: func(u *User) *int64 { return &u.Version },
	complete: func(ctx context.Context, c conn, list []User) error {
		return addRoles(ctx, c, list, func(u *User) (string, *[]string) { return u.ID, &u.Roles }, `SELECT user_id, role FROM gormown_user_roles WHERE user_id`)
	},
}

// User returns one user.
func (s *Store) User(ctx context.Context, id any) (User, error) { return users.get(ctx, s, id) }

// Users lists the users by name.
func (s *Store) Users(ctx context.Context, q Query) (Page[User], error) {
	return users.list(ctx, s, q, "1 = 1")
}

// SaveUser creates or replaces a user with their roles, and updates the Version.
func (s *Store) SaveUser(ctx context.Context, user *User) error {
	return saving(ctx, s, user, func(c *change, u *User) error {
		if err := errors.Join(checkID(&u.ID), checkText("name", u.Name), checkText("address", u.Email)); err != nil {
			return err
		}
		attrs, err := encodeAttrs(u.Attrs)
		if err != nil {
			return err
		}
		if err := c.place(u); err != nil {
			return err
		}
		u.Roles = sortedSet(u.Roles)
		return c.affecting([]string{u.ID}, func() error { return c.putUser(u, attrs) })
	})
}

func (c *change) putUser(u *User, attrs string) error {
	old, err := users.replacing(c, u.ID, u)
	if err != nil {
		return err
	}
	var held []string
	if old != nil {
		held = old.Roles
	}
	if err := c.checkRoles(u.Roles, held); err != nil {
		return err
	}
	err = c.exec(c.ctx, `INSERT INTO gormown_users (`+users.columns+`, folded) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		u.ID, u.Name, u.Email, u.UnitID, u.OrganizationID, attrs, u.Disabled, u.Version, fold(u.Name, u.Email, u.ID))
	if err == nil {
		err = c.setRoles("user", u.ID, u.Roles)
	}
	if err != nil {
		return err
	}
	return record(c, users.kind, u.ID, u.Name, old, u)
}

// place checks a user's unit and organization.
func (c *change) place(u *User) error {
	if err := checkReferences(&u.UnitID, &u.OrganizationID); err != nil {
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
		return fmt.Errorf("%w: the unit %q belongs to another organization", ErrInvalid, unit.Name)
	}
	u.OrganizationID = unit.OrganizationID
	return nil
}

// DeleteUser removes a user with their roles and memberships. The rows that they own stay.
func (s *Store) DeleteUser(ctx context.Context, id any) error {
	return s.change(ctx, func(c *change) error {
		old, err := users.need(ctx, c.conn, id)
		if err == nil {
			err = c.execAll(old.ID, `DELETE FROM gormown_users WHERE id = $1`,
				`DELETE FROM gormown_user_roles WHERE user_id = $1`, `DELETE FROM gormown_memberships WHERE user_id = $1`)
		}
		if err != nil {
			return err
		}
		return record(c, users.kind, old.ID, old.Name, &old, nil)
	})
}

func encodeAttrs(attrs map[string]any) (string, error) {
	if len(attrs) == 0 {
		return "", nil
	}
	text, err := json.Marshal(attrs)
	switch {
	case err != nil:
		return "", fmt.Errorf("%w: the attributes are not JSON: %w", ErrInvalid, err)
	case len(text) > maxAttrs:
		return "", fmt.Errorf("%w: the attributes are larger than %d KiB", ErrInvalid, maxAttrs>>10)
	}
	return string(text), nil
}

// decodeAttrs keeps whole numbers whole: as a float64, a long id could become another.
func decodeAttrs(text string) (map[string]any, error) {
	if text == "" {
		return nil, nil
	}
	var attrs map[string]any
	decoder := json.NewDecoder(bytes.NewBufferString(text))
	decoder.UseNumber()
	if err := decoder.Decode(&attrs); err != nil {
		return nil, fmt.Errorf("a user's stored attributes: %w", err)
	}
	attrs, _ = mapJSON(attrs, func(value any) any {
		number, ok := value.(json.Number)
		if !ok {
			return value
		}
		if whole, err := number.Int64(); err == nil {
			return whole
		}
		fraction, _ := number.Float64() // infinite if out of range, which matches nothing
		return fraction
	}).(map[string]any)
	return attrs, nil
}

// mapJSON copies a decoded value, with each of its scalars passed through a function.
func mapJSON(value any, scalar func(any) any) any {
	switch v := value.(type) {
	case map[string]any:
		clone := make(map[string]any, len(v))
		for key, item := range v {
			clone[key] = mapJSON(item, scalar)
		}
		return clone
	case []any:
		clone := make([]any, len(v))
		for i, item := range v {
			clone[i] = mapJSON(item, scalar)
		}
		return clone
	}
	return scalar(value)
}

type attrsScanner struct{ into *map[string]any }

func (s attrsScanner) Scan(value any) (err error) {
	*s.into, err = decodeAttrs(fmt.Sprintf("%s", value))
	return err
}
