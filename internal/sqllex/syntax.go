package sqllex

import "slices"

// Syntax describes how one database reads SQL. Each field names a feature, and a feature
// that is left out is absent. Package dialect holds the value for each database.
type Syntax struct {
	Lexical
	Grammar
	Scoping
	Tuning
}

// Lexical holds the features that decide how SQL is split into tokens.
type Lexical struct {
	// NameQuotes holds the characters that open a quoted name. [ is closed by ].
	NameQuotes string
	// FoldsQuotedNames is set if "Users" and users are the same name.
	FoldsQuotedNames bool
	// MaxNameBytes is the length to which a name is cut, or 0 for no limit.
	MaxNameBytes int
	// StringsAsNames is set if a string can stand for a name: FROM 'users', 'users'.'id'.
	StringsAsNames bool
	// UnicodeNames is set if U&"..." is a name with escapes. The lexer refuses one.
	UnicodeNames bool
	// TablesKeepCase is set if Tasks and tasks are two tables, or two aliases, although column names fold.
	TablesKeepCase bool
	// LooseNames is set if a name can begin with a digit or $, and a word next to a dot is no keyword. See lex_mysql.go.
	LooseNames bool

	// EscapeStrings is set if a backslash escapes a character in E'...'.
	EscapeStrings bool
	// BackslashEscapes is set if a backslash escapes a character in every string, and DoubleQuotedStrings if "..." is a string.
	BackslashEscapes, DoubleQuotedStrings bool
	// OctalAndBinaryNumbers is set if 0o17 and 0b11 are numbers.
	OctalAndBinaryNumbers bool

	// QuestionPlaceholders is set if ? and ?1 are placeholders.
	QuestionPlaceholders bool
	// NamedPlaceholders holds the characters that begin a placeholder with a name, such as the : of :id.
	NamedPlaceholders string
	// DollarTokens is set if $1 is a placeholder and $tag$...$tag$ a string.
	DollarTokens bool
	// Variables is set if @x is a variable of the session, which the lexer refuses, and @@x a setting.
	Variables bool
	// LogicalSymbols is set if && is AND, || can be OR, and XOR binds less tightly than AND.
	LogicalSymbols bool

	// NestedComments is set if /* inside a block comment opens another.
	NestedComments bool
	// CarriageReturnEndsComment is set if \r ends a -- comment, as \n does.
	CarriageReturnEndsComment bool
	// HashComments is set if # begins a comment, and -- does so only before white space.
	HashComments bool
	// ActiveComments is set if the server runs what is in /*! ... */, and reads hints in /*+ ... */.
	ActiveComments bool
	// ByteOrderMarkIsSpace is set if U+FEFF separates tokens, and is no part of a name.
	ByteOrderMarkIsSpace bool
}

// Grammar holds the features that decide which tokens are tables, clauses and columns.
type Grammar struct {
	// Reserved holds the words that name no column unless they are quoted or qualified.
	Reserved Words
	// NotAliases holds the keywords that are no alias after a table, beyond the standard ones. It must
	// hold no other word: a filter under the wrong label could bind to the same table in an outer query.
	NotAliases Words
	// ValueFunctions holds the reserved words that are calls without parentheses in FROM.
	ValueFunctions Words
	// UnscopableFunctions holds the functions that take a query or a table
	// as a string, where no filter can reach it. The parser refuses them.
	UnscopableFunctions Words
	// CallableTables is set if f(x) in FROM can read a table called f. PureTableFunctions
	// then holds the exceptions, which return only what their arguments hold.
	CallableTables     bool
	PureTableFunctions Words

	// Lateral is set for FROM LATERAL (...), and RowsFrom for FROM ROWS FROM (...).
	Lateral, RowsFrom bool
	// Inheritance is set for FROM ONLY t and FROM t *.
	Inheritance bool
	// TableSample is set for FROM t TABLESAMPLE system (1).
	TableSample bool
	// ColumnAliases is set if a subquery or function can rename its columns: (...) AS t (a, b).
	ColumnAliases bool
	// InTable is set if "x IN t" reads the table t, and TableQuery if "TABLE t" does.
	InTable, TableQuery bool
	// OffsetFetch is set if OFFSET and FETCH begin clauses of their own, and LockingClause if FOR does.
	OffsetFetch, LockingClause bool
	// NamedArguments is set for f(name => 1), TypedLiterals for date '2030-01-31', and Extract for extract(year FROM x).
	NamedArguments, TypedLiterals, Extract bool
	// SelectModifiers holds the words that can stand between SELECT and its list, beyond ALL and DISTINCT.
	SelectModifiers Words
	// IndexHints is set for FROM t PARTITION (p) AS a USE INDEX (i).
	IndexHints bool
	// JSONTable is set if JSON_TABLE in FROM ends with the list of its columns.
	JSONTable bool
	// Dual is set if FROM DUAL reads no table.
	Dual bool
	// ShareMode is set for LOCK IN SHARE MODE. FOR then begins a clause only before UPDATE or SHARE.
	ShareMode bool
	// JoinedWrites is set for MySQL's forms of INSERT, UPDATE and DELETE. See write_mysql.go.
	JoinedWrites bool
	// Settings, if it is not nil, holds all that SET may change, in statements of the form SET a = 1, b = 2.
	Settings Words

	// RepeatsSubqueries is set if a subquery with a LIMIT can run again for each outer row. See Statement.Bounded.
	RepeatsSubqueries bool
}

// Scoping holds the features that decide what a name refers to.
type Scoping struct {
	// WithSeesAll is set if a WITH query sees itself and those after it without RECURSIVE.
	WithSeesAll bool
	// WithBindsAtUse is set if a WITH query takes outer names from where it is used, not from where it is defined.
	WithBindsAtUse bool
	// LosesWith is set if some parts of a query read the real table where a WITH query has its name. See withReach.
	LosesWith bool
	// RecursiveSeesNoLater is set if a query of WITH RECURSIVE sees itself, but not those after it.
	RecursiveSeesNoLater bool
	// MisplacesWith is set if, in places that cannot be listed, the name of a WITH query reads the real table. See Statement.WithNames.
	MisplacesWith bool

	// WholeRowRefs is set if a table's label is a value, as in to_jsonb(t) and t.to_jsonb.
	WholeRowRefs bool
	// LabelsFallOutward is set if t.c means an outer t where the nearest t has no column c.
	LabelsFallOutward bool
	// AliasHidesSchema is set if s.t.c cannot refer to a table that has an alias.
	AliasHidesSchema bool
	// JoinSeesWholeFrom is set if a join's condition can see items of FROM outside that join.
	JoinSeesWholeFrom bool
	// JoinHidesSystemColumns is set if a system column of a joined table needs its label.
	JoinHidesSystemColumns bool
	// RowID holds the names of the implicit key that tables have, and subqueries may have.
	RowID []string

	// OutputsInAnyClause is set if WHERE and HAVING can use an output's alias, as GROUP BY and ORDER BY can.
	OutputsInAnyClause bool
	// HavingFallsOutward is set if HAVING passes over a column that its block neither selects nor groups by, to one of an outer block.
	HavingFallsOutward bool
	// InfersOutputNames is set if an output without an alias is named after a part of it: the function that it
	// calls, or what its subquery selects. Otherwise it is named by its SQL.
	InfersOutputNames bool

	// ReturningIgnoresAlias is set if RETURNING knows the target by its name, and not by its alias.
	ReturningIgnoresAlias bool
	// ReturningOldNew is set if RETURNING has labels for the row before and after the write.
	ReturningOldNew bool
}

// IsRowID reports whether a name is one of RowID.
func (s *Syntax) IsRowID(name string) bool { return slices.Contains(s.RowID, name) }
