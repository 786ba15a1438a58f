package sqllex

import "strings"

var (
	controlVerbs    = NewWords("savepoint release rollback begin start commit end abort notify")
	definitionVerbs = NewWords("create alter drop truncate")
)

// control reports whether the statement only steers a transaction, notifies, or changes a harmless setting.
func (p *parser) control() bool {
	if p.Syntax.Settings != nil {
		return p.sessionControl()
	}
	first := p.Tokens[0]
	return first.Kind == Word && controlVerbs[first.Text] || p.harmlessSetting()
}

// definition reads the statements that define or empty tables, and refuses all others.
func (p *parser) definition() {
	if p.Verb = Define; p.Syntax.Variables {
		p.checkTableOptions()
	}
	verb, i := p.Tokens[0], 1
	all := Span{0, len(p.Tokens)}
	if p.At(i).Is("temp") || p.At(i).Is("temporary") || p.At(i).Is("unlogged") || p.At(i).Is("unique") {
		i++
	}
	switch {
	case verb.Is("create") && p.At(i).Is("index"):
		i = p.find(all, func(i int) bool { return p.Tokens[i].Is("on") }) + 1
	case verb.Kind == Word && definitionVerbs[verb.Text] && p.At(i).Is("table"):
		i++
	case verb.Is("truncate"):
	default:
		name := "this"
		if verb.Kind == Word {
			name = "this " + strings.ToUpper(verb.Text)
		}
		p.fail(name+" statement cannot be scoped", "use GORM's own calls for a user's work; run maintenance under gormown.AsSystem")
		return
	}
	if verb.Is("truncate") && p.Mentions("cascade") {
		p.fail("TRUNCATE ... CASCADE empties tables that it does not name", "use Delete, or run maintenance under gormown.AsSystem")
	}
	switch {
	case p.At(i).Is("if") && p.At(i+1).Is("exists"):
		i += 2
	case p.At(i).Is("if") && p.At(i+1).Is("not") && p.At(i+2).Is("exists"):
		i += 3
	}
	rest := Span{p.targets(i), all.To}
	// The rows of a child show in its parents.
	if at := p.find(rest, p.linksTable); at < rest.To {
		p.targets(at + 2)
	}
	as := p.find(rest, func(i int) bool { return p.Tokens[i].Is("as") && (p.opensQuery(i+1) || p.At(i+1).Is("execute")) })
	if p.At(as + 1).Is("execute") {
		p.fail("AS EXECUTE runs a query that cannot be scoped", "write the query itself, or run it under gormown.AsSystem")
	}
	p.walk(Span{rest.From, as}, scope{})
	if as < rest.To {
		p.group(Span{as + 1, rest.To}, scope{})
	}
}

// linksTable reports whether the name of a parent or child table comes two tokens later.
func (p *parser) linksTable(i int) bool {
	return p.Tokens[i].Is("inherits") && p.At(i+1).Is("(") || p.Tokens[i].Is("attach") && p.At(i+1).Is("partition")
}

// targets reads a list of tables that are defined, and returns where it ends.
func (p *parser) targets(i int) int {
	for {
		table := p.table(i)
		if table == nil {
			return len(p.Tokens)
		}
		p.Targets = append(p.Targets, table)
		if i = table.Whole.To; !p.At(i).Is(",") {
			return i
		}
		i++
	}
}
