// Package sqlgen writes conditions as SQL and splices them into statements. What
// differs between databases it leaves to [Forms].
package sqlgen

import (
	"strconv"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Builder collects a SQL text and its arguments.
type Builder struct {
	Dialect Forms
	Args    []any
	// Term, if set, is offered each term that is no column, and reports whether it wrote it.
	// It learns the comparison of a list.
	Term func(rule.Term, rule.Op) bool
	// Leaf is the same for whole comparisons.
	Leaf func(c *rule.Compare, label string) bool
	// Verbatim leaves nested subqueries as they are, however deep. Package pgrls knows an installed policy by that SQL.
	Verbatim bool
	// Locator, if set, finds the other tables that conditions look into. Beside is
	// the table whose conditions are being written.
	Locator Locator
	Beside  *sqllex.Table
	// Shaper, if set, chooses how relations are written. Without it they are written Up.
	Shaper Shaper
	// Guide, if set, fits those shapes to the indexes and to the statement's own conditions.
	Guide Guide
	// Lifter, if set, gets relations past row-level security.
	Lifter Lifter

	// Current is set if subqueries must see the newest rows, also inside a transaction with an older snapshot.
	Current bool
	// Recurses is set if the text has a recursive query of the policy.
	Recurses bool
	// written is the name of the table that the statement writes, if it writes one.
	written string
	// writeJoins is set if that write has the form UPDATE a JOIN b, or DELETE a FROM a JOIN b.
	writeJoins bool

	// depth counts the subqueries of relations around what is being written, and inner is the shape inside them.
	depth int
	inner Shape
	// nesting also counts those of parents, and deep is set if they nest more than a few levels.
	nesting int
	deep    bool
	// onlyTests is set where a condition cannot find rows: under a negation, or in a mask.
	onlyTests bool
	// longLists counts the lists that AdmitLongList has admitted.
	longLists int
	// least is the first shape that may be used, whatever the Shaper chooses.
	least Shape
	// chosen is the Shaper's answer for the table shaped.
	chosen Shape
	shaped *sqllex.Table

	text    strings.Builder
	options int // leading Args that are options of the driver and take no number
}

// Locator tells which table of the database is meant, where an entity has several or a schema for each tenant.
type Locator interface {
	// Related returns the table in which the conditions on a table of the statement look for an entity's rows.
	Related(table *rule.Table, beside *sqllex.Table) rule.TableName
	// Named returns a name that leads to a table of the statement, also from inside a subquery.
	Named(mention *sqllex.Table) rule.TableName
}

// NameOf returns the name in a mention of a table, without that of the database.
func NameOf(mention *sqllex.Table) rule.TableName {
	return rule.TableName{Schema: mention.Schema[strings.LastIndexByte(mention.Schema, '.')+1:], Name: mention.Name}
}

// String returns the text so far as a whole statement, with the prefix that a recursion needs.
func (b *Builder) String() string {
	if b.Recurses {
		return b.Dialect.Quirks().DeepPrefix + b.text.String()
	}
	return b.text.String()
}

// Fragment returns the text so far as a part of a statement.
func (b *Builder) Fragment() string { return b.text.String() }

// Write appends SQL.
func (b *Builder) Write(parts ...string) {
	for _, part := range parts {
		b.text.WriteString(part)
	}
}

// Int appends a number.
func (b *Builder) Int(n int) { b.Int64(int64(n)) }

// Int64 appends a number.
func (b *Builder) Int64(n int64) {
	var room [20]byte
	b.text.Write(strconv.AppendInt(room[:0], n, 10))
}

// Name appends a quoted name.
func (b *Builder) Name(name string) {
	quote := b.Dialect.Quote()
	if strings.Contains(name, quote) {
		name = strings.ReplaceAll(name, quote, quote+quote)
	}
	b.Write(quote, name, quote)
}

// Table appends the name of the table that holds an entity's rows, as seen from Beside.
func (b *Builder) Table(table *rule.Table) {
	name := b.nameOf(table)
	b.Column(name.Schema, name.Name)
}

func (b *Builder) nameOf(table *rule.Table) rule.TableName {
	if b.Locator != nil && b.Beside != nil {
		return b.Locator.Related(table, b.Beside)
	}
	return table.OwnName()
}

// Target appends the name of Beside itself, which must be set.
func (b *Builder) Target() {
	name := NameOf(b.Beside)
	if b.Locator != nil {
		name = b.Locator.Named(b.Beside)
	}
	b.Column(name.Schema, name.Name)
}

// Column appends a name, qualified unless label is empty.
func (b *Builder) Column(label, name string) {
	if label != "" {
		b.Name(label)
		b.Write(".")
	}
	b.Name(name)
}

// Arg appends a placeholder and binds a value to it.
func (b *Builder) Arg(value any) {
	b.Args = append(b.Args, value)
	b.placeholder(len(b.Args) - b.options)
}

func (b *Builder) placeholder(number int) {
	mark, numbered := b.Dialect.Placeholder()
	b.Write(mark)
	if numbered {
		b.Int(number)
	}
}

// Mask appends a column that is NULL wherever a condition fails.
func (b *Builder) Mask(label, column string, visible rule.Cond) {
	if visible == rule.True {
		b.Column(label, column)
	} else {
		before := b.onlyTests
		b.onlyTests = true
		b.Dialect.Mask(b, label, column, visible)
		b.onlyTests = before
	}
}
