package sqloracle

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Generated SQL holds placeholders for the schemas, whose names differ between the two sides.
const (
	homeSchema  = "«home»"
	otherSchema = "«other»"
)

// argument returns a placeholder for a number that is to be bound.
func argument(n int) string { return fmt.Sprintf("«%d»", n) }

var arguments = regexp.MustCompile(`«(\d+)»`)

// side is a handle on one of the two databases.
type side struct {
	db      *gorm.DB
	schemas *strings.Replacer
}

// bind turns generated SQL into GORM's, with its arguments.
func (s side) bind(generated string) (sql string, args []any) {
	sql = arguments.ReplaceAllStringFunc(s.schemas.Replace(generated), func(placeholder string) string {
		n, _ := strconv.Atoi(strings.Trim(placeholder, "«»"))
		args = append(args, n)
		return "?"
	})
	return sql, args
}

func (s side) expr(generated string) clause.Expr {
	sql, args := s.bind(generated)
	return gorm.Expr(sql, args...)
}

// inline is for the clauses that take no arguments.
func (s side) inline(generated string) string {
	return arguments.ReplaceAllString(s.schemas.Replace(generated), "$1")
}

// bench is the real database and the mirror, loaded for one caller.
type bench struct {
	t       *testing.T
	dialect *dialect
	// governed and plain are the real database, with and without the plugin.
	governed, plain, mirror side
	caller                  caller
	home                    world
}

func sqliteBench(t *testing.T, _ *testdb.DB) *bench {
	open := func() (*testdb.DB, *strings.Replacer) {
		return testdb.SQLite(t), strings.NewReplacer(homeSchema, "main")
	}
	return newBench(t, sqliteDialect(), open)
}

func postgresBench(t *testing.T, server *testdb.DB) *bench {
	ask := func(d *testdb.DB, query string) (answer string) {
		if err := d.Open(t).Raw(query).Scan(&answer).Error; err != nil {
			t.Fatal(err)
		}
		return answer
	}
	ask(server, "CREATE EXTENSION IF NOT EXISTS citext SCHEMA public")
	citext := ask(server, "SELECT extnamespace::regnamespace::text FROM pg_extension WHERE extname = 'citext'")
	version, err := strconv.Atoi(ask(server, "SHOW server_version_num"))
	if err != nil {
		t.Fatal(err)
	}
	return newBench(t, postgresDialect(version/10000), func() (*testdb.DB, *strings.Replacer) {
		d := testdb.Postgres(t)
		home, other := ask(d, "SELECT current_schema()"), ask(testdb.Postgres(t), "SELECT current_schema()")
		d.DSN = strings.Replace(d.DSN, home, home+","+other+","+citext, 1)
		return d, strings.NewReplacer(homeSchema, home, otherSchema, other)
	})
}

// mysqlBench has RowsAffected count the rows that a write matched, from which a write's refusal is worked out.
func mysqlBench(t *testing.T, server *testdb.DB) *bench {
	return newBench(t, mysqlDialect(server.Name == "mariadb"), func() (*testdb.DB, *strings.Replacer) {
		var home string
		d := server.Sibling(t).With("clientFoundRows", "true")
		if err := d.Open(t).Raw("SELECT DATABASE()").Scan(&home).Error; err != nil {
			t.Fatal(err)
		}
		return d, strings.NewReplacer(homeSchema, home)
	})
}

func newBench(t *testing.T, d *dialect, open func() (*testdb.DB, *strings.Replacer)) *bench {
	stored, storedSchemas := open()
	mirror, mirrorSchemas := open()
	b := &bench{
		t: t, dialect: d,
		governed: side{stored.Open(t), storedSchemas},
		plain:    side{stored.Open(t), storedSchemas},
		mirror:   side{mirror.Open(t), mirrorSchemas},
	}
	for _, schema := range d.schemas {
		for _, table := range tables {
			for _, sql := range table.definition(d, schema) {
				b.exec(b.plain, sql)
				b.exec(b.mirror, sql)
			}
		}
	}
	b.misleadPlanner()
	b.must(b.governed.db.Use(gormown.New(config())))
	return b
}

// misleadPlanner gathers statistics on rows of a stranger, so that the planner
// expects hardly any row for a caller, as it does for a new tenant.
func (b *bench) misleadPlanner() {
	strangers := newWorld(callers[0], rand.New(rand.NewPCG(0, 0)))
	for _, t := range []*table{projects, tasks, entries} {
		var rows [][]any
		for _, r := range strangers[t] {
			r.values[t.index("owner_id")], r.values[t.index("team_id")] = 9, 9
			rows = append(rows, r.values)
		}
		b.fill(b.plain, homeSchema, t, rows)
		b.exec(b.plain, b.dialect.analyze()+t.name)
	}
}

// load fills both databases with new rows for a caller.
func (b *bench) load(c caller, random *rand.Rand) {
	b.caller, b.governed.db = c, b.governed.db.WithContext(c.context())
	for _, schema := range b.dialect.schemas {
		w := newWorld(c, random)
		if schema == homeSchema {
			b.home = w
		}
		for _, t := range tables {
			var all, seen [][]any
			for _, r := range w[t] {
				if all = append(all, r.values); r.visible {
					seen = append(seen, r.seen())
				}
			}
			b.fill(b.plain, schema, t, all)
			b.fill(b.mirror, schema, t, seen)
			b.exec(b.mirror, b.dialect.analyze()+schema+"."+t.storage())
		}
	}
}

// restore takes a real table back to the rows that were loaded.
func (b *bench) restore(t *table) {
	var rows [][]any
	for _, r := range b.home[t] {
		rows = append(rows, r.values)
	}
	b.fill(b.plain, homeSchema, t, rows)
}

func (b *bench) fill(on side, schema string, t *table, rows [][]any) {
	name := schema + "." + t.storage()
	b.exec(on, "DELETE FROM "+name)
	if len(rows) > 0 {
		b.exec(on, "INSERT INTO "+name+" VALUES "+joined(rows, func(values []any) string { return "(" + joined(values, literal) + ")" }))
	}
}

// literal spells one of the test's own values, none of which holds a single quote.
func literal(value any) string {
	if s, ok := value.(string); ok {
		return "'" + s + "'"
	}
	return cell(value)
}

func (b *bench) exec(on side, sql string) {
	b.t.Helper()
	b.must(on.db.Exec(on.inline(sql)).Error)
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}
