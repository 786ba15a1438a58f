package sqloracle

import (
	"fmt"
	"regexp"
	"slices"
)

var holes = regexp.MustCompile(`\{[a-z]+\}`)

// expand fills each hole of a template, such as {int}, with an expression of
// that kind, and {argument} with a bound number.
func (g *generator) expand(template string, s *scope, depth int) string {
	return holes.ReplaceAllStringFunc(template, func(hole string) string {
		switch k := kind(hole[1 : len(hole)-1]); k {
		case "argument":
			return argument(1 + g.draw(4))
		case condition:
			return g.condition(s, depth)
		case integer, text:
			return g.value(k, s, depth)
		default:
			return g.leaf(k, s)
		}
	})
}

// form builds one of the dialect's forms of a kind.
func (g *generator) form(k kind, s *scope, depth int) string {
	var productions []production[string]
	for _, f := range g.dialect.forms[k] {
		productions = append(productions, alt(f.name, 1, func() string { return g.expand(f.template, s, depth-1) }))
	}
	return choose(g, string(k)+" form", productions...)
}

// leaf returns a column of the kind or, now and then and if there is none, a constant.
func (g *generator) leaf(k kind, s *scope) string {
	if refs := s.references(k); len(refs) > 0 && (k != integer && k != text || !g.oneIn(6)) {
		sql, _ := g.column(refs)
		return sql
	}
	switch k {
	case integer:
		return fmt.Sprint(1 + g.draw(5))
	case text:
		return "'" + pick(g, words...) + "'"
	case digits:
		return "'3'"
	case uuidKind:
		return "'" + uuidOf(7) + "'"
	case jsonKind:
		return g.dialect.spell(`CAST('{"n": 2}' AS `+g.dialect.types[k]+")", `'{"n": 2}'`)
	default:
		return "'bob@x.org'"
	}
}

// value returns an integer or a text.
func (g *generator) value(k kind, s *scope, depth int) string {
	whole := slices.DeleteFunc(s.stored(), func(r relation) bool { return r.noWholeRow })
	return choose(g, "value",
		alt("leaf", 10, func() string { return g.leaf(k, s) }),
		alt("form", 8, func() string { return g.form(k, s, depth) }).when(depth > 0),
		alt("scalar subquery", 2, func() string { return "(" + g.scalar(k, s) + ")" }).when(depth > 0 && g.queries > 0),
		alt("whole row", 3, func() string {
			template := pick(g, "lower(CAST(%s AS text))", "lower(row_to_json(%s)::text)", "(to_jsonb(%s.*) ->> 'year')")
			return fmt.Sprintf(template, pick(g, whole...).alias)
		}).when(k == text && len(whole) > 0).needs(g.dialect.wholeRows),
	)
}

// scalar returns a query of at most one value.
func (g *generator) scalar(k kind, outer *scope) string {
	return choose(g, "scalar",
		alt("without FROM", 1, func() string { return "SELECT " + g.leaf(k, &scope{outer: outer}) }),
		alt("aggregate", 3, func() string {
			q, s := g.source(outer)
			q.add(g.aggregate(k, s), field{})
			return q.String()
		}),
		alt("first row", 2, func() string {
			q, s := g.source(outer)
			q.add(g.value(k, s, 1), field{})
			q.order, q.limit = "1"+pick(g, "", " DESC"), 1
			return q.String()
		}),
	)
}

func (g *generator) condition(s *scope, depth int) string {
	nested, stored := depth > 0 && g.queries > 0, s.stored()
	return choose(g, "condition",
		alt("comparison", 3, func() string { return g.leaf(integer, s) + pick(g, " > 1", " < 5", " IS NOT NULL") }),
		alt("form", 14, func() string { return g.form(condition, s, depth) }).when(depth > 0),
		alt("number in quotes", 1, func() string { return pick(g, stored...).numberColumn(g) + " < '4'" }).when(len(stored) > 0),
		alt("IN a subquery", 2, func() string {
			return g.leaf(integer, s) + pick(g, " IN (", " NOT IN (") + g.afterIn(g.query(s, []kind{integer}).sql) + ")"
		}).when(nested),
		alt("EXISTS", 2, func() string {
			q, inner := g.source(s)
			q.add("1", field{})
			q.and(g.leaf(integer, inner.local()) + " = " + g.leaf(integer, inner))
			return pick(g, "EXISTS (", "NOT EXISTS (") + q.String() + ")"
		}).when(nested),
		alt("row identity", 1, func() string { return g.sameRow(s, pick(g, stored...)) }).when(nested && len(stored) > 0).needs(g.dialect.rowID != ""),
	)
}

// numberColumn names a stored integer column that the grammar may use.
func (r relation) numberColumn(g *generator) string {
	fields := slices.DeleteFunc(slices.Clone(r.fields), func(f field) bool { return f.kind != integer || f.offLimits })
	return r.alias + "." + pick(g, fields...).name
}

// sameRow finds a relation's row again by the system column, whose value differs between the databases.
func (g *generator) sameRow(s *scope, r relation) string {
	if r.table == g.avoid {
		return "1 = 1"
	}
	g.queries--
	id := g.dialect.rowID
	inner := &scope{relations: []relation{relationOf(r.table, r.table.name, r.schema)}, outer: s}
	subquery := fmt.Sprintf("SELECT %s FROM %s WHERE %s", id, g.tableName(r.table, r.schema), g.condition(inner, 1))
	if g.oneIn(2) {
		subquery += " ORDER BY " + r.table.keyNames(r.table.name+".") + " LIMIT 2"
	}
	if len(s.relations) > 1 || s.qualified || g.oneIn(2) {
		id = r.alias + "." + id
	}
	return id + " IN (" + subquery + ")"
}

// operand returns the argument of an aggregate or a window. It uses the query's
// own columns only, as an aggregate of outer columns would belong to the outer query.
func (g *generator) operand(k kind, s *scope) string {
	queries := g.queries
	g.queries = 0
	defer func() { g.queries = queries }()
	return g.value(k, s.local(), 1)
}

func (g *generator) aggregate(k kind, s *scope) string {
	if k == text {
		return pick(g, "min(", "max(") + g.operand(text, s) + ")"
	}
	stored, addresses := s.stored(), s.local().references(email)
	return choose(g, "aggregate",
		alt("count", 2, is("count(*)")),
		alt("sum", 4, func() string { return "(sum(" + g.operand(integer, s) + ") % 1000)" }),
		alt("max", 2, func() string { return "max(" + g.operand(integer, s) + ")" }),
		alt("FILTER", 1, func() string { return "count(*) FILTER (WHERE " + g.condition(s.local(), 0) + ")" }).needs(!g.dialect.mysql),
		alt("distinct emails", 1, func() string {
			sql, _ := g.column(addresses)
			return "count(DISTINCT " + sql + ")"
		}).when(len(addresses) > 0),
		alt("distinct rows", 1, func() string {
			return "count(DISTINCT " + pick(g, stored...).alias + "." + g.dialect.rowID + ")"
		}).when(len(stored) > 0).needs(g.dialect.rowID != ""),
	)
}

// window returns a call whose result does not depend on the order among equal rows.
func (g *generator) window(q *selection, s *scope) string {
	key := func() string {
		if refs := s.local().references(integer, text, email); len(refs) > 0 {
			sql, _ := g.column(refs)
			return sql
		}
		return "1 + 1"
	}
	return choose(g, "window",
		alt("rank", 1, func() string { return "rank() OVER (ORDER BY " + key() + ")" }),
		alt("partition", 1, func() string { return "count(*) OVER (PARTITION BY " + key() + ")" }),
		alt("frame", 1, func() string {
			return "max(" + g.operand(integer, s) + ") OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)"
		}),
		alt("named", 1, func() string {
			q.window = "w AS (PARTITION BY " + key() + " ORDER BY " + key() + ")"
			return "dense_rank() OVER w"
		}).when(!q.chained),
	)
}
