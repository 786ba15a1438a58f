package enforce

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// The target of a write cannot be swapped for a subquery as the tables of a read are.
// Its hidden columns are masked where they are used: in place if a name is certain to
// mean one, and otherwise by enclosing the expression with a masked copy of the row.

// mention is a name that can read a hidden column of the target.
type mention struct {
	ref sqllex.Ref
	sqlgen.Masked
	// certain is set if the name is this column and nothing else.
	certain bool
}

// mentions finds the hidden columns of the target that a span can read.
func (w *Write) mentions(span sqllex.Span, columns []sqlgen.Masked) []mention {
	var found []mention
	outline := w.stmt.Write
	target, relation := outline.Target.Source, w.rw.lookup.governed(outline.Target, w.table)
	for _, ref := range w.stmt.Refs(span) {
		column := relation.Named(w.dialect, ref.Name)
		if column == nil && ref.Name != "*" && w.rw.resolver().ReadsRow(&ref, target) == sqllex.No {
			continue
		}
		reads := sqllex.Maybe
		if column != nil || ref.Name == "*" {
			reads = w.rw.resolver().Reads(&ref, target)
		}
		// A mask names the target, so that must be in sight under its label.
		certain := column != nil && reads == sqllex.Yes && w.rw.resolver().Reaches(&ref, w.labelOf(ref), target) == sqllex.Yes
		for _, c := range columns {
			if reads != sqllex.No && c.Visible != rule.True && (column == nil || c.Name == column.Name) {
				found = append(found, mention{ref, c, certain})
			}
		}
	}
	return found
}

// labelOf returns the label of the row that a reference to the target reads.
func (w *Write) labelOf(ref sqllex.Ref) string {
	if ref.Label != "" && w.dialect.Syntax().ReturningOldNew {
		return ref.Label
	}
	return w.labelAt(ref.Span.From)
}

// labelAt returns what the target is called at a token. SQLite's RETURNING does not know the alias.
func (w *Write) labelAt(token int) string {
	outline := w.stmt.Write
	if w.dialect.Syntax().ReturningIgnoresAlias && len(outline.Returning) > 0 && token >= outline.Returning[0].From {
		return outline.Target.Name
	}
	return outline.Target.Source.Label
}

// hide makes the hidden columns of the target read as NULL in one expression.
func (w *Write) hide(expression sqllex.Span, columns []sqlgen.Masked) []mention {
	if len(w.stmt.Refs(expression)) == 0 {
		return nil
	}
	found := w.mentions(expression, columns)
	unsure := w.qualifyNamesakes(expression, columns)
	if len(unsure) == 0 && (len(found) == 0 || w.maskInPlace(expression, found)) {
		return found
	}
	if w.dialect.Quirks().NoOuterInDerived {
		w.rw.lookup.note(w.authority.Unscopable(w.table, fmt.Sprintf("%q may or may not mean a hidden column of the written row", w.stmt.Source(slices.Concat(found, unsure)[0].ref.Span)),
			"give each table an alias of its own, and put it before the column"))
	}
	rows := w.rowsOf(expression, columns, slices.Concat(found, unsure))
	w.out.Replace(expression, func() { w.out.Enclose(expression, rows) })
	return found
}

// qualifyNamesakes puts its table before each name that is spelled like a hidden column, and that the
// resolver gives to another table. Should the resolver or a stale catalog be wrong, the statement
// then fails, and does not read the hidden column. It returns the names that cannot be qualified.
func (w *Write) qualifyNamesakes(expression sqllex.Span, columns []sqlgen.Masked) (unsure []mention) {
	outline := w.stmt.Write
	target, relation := outline.Target.Source, w.rw.lookup.governed(outline.Target, w.table)
	for _, ref := range w.stmt.Refs(expression) {
		column := relation.Named(w.dialect, ref.Name)
		if column == nil || ref.Label != "" || w.rw.resolver().Reads(&ref, target) != sqllex.No {
			continue
		}
		hidden := columns[slices.IndexFunc(columns, func(c sqlgen.Masked) bool { return c.Name == column.Name })]
		if hidden.Visible == rule.True || w.dialect.Quirks().NoOuterInDerived && w.rw.resolver().SortsByOutput(&ref) {
			continue
		}
		source, block := w.rw.resolver().Source(&ref)
		if source == nil || source.Label == "" || block.Merges || w.rw.resolver().Reaches(&ref, source.Label, source) != sqllex.Yes {
			unsure = append(unsure, mention{ref: ref, Masked: hidden})
			continue
		}
		w.out.Replace(ref.Span, func() {
			w.out.Write(" ")
			w.out.Column(source.Label, ref.Name)
		})
	}
	return unsure
}

// maskInPlace writes the mask of each mention in its place, if that keeps the meaning.
// On SQLite a mask has no collation, or one that overrules all others, so there it
// serves a lone column and a plain comparison, which a join needs for its index.
func (w *Write) maskInPlace(expression sqllex.Span, found []mention) bool {
	if slices.ContainsFunc(found, func(m mention) bool { return !m.certain }) {
		return false
	}
	left, _, compares := w.stmt.Comparison(expression)
	if w.dialect.Traits().MaskLosesCollation && !compares && found[0].ref.Span != expression {
		return false
	}
	for _, m := range found {
		switch {
		case !w.dialect.Traits().MaskLosesCollation:
		case left != nil && left.Span != m.ref.Span: // the left column's collation counts
			m.Collation = ""
		case m.Collation == "" && compares:
			m.Collation = "binary"
		}
		w.mask(m)
	}
	return true
}

func (w *Write) mask(m mention) {
	w.rw.replaceRef(m.ref, m.Name, func() {
		w.out.Mask(w.labelOf(m.ref), m.Name, m.Visible)
		w.out.Collate(m.Collation)
	})
}

// rowsOf returns the masked copies of the target that an expression needs: one under the
// target's label, and one each for RETURNING's old and new row if it reads those.
func (w *Write) rowsOf(expression sqllex.Span, columns []sqlgen.Masked, found []mention) []sqlgen.Row {
	outline := w.stmt.Write
	relation := w.rw.lookup.governed(outline.Target, w.table)
	labels, used, wholeRow := []string{w.labelAt(expression.From)}, map[string]bool{}, false
	for _, m := range found {
		label := m.ref.Label
		if relation.Named(w.dialect, m.ref.Name) == nil {
			if wholeRow = true; label == "" {
				label = m.ref.Name
			}
		}
		if label != "" && (label == outline.Old || label == outline.New) && !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	for _, ref := range w.stmt.Refs(expression) {
		used[sqllex.Fold(ref.Name)] = true
		if ref.Schema != "" && w.rw.resolver().Reads(&ref, outline.Target.Source) != sqllex.No {
			w.rw.dropSchema(ref)
		}
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(c sqlgen.Masked) bool { return !wholeRow && !used[sqllex.Fold(c.Name)] })
	for _, name := range relation.System {
		if used[name] {
			columns = append(columns, sqlgen.Masked{Name: name, Visible: rule.True})
		}
	}
	rows := make([]sqlgen.Row, len(labels))
	for i, label := range labels {
		rows[i] = sqlgen.Row{Label: label, Columns: columns}
	}
	return rows
}

// hideInWrite masks the target's hidden columns in all of an UPDATE or DELETE but
// RETURNING. It returns the mentions in values that are to be stored.
func (w *Write) hideInWrite() (stored []mention, err error) {
	stmt, outline := w.stmt, w.stmt.Write
	tail := sqllex.Span{From: outline.End, To: len(stmt.Tokens)}
	if n := len(outline.Returning); n > 0 {
		tail.From = outline.Returning[n-1].To
	}
	columns := w.rw.maskedColumns(outline.Target, w.table, w.view.Mask)
	for _, assignment := range outline.Set {
		for _, subscript := range stmt.Subscripts(assignment.Column) {
			stored = append(stored, w.mentions(subscript, columns)...)
		}
		if w.dialect.Traits().AssignsInOrder { // a mask would see the new values. The checks let only rows through that need none
			stored = append(stored, w.mentions(assignment.Value, columns)...)
		} else {
			stored = append(stored, w.hide(assignment.Value, columns)...)
		}
	}
	for _, term := range stmt.Terms(outline.Where) {
		w.search(term, columns)
		w.foldHidden(term, w.hide(term, columns))
	}
	// SQLite lets these see the target too.
	for _, span := range []sqllex.Span{outline.With, outline.From, tail} {
		for _, m := range w.mentions(span, columns) {
			inSight := m.ref.Label == outline.Target.Source.Label && m.ref.Block == &outline.Block
			if !m.certain && !inSight {
				return nil, w.authority.Unscopable(w.table, fmt.Sprintf("%q may or may not mean a hidden column of the written row", stmt.Source(m.ref.Span)),
					"give each table an alias of its own, and put it before the column")
			}
			w.mask(m)
		}
	}
	return stored, w.rw.refuseSearch(outline.Target, w.table)
}

// mustSee turns mentions into checks. In a value to be stored, NULL in the place
// of a hidden column would destroy data.
func (w *Write) mustSee(found []mention) []authz.Check {
	checks := make([]authz.Check, len(found))
	for i, m := range found {
		checks[i] = authz.Check{Cond: m.Visible, Refuse: func() error {
			return w.authority.Denied(w.table, w.table.ByName[sqllex.Fold(m.Name)],
				fmt.Sprintf("the write computes with %q, which the caller may not read", m.Name), "pass the new value itself")
		}}
	}
	return checks
}

// MaskReturning limits RETURNING to the key and what the caller may read of the row as it then is.
func (w *Write) MaskReturning() error {
	stmt, outline := w.stmt, w.stmt.Write
	rows := w.view.Rows
	if list := w.view.List; list != nil && stmt.Verb != sqllex.Insert && w.rw.pinned(outline.Target, w.table, outline.Where) == sqllex.Loose {
		rows = rule.And(rows, list.Cond)
	}
	if rows == rule.True && !w.view.Masked() {
		return nil
	}
	mask := func(column *rule.Column) rule.Cond {
		if column != nil && slices.Contains(w.table.Key, column) {
			return rule.Or(rows, rule.Const(!w.returnsSkippedRows()))
		}
		return w.despiteDeletes(rule.And(rows, w.view.Mask(column)))
	}
	var columns []sqlgen.Masked
	for _, item := range outline.Returning {
		if _, name, plain := stmt.Column(item); plain && w.table.ByName[name] != nil && mask(w.table.ByName[name]) == rule.True {
			continue
		}
		if columns == nil {
			columns = w.rw.maskedColumns(outline.Target, w.table, mask)
		}
		if err := w.hideOutput(item, columns); err != nil {
			return err
		}
	}
	return nil
}

// returnsSkippedRows reports whether the statement is an upsert that does nothing, in the form
// ON DUPLICATE KEY UPDATE id = id. Its RETURNING has the stored rows that it meets, whoever owns them.
func (w *Write) returnsSkippedRows() bool {
	set := w.stmt.Write.Set
	if w.stmt.Verb != sqllex.Insert || !w.dialect.Traits().UpsertsOnAnyKey || len(set) != 1 {
		return false
	}
	_, name, plain := w.stmt.Column(set[0].Value)
	return plain && name == w.columnAt(0)
}

// despiteDeletes decides against the caller each part of a mask that a row of the written
// table would deny, if RETURNING no longer sees the rows that its statement deletes.
func (w *Write) despiteDeletes(mask rule.Cond) rule.Cond {
	if w.stmt.Verb != sqllex.Delete || !w.dialect.Traits().ReturningMissesDeleted {
		return mask
	}
	return rule.Transform(mask, true, func(leaf rule.Leaf, grants bool) rule.Cond {
		var decided rule.Cond = leaf
		rule.Tables(leaf, grants, func(table *rule.Table, rowGrants bool) {
			if table == w.table && !rowGrants {
				decided = rule.Const(!grants)
			}
		})
		return decided
	})
}

// hideOutput masks one item of RETURNING, which keeps its name.
func (w *Write) hideOutput(item sqllex.Span, columns []sqlgen.Masked) error {
	stmt, outline := w.stmt, w.stmt.Write
	expression, alias := stmt.Output(item)
	ref, label := stmt.RefAt(expression), w.labelAt(item.From)
	switch {
	case item.To-item.From == 1 && stmt.At(item.From).Is("*"):
		var others []*sqllex.Source
		if w.dialect.Traits().ReturningStarCoversFrom {
			others = outline.Items[1:]
		}
		if others != nil && !canSpell(&outline.Block) {
			return w.authority.Unscopable(w.table, "RETURNING * cannot be written out for this join", "list the columns")
		}
		w.out.Guard(item, func() {
			w.out.Write(" ")
			if w.out.Columns(label, columns); len(others) > 0 {
				w.out.Write(",")
				w.rw.writeStar(others)
			}
		})
	case ref != nil && ref.Name == "*":
		if w.rw.resolver().Reads(ref, outline.Target.Source) != sqllex.No {
			w.out.Replace(expression, func() {
				w.out.Write(" ")
				w.out.Columns(w.labelOf(*ref), columns)
			})
		}
	case stmt.At(expression.To-1).Is("*") && len(w.mentions(expression, columns)) > 0:
		return w.authority.Unscopable(w.table, "RETURNING spreads a value that can hold hidden columns", "list the columns")
	case w.dialect.Syntax().InfersOutputNames:
		w.hide(item, columns) // a subquery is named after what it selects
	default:
		w.hide(expression, columns)
		if alias == "" && ref == nil && w.out.EditedWithin(item) {
			w.rw.nameOutput(item, stmt.Source(item))
		}
	}
	return nil
}
