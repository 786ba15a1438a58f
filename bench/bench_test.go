package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func quickOptions(t *testing.T, args ...string) options {
	t.Helper()
	o, err := parseOptions(append([]string{"-quick"}, args...), io.Discard)
	require.NoError(t, err)
	return o
}

func TestQuick(t *testing.T) {
	for _, dialect := range []string{sqliteDialect, postgresDialect} {
		t.Run(dialect, func(t *testing.T) {
			o := quickOptions(t, "-db", dialect)
			if dialect == postgresDialect {
				o.dsn = testdb.Postgres(t).DSN
			}
			var out strings.Builder
			require.NoError(t, run(t.Context(), o, &out))
			for _, w := range allWorks() {
				if !w.postgresOnly || dialect == postgresDialect {
					require.Contains(t, out.String(), "| "+w.name+" |")
				}
			}
		})
	}
}

func TestQuickRLSGrowth(t *testing.T) {
	o := quickOptions(t, "-rls-growth")
	o.dsn = testdb.Postgres(t).DSN
	var out strings.Builder
	require.NoError(t, run(t.Context(), o, &out))
	for _, name := range rlsSceneNames(true) {
		require.Contains(t, out.String(), "| "+name+" |")
	}
}

func TestQuickOnMySQL(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, db *testdb.DB) { // for the skip where the programs are missing
		var out strings.Builder
		require.NoError(t, run(t.Context(), quickOptions(t, "-db", db.Name, "-sides", "hand,gormown", "-clients", "1", "-run", "^(get|join|save|raw-update)"), &out))
		require.Contains(t, out.String(), "| save-hidden |")
	})
}

func TestOwnServer(t *testing.T) {
	err := run(t.Context(), quickOptions(t, "-db", postgresDialect, "-run", "^get$"), io.Discard)
	if errors.Is(err, errNoPostgres) && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	require.NoError(t, err)
}

// Each service leaves out one duty, and exactly the works that depend on it must fail.
func TestWrongSidesAreCaught(t *testing.T) {
	o := quickOptions(t, "-clients", "1")
	d, err := openDatabase(t.Context(), sqliteDialect, t.TempDir(), o)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.close()) })
	f, err := newFixture(t.Context(), d)
	require.NoError(t, err)
	as := withContext(f.db.WithContext(context.Background()))

	for name, c := range map[string]struct {
		service service
		caught  string
	}{
		"no filter":   {&gormService[GuardedTask]{as: as, stamps: true, omits: true}, "get newest count join preload update save delete raw-update raw-delete"},
		"no stamps":   {&gormService[GuardedTask]{as: as, filters: true, omits: true}, "create update save batch raw-insert raw-update"},
		"no omission": {&gormService[GuardedTask]{as: as, filters: true, stamps: true}, "get newest join preload save"},
	} {
		t.Run(name, func(t *testing.T) {
			var caught []string
			for _, w := range allWorks() {
				if w.hidden {
					fail := func(error) { caught = append(caught, strings.TrimSuffix(w.name, "-hidden")) }
					_, err := (&runner{o, f, w, fail}).measure(t.Context(), []side{{name: handName, hidden: c.service}})
					require.NoError(t, err)
				}
			}
			require.Equal(t, strings.Fields(c.caught), caught)
		})
	}
}

func TestEverySideTakesEveryPlace(t *testing.T) {
	const n = 5
	var taken [n][n]int
	for round := range 2 * n {
		for place, side := range turns(n, round) {
			taken[side][place]++
		}
	}
	for _, places := range taken {
		require.Equal(t, [n]int{2, 2, 2, 2, 2}, places)
	}
}

func TestBadOptions(t *testing.T) {
	for _, args := range []string{"-db oracle", "-sides hand,none", "-run (", "-run nothing", "-clients 0", "-rows 10", "-time 0", "-relations -tenants", "-tenants -run count", "-tenants -db mysql", "-all -quick", "get"} {
		_, err := parseOptions(strings.Fields(args), io.Discard)
		require.Error(t, err, args)
	}
}

func TestAllRunsEverySuite(t *testing.T) {
	runs, err := parseRuns([]string{"-all", "-plot", "ratios.svg"}, io.Discard)
	require.NoError(t, err)
	plots := map[string]string{}
	for _, o := range runs {
		plots[o.suite.name] += o.plot
	}
	require.Len(t, plots, len(allSuites()))
	require.Equal(t, "ratios.svg", plots[statementsSuite])
}

func TestQuickRelations(t *testing.T) {
	for _, dialect := range []string{sqliteDialect, postgresDialect} {
		t.Run(dialect, func(t *testing.T) {
			o := quickOptions(t, "-relations", "-db", dialect)
			if dialect == postgresDialect {
				o.dsn = testdb.Postgres(t).DSN
			}
			var out strings.Builder
			require.NoError(t, run(t.Context(), o, &out))
			for _, name := range relationWorkNames() {
				require.Contains(t, out.String(), "| "+name+" |")
			}
			require.Equal(t, dialect == postgresDialect, strings.Contains(out.String(), "| union | "+fgaName+" |"))
		})
	}
}

// A side that shows one document too many must fail each kind of question.
func TestWrongDocumentsAreCaught(t *testing.T) {
	lax := contestant{"lax", func(_ context.Context, q question) ([]int64, error) { return q.want([]int64{1, 2, 3}), nil }}
	for _, kind := range questionKinds {
		_, err := (&contest{quickOptions(t), question{kind: kind}, []int64{2, 3}, false}).run(t.Context(), []contestant{lax})
		require.ErrorContains(t, err, "lax: the answer is", kind)
	}
}

func TestQuickTenants(t *testing.T) {
	for _, dialect := range []string{sqliteDialect, postgresDialect} {
		t.Run(dialect, func(t *testing.T) {
			o := quickOptions(t, "-tenants", "-db", dialect)
			if dialect == postgresDialect {
				o.dsn = testdb.Postgres(t).DSN
			}
			var out strings.Builder
			require.NoError(t, run(t.Context(), o, &out))
			for _, name := range tenantWorkNames {
				require.Contains(t, out.String(), "| "+name+" | a role with SYSTEM |")
				require.Contains(t, out.String(), "| "+name+" | AsOrganization |")
			}
		})
	}
}

func TestASideWithoutTheWallIsCaught(t *testing.T) {
	o := quickOptions(t, "-tenants")
	d, err := openDatabase(t.Context(), sqliteDialect, t.TempDir(), o)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.close()) })
	plain, err := d.gorm(d.admin)
	require.NoError(t, err)
	lax := tenantSide{"lax", func(ctx context.Context, _ int64) *gorm.DB { return plain.WithContext(ctx) }}
	for _, kind := range tenantWorkNames {
		_, err := tenantContest{o, kind}.run(t.Context(), []tenantSide{lax})
		require.ErrorContains(t, err, "lax: the answer is", kind)
	}
}
