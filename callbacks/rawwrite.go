package callbacks

import (
	"context"
	"database/sql"
	"errors"
	"math"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// A raw INSERT, UPDATE or DELETE on a governed table runs as a statement of its own, through the code that
// serves GORM's methods. Its whole outcome is kept, and GORM's callback then gets that in place of a connection.
// So Exec, Find, Scan, Row and Rows all end alike, and no row is handed on before the write is known to stand.

// rawWrite is one raw statement that writes. It can take several steps.
type rawWrite struct {
	engine *engine
	db     *gorm.DB
	// caller is nil for a write that is only audited.
	caller authz.Caller
}

// outcome is what a step has done.
type outcome struct {
	affected int64
	// result is nil if the step returns rows, and rows otherwise.
	result sql.Result
	rows   *replay.Result
	// sent is the last SQL that went to the database.
	sent enforce.SQL
}

// delivery is how GORM's callback hands on the rows of a statement. What was hidden in them is noted for a later Save.
type delivery uint8

const (
	asIs delivery = iota
	intoStructs
	asRows
)

// orRawWrite returns a callback that runs a raw write to a governed table, and leaves any other statement to wrap.
func (e *engine) orRawWrite(into delivery, wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
	return func(db *gorm.DB, next callback) {
		parsed := e.governedWrite(db)
		if parsed == nil {
			wrap(db, next)
			return
		}
		given := enforce.SQL{Text: db.Statement.SQL.String(), Args: db.Statement.Vars}
		if e.observer != nil && !db.DryRun {
			e.observer.rehearseRawWrite(db, given)
		}
		r := &rawWrite{e, db, e.gate.Caller(db)}
		if r.caller == nil {
			e.gate.Unchecked(db, "")
		} else if into == asRows && !db.DryRun {
			r.caller = &streaming{Caller: r.caller, log: e.loads}
		}
		out, err := r.run(given)
		if err != nil && db.DryRun {
			e.fail(db, actionOf(parsed), err)
			return
		} else if err != nil {
			err = e.gate.Refused(db.Statement.Context, actionOf(parsed), err)
		}
		r.deliver(given, out, err, into, next)
	}
}

// governedWrite returns the outline of a raw write that needs more than its reads scoped, or nil.
func (e *engine) governedWrite(db *gorm.DB) *sqllex.Statement {
	stmt := db.Statement
	audits := e.audits(stmt.Context)
	if stmt.SQL.Len() == 0 || db.Error != nil || authz.IsSystem(stmt.Context) && !audits {
		return nil
	}
	parsed, err := e.enforcer.Parse(stmt.SQL.String())
	if err != nil || parsed.Verb == sqllex.Define || !slices.ContainsFunc(parsed.Targets, e.gate.Governs) {
		return nil
	}
	if !audits && e.guardedByDatabase(db, parsed) {
		return nil
	}
	return parsed
}

func actionOf(parsed *sqllex.Statement) string {
	switch parsed.Verb {
	case sqllex.Insert:
		return creating
	case sqllex.Update:
		return updating
	case sqllex.Delete:
		return deleting
	default:
		return ""
	}
}

// rehearseRawWrite reports what enforcement would do to a raw write.
func (e *engine) rehearseRawWrite(db *gorm.DB, given enforce.SQL) {
	r := &rawWrite{e, db, e.gate.Caller(db)}
	if r.caller == nil {
		return
	}
	parsed, _ := e.enforcer.Parse(given.Text) // governedWrite has parsed it
	err := e.enforcer.InSavepoint(e.conn(db), func() error {
		_, err := r.run(given)
		return err
	})
	if err != nil {
		_ = e.gate.Refused(db.Statement.Context, actionOf(parsed), err) // it becomes a finding
	}
}

// deliver has GORM's callback take the outcome, as if from the database.
func (r *rawWrite) deliver(given enforce.SQL, out outcome, failure error, into delivery, next callback) {
	stmt := r.db.Statement
	s := &statement{conn: conn{r.engine, r.db}, caller: r.caller}
	_ = r.engine.enforcer.Open(&s.rewrite, &s.conn, r.caller, given) // governedWrite has parsed it
	if out.sent.Text != "" {
		s.set(out.sent) // for the logger, and for a dry run
	}
	standIn := &outcomePool{stmt.ConnPool, stmt, out, failure}
	stmt.ConnPool = standIn
	defer standIn.stepAside()
	if into == intoStructs && r.caller != nil {
		next = r.engine.noting(r.caller, scanningNullAsZero(next))
	}
	if next(r.db); into == asRows {
		r.engine.noteRows(s)
	}
}

// outcomePool stands in for a statement's connection until the result is asked for.
type outcomePool struct {
	gorm.ConnPool
	stmt *gorm.Statement
	outcome
	failure error
}

func (p *outcomePool) stepAside() { p.stmt.ConnPool = p.ConnPool }

func (p *outcomePool) ExecContext(context.Context, string, ...any) (sql.Result, error) {
	if p.stepAside(); p.failure != nil {
		return nil, p.failure
	}
	return p, nil
}

func (p *outcomePool) RowsAffected() (int64, error) { return p.affected, nil }

func (p *outcomePool) LastInsertId() (int64, error) {
	if p.result == nil {
		return 0, errors.New("gormown: the write has no id to report; read it from RETURNING")
	}
	return p.result.LastInsertId()
}

func (p *outcomePool) answer() *replay.Result {
	switch p.stepAside(); {
	case p.failure != nil:
		return replay.Failure(p.failure)
	case p.rows == nil:
		return new(replay.Result)
	}
	return p.rows
}

func (p *outcomePool) QueryContext(context.Context, string, ...any) (*sql.Rows, error) {
	return p.answer().Rows()
}

func (p *outcomePool) QueryRowContext(context.Context, string, ...any) *sql.Row {
	return p.answer().Row()
}

// open parses the SQL of one step, as a statement of its own on the same connection.
func (r *rawWrite) open(step enforce.SQL) (*statement, error) {
	db := r.newStatement()
	db.Statement.SQL.WriteString(step.Text)
	db.Statement.Vars = step.Args
	return r.engine.open(db, r.caller)
}

func (r *rawWrite) newStatement() *gorm.DB {
	db, outer := &gorm.DB{Config: r.db.Config}, r.db.Statement
	db.Statement = &gorm.Statement{DB: db, ConnPool: outer.ConnPool, Context: outer.Context, Clauses: map[string]clause.Clause{}}
	return db
}

// run runs a whole statement.
func (r *rawWrite) run(given enforce.SQL) (outcome, error) {
	s, err := r.open(given)
	if err != nil {
		return outcome{}, err
	}
	parsed := s.rewrite.Parsed()
	if r.caller == nil {
		return r.writeAsIs(s, nil, nil)
	}
	checked := false // none is if all targets are in shadow mode
	for _, target := range parsed.Targets {
		table, err := r.engine.gate.Table(target.Schema, target.Name)
		if err != nil {
			return outcome{}, err
		}
		checked = checked || table != nil
	}
	if !checked {
		return r.writeAsIs(s, nil, nil)
	}
	if err := s.rewrite.CheckArguments(); err != nil {
		return outcome{}, err
	}
	if parsed.Write == nil || len(parsed.Targets) > 1 {
		return r.runParts(s)
	}
	return r.write(s, nil)
}

// sender returns the callback that sends a step's finished SQL, and keeps what comes back.
func (r *rawWrite) sender(out *outcome, returnsRows bool, options []any) callback {
	return func(db *gorm.DB) {
		stmt := db.Statement
		if db.Error != nil || r.engine.observing {
			return
		}
		if out.sent = (enforce.SQL{Text: stmt.SQL.String(), Args: append(slices.Clip(options), stmt.Vars...)}); db.DryRun {
			return
		}
		if returnsRows {
			if out.rows, db.Error = replay.Record(stmt.ConnPool.QueryContext(stmt.Context, out.sent.Text, out.sent.Args...)); db.Error == nil { //nolint:rowserrcheck // Record checks it
				db.RowsAffected = int64(len(out.rows.Values()))
			}
		} else if out.result, db.Error = stmt.ConnPool.ExecContext(stmt.Context, out.sent.Text, out.sent.Args...); db.Error == nil {
			db.RowsAffected, db.Error = out.result.RowsAffected()
		}
	}
}

// write runs a statement with one target. If within is set, that sends it, as part of a larger one.
func (r *rawWrite) write(s *statement, within callback) (out outcome, err error) {
	parsed := s.rewrite.Parsed()
	table, err := r.engine.gate.Table(parsed.Write.Target.Schema, parsed.Write.Target.Name)
	if err != nil {
		return out, err
	}
	if table != nil && parsed.Verb == sqllex.Insert {
		return (&rawInsert{rawWrite: r, source: s, table: table, within: within}).run()
	}
	return r.writeAsIs(s, table, within)
}

// writeAsIs runs an UPDATE or a DELETE, or an INSERT that has been judged. The table is nil if the target needs no check.
func (r *rawWrite) writeAsIs(s *statement, table *rule.Table, within callback) (out outcome, err error) {
	parsed, db, send := s.rewrite.Parsed(), s.conn.db, within
	if table != nil {
		db.Statement.TableExpr = &clause.Expr{SQL: parsed.Source(parsed.Write.Target.Span)}
	}
	if send == nil {
		send = r.sender(&out, parsed.Write == nil || parsed.Write.Returning != nil, nil)
	}
	err = r.step(db, actionOf(parsed), table, send, func(w *write) (err error) {
		switch {
		case r.caller == nil:
			w.next(db)
			return nil
		case table == nil:
			err = s.rewrite.ScopeReads()
		case within == nil && parsed.Verb != sqllex.Insert && w.mayHavePlan() && w.runPlan(s, enforce.RawChange):
			return nil
		default:
			if err = w.bindView(); err == nil {
				s.write, err = s.rewrite.ScopeWrite(table, w.view)
			}
		}
		switch {
		case err != nil:
			return err
		case table == nil:
			return w.run(s)
		case parsed.Verb == sqllex.Insert:
			if err := s.write.MaskReturning(); err != nil {
				return err
			}
			return w.run(s)
		}
		return w.changeRaw(s, enforce.Mode{Uncounted: within != nil})
	})
	out.affected = db.RowsAffected
	return out, err
}

// changeRaw judges and runs an UPDATE or DELETE.
func (w *write) changeRaw(s *statement, mode enforce.Mode) error {
	if err := s.write.PrepareRaw(func(argument any) bool { return sourceOf(argument) == rule.Given }); err != nil {
		return err
	}
	if refuse := certainRefusal(s.write.Verdict()); refuse != nil {
		return refuse()
	}
	return w.execute(s, mode)
}

// step runs one write with what surrounds those of GORM's methods: the audit, and row-level security.
func (r *rawWrite) step(db *gorm.DB, action string, table *rule.Table, send callback, run func(*write) error) error {
	e, purpose := r.engine, authz.Reading
	w := &write{engine: e, db: db, stmt: db.Statement, caller: r.caller, table: table}
	if table != nil {
		if action == creating || !e.needsNoNotes(r.caller, table) {
			if err := w.bindView(); err != nil {
				return err
			}
		}
		purpose = authz.Writing
	}
	checked := func(db *gorm.DB, next callback) {
		w.next = func(db *gorm.DB) { e.behindRLS(db, purpose, next) }
		if refusal := run(w); refusal != nil {
			db.Error = refusal
		}
	}
	if e.observing {
		checked(db, send)
	} else {
		e.audited(action, checked)(db, send)
	}
	return db.Error
}

// carriedBytes is the most that one step may pass on to the next.
const carriedBytes = 256 << 20

// read runs a query, scoped, and keeps its rows. They may take about so many bytes.
func (r *rawWrite) read(query enforce.SQL, bytes int, edit func(*statement) error) (out outcome, err error) {
	s, err := r.open(query)
	if err != nil {
		return out, err
	}
	r.engine.behindRLS(s.conn.db, authz.Reading, func(db *gorm.DB) {
		if err = s.rewrite.ScopeReads(); err == nil && edit != nil {
			err = edit(s)
		}
		if err == nil {
			err = s.emit()
		}
		if err != nil {
			return
		}
		out.sent = enforce.SQL{Text: db.Statement.SQL.String(), Args: db.Statement.Vars}
		err = s.rewrite.Run(func(scoped enforce.SQL) error {
			rows, err := db.Statement.ConnPool.QueryContext(db.Statement.Context, scoped.Text, scoped.Args...) //nolint:rowserrcheck // RecordUpTo checks it
			if err == nil {
				out.rows, err = replay.RecordUpTo(rows, math.MaxInt, bytes)
			}
			if errors.Is(err, replay.ErrTooLarge) {
				return r.engine.gate.Unscopable(nil, "the rows must be judged one by one, and take more than 256 MiB", "write them in batches")
			}
			return err
		})
	})
	if err == nil {
		out.affected = int64(len(out.rows.Values()))
	}
	return out, err
}

// inSteps runs the steps of one statement so that they stand or fall together.
func (r *rawWrite) inSteps(target *sqllex.Table, steps func() (outcome, error)) (out outcome, err error) {
	if r.db.DryRun {
		var table *rule.Table
		if target != nil {
			table, _ = r.engine.gate.Table(target.Schema, target.Name) // it only adds the entity to the error
		}
		return out, r.engine.gate.Unscopable(table, "the write depends on what a first query returns, so a dry run has no SQL for it", "run it in a transaction, and roll that back")
	}
	end, err := atomically(r.db)
	if err != nil {
		return out, err
	}
	err = errPanicked
	defer func() { err = end(err) }()
	if target != nil {
		if err := r.engine.enforcer.LockForCheck(r.engine.conn(r.db), target); err != nil {
			return out, err
		}
	}
	return steps()
}
