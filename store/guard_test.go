package store_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestGuardEndsByEveryRoute(t *testing.T) {
	type step func(*testing.T, *liveNode)
	must := func(change func(*liveNode) error) step {
		return func(t *testing.T, n *liveNode) { require.NoError(t, change(n)) }
	}
	direct := func(t *testing.T, n *liveNode) { n.setRoles(t, "bob", "chatter") }
	throughTeam := func(t *testing.T, n *liveNode) {
		require.NoError(t, n.SaveTeam(liveSystem, &store.Team{ID: "red", Name: "Red", Roles: []string{"chatter"}}))
		require.NoError(t, n.SetMember(liveSystem, "red", "bob"))
	}
	declare := func(roles ...string) step {
		return must(func(n *liveNode) error {
			return n.Import(liveSystem, gormown.Policy{Permissions: []gormown.Permission{{ID: liveHub, Roles: roles}}})
		})
	}
	inActiveTeam := func(t *testing.T, n *liveNode) {
		declare("idle")(t, n)
		require.NoError(t, n.SaveTeam(liveSystem, &store.Team{ID: "red", Name: "Red"}))
		require.NoError(t, n.SetMember(liveSystem, "red", "bob", "idle"))
	}
	leave := must(func(n *liveNode) error { return n.RemoveMember(liveSystem, "red", "bob") })
	for _, c := range []struct {
		name          string
		grant, revoke step
		activeTeam    any
		want          string
	}{
		{"role taken", direct, func(t *testing.T, n *liveNode) { n.setRoles(t, "bob") }, nil, "denied"},
		{"role edited", direct, func(t *testing.T, n *liveNode) { n.setPermissions(t, "chatter") }, nil, "denied"},
		{"role deleted", direct, must(func(n *liveNode) error { return n.DeleteRole(liveSystem, "chatter") }), nil, "denied"},
		{"user disabled", direct, func(t *testing.T, n *liveNode) { n.edit(t, "bob", func(u *store.User) { u.Disabled = true }) }, nil, "nobody"},
		{"user deleted", direct, must(func(n *liveNode) error { return n.DeleteUser(liveSystem, "bob") }), nil, "nobody"},
		{"team left", throughTeam, leave, nil, "denied"},
		{"team deleted", throughTeam, must(func(n *liveNode) error { return n.DeleteTeam(liveSystem, "red") }), nil, "denied"},
		{"team's role taken", throughTeam, must(func(n *liveNode) error {
			return n.SaveTeam(liveSystem, &store.Team{ID: "red", Name: "Red", Version: 1})
		}), nil, "denied"},
		{"role in the team taken", inActiveTeam, must(func(n *liveNode) error { return n.SetMember(liveSystem, "red", "bob") }), "red", "denied"},
		{"active team left", inActiveTeam, leave, "red", "denied"},
		{"declaration replaced", inActiveTeam, declare(), "red", "denied"},
		{"declaration deleted", inActiveTeam, must(func(n *liveNode) error { return n.DeletePermission(liveSystem, liveHub) }), "red", "denied"},
	} {
		t.Run(c.name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *testdb.DB) {
				n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
				c.grant(t, n)
				guarded := n.guard(t, gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "bob", ActiveTeamID: c.activeTeam}))
				c.revoke(t, n)
				require.Equal(t, c.want, liveOutcome(liveCause(t, guarded)))
			})
		})
	}
}

func TestGuardGoesByTheStore(t *testing.T) {
	n := liveOpen(t, testdb.SQLite(t).Open(t), store.Options{}).seed(t)
	for want, ctx := range map[error]context.Context{
		gormown.ErrDenied:      gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "bob", Roles: []string{"chatter"}}),
		gormown.ErrNoPrincipal: t.Context(),
	} {
		_, _, err := n.Guard(ctx, liveHub)
		require.ErrorIs(t, err, want)
	}
	_, _, err := n.Guard(n.as(t, "ann"), "HUB_Caht")
	require.ErrorAs(t, err, new(*gormown.UnknownPermissionError))
}

func TestGuardOutlastsUnrelatedChanges(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n, tap := liveTapped(t, db, store.Options{MaxStale: 2 * liveShort})
		guarded := n.seed(t).guard(t, n.as(t, "ann"))
		n.setRoles(t, "bob", "idle")
		n.setPermissions(t, "idle", liveHub)
		n.setRoles(t, "ann", "idle")
		require.NoError(t, n.DeleteRole(liveSystem, "chatter"))
		tap.awaitPolls(t, 7) // longer than MaxStale
		require.NoError(t, context.Cause(guarded))
	})
}

// liveWatched returns two stores on one database. Only the second is tapped.
func liveWatched(t *testing.T, db *testdb.DB, maxStale time.Duration) (admin, n *liveNode, tap *liveTap) {
	admin = liveOpen(t, db.Open(t), store.Options{}).seed(t)
	n, tap = liveTapped(t, db, store.Options{MaxStale: maxStale})
	return admin, n, tap
}

func TestGuardOutlastsAMoveToARoleThatIsNewerThanItsPolicy(t *testing.T) {
	admin, n, tap := liveWatched(t, testdb.SQLite(t), time.Hour)
	guarded := n.guard(t, n.as(t, "ann"))
	asking, moved := make(chan struct{}), make(chan struct{})
	tap.before.Store(new(func(ctx context.Context) error {
		tap.before.Store(nil)
		close(asking)
		<-moved
		return ctx.Err()
	}))
	admin.edit(t, "ann", func(u *store.User) { u.Name = "Ann" })
	liveReceive(t, asking)
	require.NoError(t, admin.SaveRole(liveSystem, &store.Role{Role: gormown.Role{Name: "newer", Permissions: []string{liveHub}}}))
	admin.setRoles(t, "ann", "newer")
	close(moved)
	tap.awaitPolls(t, 5)
	require.NoError(t, context.Cause(guarded))
}

func TestGuardOutlastsAFailedQuery(t *testing.T) {
	admin, n, tap := liveWatched(t, testdb.SQLite(t), time.Hour)
	guarded := n.guard(t, n.as(t, "ann"))
	tap.before.Store(new(func(context.Context) error {
		tap.before.Store(nil)
		return errors.New("connection reset")
	}))
	admin.setRoles(t, "ann")
	require.ErrorIs(t, liveCause(t, guarded), gormown.ErrDenied)
	require.Nil(t, tap.before.Load())
}

func TestGuardEndsWhileItsQueryHangs(t *testing.T) {
	admin, n, tap := liveWatched(t, testdb.SQLite(t), liveShort)
	guarded := n.guard(t, n.as(t, "ann"))
	tap.before.Store(new(func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	}))
	admin.setRoles(t, "ann")
	require.ErrorIs(t, liveCause(t, guarded), store.ErrUnavailable)
}

func TestGuardsTakeFewConnections(t *testing.T) {
	admin, n, tap := liveWatched(t, testdb.SQLite(t), time.Hour)
	require.NoError(t, admin.SaveTeam(liveSystem, &store.Team{ID: "red", Name: "Red", Roles: []string{"chatter"}}))
	guards := make([]context.Context, 50)
	for i := range guards {
		id := fmt.Sprint("u", i)
		require.NoError(t, admin.SaveUser(liveSystem, &store.User{ID: id}))
		require.NoError(t, admin.SetMember(liveSystem, "red", id))
		guards[i] = n.guard(t, n.as(t, id))
	}
	var running, crowded atomic.Int64
	tap.before.Store(new(func(context.Context) error {
		defer running.Add(-1)
		if running.Add(1) > 4 {
			crowded.Add(1)
		}
		time.Sleep(liveTick)
		return nil
	}))
	require.NoError(t, admin.DeleteTeam(liveSystem, "red"))
	for _, guarded := range guards {
		require.ErrorIs(t, liveCause(t, guarded), gormown.ErrDenied)
	}
	require.Zero(t, crowded.Load())
}

// liveAwaitGoroutines waits until so many goroutines that a method of the store began are left.
func liveAwaitGoroutines(t *testing.T, want int) {
	t.Helper()
	stacks := make([]byte, 1<<20)
	liveAwait(t, fmt.Sprint(want), func() string {
		return fmt.Sprint(strings.Count(string(stacks[:runtime.Stack(stacks, true)]), "created by github.com/gormown/gormown/store."))
	})
}

func TestGuardLeavesNoGoroutine(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		n.setRoles(t, "bob", "chatter")
		parent, cancel := context.WithCancel(n.as(t, "ann"))
		defer cancel()
		orphaned, revoked, closed := n.guard(t, parent), n.guard(t, n.as(t, "bob")), n.guard(t, n.as(t, "ann"))
		stopped, stop, err := n.Guard(n.as(t, "ann"), liveHub)
		require.NoError(t, err)
		liveAwaitGoroutines(t, 5) // one follows the changes

		stop()
		cancel()
		n.setRoles(t, "bob")
		require.ErrorIs(t, liveCause(t, stopped), context.Canceled)
		require.ErrorIs(t, liveCause(t, orphaned), context.Canceled)
		require.ErrorIs(t, liveCause(t, revoked), gormown.ErrDenied)
		liveAwaitGoroutines(t, 2)

		require.NoError(t, n.Close())
		require.ErrorIs(t, liveCause(t, closed), store.ErrUnavailable)
		liveAwaitGoroutines(t, 0)
	})
}

func TestLiveClosedStoreRefusesAll(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		ann := n.as(t, "ann")
		require.NoError(t, n.Close())
		require.NoError(t, n.Close())
		require.Equal(t, "unavailable", n.ask("ann"))
		require.ErrorIs(t, n.DeleteUser(liveSystem, "bob"), store.ErrUnavailable)
		_, _, err := n.Guard(ann, liveHub)
		require.ErrorIs(t, err, store.ErrUnavailable)
		require.NoError(t, livePool(t, n.db).Ping())
	})
}

func TestGuardOfAJob(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		never := func(context.Context) error { return errors.New("it ran") }
		require.ErrorIs(t, n.Job(liveSystem, "bob", "Sweep", never), gormown.ErrDenied)
		require.ErrorIs(t, n.Job(t.Context(), "stranger", "Sweep", never), gormown.ErrNoPrincipal)

		own := errors.New("the job's own")
		for _, result := range []error{nil, own} {
			var inside context.Context
			require.Equal(t, result, n.Job(liveSystem, "ann", "Sweep", func(ctx context.Context) error {
				inside = ctx
				return result
			}))
			p, _ := gormown.PrincipalFrom(inside)
			require.Equal(t, "ann", p.UserID)
			require.Error(t, inside.Err(), "its guard ends with it")
		}

		err := n.Job(t.Context(), "ann", "Sweep", func(ctx context.Context) error {
			n.setRoles(t, "ann")
			liveReceive(t, ctx.Done())
			return ctx.Err()
		})
		require.ErrorIs(t, err, gormown.ErrDenied)
		require.ErrorIs(t, err, context.Canceled)
	})
}
