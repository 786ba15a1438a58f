package authz

import (
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// stampAuthors writes the caller into createdby and updatedby, over what a struct holds. The system writes them as it likes.
func (w *writeCheck) stampAuthors() {
	if w.req.caller.isTrusted() {
		return
	}
	for _, f := range w.entity.Stamps {
		cell := w.cells[f.Index]
		if cell != nil && beforeHooks(cell).Origin == Named {
			w.require(rule.False, fieldDenied(w.entity, w.action, f, "the field is "+f.Stamp+", which only the plugin writes", "leave it out"))
		}
		if w.action != policy.Update || f.Stamp != model.TagCreatedBy {
			w.stamp(f, w.binder.callerValue(f.Author(), f))
		} else if cell != nil {
			w.keep(f)
		}
	}
}

// stampOwners fills in the owners that the creator of a new row left out: the caller as the main
// owner, their unit and organization, and their active team if they may create rows there.
func (w *writeCheck) stampOwners() {
	e := w.entity
	if w.req.caller.kind == system {
		return
	}
	if main := e.MainOwner(); main != nil && w.req.caller.kind == signedIn {
		cell := w.cells[main.Index]
		forced := w.locked(main) && (cell == nil || cell.Input == nil)
		if forced || w.ownerless() {
			w.stamp(main, w.binder.callerValue(rule.UserID, main))
		}
		if w.locked(main) {
			w.cells[main.Index] = nil // the stamp has replaced what was sent, so that is no write to a locked field
		}
	}
	w.stampPlacement()
	if w.rights.teamCreate != rule.False && w.verdict.Denied == nil {
		w.stampMember()
	}
	if team := e.Team; team != nil && w.isUnset(team) && (w.cells[team.Index] == nil || w.cells[team.Index].Origin != Named) {
		before, active := w.next[team.Index], w.binder.callerValue(rule.ActiveTeam, team)
		w.next[team.Index] = rule.Value(team.Column, active)
		if active != nil && policy.MayAssignTeam(ownerChange{w}, w.entity) != rule.False {
			w.stamp(team, active)
		} else {
			w.next[team.Index] = before
		}
	}
}

// ownerless reports whether the row has been given neither a main owner nor a team.
func (w *writeCheck) ownerless() bool {
	return !slices.ContainsFunc(model.NonNil(w.entity.MainOwner(), w.entity.Team), func(f *model.Field) bool { return !w.isUnset(f) })
}

// stamp writes a converted value in the place of whatever was sent.
func (w *writeCheck) stamp(f *model.Field, value any) {
	edit := stampEdit(f, value)
	w.next[f.Index] = rule.Value(f.Column, edit.Value)
	w.edit(edit)
}

func stampEdit(f *model.Field, value any) Edit {
	if kind := f.Source.FieldType.Kind(); value == nil && kind != reflect.Pointer && kind != reflect.Struct {
		value = f.Type.Zero // the column may be NOT NULL
	}
	return Edit{Column: f.Column, When: rule.True, Replace: true, Value: value}
}

// hideStamps keeps an owner that the plugin chose out of the struct, if the caller may not read it.
func (w *writeCheck) hideStamps() {
	for i, edit := range w.verdict.Edits {
		if edit.Replace && w.entity.Fields[edit.Column.Index].Owner != "" && w.after(w.view.Mask(edit.Column)) != rule.True {
			w.verdict.Edits[i].Secret = true
		}
	}
}

// stampMember makes the caller the main owner of a row that was given only a team,
// if their role in that team lets them create nothing but their own rows.
func (w *writeCheck) stampMember() {
	main, team := w.entity.MainOwner(), w.entity.Team
	if main == nil || team == nil || !w.isUnset(main) || !w.isBlank(main) {
		return
	}
	if rule.And(w.after(w.rights.anyFieldRows), policy.MayAssignTeam(ownerChange{w}, w.entity)) != rule.False {
		return
	}
	before, user := w.next[main.Index], w.binder.callerValue(rule.UserID, main)
	w.next[main.Index] = rule.Value(main.Column, user)
	if w.after(w.rights.teamCreate) != rule.False {
		w.stamp(main, user)
	} else {
		w.next[main.Index] = before
	}
}
