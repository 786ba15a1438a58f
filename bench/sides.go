package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/bench/ent"
)

const (
	handName    = "hand"
	gormownName = "gormown"
	rlsName     = "rls"
	pgrlsName   = "pgrls"
	entName     = "ent"
	casbinName  = "casbin"
)

var sideNames = []string{handName, gormownName, rlsName, pgrlsName, entName, casbinName}

var sideDescriptions = map[string]string{
	handName:    "plain GORM with `Where(\"" + ownerFilter + "\")`; stamps rows and omits the hidden column by hand",
	gormownName: "the plugin, with a new principal attached for each call",
	rlsName:     "hand-made row-level security under plain GORM: a transaction, one `set_config` statement, settings read once for each statement",
	pgrlsName:   "the plugin with its generated row-level security on as well",
	entName:     "ent with privacy rules that filter. Unlike GORM it opens no transaction for one write, and its join is a second query",
	casbinName:  "plain GORM fetches, in pages for a list, and Casbin checks each row",
}

// relation says how a list gets its tasks' projects.
type relation int

const (
	alone relation = iota
	joined
	preloaded
)

const listLength = 50

// fetched turns what a side has read into tasks, once the clock has stopped.
type fetched func() []Task

// service is what an application does with tasks. On a row beyond the caller's reach,
// it does nothing or returns an error for which isRefusal holds.
type service interface {
	get(ctx context.Context, c *caller, id uuid.UUID) (fetched, error)
	newest(ctx context.Context, c *caller, with relation) (fetched, error)
	count(ctx context.Context, c *caller) (int64, error)
	create(ctx context.Context, c *caller, titles []string, budget int) error
	update(ctx context.Context, c *caller, id uuid.UUID, title string) error
	save(ctx context.Context, c *caller, task Task) error
	remove(ctx context.Context, c *caller, id uuid.UUID) error
}

func isRefusal(err error) bool {
	return errors.Is(err, gorm.ErrRecordNotFound) || errors.Is(err, gormown.ErrDenied) || errors.Is(err, errCasbinDenied) || ent.IsNotFound(err)
}

// side is one way to enforce ownership, without and with a hidden column.
type side struct {
	name          string
	plain, hidden service
}

// openSides returns those of the named sides that the database has, and reports those that fail.
func openSides(ctx context.Context, d *database, names []string, fail func(error)) (sides []side) {
	// The generated policies come first: see confine.
	for _, name := range []string{pgrlsName, rlsName, handName, gormownName, entName, casbinName} {
		r := map[string]role{rlsName: handMadeRole, pgrlsName: generatedRole}[name]
		if !slices.Contains(names, name) || r != "" && d.dialect != postgresDialect || name == entName && isMySQL(d.dialect) {
			continue
		} else if r == "" {
			r = plainRole
		}
		pool := d.connect(r)
		plain, plainErr := openService[Task](ctx, d, pool, name, false)
		hidden, hiddenErr := openService[GuardedTask](ctx, d, pool, name, true)
		if err := errors.Join(plainErr, hiddenErr, confine(ctx, d, r)); err != nil {
			fail(fmt.Errorf("%s, %s: %w", d.dialect, name, err))
			continue
		}
		sides = append(sides, side{name, plain, hidden})
	}
	slices.SortFunc(sides, func(a, b side) int { return slices.Index(names, a.name) - slices.Index(names, b.name) })
	return sides
}

func openService[T model](ctx context.Context, d *database, pool *sql.DB, name string, hidden bool) (service, error) {
	switch name {
	case entName:
		return newEntService(d.dialect, pool, hidden), nil
	case gormownName, pgrlsName:
		db, err := d.gorm(pool, gormown.New(configFor[T]()))
		if err == nil && name == pgrlsName {
			err = enableGenerated[T](ctx, d, db)
		}
		return &gormService[T]{as: withPrincipal(db)}, err
	}
	db, err := d.gorm(pool)
	if err != nil {
		return nil, err
	}
	s := &gormService[T]{as: withContext(db), filters: name == handName, stamps: true, omits: hidden}
	switch name {
	case rlsName:
		s.as = withSettings(db)
	case casbinName:
		return newCasbinService(db, s)
	}
	return s, nil
}
