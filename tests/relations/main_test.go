// Package relations checks policies with relations, $can, recursion and time against an evaluator
// that shares no code with the plugin. Each scenario is a random policy, caller and set of rows, on
// which random reads, questions and writes are made. A write is judged by the rows that it leaves.
//
// The seeds are fixed. For a longer run on others, with the counts by kind:
//
//	go test ./tests/relations -v -scenarios=1000 -seed=5000
package relations

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

var (
	scenarios   = flag.Uint64("scenarios", 30, "how many scenarios to run")
	firstSeed   = flag.Uint64("seed", 1, "the seed of the first scenario")
	maxFailures = flag.Int("failures", 1, "stop after this many scenarios have failed")
)

func TestMain(m *testing.M) { testdb.Main(m) }

// call is one kind of call on one table or relation.
type call struct {
	kind, on string
	run      func(*trial) error
}

// calls draws the calls of a scenario.
func (g gen) calls() (all []call) {
	onTables := func(kind string, run func(*trial, *table) error, times int, among []*table) {
		for range times {
			t := pick(g, among...)
			all = append(all, call{kind, t.name, func(tr *trial) error { return run(tr, t) }})
		}
	}
	onRelations := func(kind string, run func(*trial, *relation) error, fits func(*relation) bool) {
		for range 2 {
			r := pick(g, slices.DeleteFunc(slices.Clone(relations), func(r *relation) bool { return !fits(r) })...)
			all = append(all, call{kind, r.from.entity + "." + r.name, func(tr *trial) error { return run(tr, r) }})
		}
	}
	// A new row of a table with an owning team is stamped and needs ASSIGN, which tests/oracle covers.
	unowned := slices.DeleteFunc(slices.Clone(busyTables), func(t *table) bool { return t.owned })
	onTables("read all", (*trial).readAll, 4, busyTables)
	onTables("read by key", (*trial).readByKey, 4, busyTables)
	onTables("read a page", (*trial).readPage, 3, busyTables)
	onTables("read unscoped", (*trial).readUnscoped, 2, busyTables)
	onTables("count", (*trial).count, 2, busyTables)
	onTables("Permitted", (*trial).permitted, 3, busyTables)
	onTables("Can", (*trial).ask, 1, busyTables)
	onTables("Can create", (*trial).askCreate, 1, unowned)
	onTables("Can change", (*trial).askChange, 1, busyTables)
	onTables("Flags", (*trial).flags, 2, busyTables)
	onRelations("Preload", (*trial).preload, func(r *relation) bool { return !r.declared && r.name != "Charter" })
	onRelations("Joins", (*trial).join, func(r *relation) bool { return !r.declared && !r.toMany() })
	onRelations("raw join", (*trial).rawJoin, func(*relation) bool { return true })
	onRelations("Association Find", (*trial).findAssociation, (*relation).holdsMany)
	onTables("create", (*trial).createRows, 3, unowned)
	onTables("update", (*trial).updateRows, 5, busyTables)
	onTables("update by expression", (*trial).shift, 4, busyTables)
	onTables("upsert", (*trial).upsert, 4, unowned)
	onTables("delete", (*trial).deleteRows, 3, busyTables)
	onRelations("Association Append", (*trial).appendTo, (*relation).holdsMany)
	onRelations("Association Clear", (*trial).clear, (*relation).holdsMany)
	return all
}

func (b *bench) try(w *world, c call, g gen) (effective bool, err error) {
	tr := &trial{bench: b, world: w, gen: g, as: b.db.WithContext(w.context())}
	if err := c.run(tr); err != nil {
		return false, fmt.Errorf("%s on %s (%s): %w", c.kind, c.on, tr.about, err)
	}
	return tr.effective, nil
}

func TestCallsAgreeWithTheEvaluator(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		t.Parallel()
		b, ran, effective := newBench(t, d), map[string]int{}, map[string]int{}
		recursive, failures := 0, 0
		for seed := *firstSeed; seed < *firstSeed+*scenarios; seed++ {
			g := newGen(seed, 0)
			w := newWorld(g.policy(pick(g, valid, valid, doubtful)), g.caller(), g.rows())
			in := w.policy.inspect()
			if err := b.plugin.SetPolicy(w.policy.written()); err != nil {
				require.Equal(t, doubtful, in.verdict, "seed %d: a valid policy was rejected: %v\n%s", seed, err, w.policy)
				continue
			}
			recursive += min(in.recursive, 1)
			require.NoError(t, b.load(w.rows))
			for i, c := range g.calls() {
				attempt := func(w *world) (bool, error) { return b.try(w, c, newGen(seed, uint64(i+1))) }
				did, err := attempt(w)
				if err != nil {
					t.Errorf("seed %d: %s", seed, b.shrink(w, err, attempt))
					failures++
					require.Less(t, failures, *maxFailures, "stopping")
					break
				}
				if ran[c.kind]++; did {
					effective[c.kind]++
				}
			}
		}
		// So that refusing everything cannot pass for safety.
		for _, kind := range slices.Sorted(maps.Keys(ran)) {
			t.Logf("%-22s ran %6d, with rows %6d", kind, ran[kind], effective[kind])
			require.True(t, ran[kind] < 30 || effective[kind]*10 >= ran[kind], "too few calls of %q returned or changed rows", kind)
		}
		t.Logf("%d of %d scenarios ran with recursion", recursive, *scenarios)
		require.GreaterOrEqual(t, uint64(recursive), *scenarios/2)
	})
}

// shrink drops the entries of the policy that a failure does not need, and describes what is left.
func (b *bench) shrink(w *world, failure error, attempt func(*world) (bool, error)) string {
	for i := len(w.policy.entries) - 1; i >= 0; i-- {
		smaller := newWorld(policy{slices.Delete(slices.Clone(w.policy.entries), i, i+1), w.policy.requireAll}, w.caller, w.rows)
		if b.plugin.SetPolicy(smaller.policy.written()) != nil {
			continue
		}
		if _, err := attempt(smaller); err != nil {
			w, failure = smaller, err
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%v\ncaller %+v\n%s", failure, w.caller, w.policy)
	for _, t := range tables {
		fmt.Fprintf(&text, "\nrows of %s %v %v", t.name, t.columns, linesOf(w.rows[t], t.columns...))
	}
	return text.String()
}

func (p policy) String() string {
	text := []string{fmt.Sprint("require all roles: ", p.requireAll)}
	for _, e := range p.entries {
		text = append(text, e.String())
	}
	return strings.Join(text, "\n")
}

// The policies here grant each action by rls and have no constants, so no cycle drops out when a condition is simplified.
func TestOnlyCyclesThroughOnePathAreAccepted(t *testing.T) {
	b, seen := newBench(t, testdb.SQLite(t)), map[validity]uint64{}
	var base policy
	for _, table := range entities {
		for _, action := range []string{read, update} {
			base = base.with(entry{table: table, place: inRLS, action: action, where: mine})
		}
	}
	for seed := *firstSeed; seed < *firstSeed+10**scenarios; seed++ {
		g, drawn := newGen(seed, 0), policy{}
		for range 1 + g.IntN(3) {
			drawn = drawn.with(g.cyclic(pick(g, folders, folders, folders, docs, circles)))
		}
		p := base.with(drawn.entries...)
		verdict, err := p.inspect().verdict, b.plugin.SetPolicy(p.written())
		if seen[verdict]++; verdict == valid {
			require.NoError(t, err, "seed %d\n%s", seed, drawn)
		} else if verdict == invalid {
			require.Error(t, err, "seed %d\n%s", seed, drawn)
			require.Regexp(t, "depends on itself|(tables|recursions) deep", err.Error()) // a policy can have both faults
		}
	}
	t.Log(seen[valid], "valid,", seen[doubtful], "doubtful,", seen[invalid], "invalid")
	require.GreaterOrEqual(t, min(seen[valid], seen[invalid]), *scenarios)
}

// cyclic draws a grant or wall that leads to read or update on some table, by any path and perhaps under a negation.
func (g gen) cyclic(t *table) entry {
	c, path := gormown.Can(pick(g, read, read, update)), strings.Fields(pick(g, loops[t]...))
	if g.oneIn(4) {
		path = path[:g.IntN(len(path))]
	}
	for _, name := range slices.Backward(path) {
		if g.oneIn(8) {
			c = pick(g, gormown.None, gormown.Every)(name, c)
		} else {
			c = gormown.Some(name, c)
		}
	}
	if g.oneIn(10) {
		c = gormown.Nor(c)
	}
	return entry{table: t, place: pick(g, inRLS, inRLS, inRestrict), action: pick(g, read, read, update), where: gormown.Or(gormown.Where("level", gormown.OpEq, 1+g.IntN(1000)), c)}
}
