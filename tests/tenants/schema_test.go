package tenants

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Facts are the fields of every model. All columns are integers, so that rows are easy to draw and compare.
type Facts struct {
	ID      int64  `gorm:"primaryKey;autoIncrement:false"`
	OwnerID *int64 `owninguser:"true"`
	Level   *int64
	// Open is 1 on the rows that a rule may make public.
	Open *int64
	// Secret is the field that rules hide.
	Secret *int64
}

// Plan is global.
type Plan struct {
	Facts
	Projects []Project
	Tags     []Tag `gorm:"many2many:plan_tags"`
}

// Tag is optional: some tags are common to all organizations.
type Tag struct {
	Facts
	OrgID   *int64 `owningorganization:"true"`
	Aliases []Alias
}

// Alias belongs to the organization of its tag, if that has one.
type Alias struct {
	Facts
	TagID *int64
	Tag   *Tag
}

type Project struct {
	Facts
	OrgID    *int64 `owningorganization:"true"`
	PlanID   *int64
	Plan     *Plan
	ParentID *int64
	Parent   *Project
	Tasks    []Task
	Tags     []Tag `gorm:"many2many:project_tags"`
}

// Task has an organization of its own, and in some policies a parent too.
type Task struct {
	Facts
	OrgID     *int64 `owningorganization:"true"`
	ProjectID *int64
	Project   *Project
	Comments  []Comment
}

// Comment and Vote find their organization through a chain of parents.
type Comment struct {
	Facts
	TaskID *int64
	Task   *Task
	TagID  *int64
	Tag    *Tag
	Votes  []Vote
}

type Vote struct {
	Facts
	CommentID *int64
	Comment   *Comment
}

// Share is related to others only by the policy. Ref is a plain value, so it can name any organization's project.
type Share struct {
	Facts
	OrgID *int64 `owningorganization:"true"`
	Ref   *int64
}

// A key is a column that points at a table.
type key struct{ column, to string }

type table struct {
	name, entity string
	model        any
	// own is set if the table has the column org_id. Otherwise parent may name the key that leads to one.
	own    bool
	parent string
	keys   []key
	plain  []string
}

var (
	plans       = &table{name: "plans", entity: "Plan", model: &Plan{}}
	tags        = &table{name: "tags", entity: "Tag", model: &Tag{}, own: true}
	aliases     = &table{name: "aliases", entity: "Alias", model: &Alias{}, parent: "tag_id", keys: []key{{"tag_id", "tags"}}}
	projects    = &table{name: "projects", entity: "Project", model: &Project{}, own: true, keys: []key{{"plan_id", "plans"}, {"parent_id", "projects"}}}
	tasks       = &table{name: "tasks", entity: "Task", model: &Task{}, own: true, keys: []key{{"project_id", "projects"}}}
	comments    = &table{name: "comments", entity: "Comment", model: &Comment{}, parent: "task_id", keys: []key{{"task_id", "tasks"}, {"tag_id", "tags"}}}
	votes       = &table{name: "votes", entity: "Vote", model: &Vote{}, parent: "comment_id", keys: []key{{"comment_id", "comments"}}}
	shares      = &table{name: "shares", entity: "Share", model: &Share{}, own: true, plain: []string{"ref"}}
	planTags    = &table{name: "plan_tags", keys: []key{{"plan_id", "plans"}, {"tag_id", "tags"}}}
	projectTags = &table{name: "project_tags", keys: []key{{"project_id", "projects"}, {"tag_id", "tags"}}}

	entities = []*table{plans, tags, aliases, projects, tasks, comments, votes, shares}
	tables   = append(slices.Clone(entities), planTags, projectTags)
)

func (k key) target() *table {
	return tables[slices.IndexFunc(tables, func(t *table) bool { return t.name == k.to })]
}

func (t *table) isLink() bool { return t.model == nil }

func (t *table) columns() (all []string) {
	if !t.isLink() {
		all = []string{"id", "owner_id", "level", "open", "secret"}
	}
	if t.own {
		all = append(all, "org_id")
	}
	for _, k := range t.keys {
		all = append(all, k.column)
	}
	return append(all, t.plain...)
}

type relation struct {
	from *table
	name string
	to   *table
	// keys is set if the policy declares the relation, and link if it is many-to-many.
	keys map[string]string
	link *table
	many bool
}

var relations = []relation{
	{from: plans, name: "Projects", to: projects, many: true},
	{from: plans, name: "Tags", to: tags, many: true, link: planTags},
	{from: plans, name: "Shares", to: shares, keys: map[string]string{"level": "level"}},
	{from: tags, name: "Aliases", to: aliases, many: true},
	{from: tags, name: "Comments", to: comments, keys: map[string]string{"id": "tag_id"}},
	{from: aliases, name: "Tag", to: tags},
	{from: projects, name: "Plan", to: plans},
	{from: projects, name: "Parent", to: projects},
	{from: projects, name: "Tasks", to: tasks, many: true},
	{from: projects, name: "Tags", to: tags, many: true, link: projectTags},
	{from: projects, name: "Shares", to: shares, keys: map[string]string{"id": "ref"}},
	{from: tasks, name: "Project", to: projects},
	{from: tasks, name: "Comments", to: comments, many: true},
	{from: tasks, name: "Peers", to: votes, keys: map[string]string{"owner_id": "owner_id"}},
	{from: comments, name: "Task", to: tasks},
	{from: comments, name: "Tag", to: tags},
	{from: comments, name: "Votes", to: votes, many: true},
	{from: votes, name: "Comment", to: comments},
	{from: shares, name: "Project", to: projects, keys: map[string]string{"ref": "id"}},
}

func those[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}

// A row has no entry for a column that is NULL.
type row map[string]int64

// fill returns a pointer to a new struct of the table's model, with the row's values.
func (t *table) fill(r row) any {
	v := reflect.New(reflect.TypeOf(t.model).Elem())
	for column, value := range r {
		field := v.Elem().FieldByNameFunc(func(name string) bool { return strings.EqualFold(name, strings.ReplaceAll(column, "_", "")) })
		if column == "id" {
			field.SetInt(value)
		} else {
			field.Set(reflect.ValueOf(&value))
		}
	}
	return v.Interface()
}

// slice returns a pointer to a slice of the table's model.
func (t *table) slice(rows ...row) any {
	v := reflect.New(reflect.SliceOf(reflect.TypeOf(t.model).Elem()))
	for _, r := range rows {
		v.Elem().Set(reflect.Append(v.Elem(), reflect.ValueOf(t.fill(r)).Elem()))
	}
	return v.Interface()
}

// data is the content of a database.
type data map[*table][]row

func (d data) find(t *table, id int64) row {
	if i := slices.IndexFunc(d[t], func(r row) bool { return r["id"] == id }); i >= 0 {
		return d[t][i]
	}
	return nil
}

// organization is 0 for a global or common row. A link belongs to the organization of either end.
func (d data) organization(t *table, r row) int64 {
	for _, k := range t.keys {
		if t.isLink() || k.column == t.parent {
			if org := d.organization(k.target(), d.find(k.target(), r[k.column])); org != 0 {
				return org
			}
		}
	}
	return r["org_id"]
}

func (d data) where(keep func(*table, row) bool) data {
	kept := data{}
	for t, rows := range d {
		kept[t] = those(rows, func(r row) bool { return keep(t, r) })
	}
	return kept
}

func (t *table) line(r row) string { return fmt.Sprint(t.name, " ", map[string]int64(r)) }

func (d data) lines() (all []string) {
	for t, rows := range d {
		for _, r := range rows {
			all = append(all, t.line(r))
		}
	}
	slices.Sort(all)
	return all
}

// without returns the rows that another database does not hold in the same form.
func (d data) without(other data) data {
	return d.where(func(t *table, r row) bool {
		return !slices.ContainsFunc(other[t], func(o row) bool { return maps.Equal(o, r) })
	})
}
