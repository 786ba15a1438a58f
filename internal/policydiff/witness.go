package policydiff

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// Certain reports whether a row can be made up that shows the change. Without
// one, the two conditions may be the same in a way that is not seen.
func (c Change) Certain() bool {
	wide, narrow := c.After, c.Before
	if !c.Gains {
		wide, narrow = narrow, wide
	}
	w := witness{steps: maxWitnessSteps}
	return w.meets(goal{cond: wide, holds: true}, goal{cond: narrow})
}

const maxWitnessSteps = 20_000

// goal asks for a condition to hold, or to fail, on a row.
type goal struct {
	cond  rule.Cond
	holds bool
	// row is empty for the row itself, and otherwise names the path to a related row. The witness has one for each path.
	row string
}

// witness searches for answers to comparisons that cannot contradict each other.
type witness struct {
	chosen []goal
	steps  int
}

func (w *witness) meets(goals ...goal) bool {
	if len(goals) == 0 {
		return true
	}
	if w.steps--; w.steps < 0 {
		return false
	}
	g, rest := goals[0], goals[1:]
	then := func(first ...goal) bool { return w.meets(append(first, rest...)...) }
	switch c := g.cond.(type) {
	case rule.Const:
		return bool(c) == g.holds && then()
	case *rule.Negation:
		return then(goal{c.Cond, !g.holds, g.row})
	case *rule.Junction:
		parts := make([]goal, len(c.Conds))
		for i, inner := range c.Conds {
			parts[i] = goal{inner, g.holds, g.row}
		}
		if c.Any == g.holds {
			return slices.ContainsFunc(parts, func(part goal) bool { return then(part) })
		}
		return then(parts...)
	case *rule.Exists:
		return then(goal{c.Where, g.holds, g.row + "/" + c.Table.Entity})
	case *rule.Closure: // it may hold through other rows, so it is never known to fail
		return g.holds && then(goal{c.Base, true, g.row})
	case *rule.Compare:
		if slices.ContainsFunc(w.chosen, g.mayContradict) {
			return false
		}
		w.chosen = append(w.chosen, g)
		defer func() { w.chosen = w.chosen[:len(w.chosen)-1] }()
		return then()
	default:
		panic(rule.Unhandled(c))
	}
}

// mayContradict is for two goals that are comparisons. Those of different columns, or values of the caller, never do.
func (g goal) mayContradict(other goal) bool {
	a, _ := g.cond.(*rule.Compare)
	b, _ := other.cond.(*rule.Compare)
	onCaller := a.Left.Source == rule.Caller
	if a.Left.Column != b.Left.Column || a.Left.Param != b.Left.Param || !onCaller && g.row != other.row {
		return false
	}
	if rule.Identical(a, b) {
		return g.holds != other.holds
	}
	isValue := func(c *rule.Compare) bool { return c.Op == rule.Eq && c.Right.Source == rule.Given }
	// A column that has one value fails to have any other.
	return a.Left.Source != b.Left.Source || !isValue(a) || !isValue(b) || g.holds == other.holds && (g.holds || isBool(a))
}

func isBool(c *rule.Compare) bool {
	_, is := c.Right.Value.(bool)
	return is
}
