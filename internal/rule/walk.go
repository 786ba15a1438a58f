package rule

import (
	"fmt"
	"slices"
)

// Unhandled is what a switch over the kinds of condition panics with if it meets one that it does not know.
// Going on would leave a rule out of the SQL or the answer.
func Unhandled(node Cond) string { return fmt.Sprintf("gormown: unhandled condition %T", node) }

// Transform is the one walker over the tree. It replaces each leaf, and returns the same
// tree if none changed. The function learns whether the leaf grants or, under an odd
// number of negations, denies. A leaf that cannot be decided must become
// Const(!grants), so that doubt never widens access.
func Transform(c Cond, grants bool, replace func(leaf Leaf, grants bool) Cond) Cond {
	switch node := c.(type) {
	case Const:
		return c
	case *Junction:
		var room [8]Cond
		conds, changed := room[:0], false
		for _, inner := range node.Conds {
			next := Transform(inner, grants, replace)
			conds, changed = append(conds, next), changed || next != inner
		}
		if !changed {
			return c
		}
		return junction(node.Any, conds)
	case *Negation:
		if next := Transform(node.Cond, !grants, replace); next != node.Cond {
			return Not(next)
		}
		return c
	case *Compare:
		return replace(node, grants)
	case *Exists:
		return replace(node, grants)
	case *Closure:
		return replace(node, grants)
	default:
		panic(Unhandled(c))
	}
}

// Map replaces each comparison, also those on other tables.
func Map(c Cond, replace func(c *Compare, grants bool) Cond) Cond { return mapFrom(c, true, replace) }

func mapFrom(c Cond, grants bool, replace func(c *Compare, grants bool) Cond) Cond {
	return Transform(c, grants, func(leaf Leaf, grants bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
			return replace(leaf, grants)
		case *Exists:
			if where := mapFrom(leaf.Where, grants, replace); where != leaf.Where {
				return leaf.With(where)
			}
			return leaf
		case *Closure:
			return leaf.mapped(func(c Cond) Cond { return mapFrom(c, grants, replace) })
		default:
			panic(Unhandled(leaf))
		}
	})
}

// Terms calls visit for each term of a condition's own row.
func Terms(c Cond, visit func(Term)) {
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
			visit(leaf.Left)
			visit(leaf.Right)
		case *Exists:
			for _, join := range leaf.On {
				visit(join.Outer)
			}
		case *Closure:
			for _, column := range leaf.Table.Key {
				visit(Term{Column: column})
			}
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
}

// RelatedColumns calls visit for each column that a condition reads in related rows.
func RelatedColumns(c Cond, visit func(*Column)) {
	inner := func(c Cond) Cond {
		Terms(c, func(t Term) {
			if t.Source == Stored {
				visit(t.Column)
			}
		})
		RelatedColumns(c, visit)
		return c
	}
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			for _, join := range leaf.On {
				visit(join.Inner)
			}
			inner(leaf.Where)
		case *Closure:
			for _, hop := range leaf.Path {
				for _, join := range hop.On {
					visit(join.Inner)
					visit(join.Outer.Column)
				}
			}
			leaf.mapped(inner)
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
}

// Consults reports whether a condition looks at related rows in a table.
func Consults(c Cond, table *Table) (consults bool) {
	inner := func(c Cond) Cond {
		consults = consults || Consults(c, table)
		return c
	}
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			consults = consults || leaf.Table == table
			inner(leaf.Where)
		case *Closure:
			consults = consults || slices.ContainsFunc(leaf.Path, func(hop Hop) bool { return hop.Table == table })
			leaf.mapped(inner)
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
	return consults
}

// Columns calls visit for each column that a condition reads, those of related rows too.
func Columns(c Cond, visit func(*Column)) {
	column := func(t Term) {
		if t.Column != nil {
			visit(t.Column)
		}
	}
	joins := func(on []Join) {
		for _, join := range on {
			visit(join.Inner)
			column(join.Outer)
		}
	}
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
			column(leaf.Left)
			column(leaf.Right)
		case *Exists:
			joins(leaf.On)
			Columns(leaf.Where, visit)
		case *Closure:
			for _, hop := range leaf.Path {
				joins(hop.On)
			}
			leaf.mapped(func(inner Cond) Cond {
				Columns(inner, visit)
				return inner
			})
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
}

// ParsesJSON reports whether a condition reads a column as JSON, which fails on a row that holds none.
func ParsesJSON(c Cond) (parses bool) {
	Map(c, func(c *Compare, _ bool) Cond {
		parses = parses || (c.Op == All || c.Op == Any) && c.Left.Column != nil && !c.Left.Column.Array
		return c
	})
	return parses
}
