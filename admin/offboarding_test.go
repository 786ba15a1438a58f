package admin

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// eachIsolated runs as a platform administrator who is at home in acme.
func eachIsolated(t *testing.T, run func(t *testing.T, s site)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openTenants(t, db, true)
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "root", Name: "Root", OrganizationID: "acme", Roles: []string{"admin"}}))
		run(t, s.as("root"))
	})
}

func TestACountSaysWhatItCannotSee(t *testing.T) {
	const partial = "You cannot see all rows"
	eachIsolated(t, func(t *testing.T, s site) {
		for _, route := range []string{"users/delete?id=sam", "users/rows?id=sam&in=rival", "teams/delete?id=rival-team"} {
			require.Regexp(t, partial+".* The administrators of Rival can count", textOf(s.get(200, route)), route)
		}
		require.NotContains(t, s.as("ann").get(200, "users/rows?id=sam"), partial)
		require.Contains(t, s.submit(303, "users/edit?id=kim", "disabled", "on"), "may still own rows that you cannot see")
		s.submit(303, "users/delete?id=sam")
		s.submit(303, "teams/delete?id=rival-team")
		require.Regexp(t, partial+".* Sam .* Of those that you can see", textOf(s.get(200, "users/former")))
		require.Regexp(t, partial+".* Rival Sales .* None that you can see", textOf(s.get(200, "teams/former")))
		for _, administrator := range []string{"ann", "rival-boss"} {
			require.Regexp(t, "Sam .* Deal: 1", textOf(s.as(administrator).get(200, "users/former")), administrator)
		}
	})
	require.NotContains(t, openSite(t, testdb.SQLite(t)).get(200, "users/delete?id=alice"), partial)
}

func TestARefusedHandOverNamesItsRows(t *testing.T) {
	eachIsolated(t, func(t *testing.T, s site) {
		require.NoError(t, s.config.DB.WithContext(s.system).Create([]Deal{{"old", new("sam"), nil, "acme"}, {"rival-old", new("sam"), nil, "rival"}}).Error)
		s.importFile("entities: {Deal: {check: {id: {$nin: [old, rival-old]}}}}")
		for _, viewer := range []site{s, s.as("ann")} {
			page := viewer.submit(403, "users/rows?id=sam", "user", "al")
			require.Regexp(t, "stand in the way: “old”\\. .* hand over the other tables", textOf(page))
			viewer.get(200, linkTo(page, "Row access for “old”"))
			viewer.get(200, linkTo(page, "Explain “old”"))
		}
		s.submit(303, "users/rows?id=sam", "user", "al", "entity", "Remark")
		require.Equal(t, []string{"sam", "al"}, []string{s.owners(&Deal{})["deal"], s.owners(&Remark{})["remark"]})
	})
}

func TestAHandOverOffersOnlyThoseWhoCanTakeTheRows(t *testing.T) {
	eachIsolated(t, func(t *testing.T, s site) {
		s.submit(303, "users/edit?id=al", "disabled", "on")
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "common", Name: "Common"}))
		require.NotContains(t, s.submit(403, "users/rows?id=sam", "user", "rival-boss"), "stand in the way")
		page := s.get(200, "users/rows?id=sam")
		for id, offered := range map[string]bool{"kim": true, "ann": true, "acme-team": true, "common": true, "al": false, "sam": false, "rival-boss": false, "rival-team": false} {
			require.Equal(t, offered, strings.Contains(page, fmt.Sprintf("<option value=%q", id)), id)
		}
		choices := s.get(200, "choices?kind=users&receivers=walled&leaver=sam")
		require.Contains(t, choices, `"kim"`)
		require.NotRegexp(t, `"(al|sam|rival-boss)"`, choices)
	})
}

func TestLosingAnOrganizationsLastAdministratorIsTold(t *testing.T) {
	const warning = "Rival has no administrator of its own now"
	eachIsolated(t, func(t *testing.T, s site) {
		const boss = "users/edit?id=rival-boss"
		require.NotContains(t, s.submit(303, boss, "name", "Boss"), warning)
		for _, route := range []string{boss, boss + "&in=rival"} {
			form := valuesOf(s.get(200, route))
			form.Del("role")
			page := s.post(303, route, form)
			require.Contains(t, page, warning)
			require.Contains(t, s.get(200, linkTo(page, "Choose one among its users")), "Boss")
			require.NotContains(t, s.submit(303, boss, "role", "manager", "confirm", store.ManageOrganization), warning)
		}
		require.NotContains(t, s.submit(303, "users/delete?id=ann"), "has no administrator")
		require.Contains(t, textOf(s.post(303, "users/delete?id=rival-boss", url.Values{})), warning)
		require.Empty(t, linkTo(s.get(200, "users?vacant=nowhere"), "Choose one among its users"))
	})
}

func TestTheAuditLogIsFoundByItsOwnWords(t *testing.T) {
	eachIsolated(t, func(t *testing.T, s site) {
		s.submit(303, "users/edit?id=al", "disabled", "on")
		s.submit(303, "users/edit?id=al", "name", "Alan")
		s.submit(303, "teams/delete?id=acme-team")
		s.submit(303, "teams/delete?id=rival-team")
		last, err := s.st.Audit(s.system, store.Query{Search: "Acme Sales", Limit: 1})
		require.NoError(t, err)
		at := last.Items[0].At
		for _, viewer := range []site{s, s.as("ann")} {
			require.Contains(t, viewer.logged("Disabled"), "(disabled)")
			require.NotContains(t, viewer.logged("disabled"), "was called")
			require.Contains(t, viewer.logged("gained seller"), "gained seller)")
			for _, search := range []string{"deleted", "deleted the team acme", at.Format(time.DateOnly), at.Format("2006-01"), at.Format("2006-01-02 15:04:05 MST")} {
				require.Contains(t, viewer.logged(search), "deleted the team Acme Sales", search)
			}
			for _, search := range []string{"enabled", "deleted nobody", at.AddDate(0, 0, 2).Format(time.DateOnly)} {
				require.Contains(t, viewer.logged(search), "No changes match", search)
			}
		}
		require.NotContains(t, s.as("ann").logged("deleted"), "Rival")
	})
}
