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
	if sc.with.find(w.Target) != nil {
		p.fail("the target of the write is a WITH query", "write to the table itself")
	}
	w.Target.Source = &Source{Label: p.At(w.Target.Label()).Text, Whole: w.Target.Whole, Table: w.Target, target: true}
	w.Items, p.Targets, p.declared = []*Source{w.Target.Source}, append(p.Targets, w.Target), append(p.declared, w.Target.Whole)
	return w.Target.Whole.To
}

func (p *parser) joinedUpdate(w *Write, span Span, sc scope) {
	i := p.loneTarget(w, span.From, true, sc)
	if !p.At(i).Is("set") {
		p.unexpected(i)
		return
	}
	list := Span{i + 1, p.find(Span{i + 1, span.To}, p.endsClause)}
	p.columnAssignments(w, list, sc)
	p.selection(w, Span{list.To, span.To}, sc)
}

func (p *parser) joinedDelete(w *Write, span Span, sc scope) {
	if !p.At(span.From).Is("from") {
		p.unexpected(span.From)
		return
	}
	p.selection(w, Span{p.loneTarget(w, span.From+1, true, sc), span.To}, sc)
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
		rowAlias = p.Tokens[end-1].Text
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
