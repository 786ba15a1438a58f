package sqlgen

import (
	"strconv"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Label returns the name by which the statement calls a table.
func (r *Rewriter) Label(table *sqllex.Table) string { return r.Statement.Tokens[table.Label()].Text }

// beside sets the table whose conditions are being written, and returns the one before.
func (r *Rewriter) beside(table *sqllex.Table) *sqllex.Table {
	before := r.Beside
	r.Beside = table
	return before
}

// condOf appends a condition on one mention of a table.
func (r *Rewriter) condOf(table *sqllex.Table, c rule.Cond) {
	defer r.beside(r.beside(table))
	r.Cond(c, r.Label(table))
}

// Alone reports whether a table is all that its SELECT reads, under its own column names.
func (r *Rewriter) Alone(table *sqllex.Table) bool {
	write := r.Statement.Write
	return table.Block.Sources == 1 && table.Renamed.Empty() && (write == nil || table.Block != &write.Block)
}

// Filter adds a condition to the WHERE of a table that is Alone.
func (r *Rewriter) Filter(table *sqllex.Table, rows rule.Cond) {
	block := table.Block
	r.Replace(sqllex.Span{From: block.From.From, To: block.Where.To}, func() {
		r.Copy(block.From)
		r.Write(" WHERE ")
		r.condOf(table, rows)
		if !block.Where.Empty() {
			r.Write(" AND (")
			r.Copy(block.Where)
			r.Write(")")
		}
	})
}

// FilterFirst is Filter for a WHERE that must not be evaluated on any other row.
// The terms are parts of it that cannot fail, and are repeated for the indexes.
func (r *Rewriter) FilterFirst(table *sqllex.Table, rows rule.Cond, terms []sqllex.Span) {
	block := table.Block
	r.Replace(sqllex.Span{From: block.From.From, To: block.Where.To}, func() {
		r.Copy(block.From)
		r.Write(" WHERE ")
		r.condOf(table, rows)
		r.AndEach(terms)
		r.Write(" AND CASE WHEN ")
		r.condOf(table, rows)
		r.Write(" THEN (")
		r.Copy(block.Where)
		r.Write(") END")
	})
}

// FilterIn adds a condition on a table to a WHERE or an ON that is not empty.
func (r *Rewriter) FilterIn(clause sqllex.Span, table *sqllex.Table, rows rule.Cond) {
	r.Around(clause, func() {
		r.Write(" ")
		r.condOf(table, rows)
		r.Write(" AND (")
		r.Copy(clause)
		r.Write(")")
	})
}

// FilterAfter adds a condition on a table to a SELECT that has no WHERE. The keyword is WHERE for the first, and then AND.
func (r *Rewriter) FilterAfter(keyword string, table *sqllex.Table, rows rule.Cond) {
	r.Around(table.Block.From, func() {
		r.Copy(table.Block.From)
		r.Write(" ", keyword, " ")
		r.condOf(table, rows)
		r.Write(" ")
	})
}

// MaskOutput writes masked columns of a table in the place of an item of SELECT. They get their own names, unless it has an alias.
func (r *Rewriter) MaskOutput(expression sqllex.Span, table *sqllex.Table, columns []Masked, aliased bool) {
	r.Replace(expression, func() {
		defer r.beside(r.beside(table))
		r.Write(" ")
		r.Each(len(columns), ", ", func(i int) {
			c, label := columns[i], r.Label(table)
			if c.Visible == rule.True && table.Block.Sources == 1 {
				label = "" // which is quicker to compile
			}
			if r.Mask(label, c.Name, c.Visible); c.Visible != rule.True && !aliased {
				r.Write(" AS ")
				r.Name(c.Name)
			}
		})
		r.Write(" ")
	})
}

// AndEach appends terms of the statement to a condition.
func (r *Rewriter) AndEach(terms []sqllex.Span) {
	for _, term := range terms {
		r.Write(" AND ")
		r.Plain(term)
	}
}

// FilterByJoin limits a table by a join to one row without columns. That leaves
// the table itself in view: GROUP BY its key still covers its other columns, and FOR UPDATE still locks it.
func (r *Rewriter) FilterByJoin(table *sqllex.Table, rows rule.Cond) {
	r.Replace(table.Whole, func() {
		r.Write("(")
		r.Copy(table.Whole)
		r.Write(" JOIN (SELECT) AS gormown_")
		r.Int(table.Span.From)
		r.Write(" ON ")
		r.condOf(table, rows)
		r.Write(")")
	})
}

// Masked is a column of a table in the database, and the rows on which it shows.
type Masked struct {
	Name    string
	Visible rule.Cond
	// Collation is set where the database would lose it in a mask.
	Collation string
}

// Derived is a subquery that stands in for a table.
type Derived struct {
	Rows rule.Cond
	// Columns is nil for all columns as they are.
	Columns []Masked
	// System lists the system columns that it passes on, each under its SystemAlias.
	System []string
	// Barrier keeps the statement's conditions out of the subquery. Terms are those that it repeats inside.
	Barrier bool
	Terms   []sqllex.Span
	// AsWritten repeats the terms without any edit. One that is a whole WHERE would bring other tables' filters with it.
	AsWritten bool
	// Lock is a locking clause for the subquery, or "".
	Lock string
}

// SystemAlias is the name of a system column in the subquery for a table. Under
// its own name it would be an ordinary column, which more references can see.
func SystemAlias(table *sqllex.Table, column string) string {
	return "gormown_" + strconv.Itoa(table.Span.From) + "_" + column
}

// Derive puts a subquery in the place of one mention of a table.
func (r *Rewriter) Derive(table *sqllex.Table, d Derived) {
	label := r.Label(table)
	r.Replace(table.Whole, func() {
		defer r.beside(r.beside(table))
		r.Write(" (SELECT ")
		if d.Columns == nil {
			r.Write("*")
		}
		r.Columns(label, d.Columns)
		for _, name := range d.System {
			r.Write(", ")
			r.Column(label, name)
			r.Write(" AS ")
			r.Name(SystemAlias(table, name))
		}
		r.Write(" FROM ")
		r.Copy(sqllex.Span{From: table.Whole.From, To: max(table.Span.To, table.Partition.To)})
		r.Write(" AS ")
		r.Name(label)
		if !table.Suffix.Empty() {
			r.Write(" ")
			r.Copy(table.Suffix)
		}
		if d.Rows != rule.True || len(d.Terms) > 0 {
			r.Write(" WHERE ")
			r.Cond(d.Rows, label)
			for _, term := range d.Terms {
				r.Write(" AND (")
				if d.AsWritten {
					r.Verbatim(term)
				} else {
					r.Plain(term)
				}
				r.Write(")")
			}
		}
		if d.Barrier {
			r.Write(r.Dialect.Barrier())
		}
		r.Write(d.Lock, ") AS ")
		r.Name(label)
		r.Copy(table.Renamed)
		r.Write(" ")
	})
}

// Columns appends a list of masked columns under their own names.
func (b *Builder) Columns(label string, columns []Masked) {
	b.Each(len(columns), ", ", func(i int) {
		c := columns[i]
		if b.Mask(label, c.Name, c.Visible); c.Visible != rule.True {
			b.Collate(c.Collation)
		}
		// Without a table before it, a column keeps its name by itself.
		if label != "" || c.Visible != rule.True {
			b.Write(" AS ")
			b.Name(c.Name)
		}
	})
}

// Collate appends a collation, unless it is "".
func (b *Builder) Collate(collation string) {
	if collation != "" {
		b.Write(" COLLATE ")
		b.Name(collation)
	}
}

// Row is a masked copy of the row that a label stands for.
type Row struct {
	Label   string
	Columns []Masked
}

// Enclose evaluates an expression in a subquery that has masked copies of rows under
// their own labels. The database then binds each name in it, as it would have, to a
// column that is masked. A name without a label finds the first row.
func (r *Rewriter) Enclose(expression sqllex.Span, rows []Row) {
	r.Write(" ")
	for range rows {
		r.Write("(SELECT ")
	}
	r.Copy(expression)
	for _, row := range rows {
		r.Write(" FROM (SELECT ")
		r.Columns(row.Label, row.Columns)
		r.Write(") AS ")
		r.Name(row.Label)
		r.Write(")")
	}
	r.Write(" ")
}

// RunOnce has the database keep the result of a subquery. With a filter added it expects
// fewer outer rows, and could choose to run the subquery again for each of them.
func (r *Rewriter) RunOnce(query sqllex.Span) {
	r.Replace(query, func() {
		r.Write("WITH gormown_once AS MATERIALIZED (")
		r.Copy(query)
		r.Write(") SELECT * FROM gormown_once")
	})
}

// TargetInFrom appends the table that the statement writes as an item of FROM. There, unlike in the write, a WITH query could hide its name.
// The target of a Joined write comes with the other tables.
func (r *Rewriter) TargetInFrom() {
	target := r.Statement.Write.Target
	switch {
	case r.Statement.Write.Joined:
		r.Plain(r.Statement.Write.From)
	case target.Schema == "" && r.Statement.With[sqllex.Fold(target.Name)]:
		r.Plain(sqllex.Span{From: target.Whole.From, To: target.Span.From})
		r.Write(" ")
		name := r.Locator.Named(target)
		r.Column(name.Schema, name.Name)
		r.Write(" ")
		r.Plain(sqllex.Span{From: target.Span.To, To: target.Whole.To})
	default:
		r.Plain(target.Whole)
	}
}
