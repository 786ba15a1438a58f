package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/cache"
)

// versions is the one row of gormown_state. Every change counts up all, and one to the policy also policy.
type versions struct{ schema, all, policy int64 }

// state is what a process knows at one version of the store. A change replaces
// it whole, so a principal that was read before cannot be cached after.
type state struct {
	versions
	principals *cache.Cache[string, *gormown.Principal]
	// problems says why parts of the stored policy are not in force.
	problems map[partKey]string
	// outdated is closed when the state is replaced.
	outdated chan struct{}
}

func readVersions(ctx context.Context, c conn) (versions, error) {
	v, err := selectOne(ctx, c, func(v *versions) []any { return []any{&v.schema, &v.all, &v.policy} },
		`SELECT schema_version, version, policy_version FROM gormown_state`)
	switch {
	case err != nil:
		return versions{}, err
	case v == nil:
		return versions{}, errors.New("store: the table gormown_state is empty; restore its row")
	case v.schema > int64(len(migrations)):
		return *v, newerSchema(v.schema)
	}
	return *v, nil
}

func (s *Store) takeTurn(ctx context.Context) (release func(), err error) {
	select {
	case s.turn <- struct{}{}:
		return func() { <-s.turn }, nil
	case <-s.life.Done():
		return nil, errClosed
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

var errClosed = fmt.Errorf("%w: it is closed", ErrUnavailable)

// follow polls rather than listens: that works on SQLite and through a pooler,
// and needs nothing set up again after the server restarts.
func (s *Store) follow() {
	defer close(s.stopped)
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-s.life.Done():
			return
		case <-ticker.C:
			ctx, cancel := context.WithTimeout(s.life, s.options.MaxStale)
			_ = s.refresh(ctx) // a lasting failure reaches the callers of fresh
			cancel()
		}
	}
}

func (s *Store) refresh(ctx context.Context) error {
	release, err := s.takeTurn(ctx)
	if err != nil {
		return err
	}
	defer release()
	asked := time.Since(s.opened)
	v, err := readVersions(ctx, s.db)
	if now := s.current.Load(); err == nil && (now == nil || now.policy != v.policy) {
		err = s.reload(ctx)
	} else if err == nil {
		err = s.catchUp(ctx, s.db, v)
	}
	if err == nil {
		s.reached.Store(int64(asked))
	}
	return err
}

// reload reads the versions and the policy from one snapshot.
func (s *Store) reload(ctx context.Context) error {
	options := &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead}
	if s.db.sqlite {
		options = nil
	}
	tx, err := s.pool.BeginTx(ctx, options)
	if err != nil {
		return fmt.Errorf("store: %w", err)
	}
	defer func() { _ = tx.Rollback() }() // it wrote nothing
	v, err := readVersions(ctx, s.db.on(tx))
	if err != nil {
		return err
	}
	return s.catchUp(ctx, s.db.on(tx), v)
}

// catchUp brings the process to a committed version.
func (s *Store) catchUp(ctx context.Context, c conn, v versions) error {
	now := s.current.Load()
	if now != nil && now.versions == v {
		return nil
	}
	var next *assembly
	if now == nil || now.policy != v.policy {
		parts, err := readParts(ctx, c)
		if err != nil {
			return err
		}
		if next, err = s.assemble(parts); err != nil {
			return err
		}
	}
	return s.advance(v, next)
}

// advance replaces the state. The policy is nil if it stays.
func (s *Store) advance(v versions, policy *assembly) error {
	now := s.current.Load()
	// The cache holds up to two generations.
	next := &state{versions: v, principals: cache.New[string, *gormown.Principal](max(1, s.options.CacheSize/2)), outdated: make(chan struct{})}
	if policy == nil {
		next.problems = now.problems
	} else {
		if err := s.plugin.SetPolicy(policy.preview.Policy()); err != nil {
			return err
		}
		next.problems = policy.problems
	}
	if s.current.Store(next); now != nil {
		close(now.outdated)
	}
	return nil
}

// untilStale is how much longer the state can be trusted.
func (s *Store) untilStale() time.Duration {
	return time.Duration(s.reached.Load()) + s.options.MaxStale - time.Since(s.opened)
}

// fresh returns the state, unless the database has not confirmed it for too long.
func (s *Store) fresh(ctx context.Context) (*state, error) {
	if s.life.Err() != nil {
		return nil, errClosed
	}
	if s.untilStale() <= 0 {
		const patience = time.Second
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		if err := s.refresh(ctx); err != nil {
			return nil, fmt.Errorf("%w: not reached for more than %s: %w", ErrUnavailable, s.options.MaxStale, err)
		}
	}
	return s.current.Load(), nil
}
