package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// checkReferences requires read on each row that the write makes a key point at.
func (w *writeCheck) checkReferences() {
	for _, r := range w.entity.References {
		// A key that is only owners or stamps needs no read: the assign rules cover owners, and the plugin writes stamps.
		judged := slices.IndexFunc(r.Keys, func(f *model.Field) bool { return f.Owner == "" && f.Stamp == "" })
		if judged < 0 {
			w.checkOwnerKey(r)
			continue
		}
		if w.pointsAsBefore(r) {
			continue
		}
		var unchanged, unset []rule.Cond
		for _, f := range r.Keys {
			unchanged, unset = append(unchanged, w.unchanged(f)), append(unset, f.Unset())
		}
		if r.TypeField != nil {
			unchanged = append(unchanged, w.unchanged(r.TypeField))
		}
		nowhere := rule.And(unset...)
		for _, f := range r.Keys {
			nowhere = rule.Or(nowhere, rule.Is(f.Column, rule.Null, nil))
		}
		spared := rule.Or(rule.And(unchanged...), w.after(rule.Or(nowhere, rule.Not(r.Applies()))))
		sibling := spared != rule.True && w.pointsAtSibling(r)
		if spared == rule.True || sibling && w.action == policy.Create {
			continue
		}
		if sibling { // an upsert's updates are judged before it is known which of its rows are new
			spared = rule.Or(spared, rule.Not(w.after(rule.Points(r.Target.Table, r.On, rule.True))))
		}
		target, err := w.req.viewOf(r.Target)
		w.binder.fail(err)
		if err != nil {
			continue
		}
		if referable := target.referable(); referable != rule.True {
			require := w.require
			if target.inside != rule.True {
				require = w.requireFirst
				w.staysInside = append(w.staysInside, rule.Or(spared, w.after(rule.Points(r.Target.Table, r.On, target.inside))))
			}
			require(rule.Or(spared, w.after(rule.Points(r.Target.Table, r.On, referable))), w.referenceDenied(r, r.Keys[judged], target))
		}
	}
}

// pointsAsBefore reports whether the write plainly leaves a key as it is: an update does not write it, or a create leaves it unset.
func (w *writeCheck) pointsAsBefore(r *model.Reference) bool {
	changes := func(f *model.Field) bool {
		if w.action == policy.Create {
			return !w.isUnset(f)
		}
		return w.next[f.Index].Term.Source != rule.Stored
	}
	return !slices.ContainsFunc(r.Keys, changes) && (r.TypeField == nil || !changes(r.TypeField))
}

// referable holds on the rows that a key may point at: the readable ones, without the public rows of other organizations.
func (v *boundView) referable() rule.Cond {
	if rule.Implies(v.wholeRows, v.inside) {
		return v.wholeRows
	}
	return rule.And(v.wholeRows, v.inside)
}

// checkOwnerKey keeps a key that is made of owners from pointing into another organization. The caller's own
// ids pass, and a directory has the last word on users: one person's row may serve in several organizations.
func (w *writeCheck) checkOwnerKey(r *model.Reference) {
	inside := w.req.caller.accessTo(r.Target).Inside
	if inside == rule.True {
		return
	}
	for _, f := range r.Keys {
		if f.Owner == "" || f.Stamp != "" && !w.req.caller.isTrusted() || f.Owner == model.TagUser && w.req.engine.directory != nil && w.isWalled() {
			continue
		}
		if spared := rule.Or(w.unchanged(f), w.becomesUnset(f), w.becomesOwn(f)); spared != rule.True {
			w.require(rule.Or(spared, w.after(rule.Or(rule.Not(r.Applies()), rule.Points(r.Target.Table, r.On, w.binder.bind(inside))))), w.strangerDenied(f))
		}
	}
}

// computedKey finds a part of a key that is given as SQL which cannot be evaluated beforehand.
func (w *writeCheck) computedKey(r *model.Reference) *model.Field {
	for _, f := range model.NonNil(append(slices.Clone(r.Keys), r.TypeField)...) {
		cell := w.cells[f.Index]
		if cell != nil && cell.Origin != Blank && cell.Source != rule.Given && w.next[f.Index].Term.Source == rule.Unknown {
			return f
		}
	}
	return nil
}

// pointsAtSibling reports whether a key leads to a row of the same insert.
func (w *writeCheck) pointsAtSibling(r *model.Reference) bool {
	if r.Target != w.entity || w.change.Sibling == nil {
		return false
	}
	on := slices.Clone(r.On)
	for i, f := range r.Keys {
		on[i].Outer = w.next[f.Index].Term
		if on[i].Outer.Source != rule.Given {
			return false
		}
	}
	return w.change.Sibling(on)
}

func (w *writeCheck) referenceDenied(r *model.Reference, key *model.Field, target *boundView) Refusal {
	return func() error {
		if f := w.computedKey(r); f != nil && target.Denied == nil {
			return &Error{
				Kind: ErrUnscopable, Entity: w.entity.Entity, Action: w.action.String(), Field: f.Field,
				Reason: "the key is an expression, so the " + r.Target.Entity + " that it points at cannot be judged", Hint: "pass the value itself",
			}
		}
		needed := policy.LevelSystem
		if target.Denied != nil {
			needed = policy.LowestLevel(r.Target, policy.Read)
		}
		return &Error{
			Kind: ErrDenied, Entity: w.entity.Entity, Action: w.action.String(), Field: key.Field, Permission: policy.TablePermission(r.Target, policy.Read, needed),
			Reason: "the key points at no " + r.Target.Entity + " that the caller may read", Hint: "point it at one that they may read",
		}
	}
}
