package callbacks

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"reflect"

	"gorm.io/gorm"
	stock "gorm.io/gorm/callbacks"
)

func (e *engine) query(db *gorm.DB, next callback) {
	s, ok := e.scopeQuery(db)
	switch {
	case !ok:
	case s != nil && s.masked:
		scanNullAsZero(db, next)
		s.forgetColumnsOnError()
	default:
		next(db)
	}
}

func (e *engine) row(db *gorm.DB, next callback) {
	s, ok := e.scopeQuery(db)
	if ok {
		if next(db); s != nil {
			s.forgetColumnsOnError()
		}
		return
	}
	// Rows reports db.Error, but Row would return nil for its caller to trip over.
	if rows, _ := db.Get("rows"); rows != true {
		db.Statement.Dest = failedRow(db.Error)
	}
}

// scopeQuery builds and scopes a query. The scope is nil if it needs none.
func (e *engine) scopeQuery(db *gorm.DB) (s *scope, ok bool) {
	caller := e.Caller(db.Statement.Context)
	if db.Error != nil || caller == nil || isSubquery(db) {
		return nil, true
	}
	if stock.BuildQuerySQL(db); db.Error != nil {
		return nil, false
	}
	s, err := e.scopeText(db, caller)
	e.fail(db, reading, err)
	return s, err == nil
}

// scanNullAsZero lets Pluck read a hidden column into a slice of numbers or
// strings, which GORM otherwise does only for the fields of a struct.
func scanNullAsZero(db *gorm.DB, next callback) {
	stmt := db.Statement
	dest, list := stmt.Dest, stmt.ReflectValue
	if db.DryRun || list.Kind() != reflect.Slice || !list.CanSet() || !isPlain(list.Type().Elem()) {
		next(db)
		return
	}
	pointers := reflect.New(reflect.SliceOf(reflect.PointerTo(reflect.PointerTo(list.Type().Elem()))))
	stmt.Dest, stmt.ReflectValue = pointers.Interface(), pointers.Elem()
	next(db)
	stmt.Dest, stmt.ReflectValue = dest, list
	if db.Error != nil {
		return
	}
	values := reflect.MakeSlice(list.Type(), pointers.Elem().Len(), pointers.Elem().Len())
	for i := range values.Len() {
		if value := pointers.Elem().Index(i).Elem(); !value.IsNil() {
			values.Index(i).Set(value.Elem())
		}
	}
	list.Set(values)
}

func isPlain(t reflect.Type) bool {
	kind := t.Kind()
	basic := kind >= reflect.Bool && kind <= reflect.Float64 || kind == reflect.String || t == timeType
	return basic && !reflect.PointerTo(t).Implements(reflect.TypeFor[sql.Scanner]())
}

// failedRow returns a row whose Scan and Err give an error. database/sql makes
// one only by failing to run a query.
func failedRow(err error) *sql.Row {
	db := sql.OpenDB(failingConnector{err})
	defer db.Close()
	return db.QueryRowContext(context.Background(), "")
}

type failingConnector struct{ err error }

func (c failingConnector) Connect(context.Context) (driver.Conn, error) { return nil, c.err }
func (c failingConnector) Open(string) (driver.Conn, error)             { return nil, c.err }
func (c failingConnector) Driver() driver.Driver                        { return c }
