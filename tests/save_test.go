package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

func TestSaveNeverTakesOverARow(t *testing.T) {
	member := user(alice).crud("Task", "USER")
	callers := map[string]caller{
		"who cannot see it":       member,
		"who can see it":          member.can("Task", "READ_SYSTEM"),
		"who may create anything": member.can("Task", "CREATE_SYSTEM", "ASSIGN_SYSTEM"),
		"who may only create":     user(alice).can("Task", "CREATE_USER"),
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, who := range callers {
			w.run(name, func(_ *testing.T, w *world) {
				own, his := task("own", alice, nobody), task("his", bob, nobody)
				w.seed(own, his)
				own.Title = "edited"
				for _, db := range []*gorm.DB{w.as(who), w.as(who).Session(&gorm.Session{SkipDefaultTransaction: true})} {
					for _, claimed := range []uuid.UUID{nobody, alice, bob} {
						forged := func() *Task {
							row := task("taken", claimed, nobody)
							row.ID = his.ID
							return row
						}
						w.denied(func() *gorm.DB { return db.Save(forged()) })
						w.denied(func() *gorm.DB { return db.Save([]*Task{own, {Title: "new"}, forged()}) })
					}
				}
			})
		}
	})
}

func TestSaveOfANewRowIsACreate(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, id := range map[string]uuid.UUID{"no key": uuid.Nil, "new key": uuid.New()} {
			fresh := func() *Task { return &Task{BaseEntity: keyed(id), Title: "new"} }
			w.run(name, func(t *testing.T, w *world) {
				editor := user(alice).can("Task", "READ_USER", "UPDATE_USER")
				w.denied(func() *gorm.DB { return w.as(editor).Save(fresh()) })

				db := w.as(editor.can("Task", "CREATE_USER"))
				forBob := fresh()
				forBob.OwningUserID = ref(bob)
				w.denied(func() *gorm.DB { return db.Save(forBob) })

				row := fresh()
				w.affects(1, db.Save(row))
				got := stored[Task](w)
				require.NotZero(t, got.ID)
				assert.Equal(t, row.ID, got.ID)
				assert.Equal(t, &alice, row.OwningUserID)
				assert.Equal(t, &alice, got.OwningUserID)
				assert.Equal(t, &alice, got.CreatedByID)
			})
			w.run(name+" needs no update", func(t *testing.T, w *world) {
				w.affects(1, w.as(user(alice).can("Task", "CREATE_USER")).Save(fresh()))
				assert.Equal(t, &alice, stored[Task](w).OwningUserID)
			})
		}
	})
}

func TestSaveOfAStoredRowIsAnUpdate(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, save := range map[string]func(*gorm.DB, Task) *gorm.DB{
			"one row": func(db *gorm.DB, row Task) *gorm.DB { return db.Save(&row) },
			"a slice": func(db *gorm.DB, row Task) *gorm.DB { return db.Save(&[]Task{row}) },
		} {
			w.run(name, func(t *testing.T, w *world) {
				row := task("old", alice, nobody)
				w.seed(row)
				row.Title = "new"
				w.denied(func() *gorm.DB { return save(w.as(user(alice).can("Task", "CREATE_USER", "READ_USER")), *row) })
				w.writes(1, save(w.as(user(alice).can("Task", "UPDATE_USER")), *row))
				assert.Equal(t, "new", stored[Task](w).Title)
			})
		}
	})
}

func TestSaveSlice(t *testing.T) {
	each(t, staffConfig(&Ticket{}), func(_ *testing.T, w *world) {
		w.run("stored rows keep their owners, creators and hidden fields", func(t *testing.T, w *world) {
			his := &Employee{owned(bob, red), "a", 1, 2, 3, 4, 5}
			his.CreatedByID = ref(bob)
			teams := &Employee{owned(nobody, red), "b", 6, 7, 8, 9, 10}
			w.seed(his, teams)
			db := w.as(clerk.in(red).crud("Employee", "TEAM"))

			var rows []Employee
			w.affects(2, db.Order("name").Find(&rows))
			rows[0].Name, rows[1].Name = "his", "the team's"
			rows = append(rows, Employee{Name: "new", Cohort: 11})
			w.merges(1, 2, db.Save(&rows))

			for name, want := range map[string]*Employee{"his": his, "the team's": teams} {
				got := stored[Employee](w, "name = ?", name)
				assert.Equal(t, want.guarded(), got.guarded(), name)
				assert.Equal(t, want.OwningUserID, got.OwningUserID, name)
				assert.Equal(t, want.CreatedByID, got.CreatedByID, name)
				assert.Equal(t, &alice, got.UpdatedByID, name)
			}
			got := stored[Employee](w, "id = ?", rows[2].ID)
			assert.Equal(t, []any{"new", 11, &alice, &alice}, []any{got.Name, got.Cohort, got.OwningUserID, got.CreatedByID})
		})

		for name, edit := range map[string]func(*Employee){
			"an owner":        func(e *Employee) { e.OwningUserID = ref(bob) },
			"a guarded field": func(e *Employee) { e.Grade = 9 },
			"a hidden field":  func(e *Employee) { e.Salary = 5 },
			"a fixed field":   func(e *Employee) { e.Cohort = 9 },
		} {
			w.run("changing "+name+" refuses them all", func(_ *testing.T, w *world) {
				seedEmployee(w)
				seedEmployee(w)
				var rows []Employee
				w.affects(2, w.as(clerk).Find(&rows))
				rows[0].Name = "edited"
				edit(&rows[1])
				w.denied(func() *gorm.DB { return w.as(clerk).Save(&rows) })
			})
		}

		w.run("each struct gets its own key", func(t *testing.T, w *world) {
			old := Ticket{AgentID: 7, Title: "old"}
			w.seed(&old)
			old.Title = "edited"
			rows := []Ticket{old, {Title: "first"}, {Title: "second"}}
			w.merges(2, 1, w.as(user(7).crud("Ticket", "USER")).Save(&rows))
			for _, row := range rows {
				assert.Equal(t, row, stored[Ticket](w, "title = ?", row.Title))
			}
		})
	})
}

func TestSaveAfterLosingTheRow(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("own", alice, nobody))
		db := w.as(user(alice).crud("Task", "USER").can("Task", "ASSIGN_SYSTEM"))
		var row Task
		w.affects(1, db.First(&row))

		require.NoError(t, w.plain.Model(&Task{}).Where("id = ?", row.ID).Update("owning_user_id", bob).Error)
		row.Title = "stale"
		w.denied(func() *gorm.DB { return db.Save(&row) })
	})
}
