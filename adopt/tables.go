package adopt

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// open returns the plugin's tables, and a handle without the conditions that db may carry.
func open(ctx context.Context, db *gorm.DB) (*tables, *gorm.DB, error) {
	if _, system := gormown.SystemReason(ctx); !system {
		return nil, nil, errors.New("adopt: this sees all rows, and needs a context from gormown.AsSystem")
	}
	engine := authz.Of(db.Plugins[new(gormown.Plugin).Name()])
	if engine == nil {
		return nil, nil, errors.New("adopt: gormown is not registered on this handle; pass it to db.Use first")
	}
	if db.DryRun {
		return nil, nil, errors.New("adopt: the handle is a dry run, which reads nothing")
	}
	return tablesOf(engine.Policy()), db.Session(&gorm.Session{NewDB: true, Context: ctx}), db.Error
}

func ownerless(db *gorm.DB, m governedTable) *gorm.DB { return unsetIn(db, m, m.Owners...) }

// unsetIn selects the rows in which some owner columns are all NULL or zero. It names the
// table and not the model, which keeps hooks, timestamps and soft deletion out.
func unsetIn(db *gorm.DB, m governedTable, owners ...*rule.Column) *gorm.DB {
	db = m.catalog.OnTable(db, m.OwnName())
	for _, owner := range owners {
		column := clause.Column{Name: owner.Name}
		var zero clause.Expression = clause.Eq{Column: column, Value: owner.Type.Zero}
		if kind := owner.Type.Kind; kind == rule.String || kind == rule.UUID {
			// No caller has the empty text or the nil uuid as an id, whichever of the two is the field's zero.
			zero = clause.Expr{SQL: m.catalog.Dialect.AsText() + " IN (?, '', ?)", Vars: []any{column, owner.Type.Zero, uuid.Nil.String()}}
		}
		db = db.Where(clause.Or(clause.Eq{Column: column}, zero))
	}
	return db
}

// tables is what this package needs to know of a plugin's tables.
type tables struct {
	Dialect dialect.Dialect
	// Models holds the governed tables, link tables too, by name.
	Models []governedTable
	// Catalog knows the families, and the schemas that the configuration names.
	Catalog *model.Catalog
	// Knows reports whether a table is governed or exempt.
	Knows func(schema, name string) bool
	// Governs reports whether a table is governed.
	Governs func(schema, name string) bool
}

// governedTable is a governed table with its owner columns. Those that it lacks are nil.
type governedTable struct {
	*rule.Table
	catalog *model.Catalog
	entity  *model.Entity
	Type    reflect.Type
	// Qualified is the table's name with its schema, if it needs one.
	Qualified                      string
	User, Team, Unit, Organization *rule.Column
	// Owners are the columns of which one must be set.
	Owners []*rule.Column
	// NeedsOrganization says that the wall hides a row whose Organization is unset, and HasCommonRows that such a row is common to all.
	NeedsOrganization, HasCommonRows bool
	// FieldTypes holds the Go type of each of Columns, without its pointer.
	FieldTypes []reflect.Type
}

// at describes another table of the same family.
func (m governedTable) at(name rule.TableName) governedTable {
	m.Table, m.Qualified = m.At(name), name.String()
	return m
}

func tablesOf(p *policy.Policy) *tables {
	c := p.Catalog
	all := &tables{Dialect: c.Dialect, Catalog: c}
	all.Knows = func(schema, name string) bool {
		_, known := c.Find(schema, name)
		return known
	}
	all.Governs = func(schema, name string) bool {
		e, _ := c.Find(schema, name)
		return e != nil
	}
	for _, e := range c.Governed() {
		all.Models = append(all.Models, describe(p, e))
	}
	slices.SortFunc(all.Models, func(a, b governedTable) int { return strings.Compare(a.Qualified, b.Qualified) })
	return all
}

func describe(p *policy.Policy, e *model.Entity) governedTable {
	column := func(f *model.Field) *rule.Column {
		if f == nil {
			return nil
		}
		return f.Column
	}
	t := governedTable{
		Table: e.Table, catalog: p.Catalog, entity: e, Type: e.Model.ModelType, Qualified: e.OwnName().String(),
		User: column(e.MainOwner()), Team: column(e.Team), Unit: column(e.Unit), Organization: column(e.Organization),
		NeedsOrganization: p.Isolated && e.Organization != nil && p.Tenancy(e) == "", HasCommonRows: p.Tenancy(e) == policy.TenancyOptional,
	}
	for _, f := range e.Owners {
		t.Owners = append(t.Owners, f.Column)
	}
	for _, f := range e.Fields {
		t.FieldTypes = append(t.FieldTypes, f.Source.IndirectFieldType)
	}
	return t
}
