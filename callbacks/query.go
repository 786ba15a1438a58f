package callbacks

import (
	"context"
	"database/sql"
	"reflect"
	"strings"

	"gorm.io/gorm"
	stock "gorm.io/gorm/callbacks"
	"gorm.io/gorm/utils"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/clone"
	"github.com/gormown/gormown/internal/replay"
)

func (e *engine) query(db *gorm.DB, next callback) {
	s, ok := e.scopeQuery(db)
	switch {
	case !ok:
	case s == nil:
		next(db)
	case s.rewrite.Masked():
		s.run(e.noting(s.caller, scanningNullAsZero(next)))
	default:
		s.run(e.noting(s.caller, next))
	}
}

func (e *engine) row(db *gorm.DB, next callback) {
	caller := e.gate.Caller(db)
	if caller != nil && !db.DryRun {
		caller = &streaming{Caller: caller, log: e.loads}
	}
	s, ok := e.scopeQueryAs(db, caller)
	switch {
	case !ok:
	case s != nil:
		s.runRows(next)
		e.noteRows(s)
		return
	case db.Error == nil || e.gate.Caller(db) == nil:
		next(db)
		return
	}
	// Rows reports db.Error, but Row would return nil for its caller to trip over.
	if !wantsRows(db) {
		db.Statement.Dest = replay.Failure(db.Error).Row()
	}
}

// scopeQuery builds and scopes a query. The scope is nil if it needs none.
func (e *engine) scopeQuery(db *gorm.DB) (s *statement, ok bool) {
	return e.scopeQueryAs(db, e.gate.Caller(db))
}

func (e *engine) scopeQueryAs(db *gorm.DB, caller authz.Caller) (s *statement, ok bool) {
	if db.Error != nil || caller == nil || isSubquery(db) {
		e.gate.Unchecked(db, reading)
		return nil, true
	}
	if stock.BuildQuerySQL(db); db.Error != nil {
		return nil, false
	}
	s, err := e.scopeRaw(db, caller)
	e.fail(db, reading, err)
	return s, err == nil
}

func scanningNullAsZero(next callback) callback {
	return func(db *gorm.DB) { scanNullAsZero(db, next) }
}

// scanNullAsZero makes a hidden column the zero value where GORM would do
// something else with NULL.
func scanNullAsZero(db *gorm.DB, next callback) {
	switch dest := db.Statement.ReflectValue; {
	case db.DryRun || !dest.CanSet():
		next(db)
	case dest.Kind() == reflect.Struct && !dest.IsZero():
		scanOver(db, next)
	case dest.Kind() == reflect.Slice:
		scanList(db, next)
	default:
		next(db)
	}
}

// scanList lets Pluck read NULL into a slice of numbers or strings, or of pointers to them.
func scanList(db *gorm.DB, next callback) {
	stmt := db.Statement
	dest, list := stmt.Dest, stmt.ReflectValue
	nullable := list.Type().Elem()
	if nullable.Kind() != reflect.Pointer {
		nullable = reflect.PointerTo(nullable)
	}
	if !isPlain(nullable.Elem()) {
		next(db)
		return
	}
	pointers := reflect.New(reflect.SliceOf(reflect.PointerTo(nullable)))
	stmt.Dest, stmt.ReflectValue = pointers.Interface(), pointers.Elem()
	next(db)
	stmt.Dest, stmt.ReflectValue = dest, list
	if db.Error != nil {
		return
	}
	values := reflect.MakeSlice(list.Type(), pointers.Elem().Len(), pointers.Elem().Len())
	for i := range values.Len() {
		switch value := pointers.Elem().Index(i).Elem(); {
		case nullable == list.Type().Elem():
			values.Index(i).Set(value)
		case !value.IsNil():
			values.Index(i).Set(value.Elem())
		}
	}
	list.Set(values)
}

// scanOver reads into a struct that holds values already. On NULL, GORM leaves
// most kinds of field as they are, so those that the result has are cleared first.
func scanOver(db *gorm.DB, next callback) {
	stmt := db.Statement
	pool, row := stmt.ConnPool, stmt.ReflectValue
	before := clone.Shallow(row)
	stmt.ConnPool = columnsFirst{pool, func(columns []string) { clearFields(db, columns) }}
	defer func() { stmt.ConnPool = pool }()
	if next(db); db.RowsAffected == 0 {
		row.Set(before)
	}
}

// columnsFirst reports the columns of a result before its rows are scanned.
type columnsFirst struct {
	gorm.ConnPool
	report func(columns []string)
}

func (p columnsFirst) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	rows, err := p.ConnPool.QueryContext(ctx, query, args...)
	if err == nil {
		columns, _ := rows.Columns() // the scan reports a failure
		p.report(columns)
	}
	return rows, err
}

// clearFields zeroes the fields and joined relations that the given columns fill.
func clearFields(db *gorm.DB, columns []string) {
	stmt, dest := db.Statement, gorm.Statement{DB: db}
	if dest.Parse(stmt.Dest) != nil {
		return // a struct that is one value, such as sql.NullString
	}
	for _, name := range columns {
		if mapped, ok := stmt.ColumnMapping[name]; ok {
			name = mapped
		}
		field := dest.Schema.LookUpField(name)
		if path := utils.SplitNestedRelationName(name); field == nil && len(path) > 1 {
			name = path[0]
			for _, join := range stmt.Joins {
				if join.Alias == name {
					name, _, _ = strings.Cut(join.Name, ".")
				}
			}
			field = dest.Schema.LookUpField(name)
		}
		if field != nil && field.Readable {
			clearField(stmt.ReflectValue, field.StructField.Index)
		}
	}
}

// clearField follows GORM's path to a field, where a negative step is an embedded
// pointer. It copies what those point to, so that a copy of the struct stays as it was.
func clearField(value reflect.Value, path []int) {
	for n, step := range path {
		if step >= 0 {
			value = value.Field(step)
			continue
		}
		if value = value.Field(-step - 1); value.IsNil() || n == len(path)-1 {
			break
		}
		value = clone.Unshare(value)
	}
	value.SetZero()
}

func isPlain(t reflect.Type) bool {
	kind := t.Kind()
	basic := kind >= reflect.Bool && kind <= reflect.Float64 || kind == reflect.String || t == timeType
	return basic && !reflect.PointerTo(t).Implements(reflect.TypeFor[sql.Scanner]())
}
