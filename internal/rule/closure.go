package rule

import "slices"

// Closure holds on a row from which a path of relations, followed any number of times, leads to a
// row on which Base holds. It is how "whoever may read a folder's parent may read the folder" is written:
//
//	holds(x) = Base(x) OR (a step leads from x to y AND holds(y))
//
// The answer is the least one, so a cycle in the data adds nothing. A Closure is about a stored
// row, so it stands only inside an Exists.
type Closure struct {
	Table *Table
	Base  Cond
	// Path leads from a row of Table to rows of Table.
	Path []Hop
	// Steps holds the alternatives under which the path may be followed. Each has one condition for
	// the row that it starts from, and then one for the row that each hop reaches.
	Steps [][]Cond
}

// Hop is one relation of a path.
type Hop struct {
	Table *Table
	On    []Join
	Via   Via
}

// Same reports whether two hops join the same columns.
func (h Hop) Same(other Hop) bool { return h.Table == other.Table && sameJoins(h.On, other.On) }

// Close returns the Closure, or a simpler condition that means the same.
func Close(table *Table, base Cond, path []Hop, steps [][]Cond) Cond {
	steps = slices.DeleteFunc(slices.Clone(steps), func(step []Cond) bool { return slices.Contains(step, Cond(False)) })
	if base == True || base == False || len(steps) == 0 {
		return base
	}
	return &Closure{table, base, path, steps}
}

// mapped applies a function to each condition inside.
func (c *Closure) mapped(change func(Cond) Cond) Cond {
	base, steps := change(c.Base), make([][]Cond, len(c.Steps))
	same := base == c.Base
	for i, step := range c.Steps {
		steps[i] = make([]Cond, len(step))
		for j, part := range step {
			steps[i][j] = change(part)
			same = same && steps[i][j] == part
		}
	}
	if same {
		return c
	}
	return Close(c.Table, base, c.Path, steps)
}

// within reports whether c holds wherever other does, given a test of that for their parts.
func (c *Closure) within(other *Closure, implies func(a, b Cond) bool) bool {
	covered := func(step []Cond) bool {
		return slices.ContainsFunc(other.Steps, func(wider []Cond) bool { return slices.EqualFunc(step, wider, implies) })
	}
	return c.Table == other.Table && slices.EqualFunc(c.Path, other.Path, Hop.Same) && implies(c.Base, other.Base) &&
		!slices.ContainsFunc(c.Steps, func(step []Cond) bool { return !covered(step) })
}

// ByCaller reports whether an unbound condition holds only on rows that one of the caller's values finds,
// as "user_id = me" does. There are then usually few of them, and an index leads to them.
func ByCaller(c Cond) bool {
	switch c := c.(type) {
	case Const, *Negation:
		return c == False
	case *Junction:
		if c.Any {
			return !slices.ContainsFunc(c.Conds, func(c Cond) bool { return !ByCaller(c) })
		}
		return slices.ContainsFunc(c.Conds, ByCaller)
	case *Compare:
		return c.Left.Source == Stored && c.Right.Source == Caller && (c.Op == Eq || c.Op == In)
	case *Exists:
		return ByCaller(c.Where)
	case *Closure:
		return ByCaller(c.Base)
	default:
		panic(Unhandled(c))
	}
}

// Measure returns how many leaves a condition has, and how deep its subqueries nest.
func Measure(c Cond) (leaves, depth int) {
	inner := func(c Cond, levels int) {
		n, d := Measure(c)
		leaves, depth = leaves+n, max(depth, d+levels)
	}
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		leaves++
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			inner(leaf.Where, 1)
		case *Closure:
			for _, part := range append(slices.Concat(leaf.Steps...), leaf.Base) {
				inner(part, 1)
			}
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
	return leaves, depth
}

// Recursions returns the most closures in a condition that stand one inside another.
func Recursions(c Cond) (most int) {
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			most = max(most, Recursions(leaf.Where))
		case *Closure:
			for _, part := range append(slices.Concat(leaf.Steps...), leaf.Base) {
				most = max(most, Recursions(part)+1)
			}
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
	return most
}

// FollowsRelation reports whether a condition follows a relation, and not only parents and the ends of links.
func FollowsRelation(c Cond) (follows bool) {
	Transform(c, true, func(leaf Leaf, _ bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			follows = follows || leaf.Via.Name != "" || FollowsRelation(leaf.Where)
		case *Closure:
			follows = true
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
	return follows
}

// Tables visits the tables whose rows a condition looks for, at any depth. As in Transform, visit learns whether such a row grants or denies.
func Tables(c Cond, grants bool, visit func(table *Table, grants bool)) {
	Transform(c, grants, func(leaf Leaf, grants bool) Cond {
		switch leaf := leaf.(type) {
		case *Compare:
		case *Exists:
			visit(leaf.Table, grants)
			Tables(leaf.Where, grants, visit)
		case *Closure:
			for _, hop := range leaf.Path {
				visit(hop.Table, grants)
			}
			for _, step := range slices.Concat(leaf.Steps...) {
				Tables(step, grants, visit)
			}
			Tables(leaf.Base, grants, visit)
		default:
			panic(Unhandled(leaf))
		}
		return leaf
	})
}
