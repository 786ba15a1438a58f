package sqllex

import "slices"

var writeVerbs = map[string]Verb{"insert": Insert, "replace": Insert, "update": Update, "delete": Delete, "merge": Update}

// startsWrite tells a write from a function or column that is named like one.
// Inside parentheses only PostgreSQL has writes, as the body of a WITH query.
func (p *parser) startsWrite(i, groupStart int) bool {
	t := p.Tokens[i]
	if t.Kind != Word || writeVerbs[t.Text] == 0 {
		return false
	}
	before := p.At(groupStart - 2)
	return groupStart == 0 || (before.Is("as") || before.Is("materialized")) && p.At(i+1).IsName()
}

func (p *parser) write(with, span Span, sc scope) {
	w := &Write{With: with}
	verb, i := p.Tokens[span.From].Text, span.From+1
	if with.From == 0 {
		p.Verb, p.Write = writeVerbs[verb], w
	} else if i := slices.IndexFunc(p.Parts, func(part Part) bool { return part.Body.From == with.From }); i >= 0 {
		p.Parts[i].Write = w
	}
	switch {
	case verb == "merge":
		p.fail("MERGE cannot be scoped", "use Create with clause.OnConflict, or run it under gormown.AsSystem")
		return
	case p.Syntax.JoinedWrites:
		p.joinedWrite(w, span, sc)
		return
	case verb == "replace":
		w.Modifier = verb
	case p.At(i).Is("or"):
		w.Modifier = p.At(i + 1).Text
		i += 2
	}
	if verb != "update" {
		if !p.At(i).Is("into") && !p.At(i).Is("from") {
			p.unexpected(i)
			return
		}
		i++
	}
	if w.Target = p.table(i); w.Target == nil {
		return
	}
	// After the target these are keywords, though some are aliases in a FROM list.
	if next := p.At(w.Target.Whole.To); next.Is("as") || writeVerbs[verb] != Insert && !next.Is("set") {
		p.alias(w.Target)
	}
	p.suffix(w.Target)
	p.Targets = append(p.Targets, w.Target)
	w.Block = Block{Outer: sc.block, Whole: span, Nested: sc.nested}
	w.Target.Source = &Source{Label: p.At(w.Target.Label()).Text, Whole: w.Target.Whole, Table: w.Target, target: true}
	w.Items = []*Source{w.Target.Source}
	p.blocks, p.declared = append(p.blocks, &w.Block), append(p.declared, Span{span.From, w.Target.Whole.To})
	sc = scope{block: &w.Block, with: sc.with, nested: true}

	body := Span{w.Target.Whole.To, p.find(Span{w.Target.Whole.To, span.To}, func(i int) bool { return p.Tokens[i].Is("returning") })}
	if w.BodyEnd = body.To; writeVerbs[verb] == Insert {
		p.insert(w, body, sc)
	} else {
		p.change(w, body, sc)
	}
	p.returning(w, sc)
}

// returning reads what follows the body of a write.
func (p *parser) returning(w *Write, sc scope) {
	if w.BodyEnd < w.Whole.To {
		list := Span{w.BodyEnd + 1, w.Whole.To}
		list.From = p.rowAliases(w, list.From)
		list.To = p.find(list, p.endsClause)
		w.Returning = p.Split(list)
		p.expressions(Span{list.From, w.Whole.To}, sc)
	}
}

// rowAliases reads PostgreSQL's "WITH (OLD AS o, NEW AS n)" after RETURNING, and returns where it ends.
func (p *parser) rowAliases(w *Write, i int) int {
	if !p.Syntax.ReturningOldNew {
		return i
	}
	w.Old, w.New = "old", "new"
	if !p.At(i).Is("with") || !p.At(i+1).Is("(") {
		return i
	}
	end := p.skip(i + 1)
	for _, option := range p.Split(Span{i + 2, end - 1}) {
		switch row := p.At(option.From); {
		case option.To-option.From != 3:
			p.unexpected(option.From)
		case row.Is("old"):
			w.Old = p.Tokens[option.To-1].Text
		default:
			w.New = p.Tokens[option.To-1].Text
		}
	}
	p.declared = append(p.declared, Span{i, end})
	return end
}

// find returns the first outermost token of a span that matches, or the span's end.
func (p *parser) find(span Span, match func(int) bool) int {
	for i := span.From; i < span.To; i = p.skip(i) {
		if match(i) {
			return i
		}
	}
	return span.To
}

// expressions reads a span in which a query can stand only inside parentheses.
func (p *parser) expressions(span Span, sc scope) {
	for i := span.From; i < span.To && p.err == nil; i = p.expression(i, sc) {
		if t := p.Tokens[i]; t.Is("select") || t.Is("table") || t.Is("join") || p.isFrom(i) {
			p.unexpected(i)
		}
	}
}

// change reads "[SET ...] [FROM|USING ...] [WHERE ...]".
func (p *parser) change(w *Write, span Span, sc scope) {
	i := span.From
	if p.At(i).Is("set") {
		list := Span{i + 1, p.find(Span{i + 1, span.To}, func(i int) bool { return p.isFrom(i) || p.endsClause(i) })}
		w.SetKeyword = i
		p.assignments(w, list, sc)
		i = list.To
	}
	if i < span.To && (p.Tokens[i].Is("from") || p.Tokens[i].Is("using")) {
		w.From = Span{i + 1, p.sources(Span{i + 1, span.To}, sc)}
		i = w.From.To
	}
	p.selection(w, Span{i, span.To}, sc)
}

// assignments reads the list after SET.
func (p *parser) assignments(w *Write, list Span, sc scope) {
	for _, item := range p.Split(list) {
		equals := p.find(item, func(i int) bool { return p.Tokens[i].Is("=") })
		value := Span{equals + 1, item.To}
		if p.At(value.From).Is("=") { // SQLite takes == as well
			value.From++
		}
		if equals == item.From || value.Empty() {
			p.unexpected(equals)
		}
		p.assign(w, Span{item.From, equals}, value)
	}
	p.expressions(list, sc)
}

// selection reads "[WHERE ...] [ORDER BY ...] [LIMIT ...]".
func (p *parser) selection(w *Write, span Span, sc scope) {
	i := span.From
	if i < span.To && p.Tokens[i].Is("where") {
		w.Where = Span{i + 1, p.find(Span{i + 1, span.To}, p.endsClause)}
		if w.Where.Empty() {
			p.unexpected(i)
		}
		p.expressions(w.Where, sc)
		i = w.Where.To
	}
	w.End = i
	if i < span.To && !p.Tokens[i].Is("order") && !p.Tokens[i].Is("limit") {
		p.unexpected(i)
	}
	p.expressions(Span{i, span.To}, sc)
}

func (p *parser) insert(w *Write, span Span, sc scope) {
	i := span.From
	if p.At(i).Is("(") && !p.At(i+1).Is("(") && !p.opensQuery(i+1) {
		w.Columns = p.Split(Span{i + 1, p.Tokens[i].Link})
		i = p.expression(i, sc)
	}
	if p.At(i).Is("overriding") {
		if !p.At(i+1).Is("system") && !p.At(i+1).Is("user") || !p.At(i+2).Is("value") {
			p.unexpected(i)
		}
		w.Overriding = Span{i, min(i+3, span.To)}
		i = w.Overriding.To
	}
	source := Span{i, p.find(Span{i, span.To}, p.isConflict)}
	w.Source, w.Rows = source, p.rows(source)
	if !source.Empty() && p.startsWrite(i, i) {
		p.unexpected(i)
	}
	w.beforeTarget = Span{span.From, source.To}
	p.group(source, sc)

	for i = source.To; i < span.To && p.err == nil; {
		w.Conflicts++
		end := p.find(Span{i + 1, span.To}, p.isConflict)
		do := p.find(Span{i, end}, func(i int) bool { return p.Tokens[i].Is("do") })
		p.expressions(Span{i, do}, sc)
		w.Conflict = p.conflict(Span{i + 2, do})
		switch {
		case do == end, len(p.Split(Span{i, do})) > 1: // it may be a join, with more tables
			p.unexpected(i)
		case p.At(do + 1).Is("update"):
			p.change(w, Span{do + 2, end}, sc)
		case !p.At(do+1).Is("nothing") || do+2 != end:
			p.unexpected(do)
		}
		i = end
	}
}

// isConflict tells ON CONFLICT from a join's condition that begins with that name.
func (p *parser) isConflict(i int) bool {
	next := p.At(i + 2)
	return p.Tokens[i].Is("on") && p.At(i+1).Is("conflict") &&
		(next.Is("(") || next.Is("do") || next.Is("on") && p.At(i+3).Is("constraint"))
}

// rows returns the cells of "VALUES (...), (...)", or nil for any other source.
func (p *parser) rows(span Span) [][]Span {
	if p.At(span.From).Is("default") && span.To == span.From+2 {
		return [][]Span{nil}
	}
	if !p.At(span.From).Is("values") {
		return nil
	}
	var rows [][]Span
	for _, row := range p.Split(Span{span.From + 1, span.To}) {
		if p.Syntax.JoinedWrites && p.At(row.From).Is("row") {
			row.From++
		}
		if row.Empty() || !p.Tokens[row.From].Is("(") || p.skip(row.From) != row.To {
			return nil
		}
		cells := p.Split(Span{row.From + 1, row.To - 1})
		if slices.ContainsFunc(cells, p.Spreads) {
			return nil
		}
		rows = append(rows, cells)
	}
	return rows
}
