package enforce

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// A column that is hidden on all rows is NULL, but not every planner sees that in its mask. It then reads all
// rows to test or sort them. This file tells it what follows from the NULL. No mask is taken off for that.

// foldHidden marks the conditions that cannot hold for a read's hidden columns, and does not sort by those.
func (rw *Rewrite) foldHidden(r *read) {
	stmt, mention, block := rw.stmt, r.mention, r.mention.Block
	if !rw.dialect.Traits().FoldsNoMask || !r.view.Masked() || !mention.Renamed.Empty() {
		return
	}
	isNull := func(ref *sqllex.Ref) bool {
		column := r.table.ByName[sqllex.Fold(ref.Name)]
		return column != nil && r.view.Mask(column) == rule.False && rw.isColumnOf(ref, mention)
	}
	for _, filter := range stmt.Filters(mention) {
		rw.markDeadEnds(filter, isNull)
	}
	if block.OrderBy.Empty() || block.Compound || block.Rollup {
		return
	}
	for _, item := range stmt.Split(block.OrderBy) {
		if last := stmt.At(item.To - 1); last.Is("asc") || last.Is("desc") {
			item.To--
		}
		if ref := stmt.RefAt(item); ref != nil && isNull(ref) && !rw.mayNameOtherOutput(ref, mention) {
			rw.out.Replace(item, func() { rw.out.Write(" NULL ") })
		}
	}
}

// foldHidden does the same for one term of a write's WHERE, given the hidden columns that it mentions.
func (w *Write) foldHidden(term sqllex.Span, found []mention) {
	if len(found) == 0 || !w.dialect.Traits().FoldsNoMask || w.stmt.Write.Merges {
		return
	}
	w.rw.markDeadEnds(term, func(ref *sqllex.Ref) bool {
		return slices.ContainsFunc(found, func(m mention) bool { return m.ref.Span == ref.Span && m.certain && m.Visible == rule.False })
	})
}

func (rw *Rewrite) markDeadEnds(condition sqllex.Span, isNull func(*sqllex.Ref) bool) {
	for _, part := range rw.stmt.DeadEnds(condition, isNull) {
		rw.out.Around(part, func() {
			rw.out.Write(" (1 = 0 AND (")
			rw.out.Copy(part)
			rw.out.Write(")) ")
		})
	}
}

// mayNameOtherOutput reports whether an item of ORDER BY could mean an output that is not a table's column of that name.
func (rw *Rewrite) mayNameOtherOutput(ref *sqllex.Ref, table *sqllex.Table) bool {
	if ref.Label != "" {
		return false
	}
	return slices.ContainsFunc(table.Block.Items, func(item *sqllex.Source) bool {
		return item != table.Source && rw.resolver().Reads(ref, item) != sqllex.No
	}) || slices.ContainsFunc(rw.stmt.Outputs(table.Block), func(item sqllex.Span) bool {
		if own := rw.stmt.RefAt(item); own != nil && rw.isColumnOf(own, table) {
			return false
		}
		return strings.Contains(sqllex.Fold(rw.stmt.Source(item)), sqllex.Fold(ref.Name))
	})
}
