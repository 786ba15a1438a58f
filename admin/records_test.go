package admin

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/store"
)

func TestLifeOfRecords(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.Contains(t, s.get(200, "units"), "No units yet")
		s.submit(303, "organizations/edit", "id", "o", "name", "Company")
		s.submit(303, "units/edit", "id", "top", "name", "Head office", "organization", "o")
		s.submit(303, "units/edit", "id", "north", "name", "North", "parent", "top")
		s.submit(303, "users/edit", "id", "7", "name", "User 7", "unit", "north", "role", "reader", "attrs", `{"badge": 9007199254740993}`)
		s.submit(303, "users/edit?id=7", "email", "seven@example.com")
		require.Equal(t, store.User{
			ID: "7", Name: "User 7", Email: "seven@example.com", UnitID: "north", OrganizationID: "o",
			Roles: []string{"reader"}, Attrs: map[string]any{"badge": int64(9007199254740993)}, Version: 2,
		}, s.storedUser("7"))
		require.Contains(t, textOf(s.get(200, "users?q=SEVEN")), "reader North Company")

		require.Contains(t, s.submit(422, "units/edit?id=top", "parent", "north"), "below itself")
		require.Contains(t, s.submit(409, "units/delete?id=north"), "still has users")
		for _, route := range []string{"users/%s?id=7", "units/%s?id=north", "units/%s?id=top", "organizations/%s?id=o", "teams/%s?id=design", "roles/%s?id=writer", "permissions/%s?id=reports.view"} {
			require.Contains(t, s.submit(303, fmt.Sprintf(route, "delete")), "Deleted.")
			s.get(404, fmt.Sprintf(route, "edit"))
		}
		require.Empty(t, s.storedUser("alice").Roles)
		require.Contains(t, textOf(s.get(200, "audit?q=north")), "admin deleted the unit North")
	})
}

func TestRefusedFormsKeepWhatWasTyped(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, attrs := range []string{`{"a":`, `[1]`, `{} {}`} {
			kept := valuesOf(s.submit(422, "users/edit?id=alice", "name", "Renamed", "role", "reader", "attrs", attrs))
			require.Subset(t, kept, url.Values{"name": {"Renamed"}, "role": {"reader", "writer"}, "attrs": {attrs}})
		}
		s.submit(422, "teams/edit", "name", " ")
		s.submit(422, "teams/edit", "name", "a\x00b")
		s.submit(422, "users/edit?id=alice", "unit", "gone")
		require.Contains(t, s.submit(409, "users/edit", "id", "alice"), "exists already")

		opened := valuesOf(s.get(200, "teams/edit?id=design"))
		s.submit(303, "teams/edit?id=design", "name", "First")
		require.Equal(t, "Second", valuesOf(s.post(409, "teams/edit?id=design", with(opened, "name", "Second"))).Get("name"))
		s.submit(303, "teams/delete?id=design")
		require.Contains(t, s.post(409, "teams/edit?id=design", opened), "has been deleted")
		require.Equal(t, "alice", s.storedUser("alice").Name)
		for _, route := range []string{"users?after=x", "users?q=%00", "audit?after=x"} {
			s.get(422, route)
		}
	})
}

func TestMemberships(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		roles := func() map[string][]string {
			page, err := s.st.Members(s.system, "design", store.Query{})
			require.NoError(t, err)
			byUser := map[string][]string{}
			for _, m := range page.Items {
				byUser[m.UserID] = m.Roles
			}
			return byUser
		}
		s.submit(422, "teams/membership?team=design")
		s.submit(303, "users/membership?user=bob", "team", "design", "role", "reader")
		s.submit(409, "teams/membership?team=design", "user", "bob")
		const edit = "teams/membership?team=design&user=bob"
		s.submit(303, edit, "role", "writer")
		opened := valuesOf(s.get(200, edit))
		require.Equal(t, map[string][]string{"alice": nil, "bob": {"reader", "writer"}}, roles())

		s.post(303, edit, url.Values{"held": opened["held"], "role": {"reader"}})
		s.post(409, edit, opened)
		s.submit(303, "teams/leave?team=design&user=alice")
		require.Equal(t, map[string][]string{"bob": {"reader"}}, roles())
		s.get(404, "teams/leave?team=design&user=alice")
	})
}

func TestNamesStayText(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, name := range []string{`<script>alert(1)</script>`, `"><b>&amp;'`, "..", ".", "a/../b?id=c#d%2F+", "javascript:alert(1)", "edit"} {
			for _, section := range []string{"organizations", "units", "teams", "users", "roles", "permissions"} {
				pages := []string{s.submit(303, section+"/edit", "id", name, "name", name, "description", name), s.get(200, section)}
				edit := linkTo(pages[1], name)
				require.Equal(t, address(section+"/edit?id="+url.QueryEscape(name)), edit)
				pages = append(pages, s.submit(303, edit), s.get(200, linkTo(pages[0], "Delete…")), s.get(200, section+"?q="+url.QueryEscape(name)))
				for _, page := range pages {
					requireText(t, page, name)
				}
			}
			id := url.QueryEscape(name)
			requireText(t, s.submit(303, "teams/membership?team="+id, "user", name, "role", name), name)
			for _, route := range []string{"", "audit", "matrix?role=" + id, "users/access?id=" + id, "users/teams?id=" + id, "explain?entity=Post&user=" + id} {
				requireText(t, s.get(200, route), name)
			}
			require.Equal(t, name, s.storedUser(name).Name)
			require.Equal(t, name, s.role(name).Description)
		}
	})
}

func requireText(t *testing.T, page, name string) {
	t.Helper()
	require.Contains(t, textOf(page), name)
	for _, markup := range []string{"<script>", `"><b>&amp;`, `href="javascript`, "ZgotmplZ", " style="} {
		require.NotContains(t, page, markup)
	}
}

func TestManyUsers(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		addUsers(s, 1200)
		seen := map[string]bool{}
		for next := "users?q=user"; next != ""; {
			page := s.get(200, next)
			for _, m := range anchors.FindAllStringSubmatch(page, -1) {
				if strings.HasPrefix(m[2], "User ") {
					require.False(t, seen[m[2]])
					seen[m[2]] = true
				}
			}
			next = linkTo(page, "Next page")
		}
		require.Len(t, seen, 1200)

		const add = "teams/membership?team=design"
		require.Equal(t, 1, strings.Count(s.get(200, add), "<option"))
		require.Equal(t, "nobody", valuesOf(s.submit(422, add, "user_search", "nobody")).Get("user_search"))
		require.Equal(t, 1+pickerSize, strings.Count(s.submit(422, add, "user_search", "user"), "<option"))
		offer := s.submit(422, add, "user_search", "ser 1199", "role", "reader")
		require.Contains(t, offer, `<option value="1199">`, "a part of a name is offered, not taken")
		s.post(303, add, with(valuesOf(offer), "user", "1199"))
		s.submit(303, add, "user_search", "999")
		s.submit(303, add, "user_search", "BOB@example.com")
		members, err := s.st.Members(s.system, "design", store.Query{})
		require.NoError(t, err)
		require.Len(t, members.Items, 4)
		require.JSONEq(t, `{"more":false,"choices":[{"id":"bob","label":"bob · bob@example.com"}]}`, s.get(200, "choices?kind=users&q=bob"))

		require.NoError(t, s.st.SetMember(s.system, "design", "999", "reader"))
		first := s.get(200, "reach?entity=Post&key=1")
		require.Contains(t, first, "checked on this page: 1000.")
		require.Empty(t, linkTo(first, "User 999"))
		last := s.get(200, linkTo(first, "Next page"))
		require.NotEmpty(t, linkTo(last, "User 999"))
		require.Empty(t, linkTo(last, "Next page"))
	})
}

// addUsers goes past the store, whose transaction for each user would take long.
func addUsers(s site, count int) {
	pool, err := s.config.DB.DB()
	require.NoError(s.t, err)
	rows := make([]string, count)
	for i := range rows {
		rows[i] = fmt.Sprintf(`('%d', 'User %[1]d', 'user %[1]d u%[1]d@example.com %[1]d', 1, 'u%[1]d@example.com', '', '', '', FALSE)`, i+1)
	}
	_, err = pool.Exec(`INSERT INTO gormown_users (id, name, folded, version, email, unit_id, organization_id, attrs, disabled) VALUES ` + strings.Join(rows, ", "))
	require.NoError(s.t, err)
}
