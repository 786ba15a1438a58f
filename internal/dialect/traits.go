package dialect

// Traits holds the behavior of a database, and of its GORM driver, that gormown must allow for.
// How it reads SQL is in sqllex.Syntax.
type Traits struct {
	// ErrorAbortsTransaction is set if a failed statement leaves its transaction unusable, unless a save point surrounds it.
	ErrorAbortsTransaction bool
	// TxOptions is set if a transaction takes an isolation level, and can be read-only.
	TxOptions bool
	// RowSecurity is set if the database can enforce the policies that package pgrls writes.
	RowSecurity bool
	// IgnoresSurplusArgs is set if a statement may be given more arguments than it has placeholders.
	IgnoresSurplusArgs bool
	// ScansTextAsBytes is set if the driver gives a []byte for a text.
	ScansTextAsBytes bool
	// InsertDropsSchema is set if GORM's driver writes INSERT INTO t for a table called s.t.
	InsertDropsSchema bool

	// StrictTypes is set if a column refuses a value of another type, as a uuid column refuses "".
	StrictTypes bool
	// Arrays is set if a column can have an array type, such as text[].
	Arrays bool
	// SystemColumns lists the columns that a table has without declaring them.
	SystemColumns []string
	// VirtualTables is set if a relation can be of the kind Virtual. Each has system columns of its own.
	VirtualTables bool

	// Partitions is set if a table can be a partition of another. See Relation.Root.
	Partitions bool
	// CatalogSchemas and CatalogTables name the schemas and the tables in which the database describes itself. * stands for any characters.
	CatalogSchemas, CatalogTables []string

	// MaskLosesCollation is set if a masked column does not keep the column's collation.
	MaskLosesCollation bool
	// ReturningStarCoversFrom is set if RETURNING * also returns the columns of the tables in FROM or USING.
	ReturningStarCoversFrom bool
	// SeesOwnWrites is set if a subquery in SET sees the rows that its statement has changed so far.
	// An UPDATE with FROM computes all values before it writes any.
	SeesOwnWrites bool
	// InlinesVolatile is set if a column of a subquery can be computed anew at each use, even if it calls random().
	InlinesVolatile bool
	// ReturningMissesDeleted is set if a subquery in RETURNING no longer sees the rows that its statement has deleted so far.
	ReturningMissesDeleted bool
	// AssignsInOrder is set if an assignment of SET sees the values that those before it have written.
	AssignsInOrder bool
	// CountsChangedRows is set if an UPDATE may leave a row that it does not change out of its count.
	CountsChangedRows bool
	// UpsertsOnAnyKey is set if an upsert fires on every unique index, and has neither a target nor a WHERE.
	UpsertsOnAnyKey bool
	// ComparisonsCanFail is set if comparing a string column with a number fails a write on a row that holds no number.
	ComparisonsCanFail bool
	// ComparesAnything is set if any two values can be compared, so that no comparison fails.
	ComparesAnything bool
	// CoercesTypes is set if a text can equal a number, CASE converts its branches to one type, and INSERT IGNORE cuts values to fit.
	CoercesTypes bool
	// FillsInQuotes is set if the driver can take a ? inside quotes or a comment for a placeholder, and write an argument there.
	FillsInQuotes bool
	// LocksOwnBlockOnly is set if a locking clause does not reach the tables of a subquery in FROM.
	LocksOwnBlockOnly bool
	// NamesOutputsAsWritten is set if SELECT NAME gives a column called NAME from a table, but one called name from a view or subquery.
	NamesOutputsAsWritten bool
	// MergedColumnsFirst is set if * begins with the columns that USING or NATURAL merges. Otherwise they stay where the left table has them.
	MergedColumnsFirst bool
	// StrictGroupBy is set if a selected column must be grouped, unless the primary key of its real table is.
	StrictGroupBy bool

	// The remaining traits choose between forms of SQL that return the same rows.

	// KeyCoversSubquery is set if a grouped primary key also stands for the columns of a plain subquery on its table.
	KeyCoversSubquery bool
	// FoldsNoMask is set if the planner does not take the mask of a column that is hidden on all rows for a constant.
	FoldsNoMask bool
	// FilterByJoin is set if a table can be filtered by a join to (SELECT). See sqlgen.Rewriter.FilterByJoin.
	FilterByJoin bool
	// TopOfEach is set if "the newest n" is faster as one limited branch for each owner. See sqlgen.Rewriter.TopOfEach.
	TopOfEach bool
	// GateByLimit is set if only LIMIT 0 keeps a subquery from running, and LIMIT -1 means no limit. See sqlgen.Rewriter.Window.
	GateByLimit bool
	// CompilesEachStatement is set if no plan is kept unless a statement is prepared, so each subquery costs time on every call.
	CompilesEachStatement bool
}
