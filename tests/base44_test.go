package tests

import (
	"context"
	"database/sql/driver"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
)

// Base44Task has Base44's built-in fields and no owner: its rules alone decide.
type Base44Task struct {
	ID          uint
	CreatedBy   string     `createdby:"email"`
	CreatedByID *uuid.UUID `createdby:"true"`
	AppID       string
	Environment string
	IsSample    bool
	DeletedAt   gorm.DeletedAt

	Title, Description, Priority string
	Completed                    bool
	DueDate                      *time.Time
	Tags                         []string `gorm:"serializer:json"`
	InternalNotes                string
	Department, Status           *string
	Salary                       int
}

func (Base44Task) EntityName() string { return "Task" }

var (
	base44Ann = caller{UserID: alice, Email: "ann@example.com", Roles: []string{"user"}, OrganizationID: "acme", BusinessUnitID: "sales", Attrs: map[string]any{
		"department": "sales", "level": "senior", "limit": 20, "departments": []string{"sales", "legal"}, "skills": []string{"go", "sql"},
		"office": map[string]any{"department": "legal"},
	}}
	// base44Ben lacks all that a user can lack but the address.
	base44Ben   = caller{UserID: bob, Email: "ben@example.com", Roles: []string{"user"}}
	base44Admin = caller{UserID: carol, Email: "root@example.com", Roles: []string{"admin"}, Attrs: map[string]any{"level": "junior"}}
)

func base44Config(t *testing.T, file string, model any) gormown.Config {
	t.Helper()
	policy, err := policyfile.Parse("task.jsonc", []byte(file))
	require.NoError(t, err)
	return gormown.Config{Models: []any{model}, Policy: policy}
}

func base44Rules(rls string) string {
	return `{"name": "Task", "type": "object", "properties": {}, "rls": ` + rls + `}`
}

// seedBase44 stores a and b for Ann, and c and d for Ben. Row d is NULL wherever it can be.
func seedBase44(w *world) {
	due := time.Date(2030, 6, 1, 0, 0, 0, 0, time.UTC)
	w.seed([]*Base44Task{
		{
			Title: "a", CreatedBy: base44Ann.Email, CreatedByID: &alice, AppID: "acme", Environment: "prod", Priority: "user", Salary: 10,
			Department: new("sales"), Status: new("approved"), Tags: []string{"go", "sql", "web"}, DueDate: &due, InternalNotes: "note a",
		},
		{
			Title: "b", CreatedBy: base44Ann.Email, CreatedByID: &alice, AppID: "acme", Environment: "dev", Priority: "admin", Salary: 20,
			Department: new("legal"), Status: new("draft"), Tags: []string{"go"}, DueDate: new(due.AddDate(1, 0, 0)), IsSample: true,
		},
		{
			Title: "c", CreatedBy: base44Ben.Email, CreatedByID: &bob, AppID: "other", Environment: "prod", Salary: 30,
			Department: new("sales"), Status: new("draft"), Tags: []string{"sql", "golang"}, Completed: true,
		},
		{Title: "d", CreatedBy: base44Ben.Email, CreatedByID: &bob, Salary: 40},
	})
}

func base44Titles(t *testing.T, db *gorm.DB) string {
	t.Helper()
	return strings.Join(column[Base44Task](t, db, "title"), "")
}

// Each condition must pick the same rows for reading, updating and deleting.
func TestBase44Conditions(t *testing.T) {
	for _, c := range []struct{ condition, ann, ben, admin string }{
		{`true`, "abcd", "abcd", "abcd"},
		{`false`, "", "", ""},
		{`{"created_by": "{{user.email}}"}`, "ab", "cd", ""},
		{`{"data.department": "{{user.data.department}}"}`, "ac", "", ""},
		{`{"data.status": "approved"}`, "a", "a", "a"},
		{`{"user_condition": {"role": "admin"}}`, "", "", "abcd"},
		{`{"user_condition": {"data.level": "senior"}}`, "abcd", "", ""},
		{`{"$or": [{"created_by": "{{user.email}}"}, {"user_condition": {"role": "admin"}}]}`, "ab", "cd", "abcd"},

		{`{"created_by_id": "{{user.id}}"}`, "ab", "cd", ""},
		{`{"entity_name": "Task"}`, "abcd", "abcd", "abcd"},
		{`{"entity_name": "Note"}`, "", "", ""},
		{`{"app_id": "acme", "environment": "prod"}`, "a", "a", "a"},
		{`{"is_sample": false}`, "acd", "acd", "acd"},

		{`{"data.priority": "{{user.role}}"}`, "a", "a", "b"},
		{`{"app_id": "{{user.organization}}"}`, "ab", "", ""},
		{`{"data.department": "{{user.business_unit}}"}`, "ac", "", ""},
		{`{"data.department": "{{user.data.office.department}}"}`, "b", "", ""},
		{`{"user_condition": {"email": "ben@example.com"}}`, "", "abcd", ""},
		{`{"user_condition": {"id": "` + alice.String() + `"}}`, "abcd", "", ""},
		{`{"user_condition": {"role": "user", "data.level": {"$in": ["junior", "senior"]}}}`, "abcd", "", ""},
		{`{"user_condition": {"data.level": {"$ne": "senior"}}}`, "", "", "abcd"},

		{`{"$and": [{"created_by": "{{user.email}}"}, {"data.status": "draft"}]}`, "b", "c", ""},
		{`{"$nor": [{"data.status": "approved"}, {"data.completed": true}]}`, "bd", "bd", "bd"},
		{`{"$nor": [{"data.department": "{{user.data.department}}"}]}`, "bd", "", ""},
		{`{"data.status": {"$in": ["approved", "rejected"]}}`, "a", "a", "a"},
		{`{"data.status": {"$nin": ["approved", "rejected"]}}`, "bcd", "bcd", "bcd"},
		{`{"data.department": {"$in": "{{user.data.departments}}"}}`, "abc", "", ""},
		{`{"data.department": {"$nin": "{{user.data.departments}}"}}`, "d", "", ""},
		{`{"data.status": {"$ne": "draft"}}`, "ad", "ad", "ad"},
		{`{"data.status": null}`, "d", "d", "d"},
		{`{"data.salary": {"$gt": 10, "$lte": 30}}`, "bc", "bc", "bc"},
		{`{"data.salary": {"$gte": "{{user.data.limit}}"}}`, "bcd", "", ""},
		{`{"data.due_date": {"$lt": "2031-01-01"}}`, "a", "a", "a"},
		{`{"data.tags": {"$all": ["sql", "go"]}}`, "a", "a", "a"},
		{`{"data.tags": {"$all": "{{user.data.skills}}"}}`, "a", "", ""},
		{`{"data.tags": "go"}`, "ab", "ab", "ab"},
		{`{"data.tags": {"$nin": ["web", "golang"]}}`, "bd", "bd", "bd"},
	} {
		t.Run(c.condition, func(t *testing.T) {
			file := base44Rules(fmt.Sprintf(`{"read": %s, "update": %[1]s, "delete": %[1]s}`, c.condition))
			each(t, base44Config(t, file, &Base44Task{}), func(_ *testing.T, w *world) {
				for want, who := range map[*string]caller{&c.ann: base44Ann, &c.ben: base44Ben, &c.admin: base44Admin} {
					w.run(who.Email, func(t *testing.T, w *world) {
						seedBase44(w)
						// With no row in reach, a call may be refused outright.
						passed := func(result *gorm.DB) {
							t.Helper()
							if result.Error != nil {
								require.Empty(t, *want, result.Error)
								requireKind(t, result.Error, gormown.ErrDenied)
							}
						}
						var read []string
						passed(w.as(who).Model(&Base44Task{}).Order("title").Pluck("title", &read))
						require.Equal(t, *want, strings.Join(read, ""), "read")
						passed(w.as(who).Model(&Base44Task{}).Where("title <> ''").Update("description", "seen"))
						require.Equal(t, *want, base44Titles(t, w.plain.Where("description = 'seen'")), "updated")
						passed(w.as(who).Where("title <> ''").Delete(&Base44Task{}))
						require.Equal(t, *want, base44Titles(t, w.plain.Unscoped().Where("deleted_at IS NOT NULL")), "deleted")
					})
				}
			})
		})
	}
}

func TestBase44SoftDeleteFields(t *testing.T) {
	for condition, want := range map[string]string{
		`{"is_deleted": false}`:                   "acd",
		`{"is_deleted": true}`:                    "b",
		`{"deleted_date": null}`:                  "acd",
		`{"deleted_date": {"$gt": "2020-01-01"}}`: "b",
	} {
		t.Run(condition, func(t *testing.T) {
			each(t, base44Config(t, base44Rules(`{"read": `+condition+`}`), &Base44Task{}), func(t *testing.T, w *world) {
				seedBase44(w)
				w.affects(1, w.plain.Delete(&Base44Task{}, "title = 'b'"))
				require.Equal(t, want, base44Titles(t, w.as(base44Ann).Unscoped()))
			})
		})
	}
}

func TestBase44CreateCondition(t *testing.T) {
	file := base44Rules(`{"create": {"created_by": "{{user.email}}", "data.department": "{{user.data.department}}"}}`)
	each(t, base44Config(t, file, &Base44Task{}), func(t *testing.T, w *world) {
		w.affects(1, w.as(base44Ann).Create(&Base44Task{Title: "a", Department: new("sales")}))
		w.denied(func() *gorm.DB { return w.as(base44Ann).Create(&Base44Task{Title: "b", Department: new("legal")}) })
		w.denied(func() *gorm.DB { return w.as(base44Ben).Create(&Base44Task{Title: "c"}) })
		require.Equal(t, "a", base44Titles(t, w.plain))
		w.denied(func() *gorm.DB { return w.as(base44Ann).Find(&[]Base44Task{}) })
	})
}

func TestBase44RowExample(t *testing.T) {
	const file = `{
		"name": "task", "type": "object", "properties": {"title": {"type": "string"}},
		"rls": {
			"create": true,
			"read": {"created_by": "{{user.email}}"},
			"update": {"created_by": "{{user.email}}"},
			"delete": {"user_condition": {"role": "admin"}}
		}
	}`
	each(t, base44Config(t, file, &Base44Task{}), func(t *testing.T, w *world) {
		mine := &Base44Task{Title: "a", CreatedBy: base44Ben.Email}
		w.affects(1, w.as(base44Ann).Create(mine))
		row := stored[Base44Task](w, mine.ID)
		require.Equal(t, base44Ann.Email, row.CreatedBy)
		require.Equal(t, &alice, row.CreatedByID)
		w.denied(func() *gorm.DB {
			return w.db.WithContext(gormown.AsAnonymous(context.Background())).Create(&Base44Task{Title: "b"})
		})

		require.Equal(t, "a", base44Titles(t, w.as(base44Ann)))
		require.Empty(t, base44Titles(t, w.as(base44Ben)))
		require.Empty(t, base44Titles(t, w.as(base44Admin)))

		w.missed(func() *gorm.DB { return w.as(base44Ben).Model(&Base44Task{ID: mine.ID}).Update("title", "stolen") })
		w.denied(func() *gorm.DB {
			return w.as(base44Ann).Model(&Base44Task{ID: mine.ID}).Update("created_by", base44Ben.Email)
		})
		w.affects(1, w.as(base44Ann).Model(&Base44Task{ID: mine.ID}).Update("title", "z"))
		require.Equal(t, "z", base44Titles(t, w.plain))

		w.denied(func() *gorm.DB { return w.as(base44Ann).Delete(&Base44Task{}, mine.ID) })
		w.affects(1, w.as(base44Admin).Delete(&Base44Task{}, mine.ID))
		require.Empty(t, base44Titles(t, w.plain))
	})
}

func TestBase44FieldExample(t *testing.T) {
	const file = `{
		"name": "Task",
		"properties": {
			"salary": {
				"type": "number",
				"rls": {"read": {"user_condition": {"role": "admin"}}, "write": {"user_condition": {"role": "admin"}}}
			},
			"internal_notes": {"type": "string", "rls": {"read": {"created_by": "{{user.email}}"}, "write": false}}
		},
		"rls": {"create": true, "read": true, "update": true}
	}`
	each(t, base44Config(t, file, &Base44Task{}), func(t *testing.T, w *world) {
		seedBase44(w)
		for _, c := range []struct {
			who    caller
			salary int
			notes  string
		}{{base44Ann, 0, "note a"}, {base44Ben, 0, ""}, {base44Admin, 10, ""}} {
			var row Base44Task
			require.NoError(t, w.as(c.who).Take(&row, "title = 'a'").Error)
			require.Equal(t, c.salary, row.Salary, c.who.Email)
			require.Equal(t, c.notes, row.InternalNotes, c.who.Email)
		}
		require.Empty(t, base44Titles(t, w.as(base44Ann).Where("salary > 0")))

		set := func(who caller, name string, value any) *gorm.DB {
			return w.as(who).Model(&Base44Task{}).Where("title = 'a'").Update(name, value)
		}
		w.denied(func() *gorm.DB { return set(base44Ann, "salary", 99) })
		w.denied(func() *gorm.DB { return w.as(base44Ann).Create(&Base44Task{Title: "e", Salary: 99}) })
		w.denied(func() *gorm.DB { return set(base44Admin, "internal_notes", "new") })
		w.affects(1, set(base44Admin, "salary", 99))
		require.Equal(t, 99, stored[Base44Task](w, "title = 'a'").Salary)
	})
}

func TestBase44CompleteExample(t *testing.T) {
	const file = `{
		"name": "Task",
		"type": "object",
		"title": "Task",
		"description": "Something to do, by a date",
		"properties": {
			"title": {"type": "string", "minLength": 1, "maxLength": 200},
			"description": {"type": "string", "maxLength": 1000},
			"priority": {"type": "string", "enum": ["low", "medium", "high"], "default": "medium"},
			"completed": {"type": "boolean", "default": false},
			"due_date": {"type": "string", "format": "date"},
			"tags": {"type": "array", "items": {"type": "string"}},
			"internal_notes": {
				"type": "string",
				"rls": {"read": {"user_condition": {"role": "admin"}}, "write": {"user_condition": {"role": "admin"}}}
			}
		},
		"required": ["title"],
		"rls": {
			"create": true,
			"read": {"created_by": "{{user.email}}"},
			"update": {"created_by": "{{user.email}}"},
			"delete": {"created_by": "{{user.email}}"}
		}
	}`
	each(t, base44Config(t, file, &Base44Task{}), func(t *testing.T, w *world) {
		seedBase44(w)
		w.affects(1, w.as(base44Admin).Create(&Base44Task{Title: "e", InternalNotes: "note e"}))
		w.denied(func() *gorm.DB { return w.as(base44Ann).Create(&Base44Task{Title: "f", InternalNotes: "note f"}) })
		require.Equal(t, []string{"note e"}, column[Base44Task](t, w.as(base44Admin), "internal_notes"))
		require.Equal(t, "ab", base44Titles(t, w.as(base44Ann)))

		var row Base44Task
		require.NoError(t, w.as(base44Ann).Take(&row, "title = 'a'").Error)
		require.Empty(t, row.InternalNotes)
		row.Completed, row.Tags = true, []string{"done"}
		w.affects(1, w.as(base44Ann).Save(&row))
		saved := stored[Base44Task](w, row.ID)
		require.True(t, saved.Completed)
		require.Equal(t, []string{"done"}, saved.Tags)
		require.Equal(t, "note a", saved.InternalNotes)

		w.missed(func() *gorm.DB { return w.as(base44Admin).Delete(&Base44Task{}, row.ID) })
		w.affects(1, w.as(base44Ann).Delete(&Base44Task{}, row.ID))
		require.Equal(t, "bcde", base44Titles(t, w.plain))
	})
}

// base44Words is a PostgreSQL array of words that need no quotes.
type base44Words []string

func (words base44Words) Value() (driver.Value, error) {
	if words == nil {
		return nil, nil
	}
	return "{" + strings.Join(words, ",") + "}", nil
}

func (words *base44Words) Scan(value any) error {
	text, _ := value.(string)
	*words = strings.FieldsFunc(text, func(c rune) bool { return slices.Contains([]rune("{,}"), c) })
	return nil
}

type Base44Article struct {
	ID    uint
	Title string
	Tags  base44Words `gorm:"type:text[]"`
	Marks []string    `gorm:"serializer:json;type:jsonb"`
}

func (Base44Article) EntityName() string { return "Task" }

func TestBase44AllOverPostgresColumns(t *testing.T) {
	for _, field := range []string{"tags", "marks"} {
		t.Run(field, func(t *testing.T) {
			d := testdb.Postgres(t)
			w := &world{t: t, dialect: d.Name, db: d.Open(t, &gorm.Config{Logger: logger.Discard}), plain: d.Open(t)}
			file := base44Rules(fmt.Sprintf(`{
				"create": {"data.%s": {"$all": ["go", "sql"]}},
				"read": {"data.%[1]s": {"$all": "{{user.data.skills}}"}},
				"delete": {"data.%[1]s": {"$all": ["go"]}}
			}`, field))
			require.NoError(t, w.plain.AutoMigrate(&Base44Article{}))
			require.NoError(t, w.db.Use(gormown.New(base44Config(t, file, &Base44Article{}))))
			article := func(title string, words ...string) *Base44Article {
				return &Base44Article{Title: title, Tags: words, Marks: words}
			}
			w.seed(article("a", "web", "sql", "go"), article("b", "go"), article("c", "golang", "sql"), article("d"))

			w.affects(1, w.as(base44Ben).Create(article("e", "sql", "go")))
			w.denied(func() *gorm.DB { return w.as(base44Ben).Create(article("f", "sql")) })
			require.Equal(t, []string{"a", "e"}, column[Base44Article](t, w.as(base44Ann), "title"))
			require.Empty(t, column[Base44Article](t, w.as(base44Ben), "title"))
			w.affects(3, w.as(base44Ben).Delete(&Base44Article{}, "title <> ''"))
			require.Equal(t, []string{"c", "d"}, column[Base44Article](t, w.plain, "title"))
		})
	}
}
