package sqllex

import "slices"

// A condition is strict in a column if it cannot hold where that column is NULL. This file
// knows the common forms of such conditions. In doubt a condition does not count as strict.

// strictFunctions holds functions that return NULL for NULL.
var strictFunctions = NewWords(`lower upper length char_length trim btrim ltrim rtrim md5 abs date date_trunc substr unaccent starts_with
	to_tsvector setweight json_extract json_unquote json_contains`)

// strictSymbols holds the operators that return NULL if either side is NULL, or that the database does not have.
var strictSymbols = NewWords("= <> != < <= > >= @@ @> <@ && % ~ ~*")

// Strict returns references that cannot be NULL where a term holds.
func (s *Statement) Strict(term Span) []*Ref {
	for i := term.From; i < term.To; i = s.skip(i) {
		t, left := s.Tokens[i], Span{term.From, i}
		switch rest := (Span{i + 1, term.To}); {
		case t.Is("is"):
			if i+3 == term.To && s.At(i+1).Is("not") && s.At(i+2).Is("null") {
				return s.passedOn(left)
			}
			return nil
		case t.Is("like"), t.Is("ilike"), t.Is("glob"):
			if s.At(term.To-2).Is("escape") && s.isValue(term.To-1) {
				rest.To -= 2
			}
			return s.comparedBy(left, rest)
		case t.Is("in"):
			if s.At(i+1).Is("(") && s.skip(i+1) == term.To {
				return s.passedOn(left)
			}
			return nil
		case t.Is("between"):
			and := rest.From
			for and < rest.To && !s.Tokens[and].Is("and") {
				and = s.skip(and)
			}
			if s.isOperand(Span{rest.From, and}) && s.isOperand(Span{and + 1, rest.To}) {
				return s.passedOn(left)
			}
			return nil
		}
		if operator, end := s.operatorAt(i); strictSymbols[operator] && (operator != "&&" || !s.Syntax.LogicalSymbols) {
			return s.comparedBy(left, Span{end, term.To})
		} else if end > i {
			i = end - 1
		}
	}
	return s.passedOn(term)
}

// StrictInParts is Strict for each part of "a OR b". The term holds no less if one of those references gets
// a value in the place of NULL. It is nil for any other term, and for one that may not be evaluated twice.
func (s *Statement) StrictInParts(term Span) (refs []*Ref) {
	for i := term.From; i < term.To; i++ {
		t := s.Tokens[i]
		isCall := t.IsName() && s.At(i+1).Is("(")
		if t.Is("case") || t.Is("xor") || s.opensQuery(i) || isCall && (t.Kind != Word || !total[t.Text] && !strictFunctions[t.Text]) {
			return nil
		}
	}
	from := term.From
	for i := from; i < term.To; i = s.skip(i) {
		if s.Tokens[i].Is("or") {
			refs, from = append(refs, s.Strict(Span{from, i})...), i+1
		}
	}
	if from == term.From {
		return nil
	}
	return append(refs, s.Strict(Span{from, term.To})...)
}

// operatorAt returns the symbols that stand together from a token on, and where they end.
func (s *Statement) operatorAt(i int) (operator string, end int) {
	for end = i; s.At(end).Kind == Symbol && (end == i || s.Tokens[end-1].End == s.Tokens[end].Start); end++ {
		if slices.Contains([]string{"(", ")", "[", "]", ",", "."}, s.Tokens[end].Text) {
			break
		}
		operator += s.Tokens[end].Text
	}
	return operator, end
}

func (s *Statement) comparedBy(left, right Span) []*Ref {
	if s.At(right.From).Is("any") && s.At(right.From+1).Is("(") && s.skip(right.From+1) == right.To {
		return s.passedOn(left)
	}
	if !s.isOperand(left) || !s.isOperand(right) {
		return nil
	}
	return append(s.passedOn(left), s.passedOn(right)...)
}

// isOperand reports whether a span is certain to bind more tightly than any comparison.
func (s *Statement) isOperand(span Span) bool {
	head := s.head(span)
	// || is OR in some modes of MySQL.
	if operator, end := s.operatorAt(head.To); !head.Empty() && end < span.To && operator == "||" && !s.Syntax.LogicalSymbols {
		return s.isOperand(Span{end, span.To})
	}
	return !head.Empty() && head.To == span.To
}

// primary returns the end of the value, name, call or parentheses that begins at a token, or that token if none does.
func (s *Statement) primary(i int) int {
	t := s.At(i)
	switch {
	case s.isValue(i), t.Is("true"), t.Is("false"), t.Is("("):
		return s.skip(i)
	case !t.IsName(), t.Kind == Word && (s.Syntax.Reserved[t.Text] && !t.Is("cast") || manyRows[t.Text]):
		return i
	}
	for s.At(i+1).Is(".") && s.At(i+2).IsName() {
		i += 2
	}
	if s.At(i + 1).Is("(") {
		return s.skip(i + 1)
	}
	return i + 1
}

// head returns the primary at the start of a span with the casts and JSON paths that follow it.
func (s *Statement) head(span Span) Span {
	to := s.primary(span.From)
	for span.From < to && to < span.To {
		operator, end := s.operatorAt(to)
		isCast, isPath := operator == "::" && s.At(end).IsName(), (operator == "->" || operator == "->>") && s.isValue(end)
		if !isCast && !isPath {
			break
		}
		to = end + 1
	}
	return Span{span.From, to}
}

// passedOn returns the references whose NULL makes an operand NULL.
func (s *Statement) passedOn(operand Span) []*Ref {
	if operand.Empty() || s.head(operand) != operand {
		return nil
	}
	first, to := s.Tokens[operand.From], s.primary(operand.From)
	switch {
	case first.Is("(") && !s.opensQuery(operand.From+1):
		return s.passedOn(Span{operand.From + 1, to - 1})
	case first.Kind == Word && strictFunctions[first.Text] && s.At(operand.From+1).Is("(") && !s.opensQuery(operand.From+2):
		arguments := s.Split(Span{operand.From + 2, to - 1})
		if first.Is("to_tsvector") || first.Is("date_trunc") { // the value comes last
			slices.Reverse(arguments)
		}
		if len(arguments) > 0 {
			return s.passedOn(arguments[0])
		}
	}
	if ref := s.RefAt(Span{operand.From, to}); ref != nil {
		return []*Ref{ref}
	}
	return nil
}
