package rule

// Map replaces each comparison, also inside an Exists. The function learns whether
// the comparison grants or, under an odd number of negations, denies.
func Map(c Cond, replace func(c *Compare, grants bool) Cond) Cond {
	var leaf func(c Cond, grants bool) Cond
	leaf = func(c Cond, grants bool) Cond {
		if e, ok := c.(*Exists); ok {
			return Points(e.Table, e.On, transform(e.Where, grants, leaf))
		}
		compare, _ := c.(*Compare)
		return replace(compare, grants)
	}
	return transform(c, true, leaf)
}

// Assume decides the comparisons with some of the caller's values, whatever the row.
func Assume(c Cond, assume func(p Param, grants bool) (holds, decided bool)) Cond {
	return Map(c, func(c *Compare, grants bool) Cond {
		for _, term := range []Term{c.Left, c.Right} {
			if term.Source != Caller {
				continue
			}
			if holds, decided := assume(term.Param, grants); decided {
				return Const(holds)
			}
		}
		return c
	})
}

// Relax weakens a condition to one that does not depend on some terms of its row:
// it holds wherever the condition could, whatever their values. What is left of a
// condition on the row that an update leaves becomes one on the row itself.
func Relax(c Cond, unknown func(Term) bool) Cond {
	return transform(c, true, func(leaf Cond, grants bool) Cond {
		open := false
		Terms(leaf, func(t Term) { open = open || (t.Source == Stored || t.Source == Fresh) && unknown(t) })
		if !open {
			return withSource(leaf, Fresh, Stored)
		}
		if compare, ok := leaf.(*Compare); ok && grants && compare.Right.Param.Of == TeamsWithRole {
			return Holds(TeamRoles, compare.Right.Param.Name)
		}
		return Const(grants)
	})
}
