package admin

import (
	"cmp"
	"context"
	"database/sql"
	"encoding"
	"encoding/csv"
	"errors"
	"fmt"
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
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
)

// errNoRow answers alike for a row that is missing, one that the viewer may not read, and a key that no row can have.
var errNoRow = reject(http.StatusNotFound, "There is no such row that you may read.")

// errZeroKey is for a row that the plugin cannot be asked about, as it takes a struct without a key for the whole entity.
var errZeroKey = invalid("This row cannot be explained, as its key is empty or zero. The policy holds for it all the same.")

// keyValues returns a row's primary key by the names of its fields, and whether all of it is zero.
func (v *visit) keyValues(e *model.Entity, row reflect.Value) (key map[string]any, zero bool) {
	key, zero = map[string]any{}, true
	for _, f := range e.Model.PrimaryFields {
		value, unset := f.ValueOf(v.ctx, row.Elem())
		key[f.Name], zero = value, zero && unset
	}
	return key, zero
}

// visibleRow returns a struct that holds only a row's key, provided that the viewer can read that row.
func (v *visit) visibleRow(e *model.Entity, key string) (any, error) {
	row := reflect.New(e.Model.ModelType)
	fields, parts := e.Model.PrimaryFields, []string{key}
	if len(fields) == 0 {
		return nil, invalid("%s has no primary key, so none of its rows can be named.", e.Entity)
	} else if len(fields) > 1 {
		reader := csv.NewReader(strings.NewReader(key))
		reader.TrimLeadingSpace = true
		if parts, _ = reader.Read(); len(parts) != len(fields) {
			return nil, invalid("The key of %s has %d parts. Give them in this order: %s.", e.Entity, len(fields), strings.Join(e.Model.PrimaryFieldDBNames, ", "))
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
	if values, zero := v.keyValues(e, row); zero {
		found, err := v.findNamed(authz.NameSearch{Entity: e, Key: values})
		if len(found) > 0 {
			return nil, errZeroKey
		}
		return nil, cmp.Or(err, errNoRow)
	}
	err := query.Take(reflect.New(e.Model.ModelType).Interface()).Error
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
		reading, err = v.Plugin.Can(v.asOrganization(), "read", row.Interface())
		if err == nil && !reading.Allowed || errors.Is(err, gormown.ErrNoPrincipal) {
			return nil, errNoRow
		}
	}
	return row.Interface(), err
}

func (v *visit) asOrganization() context.Context {
	return gormown.AsOrganization(v.ctx, v.organization.ID, "check a row's organization")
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

// keyText is the inverse of what visibleRow does with a key.
func (v *visit) keyText(e *model.Entity, row reflect.Value) string {
	var parts []string
	for _, f := range e.Model.PrimaryFields {
		value := reflect.Indirect(f.ReflectValueOf(v.ctx, row.Elem()))
		switch own := value.Addr().Interface().(type) {
		case encoding.TextMarshaler:
			text, _ := own.MarshalText() // a key that has no text finds no row
			parts = append(parts, string(text))
		default:
			plain, _ := coltype.Plain(own)
			parts = append(parts, fmt.Sprint(plain))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{parts}) // it writes to memory
	return strings.TrimSuffix(line.String(), "\n")
}

// hiddenFields lists the fields of a row that the viewer may not read.
func (v *visit) hiddenFields(entity string, row any) ([]string, error) {
	all, err := v.Plugin.Fields(gormown.AsSystem(v.ctx, "list the fields of a model"), entity)
	if err != nil {
		return nil, err
	}
	own, err := v.Plugin.Fields(v.ctx, row)
	return slices.DeleteFunc(all.Readable, func(name string) bool { return slices.Contains(own.Readable, name) }), err
}

// ask returns the engine's side of a context, for what the plugin's own methods do not tell.
func (v *visit) ask(ctx context.Context) *authz.Request { return authz.Of(v.Plugin).Request(ctx, v.DB) }

// modelOf returns nil for a name that is no entity's.
func (v *visit) modelOf(entity string) *model.Entity {
	return authz.Of(v.Plugin).Catalog().ByName[entity]
}
