package tests

import (
	"log/slog"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// The cases here use syntax that only MySQL and MariaDB have.

func TestRawInsertOnMySQL(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"mysql mariadb: SET and IGNORE": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(1, db.Exec(`INSERT chores SET id = 5, chores.code = "it\'s", n = 5 / 2, roster_id = ?`, 1))
			assert.Equal(t, Chore{ID: 5, OwnerID: 1, Code: "it's", AuthorID: new(1), EditorID: new(1), RosterID: new(1), N: 3}, stored[Chore](w, 5))
			w.denied(rawCall(db, "INSERT INTO chores SET id = 6, owner_id = 2"))
			w.denied(rawCall(db, "INSERT INTO chores SET id = 6, n = 201 / 2"))
			w.refused(gormown.ErrUnscopable, rawCall(db, "INSERT INTO chores SET n = 6, id = n + 1"))
			w.denied(rawCall(db, "INSERT IGNORE INTO chores (id, owner_id) VALUES (6, 2)"))
			w.affects(1, db.Exec("INSERT IGNORE INTO chores (id, n) VALUE (104, 9), (6, 9)"))
			assert.Equal(t, []int{4, 1}, []int{stored[Chore](w, 104).N, stored[Chore](w, 6).OwnerID})
		},
		"mysql mariadb: upserts": func(t *testing.T, w *world, db *gorm.DB) {
			// The server counts an updated row twice.
			w.affects(3, db.Exec("INSERT INTO chores (id, code, open) VALUES (5, 'c1', true), (6, 'c4', true) ON DUPLICATE KEY UPDATE open = VALUES(open)"))
			assert.Equal(t, []string{"101", "103", "6"}, column[Chore](t, w.plain.Where("open"), "id"))
			assert.Equal(t, new(1), stored[Chore](w, 101).EditorID)
			for _, query := range []string{
				"INSERT INTO chores (id, open) VALUES (104, true) ON DUPLICATE KEY UPDATE open = VALUES(open)",
				"INSERT INTO chores (id) SELECT 100 + 4 ON DUPLICATE KEY UPDATE open = true",
				"INSERT INTO chores SET id = 101 ON DUPLICATE KEY UPDATE chores.owner_id = 2",
				"INSERT INTO chores (id, n) VALUES (101, 101) ON DUPLICATE KEY UPDATE n = VALUES(n)",
				"INSERT INTO chores (id) VALUES (101) ON DUPLICATE KEY UPDATE code = pay",
			} {
				w.denied(rawCall(db, query))
			}
			w.missed(rawCall(db, "INSERT INTO chores (id) VALUES (101), (104) ON DUPLICATE KEY UPDATE id = id"))
			w.affects(2, db.Exec("INSERT INTO chores (code, scan) VALUES (concat('c', 2), 'x') ON DUPLICATE KEY UPDATE code = concat(code, VALUES(scan))"))
			assert.Equal(t, "c2x", stored[Chore](w, 102).Code)
			w.affects(2, db.Exec("INSERT INTO chores (id, n) SELECT s.id, s.m FROM (SELECT 102 AS id, 50 AS m) s ON DUPLICATE KEY UPDATE n = s.m"))
			assert.Equal(t, 50, stored[Chore](w, 102).N)
			w.refused(gormown.ErrUnscopable, rawCall(db, "INSERT INTO chores (id) SELECT s.id FROM (SELECT 102 AS id, 50 AS m) s ON DUPLICATE KEY UPDATE n = s.m"))
		},
		"mysql: an alias for the new row": func(t *testing.T, w *world, db *gorm.DB) {
			const query = "INSERT INTO chores (id, n, code) VALUES (?, ?, 'x') AS New ON DUPLICATE KEY UPDATE n = New.n, code = concat(chores.code, New.code)"
			w.denied(rawCall(db, query, 104, 9))
			w.denied(rawCall(db, query, 101, 101))
			w.affects(2, db.Exec(query, 101, 9))
			assert.Equal(t, []any{9, "c1x"}, []any{stored[Chore](w, 101).N, stored[Chore](w, 101).Code})
		},
		"mariadb: RETURNING": func(t *testing.T, w *world, db *gorm.DB) {
			var got []Chore
			w.affects(1, db.Raw("INSERT INTO chores (id) VALUES (101) ON DUPLICATE KEY UPDATE open = true RETURNING *").Scan(&got))
			assert.Equal(t, []any{"c1", true, 0}, []any{got[0].Code, got[0].Open, got[0].Pay})
			var shown []Chore
			require.NoError(t, db.Raw("INSERT INTO chores (id) VALUES (104) ON DUPLICATE KEY UPDATE id = id RETURNING code, n").Scan(&shown).Error)
			assert.NotContains(t, shown, Chore{Code: "c4", N: 4})
			w.affects(2, db.Raw("DELETE FROM chores RETURNING id, pay + 1 AS pay").Scan(&got))
			assert.ElementsMatch(t, []Chore{{ID: 101}, {ID: 102}}, got)
		},
	})
}

func TestJoinedWritesOnMySQL(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"mysql mariadb: UPDATE": func(t *testing.T, w *world, db *gorm.DB) {
			w.missed(rawCall(db, "UPDATE chores c JOIN rosters r ON r.name = 'theirs' SET c.n = 0"))
			w.missed(rawCall(db, "UPDATE chores c JOIN rosters r ON c.pay = 7 SET c.n = 0"))
			w.denied(rawCall(db, "UPDATE chores c JOIN rosters r ON c.id = 103 SET c.n = 0"))
			w.denied(rawCall(db, "UPDATE chores c JOIN rosters r SET c.owner_id = r.id + 1"))
			w.denied(rawCall(db, "UPDATE chores c JOIN rosters r SET r.name = 'x'"))
			w.affects(2, db.Exec("UPDATE rosters R STRAIGHT_JOIN chores C ON C.owner_id = R.owner_id SET C.roster_id = R.id, n = n + 10"))
			assert.Equal(t, []string{"11", "12", "3", "4"}, column[Chore](t, w.plain, "n"))
			assert.Equal(t, []*int{new(1), new(1)}, []*int{stored[Chore](w, 101).RosterID, stored[Chore](w, 101).EditorID})
			w.affects(1, db.Exec("UPDATE chores LEFT JOIN chores o ON o.id = chores.id + 2 SET chores.open = true WHERE o.id IS NULL"))
			assert.True(t, stored[Chore](w, 102).Open, "104 is out of sight")
		},
		"mysql mariadb: DELETE": func(t *testing.T, w *world, db *gorm.DB) {
			w.missed(rawCall(db, "DELETE c FROM chores c JOIN rosters r ON r.name = 'theirs'"))
			w.denied(rawCall(db, "DELETE FROM c USING chores c, rosters r WHERE c.open"))
			w.denied(rawCall(db, "DELETE r FROM chores c, rosters r"))
			w.affects(1, db.Exec("DELETE FROM chores ORDER BY pay, id DESC LIMIT 1"))
			assert.Equal(t, []string{"101", "103", "104"}, column[Chore](t, w.plain, "id"))
			w.affects(1, db.Exec("DELETE c.* FROM chores c LEFT JOIN rosters r ON r.name = 'theirs' WHERE r.id IS NULL"))
			assert.Equal(t, []string{"103", "104"}, column[Chore](t, w.plain, "id"))
		},
		"mysql mariadb: a join does not fail on a hidden row": func(_ *testing.T, w *world, db *gorm.DB) {
			w.affects(2, db.Exec("UPDATE chores c JOIN rosters r ON exp(IF(c.n = 4, 1000, 1)) > 0 SET c.open = true"))
		},
		"mysql mariadb: an exempt target": func(t *testing.T, w *world, db *gorm.DB) {
			w.seed(&Tally{ID: 101}, &Tally{ID: 104})
			w.affects(1, db.Exec("UPDATE tallies t JOIN chores c USING (id) SET t.n = coalesce(c.pay, -1)"))
			assert.Equal(t, []string{"-1", "0"}, column[Tally](t, w.plain, "n"))
			w.refused(gormown.ErrUnscopable, rawCall(db, "UPDATE tallies t JOIN chores c USING (id) SET code = 'x'"))
			w.affects(2, db.Exec("INSERT INTO tallies SELECT id, 0 FROM chores WHERE id IN (101, 104) ON DUPLICATE KEY UPDATE tallies.n = coalesce(pay, -2)"))
			assert.Equal(t, []string{"-2", "0"}, column[Tally](t, w.plain, "n"))
			w.refused(gormown.ErrUnscopable, rawCall(db, "UPDATE tallies SET n = 1 /* ? */", "*/ + (SELECT max(pay) FROM chores) /*"))
		},
		"mysql mariadb: refusals": func(_ *testing.T, w *world, db *gorm.DB) {
			for _, query := range []string{
				"UPDATE IGNORE chores SET n = 1", "UPDATE chores c, tallies t SET c.n = 1, t.n = 1", "DELETE c, r FROM chores c, rosters r",
				"UPDATE chores JOIN (SELECT 7 AS pay) p USING (pay) SET n = 0", "UPDATE chores NATURAL JOIN (SELECT 7 AS pay) p SET n = 0",
				"UPDATE chores SET owner_İd = 2", "INSERT INTO chores (id, owner_İd) VALUES (5, 2)", "INSERT DELAYED INTO chores (id) VALUES (5)",
			} {
				w.refused(gormown.ErrUnscopable, rawCall(db, query))
			}
			w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Model(&Chore{}).Create(map[string]any{"id": 5, "owner_İd": 2}) })
		},
	})
}

func TestJoinedWritesInShadowMode(t *testing.T) {
	var findings []string
	cfg := choreConfig(t)
	cfg.Shadow = gormown.Shadow{All: true, Logger: slog.New(slog.DiscardHandler), Report: func(f gormown.Finding) { findings = append(findings, f.Action) }}
	eachChore(t, cfg, map[string]func(*testing.T, *world, *gorm.DB){"mysql mariadb: run as written": func(t *testing.T, w *world, db *gorm.DB) {
		const query = "UPDATE chores c JOIN rosters r USING (owner_id) SET n = 9 WHERE r.id = ?"
		findings = nil
		w.affects(2, db.Exec(query, 1))
		assert.Empty(t, findings)
		w.affects(2, db.Exec(query, 2))
		assert.ElementsMatch(t, []string{"read", "update"}, findings)
	}})
}

func TestNamesOnMySQL(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"mysql mariadb: the case of tables and aliases": func(t *testing.T, w *world, db *gorm.DB) {
			var ids []int
			require.NoError(t, db.Raw("SELECT C.ID FROM chores C FORCE INDEX (PRIMARY) WHERE EXISTS (SELECT 1 FROM chores c WHERE c.id = C.id + 1) ORDER BY 1").Scan(&ids).Error)
			assert.Equal(t, []int{101, 102}, ids)
			w.missed(rawCall(db, "UPDATE chores C SET n = 0 WHERE EXISTS (SELECT 1 FROM (SELECT 1 AS pay) c WHERE C.pay = 7)"))
			w.affects(0, w.plain.Exec("CREATE TABLE IF NOT EXISTS Tallies LIKE tallies"))
			require.ErrorIs(t, db.Raw("SELECT id FROM Tallies").Scan(&ids).Error, gormown.ErrUnscopable)
		},
		"mysql mariadb: HAVING passes over a column that is not selected": func(t *testing.T, w *world, db *gorm.DB) {
			w.unchanged(func() {
				// MariaDB cannot mask it, and the statement is refused.
				db.Exec("UPDATE chores c SET n = 0 WHERE EXISTS (SELECT 1 FROM (SELECT 1 AS pay) c HAVING c.pay = 7)")
			})
		},
		"mysql mariadb: a WITH query that the server loses is not read as a table": func(t *testing.T, _ *world, db *gorm.DB) {
			var ids []int
			require.NoError(t, db.Raw("WITH chores AS (SELECT id FROM chores) SELECT chores.id FROM chores JOIN chores b USING (id) ORDER BY 1").Scan(&ids).Error)
			assert.Equal(t, []int{101, 102, 103}, ids)
			for _, query := range []string{
				"WITH chores AS (SELECT 1 AS id) SELECT 1 UNION (WITH q AS (SELECT 1) SELECT id FROM chores)",
				"SELECT * FROM (WITH chores AS (SELECT 1 AS id) SELECT * FROM (WITH q AS (SELECT id FROM chores) SELECT * FROM q) a) b",
			} {
				var ids []int
				if db.Raw(query).Scan(&ids).Error == nil {
					assert.Equal(t, []int{1}, ids, query)
				}
			}
		},
	})
}
