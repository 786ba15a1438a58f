package store_test

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func version1(t *testing.T) string {
	dump, err := os.ReadFile("testdata/schema-v1.sql")
	require.NoError(t, err)
	return string(dump)
}

func TestUnderLogicalReplication(t *testing.T) {
	const publish = "CREATE PUBLICATION cdc FOR ALL TABLES"
	server := testdb.OwnPostgres(t) // the publication would cover other tests' tables
	pool := livePool(t, server.Open(t))
	for name, start := range map[string]func(t *testing.T) *liveNode{
		"published first": func(t *testing.T) *liveNode {
			liveExec(t, pool, publish)
			return liveOpen(t, server.Open(t), store.Options{}).seed(t)
		},
		"published later": func(t *testing.T) *liveNode {
			defer liveExec(t, pool, publish)
			return liveOpen(t, server.Open(t), store.Options{}).seed(t)
		},
		"written by the first release": func(t *testing.T) *liveNode {
			liveExec(t, pool, version1(t), publish, `CREATE TABLE notes (id BIGINT PRIMARY KEY, title TEXT)`, `INSERT INTO notes VALUES (1, 'open')`)
			n := liveOpen(t, server.Open(t), store.Options{})
			liveCheckVersion1(t, n, 0)
			return n
		},
	} {
		t.Run(name, func(t *testing.T) {
			liveExec(t, pool, "DROP PUBLICATION IF EXISTS cdc", "DROP SCHEMA public CASCADE", "CREATE SCHEMA public")
			n := start(t)
			require.Equal(t, "ok", n.ask("ann"))
			require.NoError(t, n.DeleteUser(liveSystem, "ann"))
			require.Equal(t, "nobody", n.ask("ann"))

			var unidentified, version int
			require.NoError(t, pool.QueryRow(`SELECT count(*), (SELECT schema_version FROM gormown_state) FROM pg_class c WHERE relname LIKE 'gormown%' AND relkind = 'r'
				AND relreplident <> 'f' AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)`).Scan(&unidentified, &version))
			require.Zero(t, unidentified)
			require.Equal(t, 1, version, "processes of the first release keep running")
		})
	}
}

func TestOpenDoesNotDependOnSettingTheReplicaIdentity(t *testing.T) {
	owner := testdb.Unprivileged(t)
	guest, pool := owner.Guest(t), livePool(t, owner.Open(t))
	liveExec(t, pool, version1(t))
	require.NoError(t, liveOpen(t, owner.Open(t), store.Options{}).Close()) // only the owner can add tables
	liveExec(t, pool, "ALTER TABLE gormown_state REPLICA IDENTITY DEFAULT", "GRANT ALL ON ALL TABLES IN SCHEMA "+owner.Role+" TO "+guest.Role)
	opens := func(db *testdb.DB, want string) {
		t.Helper()
		require.Equal(t, "ok", liveOpen(t, db.Open(t), store.Options{}).ask("ann"))
		var identity string
		require.NoError(t, pool.QueryRow(`SELECT CAST(relreplident AS text) FROM pg_class WHERE oid = to_regclass('gormown_state')`).Scan(&identity))
		require.Equal(t, want, identity)
	}
	opens(guest.DB, "d")
	opens(owner.With("default_transaction_read_only", "on"), "d")
	backup := owner.Open(t).Begin()
	defer backup.Rollback()
	require.NoError(t, backup.Exec("LOCK gormown_state IN ACCESS SHARE MODE").Error)
	opens(owner.DB, "d")
	backup.Rollback()
	opens(owner.DB, "f")
}

func TestOnASharedCache(t *testing.T) {
	for _, options := range []string{"mode=memory", "_journal_mode=WAL", "_txlock=immediate"} {
		t.Run(options, func(t *testing.T) {
			db := testdb.SQLite(t)
			db.DSN = "file:" + filepath.Join(t.TempDir(), "shared.db") + "?cache=shared&_synchronous=OFF&" + options
			writer := liveOpen(t, db.Open(t), store.Options{MaxStale: time.Hour}).seed(t)
			other := liveOpen(t, db.Open(t), store.Options{MaxStale: time.Hour})
			const rounds = 60
			var callers sync.WaitGroup
			for name, n := range map[string]*liveNode{"a": writer, "b": other} {
				callers.Go(func() {
					for i := range rounds {
						assert.NoError(t, n.SaveUser(liveSystem, &store.User{ID: fmt.Sprint(name, i), Roles: []string{"idle"}}))
					}
				})
				callers.Go(func() {
					for range 3 * rounds {
						_, err := n.Users(liveSystem, store.Query{})
						assert.NoError(t, err)
						assert.Equal(t, "ok", n.ask("ann"))
					}
				})
			}
			callers.Wait()
			var users int
			require.NoError(t, livePool(t, db.Open(t)).QueryRow("SELECT count(*) FROM gormown_users").Scan(&users))
			require.Equal(t, 2+2*rounds, users)
		})
	}
}
