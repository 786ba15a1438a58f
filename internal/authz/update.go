package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Update returns the verdict on the change of one row, or of all that a condition matches.
func (r *Request) Update(table *rule.Table, named rule.TableName, change Change) (Verdict, error) {
	r.target = named
	w, err := r.checkUpdate(r.catalog.ByTable[table], change)
	if err != nil {
		return Verdict{}, err
	}
	return w.verdict, nil
}

func (r *Request) checkUpdate(e *model.Entity, change Change) (*writeCheck, error) {
	w, err := r.beginWrite(e, policy.Update, change)
	if err != nil {
		return nil, err
	}
	keepOwners, asSent := change.Upsert && w.namesNoOwner(), r.caller.kind == system
	for _, f := range e.Fields {
		w.next[f.Index] = rule.Kept(f.Column)
		switch cell := w.cells[f.Index]; {
		case cell == nil, f.Stamp != "" && !r.caller.isTrusted():
		case cell.Origin == Blank && !asSent && (keepOwners && f.Owner != "" || f == e.Unit || f == e.Organization):
			w.keep(f)
		default:
			w.send(f, cell.Value, w.checkChangedField(f, cell))
		}
	}
	if change.Resave {
		w.verdict.Idle = w.idle()
	}
	w.stampAuthors()
	w.limitTo(w.rights.anyFieldRows)
	if !asSent {
		w.followOwner()
	}
	w.hideStamps()
	w.checkOwners()
	w.checkNewRow()
	w.checkBlanks()
	w.noteRevealed()
	if f := e.SoftDeleteField; f != nil && w.cells[f.Index] != nil {
		w.checkSoftDelete(f)
	}
	w.finish()
	return w, w.binder.err
}

// checkNewRow applies the conditions on the row that an update leaves.
func (w *writeCheck) checkNewRow() {
	if w.rights.wholeRows == nil && w.rights.withCheck == nil && w.rights.fieldsWithCheck == nil {
		return
	}
	withCheck, inScope := policy.Question{Action: policy.Update, WithCheck: true}, w.verdict.Scope[0].Cond
	if whole := w.rights.wholeRows; whole != nil && w.change.Unlisted {
		w.requireExplained(whole, policy.Question{Action: policy.Update}, inScope)
	}
	if w.rights.withCheck != nil {
		// If the update changes no column that the condition tests, the scope implies it and no check is needed.
		if settled := rule.Settle(w.rights.withCheck, w.nextOf); !rule.Implies(inScope, settled) {
			w.requireExplained(settled, withCheck, inScope)
		}
	}
	for _, f := range w.entity.Fields {
		if c, next := w.rights.fieldsWithCheck[f.Column], w.next[f.Index]; c != nil && w.cells[f.Index] != nil && f.Stamp == "" && w.cells[f.Index].Origin != Automatic {
			same := rule.And(w.view.Mask(f.Column), w.alreadyHolds(f, w.cells[f.Index].Value, true))
			if next.Term.Source != rule.Stored {
				w.requireExplained(rule.Or(rule.Not(next.When), same, rule.Settle(c, w.nextOf)), withCheck, inScope)
			}
		}
	}
}

// namesNoOwner reports whether an upsert's row gives neither a main owner nor a team. A new row would get
// the caller as its owner, but a stored row that it meets keeps the owners that it has.
func (w *writeCheck) namesNoOwner() bool {
	return !slices.ContainsFunc(model.NonNil(w.entity.MainOwner(), w.entity.Team), func(f *model.Field) bool {
		return w.cells[f.Index] != nil && w.cells[f.Index].Origin != Blank
	})
}

// checkSoftDelete requires the right to delete for a change of the soft-delete column, in either direction.
func (w *writeCheck) checkSoftDelete(f *model.Field) {
	deleting, err := w.req.rightsTo(policy.Delete, w.entity)
	kept := rule.Or(rule.Not(w.next[f.Index].When), w.alreadyHolds(f, w.cells[f.Index].Value, true))
	w.binder.fail(err)
	switch {
	case err != nil, w.next[f.Index].Term.Source == rule.Stored:
	case deleting.anyFieldRows == nil:
		w.require(kept, w.req.caller.noGrant(w.entity, policy.Delete))
	default:
		w.requireExplained(rule.Or(kept, deleting.anyFieldRows), policy.Question{Action: policy.Delete}, w.verdict.Scope[0].Cond)
	}
}
