package sqllex

import "slices"

// PostgreSQL evaluates conditions in any order, so a cast or a division can meet a
// row that the policy leaves out, fail on it, and print its value. This file finds
// the operands of such expressions.

// infallible holds the words before a bracket that are keywords, or functions that
// accept every value. Indexes on those functions stay usable.
var infallible = words(`and or not in any all some exists on where having select from join using as by when then else case
	between like ilike is over filter within group values array row union intersect except lateral materialized distinct
	limit offset set returning conflict with
	coalesce nullif greatest least lower upper length char_length trim btrim ltrim rtrim concat concat_ws left right
	replace position strpos starts_with md5 unaccent similarity to_tsvector count min max sum avg round`)

// markFallible notes the tokens inside or beside an operation that can fail. The
// list that an outermost SELECT returns is computed last, so it is left out.
func (p *parser) markFallible() {
	from := 0
	if p.At(0).Is("select") {
		from = p.find(Span{0, len(p.Tokens)}, p.isFrom)
	}
	marked := 0
	mark := func(span Span) {
		if p.fallible == nil {
			p.fallible, p.fallibleNames = make([]bool, len(p.Tokens)), map[string]bool{}
		}
		for i := span.From; i < min(span.To, len(p.Tokens)); i++ {
			if t := p.Tokens[i]; !p.fallible[i] && (t.IsName() || t.Is("*")) {
				p.fallible[i], p.fallibleNames[Fold(t.Text)] = true, true
			}
		}
	}
	for i := 0; i < len(p.Tokens); i++ {
		t := p.Tokens[i]
		switch {
		case i < from && t.Is("(") && p.opensQuery(i+1):
			from = 0 // a subquery has conditions of its own
		case i < from, i < marked:
		case t.Is("(") && p.At(i-1).IsName() && !infallible[p.At(i-1).Text] && !p.At(i-2).Is("into"):
			marked = t.Link
			mark(Span{i, t.Link})
		case t.Is(":") && p.At(i+1).Is(":"):
			mark(p.operandBefore(i))
		case t.Is("/"), t.Is("%"), t.Is("^"), t.Is("~"):
			mark(p.operandAfter(i))
		}
	}
}

func (s *Statement) operandBefore(i int) Span {
	if before := s.At(i - 1); before.Is(")") || before.Is("]") {
		return Span{max(0, before.Link-1), i}
	}
	return Span{max(0, i-1), i}
}

func (s *Statement) operandAfter(i int) Span {
	end := i + 1
	for s.At(end).Is("-") || s.At(end).Is("*") || s.At(end).IsName() && (s.At(end+1).Is(".") || s.At(end+1).Is("(")) || s.At(end).Is(".") {
		end++
	}
	if end >= len(s.Tokens) {
		return Span{}
	}
	return Span{i + 1, s.skip(end)}
}

// AnyFallible reports whether the statement has an operation that can fail.
func (s *Statement) AnyFallible() bool { return len(s.fallibleNames) > 0 }

// Fallible reports whether a folded name is an operand of something that can fail.
func (s *Statement) Fallible(name string) bool { return s.fallibleNames[name] }

// FallibleTerms returns the parts of a condition, between its ANDs, that can fail.
func (s *Statement) FallibleTerms(condition Span) []Span {
	if s.fallible == nil || condition.Empty() {
		return nil
	}
	terms := s.conjuncts(condition)
	if terms == nil {
		terms = []Span{condition}
	}
	return slices.DeleteFunc(terms, func(term Span) bool { return !slices.Contains(s.fallible[term.From:term.To], true) })
}
