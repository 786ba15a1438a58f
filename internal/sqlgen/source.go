package sqlgen

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Label returns the name by which the statement calls a table.
func (r *Rewriter) Label(table *sqllex.Table) string { return r.Statement.Tokens[table.Label()].Text }

// Filter limits one mention of a table to the rows on which a condition holds.
func (r *Rewriter) Filter(table *sqllex.Table, rows rule.Cond) {
	label, block, write := r.Label(table), table.Block, r.Statement.Write
	switch {
	case rows == rule.True:
	case !table.Renamed.Empty():
		r.Derive(table, rows, nil)
	case block.Sources == 1 && (write == nil || block != &write.Block):
		r.filterBlock(block, rows, label)
	case r.Dialect == sqllex.Postgres:
		// A join to a row without columns leaves the table itself in view: GROUP BY
		// its key still covers its other columns, and FOR UPDATE still locks it.
		r.Replace(table.Whole, func() {
			r.Write("(")
			r.Copy(table.Whole)
			r.Write(" JOIN (SELECT) AS gormown_")
			r.Int(table.Span.From)
			r.Write(" ON ")
			r.Cond(rows, label)
			r.Write(")")
		})
	default:
		r.Derive(table, rows, nil)
	}
}

func (r *Rewriter) filterBlock(block *sqllex.Block, rows rule.Cond, label string) {
	r.Replace(sqllex.Span{From: block.From.From, To: block.Where.To}, func() {
		r.Copy(block.From)
		r.Write(" WHERE ")
		r.Cond(rows, label)
		if block.Where.To > block.From.To {
			r.Write(" AND (")
			r.Copy(block.Where)
			r.Write(")")
		}
	})
}

// Masked is a column of a table in the database, and the rows on which it shows.
type Masked struct {
	Name    string
	Visible rule.Cond
}

// Derive puts a subquery in the place of one mention of a table: its permitted
// rows, with the given columns or, for nil, all.
func (r *Rewriter) Derive(table *sqllex.Table, rows rule.Cond, columns []Masked) {
	label := r.Label(table)
	r.Replace(table.Whole, func() {
		r.Write(" (SELECT ")
		if columns == nil {
			r.Write("*")
		}
		r.Columns(label, columns)
		r.Write(" FROM ")
		r.Copy(sqllex.Span{From: table.Whole.From, To: table.Span.To})
		r.Write(" AS ")
		r.Name(label)
		if !table.Suffix.Empty() {
			r.Write(" ")
			r.Copy(table.Suffix)
		}
		if rows != rule.True {
			r.Write(" WHERE ")
			r.Cond(rows, label)
		}
		r.Write(") AS ")
		r.Name(label)
		r.Copy(table.Renamed)
		r.Write(" ")
	})
}

// Unqualify takes the schema off each "schema.table.column" of the given
// tables, because a derived table is in none.
func (r *Rewriter) Unqualify(tables map[string]bool) {
	s := r.Statement
	for i, t := range s.Tokens {
		if s.At(i+1).Is(".") && s.At(i+3).Is(".") && t.IsName() && tables[s.At(i+2).Text] && !s.At(i-1).Is(".") {
			r.Replace(sqllex.Span{From: i, To: i + 2}, func() { r.Write(" ") })
		}
	}
}

// Columns appends a list of masked columns under their own names.
func (b *Builder) Columns(label string, columns []Masked) {
	b.each(len(columns), ", ", func(i int) {
		// Without a table before it, a column keeps its name by itself.
		if b.Mask(label, columns[i].Name, columns[i].Visible); label != "" || columns[i].Visible != rule.True {
			b.Write(" AS ")
			b.Name(columns[i].Name)
		}
	})
}

// Regroup keeps "GROUP BY key" valid for a derived table. PostgreSQL lets a key
// stand for the other columns only of a real table, so those that the statement
// may use are added. They depend on the key, so the groups stay the same.
func (r *Rewriter) Regroup(table *sqllex.Table, key []string, columns []Masked) {
	s, group, label := r.Statement, table.Block.GroupBy, r.Label(table)
	if r.Dialect != sqllex.Postgres || group.Empty() || len(key) == 0 || !table.Renamed.Empty() {
		return
	}
	own := func(item sqllex.Span) (string, bool) {
		of, column, ok := s.Column(item)
		return column, ok && (of == "" || of == sqllex.Fold(label))
	}
	grouped, inSets := map[string]bool{}, map[string]bool{}
	for items := s.Split(group); len(items) > 0; {
		item := items[0]
		if items = items[1:]; s.At(item.From).Is("(") && s.At(item.From).Link == item.To-1 {
			items = append(items, s.Split(sqllex.Span{From: item.From + 1, To: item.To - 1})...)
		}
		first := s.At(item.From)
		if column, ok := own(item); ok {
			grouped[column] = true
		} else if first.Is("rollup") || first.Is("cube") || first.Is("grouping") {
			for i := item.From; i < item.To; i++ {
				if !s.At(i-1).Is(".") || sqllex.Fold(s.At(i-2).Text) == sqllex.Fold(label) {
					inSets[sqllex.Fold(s.Tokens[i].Text)] = true
				}
			}
		}
	}
	wholly := false
	// A key column that is selected as it is must be grouped, if only by its alias or position.
	for _, item := range selected(s, table.Block) {
		if column, ok := own(item); ok && slices.Contains(key, column) && len(inSets) == 0 {
			grouped[column] = true
		}
		if item.To-item.From == 3 && s.At(item.To-1).Is("*") && s.At(item.From).Text == label && len(inSets) == 0 {
			wholly = true
		}
	}
	if !wholly && slices.ContainsFunc(key, func(name string) bool { return !grouped[name] }) {
		return
	}
	r.Replace(group, func() {
		r.Copy(group)
		for _, column := range columns {
			if name := sqllex.Fold(column.Name); !grouped[name] && !inSets[name] && (s.Star || s.Mentions(name)) {
				r.Write(", ")
				r.Column(label, column.Name)
			}
		}
	})
}

// selected returns what a block selects, without the aliases.
func selected(s *sqllex.Statement, block *sqllex.Block) []sqllex.Span {
	list := sqllex.Span{From: block.From.From - 1, To: block.From.From - 1}
	for list.From > 0 && !s.At(list.From-1).Is("select") {
		if list.From--; s.At(list.From).Is(")") {
			list.From = s.At(list.From).Link
		}
	}
	if s.At(list.From).Is("distinct") || s.At(list.From).Is("all") {
		list.From++
	}
	items := s.Split(list)
	for i, item := range items {
		if s.At(item.To - 2).Is("as") {
			items[i].To -= 2
		} else if _, _, ok := s.Column(sqllex.Span{From: item.From, To: item.To - 1}); ok && s.At(item.To-1).IsName() {
			items[i].To--
		}
	}
	return items
}
