package tests

import (
	"context"
	"database/sql"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// A Chore is read by its owner and, if open, by all. Only its owner changes it.
type (
	Chore struct {
		ID        int
		OwnerID   int    `owninguser:"true" gorm:"uniqueIndex:chore_code"`
		Code      string `gorm:"uniqueIndex:chore_code;default:null"`
		AuthorID  *int   `createdby:"true"`
		EditorID  *int   `updatedby:"true"`
		RosterID  *int
		Roster    *Roster
		Open      bool
		N         int
		Pay       int `readroles:"payroll" writeroles:"payroll"`
		Due       *time.Time
		Scan      []byte
		UpdatedAt *time.Time
		DeletedAt gorm.DeletedAt
	}
	Roster struct {
		ID      int
		OwnerID int `owninguser:"true"`
		Name    string
	}
	Tally struct{ ID, N int }
)

func choreConfig(t *testing.T) gormown.Config {
	cfg := governing(&Chore{}, &Roster{}, &Task{})
	cfg.Exempt = []string{"tallies"}
	cfg.Policy = policyOf(t, `
roles: {payroll: {}, admin: {}, finance: {}, manager: {}}
entities:
  Chore:
    rls: {create: true, read: {$or: [{owner_id: "{{user.id}}"}, {open: true}]}, update: {owner_id: "{{user.id}}"}, delete: {owner_id: "{{user.id}}"}}
    check: {$or: [{n: null}, {n: {$lte: 100}}]}
  Roster:
    rls: {create: true, read: {owner_id: "{{user.id}}"}}
`)
	return cfg
}

// eachChore runs cases on chores 1 and 2 of user 1, and 3 (open) and 4 of user 2. Each user has the roster of their number.
func eachChore(t *testing.T, cfg gormown.Config, cases map[string]func(t *testing.T, w *world, db *gorm.DB)) {
	each(t, cfg, func(_ *testing.T, w *world) {
		for name, test := range cases {
			// A name such as "sqlite postgres: RETURNING" lists the databases that have the syntax.
			if on, _, limited := strings.Cut(name, ": "); limited && !slices.Contains(strings.Fields(on), w.dialect) {
				continue
			}
			w.run(name, func(t *testing.T, w *world) {
				for id := 1; id <= 4; id++ {
					require.NoError(t, w.plain.Omit("UpdatedAt").Create(&Chore{ID: 100 + id, OwnerID: (id + 1) / 2, Code: fmt.Sprint("c", id), Open: id == 3, N: id, Pay: 7}).Error)
				}
				w.seed(&Roster{ID: 1, OwnerID: 1, Name: "mine"}, &Roster{ID: 2, OwnerID: 2, Name: "theirs"})
				test(t, w, w.as(user(1)))
			})
		}
	}, &Tally{})
}

// orOnMySQL picks the spelling of a statement.
func (w *world) orOnMySQL(standard, mysql string) string {
	if w.isMySQL() {
		return mysql
	}
	return standard
}

func rawCall(db *gorm.DB, query string, args ...any) func() *gorm.DB {
	return func() *gorm.DB { return db.Exec(query, args...) }
}

func TestRawUpdateAndDelete(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"a counter without WHERE": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("UPDATE chores SET n = n + 10"))
			assert.Equal(t, []string{"11", "12", "3", "4"}, column[Chore](t, w.plain, "n"))
			assert.Equal(t, new(1), stored[Chore](w, 101).EditorID)
			assert.Nil(t, stored[Chore](w, 101).UpdatedAt)
		},
		"refusals": func(_ *testing.T, w *world, db *gorm.DB) {
			w.missed(rawCall(db, "UPDATE chores SET n = 0 WHERE id = 104"))
			w.missed(rawCall(db, "UPDATE chores SET n = 0 WHERE pay = 7"))
			for _, query := range []string{
				"UPDATE chores SET n = 0 WHERE id = 103", "DELETE FROM chores WHERE id = 103", "UPDATE chores SET n = n + 99",
				"UPDATE chores SET owner_id = 2", "UPDATE chores SET owner_id = owner_id + 1", "UPDATE chores SET pay = 0", "UPDATE chores SET n = pay",
				"UPDATE chores SET roster_id = 2", "UPDATE chores SET editor_id = 2", w.orOnMySQL("UPDATE chores SET (n, owner_id) = (1, 2)", "UPDATE chores c SET c.n = 1, c.OWNER_ID = 2"),
				w.orOnMySQL("UPDATE chores SET (n, roster_id) = (SELECT 1, 2)", "UPDATE chores SET chores.roster_id = (SELECT 2)"), "UPDATE rosters SET name = 'x'", "DELETE FROM rosters",
			} {
				w.unchanged(func() { assert.ErrorAs(w.t, db.Exec(query).Error, new(*gormown.Error), query) })
			}
			w.refused(gormown.ErrNoPrincipal, rawCall(w.db, "DELETE FROM chores"))
		},
		"named arguments, an alias, FROM and WITH": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(1, db.Exec(w.orOnMySQL(`WITH r AS (SELECT id FROM rosters) UPDATE chores AS c SET (n, code) = (@n, 'x'), roster_id = (SELECT max(id) FROM r)
				FROM rosters o WHERE o.owner_id = c.owner_id AND c.n < @n`, `UPDATE chores AS c, rosters o SET n = @n, code = 'x',
				roster_id = (WITH r AS (SELECT id FROM rosters) SELECT max(id) FROM r) WHERE o.owner_id = c.owner_id AND c.n < @n`), sql.Named("n", 2)))
			got := stored[Chore](w, 101)
			assert.Equal(t, []any{2, "x", new(1)}, []any{got.N, got.Code, got.RosterID})
		},
		"a delete is for good": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("DELETE FROM chores"))
			assert.Equal(t, []string{"103", "104"}, column[Chore](t, w.plain.Unscoped(), "id"))
		},
		"sqlite postgres: RETURNING by each way": func(t *testing.T, w *world, db *gorm.DB) {
			const query = "UPDATE chores SET n = n + 1 WHERE id = ? RETURNING *"
			var scanned, found Chore
			w.affects(1, db.Raw(query, 101).Scan(&scanned))
			w.affects(1, db.Raw(query, 101).Find(&found))
			w.affects(1, db.Exec(query, 101))
			assert.Equal(t, []int{2, 0, 3, 0}, []int{scanned.N, scanned.Pay, found.N, found.Pay})
			var n int
			require.NoError(t, db.Raw("UPDATE chores SET n = n + 1 WHERE id = 101 RETURNING n").Row().Scan(&n))
			assert.Equal(t, 5, n)
			require.ErrorIs(t, db.Raw(query, 103).Row().Scan(&n), gormown.ErrDenied)
			w.denied(func() *gorm.DB { return db.Raw(query, 103).Scan(&scanned) })
			require.NoError(t, db.Raw("UPDATE chores SET n = 9").Scan(&scanned).Error, "without RETURNING")
			assert.Equal(t, 9, stored[Chore](w, 102).N)
			w.affects(1, w.as(user(1, "payroll")).Save(&found))
			assert.Equal(t, 7, stored[Chore](w, 101).Pay, "what was hidden in RETURNING is not saved as zero")
		},
		"an exempt target reads governed tables": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(3, db.Exec("INSERT INTO tallies (id, n) SELECT id, coalesce(pay, -1) FROM chores"))
			assert.Equal(t, []string{"-1", "-1", "-1"}, column[Tally](t, w.plain, "n"))
		},
		"a dry run": func(t *testing.T, w *world, db *gorm.DB) {
			w.unchanged(func() {
				assert.Contains(t, db.ToSQL(func(tx *gorm.DB) *gorm.DB { return tx.Exec("DELETE FROM chores") }), "owner_id")
				assert.Contains(t, db.ToSQL(func(tx *gorm.DB) *gorm.DB { return tx.Exec("INSERT INTO chores (n) VALUES (1)") }), "author_id")
			})
		},
		"postgres: a queue": func(t *testing.T, w *world, db *gorm.DB) {
			const take = "UPDATE chores SET open = true WHERE id IN (SELECT id FROM chores WHERE NOT open ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING id"
			first := db.Begin()
			defer first.Rollback()
			var a, b []int
			w.affects(1, first.Raw(take).Scan(&a))
			w.affects(1, db.Raw(take).Scan(&b))
			assert.Equal(t, []int{101, 102}, append(a, b...))
			w.affects(0, db.Raw(take).Scan(&b))
		},
		"postgres: USING": func(t *testing.T, w *world, db *gorm.DB) {
			w.missed(rawCall(db, "DELETE FROM chores c USING rosters r WHERE r.name = 'theirs'"))
			w.affects(2, db.Exec("DELETE FROM chores c USING rosters r WHERE r.name = $1 AND c.owner_id = r.owner_id", "mine"))
		},
	})
}

func TestRawInsert(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"stamps": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("INSERT INTO chores (id, code, n, roster_id, due) VALUES (?, 'it''s', 1, NULL, CURRENT_TIMESTAMP), (6, lower('B'), ?, 1, NULL)", 5, 2))
			assert.Equal(t, Chore{ID: 6, OwnerID: 1, Code: "b", AuthorID: new(1), EditorID: new(1), RosterID: new(1), N: 2}, stored[Chore](w, 6))
			assert.Equal(t, "it's", stored[Chore](w, 5).Code)
			w.affects(1, db.Exec("INSERT INTO rosters VALUES (9, NULL, 'no list of columns')"))
			assert.Equal(t, 1, stored[Roster](w, 9).OwnerID)
			w.affects(1, db.Exec(w.orOnMySQL("INSERT INTO chores DEFAULT VALUES", "INSERT INTO chores () VALUES ()")))
			w.affects(2, w.as(user(alice).crud("Task", "USER")).Exec("INSERT INTO tasks (title) SELECT 'a' UNION ALL SELECT 'b'"))
			assert.Len(t, column[Task](t, w.plain.Distinct().Where("owning_user_id = ?", alice), "id"), 2, "each gets a key")
		},
		"expressions in judged columns": func(t *testing.T, w *world, db *gorm.DB) {
			const query = "INSERT INTO chores (id, roster_id, n) VALUES (5, (SELECT id FROM rosters WHERE name = ?), 50 + ?)"
			w.denied(rawCall(db, query, "mine", 51))
			w.affects(1, db.Exec(query, "mine", 50))
			assert.Equal(t, new(1), stored[Chore](w, 5).RosterID)
			w.denied(rawCall(db, "INSERT INTO chores (id, roster_id) VALUES (6, 1 + 1)"))
		},
		"refusals": func(_ *testing.T, w *world, db *gorm.DB) {
			for _, query := range []string{
				"INSERT INTO chores (id, owner_id) VALUES (5, 1), (6, 2)", "INSERT INTO chores (id, pay) VALUES (5, 1)", "INSERT INTO chores (id, author_id) VALUES (5, 2)",
				"INSERT INTO chores (id, owner_id) SELECT id + 10, owner_id FROM chores", "INSERT INTO chores (id, roster_id) SELECT id + 10, 2 FROM chores",
				"INSERT INTO chores (id, n) SELECT id + 10, n * 40 FROM chores",
			} {
				w.denied(rawCall(db, query))
			}
			w.denied(rawCall(w.as(user(alice)), "INSERT INTO tasks (title) SELECT 'a' WHERE 1 = 0"))
			w.refused(gormown.ErrUnscopable, rawCall(db, "INSERT INTO chores (id, n) VALUES (5)"))
			w.refused(gormown.ErrUnscopable, rawCall(db, "REPLACE INTO chores (id) VALUES (104)"))
		},
		"SELECT, judged at once": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(3, db.Exec("INSERT INTO chores (id, code, roster_id) SELECT id + 10, "+w.orOnMySQL("code || ?", "concat(code, ?)")+", ? FROM chores", "x", 1))
			assert.Equal(t, Chore{ID: 113, OwnerID: 1, Code: "c3x", AuthorID: new(1), EditorID: new(1), RosterID: new(1)}, stored[Chore](w, 113))
		},
		"SELECT, judged row by row, keeps each value": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(4, w.plain.Model(&Chore{}).Where("id > 0").UpdateColumns(&Chore{Due: new(time.Date(2030, 1, 2, 3, 4, 5, 6000, time.FixedZone("", 3600))), Scan: []byte{0, 255, '\\'}}))
			var ids []int
			insert := func(query string, args ...any) *gorm.DB {
				if w.dialect == "mysql" { // which has no RETURNING
					return db.Exec(query, args...)
				}
				return db.Raw(query+" RETURNING id", args...).Scan(&ids)
			}
			code := w.orOnMySQL("code || 'x'", "concat(code, 'x')")
			w.affects(3, insert("INSERT INTO chores (id, code, n, open, due, scan, roster_id) SELECT id + 10, "+code+", n, open, due, scan, ? FROM chores ORDER BY id", 1))
			if w.dialect != "mysql" {
				assert.Equal(t, []int{111, 112, 113}, ids)
			}
			var same int64
			w.plain.Raw("SELECT count(*) FROM chores a JOIN chores b ON b.id = a.id + 10 AND a.n = b.n AND a.open = b.open AND a.due = b.due AND a.scan = b.scan").Scan(&same)
			assert.EqualValues(t, 3, same)
			w.affects(0, insert("INSERT INTO chores (id, n) SELECT * FROM (SELECT id, n FROM chores WHERE id = 104) x"))
		},
		"more rows than one statement takes": func(t *testing.T, w *world, db *gorm.DB) {
			query := w.orOnMySQL("WITH RECURSIVE s (i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM s WHERE i < 7999) INSERT INTO chores (id, n) SELECT i, i / ? FROM s",
				`INSERT INTO chores (id, n) WITH RECURSIVE s (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM s WHERE i < 99)
					SELECT a.i * 100 + b.i, (a.i * 100 + b.i) / ? FROM s a, s b WHERE a.i BETWEEN 10 AND 79`)
			w.denied(rawCall(db, query, 79))
			w.affects(7000, db.Exec(query, 80))
		},
		"sqlite postgres: upserts": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("INSERT INTO chores (id, code, open) VALUES (5, 'c1', true), (6, 'c4', true) ON CONFLICT (owner_id, code) DO UPDATE SET open = excluded.open"))
			assert.Equal(t, []string{"101", "103", "6"}, column[Chore](t, w.plain.Where("open"), "id"))
			assert.Equal(t, new(1), stored[Chore](w, 101).EditorID)
			w.denied(rawCall(db, "INSERT INTO chores (id, open) VALUES (104, true) ON CONFLICT (id) DO UPDATE SET open = excluded.open"))
			w.denied(rawCall(db, "INSERT INTO chores (id) SELECT 100 + 4 WHERE true ON CONFLICT (id) DO UPDATE SET open = true"))
			w.denied(rawCall(db, "INSERT INTO chores (id) VALUES (101) ON CONFLICT (id) DO UPDATE SET owner_id = 2"))
			w.missed(rawCall(db, "INSERT INTO chores (id) VALUES (101), (104) ON CONFLICT DO NOTHING"))
			w.missed(rawCall(db, "INSERT INTO chores AS c (id) VALUES (50 + 51) ON CONFLICT (id) DO UPDATE SET code = c.code || 'x' WHERE c.n > ?", 5))
			w.affects(1, db.Exec("INSERT INTO chores AS c (id) VALUES (50 + 51) ON CONFLICT (id) DO UPDATE SET code = c.code || 'x'"))
			assert.Equal(t, "c1x", stored[Chore](w, 101).Code)
		},
		"postgres: DEFAULT and casts": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(3, db.Exec("INSERT INTO chores (id, owner_id, n) VALUES (DEFAULT, DEFAULT, 2.0), (6, $1::int, DEFAULT), (7, DEFAULT, '3')", 1))
			assert.Equal(t, []string{"2", "3"}, column[Chore](t, w.plain.Where("id < 100 AND owner_id = 1 AND n IS NOT NULL"), "n"))
		},
	})
}

func TestRawWritesInsideWith(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"postgres: move rows": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("WITH gone AS (DELETE FROM chores RETURNING *) INSERT INTO rosters (id, name) SELECT id, code || coalesce(pay, 0) FROM gone"))
			assert.Equal(t, []string{"c10", "c20", "mine"}, column[Roster](t, db, "name"))
		},
		"postgres: a parent with its child": func(t *testing.T, w *world, db *gorm.DB) {
			const query = "WITH r AS (INSERT INTO rosters (id, name) VALUES (9, 'new') RETURNING id) INSERT INTO chores (id, roster_id, n) SELECT 5, id, ? FROM r"
			w.denied(rawCall(db, query, 101))
			w.affects(1, db.Exec(query, 1))
			assert.Equal(t, new(9), stored[Chore](w, 5).RosterID)
		},
		"postgres: a shared query runs once": func(t *testing.T, w *world, db *gorm.DB) {
			var got []struct{ ID, N, Was int }
			w.affects(1, db.Raw(`WITH next AS (SELECT id, n FROM chores WHERE NOT open ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED),
				taken AS (UPDATE chores c SET open = true, n = 50 FROM next WHERE c.id = next.id RETURNING c.*)
				SELECT taken.id, taken.n, next.n AS was FROM taken JOIN next USING (id)`).Scan(&got))
			assert.Equal(t, []struct{ ID, N, Was int }{{101, 50, 1}}, got)
		},
		"postgres: the SELECT sees the table as it was": func(t *testing.T, w *world, db *gorm.DB) {
			const getOrCreate = `WITH made AS (INSERT INTO chores (id, code) VALUES (5, @code) ON CONFLICT (owner_id, code) DO NOTHING RETURNING id)
				SELECT id FROM made UNION ALL SELECT id FROM chores WHERE code = @code`
			for code, want := range map[string]int{"c1": 101, "c4": 5} {
				var ids []int
				require.NoError(t, db.Raw(getOrCreate, sql.Named("code", code)).Scan(&ids).Error)
				assert.Equal(t, []int{want}, ids)
			}
			const before = "WITH u AS (UPDATE chores SET n = 50 WHERE n IN ? RETURNING id) SELECT c.n FROM chores c JOIN u USING (id)"
			var ns []int
			w.denied(func() *gorm.DB { return db.Raw(before, []int{3, 4}).Scan(&ns) })
			w.affects(1, db.Raw(before, []int{2, 3, 4}).Scan(&ns))
			assert.Equal(t, []int{2}, ns)
			w.refused(gormown.ErrUnscopable, rawCall(db, "WITH d AS (DELETE FROM chores WHERE id = 101) UPDATE chores SET n = 0"))
		},
	})
}

func TestRawWritesInShadowMode(t *testing.T) {
	var findings []string
	cfg := choreConfig(t)
	cfg.Shadow = gormown.Shadow{All: true, Logger: slog.New(slog.DiscardHandler), Report: func(f gormown.Finding) { findings = append(findings, f.Action) }}
	eachChore(t, cfg, map[string]func(*testing.T, *world, *gorm.DB){"run as written": func(t *testing.T, w *world, db *gorm.DB) {
		findings = nil
		w.affects(2, db.Exec("UPDATE chores SET n = 5 WHERE owner_id = 1"))
		w.affects(1, db.Exec("INSERT INTO chores (id, owner_id) VALUES (5, 1)"))
		assert.Empty(t, findings)
		w.affects(5, db.Exec("UPDATE chores SET n = 6"))
		w.affects(1, db.Exec("INSERT INTO chores (id, owner_id) SELECT 6, 1 + 1"))
		w.affects(6, db.Exec("DELETE FROM chores"))
		assert.Equal(t, []string{"update", "assign", "delete"}, findings)
	}})
}

func TestRawWritesAreAudited(t *testing.T) {
	var seen []string
	cfg := choreConfig(t)
	cfg.AuditWrites = func(_ *gorm.DB, write gormown.Write) error {
		seen = append(seen, fmt.Sprint(write.Action, write.Keys))
		return nil
	}
	eachChore(t, cfg, map[string]func(*testing.T, *world, *gorm.DB){"by any caller": func(t *testing.T, w *world, db *gorm.DB) {
		seen = nil
		var n []int
		w.affects(1, db.Exec("INSERT INTO chores (id) VALUES (5)"))
		if w.isMySQL() { // which has no RETURNING on an UPDATE
			w.affects(1, db.Exec("UPDATE chores JOIN rosters r USING (owner_id) SET n = 9 WHERE chores.id = 101"))
			n = []int{stored[Chore](w, 101).N}
		} else {
			w.affects(1, db.Raw("UPDATE chores SET n = 9 WHERE id = 101 RETURNING n").Scan(&n))
		}
		w.denied(rawCall(db, "DELETE FROM chores WHERE id = 103"))
		w.affects(1, w.db.WithContext(gormown.AsSystem(context.Background(), "test")).Exec("DELETE FROM chores WHERE id = 104"))
		assert.Equal(t, []int{9}, n)
		assert.Equal(t, []string{"create[map[ID:5]]", "update[map[ID:101]]", "delete[map[ID:104]]"}, seen)
	}, "postgres: inside WITH": func(t *testing.T, w *world, db *gorm.DB) {
		const move = "WITH gone AS (DELETE FROM chores WHERE id = ? RETURNING id) INSERT INTO rosters (id, owner_id) SELECT id, 1 FROM gone"
		system := w.db.WithContext(gormown.AsSystem(context.Background(), "test"))
		seen = nil
		w.affects(1, db.Exec(move, 101))
		assert.Equal(t, []string{"delete[map[ID:101]]", "create[map[ID:101]]"}, seen)
		seen = nil
		w.affects(1, system.Exec(move, 102))
		assert.Equal(t, []string{"create[]"}, seen, "the system's statement runs whole, and only its main write is counted")
		seen = nil
		w.affects(2, system.Exec("WITH gone AS (DELETE FROM chores RETURNING id) SELECT * FROM gone"))
		assert.Empty(t, seen)
		assert.Empty(t, column[Chore](t, w.plain, "id"))
	}})
}
