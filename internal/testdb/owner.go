package testdb

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"gorm.io/driver/postgres"
	"gorm.io/gorm"
)

// Owner is a PostgreSQL database whose DSN connects as an unprivileged role. That
// role owns the schema and the tables that it creates, as an application's would.
type Owner struct {
	*DB
	// Role is the name of the role, and of its schema.
	Role string
	// Admin is the same schema under the server's own role, which sees all rows.
	Admin *DB
}

// Unprivileged returns a new database with a role of its own. A server named by
// GORMOWN_TEST_POSTGRES must be reached as a superuser for this.
func Unprivileged(t testing.TB) *Owner {
	t.Helper()
	a := shared.connect(t)
	role, password := "test_"+strings.ToLower(rand.Text()), rand.Text()
	// The default search path starts with the role's name, so it holds behind a pooler too.
	const create = "CREATE ROLE %s LOGIN NOSUPERUSER NOBYPASSRLS PASSWORD '%s'; CREATE SCHEMA AUTHORIZATION %[1]s"
	if err := a.exec(fmt.Sprintf(create, role, password)); err != nil {
		t.Fatalf("testdb: create a role: %v", err)
	}
	t.Cleanup(func() {
		if err := a.exec(fmt.Sprintf("DROP OWNED BY %s CASCADE; DROP ROLE %[1]s", role)); err != nil {
			t.Errorf("testdb: drop role %s (is a transaction still open?): %v", role, err)
		}
	})
	dsn := withSearchPath(a.dsn, role)
	return &Owner{
		DB:    &DB{Dialect: "postgres", DSN: withSetting(withSetting(dsn, "user", role), "password", password), dialector: postgres.Open},
		Role:  role,
		Admin: &DB{Dialect: "postgres", DSN: dsn, dialector: postgres.Open},
	}
}

// With returns the same PostgreSQL database with one more setting in its DSN.
func (d *DB) With(name, value string) *DB {
	return &DB{Dialect: d.Dialect, DSN: withSetting(d.DSN, name, value), dialector: d.dialector}
}

// SimpleProtocol returns the same PostgreSQL database with GORM's PreferSimpleProtocol.
func (d *DB) SimpleProtocol() *DB {
	return &DB{Dialect: d.Dialect, DSN: d.DSN, dialector: simpleProtocol}
}

func simpleProtocol(dsn string) gorm.Dialector {
	return postgres.New(postgres.Config{DSN: dsn, PreferSimpleProtocol: true})
}

// withSetting accepts both forms of DSN: a URL, and keyword=value pairs, of which the last wins.
func withSetting(dsn, name, value string) string {
	u, err := url.Parse(dsn)
	if err != nil || (u.Scheme != "postgres" && u.Scheme != "postgresql") {
		return dsn + " " + name + "=" + value
	}
	query := u.Query()
	query.Set(name, value)
	u.RawQuery = query.Encode()
	return u.String()
}
