package sqloracle

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// read is a query, and the way in which it goes through GORM.
type read struct {
	query
	chain         *selection // nil for Raw
	finisher      string
	inTransaction bool
	otherFirst    bool // the transaction puts the other schema first in the search path
}

func (g *generator) read() statement {
	chained := func(q *selection) read { return read{query: q.query(), chain: q} }
	inTransaction := g.option("read in a transaction", 4)
	g.otherFirst = inTransaction && len(g.dialect.schemas) > 1 && g.oneIn(3)
	r := choose(g, "read",
		alt("Raw", 8, func() read { return read{query: g.query(nil, g.kinds())} }),
		alt("Raw with a star", 1, func() read { return read{query: g.star().query()} }),
		alt("chain", 3, func() read { return chained(g.selection(nil, g.kinds(), true)) }),
		alt("chain with a star", 1, func() read { return chained(g.star()) }),
	)
	r.finisher = choose(g, "finisher", alt("Rows", 2, is("Rows")), alt("Find", 1, is("Find")), alt("Scan", 1, is("Scan")))
	r.inTransaction, r.otherFirst = inTransaction, g.otherFirst
	return r
}

func (r read) String() string {
	how := "Raw"
	if r.chain != nil {
		how = "a chain"
	}
	if how += " and " + r.finisher; r.inTransaction {
		how += ", in a transaction"
	}
	if r.otherFirst {
		how += " with search_path = other, home"
	}
	return r.sql + " -- by " + how
}

func (r read) build(on side, db *gorm.DB) *gorm.DB {
	with := func(method func(string, ...any) *gorm.DB, fragment string) {
		sql, args := on.bind(fragment)
		db = method(sql, args...)
	}
	q := r.chain
	if q == nil {
		with(db.Raw, r.sql)
		return db
	}
	from := q.from
	if !strings.Contains(from, " ") { // Table puts a single word in quotes
		from = strings.ToLower(strings.Trim(from, "\"`"))
	}
	with(db.Table, from)
	with(func(sql string, args ...any) *gorm.DB { return db.Select(sql, args...) }, q.list())
	for _, join := range q.joins {
		with(db.Joins, join)
	}
	for _, condition := range q.where {
		db = db.Where(on.expr(condition))
	}
	if strings.Contains(q.group, ",") {
		db = db.Group(q.group)
	} else if q.group != "" { // Group would put a single word in quotes
		db = db.Clauses(clause.GroupBy{Columns: []clause.Column{{Name: q.group, Raw: true}}})
	}
	if q.having != "" {
		db = db.Having(on.expr(q.having))
	}
	if q.limit > 0 {
		db = db.Limit(q.limit).Offset(q.offset)
	}
	return db.Order(q.order)
}

func (r read) send(on side, db *gorm.DB) *gorm.DB { return r.build(on, db).Find(&[]map[string]any{}) }

func (r read) compare(b *bench) (want, got answer) { return r.run(b, b.mirror), r.run(b, b.governed) }

func (r read) run(b *bench, on side) (a answer) {
	db := on.db
	if r.inTransaction {
		db = db.Begin()
		defer db.Rollback()
	}
	if r.otherFirst {
		system := db.WithContext(gormown.AsSystem(b.t.Context(), "choose a schema"))
		b.must(system.Exec(on.inline("SELECT set_config('search_path', '" + otherSchema + ",' || current_setting('search_path'), true)")).Error)
	}
	var maps []map[string]any
	switch db = r.build(on, db); r.finisher {
	case "Find":
		a.err = db.Find(&maps).Error
	case "Scan":
		a.err = db.Scan(&maps).Error
	default:
		var rows [][]string
		a.columns, rows, a.err = fetch(db)
		for _, row := range rows {
			a.rows = append(a.rows, strings.Join(row, "|"))
		}
	}
	for _, m := range maps {
		for name, value := range m {
			m[name] = cell(value)
		}
		a.rows = append(a.rows, fmt.Sprint(m))
	}
	// Which of two equal emails stands for both in a group is up to the database.
	for i, row := range a.rows {
		a.rows[i] = strings.ToLower(row)
	}
	if !r.ordered {
		slices.Sort(a.rows)
	}
	return a
}

// failedScan reads text into an integer key, right after the system has read
// markers into the same model. The call fails, and must leave none of them behind.
type failedScan struct {
	table *table
	key   string
}

func (g *generator) failedScan() statement {
	t := pick(g, projects, entries, comments)
	return failedScan{t, t.columns[0].name}
}

func (f failedScan) String() string {
	return fmt.Sprintf("SELECT 'x' AS %s, %s FROM %s", f.key, joined(f.table.columns[1:], func(c column) string { return f.table.name + "." + c.name }), f.table.name)
}

func (f failedScan) send(_ side, db *gorm.DB) *gorm.DB {
	return db.Raw(f.String()).Find(f.table.models())
}

func (f failedScan) compare(b *bench) (want, got answer) {
	want.err = f.send(b.mirror, b.mirror.db).Error
	system := b.governed.db.WithContext(gormown.AsSystem(b.t.Context(), "read markers"))
	b.must(system.Where(fmt.Sprint("votes = ", hugeMarker)).Find(f.table.models()).Error)
	models := f.table.models()
	got.err = b.governed.db.Raw(f.String()).Find(models).Error
	got.rows = b.formatModels(models)
	return want, got
}

// formatModels returns the elements of a slice of models, sorted.
func (b *bench) formatModels(models any) []string {
	encoded, err := json.Marshal(models)
	b.must(err)
	var elements []json.RawMessage
	b.must(json.Unmarshal(encoded, &elements))
	var rows []string
	for _, element := range elements {
		rows = append(rows, string(element))
	}
	slices.Sort(rows)
	return rows
}
