package sqloracle

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// newProject is the project of all inserted entries, and of no loaded one.
const newProject = 5000

// insertion is an INSERT that stores the numbers of a query as new entries.
type insertion struct {
	sql       string
	stamped   bool // it leaves the owner to the plugin
	returning bool
}

func (g *generator) insertion() statement {
	source := g.query(nil, []kind{integer})
	with := "WITH numbers (n) AS (" + source.sql + ")"
	if g.dialect.mysql { // where a list of columns can hide the names that ORDER BY uses
		with = "WITH numbers AS (SELECT " + g.dialect.quote(source.fields[0].name) + " AS n FROM (" + idleOrder.ReplaceAllString(source.sql, "") + ") AS source)"
	}
	// The first expression is for the plugin to evaluate, and is the caller's id on every row.
	owner := choose(g, "owner of new rows",
		alt("left out", 2, is("")),
		alt("a constant", 1, is(argument(g.caller.user))),
		alt("an expression", 2, is(fmt.Sprint("coalesce(n, 0) * 0 + ", g.caller.user))),
	)
	columns, items := "project_id, line, votes", fmt.Sprint(newProject, ", row_number() OVER (ORDER BY n), n")
	if owner != "" {
		columns, items = columns+", owner_id", items+", "+owner
	}
	insert, selection := " INSERT INTO entries ("+columns+") ", " SELECT "+items+" FROM numbers WHERE true"
	spell := g.dialect.spell
	tail := choose(g, "conflict clause",
		alt("none", 3, is("")),
		alt("DO NOTHING", 1, is(spell(" ON CONFLICT DO NOTHING", " ON DUPLICATE KEY UPDATE line = line"))),
		alt("DO UPDATE", 1, is(spell(" ON CONFLICT (project_id, line) DO UPDATE SET votes = excluded.votes", " ON DUPLICATE KEY UPDATE votes = VALUES(votes)"))),
	)
	i := insertion{stamped: owner == "", returning: (!g.dialect.mysql || g.dialect.maria) && g.option("INSERT with RETURNING", 2)}
	if i.returning {
		tail += " RETURNING line, votes"
	}
	i.sql = choose(g, "INSERT",
		alt("after WITH", 2, is(with+insert+selection+tail)).needs(!g.dialect.mysql),
		alt("before WITH", 1, is(insert+with+selection+tail)),
		alt("inside WITH", 2, is(with+", made AS ("+insert+selection+tail+") SELECT * FROM made")).when(i.returning).needs(g.dialect.writingQueries),
	)
	return i
}

func (i insertion) String() string { return i.sql }

func (i insertion) send(on side, db *gorm.DB) *gorm.DB {
	return sendRaw(on, db, i.sql, i.returning, entries.models())
}

func (i insertion) compare(b *bench) (want, got answer) {
	return i.run(b, b.mirror), i.run(b, b.governed)
}

func (i insertion) run(b *bench, on side) answer {
	tx := on.db.Begin()
	b.must(tx.Error)
	defer tx.Rollback()
	result := i.send(on, tx)
	a := answer{err: result.Error, affected: result.RowsAffected, rows: b.formatModels(result.Statement.Model)}
	if a.err != nil {
		return a
	}
	owner := "owner_id"
	if i.stamped && on.db == b.mirror.db {
		owner = fmt.Sprint(b.caller.user)
	}
	_, rows, err := fetch(tx.WithContext(gormown.AsSystem(b.t.Context(), "inspect")).Raw("SELECT line, votes, "+owner+" FROM entries WHERE project_id = ?", newProject))
	b.must(err)
	for _, cells := range rows {
		a.changes = append(a.changes, strings.Join(cells, " "))
	}
	slices.Sort(a.changes)
	return a
}

// sendRaw sends a write through Exec or Raw. What it returns is in models, the result's Statement.Model.
func sendRaw(on side, db *gorm.DB, generated string, returning bool, models any) *gorm.DB {
	sql, args := on.bind(generated)
	if db = db.Model(models); returning {
		return db.Raw(sql, args...).Find(models)
	}
	return db.Exec(sql, args...)
}
