package sqllex

// withQueries is one WITH clause, as far as it is visible.
type withQueries struct {
	outer   *withQueries
	byName  map[string]*withQuery
	visible int
}

type withQuery struct {
	position      int
	columns, body Span
}

// find returns the WITH query that a table's name means, or nil.
func (w *withQueries) find(table *Table) *withQuery {
	for ; w != nil && table.Schema == ""; w = w.outer {
		if query := w.byName[table.Name]; query != nil && query.position < w.visible {
			return query
		}
	}
	return nil
}

// with reads a WITH clause and returns where it ends, with the scope after it.
func (p *parser) with(i, end int, sc scope) (int, scope) {
	outermost := i == 0
	i++
	recursive := p.At(i).Is("recursive") && !p.At(i+1).Is("as") && !p.At(i+1).Is("(")
	if recursive {
		i++
	}
	byName := map[string]*withQuery{}
	var bodies []Span
	for {
		p.keepCase(i)
		name, named, head := p.At(i), p.namesTable(i), i
		var columns Span
		if i++; p.At(i).Is("(") {
			columns = Span{i, p.skip(i)}
			i = columns.To
		}
		if !named || !p.At(i).Is("as") {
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
		p.With[Fold(name.Text)], p.WithNames = true, append(p.WithNames, WithName{Token: head})
		body := Span{i + 1, p.Tokens[i].Link}
		byName[name.Text] = &withQuery{len(bodies), columns, body}
		bodies = append(bodies, body)
		i = p.searchAndCycle(p.skip(i), end)
		p.declared = append(p.declared, Span{head, body.From}, Span{body.To, i})
		if outermost {
			p.Parts = append(p.Parts, Part{Whole: Span{head, i}, Body: body})
		}
		if !p.At(i).Is(",") {
			break
		}
		i++
	}
	for n, body := range bodies {
		visible := len(bodies)
		if !p.Syntax.WithSeesAll && !recursive { // it sees only those before it
			visible = n
		} else if p.Syntax.RecursiveSeesNoLater {
			visible = n + 1
		}
		p.group(body, scope{sc.block, &withQueries{sc.with, byName, visible}, true, p.Syntax.WithBindsAtUse})
	}
	sc.with = &withQueries{sc.with, byName, len(bodies)}
	return i, sc
}

// searchAndCycle skips PostgreSQL's "SEARCH ... SET c" and "CYCLE ... USING c".
func (p *parser) searchAndCycle(i, end int) int {
	for _, clause := range [][2]string{{"search", "set"}, {"cycle", "using"}} {
		if !p.At(i).Is(clause[0]) {
			continue
		}
		// A column of the list can itself be called "set".
		for ; i < end && (!p.Tokens[i].Is(clause[1]) || p.At(i-1).Is("by") || p.At(i-1).Is(",")); i++ {
			if p.Tokens[i].Is("(") {
				p.unexpected(i)
			}
		}
		i = min(i+2, end)
	}
	return i
}

// withReach returns how much of a query is certain to see the WITH clause before
// it. SQLite loses that clause, and reads the real table of the same name, in the
// VALUES of an INSERT, and from the ORDER BY on when that collates a compound.
func (p *parser) withReach(with int, query Span) int {
	if !p.Syntax.LosesWith {
		return query.To
	}
	if p.At(query.From).Is("values") && with > 0 && !p.At(with-1).Is("(") {
		return query.From
	}
	if !p.Mentions("collate") {
		return query.To
	}
	compound := Span{p.find(query, p.joinsQueries), query.To}
	return p.find(compound, func(i int) bool { return p.Tokens[i].Is("order") })
}
