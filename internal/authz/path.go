package authz

import (
	"database/sql"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// This file finds the related rows through which a condition holds. It follows the condition
// that the statement would use, with one query for each relation that it crosses.

// PathRow mirrors gormown.PathRow.
type PathRow struct {
	Relation, Entity string
	Key              map[string]any
	Depth            int
}

// maxPathQueries bounds the search for one path.
const maxPathQueries = 1000

// visitedRow is a stored row, with as much of it as some conditions need.
type visitedRow struct {
	table *rule.Table
	// relation is the one that led to the row.
	relation string
	values   map[*rule.Column]any
	holds    map[rule.Leaf]bool
}

// identity tells apart the rows of tables that have a primary key.
func (r *visitedRow) identity() string {
	key := make([]any, len(r.table.Key))
	for i, column := range r.table.Key {
		key[i] = r.values[column]
	}
	return fmt.Sprintf("%s %#v", r.table.Entity, key)
}

// satisfies evaluates a condition whose leaves were read with the row.
func (r *visitedRow) satisfies(c rule.Cond) bool {
	return rule.Transform(c, true, func(leaf rule.Leaf, _ bool) rule.Cond { return rule.Const(r.holds[leaf]) }) == rule.True
}

// pathNode is a row on the path, with the rows that it leads to.
type pathNode struct {
	row  *visitedRow
	next []*pathNode
}

// to returns the node of a related row. Two conditions that hold through the same row share it.
func (n *pathNode) to(row *visitedRow) *pathNode {
	for _, known := range n.next {
		if known.row.relation == row.relation && known.row.identity() == row.identity() {
			return known
		}
	}
	n.next = append(n.next, &pathNode{row: row})
	return n.next[len(n.next)-1]
}

func (n *pathNode) appendTo(path []PathRow, depth int) []PathRow {
	for _, next := range n.next {
		row := PathRow{Relation: next.row.relation, Entity: next.row.table.Entity, Key: map[string]any{}, Depth: depth}
		for _, column := range next.row.table.Key {
			value, err := column.Type.Convert(next.row.values[column])
			if err != nil { // SQLite can store what is no value of the column's type
				value = next.row.values[column]
			}
			row.Key[column.Field] = value
		}
		path = next.appendTo(append(path, row), depth+1)
	}
	return path
}

// rowNeeds is what must be read of a row to follow some conditions from it.
type rowNeeds struct {
	leaves  []rule.Leaf
	columns []*rule.Column
}

func (n *rowNeeds) addColumn(column *rule.Column) {
	if !slices.Contains(n.columns, column) {
		n.columns = append(n.columns, column)
	}
}

func (n *rowNeeds) addJoins(on []rule.Join) {
	for _, join := range on {
		if join.Outer.Source == rule.Stored {
			n.addColumn(join.Outer.Column)
		}
	}
}

func (n *rowNeeds) add(c rule.Cond) {
	rule.Transform(c, true, func(leaf rule.Leaf, _ bool) rule.Cond {
		if slices.Contains(n.leaves, leaf) {
			return leaf
		}
		n.leaves = append(n.leaves, leaf)
		switch leaf := leaf.(type) {
		case *rule.Compare:
		case *rule.Exists:
			n.addJoins(leaf.On)
		case *rule.Closure:
			n.addStart(leaf)
		default:
			panic(rule.Unhandled(leaf))
		}
		return leaf
	})
}

// addStart adds what is needed of a row at which a recursion ends or takes its next step.
func (n *rowNeeds) addStart(c *rule.Closure) {
	n.add(c.Base)
	n.addJoins(c.Path[0].On)
	for _, step := range c.Steps {
		n.add(step[0])
	}
}

// pathSearch is the state of one search. Its errors go to the query's binder.
type pathSearch struct {
	*accessQuery
	queries int
}

// pathOf lists the related rows through which a bound condition holds on the row that is asked about.
// stored is false for a new row, whose values are in the condition already.
func (q *accessQuery) pathOf(c rule.Cond, stored bool) []PathRow {
	var needs rowNeeds
	needs.add(c)
	if !slices.ContainsFunc(needs.leaves, func(leaf rule.Leaf) bool { _, compares := leaf.(*rule.Compare); return !compares }) {
		return nil
	}
	conds := make([]rule.Cond, len(needs.leaves))
	for i, leaf := range needs.leaves {
		conds[i] = leaf
	}
	s, row := pathSearch{accessQuery: q}, &visitedRow{table: q.entity.Table, holds: map[rule.Leaf]bool{}}
	var holds []bool
	if stored {
		found := s.related(row, rule.Hop{Table: row.table, On: q.keys()}, rule.True, rowNeeds{columns: needs.columns}, 1)
		if found == nil {
			return nil
		}
		row, holds = found[0], q.ask(conds)[0]
	} else {
		holds = q.evaluate(conds)
	}
	for i, leaf := range needs.leaves {
		row.holds[leaf] = holds[i]
	}
	var root pathNode
	s.follow(&root, row, c, true)
	return root.appendTo(nil, 1)
}

// follow adds to a node the rows because of which a condition has the given outcome on its row. Of several
// alternatives it takes the first. The absence of a related row, as under $none, adds nothing.
func (s *pathSearch) follow(node *pathNode, row *visitedRow, c rule.Cond, outcome bool) {
	switch c := c.(type) {
	case rule.Const, *rule.Compare:
	case *rule.Negation:
		s.follow(node, row, c.Cond, !outcome)
	case *rule.Junction:
		for _, part := range c.Conds {
			if row.satisfies(part) != outcome {
				continue
			}
			s.follow(node, row, part, outcome)
			if c.Any == outcome {
				return
			}
		}
	case *rule.Exists:
		if !outcome {
			return
		}
		for _, found := range s.through(row, c) {
			s.follow(node.to(found), found, c.Where, true)
		}
	case *rule.Closure:
		if outcome {
			s.followClosure(node, row, c)
		}
	default:
		panic(rule.Unhandled(c))
	}
}

// trail is a row that a recursion has reached, and the way back to where it began.
type trail struct {
	row *visitedRow
	// from is nil for the first row. From that row, step led here, to a place in the recursion's path.
	from  *trail
	step  []rule.Cond
	place int
}

// followClosure searches breadth first, so it finds the shortest way to a row on which the base holds.
// It goes on from each row only once, so a cycle in the data ends.
func (s *pathSearch) followClosure(node *pathNode, first *visitedRow, c *rule.Closure) {
	seen := map[string]bool{first.identity(): true}
	for queue := []*trail{{row: first}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if at.row.satisfies(c.Base) {
			s.follow(s.retrace(node, at), at.row, c.Base, true)
			return
		}
		for _, step := range c.Steps {
			for _, next := range s.takeStep(c, step, at) {
				if id := next.row.identity(); !seen[id] {
					seen[id], queue = true, append(queue, next)
				}
			}
		}
	}
}

// takeStep returns the rows that one step of a recursion leads to.
func (s *pathSearch) takeStep(c *rule.Closure, step []rule.Cond, from *trail) []*trail {
	if !from.row.satisfies(step[0]) {
		return nil
	}
	// ahead[i] holds on the rows of hop i from which the step can be finished. Where the
	// path branches, it also leaves out the branches that lead to no grant.
	ahead, last := slices.Clone(step[1:]), len(c.Path)-1
	if slices.ContainsFunc(c.Path, func(h rule.Hop) bool { return h.Via.ToMany }) {
		ahead[last] = rule.And(ahead[last], c)
	}
	reached := []*trail{from}
	for i, hop := range c.Path {
		var needs rowNeeds
		needs.add(step[i+1])
		where := ahead[i]
		if i == last {
			needs.addStart(c)
		} else {
			needs.addJoins(c.Path[i+1].On)
			where = rule.And(where, c.Path[i+1].To(ahead[i+1]))
		}
		var next []*trail
		for _, at := range reached {
			for _, row := range s.related(at.row, hop, where, needs, maxPathQueries) {
				next = append(next, &trail{row, at, step, i + 1})
			}
		}
		reached = next
	}
	return reached
}

// retrace adds the rows of a trail to the node of its first row, and returns the node of its last.
func (s *pathSearch) retrace(first *pathNode, t *trail) *pathNode {
	if t.from == nil {
		return first
	}
	node := s.retrace(first, t.from)
	if t.place == 1 {
		s.follow(node, t.from.row, t.step[0], true)
	}
	node = node.to(t.row)
	s.follow(node, t.row, t.step[t.place], true)
	return node
}

// related reads the first rows, by key, that a hop leads to and on which a condition holds.
func (s *pathSearch) related(from *visitedRow, hop rule.Hop, where rule.Cond, needs rowNeeds, limit int) (found []*visitedRow) {
	if s.queries++; s.queries > maxPathQueries || s.binder.err != nil {
		return nil
	}
	on := slices.Clone(hop.On)
	for i, join := range on {
		if join.Outer.Source == rule.Stored {
			on[i].Outer = rule.Term{Source: rule.Given, Column: join.Inner, Value: from.values[join.Outer.Column]}
		}
	}
	needs.columns = slices.Clone(needs.columns)
	for _, column := range hop.Table.Key {
		needs.addColumn(column)
	}
	relation := hop.Via.Name
	if relation == "" {
		relation = "parent"
	}
	b := s.selectRelated(hop.Table, on, where, needs, limit)
	pool := ProbePool(s.req.engine.currentRLSHook(), s.req.db)
	s.binder.fail(sqlgen.Select(s.req.ctx, pool, b.String(), b.Args, func(rows *sql.Rows) error {
		row, err := needs.scan(rows)
		row.table, row.relation = hop.Table, relation
		for column, value := range row.values {
			if text, ok := value.([]byte); ok && s.req.engine.catalog.Dialect.Traits().ScansTextAsBytes && column.Type.Kind != rule.Bytes && utf8.Valid(text) {
				row.values[column] = string(text)
			}
		}
		found = append(found, row)
		return err
	}))
	return found
}

// selectRelated writes the query of related. It selects 1, the columns, and 1 or 0 for each leaf.
func (s *pathSearch) selectRelated(table *rule.Table, on []rule.Join, where rule.Cond, needs rowNeeds, limit int) *sqlgen.Builder {
	const alias = "gormown_path"
	b, located := s.req.builderFor(s.entity)
	b.Write("SELECT 1")
	for _, column := range needs.columns {
		b.Write(", ")
		b.Column(alias, column.Name)
	}
	for _, leaf := range needs.leaves {
		b.Write(", CASE WHEN ")
		b.Cond(leaf, alias)
		b.Write(" THEN 1 ELSE 0 END")
	}
	b.Write(" FROM ")
	b.Table(table)
	b.Write(" AS ", alias, " WHERE ")
	b.Match(on, alias, "")
	b.Write(" AND ")
	b.Cond(where, alias)
	b.Write(" ORDER BY 1")
	for _, column := range table.Key {
		b.Write(", ")
		b.Column(alias, column.Name)
	}
	b.Write(" LIMIT ")
	b.Int(limit)
	s.binder.fail(located())
	return b
}

// scan reads a row of selectRelated.
func (n *rowNeeds) scan(rows *sql.Rows) (*visitedRow, error) {
	values, holds, targets := make([]any, len(n.columns)), make([]bool, len(n.leaves)), []any{new(int)}
	for i := range values {
		targets = append(targets, &values[i])
	}
	for i := range holds {
		targets = append(targets, &holds[i])
	}
	err := rows.Scan(targets...)
	row := &visitedRow{values: map[*rule.Column]any{}, holds: map[rule.Leaf]bool{}}
	for i, column := range n.columns {
		row.values[column] = values[i]
	}
	for i, leaf := range n.leaves {
		row.holds[leaf] = holds[i]
	}
	return row, err
}
