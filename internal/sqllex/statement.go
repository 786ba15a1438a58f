package sqllex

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

// Statement is the outline of one SQL statement. It does not change once
// parsed, so it can be shared.
type Statement struct {
	Dialect Dialect
	Text    string
	Tokens  []Token // without a final semicolon
	Args    int     // how many arguments the placeholders need
	Verb    Verb
	// Reads are the tables that the statement reads, in the order of the text.
	// Its own WITH queries are left out.
	Reads []*Table
	// Targets are the tables that it writes or defines, also from inside a WITH.
	Targets []*Table
	// Write outlines the outermost INSERT, UPDATE or DELETE.
	Write *Write
	// With holds the folded names of its WITH queries.
	With map[string]bool
	// Listing is set if it is the plainest kind of query.
	Listing *Listing
	// Dotted is set if it has a name of three parts or more.
	Dotted bool
	// Star is set if it selects all columns of anything.
	Star bool

	names         map[string]bool
	fallible      []bool // for each token
	fallibleNames map[string]bool
	blocks        []*Block // for each token of a write, the SELECT that it stands in
}

// Table is one mention of a table.
type Table struct {
	Schema, Name string
	// Span covers the name, Alias the alias without AS, and Whole both, with
	// ONLY before them and whatever else belongs to the table after them.
	Span, Alias, Whole Span
	// Suffix covers an index hint or a TABLESAMPLE.
	Suffix Span
	// Renamed covers a list of column aliases.
	Renamed Span
	// Bare is set for "x IN table" and "TABLE table".
	Bare bool
	// Called is set if arguments follow the name.
	Called bool
	Block  *Block
}

// Label is the token by which the rest of the statement calls the table.
func (t *Table) Label() int {
	if !t.Alias.Empty() {
		return t.Alias.From
	}
	return t.Span.To - 1
}

// Block is one SELECT, or the body of an UPDATE or DELETE.
type Block struct {
	// Outer is the nearest block whose tables this one is certain to see.
	Outer  *Block
	Tables []*Table
	// Sources counts all that is in FROM: tables, subqueries and functions.
	Sources int
	// From, Where and GroupBy cover those clauses without their keywords.
	From, Where, GroupBy Span
}

// Write is the outline of an INSERT, UPDATE or DELETE.
type Write struct {
	Block
	Target *Table
	// With covers the WITH clause before the statement.
	With Span
	// Modifier is the word after SQLite's INSERT OR and UPDATE OR.
	Modifier string
	// Columns and Rows are those of INSERT. Rows is nil unless it has plain VALUES.
	Columns []Span
	Rows    [][]Span
	// Conflicts counts the ON CONFLICT clauses. Set and Where belong to the last.
	Conflicts int
	Set       []Assignment
	// End is where a missing WHERE would go.
	End       int
	Returning []Span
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

// BlockAt returns the SELECT inside a write that a token stands in, or nil.
func (s *Statement) BlockAt(i int) *Block {
	if block := s.blocks[i]; block != &s.Write.Block {
		return block
	}
	return nil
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
	var items []Span
	from := span.From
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
