package sqllex_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqllex"
)

var (
	mysqlSyntax, mariaSyntax = dialect.MySQL.Syntax(), dialect.MariaDB.Syntax()

	my     = dialects{"mysql": mysqlSyntax}
	maria  = dialects{"mariadb": mariaSyntax}
	mysqls = dialects{"mysql": mysqlSyntax, "mariadb": mariaSyntax}
	all    = dialects{"sqlite": sqliteSyntax, "postgres": postgresSyntax, "mysql": mysqlSyntax, "mariadb": mariaSyntax}
)

// mysqlQueries are valid on the tables a, b, c and d, each with the columns id, x and 1a, the index i and the partition p0.
var mysqlQueries = []tableCase{
	{mysqls, "select*from`a`where(x)=1;", "a", ""},
	{mysqls, `SELECT 'FROM \' b', "FROM \" c" "" 'd' /* /* FROM c */ FROM a # , d`, "a", ""},
	{mysqls, "SELECT 1 FROM a -- x\r, b\n, c --\t, d", "a c", ""},
	{mysqls, "SELECT 1--1 FROM a", "a", ""},
	{mysqls, "SELECT 1a, a.1a, .5, 1.e1, 1e-1, 0x1F, 0b1, x'41', b'1', N'\\' FROM b', _utf8mb4'x', @@session.sql_mode FROM a", "a", ""},
	{mysqls, "SELECT /*+ MAX_EXECUTION_TIME(1) SET_VAR(sort_buffer_size = 16M) */ 1 FROM a", "a", ""},
	{mysqls, "SELECT SQL_NO_CACHE STRAIGHT_JOIN DISTINCTROW a.x FROM a STRAIGHT_JOIN b ON a.x <=> b.x && !a.id, c JOIN (d)", "a b c d", ""},
	{mysqls, "SELECT 1 FROM a PARTITION (p0) q USE INDEX FOR JOIN (i) IGNORE KEY FOR ORDER BY (PRIMARY, i), b USE INDEX (), c", "a b c", ""},
	{mysqls, "SELECT (SELECT 1 FROM a) FROM DUAL WHERE EXISTS (SELECT 1 FROM b)", "a b", ""},
	{mysqls, "SELECT x FROM a GROUP BY x WITH ROLLUP HAVING x IN (SELECT x FROM b) LIMIT 1, 2 LOCK IN SHARE MODE", "a b", ""},
	{mysqls, "SELECT 1 FROM JSON_TABLE('[]', '$[*]' COLUMNS (n FOR ORDINALITY, v INT PATH '$')) j, a", "a", ""},
	{mysqls, "SELECT group_concat(x ORDER BY (SELECT 1 FROM b) SEPARATOR ','), substring('a' FROM 1 FOR 2), insert('a', 1, 1, 'b'), GET_LOCK('k', 0) FROM a", "b a", ""},
	{mysqls, "WITH a AS (SELECT * FROM a) SELECT * FROM a, b", "a b", ""},
	{mysqls, "INSERT a VALUE (1, (SELECT 1 FROM b), 2) ON DUPLICATE KEY UPDATE x = VALUES(x) + (SELECT 1 FROM c)", "b c", "a"},
	{mysqls, "INSERT LOW_PRIORITY IGNORE INTO a PARTITION (p0) SET id = 1, a.x = (SELECT 1 FROM b)", "b", "a"},
	{mysqls, "INSERT INTO a SELECT b.* FROM b JOIN c ON true ON DUPLICATE KEY UPDATE a.x = (SELECT 1 FROM d)", "b c d", "a"},
	{mysqls, "REPLACE a () VALUES ()", "", "a"},
	{mysqls, "UPDATE a q USE INDEX FOR JOIN (i) SET q.x = (SELECT 1 FROM b) ORDER BY (SELECT 1 FROM c) LIMIT 1", "b c", "a"},
	{mysqls, "UPDATE b JOIN a ON left(a.x, 1) = b.x LEFT JOIN c ON true, d SET a.x = b.x", "b c d", "a"},
	{mysqls, "UPDATE (SELECT 1 AS n FROM b) q, a SET x = n", "b", "a"},
	{mysqls, "DELETE QUICK IGNORE FROM a WHERE id IN (SELECT id FROM b) ORDER BY x LIMIT 1", "b", "a"},
	{mysqls, "DELETE Q.* FROM a Q LEFT JOIN b q ON q.id = Q.id WHERE q.id IS NULL", "b", "a"},
	{mysqls, "DELETE FROM b USING a JOIN b USING (id)", "a", "b"},
	{mysqls, "CREATE TABLE e (n int) ENGINE = InnoDB SELECT x FROM a UNION (SELECT x FROM b)", "a b", "e"},

	{my, "TABLE a UNION VALUES ROW((SELECT 1 FROM b), 2, 3)", "a b", ""},
	{my, "SELECT 1 FROM a, LATERAL (SELECT a.x FROM b) q (n), c FOR SHARE OF a NOWAIT", "a b c", ""},
	{my, "SELECT 1 FROM a returning, b offset, c", "a b c", ""},
	{my, "WITH RECURSIVE q AS (SELECT * FROM a), a AS (SELECT 1) SELECT * FROM q", "a", ""},
	{my, "WITH q AS (SELECT * FROM b) UPDATE a JOIN q USING (id) SET a.x = q.x", "b", "a"},
	{my, "INSERT INTO a VALUES (1, 2, 3) AS new ON DUPLICATE KEY UPDATE x = new.x", "", "a"},
	{my, "INSERT INTO a TABLE b", "b", "a"},

	{maria, "SELECT 1 FROM a OFFSET 1 ROWS FETCH FIRST 1 ROWS ONLY FOR UPDATE WAIT 1", "a", ""},
	{maria, "WITH RECURSIVE q AS (SELECT * FROM a), a AS (SELECT 1) SELECT * FROM q", "", ""},
	{maria, "INSERT INTO a (id) VALUES (1) RETURNING (SELECT 1 FROM b)", "b", "a"},
	{maria, "DELETE FROM a RETURNING id, (SELECT 1 FROM b)", "b", "a"},
}

var mysqlRefusals = []refusalCase{
	{mysqls, "SELECT 1 /*! FROM a */", "executable"},
	{mysqls, "SELECT 1 /*!80000 FROM a */", "executable"},
	{mysqls, "SELECT 1 /*M!100000 FROM a */", "executable"},
	{mysqls, "SELECT /*+ SET_VAR(sort_buffer_size = 1) set_var(sql_mode = '') */ 1", "SET_VAR"},
	{mysqls, "SELECT 1--x FROM a", "--"},
	{mysqls, "SELECT 1e1from a", "number"},
	{mysqls, "SELECT 1.from a", "number"},
	{mysqls, "SELECT * FROM s 1.e.a", "number"},
	{mysqls, `SELECT \Nfrom a`, "stray"},
	{mysqls, `SELECT x'\' FROM a -- '`, "x'...'"},
	{mysqls, "SELECT $a$ FROM a", "$"},
	{mysqls, "SELECT .a.x FROM a", "dot"},
	{mysqls, "SELECT * FROM a..1", "dot"},
	{mysqls, "SELECT.`a`.x FROM a", "dot"},
	{mysqls, "SELECT * FROM a?", "placeholder"},
	{mysqls, "SELECT * FROM { OJ a LEFT JOIN b ON true }", "ODBC"},
	{mysqls, "SELECT * FROM a FULL JOIN b ON true", "FULL JOIN"},
	{mysqls, "SELECT * FROM a USE INDEX ((SELECT 1 FROM b))", "certainty"},
	{mysqls, "SELECT * FROM a FOR SYSTEM_TIME ALL", "SYSTEM_TIME"},
	{mysqls, "SELECT _rowid FROM a", "_rowid"},
	{mysqls, "SELECT @v", "user variable"},
	{mysqls, "UPDATE a SET x := 1", ":="},
	{mysqls, "SELECT @@SESSION.warning_count", "warning_count"},
	{mysqls, "SELECT @@session.`warning_count`", "@@"},
	{mysqls, "SELECT `found_rows` ()", "FOUND_ROWS"},
	{mysqls, "SELECT LAST_INSERT_ID(x) FROM a", "LAST_INSERT_ID"},
	{mysqls, "SELECT LOAD_FILE('f')", "LOAD_FILE"},
	{mysqls, "SELECT x FROM a INTO OUTFILE 'f'", "INTO"},
	{mysqls, "SELECT 1 quick INTO OUTFILE 'f' FROM a", "INTO"},
	{mysqls, "SELECT x FROM a quick INTO OUTFILE 'f'", "INTO"},
	{mysqls, "SELECT x FROM a PROCEDURE ANALYSE()", "PROCEDURE"}, //nolint:misspell // its name
	{mysqls, "SELECT 1; SELECT 2", "several"},
	{mysqls, "WITH A AS (SELECT 1) SELECT * FROM a", "only in case"},
	{mysqls, "SELECT 1 AS é FROM a HAVING É", "only in case"},
	{mysqls, "HANDLER a READ FIRST", "HANDLER"},
	{mysqls, "LOAD DATA INFILE 'f' INTO TABLE a", "INTO"},
	{mysqls, "PREPARE s FROM 'SELECT * FROM a'", "PREPARE"},
	{mysqls, "EXECUTE IMMEDIATE 'SELECT * FROM a'", "EXECUTE"},
	{mysqls, "CALL p()", "CALL"},
	{mysqls, "DO (SELECT x FROM a)", "DO"},
	{mysqls, "SHOW WARNINGS", "SHOW"},
	{mysqls, "EXPLAIN ANALYZE SELECT * FROM a", "EXPLAIN"},
	{mysqls, "USE other", "USE"},
	{mysqls, "START REPLICA", "START"},
	{mysqls, "BEGIN NOT ATOMIC END", "BEGIN"},
	{mysqls, "SET NAMES gbk", "SET"},
	{mysqls, "SET lock_wait_timeout = 1, sql_mode = ''", "SET"},
	{mysqls, "SET GLOBAL lock_wait_timeout = 1", "SET"},
	{mysqls, "SET lock_wait_timeout = (SELECT x FROM a)", "SET"},
	{mysqls, "SET TRANSACTION READ ONLY, sql_mode = ''", "SET"},
	{mysqls, "SET STATEMENT max_statement_time = 1 FOR SELECT * FROM a", "SET"},
	{mysqls, "CREATE TABLE e (x int) ENGINE MERGE UNION (a)", "UNION"},
	{mysqls, "CREATE TABLE e (x int) ENGINE = FEDERATED", "ENGINE"},
	{mysqls, "UPDATE a, b SET a.x = 1, b.x = 2", "several tables"},
	{mysqls, "DELETE a, b FROM a JOIN b", "several tables"},
	{mysqls, "DELETE FROM a, b USING a JOIN b", "several tables"},
	{mysqls, "DELETE a FROM s.a JOIN t.a", "which table"},
	{mysqls, "DELETE A FROM a", "which table"},
	{mysqls, "UPDATE b LEFT JOIN a ON true SET a.x = 1", "optional side"},
	{mysqls, "DELETE a FROM a RIGHT JOIN b ON true", "optional side"},
	{maria, "INSERT RETURNING x", "certainty"},
	{mysqls, "DELETE HISTORY FROM a", "HISTORY"},
	{mysqls, "INSERT INTO a VALUES (1) AS new (n) ON DUPLICATE KEY UPDATE x = n", "aliases"},
	{mysqls, "INSERT INTO a VALUES (1) AS q ON DUPLICATE KEY UPDATE x = (SELECT q.x FROM b q)", "also names a table"},
}

func TestHarmlessStatementsOfMySQL(t *testing.T) {
	for _, text := range []string{"SAVEPOINT sp1", "ROLLBACK TO SAVEPOINT sp1", "RELEASE SAVEPOINT sp1", "BEGIN", "START TRANSACTION READ ONLY", "# ping",
		"SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED, READ WRITE", "SET @@SESSION.innodb_lock_wait_timeout = ?, LOCAL max_execution_time = DEFAULT"} {
		require.Equal(t, sqllex.Control, parse(t, mysqlSyntax, text).Verb, text)
	}
}

func TestPinnedOnMySQL(t *testing.T) {
	for condition, want := range map[string]sqllex.Pin{
		`x && id = "1"`:       sqllex.ToOne,
		"(x || y) AND id = 1": sqllex.ToOne,
		"id = 1 AND x || y":   sqllex.Loose,
		"id = 1 AND x XOR y":  sqllex.Loose,
		"!id = 1":             sqllex.Loose,
		"id = 1 <=> 0":        sqllex.Loose,
	} {
		s := parse(t, mysqlSyntax, "SELECT * FROM a WHERE "+condition)
		require.Equal(t, want, s.Pinned(s.Reads[0].Block.Where, "a", []string{"id"}), condition)
	}
}

func TestDuplicateKeyUpdate(t *testing.T) {
	s := parse(t, mysqlSyntax, "INSERT IGNORE INTO `a` (`id`,`x`) VALUES (?,?),(?,DEFAULT) AS New ON DUPLICATE KEY UPDATE `x`=VALUES(`X`),a.id=(VALUES(id))+New.x+x")
	w := s.Write
	require.Equal(t, "ignore", w.Modifier)
	require.Equal(t, []string{"?", "DEFAULT"}, sources(s, w.Rows[1]...))
	require.Equal(t, 1, w.Conflicts)
	require.Equal(t, len(s.Tokens), w.End)
	require.Equal(t, []string{"`x`", "VALUES(`X`)", "a.id"}, sources(s, w.Set[0].Column, w.Set[0].Value, w.Set[1].Column))
	var proposed []string
	for _, p := range w.Proposed {
		proposed = append(proposed, s.Source(p.Span), p.Column)
	}
	require.Equal(t, []string{"VALUES(`X`)", "x", "VALUES(id)", "id", "New.x", "x"}, proposed)
	refs := s.Refs(sqllex.Span{From: w.Source.To, To: w.End})
	require.Len(t, refs, 1, "only the last x reads the stored row")
	require.Equal(t, w.End, refs[0].Span.To)
}

func TestLockingClauses(t *testing.T) {
	for _, lock := range []string{"FOR UPDATE", "FOR SHARE OF `a` NOWAIT", "FOR UPDATE OF a, b SKIP LOCKED FOR SHARE OF c", "LOCK IN SHARE MODE"} {
		for _, query := range []string{"SELECT 1 FROM a", "SELECT 1 FROM a USE INDEX FOR ORDER BY (i) WHERE 1 LIMIT 1, 2"} {
			s := parse(t, mysqlSyntax, query+" "+lock)
			require.Equal(t, "a", names(s.Reads))
			require.True(t, s.Reads[0].Block.Locks)
			require.Equal(t, lock, s.Source(s.Reads[0].Block.Lock))
			require.Empty(t, s.Refs(s.All()))
		}
	}
}
