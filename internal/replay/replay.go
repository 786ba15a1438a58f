// Package replay makes *sql.Rows and *sql.Row from what is in memory. Package
// database/sql makes them only from a driver, so this is one.
package replay

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"reflect"
	"sync"
)

// Result is the whole answer to a query. It can be read once.
type Result struct {
	columns []*sql.ColumnType
	rows    [][]any
	err     error
}

// Failure returns the result of a query that failed.
func Failure(err error) *Result { return &Result{err: err} }

// Record reads all rows, and closes them.
func Record(rows *sql.Rows, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	r := &Result{}
	r.columns, err = rows.ColumnTypes()
	for err == nil && rows.Next() {
		values, targets := make([]any, len(r.columns)), make([]any, len(r.columns))
		for i := range values {
			targets[i] = &values[i]
		}
		err, r.rows = rows.Scan(targets...), append(r.rows, values)
	}
	if rows.Err() != nil {
		return nil, rows.Err()
	}
	return r, err
}

var pool = sync.OnceValue(func() *sql.DB { return sql.OpenDB(player{}) })

// Rows returns the result as the query did.
func (r *Result) Rows() (*sql.Rows, error) {
	if r.err != nil {
		return nil, r.err
	}
	return pool().QueryContext(context.Background(), "", r)
}

// Row returns the first row, or the error.
func (r *Result) Row() *sql.Row { return pool().QueryRowContext(context.Background(), "", r) }

// player is the driver, its connector and its connection. A query's one argument is its result.
type player struct{}

func (p player) Connect(context.Context) (driver.Conn, error) { return p, nil }
func (p player) Open(string) (driver.Conn, error)             { return p, nil }
func (p player) Driver() driver.Driver                        { return p }
func (player) Prepare(string) (driver.Stmt, error)            { return nil, errors.ErrUnsupported }
func (player) Begin() (driver.Tx, error)                      { return nil, errors.ErrUnsupported }
func (player) Close() error                                   { return nil }
func (player) CheckNamedValue(*driver.NamedValue) error       { return nil }

func (player) QueryContext(_ context.Context, _ string, args []driver.NamedValue) (driver.Rows, error) {
	r, _ := args[0].Value.(*Result)
	return cursor{r}, r.err
}

type cursor struct{ *Result }

func (c cursor) Columns() []string {
	names := make([]string, len(c.columns))
	for i, column := range c.columns {
		names[i] = column.Name()
	}
	return names
}

func (c cursor) Next(into []driver.Value) error {
	if len(c.rows) == 0 {
		return io.EOF
	}
	for i, value := range c.rows[0] {
		into[i] = value
	}
	c.rows = c.rows[1:]
	return nil
}

func (cursor) Close() error                              { return nil }
func (c cursor) ColumnTypeScanType(i int) reflect.Type   { return c.columns[i].ScanType() }
func (c cursor) ColumnTypeDatabaseTypeName(i int) string { return c.columns[i].DatabaseTypeName() }
