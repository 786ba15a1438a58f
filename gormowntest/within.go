package gormowntest

import (
	"github.com/gormown/gormown/internal/bridge"
	"github.com/gormown/gormown/internal/rule"
)

// within reports whether b is seen to hold wherever a does. Both are in normal form. In doubt it says no.
func within(a, b rule.Cond) bool {
	if rule.Implies(a, b) {
		return true
	}
	// Each test in a brings along those of b that follow from it, as "> 3" does from "> 5".
	var tests []rule.Cond
	mapTests(b, func(test rule.Cond) rule.Cond {
		tests = append(tests, test)
		return test
	})
	return bridge.Covered(mapTests(a, func(test rule.Cond) rule.Cond {
		all := []rule.Cond{test}
		for _, other := range tests {
			if entails(test, other) {
				all = append(all, other)
			}
		}
		return rule.And(all...)
	}), b)
}

func same(a, b rule.Cond) bool { return within(a, b) && within(b, a) }

func mapTests(c rule.Cond, change func(rule.Cond) rule.Cond) rule.Cond {
	if j, ok := c.(*rule.Junction); ok {
		return rejoin(j.Conds, j.Any, func(c rule.Cond) rule.Cond { return mapTests(c, change) })
	}
	return change(c)
}

func entails(a, b rule.Cond) bool {
	switch a := a.(type) {
	case *rule.Negation:
		b, ok := b.(*rule.Negation)
		return ok && entails(b.Cond, a.Cond)
	case *rule.Exists:
		b, ok := b.(*rule.Exists)
		return ok && rule.Identical(rule.Points(a.Table, a.On, rule.True), rule.Points(b.Table, b.On, rule.True)) && within(a.Where, b.Where)
	case *rule.Compare:
		return narrower(a, b)
	}
	return false
}

// narrower compares two tests of one column against constants.
func narrower(a *rule.Compare, other rule.Cond) bool {
	negation, negated := other.(*rule.Negation)
	if negated {
		other = negation.Cond
	}
	b, ok := other.(*rule.Compare)
	onConstant := func(c *rule.Compare) bool {
		return c.Left.Source != rule.Caller && c.Right.Source == rule.Given && (c.Op == rule.Eq || c.Op.Orders())
	}
	if !ok || !onConstant(a) || !onConstant(b) || a.Left.Column != b.Left.Column || a.Left.Source != b.Left.Source {
		return false
	}
	holds := func(op rule.Op) bool { return rule.Comparison(a.Right, op, b.Right) == rule.True }
	upward := func(op rule.Op) bool { return op == rule.Gt || op == rule.Gte }
	switch {
	case a.Op == rule.Eq:
		return holds(b.Op) != negated
	case negated || b.Op == rule.Eq || upward(a.Op) != upward(b.Op):
		return false
	}
	return holds(b.Op) || (a.Op == rule.Gt || a.Op == rule.Lt) && holds(rule.Eq)
}
