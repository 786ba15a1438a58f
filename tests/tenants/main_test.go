// Package tenants checks the wall between organizations, and Restrict, on random policies, rows, callers and calls.
// It needs no model of the policy: it makes the same call on databases that differ only in what must not matter,
// and compares all that the call returned and did.
//
// The seeds are fixed. For a longer run on others, with the counts by kind:
//
//	go test ./tests/tenants -v -scenarios=200 -seed=5000
package tenants

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

var (
	scenarios   = flag.Uint64("scenarios", 8, "how many scenarios to run on SQLite; each server gets a share of them")
	firstSeed   = flag.Uint64("seed", 1, "the seed of the first scenario")
	maxFailures = flag.Int("failures", 1, "stop after this many failures")
	brief       = flag.Bool("brief", false, "leave the policy and the rows out of a failure")
)

func TestMain(m *testing.M) { testdb.Main(m) }

// A run is a series of scenarios on one kind of database.
type run struct {
	*testing.T
	*scenario
	gen
	seed uint64
	// main is the database under test. The others that a test opens are siblings of database, and have no row-level security.
	main     *bench
	database *testdb.DB
	count    uint64
	failures int
	tally    map[string]int
}

// newRun gives each kind of database seeds of its own. "pgrls" is PostgreSQL with row-level security.
func newRun(t *testing.T, kind string, d *testdb.DB, main *bench) *run {
	nth := slices.Index([]string{"sqlite", "postgres", "pgrls", "mysql", "mariadb"}, kind)
	share := []uint64{1, 4, 8, 4, 4}[nth]
	return &run{T: t, main: main, database: d, count: max(*scenarios/share, 1), seed: *firstSeed + uint64(nth)*1000, tally: map[string]int{}}
}

func onEach(t *testing.T, test func(*run)) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		t.Parallel()
		test(newRun(t, d.Name, d, plainBench(t, d)))
	})
}

func onSQLite(t *testing.T, test func(*run)) {
	d := testdb.SQLite(t)
	test(newRun(t, d.Name, d, plainBench(t, d)))
}

func withRowSecurity(t *testing.T, test func(*run)) {
	t.Run("pgrls", func(t *testing.T) {
		t.Parallel()
		test(newRun(t, "pgrls", testdb.Postgres(t), securedBench(t)))
	})
}

// each draws the scenarios, and loads each into the main database.
func (r *run) each(test func()) {
	for range r.count {
		r.gen = gen{rand.New(rand.NewPCG(r.seed, 0)), r.main.secured}
		r.scenario = r.main.scenario(r.gen)
		r.main.setPolicy(r.policy)
		r.main.load(r.rows)
		test()
		r.seed++
	}
	for _, what := range slices.Sorted(maps.Keys(r.tally)) {
		r.Logf("%6d %s", r.tally[what], what)
	}
}

func (r *run) fail(claim string, who caller, what any, details string) {
	if !*brief {
		details += "\n" + r.String()
	}
	r.Errorf("scenario %d: want that %s\ncaller %+v\n%v\n%s", r.seed, claim, who, what, details)
	r.failures++
	require.Less(r, r.failures, *maxFailures, "stopping")
}

func (r *run) same(claim string, who caller, what, want, got any) {
	r.tally[claim]++
	if want, got := fmt.Sprint(want), fmt.Sprint(got); want != got {
		r.fail(claim, who, what, "--- want\n"+want+"\n--- got\n"+got)
	}
}

// happened keeps a test from passing because all was refused.
func (r *run) happened(what ...string) {
	for _, w := range what {
		require.Positive(r, r.tally[w], "never seen: %s", w)
	}
}
