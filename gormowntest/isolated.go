package gormowntest

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/gormown/gormown"
)

// Isolated fails the test if show gives the viewer anything of the owner's.
//
// It calls show as both callers, has add store some data as the owner, and calls show
// as the viewer, the owner and the viewer. The viewer's result must be as it was, to the
// last field, and so must the error if there is one. That catches rows, counts, sums and
// rendered pages alike, however show came by them: in shadow mode, under AsSystem,
// through db.DB() or from a cache.
//
// It also fails where it could prove nothing: if the owner's result does not change
// or is an error, if the viewer's changes by itself, or if gormown refuses the
// viewer's statement for another reason than the policy.
func Isolated[T any](t testing.TB, viewer, owner Caller, add func(context.Context) error, show func(context.Context) (T, error)) {
	t.Helper()
	if err := isolated(viewer, owner, add, func(caller Caller) (snapshot, error) {
		result, err := show(caller)
		return snapshotOf(result, err), err
	}); err != nil {
		t.Errorf("gormowntest: %v", err)
	}
}

func isolated(viewer, owner Caller, add func(context.Context) error, show func(Caller) (snapshot, error)) error {
	// Until the data is there an error, such as "not found", is a result like any other.
	ownerBefore, _ := show(owner)
	first, _ := show(viewer)
	before, _ := show(viewer)
	if changes := first.changes(before); changes != "" {
		return fmt.Errorf("nothing to compare: what %s gets changes by itself; leave out clocks and random values:%s", viewer, changes)
	}
	if err := add(owner); err != nil {
		return fmt.Errorf("nothing to compare: adding data as %s: %w", owner, err)
	}
	after, viewerErr := show(viewer)
	if changes := before.changes(after); changes != "" {
		return fmt.Errorf("%s is shown something of %s:%s", viewer, owner, changes)
	}
	ownerAfter, err := show(owner)
	last, _ := show(viewer) // the owner's call may have filled a cache
	if changes := before.changes(last); changes != "" {
		return fmt.Errorf("%s is shown something of %s, once the latter has seen it:%s", viewer, owner, changes)
	}
	_, misspelled := errors.AsType[*gormown.UnknownPermissionError](viewerErr)
	switch {
	case err != nil:
		return fmt.Errorf("nothing to compare: it fails for %s too: %w", owner, err)
	case ownerBefore.changes(ownerAfter) == "":
		return fmt.Errorf("nothing to compare: %s does not see the added data either", owner)
	case errors.Is(viewerErr, gormown.ErrNoPrincipal), errors.Is(viewerErr, gormown.ErrUnscopable), misspelled:
		return fmt.Errorf("nothing to compare: it cannot run for %s: %w", viewer, viewerErr)
	}
	return nil
}
