package sqllex

import "slices"

// Ref is a name in an expression that can read a column, or a whole row.
type Ref struct {
	Span Span
	// Schema and Label are its qualifiers, or "". Name is "*" for all columns.
	Schema, Label, Name string
	// Block is the innermost one in whose text it stands, or nil.
	Block *Block
	// doubtful is set if the word may as well be a keyword, as in "ROWS UNBOUNDED PRECEDING".
	doubtful bool
}

// Refs returns the references within a span, in order. It leaves out only
// the words that cannot be a column where they stand.
func (s *Statement) Refs(span Span) []Ref {
	s.findRefs.Do(s.collectRefs)
	at := func(token int) int {
		i, _ := slices.BinarySearchFunc(s.refs, token, func(r Ref, token int) int { return r.Span.From - token })
		return i
	}
	return s.refs[at(span.From):at(max(span.From, span.To))]
}

// All covers the whole statement.
func (s *Statement) All() Span { return Span{0, len(s.Tokens)} }

func (s *Statement) collectRefs() {
	declared := make([]bool, len(s.Tokens))
	for _, span := range s.declared {
		for i := span.From; i < min(span.To, len(declared)); i++ {
			declared[i] = true
		}
	}
	var block *Block
	for i, next := 0, 0; i < len(s.Tokens); i++ {
		for ; next < len(s.blocks) && s.blocks[next].Whole.From <= i; next++ {
			block = s.blocks[next]
		}
		for block != nil && !block.Whole.Holds(i) {
			block = block.Outer
		}
		if declared[i] || !s.Tokens[i].IsName() || s.At(i-1).Is(".") {
			continue
		}
		from := i
		for s.At(i+1).Is(".") && (s.At(i+2).IsName() || s.At(i+2).Is("*")) {
			i += 2
		}
		ref := Ref{Span: Span{from, i + 1}, Name: s.Tokens[i].Text, Block: block}
		if s.isOtherThanColumn(ref.Span) {
			continue
		}
		if i-from >= 4 {
			ref.Schema = s.Tokens[i-4].Text
		}
		if i > from {
			ref.Label = s.Tokens[i-2].Text
		} else {
			ref.doubtful = s.Tokens[i].Kind == Word && !s.standsAsOperand(i)
		}
		s.refs = append(s.refs, ref)
	}
}

// isOtherThanColumn reports whether a name is certain to be a keyword, an alias, a type or a function.
func (s *Statement) isOtherThanColumn(name Span) bool {
	t, before, after := s.Tokens[name.From], s.At(name.From-1), s.At(name.To)
	switch {
	case after.Is("("), before.Is("as"), before.Is("collate"), before.Is(":") && s.At(name.From-2).Is(":"):
		return true
	case name.To-name.From > 1:
		return false
	case t.Kind == Word && s.Syntax.Reserved[t.Text], s.endsOperand(name.From - 1):
		return true
	}
	next := s.At(name.To + 1)
	namedArgument := (after.Is("=") && next.Is(">") || after.Is(":") && next.Is("=")) && after.End == next.Start
	return s.Syntax.NamedArguments && namedArgument || s.Syntax.TypedLiterals && after.Kind == String ||
		s.Syntax.Extract && before.Is("(") && s.At(name.From-2).Is("extract") && after.Is("from")
}

// endsOperand reports whether a token is certain to be the last of an operand. No column can follow one.
func (s *Statement) endsOperand(i int) bool {
	switch t := s.At(i); {
	case t.Is(")"): // but for "DISTINCT ON (a) b", "OPERATOR(+) b" and "RETURNING WITH (OLD AS o) b"
		opener := s.At(t.Link - 1)
		return !opener.Is("operator") && !opener.Is("with") && (!opener.Is("on") || !s.At(t.Link-2).Is("distinct"))
	case t.Kind == Word && s.Syntax.SelectModifiers[t.Text]:
		return false
	case t.Is("]"), t.Is("null"), t.Is("end"), t.Kind == Name, s.isValue(i):
		return true
	default:
		return t.Kind == Word && !s.Syntax.Reserved[t.Text] && s.beginsOperand(i-1)
	}
}

// beginsOperand reports whether a token is one after which an unreserved word is a whole operand.
func (s *Statement) beginsOperand(i int) bool {
	t := s.At(i)
	if t.Kind == Symbol {
		return !t.Is("(") && !t.Is(")") && !t.Is("]") && !t.Is(",") && !t.Is("*") && !t.Is(":")
	}
	return t.Is("then") || t.Is("else") || t.Is("select")
}

var (
	beforeOperand = NewWords("select distinct where having on by and or not when then else case between like ilike glob returning from limit offset")
	afterOperand  = NewWords(`and or not is isnull notnull in between like ilike glob match regexp escape similar collate at as when then else end from where
		group having order limit offset fetch for union intersect except returning asc desc nulls join left right full inner cross on`)
	// wordOperators stand between two operands, in a database that reserves them.
	wordOperators = NewWords("xor div mod regexp rlike")
	// operandKeywords stand where an operand does, in one construct or another.
	operandKeywords = NewWords("nfc nfd nfkc nfkd true false")
)

// standsAsOperand reports whether the tokens around a word leave it nothing to be but a column.
func (s *Statement) standsAsOperand(i int) bool {
	before, after := s.At(i-1), s.At(i+1)
	isOperator := func(t Token) bool { return t.Kind == Word && wordOperators[t.Text] && s.Syntax.Reserved[t.Text] }
	switch {
	case operandKeywords[s.Tokens[i].Text], before.Is("not") && s.At(i-2).Is("is"), before.Is("(") && s.At(i-2).Is("over"):
		return false
	case before.Kind != Symbol && (before.Kind != Word || !beforeOperand[before.Text]) && !isOperator(before):
		return false
	}
	return after.Kind == 0 || after.Kind == Symbol || after.Kind == Word && afterOperand[after.Text] || isOperator(after)
}

// Output splits an item of a SELECT or RETURNING list into its expression and its
// alias, which is "" if it has none. Of "a + b c" it cannot always tell, and finds none.
func (s *Statement) Output(item Span) (expression Span, alias string) {
	last := s.At(item.To - 1)
	switch length := item.To - item.From; {
	case length > 2 && s.At(item.To-2).Is("as"):
		return Span{item.From, item.To - 2}, last.Text
	case length < 2, !last.IsName(), last.Kind == Word && (s.Syntax.Reserved[last.Text] || last.Text == "end"):
	case s.endsOperand(item.To-2) && !s.isTypeOrInterval(item), length == 2 && s.At(item.From).IsName() && !s.Syntax.Reserved[s.At(item.From).Text]:
		return Span{item.From, item.To - 1}, last.Text
	}
	return item, ""
}

// isTypeOrInterval reports whether an item may end in a type of several words, or the unit of an interval.
func (s *Statement) isTypeOrInterval(item Span) bool {
	return s.At(item.To-3).Is("interval") || s.At(item.To-3).Is(":") || s.At(item.To-2).Is(")") && s.At(s.At(item.To-2).Link-2).Is(":")
}

// Outputs returns the items of a block's SELECT list.
func (s *Statement) Outputs(b *Block) []Span {
	list := b.List
	for s.Syntax.SelectModifiers != nil && s.isSelectModifier(list.From) {
		list.From++
	}
	if first := s.At(list.From); first.Is("distinct") || first.Is("all") {
		if list.From++; s.At(list.From).Is("on") && s.At(list.From+1).Is("(") {
			list.From = s.skip(list.From + 1)
		}
	}
	return s.Split(list)
}

// isSelectModifier reports whether a word after SELECT is no part of the list. Some of them can also name a column.
func (s *Statement) isSelectModifier(i int) bool {
	t, next := s.At(i), s.At(i+1)
	return t.Is("distinct") || t.Is("all") || t.Kind == Word && s.Syntax.SelectModifiers[t.Text] && !next.Is(",") && !next.Is("from")
}

// RefAt returns the reference that is the whole of a span, or nil.
func (s *Statement) RefAt(span Span) *Ref {
	if refs := s.Refs(span); len(refs) == 1 && refs[0].Span == span {
		return &refs[0]
	}
	return nil
}

// NamedAfter reports whether an output without an alias takes its name from a reference in it: the
// reference is the whole output, but for parentheses and, where the database looks through them, casts.
func (s *Statement) NamedAfter(item Span, ref Span) bool {
	for item != ref && item.From <= ref.From && ref.To <= item.To {
		first, last := s.At(item.From), s.At(item.To-1)
		suffix := item.From
		for suffix < item.To && !s.Tokens[suffix].Is(":") && !s.Tokens[suffix].Is("collate") {
			suffix = s.skip(suffix)
		}
		switch {
		case first.Is("(") && first.Link == item.To-1:
			item = Span{item.From + 1, item.To - 1}
		case !s.Syntax.InfersOutputNames:
			return false
		case first.Is("cast") && last.Is(")") && last.Link == item.From+1:
			item = Span{item.From + 2, item.From + 2}
			for item.To < len(s.Tokens) && !s.Tokens[item.To].Is("as") {
				item.To = s.skip(item.To)
			}
		case suffix < item.To && s.isTypeSuffix(Span{suffix, item.To}):
			item.To = suffix
		default:
			return false
		}
	}
	return item == ref
}

var typeWords = NewWords("precision varying with without time zone collate")

// isTypeSuffix reports whether a span is nothing but casts and a collation, as in "::regclass::text".
func (s *Statement) isTypeSuffix(span Span) bool {
	for i := span.From; i < span.To; i = s.skip(i) {
		t, before := s.Tokens[i], s.At(i-1)
		isName := t.IsName() && (before.Is(":") || before.Is(".") || before.Is("collate") || t.Kind == Word && typeWords[t.Text])
		if !isName && !t.Is(":") && !t.Is(".") && !t.Is("(") && !t.Is("[") {
			return false
		}
	}
	return true
}
