package enforce

import (
	"fmt"
	"slices"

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

// StoredCell gives a cell of VALUES the value of the stored row that it meets. MySQL lets an INSERT read its table under another name.
func (w *Write) StoredCell(cell sqllex.Span, column *rule.Column, stored []rule.Join) {
	const label = "gormown_stored"
	w.out.Guard(cell, func() {
		w.out.Write("(SELECT ")
		w.out.Column(label, column.Name)
		w.out.Write(" FROM ")
		w.out.Target()
		w.out.Write(" AS ", label, " WHERE ")
		w.out.Match(stored, label, "")
		w.out.Write(" LIMIT 1)")
	})
}

// BindCell gives a cell of VALUES an argument in the place of what it has. alone says that no other cell shares a placeholder with it.
func (w *Write) BindCell(cell sqllex.Span, argument any, alone bool) {
	if alone && cell.To == cell.From+1 && w.out.Rebind(cell.From, argument) {
		return
	}
	w.out.Guard(cell, func() { w.out.Arg(argument) })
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

// Kept names the stored rows on which one assignment of the update half leaves its column as it is.
type Kept struct {
	Column *rule.Column
	// Rows holds their identities.
	Rows []any
	// All, in the place of Rows, stands for each row that the upsert meets.
	All bool
}

// KeepAssigned has one assignment of the update half leave its column as it is on some rows, given by their identities over a key.
func (w *Write) KeepAssigned(assignment int, key []*rule.Column, kept Kept) {
	value, label := w.stmt.Write.Set[assignment].Value, w.label()
	switch {
	case kept.All:
		w.out.Guard(value, func() { w.out.Column(label, kept.Column.Name) })
	case len(kept.Rows) > 0:
		w.out.Guard(value, func() {
			w.out.Write("CASE WHEN ")
			w.dialect.Among(&w.out.Builder, label, key, kept.Rows)
			open, end := w.keptForm(value, kept.Column)
			w.out.Write(" THEN ", open)
			w.out.Column(label, kept.Column.Name)
			w.out.Write(end, " ELSE ")
			w.out.Copy(value)
			w.out.Write(" END")
		})
	}
}

// Met names the stored rows that an upsert has found by one unique key.
type Met struct {
	On []*rule.Column
	// Rows holds their identities.
	Rows []any
}

// GuardAssignments is ExpectRows for an update half without WHERE. A first assignment, which changes
// nothing, fails on a row that was not checked. kept has an entry for each of the statement's own assignments.
func (w *Write) GuardAssignments(key []*rule.Column, met []Met, kept []Kept) error {
	outline, label := w.stmt.Write, w.label()
	if outline.Modifier != "" {
		return w.authority.Unscopable(w.table, "IGNORE lets an upsert store other values than it was given", "leave IGNORE out")
	}
	keyChanged := false
	for i, k := range kept {
		if (k.All || k.Rows != nil) && keyChanged {
			return w.authority.Unscopable(w.table, fmt.Sprintf("the upsert assigns the key before %s, which is to stay as it is", k.Column.Field), "assign the key last, or not at all")
		}
		keyChanged = keyChanged || slices.ContainsFunc(key, func(c *rule.Column) bool { return w.dialect.Key(c.Name) == w.columnAt(i) })
		w.KeepAssigned(i, key, k)
	}
	// A stored row was judged for the new row that has its key. Another can meet it on a value that the upsert has just given it.
	w.failUnless(key, func() {
		w.out.Cond(rule.False, label)
		for _, m := range met {
			w.out.Write(" OR ")
			w.dialect.Among(&w.out.Builder, label, key, m.Rows)
			for _, column := range m.On {
				w.out.Write(" AND ")
				w.out.Column(label, column.Name)
				w.out.Write(" = VALUES(")
				w.out.Name(column.Name)
				w.out.Write(")")
			}
		}
	})
	return nil
}

// ExpectVisible guards an update half that changes nothing. RETURNING lists the row that it meets, and would show the key of a hidden one.
func (w *Write) ExpectVisible(key []*rule.Column) {
	if len(w.stmt.Write.Returning) > 0 && w.view.Rows != rule.True {
		w.failUnless(key, func() { w.out.Cond(w.view.Rows, w.label()) })
	}
}

// failUnless begins the update half with an assignment that changes nothing, and fails where a condition does not hold.
func (w *Write) failUnless(key []*rule.Column, expected func()) {
	first, label := w.stmt.Write.Set[0].Column, w.label()
	w.out.Guard(first, func() {
		w.out.Name(key[0].Name)
		w.out.Write(" = CASE WHEN ")
		expected()
		w.out.Write(" THEN ")
		w.out.Column(label, key[0].Name)
		w.out.Write(" WHEN ")
		w.out.Expect(label, key, nil)
		w.out.Write(" THEN ")
		w.out.Column(label, key[0].Name)
		w.out.Write(" END, ")
		w.out.Copy(first)
	})
}

// UniqueKeys lists the unique indexes of a write's target, the primary key first. A part that is no whole column of the model is nil.
func (e *Engine) UniqueKeys(conn Conn, target *sqllex.Table, table *rule.Table) (keys [][]*rule.Column, err error) {
	tables := new(lookup)
	tables.init(e, conn, nil, nil)
	for _, index := range tables.governed(target, table).Unique {
		key := make([]*rule.Column, len(index.Columns))
		for i, name := range index.Columns {
			key[i] = table.ByName[e.dialect.Key(name)]
		}
		keys = append(keys, key)
	}
	if keys == nil { // a view, or a dry run
		keys = append([][]*rule.Column{table.Key}, table.Unique...)
	}
	return keys, tables.Err
}
