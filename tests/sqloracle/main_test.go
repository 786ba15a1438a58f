// Package sqloracle generates SQL from a grammar, and compares the plugin with
// plain GORM on a mirror: a second database that holds only the caller's rows,
// with their hidden columns NULL. What a caller sees is worked out in plain Go.
//
// An error or a refusal where plain GORM succeeds is a difference, and so is a
// marker, a value that only invisible rows and hidden columns hold, in any answer.
//
// The seed is fixed. For a long run on a random one:
//
//	go test ./tests/sqloracle -v -timeout=0 -sql.statements=200000 -sql.seed=0
package sqloracle

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/gormown/gormown/internal/testdb"
)

const (
	defaultStatements  = 2500
	statementsPerWorld = 250
)

var (
	seedFlag        = flag.Uint64("sql.seed", 1, "the seed of the rows and statements; 0 draws one")
	statementsFlag  = flag.Int("sql.statements", defaultStatements, "how many statements to run on each database")
	differencesFlag = flag.Int("sql.differences", 5, "how many differences to shrink and print; the others are counted")
)

func TestMain(m *testing.M) { testdb.Main(m) }

func TestGeneratedSQL(t *testing.T) {
	seed := *seedFlag
	if seed == 0 {
		seed = rand.Uint64()
	}
	benches := map[string]func(*testing.T, *testdb.DB) *bench{"sqlite": sqliteBench, "postgres": postgresBench, "mysql": mysqlBench}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		b, counts := benches[d.Dialect](t, d), newTally()
		random := rand.New(rand.NewPCG(seed, 0))
		for n := range *statementsFlag {
			if n%statementsPerWorld == 0 {
				b.load(callers[n/statementsPerWorld%len(callers)], random)
			}
			tried := b.try(&tape{random: random})
			counts.add(tried)
			if tried.difference == nil || !counts.worthPrinting(tried.difference.kind) {
				continue
			}
			t.Errorf("seed %d, statement %d, caller %q: %s", seed, n, b.caller.name, b.describe(b.shrink(tried)))
		}
		t.Logf("seed %d\n%s", seed, counts)
		counts.requireEnough(t)
	})
}
