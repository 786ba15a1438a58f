package sqlgen

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// form is some questions that have the same SQL but for their values.
type form struct {
	first Question
	// terms are those of the first question, in the order of the SQL.
	terms   []rule.Term
	indexes []int
	// values holds, question after question, a value for each of terms.
	values []any
}

// part is one condition of a question, or its match.
type part struct {
	cond rule.Cond
	// outline is the same number for all parts that have the same SQL but for their terms.
	outline int
	terms   []rule.Term
}

// outline is the SQL of a part, with the values that stay in it.
type outline struct {
	number int
	args   []any
}

// recentParts holds the last conditions at one place of the questions. Most come again, and their SQL need not be written anew.
type recentParts struct {
	parts [8]part
	next  int
}

// sorter puts questions into forms.
type sorter struct {
	*Probe
	outlines map[string][]outline
	count    int
	recent   []recentParts
	// match is the part for lastMatch.
	match     part
	lastMatch []rule.Join
	// builder writes a part, whose terms go into noted.
	builder Builder
	noted   []rule.Term
}

// grouped puts questions with the same SQL into one form. To keep their order, it joins only neighbors.
func (p *Probe) grouped(questions []Question, inOrder bool) (forms []*form) {
	var (
		s     = sorter{Probe: p, outlines: map[string][]outline{}}
		byKey = map[string]*form{}
		key   []byte
		terms []rule.Term
	)
	s.builder = Builder{Dialect: p.Dialect, Beside: p.Beside, Term: s.noteTerm}
	for i, q := range questions {
		key, terms = key[:0], terms[:0]
		add := func(p *part) { key, terms = binary.AppendUvarint(key, uint64(p.outline)), append(terms, p.terms...) } //nolint:gosec // it counts from 1
		for place, cond := range q.Conds {
			add(s.condPart(place, cond))
		}
		add(s.matchPart(q))
		f := byKey[string(key)]
		if f == nil || inOrder && f != forms[len(forms)-1] {
			f = &form{first: q, terms: slices.Clone(terms)}
			forms, byKey[string(key)] = append(forms, f), f
		}
		if f.indexes = append(f.indexes, i); cap(f.values)-len(f.values) < len(terms) {
			f.values = slices.Grow(f.values, len(f.values)+len(terms)) // append would grow a long list by a quarter
		}
		for _, term := range terms {
			f.values = append(f.values, term.Value)
		}
	}
	return forms
}

func (s *sorter) condPart(place int, cond rule.Cond) *part {
	if place == len(s.recent) {
		s.recent = append(s.recent, recentParts{})
	}
	recent := &s.recent[place]
	for i := range recent.parts {
		if recent.parts[i].cond == cond {
			return &recent.parts[i]
		}
	}
	p := &recent.parts[recent.next]
	p.cond, recent.next = cond, (recent.next+1)%len(recent.parts)
	s.write(p, func(b *Builder) { b.Cond(cond, s.Beside.Name) })
	return p
}

func (s *sorter) matchPart(q Question) *part {
	plain := func(t rule.Term) bool { return t.Source == rule.Given && !t.Deferred } // it is one term in the SQL
	alike := s.match.outline > 0 && s.On == nil && slices.EqualFunc(s.lastMatch, q.Match, func(x, y rule.Join) bool {
		return x.Inner == y.Inner && x.Outer.Column == y.Outer.Column && plain(x.Outer) && plain(y.Outer)
	})
	if s.lastMatch = q.Match; !alike {
		s.write(&s.match, func(b *Builder) { s.join(b, q) })
		return &s.match
	}
	for i, join := range q.Match {
		s.match.terms[i] = join.Outer
	}
	return &s.match
}

// write finds the outline and the terms of a part, by writing its SQL.
func (s *sorter) write(p *part, sql func(*Builder)) {
	b, size := &s.builder, s.builder.text.Len()
	b.text.Reset()
	b.text.Grow(size)
	b.Args, s.noted = b.Args[:0], p.terms[:0]
	sql(b)
	if p.terms = s.noted; len(b.Args) > 0 && s.Dialect.Quirks().NoOuterInDerived { // values of the row stay in the SQL, so there can be many
		b.Write(fmt.Sprintf("%#v", b.Args))
	}
	for _, o := range s.outlines[b.Fragment()] {
		if slices.EqualFunc(o.args, b.Args, reflect.DeepEqual) {
			p.outline = o.number
			return
		}
	}
	s.count++
	p.outline, s.outlines[b.Fragment()] = s.count, append(s.outlines[b.Fragment()], outline{s.count, slices.Clone(b.Args)})
}

func (s *sorter) noteTerm(t rule.Term, _ rule.Op) bool {
	if list, ok := t.Value.(*rule.List); ok {
		s.builder.Int(int(reflect.ValueOf(list).Pointer())) //nolint:gosec // it only tells lists apart
	} else {
		s.builder.Name(t.Column.Name)
		s.noted = append(s.noted, t)
	}
	return true
}

// List is the values that differ between the questions of one query.
type List struct {
	Columns []*rule.Column
	// Indexes holds the number of each question.
	Indexes []int
	values  []any
	// width is the number of values that a question has, and terms says which of them is in each of Columns.
	width int
	terms []int
}

// Value returns what the question in some row of the list has in one of its columns.
func (l *List) Value(row, column int) any { return l.values[row*l.width+l.terms[column]] }

// shortList is the most questions whose values are all listed. More of them list each value that differs, once.
const shortList = 8

// manyTerms is the same for the values of one question, as the rules of many roles have them. A list takes 1,664 columns on PostgreSQL.
const manyTerms = 1000

// list returns the list of all questions. places has, for each term, its column in that list, or -1 if it is in none.
func (f *form) list() (l List, places []int) {
	l, places = List{Indexes: f.indexes, values: f.values, width: len(f.terms)}, make([]int, len(f.terms))
	always := func(same func(row []any) bool) bool {
		for row := range slices.Chunk(f.values, l.width) {
			if !same(row) {
				return false
			}
		}
		return len(f.indexes) > shortList || len(f.terms) > manyTerms
	}
	for i, term := range f.terms {
		places[i] = slices.IndexFunc(l.terms, func(j int) bool {
			return f.terms[j].Column == term.Column && always(func(row []any) bool { return sameID(row[i], row[j]) })
		})
		inMatch := i >= len(f.terms)-len(f.first.Match)
		constant := func(row []any) bool {
			return sameID(row[i], f.values[i]) || len(f.terms) > manyTerms && rule.Equal(row[i], f.values[i])
		}
		if places[i] < 0 && (inMatch || term.Deferred || !always(constant)) {
			places[i], l.terms, l.Columns = len(l.terms), append(l.terms, i), append(l.Columns, term.Column)
		}
	}
	return l, places
}

func sameID(a, b any) bool {
	switch a.(type) {
	case string, int64, bool:
		return a == b
	}
	return false
}

// maxArgs keeps a query below every database's limit on arguments.
const maxArgs = 30000

// chunks cuts a list into those of single queries.
func (l List) chunks() (chunks []List) {
	size := max(1, maxArgs/max(1, len(l.Columns)))
	for start := 0; start < len(l.Indexes); start += size {
		chunk, end := l, min(start+size, len(l.Indexes))
		chunk.Indexes, chunk.values = l.Indexes[start:end], l.values[start*l.width:end*l.width]
		chunks = append(chunks, chunk)
	}
	return chunks
}

// Packer is optional among Forms, for a database that reads a long list faster from a few arguments than from one for each value.
type Packer interface {
	// Pack appends a table for FROM, without an alias, with the index in column1 and the values
	// from column2 on. It reports false, and appends nothing, if it cannot pack these values.
	Pack(b *Builder, l *List) bool
}

// Describer is optional for a Locator.
type Describer interface {
	// Declared returns the type and the collation that the database has for a column, or "" where that is not known.
	Declared(table rule.TableName, column string) (sqlType, collation string)
}

// Declared asks the Locator about a column, if it is a Describer.
func (b *Builder) Declared(column *rule.Column) (sqlType, collation string) {
	if describer, ok := b.Locator.(Describer); ok {
		return describer.Declared(b.nameOf(column.Table), column.Name)
	}
	return "", ""
}
