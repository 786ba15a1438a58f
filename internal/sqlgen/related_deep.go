package sqlgen

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// A database's work on nested subqueries can grow faster than their number. This file keeps it in line.

// shallow is the number of nested tables up to which no database needs help.
const shallow = 3

// enter notes that the subquery of a test on related rows begins. leave ends it.
func (b *Builder) enter(e *rule.Exists) {
	if b.nesting++; b.nesting == 1 {
		_, depth := rule.Measure(e)
		b.deep = depth > shallow && !b.Verbatim
	}
}

func (b *Builder) leave() {
	if b.nesting--; b.nesting == 0 {
		b.deep = false
	}
}

// splitsDepth reports whether each subquery goes into FROM, where its depth does not count toward that of the expression around it.
func (b *Builder) splitsDepth() bool { return b.deep && b.Dialect.Quirks().SumsExpressionDepth }

// endsJoin reports whether a subquery is to be planned apart from those around it.
func (b *Builder) endsJoin() bool {
	const longestJoin = 13
	return b.deep && b.nesting%longestJoin == 0 && b.Dialect.Quirks().TriesJoinOrders
}

// planOnce ends the subquery of an EXISTS with a barrier, if the subqueries inside it would otherwise be planned many times.
func (b *Builder) planOnce(e *rule.Exists) {
	if b.deep && b.Dialect.Quirks().PlansExistsTwice && forks(e.Where, false) >= shallow {
		b.Write(b.Dialect.Barrier())
	}
}

// forks counts the most tests of related rows that nest in one another and that cannot become joins, as they stand under an OR or a negation.
func forks(c rule.Cond, optional bool) (most int) {
	switch c := c.(type) {
	case *rule.Junction:
		for _, part := range c.Conds {
			most = max(most, forks(part, optional || c.Any))
		}
	case *rule.Negation:
		return forks(c.Cond, true)
	case *rule.Exists:
		if most = forks(c.Where, false); optional {
			most++
		}
	case *rule.Closure:
		for _, part := range append(slices.Concat(c.Steps...), c.Base) {
			most = max(most, forks(part, true))
		}
	case rule.Const, *rule.Compare:
	default:
		panic(rule.Unhandled(c))
	}
	return most
}
