package sqlgen

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Shape is one of the ways to write a condition on related rows. They give the same
// rows, and the wrong one for a statement can be a thousand times slower.
type Shape uint8

// The shapes.
const (
	// Up starts from each row and looks at its related rows. It suits a few rows that are given by key.
	Up Shape = iota
	// Hashed starts from the caller's grants, finds all keys that they lead to once, and tests each row against
	// that set. It suits rows that are found in another way, such as the first in some order.
	Hashed
	// Down finds the same set, and then the rows by an index on the key. It suits a statement over all of the caller's rows.
	Down
)

// Shaper chooses the shape for the conditions on one mention of a table.
type Shaper interface {
	ShapeOf(table *sqllex.Table) Shape
}

// Guide tells how a statement's rows can be found.
type Guide interface {
	// Indexed reports whether an index may be expected to find the rows with a value in a column.
	Indexed(column *rule.Column) bool
	// Pins reports whether the statement itself ties a column to given values, as in "WHERE folder_id = 7".
	Pins(table *sqllex.Table, column *rule.Column) bool
	// Repeats reports whether the statement itself joins a table to the rows that a condition on it looks up.
	Repeats(table *sqllex.Table, e *rule.Exists) bool
	// WritePinned appends a query for the distinct values that such a column has in those rows.
	WritePinned(table *sqllex.Table, column *rule.Column)
}

// shape returns the shape for the next relation.
func (b *Builder) shape() Shape {
	shape := b.inner
	if b.depth == 0 && b.Shaper != nil && b.Beside != nil {
		if b.shaped != b.Beside {
			b.shaped, b.chosen = b.Beside, b.Shaper.ShapeOf(b.Beside)
		}
		shape = max(b.chosen, b.least)
	}
	if b.onlyTests {
		return min(shape, Hashed)
	}
	return shape
}

// guided reports whether the condition being written is on a table of the statement itself, which the Guide knows.
func (b *Builder) guided() bool { return b.depth == 0 && b.Guide != nil && b.Beside != nil }

// nest runs write for a subquery whose own relations have a shape. It passes a prefix for aliases that no outer subquery uses.
func (b *Builder) nest(label string, inner Shape, write func(prefix string)) {
	depth, shape, onlyTests := b.depth, b.inner, b.onlyTests
	prefix := "gormown_r" + strconv.Itoa(depth)
	if captures(prefix, label) {
		prefix = "gormown_s" + strconv.Itoa(depth)
	}
	b.depth, b.inner, b.onlyTests = depth+1, inner, false
	write(prefix)
	b.depth, b.inner, b.onlyTests = depth, shape, onlyTests
}

// captures reports whether an alias with a prefix could hide the label of the row that a subquery is about. The statement's author chose that label.
func captures(prefix, label string) bool {
	return len(label) >= len(prefix) && strings.EqualFold(label[:len(prefix)], prefix)
}

// related appends an Exists that follows a relation.
func (b *Builder) related(e *rule.Exists, label string) {
	closure, rest := splitClosure(e.Where)
	shape := b.shape()
	computed := slices.ContainsFunc(e.On, func(j rule.Join) bool { return j.Outer.Source == rule.Computed })
	switch {
	case slices.ContainsFunc(e.On, func(j rule.Join) bool { return j.Outer.Source != rule.Stored }):
		shape = Up
	case !e.Via.ByCaller && closure != nil: // walking up from every row would be slower still
		shape = min(shape, Hashed)
	case !e.Via.ByCaller: // the set could be most of a table, so the database is left to choose
		shape = Up
	case shape == Down && b.guided() && !Finds(e, b.Guide):
		shape = Hashed
	}
	switch {
	case computed:
		b.exists(e, label)
	case closure != nil && b.Dialect.Quirks().NoOuterInDerived: // a recursion cannot start from the row
		b.memberOf(e, closure, rest, label, max(shape, Hashed))
	case shape != Up && closure != nil && b.isPinned(e):
		b.amongPinned(e, closure, rest, label)
	case shape == Up && closure != nil:
		b.nest(label, Up, func(prefix string) { b.walkUp(closure, rest, e.On, label, prefix) })
	case shape == Up && !b.keysStayOutside(e):
		// The relations inside are reached from many rows if this one is.
		b.nest(label, min(b.shape(), Hashed), func(alias string) {
			b.Write("EXISTS (")
			b.subquery(e.Table, true, func() {
				b.Write("SELECT 1 FROM ")
				b.source(e.Table, alias)
				b.Write(" WHERE ")
				b.equate(e.On, label, alias)
				b.and(e.Where, alias)
				b.planOnce(e)
			})
			b.Write(")")
		})
	default:
		b.memberOf(e, closure, rest, label, shape)
	}
}

// isPinned reports whether the statement gives the values of the key of a relation. Under a
// negation it does not count, as amongPinned fails on all other rows and would let those pass.
func (b *Builder) isPinned(e *rule.Exists) bool {
	return b.guided() && !b.onlyTests && len(e.On) == 1 && b.Guide.Pins(b.Beside, e.On[0].Outer.Column)
}

// amongPinned walks up once for each value of a pinned key, however many rows have it and however many grants the caller has.
func (b *Builder) amongPinned(e *rule.Exists, closure *rule.Closure, rest rule.Cond, label string) {
	key := e.On[0].Outer.Column
	b.Column(label, key.Name)
	b.Write(" IN (SELECT * FROM (")
	b.Guide.WritePinned(b.Beside, key)
	b.Write(b.Dialect.Barrier(), ") AS gormown_keys WHERE ")
	b.nest("", Up, func(prefix string) { b.walkUp(closure, rest, e.On, "gormown_keys", prefix) })
	b.Write(")")
}

// memberOf appends the test that a row's key is among those of all related rows that pass.
func (b *Builder) memberOf(e *rule.Exists, closure *rule.Closure, rest rule.Cond, label string, shape Shape) {
	open, end := " IN (", ")"
	if shape == Down && len(e.On) == 1 {
		open, end = b.Dialect.IndexedIn()
	}
	b.Write("(")
	b.keys(e.On, func(i int) { b.joined(e.On[i].Outer, label) })
	b.Write(")", open)
	b.nest(label, Down, func(alias string) {
		if closure != nil {
			b.walkDown(closure, rest, e.On, alias, shape)
			return
		}
		b.subquery(e.Table, false, func() {
			b.Write("SELECT ")
			b.keys(e.On, func(i int) { b.Column(alias, e.On[i].Inner.Name) })
			b.Write(" FROM ")
			b.source(e.Table, alias)
			b.Write(" WHERE ")
			b.Cond(e.Where, alias)
		})
	})
	b.Write(end)
}

// splitClosure reads a condition as "closure AND rest". The closure is nil if it has no such form.
func splitClosure(c rule.Cond) (closure *rule.Closure, rest rule.Cond) {
	parts := rule.Operands(c, false)
	for i, part := range parts {
		if closure, ok := part.(*rule.Closure); ok {
			return closure, rule.And(slices.Concat(parts[:i], parts[i+1:])...)
		}
	}
	return nil, c
}

// closure appends a Closure that stands anywhere else, as a relation from the row to itself.
func (b *Builder) closure(c *rule.Closure, label string) {
	on := make([]rule.Join, len(c.Table.Key))
	for i, column := range c.Table.Key {
		on[i] = rule.Join{Inner: column, Outer: rule.Term{Column: column}}
	}
	b.related(&rule.Exists{Table: c.Table, On: on, Where: c, Via: rule.Via{Name: c.Table.Entity, ByCaller: c.Path[0].Via.ByCaller}}, label)
}

func (b *Builder) source(table *rule.Table, alias string) {
	b.Table(table)
	b.Write(" AS ", alias)
}

// equate appends a join. The outer column stands left in every shape, so that the same collation counts in all.
func (b *Builder) equate(on []rule.Join, outer, inner string) {
	b.Each(len(on), " AND ", func(i int) {
		b.equal(on[i].Inner, func() { b.joined(on[i].Outer, outer) }, func() { b.Column(inner, on[i].Inner.Name) })
	})
}

func (b *Builder) and(c rule.Cond, label string) {
	if c != rule.True {
		b.Write(" AND ")
		b.Cond(c, label)
	}
}

// test appends a condition that is put to rows which have been found in another way.
func (b *Builder) test(c rule.Cond, label string) {
	before := b.onlyTests
	b.onlyTests = true
	b.Cond(c, label)
	b.onlyTests = before
}

// RecursesFrom reports whether a condition, outside any negation, follows a column to the start of a recursion.
func RecursesFrom(c rule.Cond, column *rule.Column) bool {
	switch c := c.(type) {
	case *rule.Junction:
		return slices.ContainsFunc(c.Conds, func(c rule.Cond) bool { return RecursesFrom(c, column) })
	case *rule.Exists:
		closure, _ := splitClosure(c.Where)
		return closure != nil && len(c.On) == 1 && c.On[0].Outer.Column == column
	case rule.Const, *rule.Negation, *rule.Compare, *rule.Closure:
		return false
	default:
		panic(rule.Unhandled(c))
	}
}
