package tests

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Shift has hidden columns that are named like keywords. An auditor in one team reads them there only.
type Shift struct {
	ID     int
	Owner  int  `owninguser:"true"`
	Team   *int `owningteam:"true"`
	Status string
	Votes  int
	Email  string `readroles:"auditor"`
	End    int    `readroles:"auditor"`
	Year   int    `readroles:"auditor"`
}

// Staging is an exempt table with the same column names.
type Staging struct {
	ID    int
	Email string
}

var (
	worker      = user(1).crud("Shift", "USER")
	teamAuditor = worker.in(7, "auditor")
)

func eachShift(t *testing.T, test func(*testing.T, *world)) {
	cfg := governing(&Shift{})
	cfg.Exempt, cfg.Policy.Roles = []string{"stagings"}, []gormown.Role{{Name: "auditor"}}
	each(t, cfg, func(t *testing.T, w *world) {
		email := "text"
		if w.dialect == "sqlite" {
			email += " COLLATE NOCASE"
		}
		w.exec("DROP TABLE shifts", `CREATE TABLE shifts (id integer PRIMARY KEY, owner bigint, team bigint, status text, votes bigint,
			email `+email+`, `+w.plain.Statement.Quote("end")+` bigint, year bigint, extra json)`)
		w.seed(
			&Shift{ID: 1, Owner: 1, Team: new(7), Status: "done", Votes: 1, Email: "Bob@x.org", End: 5, Year: 2030},
			&Shift{ID: 2, Owner: 1, Team: new(7), Status: "open", Votes: 2, Email: "eve@x.org", End: 6, Year: 2031},
			&Shift{ID: 3, Owner: 1, Status: "open", Votes: 3, Email: "secret@x.org", End: 7, Year: 2032},
			&Shift{ID: 4, Owner: 2, Status: "done", Votes: 4, Email: "his@x.org"},
			&Staging{1, "staged@x.org"})
		w.exec(`UPDATE shifts SET extra = '{"a": 1}'`)
		test(t, w)
	}, &Staging{})
}

// exec runs statements past the plugin.
func (w *world) exec(statements ...string) {
	w.t.Helper()
	for _, statement := range statements {
		require.NoError(w.t, w.plain.Exec(statement).Error)
	}
}

func (w *world) rowID() string {
	return map[string]string{"sqlite": "rowid", "postgres": "ctid"}[w.dialect]
}

func selectRows(t *testing.T, db *gorm.DB, query string) []map[string]any {
	t.Helper()
	var rows []map[string]any
	require.NoError(t, db.Raw(query).Scan(&rows).Error, query)
	return rows
}

func TestSystemColumnsKeepTheirTable(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		if w.isMySQL() {
			t.Skip("a table has no system columns")
		}
		id := w.rowID()
		for _, c := range []caller{worker, worker.with("auditor")} {
			for _, query := range []string{
				"SELECT %[1]s, status FROM shifts WHERE id = 2",
				"SELECT s.%[1]s AS place FROM shifts s JOIN stagings g ON g.id = s.id",
				"SELECT %[1]s AS place FROM shifts, (SELECT 1 AS one) o WHERE id < 3 ORDER BY %[1]s DESC",
				"SELECT s.%[1]s AS place FROM shifts s WHERE EXISTS (SELECT * FROM shifts WHERE %[1]s = s.%[1]s AND id = 2)",
			} {
				query = fmt.Sprintf(query, id)
				require.Equal(t, selectRows(t, w.plain, query), selectRows(t, w.as(c), query), query)
			}
			query := fmt.Sprintf("SELECT s.%s AS place, * FROM shifts s WHERE id = 2", id)
			require.Len(t, selectRows(t, w.as(c), query)[0], len(selectRows(t, w.plain, query)[0]), "* has no further column")
		}
		w.affects(1, w.as(worker).Where(fmt.Sprintf("%[1]s IN (SELECT %[1]s FROM shifts WHERE status = ? LIMIT 1000)", id), "done").Delete(&Shift{}))
		require.Equal(t, []string{"2", "3", "4"}, column[Shift](t, w.plain, "id"))
	})
}

func TestTableCalledNewIsNotTheWrittenRow(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		for _, alias := range []string{"new", "old", "excluded"} {
			w.exec("UPDATE stagings SET email = '" + alias + "@x.org'")
			if w.isMySQL() {
				w.affects(1, w.as(teamAuditor).Exec(fmt.Sprintf("UPDATE shifts JOIN stagings AS %[1]s ON %[1]s.id = shifts.id SET shifts.email = %[1]s.email", alias)))
			} else {
				w.affects(1, w.as(teamAuditor).Model(&Shift{}).Clauses(clause.From{Tables: []clause.Table{{Name: "stagings", Alias: alias}}}).
					Where(alias+".id = shifts.id").Update("email", gorm.Expr(alias+".email")))
			}
			require.Equal(t, alias+"@x.org", stored[Shift](w, 1).Email)
		}
	})
}

func TestReturningOldAndNewAreMasked(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		var version int
		if w.dialect != "postgres" || w.plain.Raw("SHOW server_version_num").Scan(&version).Error != nil || version < 180000 {
			t.Skip("RETURNING has old and new from PostgreSQL 18 on")
		}
		blind := user(1).can("Shift", "UPDATE_USER")
		for _, list := range []string{"old.*", "new.*", "WITH (OLD AS o) o.*", "old.status, new.email", "WITH (OLD AS o) email, status", "to_jsonb(old) ->> 'status' AS status, (SELECT (new).email) AS email"} {
			for c, want := range map[*caller][2]string{&worker: {"open", ""}, &blind: {"", ""}, new(worker.with("auditor")): {"open", "secret@x.org"}} {
				var got Shift
				w.affects(1, w.as(*c).Model(&got).Clauses(clause.Returning{Columns: []clause.Column{{Name: list, Raw: true}}}).Where("id = 3").Update("votes", 9))
				require.Equal(t, want, [2]string{got.Status, got.Email}, list)
			}
		}
	})
}

func TestLockingSubqueryRunsOnce(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		if w.dialect != "postgres" {
			return
		}
		w.exec("DELETE FROM shifts", "CREATE INDEX ON shifts (owner)", "INSERT INTO shifts (id, owner, status) SELECT n, 2, 'done' FROM generate_series(1, 5000) n",
			"ANALYZE shifts", "INSERT INTO shifts (id, owner, status) SELECT n, 1, 'open' FROM generate_series(5001, 5500) n")
		for i, c := range []caller{worker, worker.with("auditor")} {
			db := w.as(c)
			next := db.Model(&Shift{}).Select("id").Where("status = 'open'").Limit(2).Clauses(clause.Locking{Strength: "UPDATE", Options: "SKIP LOCKED"})
			w.affects(2, db.Model(&Shift{}).Where("id IN (?)", next).Update("status", "taken"))
			w.affects(2, db.Where("id IN (?)", next).Delete(&Shift{}))
			require.Len(t, column[Shift](t, w.plain.Where("status = 'open'"), "id"), 496-4*i)
		}
	})
}

// ShiftLog is a view in which the key repeats.
type ShiftLog struct {
	ID    int
	Owner int `owninguser:"true"`
	Hours int
	Rate  int `readroles:"auditor"`
}

func TestGroupsOfAViewStayWhole(t *testing.T) {
	cfg := governing(&ShiftLog{})
	cfg.Policy.Roles = []gormown.Role{{Name: "auditor"}}
	each(t, cfg, func(t *testing.T, w *world) {
		w.exec("DROP TABLE shift_logs", "CREATE VIEW shift_logs AS SELECT 1 AS id, 1 AS owner, 2 AS hours, 9 AS rate UNION ALL SELECT 1, 1, 3, 9")
		var got []ShiftLog
		w.affects(1, w.as(user(1).crud("ShiftLog", "USER")).Select("id, sum(hours) AS hours").Group("id").Find(&got))
		require.Equal(t, 5, got[0].Hours)
	})
}

func TestKeywordsThatAreAlsoHiddenColumns(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		conditions := []string{"CASE WHEN votes = 3 THEN 1 ELSE 0 END = 1", "CASE WHEN votes = 3 THEN CASE WHEN id > 0 THEN id END END = 3 AND year IS NULL"}
		values := []string{"CASE WHEN votes > 0 THEN votes END"}
		if w.dialect != "sqlite" {
			conditions = append(conditions, "id = 3 AND extract(year FROM now()) > 0", "id = 3 AND now() - interval '1' year < now()")
			values = append(values, "votes + 0 * extract(year FROM now())")
		}
		for _, condition := range conditions {
			for _, value := range values {
				w.affects(1, w.as(worker).Model(&Shift{}).Where(condition).Updates(map[string]any{"votes": gorm.Expr(value), "status": condition + value}))
			}
		}
		w.missed(func() *gorm.DB {
			return w.as(worker).Where("year = 2032 OR ? = 7", clause.Column{Name: "end"}).Delete(&Shift{})
		})
		if w.dialect == "sqlite" {
			w.missed(func() *gorm.DB { return w.as(worker).Where("CASE WHEN 1 THEN end END = 7").Delete(&Shift{}) })
		}
		require.Equal(t, 3, stored[Shift](w, 3).Votes)
	})
}

func TestGroupByKeyWithJSONAndHiddenColumns(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		for _, list := range []string{"t.id, sum(votes * 2) AS n", "t.id, t.extra, t.status", "t.id, t.extra ->> 'a' AS a"} {
			if w.isMySQL() {
				list = strings.Replace(list, "t.extra ->> 'a'", "json_value(t.extra, '$.a')", 1)
			}
			query := "SELECT " + list + " FROM shifts t WHERE owner = 1 GROUP BY t.id ORDER BY t.id"
			require.Equal(t, selectRows(t, w.plain, query), selectRows(t, w.as(worker), query))
		}
		const all = "SELECT t.*, count(*) AS n FROM shifts t WHERE id = 1 GROUP BY t.id"
		want, errWant := json.Marshal(selectRows(t, w.plain, all))
		got, errGot := json.Marshal(selectRows(t, w.as(teamAuditor), all))
		require.NoError(t, errors.Join(errWant, errGot))
		require.JSONEq(t, string(want), string(got))
	})
}

func TestMaskKeepsItsCollation(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		if w.dialect == "postgres" {
			return
		}
		w.exec("UPDATE stagings SET email = 'BOB@X.ORG'")
		db := w.as(teamAuditor)
		require.Equal(t, "Bob@x.org", selectRows(t, db, "SELECT * FROM shifts WHERE id = 1")[0]["email"], "it keeps its declared type")
		for _, condition := range []string{
			"email = 'bob@x.org'", "'bob@x.org' = email", "email IN ('bob@x.org', '')", "email BETWEEN 'b' AND 'c'", "NOT email <> 'bob@x.org'",
			"shifts.email IN (SELECT email FROM stagings)", "id = 1 AND NOT EXISTS (SELECT 1 FROM stagings g WHERE g.email = shifts.email)",
		} {
			if w.isMySQL() { // where the other column ignores letter case too
				condition = strings.Replace(condition, "NOT EXISTS", "EXISTS", 1)
			}
			require.Equal(t, []string{"1"}, column[Shift](t, db.Where(condition), "id"), condition)
			w.affects(1, db.Model(&Shift{}).Where(condition).Update("votes", gorm.Expr("votes + 1")))
		}
		w.affects(1, db.Where("email <> ?", "bob@x.org").Delete(&Shift{}))
		require.Equal(t, []string{"1", "3", "4"}, column[Shift](t, w.plain, "id"))
	})
}

// Page is a full-text index.
type Page struct {
	Owner  string `owninguser:"true"`
	Title  string
	Secret string `readroles:"auditor"`
}

func TestFullTextIndexShowsNoHiddenWord(t *testing.T) {
	cfg := governing(&Page{})
	cfg.Exempt, cfg.Policy.Roles = []string{"stagings"}, []gormown.Role{{Name: "auditor"}}
	each(t, cfg, func(t *testing.T, w *world) {
		if w.dialect != "sqlite" {
			return
		}
		w.exec("DROP TABLE pages", "CREATE VIRTUAL TABLE pages USING fts4(owner, title, secret)",
			"INSERT INTO pages VALUES ('a', 'hers', 'merger'), ('b', 'his', 'merger')", "INSERT INTO stagings VALUES (1, '')")
		me := user("a").crud("Page", "USER")
		for _, condition := range []string{"pages MATCH 'merger'", "title MATCH 'secret:merger'"} {
			requireKind(t, w.as(me).Where(condition).Find(&[]Page{}).Error, gormown.ErrUnscopable)
			requireKind(t, w.as(me).Where(condition).Delete(&Page{}).Error, gormown.ErrUnscopable)
			require.Equal(t, []string{"hers"}, column[Page](t, w.as(me.with("auditor")).Where(condition), "title"))
			require.Equal(t, []string{"hers"}, column[Page](t, w.as(me.with("auditor")).Joins("JOIN stagings ON stagings.id = 1").Where(condition), "title"))
		}
		require.Equal(t, []string{"hers"}, column[Page](t, w.as(me).Where("title LIKE 'h%'"), "title"))
	}, &Staging{})
}

type attachedThing struct {
	ID     int
	Owner  int `owninguser:"true"`
	Name   string
	Secret string `readroles:"auditor"`
}

func (attachedThing) TableName() string { return "aux.things" }

func TestModelInAnAttachedDatabase(t *testing.T) {
	cfg := governing(&attachedThing{})
	cfg.Policy.Roles = append(permissionRoles(cfg.Models), gormown.Role{Name: "auditor"})
	db := openSQLiteOnOneConnection(t)
	require.NoError(t, db.Exec("ATTACH ? AS aux", filepath.Join(t.TempDir(), "aux.db")).Error)
	require.NoError(t, db.Exec("CREATE TABLE aux.things (id integer PRIMARY KEY, owner integer, name text, secret text)").Error)
	require.NoError(t, db.Exec("INSERT INTO aux.things VALUES (1, 2, 'his', 'x')").Error)
	require.NoError(t, db.Use(gormown.New(cfg)))

	mine := db.WithContext(user(1).crud("attachedThing", "USER").ctx())
	thing := attachedThing{Name: "hers"}
	require.NoError(t, mine.Create(&thing).Error)
	thing.Name = "renamed"
	require.NoError(t, mine.Save(&thing).Error)
	require.ErrorIs(t, mine.Save(&attachedThing{ID: 1, Name: "taken"}).Error, gormown.ErrDenied)
	var all []attachedThing
	require.NoError(t, mine.Find(&all).Error)
	require.Equal(t, []attachedThing{{ID: 2, Owner: 1, Name: "renamed"}}, all)
}

func openSQLiteOnOneConnection(t *testing.T) *gorm.DB {
	db := testdb.SQLite(t).Open(t)
	pool, err := db.DB()
	require.NoError(t, err)
	pool.SetMaxOpenConns(1)
	return db
}

// Row 3's email is hidden from the worker, so none of these conditions may hold for her.
func TestHiddenColumnIsMaskedInEveryClauseOfASubquery(t *testing.T) {
	const secret = "CASE WHEN email LIKE 'secret%' THEN 100 ELSE 0 END"
	conditions := map[string][]string{
		"postgres": {
			"EXISTS (SELECT 1 FROM stagings TABLESAMPLE BERNOULLI (" + secret + "))",
			"EXISTS (SELECT 1 UNION ALL SELECT id FROM stagings LIMIT " + secret + ")",
			"EXISTS (SELECT 1 FROM stagings a JOIN (SELECT 1) b JOIN (SELECT 1) c ON email LIKE 'secret%' CROSS JOIN (SELECT 1) d ON true)",
			"email(shifts) LIKE 'secret%'",
		},
		"sqlite": {
			"shifts.'email' LIKE 'secret%'", "main.shifts.email LIKE 'secret%'",
			"EXISTS (SELECT 1 FROM (SELECT email 'e' FROM stagings) WHERE email LIKE 'secret%')",
			"EXISTS (WITH c AS (SELECT email AS e) SELECT 1 FROM c WHERE e LIKE 'secret%')",
		},
	}
	conditions["mariadb"] = []string{
		"EXISTS (SELECT 1 FROM (SELECT 1) a JOIN (SELECT 2) b ON email LIKE 'secret%')", "100 IN (SELECT 1 UNION SELECT " + secret + ")",
		"EXISTS (SELECT count(*) FROM stagings HAVING shifts.email LIKE 'secret%')", "`shifts`.`EMAIL` LIKE 'secret%'",
	}
	conditions["mysql"] = slices.Concat(conditions["mariadb"], []string{"EXISTS (WITH c AS (SELECT email AS e) SELECT 1 FROM c WHERE e LIKE 'secret%')"})
	eachShift(t, func(t *testing.T, w *world) {
		update := func(db *gorm.DB, condition string) *gorm.DB {
			return db.Model(&Shift{}).Where("id = 3").Where(condition).Update("votes", gorm.Expr("votes + 1"))
		}
		for _, condition := range conditions[w.dialect] {
			w.affects(1, update(w.plain, condition))
			w.affects(0, update(w.as(worker), condition))
		}
		// Once the inner table has lost its column, the name means the hidden one, though the catalog is not read again.
		const inner = "EXISTS (SELECT 1 FROM stagings WHERE email LIKE 'secret%')"
		w.affects(0, update(w.as(worker), inner))
		w.exec("ALTER TABLE stagings DROP COLUMN email")
		require.Zero(t, update(w.as(worker), inner).RowsAffected)
		w.affects(0, update(w.as(worker), inner))
	})
}

func TestLocksCoverTheSameRows(t *testing.T) {
	eachShift(t, func(t *testing.T, w *world) {
		if w.dialect == "sqlite" {
			return
		}
		w.exec("UPDATE shifts SET votes = 0 WHERE id = 4")
		unlocked := func(db *gorm.DB, query string) (ids []int) {
			tx := db.Begin()
			defer tx.Rollback()
			require.NoError(t, tx.Raw(query).Scan(&ids).Error)
			require.NoError(t, w.plain.Raw("SELECT id FROM shifts WHERE owner = 1 ORDER BY id FOR UPDATE SKIP LOCKED").Scan(&ids).Error)
			return ids
		}
		queries := []string{
			"SELECT id FROM shifts WHERE owner = 1 AND pg_try_advisory_xact_lock(id) ORDER BY votes LIMIT 1 FOR UPDATE SKIP LOCKED",
			"SELECT id FROM (SELECT id FROM shifts WHERE owner = 1 ORDER BY id LIMIT 2) x ORDER BY random() FOR UPDATE",
		}
		if w.isMySQL() {
			queries = []string{"SELECT id FROM shifts WHERE id = 2 FOR UPDATE", "SELECT id FROM shifts WHERE owner = 1 ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED"}
		}
		for _, query := range queries {
			require.Equal(t, unlocked(w.plain, query), unlocked(w.as(worker), query), query)
		}
	})
}

// The auditor sees every value here, through masks, so each result must be that of plain GORM, with the same names.
func TestMaskedTableReadsAsTheTableDoes(t *testing.T) {
	queries := map[string][]string{
		"postgres": {
			"SELECT id, max(s.votes) FROM (SELECT 1 AS id, 'done' AS status UNION ALL SELECT 1, 'open') g LEFT JOIN shifts s USING (id, status) GROUP BY id",
			"SELECT id, status FROM shifts LEFT JOIN (SELECT 1 AS id) g USING (id) GROUP BY id ORDER BY 1",
			"SELECT id, status FROM (SELECT 1::smallint AS id) g JOIN shifts USING (id) GROUP BY id",
			"SELECT s.id, status, count(*) FROM shifts s GROUP BY GROUPING SETS ((s.id), (s.id, votes)) ORDER BY 1",
			"SELECT * FROM shifts GROUP BY 1 ORDER BY 1",
			"SELECT id, extra::text FROM shifts GROUP BY DISTINCT id ORDER BY 1",
			"SELECT ctid::text, CAST(xmin AS text), tableoid::regclass::text, xmin::text IS NULL FROM shifts ORDER BY id",
			"SELECT ((array_agg(s ORDER BY id DESC))[1]).email FROM shifts s GROUP BY status ORDER BY 1",
			"SELECT (lag(s) OVER (ORDER BY id)).status, ctid, to_jsonb(s) FROM shifts s ORDER BY id",
			"SELECT to_jsonb(s), s.ctid FROM stagings g LEFT JOIN shifts s ON false",
		},
		"sqlite": {
			"SELECT max(rowid), rowid + 1 FROM shifts",
			"SELECT (rowid), (SELECT count(*) FROM shifts x WHERE x.id < s.id) FROM shifts s ORDER BY id",
		},
	}
	queries["mysql"] = []string{
		"SELECT id, status FROM shifts LEFT JOIN (SELECT 1 AS id) g USING (id) GROUP BY id ORDER BY 1",
		"SELECT status, count(*), max(email) FROM shifts GROUP BY status WITH ROLLUP",
		"SELECT (id), id + 1, (SELECT count(*) FROM shifts x WHERE x.id < s.id) FROM shifts s ORDER BY id",
		"SELECT * FROM shifts USE INDEX (PRIMARY) GROUP BY id ORDER BY 1",
	}
	queries["mariadb"] = queries["mysql"]
	eachShift(t, func(t *testing.T, w *world) {
		w.exec("DELETE FROM shifts WHERE id = 4", "UPDATE shifts SET team = 7")
		for _, query := range queries[w.dialect] {
			want, errWant := json.Marshal(selectRows(t, w.plain, query))
			got, errGot := json.Marshal(selectRows(t, w.as(teamAuditor), query))
			require.NoError(t, errors.Join(errWant, errGot))
			require.JSONEq(t, string(want), string(got), query)
		}
	})
}
