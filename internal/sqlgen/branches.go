package sqlgen

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Branch is the rows that have one value in one column.
type Branch struct {
	Column *rule.Column
	Value  any
}

// Branches splits a condition that is nothing but an OR of equalities. It is nil
// for any other, and if there would be more than a number of them.
func Branches(rows rule.Cond, most int) []Branch {
	arms := []rule.Cond{rows}
	if j, ok := rows.(*rule.Junction); ok && j.Any {
		arms = j.Conds
	}
	var branches []Branch
	for _, arm := range arms {
		c, ok := arm.(*rule.Compare)
		if !ok || c.Op != rule.Eq && c.Op != rule.In || c.Left.Source != rule.Stored || c.Right.Source != rule.Given {
			return nil
		}
		values := []any{c.Right.Value}
		if list, ok := c.Right.Value.(*rule.List); ok {
			values = list.Values
		}
		if len(values) > most {
			return nil
		}
		for _, value := range values {
			if !slices.ContainsFunc(branches, func(b Branch) bool { return b.Column == c.Left.Column && rule.Equal(b.Value, value) }) {
				branches = append(branches, Branch{c.Left.Column, value})
			}
		}
	}
	if len(branches) > most {
		return nil
	}
	return branches
}

// Integer returns the value of a number or placeholder.
func (r *Rewriter) Integer(token int) (int, bool) {
	r.Argument(token) // it counts as asked for
	return r.Statement.Integer(token, r.vars[r.options:])
}

// TopOfEach puts the first rows of each branch, in the listing's order, in the place
// of its table. The first rows of all are among those. A row is left to the first
// branch that has it.
func (r *Rewriter) TopOfEach(table *sqllex.Table, branches []Branch, limit int, columns []Masked) {
	label, listing := r.Label(table), r.Statement.Listing
	r.Replace(table.Whole, func() {
		defer r.beside(r.beside(table))
		if columns != nil {
			r.Write(" (SELECT ")
			r.Columns(label, columns)
			r.Write(" FROM")
		}
		r.Write(" (")
		for i, branch := range branches {
			if i > 0 {
				r.Write(" UNION ALL ")
			}
			conds := []rule.Cond{rule.Is(branch.Column, rule.Eq, branch.Value)}
			for _, before := range branches[:i] {
				// Two uuids or integers never match one row. Two texts can, by the column's collation.
				if kind := branch.Column.Type.Kind; before.Column != branch.Column || kind != rule.UUID && kind != rule.Int {
					conds = append(conds, rule.Not(rule.Is(before.Column, rule.Eq, before.Value)))
				}
			}
			r.Write("(SELECT * FROM ")
			r.Copy(table.Whole)
			r.Write(" WHERE ")
			if r.Cond(rule.And(conds...), label); !table.Block.Where.Empty() {
				r.Write(" AND ")
				r.Copy(table.Block.Where)
			}
			r.Write(" ORDER BY ")
			r.Copy(listing.OrderBy)
			r.Write(" LIMIT ")
			r.Int(limit) // as a placeholder, it would be planned anew each time
			r.Write(")")
		}
		r.Write(") AS ")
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

func (r *Rewriter) inline(token int) {
	n, _ := r.Integer(token) // the caller has checked it
	r.Replace(sqllex.Span{From: token, To: token + 1}, func() { r.Int(n) })
}
