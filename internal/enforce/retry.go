package enforce

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/savepoint"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A statement first runs with the policy as one condition among its own, so that the
// database uses every index that it would for a hand-written filter. In that form an
// expression can fail on a row that the policy leaves out, and print its value. So such
// an error is never returned. The statement runs again behind a security barrier, where
// it sees only permitted rows, and that outcome counts.

// filters notes that a condition keeps some rows from the statement.
func (rw *Rewrite) filters(rows rule.Cond) {
	if rows != rule.True {
		rw.filtered, rw.policyCanFail = true, rw.policyCanFail || rule.ParsesJSON(rows)
	}
}

// Run has send execute the SQL that Emit has returned. After a failure, send
// can be called once more with other SQL, so it must leave nothing behind.
func (rw *Rewrite) Run(send func(SQL) error) error {
	err := rw.attempt(rw.emitAgain, func() error { return send(rw.sql) })
	if failure, ok := rw.dialect.Failure(err); ok && rw.lookup.used && failure.IsAboutSchema() {
		rw.engine.ForgetSchema() // another process may have altered a table
	}
	if rw.write.table != nil {
		return rw.write.scrub(err)
	}
	return err
}

func (rw *Rewrite) emitAgain() error {
	_, err := rw.Emit()
	return err
}

// attempt sends a statement. After a failure that some row can have caused, it
// has the statement written anew behind the barrier, and sends that.
func (rw *Rewrite) attempt(rewrite, send func() error) error {
	if rw.barrier || !rw.filtered || rw.conn.DryRun() {
		return rw.final(send())
	}
	// An error ends a PostgreSQL transaction. A statement that only compares is not worth a savepoint.
	ctx, pool := rw.conn.Context(), rw.conn.Pool()
	aborts := rw.dialect.Traits().ErrorAbortsTransaction && rw.conn.InTransaction()
	guarded := aborts && rw.mayCompute()
	var point savepoint.Point
	if rw.lookup.Err != nil {
		return rw.lookup.Err
	} else if guarded {
		var err error
		if point, err = savepoint.Begin(ctx, pool, "gormown_attempt"); err != nil {
			return err
		}
	}
	err := send()
	failure, failed := rw.dialect.Failure(err)
	suspect := failed && !rw.metUnjudgedRow(err) && failure.FromRow(guarded || !aborts && rw.mayCompute())
	again := suspect || errors.Is(err, replay.ErrTooLarge)
	if guarded && again {
		if err := point.Rollback(ctx); err != nil {
			return err
		}
	} else if guarded && !failed {
		err = cmp.Or(err, point.Release(ctx))
	}
	switch {
	case !again:
		return err
	case aborts && !guarded:
		return failure.Withhold()
	}
	if err := rw.scopeAfterAll(); err != nil {
		return err
	}
	rw.barrier = true
	if err := rw.rewriteReads(); err != nil {
		return err
	}
	if err := rewrite(); err != nil {
		return err
	}
	return rw.final(send())
}

// barrierSavesTrips reports whether a statement would need a savepoint, and names the rows of its one table by key.
// It then finds them as quickly behind the barrier, where it needs none.
func (rw *Rewrite) barrierSavesTrips() bool {
	stmt, write := rw.stmt, rw.stmt.Write
	if !stmt.Fallible || !rw.dialect.Traits().ErrorAbortsTransaction || !rw.conn.InTransaction() {
		return false
	}
	var only read
	var where sqllex.Span
	switch {
	case write == nil && len(stmt.Reads) == 1 && rw.filtered && rw.out.Alone(stmt.Reads[0]):
		only, where = rw.reads[0], stmt.Reads[0].Block.Where
	case rw.write.table != nil && stmt.Verb != sqllex.Insert && len(stmt.Reads) == 0 && write.From.Empty():
		only, where = read{mention: write.Target, table: rw.write.table, view: rw.write.view}, write.Where
	default:
		return false
	}
	if rw.pinned(only.mention, only.table, where) == sqllex.Loose {
		return false
	}
	terms, label := rw.indexTerms(only.mention, only.table, where, only.view), sqllex.Fold(rw.out.Label(only.mention))
	return !slices.ContainsFunc(rw.keyNames(only.table), func(key string) bool {
		return !slices.ContainsFunc(terms, func(term sqllex.Span) bool { return stmt.Pinned(term, label, []string{key}) != sqllex.Loose })
	})
}

// mayCompute reports whether the statement does more with a row than compare it. A view can compute what looks like a column.
func (rw *Rewrite) mayCompute() bool {
	return rw.stmt.Fallible || rw.computes || rw.stmt.Write != nil && rw.lookup.mayBeView(rw.stmt.Write.Target) ||
		slices.ContainsFunc(rw.reads, func(r read) bool { return rw.lookup.mayBeView(r.mention) })
}

// metUnjudgedRow reports whether an error is the one by which an upsert starts over.
func (rw *Rewrite) metUnjudgedRow(err error) bool {
	return rw.stmt.Write != nil && rw.stmt.Write.Conflicts > 0 && sqlgen.Unexpected(err)
}

// final returns the error of a statement behind the barrier. Only the policy itself has seen other rows.
func (rw *Rewrite) final(err error) error {
	if failure, ok := rw.dialect.Failure(err); ok && (rw.policyCanFail || rw.searches()) && failure.FromRow(false) {
		return failure.Withhold()
	}
	return err
}

// searches reports whether the statement computes on a join with a full-text index, which takes no barrier.
func (rw *Rewrite) searches() bool {
	return rw.stmt.Fallible && slices.ContainsFunc(rw.reads, func(r read) bool {
		return rw.dialect.Traits().VirtualTables && r.rows != rule.True && rw.lookup.governed(r.mention, r.table).Kind == dialect.Virtual
	})
}
