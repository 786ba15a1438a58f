package tests

import (
	"context"
	"fmt"
	"runtime"
	"testing"
	"weak"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// The SQL of a statement that comes again is kept, and serves other callers with the same roles.

// often repeats a call until its SQL is certain to have been kept and used.
func often(call func()) {
	for range 4 {
		call()
	}
}

func TestRepeatedStatementsServeEachCaller(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("alice", alice, nobody), task("bob", bob, nobody), task("red", carol, red), task("blue", carol, blue), task("green", carol, green))
		member := func(id uuid.UUID, teams ...uuid.UUID) caller {
			c := user(id).crud("Task", "TEAM")
			for _, team := range teams {
				c = c.in(team)
			}
			return c
		}
		crowd := []uuid.UUID{green}
		for range 80 {
			crowd = append(crowd, uuid.New())
		}
		cases := []struct {
			caller caller
			sees   []string
		}{
			{member(alice, red), []string{"alice", "red"}},
			{member(bob, blue), []string{"blue", "bob"}},
			{member(bob), []string{"bob"}},
			{member(alice, green, blue), []string{"alice", "blue", "green"}},
			{member(bob, red, green), []string{"bob", "green", "red"}},
			{member(bob, crowd[:20]...), []string{"bob", "green"}},
			{member(alice, crowd[1:21]...), []string{"alice"}},
			{member(alice, crowd...), []string{"alice", "green"}},
			{user(alice).crud("Task", "USER").in(red), []string{"alice"}},
		}
		round := 0
		often(func() {
			for _, c := range cases {
				round++
				db, title := w.as(c.caller), fmt.Sprint("round ", round)
				require.Equal(t, c.sees, column[Task](t, db, "title"))
				var titles []string
				require.NoError(t, db.Raw("SELECT title FROM tasks ORDER BY title").Scan(&titles).Error)
				require.Equal(t, c.sees, titles)

				for _, write := range []func(*gorm.DB) *gorm.DB{
					func(tx *gorm.DB) *gorm.DB { return tx.Model(&Task{}).Where("title <> ?", "").Update("title", title) },
					func(tx *gorm.DB) *gorm.DB { return tx.Exec("UPDATE tasks SET title = ? WHERE title <> ?", title, "") },
				} {
					undone(t, w, c.caller, func(tx, all *gorm.DB) {
						w.affects(len(c.sees), write(tx))
						require.Len(t, column[Task](t, all.Where("title = ? AND updated_by_id = ?", title, c.caller.UserID), "title"), len(c.sees))
						require.Empty(t, column[Task](t, all.Where("title IN ?", c.sees), "title"))
					})
				}
				for _, write := range []func(*gorm.DB) *gorm.DB{
					func(tx *gorm.DB) *gorm.DB { return tx.Where("title <> ?", "").Delete(&Task{}) },
					func(tx *gorm.DB) *gorm.DB { return tx.Exec("DELETE FROM tasks WHERE title <> ?", "") },
				} {
					undone(t, w, c.caller, func(tx, all *gorm.DB) {
						w.affects(len(c.sees), write(tx))
						require.Empty(t, column[Task](t, all.Where("title IN ?", c.sees), "title"))
					})
				}
			}
		})
	})
}

// undone runs a call in a transaction that is rolled back. It gets a handle for the caller, and one that sees all rows.
func undone(t *testing.T, w *world, c caller, call func(tx, all *gorm.DB)) {
	t.Helper()
	tx := w.as(c).Begin()
	require.NoError(t, tx.Error)
	defer tx.Rollback()
	call(tx, tx.WithContext(gormown.AsSystem(context.Background(), "test")))
}

func TestRepeatedWriteIsStillRefused(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		own, shared, hidden := task("own", alice, nobody), task("shared", bob, red), task("hidden", bob, nobody)
		w.seed(own, shared, hidden)
		db, round := w.as(user(alice).can("Task", "READ_TEAM", "UPDATE_USER", "DELETE_USER").in(red)), 0
		often(func() {
			for _, update := range []func(id uuid.UUID) *gorm.DB{
				func(id uuid.UUID) *gorm.DB {
					return db.Model(&Task{}).Where("id = ?", id).Update("title", fmt.Sprint(round))
				},
				func(id uuid.UUID) *gorm.DB {
					return db.Exec("UPDATE tasks SET title = ? WHERE id = ?", fmt.Sprint(round), id)
				},
			} {
				round++
				w.affects(1, update(own.ID))
				w.denied(func() *gorm.DB { return update(shared.ID) })
				w.missed(func() *gorm.DB { return update(hidden.ID) })
			}
			w.denied(func() *gorm.DB { return db.Delete(&Task{}, "id = ?", shared.ID) })
			w.missed(func() *gorm.DB { return db.Delete(&Task{}, "id = ?", hidden.ID) })

			model := &Task{BaseEntity: keyed(own.ID)}
			w.affects(1, db.Model(model).Update("title", fmt.Sprint("model ", round)))
			require.Equal(t, &alice, model.UpdatedByID)
		})
	})
}

func TestRepeatedStatementFollowsThePolicy(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		granting := func(level string) gormown.Policy {
			return gormown.Policy{Roles: []gormown.Role{{Name: "member", Permissions: []string{"TABLE_Task_READ_" + level}}}}
		}
		db, plugin := d.Open(t), gormown.New(gormown.Config{Models: []any{&Task{}}, Policy: granting("SYSTEM")})
		require.NoError(t, db.AutoMigrate(&Task{}))
		require.NoError(t, db.Create([]*Task{task("alice", alice, nobody), task("bob", bob, nobody)}).Error)
		require.NoError(t, db.Use(plugin))
		member := user(alice, "member").ctx()
		titles := func(ctx context.Context) (titles []string, err error) {
			err = db.WithContext(ctx).Raw("SELECT title FROM tasks ORDER BY title").Scan(&titles).Error
			return titles, err
		}
		sees := func(want ...string) {
			got, err := titles(member)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
		often(func() { sees("alice", "bob") })

		_, err := titles(gormown.Restrict(member, "Task.delete"))
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = titles(user(nobody, "member").ctx())
		require.ErrorIs(t, err, gormown.ErrNoPrincipal)

		require.NoError(t, plugin.SetPolicy(granting("USER")))
		often(func() { sees("alice") })
	})
}

func TestRepeatedStatementAllocatesLittleMoreThanTheHandWrittenFilter(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		b, row := newBudget(t, d), &Budgeted{BaseEntity: owned(alice, nobody)}
		require.NoError(t, b.plain.Create(row).Error)
		round := 0
		for name, call := range map[string]func(*gorm.DB) *gorm.DB{
			"get":   func(db *gorm.DB) *gorm.DB { return db.Take(&Budgeted{}, "id = ?", row.ID) },
			"count": func(db *gorm.DB) *gorm.DB { return db.Model(&Budgeted{}).Count(new(int64)) },
			"update": func(db *gorm.DB) *gorm.DB {
				round++
				return db.Model(&Budgeted{}).Where("id = ?", row.ID).Update("title", fmt.Sprint(round))
			},
		} {
			// Each call has a new context, as each request of a service does.
			byHand := testing.AllocsPerRun(20, func() { require.NoError(t, call(b.byHand(b.plain.WithContext(context.Background()))).Error) })
			governed := testing.AllocsPerRun(20, func() {
				require.NoError(t, call(b.governed.WithContext(gormown.WithPrincipal(context.Background(), b.principal))).Error)
			})
			if name == "update" {
				byHand += 15 // for describing the change, and for the stamp that the baseline leaves out
			}
			require.LessOrEqual(t, governed, byHand, name)
		}
	})
}

// Numbered has a text that the database may fail to compute on.
type Numbered struct {
	gormown.BaseEntity
	Text, Note string
}

func TestRepeatedStatementTellsNothingOfOtherRows(t *testing.T) {
	each(t, governing(&Numbered{}), func(t *testing.T, w *world) {
		// Each fails on the text "secret".
		fails := map[string]string{"sqlite": "json_extract(text, '$') = 1", "postgres": "text::int = 1"}[w.dialect]
		if w.isMySQL() {
			fails = "(SELECT 1 UNION SELECT 2 FROM (SELECT 1) AS one WHERE text = 'secret') = 1"
		}
		w.seed(&Numbered{BaseEntity: owned(alice, nobody), Text: "1"})
		db, round := w.as(user(alice).crud("Numbered", "TEAM").in(red).in(blue).in(green)), 0
		calls := func() {
			round++
			require.Equal(t, []string{"1"}, column[Numbered](t, db.Where(fails), "text"))
			var texts []string
			require.NoError(t, db.Raw("SELECT text FROM numbereds WHERE "+fails).Scan(&texts).Error)
			require.Equal(t, []string{"1"}, texts)
			w.affects(1, db.Model(&Numbered{}).Where(fails).Update("note", fmt.Sprint(round)))
			w.affects(1, db.Exec("UPDATE numbereds SET note = ? WHERE "+fails, fmt.Sprint("raw ", round)))
		}
		often(calls)
		w.seed(&Numbered{BaseEntity: owned(bob, nobody), Text: "secret"})
		often(calls)
		require.Empty(t, stored[Numbered](w, "text = ?", "secret").Note)
	})
}

func TestRepeatedLoadIsStillNotedForSave(t *testing.T) {
	cfg := governing(&Budgeted{})
	cfg.Policy.Roles = []gormown.Role{{Name: "finance"}}
	each(t, cfg, func(t *testing.T, w *world) {
		often(func() {
			for _, load := range []func(db *gorm.DB, into *Budgeted) *gorm.DB{
				func(db *gorm.DB, into *Budgeted) *gorm.DB { return db.Find(into) },
				func(db *gorm.DB, into *Budgeted) *gorm.DB { return db.Raw("SELECT * FROM budgeteds").Scan(into) },
			} {
				id := uuid.New()
				row, me := &Budgeted{BaseEntity: owned(id, nobody), Cost: 7}, user(id).crud("Budgeted", "USER")
				w.seed(row)
				var loaded Budgeted
				w.affects(1, load(w.as(me), &loaded))
				require.Zero(t, loaded.Cost)
				loaded.Title = "edited"
				w.affects(1, w.as(me.with("finance")).Save(&loaded))
				require.Equal(t, 7, stored[Budgeted](w, "id = ? AND title = ?", row.ID, "edited").Cost)
			}
		})
	})
}

func TestRepeatedStatementIsNotMistakenForPermitted(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("own", alice, nobody), task("shared", bob, red))
		db := w.as(user(alice).can("Task", "READ_TEAM", "UPDATE_USER").in(red))
		often(func() {
			require.Equal(t, []string{"own", "shared"}, column[Task](t, db.Where("1 = ?", 1), "title"))
			require.Equal(t, []string{"own"}, column[Task](t, db.Scopes(gormown.Permitted("update")), "title"))
		})
	})
}

func TestRepeatedStatementKeepsNoRowsAlive(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("own", alice, nobody))
		var loaded []weak.Pointer[Task]
		often(func() {
			row := new(Task)
			w.affects(1, w.as(user(alice).crud("Task", "USER")).Where("title = ?", "own").Find(row))
			loaded = append(loaded, weak.Make(row))
		})
		runtime.GC()
		runtime.GC() // which empties the pools
		for call, row := range loaded {
			require.Nil(t, row.Value(), "call %d", call)
		}
		runtime.KeepAlive(w)
	})
}

type Binned struct {
	ID        int
	Owner     int `owninguser:"true"`
	DeletedAt gorm.DeletedAt
}

func TestRefusedDeleteLeavesTheStructAlone(t *testing.T) {
	each(t, governing(&Binned{}), func(t *testing.T, w *world) {
		w.seed(&Binned{ID: 1, Owner: 1})
		restricted := w.db.WithContext(gormown.Restrict(user(1).crud("Binned", "USER").ctx(), "Binned.read"))
		often(func() {
			for _, db := range []*gorm.DB{restricted, w.as(user(2).can("Binned", "READ_SYSTEM", "DELETE_USER"))} {
				row := Binned{ID: 1, Owner: 1}
				w.denied(func() *gorm.DB { return db.Delete(&row) })
				require.Equal(t, Binned{ID: 1, Owner: 1}, row)
			}
			w.denied(func() *gorm.DB { return restricted.Delete(&Binned{}) })
		})
	})
}
