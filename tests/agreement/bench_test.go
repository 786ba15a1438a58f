package agreement

import (
	"context"
	"database/sql"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
)

// tester is a *testing.T or a *rapid.T.
type tester interface {
	require.TestingT
	Helper()
	Cleanup(func())
	Context() context.Context
}

// tables is a database with the models' tables, all empty.
type tables struct {
	*testdb.DB
	pool *sql.DB
}

// onEach runs a test in which RowsAffected counts the rows that a write matched, also on MySQL.
func onEach(t *testing.T, run func(*testing.T, tables)) { onEachWith(t, "&clientFoundRows=true", run) }

func onEachWith(t *testing.T, mysqlOptions string, run func(*testing.T, tables)) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		t.Parallel()
		if database.Dialect == "mysql" {
			database.DSN += mysqlOptions
		}
		if database.Name == "mysql" { // the rows hold Go's zero time, which NO_ZERO_DATE forbids
			database.DSN += "&sql_mode=%27STRICT_TRANS_TABLES,ONLY_FULL_GROUP_BY,ERROR_FOR_DIVISION_BY_ZERO%27"
		}
		db := database.Open(t, &gorm.Config{DisableForeignKeyConstraintWhenMigrating: true})
		require.NoError(t, db.AutoMigrate(policytest.Models()...))
		pool, err := db.DB()
		require.NoError(t, err)
		run(t, tables{database, pool})
	})
}

// bench holds a world's rows in a transaction, which is undone when the case ends.
type bench struct {
	t tester
	*testdb.DB
	tx    *sql.Tx
	plain *gorm.DB
}

func (d tables) load(t tester, w *policytest.World) *bench {
	tx, err := d.pool.Begin()
	require.NoError(t, err)
	b := &bench{t: t, DB: d.DB, tx: tx}
	t.Cleanup(b.close)
	b.plain = b.open()
	for e, rows := range w.Rows {
		require.NoError(t, b.plain.Create(e.Slice(rows...)).Error)
	}
	if w.Links != nil {
		require.NoError(t, b.plain.Table(policytest.LinkTable).Create(w.Links).Error)
	}
	require.NoError(t, b.plain.Exec("SAVEPOINT loaded").Error)
	return b
}

func (b *bench) close() {
	if err := b.tx.Rollback(); !errors.Is(err, sql.ErrTxDone) {
		require.NoError(b.t, err)
	}
}

func (b *bench) open() *gorm.DB {
	db, err := gorm.Open(b.Over(b.tx), &gorm.Config{Logger: logger.Discard})
	require.NoError(b.t, err)
	return db
}

// restore brings back the rows as they were loaded.
func (b *bench) restore() { require.NoError(b.t, b.plain.Exec("ROLLBACK TO SAVEPOINT loaded").Error) }

// actor is a world's caller, under its policy.
type actor struct {
	db     *gorm.DB
	plugin *gormown.Plugin
	ctx    context.Context
}

func (b *bench) actor(w *policytest.World) actor {
	db, plugin := b.open(), gormown.New(gormown.Config{Models: policytest.Models(), Policy: w.Policy})
	require.NoError(b.t, db.Use(plugin))
	// A context that can end costs the SQLite driver a goroutine for each row.
	ctx := w.Context(context.WithoutCancel(b.t.Context()))
	return actor{db.WithContext(ctx), plugin, ctx}
}

// denied fails on any error but ErrDenied.
func (b *bench) denied(err error) bool {
	b.t.Helper()
	if !errors.Is(err, gormown.ErrDenied) {
		require.NoError(b.t, err)
	}
	return err != nil
}

// read finds no rows where it is denied.
func (b *bench) read(db *gorm.DB, e *policytest.Entity) []policytest.Row {
	b.t.Helper()
	found := e.Slice()
	b.denied(db.Order("id").Find(found).Error)
	return e.Rows(found)
}

func (b *bench) can(a actor, action string, row any) bool {
	b.t.Helper()
	decision, err := a.plugin.Can(a.ctx, action, row)
	require.NoError(b.t, err)
	return decision.Allowed
}

var postgresTypes = map[policytest.Kind]string{
	policytest.Text: "text", policytest.Int: "bigint", policytest.SmallInt: "integer", policytest.Float: "numeric",
	policytest.Bool: "boolean", policytest.Time: "timestamptz", policytest.UUID: "uuid", policytest.JSON: "jsonb",
}

func (b *bench) update(db *gorm.DB, e *policytest.Entity, set []policytest.Assignment) *gorm.DB {
	values := map[string]any{}
	for _, a := range set {
		name, value := a.Column.Name, a.Value
		if list, ok := value.(policytest.List); ok {
			var err error
			value, err = list.Value()
			require.NoError(b.t, err)
		}
		switch a.Form {
		case policytest.Bound:
			values[name] = value
		case policytest.Cast:
			values[name] = gorm.Expr("COALESCE(NULL, ?)", value)
			if b.Dialect == "postgres" && name != "words" {
				values[name] = gorm.Expr("CAST(? AS "+postgresTypes[a.Column.Kind]+")", value)
			}
		case policytest.Fallback:
			values[name] = gorm.Expr("COALESCE(?, ?)", clause.Column{Name: name}, value)
		case policytest.Increment:
			values[name] = gorm.Expr("? + 1", clause.Column{Name: name})
		}
	}
	return db.Model(e.Struct(nil)).Updates(values)
}

// printed gives rows as they come out of structs, in a form that compares.
func printed(e *policytest.Entity, rows []policytest.Row) []string {
	var lines []string
	for _, row := range e.Rows(e.Slice(rows...)) {
		lines = append(lines, row.String())
	}
	return lines
}

func keys(rows []policytest.Row) []int64 {
	var ids []int64
	for _, row := range rows {
		ids = append(ids, row.ID())
	}
	return ids
}
