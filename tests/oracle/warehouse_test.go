package oracle

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/gormown/gormown/internal/testdb"
)

// TestWarehouse has integer and composite keys, columns that ignore case, serializers,
// hooks, units and organizations, has-one and polymorphic relations, and a view.
func TestWarehouse(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		shorten(t, d)
		b, counts := newWarehouse(t, d.Sibling), tally{}
		rapid.Check(t, func(t *rapid.T) {
			v := visits(b.features).Draw(t, "visit")
			b.load(t, v.site)
			for _, step := range v.steps {
				counts.add(step.kind, step.check(t, b))
			}
		})
		t.Log(counts)
		counts.requireEnough(t)
	})
}

// visit is one clerk on one set of rows. Every step starts from those same rows.
type visit struct {
	site
	steps []step
}

type step struct {
	kind  string
	check func(*rapid.T, warehouse) outcome
}

func visits(f features) *rapid.Generator[visit] {
	return rapid.Custom(func(t *rapid.T) visit { return stocker{gen: gen{t: t, features: f}}.visit() })
}

func (g stocker) visit() visit {
	const reads, writes, saves = 3, 3, 3
	g.clerk = g.newClerk()
	g.exact = g.gen.mysql
	g.rows = g.newRows()
	v := visit{site: g.site}
	add := func(kind string, check func(*rapid.T, warehouse) outcome) {
		v.steps = append(v.steps, step{kind, check})
	}
	for range reads {
		kind := pickKey(g.gen, warehouseReads)
		r := read{kind, g.gen.session(), warehouseReads[kind](g)}
		add("read: "+kind, func(t *rapid.T, b warehouse) outcome { return b.checkRead(t, g.clerk, r) })
	}
	for range writes {
		kind := pickKey(g.gen, warehouseWrites)
		in, o := g.gen.session(), warehouseWrites[kind](g)
		add("write: "+kind, func(t *rapid.T, b warehouse) outcome { return b.checkOperation(t, g.site, kind, in, o) })
	}
	for range saves {
		kind, trip := g.roundTrip()
		in := g.gen.session()
		add("save: "+kind, func(t *rapid.T, b warehouse) outcome { return b.checkRoundTrip(t, g.site, in, trip) })
	}
	kind, table, failsAt := pickKey(g.gen, badScans), g.table(), g.gen.n(4)
	add("failed scan: "+kind, func(t *rapid.T, b warehouse) outcome { return b.checkBadScan(t, g.site, kind, table, failsAt) })
	return v
}

func pickKey[T any](g gen, kinds map[string]T) string {
	return pick(g, slices.DeleteFunc(slices.Sorted(maps.Keys(kinds)), g.lacks)...)
}
