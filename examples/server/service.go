package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	gormlogger "gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/sheets"
	"github.com/gormown/gormown/store"
)

type service struct {
	db      *gorm.DB
	plugin  *gormown.Plugin
	store   *store.Store
	hub     hub
	imports *importJobs
	logger  *slog.Logger
	// fingerprintKey keeps whoever is given an export from guessing the cells that were deleted from it.
	fingerprintKey []byte
}

func openService(ctx context.Context, dsn string, logger *slog.Logger) (*service, error) {
	if dsn == "" {
		return nil, errors.New("-db takes " + databases)
	}
	db, err := gorm.Open(dialector(dsn), &gorm.Config{
		Logger:  gormlogger.Discard,                                                      // httpauth.WriteError logs what fails
		NowFunc: func() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }, // what every database keeps
		// Tasks and projects keep their rows when deleted, so nothing that refers to one is left dangling.
		DisableForeignKeyConstraintWhenMigrating: true,
	})
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	s := &service{db: db, logger: logger, imports: newImportJobs(), plugin: gormown.New(gormown.Config{
		Models: models,
		// The tags of Task name this role. What it grants is in the store.
		Policy:    gormown.Policy{ImpliedRoles: []string{"admin"}, Permissions: sheets.Permissions()},
		Directory: store.Directory{},
		Audit:     gormown.LogTo(logger),
	})}
	if err := s.prepare(ctx); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

const databases = "a SQLite file, a postgres:// DSN, or a MySQL DSN such as user:password@tcp(host)/name"

func dialector(dsn string) gorm.Dialector {
	if strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://") {
		return postgres.Open(dsn)
	}
	separator := "?"
	if strings.Contains(dsn, "?") {
		separator = "&"
	}
	if strings.Contains(dsn, "@tcp(") || strings.Contains(dsn, "@unix(") {
		// Without clientFoundRows, an update that changes no value would count no row, and look like a missing one.
		return mysql.Open(dsn + separator + "parseTime=true&loc=UTC&clientFoundRows=true")
	}
	// Writers wait for each other, and readers for nobody.
	return sqlite.Open(dsn + separator + "_busy_timeout=10000&_journal_mode=WAL&_txlock=immediate")
}

func (s *service) prepare(ctx context.Context) error {
	pool, err := s.db.DB()
	if err != nil {
		return err
	}
	pool.SetMaxOpenConns(20)
	pool.SetMaxIdleConns(20)
	if err := s.db.Use(s.plugin); err != nil {
		return err
	}
	if err := s.db.WithContext(gormown.AsSystem(ctx, "migrate")).AutoMigrate(models...); err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	if s.fingerprintKey, err = s.secretNamed(gormown.AsSystem(ctx, "read the key of exports"), "fingerprints"); err != nil {
		return err
	}
	if s.store, err = store.Open(ctx, s.db, s.plugin, store.Options{}); err != nil {
		return err
	}
	return s.seed(gormown.AsSystem(ctx, "seed the demo"))
}

func (s *service) close() error {
	s.imports.close()
	pool, err := s.db.DB()
	if err != nil {
		return err
	}
	if s.store != nil {
		err = s.store.Close()
	}
	return errors.Join(err, pool.Close())
}
