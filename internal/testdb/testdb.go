// Package testdb gives each test an empty database of its own, on SQLite and on
// PostgreSQL.
//
// PostgreSQL is the server named by the DSN in GORMOWN_TEST_POSTGRES or, without
// one, a throwaway server run from the installed programs. Where there is
// neither, the tests that need it are skipped; with CI=true they fail.
//
// A package that uses it calls [Main] from its TestMain.
package testdb

import (
	"path/filepath"
	"testing"

	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// DB is a database that starts empty and is removed when its test ends.
type DB struct {
	Dialect string // "sqlite" or "postgres", as GORM names them
	DSN     string

	dialector func(dsn string) gorm.Dialector
}

// Each calls run in the subtests "sqlite" and "postgres", each with a new database.
func Each(t *testing.T, run func(t *testing.T, db *DB)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { run(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { run(t, Postgres(t)) })
}

// SQLite returns a new SQLite database. It is a file, so that every connection
// sees the same data and locks work as they do in production.
func SQLite(t testing.TB) *DB {
	t.Helper()
	const options = "?_busy_timeout=10000&_journal_mode=WAL&_synchronous=OFF"
	return &DB{
		Dialect:   "sqlite",
		DSN:       filepath.Join(t.TempDir(), "test.db") + options,
		dialector: sqlite.Open,
	}
}

// Postgres returns a new PostgreSQL database. It is a schema on a server that
// the tests share, which costs far less than CREATE DATABASE; the DSN selects it
// through search_path.
func Postgres(t testing.TB) *DB {
	t.Helper()
	return &DB{
		Dialect:   "postgres",
		DSN:       shared.connect(t).newSchema(t),
		dialector: postgres.Open,
	}
}

// Open returns a plain handle with a pool of its own, closed when the test ends.
// Handles share no plugins, so a test can act through one and inspect the stored
// rows through another. The logger is silent unless config names one.
func (d *DB) Open(t testing.TB, config ...*gorm.Config) *gorm.DB {
	t.Helper()
	if len(config) > 1 {
		t.Fatalf("testdb: Open takes at most one config, got %d", len(config))
	}
	var own gorm.Config // a copy, because GORM keeps its callbacks and pool in it
	if len(config) == 1 && config[0] != nil {
		own = *config[0]
	}
	if own.Logger == nil {
		own.Logger = logger.Discard
	}
	db, err := gorm.Open(d.dialector(d.DSN), &own)
	if err != nil {
		t.Fatalf("testdb: open %s: %v", d.Dialect, err)
	}
	pool, err := db.DB()
	if err != nil {
		t.Fatalf("testdb: open %s: %v", d.Dialect, err)
	}
	t.Cleanup(func() {
		if err := pool.Close(); err != nil {
			t.Errorf("testdb: close %s: %v", d.Dialect, err)
		}
	})
	return db
}
