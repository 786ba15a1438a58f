package sqllex

import (
	"slices"
	"strconv"
	"strings"
)

// Part is one query of the WITH clause that a statement begins with.
type Part struct {
	// Whole covers the name, the body and what follows it. Body is without its parentheses.
	Whole, Body Span
	// Write is set if the body is an INSERT, UPDATE or DELETE.
	Write *Write
}

// use is a name that means a WITH query.
type use struct {
	token int
	body  Span
}

// PartsUsed lists the Parts that a span names, by index.
func (s *Statement) PartsUsed(span Span) (parts []int) {
	for _, u := range s.uses {
		i := slices.IndexFunc(s.Parts, func(part Part) bool { return part.Body == u.body })
		if i >= 0 && span.Holds(u.token) && !slices.Contains(parts, i) {
			parts = append(parts, i)
		}
	}
	return parts
}

// Main covers the statement after its WITH clause.
func (s *Statement) Main() Span {
	if n := len(s.Parts); n > 0 {
		return Span{s.Parts[n-1].Whole.To, len(s.Tokens)}
	}
	return s.All()
}

// Recursive reports whether the statement begins with WITH RECURSIVE.
func (s *Statement) Recursive() bool { return len(s.Parts) > 0 && s.Parts[0].Whole.From > 1 }

// SimpleSelect returns the block of a span that is one SELECT, without DISTINCT or UNION. Otherwise it is nil.
// The SELECT can stand in parentheses, and after a WITH clause.
func (s *Statement) SimpleSelect(span Span) *Block {
	for !span.Empty() && s.At(span.From).Is("(") && s.skip(span.From) == span.To {
		span = Span{span.From + 1, span.To - 1}
	}
	if s.At(span.From).Is("with") {
		for !span.Empty() && !s.At(span.From).Is("select") {
			span.From = s.skip(span.From)
		}
	}
	i := slices.IndexFunc(s.blocks, func(b *Block) bool { return b.Whole == span })
	if i < 0 || !s.At(span.From).Is("select") || s.At(span.From+1).Is("distinct") || s.Syntax.SelectModifiers != nil && s.isSelectModifier(span.From+1) || s.blocks[i].Compound {
		return nil
	}
	return s.blocks[i]
}

// Spreads reports whether an item of a list stands for any number of values, as *, (t.*) and (f(x)).* AS y do.
// The items after it then do not belong to the columns at their own positions.
func (s *Statement) Spreads(item Span) bool {
	item, _ = s.Output(item)
	for !item.Empty() && s.At(item.From).Is("(") && s.skip(item.From) == item.To {
		item = Span{item.From + 1, item.To - 1}
	}
	star := item.To - 1
	if s.At(star).IsName() && s.At(star-2).Is(".") { // t.* y
		star--
	}
	isQuery := s.opensQuery(item.From) && !s.At(item.From+1).Is(".")
	return !item.Empty() && !isQuery && s.At(star).Is("*") && (star == item.From || s.At(star-1).Is("."))
}

// Subscripts returns what stands in square brackets on the left of an assignment, such as the i of "tags[i] = x".
func (s *Statement) Subscripts(column Span) (subscripts []Span) {
	for i := column.From; i < column.To; i++ {
		if s.At(i).Is("[") {
			subscripts = append(subscripts, Span{i + 1, s.skip(i) - 1})
			i = s.skip(i) - 1
		}
	}
	return subscripts
}

// Literal returns the value of a span that is NULL, TRUE, FALSE, a whole number or a string without escapes.
func (s *Statement) Literal(span Span) (value any, ok bool) {
	t, text := s.At(span.To-1), s.Source(span)
	switch single := span.To-span.From == 1; {
	case t.Kind == Number && (single || span.To-span.From == 2 && s.At(span.From).Is("-")):
		n, err := strconv.ParseInt(text, 10, 64)
		return n, err == nil
	case !single:
	case t.Is("null"):
		return nil, true
	case t.Is("true"), t.Is("false"):
		return t.Is("true"), true
	case t.Kind == String && text[0] == '\'' && !strings.Contains(text, `\`):
		inner := text[1 : len(text)-1]
		// A lone quote inside would be the seam between two strings that the database joins.
		return strings.ReplaceAll(inner, "''", "'"), !strings.Contains(strings.ReplaceAll(inner, "''", ""), "'")
	}
	return nil, false
}

// Conflict outlines the target of an ON CONFLICT clause.
type Conflict struct {
	// Keys holds its columns or expressions, Where the condition of a partial index, and Constraint the name of a constraint.
	Keys              []Span
	Where, Constraint Span
}

// conflict reads what stands between ON CONFLICT and DO.
func (p *parser) conflict(span Span) (c Conflict) {
	switch i := span.From; {
	case span.Empty():
	case p.At(i).Is("on") && span.To == i+3:
		c.Constraint = Span{i + 2, span.To}
	case p.At(i).Is("(") && (p.skip(i) == span.To || p.At(p.skip(i)).Is("where")):
		c.Keys, c.Where = p.Split(Span{i + 1, p.skip(i) - 1}), Span{min(p.skip(i)+1, span.To), span.To}
	default:
		p.unexpected(i)
	}
	return c
}

// assign notes one item of SET. It takes "(a, b) = (1, 2)" apart, but not "(a, b) = (SELECT ...)".
func (p *parser) assign(w *Write, column, value Span) {
	columns, values := []Span{column}, []Span{value}
	row := value
	if p.At(row.From).Is("row") {
		row.From++
	}
	encloses := func(span Span) bool { return !span.Empty() && p.At(span.From).Is("(") && p.skip(span.From) == span.To }
	if encloses(column) && encloses(row) && !p.opensQuery(row.From+1) {
		left, right := p.Split(Span{column.From + 1, column.To - 1}), p.Split(Span{row.From + 1, row.To - 1})
		if len(left) == len(right) && len(left) > 1 && !slices.ContainsFunc(slices.Concat(left, right), Span.Empty) && !slices.ContainsFunc(right, p.Spreads) {
			columns, values = left, right
		}
	}
	for i, column := range columns {
		w.Set = append(w.Set, Assignment{column, values[i]})
		if column.To == column.From+1 { // a longer one can have a subscript, which is an expression
			p.declared = append(p.declared, column)
		}
	}
}
