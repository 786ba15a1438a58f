// Package policytest draws random policies, rows and callers, and says what the
// rules let each caller do.
//
// Its model takes the plugin's public types as plain data and calls none of its
// code. It judges one row at a time, so any back end can be compared with it.
package policytest

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

// Values gives an entity a column of each kind.
type Values struct {
	Title *string
	Score *int64
	Rank  int32
	Ratio *float64
	Done  *bool
	Due   *time.Time `gorm:"precision:6"`
	Ref   *uuid.UUID `gorm:"type:uuid"`
	Tags  List       `gorm:"type:jsonb"`
	Words []any      `gorm:"type:text;serializer:json"`
}

// Project has every kind of owner, and declares the link table.
type Project struct {
	ID         int64
	OwnerID    *int64     `owninguser:"true"`
	ReviewerID *int64     `owninguser:"true"`
	TeamID     *uuid.UUID `gorm:"type:uuid" owningteam:"true"`
	UnitID     *string    `owningbusinessunit:"true"`
	OrgID      *int64     `owningorganization:"true"`
	Cost       *int64     `readroles:"alpha,beta" writeroles:"alpha,gamma"`
	Values
	Labels []Label `gorm:"many2many:project_labels"`
}

// Note has an owner but no team, and may follow its project.
type Note struct {
	ID        int64
	OwnerID   *int64 `owninguser:"true"`
	ProjectID *int64
	Project   *Project
	Values
}

// Label has no owner.
type Label struct {
	ID int64
	Values
}

// LinkTable joins projects and labels.
const LinkTable = "project_labels"

// Link is a row of [LinkTable].
type Link struct{ ProjectID, LabelID int64 }

// Models lists the governed models.
func Models() []any { return []any{&Project{}, &Note{}, &Label{}} }

// List is a JSON array of scalars.
type List []any

// Value stores a nil list as NULL.
func (l List) Value() (driver.Value, error) {
	if l == nil {
		return nil, nil
	}
	text, err := json.Marshal([]any(l))
	return string(text), err
}

// GormDBDataType replaces jsonb where there is only json.
func (List) GormDBDataType(db *gorm.DB, _ *schema.Field) string {
	if db.Name() == "mysql" {
		return "json"
	}
	return ""
}

// Scan keeps every digit of an integer.
func (l *List) Scan(source any) error {
	if *l = nil; source == nil {
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(fmt.Sprintf("%s", source)))
	decoder.UseNumber()
	return decoder.Decode((*[]any)(l))
}

// Kind is the type of a column.
type Kind string

// The kinds. In a [Row] they are string, int64 (twice), float64, bool, time.Time, uuid.UUID and List.
const (
	Text     Kind = "text"
	Int      Kind = "int"
	SmallInt Kind = "small"
	Float    Kind = "float"
	Bool     Kind = "bool"
	Time     Kind = "time"
	UUID     Kind = "uuid"
	JSON     Kind = "list"
)

// Column describes a field.
type Column struct {
	Field, Name string
	Kind        Kind

	readRoles, writeRoles []string
}

// Entity describes a model.
type Entity struct {
	Name, Table string
	// Columns leaves out the key. The plain ones come first.
	Columns []*Column

	plain []*Column // neither an owner nor a reference
	model reflect.Type
}

func column(field, name string, kind Kind) *Column {
	return &Column{Field: field, Name: name, Kind: kind}
}

var (
	owner    = column("OwnerID", "owner_id", Int)
	reviewer = column("ReviewerID", "reviewer_id", Int)
	team     = column("TeamID", "team_id", UUID)
	unit     = column("UnitID", "unit_id", Text)
	org      = column("OrgID", "org_id", Int)
	project  = column("ProjectID", "project_id", Int)
	cost     = &Column{"Cost", "cost", Int, []string{"alpha", "beta"}, []string{"alpha", "gamma"}}
	words    = column("Words", "words", JSON)

	valueColumns = []*Column{
		column("Title", "title", Text), column("Score", "score", Int), column("Rank", "rank", SmallInt),
		column("Ratio", "ratio", Float), column("Done", "done", Bool), column("Due", "due", Time),
		column("Ref", "ref", UUID), column("Tags", "tags", JSON), words,
	}
)

// The entities.
var (
	Projects = entity[Project]("projects", append(slices.Clip(valueColumns), cost), owner, reviewer, team, unit, org)
	Notes    = entity[Note]("notes", valueColumns, owner, project)
	Labels   = entity[Label]("labels", valueColumns)
	Entities = []*Entity{Projects, Notes, Labels}
)

func entity[T any](table string, plain []*Column, others ...*Column) *Entity {
	model := reflect.TypeFor[T]()
	return &Entity{Name: model.Name(), Table: table, Columns: slices.Concat(plain, others), plain: plain, model: model}
}

func (e *Entity) has(c *Column) bool { return slices.Contains(e.Columns, c) }

func (c *Column) goesBy(name string) bool {
	name = strings.TrimPrefix(name, "data.")
	return name == c.Field || name == c.Name
}

// Row holds values by the names of their columns. One that is left out is NULL.
type Row map[string]any

// ID returns the key.
func (r Row) ID() int64 {
	id, _ := r["id"].(int64)
	return id
}

// String is the same for rows with equal values.
func (r Row) String() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(r)) {
		if r[name] != nil {
			parts = append(parts, name+"="+spell(r[name]))
		}
	}
	return "{" + strings.Join(parts, " ") + "}"
}

func spell(value any) string {
	if moment, ok := value.(time.Time); ok {
		value = moment.UTC()
	}
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// Struct returns a pointer to a new struct of the model, filled from a row.
func (e *Entity) Struct(row Row) any {
	target := reflect.New(e.model)
	target.Elem().FieldByName("ID").SetInt(row.ID())
	for _, c := range e.Columns {
		if row[c.Name] == nil {
			continue
		}
		field := target.Elem().FieldByName(c.Field)
		if field.Kind() == reflect.Pointer {
			field.Set(reflect.New(field.Type().Elem()))
			field = field.Elem()
		}
		field.Set(reflect.ValueOf(row[c.Name]).Convert(field.Type()))
	}
	return target.Interface()
}

// Slice returns a pointer to a new slice of the model's structs.
func (e *Entity) Slice(rows ...Row) any {
	slice := reflect.New(reflect.SliceOf(e.model))
	for _, row := range rows {
		slice.Elem().Set(reflect.Append(slice.Elem(), reflect.ValueOf(e.Struct(row)).Elem()))
	}
	return slice.Interface()
}

// Rows is the reverse of Slice.
func (e *Entity) Rows(slice any) []Row {
	var rows []Row
	for _, source := range reflect.ValueOf(slice).Elem().Seq2() {
		row := Row{"id": source.FieldByName("ID").Int()}
		for _, c := range e.Columns {
			switch field := source.FieldByName(c.Field); {
			case field.CanInt():
				row[c.Name] = field.Int()
			case field.IsNil():
			case c.Kind == JSON:
				row[c.Name] = field.Convert(reflect.TypeFor[List]()).Interface()
			default:
				row[c.Name] = field.Elem().Interface()
			}
		}
		rows = append(rows, row)
	}
	return rows
}
