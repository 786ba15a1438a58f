package sqllex

// sources reads a FROM list and returns where it ends.
func (p *parser) sources(span Span, sc scope) int {
	i := p.source(span.From, span.To, sc)
	for i < span.To && p.err == nil && !p.endsClause(i) {
		switch t := p.Tokens[i]; {
		case t.Is(","), t.Is("join"):
			i = p.source(i+1, span.To, sc)
		case t.Is("select"), t.Is("table"), p.isFrom(i):
			p.unexpected(i)
		default:
			i = p.expression(i, sc)
		}
	}
	return min(i, span.To)
}

// source reads one item of a FROM list.
func (p *parser) source(i, end int, sc scope) int {
	sc.block.Sources++
	postgres := p.Dialect == Postgres
	if postgres && p.At(i).Is("lateral") {
		i++
	}
	if postgres && p.At(i).Is("rows") && p.At(i+1).Is("from") {
		return i + 2
	}
	if t := p.At(i); postgres && t.Kind == Word && valueFunctions[t.Text] {
		return i + 1
	}
	if i < end && p.Tokens[i].Is("(") {
		inner := Span{i + 1, p.Tokens[i].Link}
		derived := scope{sc.block.Outer, sc.with}
		if p.opensQuery(inner.From) {
			p.group(inner, derived)
		} else {
			// A join in parentheses, or a query that itself starts with one.
			sc.block.Sources++
			p.walk(Span{p.sources(inner, sc), inner.To}, derived)
		}
		return inner.To + 1
	}
	table := p.table(i)
	if table == nil {
		return end
	}
	if p.At(table.Whole.To).Is("(") {
		p.call(table, sc)
		return table.Whole.To
	}
	p.alias(table)
	if !table.Alias.Empty() && p.At(table.Whole.To).Is("(") {
		table.Renamed = Span{table.Whole.To, p.skip(table.Whole.To)}
		table.Whole.To = table.Renamed.To
	}
	p.suffix(table)
	if table.Whole.To > end {
		p.unexpected(end)
	}
	p.read(table, sc)
	return table.Whole.To
}

// valueFunctions holds PostgreSQL's reserved words that are calls without parentheses.
var valueFunctions = words(`current_date current_time current_timestamp localtime localtimestamp
	current_catalog current_schema current_role current_user session_user`)

// sqliteFunctions holds SQLite's table functions that return only what their
// arguments hold. Any other is a virtual table, with rows of its own.
var sqliteFunctions = words("json_each json_tree jsonb_each jsonb_tree generate_series")

func (p *parser) call(table *Table, sc scope) {
	if p.Dialect == SQLite && !sqliteFunctions[table.Name] {
		table.Called = true
		p.read(table, sc)
	}
}

func (p *parser) read(table *Table, sc scope) {
	if !table.Bare {
		table.Block = sc.block
	}
	if table.Schema == "" && sc.with.has(table.Name) {
		return
	}
	if table.Block != nil {
		sc.block.Tables = append(sc.block.Tables, table)
	}
	p.Reads = append(p.Reads, table)
}

// bareTable reads the table after the keyword at i.
func (p *parser) bareTable(i int, sc scope) int {
	table := p.table(i + 1)
	if table == nil {
		return len(p.Tokens)
	}
	table.Bare = true
	if p.At(table.Whole.To).Is("(") {
		p.call(table, sc)
	} else {
		p.read(table, sc)
	}
	return table.Whole.To
}

// namesTable reports whether a token can be a table's name or alias. SQLite
// accepts a string there.
func (p *parser) namesTable(i int) bool {
	t := p.At(i)
	return t.IsName() || t.Kind == String && p.Dialect == SQLite
}

// table reads "[ONLY] [schema.]name [*]".
func (p *parser) table(i int) *Table {
	table := &Table{Whole: Span{From: i}}
	if p.Dialect == Postgres && p.At(i).Is("only") {
		i++
	}
	table.Span.From = i
	const mostParts = 3 // database.schema.name
	for parts := 1; ; parts++ {
		if parts > mostParts || !p.namesTable(i) || p.Tokens[i].Is("select") {
			p.unexpected(i)
			return nil
		}
		if table.Schema != "" {
			table.Schema += "."
		}
		table.Schema, table.Name = table.Schema+table.Name, p.Tokens[i].Text
		if i++; !p.At(i).Is(".") {
			break
		}
		i++
	}
	table.Span.To = i
	if p.Dialect == Postgres && p.At(i).Is("*") {
		i++
	}
	table.Whole.To = i
	return table
}

// followsTable holds the keywords, beyond those that end a clause, that are no
// alias. It must hold no other word: a filter under the wrong label could bind
// to the same table in an outer query.
var followsTable = [...]map[string]bool{
	SQLite:   words(neverAlias + " set values indexed"),
	Postgres: words(neverAlias + " with tablesample"),
}

const neverAlias = "join inner left right full cross natural outer on using not select from table default into"

func (p *parser) alias(table *Table) {
	i := table.Whole.To
	switch t := p.At(i); {
	case t.Is("as"):
		if i++; !p.namesTable(i) {
			p.unexpected(i)
			return
		}
	case !p.namesTable(i), t.Kind == Word && (followsTable[p.Dialect][t.Text] || p.endsClause(i)):
		return
	}
	table.Alias = Span{i, i + 1}
	table.Whole.To = i + 1
}

func (p *parser) suffix(table *Table) {
	from := table.Whole.To
	to := from
	switch t := p.At(from); {
	case t.Is("indexed") && p.At(from+1).Is("by") && p.namesTable(from+2):
		to += 3
	case t.Is("not") && p.At(from+1).Is("indexed"):
		to += 2
	case t.Is("tablesample") && p.Dialect == Postgres:
		to = p.sample(from)
	}
	table.Suffix, table.Whole.To = Span{from, to}, to
}

// sample skips "TABLESAMPLE method (...) [REPEATABLE (...)]", which must hold no query.
func (p *parser) sample(from int) int {
	to := from + 1
	for p.At(to).IsName() && p.At(to+1).Is(".") {
		to += 2
	}
	if !p.At(to).IsName() || !p.At(to+1).Is("(") {
		p.unexpected(to)
		return from
	}
	if to = p.skip(to + 1); p.At(to).Is("repeatable") && p.At(to+1).Is("(") {
		to = p.skip(to + 1)
	}
	for i := from; i < to; i++ {
		if t := p.Tokens[i]; t.Is("select") || t.Is("table") {
			p.unexpected(i)
		}
	}
	return to
}

// ParseTable reads the text of a lone table, with or without an alias.
func ParseTable(dialect Dialect, text string) (schema, name string, ok bool) {
	tokens, _, err := Lex(dialect, text)
	if err != nil {
		return "", "", false
	}
	p := parser{Statement: &Statement{Dialect: dialect, Text: text, Tokens: tokens}}
	table := p.table(0)
	if table == nil {
		return "", "", false
	}
	p.alias(table)
	p.suffix(table)
	return table.Schema, table.Name, p.err == nil && table.Whole.To == len(tokens)
}
