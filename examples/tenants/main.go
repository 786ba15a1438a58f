// Tenants runs the service that docs/tenants.md builds: two customers on one database.
package main

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"path/filepath"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

func main() {
	dir, err := os.MkdirTemp("", "gormown-tenants-")
	if err != nil {
		log.Fatal(err)
	}
	// A file, as each connection to ":memory:" would get a database of its own.
	db, err := gorm.Open(sqlite.Open(filepath.Join(dir, "tenants.db?_busy_timeout=5000")), &gorm.Config{Logger: logger.Discard})
	if err == nil {
		err = run(context.Background(), os.Stdout, db)
	}
	if err = errors.Join(err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, db *gorm.DB) error {
	s, err := open(ctx, db)
	if err != nil {
		return err
	}
	err = (&story{service: s, ctx: ctx, out: out}).tell()
	return errors.Join(err, s.store.Close())
}
