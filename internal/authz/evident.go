package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// evident narrows a bound condition to the rows on which the caller could tell, from the related rows and
// fields that they may read, that it holds. The result depends on nothing that is hidden from them.
//
// "The project has a hold" is evident if they may read one such hold. "The project has no hold"
// is evident only if the policy lets them read every hold that would count. readable is the
// condition under which they read the row itself: seeing the row tells them that it holds.
func (r *Request) evident(c, readable rule.Cond) rule.Cond {
	narrowed := rule.Transform(c, true, func(leaf rule.Leaf, grants bool) rule.Cond {
		switch {
		case !rule.FollowsRelation(leaf):
			return leaf
		case rule.Implies(readable, leaf):
			return rule.True
		case rule.Implies(readable, rule.Not(leaf)):
			return rule.False
		case policy.NestsTooDeep(leaf):
			return rule.Const(!grants)
		}
		return r.acrossRelation(leaf, grants)
	})
	if narrowed != c && policy.NestsTooDeep(narrowed) {
		return rule.False
	}
	return narrowed
}

// acrossRelation rewrites a leaf to look only at related rows that the caller may read. With sure, the result
// holds only where the leaf does. Without, it holds wherever the leaf does.
func (r *Request) acrossRelation(leaf rule.Leaf, sure bool) rule.Cond {
	complete := true
	onRow := func(table *rule.Table, c rule.Cond, keys ...*rule.Column) rule.Cond {
		v := r.viewOrNothing(table)
		visible := rule.And(v.Rows, v.masksOf(keys))
		complete = complete && rule.Implies(c, visible)
		return rule.And(visible, rule.Transform(c, sure, func(inner rule.Leaf, sure bool) rule.Cond {
			shown := v.masksOf(testedColumns(inner))
			if sure {
				return rule.And(shown, r.acrossRelation(inner, true))
			}
			return rule.Or(rule.Not(shown), r.acrossRelation(inner, false))
		}))
	}
	var seen rule.Cond
	switch leaf := leaf.(type) {
	case *rule.Compare:
		return leaf
	case *rule.Exists:
		seen = leaf.With(onRow(leaf.Table, leaf.Where, joinedColumns(leaf.Table, leaf.Hop())...))
	case *rule.Closure:
		steps := make([][]rule.Cond, len(leaf.Steps))
		for i, step := range leaf.Steps {
			for place, c := range step {
				table := leaf.Table
				if place > 0 {
					table = leaf.Path[place-1].Table
				}
				steps[i] = append(steps[i], onRow(table, c, joinedColumns(table, leaf.Path...)...))
			}
		}
		seen = rule.Close(leaf.Table, onRow(leaf.Table, leaf.Base), leaf.Path, steps)
	default:
		panic(rule.Unhandled(leaf))
	}
	if !sure && !complete { // a hidden row could make it hold
		return rule.True
	}
	return seen
}

// viewOrNothing is the caller's view of a table that a relation leads to. Everyone reads an exempt link table.
func (r *Request) viewOrNothing(table *rule.Table) *View {
	if r.catalog.ByTable[table] == nil || r.caller.isUnchecked() {
		return &View{Rows: rule.True, Unlisted: rule.True}
	}
	v, err := r.View(table)
	if err != nil {
		return &View{Rows: rule.False, Unlisted: rule.False}
	}
	return v
}

// masksOf holds on the readable rows on which all of some columns may be read.
func (v *View) masksOf(columns []*rule.Column) rule.Cond {
	masks := make([]rule.Cond, len(columns))
	for i, column := range columns {
		masks[i] = v.Mask(column)
	}
	return rule.And(masks...)
}

// testedColumns lists the stored columns of its own row that a condition depends on.
func testedColumns(c rule.Cond) (columns []*rule.Column) {
	rule.Terms(c, func(t rule.Term) {
		if t.Source == rule.Stored && t.Column != nil {
			columns = append(columns, t.Column)
		}
	})
	return columns
}

// joinedColumns lists the columns of a table by which some hops reach it or leave it.
func joinedColumns(table *rule.Table, hops ...rule.Hop) (columns []*rule.Column) {
	for _, hop := range hops {
		for _, join := range hop.On {
			columns = append(columns, join.Inner, join.Outer.Column)
		}
	}
	return slices.DeleteFunc(columns, func(column *rule.Column) bool { return column == nil || column.Table != table })
}

// SeesAll reports whether the caller may read every field of every row on a path.
func (r *Request) SeesAll(path []PathRow) (bool, error) {
	for _, e := range r.catalog.Governed() { // which leaves out only exempt link tables
		var questions []sqlgen.Question
		for _, row := range path {
			if row.Entity != e.Entity {
				continue
			}
			v := r.viewOrNothing(e.Table)
			question := sqlgen.Question{Match: keyNamed(e, row.Key), Conds: []rule.Cond{rule.And(v.Rows, v.masksOf(e.Columns))}}
			switch visible := question.Conds[0]; {
			case visible == rule.True:
			case visible == rule.False, question.Match == nil:
				return false, nil
			default:
				questions = append(questions, question)
			}
		}
		b := r.binderFor(e)
		if slices.ContainsFunc(b.probe(questions), func(a *sqlgen.Answer) bool { return a == nil || !a.Holds[0] }) || b.err != nil {
			return false, b.err
		}
	}
	return true, nil
}
