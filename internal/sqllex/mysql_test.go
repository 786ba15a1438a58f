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
)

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
