package admin

import (
	"database/sql"
	"encoding"
	"encoding/csv"
	"errors"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// errNoRow answers alike for a row that is missing, one that the viewer may not read, and a key that no row can have.
var errNoRow = reject(http.StatusNotFound, "There is no such row that you may read.")

// rowFields adds the choice of an entity and a key.
func (f *form) rowFields(keyField field) (entity gormown.Entity, key string) {
	var name string
	spec := field{Kind: "select", Name: "entity", Label: "Table", Required: true}
	for _, e := range f.v.Plugin.Entities() {
		spec.Options = append(spec.Options, option{Value: e.Name, Label: e.Name})
		if e.Name == f.v.input.Get("entity") {
			entity = e
		}
	}
	if added := f.text(spec, &name); f.sent && entity.Type == nil {
		added.Problem = "Choose a table."
	}
	keyField.Name, keyField.Label = "key", "Key of the row"
	f.text(keyField, &key)
	return entity, key
}

// visibleRow returns a struct that holds only a row's key, provided that the viewer can read that row.
func (v *visit) visibleRow(entity gormown.Entity, key string) (any, error) {
	row := reflect.New(entity.Type)
	stmt := gorm.Statement{DB: v.DB}
	if err := stmt.Parse(row.Interface()); err != nil {
		return nil, err
	}
	fields, parts := stmt.Schema.PrimaryFields, []string{key}
	if len(fields) == 0 {
		return nil, invalid("%s has no primary key, so none of its rows can be named.", entity.Name)
	} else if len(fields) > 1 {
		reader := csv.NewReader(strings.NewReader(key))
		reader.TrimLeadingSpace = true
		if parts, _ = reader.Read(); len(parts) != len(fields) {
			return nil, invalid("The key of %s has %d parts. Give them in this order: %s.", entity.Name, len(fields), strings.Join(stmt.Schema.PrimaryFieldDBNames, ", "))
		}
	}
	query := v.DB.Session(&gorm.Session{NewDB: true, SkipHooks: true, Context: v.ctx})
	for i, f := range fields {
		value := f.ReflectValueOf(v.ctx, row.Elem())
		if !parseKey(value, parts[i]) || !fitsColumn(string(f.DataType), parts[i]) {
			return nil, errNoRow
		}
		query = query.Where(clause.Eq{Column: clause.Column{Table: clause.CurrentTable, Name: f.DBName}, Value: value.Interface()})
	}
	if row.Elem().IsZero() { // it would stand for the whole entity
		return nil, errNoRow
	}
	err := query.Take(reflect.New(entity.Type).Interface()).Error
	if errors.Is(err, gorm.ErrRecordNotFound) || errors.Is(err, gormown.ErrDenied) || errors.Is(err, gormown.ErrNoPrincipal) {
		return nil, errNoRow
	} else if err != nil {
		return nil, err
	}
	// In shadow mode the query finds any row.
	reading, err := v.Plugin.Can(v.ctx, "read", row.Interface())
	if err == nil && !reading.Allowed || errors.Is(err, gormown.ErrNoPrincipal) {
		return nil, errNoRow
	}
	if err == nil && v.inOrganization() {
		// Without isolate_organizations, or on a public row, the viewer's own rights can reach into another organization.
		reading, err = v.Plugin.Can(gormown.AsOrganization(v.ctx, v.organization.ID, "check a row's organization"), "read", row.Interface())
		if err == nil && !reading.Allowed || errors.Is(err, gormown.ErrNoPrincipal) {
			return nil, errNoRow
		}
	}
	return row.Interface(), err
}

// fitsColumn keeps from PostgreSQL the texts that it would answer with an error.
func fitsColumn(dataType, text string) bool {
	return utf8.ValidString(text) && !strings.ContainsRune(text, 0) && (!strings.EqualFold(dataType, "uuid") || uuid.Validate(text) == nil)
}

func parseKey(target reflect.Value, text string) bool {
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	switch own := target.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		return own.UnmarshalText([]byte(text)) == nil
	case sql.Scanner:
		return own.Scan(text) == nil
	}
	switch {
	case target.Kind() == reflect.String:
		target.SetString(text)
		return true
	case target.CanInt():
		n, err := strconv.ParseInt(text, 10, target.Type().Bits())
		target.SetInt(n)
		return err == nil
	case target.CanUint():
		n, err := strconv.ParseUint(text, 10, min(target.Type().Bits(), 63)) // no database holds more
		target.SetUint(n)
		return err == nil
	}
	return false
}

// seesAll reports whether the viewer may read every field of a row.
func (v *visit) seesAll(entity gormown.Entity, row any) (bool, error) {
	all, err := v.Plugin.Fields(gormown.AsSystem(v.ctx, "list the fields of a model"), entity.Name)
	if err != nil {
		return false, err
	}
	own, err := v.Plugin.Fields(v.ctx, row)
	return err == nil && slices.Equal(own.Readable, all.Readable), err
}
