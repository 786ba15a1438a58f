package sqllex

import (
	"fmt"
	"slices"
)

// Parse outlines one statement. Its error is an *Error.
func Parse(syntax *Syntax, text string) (*Statement, error) {
	tokens, args, err := Lex(syntax, text)
	if err != nil {
		return nil, err
	}
	for len(tokens) > 0 && tokens[len(tokens)-1].Is(";") {
		tokens = tokens[:len(tokens)-1]
	}
	p := parser{Statement: &Statement{Syntax: syntax, Text: text, Tokens: tokens, Args: args, names: map[string]bool{}}}
	if p.survey(); p.err == nil {
		p.statement()
	}
	if syntax.LooseNames && p.err == nil {
		p.checkSpellings()
	}
	if p.err != nil {
		return nil, p.err
	}
	p.Listing = p.listing()
	p.findFallible()
	slices.SortFunc(p.blocks, func(a, b *Block) int { return a.Whole.From - b.Whole.From })
	slices.SortStableFunc(p.Reads, func(a, b *Table) int { return a.Span.From - b.Span.From })
	return p.Statement, nil
}

type parser struct {
	*Statement
	err *Error
}

// scope is what a piece of a statement can see.
type scope struct {
	block *Block
	with  *withQueries
	// nested is set inside a subquery or WITH query, and floats directly inside a WITH query that binds at its use.
	nested, floats bool
}

func (p *parser) fail(reason, hint string) {
	if p.err == nil {
		p.err = &Error{reason, hint}
	}
}

func (p *parser) unexpected(i int) {
	p.fail(fmt.Sprintf("the SQL text cannot be read with certainty at byte %d", p.At(min(i, len(p.Tokens)-1)).Start),
		"check its syntax there, and quote names that are keywords")
}

// survey notes what can be seen without grammar.
func (p *parser) survey() {
	for i, t := range p.Tokens {
		if p.Syntax.Variables {
			p.surveySession(i)
		}
		switch {
		case t.Is(";"):
			p.fail("the SQL text holds several statements", "send them one at a time")
		case t.Is("."):
			p.Dotted = p.Dotted || p.At(i+2).Is(".")
			p.SelectsField = p.SelectsField || p.At(i-1).Is(")") || p.At(i-1).Is("]")
		case t.Is("*"):
			p.Star = p.Star || !p.At(i-1).Is("(")
		case t.IsName():
			p.names[Fold(t.Text)] = true
			// PostgreSQL also calls f(x) for (x).f.
			switch called := p.At(i+1).Is("(") || p.At(i-1).Is("."); {
			case called && t.Text != "" && t.Text == p.Syntax.SetFunction:
				p.checkSetFunction(i)
			case called && p.Syntax.UnscopableFunctions[t.Text]:
				p.fail(t.Text+"() acts on a text that cannot be scoped", "write the query itself, or run it under gormown.AsSystem")
			}
		}
	}
}

func (p *parser) statement() {
	first := p.At(0)
	switch {
	case len(p.Tokens) == 0, p.control():
		p.Verb = Control
	case first.Is("("), p.opensQuery(0), first.Kind == Word && writeVerbs[first.Text] != 0:
		p.Verb = Select
		p.group(Span{0, len(p.Tokens)}, scope{})
	default:
		p.definition()
	}
}

var startsQuery = NewWords("select with values table")

// opensQuery reports whether a token is the first keyword of a query.
func (s *Statement) opensQuery(i int) bool {
	t := s.At(i)
	return t.Kind == Word && startsQuery[t.Text]
}

// opensLock reports whether a token is the first keyword of a locking clause.
func (s *Statement) opensLock(i int) bool {
	t, next := s.At(i), s.At(i+1)
	if s.Syntax.ShareMode {
		return t.Is("for") && (next.Is("update") || next.Is("share")) || t.Is("lock") && next.Is("in")
	}
	return t.Is("for") && s.Syntax.LockingClause && !s.At(i-1).Is("collation")
}

// group reads a whole statement, or all that stands between two parentheses.
func (p *parser) group(span Span, sc scope) {
	i, inner := span.From, sc
	if i < span.To && p.Tokens[i].Is("with") {
		i, inner = p.with(i, span.To, sc)
	}
	switch {
	case i < span.To && p.startsWrite(i, span.From):
		p.write(Span{span.From, i}, Span{i, span.To}, inner)
	case i == span.From:
		p.walk(span, sc)
	case p.opensQuery(i) || p.At(i).Is("("):
		reach := p.withReach(span.From, Span{i, span.To})
		p.walk(Span{i, reach}, inner)
		p.walk(Span{reach, span.To}, sc)
	default:
		p.unexpected(i)
	}
}

// walk reads expressions and the SELECTs among them.
func (p *parser) walk(span Span, around scope) {
	var (
		sc       = around
		block    *Block // the SELECT in progress
		open     *Span  // its clause in progress
		compound bool
	)
	endClause := func(i int) {
		if open != nil {
			open.To, open = i, nil
		}
	}
	for i := span.From; i < span.To && p.err == nil; {
		t := p.Tokens[i]
		switch {
		case t.Is("select"):
			endClause(i)
			block = &Block{Outer: around.block, Whole: Span{i, span.To}, Nested: around.nested, Compound: compound, floats: around.floats}
			block.List.From, open = i+1, &block.List
			p.blocks = append(p.blocks, block)
			sc = scope{block: block, with: around.with, nested: true}
		case block != nil && p.isFrom(i):
			if block.Sources > 0 {
				p.unexpected(i)
			}
			endClause(i)
			end := p.sources(Span{i + 1, span.To}, sc)
			block.From, block.Where = Span{i + 1, end}, Span{end, end}
			i = end
			continue
		case p.joinsQueries(i):
			endClause(i)
			if block != nil {
				block.Whole.To, block.Compound = i, true
			}
			block, sc, compound = nil, around, true
		case block != nil && p.endsClause(i):
			endClause(i)
			open = block.clause(t.Text, i)
			if block.Locks && open == &block.Lock {
				p.declared = append(p.declared, Span{i, p.find(Span{i + 1, span.To}, p.endsClause)})
			}
			if compound && block.Limited { // the limit is that of the whole compound, and sees none of its tables
				block.Whole.To = i
				block, sc = nil, around
			}
		case block != nil && open == &block.GroupBy && t.Is("with") && p.At(i+1).Is("rollup"):
			endClause(i)
			block.Rollup, p.declared = true, append(p.declared, Span{i, i + 2})
		case t.Is("order") && (compound || p.At(span.From).Is("(") || p.At(span.From).Is("values") || i == span.From):
			p.detached = append(p.detached, Span{i, span.To})
		case p.isTableQuery(i):
			i = p.bareTable(i, sc)
			continue
		case t.Is("into"):
			p.fail("SELECT INTO writes a table", "read the rows with Find and store them with Create, or run a migration under gormown.AsSystem")
		case t.Is("join"):
			p.unexpected(i)
		}
		i = p.expression(i, sc)
	}
	endClause(span.To)
}

// clause notes the keyword at i, and returns the span of the clause that it begins, if one is kept.
func (b *Block) clause(keyword string, i int) *Span {
	switch keyword {
	case "where":
		if i == b.From.To {
			b.Where.From = i + 1
			return &b.Where
		}
	case "group":
		b.GroupBy.From = i + 2
		return &b.GroupBy
	case "order":
		b.OrderBy.From = i + 2
		return &b.OrderBy
	case "having":
		b.Having, b.having.From = true, i+1
		return &b.having
	case "limit", "offset", "fetch":
		b.Limited = true
	case "for", "lock":
		if !b.Locks {
			b.Locks, b.Lock.From = true, i
		}
		return &b.Lock
	}
	return nil
}

// expression steps over one piece of an expression.
func (p *parser) expression(i int, sc scope) int {
	next := p.skip(i)
	switch {
	case next > i+1:
		inner := Span{i + 1, next - 1}
		if before := p.At(i - 1); before.Is("in") || before.Is("any") || before.Is("some") {
			p.noteBounded(inner, nil)
		}
		p.group(inner, sc)
	case p.Syntax.InTable && p.Tokens[i].Is("in") && p.namesTable(i+1):
		return p.bareTable(i, sc)
	}
	return next
}

// noteBounded notes a subquery if it has a LIMIT or a locking clause.
func (p *parser) noteBounded(query Span, in *Block) {
	if !p.Syntax.RepeatsSubqueries || !p.opensQuery(query.From) && !p.At(query.From).Is("(") {
		return
	}
	if p.At(query.From).Is("(") && p.skip(query.From) == query.To { // GORM doubles the parentheses
		p.noteBounded(Span{query.From + 1, query.To - 1}, in)
		return
	}
	locks := p.find(query, p.opensLock) < query.To
	if locks || p.find(query, func(i int) bool { return p.Tokens[i].Is("limit") || p.Tokens[i].Is("fetch") }) < query.To {
		p.Bounded = append(p.Bounded, Bounded{query, locks, in})
	}
}

// isFrom tells the FROM of a clause from that of IS [NOT] DISTINCT FROM.
func (p *parser) isFrom(i int) bool {
	operator := p.At(i-1).Is("distinct") && (p.At(i-2).Is("is") || p.At(i-2).Is("not"))
	return p.Tokens[i].Is("from") && !operator
}

// isTableQuery tells "TABLE name" from a column that is labeled "table".
func (p *parser) isTableQuery(i int) bool {
	next := p.At(i + 1)
	return p.Syntax.TableQuery && p.Tokens[i].Is("table") &&
		next.IsName() && !next.Is("from") && !next.Is("into") && !p.endsClause(i+1)
}

// joinsQueries reports whether a token is the operator of a compound query.
func (s *Statement) joinsQueries(i int) bool {
	t := s.Tokens[i]
	return t.Is("union") || t.Is("intersect") || t.Is("except")
}

// endsClause reports whether a token begins a clause that comes after FROM.
func (s *Statement) endsClause(i int) bool {
	t := s.Tokens[i]
	if t.Kind != Word {
		return false
	}
	switch t.Text {
	case "where", "having", "order", "limit", "union", "intersect", "except":
		return true
	case "returning":
		return s.Syntax.Reserved["returning"]
	case "group":
		return s.At(i + 1).Is("by")
	case "window":
		return s.Syntax.Reserved["window"] || s.At(i+2).Is("as") && s.At(i+3).Is("(")
	case "offset", "fetch":
		return s.Syntax.OffsetFetch
	case "for", "lock":
		return s.opensLock(i)
	}
	return false
}
