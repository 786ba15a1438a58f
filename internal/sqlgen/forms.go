package sqlgen

import (
	"github.com/gormown/gormown/internal/rule"
)

// Forms writes the SQL that differs between databases. Package dialect implements it.
// No method takes a function, since a closure that is passed through an interface is allocated.
type Forms interface {
	// Quirks says what the database cannot do. The caller must not change it.
	Quirks() *Quirks
	// Quote returns the character around a name.
	Quote() string
	// Placeholder returns the mark for an argument, and whether the argument's number follows it.
	Placeholder() (mark string, numbered bool)

	// Compare appends a comparison on the row called label, as Builder.Cond describes.
	// It must agree with package rule's evaluation in memory. Its switch over
	// the operators has no default, so that the linter points at it when one is added.
	Compare(b *Builder, c *rule.Compare, label string)
	// JoinKey appends a value that is about to be written, as its column will store it, to look up another table's row.
	JoinKey(b *Builder, t rule.Term, label string)
	// TypedNull appends a NULL that gives a column of a VALUES list the type of a table's column.
	TypedNull(b *Builder, column *rule.Column)

	// Mask appends a column that is NULL wherever a condition fails. It keeps the
	// column's type, which the drivers need in order to scan it.
	Mask(b *Builder, label, column string, visible rule.Cond)
	// IndexedIn returns the SQL around a subquery of one column, such that "column <open>subquery<end>" can find
	// the column's rows by an index, also as one part of an OR.
	IndexedIn() (open, end string)
	// Barrier returns the end of a subquery that keeps outer conditions from being moved into it.
	Barrier() string

	// Identity appends a string that tells one row of a table from all others.
	Identity(b *Builder, label string, key []*rule.Column)
	// Among appends the test that a row is one of those with some identities.
	Among(b *Builder, label string, key []*rule.Column, identities []any)
	// Expect appends a condition that holds on the rows with the given identities. On any other
	// row it raises an error that contains marker, which consists of letters and underscores.
	Expect(b *Builder, label string, key []*rule.Column, identities []any, marker string)

	// LocksRows reports whether transactions write at the same time, and lock rows to do so.
	// If not, one writer holds the whole database, and no row changes between its check and its write.
	LocksRows() bool
	// RowLock appends the clause that locks the rows called label as a write will, if the database locks rows.
	// exclusive is for a write that deletes the row or sets a unique key.
	RowLock(b *Builder, label string, exclusive bool)
}
