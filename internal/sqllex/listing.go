package sqllex

import (
	"slices"
	"strconv"
)

// Listing outlines the plainest of queries: "SELECT * FROM table", or one of plain
// columns, with at most WHERE, ORDER BY plain columns, LIMIT and OFFSET. Each of
// its result rows is one row of the table, so the plugin can take shorter ways with it.
type Listing struct {
	// Star covers the * of "SELECT *", if that is the whole list.
	Star Span
	// Columns holds the folded names in the list otherwise.
	Columns []string
	// Order holds the folded names of the columns in ORDER BY, and OrderBy covers that list.
	Order   []string
	OrderBy Span
	// Limit and Offset are the index of a number or placeholder, or 0.
	Limit, Offset int
}

func (p *parser) listing() *Listing {
	if !p.At(0).Is("select") || len(p.Reads) != 1 {
		return nil
	}
	table := p.Reads[0]
	block := table.Block
	from := p.find(Span{0, len(p.Tokens)}, p.isFrom)
	if block == nil || block.From != table.Whole || block.From.From != from+1 || table.Called || !table.Suffix.Empty() || !table.Partition.Empty() || !table.Renamed.Empty() {
		return nil
	}
	l, label := &Listing{}, Fold(p.Tokens[table.Label()].Text)
	column := func(span Span) (string, bool) {
		of, name, ok := p.Column(span)
		return name, ok && (of == "" || of == label)
	}
	if from == 2 && p.Tokens[1].Is("*") {
		l.Star = Span{1, 2}
	} else {
		for _, item := range p.Split(Span{1, from}) {
			name, ok := column(item)
			if !ok {
				return nil
			}
			l.Columns = append(l.Columns, name)
		}
	}
	i := block.Where.To
	if p.At(i).Is("order") && p.At(i+1).Is("by") {
		l.OrderBy = Span{i + 2, p.find(Span{i + 2, len(p.Tokens)}, p.endsClause)}
		for _, item := range p.Split(l.OrderBy) {
			if last := p.At(item.To - 1); last.Is("asc") || last.Is("desc") {
				item.To--
			}
			name, ok := column(item)
			if !ok {
				return nil
			}
			l.Order = append(l.Order, name)
		}
		i = l.OrderBy.To
	}
	for _, clause := range []struct {
		word string
		at   *int
	}{{"limit", &l.Limit}, {"offset", &l.Offset}} {
		if kind := p.At(i + 1).Kind; p.At(i).Is(clause.word) && (kind == Number || kind == Param) {
			*clause.at, i = i+1, i+2
		}
	}
	if i != len(p.Tokens) {
		return nil
	}
	return l
}

// Integer returns the value of a number, or of the argument of a placeholder.
func (s *Statement) Integer(token int, args []any) (int, bool) {
	t := s.Tokens[token]
	if t.Kind == Param && t.Link < len(args) {
		n, ok := args[t.Link].(int)
		return n, ok
	}
	n, err := strconv.Atoi(s.Text[t.Start:t.End])
	return n, err == nil
}

// TestsOnlyNull reports whether a condition is empty, or is "column IS NULL" as for a soft delete.
func (s *Statement) TestsOnlyNull(condition Span, column string) bool {
	if condition.Empty() {
		return true
	}
	_, name, ok := s.Column(Span{condition.From, condition.To - 2})
	return ok && name == column && s.At(condition.To-2).Is("is") && s.At(condition.To-1).Is("null")
}

// MayCompare reports whether the statement can compare the values of a column. A listing that only returns it cannot.
func (s *Statement) MayCompare(column string) bool {
	return s.Listing == nil || slices.ContainsFunc(s.Tokens[s.Reads[0].Whole.To:], func(t Token) bool { return t.IsName() && Fold(t.Text) == column })
}
