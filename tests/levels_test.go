package tests

import (
	"slices"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// everyOwnership returns a task for each way in which a row can stand to
// Alice, who is in team red.
func everyOwnership() []*Task {
	reviewed := task("reviewed", bob, nobody)
	reviewed.ReviewerID = ref(alice)
	return []*Task{
		task("own", alice, nobody),
		task("own in blue", alice, blue),
		reviewed,
		task("bob in red", bob, red),
		task("red", nobody, red),
		task("bob in blue", bob, blue),
		task("blue", nobody, blue),
		task("bob", bob, nobody),
	}
}

// reach names the rows of everyOwnership that each level gives Alice.
var reach = map[string][]string{
	"USER":   {"own", "own in blue", "reviewed"},
	"TEAM":   {"own", "own in blue", "reviewed", "bob in red", "red"},
	"SYSTEM": {"own", "own in blue", "reviewed", "bob in red", "red", "bob in blue", "blue", "bob"},
}

func titles(tasks []Task) []string {
	var all []string
	for _, row := range tasks {
		all = append(all, row.Title)
	}
	return all
}

func TestReadLevels(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for level, want := range reach {
			w.run(level, func(t *testing.T, w *world) {
				rows := everyOwnership()
				w.seed(rows)
				db := w.as(user(alice).in(red).can("Task", "READ_"+level))

				var found, scanned []Task
				require.NoError(t, db.Find(&found).Error)
				assert.ElementsMatch(t, want, titles(found), "Find")
				require.NoError(t, db.Model(&Task{}).Scan(&scanned).Error)
				assert.ElementsMatch(t, want, titles(scanned), "Scan")
				assert.ElementsMatch(t, want, column[Task](t, db, "title"), "Pluck")

				var count, viaRow int64
				require.NoError(t, db.Model(&Task{}).Count(&count).Error)
				assert.EqualValues(t, len(want), count, "Count")
				require.NoError(t, db.Model(&Task{}).Select("count(*)").Row().Scan(&viaRow))
				assert.EqualValues(t, len(want), viaRow, "Row")

				for _, row := range rows {
					err := db.First(&Task{}, "id = ?", row.ID).Error
					if slices.Contains(want, row.Title) {
						assert.NoError(t, err, row.Title)
					} else {
						assert.ErrorIs(t, err, gorm.ErrRecordNotFound, row.Title)
					}
				}
			})
		}
	})
}

func TestCreateLevels(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for level, want := range reach {
			w.run(level, func(t *testing.T, w *world) {
				// She may assign anything, so that only the create level decides.
				db := w.as(user(alice).in(red).can("Task", "CREATE_"+level, "ASSIGN_SYSTEM"))
				for _, row := range everyOwnership() {
					if slices.Contains(want, row.Title) {
						w.affects(1, db.Create(row))
					} else {
						w.denied(func() *gorm.DB { return db.Create(row) })
					}
				}
				assert.ElementsMatch(t, want, column[Task](t, w.plain, "title"))
			})
		}
	})
}

func TestUpdateAndDeleteLevels(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for level, want := range reach {
			// Neither write needs a read grant.
			who := user(alice).in(red).can("Task", "UPDATE_"+level, "DELETE_"+level)
			w.run("update "+level, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				w.affects(len(want), w.as(who).Model(&Task{}).Where("title <> ''").Update("done", true))
				assert.ElementsMatch(t, want, column[Task](t, w.plain.Where("done"), "title"))
			})
			w.run("delete "+level, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				w.affects(len(want), w.as(who).Where("title <> ''").Delete(&Task{}))
				assert.ElementsMatch(t, reach["SYSTEM"], append(column[Task](t, w.plain, "title"), want...))
			})
		}
	})
}

// taskActions holds one call for each action, aimed at the row titled "own".
var taskActions = map[string]func(*gorm.DB) *gorm.DB{
	"CREATE": func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new"}) },
	"READ":   func(db *gorm.DB) *gorm.DB { return db.Find(&[]Task{}, "title = ?", "own") },
	"UPDATE": func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Where("title = ?", "own").Update("done", true) },
	"DELETE": func(db *gorm.DB) *gorm.DB { return db.Delete(&Task{}, "title = ?", "own") },
}

func TestEachActionNeedsItsOwnGrant(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for action, call := range taskActions {
			w.run(action, func(_ *testing.T, w *world) {
				w.seed(task("own", alice, nobody))
				others := user(alice).can("Task", "ASSIGN_SYSTEM")
				for other := range taskActions {
					if other != action {
						others = others.can("Task", other+"_SYSTEM")
					}
				}
				w.denied(func() *gorm.DB { return call(w.as(user(alice))) })
				w.denied(func() *gorm.DB { return call(w.as(others)) })
				w.affects(1, call(w.as(user(alice).can("Task", action+"_USER"))))
			})
		}
	})
}

func TestTeamLevelWithAnyNumberOfTeams(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(everyOwnership())
		who := user(alice).can("Task", "READ_TEAM", "UPDATE_TEAM")
		assert.ElementsMatch(t, reach["USER"], column[Task](t, w.as(who), "title"), "no teams")
		assert.ElementsMatch(t, reach["SYSTEM"][:7], column[Task](t, w.as(who.in(red).in(blue)), "title"), "two teams")

		// More teams than either database takes arguments.
		for range 100_000 {
			who.Teams = append(who.Teams, gormown.Membership{TeamID: uuid.New()})
		}
		db := w.as(who.in(red))
		assert.ElementsMatch(t, reach["TEAM"], column[Task](t, db, "title"))
		w.affects(len(reach["TEAM"]), db.Model(&Task{}).Where("title <> ''").Update("done", true))
		assert.ElementsMatch(t, reach["TEAM"], column[Task](t, w.plain.Where("done"), "title"))
	})
}

// Setting has no owner fields.
type Setting struct {
	ID   int
	Name string
}

func TestTableWithoutOwners(t *testing.T) {
	each(t, governing(&Setting{}, &Task{}), func(t *testing.T, w *world) {
		w.seed(&Setting{Name: "theme"})

		db := w.as(user(alice).crud("Task", "SYSTEM"))
		w.denied(func() *gorm.DB { return db.Find(&[]Setting{}) })
		w.denied(func() *gorm.DB { return db.Create(&Setting{Name: "locale"}) })
		w.denied(func() *gorm.DB { return db.Model(&Setting{ID: 1}).Update("name", "skin") })
		w.denied(func() *gorm.DB { return db.Delete(&Setting{ID: 1}) })

		db = w.as(user(alice).crud("Setting", "SYSTEM"))
		w.affects(1, db.Create(&Setting{Name: "locale"}))
		w.affects(1, db.Model(&Setting{ID: 1}).Update("name", "skin"))
		assert.Equal(t, []string{"locale", "skin"}, column[Setting](t, db, "name"))
		w.affects(1, db.Delete(&Setting{ID: 1}))
		assert.Equal(t, []string{"locale"}, column[Setting](t, w.plain, "name"))
	})
}

func TestRolesAddUpInAnyOrder(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy.Roles = []gormown.Role{
		{Name: "author", Permissions: []string{"TABLE_Task_READ_USER", "TABLE_Task_UPDATE_USER"}},
		{Name: "colleague", Permissions: []string{"TABLE_Task_READ_TEAM"}},
		{Name: "descending", Permissions: []string{"TABLE_Task_READ_TEAM", "TABLE_Task_READ_USER"}},
		{Name: "ascending", Permissions: []string{"TABLE_Task_READ_USER", "TABLE_Task_READ_TEAM"}},
		{Name: "empty"},
	}
	each(t, cfg, func(_ *testing.T, w *world) {
		for name, roles := range map[string][]string{
			"narrow first":            {"author", "colleague"},
			"wide first":              {"colleague", "author"},
			"among idle roles":        {"empty", "colleague", "undeclared", "author", "empty"},
			"repeated":                {"author", "colleague", "author"},
			"descending within roles": {"descending", "author"},
			"ascending within roles":  {"author", "ascending"},
		} {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				db := w.as(user(alice, roles...).in(red))
				assert.ElementsMatch(t, reach["TEAM"], column[Task](t, db, "title"))
				w.affects(len(reach["USER"]), db.Model(&Task{}).Where("title <> ''").Update("done", true))
				assert.ElementsMatch(t, reach["USER"], column[Task](t, w.plain.Where("done"), "title"))
			})
		}
	})
}

// Order and OrderLine have entity names of which one begins with the other.
type Order struct {
	gormown.BaseEntity
	Name string
}

type OrderLine struct {
	gormown.BaseEntity
	Name string
}

func (OrderLine) EntityName() string { return "Order_Line" }

func TestPermissionNamesOneEntity(t *testing.T) {
	each(t, governing(&Order{}, &OrderLine{}), func(t *testing.T, w *world) {
		w.seed(&Order{owned(bob, nobody), "order"}, &OrderLine{owned(bob, nobody), "line"})

		db := w.as(user(alice).crud("Order", "SYSTEM"))
		assert.Equal(t, []string{"order"}, column[Order](t, db, "name"))
		w.denied(func() *gorm.DB { return db.Find(&[]OrderLine{}) })
		w.denied(func() *gorm.DB { return db.Delete(&OrderLine{}, "name = ?", "line") })

		db = w.as(user(alice).crud("Order_Line", "SYSTEM"))
		assert.Equal(t, []string{"line"}, column[OrderLine](t, db, "name"))
		w.denied(func() *gorm.DB { return db.Find(&[]Order{}) })
		w.denied(func() *gorm.DB { return db.Delete(&Order{}, "name = ?", "order") })
	})
}
