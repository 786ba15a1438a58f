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
	// Role is the name of the role. The schema has its owner's name.
	Role string
	// Admin is the same schema under the server's own role, which sees all rows.
	Admin *DB
}

// Unprivileged returns a new database with a role of its own. A server named by
// GORMOWN_TEST_POSTGRES must be reached as a superuser for this.
func Unprivileged(t testing.TB) *Owner {
	t.Helper()
	a := shared.connect(t)
	// The default search path starts with the role's name, so it holds behind a pooler too.
	role, password := a.newRole(t, "CREATE SCHEMA AUTHORIZATION %[1]s")
	admin := &DB{Name: "postgres", Dialect: "postgres", DSN: withSearchPath(a.dsn, role), dialector: postgres.Open}
	return &Owner{DB: admin.With("user", role).With("password", password), Role: role, Admin: admin}
}

// Guest returns the same database under a further role, which may use the schema and owns nothing.
func (o *Owner) Guest(t testing.TB) *Owner {
	t.Helper()
	role, password := shared.connect(t).newRole(t, "GRANT USAGE ON SCHEMA "+o.Role+" TO %[1]s")
	return &Owner{DB: o.Admin.With("user", role).With("password", password), Role: role, Admin: o.Admin}
}

// newRole makes a role that is dropped when the test ends, and runs a statement in which %[1]s is its name.
func (a *admin) newRole(t testing.TB, statement string) (role, password string) {
	t.Helper()
	role, password = "test_"+strings.ToLower(rand.Text()), rand.Text()
	if err := a.exec(fmt.Sprintf("CREATE ROLE %s LOGIN NOSUPERUSER NOBYPASSRLS PASSWORD '%s'; "+statement, role, password)); err != nil {
		t.Fatalf("testdb: create a role: %v", err)
	}
	t.Cleanup(func() {
		if err := a.exec(fmt.Sprintf("DROP OWNED BY %s CASCADE; DROP ROLE %[1]s", role)); err != nil {
			t.Errorf("testdb: drop role %s (is a transaction still open?): %v", role, err)
		}
	})
	return role, password
}

// With returns the same database on a server with one more setting in its DSN.
// On MySQL, the value of a session variable is SQL: With("sql_mode", "'ANSI'").
func (d *DB) With(name, value string) *DB {
	if d.Dialect == "mysql" {
		return &DB{Name: d.Name, Dialect: d.Dialect, DSN: withOption(d.DSN, name, value), dialector: d.dialector}
	}
	return &DB{Name: d.Name, Dialect: d.Dialect, DSN: withSetting(d.DSN, name, value), dialector: d.dialector}
}

// SimpleProtocol returns the same PostgreSQL database with GORM's PreferSimpleProtocol.
func (d *DB) SimpleProtocol() *DB {
	return &DB{Name: d.Name, Dialect: d.Dialect, DSN: d.DSN, dialector: simpleProtocol}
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
