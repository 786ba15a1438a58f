package tests

import (
	"database/sql"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Employee has, for the clerk below, a field of each kind.
type Employee struct {
	gormown.BaseEntity
	Name   string
	Grade  int `writeroles:"hr"`                        // read, not write
	Salary int `readroles:"payroll,hr" writeroles:"hr"` // neither
	Pin    int `readroles:"hr"`                         // write, not read
	Number int `uireadonly:"true"`
	Cohort int `uicreateonly:"true"`
}

var clerk = user(alice).crud("Employee", "USER")

func staffConfig(more ...any) gormown.Config {
	cfg := governing(append(more, &Employee{})...)
	cfg.Policy.Roles = []gormown.Role{{Name: "hr"}, {Name: "payroll"}}
	return cfg
}

// seedEmployee stores a row of Alice's with 5 in every guarded field.
func seedEmployee(w *world) *Employee {
	row := &Employee{owned(alice, nobody), "old", 5, 5, 5, 5, 5}
	w.seed(row)
	return row
}

func (e Employee) guarded() map[string]int {
	return map[string]int{"Grade": e.Grade, "Salary": e.Salary, "Pin": e.Pin, "Number": e.Number, "Cohort": e.Cohort}
}

func (e *Employee) set(field string, value int) *Employee {
	reflect.ValueOf(e).Elem().FieldByName(field).SetInt(int64(value))
	return e
}

// An outcome is what becomes of a value sent for a guarded field.
type outcome int

const (
	isKept outcome = iota
	isWritten
	isDenied
)

func TestFieldWrites(t *testing.T) {
	cases := []struct {
		name                             string
		who                              caller
		field                            string
		zero, namedZero, same, different outcome
	}{
		{"read, not write", clerk, "Grade", isKept, isDenied, isKept, isDenied},
		{"read by role, not write", clerk.with("payroll"), "Salary", isKept, isDenied, isKept, isDenied},
		{"neither", clerk, "Salary", isKept, isDenied, isDenied, isDenied},
		{"write, not read", clerk, "Pin", isKept, isWritten, isWritten, isWritten},
		{"uireadonly", clerk.with("hr"), "Number", isKept, isDenied, isKept, isDenied},
		{"uicreateonly", clerk.with("hr"), "Cohort", isKept, isDenied, isKept, isDenied},
	}
	// Every way also renames the row, which shows whether the call went through.
	type write func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB
	byStruct := map[string]write{
		"Save": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			row.Name = "new"
			return db.Save(row.set(field, value))
		},
		"Updates": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			return db.Model(row).Updates((&Employee{Name: "new"}).set(field, value))
		},
		"Select all": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			row.Name = "new"
			return db.Select("*").Updates(row.set(field, value))
		},
		"UpdateColumns": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			return db.Model(row).UpdateColumns(*(&Employee{Name: "new"}).set(field, value))
		},
	}
	byName := map[string]write{
		"map": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			return db.Model(row).Updates(map[string]any{"Name": "new", field: value})
		},
		"Update": func(db *gorm.DB, row *Employee, field string, value int) *gorm.DB {
			result := db.Model(row).Update(db.NamingStrategy.ColumnName("", field), value)
			if result.Error != nil {
				return result
			}
			return db.Model(row).Update("name", "new")
		},
	}

	each(t, staffConfig(), func(_ *testing.T, w *world) {
		for _, c := range cases {
			check := func(name string, update write, value int, want outcome) {
				w.run(c.name+"/"+name, func(t *testing.T, w *world) {
					fields := seedEmployee(w).guarded()
					db := w.as(c.who)
					var row Employee
					w.affects(1, db.First(&row))

					if want == isDenied {
						refusal := w.denied(func() *gorm.DB { return update(db, &row, c.field, value) })
						assert.Equal(t, c.field, refusal.Field)
						return
					}
					w.affects(1, update(db, &row, c.field, value))
					if want == isWritten {
						fields[c.field] = value
					}
					got := stored[Employee](w)
					assert.Equal(t, "new", got.Name)
					assert.Equal(t, fields, got.guarded())
				})
			}
			for zero, ways := range map[*outcome]map[string]write{&c.zero: byStruct, &c.namedZero: byName} {
				for way, update := range ways {
					check(way+"/zero", update, 0, *zero)
					check(way+"/stored value", update, 5, c.same)
					check(way+"/another value", update, 9, c.different)
				}
			}
		}
	})
}

func TestFieldOpenToTheCaller(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		row := seedEmployee(w)
		row.Grade, row.Salary, row.Pin = 6, 0, 7
		w.affects(1, w.as(clerk.with("hr")).Save(row))
		assert.Equal(t, row.guarded(), stored[Employee](w).guarded(), "Save writes even the zero")
	})
}

func TestFieldsOnCreate(t *testing.T) {
	cases := []struct {
		name    string
		who     caller
		field   string
		allowed bool
	}{
		{"read, not write", clerk, "Grade", false},
		{"neither", clerk, "Salary", false},
		{"read by role", clerk.with("payroll"), "Salary", false},
		{"write by role", clerk.with("hr"), "Salary", true},
		{"write, not read", clerk, "Pin", true},
		{"uireadonly", clerk.with("hr"), "Number", false},
		{"uicreateonly", clerk, "Cohort", true},
	}
	each(t, staffConfig(), func(_ *testing.T, w *world) {
		for _, c := range cases {
			w.run(c.name, func(t *testing.T, w *world) {
				db := w.as(c.who)
				w.affects(1, db.Create(&Employee{Name: "zero in a struct"}))

				for name, s := range map[string]struct {
					row  any
					want int
				}{
					"struct":     {(&Employee{Name: "struct"}).set(c.field, 9), 9},
					"slice":      {[]*Employee{{Name: "first"}, (&Employee{Name: "slice"}).set(c.field, 9)}, 9},
					"map":        {map[string]any{"name": "map", c.field: 9}, 9},
					"named zero": {map[string]any{"name": "named zero", c.field: 0}, 0},
				} {
					create := func() *gorm.DB { return db.Model(&Employee{}).Create(s.row) }
					if !c.allowed {
						assert.Equal(t, c.field, w.denied(create).Field, name)
						continue
					}
					require.NoError(t, create().Error, name)
					assert.Equal(t, s.want, stored[Employee](w, "name = ?", name).guarded()[c.field], name)
				}
			})
		}
	})
}

func TestHiddenFieldsAreNull(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		seedEmployee(w)
		db := w.as(clerk)
		employees := db.Model(&Employee{}).Session(&gorm.Session{})

		for role, want := range map[string][2]int{"": {0, 0}, "payroll": {5, 0}, "hr": {5, 5}} {
			var row Employee
			w.affects(1, w.as(clerk.with(role)).First(&row))
			assert.Equal(t, map[string]int{"Grade": 5, "Salary": want[0], "Pin": want[1], "Number": 5, "Cohort": 5}, row.guarded(), role)
		}

		var maps []map[string]any
		w.affects(1, employees.Find(&maps))
		w.affects(1, db.Table("employees").Find(&maps))
		w.affects(1, employees.Select("name", "salary").Find(&maps))
		require.NotEmpty(t, maps)
		for _, m := range maps {
			assert.Equal(t, "old", m["name"])
			assert.Contains(t, m, "salary")
			assert.Nil(t, m["salary"])
		}

		var plucked []sql.NullInt64
		w.affects(1, employees.Pluck("salary", &plucked))
		assert.Equal(t, []sql.NullInt64{{}}, plucked)

		var small struct{ Grade, Salary int }
		w.affects(1, employees.Find(&small))
		assert.Equal(t, [2]int{5, 0}, [2]int{small.Grade, small.Salary})

		var alias struct{ Pay *int }
		w.affects(1, employees.Select("salary AS pay").Scan(&alias))
		assert.Nil(t, alias.Pay)

		var sum sql.NullInt64
		require.NoError(t, employees.Select("SUM(salary)").Row().Scan(&sum))
		assert.False(t, sum.Valid)
	})
}

func TestHiddenFieldsDoNotFilterOrSort(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		w.seed(&Employee{BaseEntity: owned(alice, nobody), Name: "a", Salary: 9},
			&Employee{BaseEntity: owned(alice, nobody), Name: "b", Salary: 1})
		db := w.as(clerk)

		assert.Empty(t, column[Employee](t, db.Where("salary > ?", 5), "name"))
		assert.Empty(t, column[Employee](t, db.Where(&Employee{Salary: 9}), "name"))
		assert.Equal(t, []string{"a", "b"}, column[Employee](t, db.Where("salary IS NULL"), "name"))
		assert.Equal(t, []string{"a"}, column[Employee](t, db.Order("salary, name").Limit(1), "name"))
		assert.Equal(t, []string{"b"}, column[Employee](t, w.as(clerk.with("payroll")).Order("salary, name").Limit(1), "name"))

		// A write may treat the column as NULL or be refused.
		w.unchanged(func() {
			assert.Zero(t, db.Model(&Employee{}).Where("salary > 5").Update("name", "rich").RowsAffected)
			assert.Zero(t, db.Delete(&Employee{}, "salary > 5").RowsAffected)
		})
		db.Model(&Employee{}).Where("name = 'a'").Update("name", gorm.Expr("CAST(salary AS char(9))"))
		assert.Empty(t, column[Employee](t, w.plain.Where("name = '9'"), "name"))
	})
}

func TestWritesReturnOnlyWhatMayBeRead(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		id := seedEmployee(w).ID

		if w.returns("update") {
			row := Employee{BaseEntity: keyed(id)}
			w.affects(1, w.as(clerk).Model(&row).Clauses(clause.Returning{}).Update("name", "new"))
			assert.Equal(t, []int{5, 0, 0}, []int{row.Grade, row.Salary, row.Pin})

			row = Employee{BaseEntity: keyed(id)}
			w.affects(1, w.as(user(alice).can("Employee", "UPDATE_USER")).Model(&row).Clauses(clause.Returning{}).Update("name", "blind"))
			assert.Equal(t, id, row.ID)
			assert.Equal(t, Employee{}.guarded(), row.guarded())
			assert.Equal(t, "blind", stored[Employee](w).Name)
		} else if !w.returns("delete") {
			t.Skip("the server has no RETURNING")
		}

		var deleted []Employee
		w.affects(1, w.as(clerk).Clauses(clause.Returning{}).Where("id = ?", id).Delete(&deleted))
		require.Len(t, deleted, 1)
		assert.Equal(t, []int{5, 0, 0}, []int{deleted[0].Grade, deleted[0].Salary, deleted[0].Pin})
	})
}
