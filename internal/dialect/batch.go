package dialect

import (
	"unicode/utf8"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Batcher holds the forms that keep the cost of a batch in line with its rows.
type Batcher interface {
	// FetchShort appends two outputs, each after a comma. The first is a stored value, unless that is
	// longer than a limit. The second is NULL, unless it is.
	FetchShort(b *sqlgen.Builder, label string, column *rule.Column, limit int)
	// Refetched turns such a value into the argument that gives it to the same column.
	Refetched(value any) any
	// MostArguments is the limit on the arguments of one statement.
	MostArguments() int
	// Integer spells some digits as a constant that means what an argument with that number does.
	Integer(digits string) string
}

func (postgres) MostArguments() int { return 65535 }
func (mysql) MostArguments() int    { return 65535 }
func (sqlite) MostArguments() int   { return 32766 }

// Integer writes a string, which like an argument takes the type of its place.
func (postgres) Integer(digits string) string { return "'" + digits + "'" }
func (mysql) Integer(digits string) string    { return digits }
func (sqlite) Integer(digits string) string   { return digits }

func fetchShort(b *sqlgen.Builder, column *rule.Column, limit int, value func()) {
	if kind := column.Type.Kind; kind != rule.String && kind != rule.Bytes && kind != rule.Other {
		b.Write(", ")
		value()
		b.Write(", NULL")
		return
	}
	ifLength := func(operator string) {
		b.Write(", CASE WHEN LENGTH(")
		value()
		b.Write(")", operator)
		b.Int(limit)
		b.Write(" THEN ")
	}
	ifLength(" <= ")
	value()
	b.Write(" END")
	ifLength(" > ")
	b.Write("1 END")
}

func (d postgres) FetchShort(b *sqlgen.Builder, label string, column *rule.Column, limit int) {
	fetchShort(b, column, limit, func() { d.Verbatim(b, func() { b.Column(label, column.Name) }) })
}

func (d sqlite) FetchShort(b *sqlgen.Builder, label string, column *rule.Column, limit int) {
	fetchShort(b, column, limit, func() { d.Verbatim(b, func() { b.Column(label, column.Name) }) })
}

// FetchShort fetches all as the server spells it, so that the driver moves no time into another zone. A BIT gives its bytes.
func (mysql) FetchShort(b *sqlgen.Builder, label string, column *rule.Column, limit int) {
	fetchShort(b, column, limit, func() {
		b.Write("CONCAT(")
		b.Column(label, column.Name)
		b.Write(")")
	})
}

// Refetched leaves the text, which the server reads as the type of the column.
func (postgres) Refetched(value any) any { return value }

func (sqlite) Refetched(value any) any { return value }

// Refetched makes a string of the bytes that the driver gives for one. A JSON column takes no bytes.
func (mysql) Refetched(value any) any {
	if bytes, ok := value.([]byte); ok && utf8.Valid(bytes) {
		return string(bytes)
	}
	return value
}

// shortIdentities is the longest list of identities that PostgreSQL searches item by item.
const shortIdentities = 16

// Among hashes a long list in a subquery. ANY would hash it only in a plan that is made for that very list.
func (d postgres) Among(b *sqlgen.Builder, label string, key []*rule.Column, identities []any) {
	open, end := " = ANY(", ")"
	if len(identities) > shortIdentities {
		open, end = " IN (SELECT pg_catalog.unnest(CAST(", " AS text[])))"
	}
	d.Identity(b, label, key)
	b.Write(open)
	b.Arg(PostgresArray(identities))
	b.Write(end)
}

func (d sqlite) Among(b *sqlgen.Builder, label string, key []*rule.Column, identities []any) {
	d.Identity(b, label, key)
	b.Write(" IN (SELECT value FROM json_each(")
	b.Arg(sqlgen.JSONArray(identities))
	b.Write("))")
}

// Among writes the identities as constants, for the server to sort. They consist of digits, letters, commas and dashes.
func (d mysql) Among(b *sqlgen.Builder, label string, key []*rule.Column, identities []any) {
	if len(identities) == 0 {
		b.Cond(rule.False, label)
		return
	}
	d.Identity(b, label, key)
	b.Write(" IN (")
	b.Each(len(identities), ", ", func(i int) {
		identity, _ := identities[i].(string)
		b.Write("'", identity, "'")
	})
	b.Write(")")
}
