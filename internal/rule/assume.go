package rule

// Assume decides the comparisons with some of the caller's values, whatever the
// row. The function learns whether the comparison grants or denies.
func Assume(c Cond, assume func(p Param, grants bool) (holds, decided bool)) Cond {
	var leaf func(c Cond, grants bool) Cond
	leaf = func(c Cond, grants bool) Cond {
		if e, ok := c.(*Exists); ok {
			return Points(e.Table, e.On, transform(e.Where, grants, leaf))
		}
		compare, _ := c.(*Compare)
		for _, term := range []Term{compare.Left, compare.Right} {
			if term.Source != Caller {
				continue
			}
			if holds, decided := assume(term.Param, grants); decided {
				return Const(holds)
			}
		}
		return c
	}
	return transform(c, true, leaf)
}
