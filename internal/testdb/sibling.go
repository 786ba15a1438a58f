package testdb

import (
	"testing"

	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
)

// Sibling returns a new, empty database of the same kind.
func (d *DB) Sibling(t testing.TB) *DB {
	t.Helper()
	return map[string]func(testing.TB) *DB{"sqlite": SQLite, "postgres": Postgres, "mysql": MySQL, "mariadb": MariaDB}[d.Name](t)
}

// Over returns a dialector that uses an open connection to the database, such as a transaction.
func (d *DB) Over(conn gorm.ConnPool) gorm.Dialector {
	switch d.Dialect {
	case "sqlite":
		return sqlite.New(sqlite.Config{Conn: conn})
	case "postgres":
		return postgres.New(postgres.Config{Conn: conn})
	}
	return mysql.New(mysql.Config{Conn: conn})
}
