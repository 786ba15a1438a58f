// Package oracle checks random chains of GORM calls against a model of the
// rules that shares no code with the plugin.
//
// A read must equal plain GORM on a copy that holds only the caller's rows, with
// their hidden columns NULL. A write must do what the model allows, and no more.
// Raw SQL must end as the same write through GORM's methods does.
//
// There are two schemas. TestChains has uuid keys and tries every kind of call and
// of grant. TestWarehouse, in the files named warehouse, varies what the tables are like.
//
// The seed is fixed. For a longer run on a random one, with the counts by kind:
//
//	go test ./tests/oracle -v -rapid.checks=2000 -rapid.seed=0
package oracle

import (
	"flag"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) {
	policytest.SetRapidDefaults(nil)
	testdb.Main(m)
}

func TestChains(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		shorten(t, d)
		b, counts := newBench(t, d.Sibling), tally{}
		rapid.Check(t, func(t *rapid.T) {
			s := scenarios(b.features).Draw(t, "scenario")
			b.load(t, s.world)
			for _, r := range s.reads {
				counts.add("read: "+r.kind, b.checkRead(t, s.world, r))
			}
			for _, w := range s.writes {
				counts.add("write: "+w.kind, b.checkWrite(t, s.world, w))
			}
			for _, pair := range s.twins {
				counts.add("raw write: "+pair.kind, b.checkTwins(t, s.world, pair))
			}
			b.checkSweepingWrite(t, s.world, s.sweepingWrite)
		})
		t.Log(counts)
		counts.requireEnough(t)
	})
}

// shorten gives MySQL and MariaDB, which are slower to load, a third of the scenarios.
func shorten(t *testing.T, d *testdb.DB) {
	if d.Dialect != "mysql" {
		return
	}
	checks := flag.Lookup("rapid.checks").Value
	before := checks.String()
	n, err := strconv.Atoi(before)
	require.NoError(t, err)
	require.NoError(t, checks.Set(strconv.Itoa((n+2)/3)))
	t.Cleanup(func() { require.NoError(t, checks.Set(before)) })
}

// scenario is one caller on one set of rows. Every chain starts from those same rows.
type scenario struct {
	world
	reads         []read
	writes        []write
	twins         []twins
	sweepingWrite string
}

// GoString is what rapid prints for a failure.
func (s scenario) GoString() string { return s.String() }

func scenarios(f features) *rapid.Generator[scenario] {
	return rapid.Custom(func(t *rapid.T) scenario { return gen{t: t, features: f}.scenario() })
}

func (g gen) scenario() scenario {
	const reads, writes, rawWrites = 12, 14, 5
	g.caller = g.newCaller()
	g.rows = g.newRows()
	s := scenario{world: g.world, sweepingWrite: pick(g, sweepingWrites...)}
	for range reads {
		s.reads = append(s.reads, g.read())
	}
	for range writes {
		s.writes = append(s.writes, g.write())
	}
	for range rawWrites {
		s.twins = append(s.twins, g.twins())
	}
	return s
}
