package dialect

import (
	"strconv"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Returner is optional, for a database whose writes have RETURNING, or that is a BackReader. Without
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

// BackReader is optional, for a Returner on which a write is not given a RETURNING. The audit of writes reads its rows again.
type BackReader interface {
	Carrier
	// IsRandom reports whether a built-in function gives another value on each call.
	IsRandom(function string) bool
	// Generated appends the test that an AUTO_INCREMENT column holds one of so many numbers that follow each other from first on.
	Generated(b *sqlgen.Builder, label, column string, first int64, count int)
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

// Stored makes a string, which is binary only if the column is.
func (mysql) Stored(b *sqlgen.Builder, label string, column Column) {
	b.Write("CONCAT(")
	if b.Column(label, column.Name); parseMySQLType(column.Type).name == "float" { // which would print only six digits
		b.Write(" + 0e0")
	}
	b.Write(")")
}

var randomFunctions = sqllex.NewWords("rand random_bytes uuid uuid_short sys_guid")

func (mysql) IsRandom(function string) bool { return randomFunctions[function] }

func (mysql) Generated(b *sqlgen.Builder, label, column string, first int64, count int) {
	from := strconv.FormatUint(uint64(first), 10) // the driver hands on an unsigned number's bits
	b.Column(label, column)
	b.Write(" BETWEEN ", from, " AND ", from, " + ", strconv.Itoa(count-1), " * @@auto_increment_increment AND MOD(")
	b.Column(label, column)
	b.Write(", @@auto_increment_increment) = MOD(", from, ", @@auto_increment_increment)")
}
