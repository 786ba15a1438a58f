package sheets

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
)

// table is a governed model, as one caller may use it.
type table struct {
	ctx     context.Context
	plugin  *gormown.Plugin
	dialect dialect.Dialect
	entity  string
	schema  *schema.Schema
	// described is what the plugin knows of the model.
	described *model.Entity
	options   Options
	columns   []*column
	keys      []*column
	uniques   [][]*column
	// byName has the exact names, and byLooseName those without case and punctuation.
	byName      map[string]*column
	byLooseName map[string][]*column
}

// column is a field that the database stores.
type column struct {
	*schema.Field
	// dates is nil unless the driver moves a date into a zone of its own.
	dates dialect.ZonedDates
	// name is the field's in [gormown.Fields], and the header in a sheet.
	name string
	kind valueKind

	readable, creatable, updatable bool
	// selfUpdating is set for what every update rewrites: its time and its author.
	selfUpdating bool
	// firstAuthor is set for a createdby field.
	firstAuthor bool
}

// openTable checks that the caller may take an operation on the query's model.
func openTable(db *gorm.DB, op operation, options Options) (*table, error) {
	if db.Error != nil {
		return nil, db.Error
	}
	plugin, err := pluginOf(db)
	if err != nil {
		return nil, err
	}
	if db.Statement.Model == nil {
		return nil, errors.New("sheets: the query names no model; begin it with db.Model(&Task{})")
	}
	statement := gorm.Statement{DB: db}
	if err := statement.Parse(db.Statement.Model); err != nil {
		return nil, fmt.Errorf("sheets: %w", err)
	}
	t := &table{ctx: db.Statement.Context, plugin: plugin, schema: statement.Schema}
	for _, entity := range plugin.Entities() {
		if entity.Type == t.schema.ModelType {
			t.entity = entity.Name
		}
	}
	if t.entity == "" {
		return nil, fmt.Errorf("sheets: %s is none of Config.Models", t.schema.ModelType)
	}
	if err := op.require(t.ctx, plugin, t.entity); err != nil {
		return nil, err
	}
	if engine := authz.Of(plugin); engine.Shadowed().Has(t.entity) {
		return nil, engine.Refuse(t.ctx, &authz.Error{
			Kind: authz.ErrUnscopable, Entity: t.entity,
			Reason: "it is in shadow mode, where a sheet would reach everybody's rows", Hint: "enforce the entity first",
		})
	}
	if t.options, err = options.settled(); err != nil {
		return nil, err
	}
	allowed, err := plugin.In(db).Fields(t.ctx, t.entity)
	if err != nil {
		return nil, err
	}
	catalog := authz.Of(plugin).Catalog()
	t.dialect, t.described = catalog.Dialect, catalog.ByName[t.entity]
	t.addColumns(allowed)
	t.uniques = t.uniqueKeys()
	return t, nil
}

func (t *table) addColumns(allowed gormown.Fields) {
	t.byName, t.byLooseName = map[string]*column{}, map[string][]*column{}
	for _, dbName := range t.schema.DBNames {
		field := t.schema.FieldsByDBName[dbName]
		name := strings.Join(field.EmbeddedBindNames, ".")
		stamp := t.stampOf(dbName)
		c := &column{
			Field: field, name: name, kind: kindOf(field, t.dialect),
			readable:     slices.Contains(allowed.Readable, name),
			creatable:    slices.Contains(allowed.Creatable, name),
			updatable:    slices.Contains(allowed.Updatable, name),
			selfUpdating: field.AutoUpdateTime > 0 || stamp != "" && stamp != model.TagCreatedBy,
			firstAuthor:  stamp == model.TagCreatedBy,
		}
		c.dates, _ = t.dialect.(dialect.ZonedDates)
		t.columns, t.byName[dbName] = append(t.columns, c), c
		if field.PrimaryKey {
			t.keys = append(t.keys, c)
		}
		for _, alias := range slices.Compact([]string{loose(name), loose(dbName)}) {
			t.byLooseName[alias] = append(t.byLooseName[alias], c)
		}
	}
	for _, c := range t.columns {
		t.byName[c.name] = c
	}
}

// stampOf returns the tag createdby or updatedby of a column, or "".
func (t *table) stampOf(dbName string) string {
	for _, f := range t.described.Stamps {
		if f.Name == dbName {
			return f.Stamp
		}
	}
	return ""
}

func loose(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// match returns the columns that a name may mean.
func (t *table) match(name string) []*column {
	if c := t.byName[name]; c != nil {
		return []*column{c}
	}
	return t.byLooseName[loose(name)]
}

// named returns the one column that a name means.
func (t *table) named(name string) (*column, error) {
	switch found := t.match(name); len(found) {
	case 0:
		return nil, fmt.Errorf("%s is not a field of %s", quote(name), t.entity)
	case 1:
		return found[0], nil
	default:
		return nil, fmt.Errorf("%s could be %s or %s; write the name exactly", quote(name), found[0].name, found[1].name)
	}
}

// choose returns the named columns, all of which must be usable for an action.
func (t *table) choose(names []string, action string, usable func(*column) bool) ([]*column, error) {
	var chosen []*column
	for _, name := range names {
		c, err := t.named(name)
		switch {
		case err != nil:
			return nil, badRequest("%v", err)
		case !usable(c):
			return nil, denial{&gormown.Error{
				Entity: t.entity, Action: action, Field: c.name,
				Reason: fmt.Sprintf("the caller may not %s %s.%s", action, t.entity, c.name), Hint: "leave the field out",
			}}
		case slices.Contains(chosen, c):
			return nil, badRequest("the field %s is named twice", c.name)
		}
		chosen = append(chosen, c)
	}
	return chosen, nil
}

// newRow returns a pointer to a zero struct of the model.
func (t *table) newRow() reflect.Value { return reflect.New(t.schema.ModelType) }

func (c *column) isReadable() bool { return c.readable }

func (c *column) marksDeletion() bool {
	_, ok := reflect.New(c.IndirectFieldType).Interface().(schema.DeleteClausesInterface)
	return ok
}
