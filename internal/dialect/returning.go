package dialect

import "github.com/gormown/gormown/internal/sqlgen"

// Returner is optional, for a database whose writes have RETURNING. Without
// it, the audit of writes counts rows and does not list their keys.
type Returner interface {
	// Stored appends a column in a form that no driver converts, and that is the same in a query and in RETURNING.
	// The column's Type can be empty.
	Stored(b *sqlgen.Builder, label string, column Column)
}

// InsertIDs is optional, for a Returner whose driver reports the id of the last inserted row.
// A write that is sent as a query gets no sql.Result, so the audit of writes asks for that id.
type InsertIDs interface {
	// LastInsertID returns the query that selects it.
	LastInsertID() string
}

func (postgres) Stored(b *sqlgen.Builder, label string, column Column) {
	b.Write("CAST(")
	if column.Type == "numeric" { // without a declared scale, it holds 1.0 and 1 as they were written
		b.Write("trim_scale")
	}
	b.Write("(")
	b.Column(label, column.Name)
	b.Write(") AS text)")
}

// Stored makes the column an expression, which has no declared type for the driver to go by.
func (sqlite) Stored(b *sqlgen.Builder, label string, column Column) {
	b.Write("+")
	b.Column(label, column.Name)
}

func (sqlite) LastInsertID() string { return "SELECT last_insert_rowid()" }
