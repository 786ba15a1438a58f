package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/coltype"
)

// Guard is for work that outlasts a request, such as a stream or a socket. It
// requires a permission of the context's principal, and returns a context that ends
// when the store no longer gives it to that user in that organization, or cannot be reached.
// [context.Cause] then says why. Call stop when the work is done.
//
// The context keeps the principal that it had. To follow other changes of the
// user's roles, resolve the principal again for each query.
func (s *Store) Guard(ctx context.Context, permission string) (guarded context.Context, stop func(), err error) {
	now, err := s.recheck(ctx, permission)
	if err != nil {
		return nil, nil, err
	}
	guarded, cancel := context.WithCancelCause(ctx)
	go func() {
		stale := time.NewTimer(s.untilStale())
		defer stale.Stop()
		for {
			select {
			case <-guarded.Done():
				return
			case <-s.life.Done():
			case <-now.outdated:
			case <-stale.C:
			}
			var err error
			if now, err = s.renew(guarded, permission); err != nil {
				cancel(err)
				return
			}
			stale.Reset(max(pollInterval, s.untilStale()))
		}
	}()
	return guarded, func() { cancel(nil) }, nil
}

// renew is recheck for a guard that is running. It outlasts a failed query, and waits no longer than MaxStale.
func (s *Store) renew(ctx context.Context, permission string) (*state, error) {
	ctx, cancel := context.WithTimeout(ctx, s.options.MaxStale)
	defer cancel()
	defer context.AfterFunc(s.life, cancel)()
	for {
		now, err := s.recheckInTurn(ctx, permission)
		if _, unknown := errors.AsType[*gormown.UnknownPermissionError](err); unknown {
			return nil, fmt.Errorf("%w: the policy no longer has the permission: %w", gormown.ErrDenied, err)
		}
		if !errors.Is(err, ErrUnavailable) || s.untilStale() <= 0 {
			return now, err
		}
		select {
		case <-ctx.Done():
			return nil, err
		case <-time.After(pollInterval / 4):
		}
	}
}

func (s *Store) recheckInTurn(ctx context.Context, permission string) (*state, error) {
	before, err := s.fresh(ctx)
	if err != nil {
		return nil, err
	}
	release, err := s.take(ctx, s.guarding)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	defer release()
	now, err := s.recheck(ctx, permission)
	// The user and the policy are read apart: the user may have moved to a role that is newer than the policy here.
	if errors.Is(err, gormown.ErrDenied) && s.refresh(ctx) == nil && s.current.Load().policy != before.policy {
		return s.recheck(ctx, permission)
	}
	return now, err
}

// recheck requires a permission of the user as the store has them now. The answer holds until the state that it returns is outdated.
func (s *Store) recheck(ctx context.Context, permission string) (*state, error) {
	now, err := s.fresh(ctx)
	if err != nil {
		return nil, err
	}
	if was, signedIn := gormown.PrincipalFrom(ctx); signedIn {
		p, err := s.resolveAgain(ctx, was)
		if err != nil {
			return nil, err
		}
		ctx = renewed(ctx, was, p)
	}
	return now, s.plugin.Require(ctx, permission)
}

// resolveAgain resolves a principal's user in the principal's organization.
func (s *Store) resolveAgain(ctx context.Context, was gormown.Principal) (gormown.Principal, error) {
	if coltype.Missing(was.OrganizationID) {
		return s.principalAt(ctx, was.UserID, "")
	}
	p, err := s.PrincipalIn(ctx, was.UserID, was.OrganizationID)
	if !errors.Is(err, ErrNotMember) {
		return p, err
	}
	if p, err = s.principalAt(ctx, was.UserID, ""); err != nil {
		return p, err
	}
	switch own, err := keepsOwnOrganizations(ctx, s.db, ID(was.UserID), ID(was.OrganizationID)); {
	case err != nil:
		return gormown.Principal{}, fmt.Errorf("%w: %w", ErrUnavailable, err)
	case !own:
		return gormown.Principal{}, ErrNotMember
	}
	return p, nil
}

// Job runs a job as a user who holds, in their home organization, JOB_ followed by its name.
// The job's context has that user's principal, and ends if they lose the permission.
func (s *Store) Job(ctx context.Context, userID any, name string, run func(context.Context) error) error {
	p, err := s.Principal(ctx, userID)
	if err != nil {
		return err
	}
	guarded, stop, err := s.Guard(gormown.WithPrincipal(ctx, p), "JOB_"+name)
	if err != nil {
		return err
	}
	defer stop()
	if err = run(guarded); err != nil && guarded.Err() != nil && ctx.Err() == nil {
		return fmt.Errorf("%w: %w", context.Cause(guarded), err)
	}
	return err
}
