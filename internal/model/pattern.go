package model

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
)

// pattern fits names of tables. Both parts are folded, and * in one stands for any characters but a dot.
// The schema is empty if the pattern names none.
type pattern struct{ schema, name string }

const wildcard = "*"

// reservedPrefix begins the names of gormown's own tables, such as those of package store.
const reservedPrefix = "gormown_"

// parsePattern reads an entry of Config.Tables or Config.Exempt, or says what is wrong with it.
func parsePattern(d dialect.Dialect, text string) (p pattern, problem string) {
	schema, name := splitTableName(text)
	for _, part := range []string{schema, name} {
		if fixed := strings.ReplaceAll(part, wildcard, ""); fixed != part && len(d.Key(fixed)) < len(fixed) {
			return p, "is longer than any name that the database keeps"
		}
	}
	p = pattern{foldPattern(d, schema), foldPattern(d, name)}
	switch {
	case strings.TrimSpace(name) == "" || schema == "" && strings.Contains(text, "."):
		return p, "names no table"
	case strings.Contains(schema, "."):
		return p, "has more parts than a schema and a table"
	case strings.ContainsAny(text, "%?[]"):
		return p, "has a character that is no wildcard here; use *"
	case isReserved(d, p.schema, p.name):
		return p, "reaches into the database's catalog or gormown's own tables, which no pattern fits"
	}
	return p, ""
}

// foldPattern folds one part of a pattern. A part without a wildcard is a name, and is cut as the database would cut it.
func foldPattern(d dialect.Dialect, part string) string {
	pieces := strings.Split(part, wildcard)
	for i, piece := range pieces {
		pieces[i] = d.Syntax().TableKey(piece)
	}
	return strings.Join(pieces, wildcard)
}

// isReserved reports whether a table belongs to the database's catalog or to gormown. Those hold
// values of governed tables, or the policy itself, so a wide pattern such as "*" must pass them over.
func isReserved(d dialect.Dialect, schema, name string) bool {
	return strings.HasPrefix(name, reservedPrefix) ||
		slices.ContainsFunc(d.Traits().CatalogSchemas, func(glob string) bool { return fits(glob, schema) }) ||
		slices.ContainsFunc(d.Traits().CatalogTables, func(glob string) bool { return fits(glob, name) })
}

// fits reports whether a name fits one part of a pattern.
func fits(glob, name string) bool {
	first, rest, isWild := strings.Cut(glob, wildcard)
	if !isWild {
		return glob == name
	}
	name, ok := strings.CutPrefix(name, first)
	if !ok || strings.Contains(name, ".") {
		return false
	}
	for {
		piece, after, more := strings.Cut(rest, wildcard)
		if !more {
			return strings.HasSuffix(name, piece)
		}
		if _, name, ok = strings.Cut(name, piece); !ok {
			return false
		}
		rest = after
	}
}
