package rule

import "slices"

// This file decides whether one condition implies another, at three costs. Each function
// builds on the one before it, and in doubt each says no. proves.go has a fourth.

// Implies reports whether b is seen, from its form alone, to hold wherever a does.
func Implies(a, b Cond) bool {
	var m implication
	return m.implies(a, b)
}

// implication is the state of one call of Implies.
type implication struct {
	// related counts the pairs of conditions on related rows that have been compared. Past a few, answers keeps the
	// outcome for each: two nested conditions lead to the same pair in several ways at each level.
	related int
	answers map[[2]Cond]bool
}

func (m *implication) implies(a, b Cond) bool {
	if a == False || b == True || Identical(a, b) || m.absenceImplies(a, b) {
		return true
	}
	left, _ := a.(*Junction)
	right, _ := b.(*Junction)
	switch {
	case left != nil && left.Any && right != nil && right.Any:
		return m.eachImpliesOne(left, right)
	case left != nil && left.Any:
		return !slices.ContainsFunc(left.Conds, func(c Cond) bool { return !m.implies(c, b) })
	case right != nil && !right.Any:
		return !slices.ContainsFunc(right.Conds, func(c Cond) bool { return !m.implies(a, c) })
	case right != nil && slices.ContainsFunc(right.Conds, func(c Cond) bool { return m.implies(a, c) }):
		return true
	}
	if a, ok := a.(*Exists); ok {
		b, ok := b.(*Exists)
		return ok && a.Hop().Same(b.Hop()) && m.onRelated(a.Where, b.Where)
	}
	if b, ok := b.(*Closure); ok {
		if a, ok := a.(*Closure); ok && a.within(b, m.onRelated) {
			return true
		}
		if m.implies(a, b.Base) {
			return true
		}
	}
	return left != nil && slices.ContainsFunc(left.Conds, func(c Cond) bool {
		return Identical(c, b) || (right != nil && isJunction(c) || isRelated(c)) && m.implies(c, b)
	})
}

// eachImpliesOne compares two ORs. Both mostly have a part for each role, in the same
// order, so the search for a part's match goes on from the last match.
func (m *implication) eachImpliesOne(left, right *Junction) bool {
	last := 0
	for _, part := range left.Conds {
		found := false
		for i := 0; i < len(right.Conds) && !found && len(right.Conds) > manyTerms; i++ {
			if at := (last + i) % len(right.Conds); m.implies(part, right.Conds[at]) {
				last, found = at, true
			}
		}
		if !found && !m.implies(part, right) {
			return false
		}
	}
	return true
}

func (m *implication) onRelated(a, b Cond) bool {
	if m.related++; m.related <= manyTerms {
		return m.implies(a, b)
	}
	holds, known := m.answers[[2]Cond{a, b}]
	if !known {
		if holds = m.implies(a, b); m.answers == nil {
			m.answers = map[[2]Cond]bool{}
		}
		m.answers[[2]Cond{a, b}] = holds
	}
	return holds
}

func isJunction(c Cond) bool {
	_, ok := c.(*Junction)
	return ok
}

// maxCases bounds the work of ImpliesByCases.
const maxCases = 1000

// ImpliesByCases is Implies, tried on each alternative of a. It sees that
// "w AND (x OR y)" implies "(w AND x) OR (w AND y)", which Implies does not.
func ImpliesByCases(a, b Cond) bool { return byCases(a, b, new(maxCases)) }

func byCases(a, b Cond, cases *int) bool {
	if Implies(a, b) {
		return true
	}
	j, ok := a.(*Junction)
	if *cases--; !ok || *cases < 0 {
		return false
	}
	options, rest := j.Conds, []Cond(nil)
	if !j.Any {
		i := slices.IndexFunc(j.Conds, func(c Cond) bool { _, ok := c.(*Junction); return ok })
		if i < 0 {
			return false
		}
		inner, _ := j.Conds[i].(*Junction)
		options, rest = inner.Conds, slices.Concat(j.Conds[:i], j.Conds[i+1:])
	}
	return !slices.ContainsFunc(options, func(c Cond) bool { return !byCases(And(c, And(rest...)), b, cases) })
}

// ImpliesByValues is ImpliesByCases that also compares constants: "n > 5" implies "n > 3".
// Both conditions must have their lists spelled out and their negations moved inward.
func ImpliesByValues(a, b Cond) bool {
	if Implies(a, b) {
		return true
	}
	// Each test in a brings along those of b that follow from it, as "> 3" does from "> 5".
	var tests []Cond
	mapTests(b, func(test Cond) Cond {
		tests = append(tests, test)
		return test
	})
	return ImpliesByCases(mapTests(a, func(test Cond) Cond {
		all := []Cond{test}
		for _, other := range tests {
			if entails(test, other) {
				all = append(all, other)
			}
		}
		return And(all...)
	}), b)
}

// mapTests replaces each operand of the junctions. Unlike Transform, it takes a negation as one test.
func mapTests(c Cond, change func(Cond) Cond) Cond {
	if j, ok := c.(*Junction); ok {
		conds := make([]Cond, len(j.Conds))
		for i, inner := range j.Conds {
			conds[i] = mapTests(inner, change)
		}
		return junction(j.Any, conds)
	}
	return change(c)
}

// entails reports whether one test implies another.
func entails(a, b Cond) bool {
	switch a := a.(type) {
	case *Negation:
		b, ok := b.(*Negation)
		return ok && entails(b.Cond, a.Cond)
	case *Exists:
		b, ok := b.(*Exists)
		return ok && a.Hop().Same(b.Hop()) && ImpliesByValues(a.Where, b.Where)
	case *Closure:
		b, ok := b.(*Closure)
		return ok && a.within(b, ImpliesByValues)
	case *Compare:
		return narrower(a, b)
	case Const, *Junction:
		return false
	default:
		panic(Unhandled(a))
	}
}

// narrower compares two tests of one column against constants.
func narrower(a *Compare, other Cond) bool {
	negation, negated := other.(*Negation)
	if negated {
		other = negation.Cond
	}
	b, ok := other.(*Compare)
	if ok {
		a, b = atOneMoment(a, b)
	}
	onConstant := func(c *Compare) bool {
		return c.Left.Source != Caller && c.Right.Source == Given && (c.Op == Eq || c.Op.Orders())
	}
	if !ok || !onConstant(a) || !onConstant(b) || a.Left.Column != b.Left.Column || a.Left.Source != b.Left.Source {
		return false
	}
	holds := func(op Op) bool { return Comparison(a.Right, op, b.Right) == True }
	upward := func(op Op) bool { return op == Gt || op == Gte }
	switch {
	case a.Op == Eq:
		return holds(b.Op) != negated
	case negated || b.Op == Eq || upward(a.Op) != upward(b.Op):
		return false
	}
	return holds(b.Op) || (a.Op == Gt || a.Op == Lt) && holds(Eq)
}
