package sqllex

// sources reads a FROM list and returns where it ends.
func (p *parser) sources(span Span, sc scope) int {
	block, chain := sc.block, span.From
	waiting, bare := 0, false // the joins that still lack a condition, and whether the next one takes none
	i := p.source(span.From, span.To, sc)
	for i < span.To && p.err == nil && !p.endsClause(i) {
		switch t := p.Tokens[i]; {
		case t.Is(","):
			block.chains, chain = append(block.chains, Span{chain, i}), i+1
			i = p.source(i+1, span.To, sc)
		case t.Is("join"):
			if !bare {
				waiting++
			}
			i, bare = p.source(i+1, span.To, sc), false
		case p.Syntax.JoinedWrites && (t.Is("set") || p.isDuplicateKey(i)):
			span.To = i
		case t.Is("select"), t.Is("table"), p.isFrom(i):
			p.unexpected(i)
		default:
			if t.Is("on") {
				block.on = append(block.on, i)
			}
			if t.Is("on") || t.Is("using") {
				block.tangled, waiting = block.tangled || waiting > 1, 0
			}
			bare = bare || t.Is("cross") || t.Is("natural")
			block.LeftJoins = block.LeftJoins || t.Is("left") && !p.At(i+1).Is("(")
			block.RightJoins = block.RightJoins || t.Is("right") && !p.At(i+1).Is("(")
			block.FullJoins = block.FullJoins || t.Is("full")
			block.Merges = block.Merges || t.Is("using") || t.Is("natural")
			if t.Is("using") && p.At(i+1).Is("(") {
				p.declared = append(p.declared, Span{i, p.skip(i + 1)})
			}
			i = p.expression(i, sc)
		}
	}
	block.chains = append(block.chains, Span{chain, min(i, span.To)})
	return min(i, span.To)
}

// source reads one item of a FROM list.
func (p *parser) source(i, end int, sc scope) int {
	sc.block.Sources++
	item := &Source{Whole: Span{From: i}}
	if p.Syntax.Lateral && p.At(i).Is("lateral") {
		item.lateral = true
		i++
	}
	switch t := p.At(i); {
	case p.Syntax.Dual && t.Is("dual"):
		return i + 1
	case p.Syntax.RowsFrom && t.Is("rows") && p.At(i+1).Is("from") && p.At(i+2).Is("("):
		return p.function(item, i+2, end, sc)
	case t.Kind == Word && p.Syntax.ValueFunctions[t.Text]:
		item.Label = t.Text
		return p.function(item, i+1, end, sc)
	case i < end && t.Is("("):
		return p.parenthesized(item, i, end, sc)
	}
	table := p.table(i)
	if table == nil {
		return end
	}
	if p.At(table.Whole.To).Is("(") {
		item.Label = table.Name
		p.declared = append(p.declared, table.Whole)
		p.call(table, sc)
		return p.function(item, table.Whole.To, end, sc)
	}
	p.partition(table)
	p.alias(table)
	if !table.Alias.Empty() && p.At(table.Whole.To).Is("(") {
		table.Renamed = Span{table.Whole.To, p.skip(table.Whole.To)}
		table.Whole.To = table.Renamed.To
	}
	p.suffix(table)
	if table.Whole.To > end {
		p.unexpected(end)
	}
	item.Label, item.Whole.To, item.renamed = p.At(table.Label()).Text, table.Whole.To, table.Renamed
	if query := sc.with.find(table); query == nil {
		item.Table, table.Source = table, item
	} else if item.Query = query.body; item.renamed.Empty() {
		item.renamed = query.columns
	} else if !query.columns.Empty() {
		item.Query = Span{} // renamed twice, so the columns count as unknown
	}
	declared := table.Whole
	if p.At(table.Suffix.From).Is("tablesample") && !table.Suffix.Empty() { // its arguments are expressions
		declared.To = table.Suffix.From
	}
	sc.block.Items, p.declared = append(sc.block.Items, item), append(p.declared, declared)
	p.read(table, sc)
	return table.Whole.To
}

// function reads a function in FROM, from its arguments on.
func (p *parser) function(item *Source, i, end int, sc scope) int {
	item.lateral = true
	if i < end && p.Tokens[i].Is("(") {
		p.jsonColumns(item, i)
		i = p.expression(i, sc)
	}
	if p.At(i).Is("with") && p.At(i+1).Is("ordinality") {
		p.declared, i = append(p.declared, Span{i, i + 2}), i+2
	}
	return p.addItem(item, i, end, sc)
}

// parenthesized reads a subquery in FROM, or a join in parentheses.
func (p *parser) parenthesized(item *Source, i, end int, sc scope) int {
	inner, block := Span{i + 1, p.Tokens[i].Link}, sc.block
	if p.isQuery(inner) {
		item.Query = inner
		p.noteBounded(inner, block)
		p.group(inner, sc)
		return p.addItem(item, inner.To+1, end, sc)
	}
	block.Sources++
	first := len(block.Items)
	if rest := p.sources(inner, sc); rest < inner.To {
		p.unexpected(rest)
	}
	members := block.Items[first:]
	next := p.addItem(item, inner.To+1, end, sc)
	if item.group = item.Label != ""; !item.group {
		block.Items = block.Items[:len(block.Items)-1]
		return next
	}
	for _, member := range members {
		member.grouped = true
	}
	return next
}

// isQuery tells a query from a join, either of which can start with parentheses.
func (p *parser) isQuery(span Span) bool {
	if !p.At(span.From).Is("(") {
		return p.opensQuery(span.From)
	}
	after := p.skip(span.From)
	return (after == span.To || p.endsClause(after)) && p.isQuery(Span{span.From + 1, after - 1})
}

// addItem reads the alias of a source that is no table, and returns where the source ends.
func (p *parser) addItem(item *Source, i, end int, sc scope) int {
	named := Table{Whole: Span{i, i}}
	if definesColumns := p.At(i).Is("as") && p.At(i+1).Is("("); i < end && !definesColumns {
		p.alias(&named)
	}
	to := named.Whole.To
	if !named.Alias.Empty() {
		item.Label = p.Tokens[named.Alias.From].Text
		if p.Syntax.ColumnAliases && p.At(to).Is("(") {
			item.renamed = Span{to, p.skip(to)}
			to = p.expression(to, sc)
		}
	}
	if to > end {
		p.unexpected(end)
	}
	item.Whole.To = to
	sc.block.Items, p.declared = append(sc.block.Items, item), append(p.declared, Span{i, to})
	return to
}

func (p *parser) call(table *Table, sc scope) {
	if p.Syntax.CallableTables && !p.Syntax.PureTableFunctions[table.Name] {
		table.Called = true
		p.read(table, sc)
	}
}

func (p *parser) read(table *Table, sc scope) {
	if !table.Bare {
		table.Block = sc.block
	}
	if query := sc.with.find(table); query == nil {
		p.Reads = append(p.Reads, table)
	} else {
		p.WithNames = append(p.WithNames, WithName{table.Span.From, !table.Bare && table.Alias.Empty()})
		p.uses = append(p.uses, use{table.Span.From, query.body})
	}
}

// bareTable reads the table after the keyword at i.
func (p *parser) bareTable(i int, sc scope) int {
	table := p.table(i + 1)
	if table == nil {
		return len(p.Tokens)
	}
	table.Bare = true
	p.declared = append(p.declared, table.Whole)
	if p.At(table.Whole.To).Is("(") {
		p.call(table, sc)
	} else {
		p.read(table, sc)
	}
	return table.Whole.To
}

// namesTable reports whether a token can be a table's name or alias.
func (p *parser) namesTable(i int) bool {
	t := p.At(i)
	return t.IsName() || t.Kind == String && p.Syntax.StringsAsNames
}

// table reads "[ONLY] [schema.]name [*]".
func (p *parser) table(i int) *Table {
	table := &Table{Whole: Span{From: i}}
	if p.Syntax.Inheritance && p.At(i).Is("only") {
		i++
	}
	table.Span.From = i
	const mostParts = 3 // database.schema.name
	for parts := 1; ; parts++ {
		if parts > mostParts || !p.namesTable(i) || p.Tokens[i].Is("select") {
			p.unexpected(i)
			return nil
		}
		p.keepCase(i)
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
	if p.Syntax.Inheritance && p.At(i).Is("*") {
		i++
	}
	table.Whole.To = i
	return table
}

// neverAlias holds the keywords, beyond those that end a clause, that are no alias in any database.
var neverAlias = NewWords("join inner left right full cross natural outer on using not select from table default into")

func (p *parser) alias(table *Table) {
	i := table.Whole.To
	switch t := p.At(i); {
	case t.Is("as"):
		if i++; !p.namesTable(i) {
			p.unexpected(i)
			return
		}
	case t.Is("full") && p.Syntax.LooseNames: // there is no FULL JOIN
	case !p.namesTable(i), t.Kind == Word && (neverAlias[t.Text] || p.Syntax.NotAliases[t.Text] || p.endsClause(i)):
		return
	}
	p.keepCase(i)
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
	case t.Is("tablesample") && p.Syntax.TableSample:
		to = p.sample(from)
	case p.Syntax.IndexHints:
		to = p.indexHints(from)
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
func ParseTable(syntax *Syntax, text string) (schema, name string, ok bool) {
	tokens, _, err := Lex(syntax, text)
	if err != nil {
		return "", "", false
	}
	p := parser{Statement: &Statement{Syntax: syntax, Text: text, Tokens: tokens}}
	table := p.table(0)
	if table == nil {
		return "", "", false
	}
	p.partition(table)
	p.alias(table)
	p.suffix(table)
	return table.Schema, table.Name, p.err == nil && table.Whole.To == len(tokens)
}
