package callbacks

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// The target of a write cannot be swapped for a subquery as the tables of a read
// are, so its hidden columns are masked one mention at a time.

// mention is a place where an expression reads a hidden column of the target.
type mention struct {
	span    sqllex.Span
	name    string
	column  *rule.Column
	visible rule.Cond
}

// mentions finds the hidden columns of the target that a span reads. The target
// goes by any of the labels. A name that could be such a column, and cannot be
// shown to be or not to be one, is refused.
func (w *write) mentions(s *scope, span sqllex.Span, labels []string, mask func(*rule.Column) rule.Cond) ([]mention, error) {
	text := s.Statement
	columns, err := s.maskedColumns(w.table, mask)
	if err != nil {
		return nil, err
	}
	masks := make(map[string]mention, len(columns))
	for _, c := range columns {
		name := sqllex.Fold(c.Name)
		masks[name] = mention{name: c.Name, column: w.table.ByName[name], visible: c.Visible}
	}
	var found []mention
	for i := span.From; i < span.To; i++ {
		if !text.Tokens[i].IsName() || text.At(i-1).Is("as") || text.At(i-1).Is(":") && text.At(i-2).Is(":") {
			continue
		}
		from := i
		for text.At(i+1).Is(".") && (text.At(i+2).IsName() || text.At(i+2).Is("*")) {
			i += 2
		}
		if text.At(i+1).Is("(") || s.isTable(from) {
			continue
		}
		name, qualifier := sqllex.Fold(text.Tokens[i].Text), ""
		if i > from {
			qualifier = sqllex.Fold(text.Tokens[i-2].Text)
		}
		m, isColumn := masks[name]
		wholeRow := !isColumn && w.dialect == sqllex.Postgres && slices.Contains(labels, name) && qualifier == ""
		if wholeRow {
			qualifier = name
		}
		if qualifier != "" && !slices.Contains(labels, qualifier) || qualifier == "" && !isColumn || isColumn && m.visible == rule.True {
			continue
		}
		block := text.BlockAt(from)
		switch {
		case w.suppliedWithin(s, from, qualifier, name, isColumn):
		case !isColumn && w.dialect == sqllex.SQLite && name != "*":
		case !isColumn:
			return nil, w.Unscopable(w.table, "the write reads its whole row, which has hidden columns", "name the columns that it needs")
		case block != nil && (qualifier == "" || s.relabels(block, labels)):
			return nil, w.Unscopable(w.table, fmt.Sprintf("%q in a subquery may mean a hidden column of the written row", name),
				"give the subquery's table an alias of its own, and qualify the column")
		default:
			m.span = sqllex.Span{From: from, To: i + 1}
			found = append(found, m)
		}
	}
	return found, nil
}

// isTable reports whether a token belongs to the mention of a table.
func (s *scope) isTable(token int) bool {
	reads := s.Statement.Reads
	i, exact := slices.BinarySearchFunc(reads, token, func(t *sqllex.Table, token int) int { return t.Span.From - token })
	return exact || i > 0 && token < reads[i-1].Whole.To
}

// suppliedWithin reports whether a name is certain to mean a table of a
// subquery around it. Such a table is masked already.
func (w *write) suppliedWithin(s *scope, token int, qualifier, name string, isColumn bool) bool {
	for block := s.Statement.BlockAt(token); block != nil && block != &s.Statement.Write.Block; block = block.Outer {
		for _, inner := range block.Tables {
			if qualifier != "" && sqllex.Fold(s.Label(inner)) != qualifier || !inner.Renamed.Empty() || !s.sees(token, inner) {
				continue
			}
			table, _ := w.Table(inner.Schema, inner.Name)
			if table == w.table || table != nil && (!isColumn || table.ByName[name] != nil && !table.ByName[name].Virtual) {
				return true
			}
		}
	}
	return false
}

// sees reports whether a table is certain to be in view from a token of its block.
// Within FROM, only those before it in the same join are.
func (s *scope) sees(token int, table *sqllex.Table) bool {
	from := table.Block.From
	if token < from.From || token >= from.To {
		return true
	}
	return table.Whole.To <= token && slices.ContainsFunc(s.Statement.Split(from), func(join sqllex.Span) bool {
		return join.From <= table.Whole.From && token < join.To
	})
}

// relabels reports whether a subquery around a name may use one of the target's labels for something else.
func (s *scope) relabels(block *sqllex.Block, labels []string) bool {
	text := s.Statement
	for ; block != nil && block != &text.Write.Block; block = block.Outer {
		for i := block.From.From; i < block.From.To; i++ {
			aliased := func(t *sqllex.Table) bool { return t.Span.To-1 == i && !t.Alias.Empty() }
			t := text.Tokens[i]
			if t.IsName() && slices.Contains(labels, sqllex.Fold(t.Text)) && !text.At(i+1).Is(".") && !slices.ContainsFunc(block.Tables, aliased) {
				return true
			}
		}
	}
	return false
}

// hide makes the hidden columns of the target read as NULL within a span.
func (w *write) hide(s *scope, span sqllex.Span, label string, mask func(*rule.Column) rule.Cond) ([]mention, error) {
	labels := []string{sqllex.Fold(label), sqllex.Fold(s.Label(s.Statement.Write.Target)), "old", "new"}
	if s.Statement.Write.Conflicts > 0 {
		labels = append(labels, "excluded")
	}
	found, err := w.mentions(s, span, labels, mask)
	for _, m := range found {
		s.Replace(m.span, func() {
			s.Write(" ")
			s.Mask(label, m.name, m.visible)
			s.Write(" ")
		})
	}
	return found, err
}

// mustSee turns mentions into checks. In a value to be stored, NULL in the place
// of a hidden column would destroy data.
func (w *write) mustSee(found []mention) []decision.Check {
	checks := make([]decision.Check, len(found))
	for i, m := range found {
		checks[i] = decision.Check{Cond: m.visible, Refuse: func() error {
			return w.Denied(w.table, m.column, fmt.Sprintf("the write computes with %q, which the caller may not read", m.name), "pass the new value itself")
		}}
	}
	return checks
}

// hideReturned limits RETURNING to the key and what the caller may read of the row as it then is.
func (w *write) hideReturned(s *scope) error {
	text := s.Statement
	rows := w.view.Rows
	if list := w.view.List; list != nil && text.Verb != sqllex.Insert && s.pinned(text.Write.Target, w.table, text.Write.Where) == sqllex.Loose {
		rows = rule.And(rows, list.Cond)
	}
	if rows == rule.True && !w.view.Masked() {
		return nil
	}
	mask := func(column *rule.Column) rule.Cond {
		if column != nil && slices.Contains(w.table.Key, column) {
			return rule.True
		}
		return rule.And(rows, w.view.Mask(column))
	}
	label := s.Label(text.Write.Target)
	if w.dialect == sqllex.SQLite { // its RETURNING does not know the alias
		label = text.Write.Target.Name
	}
	for _, item := range text.Write.Returning {
		_, name, plain := text.Column(item)
		switch {
		case plain && mask(w.table.ByName[name]) == rule.True && w.table.ByName[name] != nil:
		case text.At(item.To - 1).Is("*"):
			if !text.Write.From.Empty() && w.dialect == sqllex.Postgres && item.To-item.From == 1 {
				return w.Unscopable(w.table, "RETURNING * of a write with several tables cannot be masked", "list the columns")
			}
			if item.To-item.From == 3 && text.Tokens[item.From].Text != label {
				continue
			}
			columns, err := s.maskedColumns(w.table, mask)
			if err != nil {
				return err
			}
			s.Replace(item, func() { s.Columns(label, columns) })
		default:
			found, err := w.hide(s, item, label, mask)
			if err != nil {
				return err
			}
			if len(found) == 1 && found[0].span == item {
				s.Guard(item, func() {
					s.Copy(item)
					s.Write("AS ")
					s.Name(found[0].name)
				})
			}
		}
	}
	return nil
}
