package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
)

// A process of an older release may share the store. It knows nothing of guests or of organizations' teams,
// so when it deletes a user, say, their rows in those tables stay, and a new user with the same id would get them.
//
// That process does write audit entries. Before a newer process uses a version of the store, it settles
// them: it does to the added tables what it would have done itself. gormown_additions holds the last settled entry.

var errUnsettled = errors.New("store: an older release has made changes that are not settled")

// unsettledAfter returns the last settled entry, or nil if there is nothing to settle.
func unsettledAfter(ctx context.Context, c conn) (*int64, error) {
	return selectOne(ctx, c, itself[int64], `SELECT settled_entry FROM gormown_additions WHERE settled_entry < (SELECT max(id) FROM gormown_audit)
		AND (EXISTS (SELECT 1 FROM gormown_guests) OR EXISTS (SELECT 1 FROM gormown_organization_teams))`)
}

func (c *change) markSettled() error {
	return c.exec(c.ctx, `UPDATE gormown_additions SET settled_entry = (SELECT COALESCE(max(id), 0) FROM gormown_audit)`)
}

// settle completes the changes that older processes have made, in their order.
func (c *change) settle() error {
	after, err := unsettledAfter(c.ctx, c.conn)
	if after == nil {
		return err
	}
	entries, err := selectAll(c.ctx, c.conn, func(e *Entry) []any { return []any{&e.ID, &e.Kind, &e.Subject, &e.Old, &e.New} },
		`SELECT id, kind, subject, old_value, new_value FROM gormown_audit WHERE id > $1 AND action <> 'create' ORDER BY id`, *after)
	for _, e := range entries {
		if err == nil {
			err = c.settleEntry(e)
		}
	}
	if err != nil {
		return err
	}
	return c.markSettled()
}

func (c *change) settleEntry(e Entry) error {
	deleted := e.New == ""
	var old, next struct{ OrganizationID string }
	if !deleted && (e.Kind == users.kind || e.Kind == units.kind) {
		if err := errors.Join(json.Unmarshal([]byte(e.Old), &old), json.Unmarshal([]byte(e.New), &next)); err != nil {
			return fmt.Errorf("store: the audit entry %d: %w", e.ID, err)
		}
	}
	switch {
	case e.Kind == users.kind && deleted:
		return c.execAll(e.Subject, deleteAddedRowsOfUser...)
	case e.Kind == users.kind:
		return c.moveHome(e.Subject, old.OrganizationID, next.OrganizationID)
	case e.Kind == units.kind:
		return c.exec(c.ctx, `UPDATE gormown_guests SET unit_id = '', version = version + 1 WHERE unit_id = $1 AND organization_id <> $2`, e.Subject, next.OrganizationID)
	case e.Kind == organizations.kind && deleted:
		return c.execAll(e.Subject, `DELETE FROM gormown_guests WHERE organization_id = $1`, `DELETE FROM gormown_guest_roles WHERE organization_id = $1`,
			`DELETE FROM gormown_organization_team_roles WHERE team_id IN (SELECT id FROM gormown_organization_teams WHERE organization_id = $1)`,
			`DELETE FROM gormown_organization_memberships WHERE organization_id = $1`, `DELETE FROM gormown_organization_teams WHERE organization_id = $1`)
	case (e.Kind == kindRole || e.Kind == kindImplied) && deleted && !c.inCode(e.Subject):
		return c.execAll(e.Subject, deleteAddedRowsOfRole...)
	}
	return nil
}

// The statements that take a deleted user or role out of the added tables.
var (
	deleteAddedRowsOfUser = []string{
		`DELETE FROM gormown_guests WHERE user_id = $1`, `DELETE FROM gormown_guest_roles WHERE user_id = $1`,
		`DELETE FROM gormown_organization_memberships WHERE user_id = $1`,
	}
	deleteAddedRowsOfRole = []string{
		`UPDATE gormown_guests SET version = version + 1 WHERE (user_id, organization_id) IN (SELECT user_id, organization_id FROM gormown_guest_roles WHERE role = $1)`,
		`UPDATE gormown_organization_teams SET version = version + 1 WHERE id IN (SELECT team_id FROM gormown_organization_team_roles WHERE role = $1)`,
		`DELETE FROM gormown_guest_roles WHERE role = $1`, `DELETE FROM gormown_organization_team_roles WHERE role = $1`,
		`DELETE FROM gormown_organization_memberships WHERE role = $1`,
	}
)
