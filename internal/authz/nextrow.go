package authz

import (
	"database/sql/driver"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// send notes that a value is written to a field, on the rows where a condition holds.
func (w *writeCheck) send(f *model.Field, v Value, when rule.Cond) {
	if when == rule.False {
		w.keep(f)
		return
	}
	if _, valuer := v.Raw.(driver.Valuer); valuer && f.Type.Kind == rule.Other {
		v.Source = rule.Given // a JSON type, which wraps its value in a cast
	}
	term, edit := rule.Term{Source: v.Source, Column: f.Column, Storage: w.storage.Of(f.Column)}, Edit{Column: f.Column, When: when}
	if v.Source == rule.Computed && (w.action == policy.Create || term.Storage != nil && term.Storage.Opaque) {
		term.Source = rule.Unknown
	}
	if v.Source == rule.Given {
		term = f.Written(v.Raw, term.Storage)
		// SQLite would store another spelling of a uuid as it is, and it would match nothing.
		if text, ok := v.Raw.(string); ok && f.Type.Kind == rule.UUID && term.Source == rule.Given && term.Value != text {
			edit.Replace, edit.Value = true, term.Value
		}
	}
	if v.Origin == Blank && when != rule.True && w.req.catalog.Dialect.Traits().StrictTypes && f.RejectsEmpty(w.storage.Of(f.Column)) {
		term, edit.Replace = rule.Value(f.Column, nil).Term, true
	}
	if term.Source == rule.Unknown && v.Origin != Blank && f.Owner != "" && f.Stamp == "" {
		w.binder.fail(w.unknownOwnerError(f))
	}
	w.next[f.Index] = (rule.Next{Term: term, When: when})
	if edit.Replace || when != rule.True {
		w.edit(edit)
	}
}

func (w *writeCheck) unknownOwnerError(f *model.Field) error {
	return &Error{
		Kind: ErrUnscopable, Entity: w.entity.Entity, Action: w.action.String(), Field: f.Field,
		Reason: fmt.Sprintf("the new owner is not given as %s, so it cannot be judged", f.Type.Name), Hint: "pass the id itself",
	}
}

// keep notes that the write must leave a field as it is stored.
func (w *writeCheck) keep(f *model.Field) {
	w.next[f.Index] = rule.Kept(f.Column)
	w.edit(Edit{Column: f.Column, When: rule.False})
}

// edit adds an edit to the verdict. Each column has one: the last that replaces the value, or else the first.
func (w *writeCheck) edit(edit Edit) {
	i := slices.IndexFunc(w.verdict.Edits, func(e Edit) bool { return e.Column == edit.Column })
	if i < 0 {
		if w.verdict.Edits == nil {
			w.verdict.Edits = make([]Edit, 0, len(w.entity.Stamps)+1)
		}
		w.verdict.Edits = append(w.verdict.Edits, edit)
	} else if edit.Replace {
		w.verdict.Edits[i] = edit
	}
}

// after puts the written values into a condition on the row that the write leaves. The result is one on the stored
// row: if the write sets status to "done", then "status = done AND owner = 7" becomes "owner = 7".
func (w *writeCheck) after(c rule.Cond) rule.Cond {
	if _, constant := c.(rule.Const); constant {
		return c
	}
	if w.action == policy.Create {
		c = rule.Transform(c, true, w.withoutFutureRelatives)
	}
	return rule.After(c, w.nextOf)
}

// withoutFutureRelatives decides a relation by a key that the database is yet to make up. No row can refer to
// that key, so "$none" holds and "$some" does not. With any other unknown value, neither would.
func (w *writeCheck) withoutFutureRelatives(leaf rule.Leaf, _ bool) rule.Cond {
	e, ok := leaf.(*rule.Exists)
	if !ok || e.Via.Name == "" || len(w.entity.Key) != 1 {
		return leaf
	}
	key := w.entity.Key[0]
	w.basis.weigh(key)
	cell := w.cells[key.Index]
	madeUp := w.next[key.Index].Term.Source == rule.Unknown && (cell == nil || cell.Origin == Blank)
	if madeUp && slices.ContainsFunc(e.On, func(j rule.Join) bool { return j.Outer.Column == key }) {
		return rule.False
	}
	return leaf
}

// nextOf returns what the write leaves in a column.
func (w *writeCheck) nextOf(column *rule.Column) rule.Next {
	w.basis.weigh(column)
	next, s := w.next[column.Index], w.storage.Of(column)
	if s != nil && s.Generated && w.action == policy.Update {
		return w.regenerated(column, s.Inputs)
	}
	next.Term.Storage = s
	return next
}

// isUnset reports whether the write is known to put NULL or zero into a field.
func (w *writeCheck) isUnset(f *model.Field) bool {
	w.basis.weigh(f.Column)
	term := w.next[f.Index].Term
	return term.Source == rule.Given && f.Type.Unset(term.Value)
}

// unchanged holds where the write leaves an owner or a key as it is. One that is hidden from the caller
// counts as changed, or else they could find its value by trying which write is allowed.
func (w *writeCheck) unchanged(f *model.Field) rule.Cond {
	w.basis.weigh(f.Column)
	next := w.next[f.Index]
	switch {
	case w.action == policy.Create:
		return rule.Const(w.isUnset(f))
	case next.Term.Source == rule.Stored:
		return rule.True
	case next.Term.Source == rule.Unknown:
		return rule.Not(next.When)
	}
	var same rule.Cond = &rule.Compare{Left: rule.Term{Column: f.Column}, Op: rule.Same, Right: next.Term}
	if w.isUnset(f) {
		same = f.Unset()
	}
	if f.Owner != "" && w.storage.Of(f.Column).IsLoose() && next.Term.Source == rule.Given && !w.isUnset(f) { // another spelling of the same owner
		same = rule.Or(same, rule.Is(f.Column, rule.Eq, next.Term.Value))
	}
	known := w.view.Mask(f.Column)
	if known != rule.True && f.Owner == model.TagUser {
		known = rule.Or(known, w.becomesOwn(f))
	}
	return rule.Or(rule.Not(next.When), rule.And(known, same))
}

// idle holds on the rows that the write would leave as they are, as far as the caller can see.
func (w *writeCheck) idle() rule.Cond {
	var same []rule.Cond
	for _, f := range w.entity.Fields {
		cell := w.cells[f.Index]
		if cell == nil || cell.Origin == Automatic || cell.Origin == Unchanged || cell.Blankness == Unseen || f.Stamp != "" {
			continue
		}
		visible, holds := w.view.Mask(f.Column), w.alreadyHolds(f, cell.Value, false)
		if cell.Origin == Blank {
			same = append(same, rule.Or(rule.Not(visible), f.Unset(), holds))
		} else {
			same = append(same, rule.And(visible, holds))
		}
	}
	return rule.And(same...)
}
