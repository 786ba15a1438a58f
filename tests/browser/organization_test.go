package browser

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// serveAcme runs the server with alice and bob in the organization Acme, which alice manages.
func serveAcme(t *testing.T) client {
	c := serve(t)
	stored, asAdmin := c.openStore()
	acme := store.Organization{Name: "Acme"}
	require.NoError(t, stored.SaveOrganization(asAdmin, &acme))
	require.NoError(t, stored.SaveRole(asAdmin, &store.Role{Role: gormown.Role{Name: "manager", Permissions: []string{
		store.ManageOrganization, "HUB_Tasks",
	}}}))
	require.NoError(t, stored.SaveRole(asAdmin, &store.Role{Role: gormown.Role{Name: "listener", Permissions: []string{"HUB_Tasks"}}}))
	for id, roles := range map[string][]string{alice.String(): {"manager"}, bob.String(): nil} {
		user, err := stored.User(asAdmin, id)
		require.NoError(t, err)
		user.OrganizationID, user.Roles = acme.ID, roles
		require.NoError(t, stored.SaveUser(asAdmin, &user))
	}
	// A change through the server itself brings it up to date with those above.
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, c.url+"/admin/organizations/edit", strings.NewReader("name=Rival"))
	require.NoError(t, err)
	request.Header.Set("X-Demo-User", "admin")
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	require.NoError(t, response.Body.Close())
	require.Equal(t, http.StatusOK, response.StatusCode)
	return c
}

func TestBrowserOrganizationManagesItself(t *testing.T) {
	c := serveAcme(t)
	bobListens := func() bool {
		_, body := c.get(http.StatusOK, "bob", "/me/permissions")
		return strings.Contains(string(body), "HUB_Tasks")
	}
	b := openBrowser(t, c.url)
	b.signIn("alice")
	b.load(200, click(`a[href="/admin/"]`))
	require.NotRegexp(t, "Rival|Policy file", b.text("body"))

	b.load(200, click(`nav a[href="/admin/teams"]`))
	require.NotContains(t, b.text("main"), "Support")
	b.load(200, click(`a[href="/admin/teams/edit"]`))
	b.do(chromedp.SendKeys(chromedp.CSS("#f-name"), "Night shift"), click("input[value=listener]"), click("input[value=spreadsheets]"))
	b.load(403, click("#save"))
	require.Contains(t, b.text("[role=alert]"), "Nothing was saved")
	b.do(click("input[value=spreadsheets]"))
	b.load(200, click("#save"))

	b.load(200, click(`.tabs a[href^="/admin/teams/members"]`))
	b.load(200, click(`a[href^="/admin/teams/membership"]`))
	require.NotContains(t, b.text("select"), "admin")
	require.False(t, bobListens())
	b.do(chromedp.SendKeys(chromedp.CSS("select"), "bob"))
	b.load(200, click("#save"))
	require.True(t, bobListens())
	require.Empty(t, b.heard())
}
