package rule

import "slices"

// Env gives the caller's value for a parameter, converted for a column (as it
// is, for a nil column). The value is a *List if it has several, and nil if missing.
type Env func(Param, *Column) (any, error)

// transform replaces each Compare and Exists. The function learns whether the
// leaf grants or, under an odd number of negations, denies. A leaf that cannot
// be decided becomes Const(!grants), so that doubt never widens access.
func transform(c Cond, grants bool, leaf func(c Cond, grants bool) Cond) Cond {
	switch n := c.(type) {
	case Const:
		return c
	case *Junction:
		var room [8]Cond
		conds, changed := room[:0], false
		for _, inner := range n.Conds {
			next := transform(inner, grants, leaf)
			conds, changed = append(conds, next), changed || next != inner
		}
		if !changed {
			return c
		}
		return junction(n.Any, conds)
	case *Negation:
		if next := transform(n.Cond, !grants, leaf); next != n.Cond {
			return Not(next)
		}
		return c
	default:
		return leaf(c, grants)
	}
}

// Bind puts the caller's values into a condition. A missing value never grants
// and never lifts a denial.
func Bind(c Cond, env Env) (Cond, error) {
	b := binder{env: env, columns: true}
	c = transform(c, true, b.leaf)
	return c, b.err
}

// BindCaller decides only what depends on the caller alone.
func BindCaller(c Cond, env Env) (Cond, error) {
	b := binder{env: env}
	c = transform(c, true, b.leaf)
	return c, b.err
}

type binder struct {
	env     Env
	columns bool
	err     error
}

func (b *binder) leaf(c Cond, grants bool) Cond {
	if e, ok := c.(*Exists); ok {
		return Points(e.Table, e.On, transform(e.Where, grants, b.leaf))
	}
	compare, _ := c.(*Compare)
	if compare.Left.Source != Caller && (compare.Right.Source != Caller || !b.columns) {
		return c
	}
	bound := *compare
	if !b.term(&bound.Left) || !b.term(&bound.Right) {
		return Const(!grants)
	}
	list, several := bound.Right.Value.(*List)
	switch {
	case several && bound.Op == Eq:
		bound.Op = In
	case several && bound.Op != In && bound.Op != All:
		return Const(!grants)
	case !several && bound.Op == In:
		bound.Op = Eq
	case !several && bound.Op == All:
		bound.Right.Value = NewList([]any{bound.Right.Value})
	}
	if several && len(list.Values) == 0 {
		if bound.Op == All { // an empty demand would let every row through
			return Const(!grants)
		}
		return False
	}
	return bound.fold(grants)
}

func (b *binder) term(t *Term) (present bool) {
	if t.Source != Caller {
		return true
	}
	value, err := b.env(t.Param, t.Column)
	if err != nil && b.err == nil {
		b.err = err
	}
	t.Source, t.Value, t.Param = Given, value, Param{}
	return value != nil && err == nil
}

// Next is what a write leaves in a column: Term on the rows where When holds,
// and the stored value on the others.
type Next struct {
	Term Term
	When Cond
}

// Kept is the Next of a column that a write leaves alone.
func Kept(column *Column) Next { return Next{Term{Column: column}, True} }

// Value is the Next of a column that gets a converted value.
func Value(column *Column, value any) Next {
	return Next{Term{Source: Given, Column: column, Value: value}, True}
}

// After turns a bound condition on the row that a write leaves into one on the
// row as stored. What the new values decide is decided here, in memory: with
// every column given, only the tests of other tables remain.
func After(c Cond, next func(*Column) Next) Cond {
	return transform(c, true, func(c Cond, grants bool) Cond {
		if e, ok := c.(*Exists); ok {
			return afterExists(e, 0, next, grants)
		}
		compare, _ := c.(*Compare)
		if compare.Left.Source != Stored {
			return c
		}
		n := next(compare.Left.Column)
		if n.Term.Source == Stored {
			return c
		}
		changed := Compare{n.Term, compare.Op, compare.Right}
		return choose(n.When, changed.fold(grants), c)
	})
}

func afterExists(e *Exists, from int, next func(*Column) Next, grants bool) Cond {
	for i := from; i < len(e.On); i++ {
		if e.On[i].Outer.Source != Stored {
			continue
		}
		n := next(e.On[i].Outer.Column)
		if n.Term.Source == Stored {
			continue
		}
		var changed Cond = Const(!grants)
		if n.Term.Source == Given && n.Term.Value == nil {
			changed = False
		} else if n.Term.Source != Unknown {
			on := slices.Clone(e.On)
			on[i].Outer = n.Term
			changed = afterExists(&Exists{e.Table, on, e.Where}, i+1, next, grants)
		}
		if n.When == True {
			return changed
		}
		return choose(n.When, changed, afterExists(e, i+1, next, grants))
	}
	return e
}

func choose(when, then, otherwise Cond) Cond {
	if when == True {
		return then
	}
	return Or(And(when, then), And(Not(when), otherwise))
}

// Terms calls visit for each term of a condition's own row.
func Terms(c Cond, visit func(Term)) {
	transform(c, true, func(c Cond, _ bool) Cond {
		if e, ok := c.(*Exists); ok {
			for _, join := range e.On {
				visit(join.Outer)
			}
		} else if compare, ok := c.(*Compare); ok {
			visit(compare.Left)
			visit(compare.Right)
		}
		return c
	})
}
