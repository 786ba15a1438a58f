package sqllex

import "slices"

// Pin says how tightly a condition ties a column to given values.
type Pin uint8

// The degrees of Pin, loosest first.
const (
	Loose  Pin = iota
	ToList     // column IN (values)
	ToOne      // column = value
)

// Pinned reports how a condition ties all the given columns of a table. The
// names are folded. In doubt it answers Loose.
func (s *Statement) Pinned(condition Span, table string, columns []string) Pin {
	if len(columns) == 0 {
		return Loose
	}
	pins := map[string]Pin{}
	s.eachPin(condition, table, func(p pinning) {
		if slices.Contains(columns, p.column) {
			pins[p.column] = max(pins[p.column], s.pinOf(p.values))
		}
	})
	loosest := ToOne
	for _, column := range columns {
		loosest = min(loosest, pins[column])
	}
	return loosest
}

// PinnedValues returns the tokens of the constants to which a condition ties a column.
func (s *Statement) PinnedValues(condition Span, table, column string) (tokens []int) {
	s.eachPin(condition, table, func(p pinning) {
		if p.column != column || s.pinOf(p.values) == Loose {
			return
		}
		commas := 0
		for i := p.values.From; i < p.values.To; i++ {
			if s.Tokens[i].Is(",") {
				commas++
			} else if commas%p.width == p.position && s.isValue(i) {
				tokens = append(tokens, i)
			}
		}
	})
	return tokens
}

// pinning is a column on the left of = or IN. In "(a, b) IN (...)", b has the position 1 of a width of 2.
type pinning struct {
	column          string
	position, width int
	values          Span
}

func (s *Statement) eachPin(span Span, table string, found func(pinning)) {
	for _, term := range s.conjuncts(span) {
		if s.Tokens[term.From].Is("(") && s.skip(term.From) == term.To {
			if !s.opensQuery(term.From + 1) {
				s.eachPin(Span{term.From + 1, term.To - 1}, table, found)
			}
			continue
		}
		operator := term.From
		for operator < term.To && !s.Tokens[operator].Is("=") && !s.Tokens[operator].Is("in") {
			operator = s.skip(operator)
		}
		// Without parentheses, SQLite takes a string after IN for a table.
		if operator+1 >= term.To || s.Tokens[operator].Is("in") && !s.Tokens[operator+1].Is("(") {
			continue
		}
		columns := []Span{{term.From, operator}}
		if s.Tokens[term.From].Is("(") && s.skip(term.From) == operator {
			columns = s.Split(Span{term.From + 1, operator - 1})
		}
		for i, span := range columns {
			if of, column, ok := s.Column(span); ok && (of == "" || of == table) {
				found(pinning{column, i, len(columns), Span{operator + 1, term.To}})
			}
		}
	}
}

// pinOf judges the right side of = or IN, which must hold constants only.
func (s *Statement) pinOf(values Span) Pin {
	for _, t := range s.Tokens[values.From:values.To] {
		if t.Kind != Param && t.Kind != Number && t.Kind != String && !t.Is("(") && !t.Is(")") && !t.Is(",") && !t.Is("null") {
			return Loose
		}
	}
	if s.Tokens[values.From].Is("(") && len(s.Split(Span{values.From + 1, s.skip(values.From) - 1})) > 1 {
		return ToList
	}
	return ToOne
}

// conjuncts cuts a condition at its outermost ANDs. With an OR there, it has none.
func (s *Statement) conjuncts(span Span) []Span {
	var terms []Span
	from, cases, betweens, hasCase := span.From, 0, 0, false
	for i := from; i < span.To; i = s.skip(i) {
		switch t := s.Tokens[i]; {
		case t.Is("case"):
			cases, hasCase = cases+1, true
		case t.Is("end") && cases > 0:
			cases--
		case cases > 0:
		case t.Is("or"), s.endsClause(i), s.Syntax.LogicalSymbols && (t.Is("xor") || t.Is("|") && s.At(i+1).Is("|")):
			return nil
		case t.Is("end") && hasCase: // an earlier END may have been a column
			return nil
		case t.Is("between"):
			betweens++
		case t.Is("and") && betweens > 0:
			betweens--
		case t.Is("and"):
			if from < i {
				terms = append(terms, Span{from, i})
			}
			from = i + 1
		}
	}
	if from < span.To {
		terms = append(terms, Span{from, span.To})
	}
	return terms
}

// JoinedByKey reports whether a table is joined by "ON" with each of its key columns
// equal to a column of another table, so that it only ever shows rows that those point at.
func (s *Statement) JoinedByKey(table *Table, key []string) bool {
	return s.JoinedByKeyTo(table, key, func(string, Span) bool { return true })
}

// JoinedByKeyTo is JoinedByKey, and counts only the equalities whose other column fits the key's.
func (s *Statement) JoinedByKeyTo(table *Table, key []string, fits func(key string, other Span) bool) bool {
	join := table.Whole.From - 1
	kind := s.At(join - 1)
	if kind.Is("outer") {
		kind = s.At(join - 2)
	}
	if len(key) == 0 || !s.At(join).Is("join") || kind.Is("right") || kind.Is("full") || !s.At(table.Whole.To).Is("on") || !table.Renamed.Empty() {
		return false
	}
	on := Span{table.Whole.To + 1, table.Whole.To + 1}
	for on.To < table.Block.From.To && !slices.ContainsFunc(afterJoin, s.Tokens[on.To].Is) {
		on.To = s.skip(on.To)
	}
	label, open := Fold(s.Tokens[table.Label()].Text), slices.Clone(key)
	for _, term := range s.conjuncts(on) {
		left, a, okLeft := s.Column(Span{term.From, min(term.From+3, term.To)})
		right, b, okRight := s.Column(Span{min(term.From+4, term.To), term.To})
		if okLeft && okRight && s.At(term.From+3).Is("=") && left != "" && right != "" && (left == label) != (right == label) {
			open = slices.DeleteFunc(open, func(name string) bool {
				return left == label && name == a && fits(name, Span{term.From + 4, term.To}) || right == label && name == b && fits(name, Span{term.From, term.From + 3})
			})
		}
	}
	return len(open) == 0
}

var afterJoin = []string{",", ")", "join", "left", "right", "full", "inner", "cross", "natural", "on"}

// Terms cuts a condition at its ANDs, also those inside parentheses that hold nothing else.
func (s *Statement) Terms(condition Span) []Span {
	if condition.Empty() {
		return nil
	}
	parts := s.conjuncts(condition)
	if parts == nil {
		return []Span{condition}
	}
	var terms []Span
	for _, part := range parts {
		if s.Tokens[part.From].Is("(") && s.skip(part.From) == part.To && !s.opensQuery(s.afterParentheses(part.From)) {
			terms = append(terms, s.Terms(Span{part.From + 1, part.To - 1})...)
		} else {
			terms = append(terms, part)
		}
	}
	return terms
}

// Comparison reads a term as "a = b", "a < b" and their like, or "a IN (values)", where
// each side is one reference or holds values only. The reference of such a side is nil.
// A comparison cannot fail, and does not hold where a reference is NULL.
func (s *Statement) Comparison(term Span) (left, right *Ref, ok bool) {
	isOperator := func(i int) bool { return s.At(i).Is("=") || s.At(i).Is("<") || s.At(i).Is(">") }
	from := term.From
	for from < term.To && !isOperator(from) && !s.Tokens[from].Is("in") {
		from = s.skip(from)
	}
	to := from + 1
	if isOperator(from) && isOperator(to) {
		to++
	}
	if from == term.From || to >= term.To || s.Tokens[from].Is("in") && !s.Tokens[to].Is("(") {
		return nil, nil, false
	}
	sides := [2]Span{{term.From, from}, {to, term.To}}
	left, right = s.RefAt(sides[0]), s.RefAt(sides[1])
	return left, right, (left != nil || s.pinOf(sides[0]) == ToOne) && (right != nil || s.pinOf(sides[1]) != Loose)
}
