package sqloracle

import (
	"slices"
	"strings"
)

// item is a part of FROM, and the relations that it brings into scope.
type item struct {
	sql       string
	relations []relation
}

// tableName spells a table, with its schema if need be and now and then if not.
// The other schema is never spelled: only the search path makes its tables governed.
func (g *generator) tableName(t *table, schema string) string {
	if schema == homeSchema && (g.otherFirst || hasAlias(g.ctes, t.name) || g.option("table with its schema", 8)) {
		return schema + "." + t.name
	}
	if g.dialect.mysql { // where the letter case of a table's name counts
		return strings.ToLower(g.identifier(t.name))
	}
	return g.identifier(t.name)
}

func (g *generator) someTable(taken []relation) item {
	t := pick(g, slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t == g.avoid })...)
	schema := choose(g, "schema",
		alt("default", 1, is(homeSchema)),
		alt("put first in the search path", 1, is(otherSchema)).when(g.otherFirst && !hasAlias(g.ctes, t.name)).needs(len(g.dialect.schemas) > 1),
	)
	return g.namedTable(t, schema, taken)
}

func (g *generator) namedTable(t *table, schema string, taken []relation) item {
	sql, alias := g.tableName(t, schema), t.name
	if hasAlias(taken, alias) || g.oneIn(2) {
		alias = g.alias(taken)
		sql += pick(g, " ", " AS ") + alias
	}
	return item{sql + g.indexHint(t), []relation{relationOf(t, alias, schema)}}
}

// item returns one relation that goes to the right of those in left.
func (g *generator) item(left []relation, outer *scope) item {
	ctes := slices.DeleteFunc(slices.Clone(g.ctes), func(r relation) bool { return r.fields == nil })
	return choose(g, "from",
		alt("table", 8, func() item { return g.someTable(left) }),
		alt("CTE", 16, func() item {
			r := pick(g, ctes...)
			sql := r.alias
			if hasAlias(left, r.alias) || g.oneIn(3) {
				r.alias = g.alias(left)
				sql += " " + r.alias
			}
			return item{sql, []relation{r}}
		}).when(len(ctes) > 0),
		alt("derived table", 2, func() item { return g.derived(left, outer) }).when(g.queries > 0),
	)
}

func (g *generator) derived(taken []relation, outer *scope) item {
	if g.dialect.maria {
		outer = nil
	}
	q, alias := g.query(outer, g.kinds()), g.alias(taken)
	return item{"(" + q.sql + ") " + alias, []relation{{alias: alias, fields: q.fields}}}
}

// join returns a join to the relations in left, and all relations that are in scope after it.
func (g *generator) join(left []relation, outer *scope) item {
	beside := &scope{relations: left, outer: outer, qualified: true}
	after := func(sql string, right item) item { return item{sql, slices.Concat(left, right.relations)} }
	on := func(keyword string, right item) item {
		return after(keyword+" "+right.sql+" ON "+g.joinCondition(left, right.relations, outer), right)
	}
	plain := func(keyword string) func() item { return func() item { return on(keyword, g.item(left, outer)) } }
	return choose(g, "join",
		alt("inner", 3, plain("JOIN")),
		alt("left", 3, plain("LEFT JOIN")),
		alt("right", 2, plain("RIGHT JOIN")),
		alt("full", 2, plain("FULL OUTER JOIN")).needs(!g.dialect.mysql),
		alt("straight", 1, plain("STRAIGHT_JOIN")).needs(g.dialect.mysql),
		alt("cross", 1, func() item {
			right := g.item(left, outer)
			return after("CROSS JOIN "+right.sql, right)
		}),
		alt("by common columns", 4, func() item { return g.joinByName(left[0], g.item(left, outer), outer) }).when(len(left) == 1),
		alt("parenthesized", 1, func() item {
			a := g.someTable(left)
			b := g.someTable(slices.Concat(left, a.relations))
			sql := "(" + a.sql + pick(g, " JOIN ", " LEFT JOIN ") + b.sql + " ON " + g.joinCondition(a.relations, b.relations, nil) + ")"
			inside := slices.Concat(a.relations, b.relations)
			for i := range inside {
				inside[i].table = nil // SQLite has no rowid for these
			}
			return on(pick(g, "JOIN", "LEFT JOIN"), item{sql, inside})
		}),
		alt("lateral", 2, func() item {
			right := g.derived(left, &scope{relations: left, outer: outer})
			return after(pick(g, "JOIN", "LEFT JOIN")+" LATERAL "+right.sql+" ON true", right)
		}).when(g.queries > 0).needs(g.dialect.lateral),
		alt("table function", 2, func() item {
			right := g.tableFunction(beside)
			return after("CROSS JOIN "+right.sql, right)
		}),
	)
}

// joinCondition starts with an equality of the two sides, which a full join needs on PostgreSQL.
func (g *generator) joinCondition(left, right []relation, outer *scope) string {
	operand := func(relations []relation) string {
		refs := (&scope{relations: relations, qualified: true}).references(integer)
		if len(refs) == 0 {
			return "1"
		}
		sql, _ := g.column(refs)
		return sql
	}
	sql := operand(left) + " = " + operand(right)
	if g.option("join with a second condition", 3) {
		sql += " AND " + g.condition(&scope{relations: slices.Concat(left, right), outer: outer, qualified: true}, 2)
	}
	return sql
}

// joinByName joins with USING or NATURAL, if the two sides have columns for it.
func (g *generator) joinByName(left relation, right item, outer *scope) item {
	other := right.relations[0]
	var common []field
	natural := true
	for _, f := range left.fields {
		if slices.Contains(other.fields, f) && (f.kind == integer || f.kind == text || f.kind == digits) {
			common = append(common, f)
		} else if hasField(other.fields, f.name) {
			natural = false
		}
	}
	keyword := pick(g, "JOIN ", "LEFT JOIN ", g.dialect.spell("FULL JOIN ", "LEFT OUTER JOIN "), "RIGHT JOIN ")
	if len(common) == 0 {
		return item{keyword + right.sql + " ON " + g.joinCondition([]relation{left}, right.relations, outer), []relation{left, other}}
	}
	sql := choose(g, "common columns",
		alt("USING", 1, func() string {
			common = []field{pick(g, common...)}
			return keyword + right.sql + " USING (" + g.identifier(common[0].name) + ")"
		}),
		alt("NATURAL", 1, is("NATURAL "+keyword+right.sql)).when(natural),
	)
	return item{sql, []relation{left.merging(common), other.merging(common), {fields: common}}}
}

func (r relation) merging(common []field) relation {
	r.fields = slices.Clone(r.fields)
	for i, f := range r.fields {
		r.fields[i].merged = hasField(common, f.name)
	}
	return r
}

func (g *generator) tableFunction(beside *scope) item {
	var productions []production[item]
	for _, f := range g.dialect.functions {
		productions = append(productions, alt(f.name, 1, func() item {
			alias := g.alias(beside.relations)
			return item{g.expand(f.template, beside.local(), 0) + " AS " + alias + f.columnList, []relation{{alias: alias, fields: f.fields}}}
		}))
	}
	return choose(g, "table function", productions...)
}

// source starts a SELECT with its FROM and WHERE.
func (g *generator) source(outer *scope) (*selection, *scope) {
	g.queries--
	first := g.item(nil, outer)
	q, s := &selection{dialect: g.dialect, from: first.sql}, &scope{relations: first.relations, outer: outer}
	for len(s.relations) < 3 && g.oneIn(2+len(s.relations)) {
		next := g.join(s.relations, outer)
		q.joins, s.relations = append(q.joins, next.sql), next.relations
	}
	if len(s.relations) < 3 && g.option("join by comma", 12) {
		next := g.item(s.relations, outer)
		q.and(g.joinCondition(s.relations, next.relations, outer))
		q.joins, s.relations = append(q.joins, ", "+next.sql), slices.Concat(s.relations, next.relations)
	}
	if g.draw(3) > 0 {
		q.and(g.loosely(g.condition(s, 3), s))
	}
	return q, s
}

func (q *selection) fromClause() string {
	return strings.ReplaceAll(strings.Join(append([]string{q.from}, q.joins...), " "), " , ", ", ")
}
