package sqloracle

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// witness is stored in votes along with a hidden column, to show on the mirror which rows were written.
const witness = "99"

type assignment struct{ column, value string }

// write is an UPDATE or, without assignments, a DELETE.
type write struct {
	dialect   *dialect
	target    *table
	set       []assignment
	from      string
	where     []string
	returning []string
	locks     bool // its condition takes row locks
	commits   bool // the plugin gets it outside a transaction

	// raw is set if it goes through Exec or Raw. Only then can it have the parts below.
	raw   bool
	tuple bool   // it assigns as (a, b) = (1, 2)
	with  string // one WITH query
	outer string // if set, the write is a WITH query too, and this SELECT reads it as "written"
}

func (g *generator) write() statement {
	w := write{dialect: g.dialect, target: pick(g, writable...), commits: g.option("write outside a transaction", 5), raw: g.option("raw write", 2)}
	target := relationOf(w.target, w.target.name, homeSchema)
	// A whole-row reference to a written table with hidden columns is refused, and
	// so is a value that is computed from one of them. Neither is generated.
	source := target
	source.fields = slices.Clone(target.fields)
	for i, c := range w.target.columns {
		if !g.caller.seesEverywhere(c) {
			source.fields[i].offLimits, source.noWholeRow, target.noWholeRow = true, true, true
		}
	}
	if g.dialect.mysql && !g.dialect.maria {
		g.avoid = w.target
	}
	var from []relation
	update := choose(g, "write", alt("Delete", 1, is(false)), alt("Update", 2, is(true)))
	if update && (w.raw || !g.dialect.mysql) && g.option("UPDATE with FROM", 3) || !update && w.raw && g.dialect.deleteUsing && g.option("DELETE with USING", 3) {
		// Joined by its key, the other table gives at most one row for each that is written.
		other := g.namedTable(pick(g, labels, projects, comments), homeSchema, []relation{target})
		if g.option("FROM a table called old or new", 3) {
			t, alias := other.relations[0].table, pick(g, "old", "new")
			other = item{t.name + " " + alias, []relation{relationOf(t, alias, homeSchema)}}
		}
		w.from, from = other.sql, other.relations
		w.where = append(w.where, from[0].alias+".id = "+target.numberColumn(g))
	}
	s := &scope{relations: append([]relation{target}, from...)}
	w.where = append(w.where, choose(g, "rows to write",
		alt("by condition", 8, func() string { return g.condition(s, 3) }),
		alt("by row identity", 1, func() string { return g.sameRow(s, target) }).needs(g.dialect.rowID != ""),
		alt("from a queue", 1, func() string {
			w.locks = true
			keys := w.target.keyNames("")
			return fmt.Sprintf("(%s) IN (SELECT %[1]s FROM %s ORDER BY %[1]s LIMIT 2 FOR UPDATE SKIP LOCKED)", keys, w.target.name)
		}).when(from == nil).needs(g.dialect.rowLocks),
	))
	if w.raw && !g.dialect.maria && g.option("write after WITH", 3) {
		g.queries = 2
		w.with = "chosen (chosen_n) AS (" + g.query(nil, []kind{integer}).sql + ")"
		w.where = append(w.where, target.numberColumn(g)+" IN (SELECT chosen_n FROM chosen UNION SELECT 2)")
	}
	if len(w.where) == 1 {
		w.where[0] = g.loosely(w.where[0], s)
	}
	if update {
		g.assignments(&w, &scope{relations: append([]relation{source}, from...)})
		w.tuple = w.raw && !g.dialect.mysql && len(w.set) > 1 && g.option("tuple in SET", 2)
	}
	// The mirror would return what was just written to a hidden column.
	if returns := !g.dialect.mysql || g.dialect.maria && !update && from == nil; returns && !w.hasWitness() && g.oneIn(2) {
		w.returning = g.returning(target, from)
	}
	if w.raw && w.returning != nil {
		w.outer = choose(g, "around a write",
			alt("nothing", 1, is("")),
			alt("SELECT", 1, is("SELECT * FROM written")).needs(g.dialect.writingQueries),
			alt("SELECT that reads the table", 1, is("SELECT *, (SELECT max(votes) FROM "+w.target.name+") AS votes FROM written")).needs(g.dialect.writingQueries),
		)
	}
	return w
}

func (g *generator) assignments(w *write, s *scope) {
	if !g.dialect.snapshotWrites {
		g.avoid = w.target
	}
	protected := slices.DeleteFunc(slices.Clone(w.target.columns), func(c column) bool {
		return c.reader == "" || c.name == "owner_id" || c.kind == digits
	})
	other := s.relations[len(s.relations)-1]
	staged := slices.DeleteFunc(slices.Clone(protected), func(c column) bool { return w.from == "" || !hasField(other.fields, c.name) })
	w.set = choose(g, "assignment",
		alt("one column", 3, func() []assignment { return []assignment{{"votes", g.value(integer, s, 2)}} }),
		alt("two columns", 1, func() []assignment {
			return []assignment{{"name", g.value(text, s, 2)}, {"votes", g.value(integer, s, 1)}}
		}).when(w.target == projects || w.target == tasks),
		alt("a protected column", 2, func() []assignment {
			c := pick(g, protected...)
			return []assignment{{c.name, g.leaf(c.kind, s)}, {"votes", witness}}
		}).when(len(protected) > 0),
		alt("a protected column from the other table", 12, func() []assignment {
			c := pick(g, staged...)
			return []assignment{{c.name, other.alias + "." + c.name}, {"votes", witness}}
		}).when(len(staged) > 0),
	)
}

func (g *generator) returning(target relation, from []relation) []string {
	g.queries = 0
	s := &scope{relations: []relation{target}, qualified: from != nil}
	version := pick(g, "old", "new")
	versions := !hasAlias(from, version)
	return choose(g, "RETURNING",
		alt("*", 1, is([]string{"*"})).when(from == nil),
		alt("columns", 2, func() []string {
			return []string{target.alias + "." + target.fields[0].name, target.alias + "." + pick(g, target.fields[1:]...).name}
		}),
		alt("expression", 2, func() []string { return []string{g.value(integer, s, 2) + " AS votes"} }),
		alt("old or new row", 1, is([]string{version + ".*"})).when(versions).needs(g.dialect.oldAndNew),
		alt("old or new column", 1, func() []string {
			return []string{version + "." + pick(g, target.fields...).name}
		}).when(versions).needs(g.dialect.oldAndNew),
	)
}

func (w write) hasWitness() bool { return slices.Contains(w.set, assignment{"votes", witness}) }

// String returns the write as one statement.
func (w write) String() string {
	sql := "DELETE FROM " + w.target.name
	from, column := " USING ", func(a assignment) string { return w.dialect.quote(a.column) }
	joins := w.dialect.mysql && w.from != "" // the other table stands beside the target
	if joins {
		sql = "DELETE " + w.target.name + " FROM " + w.target.name + ", " + w.from
		column = func(a assignment) string { return w.target.name + "." + a.column }
	}
	if w.set != nil {
		set := joined(w.set, func(a assignment) string { return column(a) + " = " + a.value })
		if w.tuple {
			set = "(" + joined(w.set, column) + ") = (" + joined(w.set, func(a assignment) string { return a.value }) + ")"
		}
		sql, from = "UPDATE "+w.target.name+" SET "+set, " FROM "
		if joins {
			sql = "UPDATE " + w.target.name + " CROSS JOIN " + w.from + " SET " + set
		}
	}
	if w.from != "" && !joins {
		sql += from + w.from
	}
	sql += " WHERE " + strings.Join(w.where, " AND ")
	if w.returning != nil {
		sql += " RETURNING " + strings.Join(w.returning, ", ")
	}
	switch {
	case w.outer != "" && w.with != "":
		sql = "WITH " + w.with + ", written AS (" + sql + ") " + w.outer
	case w.outer != "":
		sql = "WITH written AS (" + sql + ") " + w.outer
	case w.with != "":
		sql = "WITH " + w.with + " " + sql
	}
	if w.raw {
		sql += " -- raw"
	}
	if w.commits {
		sql += " -- outside a transaction"
	}
	return sql
}

// send goes through GORM's own methods, unless the write is raw. What the write returns is in the result's Statement.Model.
func (w write) send(on side, db *gorm.DB) *gorm.DB {
	models := w.target.models()
	if w.raw {
		return sendRaw(on, db, w.String(), w.returning != nil, models)
	}
	db = db.Model(models)
	for _, condition := range w.where {
		sql, args := on.bind(condition)
		db = db.Where(sql, args...)
	}
	if w.from != "" {
		db = db.Clauses(clause.From{Tables: []clause.Table{{Name: on.inline(w.from), Raw: true}}})
	}
	if w.returning != nil {
		var columns []clause.Column
		for _, sql := range w.returning {
			columns = append(columns, clause.Column{Name: on.inline(sql), Raw: true})
		}
		db = db.Clauses(clause.Returning{Columns: columns})
	}
	switch len(w.set) {
	case 0:
		return db.Delete(models)
	case 1:
		return db.Update(w.set[0].column, on.expr(w.set[0].value))
	}
	values := map[string]any{}
	for _, a := range w.set {
		values[a.column] = on.expr(a.value)
	}
	return db.Updates(values)
}
