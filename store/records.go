package store

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/suggest"
)

// Query asks for one page of a list.
type Query struct {
	// Search keeps the records whose name or id contains it, in any letter case. For users it looks at the address too.
	Search string
	// After is the Next of the page before.
	After string
	// Limit is 50 if zero, and at most 1,000.
	Limit int
}

// Page is a part of a list. Next is empty on the last one.
type Page[T any] struct {
	Items []T
	Next  string
}

const (
	defaultLimit = 50
	maxLimit     = 1000
	// maxText is the most bytes in an id, a name or an address.
	maxText = 255
)

func checkText(what, text string) error {
	switch {
	case len(text) > maxText:
		return fmt.Errorf("%w: the %s is longer than %d bytes", ErrInvalid, what, maxText)
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl):
		return fmt.Errorf("%w: the %s has control characters, or is not UTF-8", ErrInvalid, what)
	}
	return nil
}

// checkNamed checks a team, unit or organization, and gives a new one without an id a uuid.
func checkNamed(id, name *string, version int64) error {
	if *id == "" && version == 0 {
		*id = uuid.NewString()
	}
	if *name = strings.TrimSpace(*name); *name == "" {
		return fmt.Errorf("%w: the name is empty", ErrInvalid)
	}
	if err := checkID(id); err != nil {
		return err
	}
	return checkText("name", *name)
}

func checkID(id *string) error {
	if *id = ID(*id); *id == "" || *id == "0" || strings.TrimSpace(*id) != *id {
		return fmt.Errorf("%w: the id is empty or zero, or has spaces around it", ErrInvalid)
	}
	return checkText("id", *id)
}

// checkReferences checks ids that may be empty or zero. A malformed one must not pass for that.
func checkReferences(ids ...*string) error {
	for _, id := range ids {
		if err := checkText("id", *id); err != nil {
			return err
		}
		*id = ID(*id)
	}
	return nil
}

// checkVersion compares the version that a caller read with the stored one, which is 0 for no record.
func checkVersion(kind, name string, read, stored int64) error {
	switch {
	case read == stored:
		return nil
	case read == 0:
		return fmt.Errorf("%w: the %s %q exists already", ErrConflict, kind, name)
	case stored == 0:
		return fmt.Errorf("%w: the %s %q has been deleted since it was read", ErrConflict, kind, name)
	}
	return fmt.Errorf("%w: the %s %q has been changed since it was read; read it again", ErrConflict, kind, name)
}

func notFound(kind, name string) error {
	return fmt.Errorf("%w: there is no %s %q", ErrNotFound, kind, name)
}

func hint(name string, known []string) string { return suggest.Hint(name, slices.Values(known)) }

// fold makes the text by which a record is sorted and searched. SQLite folds only ASCII.
// It goes by way of upper case, as a letter can have two lower ones: σ and ς.
func fold(parts ...string) string {
	return strings.ToLower(strings.ToUpper(strings.TrimSpace(strings.Join(parts, " "))))
}

// saving runs a save on a copy, so that the caller's record changes only if it is stored.
func saving[T any](ctx context.Context, run func(context.Context, func(*change) error) error, record *T, save func(*change, *T) error) error {
	next := *record
	err := run(ctx, func(c *change) error { return save(c, &next) })
	if err == nil {
		*record = next
	}
	return err
}

func (q Query) limit() (int, error) {
	switch {
	case q.Limit < 0 || q.Limit > maxLimit:
		return 0, fmt.Errorf("%w: a page holds at most %d records", ErrInvalid, maxLimit)
	case q.Limit == 0:
		return defaultLimit, checkText("search", q.Search)
	}
	return q.Limit, checkText("search", q.Search)
}

// searching adds the query's search to a condition.
func (q Query) searching(where string, args []any) (string, []any) {
	if fold(q.Search) == "" {
		return where, args
	}
	args = append(args, sqlgen.Containing(fold(q.Search)))
	return fmt.Sprintf("%s AND folded LIKE $%d ESCAPE '!'", where, len(args)), args
}

var errBadCursor = fmt.Errorf("%w: After is not the Next of a page", ErrInvalid)

// addRoles fills in the roles of some records. The query ends before the list of their ids, and selects an id and a role.
func addRoles[T any](ctx context.Context, c conn, records []T, of func(*T) (id string, roles *[]string), query string, args ...any) error {
	byID, ids := map[string]*[]string{}, make([]string, len(records))
	for i := range records {
		var roles *[]string
		ids[i], roles = of(&records[i])
		byID[ids[i]] = roles
	}
	list, args := in(ids, args...)
	pairs, err := selectAll(ctx, c, func(p *[2]string) []any { return []any{&p[0], &p[1]} }, query+" "+list, args...)
	for _, pair := range pairs {
		*byID[pair[0]] = sortedSet(append(*byID[pair[0]], pair[1]))
	}
	return err
}
