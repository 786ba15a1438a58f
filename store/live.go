package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"
)

// versions is the one row of gormown_state. Every change counts up all, and one to the policy also policy.
type versions struct{ schema, all, policy int64 }

// state is what a process knows at one version of the store. A change replaces it.
type state struct {
	versions
	principals *principalCache
	// problems says why parts of the stored policy are not in force.
	problems map[partKey]string
	// rewardsAbsence is set if the policy may give a user more for lacking a role or a team.
	rewardsAbsence bool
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
	case v.schema < 0:
		return *v, fmt.Errorf("store: the table gormown_state has the schema version %d; restore its row", v.schema)
	case v.schema > int64(len(migrations)):
		return *v, fmt.Errorf("store: the database has schema version %d, and this program knows only %d; upgrade the program", v.schema, len(migrations))
	}
	return *v, nil
}

func (s *Store) takeTurn(ctx context.Context) (release func(), err error) {
	return s.take(ctx, s.turn)
}

// take waits for one of a channel's places.
func (s *Store) take(ctx context.Context, places chan struct{}) (release func(), err error) {
	select {
	case places <- struct{}{}:
		return func() { <-places }, nil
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

// refresh confirms the state, or replaces it. To confirm it takes no turn, so a slow change does not make it stale.
func (s *Store) refresh(ctx context.Context) error {
	asked := time.Since(s.opened)
	v, err := readVersions(ctx, s.db)
	if err != nil && v == (versions{}) {
		s.interrupted.Store(true)
		return err
	}
	if now := s.current.Load(); now == nil || now.versions != v || s.interrupted.Load() {
		release, err := s.takeTurn(ctx)
		if err != nil {
			return err
		}
		defer release()
		if err := s.reload(ctx); err != nil {
			if now != nil && now.versions != v {
				s.expire()
			}
			return err
		}
	}
	for {
		if last := s.reached.Load(); last >= int64(asked) || s.reached.CompareAndSwap(last, int64(asked)) {
			return nil
		}
	}
}

// expire makes the state stale at once. It is for a change that this process has
// seen and cannot follow, such as a newer schema: that change may be a revocation.
func (s *Store) expire() {
	if trusted := s.untilStale() > 0; trusted {
		s.reached.Store(-int64(s.options.MaxStale))
		_ = s.advance(s.current.Load().versions, nil, concernsAll) // wakes the guards; only a policy can fail
	}
}

// reload brings the process to the latest version. It writes only if there are changes to settle.
func (s *Store) reload(ctx context.Context) error {
	if err := s.reloadSnapshot(ctx); !errors.Is(err, errUnsettled) {
		return err
	}
	c, err := s.lock(ctx)
	if err != nil {
		return err
	}
	_ = c.tx.Rollback() // it wrote nothing
	return nil
}

// reloadSnapshot reads the versions and the policy from one snapshot.
func (s *Store) reloadSnapshot(ctx context.Context) error {
	tx, err := s.beginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it wrote nothing
	v, err := readVersions(ctx, s.db.on(tx))
	if err != nil {
		return err
	}
	return s.catchUp(ctx, s.db.on(tx), v)
}

// catchUp brings the process to a committed version. It returns errUnsettled if that must be settled first.
func (s *Store) catchUp(ctx context.Context, c conn, v versions) (err error) {
	now := s.current.Load()
	anew := s.interrupted.Swap(false) || now == nil
	if !anew && now.versions == v {
		return nil
	}
	defer func() {
		if err != nil && anew {
			s.interrupted.Store(true)
		}
	}()
	var concerns []concern
	if !anew {
		if concerns, err = readConcerns(ctx, c, now.all, v.all); err != nil {
			return err
		}
	}
	if concerns == nil {
		if after, err := unsettledAfter(ctx, c); err != nil || after != nil {
			return cmp.Or(err, errUnsettled)
		}
		concerns = concernsAll
	}
	var next *assembly
	if anew || now.policy != v.policy {
		parts, err := readParts(ctx, c)
		if err != nil {
			return err
		}
		if next, err = s.assemble(parts); err != nil {
			return err
		}
	}
	return s.advance(v, next, concerns)
}

// advance replaces the state. The policy is nil if it stays.
func (s *Store) advance(v versions, policy *assembly, concerns []concern) error {
	now := s.current.Load()
	next := &state{versions: v, outdated: make(chan struct{})}
	if now != nil && now.principals.outdate(concerns, v.all) {
		next.principals = now.principals
	} else {
		next.principals = newPrincipalCache(s.options.CacheSize)
	}
	if policy == nil {
		next.problems, next.rewardsAbsence = now.problems, now.rewardsAbsence
	} else {
		if err := s.plugin.SetPolicy(policy.preview.Policy()); err != nil {
			return err
		}
		next.problems, next.rewardsAbsence = policy.problems, rewardsAbsence(policy.preview.Policy())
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
		if err := s.probe(ctx); err != nil {
			return nil, fmt.Errorf("%w: its state is out of date: %w", ErrUnavailable, err)
		}
	}
	return s.current.Load(), nil
}

// probe refreshes a stale state for one request at a time, so that an outage ends in no rush for connections.
func (s *Store) probe(ctx context.Context) error {
	const patience = time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	release, err := s.take(ctx, s.probing)
	if err != nil {
		return err
	}
	defer release()
	if s.untilStale() > 0 {
		return nil
	}
	return s.refresh(ctx)
}
