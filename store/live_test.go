package store_test

import (
	"context"
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestLivePrincipalTakesOneQueryColdAndNoneWarm(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n, tap := liveTapped(t, db, store.Options{})
		n.seed(t)
		var want []gormown.Membership
		for _, teams := range []int{0, 1, 40} {
			for len(want) < teams {
				id := fmt.Sprintf("t%02d", len(want))
				require.NoError(t, n.SaveTeam(liveSystem, &store.Team{ID: id, Name: id, Roles: []string{"idle", "chatter"}}))
				require.NoError(t, n.SetMember(liveSystem, id, "ann", "owner", "idle"))
				want = append(want, gormown.Membership{TeamID: id, Roles: []string{"idle", "owner"}})
			}
			for _, queries := range []int64{1, 0} {
				require.Equal(t, queries, tap.count(func() {
					p, err := n.Principal(t.Context(), "ann")
					require.NoError(t, err)
					require.Equal(t, want, p.Teams)
					require.Equal(t, []string{"chatter", "idle"}[:min(teams+1, 2)], p.Roles)
				}))
			}
		}
		tap.awaitPolls(t, 2)
		require.Zero(t, tap.count(func() { require.Equal(t, "ok", n.ask("ann")) }), "a poll keeps the cache")
		for _, queries := range []int64{1, 0} {
			require.Equal(t, queries, tap.count(func() { require.Equal(t, "nobody", n.ask("stranger")) }))
		}
		for _, id := range []any{nil, 0, "", 1.5, "a\x00b", "\xff", strings.Repeat("x", 300)} {
			_, err := n.Principal(t.Context(), id)
			require.ErrorIs(t, err, gormown.ErrNoPrincipal, "%q", id)
		}
	})
}

func TestLiveCacheIsBounded(t *testing.T) {
	const size, asked = 20, 200
	n, tap := liveTapped(t, testdb.SQLite(t), store.Options{CacheSize: size})
	n.seed(t)
	for i := range asked {
		n.ask(fmt.Sprint("stranger", i))
	}
	misses := tap.count(func() {
		for i := asked - 1; i >= 0; i-- {
			n.ask(fmt.Sprint("stranger", i))
		}
	})
	require.GreaterOrEqual(t, misses, int64(asked-size))
	require.Less(t, misses, int64(asked))

	for _, large := range []any{strings.Repeat("x", 10_000), make([]any, 100), map[string]any{"inner": make([]any, 100)}} {
		n.edit(t, "ann", func(u *store.User) { u.Attrs = map[string]any{"large": large} })
		require.Equal(t, "ok", n.ask("ann"))
		require.EqualValues(t, 1, tap.count(func() { n.ask("ann") }), "a %T outweighs the cache", large)
	}
}

func TestLivePrincipalSharesNothingWithTheCache(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n := liveOpen(t, db.Open(t), store.Options{}).seed(t)
		attrs := func() map[string]any { return map[string]any{"list": []any{map[string]any{"n": int64(1)}}} }
		n.edit(t, "ann", func(u *store.User) { u.Attrs = attrs() })
		require.NoError(t, n.SaveTeam(liveSystem, &store.Team{ID: "red", Name: "Red"}))
		require.NoError(t, n.SetMember(liveSystem, "red", "ann", "idle"))
		for range 3 {
			p, err := n.Principal(t.Context(), "ann")
			require.NoError(t, err)
			require.Equal(t, gormown.Principal{
				UserID: "ann", Roles: []string{"chatter"}, Attrs: attrs(), Teams: []gormown.Membership{{TeamID: "red", Roles: []string{"idle"}}},
			}, p)
			p.Roles[0], p.Teams[0].Roles[0], p.Teams[0].TeamID, p.Attrs["more"] = "x", "x", "x", "x"
			p.Attrs["list"].([]any)[0].(map[string]any)["n"] = "x"
		}
	})
}

func TestLiveResolveThatRacesARevocationIsNotCached(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n, tap := liveTapped(t, db, store.Options{})
		n.seed(t)
		read, revoked, answer := make(chan struct{}), make(chan struct{}), make(chan string, 1)
		tap.after.Store(new(func() { close(read); <-revoked }))
		go func() { answer <- n.ask("ann") }()
		liveReceive(t, read)
		n.setRoles(t, "ann")
		close(revoked)
		require.Equal(t, "ok", liveReceive(t, answer), "it read before the revocation")
		require.Equal(t, "denied", n.ask("ann"))
	})
}

// liveChurn grants and revokes among requests. Each change must hold as soon as it returns.
func liveChurn(t *testing.T, n *liveNode) {
	t.Helper()
	var (
		done     atomic.Bool
		requests sync.WaitGroup
	)
	defer requests.Wait()
	defer done.Store(true)
	for range 3 {
		requests.Go(func() {
			for !done.Load() && assert.Contains(t, []string{"ok", "denied"}, n.ask("ann")) {
				time.Sleep(50 * time.Microsecond)
			}
		})
	}
	for range 15 {
		n.setRoles(t, "ann")
		require.Equal(t, "denied", n.ask("ann"))
		n.setRoles(t, "ann", "chatter")
		require.Equal(t, "ok", n.ask("ann"))
	}
}

func TestLiveRevocationHoldsAtOnce(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) { liveChurn(t, liveOpen(t, db.Open(t), store.Options{}).seed(t)) })
}

func TestLiveRevocationReachesAnotherProcess(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n, other := liveOpen(t, db.Open(t), store.Options{}).seed(t), liveSpawn(t, db, time.Hour)
		other.expect("open", "ok")
		other.expect("guard ann", "ok")
		n.setRoles(t, "ann")
		other.expect("wait", "denied")
		other.expect("ask ann", "denied")

		n.setRoles(t, "ann", "chatter")
		other.await("ask ann", "ok")
		require.NoError(t, n.SaveRole(liveSystem, &store.Role{Role: gormown.Role{Name: "spare", Permissions: []string{liveHub}}}))
		n.setPermissions(t, "chatter")
		other.await("ask ann", "denied")

		require.Equal(t, "denied", n.ask("bob"))
		other.expect("delete bob", "ok")
		liveAwait(t, "nobody", func() string { return n.ask("bob") })
	})
}

func TestLiveOutageFailsClosedAndEnds(t *testing.T) {
	server := testdb.OwnPostgres(t)
	n := liveOpen(t, server.Open(t), store.Options{MaxStale: liveShort}).seed(t)
	other, patient := liveSpawn(t, server.DB, liveShort), liveSpawn(t, server.DB, time.Hour)
	for _, p := range []*liveProcess{other, patient} {
		p.expect("open", "ok")
		p.expect("guard ann", "ok")
	}
	guarded := n.guard(t, n.as(t, "ann"))

	server.Stop(t)
	require.ErrorIs(t, liveCause(t, guarded), store.ErrUnavailable)
	require.Equal(t, "unavailable", n.ask("ann"))
	require.ErrorIs(t, n.DeleteUser(liveSystem, "bob"), store.ErrUnavailable)
	other.expect("wait", "unavailable")
	other.expect("ask ann", "unavailable")
	other.expect("guard ann", "unavailable")
	patient.expect("ask ann", "ok")
	patient.expect("ask bob", "unavailable") // not in its cache

	server.Start(t)
	liveAwait(t, "ok", func() string { return n.ask("ann") })
	other.await("guard ann", "ok")
	n.setRoles(t, "ann")
	require.Equal(t, "denied", n.ask("ann"))
	for _, p := range []*liveProcess{other, patient} {
		p.expect("wait", "denied")
		p.await("ask ann", "denied")
	}

	server.Restart(t)
	other.await("delete ann", "ok")
	liveAwait(t, "nobody", func() string { return n.ask("ann") })
	patient.await("ask ann", "nobody")
}

func TestLiveOtherDataUnderTheSameVersionIsReadAfterAnOutage(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		n, pool := liveOpen(t, db.Open(t), store.Options{MaxStale: liveShort}).seed(t), livePool(t, db.Open(t))
		require.Equal(t, "ok", n.ask("ann"))
		liveExec(t, pool, `ALTER TABLE gormown_state RENAME TO away`)
		liveAwait(t, "unavailable", func() string { return n.ask("ann") })
		liveExec(t, pool, `DELETE FROM gormown_user_roles`, `ALTER TABLE away RENAME TO gormown_state`)
		liveAwait(t, "denied", func() string { return n.ask("ann") })
	})
}

func TestLiveSlowChangeDoesNotStopRequests(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		liveOpen(t, db.Open(t), store.Options{}).seed(t)
		var n *liveNode
		var meanwhile string
		n = liveOpen(t, db.Open(t), store.Options{MaxStale: liveShort, OnPolicyChange: func(context.Context, *sql.Tx, *gormown.Plugin) error {
			time.Sleep(2 * liveShort)
			meanwhile = n.ask("ann")
			return nil
		}})
		n.setPermissions(t, "idle", "HUB_Other")
		require.Equal(t, "ok", meanwhile)
	})
}

func TestLiveOnOneConnection(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		handle := db.Open(t)
		livePool(t, handle).SetMaxOpenConns(1)
		n := liveOpen(t, handle, store.Options{}).seed(t)
		liveChurn(t, n)
		guarded := n.guard(t, n.as(t, "ann"))
		n.setPermissions(t, "chatter")
		require.ErrorIs(t, liveCause(t, guarded), gormown.ErrDenied)
	})
}

// liveImpatient is an SQLite database whose connections do not wait for a lock.
func liveImpatient(t *testing.T, journal string) *testdb.DB {
	db := testdb.SQLite(t)
	db.DSN = filepath.Join(t.TempDir(), "test.db") + "?_busy_timeout=0&_synchronous=OFF&_journal_mode=" + journal
	return db
}

func TestLiveWithoutABusyTimeout(t *testing.T) {
	t.Run("changes take turns", func(t *testing.T) {
		db := liveImpatient(t, "WAL")
		n, other := liveOpen(t, db.Open(t), store.Options{}).seed(t), liveOpen(t, db.Open(t), store.Options{})
		var writer sync.WaitGroup
		defer writer.Wait()
		writer.Go(func() {
			for i := range 50 {
				assert.NoError(t, other.SaveUser(liveSystem, &store.User{ID: fmt.Sprint("u", i)}))
			}
		})
		liveChurn(t, n)
	})
	t.Run("a request waits for a writer", func(t *testing.T) {
		db := liveImpatient(t, "DELETE")
		n := liveOpen(t, db.Open(t), store.Options{MaxStale: time.Hour})
		db.DSN = strings.Replace(db.DSN, "_busy_timeout=0", "_busy_timeout=10000", 1)
		writer := livePool(t, db.Open(t))
		writer.SetMaxOpenConns(1)
		liveExec(t, writer, "BEGIN EXCLUSIVE")
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		_, err := n.Principal(ctx, "ann")
		require.ErrorIs(t, err, context.DeadlineExceeded)
		answer := make(chan string, 1)
		go func() { answer <- n.ask("ann") }()
		time.Sleep(20 * time.Millisecond)
		liveExec(t, writer, "COMMIT")
		require.Equal(t, "nobody", liveReceive(t, answer))
	})
}

// A transaction pooler gives each transaction any session. So the store must leave nothing in one, and expect nothing of one.
func TestLiveKeepsNoSessionState(t *testing.T) {
	handle, err := gorm.Open(postgres.New(postgres.Config{DSN: testdb.Postgres(t).DSN, PreferSimpleProtocol: true}), &gorm.Config{Logger: logger.Discard})
	require.NoError(t, err)
	pool := livePool(t, handle)
	t.Cleanup(func() { require.NoError(t, pool.Close()) })
	pool.SetMaxOpenConns(1)
	n := liveOpen(t, handle, store.Options{}).seed(t)
	for range 2 {
		n.edit(t, "ann", func(u *store.User) { u.Name += `O'Neil $1 \` })
		require.Equal(t, "ok", n.ask("ann"))
		page, err := n.Users(liveSystem, store.Query{Search: `'neil $1 \`})
		require.NoError(t, err)
		require.Len(t, page.Items, 1)
		for _, state := range []string{
			`pg_prepared_statements`, `pg_listening_channels()`, `pg_cursors WHERE is_holdable`, `pg_settings WHERE source = 'session'`,
			`pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()`, `pg_class WHERE relnamespace = pg_my_temp_schema()`,
		} {
			var count int
			require.NoError(t, pool.QueryRow(`SELECT count(*) FROM `+state).Scan(&count))
			require.Zero(t, count, state)
		}
		liveExec(t, pool, "DISCARD ALL")
	}
}

func TestLiveOptionsAreChecked(t *testing.T) {
	db := testdb.SQLite(t)
	for _, options := range []store.Options{{CacheSize: -1}, {MaxStale: -1}, {MaxStale: time.Millisecond}} {
		_, err := liveTryOpen(db.Open(t), options)
		require.ErrorIs(t, err, store.ErrInvalid)
	}
	_, err := store.Open(t.Context(), db.Open(t), gormown.New(gormown.Config{}), store.Options{})
	require.ErrorContains(t, err, "db.Use")
}
