package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// placementValue returns the unit or the organization of a placement, whichever the field holds, converted for its column.
func (w *writeCheck) placementValue(f *model.Field, at Placement) any {
	name, id := "BusinessUnitID", at.BusinessUnitID
	if f == w.entity.Organization {
		name, id = "OrganizationID", at.OrganizationID
	}
	value, err := w.binder.convertID(name, id, f.Column)
	w.binder.fail(err)
	return value
}

// stampPlacement gives a new row its main owner's unit and organization, or else its creator's.
func (w *writeCheck) stampPlacement() {
	for _, f := range model.NonNil(w.entity.Unit, w.entity.Organization) {
		if !w.isUnset(f) && !w.isBlank(f) {
			continue
		}
		at := Placement{w.req.caller.principal.BusinessUnitID, w.req.caller.principal.OrganizationID}
		if main := w.entity.MainOwner(); main != nil && !w.isFixed(f) {
			if owners, known := w.locate(main); known {
				at = owners
			}
		}
		switch value, cell := w.placementValue(f, at), w.cells[f.Index]; {
		case value == nil:
		case cell == nil || cell.Origin != Named:
			w.stamp(f, value)
		case !w.isFixed(f):
			w.checkUnplaced(f)
		}
	}
}

// isFixed reports whether a field is the organization, behind the wall. It is then the caller's, whoever owns the row.
func (w *writeCheck) isFixed(f *model.Field) bool { return f == w.entity.Organization && w.isWalled() }

// isBlank reports whether the write sends nothing for a field, or only a struct's zero.
func (w *writeCheck) isBlank(f *model.Field) bool {
	return w.cells[f.Index] == nil || w.cells[f.Index].Origin == Blank
}

// followOwner moves a row to the unit and organization of its new main owner, unless the write gives them.
func (w *writeCheck) followOwner() {
	main := w.entity.MainOwner()
	for _, f := range model.NonNil(w.entity.Unit, w.entity.Organization) {
		if cell := w.cells[f.Index]; main == nil || w.isFixed(f) || w.unchanged(main) == rule.True || cell != nil && cell.Origin == Named {
			continue
		} else if !f.ReadOnly && w.locked(f) { // a uicreateonly unit or organization never moves
			continue
		}
		if w.next[main.Index].Term.Source == rule.Computed && w.req.engine.directory != nil {
			w.binder.fail(w.unknownOwnerError(main))
		}
		at, known := w.locate(main)
		value := w.placementValue(f, at)
		if known && (value != nil || w.becomesOwn(main) != rule.True) {
			sent := w.next[f.Index]
			w.move(f, value, rule.Not(w.unchanged(main)))
			if next := w.next[f.Index]; next.Term.Source == rule.Given && !rule.Equal(next.Term.Value, sent.Term.Value) {
				w.require(rule.Or(rule.Not(next.When), rule.Is(f.Column, rule.Same, value), w.rights.allows(f)), w.writeDenied(f))
			}
		}
	}
}

// move puts the new main owner's unit or organization into a field, on the rows whose owner changes.
func (w *writeCheck) move(f *model.Field, value any, ownerChanges rule.Cond) {
	sent, moves := w.next[f.Index].Term, ownerChanges
	switch {
	case sent.Source == rule.Given && rule.Equal(sent.Value, value):
		return
	case (w.change.Key != nil || w.change.Moves != nil) && (value != nil || !w.isBlank(f)):
		// The unit in a saved struct may be the old one, which is to follow the owner, or one that the
		// caller chose. Only the stored row tells which, and the struct must show the result, so ask now.
		// The check below refuses the write if the answer is no longer true by then.
		if !w.isBlank(f) {
			moves = rule.And(moves, w.unchanged(f))
		}
		if w.rowMoves(moves) {
			w.stamp(f, value)
		} else {
			moves = rule.Not(moves)
		}
		w.require(moves, fieldDenied(w.entity, policy.Update, f, "the row changed its owner during the write", "try again"))
	case sent.Source == rule.Stored:
		w.stamp(f, value)
		w.next[f.Index].When = moves
		w.edit(Edit{Column: f.Column, When: moves, Replace: true, Value: w.next[f.Index].Term.Value})
	}
}

// rowMoves asks whether a condition holds on the one stored row that the update is for.
func (w *writeCheck) rowMoves(moves rule.Cond) bool {
	if w.change.Moves != nil {
		return w.change.Moves(moves)
	}
	w.verdict.Basis = nil
	answers := w.binder.probe([]sqlgen.Question{{Match: w.change.Key, Conds: []rule.Cond{moves}}})
	return answers != nil && answers[0] != nil && answers[0].Holds[0]
}

// checkUnplaced checks a create whose map sets the unit or the organization to nil, where the row
// would otherwise get one. That takes the same right as an update that moves a row out of it.
func (w *writeCheck) checkUnplaced(f *model.Field) {
	allowed, needed, what := w.hasScope(policy.AssignAnything), policy.LevelSystem, "create the row without an organization"
	if f == w.entity.Unit {
		allowed, needed, what = rule.Or(allowed, w.hasScope(policy.AssignOrganizationUnit)), policy.LevelOrganization, "create the row without a unit"
	}
	w.requireAssign(allowed, f, needed, what)
}
