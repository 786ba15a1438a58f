package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// writeCheck works out the verdict on one written row.
type writeCheck struct {
	req    *Request
	entity *model.Entity
	// binder also keeps the first error of the whole check.
	binder binder
	action policy.Action
	change Change
	rights *writeRights
	view   *boundView
	// storage is nil if the verdict does not depend on it.
	storage model.Storage
	// cells holds what is sent for each field, or nil, and next what the write leaves there.
	cells   []*Cell
	next    []rule.Next
	verdict Verdict
	basis   Basis
	// staysInside holds if the new row's organization and keys are on the caller's side of the wall.
	staysInside []rule.Cond
}

// bareCheck returns a check without a written row, which serves a delete or a question.
func (r *Request) bareCheck(e *model.Entity, act policy.Action) *writeCheck {
	return &writeCheck{req: r, entity: e, binder: r.binderFor(e), action: act}
}

// beginWrite collects what is needed to check a create or an update.
func (r *Request) beginWrite(e *model.Entity, act policy.Action, change Change) (w *writeCheck, err error) {
	w = r.bareCheck(e, act)
	w.change, w.verdict.Basis = change, &w.basis
	if w.rights, err = r.rightsTo(act, e); err != nil {
		return nil, err
	}
	if w.view, err = r.viewOf(e); err != nil {
		return nil, err
	}
	w.cells, w.next = make([]*Cell, len(e.Fields)), make([]rule.Next, len(e.Fields))
	for i := range change.Cells {
		cell := &change.Cells[i]
		w.cells[cell.Column.Index] = cell
		w.basis.weighSent(e.Fields[cell.Column.Index], cell.Value)
	}
	if w.rights.anyFieldRows == nil {
		w.verdict.Denied = r.caller.noGrant(e, act)
		return w, nil
	}
	w.storage, err = w.findStorage()
	return w, err
}

// limitTo limits the write to some rows, or to none if rows is nil.
func (w *writeCheck) limitTo(rows rule.Cond) {
	check := Check{Cond: rule.False, Refuse: w.verdict.Denied}
	if rows != nil {
		check = w.explainedCheck(rows, policy.Question{Action: w.action}, w.refusableRows())
	}
	w.verdict.Scope = []Check{check}
}

// refusableRows holds on the rows that, if they are out of the caller's reach, make the write fail rather than
// count as missing: those that the caller can read, or any that an upsert meets.
func (w *writeCheck) refusableRows() rule.Cond {
	if v, err := w.req.viewOf(w.entity); err == nil && !w.change.Upsert {
		return v.Rows
	}
	return rule.True
}

// requireExplained is require with a refusal that names the wall, rule or permission behind it.
// known holds on every row that the check is put to.
func (w *writeCheck) requireExplained(c rule.Cond, q policy.Question, known rule.Cond) {
	if c != rule.True {
		w.verdict.Checks = append(w.verdict.Checks, w.explainedCheck(c, q, known))
	}
}

// require refuses the write unless a condition holds on each stored row that it meets.
func (w *writeCheck) require(c rule.Cond, refuse Refusal) {
	if c != rule.True {
		w.verdict.Checks = append(w.verdict.Checks, Check{Cond: c, Refuse: refuse})
	}
}

// Watches reports whether any rule can depend on what is written to a column.
func (r *Request) Watches(column *rule.Column) bool {
	e := r.catalog.ByTable[column.Table]
	f := e.Fields[column.Index]
	return f.HasColumnTag() || f.InKey || f == e.SoftDeleteField || f.MadeByDatabase() || r.policy.Rules[e].Conditional
}

// Protects reports whether the caller may be unable to change a column.
func (r *Request) Protects(column *rule.Column) bool {
	e := r.catalog.ByTable[column.Table]
	f := e.Fields[column.Index]
	return f.ReadOnly || f.CreateOnly || r.caller.accessTo(e).Allows(policy.Update, f) != rule.True
}
