package admin

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// crowd adds to 100,000 users. All are in the organization acme and in the team design, and each
// is in one of 10,000 further teams and 1,000 units. Each has a post, and an entry in the audit log.
var crowd = []string{
	`INSERT INTO gormown_memberships SELECT id, 'design', '' FROM gormown_users WHERE id <> 'alice'`,
	`INSERT INTO gormown_organization_teams SELECT 't' || id, 'Team ' || id, 'team ' || id || ' t' || id, 1, 'acme' FROM gormown_users WHERE name LIKE 'User ____' OR name LIKE 'User 10___'`,
	`INSERT INTO gormown_units SELECT 'n' || id, 'Unit ' || id, 'unit ' || id || ' n' || id, 1, 'acme', '' FROM gormown_users WHERE name LIKE 'User 1___'`,
	`UPDATE gormown_users SET organization_id = 'acme', unit_id = 'n' || (1000 + CAST(id AS INTEGER) % 1000) WHERE name LIKE 'User %'`,
	`INSERT INTO gormown_organization_memberships SELECT id, 't' || (1000 + CAST(id AS INTEGER) % 10000), '', 'acme' FROM gormown_users WHERE name LIKE 'User %'`,
	`INSERT INTO gormown_audit SELECT 100 + CAST(id AS INTEGER), 0, 'admin', '', 'create', 'user', id, 'admin user ' || folded || ' acme unit ' || unit_id || '` + "\x1f" + `admin admin@example.com', '',
		'{"ID":"' || id || '","Name":"' || name || '","Email":"' || email || '","UnitID":"' || unit_id || '","OrganizationID":"acme","Attrs":null,"Roles":null,"Disabled":false,"Version":1}'
		FROM gormown_users WHERE name LIKE 'User %'`,
	`INSERT INTO gormown_changes SELECT id, 0, 'acme', subject, '' FROM gormown_audit WHERE id > 100`,
	`INSERT INTO posts (id, user_id, title, fee) SELECT 100 + CAST(id AS INTEGER), id, 'Post of ' || name, 1 FROM gormown_users WHERE name LIKE 'User %'`,
	`UPDATE gormown_additions SET settled_entry = (SELECT max(id) FROM gormown_audit)`,
}

// BenchmarkPages renders whole pages of a large store.
func BenchmarkPages(b *testing.B) {
	for _, open := range []func(testing.TB) *testdb.DB{testdb.SQLite, testdb.Postgres} {
		db := open(b)
		s := openSite(b, db)
		require.NoError(b, s.st.SaveOrganization(s.system, &store.Organization{ID: "acme", Name: "Acme"}))
		addUsers(s, 100_000)
		pool, err := s.config.DB.DB()
		require.NoError(b, err)
		for _, statement := range crowd {
			_, err = pool.Exec(statement)
			require.NoError(b, err)
		}
		if db.Dialect == "postgres" { // as its autovacuum would
			_, err = pool.Exec(`ANALYZE`)
			require.NoError(b, err)
		}
		require.NoError(b, s.st.DeleteUser(s.system, "bob"))
		late, err := s.st.Users(s.system, store.Query{Search: "user 9990", Limit: 1})
		require.NoError(b, err)
		for _, page := range [][2]string{
			{"first", "users"}, {"late", "users?after=" + late.Next}, {"search-common", "users?q=user"}, {"search-rare", "users?q=u99999@"},
			{"organization-users", "users?in=acme"}, {"teams", "teams"}, {"teams-search", "teams?q=9999"}, {"organization-teams", "teams?in=acme"},
			{"picker", "teams/membership?team=design"}, {"user-form", "users/edit?id=5"},
			{"user-choices", "choices?kind=users&q=u99999@"}, {"team-choices", "choices?kind=teams&q=999"},
			{"members", "teams/members?id=design"}, {"few-members", "teams/members?id=t5000"}, {"memberships", "users/teams?id=5"}, {"unit", "units/delete?id=n1500"},
			{"former", "users/former"}, {"organization-former", "users/former?in=acme"},
			{"audit", "audit"}, {"audit-search", "audit?q=u77@"}, {"organization-audit", "audit?in=acme"}, {"organization-audit-search", "audit?in=acme&q=u77@"},
			{"reach", "reach?entity=Post&key=1"}, {"row-common", "explain?user=admin&entity=Post&row=post"}, {"row-rare", "explain?user=admin&entity=Post&row=of+user+99999"},
		} {
			b.Run(db.Dialect+"/"+page[0], func(b *testing.B) {
				s.t = b
				for b.Loop() {
					s.get(200, page[1])
				}
			})
		}
		b.Run(db.Dialect+"/delete-team", func(b *testing.B) {
			s.t = b
			for b.Loop() {
				b.StopTimer()
				s.submit(303, "teams/edit", "id", "everyone", "name", "Everyone")
				_, err = pool.Exec(`INSERT INTO gormown_memberships SELECT id, 'everyone', '' FROM gormown_users`)
				require.NoError(b, err)
				b.StartTimer()
				s.send(303, formRequest("teams/delete?id=everyone", nil))
			}
		})
	}
}
