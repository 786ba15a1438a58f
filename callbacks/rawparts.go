package callbacks

import (
	"maps"
	"math"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A statement with writes in its WITH clause runs part by part, in one transaction. Each write is
// judged like a statement of its own, and the later parts get what it has returned as constants.
//
// In the database all parts would see the tables as they were before the statement. That differs
// only if a part reads a table that an earlier one writes. Then the last write and a SELECT
// after it are sent as one statement, and anything else is refused. A part also counts as reading
// that table if its rules would notice the write: once their parents are gone, it would find no children.

// rawParts is one such statement.
type rawParts struct {
	*rawWrite
	source *statement
	parsed *sqllex.Statement
	// constants appends the result of each part that has run. Its value is nil for a write that returns nothing.
	constants map[int]func(*sqlgen.Builder)
}

const partsHint = "send the parts as statements of their own, in a transaction"

func (r *rawWrite) runParts(s *statement) (outcome, error) {
	p := &rawParts{r, s, s.rewrite.Parsed(), map[int]func(*sqlgen.Builder){}}
	writes := slices.DeleteFunc(slices.Clone(p.parsed.Parts), func(part sqllex.Part) bool { return part.Write == nil })
	count := len(writes)
	if p.parsed.Write != nil {
		count++
	}
	if _, can := r.engine.dialect.(dialect.WritingQueries); !can || count != len(p.parsed.Targets) {
		return outcome{}, r.engine.gate.Unscopable(nil, "the statement has a write where the database takes none", partsHint)
	}
	if r.engine.observing {
		return outcome{}, p.rehearse()
	}
	return r.inSteps(nil, p.run)
}

// needs lists the parts that a span reads, directly or through reading parts that have not run, in order.
func (p *rawParts) needs(span sqllex.Span) (parts []int) {
	for open := []sqllex.Span{span}; len(open) > 0; open = open[1:] {
		for _, i := range p.parsed.PartsUsed(open[0]) {
			if slices.Contains(parts, i) {
				continue
			}
			if parts = append(parts, i); !p.hasRun(i) && p.parsed.Parts[i].Write == nil {
				open = append(open, p.parsed.Parts[i].Body)
			}
		}
	}
	slices.Sort(parts)
	return parts
}

func (p *rawParts) hasRun(part int) bool {
	_, ok := p.constants[part]
	return ok
}

// waits reports whether a span needs a write that has not run.
func (p *rawParts) waits(span sqllex.Span) bool {
	return slices.ContainsFunc(p.needs(span), func(i int) bool { return p.parsed.Parts[i].Write != nil && !p.hasRun(i) })
}

// pending returns the writes that have not run, and then the main statement.
func (p *rawParts) pending() (steps []sqllex.Part) {
	for i, part := range p.parsed.Parts {
		if part.Write != nil && !p.hasRun(i) {
			steps = append(steps, part)
		}
	}
	return append(steps, sqllex.Part{Body: p.parsed.Main(), Write: p.parsed.Write})
}

// reads reports whether a step would notice that a write has run. A plain INSERT does not look at the rows of its target.
func (p *rawParts) reads(step sqllex.Part, write *sqllex.Write) bool {
	catalog := p.engine.gate.Catalog()
	written, _ := catalog.Find(write.Target.Schema, write.Target.Name)
	notices := func(other *sqllex.Table) bool {
		// Two tables of a family can share rows, as a partition and the table above it do.
		if e, _ := catalog.Find(other.Schema, other.Name); e != nil && e == written {
			return true
		}
		return sqllex.Fold(other.Name) == sqllex.Fold(write.Target.Name) || p.rulesNotice(other, write)
	}
	if w := step.Write; w != nil && (w.Conflicts > 0 || !p.parsed.At(w.Whole.From).Is("insert")) && notices(w.Target) {
		return true
	}
	spans := []sqllex.Span{step.Body}
	for _, i := range p.needs(step.Body) {
		if !p.hasRun(i) && p.parsed.Parts[i].Write == nil {
			spans = append(spans, p.parsed.Parts[i].Body)
		}
	}
	return slices.ContainsFunc(p.parsed.Reads, func(read *sqllex.Table) bool {
		return slices.ContainsFunc(spans, func(span sqllex.Span) bool { return span.Holds(read.Span.From) }) && notices(read)
	})
}

// rulesNotice reports whether a write to another table can take away rows that the caller reaches in this one.
// An error is left to the step that names the table, which meets it too.
func (p *rawParts) rulesNotice(mention *sqllex.Table, write *sqllex.Write) bool {
	table, _ := p.engine.gate.Table(mention.Schema, mention.Name)
	related, _ := p.engine.gate.Table(write.Target.Schema, write.Target.Name)
	if table == nil || related == nil {
		return false
	}
	view, err := p.caller.View(table)
	if err != nil {
		return false
	}
	conds := slices.AppendSeq([]rule.Cond{view.Rows}, maps.Values(view.Masks))
	updates, _ := p.caller.Update(table, sqlgen.NameOf(mention), authz.Change{})
	deletes, _ := p.caller.Delete(table, nil)
	for _, check := range slices.Concat(updates.Scope, deletes.Scope) {
		conds = append(conds, check.Cond)
	}
	return slices.ContainsFunc(conds, func(c rule.Cond) bool { return c != nil && p.upsets(write, related, c) })
}

// upsets reports whether a write to a table can make a condition false: by deleting a row
// that it reads, by inserting one that it forbids, or by assigning a column that it tests.
func (p *rawParts) upsets(write *sqllex.Write, table *rule.Table, c rule.Cond) (upsets bool) {
	verb := p.parsed.At(write.Whole.From)
	if verb.Is("delete") {
		return rule.Consults(c, table)
	}
	rule.Tables(c, true, func(read *rule.Table, grants bool) { upsets = upsets || read == table && !grants && verb.Is("insert") })
	assigned := map[*rule.Column]bool{}
	for _, item := range write.Set {
		for _, token := range p.parsed.Tokens[item.Column.From:item.Column.To] {
			assigned[table.ByName[sqllex.Fold(token.Text)]] = true
		}
	}
	rule.Columns(c, func(column *rule.Column) { upsets = upsets || assigned[column] })
	return upsets
}

func (p *rawParts) run() (outcome, error) {
	for i, part := range p.parsed.Parts {
		if part.Write == nil {
			continue
		}
		if err := p.readAhead(part.Write); err != nil {
			return outcome{}, err
		}
		later := p.pending()[1:]
		if p.waits(part.Body) {
			return outcome{}, p.engine.gate.Unscopable(nil, "a write in the WITH clause reads a later one", "put it after that one")
		}
		if slices.ContainsFunc(later, func(step sqllex.Part) bool { return p.reads(step, part.Write) }) {
			return p.runWithMain(part, later)
		}
		out, err := p.write(part.Body, nil)
		if err == nil {
			err = p.keep(i, out)
		}
		if err != nil {
			return outcome{}, err
		}
	}
	if p.parsed.Write != nil {
		return p.write(p.parsed.Main(), nil)
	}
	return p.read(p.compose(p.parsed.Main()), math.MaxInt, nil)
}

// readAhead runs the reading parts that must not wait until after the next write: those that
// it shares with a later step, which must get the same rows, and those that read its table for one.
func (p *rawParts) readAhead(written *sqllex.Write) error {
	for i, part := range slices.Backward(p.parsed.Parts) {
		steps := p.pending()
		uses := func(step sqllex.Part) bool { return slices.Contains(p.needs(step.Body), i) }
		if part.Write != nil || p.hasRun(i) || !slices.ContainsFunc(steps[1:], uses) || p.waits(part.Body) {
			continue
		}
		if err := p.readNow(i, uses(steps[0]) || p.reads(part, written)); err != nil {
			return err
		}
	}
	return nil
}

// readNow runs a reading part if that is wanted. It first runs those that it needs, as other steps may need them too.
func (p *rawParts) readNow(part int, wanted bool) error {
	if !wanted || p.hasRun(part) {
		return nil
	}
	for _, i := range p.parsed.PartsUsed(p.parsed.Parts[part].Body) {
		if err := p.readNow(i, i < part); err != nil {
			return err
		}
	}
	whole := p.parsed.Parts[part].Whole
	out, err := p.read(p.source.rewrite.Compose(func(out *sqlgen.Rewriter) {
		p.writeWith(out, slices.Compact(slices.Sorted(slices.Values(append(p.needs(whole), part)))))
		out.Write("SELECT * FROM ")
		out.Copy(sqllex.Span{From: whole.From, To: whole.From + 1})
	}), carriedBytes, nil)
	if err != nil {
		return err
	}
	return p.keep(part, out)
}

func (p *rawParts) keep(part int, out outcome) (err error) {
	if p.constants[part] = nil; out.rows != nil {
		writer, _ := p.engine.dialect.(dialect.WritingQueries)
		p.constants[part], err = writer.Constants(p.db.Statement.Context, p.db.Statement.ConnPool, out.rows.Columns(), out.rows.Values())
	}
	return err
}

// writeWith writes a WITH clause of some parts, or nothing. One that has run is written as its result.
func (p *rawParts) writeWith(out *sqlgen.Rewriter, parts []int) {
	if len(parts) == 0 {
		return
	}
	if out.Write("WITH "); p.parsed.Recursive() {
		out.Write("RECURSIVE ")
	}
	out.Each(len(parts), ", ", func(i int) {
		part := p.parsed.Parts[parts[i]]
		if !p.hasRun(parts[i]) {
			out.Copy(part.Whole)
			return
		}
		out.Copy(sqllex.Span{From: part.Whole.From, To: part.Body.From})
		if constants := p.constants[parts[i]]; constants != nil {
			constants(&out.Builder)
		} else {
			out.Write("SELECT WHERE false")
		}
		out.Write(")")
	})
	out.Write(" ")
}

// compose returns a step as a statement of its own.
func (p *rawParts) compose(body sqllex.Span) enforce.SQL {
	return p.source.rewrite.Compose(func(out *sqlgen.Rewriter) {
		p.writeWith(out, p.needs(body))
		out.Copy(body)
	})
}

func (p *rawParts) write(body sqllex.Span, within callback) (outcome, error) {
	if p.parsed.At(body.From).Is("with") && p.needs(body) != nil {
		return outcome{}, p.engine.gate.Unscopable(nil, "a write in the WITH clause reads that clause and has one of its own", "move its queries into the outer clause")
	}
	s, err := p.open(p.compose(body))
	if err != nil {
		return outcome{}, err
	}
	return p.rawWrite.write(s, within)
}

// runWithMain sends a write, once it is scoped, inside the SELECT that reads its table.
func (p *rawParts) runWithMain(part sqllex.Part, later []sqllex.Part) (out outcome, err error) {
	// The audit and row-level security each need the write to be a statement of its own.
	if len(later) > 1 || p.parsed.Write != nil || p.engine.audits(p.db.Statement.Context) || p.engine.gate.RLSHook() != nil {
		return out, p.engine.gate.Unscopable(nil, "the statement, or a rule for it, reads \""+part.Write.Target.Name+"\" after a part of it has written that table", partsHint)
	}
	main := p.source.rewrite.Compose(func(out *sqlgen.Rewriter) {
		written := slices.IndexFunc(p.parsed.Parts, func(other sqllex.Part) bool { return other.Write == part.Write })
		p.writeWith(out, slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.needs(p.parsed.Main()), p.needs(part.Body), []int{written})))))
		out.Copy(p.parsed.Main())
	})
	_, err = p.write(part.Body, func(db *gorm.DB) {
		scoped := enforce.SQL{Text: db.Statement.SQL.String(), Args: db.Statement.Vars}
		out, db.Error = p.read(main, math.MaxInt, func(s *statement) error {
			parts := s.rewrite.Parsed().Parts
			return s.rewrite.Splice(parts[slices.IndexFunc(parts, func(part sqllex.Part) bool { return part.Write != nil })].Body, scoped)
		})
	})
	return out, err
}

// rehearse checks each write that does not depend on another.
func (p *rawParts) rehearse() error {
	for _, step := range p.pending() {
		var err error
		switch {
		case step.Write == nil:
			err = p.source.rewrite.ScopeReads()
		case !p.waits(step.Body):
			_, err = p.write(step.Body, nil)
		default:
			if table, _ := p.engine.gate.Table(step.Write.Target.Schema, step.Write.Target.Name); table != nil && p.engine.gate.Shadows(table) {
				err = p.engine.gate.Narrowed(table, nil, "it may be refused: it depends on another write of the statement, and cannot be checked beforehand")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
