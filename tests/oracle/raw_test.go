package oracle

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
)

// twins is one change, written as a chain of GORM's calls and as SQL.
type twins struct {
	write
	sql func(plain *gorm.DB) (string, []any)
}

// Each of these gives GORM maps. A struct's zero value means "not given", which SQL has no way to say.
var twinKinds = map[string]func(gen) twins{
	"UPDATE":                    func(g gen) twins { return asGORMWritesIt(g.updateWhere()) },
	"UPDATE with an expression": func(g gen) twins { return asGORMWritesIt(g.updateByExpression()) },
	"UPDATE with RETURNING":     func(g gen) twins { return asGORMWritesIt(g.updateReturning()) },
	"UPDATE by key":             gen.rawUpdateByKey,
	"DELETE":                    gen.rawDelete,
	"INSERT":                    func(g gen) twins { return g.rawInsert(false, asArguments) },
	"INSERT of expressions":     func(g gen) twins { return g.rawInsert(false, asExpressions) },
	"INSERT with SELECT":        func(g gen) twins { return g.rawInsert(false, asQuery) },
	"upsert":                    func(g gen) twins { return g.rawInsert(true, pick(g, asArguments, asExpressions)) },
	"upsert with SELECT":        func(g gen) twins { return g.rawInsert(true, asQuery) },
}

func (g gen) twins() twins {
	kind := pickKey(g, twinKinds)
	w := twinKinds[kind](g)
	w.kind, w.session = kind, g.session()
	return w
}

// asGORMWritesIt takes the SQL from a dry run without the plugin.
func asGORMWritesIt(w write) twins {
	return twins{w, func(plain *gorm.DB) (string, []any) {
		stmt := w.run(plain.Session(&gorm.Session{DryRun: true, SkipDefaultTransaction: true})).Statement
		return stmt.SQL.String(), stmt.Vars
	}}
}

func (g gen) rawUpdateByKey() twins {
	t := g.entity()
	key, set := g.target(t, "UPDATE")["id"], g.edit(t)
	columns := set.columns()
	assignments := strings.Join(columns, " = ?, ") + " = ?"
	if len(columns) > 1 && !g.mysql && g.oneIn(2) {
		assignments = "(" + strings.Join(columns, ", ") + ") = (?" + strings.Repeat(", ?", len(columns)-1) + ")"
	}
	return twins{
		write{run: func(db *gorm.DB) *gorm.DB { return db.Table(t.name).Where("id = ?", key).Updates(set.asMap()) }},
		func(*gorm.DB) (string, []any) {
			return "UPDATE " + t.name + " AS a SET " + assignments + " WHERE a.id = ?", append(set.values(columns), key)
		},
	}
}

func (g gen) rawDelete() twins {
	t := g.entity()
	conditions, returning := g.writing(t).optionalFilter(t), g.returningOnDelete(t)
	return asGORMWritesIt(write{returning: returning, run: func(db *gorm.DB) *gorm.DB {
		if db = conditions(db.Session(&gorm.Session{AllowGlobalUpdate: true}).Unscoped()); returning != nil {
			db = db.Clauses(clause.Returning{})
		}
		return db.Delete(t.sliceOf())
	}})
}

// A source writes the rows of an INSERT, given the placeholders of one: bare, and with their types.
type source func(rows int, bare, typed []string) string

func repeated(text, separator string, n int) string {
	return strings.Join(slices.Repeat([]string{text}, n), separator)
}

func asArguments(rows int, bare, _ []string) string {
	return "VALUES " + repeated("("+strings.Join(bare, ", ")+")", ", ", rows)
}

func asExpressions(rows int, _, typed []string) string {
	return "VALUES " + repeated("(coalesce(NULL, "+strings.Join(typed, "), coalesce(NULL, ")+"))", ", ", rows)
}

func asQuery(rows int, _, typed []string) string {
	return repeated("SELECT "+strings.Join(typed, ", ")+" FROM (SELECT 1) AS one WHERE true", " UNION ALL ", rows)
}

// typed returns a placeholder that has the type of a column wherever it stands.
func typed(db *gorm.DB, column string) string {
	switch {
	case db.Name() != "postgres":
		return "?"
	case column == "id" || strings.HasSuffix(column, "_id"):
		return "CAST(? AS uuid)"
	case column == "name" || column == "kind":
		return "CAST(? AS text)"
	}
	return "CAST(? AS bigint)"
}

func (g gen) rawInsert(upsert bool, from source) twins {
	t := g.entity()
	rows := []row{g.fresh(t, 0)}
	columns := rows[0].columns()
	for n := range g.n(3) {
		next := rows[0].with(row{"id": id(0xee, n+2), "name": g.name()})
		if column := pick(g, columns...); column != "id" {
			next[column] = g.value(t, column)
		}
		rows = append(rows, next)
	}
	var (
		clauses []clause.Expression
		tail    string
	)
	if upsert {
		rows[g.n(len(rows))]["id"] = g.target(t, "UPDATE")["id"]
		conflict, column := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}}, pick(g, rows[0].without("id").columns()...)
		if conflict.DoNothing, tail = g.oneIn(4), " ON CONFLICT (id) DO NOTHING"; !conflict.DoNothing {
			conflict.DoUpdates, tail = clause.AssignmentColumns([]string{column}), fmt.Sprintf(" ON CONFLICT (id) DO UPDATE SET %s = excluded.%[1]s", column)
		}
		if g.mysql {
			tail = fmt.Sprintf(" ON DUPLICATE KEY UPDATE %s = VALUES(%[1]s)", column)
			if conflict.DoNothing { // without a model, GORM's driver has no column to write this with
				conflict.DoNothing, conflict.DoUpdates = false, []clause.Assignment{{Column: clause.Column{Name: "id"}, Value: clause.Column{Name: "id"}}}
				tail = " ON DUPLICATE KEY UPDATE id = id"
			}
		}
		clauses = append(clauses, conflict)
	}
	return twins{
		write{run: func(db *gorm.DB) *gorm.DB {
			var all []map[string]any
			for _, r := range rows {
				all = append(all, r.asMap())
			}
			return db.Table(t.name).Clauses(clauses...).Create(all)
		}},
		func(plain *gorm.DB) (_ string, args []any) {
			var bare, cast []string
			for _, column := range columns {
				bare, cast = append(bare, "?"), append(cast, typed(plain, column))
			}
			for _, r := range rows {
				args = append(args, r.values(columns)...)
			}
			return "INSERT INTO " + t.name + " (" + strings.Join(columns, ", ") + ") " + from(len(rows), bare, cast) + tail, args
		},
	}
}

// ending is all that a write did.
type ending struct {
	err      error
	affected int64
	returned string
	rows     state
}

// checkTwins requires that both forms of a change end alike, and within the caller's rights.
func (b *bench) checkTwins(t *rapid.T, w world, pair twins) outcome {
	text, args := pair.sql(b.plain)
	fail := b.begin(t, "raw "+pair.kind, pair.session.name)
	end := func(run func(*gorm.DB) *gorm.DB) (e ending) {
		e.err = pair.session.run(b.guarded.WithContext(w.context()), func(db *gorm.DB) error {
			result := run(db)
			if e.affected = result.RowsAffected; pair.returning != nil && result.Error == nil && e.affected > 0 {
				e.returned = canonical(t, unordered{result.Statement.Model})
			}
			return result.Error
		})
		e.rows = b.snapshot(t, b.stored)
		b.restore(t, w.rows, w.rows.changesTo(e.rows))
		return e
	}
	want := end(pair.run)
	got := end(func(db *gorm.DB) *gorm.DB {
		if pair.returning != nil {
			return db.Raw(text, args...).Find(pair.returning.sliceOf())
		}
		return db.Exec(text, args...)
	})
	changes := w.rows.changesTo(got.rows)
	for _, c := range changes {
		if fault := w.audit(c, got.rows); fault != "" {
			fail("a change beyond the caller's rights: %s%v", fault, c)
		}
	}
	switch refused := errors.Is(want.err, gormown.ErrDenied); {
	case want.err != nil && !refused:
		fail("the chain got the error %v", want.err)
	case refused != errors.Is(got.err, gormown.ErrDenied) || !refused && got.err != nil:
		fail("%s\ngot the error %v, want %v", text, got.err, want.err)
	case len(want.rows.changesTo(got.rows)) > 0:
		fail("the stored rows differ (chain -> SQL):%v", want.rows.changesTo(got.rows))
	case got.affected != want.affected:
		fail("RowsAffected is %d, want %d", got.affected, want.affected)
	case got.returned != want.returned:
		fail("RETURNING differs\n got %s\nwant %s", got.returned, want.returned)
	case refused:
		return denied
	case len(changes) == 0:
		return empty
	}
	return effective
}

// sweepingWrites name no row. Whoever runs them, they must stay within that caller's rights.
var sweepingWrites = []string{
	"UPDATE tasks SET name = 'raw'",
	"DELETE FROM comments",
	"DELETE FROM task_labels",
	"INSERT INTO comments (id, name) SELECT id, name FROM labels",
	"WITH gone AS (SELECT id FROM projects) UPDATE projects SET budget = 9 WHERE id IN (SELECT id FROM gone)",
}

func (b *bench) checkSweepingWrite(t *rapid.T, w world, statement string) {
	fail := b.begin(t, statement, "default")
	if b.mysql { // MariaDB has no WITH before an UPDATE, and MySQL would merge it into a subquery that reads the target
		statement = strings.NewReplacer("WITH gone AS (SELECT id FROM projects) ", "", "FROM gone", "FROM (SELECT id FROM projects LIMIT 99) gone").Replace(statement)
	}
	err := b.guarded.WithContext(w.context()).Exec(statement).Error
	after := b.snapshot(t, b.stored)
	changes := w.rows.changesTo(after)
	if err != nil && (len(changes) > 0 || !errors.Is(err, gormown.ErrDenied)) {
		fail("got the error %v, and the changes:%v", err, changes)
	}
	for _, c := range changes {
		if fault := w.audit(c, after); fault != "" {
			fail("a change beyond the caller's rights: %s%v", fault, c)
		}
	}
}
