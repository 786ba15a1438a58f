package enforce

import (
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// No index serves a masked column. But a condition such as "email = ?" holds on no row on which the column
// is hidden. So the mask's own condition can join the filter, and the column is then compared as it is stored.
// A hidden value is then as safe as a hidden row: after an error the statement runs behind the barrier, with its masks.

// searched returns a read without the rows on which a column is hidden that the statement needs to be not NULL, and without that mask.
// It returns nil if it would change nothing.
func (rw *Rewrite) searched(r read) *read {
	stmt, mention := rw.stmt, r.mention
	if !rw.namesPartlyHidden(r) {
		return nil
	}
	narrowed, view := r, *r.view
	narrowed.view, view.Masks = &view, maps.Clone(view.Masks)
	for _, filter := range stmt.Filters(mention) {
		for _, term := range stmt.Terms(filter) {
			for _, ref := range stmt.Strict(term) {
				column := r.table.ByName[sqllex.Fold(ref.Name)]
				if mask, masked := view.Masks[column]; masked && mask != rule.False && rw.isColumnOf(ref, mention) {
					narrowed.rows = rule.And(narrowed.rows, r.mask(column))
					delete(view.Masks, column)
				}
			}
		}
	}
	if narrowed.alternatives = rw.alternatives(narrowed); narrowed.alternatives == nil && len(view.Masks) == len(r.view.Masks) {
		return nil
	}
	return &narrowed
}

// alternatives returns the terms of WHERE such as "name = ? OR email = ?", in which only some parts need a masked column.
// They keep their masks. A copy on the stored values lets no fewer rows through, and can use the indexes.
func (rw *Rewrite) alternatives(r read) (terms []sqllex.Span) {
	stmt, mention, block := rw.stmt, r.mention, r.mention.Block
	if !rw.namesPartlyHidden(r) || stmt.Dotted || block.LeftJoins || block.RightJoins || block.FullJoins {
		return nil
	}
	for _, term := range stmt.Terms(block.Where) {
		strict, masks := stmt.StrictInParts(term), []rule.Cond(nil)
		fits := strict != nil && !slices.ContainsFunc(stmt.Refs(term), func(ref sqllex.Ref) bool {
			column := r.table.ByName[sqllex.Fold(ref.Name)]
			mask := r.view.Mask(column)
			if mask != rule.True {
				masks = append(masks, mask)
			}
			return column == nil || !rw.isColumnOf(&ref, mention) || mask == rule.False || mask != rule.True && !isAmong(ref, strict)
		})
		if fits && masks != nil {
			terms = append(terms, term)
			rw.filters(rule.And(masks...))
		}
	}
	return terms
}

func isAmong(ref sqllex.Ref, refs []*sqllex.Ref) bool {
	return slices.ContainsFunc(refs, func(other *sqllex.Ref) bool { return other.Span == ref.Span })
}

// namesPartlyHidden reports whether the statement names a column of a stored table that is hidden on only some rows.
func (rw *Rewrite) namesPartlyHidden(r read) bool {
	for column, mask := range r.view.Masks {
		if mask != rule.False && rw.stmt.Mentions(rw.dialect.Key(column.Name)) {
			return r.mention.Renamed.Empty() && rw.lookup.governed(r.mention, r.table).Kind != dialect.Virtual
		}
	}
	return false
}

// isColumnOf reports whether a reference is certain to read a table's own column, and none that a join merges.
func (rw *Rewrite) isColumnOf(ref *sqllex.Ref, mention *sqllex.Table) bool {
	return (ref.Label != "" || !mention.Block.Merges) && rw.resolver().Reads(ref, mention.Source) == sqllex.Yes
}

// search does the same for one term of a write's WHERE. It must come before the term is masked.
func (w *Write) search(term sqllex.Span, columns []sqlgen.Masked) {
	stmt, found := w.stmt, w.mentions(term, columns)
	if len(found) == 0 || w.out.EditedWithin(term) || slices.ContainsFunc(stmt.Reads, func(t *sqllex.Table) bool { return term.Holds(t.Span.From) }) {
		return
	}
	visible, strict := rule.Cond(rule.True), stmt.StrictInParts(term)
	inParts := strict != nil
	if !inParts {
		strict = stmt.Strict(term)
	}
	for _, m := range found {
		if !m.certain || stmt.Write.Merges || !isAmong(m.ref, strict) {
			return
		}
		visible = rule.And(visible, m.Visible)
	}
	// Any other name that may be a hidden column of the target needs what hide does to it.
	for _, ref := range stmt.Refs(term) {
		isFound := slices.ContainsFunc(found, func(m mention) bool { return m.ref.Span == ref.Span })
		if !isFound && ref.Label == "" && w.view.Mask(w.table.ByName[sqllex.Fold(ref.Name)]) != rule.True {
			return
		}
	}
	if visible == rule.False {
		return
	}
	w.rw.filters(visible)
	w.out.Around(term, func() {
		if w.rw.barrier {
			w.out.Copy(term)
			return
		}
		if w.out.Write(" ("); inParts {
			w.out.Copy(term)
		} else {
			w.out.Cond(visible, w.label())
		}
		w.out.Write(") AND (")
		w.out.Verbatim(term)
		w.out.Write(")")
	})
}
