package sqllex

import "slices"

// This file reads INSERT, UPDATE and DELETE as MySQL and MariaDB write them.

var writeModifiers = NewWords("low_priority high_priority delayed quick ignore")

// joinedWrite reads a write from its verb on.
func (p *parser) joinedWrite(w *Write, span Span, sc scope) {
	verb, i := p.Tokens[span.From].Text, span.From+1
	for ; p.At(i).Kind == Word && writeModifiers[p.At(i).Text] && (verb == "delete" || !p.At(i).Is("quick")); i++ {
		if p.At(i).Is("ignore") || p.At(i).Is("delayed") && w.Modifier == "" {
			w.Modifier = p.At(i).Text
		}
	}
	if verb == "replace" {
		w.Modifier = verb
	}
	w.Block = Block{Outer: sc.block, Whole: span, Nested: sc.nested}
	p.blocks = append(p.blocks, &w.Block)
	sc = scope{block: &w.Block, with: sc.with, nested: true}
	w.BodyEnd = p.find(Span{i, span.To}, func(i int) bool { return p.Tokens[i].Is("returning") && p.endsClause(i) })
	p.declared = append(p.declared, Span{span.From, i})
	switch body := (Span{i, w.BodyEnd}); {
	case w.With.From > 0:
		p.unexpected(span.From)
	case verb == "update":
		p.joinedUpdate(w, body, sc)
	case verb == "delete":
		p.joinedDelete(w, body, sc)
	default:
		p.duplicateKeyInsert(w, body, sc)
	}
	if p.err == nil {
		p.returning(w, sc)
	}
}

// loneTarget reads the table of a write that has no other, and returns where it ends.
func (p *parser) loneTarget(w *Write, i int, aliased bool, sc scope) int {
	if w.Target = p.table(i); w.Target == nil {
		return len(p.Tokens)
	}
	if p.partition(w.Target); aliased {
		p.alias(w.Target)
		p.partition(w.Target) // DELETE has it after the alias
		p.suffix(w.Target)
	}
	if w.Target.Whole.To > w.BodyEnd {
		p.unexpected(w.BodyEnd)
	}
	if sc.with.find(w.Target) != nil {
		p.fail("the target of the write is a WITH query", "write to the table itself")
	}
	w.Target.Source = &Source{Label: p.At(w.Target.Label()).Text, Whole: w.Target.Whole, Table: w.Target, target: true}
	w.Items, p.Targets, p.declared = []*Source{w.Target.Source}, append(p.Targets, w.Target), append(p.declared, w.Target.Whole)
	return w.Target.Whole.To
}

func (p *parser) joinedUpdate(w *Write, span Span, sc scope) {
	w.SetKeyword = p.find(span, func(i int) bool { return p.Tokens[i].Is("set") })
	if w.SetKeyword == span.To {
		p.unexpected(span.To)
		return
	}
	tables, list := Span{span.From, w.SetKeyword}, Span{w.SetKeyword + 1, p.find(Span{w.SetKeyword + 1, span.To}, p.endsClause)}
	if p.joins(tables) {
		p.joinedTables(w, tables, sc)
	} else if end := p.loneTarget(w, span.From, true, sc); end != tables.To {
		p.unexpected(end)
	}
	p.columnAssignments(w, list, sc)
	if w.Joined && p.err == nil {
		// A column without its table is taken for one of the same table as the others, or else of the first.
		var labels []string
		for _, set := range w.Set {
			if label := p.Tokens[set.Column.From].Text; set.Column.To > set.Column.From+1 && !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
		if i := slices.IndexFunc(w.Items, func(item *Source) bool { return item.Table != nil }); labels == nil && i >= 0 {
			labels = []string{w.Items[i].Label}
		}
		p.joinedTarget(w, labels)
	}
	for _, set := range w.Set {
		if p.err == nil && p.Unqualified(set.Column).From != set.Column.To-1 {
			p.fail("SET names a column of another table than the one that is written", "put the alias of the written table before it, in the same case")
		}
	}
	p.selection(w, Span{list.To, span.To}, sc)
}

// joins reports whether a list of tables is more than one plain table.
func (p *parser) joins(tables Span) bool {
	return p.At(tables.From).Is("(") || p.find(tables, func(i int) bool { return p.Tokens[i].Is(",") || p.Tokens[i].Is("join") && !p.At(i-1).Is("for") }) < tables.To
}

// joinedDelete reads "FROM t", "t FROM tables" or "FROM t USING tables", and what follows.
func (p *parser) joinedDelete(w *Write, span Span, sc scope) {
	end := p.find(span, func(i int) bool { return p.endsClause(i) && !p.At(i-1).Is("for") })
	list, keyword := Span{span.From, end}, "from"
	if p.At(span.From).Is("from") {
		list.From, keyword = list.From+1, "using"
	}
	list.To = p.find(list, func(i int) bool { return p.Tokens[i].Is(keyword) })
	switch {
	case p.At(span.From).Is("history"):
		p.fail("DELETE HISTORY reaches other versions of a row than the one that the policy judges", "run it under gormown.AsSystem")
	case list.To < end:
		p.joinedTables(w, Span{list.To + 1, end}, sc)
		var labels []string
		for _, item := range p.Split(list) {
			if p.At(item.To - 1).Is("*") {
				item.To -= 2
			}
			if item.To != item.From+1 || !p.Tokens[item.From].IsName() {
				p.fail("the DELETE names the table to delete from with more than a plain name", "give the table an alias, and write DELETE alias FROM ...")
				return
			}
			p.keepCase(item.From)
			labels = append(labels, p.Tokens[item.From].Text)
		}
		p.declared = append(p.declared, list)
		p.joinedTarget(w, labels)
	case keyword == "from":
		p.unexpected(span.From)
	default:
		end = p.loneTarget(w, list.From, true, sc)
	}
	p.selection(w, Span{end, span.To}, sc)
}

// joinedTables reads the tables of a write that has several.
func (p *parser) joinedTables(w *Write, tables Span, sc scope) {
	if end := p.sources(tables, sc); end != tables.To {
		p.unexpected(end)
	}
	w.Joined, w.From = true, tables
	for _, on := range w.on {
		end := on + 1
		for end < tables.To && (!slices.ContainsFunc(afterJoin, p.Tokens[end].Is) && !p.Tokens[end].Is("using") || p.isSideCall(end)) {
			end = p.skip(end)
		}
		if end == on+1 {
			p.unexpected(end)
		}
		w.On = append(w.On, Span{on + 1, end})
	}
}

// isSideCall tells the functions LEFT() and RIGHT(), and a column called full, from the words of a join.
func (p *parser) isSideCall(i int) bool {
	return (p.Tokens[i].Is("left") || p.Tokens[i].Is("right")) && p.At(i+1).Is("(") || p.Tokens[i].Is("full")
}

// joinedTarget takes the one table that is written out of those that are read.
func (p *parser) joinedTarget(w *Write, labels []string) {
	if len(labels) > 1 {
		p.fail("the statement writes several tables", "write one statement for each table, in a transaction")
		return
	}
	named := slices.DeleteFunc(slices.Clone(w.Items), func(item *Source) bool { return !slices.Contains(labels, item.Label) })
	if len(named) != 1 || named[0].Table == nil || named[0].grouped {
		p.fail("it is not certain which table the statement writes", "give each table an alias of its own, and use that for the written one")
		return
	}
	source := named[0]
	// The filter of the target goes into WHERE. On the optional side of a join, a hidden row would still decide what else matches.
	afterLeft := slices.ContainsFunc(p.Tokens[w.From.From:source.Whole.From], func(t Token) bool { return t.Is("left") })
	if w.RightJoins || w.LeftJoins && afterLeft {
		p.fail("the written table may be on the optional side of an outer join", "name the written table first, and use JOIN or LEFT JOIN for the others")
	}
	w.Target, source.Table.Block = source.Table, nil
	w.Items = slices.Insert(slices.DeleteFunc(w.Items, func(item *Source) bool { return item == source }), 0, source)
	p.Reads, p.Targets = slices.DeleteFunc(p.Reads, func(table *Table) bool { return table == w.Target }), append(p.Targets, w.Target)
}

// columnAssignments reads a list of "column = value", where a column can have its table before it.
func (p *parser) columnAssignments(w *Write, list Span, sc scope) {
	if list.Empty() {
		p.unexpected(list.From)
	}
	p.assignments(w, list, sc)
	for _, set := range w.Set {
		if _, _, ok := p.Column(set.Column); !ok {
			p.unexpected(set.Column.From)
		}
		p.declared = append(p.declared, set.Column)
	}
}

// Unqualified takes the table off a written column, if the database lets it have one, and that is the target.
func (s *Statement) Unqualified(column Span) Span {
	if _, _, ok := s.Column(column); ok && s.Syntax.JoinedWrites && s.Tokens[column.From].Text == s.Write.Target.Source.Label {
		column.From = column.To - 1
	}
	return column
}

func (p *parser) isDuplicateKey(i int) bool {
	return p.Tokens[i].Is("on") && p.At(i+1).Is("duplicate") && p.At(i+2).Is("key") && p.At(i+3).Is("update")
}

// duplicateKeyInsert reads "[INTO] t [(columns)] {VALUES ... | SET ... | query} [AS row] [ON DUPLICATE KEY UPDATE ...]".
func (p *parser) duplicateKeyInsert(w *Write, span Span, sc scope) {
	i := span.From
	if p.At(i).Is("into") {
		i++
	}
	if i = p.loneTarget(w, i, false, sc); p.err != nil {
		return
	}
	if p.At(i).Is("(") && !p.At(i+1).Is("(") && !p.opensQuery(i+1) {
		w.Columns = p.Split(Span{i + 1, p.Tokens[i].Link})
		i = p.expression(i, sc)
	}
	end := p.find(Span{i, span.To}, p.isDuplicateKey)
	if p.At(i).Is("value") {
		p.Tokens[i].Text = "values"
	}
	source, rowAlias := Span{i, end}, ""
	if p.At(i).Is("values") || p.At(i).Is("set") {
		source.To = p.find(source, func(i int) bool { return p.Tokens[i].Is("as") })
	}
	switch {
	case source.To == end:
	case end == source.To+2 && p.At(end-1).IsName():
		p.keepCase(end - 1)
		w.RowAlias, rowAlias = Span{source.To, end}, p.Tokens[end-1].Text
	default:
		p.fail("the new row has aliases for its columns", "write VALUES (...) AS new, and new.column")
	}
	w.Source, w.beforeTarget = source, Span{span.From, end}
	if p.At(i).Is("set") {
		p.columnAssignments(w, Span{i + 1, source.To}, sc)
		w.Columns, w.Rows = nil, [][]Span{nil}
		for _, set := range w.Set {
			w.Columns, w.Rows[0] = append(w.Columns, set.Column), append(w.Rows[0], set.Value)
		}
		w.Set = nil
	} else {
		w.Rows = p.rows(source)
		p.group(source, sc)
	}
	if end < span.To {
		list := Span{end + 4, span.To}
		w.Conflicts, w.End, p.declared = 1, span.To, append(p.declared, Span{end, list.From})
		p.findProposed(w, list, rowAlias)
		p.columnAssignments(w, list, sc)
		if rowAlias != "" && slices.ContainsFunc(p.blocks, func(b *Block) bool {
			return slices.ContainsFunc(b.Items, func(item *Source) bool { return item.Label == rowAlias })
		}) {
			p.fail("the alias of the new row also names a table", "give the new row another alias")
		}
	}
}

// findProposed notes each VALUES(column) and rowAlias.column. Neither reads the stored row.
func (p *parser) findProposed(w *Write, list Span, rowAlias string) {
	for i := list.From; i < list.To; i++ {
		var span, column Span
		switch t := &p.Tokens[i]; {
		case (t.Is("values") || t.Is("value")) && p.At(i+1).Is("("):
			span = Span{i, p.skip(i + 1)}
			column = Span{i + 2, span.To - 1}
		case t.Kind == Name && t.Text == rowAlias && p.At(i+1).Is(".") && !p.At(i-1).Is(".") && !p.At(i+3).Is("."):
			span = Span{i, i + 3}
			column = span
		}
		if _, name, ok := p.Column(column); ok {
			if p.Tokens[i].Kind == Word {
				p.Tokens[i].Text = "value" // so that "(VALUES(c))" opens no query
			}
			w.Proposed, p.declared = append(w.Proposed, Proposed{span, name}), append(p.declared, span)
		}
	}
}
