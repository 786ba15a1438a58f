package enforce

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/dialect"
)

// cramped is a database that takes few arguments.
type cramped struct {
	dialect.Dialect
	most int
}

func (c cramped) MostArguments() int { return c.most }

type named string

func (n named) Name() string { return string(n) }

func TestFitSpellsOnlyWhatIsSafeAndTooMany(t *testing.T) {
	id := uuid.MustParse("aaaaaaaa-0000-4000-8000-000000000001")
	for _, c := range []struct {
		database    string
		most        int
		given, want SQL
	}{
		{"sqlite", 2, SQL{"SELECT 1 WHERE a IN (?,?)", []any{1, 2}}, SQL{"SELECT 1 WHERE a IN (?,?)", []any{1, 2}}},
		{"sqlite", 1, SQL{"SELECT 1 WHERE a IN (?,?,?)", []any{-1, &id, 3}}, SQL{"SELECT 1 WHERE a IN ( -1 , '" + id.String() + "' ,?)", []any{3}}},
		{
			"sqlite", 4, SQL{"INSERT INTO t VALUES (?,?,?),(?,?,?)", []any{"a'", `b\`, time.Second, "?", "c", nil}},
			SQL{"INSERT INTO t VALUES (?,?,?),(?, 'c' , NULL )", []any{"a'", `b\`, time.Second, "?"}},
		},
		{"sqlite", 1, SQL{"SELECT f(?) ORDER BY a, ?", []any{1, 2}}, SQL{"SELECT f(?) ORDER BY a, ?", []any{1, 2}}},
		{"postgres", 1, SQL{"SELECT 1 WHERE a IN ($1,$2) AND b > $2", []any{1, 2}}, SQL{"SELECT 1 WHERE a IN ( '1' ,$1) AND b > $1", []any{2}}},
	} {
		d, err := dialect.Of(named(c.database))
		require.NoError(t, err)
		require.Equal(t, c.want, fit(cramped{d, c.most}, c.given))
	}
}
