package sqlgen

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// Quirks holds what a database cannot do with a subquery or a comparison. The zero value is a database without any.
type Quirks struct {
	// BytesOpen and BytesClose enclose a string so that it compares by its bytes. They
	// are set if = takes different strings for equal by default. Joins then compare both ways.
	BytesOpen, BytesClose string
	// CurrentRead is set if a query inside a transaction sees an old snapshot, while a write sees the newest rows.
	// It is the clause that makes one SELECT see those, and it does not reach into subqueries.
	CurrentRead string
	// NoValuesTable is set if VALUES cannot stand in FROM.
	NoValuesTable bool
	// NoTargetInSubquery is set if a write can read its own table only inside a subquery in FROM that is not merged.
	NoTargetInSubquery bool
	// NoTargetBesideJoin is the same, but only for a write that joins other tables.
	NoTargetBesideJoin bool
	// NoOuterInDerived is set if a subquery in FROM or a WITH query cannot see the rows of an outer query.
	NoOuterInDerived bool
	// MisreadsOuterMasks is set if a subquery in FROM can read a wrong value from a computed column of an outer, merged one.
	MisreadsOuterMasks bool
	// ReusesAnswers is set if a subquery's answer for one outer row is reused for each other whose
	// columns are equal by their collation. The answer for 'alice' would then count for 'Alice'.
	ReusesAnswers bool
	// DeepHint and DeepPrefix lift the server's limit on the steps of a recursion. The
	// hint follows the SELECT of a recursive query, and the prefix begins its whole statement.
	DeepHint, DeepPrefix string
	// NoMaterialized is set if a WITH query cannot be marked MATERIALIZED.
	NoMaterialized bool
	// OrScans is set if no index serves an OR that has a subquery among its parts.
	OrScans bool
	// PlansExistsTwice is set if an EXISTS that cannot become a join is planned both as it is and as a hashed
	// set, which doubles with each level. A barrier in the subquery rules out the second plan.
	PlansExistsTwice bool
	// JoinsExists is set if a subquery becomes a join even where the statement has that join
	// already, which spoils the order of the tables. Under IS TRUE it stays a test of each row.
	JoinsExists bool
	// SumsExpressionDepth is set if the depth of expressions is limited, and a subquery's counts
	// once more for each subquery around it, unless it stands in FROM.
	SumsExpressionDepth bool
	// SlowPlaceholders is set if the time to prepare a statement grows with the square
	// of its placeholders, and a literal means the same as a placeholder with its value.
	SlowPlaceholders bool
	// TriesJoinOrders is set if nested subqueries become one join, and the search for its order grows much faster than the join.
	TriesJoinOrders bool
}

// selectDeep ends the WITH of a recursion, and begins the query that reads it.
func (b *Builder) selectDeep() {
	b.Recurses = true
	b.Write(") SELECT ", b.Dialect.Quirks().DeepHint)
}

// isExact reports whether a join on a column needs the comparison of bytes.
func (b *Builder) isExact(column *rule.Column) bool {
	return column.Type.Kind == rule.String && b.Dialect.Quirks().BytesOpen != ""
}

// keysStayOutside reports whether a join must be written with IN, so that its subquery does not depend on the outer row.
// The bytes of the outer key then tell apart the rows that ReusesAnswers would confuse. And a write
// with a join, which cannot be sorted to find its rows first, copies its own table only once.
func (b *Builder) keysStayOutside(e *rule.Exists) bool {
	return b.writeJoins && b.mustCopy(e.Table) ||
		b.Dialect.Quirks().ReusesAnswers && slices.ContainsFunc(e.On, func(j rule.Join) bool { return b.isExact(j.Inner) })
}

// mustCopy reports whether a table is the statement's target, and can be read only through a subquery in FROM.
func (b *Builder) mustCopy(table *rule.Table) bool {
	quirks := b.Dialect.Quirks()
	return b.written != "" && (quirks.NoTargetInSubquery || quirks.NoTargetBesideJoin && b.writeJoins) && strings.EqualFold(b.written, b.nameOf(table).Name)
}

func (b *Builder) bytesOf(value func()) {
	quirks := b.Dialect.Quirks()
	b.Write(quirks.BytesOpen)
	value()
	b.Write(quirks.BytesClose)
}

// equal appends the equality of two keys, of which one is a column's.
func (b *Builder) equal(column *rule.Column, left, right func()) {
	left()
	b.Write(" = ")
	if right(); b.isExact(column) {
		b.Write(" AND ")
		b.bytesOf(left)
		b.Write(" = ")
		b.bytesOf(right)
	}
}

// keys appends one side of a join as a list, for IN.
func (b *Builder) keys(on []rule.Join, key func(i int)) {
	b.Each(len(on), ", ", func(i int) {
		if key(i); b.isExact(on[i].Inner) {
			b.Write(", ")
			b.bytesOf(func() { key(i) })
		}
	})
}

// ReadCurrent ends a SELECT with the clause that makes it see the newest rows, if the builder is to see those.
func (b *Builder) ReadCurrent() {
	if b.Current {
		b.Write(b.Dialect.Quirks().CurrentRead)
	}
}

// subquery appends a SELECT from one table, without parentheses. For EXISTS, one row of it is enough.
func (b *Builder) subquery(table *rule.Table, oneRow bool, write func()) {
	if b.splitsDepth() {
		b.Write("SELECT * FROM (")
		defer b.Write(")")
	}
	if !b.mustCopy(table) && !b.endsJoin() {
		write()
		b.ReadCurrent()
		return
	}
	b.Write("SELECT * FROM (")
	if write(); oneRow {
		b.Write(" LIMIT 1")
	} else {
		b.Write(b.Dialect.Barrier())
	}
	b.ReadCurrent()
	b.Write(") AS gormown_copy")
}

// beginMember and endMember enclose one SELECT of a recursive query.
func (b *Builder) beginMember() {
	if b.Current && b.Dialect.Quirks().CurrentRead != "" {
		b.Write("(")
	}
}

func (b *Builder) endMember() {
	if b.Current && b.Dialect.Quirks().CurrentRead != "" {
		b.Write(b.Dialect.Quirks().CurrentRead, ")")
	}
}
