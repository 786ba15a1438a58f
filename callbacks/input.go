package callbacks

import (
	"database/sql"
	"database/sql/driver"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

var timeType = reflect.TypeFor[time.Time]()

// input is the rows that a write was given, as structs or as maps.
type input struct {
	stmt    *gorm.Statement
	structs []reflect.Value
	fields  map[*rule.Column]*schema.Field
	maps    []map[*rule.Column]any
	// frozen is set in a rehearsal, whose copies can share an embedded pointer with the caller's structs.
	frozen bool
}

func (e *engine) newInput(stmt *gorm.Statement, table *rule.Table, dest any) input {
	in := input{stmt: stmt, frozen: e.observing}
	if maps, ok := mapsOf(dest); ok {
		in.maps = make([]map[*rule.Column]any, len(maps))
		for i, row := range maps {
			in.maps[i] = make(map[*rule.Column]any, len(row))
			for key, value := range row {
				if column := e.columnOfKey(stmt, table, key); column != nil {
					in.maps[i][column] = value
				}
			}
		}
		return in
	}
	in.structs = structsOf(reflect.ValueOf(dest))
	if len(in.structs) == 0 || !in.structs[0].IsValid() {
		return in
	}
	model := stmt.Schema
	if model == nil || model.ModelType != in.structs[0].Type() {
		other := gorm.Statement{DB: stmt.DB}
		if other.Parse(dest) != nil {
			return in
		}
		model = other.Schema
	}
	in.fields = e.fieldsOf(model, table)
	return in
}

type modelOfTable struct {
	model *schema.Schema
	table *rule.Table
}

// fieldsOf pairs a table's columns with the fields of a struct, which need not be its model.
func (e *engine) fieldsOf(model *schema.Schema, table *rule.Table) map[*rule.Column]*schema.Field {
	key := modelOfTable{model, table}
	fields, ok := e.fields.Get(key)
	if !ok {
		fields = map[*rule.Column]*schema.Field{}
		for _, name := range model.DBNames {
			if column := table.ByName[e.dialect.Key(name)]; column != nil {
				fields[column] = model.FieldsByDBName[name]
			}
		}
		e.fields.Put(key, fields, 1)
	}
	return fields
}

func (in input) len() int { return len(in.structs) + len(in.maps) }

// value returns what a row holds for a column right now.
func (in input) value(row int, column *rule.Column) authz.Value {
	if row < len(in.maps) {
		if raw, ok := in.maps[row][column]; ok {
			return valueOf(raw, authz.Named)
		}
	} else if field := in.fields[column]; field != nil && in.has(row, field) {
		raw, zero := field.ValueOf(in.stmt.Context, in.structs[row])
		if zero || field.FieldType.Kind() == reflect.Struct && storesAsZero(raw) {
			return valueOf(raw, authz.Blank)
		}
		return valueOf(raw, authz.Passed)
	}
	return valueOf(nil, authz.Blank)
}

// storesAsZero finds the zero in other shapes, such as a decimal that was parsed from "0".
func storesAsZero(raw any) bool {
	valuer, ok := raw.(driver.Valuer)
	if !ok || reflect.TypeOf(raw).Kind() != reflect.Struct {
		return false
	}
	zero, _ := reflect.Zero(reflect.TypeOf(raw)).Interface().(driver.Valuer)
	got, errGot := valuer.Value()
	want, errWant := zero.Value()
	return errGot == nil && errWant == nil && reflect.DeepEqual(got, want)
}

// key returns the primary key that a struct holds, or nil if a part of it is zero.
func (in input) key(row int, table *rule.Table) []rule.Join {
	var key []rule.Join
	for _, column := range table.Key {
		field := in.fields[column]
		if field == nil || !in.has(row, field) {
			return nil
		}
		raw, zero := field.ValueOf(in.stmt.Context, in.structs[row])
		if zero {
			return nil
		}
		key = append(key, given(column, raw))
	}
	return key
}

func (in input) has(row int, field *schema.Field) bool {
	return row < len(in.structs) && in.structs[row].IsValid() && in.structs[row].Type() == field.Schema.ModelType
}

// set shows a value in a struct. A nil value makes the field zero.
func (in input) set(row int, column *rule.Column, value any) error {
	field := in.fields[column]
	if in.frozen || field == nil || !in.has(row, field) || !in.structs[row].CanAddr() {
		return nil
	}
	return setField(in.stmt, field, in.structs[row], value)
}

func setField(stmt *gorm.Statement, field *schema.Field, row reflect.Value, value any) error {
	// GORM would write through a pointer, into a variable that may be shared.
	if _, zero := field.ValueOf(stmt.Context, row); !zero {
		field.ReflectValueOf(stmt.Context, row).SetZero()
	}
	if text, ok := value.(string); ok && field.FieldType == reflect.TypeFor[*uuid.UUID]() { // the usual stamp, on which GORM is slow
		id, err := uuid.Parse(text)
		field.ReflectValueOf(stmt.Context, row).Set(reflect.ValueOf(&id))
		return err
	} else if value == nil {
		return nil
	}
	return field.Set(stmt.Context, row, value)
}

func valueOf(raw any, origin authz.Origin) authz.Value {
	return authz.Value{Origin: origin, Source: sourceOf(raw), Raw: raw}
}

// sourceOf tells a value that GORM binds from one that it writes as SQL, in the
// order in which Statement.AddVar does.
func sourceOf(raw any) rule.Source {
	value := reflect.ValueOf(raw)
	if value.Kind() == reflect.Pointer && value.IsNil() {
		return rule.Given
	}
	switch raw.(type) {
	case sql.NamedArg, clause.Column, clause.Table, gorm.Valuer, clause.Expression, *gorm.DB:
		return rule.Computed
	case nil, driver.Valuer, []byte:
		return rule.Given
	}
	if kind := value.Kind(); (kind == reflect.Slice || kind == reflect.Array) && value.Type().Elem().Kind() != reflect.Uint8 {
		return rule.Computed
	}
	return rule.Given
}

func mapsOf(dest any) ([]map[string]any, bool) {
	switch v := dest.(type) {
	case map[string]any:
		return []map[string]any{v}, true
	case *map[string]any:
		return []map[string]any{*v}, true
	case []map[string]any:
		return v, true
	case *[]map[string]any:
		return *v, true
	}
	return nil, false
}

// structsOf lists the structs in a value. An element that is none is the zero Value.
func structsOf(value reflect.Value) []reflect.Value {
	value = indirect(value)
	switch value.Kind() {
	case reflect.Struct:
		return []reflect.Value{value}
	case reflect.Slice, reflect.Array:
		rows := make([]reflect.Value, value.Len())
		for i := range rows {
			if row := indirect(value.Index(i)); row.Kind() == reflect.Struct {
				rows[i] = row
			}
		}
		return rows
	default:
		return nil
	}
}

func indirect(value reflect.Value) reflect.Value {
	for value.Kind() == reflect.Pointer || value.Kind() == reflect.Interface {
		value = value.Elem()
	}
	return value
}

// columnOfKey finds the column that GORM writes for a key of a map.
func (e *engine) columnOfKey(stmt *gorm.Statement, table *rule.Table, key string) *rule.Column {
	if stmt.Schema != nil {
		if field := stmt.Schema.LookUpField(key); field != nil {
			key = field.DBName
		}
	}
	name, _ := e.columnName(stmt, table, clause.Column{Name: key})
	return table.ByName[name]
}

// columnName returns the folded name that the database reads in a column as GORM quotes it.
func (e *engine) columnName(stmt *gorm.Statement, table *rule.Table, column clause.Column) (string, bool) {
	if known := table.ByName[column.Name]; known != nil && column == (clause.Column{Name: known.Name}) {
		return column.Name, true
	}
	tokens, _, err := sqllex.Lex(e.dialect.Syntax(), stmt.Quote(column))
	if err != nil || len(tokens) != 1 || !tokens[0].IsName() {
		return "", false
	}
	name := sqllex.Fold(tokens[0].Text)
	return name, table.ByName[name] != nil || !slices.ContainsFunc(table.Columns, func(c *rule.Column) bool { return e.dialect.Syntax().Respells(name, c.Name) })
}
