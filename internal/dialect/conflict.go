package dialect

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// ConflictIndexes is optional, for a database whose upserts name a unique index by its columns. Without it, that target is taken as written.
type ConflictIndexes interface {
	// ConflictCondition returns the condition of the index that "ON CONFLICT keys WHERE where" selects, or nil if that index
	// covers all rows. keys appends a list in parentheses, and where can be nil. If no index fits, the error is the database's.
	ConflictCondition(ctx context.Context, on sqlgen.Querier, table rule.TableName, keys, where func(*sqlgen.Builder)) (func(*sqlgen.Builder), error)
}

// explainUpsert returns the query that plans an upsert of some rows, and does not run it.
func explainUpsert(d Dialect, explain string, table rule.TableName, rows string, keys, where func(*sqlgen.Builder)) *sqlgen.Builder {
	b := &sqlgen.Builder{Dialect: d}
	b.Write(explain, " INSERT INTO ")
	b.Column(table.Schema, table.Name)
	b.Write(" ", rows, " ON CONFLICT")
	if keys(b); where != nil {
		b.Write(" WHERE ")
		where(b)
	}
	b.Write(" DO NOTHING")
	return b
}

// ConflictCondition relies on SQLite's rule: it ignores the condition for a whole index, and a partial one must have just that condition.
func (d sqlite) ConflictCondition(ctx context.Context, on sqlgen.Querier, table rule.TableName, keys, where func(*sqlgen.Builder)) (func(*sqlgen.Builder), error) {
	relation, err := d.Describe(ctx, on, table.Schema, table.Name)
	if relation == nil {
		return where, err
	}
	row := &sqlgen.Builder{Dialect: d}
	row.Write("(")
	row.Name(relation.Columns[max(0, slices.IndexFunc(relation.Columns, func(c Column) bool { return c.TakesValue() }))].Name)
	row.Write(") VALUES (NULL)")
	plan := func(where func(*sqlgen.Builder)) error {
		query := explainUpsert(d, "EXPLAIN QUERY PLAN", table, row.String(), keys, where)
		return sqlgen.Select(ctx, on, query.String(), query.Args, func(*sql.Rows) error { return nil })
	}
	if err := plan(nil); err == nil || where == nil {
		return nil, err
	}
	return where, plan(where)
}

// The indexes of a view's table are not found.
const postgresPredicates = `SELECT COALESCE(pg_catalog.pg_get_expr(i.indpred, i.indrelid), '') FROM pg_catalog.pg_index i
	JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
	WHERE i.indrelid = pg_catalog.to_regclass($1) AND CAST(c.relname AS text) = ANY(CAST(CAST($2 AS text) AS text[]))`

// ConflictCondition asks the planner, since PostgreSQL takes each index whose condition follows from the given one.
func (d postgres) ConflictCondition(ctx context.Context, on sqlgen.Querier, table rule.TableName, keys, where func(*sqlgen.Builder)) (func(*sqlgen.Builder), error) {
	query := explainUpsert(d, "EXPLAIN (FORMAT JSON)", table, "DEFAULT VALUES", keys, where)
	text, err := selectString(ctx, on, query.String(), query.Args...)
	if err != nil || where == nil {
		return nil, err
	}
	var plans [1]struct {
		Plan struct {
			Indexes []any `json:"Conflict Arbiter Indexes"`
		}
	}
	if err := json.Unmarshal([]byte(text), &plans); err != nil {
		return nil, err
	}
	predicates, err := selectStrings(ctx, on, postgresPredicates, postgresName(table.Schema, table.Name), PostgresArray(plans[0].Plan.Indexes))
	switch {
	case err != nil, slices.Contains(predicates, ""):
		return nil, err
	case predicates == nil:
		return where, nil
	}
	return func(b *sqlgen.Builder) { b.Write("(", strings.Join(predicates, ") OR ("), ")") }, nil
}
