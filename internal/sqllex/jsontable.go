package sqllex

import (
	"slices"
	"strings"
)

// jsonColumns notes the list that ends the arguments of JSON_TABLE(doc, path COLUMNS (name type PATH '...', ...)). It holds no expression.
func (p *parser) jsonColumns(item *Source, arguments int) {
	last := p.Tokens[arguments].Link - 1
	if !p.Syntax.JSONTable || !strings.EqualFold(item.Label, "json_table") || !p.At(last).Is(")") || !p.At(p.At(last).Link-1).Is("columns") {
		return
	}
	item.defined = Span{p.At(last).Link + 1, last}
	p.declared = append(p.declared, Span{item.defined.From - 2, last})
}

// defines answers whether the list of a JSON_TABLE has a column.
func (r *Resolver) defines(list Span, name string) Answer {
	s := r.statement
	if r.exhausted(list.To-list.From) || slices.ContainsFunc(s.Tokens[list.From:list.To], func(t Token) bool { return t.Is("nested") }) {
		return Maybe
	}
	return answer(slices.ContainsFunc(s.Split(list), func(column Span) bool { return s.At(column.From).Text == name }))
}
