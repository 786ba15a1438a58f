package admin

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/store"
)

func (s site) logged(search string) string {
	s.t.Helper()
	return textOf(s.get(200, "audit?q="+url.QueryEscape(search)))
}

func TestTheAuditLogKeepsNames(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "41", Name: "Zoë Brandt", Email: "zb@example.com", Roles: []string{"admin"}}))
		zoe := s.as("41")
		zoe.submit(303, "units/edit", "id", "u1", "name", "Harbor")
		zoe.submit(303, "units/edit", "id", "u2", "name", "Uplands")
		zoe.submit(303, "users/edit?id=alice", "unit", "u1")
		zoe.submit(303, "users/edit?id=alice", "unit", "u2")
		s.submit(303, "units/delete?id=u1")
		s.submit(303, "units/edit?id=u2", "name", "Hills")
		s.submit(303, "users/delete?id=41")
		s.submit(303, "users/edit", "id", "41", "name", "A successor")
		for _, search := range []string{"ZOË", "zb@example", "harbor", "alice@example.com"} {
			require.Contains(t, s.logged(search), "Zoë Brandt changed the user alice (unit: from Harbor to Uplands)", search)
		}
		require.NotContains(t, s.logged("Zoë"), "Hills")
		require.Contains(t, s.logged("read_team"), "created the role reader")

		s.submit(303, "teams/edit?id=design", "role", "writer")
		s.submit(303, "teams/membership?team=design", "user", "bob", "role", "reader")
		s.submit(303, "roles/delete?id=writer")
		require.Contains(t, s.logged("bob@"), "took the role writer from the team Design, alice, alice (through Design), bob (through Design)")
		s.submit(303, "teams/delete?id=design")
		require.Contains(t, s.logged("alice"), "dissolved the team Design with its members alice, bob (lost reader)")
	})
}

func TestTheAuditLogNamesNoOutsider(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		platform := s.as("admin")
		platform.submit(303, "users/edit?id=al", "name", "Alan")
		platform.submit(303, "roles/delete?id=seller")
		require.Contains(t, platform.logged("Platform"), "Platform changed the user Alan")
		require.Contains(t, platform.logged("Rival Boss"), "took the role seller")

		own := s.logged("Alan")
		require.Contains(t, own, "admin changed the user Alan")
		require.Contains(t, own, "took the role seller from the team Acme Sales, Alan")
		require.NotRegexp(t, "(?i)platform|"+marker, s.logged(""))
		for _, search := range []string{"Platform", marker} {
			require.Contains(t, s.logged(search), "No changes match", search)
		}
	})
}
