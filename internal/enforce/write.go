package enforce

import (
	"cmp"
	"database/sql"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Write is the part of a Rewrite that deals with the table that an INSERT, UPDATE or DELETE changes.
//
// For an UPDATE or DELETE, the verdict's conditions go into the statement's own WHERE, so no
// change of owner can come between the check and the write. Further queries only choose the error.
type Write struct {
	rw        *Rewrite
	dialect   dialect.Dialect
	authority Authority
	stmt      *sqllex.Statement
	out       *sqlgen.Rewriter

	table   *rule.Table
	view    *authz.View
	verdict authz.Verdict
	// readable is set once it is known that the caller may read every row that is written.
	readable bool
	// locks is set if the rows are locked when they are checked, so that none is lost before the write.
	locks bool
	// readsItself is set if what is written to a row can depend on other rows of the table, and was judged.
	readsItself bool
	// guards holds the conditions under which items of SET are written. movesFirst is set if a guarded stamp comes before them.
	guards     []*guard
	movesFirst bool
	// sortKey, if set, appends what the rows are sorted by. sorted is set if the statement has an ORDER BY that it joins.
	sortKey func()
	sorted  bool
}

// ScopeWrite scopes all that a write to a governed table reads, and returns the part for its target.
func (rw *Rewrite) ScopeWrite(table *rule.Table, view *authz.View) (*Write, error) {
	if err := rw.checkForm(table); err != nil {
		return nil, err
	}
	if err := rw.checkArguments(true); err != nil {
		return nil, err
	}
	rw.dropIgnore()
	rw.beginWrite(table, view)
	return &rw.write, rw.ScopeReads()
}

func (rw *Rewrite) beginWrite(table *rule.Table, view *authz.View) {
	rw.write = Write{rw: rw, dialect: rw.dialect, authority: rw.authority, stmt: rw.stmt, out: &rw.out, table: table, view: view}
}

// Prepare takes the verdict on an UPDATE or DELETE, and masks the hidden columns of its target.
func (w *Write) Prepare(verdict authz.Verdict) error {
	w.verdict = verdict
	if err := w.guardJoins(); err != nil {
		return err
	}
	if w.view.Masked() {
		stored, err := w.hideInWrite()
		if err != nil {
			return err
		}
		w.verdict.Checks = append(w.mustSee(stored), w.verdict.Checks...)
	}
	return w.MaskReturning()
}

// Verdict returns the verdict with the checks that Prepare has added.
func (w *Write) Verdict() authz.Verdict { return w.verdict }

func (w *Write) label() string { return w.out.Label(w.stmt.Write.Target) }

// Mode says what becomes of matched rows that the caller can see and may not write.
// By default they are left out, and are an error only if the write changes no row.
type Mode struct {
	// Whole is set if the rows were named one by one. The write then changes all of them or none.
	Whole bool
	// Strict, if set, is asked whether such rows refuse the write though it is not Whole.
	Strict func() bool
	// Quiet passes over them without any error.
	Quiet bool
	// Uncounted is set if the write cannot tell how many rows it has changed, so that this is asked beforehand.
	Uncounted bool
}

// Execute runs a prepared UPDATE or DELETE on the permitted rows. run must call Emit and Run,
// and return how many rows changed, with the statement's error.
func (w *Write) Execute(mode Mode, run func() (int64, error)) (err error) {
	if w.rw.engine.observing {
		return w.observe(mode)
	}
	conn, outline := w.rw.conn, w.stmt.Write
	inScope, passes := authz.All(w.verdict.Scope), authz.All(w.verdict.Checks)
	w.rw.filters(inScope)
	w.rw.filters(passes)
	w.readable = rule.Implies(inScope, w.view.Rows)
	narrows := !rule.Implies(w.view.Rows, inScope)
	mayRefuse := (passes != rule.True || narrows) && !mode.Quiet && !conn.DryRun()
	visible := rule.Or(inScope, w.view.Rows)

	if mayRefuse && w.rw.pinned(outline.Target, w.table, outline.Where) != sqllex.ToOne {
		w.locks = mode.Whole && w.dialect.LocksRows()
		if w.locks && !conn.InTransaction() {
			end, beginErr := conn.Begin()
			if beginErr != nil {
				return beginErr
			}
			defer func() { err = end(err) }()
		}
		switch {
		case narrows && (mode.Whole || mode.Strict != nil && mode.Strict()):
			err = w.checkFirst(visible)
		case passes != rule.True:
			err = w.checkFirst(inScope)
		}
		if err != nil {
			return err
		}
	}
	writable := rule.And(inScope, passes)
	if mayRefuse && mode.Uncounted {
		if err := w.refuseUnlessAny(writable, visible); err != nil {
			return err
		}
	}
	assumed, err := w.arrangeSet(writable)
	if err != nil {
		return err
	}
	w.readFirst(rule.And(writable, assumed))
	w.restrict(inScope, rule.And(passes, assumed))
	changed, err := run()
	switch {
	case err != nil || changed > 0:
		return err
	case assumed != rule.True:
		if changedHands, err := w.matchesAny(rule.And(writable, rule.Not(assumed))); err != nil || changedHands {
			return cmp.Or(err, w.authority.Denied(w.table, nil, "the row changed during the write", "try again"))
		}
	}
	switch {
	case !mayRefuse || mode.Uncounted:
		return nil
	case w.dialect.Traits().CountsChangedRows && w.stmt.Verb == sqllex.Update:
		return w.refuseUnlessAny(writable, visible)
	}
	return w.findRefusal(visible)
}

// refuseUnlessAny is findRefusal for a write that may have met permitted rows, which its count does not tell.
func (w *Write) refuseUnlessAny(writable, visible rule.Cond) error {
	if met, err := w.matchesAny(writable); met || err != nil {
		return err
	}
	return w.findRefusal(visible)
}

// checkFirst refuses a write of many rows before it touches any.
func (w *Write) checkFirst(among rule.Cond) error {
	if err := w.rw.engine.LockForCheck(w.rw.conn, w.stmt.Write.Target); err != nil {
		return err
	}
	return w.findRefusal(among)
}

// restrict limits the write to the rows in scope that pass the checks.
func (w *Write) restrict(inScope, passes rule.Cond) {
	outline, from := w.stmt.Write, ""
	if w.readsItself && outline.From.Empty() && w.dialect.Traits().SeesOwnWrites {
		from = " FROM (SELECT 1 AS gormown_once)"
	}
	if from != "" && !outline.Where.Empty() {
		w.out.Guard(sqllex.Span{From: outline.Where.From - 1, To: outline.Where.From}, func() { w.out.Write(from, " WHERE") })
	}
	switch {
	case inScope == rule.True && passes == rule.True && from == "":
	case outline.Where.Empty():
		head := sqllex.Span{From: outline.With.To, To: outline.End}
		w.out.Guard(head, func() {
			w.out.Copy(head)
			w.out.Write(from, " WHERE ")
			w.writeCondition(inScope, passes)
			w.writeOrder()
		})
	default:
		w.out.Guard(outline.Where, func() {
			w.out.Write(" ")
			w.writeCondition(inScope, passes)
			w.writeOrder()
		})
	}
}

// writeCondition appends the statement's WHERE for the rows among some that pass a test.
// Behind the barrier, the WHERE meets only those rows, and the test only the ones that match.
func (w *Write) writeCondition(among, test rule.Cond) {
	outline, label := w.stmt.Write, w.label()
	if !w.rw.barrier {
		if w.out.Cond(rule.And(among, test), label); !outline.Where.Empty() {
			w.out.Write(" AND (")
			w.out.Plain(outline.Where)
			w.out.Write(")")
		}
		return
	}
	w.out.Cond(among, label)
	w.out.AndEach(w.rw.indexTerms(outline.Target, w.table, outline.Where, w.view))
	w.out.Write(" AND CASE WHEN ")
	w.out.Cond(among, label)
	w.out.Write(" THEN CASE WHEN (")
	if w.out.Plain(outline.Where); outline.Where.Empty() {
		w.out.Cond(rule.True, label)
	}
	w.out.Write(") THEN ")
	w.out.Cond(test, label)
	w.out.Write(" END END")
}

// findRefusal looks among some of the matched rows for one that may not be written, and returns its refusal.
func (w *Write) findRefusal(among rule.Cond) error {
	checks := authz.Detailed(slices.Concat(w.verdict.Scope, w.verdict.Checks))
	if w.verdict.Denied != nil {
		checks = []authz.Check{{Cond: rule.False, Refuse: w.verdict.Denied}}
	}
	return w.findFailure(among, checks)
}

// findFailure looks among some of the matched rows for one that fails a check, and returns that check's refusal.
func (w *Write) findFailure(among rule.Cond, checks []authz.Check) error {
	write := func() error {
		w.writeRefusalQuery(among, checks)
		return w.rw.check()
	}
	if err := write(); err != nil {
		return err
	}
	w.rw.filters(among)
	var failed sql.Null[int]
	err := w.rw.attempt(write, func() error {
		return w.rw.ask(w.rw.conn.ProbePool(), &w.out.Builder, func(rows *sql.Rows) error {
			if failed.Valid {
				return nil
			}
			return rows.Scan(&failed)
		})
	})
	if err == nil && failed.Valid {
		return checks[failed.V].Refuse()
	}
	return w.scrub(err)
}

// writeRefusalQuery selects, of the rows that the write matches, the first check that each fails.
func (w *Write) writeRefusalQuery(among rule.Cond, checks []authz.Check) {
	outline, label := w.stmt.Write, w.label()
	w.out.Start()
	w.out.Current = w.rw.conn.InTransaction()
	defer func() { w.out.Current = false }()
	w.out.Plain(outline.With)
	w.out.Write(" SELECT CASE")
	for i, check := range checks {
		w.out.Write(" WHEN ")
		w.out.Cond(rule.Not(check.Cond), label)
		w.out.Write(" THEN ")
		w.out.Int(i)
	}
	w.out.Write(" END FROM ")
	w.out.TargetInFrom()
	if !outline.From.Empty() && !outline.Joined {
		w.out.Write(", ")
		w.out.Plain(outline.From)
	}
	w.out.Write(" WHERE ")
	if w.locks {
		w.writeCondition(among, rule.True)
		w.out.RowLock(label, w.stmt.Verb == sqllex.Delete)
	} else {
		w.writeCondition(among, rule.Not(authz.All(checks)))
		w.out.Write(" LIMIT 1")
		if w.out.Current && w.dialect.Quirks().CurrentRead != "" { // two writes that first shared a row's lock would deadlock
			w.out.RowLock(label, false)
		}
	}
}

// RefuseIfMatched stands in for a write that no row can pass: it is an error only if it meets one.
func (w *Write) RefuseIfMatched() error {
	return w.checkFirst(rule.Or(authz.All(w.verdict.Scope), w.view.Rows))
}
