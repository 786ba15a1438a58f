package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// Entry is one change to the store. It is written in the transaction of that change.
type Entry struct {
	ID int64
	At time.Time
	// ActorID is the user who made the change. It is empty for the system, whose Reason is given.
	ActorID, Reason string
	// Action is "create", "update" or "delete".
	Action string
	// Kind is "user", "team", "membership", "unit", "organization", "role", "permission", "entity" or "options". Where a role or
	// team is deleted, entries of the kind "role holders" or "team members" have in Old who lost it, under "Holders".
	Kind, Subject string
	// Old and New are the record before and after: JSON, or YAML for a part of the policy.
	Old, New string
	// ImpersonatorID is the principal's ActorID: who was really acting, if someone impersonated the user ActorID.
	// The system keeps the one of the context that it was made from.
	ImpersonatorID string
	// OrganizationID is the organization whose administrators see the entry. It is empty for a change to the policy, to
	// a record of no organization, or from one organization to another, and for one that an older release made.
	OrganizationID string
}

// Audit lists the changes, the newest first; inside an organization, only those to its records. The search looks at
// the kind, the subject, the names and emails of the actors and of the records mentioned, roles, and the policy's definitions.
// It also takes words such as deleted or disabled, and a date in UTC such as 2030-01-31.
func (s *Store) Audit(ctx context.Context, q Query) (Page[Entry], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[Entry]{}, err
	}
	return in.entries(ctx, q, "1 = 1")
}

const auditTables = `gormown_audit LEFT JOIN gormown_changes ON entry_id = id`

// ownEntries narrows a condition on auditTables to the connection's organization,
// which does not inherit the entries of a deleted one with the same id.
func (c conn) ownEntries(where string, args ...any) (string, []any) {
	if c.organization == "" {
		return where, args
	}
	return fmt.Sprintf(`%s AND organization_id = $%d AND entry_id > (SELECT COALESCE(max(id), 0) FROM gormown_audit
		WHERE kind = 'organization' AND subject = $%d AND action = 'delete')`, where, len(args)+1, len(args)+2), append(args, c.organization, c.organization)
}

func (c conn) entries(ctx context.Context, q Query, where string, args ...any) (page Page[Entry], err error) {
	limit, err := q.limit()
	if err != nil {
		return page, err
	}
	key := "id"
	if c.organization != "" {
		key = "entry_id"
	}
	where, args = c.ownEntries(where, args...)
	where, args = c.searchingEntries(q.Search, where, args)
	if q.After != "" {
		before, err := strconv.ParseInt(q.After, 10, 64)
		if err != nil {
			return page, errBadCursor
		}
		where += fmt.Sprintf(" AND %s < %d", key, before)
	}
	page.Items, err = selectAll(ctx, c, func(e *Entry) []any {
		return []any{&e.ID, timeScanner{&e.At}, &e.ActorID, &e.Reason, &e.Action, &e.Kind, &e.Subject, &e.Old, &e.New, &e.ImpersonatorID, &e.OrganizationID}
	}, fmt.Sprintf(`SELECT id, unix_micro, actor_id, reason, action, kind, subject, old_value, new_value, COALESCE(impersonator_id, ''), COALESCE(organization_id, '')
		FROM %s WHERE %s ORDER BY %s DESC LIMIT %d`, auditTables, where, key, limit+1), args...)
	if len(page.Items) > limit {
		page.Items = page.Items[:limit]
		page.Next = strconv.FormatInt(page.Items[limit-1].ID, 10)
	}
	return page, err
}

type timeScanner struct{ into *time.Time }

func (s timeScanner) Scan(value any) error {
	var micro sql.NullInt64 // a driver can deliver a number as text
	if err := micro.Scan(value); err != nil || !micro.Valid {
		return fmt.Errorf("the time of an audit entry is a %T", value)
	}
	*s.into = time.UnixMicro(micro.Int64).UTC()
	return nil
}

// commonOrganization is the organization of a record before and after a change. It is empty if the record moves.
func commonOrganization[T any](old, next *T, organization func(*T) string) string {
	if before, after := organization(cmp.Or(old, next)), organization(cmp.Or(next, old)); before == after {
		return after
	}
	return ""
}

// record notes the change of a record. old is nil for a new one, and next for a deleted one.
func record[T any](c *change, about concern, kind, subject string, old, next *T) error {
	var texts [2]string
	for i, value := range []*T{old, next} {
		if value != nil {
			text, err := json.Marshal(value)
			if err != nil {
				return fmt.Errorf("store: %w", err)
			}
			texts[i] = string(text)
		}
	}
	return c.note(about, kind, subject, texts[0], texts[1])
}

func (c *change) note(about concern, kind, subject, old, next string) error {
	action := "update"
	if old == "" {
		action = "create"
	} else if next == "" {
		action = "delete"
	}
	actor, _ := gormown.PrincipalFrom(c.ctx)
	reason, _ := authz.TrustedReason(c.ctx)
	actorID, impersonator, reason := storable(ID(actor.UserID)), storable(ID(authz.ActorFrom(c.ctx))), storable(reason)
	id, err := selectOne(c.ctx, c.conn, itself[int64], `SELECT COALESCE(max(id), 0) + 1 FROM gormown_audit`)
	if err != nil {
		return err
	}
	c.recorded, c.concerns = c.recorded+1, append(c.concerns, about)
	searched, err := c.searchText(Entry{
		ActorID: actorID, ImpersonatorID: impersonator, Reason: reason, Kind: kind, Subject: subject, Old: old, New: next, OrganizationID: about.organization,
	})
	if err != nil {
		return err
	}
	return steps(
		func() error {
			return c.exec(c.ctx, `INSERT INTO gormown_audit VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
				*id, time.Now().UnixMicro(), actorID, reason, action, kind, subject, searched, old, next)
		},
		func() error { // ids start again if someone has emptied gormown_audit
			return c.exec(c.ctx, `DELETE FROM gormown_changes WHERE entry_id >= $1`, *id)
		},
		func() error {
			return c.exec(c.ctx, `INSERT INTO gormown_changes VALUES ($1, $2, $3, $4, $5)`, *id, c.from.all+1, about.organization, about.user, impersonator)
		},
	)
}

// storable leaves out what PostgreSQL refuses in a text.
func storable(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), "?")
}

// lastEntry is 0 for a record that has never existed. No version of the record has been higher.
func lastEntry(ctx context.Context, c conn, kind, subject string) (int64, error) {
	last, err := selectOne(ctx, c, itself[int64], `SELECT COALESCE(max(id), 0) FROM gormown_audit WHERE kind = $1 AND subject = $2`, kind, subject)
	if err != nil {
		return 0, err
	}
	return *last, nil
}
