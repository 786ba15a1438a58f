package callbacks

import (
	"context"
	"database/sql/driver"
	"reflect"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
)

type cellKey struct {
	row    int
	column *rule.Column
}

// hookChange is a field before and after the model's hooks.
type hookChange struct{ before, after authz.Value }

// beforeHooks opens the write's writeTx, and runs the hooks that come before it.
func (e *engine) beforeHooks(db *gorm.DB, action string, before, after bool, hooks callback) {
	associations := carriesAssociations(db.Statement)
	u, table := e.begin(db, action, before || after, associations)
	watcher := e
	if table == nil && (before || after || associations) {
		watcher, u = e.observer, e.noteForObserver(db)
	}
	if u == nil || u.table == nil || !before {
		undoOnPanic(db, hooks)
		return
	}
	watcher.watchHooks(db, u, hooks)
}

// runHooks marks the statements that the hooks of a governed model run: like the
// hooks themselves, those may write that model's ui fields.
func runHooks(db *gorm.DB, hooks callback) {
	stmt := db.Statement
	if u, _ := writeTxs(stmt); u != nil && u.table != nil {
		mark, outer := &authz.Hook{Table: u.table}, stmt.Context
		marked := context.WithValue(outer, authz.HookKey{}, mark)
		stmt.Context = marked
		defer func() {
			if mark.Over.Store(true); stmt.Context == marked {
				stmt.Context = outer
			}
		}()
	}
	undoOnPanic(db, hooks)
}

// watchHooks runs the hooks and notes what they change: a hook may set a field
// that the caller may not.
func (e *engine) watchHooks(db *gorm.DB, u *writeTx, hooks callback) {
	stmt, caller := db.Statement, e.gate.Caller(db)
	before := map[cellKey]authz.Value{}
	in := e.newInput(stmt, u.table, stmt.Dest)
	for _, column := range u.table.Columns {
		if caller.Watches(column) {
			for row := range in.len() {
				before[cellKey{row, column}] = snapshot(in.value(row, column))
			}
		}
	}
	runHooks(db, hooks)
	in = e.newInput(stmt, u.table, stmt.Dest)
	u.hooked = map[cellKey]hookChange{}
	for key, was := range before {
		if now := snapshot(in.value(key.row, key.column)); !reflect.DeepEqual(was, now) {
			u.hooked[key] = hookChange{was, now}
		}
	}
}

// snapshot keeps a value as the database would get it, since a hook may change a pointer's target or a map in place.
func snapshot(value authz.Value) authz.Value {
	if _, valuer := value.Raw.(driver.Valuer); value.Source != rule.Given && !valuer {
		return value
	}
	plain, err := coltype.Plain(value.Raw)
	if err != nil {
		return value
	}
	if data, ok := plain.([]byte); ok {
		plain = slices.Clone(data)
	}
	return authz.Value{Origin: value.Origin, Source: rule.Given, Raw: plain}
}

// hookChanges returns what the hooks changed in the rows of a statement.
func hookChanges(stmt *gorm.Statement) map[cellKey]hookChange {
	switch own, outer := writeTxs(stmt); {
	case outer != nil && outer.inserting:
		return outer.hooked
	case own != nil:
		return own.hooked
	}
	return nil
}

// cell reads one column of one row, with what the caller passed if a hook changed it.
func (in input) cell(row int, column *rule.Column, hooked map[cellKey]hookChange) authz.Cell {
	cell := authz.Cell{Column: column, Value: in.value(row, column)}
	change, ok := hooked[cellKey{row, column}]
	if !ok || !reflect.DeepEqual(change.after, snapshot(cell.Value)) {
		return cell
	}
	cell.Input = new(change.before)
	// A hook that turns nil into an empty map or slice has not given the field a value.
	if field := in.fields[column]; field != nil && change.before.Origin == authz.Blank && in.has(row, field) {
		if v := field.ReflectValueOf(in.stmt.Context, in.structs[row]); (v.Kind() == reflect.Map || v.Kind() == reflect.Slice) && v.Len() == 0 {
			cell.Origin = authz.Blank
		}
	}
	return cell
}
