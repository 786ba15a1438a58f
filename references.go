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
		if spared == rule.True || d.pointsAtSibling(r) {
			continue
		}
		target, err := d.viewOf(r.target)
		if d.fail(err); err == nil && target.whole != rule.True {
			d.check(rule.Or(spared, d.after(rule.Points(r.target.Table, r.on, target.whole))), d.referenceDenied(r, r.keys[judged], target))
		}
	}
}

// pointsAtSibling reports whether a new row's key leads to a row of the same insert.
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
