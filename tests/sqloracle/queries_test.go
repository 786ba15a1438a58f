package sqloracle

import (
	"fmt"
	"slices"
	"strings"
)

// selection is one SELECT, in the parts that GORM's chain methods take.
type selection struct {
	dialect                            *dialect
	distinct                           bool
	items, joins, where                []string
	fields                             []field
	from, group, having, window, order string
	limit, offset                      int
	chained                            bool // it will be sent through the chain methods
}

// add appends a result column, under the field's name if it has one.
func (q *selection) add(sql string, f field) {
	if f.name != "" {
		sql += " AS " + q.dialect.quote(f.name)
	}
	q.items, q.fields = append(q.items, sql), append(q.fields, f)
}

func (q *selection) and(condition string) { q.where = append(q.where, condition) }

func (q *selection) list() string {
	if q.distinct {
		return "DISTINCT " + strings.Join(q.items, ", ")
	}
	return strings.Join(q.items, ", ")
}

func (q *selection) String() string {
	sql := "SELECT " + q.list() + " FROM " + q.fromClause()
	for _, part := range [][2]string{
		{"WHERE", strings.Join(q.where, " AND ")}, {"GROUP BY", q.group}, {"HAVING", q.having}, {"WINDOW", q.window}, {"ORDER BY", q.order},
	} {
		if part[1] != "" {
			sql += " " + part[0] + " " + part[1]
		}
	}
	if q.limit > 0 {
		sql += fmt.Sprint(" LIMIT ", q.limit)
	}
	if q.offset > 0 {
		sql += fmt.Sprint(" OFFSET ", q.offset)
	}
	return sql
}

// query is a whole query of any form.
type query struct {
	sql     string
	fields  []field
	ordered bool // totally
}

func (q *selection) query() query { return query{q.String(), q.fields, q.order != ""} }

// anyKind asks for a plain column of whatever kind can be sorted.
const anyKind kind = "any"

// kinds returns those of a query's result columns. The first is an integer, to join by.
func (g *generator) kinds() []kind {
	kinds := []kind{integer}
	for range g.draw(3) {
		kinds = append(kinds, pick(g, anyKind, integer, anyKind, text))
	}
	return kinds
}

func (g *generator) query(outer *scope, kinds []kind) query {
	return choose(g, "query",
		alt("SELECT", 10, func() query { return g.selection(outer, kinds, false).query() }),
		alt("set operation", 1, func() query { return g.setOperation(outer, kinds) }).when(g.queries > 1),
		alt("WITH", 3, func() query { return g.with(outer, kinds) }).when(g.queries > 1),
	)
}

func (g *generator) selection(outer *scope, kinds []kind, chained bool) *selection {
	q, s := g.source(outer)
	q.chained = chained
	choose(g, "result",
		alt("rows", 6, is(g.plainResult)),
		alt("groups", 3, is(g.groupedResult)),
	)(q, s, kinds)
	q.distinct = g.option("DISTINCT", 8)
	if g.option("ORDER BY", 4) {
		q.order = g.totalOrder(q.fields)
		if g.option("LIMIT", 2) {
			q.limit, q.offset = 1+g.draw(4), g.draw(2)
		}
	}
	return q
}

// totalOrder sorts by all result columns, so that rows that tie are equal.
func (g *generator) totalOrder(fields []field) string {
	var keys []string
	for i, f := range fields {
		key := choose(g, "order", alt("by position", 1, is(fmt.Sprint(i+1))), alt("by name", 1, is(g.dialect.quote(f.name))))
		keys = append(keys, key+pick(g, "", " DESC", g.dialect.spell(" NULLS FIRST", " ASC")))
	}
	return strings.Join(keys, ", ")
}

// resultColumn returns an expression for the select list, and its kind.
func (g *generator) resultColumn(k kind, s *scope) (string, kind) {
	if k != anyKind {
		return g.value(k, s, 2), k
	}
	if refs := s.references(integer, text, digits, email, uuidKind); len(refs) > 0 {
		sql, f := g.column(refs)
		return sql, f.kind
	}
	return "1", integer
}

func (g *generator) plainResult(q *selection, s *scope, kinds []kind) {
	for _, k := range kinds {
		var sql string
		if k == integer && g.oneIn(8) {
			sql = g.window(q, s)
		} else {
			sql, k = g.resultColumn(k, s)
		}
		q.add(sql, field{name: g.outputName(q.fields), kind: k})
	}
}

func (g *generator) groupedResult(q *selection, s *scope, kinds []kind) {
	stored, own := s.stored(), s.local()
	// grouped holds the columns that the select list may name outside an aggregate.
	var grouped []reference
	first := func(name string) {
		q.add(g.operand(kinds[0], s)+" + 0", field{name: name, kind: kinds[0]})
		kinds = kinds[1:]
	}
	choose(g, "group",
		alt("all rows", 1, is(func() {})),
		alt("by column", 3, is(func() {
			grouped = []reference{pick(g, own.references(integer, text, email)...)}
			if ids := slices.DeleteFunc(own.references(integer), func(r reference) bool { return r.name != "id" }); len(ids) > 0 && g.oneIn(2) {
				grouped = ids[:1]
			}
			q.group, _ = g.column(grouped)
		})).when(len(own.references(integer)) > 0),
		alt("by key, with dependent columns", 3, is(func() {
			r := pick(g, stored...)
			q.group = r.table.keyNames(r.alias + ".")
			grouped = (&scope{relations: []relation{r}, qualified: true}).references(integer, text, digits, email, uuidKind)
		})).when(len(stored) > 0),
		alt("by position", 1, is(func() {
			first(g.outputName(nil))
			q.group = "1"
		})).when(kinds[0] == integer),
		alt("by alias", 1, is(func() {
			q.group = g.freshName("g")
			first(q.group)
		})).when(kinds[0] == integer),
	)()
	for i, k := range kinds {
		fitting := slices.DeleteFunc(slices.Clone(grouped), func(r reference) bool { return k != anyKind && r.kind != k })
		var sql string
		if len(fitting) > 0 && (i == 0) != g.oneIn(3) {
			var f field
			sql, f = g.column(fitting)
			k = f.kind
		} else {
			if k == anyKind {
				k = integer
			}
			sql = g.aggregate(k, s)
		}
		q.add(sql, field{name: g.outputName(q.fields), kind: k})
	}
	if q.group != "" && g.option("HAVING", 3) {
		q.having = g.aggregate(integer, s) + pick(g, " > 0", " < 4")
	}
}

func (g *generator) setOperation(outer *scope, kinds []kind) query {
	kinds = slices.Clone(kinds)
	for i, k := range kinds {
		if k == anyKind {
			kinds[i] = integer
		}
	}
	side := func() *selection {
		q, s := g.source(outer)
		g.plainResult(q, s, kinds)
		return q
	}
	left, right := side(), side()
	var operators []production[string]
	for _, operator := range []string{"UNION ALL", "UNION", "EXCEPT", "INTERSECT"} {
		operators = append(operators, alt(operator, 1, is(operator)))
	}
	q := query{sql: fmt.Sprint(left, " ", choose(g, "set", operators...), " ", right), fields: left.fields}
	if q.ordered = g.oneIn(3); q.ordered {
		q.sql += " ORDER BY " + g.totalOrder(q.fields) + " LIMIT 5"
	}
	return q
}

func (g *generator) with(outer *scope, kinds []kind) query {
	around := g.ctes
	defer func() { g.ctes = around }()
	name := choose(g, "CTE name",
		alt("made up", 2, func() string { return g.freshName("w") }),
		alt("like a table", 1, func() string { return pick(g, tasks, entries, comments, labels).name }),
		alt("like the policy's parent table", 1, is(projects.name)),
	)
	others := slices.DeleteFunc(slices.Clone(around), func(r relation) bool { return r.alias == name })
	declare := func(fields []field) { g.ctes = append(slices.Clone(others), relation{alias: name, fields: fields}) }
	head := choose(g, "CTE",
		alt("plain", 3, func() string {
			if !g.dialect.cteSeesTable {
				declare(nil)
			}
			body := g.query(nil, g.kinds())
			declare(body.fields)
			return "WITH " + name + " AS " + g.dialect.spell(pick(g, "", "MATERIALIZED ", "NOT MATERIALIZED "), "") + "(" + body.sql + ")"
		}),
		alt("recursive", 1, func() string {
			declare(nil)
			start, step := g.someTable(nil), g.someTable([]relation{{alias: name}})
			number := func(of item) string { return of.relations[0].numberColumn(g) }
			sql := fmt.Sprintf("WITH RECURSIVE %[1]s(id, depth) AS (SELECT %[2]s, 1 FROM %[3]s UNION "+
				"SELECT %[4]s, depth + 1 FROM %[1]s JOIN %[5]s ON %[6]s = %[1]s.id WHERE depth < 3)",
				name, number(start), start.sql, number(step), step.sql, number(step))
			declare([]field{{name: "id", kind: integer}, {name: "depth", kind: integer}})
			return sql
		}),
	)
	q := g.selection(outer, kinds, false).query()
	q.sql = head + " " + q.sql
	return q
}

// star returns a SELECT whose result columns come from the tables, names and order alike.
func (g *generator) star() *selection {
	q, s := g.source(nil)
	// What a function returns beyond the fields that the grammar knows is up to the database.
	known := slices.DeleteFunc(slices.Clone(s.relations), func(r relation) bool {
		return r.alias == "" || slices.ContainsFunc(r.fields, func(f field) bool { return f.offLimits })
	})
	stored := s.stored()
	q.add(choose(g, "star",
		alt("*", 2, is("*")),
		alt("of one relation", 1, func() string { return pick(g, known...).alias + ".*" }),
		alt("columns without aliases", 1, func() string {
			a, _ := g.resultColumn(anyKind, s)
			b, _ := g.resultColumn(anyKind, s)
			return a + ", " + b
		}),
		alt("grouped by key", 1, func() string {
			r := pick(g, stored...)
			q.group = r.table.keyNames(r.alias + ".")
			return r.alias + ".*, " + g.aggregate(integer, s) + " AS total"
		}).when(len(stored) > 0),
	), field{})
	return q
}
