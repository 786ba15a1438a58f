package gormown

import (
	"slices"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// judgeReferences requires read on each row that the write makes a key point at.
func (d *draft) judgeReferences() {
	for _, r := range d.entity.references {
		// Owners answer to the assign rules, and stamps to no one.
		judged := slices.IndexFunc(r.keys, func(f *field) bool { return f.owner == "" && f.stamp == "" })
		if judged < 0 {
			continue
		}
		var unchanged, unset []rule.Cond
		for _, f := range r.keys {
			unchanged, unset = append(unchanged, d.unchanged(f)), append(unset, f.unset())
		}
		if r.kind != nil {
			unchanged = append(unchanged, d.unchanged(r.kind))
		}
		nowhere := rule.And(unset...)
		for _, f := range r.keys {
			nowhere = rule.Or(nowhere, rule.Is(f.Column, rule.Null, nil))
		}
		spared := rule.Or(rule.And(unchanged...), d.after(rule.Or(nowhere, rule.Not(r.applies()))))
		sibling := spared != rule.True && d.pointsAtSibling(r)
		if spared == rule.True || sibling && d.action == actCreate {
			continue
		}
		if sibling { // an upsert's updates are judged before it is known which of its rows are new
			spared = rule.Or(spared, rule.Not(d.after(rule.Points(r.target.Table, r.on, rule.True))))
		}
		target, err := d.viewOf(r.target)
		if d.fail(err); err == nil && target.whole != rule.True {
			d.check(rule.Or(spared, d.after(rule.Points(r.target.Table, r.on, target.whole))), d.referenceDenied(r, r.keys[judged], target))
		}
	}
}

// computedKey finds a part of a key that is given as SQL which cannot be evaluated beforehand.
func (d *draft) computedKey(r *reference) *field {
	for _, f := range present(append(slices.Clone(r.keys), r.kind)...) {
		cell := d.cells[f.Index]
		if cell != nil && cell.Origin != decision.Blank && cell.Source != rule.Given && d.next[f.Index].Term.Source == rule.Unknown {
			return f
		}
	}
	return nil
}

// pointsAtSibling reports whether a key leads to a row of the same insert.
func (d *draft) pointsAtSibling(r *reference) bool {
	if r.target != d.entity || d.change.Sibling == nil {
		return false
	}
	on := slices.Clone(r.on)
	for i, f := range r.keys {
		if on[i].Outer = d.next[f.Index].Term; on[i].Outer.Source != rule.Given {
			return false
		}
	}
	return d.change.Sibling(on)
}

func (d *draft) referenceDenied(r *reference, key *field, target *view) decision.Refusal {
	return func() error {
		if f := d.computedKey(r); f != nil && target.Denied == nil {
			return &Error{
				kind: ErrUnscopable, Entity: d.entity.Entity, Action: d.action.String(), Field: f.Field,
				Reason: "the key is an expression, so the " + r.target.Entity + " that it points at cannot be judged", Hint: "pass the value itself",
			}
		}
		needed := levelSystem
		if target.Denied != nil {
			needed = r.target.lowestLevel(actRead)
		}
		return &Error{
			kind: ErrDenied, Entity: d.entity.Entity, Action: d.action.String(), Field: key.Field, Permission: r.target.permission(actRead, needed),
			Reason: "the key points at no " + r.target.Entity + " that the caller may read", Hint: "point it at one that they may read",
		}
	}
}
