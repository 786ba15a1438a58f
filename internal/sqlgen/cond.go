package sqlgen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// Cond appends a condition on the row of the table called label. The text binds
// at least as tightly as NOT, and is true exactly where the condition holds;
// elsewhere it is false or NULL.
func (b *Builder) Cond(c rule.Cond, label string) {
	if b.lifted(c, label) {
		return
	}
	switch c := c.(type) {
	case rule.Const:
		if c {
			b.Write("1 = 1")
		} else {
			b.Write("1 = 0")
		}
	case *rule.Junction:
		if shorter := b.withLists(c); shorter != nil {
			b.Cond(shorter, label)
		} else if HasRelation(c) && b.shape() == Down {
			b.finding(c, label)
		} else {
			b.junction(c.Any, c.Conds, label)
		}
	case *rule.Negation:
		b.Write("(")
		b.test(c.Cond, label)
		b.Write(") IS NOT TRUE")
	case *rule.Compare:
		if b.Leaf == nil || !b.Leaf(c, label) {
			b.compare(c, label)
		}
	case *rule.Exists:
		if b.nesting == 0 && b.Dialect.Quirks().JoinsExists && b.guided() && b.Guide.Repeats(b.Beside, c) {
			b.Write("(")
			defer b.Write(") IS TRUE")
		}
		b.enter(c)
		if c.Via.Name == "" && !rule.FollowsRelation(c.Where) {
			b.exists(c, label)
		} else {
			b.related(c, label)
		}
		b.leave()
	case *rule.Closure:
		b.closure(c, label)
	default:
		panic(rule.Unhandled(c))
	}
}

// compare panics on an operator that the dialect does not know, as the SQL would lack its test.
func (b *Builder) compare(c *rule.Compare, label string) {
	before := b.text.Len()
	b.Dialect.Compare(b, c, label)
	if b.text.Len() == before {
		panic(fmt.Sprintf("gormown: no SQL for the operator %d", c.Op))
	}
}

// longJunction is where a chain gets halved, to stay within SQLite's limit on
// the depth of an expression. The depths of nested subqueries add up.
const longJunction, longDeepJunction = 64, 8

func (b *Builder) junction(anyOf bool, conds []rule.Cond, label string) {
	operator := " AND "
	if anyOf {
		operator = " OR "
	}
	b.Write("(")
	if half := len(conds) / 2; len(conds) > longJunction || len(conds) > longDeepJunction && b.splitsDepth() {
		b.junction(anyOf, conds[:half], label)
		b.Write(operator)
		b.junction(anyOf, conds[half:], label)
	} else {
		for i, c := range conds {
			if i > 0 {
				b.Write(operator)
			}
			b.Cond(c, label)
		}
	}
	b.Write(")")
}

// Value appends a term: a column of the row called label, or a placeholder.
func (b *Builder) Value(t rule.Term, label string) {
	switch {
	case t.Source == rule.Stored:
		b.Column(label, t.Column.Name)
	case b.Term != nil && b.Term(t, rule.Eq):
	default:
		b.Given(t.Value)
	}
}

// List appends the list on the right of a comparison, as one argument.
func (b *Builder) List(c *rule.Compare, encode func([]any) string) {
	if b.Term != nil && b.Term(c.Right, c.Op) {
		return
	}
	if list, _ := c.Right.Value.(*rule.List); list.Hole != nil {
		b.Arg(EncodedHole{list.Hole.Index, encode})
	} else {
		b.Arg(list.Encoded(encode))
	}
}

// joined appends a term of this row as the key of another table's.
func (b *Builder) joined(t rule.Term, label string) {
	if t.Source != rule.Computed && !t.Deferred || t.Storage == nil {
		b.Value(t, label)
	} else {
		b.Dialect.JoinKey(b, t, label)
	}
}

func (b *Builder) exists(e *rule.Exists, label string) {
	inner := "gormown_a"
	if captures(inner, label) {
		inner = "gormown_b"
	}
	// Inside the subquery, the names in a caller's expression would mean other columns.
	outside := b.keysStayOutside(e) || slices.ContainsFunc(e.On, func(j rule.Join) bool { return j.Outer.Source == rule.Computed })
	if outside {
		b.Write("(")
		b.keys(e.On, func(i int) { b.joined(e.On[i].Outer, label) })
		b.Write(") IN (")
	} else {
		b.Write("EXISTS (")
	}
	b.subquery(e.Table, !outside, func() {
		if b.Write("SELECT "); outside {
			b.keys(e.On, func(i int) { b.Column(inner, e.On[i].Inner.Name) })
		} else {
			b.Write("1")
		}
		b.Write(" FROM ")
		b.source(e.Table, inner)
		b.Write(" WHERE ")
		for _, join := range e.On {
			if !outside {
				b.equal(join.Inner, func() { b.Column(inner, join.Inner.Name) }, func() { b.joined(join.Outer, label) })
				b.Write(" AND ")
			}
		}
		if b.Cond(e.Where, inner); !outside {
			b.planOnce(e)
		}
	})
	b.Write(")")
}

// Match appends the equalities that find a row by a key, as the database's own index does.
func (b *Builder) Match(on []rule.Join, inner, outer string) {
	b.Each(len(on), " AND ", func(i int) {
		b.Column(inner, on[i].Inner.Name)
		b.Write(" = ")
		if on[i].Outer.Source != rule.Stored && b.HoldsNumbersAsText(on[i].Inner) {
			b.Write("CONCAT(")
			defer b.Write(")")
		}
		b.joined(on[i].Outer, outer)
	})
}

// HoldsNumbersAsText reports whether a Go integer stands for a string column that would be compared with it as a number.
// The key 1 would then find the row '001', which neither a unique index nor a foreign key takes for the same.
func (b *Builder) HoldsNumbersAsText(column *rule.Column) bool {
	if column.Type.Kind != rule.Int || b.Dialect.Quirks().BytesOpen == "" {
		return false
	}
	declared, _ := b.Declared(column)
	return strings.Contains(declared, "char") || strings.HasSuffix(declared, "text")
}

// Each appends n items with a separator between them.
func (b *Builder) Each(n int, separator string, write func(i int)) {
	for i := range n {
		if i > 0 {
			b.Write(separator)
		}
		write(i)
	}
}
