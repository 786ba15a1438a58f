package tests

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type RaceNote struct {
	gormown.BaseEntity
	Title  string
	Hits   int
	Secret string `readroles:"finance"`
}

func raceConfig() gormown.Config {
	cfg := governing(&RaceNote{})
	cfg.Policy.Roles = append(permissionRoles(cfg.Models), gormown.Role{Name: "finance"})
	return cfg
}

func raceWorld(t *testing.T, d *testdb.DB, config *gorm.Config) *world {
	w := &world{t: t, dialect: d.Name, db: d.Open(t, config), plain: d.Open(t)}
	require.NoError(t, w.plain.AutoMigrate(&RaceNote{}))
	require.NoError(t, w.db.Use(gormown.New(raceConfig())))
	pool, err := w.db.DB()
	require.NoError(t, err)
	pool.SetMaxIdleConns(raceGoroutines)
	return w
}

// eachLocking runs test on the databases that lock single rows.
func eachLocking(t *testing.T, test func(*testing.T, *testdb.DB)) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		if d.Name == "sqlite" {
			t.Skip("SQLite has one writer at a time")
		}
		test(t, d)
	})
}

// raceWritesOn leaves out the write that MariaDB has no syntax for.
func raceWritesOn(w *world) map[string]func(*gorm.DB, uuid.UUID) *gorm.DB {
	writes := maps.Clone(raceWrites)
	if w.dialect == "mariadb" {
		delete(writes, "Update with Returning")
	}
	return writes
}

func raceNote(id uuid.UUID, title string) *RaceNote {
	return &RaceNote{BaseEntity: keyed(id), Title: title}
}

func raceUpsert(db *gorm.DB, rows any) *gorm.DB {
	return db.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"title"})}).Create(rows)
}

// raceLost reports whether a write ended as it may on a row that is somebody else's.
func raceLost(result *gorm.DB) bool {
	return errors.Is(result.Error, gormown.ErrDenied) || result.Error == nil && result.RowsAffected == 0
}

const (
	raceGoroutines = 64
	raceRounds     = 2
)

// A racer is one principal, with one seeded row.
type racer struct {
	id, row uuid.UUID
	secret  string // the hidden column, as they see it
	ctx     context.Context
}

func raceSeed(w *world, count int) []racer {
	racers := make([]racer, count)
	for i := range racers {
		r := &racers[i]
		r.id = uuid.New()
		c, row := user(r.id).crud("RaceNote", "USER"), &RaceNote{BaseEntity: owned(r.id, nobody), Title: r.id.String(), Secret: "secret"}
		if i%2 == 0 {
			c, r.secret = c.with("finance"), row.Secret
		}
		if i%3 == 0 {
			team := uuid.New()
			c, row.OwningTeamID = c.crud("RaceNote", "TEAM").in(team), &team
		}
		r.row, r.ctx = row.ID, c.ctx()
		w.seed(row)
	}
	return racers
}

func (r racer) read(t *testing.T, db *gorm.DB) {
	for _, query := range []*gorm.DB{
		db,
		db.Where("hits < 0").Or("hits >= 0"),
		db.Raw("SELECT b.* FROM race_notes a CROSS JOIN race_notes b"),
	} {
		var notes []RaceNote
		assert.NoError(t, query.Find(&notes).Error)
		assert.NotEmpty(t, notes)
		for _, note := range notes {
			assert.Equal(t, &r.id, note.OwningUserID)
			if note.ID == r.row {
				assert.Equal(t, r.secret, note.Secret)
			}
		}
	}
}

// write adds one hit to the racer's row, leaves one new row behind, and tries to change another's.
func (r racer) write(t *testing.T, db *gorm.DB, other racer) {
	title := r.id.String()
	kept, dropped := &RaceNote{Title: title}, &RaceNote{Title: title}
	assert.NoError(t, db.Create([]*RaceNote{kept, dropped}).Error)
	assert.NoError(t, db.Save(kept).Error)
	assert.NoError(t, raceUpsert(db, raceNote(kept.ID, title)).Error)
	assert.NoError(t, db.Delete(dropped).Error)
	assert.NoError(t, db.Model(&RaceNote{}).Where("secret IS NULL OR secret <> ''").Where("id IN ?", []uuid.UUID{r.row, other.row}).
		Update("hits", gorm.Expr("hits + 1")).Error)

	assert.True(t, raceLost(db.Save(raceNote(other.row, title))), "Save")
	assert.True(t, raceLost(raceUpsert(db, raceNote(other.row, title))), "upsert")
	assert.True(t, raceLost(db.Delete(raceNote(other.row, ""))), "Delete")
}

func TestRaceManyCallersOnOneHandle(t *testing.T) {
	for _, c := range []struct {
		name       string
		prepare    bool
		principals int
	}{
		{"a principal each", false, raceGoroutines},
		{"a principal each, prepared", true, raceGoroutines},
		{"shared contexts", false, 2},
		{"shared contexts, prepared", true, 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, d *testdb.DB) {
				w := raceWorld(t, d, &gorm.Config{PrepareStmt: c.prepare})
				racers := raceSeed(w, c.principals)
				writers := make(chan struct{}, raceGoroutines)
				if d.Dialect == "sqlite" {
					// Its lock is not fair: of many writers, one could wait past the busy timeout.
					writers = make(chan struct{}, 2)
				}
				start := make(chan struct{})
				var wg sync.WaitGroup
				for i := range raceGoroutines {
					r, other := racers[i%len(racers)], racers[(i+1)%len(racers)]
					wg.Go(func() {
						<-start
						for range raceRounds {
							r.read(t, w.db.WithContext(r.ctx))
							writers <- struct{}{}
							r.write(t, w.db.WithContext(r.ctx), other)
							<-writers
						}
					})
				}
				close(start)
				wg.Wait()

				writes := raceRounds * raceGoroutines / len(racers)
				for _, r := range racers {
					row := stored[RaceNote](w, "id = ?", r.row)
					require.Equal(t, writes, row.Hits)
					require.Equal(t, "secret", row.Secret)
					titles := column[RaceNote](t, w.plain.Where("owning_user_id = ?", r.id), "title")
					require.Len(t, titles, 1+writes)
					for _, title := range titles {
						require.Equal(t, r.id.String(), title)
					}
				}
			})
		})
	}
}

// raceWrites each change or delete the row with the given key.
var raceWrites = map[string]func(db *gorm.DB, id uuid.UUID) *gorm.DB{
	"Update by key": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
		return db.Model(raceNote(id, "")).Update("title", "late")
	},
	"Update by condition": func(db *gorm.DB, _ uuid.UUID) *gorm.DB {
		return db.Model(&RaceNote{}).Where("hits = 0").Or("hits = 1").Update("title", "late")
	},
	"Update by subquery": func(db *gorm.DB, _ uuid.UUID) *gorm.DB {
		ids := "SELECT id FROM race_notes"
		if db.Name() == "mysql" { // which reads the table being written only through a copy
			ids = "SELECT id FROM (SELECT DISTINCT id FROM race_notes) AS copied"
		}
		return db.Model(&RaceNote{}).Where("id IN ("+ids+")").Update("title", "late")
	},
	"Update with Returning": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
		return db.Model(raceNote(id, "")).Clauses(clause.Returning{}).Update("title", "late")
	},
	"Save": func(db *gorm.DB, id uuid.UUID) *gorm.DB { return db.Save(raceLoaded(id)) },
	"Save of a slice": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
		return db.Save([]*RaceNote{raceLoaded(id)})
	},
	"Delete by key": func(db *gorm.DB, id uuid.UUID) *gorm.DB { return db.Delete(raceNote(id, "")) },
	"Delete by condition": func(db *gorm.DB, _ uuid.UUID) *gorm.DB {
		return db.Where("hits = 0").Delete(&RaceNote{})
	},
	"upsert": func(db *gorm.DB, id uuid.UUID) *gorm.DB { return raceUpsert(db, raceNote(id, "late")) },
	"upsert of all columns": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
		return db.Clauses(clause.OnConflict{UpdateAll: true}).Create(raceLoaded(id))
	},
}

// raceLoaded is a row as alice would hold it after loading and editing it.
func raceLoaded(id uuid.UUID) *RaceNote {
	return &RaceNote{BaseEntity: gormown.BaseEntity{ID: id, OwningUserID: ref(alice), CreatedAt: boardNow}, Title: "late"}
}

// raceSessions are the ways in which a write can stand to a transaction.
var raceSessions = map[string]func(db *gorm.DB, write func(*gorm.DB) *gorm.DB) *gorm.DB{
	"default transaction": func(db *gorm.DB, write func(*gorm.DB) *gorm.DB) *gorm.DB { return write(db) },
	"no transaction": func(db *gorm.DB, write func(*gorm.DB) *gorm.DB) *gorm.DB {
		return write(db.Session(&gorm.Session{SkipDefaultTransaction: true}))
	},
	// It commits even after a refusal, which must leave it usable and with nothing in it.
	"own transaction": func(db *gorm.DB, write func(*gorm.DB) *gorm.DB) *gorm.DB {
		tx := db.Begin()
		result := write(tx)
		if err := tx.Commit().Error; err != nil {
			result.Error = fmt.Errorf("commit: %w", err)
		}
		return result
	},
}

// raceWatch returns a function that reports whether some statement has come to wait for a transaction.
func raceWatch(w *world, tx *gorm.DB) func() bool {
	if w.isMySQL() { // The server is this process's own. Its tables of locks are not refreshed while they are polled.
		waits := func() (count int) {
			require.NoError(w.t, w.plain.Raw("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_waits'").Row().Scan(new(string), &count))
			return count
		}
		before := waits()
		return func() bool { return waits() > before }
	}
	var holder int
	require.NoError(w.t, tx.Raw("SELECT pg_backend_pid()").Scan(&holder).Error)
	return func() (blocked bool) {
		const waits = "SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted AND ? = ANY (pg_blocking_pids(pid)))"
		require.NoError(w.t, w.plain.Raw(waits, holder).Scan(&blocked).Error)
		return blocked
	}
}

// raceBehind makes a change in an open transaction, starts a write, waits until
// that is blocked by it, and only then ends the transaction.
func raceBehind(w *world, change func(tx *gorm.DB) *gorm.DB, end func(tx *gorm.DB) *gorm.DB, write func() *gorm.DB) *gorm.DB {
	w.t.Helper()
	tx := w.plain.Begin()
	defer tx.Rollback()
	isBlocking := raceWatch(w, tx)
	w.affects(1, change(tx))

	done := make(chan *gorm.DB, 1)
	go func() { done <- write() }()
	for !isBlocking() {
		select {
		case result := <-done:
			require.FailNow(w.t, "the write did not wait for the row", "its error: %v", result.Error)
		case <-time.After(time.Millisecond):
		}
	}
	require.NoError(w.t, end(tx).Error)
	return <-done
}

func TestRaceWithAChangeOfOwner(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		w := raceWorld(t, d, nil)
		id := uuid.New()
		seed := func(w *world) {
			w.seed(&RaceNote{BaseEntity: gormown.BaseEntity{ID: id, OwningUserID: ref(alice)}, Title: "before"})
		}
		handOver := func(tx *gorm.DB) *gorm.DB { return tx.Model(raceNote(id, "")).UpdateColumn("owning_user_id", bob) }
		owner := user(alice).crud("RaceNote", "USER")

		for name, write := range raceWritesOn(w) {
			for session, within := range raceSessions {
				late := func(w *world, c caller) func() *gorm.DB {
					return func() *gorm.DB { return within(w.as(c), func(db *gorm.DB) *gorm.DB { return write(db, id) }) }
				}
				w.run(name+"/"+session+"/row goes out of sight", func(t *testing.T, w *world) {
					seed(w)
					result := raceBehind(w, handOver, (*gorm.DB).Commit, late(w, owner))
					require.True(t, raceLost(result), "%d rows, error %v", result.RowsAffected, result.Error)
					stored[RaceNote](w, "owning_user_id = ? AND title = 'before' AND updated_by_id IS NULL", bob)
				})
				w.run(name+"/"+session+"/row stays in sight", func(t *testing.T, w *world) {
					seed(w)
					result := raceBehind(w, handOver, (*gorm.DB).Commit, late(w, owner.can("RaceNote", "READ_SYSTEM", "ASSIGN_SYSTEM")))
					requireKind(t, result.Error, gormown.ErrDenied)
					stored[RaceNote](w, "owning_user_id = ? AND title = 'before' AND updated_by_id IS NULL", bob)
				})
				w.run(name+"/"+session+"/change is rolled back", func(t *testing.T, w *world) {
					seed(w)
					if result := raceBehind(w, handOver, (*gorm.DB).Rollback, late(w, owner)); strings.HasPrefix(name, "upsert") || name == "Save of a slice" {
						w.merges(0, 1, result)
					} else {
						w.affects(1, result)
					}
					require.NotContains(t, column[RaceNote](t, w.plain, "title"), "before")
				})
			}
		}
	})
}

// A batch goes in whole or not at all, also when it loses one row while it waits.
func TestRaceLeavesNoPartOfABatch(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		w := raceWorld(t, d, nil)
		kept, lost := uuid.New(), uuid.New()
		for name, write := range map[string]func(*gorm.DB, []*RaceNote) *gorm.DB{
			"Save":   func(db *gorm.DB, rows []*RaceNote) *gorm.DB { return db.Save(rows) },
			"Update": func(db *gorm.DB, rows []*RaceNote) *gorm.DB { return db.Model(&rows).Update("title", "late") },
			"Delete": func(db *gorm.DB, rows []*RaceNote) *gorm.DB { return db.Delete(&rows) },
		} {
			for session, within := range raceSessions {
				w.run(name+"/"+session, func(t *testing.T, w *world) {
					for _, id := range []uuid.UUID{kept, lost} {
						w.seed(&RaceNote{BaseEntity: raceLoaded(id).BaseEntity, Title: "before"})
					}
					db := w.as(user(alice).crud("RaceNote", "USER").can("RaceNote", "READ_SYSTEM"))
					result := raceBehind(w,
						func(tx *gorm.DB) *gorm.DB { return tx.Model(raceNote(lost, "")).UpdateColumn("owning_user_id", bob) },
						(*gorm.DB).Commit,
						func() *gorm.DB {
							return within(db, func(db *gorm.DB) *gorm.DB { return write(db, []*RaceNote{raceLoaded(kept), raceLoaded(lost)}) })
						})
					stored[RaceNote](w, "id = ? AND owning_user_id = ? AND title = 'before'", lost, bob)
					require.Equal(t, []string{"before", "before"}, column[RaceNote](t, w.plain, "title"))
					requireKind(t, result.Error, gormown.ErrDenied)
				})
			}
		}
	})
}

func TestRaceUpsertWithAnInsertOfItsKey(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		w := raceWorld(t, d, nil)
		id := uuid.New()
		insertFor := func(owner uuid.UUID) func(*gorm.DB) *gorm.DB {
			return func(tx *gorm.DB) *gorm.DB {
				return tx.Create(&RaceNote{BaseEntity: gormown.BaseEntity{ID: id, OwningUserID: &owner}, Title: "first"})
			}
		}
		writes := map[string]func(*gorm.DB, uuid.UUID) *gorm.DB{
			"batch": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
				return raceUpsert(db, []*RaceNote{raceNote(uuid.New(), "late"), raceNote(id, "late")})
			},
		}
		for _, name := range []string{"Save", "Save of a slice", "upsert", "upsert of all columns"} {
			writes[name] = raceWrites[name]
		}
		for name, write := range writes {
			for session, within := range raceSessions {
				late := func() *gorm.DB {
					return within(w.as(user(alice).crud("RaceNote", "USER")), func(db *gorm.DB) *gorm.DB { return write(db, id) })
				}
				w.run(name+"/"+session+"/another's row", func(t *testing.T, w *world) {
					requireKind(t, raceBehind(w, insertFor(bob), (*gorm.DB).Commit, late).Error, gormown.ErrDenied)
					row := stored[RaceNote](w)
					require.Equal(t, "first", row.Title)
					require.Equal(t, &bob, row.OwningUserID)
				})
				w.run(name+"/"+session+"/their own row", func(t *testing.T, w *world) {
					require.NoError(t, raceBehind(w, insertFor(alice), (*gorm.DB).Commit, late).Error)
					stored[RaceNote](w, "id = ? AND owning_user_id = ? AND title = 'late'", id, alice)
				})
				w.run(name+"/"+session+"/insert is rolled back", func(t *testing.T, w *world) {
					require.NoError(t, raceBehind(w, insertFor(bob), (*gorm.DB).Rollback, late).Error)
					stored[RaceNote](w, "id = ? AND owning_user_id = ? AND title = 'late'", id, alice)
				})
			}
		}
	})
}

// One row goes back and forth while alice writes to it in every way. Each time
// that it is taken back from bob, it must be as he got it.
func TestRaceStressWithChangesOfOwner(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		const handovers = 60
		w := raceWorld(t, d, nil)
		id, db := uuid.New(), w.as(user(alice).crud("RaceNote", "USER"))
		var (
			wg           sync.WaitGroup
			landed, lost atomic.Int64
		)
		// InnoDB locks index entries. So, with or without the plugin, a write that finds a row by its owner can deadlock with a change of owner.
		deadlocked := func(result *gorm.DB) bool {
			return w.isMySQL() && result.Error != nil && strings.HasPrefix(result.Error.Error(), "Error 1213 ")
		}
		insist := func(write func() *gorm.DB) *gorm.DB {
			for {
				if result := write(); !deadlocked(result) {
					return result
				}
			}
		}
		attempts, stop := make(chan struct{}), make(chan struct{})
		finish := sync.OnceFunc(func() { close(stop); wg.Wait() })
		defer finish()
		for name, write := range raceWritesOn(w) {
			wg.Go(func() {
				for {
					if result := write(db, id); raceLost(result) {
						lost.Add(1)
					} else if !deadlocked(result) && assert.NoError(t, result.Error, name) {
						landed.Add(1)
					}
					select {
					case attempts <- struct{}{}:
					case <-stop:
						return
					}
				}
			})
		}
		letWrite := func() {
			for range 2 * len(raceWrites) {
				<-attempts
			}
		}
		for range handovers {
			letWrite()
			given := &RaceNote{BaseEntity: gormown.BaseEntity{ID: id, OwningUserID: ref(bob)}, Title: "bob's"}
			result := insist(func() *gorm.DB { return w.plain.Clauses(clause.OnConflict{UpdateAll: true}).Create(given) })
			require.NoError(t, result.Error)
			require.Positive(t, result.RowsAffected)
			letWrite()
			w.affects(1, insist(func() *gorm.DB {
				return w.plain.Model(&RaceNote{}).Where("owning_user_id = ? AND title = ?", bob, given.Title).UpdateColumn("owning_user_id", alice)
			}))
		}
		finish()
		require.Positive(t, landed.Load())
		require.Positive(t, lost.Load())
	})
}
