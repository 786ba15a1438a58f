// Package replay makes *sql.Rows and *sql.Row from what is in memory. Package
// database/sql makes them only from a driver, so this is one.
package replay

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"sync"
)

// Result is the whole answer to a query. It can be read once.
type Result struct {
	columns []*sql.ColumnType
	rows    [][]any
	err     error
	// live, if set, is where the rows come from, and onError turns its errors.
	live    *sql.Rows
	onError func(error) error
	// onRow and onClose are those of Watch, or nil.
	onRow, onClose func()
	// trimmed counts the last columns of live that are not passed on.
	trimmed int
	// names are those of the columns that are passed on. Each of targets points at one of values, the current row of live.
	names           []string
	values, targets []any
}

// Stream passes rows on one by one, with each error as a function returns it.
func Stream(rows *sql.Rows, onError func(error) error) (*sql.Rows, error) {
	return (&Result{live: rows, onError: onError}).passOn()
}

// Watch passes rows on one by one. It calls onRow, which may scan them, before it passes each on, and onClose at the end.
func Watch(rows *sql.Rows, onRow, onClose func()) (*sql.Rows, error) {
	return Trim(rows, 0, onRow, onClose)
}

// Trim is Watch, but it leaves out some last columns. onRow still sees those.
func Trim(rows *sql.Rows, trimmed int, onRow, onClose func()) (*sql.Rows, error) {
	return (&Result{trimmed: trimmed, live: rows, onError: func(err error) error { return err }, onRow: onRow, onClose: onClose}).passOn()
}

func (r *Result) passOn() (*sql.Rows, error) {
	names, err := r.live.Columns()
	if err != nil {
		if r.onClose != nil {
			r.onClose()
		}
		return nil, cmp.Or(r.live.Close(), err)
	}
	r.names = names[:len(names)-r.trimmed]
	r.values, r.targets = make([]any, len(names)), make([]any, len(names))
	for i := range names {
		r.targets[i] = &r.values[i]
	}
	return r.Rows()
}

// Failure returns the result of a query that failed.
func Failure(err error) *Result { return &Result{err: err} }

// Record reads all rows, and closes them.
func Record(rows *sql.Rows, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	return RecordUpTo(rows, math.MaxInt, math.MaxInt)
}

// ErrTooLarge says that a result does not fit the memory that it was given.
var ErrTooLarge = errors.New("the result is too large to hold")

// RecordUpTo reads the first rows, which may take about so many bytes, and closes them.
func RecordUpTo(rows *sql.Rows, count, bytes int) (r *Result, err error) {
	const bytesPerValue = 32
	r = &Result{}
	r.columns, err = rows.ColumnTypes()
	targets := make([]any, len(r.columns))
	for err == nil && len(r.rows) < count && rows.Next() {
		values := make([]any, len(r.columns))
		for i := range values {
			targets[i] = &values[i]
		}
		err, r.rows = rows.Scan(targets...), append(r.rows, values)
		for _, value := range values {
			text, _ := value.(string)
			blob, _ := value.([]byte)
			bytes -= bytesPerValue + len(text) + len(blob)
		}
		if bytes < 0 {
			err = ErrTooLarge
		}
	}
	if err := cmp.Or(rows.Err(), rows.Close(), err); err != nil {
		return nil, err
	}
	return r, nil
}

// Columns describes the columns of a recorded result.
func (r *Result) Columns() []*sql.ColumnType { return r.columns }

// Values returns its rows, as the driver gave them.
func (r *Result) Values() [][]any { return r.rows }

// Join returns the rows of two recorded results with the same columns. Either can be nil.
func Join(first, second *Result) *Result {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	first.rows = append(first.rows, second.rows...)
	return first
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
	if c.live != nil {
		return slices.Clone(c.names)
	}
	names := make([]string, len(c.columns))
	for i, column := range c.columns {
		names[i] = column.Name()
	}
	return names
}

func (c cursor) Next(into []driver.Value) error {
	if c.live != nil {
		return c.nextLive(into)
	}
	if len(c.rows) == 0 {
		return io.EOF
	}
	for i, value := range c.rows[0] {
		into[i] = value
	}
	c.rows = c.rows[1:]
	return nil
}

func (c cursor) nextLive(into []driver.Value) error {
	if !c.live.Next() {
		return cmp.Or(c.onError(c.live.Err()), io.EOF)
	}
	if c.onRow != nil {
		c.onRow()
	}
	err := c.live.Scan(c.targets...)
	for i := range into {
		into[i] = c.values[i]
	}
	return err
}

func (c cursor) Close() error {
	if c.live == nil {
		return nil
	}
	if c.onClose != nil {
		c.onClose()
	}
	return c.onError(c.live.Close())
}

// column describes a column. Few callers ask, so live rows are asked only then. Once those are closed, nothing is known.
func (c cursor) column(i int) *sql.ColumnType {
	if c.live != nil && c.columns == nil {
		c.columns, _ = c.live.ColumnTypes() // reading the rows reports a failure
	}
	if i >= len(c.columns) {
		return new(sql.ColumnType)
	}
	return c.columns[i]
}

func (c cursor) ColumnTypeScanType(i int) reflect.Type {
	if known := c.column(i).ScanType(); known != nil || c.columns != nil {
		return known
	}
	return reflect.TypeFor[any]()
}

func (c cursor) ColumnTypeDatabaseTypeName(i int) string { return c.column(i).DatabaseTypeName() }

func (c cursor) ColumnTypeLength(i int) (length int64, ok bool) { return c.column(i).Length() }
func (c cursor) ColumnTypeNullable(i int) (nullable, ok bool)   { return c.column(i).Nullable() }

func (c cursor) ColumnTypePrecisionScale(i int) (precision, scale int64, ok bool) {
	return c.column(i).DecimalSize()
}
