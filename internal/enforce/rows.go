package enforce

import (
	"database/sql"
	"math"
	"slices"

	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/sqllex"
)

// The errors of *sql.Rows can come after the query has returned, when it is too late to run it
// again. So the result of a query that computes is read before it is handed on.

// heldBytes is how much of a result is held back. A larger one runs behind the barrier.
const heldBytes = 16 << 20

// Query runs the SQL that Emit has returned, and hands on its rows.
func (rw *Rewrite) Query() (rows *sql.Rows, err error) {
	rw.computes = rw.filtered && rw.mayCompute()
	err = rw.Run(func(query SQL) (err error) {
		rows, err = rw.conn.Pool().QueryContext(rw.conn.Context(), query.Text, query.Args...) //nolint:rowserrcheck,sqlclosecheck // they are the caller's
		if err != nil || rw.cannotFail() {
			return err
		}
		if rw.barrier || !rw.computes {
			rows, err = replay.Stream(rows, rw.lateError) //nolint:rowserrcheck,sqlclosecheck // they are the caller's
			return err
		}
		result, err := replay.RecordUpTo(rows, math.MaxInt, heldBytes)
		if err == nil {
			rows, err = result.Rows() //nolint:rowserrcheck,sqlclosecheck // they are the caller's
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// QueryRow is Query for the first row.
func (rw *Rewrite) QueryRow() (row *sql.Row, err error) {
	rw.computes = rw.filtered && rw.mayCompute()
	err = rw.Run(func(query SQL) error {
		if rw.cannotFail() {
			row = rw.conn.Pool().QueryRowContext(rw.conn.Context(), query.Text, query.Args...)
			return row.Err()
		}
		rows, err := rw.conn.Pool().QueryContext(rw.conn.Context(), query.Text, query.Args...) //nolint:rowserrcheck // RecordUpTo checks it
		if err != nil {
			return err
		}
		result, err := replay.RecordUpTo(rows, 1, math.MaxInt)
		if err == nil {
			row = result.Row()
		}
		return err
	})
	return row, err
}

// cannotFail reports whether the statement cannot fail on a row that is filtered out: there
// are none, or it only compares, and does so in ways that accept every value.
func (rw *Rewrite) cannotFail() bool {
	stmt := rw.stmt
	if !rw.filtered {
		return true
	}
	if rw.computes || rw.policyCanFail {
		return false
	}
	if total := rw.dialect.Traits().ComparesAnything; total || stmt.Listing == nil {
		return total
	}
	return !slices.ContainsFunc(stmt.Terms(stmt.Reads[0].Block.Where), func(term sqllex.Span) bool {
		left, right, ok := stmt.Comparison(term)
		testsNull := stmt.At(term.To-2).Is("is") && stmt.RefAt(sqllex.Span{From: term.From, To: term.To - 2}) != nil
		return !testsNull && (!ok || left != nil && right != nil)
	})
}

// lateError returns an error that comes while rows are being handed on, when the statement cannot be run again.
func (rw *Rewrite) lateError(err error) error {
	if failure, ok := rw.dialect.Failure(err); ok && !rw.barrier && failure.FromRow(false) {
		return failure.Withhold()
	}
	return rw.final(err)
}
