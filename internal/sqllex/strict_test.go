package sqllex_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqllex"
)

func TestStrict(t *testing.T) {
	for d, conditions := range map[dialect.Dialect]map[string]string{
		dialect.Postgres: {
			"a = b": "a b", "1 < t.a": "a", "a <> $1": "a", "a IN (SELECT b FROM u)": "a", "a = ANY($1)": "a", "a BETWEEN b AND 2": "a",
			"a IS NOT NULL": "a", "a": "a", "lower(a) LIKE '%' || b ESCAPE '!'": "a", "a->'x'->>'y' = 'z'": "a", "a::int > 1": "a",
			"to_tsvector('english', a) @@ to_tsquery(b)": "a", "a @> b": "a b", "a = coalesce(b, 1)": "a",

			"a IS NULL": "", "a = 1 IS NULL": "", "a = 1 IS NOT TRUE": "", "a IS DISTINCT FROM 1": "", "NOT a = 1": "", "a = 1 OR b": "",
			"b OR a = 1": "", "a NOT IN (SELECT 1)": "", "a <> ALL(b)": "", "a IN (1) IS NULL": "", "coalesce(a, 1) = 1": "", "(a, b) <> (1, 2)": "",
			"a || b = c": "c", "a BETWEEN 1 AND 2 OR b": "", "CASE WHEN a = 1 THEN b ELSE c END": "", "(SELECT a) = 1": "", "own.lower(a) = 'x'": "",
			"a = 1 ISNULL": "", "(a IS NULL) = true": "", "a IS NOT NULL OR b": "",
		},
		dialect.MySQL: {
			"a = ?": "a", "a <=> b": "", "a = 1 <=> NULL": "", "a = 1 || b": "", "a = 1 XOR b": "", "!a = 1": "", "a SOUNDS LIKE b": "",
		},
		dialect.SQLite: {"a GLOB 'x*'": "a", "a IS 1": "", "a = 1 NOTNULL": "", "a = 1 NOT NULL": "", "ifnull(a, 1) = 1": ""},
	} {
		for condition, want := range conditions {
			s, err := sqllex.Parse(d.Syntax(), "SELECT 1 FROM t WHERE "+condition)
			require.NoError(t, err, condition)
			var names []string
			for _, ref := range s.Strict(s.Reads[0].Block.Where) {
				names = append(names, ref.Name)
			}
			require.Equal(t, want, strings.Join(names, " "), condition)
		}
	}
}
