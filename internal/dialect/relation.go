package dialect

import (
	"context"
	"database/sql"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Kind is a kind of relation.
type Kind uint8

// The kinds of relation.
const (
	Table Kind = iota
	View
	MaterializedView
	Foreign
	Virtual // SQLite: a full-text index or its like
)

// Relation is a table or view as the database has it.
type Relation struct {
	Schema, Name string
	Kind         Kind
	// Columns are those of "SELECT *", in that order.
	Columns []Column
	// System holds the names that select something else of a row, such as ctid and rowid.
	System []string
	// Root is set for a partition. It is the topmost partitioned table above it.
	Root rule.TableName
	// Schemas lists all schemas that have a relation of this name, sorted. For a name that was given with a schema, it may hold just that one.
	Schemas []string
	// Varied is set if those relations differ in kind, columns, Unique or the name of their Root.
	Varied bool
	// Unique holds all unique indexes, the primary key first. It is read only where an upsert fires on any of them.
	Unique []UniqueKey

	// covered is the last table for which Covers was true.
	covered atomic.Pointer[rule.Table]
}

// UniqueKey is a unique index.
type UniqueKey struct {
	// Columns has "" for a part that is an expression.
	Columns []string
	// Prefix has, for each column, how many characters or bytes of it are indexed, or 0 for all.
	Prefix []int
}

// Column is a column as the database has it.
type Column struct {
	Name string
	// Type is the declared type, as SQL: numeric(10,2).
	Type string
	// Builtin is the type without its length or domain, if the database has it built in and converts by CAST: numeric.
	Builtin string
	// Collation is empty for the database's default.
	Collation string
	// Deterministic is set unless the collation takes different texts for equal.
	Deterministic bool
	// InKey is set for a column of the primary key.
	InKey bool
	// Ungroupable is set if the type has no equality, as PostgreSQL's json has none.
	Ungroupable bool
	// HasDefault is set if a row that leaves the column out gets a value, and AutoIncrement if that is the next number. Only a BackReader reads them.
	HasDefault, AutoIncrement bool

	// generation is the expression of a generated column of SQLite.
	generation string
	// generated is set for a generated column of MySQL, which an INSERT gives DEFAULT.
	generated bool
}

// IsGenerated reports whether the column is known to be computed from others.
func (c *Column) IsGenerated() bool { return c.generated || c.generation != "" }

// TakesValue reports whether an INSERT without a list of columns has a place for this one.
func (c *Column) TakesValue() bool { return c.generation == "" }

// findRelation runs a query that has a row for each relation of a name: its schema, its kind, a
// signature of its columns, whether the name means this one, and the schema and name of its Root.
// It leaves the columns to the caller.
func findRelation(ctx context.Context, on sqlgen.Querier, name string, kinds map[string]Kind, query string, args ...any) (*Relation, error) {
	var (
		r          = &Relation{Name: name}
		signatures = map[string]bool{}
	)
	err := sqlgen.Select(ctx, on, query, args, func(rows *sql.Rows) error {
		var in, kind, signature string
		var meant bool
		var root rule.TableName
		if err := rows.Scan(&in, &kind, &signature, &meant, &root.Schema, &root.Name); err != nil {
			return err
		}
		if meant && r.Schema == "" {
			r.Schema, r.Kind, r.Root = in, kinds[kind], root
		}
		if root.Schema != in {
			signature += root.Schema
		}
		r.Schemas, signatures[kind+signature+"."+root.Name] = append(r.Schemas, in), true
		return nil
	})
	if err != nil || r.Schema == "" {
		return nil, err
	}
	slices.Sort(r.Schemas)
	r.Varied = len(signatures) > 1
	return r, nil
}

// Named finds one of Columns by a name as it stands in a token.
func (r *Relation) Named(d Dialect, name string) *Column {
	for i := range r.Columns {
		if c := &r.Columns[i]; c.Name == name || d.Syntax().FoldsQuotedNames && strings.EqualFold(c.Name, name) && sqllex.Fold(c.Name) == name {
			return c
		}
	}
	return nil
}

// Covers reports whether the relation has each column of a model, in any letter case.
func (r *Relation) Covers(table *rule.Table) bool {
	if r.covered.Load() == table {
		return true
	}
	for _, wanted := range table.Columns {
		if !wanted.Virtual && !slices.ContainsFunc(r.Columns, func(c Column) bool { return strings.EqualFold(c.Name, wanted.Name) }) {
			return false
		}
	}
	r.covered.Store(table)
	return true
}

// Key returns the folded names of the primary key's columns.
func (r *Relation) Key() (names []string) {
	for _, c := range r.Columns {
		if c.InKey {
			names = append(names, sqllex.Fold(c.Name))
		}
	}
	return names
}

func (r *Relation) add(c Column, system bool) {
	if system {
		r.System = append(r.System, sqllex.Fold(c.Name))
	} else {
		r.Columns = append(r.Columns, c)
	}
}

// Column finds one of Columns by its folded name.
func (r *Relation) Column(name string) *Column {
	if i := slices.IndexFunc(r.Columns, func(c Column) bool { return sqllex.Fold(c.Name) == name }); i >= 0 {
		return &r.Columns[i]
	}
	return nil
}

// selectStrings returns the one column of a query.
func selectStrings(ctx context.Context, on sqlgen.Querier, query string, args ...any) (list []string, err error) {
	err = sqlgen.Select(ctx, on, query, args, func(rows *sql.Rows) error {
		list = append(list, "")
		return rows.Scan(&list[len(list)-1])
	})
	return list, err
}

// selectString returns the one value of a query, or "" if it has no row.
func selectString(ctx context.Context, on sqlgen.Querier, query string, args ...any) (value string, err error) {
	err = sqlgen.Select(ctx, on, query, args, func(rows *sql.Rows) error { return rows.Scan(&value) })
	return value, err
}
