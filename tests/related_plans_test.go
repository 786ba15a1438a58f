package tests

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

type (
	Aisle struct {
		ID       int
		OwnerID  int  `gorm:"index"`
		ParentID *int `gorm:"index"`
		Parent   *Aisle
	}
	Carton struct {
		ID        int
		OwnerID   int `gorm:"index"`
		AisleID   int `gorm:"index"`
		Aisle     *Aisle
		Serial    int `gorm:"index"`
		Weight    int
		Label     string
		DeletedAt gorm.DeletedAt
		Loans     []CartonLoan
	}
	CartonLoan struct {
		CartonID int `gorm:"primaryKey"`
		UserID   int `gorm:"primaryKey;index"`
	}
)

const depotPolicy = `
entities:
  Aisle:
    rls: {read: {$or: [{owner_id: "{{user.id}}"}, {Parent: {$can: read}}]}}
  Carton:
    rls: {read: {$or: [{owner_id: "{{user.id}}"}, {Loans: {user_id: "{{user.id}}"}}, {Aisle: {$can: read}}]}}
`

// The callers of the depot: one with a few cartons in many, one with a tenth of all, one with only the oldest, and one with none.
const sparseUser, denseUser, earlyUser, emptyUser = 5, 2001, 2002, 2003

const depotCartons, depotAisles = 20_000, 4_000

// fromNumbers is a FROM clause whose column i counts from 0 to below n, a multiple of 100. MySQL ends a recursion after 1,000 steps.
func fromNumbers(n int) string {
	return fmt.Sprintf(" FROM (WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 999)"+
		" SELECT a.i * 100 + b.i AS i FROM n a, n b WHERE a.i < %d AND b.i < 100 ORDER BY 1) AS n", n/100)
}

func gatherStatistics(w *world, tables ...string) {
	for _, table := range tables {
		if w.isMySQL() {
			table = "TABLE " + table
		}
		w.exec("ANALYZE " + table)
	}
}

// eachDepot has aisles in chains of four, of which the first has an owner. Every 13th carton is deleted.
func eachDepot(t *testing.T, policy string, test func(*testing.T, *world)) {
	cfg := governing(&Aisle{}, &Carton{}, &CartonLoan{})
	cfg.Policy = policyOf(t, policy)
	each(t, cfg, func(t *testing.T, w *world) {
		if w.isMySQL() { // AUTO_INCREMENT would replace the key 0
			w.exec("ALTER TABLE aisles MODIFY id bigint", "ALTER TABLE cartons MODIFY id bigint")
		}
		w.exec("INSERT INTO aisles (id, owner_id, parent_id) SELECT i, CASE WHEN i % 40 = 0 THEN 2001 WHEN i % 4 = 0 THEN i / 4 ELSE 3000 + i END, CASE WHEN i % 4 > 0 THEN i - 1 END"+fromNumbers(depotAisles),
			"INSERT INTO cartons (id, owner_id, aisle_id, serial, weight, label, deleted_at) SELECT i, CASE WHEN i < 100 THEN 2002 ELSE i % 1999 END, i % 4000, i, i * 7 % 20000, 'a',"+
				" CASE WHEN i % 13 = 0 THEN CURRENT_TIMESTAMP END"+fromNumbers(depotCartons),
			"INSERT INTO carton_loans (carton_id, user_id) SELECT i, i * 3 % 1997"+fromNumbers(depotCartons))
		gatherStatistics(w, "aisles", "cartons", "carton_loans")
		test(t, w)
	})
}

// depotCartonsOf returns the cartons of a user, newest first, by the arithmetic that made them.
func depotCartonsOf(id int) (cartons []Carton) {
	for i := depotCartons - 1; i >= 0; i-- {
		owner, top := i%1999, i%depotAisles/4
		if i < 100 {
			owner = earlyUser
		}
		if top%10 == 0 {
			top = denseUser
		}
		if i%13 != 0 && (owner == id || top == id || i*3%1997 == id) {
			cartons = append(cartons, Carton{ID: i, AisleID: i % depotAisles, Serial: i})
		}
	}
	return cartons
}

// planOf returns the lines of a read's plan. On PostgreSQL it has run, and the steps that it never came to are left out.
func planOf(t *testing.T, w *world, c caller, read func(*gorm.DB) *gorm.DB) []string {
	t.Helper()
	require.NoError(t, read(w.as(c)).Error) // a dry run does not look up the indexes
	built := read(w.as(c).Session(&gorm.Session{DryRun: true}))
	require.NoError(t, built.Error)
	pool, err := w.plain.DB()
	require.NoError(t, err)
	if w.isMySQL() {
		return mysqlPlanOf(t, pool, built.Statement)
	}
	explain, row := "EXPLAIN QUERY PLAN ", []any{new(int), new(int), new(int)}
	if w.dialect == "postgres" {
		explain, row = "EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) ", nil
	}
	rows, err := pool.Query(explain+built.Statement.SQL.String(), built.Statement.Vars...)
	require.NoError(t, err)
	defer rows.Close()
	var lines []string
	for rows.Next() {
		var line string
		require.NoError(t, rows.Scan(append(row, &line)...))
		if !strings.Contains(line, "never executed") {
			lines = append(lines, line)
		}
	}
	require.NoError(t, rows.Err())
	return lines
}

// mysqlPlanOf has a line for each table, such as "cartons: ref idx_cartons_owner_id". The ways ALL and index read every row.
func mysqlPlanOf(t *testing.T, pool *sql.DB, stmt *gorm.Statement) (lines []string) {
	t.Helper()
	query := stmt.SQL.String()
	if strings.HasPrefix(query, "SET STATEMENT") {
		_, query, _ = strings.Cut(query, " FOR ")
	}
	rows, err := pool.Query("EXPLAIN "+query, stmt.Vars...)
	require.NoError(t, err)
	defer rows.Close()
	for rows.Next() {
		var step struct{ Table, Type, Key string }
		require.NoError(t, stmt.DB.Session(&gorm.Session{NewDB: true}).ScanRows(rows, &step))
		lines = append(lines, step.Table+": "+step.Type+" "+step.Key)
	}
	require.NoError(t, rows.Err())
	return lines
}

func TestRelationsUseIndexes(t *testing.T) {
	const down, byAisle, inOrder = "idx_aisles_parent_id", "idx_cartons_aisle_id", "idx_cartons_serial"
	newest := func(db *gorm.DB) *gorm.DB { return db.Order("serial DESC").Limit(20).Find(&[]Carton{}) }
	eachDepot(t, depotPolicy, func(t *testing.T, w *world) {
		for name, c := range map[string]struct {
			user        int
			read        func(*gorm.DB) *gorm.DB
			uses, lacks []string
			only        string
		}{
			"get":   {user: sparseUser, read: func(db *gorm.DB) *gorm.DB { return db.Find(&[]Carton{}, 23) }, lacks: []string{down, byAisle}},
			"count": {user: sparseUser, read: func(db *gorm.DB) *gorm.DB { return db.Model(&Carton{}).Count(new(int64)) }, uses: []string{byAisle, "idx_cartons_owner_id", "idx_carton_loans_user_id", down}},
			"one aisle": {user: denseUser, read: func(db *gorm.DB) *gorm.DB { return db.Where("aisle_id = ?", 43).Find(&[]Carton{}) },
				uses: []string{byAisle}, lacks: []string{down}},
			"an order without an index":   {user: sparseUser, read: func(db *gorm.DB) *gorm.DB { return db.Order("weight").Limit(20).Find(&[]Carton{}) }, uses: []string{byAisle}},
			"newest of none":              {user: emptyUser, read: newest, uses: []string{byAisle}},
			"newest of few":               {user: sparseUser, read: newest, uses: []string{byAisle}},
			"newest reads a window first": {user: denseUser, read: newest, uses: []string{inOrder}},
			"newest of many":              {user: denseUser, read: newest, uses: []string{inOrder}, lacks: []string{byAisle}, only: "postgres"},
		} {
			if c.only != "" && c.only != w.dialect {
				continue
			}
			t.Run(name, func(t *testing.T) {
				plan := strings.Join(planOf(t, w, user(c.user), c.read), "\n")
				if w.dialect == "mariadb" && strings.HasPrefix(name, "newest") {
					t.Skip("MariaDB sorts a table of this size, also without the plugin")
				}
				// A scan of the rows of a recursion, such as gormown_r0, or of the keys of a subquery is no scan of a table.
				require.NotRegexp(t, `Seq Scan on carton|(cartons|gormown_r\d+_\d): ALL|SCAN (cartons USING|gormown_r\d+_\d)|AUTOMATIC`, strings.Replace(plan, "SCAN cartons USING INDEX "+inOrder, "", 1))
				if !strings.Contains(plan, "gormown_first") { // a window is called like its table
					require.NotContains(t, plan, "SCAN cartons")
				}
				for _, index := range c.uses {
					require.Contains(t, plan, index)
				}
				for _, index := range c.lacks {
					if index != down || w.dialect != "mariadb" { // its recursion cannot start from a row
						require.NotContains(t, plan, index)
					}
				}
			})
		}
	})
}

// PostgreSQL goes through a whole array for each row that it tests against it, and hashes the result of a subquery.
func TestKeysAreHashedWhereNoIndexFindsTheRows(t *testing.T) {
	eachDepot(t, depotPolicy, func(t *testing.T, w *world) {
		require.NoError(t, w.plain.Migrator().DropIndex(&Carton{}, "idx_cartons_owner_id"))
		var n int64
		plan := planOf(t, w, user(denseUser), func(db *gorm.DB) *gorm.DB { return db.Model(&Carton{}).Count(&n) })
		require.NotContains(t, strings.Join(plan, "\n"), "= ANY")
		require.NoError(t, w.as(user(denseUser)).Model(&Carton{}).Count(&n).Error)
		require.Len(t, depotCartonsOf(denseUser), int(n))
	})
}

func TestKeysAreHashedWhereOneUserOwnsMuch(t *testing.T) {
	eachDepot(t, depotPolicy, func(t *testing.T, w *world) {
		w.exec("UPDATE aisles SET owner_id = 1")
		gatherStatistics(w, "aisles")
		plan := planOf(t, w, user(1), func(db *gorm.DB) *gorm.DB { return db.Order("serial DESC").Limit(20).Find(&[]Carton{}) })
		require.NotRegexp(t, `\((ANY \(.*)?SubPlan \d+\)\)|CORRELATED`, strings.Join(plan, "\n"))
	})
}

func TestPagesUnderRelationsHaveTheRightRows(t *testing.T) {
	for name, policy := range map[string]string{
		"plain":         depotPolicy,
		"hidden column": depotPolicy + `    fields: {label: {read: {Aisle: {owner_id: -1}}}}`,
		"two relations": depotPolicy + `    require: {$or: [{Aisle: {$can: read}}, {Loans: {user_id: "{{user.id}}"}}, {owner_id: "{{user.id}}"}, {Loans: {carton_id: "{{user.id}}", user_id: -1}}]}`,
	} {
		t.Run(name, func(t *testing.T) {
			eachDepot(t, policy, func(t *testing.T, w *world) {
				for _, id := range []int{sparseUser, denseUser, earlyUser, emptyUser} {
					for where, keeps := range map[string]func(Carton) bool{
						"":                          func(Carton) bool { return true },
						"serial < 9000":             func(c Carton) bool { return c.Serial < 9000 },
						"serial % 2 = 0":            func(c Carton) bool { return c.Serial%2 == 0 },
						"aisle_id = 23":             func(c Carton) bool { return c.AisleID == 23 },
						"aisle_id IN (7, 21, 43)":   func(c Carton) bool { return c.AisleID == 7 || c.AisleID == 21 || c.AisleID == 43 },
						"aisle_id = 23 OR id < 500": func(c Carton) bool { return c.AisleID == 23 || c.ID < 500 },
					} {
						all := slices.DeleteFunc(depotCartonsOf(id), func(c Carton) bool { return !keeps(c) })
						for _, page := range [][2]int{{0, 1}, {0, 20}, {15, 20}, {0, 3000}} {
							var got []Carton
							require.NoError(t, w.as(user(id)).Where(where).Order("serial DESC").Offset(page[0]).Limit(page[1]).Find(&got).Error)
							want := all[min(page[0], len(all)):min(page[0]+page[1], len(all))]
							require.True(t, slices.EqualFunc(want, got, func(a, b Carton) bool { return a.ID == b.ID && (b.Label == "") == (name == "hidden column") }),
								"user %d, %q, page %v: got %v, want %v", id, where, page, got, want)
						}
						var some []Carton
						require.NoError(t, w.as(user(id)).Where(where).Limit(20).Find(&some).Error)
						require.Len(t, some, min(20, len(all)))
						for _, c := range some {
							require.Contains(t, all, Carton{ID: c.ID, AisleID: c.AisleID, Serial: c.Serial})
						}
					}
				}
			})
		})
	}
}
