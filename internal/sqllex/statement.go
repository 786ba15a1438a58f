package sqllex

import (
	"iter"
	"sync"
)

// Verb is what a statement does.
type Verb uint8

// The verbs.
const (
	Select Verb = iota + 1
	Insert
	Update
	Delete
	Define  // creates, alters, empties or drops the tables in Targets
	Control // transactions and harmless settings; touches no table
)

// Span is the tokens from From up to, and without, To.
type Span struct{ From, To int }

// Empty reports whether the span holds no token.
func (s Span) Empty() bool { return s.To <= s.From }

// Holds reports whether a token is in the span.
func (s Span) Holds(token int) bool { return s.From <= token && token < s.To }

// Statement is the outline of one SQL statement. It does not change once
// parsed, so it can be shared.
type Statement struct {
	Syntax *Syntax
	Text   string
	Tokens []Token // without a final semicolon
	Args   int     // how many arguments the placeholders need
	Verb   Verb
	// Reads are the tables that the statement reads, in the order of the text.
	// Its own WITH queries are left out.
	Reads []*Table
	// Targets are the tables that it writes or defines, also from inside a WITH.
	Targets []*Table
	// Write outlines the outermost INSERT, UPDATE or DELETE.
	Write *Write
	// With holds the folded names of its WITH queries.
	With map[string]bool
	// WithNames holds each place where one of those is defined or used.
	WithNames []WithName
	// Parts holds the queries of the WITH clause that it begins with.
	Parts []Part
	// Listing is set if it is the plainest kind of query.
	Listing *Listing
	// Dotted is set if it has a name of three parts or more.
	Dotted bool
	// SelectsField is set if it takes a field of a value, as in (x).name.
	SelectsField bool
	// Star is set if it selects all columns of anything.
	Star bool

	// Fallible is set if it has an operation that can fail on a row before the row is filtered out.
	Fallible bool
	// Calls holds the names of the functions among those operations.
	Calls []string
	// Bounded holds the subqueries that lock rows or have a LIMIT, where a database could run them for each outer row.
	Bounded []Bounded

	names map[string]bool
	// foreign holds the names that have a letter beyond ASCII, if the database folds those.
	foreign []string
	uses    []use
	blocks  []*Block // in the order of the text
	// declared covers the names that are no expressions: tables, aliases, lists of columns.
	declared []Span
	// detached covers each ORDER BY that follows a query in parentheses.
	detached []Span
	refs     []Ref
	findRefs sync.Once
}

// WithName is the name of a WITH query in one place.
type WithName struct {
	Token int
	// IsLabel is set for an item of FROM that has no alias.
	IsLabel bool
}

// Bounded is a subquery with a LIMIT or a locking clause.
type Bounded struct {
	// Query is without its parentheses.
	Query Span
	Locks bool
	// In is the block in whose FROM it stands, or nil.
	In *Block
}

// Table is one mention of a table.
type Table struct {
	Schema, Name string
	// Span covers the name, Alias the alias without AS, and Whole both, with
	// ONLY before them and whatever else belongs to the table after them.
	Span, Alias, Whole Span
	// Suffix covers an index hint or a TABLESAMPLE.
	Suffix Span
	// Partition covers MySQL's PARTITION (...), which stands between the name and the alias.
	Partition Span
	// Renamed covers a list of column aliases.
	Renamed Span
	// Bare is set for "x IN table" and "TABLE table".
	Bare bool
	// Called is set if arguments follow the name.
	Called bool
	Block  *Block
	// Source is the table as an item of its block. It is nil for a Bare one.
	Source *Source
}

// Label is the token by which the rest of the statement calls the table.
func (t *Table) Label() int {
	if !t.Alias.Empty() {
		return t.Alias.From
	}
	return t.Span.To - 1
}

// Block is one SELECT, or the body of a write.
type Block struct {
	// Outer is the block in whose text this one stands.
	Outer *Block
	// Items are what the block reads from. The first of a write is its target.
	Items []*Source
	// Sources counts all that is in FROM: tables, subqueries, functions and joins in parentheses.
	Sources int
	// Whole covers the block. The others cover those clauses without their keywords.
	Whole, List, From, Where, GroupBy, OrderBy Span
	// Lock covers FOR UPDATE or its like, with its keywords and options.
	Lock Span
	// Nested is set for a subquery or a WITH query, and Compound for a part of a UNION or its like.
	Nested, Compound bool
	// Having, Limited and Locks say that it has HAVING; LIMIT, OFFSET or FETCH; and FOR UPDATE or its like.
	Having, Limited, Locks bool
	// LeftJoins, RightJoins and FullJoins say that FROM has a join of that kind.
	LeftJoins, RightJoins, FullJoins bool
	// Merges is set if a join merges columns, by USING or NATURAL.
	Merges bool
	// Rollup is set if WITH ROLLUP follows GroupBy.
	Rollup bool

	// having covers that clause, and on holds the ON of each join.
	having Span
	on     []int
	// floats is set in a WITH query that takes outer names from where it is used.
	floats bool
	// tangled is set if joins nest without parentheses: a JOIN b JOIN c ON x ON y.
	tangled bool
	// chains covers each item of a FROM list with its joins, inner lists first.
	chains []Span
}

// Locked reports whether a locking clause, the block's own or one around it, can cover the rows of its FROM.
func (b *Block) Locked() bool {
	for ; b != nil && !b.Locks; b = b.Outer {
		if b.Outer == nil || !b.Outer.From.Holds(b.Whole.From) {
			return false
		}
	}
	return b != nil
}

// Source is one item of FROM, or the target of a write.
type Source struct {
	// Label is the name by which the statement calls it, or "".
	Label string
	Whole Span
	// Table is set for a table or view, and Query for a subquery or WITH query.
	// A function has neither.
	Table *Table
	Query Span

	// renamed covers a list of column aliases with its parentheses.
	renamed Span
	// defined covers the definitions of the columns of a JSON_TABLE.
	defined Span
	// lateral is set if it sees the items before it.
	lateral bool
	// group is set for a join in parentheses that has an alias, and grouped for the items in one.
	group, grouped bool
	target         bool
}

// Grouped reports whether the source is, or is in, a join that has an alias of its own.
func (s *Source) Grouped() bool { return s.group || s.grouped }

// Write is the outline of an INSERT, UPDATE or DELETE.
type Write struct {
	Block
	Target *Table
	// Joined is set for MySQL's UPDATE t JOIN u and DELETE t FROM t JOIN u. From then covers the target too,
	// and On the condition of each join.
	Joined bool
	On     []Span
	// SetKeyword is the index of the SET of an UPDATE.
	SetKeyword int
	// With covers the WITH clause before the statement.
	With Span
	// Modifier is the word after SQLite's INSERT OR and UPDATE OR, or "replace", or MySQL's "ignore".
	Modifier string
	// Columns and Rows are those of INSERT. Rows is nil unless it has plain VALUES.
	Columns []Span
	Rows    [][]Span
	// Source covers its VALUES or query, and Overriding PostgreSQL's OVERRIDING ... VALUE before that.
	Source, Overriding Span
	// Conflicts counts the ON CONFLICT clauses, or is 1 for ON DUPLICATE KEY UPDATE. Conflict, Set and Where belong to the last.
	Conflicts int
	Conflict  Conflict
	Set       []Assignment
	// RowAlias covers MySQL's "AS new" after the rows.
	RowAlias Span
	// Proposed holds the places where ON DUPLICATE KEY UPDATE reads the row that was to be inserted.
	Proposed []Proposed
	// End is where a missing WHERE would go, and BodyEnd where a missing RETURNING would.
	End, BodyEnd int
	Returning    []Span
	// Old and New are what PostgreSQL's RETURNING calls the row before and after the write.
	Old, New string

	// beforeTarget covers the columns and rows of INSERT, which do not see the target.
	beforeTarget Span
}

// Proposed is VALUES(column), or new.column after "VALUES (...) AS new".
type Proposed struct {
	Span Span
	// Column is folded.
	Column string
}

// Assignment is one item of SET.
type Assignment struct{ Column, Value Span }

// Source returns the text of a span.
func (s *Statement) Source(span Span) string {
	if span.Empty() {
		return ""
	}
	return s.Text[s.Tokens[span.From].Start:s.Tokens[span.To-1].End]
}

// At returns a token, or the zero Token outside the statement.
func (s *Statement) At(i int) Token {
	if i < 0 || i >= len(s.Tokens) {
		return Token{}
	}
	return s.Tokens[i]
}

// Mentions reports whether a folded name stands anywhere in the statement.
func (s *Statement) Mentions(name string) bool { return s.names[name] }

// Outermost returns the blocks whose outputs are those of the statement.
func (s *Statement) Outermost() iter.Seq[*Block] {
	return func(yield func(*Block) bool) {
		for _, block := range s.blocks {
			if !block.Nested && !yield(block) {
				return
			}
		}
	}
}

// Subqueries returns all other blocks.
func (s *Statement) Subqueries() iter.Seq[*Block] {
	return func(yield func(*Block) bool) {
		for _, block := range s.blocks {
			if block.Nested && !yield(block) {
				return
			}
		}
	}
}

// skip returns the index after a token, or after the brackets that it opens.
func (s *Statement) skip(i int) int {
	if t := s.Tokens[i]; t.Kind == Symbol && (t.Text == "(" || t.Text == "[") {
		return t.Link + 1
	}
	return i + 1
}

// Split cuts a span at its outermost commas.
func (s *Statement) Split(span Span) []Span {
	if span.Empty() {
		return nil
	}
	items, from := make([]Span, 0, min((span.To-span.From+1)/2, 32)), span.From
	for i := from; i < span.To; i = s.skip(i) {
		if s.Tokens[i].Is(",") {
			items = append(items, Span{from, i})
			from = i + 1
		}
	}
	return append(items, Span{from, span.To})
}

// Column reads a span as "column" or "table.column" and returns both folded.
func (s *Statement) Column(span Span) (table, column string, ok bool) {
	last := s.At(span.To - 1)
	switch n := span.To - span.From; {
	case !last.IsName():
		return "", "", false
	case n == 1:
		return "", Fold(last.Text), true
	case n == 3 && s.Tokens[span.From].IsName() && s.Tokens[span.From+1].Is("."):
		return Fold(s.Tokens[span.From].Text), Fold(last.Text), true
	}
	return "", "", false
}
