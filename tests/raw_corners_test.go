package tests

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// eachStandardChore is eachChore for SQL that MySQL does not have.
func eachStandardChore(t *testing.T, cfg gormown.Config, cases map[string]func(*testing.T, *world, *gorm.DB)) {
	for name, test := range cases {
		cases[name] = func(t *testing.T, w *world, db *gorm.DB) {
			if w.dialect != "sqlite" && w.dialect != "postgres" {
				t.Skip("the database lacks this form")
			}
			test(t, w, db)
		}
	}
	eachChore(t, cfg, cases)
}

func TestRawWritesStoreWhatWasJudged(t *testing.T) {
	eachStandardChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"postgres: a star moves the values after it": func(t *testing.T, w *world, db *gorm.DB) {
			const wideAndEmpty = " FROM (SELECT 5 AS a, 2 AS b) a, (SELECT) z"
			for _, query := range []string{
				"INSERT INTO chores (id, owner_id, code) SELECT a.* AS p, 1, z.* AS q" + wideAndEmpty,
				"INSERT INTO chores (id, owner_id, code) SELECT a.* p, 1, z.* q" + wideAndEmpty,
				"INSERT INTO chores (id, owner_id, code) SELECT (a.*), 1, ((z.*))" + wideAndEmpty,
				"INSERT INTO chores (id, roster_id, scan) VALUES ((ROW(5, 2)).*, NULL, (ROW()).*)",
			} {
				w.denied(rawCall(db, query))
			}
			w.unchanged(func() {
				require.ErrorAs(t, db.Exec("UPDATE chores SET (code, roster_id, scan) = (a.*, NULL, z.*)"+wideAndEmpty+" WHERE id = 101").Error, new(*gormown.Error))
			})
			w.refused(gormown.ErrUnscopable, func() *gorm.DB {
				return db.Model(&Chore{}).Create(map[string]any{"code": gorm.Expr("(ROW(5, 2)).*"), "roster_id": nil, "scan": gorm.Expr("(ROW()).*")})
			})
			w.affects(1, db.Exec("INSERT INTO chores (id, n, code) SELECT (a.*), 'x'"+wideAndEmpty))
			w.affects(1, db.Exec("INSERT INTO chores (id, n) VALUES ((ROW(6, 3)).*)"))
			assert.Equal(t, []int{2, 3}, []int{stored[Chore](w, 5).N, stored[Chore](w, 6).N})
		},
		"a value that differs each time": func(_ *testing.T, w *world, db *gorm.DB) {
			w.refused(gormown.ErrUnscopable, rawCall(db, `UPDATE chores SET n = "random"() * 200`))
			if w.dialect == "sqlite" {
				const rolls = "(SELECT id, abs(random()) % 200 AS x FROM chores)"
				w.refused(gormown.ErrUnscopable, rawCall(db, "UPDATE chores SET n = v.x FROM "+rolls+" v WHERE v.id = chores.id"))
				w.refused(gormown.ErrUnscopable, rawCall(db, "WITH v AS NOT MATERIALIZED "+rolls+" UPDATE chores SET n = (SELECT max(x) FROM v)"))
			} else {
				w.refused(gormown.ErrUnscopable, rawCall(db, "UPDATE chores SET n = length(set_config('application_name', current_setting('application_name') || 'x', true))"))
			}
			w.affects(1, db.Exec("UPDATE chores SET n = n + 1 FROM (SELECT id FROM chores WHERE id = 101 ORDER BY random()) v WHERE v.id = chores.id"))
		},
		"a target that is called excluded": func(_ *testing.T, w *world, db *gorm.DB) {
			w.refused(gormown.ErrUnscopable, rawCall(db, "INSERT INTO chores AS excluded (id) VALUES (101) ON CONFLICT (id) DO UPDATE SET open = true"))
		},
	})
}

func TestRawWritesTestNoHiddenValue(t *testing.T) {
	eachStandardChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"in the condition of a conflict target": func(_ *testing.T, w *world, db *gorm.DB) {
			for _, guess := range []string{"pay = 7", "pay = 8"} {
				query := "INSERT INTO chores (id) VALUES (?) ON CONFLICT (id) WHERE " + guess + " DO UPDATE SET open = true"
				w.affects(1, db.Exec(query, 101))
				w.denied(rawCall(db, query, 104))
			}
		},
		"postgres: in a condition that says more than the index": func(t *testing.T, w *world, db *gorm.DB) {
			require.NoError(t, w.plain.Exec("CREATE UNIQUE INDEX live_chores ON chores (n) WHERE deleted_at IS NULL").Error)
			defer w.plain.Exec("DROP INDEX live_chores")
			for _, guess := range []string{"pay = 7", "pay = 8"} {
				query := "INSERT INTO chores (id, n) VALUES (5, ?) ON CONFLICT (n) WHERE deleted_at IS NULL AND " + guess + " DO UPDATE SET open = true"
				w.affects(1, db.Exec(query, 1))
				w.denied(rawCall(db, query, 4))
			}
		},
		"in a conflict target without an index": func(t *testing.T, w *world, db *gorm.DB) {
			for _, guess := range []string{"c4", "c5"} {
				w.unchanged(func() {
					require.ErrorContains(t, db.Exec("INSERT INTO chores (id, code) VALUES (5, ?) ON CONFLICT (code) DO UPDATE SET open = true", guess).Error, "ON CONFLICT")
					upsert := db.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "code"}}, DoUpdates: clause.AssignmentColumns([]string{"open"})})
					require.ErrorContains(t, upsert.Create(&Chore{ID: 5, Code: guess}).Error, "ON CONFLICT")
				})
			}
		},
	})
}

func TestRawUpdateReadsNoHiddenSubscript(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"postgres: an array": func(t *testing.T, w *world, db *gorm.DB) {
			require.NoError(t, w.plain.Exec("ALTER TABLE chores ADD marks int[]").Error)
			w.denied(rawCall(db, "UPDATE chores SET marks[pay] = 1"))
			w.denied(rawCall(db, "UPDATE chores SET (code, marks[(SELECT chores.pay)]) = (SELECT code, 1)"))
			w.affects(2, db.Exec("UPDATE chores SET marks[n] = 1"))
			w.affects(2, w.as(user(1, "payroll")).Exec("UPDATE chores SET marks[pay] = 1"))
		},
	})
}

func TestRawWritesUnderRulesOnOtherTables(t *testing.T) {
	cfg := choreConfig(t)
	cfg.Policy = policyOf(t, `
roles: {payroll: {}, admin: {}, finance: {}, manager: {}}
entities:
  Chore:
    rls: {create: true, read: {Roster: {name: mine}}, update: {Roster: {name: mine}}}
    check: {$or: [{due: null}, {due: {$gt: "{{now}}"}}]}
  Roster:
    rls: {read: {owner_id: "{{user.id}}"}, update: {owner_id: "{{user.id}}"}}
`)
	assignRosters := func(w *world) { w.affects(4, w.plain.Exec("UPDATE chores SET roster_id = owner_id")) }
	eachChore(t, cfg, map[string]func(*testing.T, *world, *gorm.DB){
		"postgres: a WITH query does not stand in for one": func(t *testing.T, w *world, db *gorm.DB) {
			assignRosters(w)
			w.affects(2, db.Exec(`WITH rosters AS (SELECT 2 AS id, 'mine' AS name), u AS (UPDATE chores SET n = 0 RETURNING id)
				SELECT u.id FROM u, rosters WHERE EXISTS (SELECT FROM chores)`))
			assert.Equal(t, []string{"101", "102"}, column[Chore](t, w.plain.Where("n = 0"), "id"))
		},
		"postgres: an argument that is used twice keeps its type": func(_ *testing.T, w *world, db *gorm.DB) {
			assignRosters(w)
			w.affects(1, db.Exec("WITH u AS (UPDATE chores SET n = 0 WHERE id = $1 OR $1 IS NULL RETURNING id) SELECT * FROM u JOIN chores USING (id)", 101))
		},
		"postgres: children are not left behind by an update": func(_ *testing.T, w *world, db *gorm.DB) {
			assignRosters(w)
			const children = " RETURNING id) UPDATE chores SET n = 0 WHERE roster_id IN (SELECT id FROM r)"
			w.refused(gormown.ErrUnscopable, rawCall(db, "WITH r AS (UPDATE rosters SET name = 'gone'"+children))
			w.affects(2, db.Exec("WITH r AS (UPDATE rosters SET owner_id = 1"+children))
		},
		"postgres: a time that the database computes": func(t *testing.T, w *world, db *gorm.DB) {
			w.denied(rawCall(db, "INSERT INTO chores (id, due) VALUES (5, now() - interval '1 day')"))
			w.affects(1, db.Exec("INSERT INTO chores (id, due) VALUES (5, now() + interval '1 day')"))
			require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
				require.NoError(t, tx.Exec("SET LOCAL TIME ZONE 'Asia/Kolkata'").Error)
				return tx.Exec("INSERT INTO chores (id, due) SELECT 6, timestamptz '2090-01-02 03:04:05.000006+00'").Error
			}))
			assert.Equal(t, time.Date(2090, 1, 2, 3, 4, 5, 6000, time.UTC), stored[Chore](w, 6).Due.UTC())
		},
	})
}

func TestADefinitionDoesNotReachAFamilyInAnotherSchema(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		if g.db.Name() != "postgres" {
			t.Skip("the database has no table that shows the rows of another")
		}
		g.use(chitConfig(map[string][]string{"Chit": {g.tenant + ".old_*"}}, "vec_*", g.tenant+".vec_*", "old_2"))
		g.plantChits(g.tenant+".old_1", g.tenant+".vec_2", "vec_3", "old_2", "unlisted")
		db := g.as(chitOwner)
		require.NoError(t, db.Exec("CREATE TABLE vec_1 (id bigint, owner bigint, title text, note text) PARTITION BY RANGE (id)").Error)
		for _, query := range []string{
			"ALTER TABLE vec_1 ATTACH PARTITION " + g.tenant + ".old_1 DEFAULT",
			"ALTER TABLE vec_1 ATTACH PARTITION unlisted DEFAULT",
			"ALTER TABLE vec_3 INHERIT " + g.tenant + ".old_1",
			"ALTER TABLE " + g.tenant + ".vec_2 RENAME TO old_3",
			"ALTER TABLE old_2 SET SCHEMA " + g.tenant,
		} {
			require.ErrorIs(t, db.Exec(query).Error, gormown.ErrUnscopable, query)
		}
		require.NoError(t, db.Exec("ALTER TABLE vec_1 ATTACH PARTITION vec_3 DEFAULT").Error)
	})
}
