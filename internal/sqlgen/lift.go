package sqlgen

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// Lift holds two SQL expressions that are never NULL. Start turns row-level security off, and End turns it on again.
// A condition sees related rows as they are stored, so it is evaluated between the two.
type Lift struct{ Start, End string }

// Lifter knows whether row-level security would filter the subqueries of a condition.
type Lifter interface {
	// Lift returns nil if it would not.
	Lift() *Lift
}

// lifted appends a leaf that follows a relation, between the two ends of a Lift. It reports false,
// and appends nothing, if the leaf needs none.
//
// CASE fixes the order, and the leaf holds only the policy's SQL. So no part of the caller's
// statement, such as a function or a view, is evaluated while row-level security is off.
func (b *Builder) lifted(c rule.Cond, label string) bool {
	lifter := b.Lifter
	if lifter == nil || !followsStoredKeys(c) && !b.climbsFar(c) {
		return false
	}
	lift := lifter.Lift()
	if lift == nil {
		return false
	}
	b.Lifter = nil
	b.Write("CASE WHEN ", lift.Start, " IS NULL THEN NULL WHEN ")
	b.test(c, label)
	b.Write(" THEN ", lift.End, " IS NOT NULL ELSE ", lift.End, " IS NULL END")
	b.Lifter = lifter
	return true
}

// climbsFar reports whether a condition follows a long chain of parents from rows that are given by key. Unless that is lifted,
// the policy of each parent follows the rest of the chain again. Other rows are found by joins, which a lift would prevent.
func (b *Builder) climbsFar(c rule.Cond) bool {
	e, ok := c.(*rule.Exists)
	if !ok || b.nesting > 0 || !fromStored(e) {
		return false
	}
	_, depth := rule.Measure(e)
	return depth >= shallow && b.Lifter.Lift() != nil && b.shape() == Up
}

func fromStored(e *rule.Exists) bool {
	return !slices.ContainsFunc(e.On, func(j rule.Join) bool { return j.Outer.Source != rule.Stored })
}

// followsStoredKeys reports whether a condition is a leaf that follows a relation from a stored row.
// The new keys of a write do not count: they can be expressions of the caller's.
func followsStoredKeys(c rule.Cond) bool {
	if e, ok := c.(*rule.Exists); ok {
		return rule.FollowsRelation(e) && fromStored(e)
	}
	_, ok := c.(*rule.Closure)
	return ok
}
