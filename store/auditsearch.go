package store

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/auditlog"
	"github.com/gormown/gormown/internal/sqlgen"
)

// outsiders ends the part of an entry's search text that its organization's administrators may search.
// The names of actors from elsewhere follow it. No search can hold it, as it is a control character.
const outsiders = "\x1f"

// searchText returns the text in which the log's search finds an entry.
func (c *change) searchText(e Entry) (string, error) {
	own := []string{e.ImpersonatorID, e.ActorID, e.Reason, e.Kind, e.Subject}
	for _, text := range []string{e.Old, e.New} {
		if strings.HasPrefix(text, "{") {
			own = append(own, wordsOf(auditlog.Parse(text))...)
		} else {
			own = append(own, text)
		}
	}
	own = append(own, roleShifts(auditlog.Parse(e.Old), auditlog.Parse(e.New))...)
	here := c.within(e.OrganizationID)
	for _, m := range e.mentions() {
		record, err := currently(c.ctx, here, m)
		if err != nil {
			return "", err
		}
		own = append(own, record.Name, record.Email)
	}
	actor, _ := gormown.PrincipalFrom(c.ctx)
	others := []string{actor.Email} // the store need not know the actor
	for _, m := range e.actors() {
		names := &own
		record, err := currently(c.ctx, here, m)
		if err == nil && cmp.Or(record.Name, record.Email) == "" && e.OrganizationID != "" {
			names = &others
			record, err = currently(c.ctx, c.within(""), m)
		}
		if err != nil {
			return "", err
		}
		*names = append(*names, record.Name, record.Email)
	}
	clean := func(parts []string) string {
		return strings.ReplaceAll(fold(storable(strings.Join(parts, " "))), outsiders, " ")
	}
	return clean(own) + outsiders + clean(others), nil
}

func wordsOf(r auditlog.Record) []string {
	words := append([]string{r.Name, r.Email, r.TeamName, r.UserName}, r.Roles...)
	for _, h := range r.Holders {
		words = append(append(words, h.UserID, h.UserName, h.Email, h.TeamName), h.Roles...)
	}
	return words
}

// searchingEntries adds a search to a condition on auditTables.
func (c conn) searchingEntries(search, where string, args []any) (string, []any) {
	if fold(search) == "" {
		return where, args
	}
	found, args := c.entriesWith(search, args)
	if conditions, rest := termsOf(search); conditions != nil {
		for _, word := range rest {
			var condition string
			condition, args = c.entriesWith(word, args)
			conditions = append(conditions, condition)
		}
		found += " OR " + strings.Join(conditions, " AND ")
	}
	return where + " AND (" + found + ")", args
}

// entriesWith is the condition that an entry's search text holds a text.
func (c conn) entriesWith(search string, args []any) (string, []any) {
	like := func(column, pattern string) string {
		args = append(args, pattern)
		return fmt.Sprintf("%s LIKE $%d ESCAPE '!'", column, len(args))
	}
	pattern := sqlgen.Containing(fold(search))
	found, isOlder := like("folded", pattern), "NOT "+like("folded", sqlgen.Containing(outsiders))
	if c.organization != "" {
		found += " AND (" + like("folded", pattern+outsiders+"%") + " OR " + isOlder + ")"
		return found, args
	}
	// The search text of an older release lacks the mark outsiders, the actor's name and what the record holds.
	older := []string{`actor_id IN (SELECT u.subject FROM gormown_audit u WHERE u.kind = 'user' AND ` + like("u.folded", "% user "+pattern) + `)`}
	search = strings.TrimSpace(search)
	for _, spelling := range sortedSet([]string{search, strings.ToLower(search), strings.ToUpper(search)}) {
		older = append(older, like("old_value", sqlgen.Containing(spelling)), like("new_value", sqlgen.Containing(spelling)))
	}
	return "(" + found + " OR " + isOlder + " AND (" + strings.Join(older, " OR ") + "))", args
}
