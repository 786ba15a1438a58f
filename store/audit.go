package store

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown"
)

// Entry is one change to the store. It is written in the transaction of that change.
type Entry struct {
	ID int64
	At time.Time
	// ActorID is the user who made the change. It is empty for the system, whose Reason is given.
	ActorID, Reason string
	// Action is "create", "update" or "delete".
	Action string
	// Kind is "user", "team", "membership", "unit", "organization", "role", "permission", "entity" or "options".
	Kind, Subject string
	// Old and New are the record before and after: JSON, or YAML for a part of the policy.
	Old, New string
}

// Audit lists the changes, the newest first. The search looks at the actor, the kind and the subject.
func (s *Store) Audit(ctx context.Context, q Query) (page Page[Entry], err error) {
	if err := s.authorize(ctx); err != nil {
		return page, err
	}
	limit, err := q.limit()
	if err != nil {
		return page, err
	}
	where, args := q.searching("1 = 1", nil)
	if q.After != "" {
		before, err := strconv.ParseInt(q.After, 10, 64)
		if err != nil {
			return page, errBadCursor
		}
		where += fmt.Sprintf(" AND id < %d", before)
	}
	page.Items, err = selectAll(ctx, s.db, func(e *Entry) []any {
		return []any{&e.ID, timeScanner{&e.At}, &e.ActorID, &e.Reason, &e.Action, &e.Kind, &e.Subject, &e.Old, &e.New}
	}, fmt.Sprintf(`SELECT id, unix_micro, actor_id, reason, action, kind, subject, old_value, new_value
		FROM gormown_audit WHERE %s ORDER BY id DESC LIMIT %d`, where, limit+1), args...)
	if len(page.Items) > limit {
		page.Items = page.Items[:limit]
		page.Next = strconv.FormatInt(page.Items[limit-1].ID, 10)
	}
	return page, err
}

type timeScanner struct{ into *time.Time }

func (s timeScanner) Scan(value any) error {
	micro, ok := value.(int64)
	if !ok {
		return fmt.Errorf("the time of an audit entry is a %T", value)
	}
	*s.into = time.UnixMicro(micro).UTC()
	return nil
}

// record notes the change of a record. old is nil for a new one, and next for a deleted one.
func record[T any](c *change, kind, subject, name string, old, next *T) error {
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
	return c.note(kind, subject, name, texts[0], texts[1])
}

func (c *change) note(kind, subject, name, old, next string) error {
	action := "update"
	if old == "" {
		action = "create"
	} else if next == "" {
		action = "delete"
	}
	actor, _ := gormown.PrincipalFrom(c.ctx)
	reason, _ := gormown.SystemReason(c.ctx)
	actorID, reason := storable(ID(actor.UserID)), storable(reason)
	c.recorded++
	return c.exec(c.ctx, `INSERT INTO gormown_audit VALUES ((SELECT COALESCE(max(id), 0) + 1 FROM gormown_audit), $1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		time.Now().UnixMicro(), actorID, reason, action, kind, subject, fold(actorID, storable(actor.Email), reason, kind, subject, name), old, next)
}

// storable leaves out what PostgreSQL refuses in a text.
func storable(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), "?")
}

// lastEntry is 0 for a record that has never existed. No version of the record has been higher.
func (c *change) lastEntry(kind, subject string) (int64, error) {
	last, err := selectOne(c.ctx, c.conn, itself[int64], `SELECT COALESCE(max(id), 0) FROM gormown_audit WHERE kind = $1 AND subject = $2`, kind, subject)
	if err != nil {
		return 0, err
	}
	return *last, nil
}
