package sqlgen

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// The shape Down is fast only where an index uses its keys. Where PostgreSQL tests rows against them
// instead, it goes through all keys for each row. So Down is kept for conditions that can find rows.

// HasRelation reports whether a condition follows a relation from the caller's grants, outside any negation.
func HasRelation(c rule.Cond) bool {
	switch c := c.(type) {
	case *rule.Junction:
		return slices.ContainsFunc(c.Conds, HasRelation)
	case *rule.Exists:
		return c.Via.ByCaller
	case rule.Const, *rule.Negation, *rule.Compare, *rule.Closure:
		return false
	default:
		panic(rule.Unhandled(c))
	}
}

// Finds reports whether indexes lead to all rows on which a condition holds.
func Finds(c rule.Cond, guide Guide) bool {
	switch c := c.(type) {
	case *rule.Junction:
		if c.Any {
			return !slices.ContainsFunc(c.Conds, func(c rule.Cond) bool { return !Finds(c, guide) })
		}
		return slices.ContainsFunc(c.Conds, func(c rule.Cond) bool { return Finds(c, guide) })
	case *rule.Exists:
		return c.Via.ByCaller && len(c.On) == 1 && c.On[0].Outer.Source == rule.Stored && guide.Indexed(c.On[0].Outer.Column)
	case *rule.Compare:
		return c.Left.Source == rule.Stored && c.Right.Source != rule.Stored && guide.Indexed(c.Left.Column)
	case rule.Const, *rule.Negation, *rule.Closure:
		return false
	default:
		panic(rule.Unhandled(c))
	}
}

// FindsByRelation reports whether a condition Finds its rows, and follows a relation to do so.
func FindsByRelation(c rule.Cond, guide Guide) bool {
	if j, ok := c.(*rule.Junction); ok && !j.Any {
		return slices.ContainsFunc(j.Conds, func(c rule.Cond) bool { return FindsByRelation(c, guide) })
	}
	return HasRelation(c) && Finds(c, guide)
}

// finding appends a junction in the shape Down. An OR finds rows only if each of its
// parts does. In an AND one part finds them, and the other parts test them.
func (b *Builder) finding(j *rule.Junction, label string) {
	finds := func(c rule.Cond) bool { return HasRelation(c) && (!b.guided() || FindsByRelation(c, b.Guide)) }
	first := slices.IndexFunc(j.Conds, finds)
	switch {
	case !finds(j):
		b.onlyTests = true
		b.junction(j.Any, j.Conds, label)
		b.onlyTests = false
	case j.Any && b.Dialect.Quirks().OrScans && b.needsUnion(tableOf(j)):
		b.findByUnion(j, label)
	case j.Any || !slices.ContainsFunc(j.Conds[first+1:], HasRelation):
		b.junction(j.Any, j.Conds, label)
	default:
		b.Write("(")
		b.junction(false, j.Conds[:first+1], label)
		b.Write(" AND ")
		b.test(rule.And(j.Conds[first+1:]...), label)
		b.Write(")")
	}
}

// tableOf returns the table that a condition is on, if it Finds its rows by a relation.
func tableOf(c rule.Cond) (table *rule.Table) {
	rule.Terms(c, func(t rule.Term) {
		if t.Source == rule.Stored {
			table = t.Column.Table
		}
	})
	return table
}

// needsUnion reports whether the policy is the only way to the rows of a plain query on one table.
func (b *Builder) needsUnion(table *rule.Table) bool {
	if !b.guided() || b.written != "" || b.Current || len(table.Key) == 0 {
		return false
	}
	block := b.Beside.Block
	return block != nil && block.Outer == nil && len(block.Items) == 1 && !block.Locked() &&
		!slices.ContainsFunc(table.Columns, func(column *rule.Column) bool { return b.Guide.Pins(b.Beside, column) })
}

// findByUnion finds the keys of the rows with one query for each part of an OR, so that each has its own index. The
// OR itself still tests each row, since nothing says that the model's key is unique in the table.
func (b *Builder) findByUnion(j *rule.Junction, label string) {
	key := tableOf(j).Key
	columns := func() { b.Each(len(key), ", ", func(i int) { b.Column(label, key[i].Name) }) }
	b.Write("((")
	columns()
	b.Write(") IN (SELECT * FROM (")
	b.Each(len(j.Conds), " UNION ", func(i int) {
		b.Write("SELECT ")
		columns()
		b.Write(" FROM ")
		b.Target()
		b.Write(" AS ")
		b.Name(label)
		b.Write(" WHERE ")
		b.Cond(j.Conds[i], label)
	})
	b.Write(") AS gormown_found) AND ")
	b.test(j, label)
	b.Write(")")
}

// Window puts in the place of a listing's table some rows among which its first limit rows are. It
// tests the table's first size rows, in the listing's order, and stops when limit of them have passed.
// That serves a caller who sees much. If too few pass, it takes all of the caller's rows in the shape Down.
// gateByLimit is for a database that skips that second query only under LIMIT 0, and not under a false condition.
func (r *Rewriter) Window(table *sqllex.Table, rows rule.Cond, limit, size int, columns []Masked, gateByLimit bool) {
	label, listing := r.Label(table), r.Statement.Listing
	first := func(n int) {
		if !listing.OrderBy.Empty() {
			r.Write(" ORDER BY ")
			r.Copy(listing.OrderBy)
		}
		r.Write(" LIMIT ")
		r.Int(n) // as a placeholder, it would be planned anew each time
	}
	all := func() {
		r.Write("SELECT * FROM ")
		r.Copy(table.Whole)
		r.Write(" WHERE 1 = 1")
		r.AndEach(r.Statement.Terms(table.Block.Where))
	}
	passed := func(operator string) {
		r.Write("(SELECT count(*) FROM gormown_first) ", operator, " ")
		r.Int(limit)
	}
	r.Replace(table.Whole, func() {
		defer r.beside(r.beside(table))
		if columns != nil {
			r.Write(" (SELECT ")
			r.Columns(label, columns)
			r.Write(" FROM")
		}
		if r.Write(" (WITH gormown_first AS "); !r.Dialect.Quirks().NoMaterialized {
			r.Write("MATERIALIZED ")
		}
		r.Write("(SELECT * FROM (")
		all()
		first(size)
		r.Write(") AS ")
		r.Name(label)
		r.Write(" WHERE ")
		r.test(rows, label)
		first(limit)
		r.Write(") SELECT * FROM gormown_first WHERE ")
		passed("=")
		r.Write(" UNION ALL SELECT * FROM (")
		all()
		r.Write(" AND ")
		r.least = Down
		r.Cond(rows, label)
		r.least = Up
		// Either end also keeps the database from walking the index of the order once more.
		if gateByLimit {
			r.Write(" LIMIT CASE WHEN ")
			passed("<")
			r.Write(" THEN -1 ELSE 0 END")
		} else {
			r.Write(" AND ")
			passed("<")
			r.Write(r.Dialect.Barrier())
		}
		r.Write(") AS gormown_all) AS ")
		if r.Name(label); columns != nil {
			r.Write(") AS ")
			r.Name(label)
		}
		r.Write(" ")
	})
	if r.inline(listing.Limit); listing.Offset != 0 {
		r.inline(listing.Offset)
	}
}
