package authz

import (
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Basis is what of a row its verdict rests on: how each cell came about, and the values that the
// check has looked at. Another row of the same statement that agrees in those has the same verdict,
// so a batch whose rows differ only in, say, their titles is judged once.
type Basis struct {
	check *writeCheck
	// weighed holds the columns whose value counts. keys holds those that count for the references alone.
	weighed, keys columnSet
	// others holds the verdict's checks but for those of references.
	others []Check
}

// columnSet has a bit for each column. In a wide table, several columns share one.
type columnSet uint64

func (s columnSet) has(column *rule.Column) bool { return s&(1<<(column.Index%64)) != 0 }

// weigh must be called before a check looks at the value that is sent for a column, unless weighSent covers it.
func (b *Basis) weigh(column *rule.Column) { b.weighed |= 1 << (column.Index % 64) }

// weighSent notes the values that are looked at in any write: owners, stamps, and uuids that may be respelled.
func (b *Basis) weighSent(f *model.Field, v Value) {
	if _, isText := v.Raw.(string); f.Owner != "" || f.Stamp != "" && f.InKey || isText && f.Type.Kind == rule.UUID {
		b.weigh(f.Column)
	}
}

// finish checks the references, and keeps what they rest on apart from the rest.
func (w *writeCheck) finish() {
	b, weighed := &w.basis, w.basis.weighed
	b.check, b.others = w, slices.Clip(w.verdict.Checks) // with no room to spare, a further check leaves this list as it is
	w.verdict.Checks = b.others
	w.checkReferences()
	b.weighed, b.keys = weighed, b.keys|b.weighed&^weighed
}

// Covers reports whether the verdict on some judged cells holds for the cells of another row too.
func (b *Basis) Covers(judged, other []Cell) bool { return alike(judged, other, b.weighed|b.keys) }

// CoversEdits is Covers for the verdict's edits alone.
func (b *Basis) CoversEdits(judged, other []Cell) bool { return alike(judged, other, b.weighed) }

// Repoint serves a row that differs from the judged one only in the rows that it points at. Its
// verdict is the same but for the Checks, which Repoint returns. It reports false for any other row.
func (b *Basis) Repoint(judged, other []Cell) ([]Check, bool) {
	if b.check == nil || !b.CoversEdits(judged, other) {
		return nil, false
	}
	w, keys := b.check, b.keys
	for i, cell := range other {
		next := &w.next[cell.Column.Index]
		switch {
		case !keys.has(cell.Column) || next.Term.Source == rule.Stored:
		case cell.Origin == Blank || cell.Source != rule.Given || next.Term.Source != rule.Given || w.entity.Fields[cell.Column.Index].Stamp != "":
			if !sameValue(cell.Column, judged[i].Raw, cell.Raw) {
				return nil, false
			}
		default:
			term := w.entity.Fields[cell.Column.Index].Written(cell.Raw, w.storage.Of(cell.Column))
			if term.Source != rule.Given {
				return nil, false
			}
			next.Term = term
		}
	}
	w.verdict.Checks, w.staysInside = b.others, w.staysInside[:0]
	w.finish()
	// With other keys, the references can rest on a value that has not been put in.
	return w.verdict.Checks, w.binder.err == nil && b.keys == keys
}

// alike reports whether the cells of two rows have come about in the same way, and agree in the values of some columns.
func alike(a, b []Cell, weighed columnSet) bool {
	for i := range min(len(a), len(b)) {
		x, y := &a[i], &b[i]
		if x.Column != y.Column || x.Blankness != y.Blankness || (x.Input == nil) != (y.Input == nil) ||
			!alikeValues(x.Column, &x.Value, &y.Value, weighed) || x.Input != nil && !alikeValues(x.Column, x.Input, y.Input, weighed) {
			return false
		}
	}
	return len(a) == len(b)
}

func alikeValues(column *rule.Column, x, y *Value, weighed columnSet) bool {
	return x.Origin == y.Origin && x.Source == y.Source && reflect.TypeOf(x.Raw) == reflect.TypeOf(y.Raw) &&
		(!weighed.has(column) || sameValue(column, x.Raw, y.Raw))
}

// sameValue compares two values of one type.
func sameValue(column *rule.Column, x, y any) bool {
	switch x.(type) {
	case nil, string, int64:
		return x == y
	}
	return column.Type.Kind != rule.Other && reflect.DeepEqual(x, y)
}
