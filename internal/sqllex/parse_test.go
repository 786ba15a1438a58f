package sqllex_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/sqllex"
)

// names lists tables, each with its schema if it has one.
func names(tables []*sqllex.Table) string {
	parts := make([]string, len(tables))
	for i, table := range tables {
		parts[i] = strings.TrimPrefix(table.Schema+"."+table.Name, ".")
	}
	return strings.Join(parts, " ")
}

func parse(t *testing.T, dialect *sqllex.Syntax, text string) *sqllex.Statement {
	t.Helper()
	s, err := sqllex.Parse(dialect, text)
	require.NoError(t, err)
	return s
}

func sources(s *sqllex.Statement, spans ...sqllex.Span) []string {
	var texts []string
	for _, span := range spans {
		texts = append(texts, s.Source(span))
	}
	return texts
}

type tableCase struct {
	on                   dialects
	text, reads, targets string
}

// queries are valid on the tables a, b, c and d, each with the columns id and x.
var queries = []tableCase{
	{both, `SELECT 1`, "", ""},
	{both, `select*from"a"where(x)=1;;`, "a", ""},
	{both, "SELECT 'FROM b' /* FROM c */ FROM A -- , d", "a", ""},
	{both, `SELECT * FROM a, b q LEFT OUTER JOIN c AS r ON q.id = r.id, d`, "a b c d", ""},
	{both, `SELECT * FROM a NATURAL JOIN b CROSS JOIN (c JOIN d USING (id))`, "a b c d", ""},
	{both, `SELECT * FROM a JOIN b ON a.x IS NOT DISTINCT FROM b.x, c`, "a b c", ""},
	{both, `SELECT x IS DISTINCT FROM id FROM a`, "a", ""},
	{both, `SELECT (SELECT max(x) FROM a) FROM b WHERE EXISTS (SELECT 1 FROM c) ORDER BY (SELECT max(x) FROM d)`, "a b c d", ""},
	{both, `SELECT x FROM a GROUP BY x HAVING x IN (SELECT x FROM b) LIMIT (SELECT 1 FROM c) OFFSET (SELECT 1 FROM d)`, "a b c d", ""},
	{both, `SELECT x FROM a UNION ALL SELECT x FROM b INTERSECT VALUES (1) EXCEPT SELECT x FROM c`, "a b c", ""},
	{both, `SELECT count(*) FILTER (WHERE x IN (SELECT x FROM b)) OVER w FROM a WINDOW w AS (ORDER BY x), v AS ()`, "b a", ""},
	{both, `SELECT CASE WHEN x > 1 THEN (SELECT 1 FROM b) END, replace('a', 'b', 'c') FROM a`, "b a", ""},
	{both, `VALUES ((SELECT 1 FROM a)), (2)`, "a", ""},
	{both, `WITH q AS (SELECT * FROM a), r(i, j) AS NOT MATERIALIZED (SELECT * FROM q) SELECT * FROM r, b`, "a b", ""},
	{both, `WITH a AS (SELECT * FROM b) SELECT * FROM a`, "b", ""},
	{both, `SELECT * FROM (WITH a AS (SELECT 1) SELECT * FROM a) q, a`, "a", ""},
	{both, `WITH RECURSIVE q(n) AS (SELECT id FROM a UNION SELECT b.id FROM b, q WHERE b.x = n) SELECT * FROM q`, "a b", ""},
	{both, `WITH q AS (SELECT 1) SELECT x FROM a UNION SELECT x FROM b ORDER BY 1 LIMIT (SELECT * FROM q)`, "a b", ""},
	{both, `INSERT INTO a (id, x) VALUES (1, (SELECT 1 FROM b)) RETURNING (SELECT 1 FROM c)`, "b c", "a"},
	{both, `INSERT INTO a DEFAULT VALUES`, "", "a"},
	{both, `INSERT INTO a WITH q AS (SELECT * FROM b) SELECT * FROM q`, "b", "a"},
	{both, `INSERT INTO a AS q SELECT * FROM b WHERE true ON CONFLICT (id) DO UPDATE SET x = (SELECT 1 FROM c) WHERE q.x IN (SELECT x FROM d)`, "b c d", "a"},
	{both, `INSERT INTO a SELECT b.* FROM b JOIN c conflict ON conflict.id = b.id, d WHERE true ON CONFLICT DO NOTHING`, "b c d", "a"},
	{both, `UPDATE a SET x = (SELECT 1 FROM b) FROM c, d WHERE c.id = a.id`, "b c d", "a"},
	{both, `WITH a AS (SELECT 1) DELETE FROM a WHERE id IN (SELECT id FROM b) RETURNING id`, "b", "a"},
	{both, `WITH b AS (SELECT 1) UPDATE a SET x = (SELECT * FROM b) RETURNING (SELECT * FROM b)`, "", "a"},
	{both, `CREATE TABLE e AS WITH q AS (SELECT * FROM a) SELECT * FROM q, (SELECT 1 AS n FROM b) r`, "a b", "e"},

	{lite, "SELECT * FROM [a], `b`, 'c', 'main'.'D'", "a b c main.d", ""},
	{lite, `SELECT * FROM (a), ((b) AS q, c)`, "a b c", ""},
	{lite, `SELECT (1, 2) IN a, (1, 2) NOT IN main.b, (1, 2) IN 'c'`, "a main.b c", ""},
	{lite, `SELECT * FROM a, json_each((SELECT x FROM b)) j, pragma_table_info('c')`, "a b pragma_table_info", ""},
	{lite, `SELECT * FROM a NOT INDEXED, b q INDEXED BY b_x, c`, "a b c", ""},
	{lite, `SELECT * FROM a window, b offset, c for, d fetch`, "a b c d", ""},
	{lite, `WITH q AS (SELECT * FROM a), a AS (SELECT * FROM b) SELECT * FROM q`, "b", ""},
	{lite, `WITH 'A' AS (SELECT 1) SELECT * FROM a, main.a`, "main.a", ""},
	{lite, `REPLACE INTO a SELECT * FROM b`, "b", "a"},
	{lite, `UPDATE OR IGNORE a NOT INDEXED SET (id, x) = (SELECT * FROM b)`, "b", "a"},
	{lite, `INSERT INTO a VALUES (1, 2) ON CONFLICT (id) DO UPDATE SET x = (SELECT 1 FROM b) ON CONFLICT DO NOTHING`, "b", "a"},
	// In these two places SQLite loses the WITH clause, and reads the table.
	{lite, `INSERT INTO a WITH b AS (SELECT 1) VALUES (1, (SELECT count(*) FROM b))`, "b", "a"},
	{lite, `WITH a AS (SELECT 1) SELECT 1 UNION SELECT 2 ORDER BY 1 COLLATE nocase LIMIT (SELECT count(*) FROM a)`, "a", ""},

	{pg, `TABLE a UNION (TABLE ONLY b) UNION SELECT * FROM (TABLE c) q`, "a b c", ""},
	{pg, `SELECT FROM ONLY a, b *, c q (i, j)`, "a b c", ""},
	{pg, `SELECT * FROM ((SELECT * FROM a) UNION SELECT * FROM b) q, ((SELECT * FROM c) r JOIN d ON true)`, "a b c d", ""},
	{pg, `SELECT * FROM a, LATERAL (SELECT * FROM b WHERE b.id = a.id) q, LATERAL unnest(ARRAY(SELECT x FROM c)) WITH ORDINALITY r, d`, "a b c d", ""},
	{pg, `SELECT * FROM ROWS FROM (generate_series(1, (SELECT 1 FROM a)), now()) q, b`, "a b", ""},
	{pg, `SELECT * FROM current_date, current_user u, a`, "a", ""},
	{pg, `SELECT * FROM a JOIN b ON a.x = ANY (ARRAY[1, (SELECT 1 FROM c)]), d`, "a b c d", ""},
	{pg, `SELECT * FROM a JOIN b ON collation for ('x'::text) IS NOT NULL, c`, "a b c", ""},
	{pg, `SELECT * FROM a TABLESAMPLE system (least(1, 2)) REPEATABLE (1), b TABLESAMPLE pg_catalog.bernoulli (1), c`, "a b c", ""},
	{pg, `SELECT extract(year FROM now()), substring('a' FROM 1 FOR 2), trim(BOTH FROM 'a'), position('a' IN 'b') FROM a`, "a", ""},
	{pg, `SELECT DISTINCT ON (x) percentile_cont(0.5) WITHIN GROUP (ORDER BY id) FROM a GROUP BY x`, "a", ""},
	{pg, `SELECT 1 AS from, 2 AS table, 3 AS select, 4 table FROM a`, "a", ""},
	{pg, `SELECT * FROM a OFFSET 1 FETCH FIRST (SELECT 1 FROM b) ROWS ONLY FOR UPDATE OF a SKIP LOCKED`, "a b", ""},
	{pg, `SELECT E'\' FROM b', $q$' FROM c$q$, '\' /* /* */ FROM d */ FROM a`, "a", ""},
	{pg, "SELECT * FROM a --\r, b", "a b", ""},
	{pg, `SELECT '{}'::jsonb ? 'k', U&'\0041' FROM a`, "a", ""},
	{pg, `SELECT * FROM xmltable('/r' PASSING (SELECT NULL::xml FROM a) COLUMNS n FOR ORDINALITY), b`, "a b", ""},
	{pg, `WITH a AS (SELECT * FROM a) SELECT * FROM a`, "a", ""},
	{pg, `WITH q AS (SELECT * FROM a), a AS (SELECT 1) SELECT * FROM q`, "a", ""},
	{pg, `WITH "A" AS (SELECT 1) SELECT * FROM A`, "a", ""},
	{pg, `(WITH a AS (SELECT 1, 2) TABLE a) UNION TABLE a`, "a", ""},
	{pg, `WITH q AS (DELETE FROM a RETURNING *), r AS MATERIALIZED (UPDATE b SET x = 1) INSERT INTO c TABLE q`, "", "a b c"},
	{pg, `WITH q AS (WITH r AS (TABLE b) INSERT INTO a TABLE r) SELECT 1`, "b", "a"},
	{pg, `WITH RECURSIVE q(n) AS (SELECT id FROM a UNION SELECT n FROM q) SEARCH DEPTH FIRST BY n SET o CYCLE n SET m USING p SELECT * FROM q, b`, "a b", ""},
	{pg, `WITH RECURSIVE q(set) AS (SELECT 1 UNION SELECT set FROM q) SEARCH DEPTH FIRST BY set SET o DELETE FROM a`, "", "a"},
	{pg, `DELETE FROM ONLY a q USING b JOIN c USING (id), d WHERE q.id = b.id`, "b c d", "a"},
	{pg, `INSERT INTO a OVERRIDING SYSTEM VALUE (SELECT * FROM b) ON CONFLICT ON CONSTRAINT a_pkey DO NOTHING`, "b", "a"},
}

// definitions are statements that EXPLAIN does not take on both databases.
var definitions = []tableCase{
	{both, `CREATE TEMP TABLE IF NOT EXISTS e (id int REFERENCES e ON DELETE CASCADE)`, "", "e"},
	{both, `CREATE UNIQUE INDEX IF NOT EXISTS i ON a (x) WHERE x > 0`, "", "a"},
	{both, `ALTER TABLE a ADD COLUMN y int`, "", "a"},
	{pg, `DROP TABLE IF EXISTS a, s.b`, "", "a s.b"},
	{pg, `DROP TABLE if, a`, "", "if a"},
	{pg, `TRUNCATE a *, ONLY b, c RESTART IDENTITY`, "", "a b c"},
	{pg, `CREATE TABLE e () INHERITS (a, s.b)`, "", "e a s.b"},
	{pg, `SELECT * FROM db.s.a`, "db.s.a", ""},
}

func TestTables(t *testing.T) {
	for _, cases := range [][]tableCase{queries, definitions, mysqlQueries} {
		for _, c := range cases {
			c.on.run(t, c.text, func(t *testing.T, dialect *sqllex.Syntax) {
				s := parse(t, dialect, c.text)
				require.Equal(t, c.reads, names(s.Reads), "reads")
				require.Equal(t, c.targets, names(s.Targets), "targets")
			})
		}
	}
}

type refusalCase struct {
	on           dialects
	text, reason string
}

var refusals = []refusalCase{
	{both, "SELECT 1\x00 FROM a", "NUL"},
	{both, `SELECT 'a`, "quote"},
	{both, `SELECT "a`, "quote"},
	{both, `SELECT 1 /* a`, "comment"},
	{both, `SELECT (1`, "unbalanced"},
	{both, `SELECT * FROM a WHERE 1) OR (1`, "unbalanced"},
	{both, `SELECT 1from a`, "number"},
	{both, `SELECT 1_ from a`, "number"},
	{both, `SELECT 1; SELECT 2`, "several"},
	{both, `SELECT * FROM`, "certainty"},
	{both, `SELECT * FROM a FROM b`, "certainty"},
	{both, `SELECT * FROM a.b.c.d`, "certainty"},
	{both, `WITH q AS (SELECT 1) o DELETE FROM a`, "certainty"},
	{both, `UPDATE a SET x`, "certainty"},
	{both, `UPDATE a SET x = 1 WHERE`, "certainty"},
	{both, `INSERT INTO a SELECT * FROM b JOIN c ON conflict (1), d, do nothing`, "certainty"},
	{both, `EXPLAIN SELECT * FROM a`, "EXPLAIN"},
	{both, `CREATE VIEW v AS SELECT * FROM a`, "CREATE"},
	{lite, `SELECT ?0`, "placeholder"},
	{lite, `SELECT $a(') FROM a --')`, "placeholder"},
	{lite, `PRAGMA writable_schema = 1`, "PRAGMA"},
	{pg, `SELECT (1]`, "unbalanced"},
	{pg, `SELECT $a$ 1`, "quote"},
	{pg, `SELECT $1_0`, "placeholder"},
	{pg, "SELECT E'a'\n'\\'' FROM a --'", "second piece"},
	{pg, `SELECT * FROM U&"\0061"`, "U&"},
	{pg, `SELECT * FROM a TABLESAMPLE system ((SELECT 1 FROM b))`, "certainty"},
	{pg, `SELECT * INTO e FROM a`, "INTO"},
	{pg, `WITH "into" AS (SELECT) SELECT 1 table INTO e`, "INTO"},
	{pg, `MERGE INTO a USING b ON true WHEN MATCHED THEN DELETE`, "MERGE"},
	{pg, `SELECT pg_catalog."query_to_xml"('TABLE a', true, true, '')`, "query_to_xml"},
	{pg, `SELECT ('SELECT x::text::tsvector FROM a'::text).ts_stat`, "ts_stat"},
	{pg, `CREATE TABLE e AS EXECUTE prepared`, "EXECUTE"},
	{pg, `TRUNCATE a CASCADE`, "CASCADE"},
	{pg, `SET search_path = other`, "SET"},
	{pg, `SET standard_conforming_strings = off`, "SET"},
	{pg, `SET SESSION AUTHORIZATION other`, "SET"},
	{pg, `COPY a TO STDOUT`, "COPY"},
}

func TestRefusals(t *testing.T) {
	for _, c := range slices.Concat(refusals, mysqlRefusals) {
		c.on.run(t, c.text, func(t *testing.T, dialect *sqllex.Syntax) {
			_, err := sqllex.Parse(dialect, c.text)
			var refusal *sqllex.Error
			require.ErrorAs(t, err, &refusal)
			require.Contains(t, refusal.Reason, c.reason)
			require.NotEmpty(t, refusal.Hint)
		})
	}
}

func TestVerbs(t *testing.T) {
	for verb, texts := range map[sqllex.Verb][]string{
		sqllex.Select: {`(SELECT 1)`, `VALUES (1)`, `WITH q AS (DELETE FROM a) SELECT 1`},
		sqllex.Insert: {`WITH q AS (DELETE FROM a) INSERT INTO b VALUES (1)`},
		sqllex.Update: {`UPDATE a SET x = 1`},
		sqllex.Delete: {`DELETE FROM a`},
		sqllex.Define: {`DROP TABLE a`, `CREATE TABLE e AS WITH q AS (DELETE FROM a) SELECT 1`},
		sqllex.Control: {``, `-- ping`, `SAVEPOINT s`, `ROLLBACK TO SAVEPOINT s`, `SET LOCAL lock_timeout = 5`,
			`SET TIME ZONE 'UTC'`, `SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY`},
	} {
		for _, text := range texts {
			require.Equal(t, verb, parse(t, postgresSyntax, text).Verb, text)
		}
	}
}

func TestClausesOfASelect(t *testing.T) {
	for _, c := range []struct {
		on                       dialects
		text, from, where, group string
		sources                  int
	}{
		{both, `SELECT * FROM a q`, "a q", "", "", 1},
		{both, `SELECT * FROM a WHERE x OR y GROUP BY x, y HAVING z`, "a", "x OR y", "x, y", 1},
		{both, `SELECT * FROM a WHERE a.limit OR y ORDER BY x`, "a", "a.limit OR y", "", 1},
		{both, `SELECT * FROM a WHERE x UNION SELECT 1 WHERE y`, "a", "x", "", 1},
		{both, `SELECT * FROM a, json_each(x) WHERE x WINDOW w AS ()`, "a, json_each(x)", "x", "", 2},
		{both, `SELECT (SELECT 1 FROM a WHERE x) WHERE y`, "a", "x", "", 1},
		{lite, `SELECT * FROM a WHERE window OR offset OR for LIMIT 1`, "a", "window OR offset OR for", "", 1},
		{pg, `SELECT * FROM a WHERE x FOR UPDATE`, "a", "x", "", 1},
	} {
		c.on.run(t, c.text, func(t *testing.T, dialect *sqllex.Syntax) {
			s := parse(t, dialect, c.text)
			block := s.Reads[0].Block
			require.Equal(t, []string{c.from, c.where, c.group}, sources(s, block.From, block.Where, block.GroupBy))
			require.Equal(t, c.sources, block.Sources)
		})
	}
}

func TestPartsOfATable(t *testing.T) {
	s := parse(t, postgresSyntax, `SELECT * FROM ONLY s.a AS q (i) TABLESAMPLE pg_catalog.system (1) REPEATABLE (2), b`)
	a := s.Reads[0]
	require.Equal(t,
		[]string{"s.a", "q", "(i)", "TABLESAMPLE pg_catalog.system (1) REPEATABLE (2)", "ONLY s.a AS q (i) TABLESAMPLE pg_catalog.system (1) REPEATABLE (2)"},
		sources(s, a.Span, a.Alias, a.Renamed, a.Suffix, a.Whole))
}

func TestClausesOfAWrite(t *testing.T) {
	s := parse(t, sqliteSyntax, `WITH q AS (SELECT 1) INSERT OR FAIL INTO a (id, x) VALUES (1, f(2, 3)), (?, ?)
		ON CONFLICT (id) WHERE z DO UPDATE SET x = x = 1, (y, z) = (1, 2), v == 3 WHERE x OR y RETURNING id, (SELECT 1 FROM b)`)
	w := s.Write
	require.Equal(t, "fail", w.Modifier)
	require.Equal(t, 1, w.Conflicts)
	require.Equal(t, []string{"WITH q AS (SELECT 1)", "x OR y"}, sources(s, w.With, w.Where))
	require.Equal(t, []string{"id", "x"}, sources(s, w.Columns...))
	require.Len(t, w.Rows, 2)
	require.Equal(t, []string{"1", "f(2, 3)"}, sources(s, w.Rows[0]...))
	var set []string
	for _, item := range w.Set {
		set = append(set, sources(s, item.Column, item.Value)...)
	}
	require.Equal(t, []string{"x", "x = 1", "y", "1", "z", "2", "v", "3"}, set)
	require.True(t, s.At(w.End).Is("returning"))
	require.Equal(t, []string{"id", "(SELECT 1 FROM b)"}, sources(s, w.Returning...))
	require.Same(t, &w.Block, s.Refs(w.Where)[0].Block)
	require.Same(t, &w.Block, s.Reads[0].Block.Outer)
}

func TestParseTable(t *testing.T) {
	for text, want := range map[string]string{
		`a`: ".a", `"S"."A" AS q`: "S.A", `A q`: ".a",
		``: "", `a, b`: "", `a JOIN b`: "", `(SELECT 1) q`: "", `a'`: "",
	} {
		schema, name, ok := sqllex.ParseTable(postgresSyntax, text)
		require.Equal(t, want != "", ok, text)
		if ok {
			require.Equal(t, want, schema+"."+name, text)
		}
	}
}

func TestPinned(t *testing.T) {
	for want, conditions := range map[sqllex.Pin][]string{
		sqllex.ToOne: {`id = ?`, `(x OR y) AND (("a"."ID" = 1))`, `id IN (1)`, `x BETWEEN 1 AND 2 AND id = 1`,
			`CASE WHEN x OR y THEN 1 END AND id = 1`, `end > 1 AND id = 1`},
		sqllex.ToList: {`id IN (1, 2)`, `(id, x) IN ((1, 2), (3, 4))`},
		sqllex.Loose: {`x = 1`, `b.id = 1`, `id = x`, `id >= 1`, `id != 1`, `NOT id = 1`, `id NOT IN (1)`, `id = 1 OR x`,
			`id = 1 IS NOT NULL`, `id IN (SELECT 1)`, `id IN 'b'`, `x BETWEEN 0 AND id = 1`,
			`x BETWEEN y BETWEEN 1 AND 2 AND id = 1`, `CASE WHEN end AND id = 1 AND x THEN 1 ELSE 1 END`,
			`(SELECT 1 FROM b WHERE x AND id = 1)`, `((SELECT 1) UNION SELECT 1 FROM b WHERE x AND id = 1)`},
	} {
		for _, condition := range conditions {
			t.Run(condition, func(t *testing.T) {
				s := parse(t, sqliteSyntax, "SELECT * FROM a WHERE "+condition)
				require.Equal(t, want, s.Pinned(s.Reads[0].Block.Where, "a", []string{"id"}))
				require.Equal(t, sqllex.Loose, s.Pinned(s.Reads[0].Block.Where, "a", []string{"id", "other"}))
			})
		}
	}
}
