package sqlgen

import (
	"slices"
	"sort"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Rewriter copies a statement, or parts of it, with some spans written anew.
// It numbers the placeholders afresh, so that no argument of the caller's can
// land in a placeholder of the policy's.
type Rewriter struct {
	Builder
	Statement *sqllex.Statement

	vars    []any
	numbers []int // the new number of each old placeholder, if placeholders have numbers
	edits   []edit
	sorted  bool
	plain   bool // leave the guards out
	redoing bool // the edits being added are provisional
	room    [2]edit
}

type edit struct {
	span        sqllex.Span
	write       func()
	guard, busy bool
	provisional bool
}

// Init readies the rewriter. The first few vars can be options for the driver.
func (r *Rewriter) Init(dialect Forms, statement *sqllex.Statement, vars []any, options int) {
	r.Dialect, r.Statement, r.vars, r.options = dialect, statement, vars, options
	r.edits = r.room[:0]
	if statement.Write != nil {
		r.Beside, r.written, r.writeJoins = statement.Write.Target, statement.Write.Target.Name, statement.Write.Joined
	}
}

// InitLike readies the rewriter for the statement of another, without that one's edits.
func (r *Rewriter) InitLike(other *Rewriter) {
	r.Init(other.Dialect, other.Statement, other.vars, other.options)
	r.Recurses = other.Recurses
}

// Replace has write produce a span. It may Copy that same span.
func (r *Rewriter) Replace(span sqllex.Span, write func()) {
	r.edits, r.sorted = append(r.edits, edit{span: span, write: write, provisional: r.redoing}), false
}

// Guard is Replace for an edit that goes around all others, and that Plain leaves out.
func (r *Rewriter) Guard(span sqllex.Span, write func()) {
	r.edits, r.sorted = append(r.edits, edit{span: span, write: write, guard: true}), false
}

// Around is Replace for an edit that goes around all others of the same span.
func (r *Rewriter) Around(span sqllex.Span, write func()) {
	r.edits, r.sorted = slices.Insert(r.edits, 0, edit{span: span, write: write, provisional: r.redoing}), false
}

// Redo drops the edits of the last Redo. Those that are made until Done take their place.
func (r *Rewriter) Redo() {
	r.edits, r.redoing = slices.DeleteFunc(r.edits, func(e edit) bool { return e.provisional }), true
}

// Done ends Redo.
func (r *Rewriter) Done() { r.redoing = false }

// Argument returns the value of the placeholder at a token, or nil if it is none or has none.
func (r *Rewriter) Argument(token int) any {
	value := r.argument(token)
	if own, ok := value.(*OwnArgument); ok {
		*own.Asked = true
	}
	return value
}

func (r *Rewriter) argument(token int) any {
	if t := r.Statement.At(token); t.Kind == sqllex.Param && r.options+t.Link < len(r.vars) {
		return r.vars[r.options+t.Link]
	}
	return nil
}

// Options returns the leading arguments that are options for the driver.
func (r *Rewriter) Options() []any { return r.vars[:r.options] }

// Edited reports whether anything is to be written anew.
func (r *Rewriter) Edited() bool { return len(r.edits) > 0 }

// EditedWithin reports whether anything inside a span is to be written anew.
func (r *Rewriter) EditedWithin(span sqllex.Span) bool {
	return slices.ContainsFunc(r.edits, func(e edit) bool { return span.From <= e.span.From && e.span.To <= span.To })
}

// Start begins a new text of about the size of the statement.
func (r *Rewriter) Start() { r.start(len(r.Statement.Text), len(r.vars)) }

// StartPart begins a new text that takes little from the statement.
func (r *Rewriter) StartPart() { r.start(0, 0) }

func (r *Rewriter) start(bytes, args int) {
	const conditionBytes, conditionArgs = 128, 6
	r.text.Reset()
	r.longLists = 0
	r.text.Grow(bytes + conditionBytes)
	r.Args = append(make([]any, 0, args+conditionArgs), r.vars[:r.options]...)
	if _, numbered := r.Dialect.Placeholder(); numbered {
		r.numbers = make([]int, r.Statement.Args)
	}
}

// Whole writes the whole statement as a new text.
func (r *Rewriter) Whole() {
	r.Start()
	s := r.Statement
	r.Write(s.Text[:s.Tokens[0].Start])
	r.Copy(sqllex.Span{To: len(s.Tokens)})
	r.Write(s.Text[s.Tokens[len(s.Tokens)-1].End:])
}

// Plain is Copy without the guards.
func (r *Rewriter) Plain(span sqllex.Span) {
	before := r.plain
	r.plain = true
	r.Copy(span)
	r.plain = before
}

// Verbatim appends a span of the statement without any edit. It must read no table.
func (r *Rewriter) Verbatim(span sqllex.Span) {
	r.sort()
	edits := r.edits
	r.edits = nil
	r.Copy(span)
	r.edits = edits
}

// Copy appends a span of the statement, with the edits inside it.
func (r *Rewriter) Copy(span sqllex.Span) {
	if span.Empty() {
		return
	}
	r.sort()
	tokens, text := r.Statement.Tokens, r.Statement.Text
	next := sort.Search(len(r.edits), func(i int) bool { return r.edits[i].span.From >= span.From })
	copied := tokens[span.From].Start
	for i := span.From; i < span.To; {
		for next < len(r.edits) && !r.applies(&r.edits[next], i, span.To) {
			next++
		}
		switch {
		case next < len(r.edits) && r.edits[next].span.From == i:
			e := &r.edits[next]
			r.Write(text[copied:tokens[i].Start])
			e.busy = true
			e.write()
			e.busy = false
			i = e.span.To
			copied = tokens[i-1].End
		case tokens[i].Kind == sqllex.Param:
			r.Write(text[copied:tokens[i].Start])
			r.param(tokens[i].Link)
			copied = tokens[i].End
			i++
		default:
			i++
		}
	}
	r.Write(text[copied:tokens[span.To-1].End])
}

func (r *Rewriter) applies(e *edit, from, to int) bool {
	return e.span.From >= to || e.span.From >= from && e.span.To <= to && !e.busy && (!e.guard || !r.plain)
}

// sort puts an edit before those inside it.
func (r *Rewriter) sort() {
	if r.sorted {
		return
	}
	r.sorted = true
	slices.SortStableFunc(r.edits, func(a, b edit) int {
		switch {
		case a.span.From != b.span.From:
			return a.span.From - b.span.From
		case a.span.To != b.span.To:
			return b.span.To - a.span.To
		case a.guard == b.guard:
			return 0
		case a.guard:
			return -1
		}
		return 1
	})
}

func (r *Rewriter) param(arg int) {
	if _, numbered := r.Dialect.Placeholder(); numbered {
		// A placeholder that is used twice has one type, so it stays one.
		if n := r.numbers[arg]; n > 0 {
			r.placeholder(n)
			return
		}
		r.numbers[arg] = len(r.Args) - r.options + 1
	}
	r.Arg(r.vars[r.options+arg])
}

// Keep appends a value where a condition holds, and a column's own elsewhere.
func (r *Rewriter) Keep(when rule.Cond, value sqllex.Span, label, column string) {
	if when == rule.False { // PostgreSQL would still parse the value, which need not fit
		r.Column(label, column)
		return
	}
	r.Write("CASE WHEN ")
	r.Cond(when, label)
	r.Write(" THEN ")
	r.Copy(value)
	r.Write(" ELSE ")
	r.Column(label, column)
	r.Write(" END")
}
