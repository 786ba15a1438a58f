package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	gormlogger "gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/store"
)

type service struct {
	db     *gorm.DB
	plugin *gormown.Plugin
	store  *store.Store
	hub    hub
	logger *slog.Logger
}

func openService(ctx context.Context, dsn string, logger *slog.Logger) (*service, error) {
	if dsn == "" {
		return nil, errors.New("-db takes a SQLite file, or a postgres:// DSN")
	}
	db, err := gorm.Open(dialector(dsn), &gorm.Config{
		Logger:  gormlogger.Discard, // httpauth.WriteError logs what fails
		NowFunc: func() time.Time { return time.Now().UTC().Truncate(time.Microsecond) },
	})
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	s := &service{db: db, logger: logger, plugin: gormown.New(gormown.Config{
		Models: []any{&Task{}},
		// The tags of Task name this role. What it grants is in the store.
		Policy:    gormown.Policy{ImpliedRoles: []string{"admin"}},
		Directory: store.Directory{},
		Audit:     gormown.LogTo(logger),
	})}
	if err := s.prepare(ctx); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func dialector(dsn string) gorm.Dialector {
	if strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://") {
		return postgres.Open(dsn)
	}
	separator := "?"
	if strings.Contains(dsn, "?") {
		separator = "&"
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
	if err := s.db.WithContext(ctx).AutoMigrate(&Task{}); err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	if err := s.db.Use(s.plugin); err != nil {
		return err
	}
	if s.store, err = store.Open(ctx, s.db, s.plugin, store.Options{}); err != nil {
		return err
	}
	return s.seed(gormown.AsSystem(ctx, "seed the demo"))
}

func (s *service) close() error {
	pool, err := s.db.DB()
	if err != nil {
		return err
	}
	if s.store != nil {
		err = s.store.Close()
	}
	return errors.Join(err, pool.Close())
}

func (s *service) routes() http.Handler {
	api := http.NewServeMux()
	api.Handle("GET /tasks", handler(s.listTasks))
	api.Handle("POST /tasks", handler(s.createTask))
	api.Handle("GET /tasks/{id}", handler(s.getTask))
	api.Handle("PATCH /tasks/{id}", handler(s.updateTask))
	api.Handle("DELETE /tasks/{id}", handler(s.deleteTask))
	api.Handle("GET /events", handler(s.streamEvents))
	api.Handle("GET /me/permissions", httpauth.Permissions(s.plugin))

	signedIn := httpauth.Middleware(s.identify, httpauth.Options{Challenge: `X-Demo-User realm="tasks"`, Logger: s.logger})
	return loopbackOnly(signedIn(api))
}

// identify stands where a real service verifies a session or a token.
func (s *service) identify(r *http.Request) (gormown.Principal, error) {
	id, known := accounts[r.Header.Get("X-Demo-User")]
	if !known {
		return gormown.Principal{}, gormown.ErrNoPrincipal
	}
	p, err := s.store.Principal(r.Context(), id)
	if len(p.Teams) == 1 {
		p.ActiveTeamID = p.Teams[0].TeamID // their new tasks go to this team
	}
	return p, err
}

// handler answers for its error with a problem document.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if err := h(w, r); err != nil {
		httpauth.WriteError(w, r, err)
	}
}
