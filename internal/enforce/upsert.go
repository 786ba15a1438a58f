package enforce

import (
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// An upsert's rows are checked before it runs, as creates or as updates. This file
// holds the edits that keep its SQL to what was checked.

// ConflictChecks returns the checks that the caller may read each hidden column in some expressions of DO UPDATE.
func (w *Write) ConflictChecks(expressions []sqllex.Span) (checks []authz.Check, err error) {
	columns := w.rw.maskedColumns(w.stmt.Write.Target, w.table, w.view.Mask)
	for _, span := range expressions {
		checks = append(checks, w.mustSee(w.mentions(span, columns))...)
	}
	return checks, w.rw.check()
}

// KeepCell gives a cell of VALUES the value of the stored row that it meets, unless a condition
// holds on that row. DO UPDATE then writes back what was there.
func (w *Write) KeepCell(cell sqllex.Span, column *rule.Column, when rule.Cond, stored []rule.Join) {
	label := w.stmt.Write.Target.Name
	w.out.Guard(cell, func() {
		w.out.Write("(SELECT ")
		w.out.Keep(when, cell, label, column.Name)
		w.out.Write(" FROM ")
		w.out.Target()
		w.out.Write(" WHERE ")
		w.out.Match(stored, label, "")
		w.out.Write(")")
	})
}

// ExpectRows limits DO UPDATE to the rows that were checked, given by their identities over
// a key. On any other row the statement fails with an error that sqlgen.Unexpected knows.
func (w *Write) ExpectRows(key []*rule.Column, identities []any) {
	outline, label := w.stmt.Write, w.label()
	span := sqllex.Span{From: outline.Set[0].Column.From, To: outline.End}
	w.out.Guard(span, func() {
		w.out.Copy(sqllex.Span{From: span.From, To: outline.Set[len(outline.Set)-1].Value.To})
		w.out.Write(" WHERE CASE WHEN ")
		w.out.Expect(label, key, identities)
		w.out.Write(" THEN (")
		if outline.Where.Empty() {
			w.out.Cond(rule.True, label)
		}
		w.out.Copy(outline.Where)
		w.out.Write(") END")
	})
}
