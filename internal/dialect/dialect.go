// Package dialect holds all that differs between the supported databases, behind [Dialect].
//
// No other package asks which database it has. It calls a method, reads a named feature in
// [Traits] or [sqllex.Syntax], or asserts an optional interface. A test enforces that.
//
// # Adding a database
//
//  1. Write a type that implements [Dialect], in a file named after the database. The compiler
//     lists the missing methods. Split the file as postgres.go is split when it grows.
//  2. Go through every field of [sqllex.Syntax] and [Traits] with the database's manual. If it has a
//     feature that no field describes, add a field that names the feature, and read it where it matters.
//  3. Implement the optional interfaces that apply. Each says what happens without it.
//  4. Add the value to supported, under the name of its GORM driver.
//  5. Add a server to internal/testdb, so that the shared suite runs on it, and compare
//     the parser with the server in internal/sqllex/differential_test.go.
package dialect

import (
	"context"
	"fmt"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Dialect is one database. It has no state, and is safe for concurrent use.
type Dialect interface {
	// Syntax says how the database reads SQL. The caller must not change it.
	Syntax() *sqllex.Syntax
	// Key is Syntax().Key: the form under which a table or column name is looked up.
	Key(name string) string
	// Traits says how the database behaves. The caller must not change it.
	Traits() *Traits

	sqlgen.Forms
	Types
	Tables
	Indexer
	Errors
	Carrier
	Batcher
	Inventory
	Migrator
}

// The dialects. Outside this package only tests name one, and pgrls, which is written for PostgreSQL.
var (
	SQLite   Dialect = sqlite{}
	Postgres Dialect = postgres{}
	// MySQL and MariaDB are those servers with their default settings.
	MySQL   Dialect = mysqlSettings{sqlMode: "ONLY_FULL_GROUP_BY", zone: time.UTC}.dialect()
	MariaDB Dialect = mysqlSettings{version: "MariaDB", zone: time.UTC}.dialect()
)

// supported lists the dialects with the names of their GORM drivers.
var supported = []struct {
	driver  string
	dialect Dialect
}{{"sqlite", SQLite}, {"postgres", Postgres}, {"mysql", MySQL}}

// Of returns the dialect of a *gorm.DB or a gorm.Dialector. An unknown one is an error.
// It asks no server, so it takes MariaDB for MySQL and knows no sql_mode: see [Connect].
func Of(db interface{ Name() string }) (Dialect, error) {
	var names []string
	for _, s := range supported {
		if s.driver == db.Name() {
			return s.dialect, nil
		}
		names = append(names, s.driver)
	}
	return nil, fmt.Errorf("the dialect %q is not supported; statements can be scoped on %s only", db.Name(), strings.Join(names, ", "))
}

// Connect returns the dialect of a handle. Where a server's version and settings decide
// what a statement means, it asks for them, and fails on those that gormown cannot work with.
func Connect(db *gorm.DB) (Dialect, error) {
	d, err := Of(db)
	if family, varies := d.(mysql); varies {
		return family.connect(db.Statement.Context, db.Statement.ConnPool)
	}
	return d, err
}

// Alike reports whether the SQL that is checked for one dialect means the same in another.
func Alike(a, b Dialect) bool { return a.Syntax() == b.Syntax() }

// Types says what a database makes of Go values.
type Types interface {
	// ColumnType returns how the values of a model's field compare, judged by the model alone.
	ColumnType(field *schema.Field) *rule.Type
	// Storage returns how a column, as the catalog declares it, stores the values of a type.
	Storage(t *rule.Type, column coltype.Declared) *rule.Storage
}

// Tables reads a database's catalog. An empty schema means the one that a statement would find.
// [Catalog] caches the answers that each statement needs.
type Tables interface {
	// SearchPath lists the folded schemas in which a name without one is looked up.
	// With a nil Querier, it returns what is known without asking.
	SearchPath(ctx context.Context, on sqlgen.Querier) ([]string, error)
	// Locate returns the schema in which a connection finds a name, or "" if in none.
	Locate(ctx context.Context, on sqlgen.Querier, name string) (schema string, err error)
	// Describe returns what a name means on a connection, or nil if there is no such relation.
	Describe(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error)
	// Declarations returns what decides the value that each column of a table gets in a write,
	// by the Key of the column's name. It is empty if there is no such table.
	Declarations(ctx context.Context, on sqlgen.Querier, schema, name string) (map[string]coltype.Declared, error)
	// VariedColumns lists the columns whose declaration depends on the search path: those of a
	// table without a schema, if several schemas have such a table and declare them differently.
	VariedColumns(ctx context.Context, on sqlgen.Querier, schema, name string) ([]string, error)
}

// Indexer reads and defines indexes.
type Indexer interface {
	// Indexes returns a table's indexes.
	Indexes(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexes, error)
	// Indexing returns how an index can be added to a table. One that is missing counts as a plain table.
	Indexing(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexing, error)
	// CreateIndex defines an index on a column and, newest first, on a time unless that is nil. The stored table is nil if it is missing.
	CreateIndex(indexing Indexing, stored *Relation, column, newest *rule.Column) string
}

// Errors reads the errors of a database's drivers.
type Errors interface {
	// Failure finds the database's error in a chain.
	Failure(err error) (Failure, bool)
	// Violation says what the database's error in a chain holds against a row. It reports false if there is no such error.
	Violation(err error) (Violation, bool)
}

// Inventory surveys a whole database: for package adopt, and to list the tables of a family.
type Inventory interface {
	// ListRelations returns all tables and views but the database's own.
	ListRelations(ctx context.Context, on sqlgen.Querier) ([]Listed, error)
	// ListLinks returns where those relations take their rows from.
	ListLinks(ctx context.Context, on sqlgen.Querier, relations []Listed) ([]Link, error)
	// ColumnNames returns the query that selects the names of a table's columns, in their order.
	ColumnNames(table *rule.Table) (query string, args []any)
	// Uninterpreted returns a GORM expression that selects the column ? in a form that no driver converts.
	Uninterpreted() string
	// AsText returns a GORM expression that makes of the column ? a text, in which trailing spaces count.
	AsText() string
}

// Migrator serves package store, which keeps tables of its own. A table's name is
// written into the SQL as it is, so it must be a constant.
type Migrator interface {
	// Rebind turns the placeholders $1, $2 and so on into the database's. The query has no other $.
	Rebind(query string) string
	// RebindArgs returns the arguments for what Rebind makes of a query.
	RebindArgs(query string, args []any) []any
	// CountTables returns a query that selects 0 if a connection finds no table of a name.
	CountTables(name string) string
	// BeginMigration returns the statements that begin a transaction, for which any other with the same key waits.
	BeginMigration(key int64) []Statement
}

// Statement is SQL with its arguments.
type Statement struct {
	SQL  string
	Args []any
}
