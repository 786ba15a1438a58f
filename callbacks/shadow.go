package callbacks

import (
	"reflect"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/clone"
)

// In shadow mode the enforcing engine takes the shadowed tables for exempt ones. A
// second, observing engine rehearses each statement on a copy first. It goes the same
// ways, runs only its checks, and reports what it finds instead of failing.

// observed has the observer rehearse a statement before a callback runs it.
func (e *engine) observed(action string, rehearse func(*engine, *gorm.DB, callback), wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
	if e.observer == nil {
		return wrap
	}
	return func(db *gorm.DB, next callback) {
		if db.Error == nil && !db.DryRun && e.observer.gate.Caller(db) != nil && !isReload(db) {
			rehearse(e.observer, rehearsalOf(db, action != reading), func(*gorm.DB) {})
		}
		wrap(db, next)
	}
}

// rehearsalOf copies a statement. GORM writes into a model while it builds, so for a write that is copied too.
func rehearsalOf(db *gorm.DB, writes bool) *gorm.DB {
	stmt := db.Statement
	rehearsal := db.Session(&gorm.Session{Context: stmt.Context}).Scopes()
	copied := rehearsal.Statement
	copied.BuildClauses = stmt.BuildClauses
	if own, _ := writeTxs(stmt); own != nil {
		u := *own
		u.stmt = copied
		copied.Settings.Store(writeTxKey{}, &u)
	}
	rows := stmt.ReflectValue
	if kind := rows.Kind(); !writes || !rows.CanAddr() || kind != reflect.Struct && kind != reflect.Slice && kind != reflect.Array {
		return rehearsal
	}
	copied.ReflectValue = copyRows(rows, stmt.Schema).Elem()
	for _, holder := range []*any{&copied.Model, &copied.Dest} {
		if held := indirect(reflect.ValueOf(*holder)); held.CanAddr() && held.Type() == rows.Type() && held.Addr().Pointer() == rows.Addr().Pointer() {
			*holder = copied.ReflectValue.Addr().Interface()
		}
	}
	return rehearsal
}

// copyRows returns a pointer to a copy of a struct, or of a list of them, whose columns can be set without touching the original.
func copyRows(value reflect.Value, model *schema.Schema) reflect.Value {
	copied := clone.Shallow(value)
	if value.Kind() == reflect.Slice {
		copied.Set(clone.Items(value))
	}
	if value.Kind() == reflect.Struct {
		unshareRow(copied, model)
		return copied.Addr()
	}
	for i := range value.Len() {
		unshareRow(copied.Index(i), model)
	}
	return copied.Addr()
}

func unshareRow(row reflect.Value, model *schema.Schema) {
	if row = unshare(row); model == nil || row.Type() != model.ModelType {
		return
	}
	for _, field := range model.FieldsByDBName {
		value := row
		for _, step := range field.StructField.Index {
			if value.Kind() == reflect.Struct { // else a nil pointer has ended the path
				value = unshare(value.Field(max(step, -step-1))) // a negative step is an embedded pointer
			}
		}
	}
}

// unshare points a pointer at a copy of its target, and returns that. Any other value is returned as it is.
func unshare(value reflect.Value) reflect.Value {
	for value.Kind() == reflect.Pointer && !value.IsNil() && value.CanSet() {
		value = clone.Unshare(value)
	}
	return value
}

func (e *engine) rehearseQuery(db *gorm.DB, _ callback) { e.scopeQuery(db) }

func (e *engine) rehearseCreate(db *gorm.DB, next callback) {
	e.dispatch(db, creating, next, buildCreate, rehearsing((*write).create))
}

func (e *engine) rehearseUpdate(db *gorm.DB, next callback) {
	e.dispatch(db, updating, next, buildUpdate, rehearsing((*write).update))
}

func (e *engine) rehearseDelete(db *gorm.DB, next callback) {
	e.dispatch(db, deleting, next, buildDelete, rehearsing((*write).delete))
}

func (e *engine) rehearseRaw(db *gorm.DB, next callback) { e.runRaw(db, "", e.gate.Caller(db), next) }

func rehearsing(check func(*write) error) func(*write) error {
	return func(w *write) error {
		if err := w.engine.lockForCheck(w.db); err != nil {
			return err
		}
		return w.engine.enforcer.InSavepoint(w.engine.conn(w.db), func() error { return check(w) })
	}
}

// noteForObserver opens a writeTx that the enforcing engine has no need of, since a
// rehearsal must know what the hooks changed, and which rows are associations.
func (e *engine) noteForObserver(db *gorm.DB) *writeTx {
	if e.observer == nil || db.Error != nil || db.DryRun || e.observer.gate.Caller(db) == nil {
		return nil
	}
	u, _ := writeTxs(db.Statement)
	if u == nil {
		u = newWriteTx(db.Statement)
		u.passive = true
	}
	if u.table == nil {
		u.table, _ = e.observer.target(db.Statement) // the rehearsal reports an unknown one
	}
	return u
}
