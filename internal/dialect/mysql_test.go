package dialect_test

import (
	"database/sql"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	driver "github.com/go-sql-driver/mysql"
	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/testdb"
)

// connected opens a database and runs statements on it.
func connected(t *testing.T, database *testdb.DB, statements ...string) (*gorm.DB, dialect.Dialect) {
	t.Helper()
	db := database.Open(t)
	for _, statement := range statements {
		_, err := db.ConnPool.ExecContext(t.Context(), statement)
		require.NoError(t, err, statement)
	}
	d, err := dialect.Connect(db)
	require.NoError(t, err)
	return db, d
}

func TestConnectNamesTheSettingThatItCannotTake(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		_, d := connected(t, database)
		require.Equal(t, map[string]dialect.Dialect{"mysql": dialect.MySQL, "mariadb": dialect.MariaDB}[database.Name], d)
		connected(t, database.With("sql_mode", "'ANSI,TRADITIONAL,NO_BACKSLASH_ESCAPES'"))
		connected(t, database.With("charset", "utf8"))
		connected(t, database.With("parseTime", "false"))
		for _, c := range [][3]string{
			{"sql_mode", "''", "lacks STRICT_TRANS_TABLES"},
			{"sql_mode", "'TRADITIONAL,PAD_CHAR_TO_FULL_LENGTH'", "has PAD_CHAR_TO_FULL_LENGTH"},
			{"sql_mode", "'TRADITIONAL,HIGH_NOT_PRECEDENCE'", "has HIGH_NOT_PRECEDENCE"},
			{"charset", "gbk", "character_set_client is gbk"},
			{"character_set_results", "latin1", "character_set_results is latin1"},
			{"autocommit", "0", "autocommit is off"},
			{"sql_select_limit", "1000", "sql_select_limit is set"},
			{"sql_auto_is_null", "1", "sql_auto_is_null"},
		} {
			_, err := dialect.Connect(database.With(c[0], c[1]).Open(t))
			require.ErrorContains(t, err, c[2])
		}
	})
}

func TestDescribeMySQL(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		const table = "CREATE TABLE described (id bigint PRIMARY KEY, body text, code varchar(9) COLLATE utf8mb4_bin, UNIQUE (code), UNIQUE a (body(4), code), KEY (code, id DESC))"
		db, d := connected(t, database, table, "CREATE VIEW v AS SELECT id FROM described", "CREATE TABLE old (n int) ENGINE=MyISAM",
			"CREATE FUNCTION pure(n int) RETURNS int DETERMINISTIC RETURN n", "CREATE FUNCTION impure(n int) RETURNS int RETURN n")
		describe := func(schema, name string) *dialect.Relation {
			r, err := d.Describe(t.Context(), db.ConnPool, schema, name)
			require.NoError(t, err)
			return r
		}
		home, r := db.Migrator().CurrentDatabase(), describe("", "described")
		require.Equal(t, []any{home, []string{home}, []string{"id"}, []string{"_rowid"}, false}, []any{r.Schema, r.Schemas, r.Key(), r.System, r.Varied})
		require.Equal(t, dialect.Column{Name: "code", Type: "varchar(9)", Collation: "utf8mb4_bin"}, r.Columns[2])
		require.Equal(t, []dialect.UniqueKey{
			{Columns: []string{"id"}, Prefix: []int{0}}, {Columns: []string{"body", "code"}, Prefix: []int{4, 0}}, {Columns: []string{"code"}, Prefix: []int{0}},
		}, r.Unique)
		require.Equal(t, dialect.View, describe(home, "v").Kind)
		require.Nil(t, describe("nowhere", "v"))
		require.Nil(t, describe("", "DESCRIBED"))

		other := home + "_b"
		require.NoError(t, db.Exec("CREATE DATABASE "+other).Error)
		defer db.Exec("DROP DATABASE " + other)
		require.NoError(t, db.Exec("CREATE TABLE "+other+".described LIKE described").Error)
		require.Equal(t, []any{[]string{home, other}, false}, []any{describe("", "described").Schemas, describe("", "described").Varied})
		require.NoError(t, db.Exec("ALTER TABLE "+other+".described DROP INDEX a, ALTER code SET DEFAULT 'x'").Error)
		require.True(t, describe("", "described").Varied)
		varied, err := d.VariedColumns(t.Context(), db.ConnPool, "", "described")
		require.NoError(t, err)
		require.Equal(t, []string{"code"}, varied)

		_, err = d.Declarations(t.Context(), db.ConnPool, "", "old")
		require.ErrorContains(t, err, "engine MyISAM")
		for function, want := range map[string]bool{"pure": false, "impure": true, "sleep": true, "lower": false} {
			acts, err := d.(dialect.FunctionCatalog).HasSideEffects(t.Context(), db.ConnPool, function)
			require.NoError(t, err)
			require.Equal(t, want, acts, function)
		}
		relations, err := d.ListRelations(t.Context(), db.ConnPool)
		require.NoError(t, err)
		require.Subset(t, relations, []dialect.Listed{{Space: home, Name: "v", IsView: true, Bare: true, Searched: true}, {Space: other, Name: "described"}})
		links, err := d.ListLinks(t.Context(), db.ConnPool, relations)
		require.NoError(t, err)
		require.Equal(t, []dialect.Link{{Space: home, Name: "v", SourceSpace: home, Source: "described"}}, links)
		if database.Name == "mysql" {
			require.NoError(t, db.Exec("CREATE UNIQUE INDEX z ON described ((lower(code)), id)").Error)
			require.Equal(t, []string{"", "id"}, describe("", "described").Unique[3].Columns)
		}
	})
}

// modelColumn returns the column of a model's field that has the Go type of a value and a declared type.
func modelColumn(t *testing.T, d dialect.Dialect, like any, declared string) *rule.Column {
	declared, _, _ = strings.Cut(declared, " ")
	model := reflect.StructOf([]reflect.StructField{{Name: "V", Type: reflect.TypeOf(like), Tag: reflect.StructTag(fmt.Sprintf("gorm:%q", "type:"+declared))}})
	parsed, err := schema.Parse(reflect.New(model).Interface(), &sync.Map{}, schema.NamingStrategy{})
	require.NoError(t, err)
	return &rule.Column{Type: d.ColumnType(parsed.Fields[0])}
}

// TestMySQLStoresWhatIsPredicted writes each value, and compares what loads again with what a check would have judged.
func TestMySQLStoresWhatIsPredicted(t *testing.T) {
	id := uuid.MustParse("a1000000-0000-0000-0000-00000000000b")
	late := time.Date(2030, 1, 31, 23, 59, 59, 0, time.UTC)
	times := []any{late, late.Add(499_999_600), late.Add(1_499_999_600).Add(-time.Hour), late.Add(-time.Hour + 123_456_789), late.In(time.FixedZone("", 7200)),
		time.Date(2030, 10, 27, 0, 30, 0, 0, time.UTC), "2030-01-31", "2030-01-31 10:00:00.5"}
	type values = []any
	type defaulted struct{}
	cases := []struct {
		declared       string
		like           any
		known, unknown values
	}{
		{`varchar(4) DEFAULT 'a''\\b'`, "", values{"Ab", "é ", "é      ", "abcd\t\n", "😀", 7, defaulted{}}, values{1.5, true}},
		{"varchar(4) DEFAULT 'NULL'", "", values{defaulted{}}, nil},
		{"varchar(4) DEFAULT '😀'", "", nil, values{defaulted{}}},
		{"varchar(40) DEFAULT (uuid())", "", nil, values{defaulted{}}},
		{"char(4) CHARSET latin1", "", values{"a ", " é", "a\t", "a        "}, values{"abc \t"}},
		{"varchar(4) CHARSET sjis", "", values{"a-1"}, values{`\`}},
		{"tinytext", "", values{"a  "}, values{"a" + strings.Repeat(" ", 300)}},
		{"enum('2','1','it''s') NOT NULL", "", values{"1", "it's", defaulted{}}, values{1, "IT'S", "3", "1 "}},
		{"set('a','b')", "", values{"", "b", "a,b"}, values{"b,a", "A", 1, "a,a"}},
		{"binary(2)", "", values{"ab"}, values{"a"}},
		{"binary(2)", []byte{}, values{[]byte{1}, []byte{1, 2}}, nil},
		{"char(36)", id, values{id, id.String(), strings.ToUpper(id.String())}, values{new(strings.ToUpper(id.String()))}},
		{"int DEFAULT -3", 0, values{7, "007", 2.0, defaulted{}}, values{2.5, "2.5"}},
		{"int AUTO_INCREMENT UNIQUE", 0, values{7}, values{0, defaulted{}}},
		{"year", 0, nil, values{7}},
		{"int", "", values{"7"}, values{"007"}},
		{"boolean DEFAULT true", false, values{true, false, 1, 0, defaulted{}}, values{2}},
		{"decimal(20,2) DEFAULT 1.5", 0.0, values{1.005, -1.005, "2.675", 1e-9, float32(0.1), 7, defaulted{}}, values{"12345678901234567.89"}},
		{"double", 0.0, values{0.1, "0.1", float32(0.1), 1e300}, nil},
		{"double(5,2)", 0.0, nil, values{0.125}},
		{"float", float32(0), values{0.1, float32(0.7), 3}, nil},
		{"datetime DEFAULT '2020-01-01'", late, append(values{defaulted{}}, times...), values{"30-1-31"}},
		{"datetime(3) DEFAULT CURRENT_TIMESTAMP(3)", late, times, values{defaulted{}}},
		{"timestamp(6) NULL", late, times, nil},
		{"date", late, values{late, late.Add(-time.Hour), late.In(time.FixedZone("", 7200)), "2030-01-31"}, nil},
	}
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		otherRounding := map[string]string{"mysql": "'TRADITIONAL,TIME_TRUNCATE_FRACTIONAL'", "mariadb": "'TRADITIONAL,TIME_ROUND_FRACTIONAL'"}[database.Name]
		plain := database.Open(t)
		for i, c := range cases {
			_, err := plain.ConnPool.ExecContext(t.Context(), fmt.Sprintf("CREATE TABLE t%d (v %s)", i, c.declared))
			require.NoError(t, err)
		}
		for _, variant := range []*testdb.DB{database, database.With("interpolateParams", "true").With("loc", "Europe/Berlin"), database.With("sql_mode", otherRounding)} {
			db, d := connected(t, variant)
			for i, c := range cases {
				table := fmt.Sprint("t", i)
				declared, err := d.Declarations(t.Context(), db.ConnPool, "", table)
				require.NoError(t, err)
				column := modelColumn(t, d, c.like, c.declared)
				storage := d.Storage(column.Type, declared["v"])
				for n, sent := range append(c.known[:len(c.known):len(c.known)], c.unknown...) {
					about, insert, args := fmt.Sprintf("%#v in %s, %s", sent, c.declared, variant.DSN), "INSERT INTO "+table+" VALUES (?)", values{sent}
					if _, omitted := sent.(defaulted); omitted {
						insert, args, sent = "INSERT INTO "+table+" VALUES ()", nil, storage.Default.Value
					}
					term := column.Written(sent, storage)
					require.Equal(t, n < len(c.known), term.Value != nil && !term.Deferred, about)
					if n >= len(c.known) {
						continue
					}
					require.NoError(t, db.Exec("DELETE FROM "+table).Error)
					_, err := db.ConnPool.ExecContext(t.Context(), insert, args...)
					require.NoError(t, err, about)
					loaded := reflect.New(reflect.TypeOf(c.like))
					require.NoError(t, db.ConnPool.QueryRowContext(t.Context(), "SELECT v FROM "+table).Scan(loaded.Interface()), about)
					got, err := column.Type.Convert(loaded.Elem().Interface())
					require.NoError(t, err, about)
					require.True(t, rule.Equal(got, term.Value), "%s: predicted %#v, stored %#v", about, term.Value, got)
				}
			}
		}
	})
}

func TestMySQLErrorsLoseTheirValues(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		db, d := connected(t, database,
			"CREATE TABLE p (id int PRIMARY KEY, body varchar(60) UNIQUE, n tinyint NOT NULL DEFAULT 1, day date, short char(1), CONSTRAINT positive CHECK (n > 0))",
			"CREATE TABLE c (p int, CONSTRAINT parent FOREIGN KEY (p) REFERENCES p (id))",
			"INSERT INTO p (id, body) VALUES (1, 'secret'' for key ''secret'' for column secret at row 1'), (2, 'x')")
		for _, c := range []struct {
			statement string
			want      dialect.Violation
			fromRow   bool
		}{
			{"UPDATE p SET body = (SELECT min(body) FROM (SELECT body FROM p LIMIT 9) AS b)", dialect.Violation{Rule: dialect.Unique, Constraint: "body"}, false},
			{"UPDATE p SET n = NULL", dialect.Violation{Rule: dialect.NotNull, Columns: []string{"n"}}, false},
			{"UPDATE p SET n = 0", dialect.Violation{Rule: dialect.Check, Constraint: "positive"}, false},
			{"INSERT INTO c VALUES (9)", dialect.Violation{Rule: dialect.ForeignKey, Constraint: "parent", Columns: []string{"p"}}, false},
			{"UPDATE p SET n = body WHERE id = 1", dialect.Violation{Rule: dialect.WrongType, Columns: []string{"n"}}, true},
			{"UPDATE p SET day = body WHERE id = 1", dialect.Violation{Rule: dialect.WrongType, Columns: []string{"day"}}, true},
			{"UPDATE p SET short = body", dialect.Violation{Rule: dialect.TooLong, Columns: []string{"short"}}, true},
			{"UPDATE p SET n = 999", dialect.Violation{Rule: dialect.OutOfRange, Columns: []string{"n"}}, true},
			{"UPDATE p SET n = 2 WHERE id = 1 AND CAST(body AS SIGNED) = 0", dialect.Violation{Rule: dialect.WrongType}, true},
			{"UPDATE p SET missing = 1", dialect.Violation{}, false},
		} {
			err := db.Exec(c.statement).Error
			var original *driver.MySQLError
			require.ErrorAs(t, err, &original, c.statement)
			number := original.Number
			failure, ok := d.Failure(fmt.Errorf("wrapped: %w", err))
			require.True(t, ok)
			require.Equal(t, c.fromRow, failure.FromRow(false), c.statement)
			failure.DropDetail()
			require.NotContains(t, err.Error(), "secret")
			require.Equal(t, number, original.Number)
			got, ok := dialect.ViolationOf(err)
			require.True(t, ok)
			got.Table = "" // MariaDB does not name that of a key
			require.Equal(t, c.want, got, "%s: %v", c.statement, err)
		}
		// A statement must not run again after these, which can have ended its transaction.
		for _, number := range []uint16{1020, 1205, 1213} {
			failure, _ := d.Failure(&driver.MySQLError{Number: number})
			require.False(t, failure.FromRow(true))
		}
		_, ok := d.Failure(sql.ErrNoRows)
		require.False(t, ok)
	})
}

func TestANamesakeOfTheServersDoesNotMakeATableVaried(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		db, d := connected(t, database)
		require.NoError(t, db.Exec("CREATE TABLE func (id int)").Error)
		r, err := d.Describe(t.Context(), db.Statement.ConnPool, "", "func")
		require.NoError(t, err)
		require.Contains(t, r.Schemas, "mysql")
		require.False(t, r.Varied)
	})
}
