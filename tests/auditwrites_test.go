package tests

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/writelog"
)

// Hamper has a hidden field, a unique key, children and links, and a hook that can fail after the write.
type Hamper struct {
	ID        int64
	OwnerID   int64   `owninguser:"true"`
	Code      *string `gorm:"unique"`
	Title     string
	Weight    float64
	Secret    string `readroles:"keeper"`
	Packed    *time.Time
	DeletedAt gorm.DeletedAt
	Flasks    []Flask
	Stickers  []Sticker `gorm:"many2many:hamper_stickers"`
}

var errHamperHook = errors.New("the hook fails")

func (c *Hamper) AfterSave(*gorm.DB) error {
	if c.Title == "fail" {
		return errHamperHook
	}
	return nil
}

type Flask struct {
	ID       int64
	OwnerID  int64 `owninguser:"true"`
	HamperID *int64
	Title    string
}

type Sticker struct {
	ID    int64
	Title string
}

func hamperConfig(audit func(*gorm.DB, gormown.Write) error) gormown.Config {
	cfg := governing(&Hamper{}, &Flask{}, &Sticker{})
	cfg.Policy.Roles, cfg.AuditWrites = []gormown.Role{{Name: "keeper"}}, audit
	return cfg
}

func hamperPacker(id int64) caller {
	return user(id).crud("Hamper", "USER").crud("Flask", "USER").crud("Sticker", "SYSTEM").can("Hamper", "READ_SYSTEM")
}

// loggedWrites returns the committed entries of package writelog, and deletes them.
func loggedWrites(w *world) (writes []gormown.Write) {
	w.t.Helper()
	var entries []writelog.Entry
	require.NoError(w.t, w.plain.Order("id").Find(&entries).Error)
	for _, entry := range entries {
		writes = append(writes, entry.Write)
	}
	require.NoError(w.t, w.plain.Exec("DELETE FROM gormown_writes").Error)
	return writes
}

// hamperRows returns each stored row's fields, by its entity and key.
func hamperRows(w *world) map[string]map[string]string {
	all := map[string]map[string]string{}
	for table, entity := range map[string]string{"hampers": "Hamper", "flasks": "Flask", "stickers": "Sticker", "hamper_stickers": "hamper_stickers"} {
		var rows []map[string]any
		require.NoError(w.t, w.plain.Table(table).Find(&rows).Error)
		for _, row := range rows {
			fields := map[string]string{}
			for name, value := range row {
				text, err := json.Marshal(value)
				require.NoError(w.t, err)
				fields[strings.ReplaceAll(name, "_", "")] = string(text)
			}
			key := map[string]string{"ID": fields["id"]}
			if table == "hamper_stickers" {
				key = map[string]string{"HamperID": fields["hamperid"], "StickerID": fields["stickerid"]}
			}
			all[fmt.Sprint(entity, " ", key)] = fields
		}
	}
	return all
}

// storedChanges describes how each row differs: "created", "removed" or its changed fields.
func storedChanges(before, after map[string]map[string]string) map[string]string {
	changes := map[string]string{}
	for row := range before {
		if after[row] == nil {
			changes[row] = "removed"
		}
	}
	for row, fields := range after {
		changed := slices.DeleteFunc(slices.Sorted(maps.Keys(fields)), func(name string) bool { return fields[name] == before[row][name] })
		if before[row] == nil {
			changes[row] = "created"
		} else if len(changed) > 0 {
			changes[row] = strings.Join(changed, " ")
		}
	}
	return changes
}

// reportedChanges is storedChanges by the audit. A row may be reported only once.
func reportedChanges(t *testing.T, writes []gormown.Write) map[string]string {
	changes := map[string]string{}
	for _, write := range writes {
		require.EqualValues(t, len(write.Keys), write.Rows)
		change := strings.ToLower(strings.Join(write.Fields, " "))
		switch {
		case write.Action == "create" && change == "":
			change = "created"
		case write.Action == "delete" && change == "":
			change = "removed"
		case write.Action != "update" && (write.Action != "delete" || change != "deletedat"):
			t.Fatalf("unexpected report %+v", write)
		}
		for _, key := range write.Keys {
			row := fmt.Sprint(write.Entity, " ", key)
			require.NotContains(t, changes, row)
			changes[row] = change
		}
	}
	return changes
}

// hamperCalls returns every kind of write, with random values from small sets so that many meet stored rows.
func hamperCalls(r *rand.Rand, owner int64) map[string]func(*gorm.DB) error {
	id := func() int64 { return 1000 + r.Int64N(6) }
	title := func() string { return []string{"a", "b", "c", "a", "b", "c", "fail"}[r.IntN(7)] }
	fresh := func() *Hamper {
		return &Hamper{OwnerID: owner, Title: title(), Weight: float64(r.IntN(3)) / 2, Secret: docketSecret}
	}
	hamper := func() *Hamper { c := fresh(); c.ID = id(); return c }
	coded := func() *Hamper { c := fresh(); c.Code = new(fmt.Sprint(r.IntN(4))); return c }
	loaded := func(write func(*gorm.DB, *Hamper) error) func(*gorm.DB) error {
		return func(db *gorm.DB) error {
			var c Hamper
			if err := db.Preload("Flasks").Preload("Stickers").Take(&c, id()).Error; err != nil {
				return err
			}
			return write(db, &c)
		}
	}
	onCode := clause.OnConflict{Columns: []clause.Column{{Name: "code"}}, DoUpdates: clause.AssignmentColumns([]string{"title", "weight"})}
	return map[string]func(*gorm.DB) error{
		"Create":          func(db *gorm.DB) error { return db.Create(hamper()).Error },
		"Create in parts": func(db *gorm.DB) error { return db.CreateInBatches([]*Hamper{fresh(), fresh(), fresh()}, 2).Error },
		"Create of maps": func(db *gorm.DB) error {
			return db.Table("flasks").Create([]map[string]any{{"owner_id": owner, "title": title()}, {"owner_id": owner, "title": title()}}).Error
		},
		"Create with associations": func(db *gorm.DB) error {
			c := hamper()
			c.Flasks, c.Stickers = []Flask{{OwnerID: owner}, {ID: id(), OwnerID: owner}}, []Sticker{{ID: id()}}
			return db.Create(c).Error
		},
		"Save": func(db *gorm.DB) error { return db.Save(hamper()).Error },
		"Save of a slice": func(db *gorm.DB) error {
			first, second := hamper(), hamper()
			return db.Save(append(slices.CompactFunc([]*Hamper{first, second}, func(a, b *Hamper) bool { return a.ID == b.ID }), fresh())).Error
		},
		"Save of a loaded row": loaded(func(db *gorm.DB, c *Hamper) error {
			c.Title, c.Packed = title(), new(time.Date(2024, 1, 1+r.IntN(2), 0, 0, 0, 0, time.UTC))
			return db.Session(&gorm.Session{FullSaveAssociations: r.IntN(2) == 0}).Save(c).Error
		}),
		"upsert":     func(db *gorm.DB) error { return db.Clauses(onCode).Create([]*Hamper{coded(), fresh()}).Error },
		"DO NOTHING": func(db *gorm.DB) error { return db.Clauses(clause.OnConflict{DoNothing: true}).Create(hamper()).Error },
		"Updates":    func(db *gorm.DB) error { return db.Updates(hamper()).Error },
		"Update by WHERE": func(db *gorm.DB) error {
			return db.Model(&Hamper{}).Where("title = ?", title()).Updates(map[string]any{"weight": r.IntN(2), "secret": title()}).Error
		},
		"Update by a subquery": func(db *gorm.DB) error {
			return db.Model(&Flask{}).Where("hamper_id IN (?)", db.Model(&Hamper{}).Select("id").Where("title = ?", title())).Update("title", title()).Error
		},
		"UpdateColumn with RETURNING": func(db *gorm.DB) error {
			return db.Model(&Hamper{}).Clauses(clause.Returning{}).Where("id >= ?", id()).UpdateColumn("weight", gorm.Expr("weight * ?", r.IntN(3))).Error
		},
		"restore":     func(db *gorm.DB) error { return db.Unscoped().Model(&Hamper{ID: id()}).Update("deleted_at", nil).Error },
		"soft delete": func(db *gorm.DB) error { return db.Delete(&Hamper{}, "id = ? OR id < 1000", id()).Error },
		"hard delete": func(db *gorm.DB) error {
			return db.Unscoped().Delete(&Hamper{}, "id = ? OR id NOT BETWEEN 1000 AND 1005", id()).Error
		},
		"delete with associations": loaded(func(db *gorm.DB, c *Hamper) error {
			return db.Select(clause.Associations).Delete(c).Error
		}),
		"Append": loaded(func(db *gorm.DB, c *Hamper) error {
			return db.Model(c).Association("Flasks").Append(&Flask{ID: id(), OwnerID: owner})
		}),
		"Replace": loaded(func(db *gorm.DB, c *Hamper) error {
			return db.Model(c).Association("Stickers").Replace(&Sticker{ID: id()})
		}),
		"Clear": loaded(func(db *gorm.DB, c *Hamper) error { return db.Model(c).Association("Flasks").Clear() }),
	}
}

// hamperEnclosures are the ways to run a call. Many of them undo it.
var hamperEnclosures = map[string]func(db *gorm.DB, call func(*gorm.DB) error) error{
	"plain":       func(db *gorm.DB, call func(*gorm.DB) error) error { return call(db) },
	"Transaction": func(db *gorm.DB, call func(*gorm.DB) error) error { return db.Transaction(call) },
	"SkipDefaultTransaction": func(db *gorm.DB, call func(*gorm.DB) error) error {
		return call(db.Session(&gorm.Session{SkipDefaultTransaction: true}))
	},
	"PrepareStmt": func(db *gorm.DB, call func(*gorm.DB) error) error {
		return call(db.Session(&gorm.Session{PrepareStmt: true}))
	},
	"DryRun": func(db *gorm.DB, call func(*gorm.DB) error) error {
		return call(db.Session(&gorm.Session{DryRun: true}))
	},
	"Commit whatever the outcome": func(db *gorm.DB, call func(*gorm.DB) error) error {
		tx := db.Begin()
		return errors.Join(call(tx), tx.Commit().Error)
	},
	"Rollback": func(db *gorm.DB, call func(*gorm.DB) error) error {
		tx := db.Begin()
		return errors.Join(call(tx), tx.Rollback().Error)
	},
	"a savepoint that is rolled back": func(db *gorm.DB, call func(*gorm.DB) error) error {
		return db.Transaction(func(tx *gorm.DB) error {
			_ = tx.Transaction(func(tx *gorm.DB) error { return errors.Join(call(tx), errHamperHook) })
			return call(tx)
		})
	},
}

func TestAuditedWritesAreTheDifferenceOfTheTables(t *testing.T) {
	each(t, hamperConfig(writelog.Record), func(t *testing.T, w *world) {
		r, changedBy, before := rand.New(rand.NewPCG(15, 1)), map[string]int{}, hamperRows(w)
		kinds, enclosures := slices.Sorted(maps.Keys(hamperCalls(r, 0))), slices.Sorted(maps.Keys(hamperEnclosures))
		for step := range 900 {
			owner := 1 + r.Int64N(5)/4
			ctx := hamperPacker(owner).ctx()
			if r.IntN(3) == 0 {
				ctx = gormown.AsSystem(ctx, "job")
			}
			kind, enclosure := kinds[step%len(kinds)], enclosures[r.IntN(len(enclosures))]
			err := hamperEnclosures[enclosure](w.db.WithContext(ctx), hamperCalls(r, owner)[kind])

			after, writes := hamperRows(w), loggedWrites(w)
			require.Equal(t, storedChanges(before, after), reportedChanges(t, writes), "step %d: %s, %s: %v", step, kind, enclosure, err)
			require.NotContains(t, fmt.Sprint(writes), docketSecret)
			changedBy[kind] += len(writes)
			before = after
		}
		for _, kind := range kinds {
			if w.dialect != "mariadb" || !strings.Contains(kind, "RETURNING") { // which is a syntax error there, in plain GORM too
				require.Positive(t, changedBy[kind], "%s never changed a row", kind)
			}
		}
	}, &writelog.Entry{})
}

// The same calls run with and without the audit, and must return and store the same.
func TestAuditOfWritesChangesNoResult(t *testing.T) {
	outcomes := map[string][]string{}
	for _, audit := range []func(*gorm.DB, gormown.Write) error{nil, writelog.Record} {
		each(t, hamperConfig(audit), func(t *testing.T, w *world) {
			var seen []string
			note := func(db *gorm.DB) {
				if !db.DryRun && db.Statement.Table != "gormown_writes" {
					dest, _ := json.Marshal([]any{db.Statement.Dest, db.Statement.Model})
					seen = append(seen, fmt.Sprint(db.Statement.Table, db.RowsAffected, db.Error, string(dest)))
				}
			}
			callbacks := w.db.Callback()
			require.NoError(t, errors.Join(callbacks.Create().Register("note", note), callbacks.Update().Register("note", note), callbacks.Delete().Register("note", note)))
			r, now := rand.New(rand.NewPCG(15, 2)), func() time.Time { return time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC) }
			kinds := slices.Sorted(maps.Keys(hamperCalls(r, 0)))
			for step := range 300 {
				owner, start := 1+r.Int64N(2), len(seen)
				ctx := []context.Context{hamperPacker(owner).ctx(), gormown.AsSystem(t.Context(), "job")}[r.IntN(2)]
				err := hamperCalls(r, owner)[kinds[step%len(kinds)]](w.db.Session(&gorm.Session{Context: ctx, NowFunc: now}))
				if err != nil { // GORM deletes associations in any order, and stops at an error
					seen = append(seen[:start], err.Error())
				}
				slices.Sort(seen[start:])
			}
			if seen = append(seen, fmt.Sprint(hamperRows(w))); audit == nil {
				outcomes[w.dialect] = seen
				return
			}
			require.Equal(t, outcomes[w.dialect], seen)
		}, &writelog.Entry{})
	}
}

func hamperKeys(ids ...string) (keys []map[string]string) {
	for _, id := range ids {
		keys = append(keys, map[string]string{"ID": id})
	}
	return keys
}

func TestAuditOfWrites(t *testing.T) {
	var audit func(*gorm.DB, gormown.Write) error
	each(t, hamperConfig(func(tx *gorm.DB, w gormown.Write) error { return audit(tx, w) }), func(t *testing.T, w *world) {
		system := w.db.WithContext(gormown.AsSystem(t.Context(), "job"))
		bySystem := func(action string, fields []string, ids ...string) gormown.Write {
			return gormown.Write{System: true, Reason: "job", Entity: "Flask", Action: action, Fields: fields, Keys: hamperKeys(ids...), Rows: int64(len(ids))}
		}
		run := func(name string, test func(*testing.T, *world)) {
			audit = writelog.Record
			w.run(name, test)
		}
		run("names the caller", func(t *testing.T, w *world) {
			impersonated := hamperPacker(1)
			impersonated.ActorID, impersonated.OrganizationID = carol, "acme"
			w.affects(1, w.as(impersonated).Create(&Flask{ID: 1}))
			w.affects(1, w.db.WithContext(gormown.AsSystem(impersonated.ctx(), "job")).Delete(&Flask{ID: 1}))
			deleted := bySystem("delete", nil, "1")
			deleted.ActorID = carol.String()
			require.Equal(t, []gormown.Write{
				{UserID: "1", ActorID: carol.String(), OrganizationID: "acme", Entity: "Flask", Action: "create", Keys: hamperKeys("1"), Rows: 1}, deleted,
			}, loggedWrites(w))
		})
		run("an error or a panic undoes the write", func(t *testing.T, w *world) {
			w.seed(&Flask{ID: 1, OwnerID: 1})
			db := w.as(hamperPacker(1))
			audit = func(tx *gorm.DB, write gormown.Write) error {
				return errors.Join(writelog.Record(tx, write), tx.Exec("SELECT 1 FROM missing").Error, errHamperHook)
			}
			update := func(db *gorm.DB) error { return db.Model(&Flask{ID: 1}).Update("title", "new").Error }
			for name, enclose := range hamperEnclosures {
				if name != "DryRun" {
					w.unchanged(func() { require.ErrorIs(t, enclose(db, update), errHamperHook, name) })
				}
			}
			audit = func(*gorm.DB, gormown.Write) error { panic("in the audit") }
			w.unchanged(func() {
				tx := db.Begin()
				require.Panics(t, func() { _ = update(tx) })
				require.NoError(t, tx.Commit().Error)
			})
		})
		run("its own writes are not audited", func(t *testing.T, w *world) {
			audit = func(tx *gorm.DB, write gormown.Write) error {
				return tx.WithContext(gormown.AsSystem(tx.Statement.Context, "audit")).Create(&Sticker{Title: write.Action}).Error
			}
			w.seed(&Flask{ID: 1, OwnerID: 1})
			w.affects(1, w.as(hamperPacker(1)).Model(&Flask{}).Where("id = 1").UpdateColumn("title", "new"))
			require.Equal(t, []string{"update"}, column[Sticker](t, w.plain, "title"))
		})
		run("a changed key is reported as the old and the new one", func(t *testing.T, w *world) {
			w.seed(&Flask{ID: 1})
			w.affects(1, system.Table("flasks AS b").Where("b.id = 1").Update("id", 2))
			require.Equal(t, []gormown.Write{bySystem("update", []string{"ID"}, "2", "1")}, loggedWrites(w))
		})
		run("an update with FROM", func(t *testing.T, w *world) {
			w.seed(&Flask{ID: 1, Title: "a"}, &Flask{ID: 2, Title: "b"}, &Flask{ID: 3}, &Sticker{ID: 1, Title: "a"}, &Sticker{ID: 2, Title: "a"})
			if w.isMySQL() {
				require.NoError(t, system.Exec("UPDATE flasks JOIN stickers ON stickers.id = flasks.id SET flasks.title = stickers.title").Error)
			} else {
				w.affects(2, system.Model(&Flask{}).Clauses(clause.From{Tables: []clause.Table{{Name: "stickers"}}}).
					Where("stickers.id = flasks.id").Update("title", gorm.Expr("stickers.title")))
			}
			require.Equal(t, []gormown.Write{bySystem("update", []string{"Title"}, "2")}, loggedWrites(w))
		})
		run("upserts on other targets", func(t *testing.T, w *world) {
			if w.isMySQL() {
				t.Skip("an upsert has no target; see TestAuditWithoutReturning")
			}
			require.NoError(t, w.plain.Exec("CREATE UNIQUE INDEX pair ON flasks (owner_id, hamper_id)").Error)
			require.NoError(t, w.plain.Exec("CREATE UNIQUE INDEX folded ON flasks (lower(title))").Error)
			defer w.plain.Exec("DROP INDEX pair; DROP INDEX folded")
			flask := func(id int64, title string) Flask { return Flask{ID: id, OwnerID: 1, HamperID: &id, Title: title} }
			upsert := func(target []clause.Column, rows ...Flask) {
				w.affects(len(rows), system.Clauses(clause.OnConflict{Columns: target, DoUpdates: clause.AssignmentColumns([]string{"title"})}).Create(rows))
			}
			w.seed([]Flask{flask(1, "a"), flask(2, "b")})
			upsert([]clause.Column{{Name: "owner_id"}, {Name: "hamper_id"}}, flask(1, "a"), flask(2, "B"), flask(3, "c"))
			upsert([]clause.Column{{Name: "lower(title)", Raw: true}}, flask(4, "A"))
			title := []string{"Title"}
			require.Equal(t, []gormown.Write{bySystem("update", title, "2"), bySystem("create", nil, "3"), bySystem("upsert", title, "1")}, loggedWrites(w))
		})
		run("an upsert that writes a row twice", func(t *testing.T, w *world) {
			var want []gormown.Write
			if system.Save([]Flask{{ID: 1, Title: "a"}, {ID: 1, Title: "b"}}).Error == nil { // PostgreSQL refuses it
				want = []gormown.Write{bySystem("create", nil, "1"), bySystem("update", []string{"Title"}, "1")}
			}
			if w.dialect == "mysql" { // only the last state is read back
				want = []gormown.Write{bySystem("upsert", []string{"HamperID", "OwnerID", "Title"}, "1")}
			}
			require.Equal(t, want, loggedWrites(w))
		})
		run("rows of a view are only counted", func(t *testing.T, w *world) {
			if w.dialect == "sqlite" {
				t.Skip("SQLite writes to no view")
			}
			w.seed(&Flask{ID: 1})
			require.NoError(t, w.plain.Exec("ALTER TABLE flasks RENAME TO kept").Error)
			defer system.Exec("ALTER TABLE kept RENAME TO flasks")
			defer system.Exec("DROP VIEW flasks")
			require.NoError(t, system.Exec("CREATE VIEW flasks AS SELECT * FROM kept").Error)
			w.affects(1, system.Model(&Flask{ID: 1}).Update("title", "new"))
			counted := bySystem("update", []string{"Title"})
			counted.Rows = 1
			require.Equal(t, []gormown.Write{counted}, loggedWrites(w))
		})
		run("Drain logs what has committed, once", func(t *testing.T, w *world) {
			var log bytes.Buffer
			logger := slog.New(slog.NewTextHandler(&log, nil))
			db := w.as(hamperPacker(1))
			require.ErrorIs(t, db.Create(&Hamper{Title: "fail"}).Error, errHamperHook)
			for id := range int64(101) {
				w.affects(1, db.Create(&Flask{ID: id + 1}))
			}
			w.affects(1, db.Model(&Flask{ID: 7}).Update("title", docketSecret))
			requireKind(t, db.Find(&[]writelog.Entry{}).Error, gormown.ErrUnscopable)
			require.NoError(t, writelog.Drain(t.Context(), w.db, slog.New(slog.DiscardHandler)))
			require.NoError(t, writelog.Drain(t.Context(), w.db, logger))
			require.NoError(t, writelog.Drain(t.Context(), w.db, logger))
			require.Equal(t, 102, strings.Count(log.String(), `msg="gormown: write"`))
			require.True(t, strings.HasSuffix(log.String(), " entity=Flask action=update rows=1 fields=[Title] keys=[map[ID:7]] user=1\n"), log.String())
		})
		run("past 100,000 rows, the rest is counted", func(t *testing.T, w *world) {
			require.NoError(t, w.plain.Exec(`INSERT INTO flasks (id, owner_id, title) WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 399)
				SELECT a.i * 400 + b.i + 1, 1, '' FROM n a, n b WHERE a.i * 400 + b.i < 100007`).Error)
			keys, last := map[string]bool{}, []gormown.Write{}
			audit = func(_ *gorm.DB, write gormown.Write) error {
				if len(write.Keys) > 1000 {
					return errors.New("too many keys at a time")
				}
				for _, key := range write.Keys {
					keys[key["ID"]] = true
				}
				if write.Keys == nil {
					last = append(last, write)
				}
				return nil
			}
			handsOver(w, hamperPacker(1).can("Flask", "ASSIGN_USER").ctx(), gormown.Handover{From: 1, ToUser: 2}, holds("Flask", 100_007))
			require.Len(t, keys, 100_000)
			require.Equal(t, []gormown.Write{
				{UserID: "1", Entity: "Flask", Action: "update", Fields: []string{"OwnerID"}, Rows: 7},
				{UserID: "1", Entity: "Flask", Action: "handover", Rows: 100_007, Handover: &gormown.Handover{From: "1", ToUser: "2"}},
			}, last)
			require.Empty(t, column[Flask](t, w.plain.Where("owner_id <> 2"), "id"))
		})
	}, &writelog.Entry{})
}
