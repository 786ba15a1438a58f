package enforce

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// GORM describes an update by its clauses. For a raw one, this file reads the same from the SQL,
// and writes the verdict's stamps into it. From there on the two take the same way.

// Constant returns the value of a span that is one placeholder, or a literal of the column's kind.
// What a database makes of any other literal, such as 1.5 for an integer, only it can tell.
func (rw *Rewrite) Constant(span sqllex.Span, column *rule.Column) (value any, ok bool) {
	if span.To-span.From == 1 && rw.stmt.At(span.From).Kind == sqllex.Param {
		return rw.out.Argument(span.From), true
	}
	if value, ok = rw.stmt.Literal(span); !ok || column == nil {
		return nil, false
	}
	switch kind := column.Type.Kind; value.(type) {
	case int64:
		return value, kind == rule.Int
	case bool:
		return value, kind == rule.Bool
	case string:
		return value, kind == rule.String || kind == rule.UUID
	default:
		return nil, true
	}
}

// Column finds the model's column that a token names, or nil. It fails for a name of the row id, which is the key under another name.
func (rw *Rewrite) Column(table *rule.Table, token int) (*rule.Column, error) {
	t := rw.stmt.At(token)
	column := table.ByName[sqllex.Fold(t.Text)]
	if !t.IsName() || column == nil && rw.dialect.Syntax().IsRowID(sqllex.Fold(t.Text)) {
		return nil, rw.authority.Unscopable(table, fmt.Sprintf("%q is not the plain name of a column", t.Text), "use the name of the column")
	}
	return column, nil
}

// assignment is one column that a raw UPDATE writes.
type assignment struct {
	column *rule.Column
	// item is its place in SET.
	item int
	// whole is set if the item gives the whole column a value of its own: not "tags[1] = x", or "(a, b) = (SELECT ...)".
	whole bool
}

func (w *Write) assignments() (all []assignment, err error) {
	for i, item := range w.stmt.Write.Set {
		item.Column = w.stmt.Unqualified(item.Column)
		names := []sqllex.Span{item.Column}
		if w.stmt.At(item.Column.From).Is("(") {
			names = w.stmt.Split(sqllex.Span{From: item.Column.From + 1, To: item.Column.To - 1})
		}
		for _, name := range names {
			a := assignment{item: i, whole: item.Column.To-item.Column.From == 1}
			if a.column, err = w.rw.Column(w.table, name.From); err != nil {
				return nil, err
			}
			all = append(all, a)
		}
	}
	return all, nil
}

// PrepareRaw judges a raw UPDATE or DELETE, and prepares it for Execute. isBound
// reports whether the driver takes an argument as one value that can be judged.
func (w *Write) PrepareRaw(isBound func(any) bool) error {
	if w.stmt.Verb == sqllex.Delete {
		verdict, err := w.rw.caller.Delete(w.table, nil)
		if err != nil {
			return err
		}
		return w.Prepare(verdict)
	}
	assigned, err := w.assignments()
	if err != nil {
		return err
	}
	change, err := w.describe(assigned, isBound)
	if err != nil {
		return err
	}
	verdict, err := w.rw.caller.Update(w.table, sqlgen.NameOf(w.stmt.Write.Target), change)
	if err != nil || verdict.Denied != nil {
		w.verdict = verdict
		return err
	}
	if err := w.edit(assigned, verdict.Edits); err != nil {
		return err
	}
	if err := w.Prepare(verdict); err != nil || !slices.ContainsFunc(change.Cells, func(c authz.Cell) bool { return c.Source == rule.Computed }) {
		return err
	}
	return w.BindComputed(func(column *rule.Column) int { return assigned[indexOf(assigned, column)].item })
}

func indexOf(assigned []assignment, column *rule.Column) int {
	return slices.IndexFunc(assigned, func(a assignment) bool { return a.column == column })
}

// describe gives each judged column its value. All count as named, as in an update with a map.
func (w *Write) describe(assigned []assignment, isBound func(any) bool) (change authz.Change, err error) {
	for i, a := range assigned {
		switch first := indexOf(assigned, a.column); {
		case a.column == nil:
			change.Unlisted = true
			continue
		case !w.rw.caller.Watches(a.column), first != i && !a.whole && !assigned[first].whole:
			continue
		case first != i:
			return change, w.authority.Unscopable(w.table, fmt.Sprintf("the write gives %s two values", a.column.Field), "name each column once")
		}
		value := authz.Value{Origin: authz.Named, Source: rule.Unknown}
		if a.whole {
			value.Source = rule.Computed
			if raw, ok := w.rw.Constant(w.stmt.Write.Set[a.item].Value, a.column); ok && isBound(raw) {
				value.Source, value.Raw = rule.Given, raw
			}
		}
		change.Cells = append(change.Cells, authz.Cell{Column: a.column, Value: value})
	}
	return change, nil
}

// edit puts the verdict's values into SET, and keeps the columns that must stay as they are.
func (w *Write) edit(assigned []assignment, edits []authz.Edit) error {
	set := w.stmt.Write.Set
	var added []authz.Edit
	for _, edit := range edits {
		i := indexOf(assigned, edit.Column)
		if i < 0 {
			if edit.Replace {
				added = append(added, edit)
			}
			continue
		}
		value := set[assigned[i].item].Value
		if !assigned[i].whole || !edit.Replace && edit.When != rule.False && w.stmt.At(value.From).Is("default") {
			return w.authority.Unscopable(w.table, fmt.Sprintf("%s may be written on only some rows, which this form of assignment cannot say", edit.Column.Field),
				"write "+edit.Column.Name+" = value")
		}
		if edit.Replace {
			w.out.Replace(value, func() { w.out.Arg(edit.Value) })
		}
		if edit.When != rule.True {
			w.KeepWhere(assigned[i].item, edit.Column, edit.When)
		}
	}
	if added != nil {
		w.addStamps(added)
	}
	return nil
}

// addStamps puts further assignments into SET. Where that runs from left to right, those with a condition come first,
// which lets the condition see the stored row, and the others last, so that the statement's own values do.
func (w *Write) addStamps(edits []authz.Edit) {
	set := w.stmt.Write.Set
	list, first, last := sqllex.Span{From: set[0].Column.From, To: set[len(set)-1].Value.To}, edits, []authz.Edit(nil)
	keyword := w.stmt.Write.SetKeyword
	if !w.dialect.Traits().AssignsInOrder {
		w.out.Replace(sqllex.Span{From: keyword, To: keyword + 1}, func() {
			w.out.Write("SET ")
			w.writeStamps(first)
			w.out.Write(", ")
		})
		return
	}
	first = slices.DeleteFunc(slices.Clone(edits), func(e authz.Edit) bool { return e.When == rule.True })
	last = slices.DeleteFunc(slices.Clone(edits), func(e authz.Edit) bool { return e.When != rule.True })
	w.movesFirst = len(first) > 0
	w.out.Guard(sqllex.Span{From: keyword, To: list.To}, func() {
		w.out.Write("SET ")
		if w.writeStamps(first); len(first) > 0 {
			w.out.Write(", ")
		}
		if w.out.Copy(list); len(last) > 0 {
			w.out.Write(", ")
		}
		w.writeStamps(last)
	})
}

func (w *Write) writeStamps(edits []authz.Edit) {
	w.out.Each(len(edits), ", ", func(i int) {
		edit := edits[i]
		if w.stmt.Write.Joined {
			w.out.Name(w.label())
			w.out.Write(".")
		}
		w.out.Name(edit.Column.Name)
		if w.out.Write(" = "); edit.When == rule.True {
			w.out.Arg(edit.Value)
		} else {
			w.out.Write("CASE WHEN ")
			w.out.Cond(edit.When, w.label())
			w.out.Write(" THEN ")
			w.out.Arg(edit.Value)
			w.out.Write(" ELSE ")
			w.out.Column(w.label(), edit.Column.Name)
			w.out.Write(" END")
		}
	})
}
