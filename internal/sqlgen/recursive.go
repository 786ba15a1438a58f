package sqlgen

import (
	"slices"
	"strconv"

	"github.com/gormown/gormown/internal/rule"
)

// A Closure is one recursive query in either direction. Each of its rows holds the columns that
// the next step joins on, as c0, c1, ..., and the outcome of the conditions on that row, as f0, f1, ....
// So no table is read twice for a step. UNION drops the rows that have been seen, which ends a cycle.

// walk is the state of one recursive query.
type walk struct {
	*Builder
	closure *rule.Closure
	// name is that of the query, and the prefix of its aliases.
	name    string
	columns []*rule.Column
	flags   []rule.Cond
}

// alias names the table at a place in the path. 0 is where a step starts.
func (w *walk) alias(place int) string { return w.name + "_" + strconv.Itoa(place) }

// carry has each row of the query hold a column, and returns the reference to it.
func (w *walk) carry(column *rule.Column) string {
	if !slices.Contains(w.columns, column) {
		w.columns = append(w.columns, column)
	}
	return w.name + ".c" + strconv.Itoa(slices.Index(w.columns, column))
}

// flag has each row of the query hold the outcome of a condition, and returns the test of it.
func (w *walk) flag(c rule.Cond) string {
	if c == rule.True {
		return "1 = 1"
	}
	i := slices.IndexFunc(w.flags, func(other rule.Cond) bool { return rule.Identical(c, other) })
	if i < 0 {
		i, w.flags = len(w.flags), append(w.flags, c)
	}
	return w.name + ".f" + strconv.Itoa(i) + " = 1"
}

// selectRow appends the list of a row of the query. All calls of carry and flag come before it.
func (w *walk) selectRow(alias string) {
	w.Write("SELECT ")
	w.Each(len(w.columns), ", ", func(i int) {
		w.Column(alias, w.columns[i].Name)
		w.Write(" AS c", strconv.Itoa(i))
		if w.isExact(w.columns[i]) { // or UNION would drop 'A' after 'a'
			w.Write(", ")
			w.bytesOf(func() { w.Column(alias, w.columns[i].Name) })
			w.Write(" AS b", strconv.Itoa(i))
		}
	})
	for i, c := range w.flags {
		w.Write(", CASE WHEN ")
		w.test(c, alias)
		w.Write(" THEN 1 ELSE 0 END AS f", strconv.Itoa(i))
	}
}

// steps appends the condition of a step. flags holds each step's test of the row that is in the query, at a place in the path.
func (w *walk) steps(flags []string, place int) {
	w.Write("(")
	w.Each(len(flags), " OR ", func(i int) {
		w.Write(flags[i])
		for at, c := range w.closure.Steps[i] {
			if at != place && c != rule.True {
				w.Write(" AND ")
				w.test(c, w.alias(at))
			}
		}
	})
	w.Write(")")
}

func (w *walk) stepFlags(place int) []string {
	flags := make([]string, len(w.closure.Steps))
	for i, step := range w.closure.Steps {
		flags[i] = w.flag(step[place])
	}
	return flags
}

// walkUp appends the test that the row called label is related, by on, to a row on which
// both start and the closure hold. It follows the path from there until it meets Base.
func (b *Builder) walkUp(c *rule.Closure, start rule.Cond, on []rule.Join, label, name string) {
	w, last := &walk{Builder: b, closure: c, name: name}, len(c.Path)
	var carried []string
	for _, join := range c.Path[0].On {
		carried = append(carried, w.carry(join.Outer.Column))
	}
	found, flags := w.flag(c.Base), w.stepFlags(0)

	w.Write("EXISTS (WITH RECURSIVE ", name, " AS (")
	w.beginMember()
	w.selectRow(w.alias(last))
	w.Write(" FROM ")
	w.source(c.Table, w.alias(last))
	w.Write(" WHERE ")
	w.equate(on, label, w.alias(last))
	w.and(start, w.alias(last))
	w.endMember()
	w.Write(" UNION ")
	w.beginMember()
	w.selectRow(w.alias(last))
	w.Write(" FROM ", name)
	for i, hop := range c.Path {
		w.Write(" JOIN ")
		w.source(hop.Table, w.alias(i+1))
		if w.Write(" ON "); i > 0 {
			w.equate(hop.On, w.alias(i), w.alias(i+1))
			continue
		}
		w.Each(len(hop.On), " AND ", func(j int) {
			w.equal(hop.On[j].Inner, func() { w.Write(carried[j]) }, func() { w.Column(w.alias(1), hop.On[j].Inner.Name) })
		})
	}
	w.Write(" WHERE NOT (", found, ") AND ")
	w.steps(flags, 0)
	w.endMember()
	w.selectDeep()
	w.Write("1 FROM ", name, " WHERE ", found, ")")
}

// walkDown appends a query for the inner keys of a join in the rows on which both keep and the closure hold.
// It starts from the rows of Base, and follows the path backward.
func (b *Builder) walkDown(c *rule.Closure, keep rule.Cond, on []rule.Join, name string, shape Shape) {
	w, last := &walk{Builder: b, closure: c, name: name}, len(c.Path)
	var selected, carried []string
	for _, join := range on {
		selected = append(selected, w.carry(join.Inner))
	}
	for _, join := range c.Path[last-1].On {
		carried = append(carried, w.carry(join.Inner))
	}
	kept, flags := w.flag(keep), w.stepFlags(last)
	if term := b.Term; b.Dialect.Quirks().NoOuterInDerived { // a probe's values are columns of an outer row
		b.Term = nil
		defer func() { b.Term = term }()
	}

	w.Write("WITH RECURSIVE ", name, " AS (")
	w.beginMember()
	w.selectRow(w.alias(0))
	w.Write(" FROM ")
	w.source(c.Table, w.alias(0))
	w.Write(" WHERE ")
	w.Cond(c.Base, w.alias(0))
	w.endMember()
	w.Write(" UNION ")
	w.beginMember()
	w.selectRow(w.alias(0))
	w.Write(" FROM ", name)
	for i, hop := range slices.Backward(c.Path) {
		from := c.Table
		if i > 0 {
			from = c.Path[i-1].Table
		}
		w.Write(" JOIN ")
		w.source(from, w.alias(i))
		if w.Write(" ON "); i < last-1 {
			w.equate(hop.On, w.alias(i), w.alias(i+1))
			continue
		}
		w.Each(len(hop.On), " AND ", func(j int) {
			w.equal(hop.On[j].Inner, func() { w.Column(w.alias(i), hop.On[j].Outer.Column.Name) }, func() { w.Write(carried[j]) })
		})
	}
	w.Write(" WHERE ")
	w.steps(flags, last)
	w.endMember()
	w.selectDeep()
	// PostgreSQL expects a recursion to give hundreds of times the rows that it starts from. If it expects
	// too many for a hash table, it goes through all of them for each row. Of distinct keys it expects 200.
	if shape == Hashed {
		w.Write("DISTINCT ")
	}
	w.keys(on, func(i int) { w.Write(selected[i]) })
	w.Write(" FROM ", name, " WHERE ", kept)
}
