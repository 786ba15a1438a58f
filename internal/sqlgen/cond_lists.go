package sqlgen

import (
	"strings"
	"unicode"

	"github.com/gormown/gormown/internal/rule"
)

// A caller with hundreds of roles has conditions with thousands of values. This file keeps down their placeholders.

// manyEqualities is the length from which an OR is searched for equalities on one column.
const manyEqualities = 16

// withLists turns "a = 1 OR a = 2 OR ..." into "a IN (1, 2, ...)", as many roles that differ in one value give it.
// It returns nil if there is nothing to join, or if Term or Leaf must meet each value.
func (b *Builder) withLists(j *rule.Junction) rule.Cond {
	if !j.Any || len(j.Conds) < manyEqualities || b.Term != nil || b.Leaf != nil {
		return nil
	}
	var kept []rule.Cond
	values, places := map[*rule.Column][]any{}, map[*rule.Column]int{}
	for _, part := range j.Conds {
		c, ok := part.(*rule.Compare)
		if !ok || !isListable(c) {
			kept = append(kept, part)
			continue
		}
		column := c.Left.Column
		if values[column] == nil {
			places[column], kept = len(kept), append(kept, part)
		}
		values[column] = append(values[column], c.Right.Value)
	}
	if len(kept) == len(j.Conds) {
		return nil
	}
	for column, list := range values {
		if len(list) > 1 {
			kept[places[column]] = rule.Is(column, rule.In, rule.NewList(list))
		}
	}
	return rule.Or(kept...)
}

// isListable reports whether a comparison equates a stored column with a plain id or text.
func isListable(c *rule.Compare) bool {
	if c.Op != rule.Eq || c.Left.Source != rule.Stored || c.Right.Source != rule.Given || c.Right.Deferred || c.Right.Column != c.Left.Column {
		return false
	}
	switch kind := c.Left.Column.Type.Kind; c.Right.Value.(type) {
	case int64:
		return kind == rule.Int
	case string:
		return kind == rule.String || kind == rule.UUID
	}
	return false
}

// manyArgs is the number of arguments from which SlowPlaceholders counts.
const manyArgs = 500

// Given appends a value of a condition. It is a placeholder, unless the statement has too many and the value is a number or a plain word.
func (b *Builder) Given(value any) {
	if len(b.Args) < manyArgs || !b.Dialect.Quirks().SlowPlaceholders || !isPlain(value) {
		b.Arg(value)
		return
	}
	switch v := value.(type) {
	case int64:
		b.Int64(v)
	case string:
		b.Write("'", v, "'")
	}
}

// AdmitLongList reports whether a long list is worth its room in the SQL, and counts it if so: it may
// find rows, it is among the first of the statement, and hardly any of its values needs a placeholder.
func (b *Builder) AdmitLongList(values []any) bool {
	const mostLongLists = 8
	if b.onlyTests || b.Term != nil || b.longLists == mostLongLists {
		return false
	}
	args := len(b.Args)
	for _, value := range values {
		if !isPlain(value) {
			if args++; args > manyArgs {
				return false
			}
		}
	}
	b.longLists++
	return true
}

func isPlain(value any) bool {
	switch v := value.(type) {
	case int64:
		return v >= 0
	case string:
		return !strings.ContainsFunc(v, needsCare)
	}
	return false
}

// needsCare reports whether a character could mean something in SQL, or to GORM.
func needsCare(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" _-.", r)
}
