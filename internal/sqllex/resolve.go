package sqllex

import (
	"slices"
	"strconv"
	"strings"
)

// Answer is a truth value with room for doubt.
type Answer uint8

// The answers. AND is min, and OR is max.
const (
	No Answer = iota
	Maybe
	Yes
)

func answer(holds bool) Answer {
	if holds {
		return Yes
	}
	return No
}

// Presence is what a name is to a table.
type Presence uint8

// The kinds of Presence.
const (
	Unknown  Presence = iota // the table's columns are not known
	Absent                   // it has no such column
	Ordinary                 // a column of SELECT *
	System                   // ctid, rowid or their like
)

// Catalog tells the resolver about tables. A name is as in Token.Text.
type Catalog interface {
	Presence(table *Table, name string) Presence
}

// maxSteps bounds the work of one resolver.
const maxSteps = 2_000_000

// Resolver binds the references of a statement by SQL's scopes: a name means a column
// of the nearest block that has one in sight. It answers Maybe where that depends on
// what it cannot know, such as the columns of a function.
type Resolver struct {
	statement *Statement
	catalog   Catalog
	outputs   map[output]Answer
	steps     int
}

// output is a name that a query may return.
type output struct {
	query Span
	name  string
}

// Resolver returns a resolver for one use of the statement.
func (s *Statement) Resolver(catalog Catalog) *Resolver {
	return &Resolver{statement: s, catalog: catalog}
}

// Err is set once the statement has taken too much work. From then on, answers are Maybe.
func (r *Resolver) Err() *Error {
	if r.steps <= maxSteps {
		return nil
	}
	return &Error{"the SQL text has too many names and tables to resolve", "split the statement, or pass values as arguments"}
}

func (r *Resolver) exhausted(steps int) bool {
	r.steps += steps
	return r.steps > maxSteps
}

// Reads answers whether a reference reads a column of a source, or for "label.*" all of them.
func (r *Resolver) Reads(ref *Ref, source *Source) Answer {
	if r.matches(ref, source) == No {
		return No
	}
	return r.search(ref, source, func(item *Source) Answer { return r.matches(ref, item) })
}

// Source returns the item that a reference is certain to read, with its block, or nil.
func (r *Resolver) Source(ref *Ref) (*Source, *Block) {
	for block := ref.Block; block != nil; block = block.Outer {
		for _, item := range block.Items {
			if r.Reads(ref, item) == Yes {
				return item, block
			}
		}
	}
	return nil, nil
}

// ReadsRow answers whether a reference takes the whole row of a source as one value,
// as PostgreSQL's "to_jsonb(t)" and "t.to_jsonb" do.
func (r *Resolver) ReadsRow(ref *Ref, source *Source) Answer {
	if !r.statement.Syntax.WholeRowRefs || ref.Name == "*" {
		return No
	}
	if ref.Label != "" {
		return min(r.Reads(ref, source), Yes-r.has(source, ref.Name))
	}
	labeled := func(item *Source) Answer { return r.labeled(ref, ref.Name, item) }
	if labeled(source) == No {
		return No
	}
	// A column of that name comes first, in whichever block.
	noColumn := r.search(ref, nil, func(item *Source) Answer { return r.matches(ref, item) })
	return min(noColumn, r.search(ref, source, labeled))
}

// Reaches answers whether a label would mean a source if it stood in the place of a reference.
func (r *Resolver) Reaches(ref *Ref, label string, source *Source) Answer {
	labeled := *ref
	labeled.Schema, labeled.Label, labeled.doubtful = "", label, false
	return r.search(&labeled, source, func(item *Source) Answer { return r.labeled(&labeled, label, item) })
}

// search goes outward through the blocks around a reference. It answers whether the
// source is met before another that matches or, for nil, whether none matches.
func (r *Resolver) search(ref *Ref, source *Source, matches func(*Source) Answer) Answer {
	s, at, most := r.statement, ref.Span.From, Yes
	if r.exhausted(len(s.detached)) {
		return Maybe
	}
	if ref.doubtful || slices.ContainsFunc(s.detached, func(order Span) bool { return order.Holds(at) }) {
		most = Maybe
	}
	if r.SortsByOutput(ref) {
		return No
	}
	for block := ref.Block; block != nil; block = block.Outer {
		if r.exhausted(len(block.Items) + len(block.chains)) {
			return Maybe
		}
		other, place := No, s.placeIn(block, at)
		for _, item := range block.Items {
			if sight := s.sees(place, item); item == source && sight != No {
				return min(most, sight, matches(item))
			} else if sight != No {
				other = max(other, min(sight, matches(item)))
			}
		}
		if s.Syntax.HavingFallsOutward && block.having.Holds(at) {
			other = min(other, Maybe)
		}
		if ref.Label == "" && other != Yes && !block.List.Holds(at) && !place.inItem && r.mayUseAlias(block, ref) {
			other = Maybe
		}
		if other == Yes {
			return No
		}
		if other == Maybe || block.floats {
			most = Maybe
		}
		if w := s.Write; block.floats && w != nil && source == w.Target.Source && w.With.Holds(at) {
			return Maybe
		}
	}
	if source == nil {
		return most
	}
	return No
}

// place is where a token stands in a block.
type place struct {
	block *Block
	at    int
	// inItem is set inside an item of FROM, which is then item. In a join's condition chain covers that join.
	inItem bool
	item   *Source
	chain  Span
}

func (s *Statement) placeIn(block *Block, at int) place {
	p := place{block: block, at: at}
	if !block.From.Holds(at) {
		return p
	}
	for _, item := range block.Items {
		if item.Whole.Holds(at) && !item.group {
			p.inItem, p.item = true, item
		}
	}
	if i := slices.IndexFunc(block.chains, func(chain Span) bool { return chain.Holds(at) }); i >= 0 {
		p.chain = block.chains[i]
	}
	return p
}

// sees answers whether an item of a block is in sight from a place in it.
func (s *Statement) sees(p place, item *Source) Answer {
	if w := s.Write; item.target && w != nil && item == w.Target.Source && w.beforeTarget.Holds(p.at) {
		return No
	}
	sight := Yes
	if item.grouped && (p.chain.Empty() || p.inItem || !p.chain.Holds(item.Whole.From)) {
		sight = Maybe // the join's alias stands for it
	}
	before := item.Whole.To <= p.at
	switch {
	case !p.block.From.Holds(p.at):
		return sight
	case p.inItem && (!p.item.lateral || item == p.item), item.group && item.Whole.Holds(p.at):
		return No
	case before && !item.target && (p.inItem || p.chain.Holds(item.Whole.From) && !p.block.tangled && !item.grouped):
		return sight
	case s.Syntax.JoinSeesWholeFrom, before && !item.target && p.chain.Holds(item.Whole.From):
		return Maybe
	}
	return No
}

// matches answers whether a reference would bind to an item, if that were the nearest.
func (r *Resolver) matches(ref *Ref, item *Source) Answer {
	s := r.statement
	if ref.Label == "" {
		if item.Table != nil && r.catalog.Presence(item.Table, ref.Name) == System {
			return r.showsSystemColumn(item.Table, ref)
		}
		return r.has(item, ref.Name)
	}
	labeled := r.labeled(ref, ref.Label, item)
	if labeled == No || !s.Syntax.LabelsFallOutward || ref.Name == "*" {
		return labeled
	}
	return min(labeled, r.has(item, ref.Name)) // the search goes on outward if the column is missing
}

// showsSystemColumn answers whether a name without a label can mean a table's system column.
func (r *Resolver) showsSystemColumn(table *Table, ref *Ref) Answer {
	s, block := r.statement, table.Block
	switch {
	case block == nil:
		return Yes
	case r.exhausted(len(block.Items) + len(block.chains)):
		return Maybe
	case !s.Syntax.JoinHidesSystemColumns:
		// With several tables, what rowid means depends on SQLite's version.
		if s.Syntax.IsRowID(ref.Name) && slices.ContainsFunc(block.Items, func(other *Source) bool { return other != table.Source && other.Query.Empty() }) {
			return Maybe
		}
		return Yes
	case !slices.ContainsFunc(block.chains, func(chain Span) bool { return chain.Holds(table.Whole.From) && chain != table.Source.Whole }):
		return Yes
	case block.From.Holds(ref.Span.From):
		return Maybe
	}
	return No // a join shows only ordinary columns
}

// labeled answers whether a label, where a reference stands, is one of an item's.
func (r *Resolver) labeled(ref *Ref, label string, item *Source) Answer {
	if ref.Schema != "" {
		switch table := item.Table; {
		case table == nil, item.Label != label, r.statement.Syntax.AliasHidesSchema && !table.Alias.Empty():
			return No
		case table.Schema == "":
			return Maybe
		default:
			return answer(table.Schema == ref.Schema || strings.HasSuffix(table.Schema, "."+ref.Schema))
		}
	}
	if item.Label == label {
		return Yes
	}
	w := r.statement.Write
	if w == nil || item != w.Target.Source {
		return No
	}
	if len(w.Returning) == 0 || ref.Span.From < w.Returning[0].From {
		return answer(w.Conflicts > 0 && label == "excluded" && !r.statement.Syntax.JoinedWrites)
	}
	if r.statement.Syntax.ReturningIgnoresAlias {
		return answer(label == w.Target.Name)
	}
	taken := slices.ContainsFunc(w.Items, func(other *Source) bool { return other.Label == label && !other.grouped })
	return answer(!taken && (label == w.Old || label == w.New))
}

// has answers whether an item has a column.
func (r *Resolver) has(item *Source, name string) Answer {
	s, most := r.statement, Yes
	if name == "*" {
		return No
	}
	if list := item.renamed; !list.Empty() {
		if r.exhausted(list.To - list.From) {
			return Maybe
		}
		if slices.ContainsFunc(s.Split(Span{list.From + 1, list.To - 1}), func(c Span) bool { return s.At(c.From).Text == name }) {
			return Yes
		}
		most = Maybe // the list may be shorter than the row
	}
	switch {
	case item.Table != nil:
		return min(most, [...]Answer{Unknown: Maybe, Absent: No, Ordinary: Yes, System: Yes}[r.catalog.Presence(item.Table, name)])
	case !item.defined.Empty():
		return min(most, r.defines(item.defined, name))
	case item.Query.Empty():
		return Maybe
	case s.Syntax.IsRowID(name):
		return max(Maybe, min(most, r.returns(item.Query, name)))
	}
	return min(most, r.returns(item.Query, name))
}

// returns answers whether a query has an output of a name.
func (r *Resolver) returns(query Span, name string) Answer {
	key := output{query, name}
	if known, ok := r.outputs[key]; ok {
		return known
	}
	if r.outputs == nil {
		r.outputs = map[output]Answer{}
	}
	r.outputs[key] = Maybe // for a query that selects from itself
	s, found := r.statement, Maybe
	if block, values := s.firstBlock(query); values {
		number, numbered := strings.CutPrefix(name, "column")
		if _, err := strconv.Atoi(number); !numbered || err != nil {
			found = No
		}
	} else if block != nil && !r.exhausted(block.List.To-block.List.From) {
		found = No
		for _, item := range s.Outputs(block) {
			found = max(found, r.names(block, item, name))
		}
	}
	r.outputs[key] = found
	return found
}

// firstBlock finds the SELECT that names the outputs of a query, or reports that it is a VALUES list.
func (s *Statement) firstBlock(query Span) (block *Block, values bool) {
	for i := query.From; i < query.To; i = s.skip(i) {
		switch t := s.Tokens[i]; {
		case t.Is("values"):
			return nil, true
		case t.Is("select"):
			if n, ok := slices.BinarySearchFunc(s.blocks, i, func(b *Block, i int) int { return b.Whole.From - i }); ok {
				return s.blocks[n], false
			}
		case t.Is("(") && i == query.From:
			return s.firstBlock(Span{i + 1, t.Link})
		case t.Kind == Word && writeVerbs[t.Text] != 0, s.joinsQueries(i):
			return nil, false
		}
	}
	return nil, false
}

// names answers whether an item of a SELECT list gives an output a name.
func (r *Resolver) names(block *Block, item Span, name string) Answer {
	s := r.statement
	expression, alias := s.Output(item)
	ref := s.RefAt(expression)
	switch {
	case alias != "":
		return answer(alias == name)
	case ref != nil && ref.Name != "*":
		return answer(ref.Name == name)
	case ref == nil && !s.At(item.To-1).Is("*"):
		// An expression is named after a word in it, such as a function, or after what a subquery selects.
		if r.exhausted(item.To-item.From) || slices.ContainsFunc(s.Tokens[item.From:item.To], func(t Token) bool { return t.Text == name || t.Is("*") && s.Syntax.InfersOutputNames }) {
			return Maybe
		}
		return No
	}
	found, labeled := No, ref == nil
	for _, source := range block.Items {
		if ref != nil && ref.Label != source.Label {
			continue
		}
		if labeled = true; source.Table == nil || r.catalog.Presence(source.Table, name) != System {
			found = max(found, r.has(source, name))
		}
	}
	if !labeled || r.exhausted(len(block.Items)) {
		return Maybe // the columns of an outer table
	}
	return found
}

// SortsByOutput reports whether a reference is an item of ORDER BY that names an output, which comes before any column.
func (r *Resolver) SortsByOutput(ref *Ref) bool {
	s, block := r.statement, ref.Block
	if block == nil || ref.Label != "" || !block.OrderBy.Holds(ref.Span.From) || r.exhausted(block.OrderBy.To-block.OrderBy.From+block.List.To-block.List.From) {
		return false
	}
	after := s.At(ref.Span.To)
	bare := slices.ContainsFunc(s.Split(block.OrderBy), func(item Span) bool {
		return item.From == ref.Span.From && (item.To == ref.Span.To || after.Is("asc") || after.Is("desc") || after.Is("nulls"))
	})
	return bare && (block.Compound || slices.ContainsFunc(s.Outputs(block), func(item Span) bool {
		_, alias := s.Output(item)
		return alias == ref.Name
	}))
}

// mayUseAlias reports whether a reference may mean an output of a block that has no such column.
func (r *Resolver) mayUseAlias(block *Block, ref *Ref) bool {
	s := r.statement
	if !s.Syntax.OutputsInAnyClause && !block.GroupBy.Holds(ref.Span.From) && !block.OrderBy.Holds(ref.Span.From) {
		return false
	}
	return r.exhausted(block.List.To-block.List.From) || slices.ContainsFunc(s.Outputs(block), func(item Span) bool {
		return s.At(item.To-1).Text == ref.Name || s.Syntax.InfersOutputNames && r.names(block, item, ref.Name) != No
	})
}
