package sqllex

import (
	"fmt"
	"slices"
)

// Parse outlines one statement. Its error is an *Error.
func Parse(dialect Dialect, text string) (*Statement, error) {
	tokens, args, err := Lex(dialect, text)
	if err != nil {
		return nil, err
	}
	for len(tokens) > 0 && tokens[len(tokens)-1].Is(";") {
		tokens = tokens[:len(tokens)-1]
	}
	p := parser{Statement: &Statement{Dialect: dialect, Text: text, Tokens: tokens, Args: args, names: map[string]bool{}}}
	if p.survey(); p.err == nil {
		p.statement()
	}
	if p.err != nil {
		return nil, p.err
	}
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
}

// withQueries is one WITH clause, as far as it is visible.
type withQueries struct {
	outer   *withQueries
	order   map[string]int
	visible int
}

func (w *withQueries) has(name string) bool {
	for ; w != nil; w = w.outer {
		if n, ok := w.order[name]; ok && n < w.visible {
			return true
		}
	}
	return false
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

// runsText holds PostgreSQL's functions that take a query, a table or a
// setting as text, where no filter can reach it.
var runsText = words(`query_to_xml query_to_xml_and_xmlschema table_to_xml table_to_xml_and_xmlschema
	schema_to_xml schema_to_xml_and_xmlschema database_to_xml database_to_xml_and_xmlschema cursor_to_xml
	ts_stat ts_rewrite dblink dblink_exec dblink_open dblink_send_query crosstab connectby set_config`)

// survey notes what can be seen without grammar.
func (p *parser) survey() {
	for i, t := range p.Tokens {
		switch {
		case t.Is(";"):
			p.fail("the SQL text holds several statements", "send them one at a time")
		case t.Is("*"):
			p.Star = p.Star || !p.At(i-1).Is("(")
		case t.IsName():
			p.names[Fold(t.Text)] = true
			if p.Dialect == Postgres && runsText[t.Text] && p.At(i+1).Is("(") {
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
	case first.Is("("), first.Kind == Word && (startsQuery[first.Text] || writeVerbs[first.Text] != 0):
		p.Verb = Select
		if !first.Is("select") {
			p.blocks = make([]*Block, len(p.Tokens))
		}
		p.group(Span{0, len(p.Tokens)}, scope{})
	default:
		p.definition()
	}
}

var startsQuery = words("select with values table")

// group reads a whole statement, or all that stands between two parentheses.
func (p *parser) group(span Span, sc scope) {
	i := span.From
	if i < span.To && p.Tokens[i].Is("with") {
		i, sc = p.with(i, span.To, sc)
	}
	if i < span.To && p.startsWrite(i, span.From) {
		p.write(Span{span.From, i}, Span{i, span.To}, sc)
		return
	}
	p.walk(Span{i, span.To}, sc)
}

// with reads a WITH clause and returns where it ends, with the scope after it.
func (p *parser) with(i, end int, sc scope) (int, scope) {
	i++
	recursive := p.At(i).Is("recursive") && !p.At(i+1).Is("as") && !p.At(i+1).Is("(")
	if recursive {
		i++
	}
	order := map[string]int{}
	var bodies []Span
	for {
		name := p.At(i)
		if i++; p.At(i).Is("(") {
			i = p.skip(i)
		}
		if !name.IsName() || !p.At(i).Is("as") {
			p.unexpected(i)
			return end, sc
		}
		for i++; p.At(i).Is("not") || p.At(i).Is("materialized"); {
			i++
		}
		if i >= end || !p.At(i).Is("(") {
			p.unexpected(i)
			return end, sc
		}
		if p.With == nil {
			p.With = map[string]bool{}
		}
		p.With[Fold(name.Text)] = true
		order[name.Text] = len(bodies)
		bodies = append(bodies, Span{i + 1, p.Tokens[i].Link})
		i = p.searchAndCycle(p.skip(i), end)
		if !p.At(i).Is(",") {
			break
		}
		i++
	}
	for n, body := range bodies {
		// On PostgreSQL a plain WITH query sees only those before it.
		visible := len(bodies)
		if p.Dialect == Postgres && !recursive {
			visible = n
		}
		p.group(body, scope{sc.block, &withQueries{sc.with, order, visible}})
	}
	return i, scope{sc.block, &withQueries{sc.with, order, len(bodies)}}
}

// searchAndCycle skips PostgreSQL's "SEARCH ... SET c" and "CYCLE ... USING c".
func (p *parser) searchAndCycle(i, end int) int {
	for _, clause := range [][2]string{{"search", "set"}, {"cycle", "using"}} {
		if !p.At(i).Is(clause[0]) {
			continue
		}
		for ; i < end && !p.Tokens[i].Is(clause[1]); i++ {
			if p.Tokens[i].Is("(") {
				p.unexpected(i)
			}
		}
		i = min(i+2, end)
	}
	return i
}

// walk reads expressions and the SELECTs among them.
func (p *parser) walk(span Span, sc scope) {
	outer := sc.block
	var (
		block *Block // the SELECT in progress
		open  *Span  // its clause in progress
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
			block = &Block{Outer: outer}
			sc.block = block
		case block != nil && p.isFrom(i):
			if block.Sources > 0 {
				p.unexpected(i)
			}
			end := p.sources(Span{i + 1, span.To}, sc)
			block.From, block.Where = Span{i + 1, end}, Span{end, end}
			i = end
			continue
		case block != nil && p.endsClause(i):
			endClause(i)
			switch {
			case t.Is("where") && i == block.From.To:
				block.Where.From, open = i+1, &block.Where
			case t.Is("group"):
				block.GroupBy.From, open = i+2, &block.GroupBy
			case t.Is("union"), t.Is("intersect"), t.Is("except"):
				block, sc.block = nil, outer
			}
		case t.Is("table") && p.Dialect == Postgres && !p.At(i+1).Is("from"):
			i = p.bareTable(i, sc)
			continue
		case t.Is("into"):
			p.fail("SELECT INTO writes a table", "run it under gormown.AsSystem")
		case t.Is("join"):
			p.unexpected(i)
		}
		i = p.expression(i, sc)
	}
	endClause(span.To)
}

// expression steps over one piece of an expression.
func (p *parser) expression(i int, sc scope) int {
	if p.blocks != nil {
		p.blocks[i] = sc.block
	}
	next := p.skip(i)
	switch {
	case next > i+1:
		p.group(Span{i + 1, next - 1}, sc)
	case p.Dialect == SQLite && p.Tokens[i].Is("in") && p.namesTable(i+1):
		return p.bareTable(i, sc)
	}
	return next
}

// isFrom tells the FROM of a clause from that of IS [NOT] DISTINCT FROM.
func (p *parser) isFrom(i int) bool {
	operator := p.At(i-1).Is("distinct") && (p.At(i-2).Is("is") || p.At(i-2).Is("not"))
	return p.Tokens[i].Is("from") && !operator
}

// endsClause reports whether a token begins a clause that comes after FROM.
func (p *parser) endsClause(i int) bool {
	t := p.Tokens[i]
	if t.Kind != Word {
		return false
	}
	switch t.Text {
	case "where", "having", "order", "limit", "union", "intersect", "except", "returning":
		return true
	case "group":
		return p.At(i + 1).Is("by")
	case "window":
		return p.Dialect == Postgres || p.At(i+2).Is("as") && p.At(i+3).Is("(")
	case "offset", "fetch":
		return p.Dialect == Postgres
	case "for":
		return p.Dialect == Postgres && !p.At(i-1).Is("collation")
	}
	return false
}
