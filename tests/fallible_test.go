package tests

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func TestAnotherOwnersRowCannotFailAStatement(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		w.seed(&Stock{OwnerID: alice, Code: "1", Count: 1}, &Stock{OwnerID: bob, Code: "his-secret", Count: 0})
		// With many teams the policy is the dearer condition, which PostgreSQL evaluates last.
		me := user(alice).crud("Stock", "TEAM")
		for range 8 {
			me = me.in(uuid.New())
		}
		conditions := []string{"CAST(stocks.code AS int) = 1", "100 / stocks.count = 100", "1 = 0 OR 7 % (stocks.count + 0) = 0"}
		if w.isMySQL() {
			conditions[0] = "CAST(stocks.code AS SIGNED) = 1"
			conditions = append(conditions, "stocks.code = 1", "ln(stocks.count) = 0")
		}
		if w.dialect == "postgres" {
			conditions = append(conditions, "stocks.code::int = 1", "(stocks.code || '')::int = 1", "ln(stocks.count) = 0")
		}
		for _, c := range []caller{me, me.with("buyer")} {
			for _, condition := range conditions {
				db := w.as(c)
				for _, query := range []*gorm.DB{
					db.Where(condition),
					db.Joins("JOIN stocks AS other ON other.id = stocks.id AND " + condition),
					db.Where("id IN (SELECT id FROM stocks WHERE " + condition + ")"),
					db.Select("id, (SELECT count(*) FROM stocks WHERE " + condition + ") AS count"),
				} {
					w.affects(1, query.Find(&[]Stock{}))
				}
				w.affects(1, db.Model(&Stock{}).Where("id > 0").Where(condition).Update("count", 2))
				w.exec("UPDATE stocks SET count = 1 WHERE count = 2")
				w.missed(func() *gorm.DB { return db.Where("NOT (" + condition + ")").Delete(&Stock{}) })
			}
		}
		require.Equal(t, []string{"0", "1"}, column[Stock](t, w.plain, "count"))
	})
}

// Sample's body is a number in the caller's rows, and a secret in the others.
type Sample struct {
	ID    int
	Owner int  `owninguser:"true"`
	Team  *int `owningteam:"true"`
	Body  string
	Size  int
}

const hisSecret = "his-secret"

// eachSample's caller is in so many teams that the database evaluates the policy last.
func eachSample(t *testing.T, test func(*testing.T, *world, caller)) {
	each(t, governing(&Sample{}), func(t *testing.T, w *world) {
		w.seed(&Sample{ID: 1, Owner: 1, Body: "11", Size: 1}, &Sample{ID: 2, Owner: 2, Body: hisSecret, Size: 1 << 62}, &Sample{ID: 3, Owner: 1, Body: "5", Size: 1})
		me := user(1).crud("Sample", "TEAM")
		for team := range 40 {
			me = me.in(team + 1)
		}
		test(t, w, me)
	})
}

// failingConditions hold on Sample 1 alone, and fail on Sample 2.
var failingConditions = map[string][]string{
	"postgres": {
		"CASE WHEN body = '' THEN '0' ELSE body END::int > 10", "body::jsonb > '10'", "size * 4 > 0 AND id < 3", "(ARRAY[body]::int[])[1] > 10",
		"id IN (SELECT id FROM (SELECT id, body AS alias FROM samples) m WHERE alias::int > 10)",
		"EXISTS (SELECT 1 FROM (SELECT 1) one WHERE samples.body::int > 10)", "to_date(body, 'DD') > '0001-01-10 BC'",
	},
	"mysql":   {"size * 4 > 0 AND id < 3", "body ->> '$' > 10", "id IN (SELECT id FROM (SELECT DISTINCT id, size AS alias FROM samples) m WHERE alias * 4 > 0 AND id < 3)"},
	"mariadb": {"size * 4 > 0 AND id < 3", "exp(size) > 0 AND id < 3", "(SELECT 1 UNION SELECT 1 + (samples.id = 2)) AND id < 3"},
	"sqlite":  {"json(body) = '11'", "json_extract('{}', iif(id = 2, body, '$')) = '{}' AND id < 3", "body ->> '$' > 10"},
}

func TestFailingExpressionsSeeOnlyVisibleRows(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		calls := func(db *gorm.DB, condition string) {
			var (
				samples []Sample
				id      int
				ids     []int
			)
			w.affects(1, db.Where(condition).Find(&samples))
			w.affects(1, db.Model(&Sample{}).Select("id").Where(condition).Scan(&ids))
			require.NoError(t, db.Model(&Sample{}).Select("id").Where(condition).Row().Scan(&id))
			require.Equal(t, []int{1, 1, 1}, []int{samples[0].ID, ids[0], id})
			w.affects(1, db.Where(condition).Clauses(clause.Locking{Strength: "UPDATE"}).Find(&samples))
			w.affects(1, db.Raw("WITH m AS (SELECT * FROM samples) SELECT samples.id FROM m AS samples LEFT JOIN (SELECT 1 AS one) o ON true WHERE "+condition).Find(&samples))
			w.affects(1, w.returning(db.Model(&samples)).Where(condition).Update("size", gorm.Expr("3 - size")))
			w.affects(0, db.Where(condition).Where("id > 1").Delete(&Sample{}))
		}
		for _, condition := range failingConditions[w.dialect] {
			require.Error(t, w.plain.Where(condition).Find(&[]Sample{}).Error, condition)
			calls(w.as(me), condition)
			calls(w.as(me).Session(&gorm.Session{SkipDefaultTransaction: true, PrepareStmt: true}), condition)
			require.NoError(t, w.as(me).Transaction(func(tx *gorm.DB) error {
				calls(tx, condition)
				return nil
			}))
		}
	})
}

func TestErrorOfOwnRowKeepsItsMessage(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		if w.dialect == "sqlite" {
			return
		}
		w.seed(&Sample{ID: 4, Owner: 1, Body: "her-typo"})
		// She may change this row, and may not read it.
		blind := w.as(user(1).can("Sample", "UPDATE_USER")).Model(&Sample{}).Session(&gorm.Session{})
		if w.isMySQL() { // where only a write fails to convert
			const condition = "CAST(body AS SIGNED) > 10"
			require.ErrorContains(t, w.as(me).Model(&Sample{}).Where(condition).Update("size", 2).Error, "Truncated incorrect INTEGER value")
			for _, result := range []*gorm.DB{blind.Where(condition).Update("size", 2), blind.Where("id = 4").Update("size", gorm.Expr("body"))} {
				require.Error(t, result.Error)
				for err := result.Error; err != nil; err = errors.Unwrap(err) {
					require.NotContains(t, fmt.Sprintf("%v %#v", err, err), "her-typo")
				}
			}
			return
		}
		require.ErrorContains(t, w.as(me).Where("body::int > 10").Find(&[]Sample{}).Error, "her-typo")
		require.ErrorContains(t, w.as(me).Where("body::int > 10").Delete(&Sample{}).Error, "her-typo")
		for _, result := range []*gorm.DB{blind.Where("body::int > 10").Update("size", 2), blind.Where("id = 4").Update("size", gorm.Expr("body::int"))} {
			var failure *pgconn.PgError
			require.ErrorAs(t, result.Error, &failure)
			require.Equal(t, "22P02", failure.Code)
			require.NotContains(t, fmt.Sprintf("%v %#v", result.Error, failure), "her-typo")
		}
	})
}

func TestLargeResultOfAFailingQueryIsWhole(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		w.exec("DELETE FROM samples")
		for id := 1; id <= 20; id++ {
			w.seed(&Sample{ID: id, Owner: 1, Body: strings.Repeat("x", 1<<20), Size: 1})
		}
		w.seed(&Sample{ID: 21, Owner: 2, Size: math.MinInt64})
		require.NoError(t, w.as(me).Transaction(func(tx *gorm.DB) error {
			var bodies []string
			w.affects(20, tx.Model(&Sample{}).Select("body").Where("abs(size) = 1").Scan(&bodies))
			return nil
		}))
	})
}

func TestFunctionWithSideEffectsSeesOnlyVisibleRows(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		function := "CREATE FUNCTION note(text) RETURNS boolean COST 0.001 AS 'BEGIN INSERT INTO seen VALUES ($1); RETURN true; END' LANGUAGE plpgsql"
		if w.dialect == "sqlite" {
			return
		} else if w.isMySQL() {
			function = "CREATE FUNCTION note(given text) RETURNS boolean BEGIN INSERT INTO seen VALUES (given); RETURN true; END"
		}
		w.exec("CREATE TABLE seen (body text)", function)
		w.affects(2, w.as(me).Where("note(body)").Find(&[]Sample{}))
		w.affects(2, w.as(me).Joins("JOIN samples other ON other.id = samples.id AND note(other.body)").Find(&[]Sample{}))
		w.affects(2, w.as(me).Model(&Sample{}).Where("note(body)").Update("size", 2))
		var seen []string
		require.NoError(t, w.plain.Table("seen").Distinct().Order("body").Pluck("body", &seen).Error)
		require.Equal(t, []string{"11", "5"}, seen)
	})
}

func TestExpressionIndexServesAFilteredRead(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		if w.dialect != "postgres" {
			return
		}
		const words = "setweight(to_tsvector('simple', body), 'A')"
		w.exec("INSERT INTO samples (id, owner, body) SELECT n, 1, 'word' || n FROM generate_series(10, 5000) n",
			"CREATE INDEX words ON samples USING gin (("+words+"))", "ANALYZE samples")
		db := w.as(me).Session(&gorm.Session{DryRun: true}).Where(words + " @@ to_tsquery('simple', 'word77')").Session(&gorm.Session{})
		pool, err := w.plain.DB()
		require.NoError(t, err)
		for _, result := range []*gorm.DB{db.Find(&[]Sample{}), db.Model(&Sample{}).Update("size", 2)} {
			var plan string
			require.NoError(t, pool.QueryRow("EXPLAIN (FORMAT json) "+result.Statement.SQL.String(), result.Statement.Vars...).Scan(&plan))
			require.Contains(t, plan, `"Index Name": "words"`)
		}
	})
}

func TestInnocentLookingConditionsSeeOnlyVisibleRows(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		queries := []string{"SELECT id, json_extract('{}', iif(id = 2, body, '$')) AS j FROM samples WHERE j IS NOT NULL"}
		if w.isMySQL() {
			queries = []string{"SELECT id, size * 4 AS j FROM samples HAVING j > 0", "SELECT id FROM samples WHERE size + size > 0"}
		}
		if w.dialect == "postgres" {
			w.exec("ALTER TABLE samples ADD doc json", `UPDATE samples SET body = 'int', doc = '{"a": "x"}'`,
				`UPDATE samples SET body = 'his-secret\', doc = '{"a": "x", "pin": "his-secret\u0000"}' WHERE id = 2`)
			queries = nil
			for _, condition := range []string{"body::regtype IS NOT NULL", "'his-secrets int' LIKE '%' || body", "doc ->> 'a' = 'x'"} {
				queries = append(queries, "SELECT id FROM samples WHERE "+condition)
			}
		}
		for _, query := range queries {
			require.Error(t, w.plain.Raw(query).Scan(&[]Sample{}).Error, query)
			read := func(db *gorm.DB) error {
				w.affects(2, db.Raw(query).Find(&[]Sample{}))
				w.affects(2, db.Raw(query).Scan(&[]Sample{}))
				return nil
			}
			require.NoError(t, errors.Join(read(w.as(me)), w.as(me).Transaction(read)))
		}
	})
}

func TestViewComputesOnVisibleRowsOnly(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		function := `CREATE FUNCTION parse(s text) RETURNS int IMMUTABLE COST 1 LANGUAGE plpgsql AS $$
			BEGIN IF s !~ '^[0-9]+$' THEN RAISE 'bad number %', s; END IF; RETURN s::int; END $$`
		if w.dialect == "sqlite" {
			return
		} else if w.isMySQL() {
			function = `CREATE FUNCTION parse(s text) RETURNS int DETERMINISTIC
				BEGIN IF s NOT REGEXP '^[0-9]+$' THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = s; END IF; RETURN s; END`
		}
		w.exec("ALTER TABLE samples RENAME TO stored_samples", function,
			"CREATE VIEW samples AS SELECT id, owner, team, body, parse(body) AS size FROM stored_samples")
		require.ErrorContains(t, w.plain.Where("size > 10").Find(&[]Sample{}).Error, hisSecret)
		calls := func(db *gorm.DB) error {
			w.affects(1, db.Where("size > 10").Find(&[]Sample{}))
			w.affects(1, db.Model(&Sample{}).Where("size > 10").Scan(&[]Sample{}))
			w.affects(1, db.Model(&Sample{}).Where("size > 10").Update("body", gorm.Expr("CASE WHEN body = '11' THEN '12' ELSE '11' END")))
			return nil
		}
		require.NoError(t, errors.Join(calls(w.as(me)), w.as(me).Transaction(calls)))
	})
}
