package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func teamRolesConfig() gormown.Config {
	cfg := governing(&Task{})
	cfg.Policy.Roles = []gormown.Role{
		{Name: "admin", Permissions: user(nil).crud("Task", "TEAM").Roles},
		{Name: "viewer", Permissions: []string{"TABLE_Task_READ_TEAM"}},
	}
	return cfg
}

func TestTeamRoleHoldsOnThatTeamsRows(t *testing.T) {
	cases := map[string]struct {
		who  caller
		want []string
	}{
		"TEAM":                   {user(alice).in(red, "viewer"), []string{"bob in red", "red"}},
		"SYSTEM":                 {user(alice).in(red, "TABLE_Task_READ_SYSTEM"), []string{"bob in red", "red"}},
		"USER":                   {user(alice).in(blue, "TABLE_Task_READ_USER"), []string{"own in blue"}},
		"beside another team":    {user(alice).in(blue).in(red, "viewer"), []string{"bob in red", "red"}},
		"while another's active": {user(alice).in(red, "viewer").in(blue).active(blue), []string{"bob in red", "red"}},
		"beside a global role":   {user(alice).can("Task", "READ_USER").in(red, "viewer").in(blue), reach["TEAM"]},
		"in two teams": {
			user(alice).in(red, "viewer").in(blue, "admin"),
			[]string{"bob in red", "red", "own in blue", "bob in blue", "blue"},
		},
	}
	each(t, teamRolesConfig(), func(_ *testing.T, w *world) {
		for name, c := range cases {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				assert.ElementsMatch(t, c.want, column[Task](t, w.as(c.who), "title"))
			})
		}
	})
}

func TestAdminOfOneTeamViewerOfAnother(t *testing.T) {
	each(t, teamRolesConfig(), func(_ *testing.T, w *world) {
		for name, who := range map[string]caller{
			"admin first":  user(alice).in(red, "admin").in(blue, "viewer"),
			"viewer first": user(alice).in(blue, "viewer").in(red, "admin").active(blue),
		} {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(task("red", bob, red), task("blue", bob, blue), task("own in blue", alice, blue))
				db := w.as(who)

				for _, title := range []string{"blue", "own in blue"} {
					w.denied(func() *gorm.DB { return db.Model(&Task{}).Where("title = ?", title).Update("done", true) })
					w.denied(func() *gorm.DB { return db.Delete(&Task{}, "title = ?", title) })
				}
				w.denied(func() *gorm.DB { return db.Create(task("new", alice, blue)) })

				w.affects(1, db.Model(&Task{}).Where("title <> ''").Update("done", true))
				assert.Equal(t, []string{"red"}, column[Task](t, w.plain.Where("done"), "title"))
				w.affects(1, db.Delete(&Task{}, "title <> ''"))
				assert.Equal(t, []string{"blue", "own in blue"}, column[Task](t, w.plain, "title"))
			})
		}
	})
}

func TestCreateThroughTeamRole(t *testing.T) {
	who := user(alice).in(red, "admin").in(green, "admin").in(blue, "viewer")
	each(t, teamRolesConfig(), func(_ *testing.T, w *world) {
		w.run("in that team, without assign", func(t *testing.T, w *world) {
			w.affects(1, w.as(who).Create(task("new", alice, red)))
			assert.Equal(t, &red, stored[Task](w).OwningTeamID)
		})
		w.run("the active team is stamped", func(t *testing.T, w *world) {
			row := Task{Title: "new"}
			w.affects(1, w.as(who.active(green)).Create(&row))
			assert.Equal(t, &green, row.OwningTeamID)
			got := stored[Task](w)
			assert.Equal(t, &green, got.OwningTeamID)
			assert.Equal(t, &alice, got.OwningUserID)
		})
		w.run("a given team beats the active one", func(t *testing.T, w *world) {
			w.affects(1, w.as(who.active(green)).Create(task("new", alice, red)))
			assert.Equal(t, &red, stored[Task](w).OwningTeamID)
		})
		w.run("not outside a team", func(_ *testing.T, w *world) {
			w.denied(func() *gorm.DB { return w.as(who).Create(&Task{Title: "new"}) })
		})
		w.run("not where she only views", func(_ *testing.T, w *world) {
			w.denied(func() *gorm.DB { return w.as(who.active(blue)).Create(&Task{Title: "new"}) })
		})
		w.run("not for another user without assign", func(_ *testing.T, w *world) {
			w.denied(func() *gorm.DB { return w.as(who).Create(task("new", bob, red)) })
		})
		w.run("an active team that is not hers gives nothing", func(t *testing.T, w *world) {
			w.unchanged(func() {
				assert.Error(t, w.as(user(alice).in(red, "admin").active(blue)).Create(&Task{Title: "new"}).Error)
			})
		})
	})
}

func TestAssignThroughTeamRole(t *testing.T) {
	each(t, teamRolesConfig(), func(t *testing.T, w *world) {
		inRed, inBlue := task("red", bob, red), task("blue", bob, blue)
		w.seed(inRed, inBlue)
		db := w.as(user(alice).in(red, "admin", "TABLE_Task_ASSIGN_USER").in(blue, "admin"))

		w.denied(func() *gorm.DB { return db.Model(inBlue).Update("owning_user_id", carol) })
		w.affects(1, db.Model(inRed).Update("owning_user_id", carol))
		assert.Equal(t, &carol, stored[Task](w, "title = 'red'").OwningUserID)
	})
}

func TestFieldRoleHeldInOneTeam(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		inRed := &Employee{BaseEntity: owned(bob, red), Name: "red", Salary: 100}
		inBlue := &Employee{BaseEntity: owned(bob, blue), Name: "blue", Salary: 200}
		w.seed(inRed, inBlue)
		db := w.as(user(alice).crud("Employee", "TEAM").in(red, "hr").in(blue))

		var got []Employee
		w.affects(2, db.Order("name").Find(&got))
		assert.Equal(t, []int{0, 100}, []int{got[0].Salary, got[1].Salary})

		w.denied(func() *gorm.DB { return db.Model(inBlue).Update("salary", 1) })
		w.affects(1, db.Model(inRed).Update("salary", 101))
		for i := range got {
			got[i].Name += "!"
		}
		w.affects(1, db.Save(&got[0]))
		assert.Equal(t, 200, stored[Employee](w, "name = 'blue!'").Salary)
		assert.Equal(t, 101, stored[Employee](w, "name = 'red'").Salary)
	})
}

// Diary has an owner and no team.
type Diary struct {
	ID     int
	UserID string `owninguser:"true"`
	Title  string
}

func TestTeamRoleOnTableWithoutTeams(t *testing.T) {
	each(t, governing(&Diary{}, &Setting{}), func(_ *testing.T, w *world) {
		w.seed(&Diary{UserID: alice.String()}, &Setting{Name: "theme"})
		roles := user(nil).crud("Diary", "SYSTEM").crud("Setting", "SYSTEM").Roles
		db := w.as(user(alice).in(red, roles...).active(red))

		w.denied(func() *gorm.DB { return db.Find(&[]Diary{}) })
		w.denied(func() *gorm.DB { return db.Create(&Diary{Title: "new"}) })
		w.denied(func() *gorm.DB { return db.Find(&[]Setting{}) })
		w.denied(func() *gorm.DB { return db.Delete(&Setting{ID: 1}) })
	})
}
