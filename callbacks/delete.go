package callbacks

import (
	"context"
	"reflect"
	"slices"

	"gorm.io/gorm"
	stock "gorm.io/gorm/callbacks"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

var buildDelete = stock.Delete(&stock.Config{})

// cascadeKey marks the context of the statements that delete a row's
// associations. Its value is the table of that row.
type cascadeKey struct{}

func (e *engine) beforeDelete(db *gorm.DB, hooks callback) {
	stmt, model := db.Statement, db.Statement.Schema
	e.inherit(db)
	hooked := model != nil && !stmt.SkipHooks && (model.BeforeDelete || model.AfterDelete)
	e.begin(db, deleting, hooked, model != nil && len(stmt.Selects) > 0)
	runHooks(db, hooks)
}

func (e *engine) delete(db *gorm.DB, next callback) {
	e.dispatch(db, deleting, next, buildDelete, (*write).delete)
}

// delete takes back, on a refusal, the time of deletion that GORM puts into a struct as it builds the SQL.
func (w *write) delete() error {
	row, model := w.stmt.ReflectValue, w.stmt.Schema
	if w.table.SoftDelete == nil || model == nil || !row.CanAddr() || row.Type() != model.ModelType {
		return w.deleteRows()
	}
	field := model.LookUpField(w.table.SoftDelete.Name)
	if field == nil {
		return w.deleteRows()
	}
	before, _ := field.ValueOf(w.stmt.Context, row)
	if err := w.deleteRows(); err != nil {
		return both(err, field.Set(w.stmt.Context, row, before))
	}
	return nil
}

func (w *write) deleteRows() (err error) {
	with, cascade := w.stmt.Context.Value(cascadeKey{}).(*rule.Table)
	own, _ := writeTxs(w.stmt)
	var s *statement
	if !cascade && (own == nil || own.granted.tables == nil && own.cascade.answers == nil) && w.mayHavePlan() && w.engine.plainRequest(w.caller).MayDeleteSome(w.table) {
		if s, err = w.buildDelete(); s == nil || w.runPlan(s, enforce.Deleting) {
			return err
		}
	}
	if err := w.bindView(); err != nil {
		return w.unbuilt(err)
	}
	verdict, err := w.caller.Delete(w.table, with)
	if err != nil {
		return w.unbuilt(err)
	}
	if verdict.Denied != nil && (w.db.DryRun || !cascade && !isAssociationMode()) {
		return w.unbuilt(verdict.Denied())
	}
	if own != nil && own.granted.tables != nil {
		verdict.Scope = own.granted.widen(verdict.Scope)
	}
	if s == nil {
		if s, err = w.buildDelete(); s == nil {
			return err
		}
	}
	if err := w.scopeChange(s, verdict); err != nil {
		return err
	}
	if verdict.Denied != nil { // GORM clears a relation even if it is empty
		return w.refuseIfMatched(s)
	}
	if err := w.execute(s, enforce.Mode{Whole: cascade}); err != nil || w.db.Error != nil {
		return err
	}
	return w.confirmCascade()
}

// buildDelete has GORM build the statement, and reads it back. It returns nil on a refusal, and on an error of GORM's.
func (w *write) buildDelete() (*statement, error) {
	if build(w.db, buildDelete); w.db.Error != nil {
		return nil, nil
	}
	s, err := w.readBack()
	if err != nil {
		return nil, err
	}
	soft := w.stmt.Schema != nil && len(w.stmt.Schema.DeleteClauses) > 0
	if verb := s.rewrite.Parsed().Verb; verb != sqllex.Delete && (verb != sqllex.Update || !soft) {
		return nil, w.mismatch()
	}
	return s, nil
}

// deleteAssociations lets GORM delete the associations of only those rows that
// are going to be deleted themselves.
func (e *engine) deleteAssociations(db *gorm.DB, next callback) {
	stmt := db.Statement
	var caller authz.Caller
	if db.Error == nil && stmt.Schema != nil && len(stmt.Selects) > 0 && !db.DryRun {
		caller = e.gate.Caller(db)
	}
	if caller == nil {
		next(db)
		return
	}
	table, err := e.target(stmt)
	rows, ctx := stmt.ReflectValue, stmt.Context
	deletable := rows
	if err == nil && table != nil {
		deletable, err = e.deletable(db, caller, table)
	}
	if e.fail(db, deleting, err); err != nil || deletable.Kind() == reflect.Slice && deletable.Len() == 0 {
		return
	}
	stmt.ReflectValue, stmt.Context = deletable, context.WithValue(ctx, cascadeKey{}, table)
	defer func() { stmt.ReflectValue, stmt.Context = rows, ctx }()
	if own, _ := writeTxs(stmt); own != nil && own.granted.tables != nil {
		undoOnPanic(db, func(db *gorm.DB) { e.deleteGrantingLast(db, own.granted.tables, next) })
		return
	}
	undoOnPanic(db, next)
}

// deletable returns those of the statement's rows that the caller may delete.
//
// It locks none. GORM deletes the associations first, so a lock on the row would deadlock
// with a transaction that writes a child and then its parent. confirmCascade makes up for it.
func (e *engine) deletable(db *gorm.DB, caller authz.Caller, table *rule.Table) (reflect.Value, error) {
	stmt := db.Statement
	kept := reflect.MakeSlice(reflect.SliceOf(stmt.Schema.ModelType), 0, 1)
	view, err := caller.View(table)
	if err != nil {
		return kept, err
	}
	verdict, err := caller.Delete(table, nil)
	if err != nil {
		return kept, err
	}
	var (
		in        = e.newInput(stmt, table, stmt.Dest)
		rows      []reflect.Value
		questions []sqlgen.Question
		conds     = []rule.Cond{authz.All(verdict.Scope), view.Rows}
	)
	for i, row := range in.structs {
		if !row.IsValid() || row.Type() != stmt.Schema.ModelType || row.IsZero() {
			continue
		}
		if conds[0] == rule.True { // it need not even exist
			kept = reflect.Append(kept, row)
			continue
		}
		var match []rule.Join
		for _, column := range table.Key {
			if value := in.value(i, column); value.Origin != authz.Blank || len(table.Key) > 1 {
				match = append(match, given(column, value.Raw))
			}
		}
		if match != nil {
			rows, questions = append(rows, row), append(questions, sqlgen.Question{Match: match, Conds: conds})
		}
	}
	related := rule.FollowsRelation(conds[0])
	answers, err := e.askDeletable(db, questions, related)
	own, _ := writeTxs(stmt)
	if own != nil && len(questions) > 0 && (related || e.dialect.LocksRows()) { // with one writer, only this call changes anything meanwhile
		own.cascade = cascade{questions, answers, verdict.Scope[0].Refuse}
	}
	if own != nil && related {
		own.granted = newPriorGrant(conds[0], questions, answers)
	}
	for i, a := range answers {
		switch {
		case a == nil:
		case a.Holds[0]:
			kept = reflect.Append(kept, rows[i])
		case a.Holds[1]:
			return kept, verdict.Scope[0].Refuse()
		}
	}
	return kept, err
}

// askDeletable puts the questions of deletable. Where only a lock shows the newest rows, an older snapshot serves for the
// answers that confirmCascade corrects. It does not for a missing row, for a refusal, or for a right that related rows grant.
func (e *engine) askDeletable(db *gorm.DB, questions []sqlgen.Question, related bool) ([]*sqlgen.Answer, error) {
	locks := e.dialect.Quirks().CurrentRead != ""
	if locks && !related {
		answers, err := e.ask(db, sqlgen.Probe{Snapshot: true}, questions)
		if err != nil || !slices.ContainsFunc(answers, func(a *sqlgen.Answer) bool { return a == nil || !a.Holds[0] && a.Holds[1] }) {
			return answers, err
		}
	}
	return e.ask(db, sqlgen.Probe{Lock: locks}, questions)
}

// cascade holds what deletable asked about the rows, and was told.
type cascade struct {
	questions []sqlgen.Question
	answers   []*sqlgen.Answer
	refuse    authz.Refusal
}

// confirmCascade fails, which undoes the writeTx, if a row changed hands between the delete of the
// associations and its own: it has lost its associations and stays, or is gone and has left them.
func (w *write) confirmCascade() error {
	own, _ := writeTxs(w.stmt)
	if own == nil {
		return nil
	}
	var (
		expected int64
		passed   bool // a row was passed over
	)
	for _, a := range own.cascade.answers {
		if a != nil && a.Holds[0] {
			expected++
		} else if a != nil {
			passed = true
		}
	}
	if len(own.cascade.answers) == 0 || !passed && w.db.RowsAffected == expected {
		return nil
	}
	var live rule.Cond = rule.True
	if w.table.SoftDelete != nil && !w.stmt.Unscoped {
		live = rule.Is(w.table.SoftDelete, rule.Unset, nil)
	}
	questions := slices.Clone(own.cascade.questions)
	for i, q := range questions {
		questions[i].Conds = []rule.Cond{q.Conds[0], live}
	}
	answers, err := w.engine.ask(w.db, sqlgen.Probe{}, questions)
	for i, now := range answers {
		before := own.cascade.answers[i]
		cleared, stays := before != nil && before.Holds[0], now != nil && now.Holds[1]
		if cleared && stays && !now.Holds[0] || !cleared && before != nil && !stays && w.db.RowsAffected > expected {
			return own.cascade.refuse()
		}
	}
	return err
}
