package callbacks

import (
	"reflect"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

type cellKey struct {
	row    int
	column *rule.Column
}

// hookChange is a field before and after the model's hooks.
type hookChange struct{ before, after decision.Value }

// watchHooks runs the hooks and notes what they change: a hook may set a field
// that the caller may not.
func (e *engine) watchHooks(db *gorm.DB, u *unit, table *rule.Table, hooks callback) {
	stmt := db.Statement
	caller := e.Caller(stmt.Context)
	before := map[cellKey]decision.Value{}
	in := e.newInput(stmt, table, stmt.Dest)
	for _, column := range table.Columns {
		if caller.Watches(column) {
			for row := range in.len() {
				before[cellKey{row, column}] = detached(in.value(row, column))
			}
		}
	}
	hooks(db)
	in = e.newInput(stmt, table, stmt.Dest)
	u.hooked = map[cellKey]hookChange{}
	for key, was := range before {
		if now := in.value(key.row, key.column); !reflect.DeepEqual(was, now) {
			u.hooked[key] = hookChange{was, detached(now)}
		}
	}
}

// detached copies what a pointer points at, which a hook may change in place.
func detached(value decision.Value) decision.Value {
	if pointer := reflect.ValueOf(value.Raw); value.Source == rule.Given && pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
		clone := reflect.New(pointer.Type().Elem())
		clone.Elem().Set(pointer.Elem())
		value.Raw = clone.Interface()
	}
	return value
}

// hookChanges returns what the hooks changed in the rows of a statement.
func hookChanges(stmt *gorm.Statement) map[cellKey]hookChange {
	switch own, outer := units(stmt); {
	case outer != nil && outer.inserting:
		return outer.hooked
	case own != nil:
		return own.hooked
	}
	return nil
}

// cell reads one column of one row, with what the caller passed if a hook changed it.
func (in input) cell(row int, column *rule.Column, hooked map[cellKey]hookChange) decision.Cell {
	cell := decision.Cell{Column: column, Value: in.value(row, column)}
	if change, ok := hooked[cellKey{row, column}]; ok && reflect.DeepEqual(change.after, cell.Value) {
		cell.Input = &change.before
	}
	return cell
}
