package sqlgen

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Question asks which of some conditions hold. With Match it is about the stored
// rows of a table that match; without, about other tables only.
type Question struct {
	Match []rule.Join
	Conds []rule.Cond
}

// Probe asks many questions in few queries: one for each form of question, with
// the values of all questions of that form as the rows of a VALUES list.
type Probe struct {
	Dialect Forms
	// Identity, if set, is selected after the answers: as one text, then column by column.
	Identity []*rule.Column
	// Fetch, if set, appends Fetched further outputs, each after a comma.
	Fetch   func(*Builder)
	Fetched int
	// Where, if set, appends a further condition on the stored row.
	Where func(*Builder)
	// On, if set, appends the join in place of the equalities of Match. The
	// function that it gets appends the value for one of Match.
	On func(b *Builder, value func(i int))
	// Lock locks the rows, if the database locks rows, in the order of the questions.
	Lock bool
	// Exclusive makes that the lock of a write that sets a unique key, which also keeps out new references to the row.
	Exclusive bool
	// Snapshot is set if the rows need not be the newest: outside a transaction, or for a first look.
	Snapshot bool
	// Beside is the table whose stored rows are asked about, under its own name. Locator is as in Builder.
	Locator Locator
	Beside  *sqllex.Table
}

// RowLock is the clause that locks a table's rows as a write will. With a weaker lock, the
// write would wait for a transaction that refers to the row, and that may wait for the lock.
func (b *Builder) RowLock(label string, exclusive bool) {
	b.Dialect.RowLock(b, label, exclusive)
}

// Query is one query of a probe. It selects the index of the question, then 1 or
// 0 for each of its conditions.
type Query struct {
	SQL  string
	Args []any
	// Questions counts the questions, and Answers the conditions of each.
	Questions, Answers int
	// OnlyLocks is set if its rows are no answers.
	OnlyLocks bool
}

func (p *Probe) locks() bool { return p.Lock && p.Dialect.LocksRows() }

// Queries returns the queries that answer the questions.
//
// Form by form, rows would be locked out of order, and two writes that name them in one
// order could deadlock. So with several forms, queries that only lock the rows come first.
func (p *Probe) Queries(questions []Question) []Query {
	forms := p.grouped(questions, false)
	if !p.locks() || len(forms) < 2 {
		return p.queries(forms)
	}
	bare := make([]Question, len(questions))
	for i, q := range questions {
		bare[i].Match = q.Match
	}
	locker := *p
	locker.Fetch = nil
	locking := locker.queries(p.grouped(bare, true))
	for i := range locking {
		locking[i].OnlyLocks = true
	}
	return append(locking, p.queries(forms)...)
}

func (p *Probe) queries(forms []*form) (queries []Query) {
	for _, f := range forms {
		list, places := f.list()
		for _, chunk := range list.chunks() {
			queries = append(queries, p.query(f, &chunk, places))
		}
	}
	return queries
}

func (p *Probe) query(f *form, list *List, places []int) Query {
	b := &Builder{Dialect: p.Dialect, Locator: p.Locator, Beside: p.Beside}
	b.Term = func(t rule.Term, _ rule.Op) bool {
		if _, ok := t.Value.(*rule.List); ok {
			return false
		}
		place := places[0]
		if places = places[1:]; place < 0 {
			return false
		}
		b.Write("gormown_new.column")
		b.Int(place + 2)
		return true
	}
	b.Current = !p.Snapshot
	b.Write("SELECT gormown_new.column1")
	p.answers(b, f.first)
	if p.Identity != nil {
		b.Write(", ")
		p.Dialect.Identity(b, p.Beside.Name, p.Identity)
		for _, column := range p.Identity {
			b.Write(", ")
			b.Column(p.Beside.Name, column.Name)
		}
	}
	if p.Fetch != nil {
		p.Fetch(b)
	}
	b.Write(" FROM ")
	if packer, packs := p.Dialect.(Packer); !packs || len(list.Indexes) <= shortList || !packer.Pack(b, list) {
		p.values(b, list)
	}
	b.Write(" AS gormown_new")
	p.join(b, f.first)
	b.Write(" WHERE gormown_new.column1 >= 0")
	if p.Where != nil {
		b.Write(" AND (")
		p.Where(b)
		b.Write(")")
	}
	if p.locks() {
		b.Write(" ORDER BY 1")
		b.RowLock(p.Beside.Name, p.Exclusive)
	} else if f.first.Match != nil {
		b.ReadCurrent()
	}
	return Query{SQL: b.String(), Args: b.Args, Answers: len(f.first.Conds), Questions: len(list.Indexes)}
}

// values appends a row for each question, with the columns column1, column2 and so on.
func (p *Probe) values(b *Builder, list *List) {
	const placeholderBytes, rowBytes = 4, 10
	b.Args = slices.Grow(b.Args, len(list.Indexes)*len(list.Columns))
	b.text.Grow(len(list.Indexes) * (rowBytes + placeholderBytes*len(list.Columns)))
	begin, between, end := "(VALUES (", "), (", "))"
	selects := p.Dialect.Quirks().NoValuesTable
	if selects {
		begin, between, end = "(SELECT ", " UNION ALL SELECT ", ")"
	}
	name := func(position int) {
		if selects {
			b.Write(" AS column")
			b.Int(position)
		}
	}
	b.Write(begin, "-1")
	name(1)
	for i, column := range list.Columns {
		// This first row gives each placeholder below it the type of its column.
		b.Write(", ")
		p.Dialect.TypedNull(b, column)
		name(i + 2)
	}
	for row, index := range list.Indexes {
		b.Write(between)
		b.Int(index)
		for column := range list.Columns {
			b.Write(", ")
			b.Arg(list.Value(row, column))
		}
	}
	b.Write(end)
}

func (p *Probe) answers(b *Builder, q Question) {
	for _, c := range q.Conds {
		b.Write(", CASE WHEN ")
		b.Cond(c, p.Beside.Name)
		b.Write(" THEN 1 ELSE 0 END")
	}
}

func (p *Probe) join(b *Builder, q Question) {
	if q.Match == nil {
		return
	}
	if p.Dialect.Quirks().CurrentRead != "" { // a scan of the table would lock all of its rows
		b.Write(" STRAIGHT_JOIN ")
	} else {
		b.Write(" JOIN ")
	}
	b.Target()
	b.Write(" ON ")
	if p.On != nil {
		p.On(b, func(i int) { b.Value(q.Match[i].Outer, "") })
	} else {
		b.Match(q.Match, p.Beside.Name, "")
	}
}

const unjudged = "gormown_unjudged_conflict"

// Expect appends a condition that holds on the rows with the given identities,
// and raises an error on any other. An upsert that skipped such a row instead
// would shift the keys that it returns onto the wrong structs.
func (b *Builder) Expect(label string, key []*rule.Column, identities []any) {
	b.Dialect.Expect(b, label, key, identities, unjudged)
}

// Unexpected reports whether an error is the one that Expect raises.
func Unexpected(err error) bool { return err != nil && strings.Contains(err.Error(), unjudged) }

// Rebind gives the placeholder at a token another value. It reports false if there is no placeholder.
func (r *Rewriter) Rebind(token int, value any) bool {
	t := r.Statement.At(token)
	if t.Kind == sqllex.Param {
		r.vars[r.options+t.Link] = value
	}
	return t.Kind == sqllex.Param
}

// CopyTo appends the expression of a statement of the form "SELECT expression" to another text.
func (r *Rewriter) CopyTo(b *Builder) { r.copyTo(b, r.Statement.Tokens[0].End) }

// CopyAllTo appends the whole statement to another text, without any edit.
func (r *Rewriter) CopyAllTo(b *Builder) { r.copyTo(b, 0) }

func (r *Rewriter) copyTo(b *Builder, copied int) {
	tokens, text := r.Statement.Tokens, r.Statement.Text
	_, numbered := b.Dialect.Placeholder()
	numbers := make([]int, r.Statement.Args) // as in param
	for _, token := range tokens {
		if token.Kind != sqllex.Param {
			continue
		}
		if b.Write(text[copied:token.Start]); numbered && numbers[token.Link] > 0 {
			b.placeholder(numbers[token.Link])
		} else {
			b.Arg(r.vars[token.Link])
			numbers[token.Link] = len(b.Args) - b.options
		}
		copied = token.End
	}
	b.Write(text[copied:tokens[len(tokens)-1].End])
}

// MatchExpressions appends the equalities of a unique index, where a non-nil
// expression stands in the place of its column.
func (b *Builder) MatchExpressions(label string, columns []*rule.Column, expressions []*Rewriter, value func(int)) {
	b.Each(len(columns), " AND ", func(i int) {
		if expressions[i] == nil {
			b.Column(label, columns[i].Name)
			b.Write(" = ")
			value(i)
			return
		}
		b.Write("(")
		expressions[i].CopyTo(b)
		b.Write(") = (SELECT")
		expressions[i].CopyTo(b)
		b.Write(" FROM (SELECT ")
		value(i)
		b.Write(" AS ")
		b.Name(columns[i].Name)
		b.Write(") AS gormown_a)")
	})
}
