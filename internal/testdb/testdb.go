// Package testdb gives each test an empty database of its own, on SQLite,
// PostgreSQL, MySQL and MariaDB.
//
// PostgreSQL is the server named by the DSN in GORMOWN_TEST_POSTGRES or, without
// one, a throwaway server run from the installed programs. Where there is
// neither, the tests that need it are skipped; with CI=true they fail.
//
// MySQL and MariaDB are always throwaway servers, and are skipped in the same way. Their
// programs are looked for on the PATH and in /usr/sbin, and MySQL first in $GORMOWN_MYSQL_84/bin.
// GORMOWN_TEST_MYSQL_OPTIONS adds to their DSN, which is otherwise parseTime=true alone.
//
// GORMOWN_TEST_DATABASES limits [Each] to some databases, as in "sqlite,mariadb".
//
// A package that uses it calls [Main] from its TestMain.
package testdb

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// DB is a database that starts empty and is removed when its test ends.
type DB struct {
	Name    string // "sqlite", "postgres", "mysql" or "mariadb"
	Dialect string // as GORM names it, which is "mysql" for MariaDB too
	DSN     string

	dialector func(dsn string) gorm.Dialector
}

// Each calls run in a subtest for each kind of database, under its Name and with a new database.
func Each(t *testing.T, run func(t *testing.T, db *DB)) {
	t.Helper()
	EachButMySQL(t, run)
	EachMySQL(t, run)
}

// EachButMySQL is [Each] for SQLite and PostgreSQL alone.
func EachButMySQL(t *testing.T, run func(t *testing.T, db *DB)) {
	t.Helper()
	on(t, "sqlite", SQLite, run)
	on(t, "postgres", Postgres, run)
}

const databasesVariable = "GORMOWN_TEST_DATABASES"

// on runs a subtest, unless GORMOWN_TEST_DATABASES leaves its database out.
func on(t *testing.T, name string, create func(testing.TB) *DB, run func(t *testing.T, db *DB)) {
	t.Helper()
	chosen := strings.FieldsFunc(os.Getenv(databasesVariable), func(r rune) bool { return r == ',' })
	for _, c := range chosen {
		if !slices.Contains([]string{"sqlite", "postgres", "mysql", "mariadb"}, c) {
			t.Fatalf("testdb: %s names %q, which is none of sqlite, postgres, mysql and mariadb", databasesVariable, c)
		}
	}
	if len(chosen) == 0 || slices.Contains(chosen, name) {
		t.Run(name, func(t *testing.T) { run(t, create(t)) })
	}
}

// SQLite returns a new SQLite database. It is a file, so that every connection
// sees the same data and locks work as they do in production.
func SQLite(t testing.TB) *DB {
	t.Helper()
	const options = "?_busy_timeout=10000&_journal_mode=WAL&_synchronous=OFF"
	return &DB{
		Name:      "sqlite",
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
		Name:      "postgres",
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
