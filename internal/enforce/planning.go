package enforce

import (
	"context"
	"database/sql"
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// A plan is written by the code that scopes every statement, in a rehearsal: the caller is an authz.StandIn, the
// arguments are holes, and the connection is offline. So a plan cannot hold a value, or depend on a row. It is kept
// only if the rehearsal has asked for none of these, and if, filled in, it is exactly what the statement itself has emitted.

// planning is a statement that is to leave a plan.
type planning struct {
	cache   *planCache
	key     planKey
	set     *planSet
	request *authz.Request
}

// leavePlan is called with the first SQL that a statement emits.
func (rw *Rewrite) leavePlan(given []any) {
	todo := rw.planning
	rw.planning = nil
	standIn := todo.request.StandIn()
	made := rw.engine.rehearse(todo.key, standIn)
	standIn.Dismiss()
	values, met := todo.request.Meet(standIn.Needs, nil)
	if made == nil || standIn.Asked || !met || made.findings.flags != rw.flags || !sameSQL(made.fill(values, given), rw.sql) {
		made = new(plan)
	}
	made.needs = standIn.Needs
	set := &planSet{todo.set.since, append(slices.Clip(todo.set.plans), made)}
	if todo.set.plans == nil {
		set.since = time.Now()
	}
	todo.cache.put(todo.key, set)
}

func sameSQL(a, b SQL) bool {
	return a.Text == b.Text && slices.EqualFunc(a.Args, b.Args, reflect.DeepEqual)
}

// rehearse scopes a statement for a stand-in. It returns nil unless that ends in one statement to send.
func (e *Engine) rehearse(key planKey, standIn *authz.StandIn) (made *plan) {
	defer func() {
		if recover() != nil { // some code has reached for the principal, context or handle that a stand-in lacks
			made = nil
		}
	}()
	args := make([]any, key.stmt.Args)
	for i := range args {
		args[i] = &sqlgen.OwnArgument{Index: i, Asked: &standIn.Asked}
	}
	rw := new(Rewrite)
	e.start(rw, offline{key.inTransaction, &standIn.Asked}, standIn, key.stmt, SQL{key.stmt.Text, args})
	rw.out.Recurses = key.recurses
	emit := func() (int64, error) {
		scoped, err := rw.Emit()
		made = &plan{sql: scoped, tables: standIn.Tables, findings: rw.findings, usesCatalog: rw.lookup.used, view: rw.write.view, readable: rw.write.readable}
		made.findings.reads = slices.Clone(rw.reads) // or they would keep the Rewrite alive
		return 1, err
	}
	if rw.scopeFor(key, standIn, emit) != nil {
		return nil
	}
	return made
}

var errNoPlan = errors.New("gormown: the statement cannot have a plan")

// scopeFor takes the steps that the adapter takes for a use.
func (rw *Rewrite) scopeFor(key planKey, standIn *authz.StandIn, emit func() (int64, error)) error {
	if key.use == Reading {
		err := rw.ScopeRaw(false)
		if err == nil {
			_, err = emit()
		}
		return err
	}
	view, err := standIn.View(key.target)
	if err != nil {
		return err
	}
	w, err := rw.ScopeWrite(key.target, view)
	if err == nil {
		err = w.prepareFor(key.use, standIn)
	}
	if err != nil {
		return err
	}
	if w.verdict.Denied != nil || w.verdict.Reveals != nil || slices.ContainsFunc(w.verdict.Checks, func(c authz.Check) bool { return c.Cond == rule.False }) {
		return errNoPlan
	}
	return w.Execute(Mode{Strict: func() bool {
		standIn.Asked = true // the answer depends on who has called
		return false
	}}, emit)
}

func (w *Write) prepareFor(use Use, standIn *authz.StandIn) (err error) {
	var verdict authz.Verdict
	switch use {
	case RawChange:
		return w.PrepareRaw(func(any) bool { return false }) // it is asked only about a judged column, on which the stand-in gives up
	case Deleting:
		verdict, err = standIn.Delete(w.table, nil)
	case Updating:
		verdict, err = standIn.Update(w.table, sqlgen.NameOf(w.stmt.Write.Target), authz.Change{})
	case Reading:
		err = errNoPlan
	}
	if err != nil {
		return err
	}
	return w.Prepare(verdict)
}

// offline is the connection of a rehearsal. A statement that needs a query before it is sent gets no plan.
type offline struct {
	inTransaction bool
	asked         *bool
}

func (o offline) fail() error {
	*o.asked = true
	return errNoPlan
}

func (offline) Context() context.Context            { return context.Background() }
func (o offline) Pool() Pool                        { return o }
func (o offline) ProbePool() sqlgen.Querier         { return o }
func (o offline) InTransaction() bool               { return o.inTransaction }
func (o offline) Begin() (func(error) error, error) { return nil, o.fail() }
func (offline) DryRun() bool                        { return false }

func (o offline) QueryContext(context.Context, string, ...any) (*sql.Rows, error) {
	return nil, o.fail()
}

func (o offline) ExecContext(context.Context, string, ...any) (sql.Result, error) {
	return nil, o.fail()
}

func (o offline) QueryRowContext(context.Context, string, ...any) *sql.Row {
	return replay.Failure(o.fail()).Row()
}
