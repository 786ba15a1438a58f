package sqloracle

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// kind is a column's type, as far as the grammar tells types apart.
type kind string

const (
	integer  kind = "int"    // small and never negative, wherever the caller can see it
	text     kind = "text"   // in lower case
	digits   kind = "digits" // text that is a number, wherever the caller can see it
	email    kind = "email"  // text that compares without regard to case
	uuidKind kind = "uuid"
	jsonKind kind = "json"
)

// The roles that read protected columns.
const (
	finance = "finance"
	auditor = "auditor"
)

type column struct {
	name   string
	kind   kind
	reader string // the role that reads the column, if it is protected
}

type table struct {
	name    string
	columns []column
	keys    int    // how many of the first columns are the primary key
	base    string // for a view, the table that it shows
	child   bool   // its rows follow the project in project_id
	exempt  bool
	models  func() any // returns a pointer to an empty slice of the model
}

var (
	projects = &table{name: "projects", keys: 1, models: slice[Project], columns: []column{
		{"id", integer, ""}, {"owner_id", integer, auditor}, {"team_id", integer, ""}, {"name", text, ""},
		{"votes", integer, ""}, {"code", digits, ""}, {"email", email, finance}, {"end", integer, finance},
		{"year", integer, auditor}, {"meta", jsonKind, ""},
	}}
	tasks = &table{name: "tasks", keys: 1, models: slice[Task], columns: []column{
		{"id", uuidKind, ""}, {"owner_id", integer, ""}, {"team_id", integer, ""}, {"project_id", integer, ""},
		{"name", text, ""}, {"votes", integer, ""}, {"code", digits, ""}, {"email", email, ""}, {"meta", jsonKind, ""},
	}}
	entries = &table{name: "entries", keys: 2, models: slice[Entry], columns: []column{
		{"project_id", integer, ""}, {"line", integer, ""}, {"owner_id", integer, ""}, {"team_id", integer, ""},
		{"votes", integer, ""}, {"key", digits, finance}, {"value", integer, finance}, {"rows", integer, auditor},
	}}
	comments = &table{name: "comments", keys: 1, child: true, models: slice[Comment], columns: []column{
		{"id", integer, ""}, {"project_id", integer, ""}, {"name", text, auditor}, {"votes", integer, ""}, {"code", digits, ""},
	}}
	// efforts is a view whose ids repeat, though its model calls them a primary key.
	efforts = &table{name: "efforts", base: "effort_rows", columns: []column{
		{"id", integer, ""}, {"owner_id", integer, ""}, {"team_id", integer, ""}, {"votes", integer, ""},
		{"code", digits, ""}, {"value", integer, finance},
	}}
	labels = &table{name: "labels", keys: 1, exempt: true, columns: []column{
		{"id", integer, ""}, {"name", text, ""}, {"year", integer, ""}, {"email", email, ""},
	}}

	// tables lists a parent before its children.
	tables   = []*table{projects, tasks, entries, comments, efforts, labels}
	writable = []*table{projects, tasks, entries, comments}
)

type Project struct {
	ID      int
	OwnerID *int `owninguser:"true" readroles:"auditor"`
	TeamID  *int `owningteam:"true"`
	Name    *string
	Votes   *int
	Code    *string
	Email   *string `readroles:"finance"`
	End     *int    `readroles:"finance"`
	Year    *int    `readroles:"auditor"`
	Meta    *string `gorm:"type:json"`
}

type Task struct {
	ID        string `gorm:"type:uuid"`
	OwnerID   *int   `owninguser:"true"`
	TeamID    *int   `owningteam:"true"`
	ProjectID *int
	Name      *string
	Votes     *int
	Code      *string
	Email     *string
	Meta      *string `gorm:"type:json"`
}

type Entry struct {
	ProjectID int  `gorm:"primaryKey"`
	Line      int  `gorm:"primaryKey"`
	OwnerID   *int `owninguser:"true"`
	TeamID    *int `owningteam:"true"`
	Votes     *int
	Key       *string `readroles:"finance"`
	Value     *int    `readroles:"finance"`
	Rows      *int    `readroles:"auditor"`
}

type Comment struct {
	ID        int
	ProjectID *int
	Name      *string `readroles:"auditor"`
	Votes     *int
	Code      *string
}

type Effort struct {
	ID      int
	OwnerID *int `owninguser:"true"`
	TeamID  *int `owningteam:"true"`
	Votes   *int
	Code    *string
	Value   *int `readroles:"finance"`
}

func slice[Model any]() any { return &[]Model{} }

func config() gormown.Config {
	roles := []gormown.Role{{Name: finance}, {Name: auditor}}
	for _, at := range []level{userLevel, teamLevel} {
		reader, writer := gormown.Role{Name: "read " + string(at)}, gormown.Role{Name: "write " + string(at)}
		for _, entity := range []string{"Project", "Task", "Entry", "Effort"} {
			permission := func(action string) string { return fmt.Sprintf("TABLE_%s_%s_%s", entity, action, at) }
			reader.Permissions = append(reader.Permissions, permission("READ"))
			writer.Permissions = append(writer.Permissions, permission("CREATE"), permission("UPDATE"), permission("DELETE"))
		}
		roles = append(roles, reader, writer)
	}
	return gormown.Config{
		Models: []any{&Project{}, &Task{}, &Entry{}, &Comment{}, &Effort{}},
		Exempt: []string{labels.name},
		Policy: gormown.Policy{Roles: roles, Entities: []gormown.EntityPolicy{{Name: "Comment", Parent: "Project"}}},
	}
}

func (t *table) index(name string) int {
	return slices.IndexFunc(t.columns, func(c column) bool { return c.name == name })
}

// storage names the table that holds the rows.
func (t *table) storage() string {
	if t.base != "" {
		return t.base
	}
	return t.name
}

// keyNames returns the columns of the primary key, each after the prefix.
func (t *table) keyNames(prefix string) string {
	return joined(t.columns[:t.keys], func(c column) string { return prefix + c.name })
}

// definition returns the statements that create the table in a schema.
func (t *table) definition(d *dialect, schema string) []string {
	body := joined(t.columns, func(c column) string { return d.quote(c.name) + " " + d.types[c.kind] })
	if t.keys > 0 {
		body += ", PRIMARY KEY (" + t.keyNames("") + ")"
	}
	statements := []string{fmt.Sprintf("CREATE TABLE %s.%s (%s)", schema, t.storage(), body)}
	if t.base != "" {
		statements = append(statements, fmt.Sprintf("CREATE VIEW %[1]s.%[2]s AS SELECT * FROM %[1]s.%[3]s", schema, t.name, t.base))
	}
	return statements
}

// joined returns a list with commas.
func joined[T any](items []T, format func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = format(item)
	}
	return strings.Join(parts, ", ")
}
