package rule

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// tower is some tables of which each has a parent and a relation, which both lead to the next.
type tower struct {
	random *rand.Rand
	tables []*Table
	// made has the conditions on each level so far. New ones repeat them, as the rules of a policy do.
	made [][]Cond
}

const towerLevels, towerRows, towerFlags = 5, 4, 3

func newTower(seed uint64) *tower {
	w := &tower{random: rand.New(rand.NewPCG(seed, 0)), made: make([][]Cond, towerLevels)}
	for level := range towerLevels {
		table := &Table{Name: strconv.Itoa(level)}
		for i := range towerFlags + 3 {
			table.Columns = append(table.Columns, &Column{Table: table, Index: i, Type: &Type{Kind: Int}})
		}
		table.Key = table.Columns[towerFlags : towerFlags+1]
		w.tables = append(w.tables, table)
	}
	return w
}

func (w *tower) hop(level int, parent bool) Hop {
	own, next := w.tables[level], w.tables[level+1]
	if parent {
		return Hop{next, []Join{{next.Key[0], Term{Column: own.Columns[towerFlags+1]}}}, Via{}}
	}
	return Hop{next, []Join{{next.Key[0], Term{Column: own.Columns[towerFlags+2]}}}, Via{Name: "relation"}}
}

func (w *tower) cond(level, room int) (c Cond) {
	switch pick, made := w.random.IntN(12), w.made[level]; {
	case pick < 3 && made != nil:
		return made[w.random.IntN(len(made))]
	case room == 0 || pick == 3:
		c = Matches(w.tables[level].Columns[w.random.IntN(towerFlags)], In, Param{Of: Teams})
	case pick == 4:
		c = Not(w.cond(level, room-1))
	case pick < 8 && level+1 < towerLevels:
		c = w.hop(level, pick < 7).Following(Reduce(w.cond(level+1, room-1)))
	default:
		parts := make([]Cond, 2+w.random.IntN(2))
		for i := range parts {
			parts[i] = w.cond(level, room-1)
		}
		c = junction(w.random.IntN(2) == 0, parts)
	}
	w.made[level] = append(w.made[level], c)
	return c
}

// towerData gives each row the outcomes of its tests, one parent or none, and any number of related rows.
type towerData [towerLevels][towerRows]struct {
	// A test of a value that the caller lacks is 2: false where it grants, and true where it denies.
	flags           [towerFlags]int
	parent, related int
}

func (w *tower) data() (d towerData) {
	for level := range d {
		for i := range d[level] {
			row := &d[level][i]
			row.parent, row.related = 1<<w.random.IntN(towerRows+1), w.random.IntN(1<<towerRows)
			for flag := range row.flags {
				row.flags[flag] = w.random.IntN(5) % 3
			}
		}
	}
	return d
}

func (d *towerData) holds(c Cond, level, row int, grants bool) bool {
	return Transform(c, grants, func(leaf Leaf, grants bool) Cond {
		if compare, ok := leaf.(*Compare); ok {
			flag := d[level][row].flags[compare.Left.Column.Index]
			return Const(flag == 1 || flag == 2 && !grants)
		}
		e, _ := leaf.(*Exists)
		others := d[level][row].related
		if e.Via.Name == "" {
			others = d[level][row].parent
		}
		for other := range towerRows {
			if others&(1<<other) != 0 && d.holds(e.Where, level+1, other, grants) {
				return True
			}
		}
		return False
	}) == True
}

func TestAReducedConditionHoldsOnTheSameRows(t *testing.T) {
	shortened := 0
	for seed := range uint64(900) {
		w := newTower(seed)
		parts := make([]Cond, 2+seed%2*(seed%23))
		for i := range parts {
			parts[i] = junction(seed%4 < 2, []Cond{w.cond(0, 6), w.cond(0, 6)})
		}
		c := junction(seed%4 >= 2, parts)
		reduced := Reduce(c)
		before, _ := Measure(c)
		if after, _ := Measure(reduced); after < before {
			shortened++
		}
		for range 8 {
			d := w.data()
			for row := range towerRows {
				for _, grants := range []bool{true, false} {
					if d.holds(c, 0, row, grants) != d.holds(reduced, 0, row, grants) {
						t.Fatalf("seed %d: the answer for row %d has changed", seed, row)
					}
				}
			}
		}
	}
	require.Greater(t, shortened, 300)
}

func TestOnlyAParentIsTakenForOneRow(t *testing.T) {
	w := newTower(0)
	flag := func(level, i int) Cond { return Is(w.tables[level].Columns[i], Eq, int64(1)) }
	above := w.hop(1, true).Following(flag(2, 0))
	both := func(hop Hop, first, second Cond) Cond { return And(hop.Following(first), hop.Following(second)) }
	parent, relation := w.hop(0, true), w.hop(0, false)

	require.True(t, Identical(both(parent, flag(1, 0), above), Reduce(both(parent, And(flag(1, 0), above), above))))
	for name, c := range map[string]Cond{
		"two related rows can have one key":   both(relation, And(flag(1, 0), above), above),
		"a parent keeps the tests on its own": both(parent, And(flag(1, 0), flag(1, 1)), flag(1, 1)),
	} {
		require.True(t, Identical(c, Reduce(c)), name)
	}
}
