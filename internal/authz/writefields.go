package authz

import (
	"database/sql/driver"
	"math"
	"reflect"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// beforeHooks returns what the caller sent for a field, before the model's hooks changed it.
func beforeHooks(cell *Cell) Value {
	if cell.Input != nil {
		return *cell.Input
	}
	return cell.Value
}

func (w *writeCheck) lockedDenied(f *model.Field) Refusal {
	reason := "the field is " + model.TagReadOnly
	if !f.ReadOnly {
		reason = "the field is " + model.TagCreateOnly + " and cannot change"
	}
	return fieldDenied(w.entity, w.action, f, reason, "leave it out, set it in a hook, or use gormown.Unlock in service code")
}

// checkNewField checks a value that a create sends.
func (w *writeCheck) checkNewField(f *model.Field, cell *Cell) {
	isSet := func(v Value) bool { return v.Origin == Named || v.Origin == Passed }
	if isSet(beforeHooks(cell)) && w.locked(f) {
		w.require(rule.False, w.lockedDenied(f))
	}
	if allowed := w.rights.allows(f); allowed != rule.True && isSet(cell.Value) {
		w.require(w.after(allowed), w.writeDenied(f))
	}
	if cell.Origin == Blank && f.Source.HasDefaultValue && w.after(w.view.Mask(f.Column)) != rule.True {
		w.edit(Edit{Column: f.Column, When: rule.True, Secret: true})
	}
}

// checkChangedField checks a value that an update sends, and returns the rows on which it is written. On the others the stored value stays.
func (w *writeCheck) checkChangedField(f *model.Field, cell *Cell) rule.Cond {
	if cell.Origin == Automatic {
		return rule.True
	}
	visible, allowed := w.view.Mask(f.Column), w.rights.allows(f)
	if w.locked(f) {
		if sent := beforeHooks(cell); sent.Origin != Blank && sent.Origin != Unchanged {
			w.require(rule.And(visible, w.alreadyHolds(f, sent, cell.Input == nil)), w.lockedDenied(f))
		}
		if cell.Input == nil {
			return rule.False
		}
	}
	// A zero may be what loading put in the place of a hidden value.
	if cell.Origin == Blank && (cell.Blankness == Unseen || cell.Blankness == Doubtful) {
		return rule.False
	}
	if cell.Origin == Blank && f.MadeByDatabase() {
		return rule.And(w.view.Rows, visible, allowed) // a creator who cannot read the row never got the value back, so their zero is not meant
	} else if cell.Origin == Blank || cell.Origin == Unchanged {
		return rule.And(visible, allowed)
	}
	if allowed != rule.True {
		w.require(rule.Or(allowed, rule.And(visible, w.alreadyHolds(f, cell.Value, true))), w.writeDenied(f))
	}
	return allowed
}

// checkBlanks refuses an update whose zero is ambiguous. Say a struct was loaded while Salary was hidden, and
// the caller has since become able to see it: the zero may be meant, or may only stand for the hidden value.
func (w *writeCheck) checkBlanks() {
	for _, f := range w.entity.Fields {
		cell := w.cells[f.Index]
		if cell == nil || cell.Origin != Blank || f.Stamp != "" || w.locked(f) {
			continue
		}
		visible, next := w.view.Mask(f.Column), w.next[f.Index]
		var unsure rule.Cond = rule.False
		switch {
		case cell.Blankness == Doubtful && f.Type.Kind != rule.Other:
			// The other kinds are kept: SQL cannot tell whether they load as zero, so a new load might not help.
			unsure = rule.And(w.view.Rows, visible, w.rights.allows(f))
		case cell.Blankness == Untraced && next.Term.Source != rule.Stored && !rule.Implies(visible, w.after(visible)):
			// The struct describes a row in which the field is hidden: say, one in the team that the row has since left.
			unsure = rule.And(w.view.Rows, next.When, visible, rule.Not(w.after(visible)))
		}
		if unsure == rule.False {
			continue
		}
		empty := rule.Is(f.Column, rule.Null, nil)
		if f.Type.Kind != rule.Other {
			empty = rule.Or(f.Unset(), w.alreadyHolds(f, cell.Value, false))
		}
		w.require(rule.Or(rule.Not(unsure), empty), fieldDenied(w.entity, w.action, f,
			"the struct's zero may stand for a value that was hidden when the row was loaded",
			"load the row again and repeat the edit; to clear the field, name it in Update"))
	}
}

// alreadyHolds holds on the rows whose field has a given value already, so that writing it changes nothing. assigned says
// that the statement assigns this very value, so that a SQL expression can be compared too.
func (w *writeCheck) alreadyHolds(f *model.Field, v Value, assigned bool) rule.Cond {
	w.basis.weigh(f.Column)
	_, valuer := v.Raw.(driver.Valuer)
	switch {
	case v.Source == rule.Computed && assigned:
		return &rule.Compare{Left: rule.Term{Column: f.Column}, Op: rule.Same, Right: rule.Term{Source: rule.Computed, Column: f.Column}}
	case v.Source != rule.Given && !valuer:
		return rule.False
	}
	convert := f.Type.Convert
	if f.Type.Kind == rule.Float { // a decimal has more digits than a float64
		convert = coltype.Plain
	}
	value, err := convert(v.Raw)
	if err != nil {
		return rule.False
	}
	if n, ok := value.(float64); ok && f.Source.IndirectFieldType.Kind() == reflect.Float32 {
		// The column may be more precise than the field that it was loaded into.
		below, above := math.Nextafter32(float32(n), float32(math.Inf(-1))), math.Nextafter32(float32(n), float32(math.Inf(1)))
		return rule.And(rule.Is(f.Column, rule.Gt, float64(below)), rule.Is(f.Column, rule.Lt, float64(above)))
	}
	return rule.Is(f.Column, rule.Same, value)
}

// noteRevealed lists the fields that the update may bring into view. The zero that
// stands for one of them in a struct would be written by the next Save.
func (w *writeCheck) noteRevealed() {
	for _, f := range w.entity.Fields {
		if mask := w.view.Mask(f.Column); mask != rule.True && !rule.Implies(w.after(mask), mask) {
			w.verdict.Reveals = append(w.verdict.Reveals, f.Column)
		}
	}
}
