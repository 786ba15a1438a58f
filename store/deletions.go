package store

import (
	"context"
	"fmt"
)

// Deletions lists the entries that deleted the users or teams which are still gone, the newest first. The kind is
// "user" or "team". Inside an organization they are its own, and the users who were removed from it.
func (s *Store) Deletions(ctx context.Context, kind string, q Query) (Page[Entry], error) {
	return s.deletions(ctx, kind, q, "1 = 1")
}

// Deletion returns the one of [Store.Deletions] that has an id as its Subject.
func (s *Store) Deletion(ctx context.Context, kind string, id any) (Entry, error) {
	subject := ID(id)
	if checkText("id", subject) != nil {
		subject = ""
	}
	page, err := s.deletions(ctx, kind, Query{Limit: 1}, "subject = $1", subject)
	if err != nil {
		return Entry{}, err
	} else if len(page.Items) == 0 {
		return Entry{}, notFound(kind, ID(id))
	}
	return page.Items[0], nil
}

func (s *Store) deletions(ctx context.Context, kind string, q Query, where string, args ...any) (Page[Entry], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[Entry]{}, err
	}
	if kind != users.kind && kind != teams.kind {
		return Page[Entry]{}, fmt.Errorf("%w: the kind %q is neither user nor team", ErrInvalid, kind)
	}
	later := `SELECT 1 FROM gormown_audit l LEFT JOIN gormown_changes c ON c.entry_id = l.id
		WHERE l.kind = gormown_audit.kind AND l.subject = gormown_audit.subject AND l.id > gormown_audit.id`
	if in.organization != "" {
		later += ` AND c.organization_id = gormown_changes.organization_id`
		// A move back into the organization is not among its entries.
		homes := map[string]string{users.kind: "gormown_users", teams.kind: "gormown_organization_teams"}[kind]
		where += ` AND NOT EXISTS (SELECT 1 FROM ` + homes + ` h WHERE h.id = subject AND h.organization_id = gormown_changes.organization_id)`
	} else if kind == users.kind { // the same entry records that a user has left one of several organizations
		where += ` AND NOT EXISTS (SELECT 1 FROM gormown_users u WHERE u.id = subject)`
	}
	args = append(args, kind)
	return in.entries(ctx, q, fmt.Sprintf(`%s AND kind = $%d AND action = 'delete' AND NOT EXISTS (%s)`, where, len(args), later), args...)
}
