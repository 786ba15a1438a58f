package tests

import (
	"context"
	"database/sql"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestNoPrincipal(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("own", alice, nobody))
		for _, call := range taskActions {
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return call(w.db) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return call(w.db.WithContext(t.Context())) })
		}

		var n int64
		requireKind(t, w.db.Model(&Task{}).Count(&n).Error, gormown.ErrNoPrincipal)
		requireKind(t, w.db.Model(&Task{}).Scan(&[]Task{}).Error, gormown.ErrNoPrincipal)
		requireKind(t, w.db.Model(&Task{}).Select("count(*)").Row().Scan(&n), gormown.ErrNoPrincipal)
		assert.Zero(t, n)
	})
}

func TestZeroUserIDIsNoPrincipal(t *testing.T) {
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, id := range map[string]any{
			"nil":                nil,
			"uuid.Nil":           uuid.Nil,
			"uuid.Nil as text":   uuid.Nil.String(),
			"pointer to nil id":  new(uuid.UUID),
			"nil pointer":        (*uuid.UUID)(nil),
			"0":                  0,
			"uint 0":             uint(0),
			"empty string":       "",
			"invalid NullUUID":   uuid.NullUUID{},
			"invalid NullString": sql.NullString{},
		} {
			for _, level := range []string{"USER", "SYSTEM"} {
				w.run(name+" at "+level, func(_ *testing.T, w *world) {
					row := task("own", nobody, nobody)
					row.ReviewerID = new(uuid.UUID)
					w.seed(row)
					for _, call := range taskActions {
						w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return call(w.as(user(id).crud("Task", level))) })
					}
				})
			}
		}
	})
}

// Ticket has integer ids throughout, and stores an unset owner as 0.
type Ticket struct {
	ID      int64
	AgentID int64 `owninguser:"true"`
	DeskID  int64 `owningteam:"true"`
	Title   string
}

func TestUnsetOwnersBelongToNobody(t *testing.T) {
	each(t, governing(&Task{}, &Ticket{}), func(t *testing.T, w *world) {
		zero := task("zero", nobody, nobody)
		zero.OwningUserID, zero.OwningTeamID = new(uuid.UUID), new(uuid.UUID)
		w.seed(zero, task("null", nobody, nobody), &Ticket{Title: "zero"})

		db := w.as(user(alice).crud("Task", "TEAM").in(uuid.Nil).in(nil).in((*uuid.UUID)(nil)).in(""))
		assert.Empty(t, column[Task](t, db, "title"))
		w.missed(func() *gorm.DB { return db.Delete(&Task{}, "title <> ''") })

		db = w.as(user(7).crud("Ticket", "TEAM").in(0).in("0").in(nil).in(0, "TABLE_Ticket_READ_SYSTEM"))
		assert.Empty(t, column[Ticket](t, db, "title"))
		w.missed(func() *gorm.DB { return db.Delete(&Ticket{}, "title <> ''") })

		assert.Equal(t, []string{"null", "zero"}, column[Task](t, w.as(user(alice).can("Task", "READ_SYSTEM")), "title"))
	})
}

func TestIDsAreConverted(t *testing.T) {
	type accountID int32
	each(t, governing(&Task{}, &Ticket{}), func(_ *testing.T, w *world) {
		for name, ids := range map[string][2]any{
			"text":       {alice.String(), red.String()},
			"upper case": {"AAAAAAAA-0000-4000-8000-000000000001", "11111111-0000-4000-8000-00000000000A"},
			"pointer":    {&alice, &red},
		} {
			w.run("uuid from "+name, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				db := w.as(user(ids[0]).in(ids[1]).crud("Task", "TEAM"))
				assert.ElementsMatch(t, reach["TEAM"], column[Task](t, db, "title"))
				w.affects(1, db.Create(&Task{Title: "new"}))
				assert.Equal(t, &alice, stored[Task](w, "title = 'new'").OwningUserID)
			})
		}
		for name, ids := range map[string][2]any{
			"text":       {"7", "3"},
			"int":        {7, 3},
			"uint8":      {uint8(7), uint8(3)},
			"named type": {accountID(7), accountID(3)},
		} {
			w.run("integer from "+name, func(t *testing.T, w *world) {
				w.seed([]Ticket{{AgentID: 7, Title: "own"}, {DeskID: 3, Title: "desk"}, {AgentID: 3, DeskID: 7, Title: "other"}})
				db := w.as(user(ids[0]).in(ids[1]).crud("Ticket", "TEAM"))
				assert.Equal(t, []string{"desk", "own"}, column[Ticket](t, db, "title"))
				w.affects(1, db.Create(&Ticket{Title: "new"}))
				assert.EqualValues(t, 7, stored[Ticket](w, "title = 'new'").AgentID)
			})
		}
	})
}

func TestIDThatFitsNoOwnerColumn(t *testing.T) {
	each(t, governing(&Task{}, &Ticket{}), func(t *testing.T, w *world) {
		w.seed(task("own", alice, nobody), &Ticket{AgentID: 7}, &Ticket{AgentID: -1})
		for _, id := range []any{"not-an-id", 7, struct{ N int }{7}} {
			for _, call := range taskActions {
				w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return call(w.as(user(id).crud("Task", "USER"))) })
			}
		}
		for _, id := range []any{"7x", "7.5", 7.5, alice, uint64(1<<64 - 1), "99999999999999999999"} {
			db := w.as(user(id).crud("Ticket", "USER"))
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return db.Find(&[]Ticket{}) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return db.Create(&Ticket{Title: "new"}) })
		}

		err := w.as(user("not-an-id").crud("Task", "USER")).Find(&[]Task{}).Error
		assert.Regexp(t, "(?i)uuid", err, "the message names the type that the id does not fit")
	})
}

func TestInnermostContextWins(t *testing.T) {
	asAlice := func(ctx context.Context) context.Context {
		return gormown.WithPrincipal(ctx, gormown.Principal(user(alice).can("Task", "READ_USER")))
	}
	bobs := user(bob).can("Task", "READ_USER").ctx()
	system := gormown.AsSystem(bobs, "test")
	anonymous := gormown.AsAnonymous(system)

	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("hers", alice, nobody), task("his", bob, nobody))
		sees := func(ctx context.Context) []string { return column[Task](t, w.db.WithContext(ctx), "title") }

		for _, outer := range []context.Context{bobs, system, anonymous} {
			assert.Equal(t, []string{"hers"}, sees(asAlice(outer)))
			assert.Equal(t, []string{"hers", "his"}, sees(gormown.AsSystem(outer, "test")))
			w.denied(func() *gorm.DB { return w.db.WithContext(gormown.AsAnonymous(outer)).Find(&[]Task{}) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB {
				return w.db.WithContext(gormown.WithPrincipal(outer, gormown.Principal{})).Find(&[]Task{})
			})
		}
		assert.Equal(t, []string{"his"}, sees(bobs), "the outer context is as it was")
	})
}

func TestPrincipalFrom(t *testing.T) {
	who := user(alice, "member").in(red, "admin").active(red)
	got, ok := gormown.PrincipalFrom(who.ctx())
	require.True(t, ok)
	assert.Equal(t, gormown.Principal(who), got)

	_, ok = gormown.PrincipalFrom(t.Context())
	assert.False(t, ok)
	_, ok = gormown.PrincipalFrom(gormown.AsAnonymous(who.ctx()))
	assert.False(t, ok)
}

func TestNothingCarriesOverBetweenCallers(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("hers", alice, nobody), task("red", carol, red), task("his", bob, nobody), task("blue", carol, blue))
		for _, prepare := range []bool{false, true} {
			shared := w.db.Where("title <> ?", "").Session(&gorm.Session{PrepareStmt: prepare})
			for range 2 {
				hers := shared.WithContext(user(alice).in(red).can("Task", "READ_TEAM").ctx())
				assert.Equal(t, []string{"hers", "red"}, column[Task](t, hers, "title"))
				his := shared.WithContext(user(bob).in(blue).can("Task", "READ_TEAM").ctx())
				assert.Equal(t, []string{"blue", "his"}, column[Task](t, his, "title"))
				requireKind(t, shared.Find(&[]Task{}).Error, gormown.ErrNoPrincipal)
			}
		}
	})
}

func TestSystemSkipsEveryCheck(t *testing.T) {
	each(t, staffConfig(), func(t *testing.T, w *world) {
		db := w.db.WithContext(gormown.AsSystem(t.Context(), "import"))
		row := Employee{BaseEntity: gormown.BaseEntity{OwningUserID: ref(bob), CreatedByID: ref(carol)}, Salary: 100}
		w.affects(1, db.Create(&row))
		require.NotZero(t, row.ID, "keys are still generated")
		w.affects(1, db.Model(&row).Updates(map[string]any{"salary": 200, "owning_team_id": blue}))

		var got Employee
		w.affects(1, db.First(&got, "id = ?", row.ID))
		assert.Equal(t, stored[Employee](w), got)
		assert.Equal(t, []any{200, &bob, &blue, &carol}, []any{got.Salary, got.OwningUserID, got.OwningTeamID, got.CreatedByID})
		w.affects(1, db.Delete(&got))
		assert.Empty(t, w.snapshot())
	})
}

// Country is exempt, and Stray is not in the Config at all.
type Country struct {
	ID   int
	Name string
}

type Stray struct {
	gormown.BaseEntity
	Name string
}

func TestExemptAndUnknownTables(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Exempt = []string{"countries"}
	each(t, cfg, func(_ *testing.T, w *world) {
		for name, db := range map[string]*gorm.DB{
			"no principal": w.db,
			"anonymous":    w.db.WithContext(gormown.AsAnonymous(context.Background())),
			"no roles":     w.as(user(alice)),
		} {
			w.run("exempt with "+name, func(t *testing.T, w *world) {
				rows := []Country{{Name: "Chile"}, {Name: "Siam"}}
				w.affects(2, db.Create(&rows))
				w.affects(1, db.Model(&rows[1]).Update("name", "Thailand"))
				w.affects(1, db.Delete(&rows[0]))
				assert.Equal(t, []string{"Thailand"}, column[Country](t, db, "name"))
				assert.Equal(t, "Thailand", stored[Country](w).Name)
			})
		}

		w.run("unknown", func(t *testing.T, w *world) {
			row := &Stray{owned(alice, nobody), "stray"}
			w.seed(row)
			db := w.as(user(alice).crud("Task", "SYSTEM"))
			for _, call := range []func() *gorm.DB{
				func() *gorm.DB { return db.Find(&[]Stray{}) },
				func() *gorm.DB { return db.Table("strays").Find(&[]map[string]any{}) },
				func() *gorm.DB { return db.Table("strays").Find(&[]Task{}) },
				func() *gorm.DB { return db.Create(&Stray{owned(alice, nobody), "new"}) },
				func() *gorm.DB { return db.Model(row).Update("name", "renamed") },
				func() *gorm.DB { return db.Delete(row) },
			} {
				w.refused(gormown.ErrUnscopable, call)
			}
			assert.Equal(t, []string{"stray"}, column[Stray](t, w.db.WithContext(gormown.AsSystem(t.Context(), "test")), "name"))
		})

		w.run("an exempt model on a governed table", func(t *testing.T, w *world) {
			w.seed(task("hers", alice, nobody), task("his", bob, nobody))
			db := w.as(user(alice).can("Task", "READ_USER"))
			assert.Equal(t, []string{"hers"}, column[Country](t, db.Table("tasks"), "title"))
		})
	}, &Country{}, &Stray{})
}

func TestAnonymous(t *testing.T) {
	cfg := governing(&Task{}, &Setting{})
	cfg.Policy.Roles = []gormown.Role{
		{Name: "anonymous", Permissions: []string{"TABLE_Setting_READ_SYSTEM", "TABLE_Task_READ_TEAM"}},
	}
	each(t, cfg, func(t *testing.T, w *world) {
		zero := task("own", nobody, nobody)
		zero.OwningUserID = new(uuid.UUID)
		w.seed(&Setting{Name: "theme"}, zero, task("null", nobody, nobody), task("his", bob, red))
		db := w.db.WithContext(gormown.AsAnonymous(t.Context()))

		assert.Equal(t, []string{"theme"}, column[Setting](t, db, "name"))
		assert.Empty(t, column[Task](t, db, "title"), "a visitor owns nothing")
		w.denied(func() *gorm.DB { return db.Create(&Setting{Name: "new"}) })
		w.denied(func() *gorm.DB { return db.Delete(&Task{}, "title <> ''") })
		w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.Find(&[]Setting{}) })
	})
}

func TestUndeclaredRolesGrantNothing(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy.Roles = []gormown.Role{{Name: "member", Permissions: []string{"TABLE_Task_READ_SYSTEM"}}, {Name: "a"}}
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(task("own", alice, red))
		assert.Equal(t, []string{"own"}, column[Task](t, w.as(user(alice, "a", "member")), "title"))
		for _, role := range []string{"admin", "owner", "anonymous", "Member", "", "a,member", "amember"} {
			w.denied(func() *gorm.DB { return w.as(user(alice, role).in(red, role)).Find(&[]Task{}) })
		}
	})
}

// Crewed has a number in Go where the table has a string.
type Crewed struct {
	ID    int
	Owner int `owninguser:"true"`
	Team  int `owningteam:"true"`
}

func TestNumberedTeamsInAStringColumn(t *testing.T) {
	each(t, governing(&Crewed{}), func(t *testing.T, w *world) {
		require.NoError(t, w.plain.Exec("DROP TABLE creweds").Error)
		require.NoError(t, w.plain.Exec("CREATE TABLE creweds (id int PRIMARY KEY, owner int, team varchar(9))").Error)
		require.NoError(t, w.plain.Exec("INSERT INTO creweds VALUES (1, 2, '7'), (2, 2, '70')").Error)
		member := user(1).can("Crewed", "READ_TEAM")
		for team := 7; team < 20; team++ {
			member = member.in(team)
			often(func() { require.Equal(t, []string{"1"}, column[Crewed](t, w.as(member), "id")) })
		}
	})
}
