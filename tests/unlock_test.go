package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Contract's guarded fields have defaults: GORM fills in the literal ones and
// the database computes the others.
type Contract struct {
	gormown.BaseEntity
	Name   string
	Status string `uireadonly:"true" gorm:"default:draft"`
	Serial int    `uireadonly:"true" gorm:"default:(40+2)"`
	Rate   int    `readroles:"hr" writeroles:"hr" gorm:"default:10"`
	Secret int    `readroles:"hr" writeroles:"hr" gorm:"default:(70+7)"`
}

func (c Contract) values() []any { return []any{c.Name, c.Status, c.Serial, c.Rate, c.Secret} }

func TestDefaultsOfGuardedFields(t *testing.T) {
	who := user(alice).crud("Contract", "USER")
	each(t, staffConfig(&Contract{}), func(_ *testing.T, w *world) {
		w.run("apply on create", func(t *testing.T, w *world) {
			row := Contract{Name: "new"}
			w.affects(1, w.as(who).Create(&row))
			assert.Equal(t, []any{"new", "draft", 42, 10, 77}, stored[Contract](w).values())
			serial := 42
			if w.dialect == "mysql" { // without RETURNING, GORM does not read a computed default back
				serial = 0
			}
			assert.Equal(t, []any{"new", "draft", serial, 0, 0}, row.values(), "the struct shows only what she may read")

			row.Name = "edited"
			w.affects(1, w.as(who).Save(&row))
			assert.Equal(t, []any{"edited", "draft", 42, 10, 77}, stored[Contract](w).values())
		})

		for name, save := range map[string]func(*gorm.DB, []Contract) *gorm.DB{
			"one row": func(db *gorm.DB, rows []Contract) *gorm.DB { return db.Save(&rows[0]) },
			"a slice": func(db *gorm.DB, rows []Contract) *gorm.DB { return db.Save(&rows) },
		} {
			w.run("do not replace stored values when saving "+name, func(t *testing.T, w *world) {
				w.seed(&Contract{owned(alice, nobody), "old", "signed", 1, 2, 3})
				var rows []Contract
				w.affects(1, w.as(who).Find(&rows))
				rows[0].Name, rows[0].Status = "edited", ""
				w.writes(1, save(w.as(who), rows))
				assert.Equal(t, []any{"edited", "signed", 1, 2, 3}, stored[Contract](w).values())
			})
		}
	})
}

// Invoice's hooks set the fields that callers may not.
type Invoice struct {
	gormown.BaseEntity
	Name   string
	Number int    `uireadonly:"true"`
	State  string `uicreateonly:"true"`
}

func (i *Invoice) BeforeCreate(*gorm.DB) error {
	i.Number = 1001
	return nil
}

func (*Invoice) BeforeUpdate(tx *gorm.DB) error {
	tx.Statement.SetColumn("Number", 1002)
	tx.Statement.SetColumn("State", "amended")
	return nil
}

func TestHooksSetLockedFields(t *testing.T) {
	each(t, governing(&Invoice{}), func(_ *testing.T, w *world) {
		db := w.as(user(alice).crud("Invoice", "USER"))
		for name, update := range map[string]func(*Invoice) *gorm.DB{
			"Save":   func(row *Invoice) *gorm.DB { row.Name = "new"; return db.Save(row) },
			"Update": func(row *Invoice) *gorm.DB { return db.Model(row).Update("name", "new") },
			"struct": func(row *Invoice) *gorm.DB { return db.Model(row).Updates(&Invoice{Name: "new"}) },
		} {
			w.run(name, func(t *testing.T, w *world) {
				row := Invoice{Name: "old", State: "issued"}
				w.affects(1, db.Create(&row))
				require.NotZero(t, row.ID, "a hook of its own does not cost the model its key")
				require.Equal(t, 1001, stored[Invoice](w).Number)

				w.affects(1, update(&row))
				got := stored[Invoice](w)
				assert.Equal(t, []any{"new", 1002, "amended"}, []any{got.Name, got.Number, got.State})
			})
		}

		w.run("what the caller passed is still judged", func(_ *testing.T, w *world) {
			w.denied(func() *gorm.DB { return db.Create(&Invoice{Number: 7}) })
			row := &Invoice{BaseEntity: owned(alice, nobody), Number: 1}
			w.seed(row)
			w.denied(func() *gorm.DB { return db.Model(row).Update("Number", 7) })
		})
	})
}

func TestUnlock(t *testing.T) {
	each(t, staffConfig(&Invoice{}, &FriendRequest{}), func(_ *testing.T, w *world) {
		unlocked := func(who caller, model any, fields ...string) *gorm.DB {
			return w.db.WithContext(gormown.Unlock(who.ctx(), model, fields...))
		}

		w.run("lifts both tags", func(t *testing.T, w *world) {
			db := unlocked(clerk, &Employee{}, "Number", "Cohort")
			row := Employee{Number: 1, Cohort: 1}
			w.affects(1, db.Create(&row))
			assert.Equal(t, 1, stored[Employee](w).Number)

			row.Number, row.Cohort = 2, 3
			w.affects(1, db.Save(&row))
			assert.Equal(t, row.guarded(), stored[Employee](w).guarded())
			w.affects(1, db.Model(&row).Update("number", 0))
			assert.Zero(t, stored[Employee](w).Number)
		})

		w.run("adds up", func(t *testing.T, w *world) {
			row := seedEmployee(w)
			ctx := gormown.Unlock(gormown.Unlock(clerk.ctx(), &Employee{}, "Number"), &Employee{}, "Cohort")
			w.affects(1, w.db.WithContext(ctx).Model(row).Updates(map[string]any{"number": 8, "cohort": 9}))
			got := stored[Employee](w)
			assert.Equal(t, []int{8, 9}, []int{got.Number, got.Cohort})
		})

		w.run("only the named field of the named model", func(_ *testing.T, w *world) {
			row := seedEmployee(w)
			w.denied(func() *gorm.DB { return unlocked(clerk, &Employee{}, "Number").Model(row).Update("cohort", 9) })
			w.denied(func() *gorm.DB { return unlocked(clerk, &Invoice{}, "Number").Model(row).Update("number", 9) })
		})

		w.run("not roles or stamps", func(t *testing.T, w *world) {
			row := seedEmployee(w)
			db := unlocked(clerk, &Employee{}, "Grade", "Salary", "CreatedByID")
			w.denied(func() *gorm.DB { return db.Model(row).Update("grade", 9) })
			w.denied(func() *gorm.DB { return db.Model(row).Update("created_by_id", bob) })
			var got Employee
			w.affects(1, db.First(&got))
			assert.Zero(t, got.Salary)
		})

		w.run("not the rows or the need for a caller", func(t *testing.T, w *world) {
			row := seedEmployee(w)
			w.missed(func() *gorm.DB {
				return unlocked(user(bob).crud("Employee", "USER"), &Employee{}, "Number").Model(row).Update("number", 9)
			})
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB {
				return w.db.WithContext(gormown.Unlock(t.Context(), &Employee{}, "Number")).Model(row).Update("number", 9)
			})
		})

		w.run("not the assign rules", func(t *testing.T, w *world) {
			row := &FriendRequest{BaseEntity: owned(nobody, nobody), OwningUserID: ref(alice), ReceiverID: bob}
			w.seed(row)
			who := user(alice).crud("FriendRequest", "USER")
			redirect := func(who caller) *gorm.DB {
				return unlocked(who, &FriendRequest{}, "ReceiverID").Model(row).Update("receiver_id", carol)
			}
			w.denied(func() *gorm.DB { return redirect(who) })
			w.affects(1, redirect(who.can("FriendRequest", "ASSIGN_USER")))
			assert.Equal(t, carol, stored[FriendRequest](w).ReceiverID)
		})
	})
}
