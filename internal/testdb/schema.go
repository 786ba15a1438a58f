package testdb

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"strings"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // registers the "pgx" driver
)

// adminTimeout bounds the wait for a server that does not answer, and for the
// locks of a transaction that a test left open.
const adminTimeout = 30 * time.Second

// admin hands out schemas on one server, whoever started it.
type admin struct {
	dsn  string
	pool *sql.DB
}

func openAdmin(dsn string) (*admin, error) {
	pool, err := sql.Open("pgx", dsn)
	if err != nil {
		return nil, fmt.Errorf("open PostgreSQL: %w", err)
	}
	return &admin{dsn: dsn, pool: pool}, nil
}

// newSchema returns the DSN of a schema that is dropped when the test ends.
func (a *admin) newSchema(t testing.TB) string {
	t.Helper()
	// Random, because several test processes may share a server.
	name := "test_" + strings.ToLower(rand.Text())
	if err := a.exec("CREATE SCHEMA " + name); err != nil {
		t.Fatalf("testdb: create a schema: %v", err)
	}
	t.Cleanup(func() {
		if err := a.exec("DROP SCHEMA IF EXISTS " + name + " CASCADE"); err != nil {
			t.Errorf("testdb: drop schema %s (is a transaction still open?): %v", name, err)
		}
	})
	return withSearchPath(a.dsn, name)
}

func (a *admin) exec(statement string) error {
	ctx, cancel := context.WithTimeout(context.Background(), adminTimeout)
	defer cancel()
	_, err := a.pool.ExecContext(ctx, statement)
	return err
}

func withSearchPath(dsn, schema string) string { return withSetting(dsn, "search_path", schema) }
