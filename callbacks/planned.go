package callbacks

import (
	"errors"
	"reflect"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
)

// A statement that has a plan binds no condition and is not rewritten. This file says which statements may look for one.

// plainRequest returns the request behind a caller, or nil if more than the policy shapes the caller's SQL.
func (e *engine) plainRequest(caller authz.Caller) *authz.Request {
	if s, ok := caller.(*streaming); ok {
		caller = s.Caller
	}
	if request, ok := caller.(*authz.Request); ok && !e.observing && e.gate.RLSHook() == nil {
		return request
	}
	return nil
}

// needsNoNotes reports, without binding the caller's view, whether no column of a table is hidden from them or has been.
func (e *engine) needsNoNotes(caller authz.Caller, table *rule.Table) bool {
	request, ok := caller.(*authz.Request)
	return ok && request.HidesNothing(table) && (!e.loads.anyReader.Load() || e.loads.reader(readerKey{request.User(), table}) == nil)
}

// recallRead scopes a query by its plan, if it has one.
func (e *engine) recallRead(s *statement) (planned bool, err error) {
	if !s.rewrite.Recall(e.plainRequest(s.caller), enforce.Reading, nil) {
		return false, nil
	}
	if caller, ok := s.caller.(*streaming); ok {
		for _, table := range s.rewrite.PlannedTables() {
			if !e.needsNoNotes(caller.Caller, table) {
				if _, err := caller.View(table); err != nil { // which collects the table
					return true, err
				}
			}
		}
	}
	return true, nil
}

// bindView sets w.view, which dispatch puts off for a write that may have a plan.
func (w *write) bindView() (err error) {
	if w.view == nil {
		w.view, err = w.caller.View(w.table)
	}
	return err
}

// mayHavePlan reports whether an UPDATE or DELETE is one that changes the rows that it can, and returns none of them.
func (w *write) mayHavePlan() bool {
	_, returning := w.stmt.Clauses["RETURNING"]
	kind := w.stmt.ReflectValue.Kind()
	return !returning && kind != reflect.Slice && kind != reflect.Array && !w.table.Family && !w.db.DryRun && w.engine.plainRequest(w.caller) != nil
}

// runPlan runs an opened write by its plan. If it is not done, the write is to be scoped and run as usual:
// it has no plan, must be tried behind the barrier, or has changed no row, for which the verdict may have a refusal.
func (w *write) runPlan(s *statement, use enforce.Use) (done bool) {
	if s.rewrite.Parsed().Write.Returning != nil || !s.rewrite.Recall(w.engine.plainRequest(w.caller), use, w.table) {
		return false
	}
	if w.db.Error = s.emit(); w.db.Error == nil {
		s.run(w.next)
	}
	switch {
	case errors.Is(w.db.Error, enforce.ErrNeedsScope):
		w.db.Error = nil
	case w.db.Error != nil, w.db.RowsAffected > 0:
		return true
	default:
		w.changedNone = true
	}
	s.set(s.rewrite.DropPlan())
	return false
}

// unbuilt returns a refusal of the caller. It drops the SQL that was built to look for a plan, which GORM would log as sent.
func (w *write) unbuilt(refusal error) error {
	w.stmt.SQL.Reset()
	w.stmt.Vars = nil
	return refusal
}

// plainStamps returns the edits of an update that may have a plan. They are all that must be known before its SQL is built.
func (w *write) plainStamps(change authz.Change, automatic bool) (edits []authz.Edit, ok bool) {
	if len(change.Cells) > 0 || change.Unlisted || automatic || !w.mayHavePlan() || w.selectsAll() {
		return nil, false
	}
	return w.engine.plainRequest(w.caller).Stamps(w.table)
}
