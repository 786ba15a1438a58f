package enforce

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// MySQL writes "UPDATE t JOIN u ON ... SET" and "DELETE t FROM t JOIN u" where others have FROM and USING.
// The other tables are scoped like any read, and the target by the WHERE. This file holds what that leaves.

// checkForm refuses the forms of a write that can do more than is judged.
func (rw *Rewrite) checkForm(table *rule.Table) error {
	switch stmt := rw.stmt; {
	case stmt.Write.Modifier == "replace":
		return rw.authority.Unscopable(table, "OR REPLACE deletes whatever rows are in its way", "use clause.OnConflict")
	case stmt.Write.Modifier == "delayed":
		return rw.authority.Unscopable(table, "INSERT DELAYED stores the rows later than they are judged", "leave DELAYED out")
	case stmt.Write.Modifier == "ignore" && stmt.Syntax.JoinedWrites && stmt.Verb == sqllex.Update:
		return rw.authority.Unscopable(table, "UPDATE IGNORE stores another value where the given one does not fit",
			"leave IGNORE out, and skip the rows that would clash with WHERE NOT EXISTS (...)")
	}
	for i := 0; rw.stmt.Syntax.LooseNames && i < len(table.Columns); i++ {
		if err := rw.checkSpelling(table, table.Columns[i].Name); err != nil {
			return err
		}
	}
	return nil
}

// checkSpelling refuses a name that means a column only to the database. See sqllex.Syntax.Respells.
func (rw *Rewrite) checkSpelling(table *rule.Table, column string) error {
	if name := rw.stmt.Respelled(column); name != "" {
		return rw.authority.Unscopable(table, fmt.Sprintf("%q is another spelling of the column %q", name, column), "write "+column)
	}
	return nil
}

// qualifyAssigned puts the target before each column of SET that has no table. The parser has only
// assumed that it is the target's, and the database would write it in whichever table has it.
func (rw *Rewrite) qualifyAssigned() error {
	outline := rw.stmt.Write
	for _, set := range outline.Set {
		if set.Column.To != set.Column.From+1 {
			continue
		}
		label := rw.out.Label(outline.Target)
		if name := rw.stmt.At(set.Column.From).Text; rw.lookup.Presence(outline.Target, name) == sqllex.Absent {
			return rw.authority.Unscopable(nil, fmt.Sprintf("SET names %q without its table, and %q has no such column", name, label), "write table.column in SET")
		}
		rw.out.Replace(set.Column, func() {
			rw.out.Write(" ")
			rw.out.Name(label)
			rw.out.Write(".")
			rw.out.Copy(set.Column)
		})
	}
	return nil
}

// guardJoins keeps the conditions of the joins from what is hidden of the target. Behind the barrier they meet only rows that the caller may know of.
func (w *Write) guardJoins() error {
	stmt, outline := w.stmt, w.stmt.Write
	if !outline.Joined {
		return nil
	}
	if outline.Merges && w.view.Masked() && w.mergesHidden() {
		return w.authority.Unscopable(w.table, "USING or NATURAL can compare a hidden column of the written table", "write the join with ON")
	}
	visible := rule.Or(authz.All(w.verdict.Scope), w.view.Rows)
	for _, on := range outline.On {
		if visible == rule.True || !slices.ContainsFunc(stmt.Refs(on), func(ref sqllex.Ref) bool { return w.rw.resolver().Reads(&ref, outline.Target.Source) == sqllex.Yes }) {
			continue
		}
		w.out.Around(on, func() {
			if w.out.Write(" "); !w.rw.barrier {
				w.out.Copy(on)
				return
			}
			w.out.Write("CASE WHEN ")
			w.out.Cond(visible, w.label())
			w.out.Write(" THEN (")
			w.out.Copy(on)
			w.out.Write(") END")
			for _, term := range w.rw.indexTerms(outline.Target, w.table, on, w.view) {
				w.out.Write(" AND ")
				w.out.Copy(term)
			}
			w.out.Write(" ")
		})
	}
	return nil
}

// mergesHidden reports whether a NATURAL join, or the list of a USING, can name a hidden column of the target.
func (w *Write) mergesHidden() bool {
	stmt, from := w.stmt, w.stmt.Write.From
	for i := from.From; i < from.To; i++ {
		if stmt.Tokens[i].Is("natural") {
			return true
		}
		if !stmt.Tokens[i].Is("using") || !stmt.At(i+1).Is("(") {
			continue
		}
		for _, name := range stmt.Tokens[i+2 : stmt.Tokens[i+1].Link] {
			if name.IsName() && w.view.Mask(w.table.ByName[name.Text]) != rule.True {
				return true
			}
		}
	}
	return false
}
