package testdb

import (
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

const (
	// mysqlHomeVariable names the directory that MySQL is installed in, with the server in bin/mysqld.
	mysqlHomeVariable = "GORMOWN_MYSQL_84"
	// mysqlOptionsVariable holds further options for each DSN, such as interpolateParams=true&clientFoundRows=true.
	mysqlOptionsVariable = "GORMOWN_TEST_MYSQL_OPTIONS"
)

// errNotInstalled skips a test, as errNoPostgres does.
var errNotInstalled = errors.New("its server is not installed")

// The servers of this test process.
var (
	sharedMySQL   = sharedMySQLServer{product: "MySQL"}
	sharedMariaDB = sharedMySQLServer{product: "MariaDB", maria: true}
)

// MySQL returns a new database on a MySQL server that the tests share.
func MySQL(t testing.TB) *DB {
	t.Helper()
	return &DB{Name: "mysql", Dialect: "mysql", DSN: sharedMySQL.newDatabase(t), dialector: openWithTextUUIDs}
}

// MariaDB returns a new database on a MariaDB server that the tests share.
func MariaDB(t testing.TB) *DB {
	t.Helper()
	return &DB{Name: "mariadb", Dialect: "mysql", DSN: sharedMariaDB.newDatabase(t), dialector: mysql.Open}
}

// EachMySQL is [Each] for MySQL and MariaDB alone.
func EachMySQL(t *testing.T, run func(t *testing.T, db *DB)) {
	t.Helper()
	on(t, "mysql", MySQL, run)
	on(t, "mariadb", MariaDB, run)
}

// StartMySQL starts a server for a program that is no test, and returns the DSN of an empty database on it.
func StartMySQL(maria bool) (dsn string, stop func() error, err error) {
	server, err := startMySQL(maria)
	if err != nil {
		return "", nil, err
	}
	pool, err := sql.Open("mysql", server.dsn(""))
	if err == nil {
		_, err = pool.Exec("CREATE DATABASE main")
		err = errors.Join(err, pool.Close())
	}
	if err != nil {
		return "", nil, errors.Join(err, server.stop())
	}
	return server.dsn("main") + "?parseTime=true", server.stop, nil
}

type sharedMySQLServer struct {
	product string
	maria   bool

	once    sync.Once
	started *mysqlServer
	admin   admin
	err     error
}

// newDatabase starts the server on first need, and returns the DSN of a database that is dropped when the test ends.
func (s *sharedMySQLServer) newDatabase(t testing.TB) string {
	t.Helper()
	s.once.Do(func() {
		if s.started, s.err = startMySQL(s.maria); s.err == nil {
			s.admin.pool, s.err = sql.Open("mysql", s.started.dsn(""))
		}
	})
	if errors.Is(s.err, errNotInstalled) && !inCI() {
		t.Skipf("testdb: %s: %v", s.product, s.err)
	}
	if s.err != nil {
		t.Fatalf("testdb: %s: %v", s.product, s.err)
	}
	name := "test_" + strings.ToLower(rand.Text())
	if err := s.admin.exec("CREATE DATABASE " + name); err != nil {
		t.Fatalf("testdb: create a database: %v", err)
	}
	t.Cleanup(func() {
		if err := s.admin.exec("DROP DATABASE IF EXISTS " + name); err != nil {
			t.Errorf("testdb: drop database %s (is a transaction still open?): %v", name, err)
		}
	})
	dsn := s.started.dsn(name) + "?parseTime=true"
	if options := os.Getenv(mysqlOptionsVariable); options != "" {
		dsn += "&" + options
	}
	return dsn
}

// close says so if the server's tests were skipped.
func (s *sharedMySQLServer) close() (err error) {
	if errors.Is(s.err, errNotInstalled) && !inCI() {
		announce(fmt.Sprintf("testdb: the %s tests were SKIPPED: %v", s.product, s.err))
	}
	if s.admin.pool != nil {
		err = s.admin.pool.Close()
	}
	if s.started != nil {
		err = errors.Join(err, s.started.stop())
	}
	return err
}

// withOption adds an option of the driver, or a session variable, to a MySQL DSN that has some already. The last of a name wins.
func withOption(dsn, name, value string) string {
	return dsn + "&" + name + "=" + url.QueryEscape(value)
}

// textUUIDs migrates type:uuid to char(36), as gormown has MySQL do, so that a handle without the plugin can make the tables.
type textUUIDs struct{ *mysql.Dialector }

func openWithTextUUIDs(dsn string) gorm.Dialector {
	return textUUIDs{mysql.Open(dsn).(*mysql.Dialector)}
}

func (d textUUIDs) DataTypeOf(field *schema.Field) string {
	if strings.EqualFold(string(field.DataType), "uuid") {
		return "char(36)"
	}
	return d.Dialector.DataTypeOf(field)
}

func (d textUUIDs) Migrator(db *gorm.DB) gorm.Migrator {
	m := d.Dialector.Migrator(db).(mysql.Migrator)
	m.Migrator.Dialector = d
	return m
}
