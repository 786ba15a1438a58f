package main

import (
	"context"
	"database/sql"
	"fmt"
	"path/filepath"
)

// openSQLite gives all sides one pool, as a write empties the cache of every other connection.
func (d *database) openSQLite(ctx context.Context, dir string, o options) error {
	const settings = "?_journal_mode=WAL&_synchronous=OFF&_busy_timeout=10000&_cache_size=-65536"
	dsn := filepath.Join(dir, fmt.Sprintf("sqlite-%d.db", o.rows)) + settings
	d.title = "SQLite"
	d.admin = d.adopt(sql.OpenDB(&countingSQLite{dsn: dsn, trips: &d.trips}))
	d.connect = func(role) *sql.DB { return d.admin }
	return d.admin.QueryRowContext(ctx, "SELECT sqlite_version() || ' (WAL, synchronous off, 64 MiB of cache for each connection)'").Scan(&d.version)
}
