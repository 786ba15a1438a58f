package sqllex

import (
	"slices"
	"strings"
)

// A database evaluates conditions in any order, so a cast or a division can meet a
// row that the policy leaves out, and fail on it. This file tells the statements
// that only compare from those that compute. Whoever runs the latter must be ready
// to run them again. If a statement is wrongly taken to only compare, it can fail on
// such a row, with a message that is withheld.

// total holds the words before a bracket that are keywords, or functions that accept every value.
var total = NewWords(`and or not in any all some exists on where having select from join using as by when then else case
	between like ilike is over filter within group values row union intersect except lateral materialized distinct
	limit offset set returning conflict with
	coalesce nullif greatest least lower upper length char_length trim btrim ltrim rtrim concat concat_ws
	position strpos starts_with md5 count min max now ifnull`)

// manyRows holds the words before a subquery that may return any number of rows.
var manyRows = NewWords("in any all some exists from join using as materialized lateral union intersect except")

// failing holds the operators that are words and reject some values.
var failing = NewWords("similar escape zone match regexp overlaps")

// failingInMySQL holds those that only MySQL has, and the symbols that fail there on binary strings of different lengths.
var failingInMySQL = NewWords("rlike div mod & |")

// findFallible looks at all but the outermost SELECT's list and a write's new values
// and RETURNING, which are computed from rows that have passed the filters.
func (p *parser) findFallible() {
	var last []Span
	if w := p.Write; w != nil {
		last = append(last, Span{w.Whole.From, w.Target.Whole.To})
		if w.Joined {
			last[0] = Span{w.SetKeyword, w.SetKeyword}
		}
		if p.Verb == Insert {
			last[0].To = w.Whole.To
		} else if len(w.Set) > 0 {
			last[0].To = w.Set[len(w.Set)-1].Value.To
		}
		if len(w.Returning) > 0 && p.Verb != Insert {
			last = append(last, Span{w.Returning[0].From, w.Returning[len(w.Returning)-1].To})
		}
	} else if i := slices.IndexFunc(p.blocks, func(b *Block) bool { return !b.Nested && !b.Compound }); i >= 0 {
		last = append(last, p.blocks[i].List)
		p.noteAliased(p.blocks[i])
	}
	from := 0
	for _, span := range last {
		p.noteFallible(Span{from, span.From})
		for i := span.From; i < span.To; i++ {
			if p.Tokens[i].Is("(") && p.opensQuery(i+1) { // a subquery has conditions of its own
				p.noteFallible(Span{i + 1, p.Tokens[i].Link})
				i = p.Tokens[i].Link
			}
		}
		from = span.To
	}
	p.noteFallible(Span{from, len(p.Tokens)})
	slices.Sort(p.Calls)
	p.Calls = slices.Compact(p.Calls)
}

// noteAliased looks at the outputs that a condition may use by their alias.
func (p *parser) noteAliased(block *Block) {
	if !p.Syntax.OutputsInAnyClause || !p.CanFail(block.List) {
		return
	}
	used := map[string]bool{}
	for i := block.From.From; i < block.Whole.To; i++ {
		if !block.GroupBy.Holds(i) && !block.OrderBy.Holds(i) {
			used[p.Tokens[i].Text] = true
		}
	}
	for _, item := range p.Outputs(block) {
		if last := p.At(item.To - 1); last.Kind != Symbol && last.Text != "" && used[last.Text] {
			p.noteFallible(item)
		}
	}
}

func (p *parser) noteFallible(span Span) {
	for i := span.From; i < span.To; i++ {
		if !p.canFail(i) {
			continue
		}
		if p.Fallible = true; p.Tokens[i].IsName() && p.At(i+1).Is("(") {
			p.Calls = append(p.Calls, p.Tokens[i].Text)
		}
	}
}

// CanFail reports whether a span has an operation that rejects some values.
func (s *Statement) CanFail(span Span) bool {
	for i := span.From; i < span.To; i++ {
		if s.canFail(i) {
			return true
		}
	}
	return false
}

func (s *Statement) canFail(i int) bool {
	t := s.Tokens[i]
	if t.IsName() && s.At(i+1).Is("(") {
		return (!total[t.Text] || t.Kind == Name) && !s.At(i-1).Is("as") // after AS stands an alias with its columns
	}
	switch {
	case t.Is("like"), t.Is("ilike"): // a stored pattern can end in the escape character
		return !s.isValue(i+1) || s.At(i+2).Kind == Symbol && !s.At(i+2).Is(")")
	case s.Syntax.LogicalSymbols && (t.Kind == Word || t.Kind == Symbol) && failingInMySQL[t.Text]:
		return true
	case t.Kind == Word:
		return failing[t.Text]
	case t.Kind != Symbol:
		return false
	}
	switch before := s.At(i - 1); t.Text {
	case "(": // a subquery that stands for one value can return two
		for before.Is("(") {
			i--
			before = s.At(i - 1)
		}
		anyRows := before.Kind == Word && manyRows[before.Text] && !s.At(i-2).Is("distinct")
		return s.opensQuery(s.afterParentheses(i)) && i > 0 && !anyRows
	case "*":
		return !before.Is("(") && !before.Is(".") && !before.Is("select") && !before.Is("returning")
	case "+", "-": // now() - interval '1 day' is the same for every row
		isNow := before.Is("current_timestamp") || before.Is("current_date") || before.Is(")") && s.At(i-2).Is("(") && s.At(i-3).Is("now")
		return !isNow || !s.At(i+1).Is("interval") || s.At(i+2).Kind != String && s.At(i+2).Kind != Number
	case ":":
		return !s.isValue(i-1) && (!before.Is(":") || !s.isValue(i-2))
	}
	return !strings.ContainsAny(t.Text, "=<>!),.|@&")
}

func (s *Statement) afterParentheses(i int) int {
	for s.At(i).Is("(") {
		i++
	}
	return i
}

// isValue reports whether a token is a constant or a placeholder.
func (s *Statement) isValue(i int) bool {
	kind := s.At(i).Kind
	return kind == Param || kind == String || kind == Number
}
