package rule

import "slices"

// Proves is ImpliesByCases for conditions that regroup their parts in any way, also across the rows that they point at.
// It sees that "the parent is mine or public" implies "the parent is mine, or the parent is public".
//
// It writes both conditions as decision diagrams over their tests, and gives up if those grow too large.
func Proves(a, b Cond) bool {
	steps := maxProofSteps
	return proves(a, b, &steps)
}

// maxProofSteps bounds the work of Proves.
const maxProofSteps = 200_000

func proves(a, b Cond, steps *int) bool {
	if ImpliesByCases(a, b) {
		return true
	}
	p := proof{diagram: newDiagram(steps)}
	premise := p.encode(a, ownRow, true)
	p.premises = len(p.facts)
	conclusion := p.encode(b, ownRow, true)
	return p.join(true, premise, conclusion) == conclusion && *steps >= 0
}

// proof numbers the facts that two conditions are made of.
type proof struct {
	*diagram
	facts []fact
	// premises is how many of the facts the first condition has. It is 0 while that is being encoded.
	premises int
}

// fact says that a test holds on a row, or that it fails there. The two are unrelated facts,
// since a test of a value that the caller lacks does neither.
type fact struct {
	// row is ownRow, or the number of the fact that the row exists.
	row   int
	test  Leaf
	holds bool
}

const ownRow = -1

// encode returns the diagram of a condition on a row, or that of its negation.
func (p *proof) encode(c Cond, row int, holds bool) node {
	switch c := c.(type) {
	case Const:
		return constant(bool(c) == holds)
	case *Negation:
		return p.encode(c.Cond, row, !holds)
	case *Junction:
		anyOf := c.Any == holds
		all := constant(!anyOf)
		for _, part := range c.Conds {
			all = p.join(anyOf, all, p.encode(part, row, holds))
		}
		return all
	case *Compare:
		return p.variable(p.number(fact{row, c, holds}))
	case *Exists:
		if !c.FindsOneRow() {
			return p.related(fact{row, c, holds})
		}
		exists := &Exists{Table: c.Table, On: c.On, Where: True}
		other := p.number(fact{row, exists, true})
		return p.join(!holds, p.variable(p.number(fact{row, exists, holds})), p.encode(c.Where, other, holds))
	case *Closure:
		// Base is enough for a closure, and without it the row must at least be one that a step starts from.
		starts := make([]Cond, len(c.Steps))
		for i, step := range c.Steps {
			starts[i] = step[0]
		}
		further := p.join(!holds, p.related(fact{row, c, holds}), p.encode(Or(starts...), row, holds))
		return p.join(holds, p.encode(c.Base, row, holds), further)
	default:
		panic(Unhandled(c))
	}
}

func (p *proof) number(f fact) int {
	i := slices.IndexFunc(p.facts, func(g fact) bool { return g.row == f.row && g.holds == f.holds && Identical(g.test, f.test) })
	if i < 0 {
		i, p.facts = len(p.facts), append(p.facts, f)
	}
	return i
}

// related encodes a fact about any number of related rows. In the conclusion, it also follows from each premise that is narrower.
func (p *proof) related(f fact) node {
	result := p.variable(p.number(f))
	for i, premise := range p.facts[:p.premises] {
		narrow, wide := premise.test, f.test
		if !f.holds {
			narrow, wide = wide, narrow
		}
		if premise.row == f.row && premise.holds == f.holds && p.isNarrower(narrow, wide) {
			result = p.join(true, result, p.variable(i))
		}
	}
	return result
}

func (p *proof) isNarrower(a, b Leaf) bool {
	implies := func(a, b Cond) bool { return *p.steps >= 0 && proves(a, b, p.steps) }
	if a, ok := a.(*Exists); ok {
		b, ok := b.(*Exists)
		return ok && a.Hop().Same(b.Hop()) && implies(a.Where, b.Where)
	}
	narrow, _ := a.(*Closure)
	wide, _ := b.(*Closure)
	return narrow != nil && wide != nil && narrow.within(wide, implies)
}

// FindsOneRow reports whether the join names the whole primary key, so that all tests through it are about the same row.
func (e *Exists) FindsOneRow() bool {
	return len(e.Table.Key) > 0 && !slices.ContainsFunc(e.Table.Key, func(key *Column) bool {
		return !slices.ContainsFunc(e.On, func(j Join) bool { return j.Inner == key })
	})
}
