//go:build !unix

package testdb

import "fmt"

// mysqlServer is never started here: it relies on a Unix socket and a POSIX shell.
type mysqlServer struct{}

func startMySQL(bool) (*mysqlServer, error) {
	return nil, fmt.Errorf("%w, or cannot be started on this system", errNotInstalled)
}

func (*mysqlServer) dsn(string) string { return "" }

func (*mysqlServer) stop() error { return nil }
