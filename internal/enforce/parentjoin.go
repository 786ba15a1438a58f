package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A child's filter looks up its parent. Where the statement joins that parent itself, a database that turns the
// lookup into a join plans with the parent twice, and misjudges the order. The lookup stays, as a test of each row.

// Repeats reports whether a query already ties a table's rows to the filtered parents that a condition looks up.
func (rw *Rewrite) Repeats(mention *sqllex.Table, e *rule.Exists) bool {
	i := slices.IndexFunc(rw.reads, func(r read) bool { return r.mention == mention })
	for j := 0; i >= 0 && j < len(rw.reads); j++ {
		child, parent := &rw.reads[i], &rw.reads[j]
		if !rw.mayRepeat(child, parent, e) {
			continue
		}
		var terms []sqllex.Span
		for _, filter := range rw.stmt.Filters(mention) {
			terms = append(terms, rw.stmt.Terms(filter)...)
		}
		if rw.equatesKeys(terms, child, parent, e) || rw.alwaysFinds(child, parent, e) {
			return true
		}
	}
	return false
}

// tightenJoin writes the left join of a parent as an inner one, if each visible child has a match.
// The database can then start from either table.
func (rw *Rewrite) tightenJoin(parent *read) {
	if !rw.dialect.Quirks().JoinsExists || !parent.mention.Block.LeftJoins {
		return
	}
	for i := range rw.reads {
		child := &rw.reads[i]
		if slices.ContainsFunc(rule.Operands(child.rows, false), func(c rule.Cond) bool {
			e, ok := c.(*rule.Exists)
			return ok && rw.mayRepeat(child, parent, e) && rw.alwaysFinds(child, parent, e)
		}) {
			rw.out.Replace(rw.joinOf(parent).Kind, func() { rw.out.Write(" ") })
			return
		}
	}
}

// mayRepeat reports whether each row that a child's condition finds also passes the filter of another read in its block.
// It holds only where a limit can end the work early. Over all rows, the extra join costs less than the test.
func (rw *Rewrite) mayRepeat(child, parent *read, e *rule.Exists) bool {
	block := child.mention.Block
	if rw.stmt.Write != nil || rw.barrier || !block.Limited || !block.GroupBy.Empty() || block.Locked() {
		return false
	}
	return parent.table == e.Table && parent.mention.Block == block && child.mention != parent.mention && len(e.On) > 0 &&
		child.mention.Renamed.Empty() && parent.mention.Renamed.Empty() && parent.rows != rule.True && rule.Implies(e.Where, parent.rows)
}

// alwaysFinds reports whether a parent's left join asks for no more than the child's filter has found.
func (rw *Rewrite) alwaysFinds(child, parent *read, e *rule.Exists) bool {
	isWhole := func(r *read) bool {
		return !r.table.Family && sqlgen.NameOf(r.mention) == r.table.OwnName() && r.mention.Partition.Empty()
	}
	join := rw.joinOf(parent)
	if !join.Left || child.mention.Block.RightJoins || rw.joinOf(child).Left || parent.narrowed != nil ||
		!isWhole(child) || !isWhole(parent) || !slices.Contains(rule.Operands(child.rows, false), rule.Cond(e)) {
		return false
	}
	terms := rw.stmt.Terms(join.On)
	return len(terms) == len(e.On) && rw.equatesKeys(terms, child, parent, e)
}

// joinOf returns the join of a read, or the zero value if it is not known.
func (rw *Rewrite) joinOf(r *read) sqllex.Join {
	block := r.mention.Block
	if joins, own := rw.stmt.Joins(block), slices.Index(block.Items, r.mention.Source); joins != nil && own >= 0 {
		return joins[own]
	}
	return sqllex.Join{}
}

// equatesKeys reports whether there is a term "child.column = parent.column" for each part of a key, with no column hidden.
func (rw *Rewrite) equatesKeys(terms []sqllex.Span, child, parent *read, e *rule.Exists) bool {
	is := func(ref *sqllex.Ref, r *read, column *rule.Column) bool {
		return r.table.ByName[sqllex.Fold(ref.Name)] == column && r.view.Mask(column) == rule.True && rw.isColumnOf(ref, r.mention)
	}
	for _, key := range e.On {
		if key.Outer.Source != rule.Stored || !slices.ContainsFunc(terms, func(term sqllex.Span) bool {
			a, b, ok := rw.stmt.Comparison(term)
			return ok && a != nil && b != nil && b.Span.From == a.Span.To+1 && rw.stmt.At(a.Span.To).Is("=") &&
				(is(a, child, key.Outer.Column) && is(b, parent, key.Inner) || is(b, child, key.Outer.Column) && is(a, parent, key.Inner))
		}) {
			return false
		}
	}
	return true
}
