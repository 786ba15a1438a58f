package admin

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

const writer = "roles/edit?id=writer"

func without(list []string, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(list), func(name string) bool { return slices.Contains(names, name) })
}

func TestRoleEditorChangesOnlyWhatWasEdited(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.role("writer")
		s.submit(303, writer)
		s.post(303, writer, url.Values{"version": {fmt.Sprint(before.Version)}})
		require.Equal(t, before, s.role("writer"))

		values := valuesOf(s.get(200, writer))
		require.Subset(t, values, url.Values{"TABLE_Post_READ": {"TEAM,BUSINESSUNIT"}, "TABLE_Post_UPDATE": {"USER,TEAM"}})
		values["grant"] = without(values["grant"], "HUB_Chat", "TABLE_Post_EXPORT")
		s.post(303, writer, with(values, "TABLE_Post_UPDATE", "", "TABLE_Rate_READ", "SYSTEM", "grant", "TABLE_Post_IMPORT",
			"grant", "ACTION_TABLE_ImportData", "more", "JOB_A, HUB_B", "default", "read-only-all"))
		after := s.role("writer")
		require.ElementsMatch(t, []string{
			"TABLE_Post_READ_TEAM", "TABLE_Post_READ_BUSINESSUNIT", "JOB_Reindex", "reports.view",
			"TABLE_Rate_READ_SYSTEM", "TABLE_Post_IMPORT", "ACTION_TABLE_ImportData", "JOB_A", "HUB_B",
		}, after.Permissions)
		require.Equal(t, gormown.ReadOnlyAll, after.Default)
		require.Equal(t, before.Rules, after.Rules)
	})
}

func TestRoleEditorOffersWhatExists(t *testing.T) {
	page := openSite(t, testdb.SQLite(t)).get(200, "roles/edit")
	offered := map[string]string{}
	for _, m := range selects.FindAllStringSubmatch(page, -1) {
		offered[m[1]] = textOf(m[2])
	}
	require.Subset(t, offered, map[string]string{"TABLE_Rate_READ": "None System", "TABLE_Post_READ": "None User Team Unit Team + Unit System"})
	for tab, want := range map[string][]string{
		"actions": {"Post.purge"}, "jobs": {"JOB_Reindex"}, "hubs": {"HUB_Chat"}, "custom": {"reports.view"},
		"system": {store.Manage, store.GrantAny, store.ManageOrganization, "ACTION_TABLE_ExportData", "ACTION_TABLE_ImportData", "ACTION_TABLE_ImportTemplate"},
	} {
		_, panel, _ := strings.Cut(page, `id="panel-`+tab)
		panel, _, _ = strings.Cut(panel, "</fieldset>")
		require.Equal(t, want, valuesOf(panel)["shown"])
	}
}

func TestRulesAreValidated(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.changes()
		for rules, message := range map[string]string{
			"- {allow: [read":                                  "Rules:",
			"- {alow: [read], entity: Post}":                   "alow",
			"- {deny: [read], entity: Post, fields: [Titel]}":  "Titel",
			"- {allow: [read], entity: Nothing, where: false}": "Nothing",
		} {
			page := s.submit(422, writer, "rules", rules, "TABLE_Post_DELETE", "USER")
			require.Contains(t, strings.Replace(textOf(page), rules, "", 1), message)
			require.Subset(t, valuesOf(page), url.Values{"rules": {rules}, "TABLE_Post_DELETE": {"USER"}})
		}
		s.submit(422, writer, "TABLE_Rate_READ", "TEAM")
		s.submit(422, writer, "default", "some")
		require.Equal(t, before, s.changes())
		s.submit(303, writer, "rules", "- deny: [read]\r\n  entity: Post\r\n  fields: [Title]")
		require.Equal(t, []gormown.Rule{{Deny: []string{"read"}, Entity: "Post", Fields: []string{"Title"}}}, s.role("writer").Rules)
	})
}

func TestDangerousGrantsNeedConfirmation(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "it", Name: "IT", Roles: []string{"deputy"}}))
		for _, c := range []struct {
			route, permission string
			pairs             []string
		}{
			{writer, store.Manage, []string{"grant", store.Manage}},
			{writer, store.GrantAny, []string{"more", store.GrantAny}},
			{writer, "Post.purge", []string{"rules", "- {allow: [purge], entity: posts, where: {title: Draft}}"}},
			{"roles/edit?id=reader", "Post.purge", []string{"default", "allow-all"}},
			{"users/edit?id=alice", store.Manage, []string{"role", "deputy"}},
			{"teams/edit?id=design", store.Manage, []string{"role", "deputy"}},
			{"teams/membership?team=it", store.Manage, []string{"user", "alice"}},
			{"permissions/edit", "wipe", []string{"id", "wipe", "dangerous", "on", "role", "reader"}},
		} {
			before := s.changes()
			asked := s.submit(200, c.route, c.pairs...)
			require.Contains(t, textOf(asked), "This change grants: "+c.permission)
			s.post(200, c.route, with(valuesOf(asked), "confirm", "another"))
			require.Equal(t, before, s.changes())
			s.post(303, c.route, with(valuesOf(asked), "confirm", c.permission))
			require.Equal(t, before+1, s.changes())
		}
		s.submit(303, writer, "description", "Holds them already")
		require.Subset(t, s.role("writer").Permissions, []string{store.Manage, store.GrantAny})
	})
}

func TestTwoAdministratorsConflict(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		opened := valuesOf(s.as("bob").get(200, writer))
		s.submit(303, writer, "TABLE_Post_DELETE", "USER")
		first := s.role("writer")
		page := s.as("bob").post(409, writer, with(opened, "description", "Second", "grant", store.Manage))
		require.Equal(t, "Second", valuesOf(page).Get("description"))
		require.Equal(t, address(writer), linkTo(page, "open the current version in a new tab"))
		s.as("bob").post(409, writer, valuesOf(page))
		require.Equal(t, first, s.role("writer"))
	})
}

func TestWhatIsInCodeIsReadOnly(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.changes()
		for _, route := range []string{"roles/edit?id=admin", "permissions/edit?id=" + store.Manage, "permissions/edit?id=TABLE_Post_EXPORT"} {
			require.NotContains(t, s.get(200, route), "<button")
			require.Contains(t, s.submit(422, route, "description", "Changed"), "defined in code")
		}
		s.submit(404, "roles/delete?id=admin")
		s.submit(422, "roles/edit", "id", "admin")
		require.Equal(t, before, s.changes())

		s.submit(303, "permissions/edit?id=JOB_Reindex", "label", "Rebuild the index")
		require.Contains(t, s.get(200, "permissions?q=rebuild"), "JOB_Reindex")
		s.submit(422, "permissions/delete?id=reports.view")
	})
}

func TestRoleWithAProblemCanBeMended(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		openSite(t, db).submit(303, "roles/edit?id=reader", "TABLE_Rate_READ", "SYSTEM")
		s := startSite(t, db, &Post{})
		require.NotEmpty(t, linkTo(s.get(200, ""), "reader"))
		page := s.get(200, "roles/edit?id=reader")
		require.Contains(t, textOf(page), `unknown entity "Rate"`)
		s.submit(303, writer, "description", "Another role can be saved meanwhile")

		values := valuesOf(page)
		values["grant"] = without(values["grant"], "TABLE_Rate_READ_SYSTEM")
		s.post(303, "roles/edit?id=reader", values)
		require.Empty(t, s.role("reader").Problem)
		require.Equal(t, []string{"TABLE_Post_READ_TEAM"}, s.role("reader").Permissions)
	})
}

func TestMatrix(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.Contains(t, textOf(s.get(200, "matrix?kind=jobs")), "Permission admin anonymous deputy owner reader writer JOB_Reindex – – – – – ✓ Rules")
		require.Contains(t, textOf(s.get(200, "matrix?role=reader&q=post_read")), "READ_USER ◐ note 1 TABLE_Post_READ_TEAM ◐ note 1 TABLE_Post_READ_BUSINESSUNIT –")
		for i := range matrixColumns {
			require.NoError(t, s.st.SaveRole(s.system, &store.Role{Role: gormown.Role{Name: fmt.Sprint("extra", i), Permissions: []string{
				fmt.Sprint("JOB_A", i), fmt.Sprint("JOB_B", i), fmt.Sprint("JOB_C", i),
			}}}))
		}
		first := s.get(200, "matrix")
		require.Empty(t, linkTo(first, "writer"))
		last := s.get(200, linkTo(s.get(200, linkTo(first, "More roles")), "Next page"))
		require.NotEmpty(t, linkTo(last, "writer"))
		require.Equal(t, len(s.config.Plugin.Permissions()), strings.Count(first+last, `scope="row"`))
	})
}
