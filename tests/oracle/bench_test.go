package oracle

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// bench is two databases of one kind.
type bench struct {
	features
	// guarded has the plugin, and stored is a plain handle on the same rows.
	guarded, stored *gorm.DB
	// plain holds what the caller may read. A write can also reach rows that they
	// may not, so each table has a second one, all_<name>, with every row masked.
	plain *gorm.DB

	tables               []*table
	guardedLog, plainLog journal
}

// openBench returns a bench whose tables are yet to be created.
func openBench(t *testing.T, open func(testing.TB) *testdb.DB, tables []*table) *bench {
	b, original, duplicate := &bench{tables: tables}, open(t), open(t)
	b.features = featuresOf(original)
	settings := func(log logger.Interface) *gorm.Config {
		// The copy has rows without their parents.
		return &gorm.Config{Logger: log, NowFunc: func() time.Time { return now }, DisableForeignKeyConstraintWhenMigrating: true}
	}
	b.guardedLog.Interface, b.plainLog.Interface = logger.Discard, logger.Discard
	b.guarded, b.stored = original.Open(t, settings(&b.guardedLog)), original.Open(t, settings(nil))
	b.plain = duplicate.Open(t, settings(&b.plainLog))
	return b
}

func newBench(t *testing.T, open func(testing.TB) *testdb.DB) *bench {
	b := openBench(t, open, tables)
	for _, db := range []*gorm.DB{b.stored, b.plain} {
		require.NoError(t, db.AutoMigrate(config().Models...))
		require.NoError(t, db.Exec("CREATE INDEX tasks_by_age ON tasks (created_at)").Error)
		for _, owner := range []string{mainOwner, team, "reviewer_id"} { // with these, PostgreSQL lists the newest by owner
			require.NoError(t, db.Exec(fmt.Sprintf("CREATE INDEX tasks_by_%s ON tasks (%[1]s, created_at DESC)", owner)).Error)
		}
	}
	for _, table := range entities {
		require.NoError(t, b.plain.Exec(fmt.Sprintf("CREATE TABLE all_%s AS SELECT * FROM %[1]s", table.name)).Error)
	}
	require.NoError(t, b.guarded.Use(gormown.New(config())))
	return b
}

func (b *bench) load(t *rapid.T, w world) {
	visible, plain := w.visible(), b.plain.Session(&gorm.Session{Logger: logger.Discard})
	for _, table := range tables {
		rows := w.rows.all(table)
		fill(t, b.stored, table.name, table.columns, rows)
		fill(t, plain, table.name, table.columns, visible.all(table))
		if table == links {
			continue
		}
		for i, r := range rows {
			rows[i] = w.masked(table, r)
		}
		fill(t, plain, "all_"+table.name, table.columns, rows)
	}
}

// fill makes some rows the only ones of a table.
func fill(t *rapid.T, db *gorm.DB, name string, columns []string, rows []row) {
	require.NoError(t, db.Exec("DELETE FROM "+name).Error)
	if len(rows) == 0 {
		return
	}
	tuples := make([]any, len(rows))
	for i, r := range rows {
		tuples[i] = r.values(columns)
	}
	statement := fmt.Sprintf("INSERT INTO %s (%s) VALUES ?%s", name, strings.Join(columns, ", "), strings.Repeat(", ?", len(rows)-1))
	require.NoError(t, db.Exec(statement, tuples...).Error)
}

// restore takes the stored rows back to what they were before some changes.
func (b *bench) restore(t *rapid.T, before state, changes []change) {
	for _, table := range b.tables {
		if slices.ContainsFunc(changes, func(c change) bool { return c.table == table }) {
			fill(t, b.stored, table.name, table.columns, before.all(table))
		}
	}
}

// snapshot reads every row through a plain handle or its transaction.
func (b *bench) snapshot(t *rapid.T, db *gorm.DB) state {
	s := newState(b.tables)
	for _, table := range b.tables {
		require.NoError(t, s.read(t.Context(), db.Statement.ConnPool, table))
	}
	return s
}

func (s state) read(ctx context.Context, pool gorm.ConnPool, t *table) error {
	rows, err := pool.QueryContext(ctx, "SELECT "+strings.Join(t.columns, ", ")+" FROM "+t.name)
	if err != nil {
		return err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	cells := make([]any, len(t.columns))
	for i := range cells {
		cells[i] = new(any)
	}
	for rows.Next() {
		if err := rows.Scan(cells...); err != nil {
			return err
		}
		r := row{}
		for i, column := range t.columns {
			r[column] = *cells[i].(*any)
			if bytes, ok := r[column].([]byte); ok { // MySQL's driver gives strings, and in its text protocol numbers, as bytes
				if r[column] = string(bytes); strings.HasSuffix(types[i].DatabaseTypeName(), "INT") {
					if r[column], err = strconv.ParseInt(string(bytes), 10, 64); err != nil {
						return err
					}
				}
			}
			switch v := r[column].(type) {
			case time.Time:
				r[column] = v.UTC()
			case string:
				if id, err := uuid.Parse(v); err == nil {
					r[column] = id
				}
			}
		}
		s.put(t, r)
	}
	return rows.Err()
}

// journal keeps the statements of a handle.
type journal struct {
	logger.Interface
	statements []string
}

func (j *journal) Trace(_ context.Context, _ time.Time, statement func() (string, int64), _ error) {
	text, _ := statement()
	j.statements = append(j.statements, text)
}

func (j *journal) String() string { return "\n  " + strings.Join(j.statements, "\n  ") }

var tableMention = regexp.MustCompile("(?i)(?:from|join|,) [\"`]?(projects|tasks|labels|comments|task_labels)[\"`]?(?:[ )\n]|$)")

// ungranted names a table that the statements read and the caller has no read grant on, if there is one.
func (c caller) ungranted(j *journal) string {
	for _, match := range tableMention.FindAllStringSubmatch(j.String(), -1) {
		for _, t := range tables {
			if strings.EqualFold(t.name, match[1]) && !c.granted(t, "READ") {
				return "no grant of READ on " + t.name
			}
		}
	}
	return ""
}
