package store

import (
	"context"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/authz"
)

// table describes the records of one kind. Every get and list goes through its query,
// which on a connection that is narrowed to an organization sees that organization's records only.
type table[T any] struct {
	kind, columns string
	// all selects the records of the whole store, and within those of the organization $0.
	// Each is a list of queries, whose results have the columns and also folded.
	all, within []string
	targets     func(*T) []any
	version     func(*T) *int64
	// complete, if set, adds what other tables hold of the records.
	complete func(context.Context, conn, []T) error
}

// keyed is a record with the key that lists are sorted by.
type keyed[T any] struct {
	record     T
	folded, id string
}

// query returns the first records for which a condition holds, by name.
func (t table[T]) query(ctx context.Context, c conn, limit int, where string, args ...any) ([]keyed[T], error) {
	sources := t.all
	if c.organization != "" {
		sources, args = t.within, append(slices.Clip(args), c.organization)
	}
	// Each source is filtered and cut by itself, so that it can use its own indexes.
	selects := make([]string, len(sources))
	for i, source := range sources {
		selects[i] = fmt.Sprintf(`SELECT * FROM (SELECT %s, folded AS sort_name, id AS sort_id FROM (%s) AS record WHERE %s ORDER BY record.folded, record.id LIMIT %d) AS part`,
			t.columns, strings.ReplaceAll(source, "$0", fmt.Sprint("$", len(args))), where, limit)
	}
	return selectAll(ctx, c, func(k *keyed[T]) []any { return append(t.targets(&k.record), &k.folded, &k.id) },
		fmt.Sprintf(`%s ORDER BY sort_name, sort_id LIMIT %d`, strings.Join(selects, " UNION ALL "), limit), args...)
}

// completed returns the records of some rows, with what other tables hold of them.
func (t table[T]) completed(ctx context.Context, c conn, rows []keyed[T]) (records []T, err error) {
	for _, row := range rows {
		records = append(records, row.record)
	}
	if t.complete != nil && len(records) > 0 {
		err = t.complete(ctx, c, records)
	}
	return records, err
}

// find is nil if there is no such record.
func (t table[T]) find(ctx context.Context, c conn, id string) (*T, error) {
	if checkText("id", id) != nil {
		return nil, nil
	}
	rows, err := t.query(ctx, c, 1, `id = $1`, id)
	if len(rows) == 0 {
		return nil, err
	}
	found, err := t.completed(ctx, c, rows)
	if err != nil {
		return nil, err
	}
	return &found[0], nil
}

func (t table[T]) need(ctx context.Context, c conn, id any) (record T, err error) {
	found, err := t.find(ctx, c, ID(id))
	switch {
	case err != nil:
		return record, err
	case found == nil:
		return record, notFound(t.kind, ID(id))
	}
	return *found, nil
}

func (t table[T]) get(ctx context.Context, s *Store, id any) (record T, err error) {
	in, err := s.reader(ctx)
	if err != nil {
		return record, err
	}
	return t.need(ctx, in.conn, id)
}

// replacing returns the stored record that a new version replaces, or nil, and counts the version up.
func (t table[T]) replacing(c *change, id string, record *T) (*T, error) {
	old, err := t.find(c.ctx, c.conn, id)
	if err != nil {
		return nil, err
	}
	if problem := authz.Of(c.plugin).Catalog().UnfitID(t.kind, id); problem != "" && old == nil {
		return nil, fmt.Errorf("%w: the id %q does not suit %s; give the %s one that does", ErrInvalid, id, problem, t.kind)
	}
	var stored int64
	if old != nil {
		stored = *t.version(old)
	}
	if err := checkVersion(t.kind, id, *t.version(record), stored); err != nil {
		return nil, err
	}
	if old == nil { // its versions must be new even if a deleted record had the same id
		if stored, err = lastEntry(c.ctx, c.conn, t.kind, id); err == nil {
			err = t.checkFree(c, id, stored)
		}
		if err != nil {
			return nil, err
		}
	}
	*t.version(record) = stored + 1
	return old, nil
}

// checkFree refuses, inside an organization, the id of a record outside of it. A confined caller cannot take
// the id of one that was deleted there either, since the new record would own its rows. last is the id's last audit entry.
func (t table[T]) checkFree(c *change, id string, last int64) error {
	if c.organization == "" {
		return nil
	}
	other, err := t.find(c.ctx, c.within(""), id)
	taken := other != nil
	if err == nil && !taken && last > 0 && c.confined {
		var own *int64
		own, err = selectOne(c.ctx, c.conn, itself[int64], `SELECT entry_id FROM gormown_changes WHERE entry_id = $1 AND organization_id = $2`, last, c.organization)
		taken = own == nil
	}
	if err == nil && taken {
		err = fmt.Errorf("%w: the id %q is not available for a new %s", ErrConflict, id, t.kind)
	}
	return err
}

func (t table[T]) list(ctx context.Context, s *Store, q Query) (Page[T], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[T]{}, err
	}
	return t.page(ctx, in.conn, q, "1 = 1")
}

// page pages by key, so that the last page is as quick as the first.
func (t table[T]) page(ctx context.Context, c conn, q Query, where string, args ...any) (page Page[T], err error) {
	limit, err := q.limit()
	if err != nil {
		return page, err
	}
	where, args = q.searching(where, args)
	if q.After != "" {
		decoded, err := base64.RawURLEncoding.DecodeString(q.After)
		folded, id, ok := strings.Cut(string(decoded), "\n")
		if err != nil || !ok || !utf8.Valid(decoded) || slices.Contains(decoded, 0) {
			return page, errBadCursor
		}
		args = append(args, folded, id)
		// Not every database seeks in an index by the comparison of pairs alone.
		where += fmt.Sprintf(" AND folded >= $%d AND (folded, id) > ($%[1]d, $%d)", len(args)-1, len(args))
	}
	rows, err := t.query(ctx, c, limit+1, where, args...)
	if err != nil {
		return page, err
	}
	if len(rows) > limit {
		rows = rows[:limit]
		page.Next = base64.RawURLEncoding.EncodeToString([]byte(rows[limit-1].folded + "\n" + rows[limit-1].id))
	}
	page.Items, err = t.completed(ctx, c, rows)
	return page, err
}
