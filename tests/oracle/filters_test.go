package oracle

import (
	"database/sql"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// filter adds conditions to a chain.
type filter func(*gorm.DB) *gorm.DB

// condition gives the arguments of Where, Or or Not. Subqueries start from db.
type condition func(db *gorm.DB) (query any, args []any)

func text(query string, args ...any) condition {
	return func(*gorm.DB) (any, []any) { return query, args }
}

func (g gen) filter(t *table) filter { return g.nestedFilter(t, 2) }

// optionalFilter is at times no condition at all.
func (g gen) optionalFilter(t *table) filter {
	if !g.oneIn(3) {
		return g.filter(t)
	}
	return func(db *gorm.DB) *gorm.DB { return db }
}

func (g gen) nestedFilter(t *table, depth int) filter {
	type link struct {
		method    func(*gorm.DB, any, ...any) *gorm.DB
		condition condition
	}
	chain := make([]link, pick(g, 1, 1, 2, 2, 3))
	for i := range chain {
		chain[i] = link{pick(g, (*gorm.DB).Where, (*gorm.DB).Where, (*gorm.DB).Or, (*gorm.DB).Or, (*gorm.DB).Not), g.condition(t, depth)}
	}
	return func(db *gorm.DB) *gorm.DB {
		for _, l := range chain {
			query, args := l.condition(db.Session(&gorm.Session{NewDB: true}))
			db = l.method(db, query, args...)
		}
		return db
	}
}

// column draws a column to compare, the hidden ones most often.
func (g gen) column(t *table) string {
	switch t {
	case tasks:
		return pick(g, "points", "cost", "cost", "cost", "grade", "name", mainOwner, team, "project_id")
	case projects:
		return pick(g, "name", "budget", "budget", mainOwner)
	}
	return pick(g, "name", t.users[0])
}

func (g gen) comparison(t *table, label string) (string, any) {
	column := g.column(t)
	return fmt.Sprintf("%s.%s %s ?", label, column, pick(g, "=", "<>", "<>", ">=", "<=")), g.value(t, column)
}

func (g gen) condition(t *table, depth int) condition {
	if depth > 0 && g.oneIn(3) {
		return g.compound(t, depth-1)
	}
	column := g.column(t)
	qualified, value := t.name+"."+column, g.value(t, column)
	first, a := g.comparison(t, t.name)
	switch g.n(8) {
	case 0, 1:
		return text(first, a)
	case 2:
		second, b := g.comparison(t, t.name)
		return text(first+pick(g, " OR ", " or ", "\nOR\n", "\tOR ", " AND ")+second, a, b)
	case 3:
		return text(qualified + pick(g, " IS NULL", " IS NOT NULL"))
	case 4:
		return text(t.name+".id IN ?", []any{g.anyRow(t)["id"], g.anyRow(t)["id"], g.anyRow(t)["id"]})
	case 5:
		return text(t.name+".name = @name OR "+t.name+".name > @name", sql.Named("name", g.name()))
	case 6:
		return func(*gorm.DB) (any, []any) { return map[string]any{qualified: value}, nil }
	}
	return func(*gorm.DB) (any, []any) {
		return clause.Neq{Column: clause.Column{Table: t.name, Name: column}, Value: value}, nil
	}
}

// relation leads from a column of one table to a column of another.
type relation struct {
	from  string
	table *table
	to    string
}

func (g gen) relation(t *table) relation {
	self := relation{"name", t, "name"}
	switch t {
	case tasks:
		return pick(g, relation{"project_id", projects, "id"}, relation{"id", comments, "task_id"}, self)
	case projects:
		return pick(g, relation{"id", tasks, "project_id"}, relation{"budget", tasks, "cost"}, self)
	case comments:
		return relation{"task_id", tasks, "id"}
	}
	return relation{"name", projects, "name"}
}

// compound draws a group of conditions, or one with a subquery.
func (g gen) compound(t *table, depth int) condition {
	r := g.relation(t)
	from := t.name + "." + r.from
	switch choice := g.n(6); {
	case choice < 2 || r.table == g.avoid:
		group := g.nestedFilter(t, depth)
		return func(db *gorm.DB) (any, []any) { return group(db), nil }
	case choice == 2:
		inner := g.nestedFilter(r.table, depth)
		return func(db *gorm.DB) (any, []any) {
			return from + " IN (?)", []any{inner(db.Model(r.table.blank()).Select(r.table.name + "." + r.to))}
		}
	case choice == 3 && t == tasks:
		return text("tasks.id IN (SELECT task_id FROM task_labels)")
	case choice == 4:
		return text(fmt.Sprintf("(SELECT count(*) FROM %s o WHERE o.%s = %s) <= ?", r.table.name, r.to, from), g.n(3))
	}
	inner, value := g.comparison(r.table, "o")
	return text(fmt.Sprintf("EXISTS (SELECT 1 FROM %s AS o WHERE o.%s = %s AND %s)", r.table.name, r.to, from, inner), value)
}
