package main

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

const postgresDialect, sqliteDialect, mysqlDialect, mariadbDialect = "postgres", "sqlite", "mysql", "mariadb"

// database holds the loaded tables, which all sides share.
type database struct {
	dialect, title, version string
	// admin is for all that is not timed.
	admin *sql.DB
	// connect returns a pool for one side. Roles matter on PostgreSQL only.
	connect func(role) *sql.DB
	// schema is empty on SQLite, and config is nil.
	schema string
	config *pgx.ConnConfig
	// trips counts the round trips of all pools.
	trips atomic.Int64

	conns   int
	pools   []*sql.DB
	closers []func() error
}

func openDatabase(ctx context.Context, dialect, dir string, o options) (*database, error) {
	d := &database{dialect: dialect, conns: slices.Max(o.clients)}
	open := d.openSQLite
	if dialect == postgresDialect {
		open = d.openPostgres
	} else if isMySQL(dialect) {
		open = d.openMySQL
	}
	err := open(ctx, dir, o)
	if err == nil {
		err = d.loadFor(ctx, o)
	}
	if err != nil {
		return nil, errors.Join(err, d.close())
	}
	return d, nil
}

func (d *database) loadFor(ctx context.Context, o options) error {
	switch o.suite.name {
	case callsSuite:
		return d.loadTasks(ctx, o.rows)
	case relationsSuite:
		return d.loadLibrary(ctx, o)
	case statementsSuite:
		return d.load(ctx, "desk", deskStatements(d.dialect, o.rows))
	case tenantsSuite:
		return d.load(ctx, "deals", dealStatements(d.dialect, o.rows))
	}
	return nil // the others make their own rows
}

func (d *database) loadTasks(ctx context.Context, rows int) error {
	if err := d.load(ctx, "tasks", loadStatements(d.dialect, rows)); err != nil {
		return err
	}
	if err := d.clearScratch(ctx); err != nil { // an interrupted run may have left rows
		return err
	}
	return d.vacuum(ctx)
}

// load fills some tables, unless the same statements have done so before.
func (d *database) load(ctx context.Context, what string, statements []string) error {
	digest := fmt.Sprintf("%s %x", what, sha256.Sum256([]byte(strings.Join(statements, ";"))))
	if err := d.exec(ctx, "CREATE TABLE IF NOT EXISTS loaded (digest text)"); err != nil {
		return err
	}
	var found int
	if err := d.admin.QueryRowContext(ctx, "SELECT count(*) FROM loaded WHERE digest = "+d.placeholder(), digest).Scan(&found); err != nil {
		return err
	}
	if found > 0 {
		return nil
	}
	log.Printf("%s: loading %s", d.dialect, what)
	start := time.Now()
	if err := d.exec(ctx, slices.Concat([]string{"DELETE FROM loaded WHERE digest LIKE '" + what + " %'"}, statements, []string{"INSERT INTO loaded VALUES ('" + digest + "')"})...); err != nil {
		return err
	}
	log.Printf("%s: loaded in %s", d.dialect, time.Since(start).Round(100*time.Millisecond))
	switch d.dialect {
	case postgresDialect:
		return d.exec(ctx, "CHECKPOINT")
	case sqliteDialect:
		return d.exec(ctx, "PRAGMA wal_checkpoint(TRUNCATE)")
	}
	return nil
}

func (d *database) placeholder() string {
	if isMySQL(d.dialect) {
		return "?"
	}
	return "$1"
}

func (d *database) exec(ctx context.Context, statements ...string) error {
	for _, statement := range statements {
		if _, err := d.admin.ExecContext(ctx, statement); err != nil {
			return fmt.Errorf("%s: %w", statement, err)
		}
	}
	return nil
}

func (d *database) clearScratch(ctx context.Context) error {
	_, err := d.admin.ExecContext(ctx, "DELETE FROM tasks WHERE created_at >= "+d.placeholder(), scratchFrom)
	return err
}

// vacuum removes dead rows, which a later read of the newest would have to step over.
func (d *database) vacuum(ctx context.Context) error {
	if d.dialect != postgresDialect {
		return nil
	}
	return d.exec(ctx, "VACUUM (INDEX_CLEANUP ON) tasks")
}

// adopt gives a pool the common limits, and closes it with the database.
func (d *database) adopt(pool *sql.DB) *sql.DB {
	pool.SetMaxOpenConns(d.conns)
	pool.SetMaxIdleConns(d.conns)
	d.pools = append(d.pools, pool)
	d.closers = append(d.closers, pool.Close)
	return pool
}

// reconnect drops all connections, so that no work inherits the plans that were cached for another.
func (d *database) reconnect() {
	for _, pool := range d.pools {
		pool.SetMaxIdleConns(0)
		pool.SetMaxIdleConns(d.conns)
	}
}

// gorm returns a handle with GORM's defaults, but silent.
func (d *database) gorm(pool *sql.DB, plugins ...gorm.Plugin) (*gorm.DB, error) {
	dialector := sqlite.New(sqlite.Config{Conn: pool})
	if d.dialect == postgresDialect {
		dialector = postgres.New(postgres.Config{Conn: pool})
	} else if isMySQL(d.dialect) {
		dialector = mysql.New(mysql.Config{Conn: pool})
	}
	db, err := gorm.Open(dialector, &gorm.Config{Logger: logger.Discard})
	for _, plugin := range plugins {
		if err == nil {
			err = db.Use(plugin)
		}
	}
	return db, err
}

func (d *database) close() (err error) {
	for _, closer := range slices.Backward(d.closers) {
		err = errors.Join(err, closer())
	}
	return err
}
