package sqllex_test

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqllex"
	"github.com/gormown/gormown/internal/testdb"
)

// A mysqlOracle prepares a text in a database that has only the tables of its outline, where only its
// targets can be written. The plans of these servers would not do: they leave out what the optimizer has read.
type mysqlOracle struct {
	t      testing.TB
	name   string
	syntax *sqllex.Syntax
	// pool has one connection, and home is its database with all four tables.
	pool *sql.DB
	home string
	// layouts holds the other databases, and current is the one in use.
	layouts map[string]bool
	current string
}

func newMySQLOracle(t testing.TB, d *testdb.DB, modes string) *mysqlOracle {
	db := d.Open(t)
	pool, err := db.DB()
	require.NoError(t, err)
	pool.SetMaxOpenConns(1)
	o := &mysqlOracle{t: t, name: d.Name, pool: pool, layouts: map[string]bool{}}
	o.exec("SET sql_mode = 'STRICT_ALL_TABLES" + modes + "'")
	connected, err := dialect.Connect(db)
	require.NoError(t, err)
	o.syntax = connected.Syntax()
	require.NoError(t, pool.QueryRow("SELECT DATABASE()").Scan(&o.home))
	for _, name := range "abcd" {
		o.exec(fmt.Sprintf("CREATE TABLE %c (id int PRIMARY KEY, x int, 1a int, KEY i (x)) PARTITION BY HASH (id)", name))
	}
	return o
}

func eachMySQLOracle(t *testing.T, modes string, test func(*testing.T, *mysqlOracle)) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) { test(t, newMySQLOracle(t, d, modes)) })
}

func (o *mysqlOracle) exec(text string) {
	_, err := o.pool.Exec(text)
	require.NoError(o.t, err)
}

func (o *mysqlOracle) prepare(database, text string) error {
	if database != o.current {
		o.exec("USE " + database)
		o.current = database
	}
	prepared, err := o.pool.Prepare(text)
	if err != nil {
		return err
	}
	return prepared.Close() //nolint:sqlclosecheck // only preparing it matters
}

// layout returns a database with views of the tables in an outline. Those of the targets can be written.
func (o *mysqlOracle) layout(s *sqllex.Statement) string {
	database, views := o.home+"_", []string(nil)
	for _, name := range []string{"a", "b", "c", "d"} {
		named := func(table *sqllex.Table) bool { return table.Name == name }
		switch {
		case slices.ContainsFunc(s.Targets, named):
			database, views = database+"w", append(views, name+" AS SELECT * FROM "+o.home+"."+name)
		case slices.ContainsFunc(s.Reads, named):
			database, views = database+"r", append(views, name+" AS SELECT DISTINCT * FROM "+o.home+"."+name)
		default:
			database += "0"
		}
	}
	if !o.layouts[database] {
		o.layouts[database] = true
		o.exec("CREATE DATABASE " + database)
		o.t.Cleanup(func() { o.exec("DROP DATABASE " + database) })
		for _, view := range views {
			o.exec("CREATE VIEW " + database + "." + view)
		}
	}
	return database
}

var outsideOutline = regexp.MustCompile(`\.[abcd]' doesn't exist|is not updatable|is not insertable`)

// compare asserts that the outline of a text lists what the server touches. It reports whether both take the text.
func (o *mysqlOracle) compare(t testing.TB, text string) bool {
	s, err := sqllex.Parse(o.syntax, text)
	if err != nil || o.prepare(o.home, text) != nil {
		return false
	}
	if err := o.prepare(o.layout(s), text); err != nil {
		assert.NotRegexp(t, outsideOutline, err.Error(), "%q", text)
	}
	return true
}

func (o *mysqlOracle) keywords() (words []string) {
	rows, err := o.pool.Query("SELECT lower(word) FROM information_schema.keywords WHERE word REGEXP '^[A-Za-z]'")
	require.NoError(o.t, err)
	defer rows.Close()
	for rows.Next() {
		words = append(words, "")
		require.NoError(o.t, rows.Scan(&words[len(words)-1]))
	}
	require.NoError(o.t, rows.Err())
	return words
}

func TestTablesAgainstMySQL(t *testing.T) {
	eachMySQLOracle(t, "", func(t *testing.T, o *mysqlOracle) {
		for _, c := range mysqlQueries {
			if c.on[o.name] != nil && assert.NoError(t, o.prepare(o.home, c.text), c.text) {
				assert.True(t, o.compare(t, c.text), c.text)
			}
		}
		// The oracle notices a table that is missing from an outline, and one that is written.
		reads := o.layout(parse(t, o.syntax, "SELECT * FROM a"))
		for _, text := range []string{"SELECT * FROM a, b", "UPDATE a SET x = 1", "DELETE FROM a", "INSERT INTO a (id) VALUES (1)"} {
			require.Regexp(t, outsideOutline, o.prepare(reads, text), text)
		}
	})
}

func TestKeywordsOfMySQL(t *testing.T) {
	eachMySQLOracle(t, "", func(t *testing.T, o *mysqlOracle) {
		compared := 0
		for _, keyword := range o.keywords() {
			fill := strings.NewReplacer("@", keyword, `"`, "`").Replace
			// A word that names a column must count as a reference, or it would get past a mask.
			column := fill(`SELECT 1 + @ FROM (SELECT 1 AS "@") q`)
			if o.prepare(o.home, column) == nil && o.prepare(o.home, fill("SELECT 1 + @")) != nil {
				s := parse(t, o.syntax, column)
				assert.Len(t, s.Refs(s.All()), 1, column)
			}
			// A filter is written under the table's label.
			if aliased := fill(`SELECT "@".x FROM a @`); o.prepare(o.home, aliased) == nil {
				s := parse(t, o.syntax, aliased)
				assert.Equal(t, keyword, s.Tokens[s.Reads[0].Label()].Text)
			} else if keyword != "window" {
				assert.True(t, o.syntax.Reserved[keyword], "%s is no alias", keyword)
			}
			for _, template := range []string{
				`SELECT * FROM a @, b`,
				`SELECT * FROM a @ b`,
				`SELECT * FROM (SELECT true AS "@") q JOIN a ON @, b`,
				`WITH "@" AS (SELECT 1) SELECT * FROM @ a, b`,
				`UPDATE @ a SET x = 1`,
				`DELETE @ FROM a @, b`,
			} {
				if o.compare(t, fill(template)) {
					compared++
				}
			}
		}
		require.Greater(t, compared, 1000)
	})
}

// Random pieces between two tables, of which some open or close a string or a comment.
func TestQuotesAndCommentsOfMySQL(t *testing.T) {
	pieces := []string{"'", "'", `"`, `"`, "`", `\`, `\`, "''", "#", "--", "-- ", "-", "/*", "*/", "/*+", "/*!", "\n", "\r", " ", "\x7f", "\u00a0", "\xbf",
		"1", "e", ".", "x", "N", "b", "0x", "_binary", "$", "?", "&&", ","}
	for _, modes := range []string{"", ",ANSI_QUOTES,NO_BACKSLASH_ESCAPES"} {
		eachMySQLOracle(t, modes, func(t *testing.T, o *mysqlOracle) {
			random, compared := rand.New(rand.NewPCG(1, 2)), 0
			noise := func() (text string) {
				for range random.IntN(5) {
					text += pieces[random.IntN(len(pieces))]
				}
				return text
			}
			for range 8000 {
				if o.compare(t, "SELECT "+noise()+"1"+noise()+"FROM a "+noise()+[]string{"", " -- '", " #\""}[random.IntN(3)]) {
					compared++
				}
			}
			require.Greater(t, compared, 100)
		})
	}
}

// If an expression changes with t.x, the resolver must not say that it does not read that column.
func TestNamesAgainstMySQL(t *testing.T) {
	eachMySQLOracle(t, "", func(t *testing.T, o *mysqlOracle) {
		for _, text := range []string{"CREATE TABLE t (id int, x int)", "CREATE TABLE has LIKE t", "CREATE TABLE lacks (id int)",
			"INSERT INTO t VALUES (1, 1), (1, 2)", "INSERT INTO has VALUES (1, 1)", "INSERT INTO lacks VALUES (1)"} {
			o.exec(text)
		}
		reading := 0
		for _, from := range []string{"has", "lacks", "has t", "lacks t", "has T", "(SELECT 1 AS 'x') q", "(SELECT 1 `y`) t", "(SELECT 'x') q", "(SELECT x) q", "DUAL"} {
			for _, query := range []string{
				"SELECT @ FROM #", "SELECT SQL_NO_CACHE @ FROM #", "SELECT @ 'y' FROM #", "SELECT BINARY @ FROM #", "SELECT 4 DIV @ FROM #",
				"SELECT '2030-01-01' + INTERVAL @ DAY FROM #", "SELECT 1 AS x FROM # WHERE @ = 1", "SELECT 1 FROM # HAVING @ = 1",
				"SELECT 1 FROM # GROUP BY 1 HAVING (SELECT @) = 1", "SELECT 1 FROM # HAVING max(@) = 1", "SELECT 1 FROM #, lacks a JOIN lacks b ON @ = 1",
				"SELECT y FROM #, (SELECT @ AS y) z", "SELECT y FROM #, LATERAL (SELECT @ AS y) z", "WITH z AS (SELECT @ AS y) SELECT (SELECT y FROM z) FROM #",
				"SELECT n FROM #, JSON_TABLE(JSON_ARRAY(@), '$[*]' COLUMNS (n INT PATH '$')) j",
				"SELECT n FROM #, (SELECT 1 n UNION SELECT 2) z ORDER BY n = @ LIMIT 1", "SELECT 1 AS x FROM # UNION SELECT 2 ORDER BY @ = 1 LIMIT 1",
			} {
				for _, name := range []string{"x", "t.x"} {
					text := "SELECT count(DISTINCT coalesce((" + strings.NewReplacer("@", name, "#", from).Replace(query) + "), 0)) FROM t"
					var values int
					if o.pool.QueryRow(text).Scan(&values) != nil || values < 2 {
						continue
					}
					reading++
					s := parse(t, o.syntax, text)
					assert.True(t, slices.ContainsFunc(s.Refs(s.All()), func(ref sqllex.Ref) bool {
						return ref.Name == "x" && s.Resolver(catalog).Reads(&ref, s.Reads[len(s.Reads)-1].Source) != sqllex.No
					}), text)
				}
			}
		}
		require.Greater(t, reading, 50)
	})
}

// Each letter that a server takes for another in the name of a column must be known as a respelling.
func TestRespellingsAgainstMySQL(t *testing.T) {
	eachMySQLOracle(t, "", func(t *testing.T, o *mysqlOracle) {
		taken := 0
		for _, column := range []string{"i", "k", "s", "é", "İ", "Σ", "ß", "я"} {
			for _, name := range strings.Split("iIıİíkKKsSſßẞeéÉσςΣяЯ", "") {
				text := "SELECT " + name + " FROM q"
				if o.prepare(o.home, "WITH q AS (SELECT 1 AS "+column+") "+text) == nil && sqllex.Fold(name) != sqllex.Fold(column) {
					taken++
					assert.Equal(t, sqllex.Fold(name), parse(t, o.syntax, text).Respelled(column), "%s for %s", name, column)
				}
			}
		}
		require.Positive(t, taken)
	})
}

func fuzzAgainst(f *testing.F, d *testdb.DB) {
	for _, c := range mysqlQueries {
		f.Add(c.text)
	}
	o := newMySQLOracle(f, d, "")
	f.Fuzz(func(t *testing.T, text string) {
		o.t = keepsDatabases{t}
		o.compare(t, text)
	})
}

// keepsDatabases leaves what one input has created to the next. The server is removed with the process.
type keepsDatabases struct{ testing.TB }

func (keepsDatabases) Cleanup(func()) {}

// FuzzAgainstMySQL and FuzzAgainstMariaDB check that an outline lists every table that the server would touch.
func FuzzAgainstMySQL(f *testing.F)   { fuzzAgainst(f, testdb.MySQL(f)) }
func FuzzAgainstMariaDB(f *testing.F) { fuzzAgainst(f, testdb.MariaDB(f)) }
