package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/gormown/gormown/internal/auditlog"
)

// The log holds each version of each record. So it knows what a record was called at any entry,
// also once the record is deleted, and whichever release wrote the entry.

// Mention is a record that an audit entry names by its id. Its Kind is "user", "team", "unit" or "organization".
type Mention struct{ Kind, ID string }

// NamesIn returns, for each entry, what its actor, its impersonator and the records that it mentions were
// called at the time. Inside an organization, a record that has never been the organization's has no name.
func (s *Store) NamesIn(ctx context.Context, entries []Entry) ([]map[Mention]string, error) {
	in, err := s.reader(ctx)
	if err != nil {
		return nil, err
	}
	past, all := history{conn: in.conn, found: map[Mention]sighting{}}, make([]map[Mention]string, len(entries))
	for i, e := range entries {
		all[i] = map[Mention]string{}
		for _, m := range append(e.actors(), e.mentions()...) {
			was, err := past.at(ctx, m, e.ID)
			if err != nil {
				return nil, err
			}
			if name := cmp.Or(was.Name, was.Email); name != "" {
				all[i][m] = name
			}
		}
	}
	return all, nil
}

func (e Entry) actors() []Mention {
	return present([]Mention{{users.kind, e.ActorID}, {users.kind, e.ImpersonatorID}})
}

// mentions lists the records that an entry has the id of, without its actors.
func (e Entry) mentions() []Mention {
	all := []Mention{{organizations.kind, e.OrganizationID}}
	for _, r := range []auditlog.Record{auditlog.Parse(e.Old), auditlog.Parse(e.New)} {
		all = append(all, Mention{users.kind, r.UserID}, Mention{teams.kind, r.TeamID},
			Mention{units.kind, r.UnitID}, Mention{units.kind, r.ParentID}, Mention{organizations.kind, r.OrganizationID})
	}
	return present(all)
}

// present leaves out repetitions, and ids that no record can have.
func present(all []Mention) (kept []Mention) {
	for _, m := range all {
		if m.ID != "" && checkText("id", m.ID) == nil && !slices.Contains(kept, m) {
			kept = append(kept, m)
		}
	}
	return kept
}

// history finds records as they were, within the organization of its connection.
type history struct {
	conn
	found map[Mention]sighting
}

// sighting is a record as it was from one entry until another.
type sighting struct {
	auditlog.Record
	from, until int64
}

// at returns a record as of an entry. If the log knows it only later, or not at all, it is the first version that is known.
func (h history) at(ctx context.Context, m Mention, entry int64) (auditlog.Record, error) {
	if known, ok := h.found[m]; ok && known.from <= entry && entry <= known.until {
		return known.Record, nil
	}
	found, err := h.nearest(ctx, m, "id <= $3", "DESC", entry)
	if found == nil && err == nil {
		if found, err = h.nearest(ctx, m, "id > $3", "ASC", entry); found != nil {
			found.ID, found.New = 0, cmp.Or(found.Old, found.New)
		}
	}
	seen := sighting{until: entry}
	if found != nil {
		seen.Record, seen.from = auditlog.Parse(cmp.Or(found.New, found.Old)), found.ID
	} else if err == nil {
		seen.Record, err = currently(ctx, h.conn, m)
	}
	h.found[m] = seen
	return seen.Record, err
}

func (h history) nearest(ctx context.Context, m Mention, bound, direction string, entry int64) (*Entry, error) {
	where, args := h.ownEntries("kind = $1 AND subject = $2 AND "+bound, m.Kind, m.ID, entry)
	return selectOne(ctx, h.conn, func(e *Entry) []any { return []any{&e.ID, &e.Old, &e.New} },
		`SELECT id, old_value, new_value FROM `+auditTables+` WHERE `+where+` ORDER BY id `+direction+` LIMIT 1`, args...)
}

// currently returns the name and email that a record has now. They are empty if the connection finds no such record.
func currently(ctx context.Context, c conn, m Mention) (auditlog.Record, error) {
	named := table[auditlog.Record]{columns: "name, '' AS email", targets: func(r *auditlog.Record) []any { return []any{&r.Name, &r.Email} }}
	switch m.Kind {
	case users.kind:
		named.all, named.within, named.columns = users.all, users.within, "name, email"
	case teams.kind:
		named.all, named.within = teams.all, teams.within
	case units.kind:
		named.all, named.within = units.all, units.within
	default:
		named.all, named.within = organizations.all, organizations.within
	}
	found, err := named.find(ctx, c, m.ID)
	if found == nil {
		return auditlog.Record{}, err
	}
	return *found, nil
}
