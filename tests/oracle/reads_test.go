package oracle

import (
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// query runs a read and returns all that it gave.
type query func(*gorm.DB) (any, error)

type read struct {
	kind    string
	session session
	run     query
}

// unordered marks a result whose rows may come in any order.
type unordered struct{ Unordered any }

var readKinds = map[string]func(gen) query{
	"Find":              gen.find,
	"First, Last":       gen.single,
	"FindInBatches":     gen.batches,
	"Count, then Find":  gen.page,
	"newest N":          gen.newest,
	"Pluck, Distinct":   gen.pluck,
	"Table, maps":       gen.byTable,
	"aggregates":        gen.aggregate,
	"Group, Having":     gen.group,
	"Joins by relation": gen.joinRelation,
	"Joins by text":     gen.joinText,
	"subqueries":        gen.subquery,
	"Raw":               gen.raw,
	"Preload":           gen.preload,
	"Association":       gen.findAssociation,
	"generics":          gen.generic,
}

func (g gen) read() read {
	kind := pick(g, slices.Sorted(maps.Keys(readKinds))...)
	return read{kind, g.session(), readKinds[kind](g)}
}

// from starts a chain on a model, with conditions and at times Unscoped.
func (g gen) from(t *table) filter {
	conditions, unscoped := g.optionalFilter(t), g.oneIn(4)
	return func(db *gorm.DB) *gorm.DB {
		if unscoped {
			db = db.Unscoped()
		}
		return conditions(db.Model(t.blank()))
	}
}

// window sorts by a column and then by the key, and at times cuts out a page.
func (g gen) window(t *table) filter {
	order := fmt.Sprintf("%s.%s%s, %[1]s.id", t.name, g.column(t), pick(g, "", " DESC"))
	limit, offset := pick(g, -1, 1, 2, 5), pick(g, 0, 0, 1, 2)
	if g.mysql && limit < 0 { // which takes no OFFSET without a LIMIT
		offset = 0
	}
	return func(db *gorm.DB) *gorm.DB { return db.Order(order).Limit(limit).Offset(offset) }
}

func into(dest any, finish func(dest any) *gorm.DB) (any, error) { return dest, finish(dest).Error }

func structs(t *table, db *gorm.DB) (any, error) {
	dest := t.sliceOf()
	return dest, db.Find(dest).Error
}

func inAnyOrder(rows any, err error) (any, error) { return unordered{rows}, err }

func scanned(db *gorm.DB) (any, error) { return into(&[]map[string]any{}, db.Scan) }

func (g gen) find() query {
	t := g.entity()
	from, window, lock := g.from(t), g.window(t), g.oneIn(5)
	return func(db *gorm.DB) (any, error) {
		if lock {
			db = db.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
		}
		return structs(t, window(from(db)))
	}
}

func (g gen) single() query {
	t := g.entity()
	from, finish := g.from(t), pick(g, (*gorm.DB).First, (*gorm.DB).Last)
	key := pick(g, nil, []any{"id = ?", g.anyRow(t)["id"]})
	return func(db *gorm.DB) (any, error) {
		dest := t.blank()
		return dest, finish(from(db), dest, key...).Error
	}
}

func (g gen) batches() query {
	conditions, size := g.filter(tasks), 1+g.n(3)
	return func(db *gorm.DB) (any, error) {
		var batch, all []Task
		// In a subquery, because an Or would keep GORM's cursor from ever advancing.
		err := db.Where("tasks.id IN (?)", conditions(db.Model(&Task{}).Select("id"))).
			FindInBatches(&batch, size, func(*gorm.DB, int) error { all = append(all, batch...); return nil }).Error
		return all, err
	}
}

func (g gen) page() query {
	t := g.entity()
	from, window := g.from(t), g.window(t)
	return func(db *gorm.DB) (any, error) {
		var total int64
		rows, err := structs(t, window(from(db).Count(&total)))
		return map[string]any{"total": total, "rows": rows}, err
	}
}

// newest lists tasks, which can be the caller's in three ways at once, by an indexed time that has ties.
func (g gen) newest() query {
	from := pick(g, func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}) }, g.from(tasks))
	limit, offset, descending, byTimeAlone := 1+g.n(6), pick(g, 0, 0, 1, 3), !g.oneIn(4), g.oneIn(2)
	direction := map[bool]string{true: " DESC"}[descending]
	order := pick[any](g, "created_at"+direction, clause.OrderByColumn{Column: clause.Column{Name: "created_at"}, Desc: descending})
	return func(db *gorm.DB) (any, error) {
		db = from(db).Order(order).Limit(limit).Offset(offset)
		if !byTimeAlone {
			return structs(tasks, db.Order("id"+direction))
		}
		var found []Task
		err := db.Find(&found).Error
		times := make([]time.Time, len(found)) // which of two tied rows comes first is open
		for i, task := range found {
			times[i] = task.CreatedAt
		}
		return times, err
	}
}

func (g gen) pluck() query {
	t := g.entity()
	from, column, distinct := g.from(t), g.column(t), g.oneIn(2)
	return func(db *gorm.DB) (any, error) {
		if db = from(db); distinct {
			db = db.Distinct()
		}
		var values []sql.NullString
		err := db.Pluck(column, &values).Error
		return unordered{values}, err
	}
}

func (g gen) byTable() query {
	t := g.entity()
	name := fmt.Sprintf(pick(g, "%s", g.quote("%s")+" AS %[1]s", "%s %[1]s"), t.name)
	conditions, window := g.optionalFilter(t), g.window(t)
	columns := pick(g, "*", t.name+".*", "id, "+g.column(t)+" AS other")
	return func(db *gorm.DB) (any, error) {
		var rows []map[string]any
		err := window(conditions(db.Table(name).Select(columns))).Find(&rows).Error
		return rows, err
	}
}

func (g gen) aggregate() query {
	from, byRow := g.from(tasks), g.oneIn(2)
	columns := pick(g, "sum(cost) AS a, count(cost) AS b", "max(cost) AS a, min(points) AS b", "count(DISTINCT cost) AS a, count(*) AS b")
	return func(db *gorm.DB) (any, error) {
		var got struct{ A, B sql.NullInt64 }
		if db = from(db).Select(columns); byRow {
			return &got, db.Row().Scan(&got.A, &got.B)
		}
		return into(&got, db.Scan)
	}
}

func (g gen) group() query {
	from, column, least := g.from(tasks), pick(g, "id", g.column(tasks), g.column(tasks)), g.n(3)
	having := pick(g, "count(*) >= ?", "sum(cost) >= ?", "count(*) + ? >= (SELECT count(*) FROM labels)")
	shown := column
	if column == "id" {
		shown = "name, cost" // which the key covers
	}
	return func(db *gorm.DB) (any, error) {
		return inAnyOrder(scanned(from(db).Select(shown+", count(*) AS n, max(cost) AS top").Group(column).Having(having, least)))
	}
}

func (g gen) joinRelation() query {
	from, window, join := g.from(tasks), g.window(tasks), pick(g, (*gorm.DB).Joins, (*gorm.DB).InnerJoins)
	comparison, value := g.comparison(projects, g.quote("Project"))
	place := g.n(3)
	return func(db *gorm.DB) (any, error) {
		var on []any
		switch place {
		case 1:
			on = []any{db.Where(comparison, value)}
		case 2:
			db = db.Where(comparison, value)
		}
		return structs(tasks, window(join(from(db), "Project", on...)))
	}
}

func (g gen) joinText() query {
	t := g.entity()
	from, r, kind := g.from(t), g.relation(t), g.joinKind()
	join := fmt.Sprintf("%s %s j ON j.%s = %s.%s", kind, r.table.name, r.to, t.name, r.from)
	columns := fmt.Sprintf("%s.id, j.id AS joined, j.%s AS other", t.name, g.column(r.table))
	if t == tasks && g.oneIn(3) {
		join = kind + " task_labels ON task_labels.task_id = tasks.id LEFT JOIN labels ON labels.id = task_labels.label_id"
		columns = "tasks.cost, task_labels.label_id, labels.name"
	}
	return func(db *gorm.DB) (any, error) { return inAnyOrder(scanned(from(db).Joins(join).Select(columns))) }
}

func (g gen) subquery() query {
	inner, outer, place := g.from(tasks), g.from(projects), g.n(4)
	return func(db *gorm.DB) (any, error) {
		const total = "(SELECT coalesce(sum(cost), -1) FROM tasks WHERE tasks.project_id = projects.id)"
		switch place {
		case 0:
			return inAnyOrder(scanned(db.Table("(?) AS s", inner(db)).Select("s.id, s.cost")))
		case 1:
			return inAnyOrder(scanned(outer(db).Select("name, (?) AS n", inner(db).Select("count(cost)"))))
		case 2:
			totals := inner(db).Select("project_id, sum(cost) AS total").Group("project_id")
			return inAnyOrder(scanned(outer(db).Joins("LEFT JOIN (?) s ON s.project_id = projects.id", totals).Select("projects.id, s.total")))
		}
		return structs(projects, outer(db).Order(total+", id").Limit(3))
	}
}

func (g gen) raw() query {
	statement := pick(g,
		"SELECT * FROM tasks WHERE cost >= ? OR cost IS NULL",
		"select id, cost from TASKS where points <> ? -- FROM tasks",
		"SELECT name, cost AS n FROM tasks UNION SELECT name, budget FROM projects WHERE budget >= ?",
		"SELECT name FROM labels EXCEPT SELECT name FROM tasks WHERE cost = ?",
		"WITH dear AS (SELECT * FROM tasks WHERE cost >= ?) SELECT dear.id, p.budget FROM dear LEFT JOIN projects p ON p.id = dear.project_id",
		"SELECT t.id, c.name FROM tasks t, comments c WHERE c.task_id = t.id AND t.grade <> ?",
		"SELECT a.id, b.id AS other FROM tasks a JOIN tasks b USING (cost) WHERE a.points >= ?",
		"SELECT id, rank() OVER (ORDER BY cost) AS place FROM tasks WHERE grade >= ?",
		"SELECT label_id, count(*) AS n FROM task_labels GROUP BY label_id HAVING count(*) <> ?",
	)
	if g.mysql { // where the letter case of a table's name counts
		statement = strings.Replace(statement, "TASKS", "tasks", 1)
	}
	value := g.number()
	return func(db *gorm.DB) (any, error) { return inAnyOrder(scanned(db.Raw(statement, value))) }
}

func (g gen) preload() query {
	t, last := tasks, tasks
	path := pick(g, "Project", "Labels", "Comments", "Project.Tasks", "Tasks", "Tasks.Labels", clause.Associations)
	switch path {
	case "Project":
		last = projects
	case "Labels", "Tasks.Labels":
		last = labels
	case "Comments":
		last = comments
	}
	if strings.HasPrefix(path, "Tasks") {
		t = projects
	}
	from, window := g.from(t), g.window(t)
	var conditions []any
	if path != clause.Associations && g.oneIn(2) {
		comparison, value := g.comparison(last, last.name)
		conditions = []any{comparison + " OR name = ?", value, g.name()}
	}
	return func(db *gorm.DB) (any, error) { return structs(t, window(from(db)).Preload(path, conditions...)) }
}

func (g gen) findAssociation() query {
	type end struct {
		owner, other *table
		name         string
	}
	e := pick(g, end{tasks, labels, "Labels"}, end{tasks, comments, "Comments"}, end{tasks, projects, "Project"}, end{projects, tasks, "Tasks"})
	owner, conditions := g.target(e.owner, "READ"), g.optionalFilter(e.other)
	return func(db *gorm.DB) (any, error) {
		found := e.other.sliceOf()
		if err := conditions(db.Model(e.owner.structOf(owner))).Association(e.name).Find(found); err != nil {
			return nil, err
		}
		all := db.Model(e.owner.structOf(owner)).Association(e.name)
		count := all.Count()
		return map[string]any{"found": unordered{found}, "count": count}, all.Error
	}
}

func (g gen) generic() query {
	first, a := g.comparison(tasks, "tasks")
	second, b := g.comparison(tasks, "tasks")
	joined := g.oneIn(2)
	return func(db *gorm.DB) (any, error) {
		chain := gorm.G[Task](db).Where(first, a).Or(second, b)
		if joined {
			chain = chain.Joins(clause.LeftJoin.Association("Project"), nil)
		}
		return inAnyOrder(chain.Find(db.Statement.Context))
	}
}
