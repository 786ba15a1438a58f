package admin

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// BenchmarkPages renders whole pages with 100,000 users, who are all in one team.
func BenchmarkPages(b *testing.B) {
	for _, open := range []func(testing.TB) *testdb.DB{testdb.SQLite, testdb.Postgres} {
		db := open(b)
		s := openSite(b, db)
		addUsers(s, 100_000)
		pool, err := s.config.DB.DB()
		require.NoError(b, err)
		_, err = pool.Exec(`INSERT INTO gormown_memberships SELECT id, 'design', '' FROM gormown_users WHERE id <> 'alice'`)
		require.NoError(b, err)
		if db.Dialect == "postgres" { // as its autovacuum would
			_, err = pool.Exec(`ANALYZE gormown_users, gormown_memberships`)
			require.NoError(b, err)
		}
		late, err := s.st.Users(s.system, store.Query{Search: "user 9990", Limit: 1})
		require.NoError(b, err)
		for _, page := range [][2]string{
			{"first", "users"}, {"late", "users?after=" + late.Next}, {"search-common", "users?q=user"}, {"search-rare", "users?q=u99999@"},
			{"picker", "teams/membership?team=design"}, {"members", "teams/members?id=design"}, {"reach", "reach?entity=Post&key=1"},
		} {
			b.Run(db.Dialect+"/"+page[0], func(b *testing.B) {
				s.t = b
				for b.Loop() {
					s.get(200, page[1])
				}
			})
		}
	}
}
