//go:build !unix

package testdb

import (
	"fmt"
	"testing"
)

// server is never started here: it relies on a Unix socket and a POSIX shell.
type server struct{}

func startServer() (*server, error) {
	return nil, fmt.Errorf("%w (on this system only a DSN works)", errNoPostgres)
}

func (*server) dsn() string { return "" }

func (*server) start() error { return nil }

func (*server) halt() error { return nil }

func (*server) stop() error { return nil }

// PgBouncer skips the test, as it too relies on a Unix socket and a POSIX shell.
func (*Owner) PgBouncer(t testing.TB, _ int) *DB {
	t.Helper()
	t.Skip("testdb: PgBouncer cannot be started on this system")
	return nil
}
