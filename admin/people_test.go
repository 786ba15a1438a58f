package admin

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestANewUserGetsAnID(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.Contains(t, s.submit(422, "users/edit"), "a name or an email")
		form := with(valuesOf(s.get(200, "users/edit")), "name", "Carol")
		s.post(303, "users/edit", form)
		require.Contains(t, s.serving(New(s.config)).post(303, "users/edit", form), "<h1>Carol", "another process gets the same post")
		found, err := s.st.Users(s.system, store.Query{Search: "Carol"})
		require.NoError(t, err)
		require.Len(t, found.Items, 1)
		require.NoError(t, uuid.Validate(found.Items[0].ID))
	})
}

func TestAnIntegerIDIsAskedFor(t *testing.T) {
	type Invoice struct {
		ID      int64
		ClerkID int64 `owninguser:"true"`
	}
	s := startSite(t, testdb.SQLite(t), &Post{}, &Invoice{}).as("1")
	require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "1", Roles: []string{"admin"}}))
	require.Regexp(t, "This is required.* It must suit Invoice.ClerkID", textOf(s.submit(422, "users/edit", "name", "Carol")))
	s.submit(303, "users/edit", "name", "Carol", "id", "2")
}

func TestANumberOutOfRange(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, attrs := range []string{`{"n":1e999}`, `{"n":[{"m":-1e999}]}`} {
			require.Contains(t, textOf(s.submit(422, "users/edit?id=alice", "attrs", attrs)), `The attribute "n" has a number that is too large`)
		}
		require.Empty(t, s.storedUser("alice").Attrs)

		pool, err := s.config.DB.DB()
		require.NoError(t, err)
		_, err = pool.Exec(`UPDATE gormown_users SET attrs = '{"n":1e999}' WHERE id <> 'admin'`)
		require.NoError(t, err)
		require.Contains(t, s.submit(303, "users/edit?id=alice", "name", "Alice"), "1e999")
		s.get(200, "users/access?id=alice")
		s.submit(303, "users/edit?id=alice", "attrs", `{"n":1}`)
		require.Equal(t, map[string]any{"n": int64(1)}, s.storedUser("alice").Attrs)
		s.submit(303, "users/delete?id=bob")
	})
}

func TestOffboarding(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.Regexp(t, "disabled and still owns rows.* Post 1", textOf(s.submit(303, "users/edit?id=alice", "disabled", "on")))
		s.submit(303, "users/delete?id=alice")
		former := s.get(200, linkTo(s.get(200, "users"), "Former")+"?q=ALICE@")
		require.Regexp(t, "alice alice@example.com .* Post: 1", textOf(former))
		require.Empty(t, linkTo(s.submit(303, linkTo(former, "Hand over"), "user_search", "bob@example.com"), "Hand over"))
		require.Equal(t, map[string]string{"1": "bob", "2": "bob"}, s.owners(&Post{}))

		db := s.config.DB.WithContext(s.system)
		require.NoError(t, db.Create(&Post{ID: 3, UserID: new("never-stored")}).Error)
		s.submit(303, "users/rows?id=never-stored", "user", "admin")
		s.get(404, "users/rows?id=nobody")
		s.submit(303, "users/edit", "id", "alice")
		require.Contains(t, s.get(200, "users/former"), "No former users yet")

		s.submit(303, "teams/edit", "id", "art", "name", "Art")
		require.Contains(t, textOf(s.get(200, "teams/delete?id=design")), "this team owns Post 1")
		s.submit(422, "teams/rows?id=design", "team", "design")
		s.submit(303, "teams/delete?id=design")
		s.submit(303, linkTo(s.get(200, "teams/former?q=design"), "Hand over"), "team_search", "Art")
		var post Post
		require.NoError(t, db.First(&post, 1).Error)
		require.Equal(t, []string{"bob", "art"}, []string{*post.UserID, *post.TeamID})
	})
}

func TestFormerUsersOfAnOrganization(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		require.NoError(t, s.st.DeleteUser(s.system, "rival-boss"))
		require.NoError(t, s.st.DeleteTeam(s.system, "rival-team"))
		s.submit(303, "users/delete?id=sam")
		s.get(404, "users/rows?id=rival-boss")
		s.get(404, "teams/rows?id=rival-team")
		require.NotContains(t, textOf(s.as("admin").get(200, "users/former")), "Sam", "who is still in another organization")
		former := s.get(200, "users/former")
		require.NotContains(t, former+s.get(200, "teams/former"), "Rival")
		s.submit(303, linkTo(former, "Hand over"), "user", "al")
		require.Equal(t, map[string]string{"deal": "al", "rival-deal": "sam", "rival-own": "rival-boss"}, s.owners(&Deal{}))
	})
}

func TestUnitsAreNoDeadEnd(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, unit := range [][3]string{{"top", "Head office"}, {"mid", "Sales", "top"}, {"low", "North", "mid"}, {"other", "North"}} {
			s.submit(303, "units/edit", "id", unit[0], "name", unit[1], "parent", unit[2])
		}
		s.submit(303, "users/edit?id=alice", "unit", "mid")
		refusal := s.submit(409, "units/delete?id=mid")
		require.Equal(t, []string{"/admin/users/edit?id=alice", "/admin/units/edit?id=low"}, []string{linkTo(refusal, "alice"), linkTo(refusal, "North")})

		s.submit(303, "organizations/edit", "id", "o", "name", "Acme")
		refusal = s.submit(422, "units/edit?id=low", "organization", "o")
		s.submit(303, linkTo(refusal, "Give Head office an organization"), "organization", "o")
		low, err := s.st.Unit(s.system, "low")
		require.NoError(t, err)
		require.Equal(t, []string{"o", "o", "mid"}, []string{low.OrganizationID, s.storedUser("alice").OrganizationID, s.storedUser("alice").UnitID})
		require.NotEmpty(t, linkTo(s.submit(409, "organizations/delete?id=o"), "Head office"))
		require.NotEmpty(t, linkTo(s.get(200, "units/contents?id=mid"), "alice"))
		form := s.get(200, "users/edit?id=bob")
		require.Contains(t, form, `<option value="low">North · below Sales · Acme<`)
		require.Contains(t, form, `<option value="other">North<`)

		for i := range pickerSize {
			require.NoError(t, s.st.SaveUnit(s.system, &store.Unit{Name: fmt.Sprint("Shop ", i)}))
		}
		require.Subset(t, valuesOf(s.submit(422, "users/edit?id=alice", "unit_search", "hop 1")), url.Values{"unit": {"mid"}})
	})
}

func TestNoRouteLocksOutTheLastAdministrator(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		refused := func(route string, form url.Values) {
			t.Helper()
			before, page := s.changes(), s.post(409, route, form)
			require.Contains(t, textOf(page), "lock out the last administrator, so give "+store.Manage+" to another user first")
			require.NotEmpty(t, linkTo(page, "Choose another administrator"))
			require.Equal(t, before, s.changes())
		}
		without := func(route, name string) url.Values {
			form := valuesOf(s.get(200, route))
			form.Del(name)
			return form
		}
		const self = "users/edit?id=admin"
		require.NoError(t, s.st.DeleteUser(s.system, "bob"))
		for _, id := range []string{"home", "away"} {
			require.NoError(t, s.st.SaveOrganization(s.system, &store.Organization{ID: id, Name: id}))
		}
		require.NoError(t, s.st.Admit(s.system, "alice", "away", "admin"))
		refused(self, without(self, "role"))
		refused(self, with(valuesOf(s.get(200, self)), "disabled", "on"))
		refused("users/delete?id=admin", nil)

		s.submit(303, self, "organization", "home")
		require.NoError(t, s.st.Admit(s.system, "admin", "away"))
		refused("users/delete?id=admin&in=home", nil)
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "staff", Name: "Staff", OrganizationID: "home", Roles: []string{"admin"}}))
		require.NoError(t, s.st.SetMember(s.system, "staff", "admin"))
		s.post(303, self, without(self, "role"))
		refused("teams/edit?id=staff", without("teams/edit?id=staff", "role"))
		refused("teams/leave?team=staff&user=admin", nil)
		refused("teams/delete?id=staff", nil)
		refused(self, with(valuesOf(s.get(200, self)), "organization", "away"))
	})
}
