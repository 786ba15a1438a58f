package sqllex

import "slices"

// DeadEnds returns the parts of a condition, among those that AND and OR join, that cannot hold because isNull is true
// of a reference in them. With FALSE in their place the condition lets the same rows through.
func (s *Statement) DeadEnds(condition Span, isNull func(*Ref) bool) []Span {
	const deepest = 8
	return s.deadEnds(condition, isNull, deepest)
}

func (s *Statement) deadEnds(condition Span, isNull func(*Ref) bool, depth int) (dead []Span) {
	for _, term := range s.Terms(condition) {
		if slices.ContainsFunc(s.Strict(term), isNull) {
			dead = append(dead, term)
		} else if depth > 0 {
			for _, part := range s.orParts(term) {
				dead = append(dead, s.deadEnds(part, isNull, depth-1)...)
			}
		}
	}
	return dead
}

// orParts returns the parts of "a OR b". It is nil for any other term, and where an OR may belong to something else.
func (s *Statement) orParts(term Span) (parts []Span) {
	from := term.From
	for i := from; i < term.To; i = s.skip(i) {
		switch t := s.Tokens[i]; {
		case t.Is("case"), t.Is(":"), s.opensQuery(i):
			return nil
		case t.Is("or"):
			parts, from = append(parts, Span{from, i}), i+1
		}
	}
	if parts == nil {
		return nil
	}
	return append(parts, Span{from, term.To})
}
