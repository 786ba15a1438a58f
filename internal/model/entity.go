package model

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// Entity is a governed table, as its model describes it. No policy changes it.
type Entity struct {
	*rule.Table
	// Model is GORM's description of the struct.
	Model  *schema.Schema
	Fields []*Field // in the order of Columns
	// Users holds the owning users, the main owner first.
	Users []*Field
	// Team, Unit and Organization are nil if the model has no such field.
	Team, Unit, Organization *Field
	// Owners holds the fields of which one must always be set.
	Owners []*Field
	// Stamps holds the createdby and updatedby fields.
	Stamps          []*Field
	SoftDeleteField *Field
	// References holds the foreign keys that point at governed tables.
	References []*Reference
	// Ends is set for the link table of a many-to-many relation.
	Ends []*LinkEnd
	// tagged holds the tags of all Go fields, by path.
	tagged map[string]*Tags
	// patterns fit the entity's further tables.
	patterns []pattern
	// described is what the database's catalog last said of the columns of the model's own table.
	described atomic.Pointer[description]
}

// entityNamer is a model that chooses the name that permissions call it by.
type entityNamer interface{ EntityName() string }

func (c *Catalog) newEntity(model *schema.Schema, faults *Faults) *Entity {
	e := c.newTable(model)
	if namer, ok := reflect.New(model.ModelType).Interface().(entityNamer); ok {
		e.Entity = namer.EntityName()
	}
	if e.Entity == "" {
		faults.Add("table "+model.Table, "its model has no name; give it a method EntityName() string")
	}
	e.tagged = readTags(model, faults)
	onColumns := map[string]bool{}
	for _, f := range e.Fields {
		f.Tags = *e.tagged[f.Source.BindName()]
	}
	for _, source := range model.Fields {
		if f := e.fieldOf(source); f != nil {
			f.inherit(e.tagged[source.BindName()])
			onColumns[source.BindName()] = true
		}
	}
	for _, path := range slices.Sorted(maps.Keys(e.tagged)) {
		source := model.FieldsByBindName[path]
		if e.tagged[path].HasColumnTag() && !onColumns[path] {
			faults.Add(model.Name+"."+path, "the field has no column, so its tags would guard nothing; tag an exported field that GORM stores (for a relation, its key)")
		}
		if e.tagged[path].ownsLinks && (source == nil || source.TagSettings["MANY2MANY"] == "") {
			faults.Add(model.Name+"."+path, "%s belongs on a many2many field", tagOwnsLinks)
		}
	}
	for _, f := range e.Fields {
		e.fileByTags(f, faults)
	}
	e.settleOwners()
	return e
}

// newTable describes a model's columns and keys.
func (c *Catalog) newTable(model *schema.Schema) *Entity {
	table := &rule.Table{Entity: model.Name, ByName: map[string]*rule.Column{}}
	table.Schema, table.Name = splitTableName(model.Table)
	e := &Entity{Table: table, Model: model}
	for i, name := range model.DBNames {
		source := model.FieldsByDBName[name]
		column := &rule.Column{
			Table: table, Index: i, Name: name, Field: source.Name,
			Type:    c.Dialect.ColumnType(source),
			Array:   c.Dialect.Traits().Arrays && coltype.IsArray(source),
			Virtual: !source.Creatable && !source.Updatable && (source.IgnoreMigration || !source.Readable),
		}
		f := &Field{Column: column, Source: source, fromBase: c.fromBaseEntity(model, name), isUnset: rule.Is(column, rule.Unset, nil)}
		table.Columns, table.ByName[c.Dialect.Key(name)], e.Fields = append(table.Columns, column), column, append(e.Fields, f)
		if source.PrimaryKey {
			table.Key = append(table.Key, column)
		} else if source.Unique {
			table.Unique = append(table.Unique, []*rule.Column{column})
		}
		if _, ok := reflect.New(source.IndirectFieldType).Interface().(schema.DeleteClausesInterface); ok {
			e.SoftDeleteField, table.SoftDelete = f, column
		}
	}
	for _, index := range model.ParseIndexes() {
		var key []*rule.Column
		for _, part := range index.Fields {
			if f := e.fieldOf(part.Field); f != nil && part.Expression == "" {
				key = append(key, f.Column)
			}
		}
		if index.Class == "UNIQUE" && index.Where == "" && len(key) == len(index.Fields) {
			table.Unique = append(table.Unique, key)
		}
	}
	if key := c.GeneratedKey(model); key != nil {
		table.Generated = e.fieldOf(key).Column
	}
	return e
}

func splitTableName(name string) (schemaName, table string) {
	name = strings.NewReplacer(`"`, "", "`", "").Replace(name)
	if i := strings.LastIndexByte(name, '.'); i >= 0 {
		return name[:i], name[i+1:]
	}
	return "", name
}

func (e *Entity) fieldOf(source *schema.Field) *Field {
	if i := slices.IndexFunc(e.Fields, func(f *Field) bool { return f.Name == source.DBName }); i >= 0 {
		return e.Fields[i]
	}
	return nil
}

// fileByTags checks a field's tags against its type, and enters it among the entity's owners or stamps.
func (e *Entity) fileByTags(f *Field, faults *Faults) {
	where := e.Model.Name + "." + f.Field
	holdsID := slices.Contains([]rule.Kind{rule.String, rule.UUID, rule.Int, rule.Bytes}, f.Type.Kind)
	switch {
	case f.ByEmail && (f.Type.Kind != rule.String || f.Owner != ""):
		faults.Add(where, `%s:"email" needs a string field that is no owner`, f.Stamp)
	case f.ByActor && f.Owner != "":
		faults.Add(where, `%s:"actor" needs a field that is no owner`, f.Stamp)
	case (f.Owner != "" || f.Stamp != "") && (!holdsID || f.Virtual):
		faults.Add(where, "%s needs a column that holds a uuid, an integer or a string, and this field is a %s", f.Owner+f.Stamp, f.Source.FieldType)
	case f.Owner != "" && f.Stamp != "" && (f.Owner != TagUser || f.Stamp != TagCreatedBy):
		faults.Add(where, "a field cannot be both %s and %s", f.Owner, f.Stamp)
	case f.ReadRoles != nil && !e.CanHide(f):
		faults.Add(where, "%s cannot hide a primary key or the soft-delete column: GORM finds rows by them", tagReadRoles)
	}
	if f.Stamp != "" {
		e.Stamps = append(e.Stamps, f)
	}
	slots := map[string]**Field{TagTeam: &e.Team, TagUnit: &e.Unit, TagOrganization: &e.Organization}
	switch slot := slots[f.Owner]; {
	case f.Owner == TagUser && f.fromBase:
		e.Users = slices.Insert(e.Users, 0, f)
	case f.Owner == TagUser:
		e.Users = append(e.Users, f)
	case slot == nil:
	case *slot != nil:
		faults.Add(where, "%s is the %s already, and a row has only one", (*slot).Field, f.Owner)
	default:
		*slot = f
	}
}

// CanHide is false for the primary key and the soft-delete column, by which GORM finds rows.
func (e *Entity) CanHide(f *Field) bool { return !f.Source.PrimaryKey && f != e.SoftDeleteField }

// settleOwners chooses the fields of which one must be set. With BaseEntity, a further
// owning user such as a reviewer does not count. A unit or an organization counts only if there is nothing else.
func (e *Entity) settleOwners() {
	e.Owners = slices.Clone(e.Users)
	if main := e.MainOwner(); main != nil && main.fromBase {
		e.Owners = e.Owners[:1]
	}
	e.Owners = append(e.Owners, NonNil(e.Team)...)
	if len(e.Owners) == 0 {
		e.Owners = NonNil(e.Unit, e.Organization)
	}
}

// MainOwner returns the user field that a new row's creator goes into, or nil.
func (e *Entity) MainOwner() *Field {
	if len(e.Users) == 0 {
		return nil
	}
	return e.Users[0]
}

// FieldNamed finds a field by its column, its path or its Go name. Its second
// result is a suggestion, for a name that it does not find.
func (e *Entity) FieldNamed(name string) (found *Field, hint string) {
	var names []string
	for _, f := range e.Fields {
		if path := strings.Join(f.Source.EmbeddedBindNames, "."); f.Name == name || path == name {
			return f, ""
		}
		names = append(names, f.Field, f.Name)
	}
	for _, f := range e.Fields {
		if f.Field == name && found != nil {
			return nil, " (several fields have that name; use the column's)"
		} else if f.Field == name {
			found = f
		}
	}
	if found != nil {
		return found, ""
	}
	return nil, suggest.Hint(name, slices.Values(names))
}
