package gormown

import (
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// BaseEntity gives a model a key, owners and audit fields. Embedding it is
// optional: an existing schema needs only the tags.
type BaseEntity struct {
	// ID is generated when it is zero, as a version 7 uuid.
	ID uuid.UUID `gorm:"type:uuid;primaryKey"`
	// At least one of the two owners is always set.
	OwningUserID *uuid.UUID `gorm:"type:uuid;index" owninguser:"true"`
	OwningTeamID *uuid.UUID `gorm:"type:uuid;index" owningteam:"true"`
	CreatedAt    time.Time
	UpdatedAt    time.Time
	CreatedByID  *uuid.UUID `gorm:"type:uuid" createdby:"true"`
	UpdatedByID  *uuid.UUID `gorm:"type:uuid" updatedby:"true"`
}

// fromBaseEntity reports whether a column comes from an embedded BaseEntity,
// even if the model declares its field again.
func fromBaseEntity(model *schema.Schema, column string) bool {
	return slices.ContainsFunc(model.Fields, func(f *schema.Field) bool {
		holder := model.ModelType
		for _, name := range f.BindNames[:len(f.BindNames)-1] {
			inner, _ := holder.FieldByName(name)
			for holder = inner.Type; holder.Kind() == reflect.Pointer; {
				holder = holder.Elem()
			}
		}
		return f.DBName == column && holder == reflect.TypeFor[BaseEntity]()
	})
}

// generatedKey returns a model's field for BaseEntity.ID, or nil.
func generatedKey(model *schema.Schema) *schema.Field {
	for _, name := range model.DBNames {
		if f := model.FieldsByDBName[name]; f.Name == "ID" && f.FieldType == reflect.TypeFor[uuid.UUID]() && fromBaseEntity(model, name) {
			return f
		}
	}
	return nil
}

// stampAuthors writes the caller into createdby and updatedby, over what a struct holds.
func (d *draft) stampAuthors() {
	for _, f := range d.entity.stamps {
		cell := d.cells[f.Index]
		if cell != nil && passed(cell).Origin == decision.Named {
			d.check(rule.False, fieldDenied(d.entity, d.action, f, "the field is "+f.stamp+", which only the plugin writes", "leave it out"))
		}
		switch {
		case d.action == actUpdate && f.stamp == tagCreatedBy:
			if cell != nil {
				d.keep(f)
			}
		case f.byEmail:
			d.stamp(f, d.own(rule.Email, f))
		default:
			d.stamp(f, d.own(rule.UserID, f))
		}
	}
}

// stampOwners gives a new row the owners that its creator left out.
func (d *draft) stampOwners() {
	e := d.entity
	if main := e.mainOwner(); main != nil && d.kind == signedIn {
		cell := d.cells[main.Index]
		forced := d.locked(main) && (cell == nil || cell.Input == nil)
		if forced || d.ownerless() {
			d.stamp(main, d.own(rule.UserID, main))
		}
		if d.locked(main) {
			d.cells[main.Index] = nil // whatever was sent is no fault
		}
	}
	if d.stampPlacement(); d.rights.placed != rule.False && d.verdict.Denied == nil {
		d.stampMember()
	}
	if team := e.team; team != nil && d.isUnset(team) && (d.cells[team.Index] == nil || d.cells[team.Index].Origin != decision.Named) {
		before, active := d.next[team.Index], d.own(rule.ActiveTeam, team)
		d.next[team.Index] = rule.Value(team.Column, active)
		if active != nil && d.mayPlace() != rule.False {
			d.stamp(team, active)
		} else {
			d.next[team.Index] = before
		}
	}
}

// ownerless reports whether the row has been given neither a main owner nor a team.
func (d *draft) ownerless() bool {
	return !slices.ContainsFunc(present(d.entity.mainOwner(), d.entity.team), func(f *field) bool { return !d.isUnset(f) })
}

// stamp writes a converted value in the place of whatever was sent.
func (d *draft) stamp(f *field, value any) {
	if kind := f.source.FieldType.Kind(); value == nil && kind != reflect.Pointer && kind != reflect.Struct {
		value = f.Type.Zero // the column may be NOT NULL
	}
	d.next[f.Index] = rule.Value(f.Column, value)
	d.edit(decision.Edit{Column: f.Column, When: rule.True, Replace: true, Value: value})
}

// hideStamps keeps an owner that the plugin chose out of the struct, if the caller may not read it.
func (d *draft) hideStamps() {
	for i, edit := range d.verdict.Edits {
		if edit.Replace && d.entity.fields[edit.Column.Index].owner != "" && d.after(d.view.Mask(edit.Column)) != rule.True {
			d.verdict.Edits[i].Secret = true
		}
	}
}

// stampMember makes the caller the main owner of a row that was given only a team,
// if their role in that team lets them create nothing but their own rows.
func (d *draft) stampMember() {
	main, team := d.entity.mainOwner(), d.entity.team
	if main == nil || team == nil || !d.isUnset(main) || !d.isBlank(main) {
		return
	}
	if rule.And(d.after(d.rights.reached), d.mayPlace()) != rule.False {
		return
	}
	before, user := d.next[main.Index], d.own(rule.UserID, main)
	if d.next[main.Index] = rule.Value(main.Column, user); d.after(d.rights.placed) != rule.False {
		d.stamp(main, user)
	} else {
		d.next[main.Index] = before
	}
}
