package store_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func liveBenchEach(b *testing.B, run func(*testing.B, func(testing.TB) *testdb.DB)) {
	b.Run("sqlite", func(b *testing.B) { run(b, testdb.SQLite) })
	b.Run("postgres", func(b *testing.B) { run(b, testdb.Postgres) })
}

// liveCrowd has the users 1 to size, and a tenth as many teams. Each user and each team has
// a role. A user is in five teams, with a role in one of them. The last user is the administrator.
func liveCrowd(b *testing.B, db *testdb.DB, size int) *liveNode {
	b.Helper()
	// No principal stays in this cache for long, yet each is put there.
	n := liveOpen(b, db.Open(b), store.Options{CacheSize: 24})
	require.NoError(b, n.Seed(liveSystem, gormown.Policy{Roles: []gormown.Role{
		{Name: "admin", Permissions: []string{store.Manage, store.GrantAny}}, {Name: "chatter", Permissions: []string{liveHub}}, {Name: "idle"},
	}}))
	upTo := func(last int) string {
		return fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) `, last)
	}
	const id = "CAST(i AS TEXT)"
	team := fmt.Sprintf("CAST((i + k * 17) %% %d + 1 AS TEXT)", size/10)
	liveExec(b, livePool(b, n.db),
		upTo(size)+`INSERT INTO gormown_users SELECT `+id+`, 'User ' || i, 'user ' || i || ' u' || i || '@example.com ' || i, 1, 'u' || i || '@example.com', '', '', '', FALSE FROM n`,
		upTo(size)+`INSERT INTO gormown_user_roles SELECT `+id+`, 'chatter' FROM n`,
		upTo(size/10)+`INSERT INTO gormown_teams SELECT `+id+`, 'Team ' || i, 'team ' || i, 1 FROM n`,
		upTo(size/10)+`INSERT INTO gormown_team_roles SELECT `+id+`, 'idle' FROM n`,
		upTo(size)+`, five(k) AS (VALUES (0), (1), (2), (3), (4)) INSERT INTO gormown_memberships SELECT `+id+`, `+team+`, '' FROM n, five`,
		upTo(size)+`, one(k) AS (VALUES (0)) INSERT INTO gormown_memberships SELECT `+id+`, `+team+`, 'chatter' FROM n, one`,
		fmt.Sprintf(`INSERT INTO gormown_user_roles VALUES ('%d', 'admin')`, size))
	if db.Dialect == "postgres" { // as its autovacuum would; nothing does so on SQLite
		liveExec(b, livePool(b, n.db), `VACUUM ANALYZE gormown_users, gormown_user_roles, gormown_teams, gormown_team_roles, gormown_memberships`)
	}
	return n
}

func liveMedian(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2])
}

// BenchmarkColdPrincipal takes turns between its measurements, so that all meet the same noise, and reports medians.
func BenchmarkColdPrincipal(b *testing.B) {
	const many, few = 100_000, 1_000
	type user struct {
		ID, Name, Email, UnitID, OrganizationID string
		Disabled                                bool
	}
	measure := func(b *testing.B, create func(testing.TB) *testdb.DB) {
		largeDB, smallDB := create(b), create(b)
		large, small := liveCrowd(b, largeDB, many), liveCrowd(b, smallDB, few)
		take := func(db *testdb.DB) func(string) error {
			plain := db.Open(b).Table("gormown_users").Session(&gorm.Session{})
			return func(id string) error { return plain.Take(&user{}, "id = ?", id).Error }
		}
		resolve := func(n *liveNode) func(string) error {
			return func(id string) error {
				p, err := n.Principal(context.Background(), id)
				if err == nil && len(p.Teams) != 5 {
					err = fmt.Errorf("user %s has %d teams", id, len(p.Teams))
				}
				return err
			}
		}
		runs := []struct {
			size  int
			run   func(id string) error
			times []time.Duration
		}{
			{size: many, run: take(largeDB)},
			{size: many, run: resolve(large)},
			{size: few, run: resolve(small)},
			{size: few, run: take(smallDB)},
		}
		for b.Loop() {
			for _, i := range rand.Perm(len(runs)) {
				id, began := strconv.Itoa(1+rand.IntN(runs[i].size)), time.Now()
				err := runs[i].run(id)
				runs[i].times = append(runs[i].times, time.Since(began))
				require.NoError(b, err)
			}
		}
		get, cold, coldAmongFew := liveMedian(runs[0].times), liveMedian(runs[1].times), liveMedian(runs[2].times)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(get, "get-ns")
		b.ReportMetric(cold, "cold-ns")
		b.ReportMetric(cold/get, "cold/get")
		b.ReportMetric(cold/coldAmongFew, "cold-100k/1k")
		b.ReportMetric(get/liveMedian(runs[3].times), "get-100k/1k")
	}
	liveBenchEach(b, measure)
	// The large tables outgrow SQLite's default page cache of 2 MB.
	b.Run("sqlite-64MB", func(b *testing.B) {
		measure(b, func(t testing.TB) *testdb.DB {
			db := testdb.SQLite(t)
			db.DSN += "&_cache_size=-65536"
			return db
		})
	})
}

func BenchmarkAmongManyUsers(b *testing.B) {
	const size = 100_000
	liveBenchEach(b, func(b *testing.B, create func(testing.TB) *testdb.DB) {
		n := liveCrowd(b, create(b), size)
		admin, turn := n.as(b, strconv.Itoa(size)), 0
		list := func(search string, want int) func(*testing.B) {
			return func(b *testing.B) {
				page, err := n.Users(admin, store.Query{Search: search})
				require.NoError(b, err)
				require.Len(b, page.Items, want)
			}
		}
		for _, c := range []struct {
			name string
			run  func(*testing.B)
		}{
			{"SaveUser", func(b *testing.B) {
				require.NoError(b, n.SaveUser(admin, &store.User{ID: fmt.Sprint("new", turn), Roles: []string{"idle"}}))
			}},
			{"SetMember", func(b *testing.B) {
				require.NoError(b, n.SetMember(admin, 1, 7, []string{"idle", "chatter"}[turn%2]))
			}},
			{"Page", list("", 50)},
			{"Search", list("u99999@", 1)},
			{"Members", func(b *testing.B) {
				page, err := n.Members(admin, 5000, store.Query{})
				require.NoError(b, err)
				require.Len(b, page.Items, 50)
			}},
		} {
			b.Run(c.name, func(b *testing.B) {
				for ; b.Loop(); turn++ {
					c.run(b)
				}
			})
		}
	})
}

// BenchmarkRevocation measures from the start of a change to the end of a guard in another process.
func BenchmarkRevocation(b *testing.B) {
	liveBenchEach(b, func(b *testing.B, create func(testing.TB) *testdb.DB) {
		db := create(b)
		n, other := liveOpen(b, db.Open(b), store.Options{}).seed(b), liveSpawn(b, db, 0)
		other.expect("open", "ok")
		var times []time.Duration
		for b.Loop() {
			n.setRoles(b, "ann", "chatter")
			other.await("guard ann", "ok")
			time.Sleep(rand.N(200 * time.Millisecond)) // out of step with the poll
			began := time.Now()
			n.setRoles(b, "ann")
			other.expect("wait", "denied")
			times = append(times, time.Since(began))
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(liveMedian(times)/1e6, "median-ms")
		b.ReportMetric(float64(slices.Max(times))/1e6, "max-ms")
	})
}
