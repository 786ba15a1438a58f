package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A subquery in the place of a table is always right. But a database that compiles each statement pays
// for it on every call, and in some statements it stores the subquery's rows and loses their indexes.
// This file leaves the table where it is, if the text shows that the result is the same.

// filterInPlace adds the filter of a joined table to its ON or to WHERE, and reports whether it could.
func (rw *Rewrite) filterInPlace(r *read) bool {
	mention, block := r.mention, r.mention.Block
	joins, own := rw.stmt.Joins(block), slices.Index(block.Items, mention.Source)
	if joins == nil || own < 0 || !rw.mayStay(mention) {
		return false
	}
	switch write := rw.stmt.Write; {
	case own == 0 && block.RightJoins:
		rw.out.FilterIn(joins[1].On, mention, r.rows)
	case !joins[own].On.Empty() && !joins[own].Right:
		rw.out.FilterIn(joins[own].On, mention, r.rows)
	case !block.Where.Empty():
		rw.out.FilterIn(block.Where, mention, r.rows)
	case write != nil && block == &write.Block:
		return false
	case slices.Contains(rw.givenWhere, block):
		rw.out.FilterAfter("AND", mention, r.rows)
	default:
		rw.givenWhere = append(rw.givenWhere, block)
		rw.out.FilterAfter("WHERE", mention, r.rows)
	}
	return true
}

// mayStay reports whether a table's label and the names of its columns mean that table alone, all over its block.
func (rw *Rewrite) mayStay(mention *sqllex.Table) bool {
	stmt, label := rw.stmt, sqllex.Fold(mention.Source.Label)
	// MariaDB can crash on a recursive WITH query inside a subquery of a write, if it joins a table directly.
	if stmt.Syntax.MisplacesWith && len(stmt.With) > 0 && (stmt.Write != nil || len(stmt.With) > len(stmt.Parts)) {
		return false
	}
	// MySQL lets a subquery of a write read the written table only through a subquery in FROM.
	if write := stmt.Write; write != nil && mention.Block != &write.Block && rw.dialect.Quirks().NoTargetInSubquery &&
		slices.ContainsFunc(stmt.Targets, func(target *sqllex.Table) bool { return sqllex.Fold(target.Name) == sqllex.Fold(mention.Name) }) {
		return false
	}
	return mention.Renamed.Empty() && !slices.ContainsFunc(mention.Block.Items, func(item *sqllex.Source) bool {
		return item.Grouped() || item != mention.Source && sqllex.Fold(item.Label) == label
	})
}

// maskedOutput is an item of SELECT, without its alias, that stands for columns of which some are hidden.
type maskedOutput struct {
	expression sqllex.Span
	columns    []sqlgen.Masked
	aliased    bool
}

// maskedOutputs returns the outputs in which a table's hidden columns can be masked where they stand.
// It reports false if the statement may read one of them in any other way.
func (rw *Rewrite) maskedOutputs(r *read, columns []sqlgen.Masked) (outputs []maskedOutput, ok bool) {
	stmt, mention, block := rw.stmt, r.mention, r.mention.Block
	// A whole row, a NATURAL join, a virtual table and a column that the catalog does not list yet are read without a known name.
	if stmt.Syntax.WholeRowRefs || block.Merges || stmt.Dotted || r.view.Unlisted != rule.True || !rw.mayStay(mention) ||
		rw.lookup.governed(mention, r.table).Kind == dialect.Virtual {
		return nil, false
	}
	label := sqllex.Fold(mention.Source.Label)
	for _, item := range stmt.Outputs(block) {
		expression, alias := stmt.Output(item)
		ref := stmt.RefAt(expression)
		isOwn := ref != nil && (ref.Label == mention.Source.Label || ref.Label == "" && block.Sources == 1)
		if isOwn && ref.Name == "*" || block.Sources == 1 && item.To-item.From == 1 && stmt.At(item.From).Is("*") {
			outputs = append(outputs, maskedOutput{item, columns, false})
			continue
		} else if !isOwn {
			continue
		}
		// The databases differ in how they name an output that is spelled in another case than its column.
		name := stmt.Spelling(expression.To - 1)
		if i := slices.IndexFunc(columns, func(c sqlgen.Masked) bool { return c.Name == name }); i >= 0 && columns[i].Visible != rule.True {
			outputs = append(outputs, maskedOutput{expression, columns[i : i+1], alias != ""})
		}
	}
	if len(outputs) > 0 && (block.Nested || block.Compound || block.Rollup || slices.ContainsFunc(columns, func(c sqlgen.Masked) bool {
		return c.Visible != rule.True && (c.Collation != "" || c.Visible != rule.False && !block.GroupBy.Empty())
	})) {
		return nil, false
	}
	for i, t := range stmt.Tokens {
		before := stmt.At(i - 1)
		qualified := before.Is(".")
		switch {
		case t.Is("*"):
			if !qualified && (!block.List.Holds(i) || !stmt.At(i+1).Is(",") && i+1 != block.List.To) {
				continue
			}
		case !t.IsName(), before.Is("as"), !rw.hides(r, t.Text):
			continue
		}
		elsewhere := qualified && stmt.At(i-2).IsName() && sqllex.Fold(stmt.At(i-2).Text) != label
		if !elsewhere && !slices.ContainsFunc(outputs, func(o maskedOutput) bool { return o.expression.To == i+1 }) {
			return nil, false
		}
	}
	return outputs, true
}

// hides reports whether a name is that of a column which is hidden on some rows of a read.
func (rw *Rewrite) hides(r *read, name string) bool {
	return r.view.Mask(r.table.ByName[sqllex.Fold(name)]) != rule.True
}
