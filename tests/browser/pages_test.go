package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/store"
)

func TestBrowserGrantsAndRevokes(t *testing.T) {
	for name, scripts := range map[string]bool{"with scripts": true, "without scripts": false} {
		t.Run(name, func(t *testing.T) {
			c := serve(t)
			b := openBrowser(t, c.url)
			_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !scripts})
			require.NoError(t, err)
			b.signIn("admin")
			b.load(200, click(`a[href="/admin/"]`))
			b.load(200, click(`nav a[href="/admin/roles"]`))
			b.load(200, click(`a[href="/admin/roles/edit?id=member"]`))
			readLevel := chromedp.CSS("select[name=TABLE_Task_READ]")

			// Edits on two tabs go in one save.
			b.do(chromedp.SendKeys(readLevel, "S"), click("label:has(#tab-hubs)"), click("input[name=grant][value=HUB_Tasks]"))
			b.load(200, click("#save"))
			require.Contains(t, b.text("[role=status]"), "Saved")
			require.Len(t, c.titles("bob"), 7)
			c.forbidden("bob", "/events")

			b.do(click("label:has(#tab-tables)"), chromedp.SendKeys(readLevel, "T"))
			b.load(200, click("#save"))
			require.Len(t, c.titles("bob"), 3)

			b.do(click("label:has(#tab-system)"), click("input[name=grant][value="+store.Manage+"]"))
			b.load(200, click("#save"))
			require.Contains(t, b.text("[role=alert]"), store.Manage)
			c.get(403, "bob", "/admin/")
			b.do(click("input[name=confirm]"))
			b.load(200, click("[role=alert] button"))
			c.get(200, "bob", "/admin/")

			stored, asAdmin := c.openStore()
			role, err := stored.Role(asAdmin, "member")
			require.NoError(t, err)
			require.ElementsMatch(t, []string{"TABLE_Task_CREATE_USER", "TABLE_Task_READ_TEAM", "TABLE_Task_UPDATE_USER", "TABLE_Task_DELETE_USER", store.Manage}, role.Permissions)
			require.Empty(t, b.heard())
		})
	}
}

func TestBrowserShowsEveryPage(t *testing.T) {
	c := serve(t)
	b := openBrowser(t, c.url)
	b.signIn("admin")
	b.do(chromedp.EmulateViewport(375, 720))
	row := "entity=Task&key=" + seedID(1).String()
	for _, path := range []string{
		"", "users", "users/edit?id=" + alice.String(), "users/teams?id=" + alice.String(), "users/access?id=" + alice.String(), "users/delete?id=" + bob.String(),
		"users/rows?id=" + bob.String(), "users/organizations?id=" + bob.String(), "users/admit?id=" + bob.String(),
		"teams", "teams/edit", "teams/members?id=" + design.String(), "teams/membership?team=" + design.String(), "units", "units/edit", "organizations",
		"roles", "roles/edit?id=member", "roles/edit?id=admin&tab=system", "roles/edit?tab=rules", "permissions", "permissions/edit", "matrix", "policy", "audit",
		"explain?action=update&user=" + bob.String() + "&" + row, "reach?" + row,
	} {
		b.open("/admin/" + path)
		require.True(t, evaluate[bool](b, "document.documentElement.scrollWidth <= 375"), "%q is wider than a phone", path)
		require.Empty(t, evaluate[[]string](b, `[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
			.filter(e => !e.labels.length && !e.ariaLabel).map(e => e.name)`), "%q has controls without a label", path)
	}
	b.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Enter))
	require.Equal(t, "main", evaluate[string](b, "document.activeElement.id"), "the first stop skips the navigation")
	require.Empty(t, b.heard())

	// The policy is in force, and a violation would have been heard.
	require.False(t, evaluate[bool](b, `document.body.append(Object.assign(document.createElement("script"), {text: "window.ran = true"})), "ran" in window`))
	require.NotEmpty(t, b.heard())
}

func TestBrowserPicksAmongManyUsers(t *testing.T) {
	c := serve(t)
	stored, asAdmin := c.openStore()
	for i := range 40 {
		require.NoError(t, stored.SaveUser(asAdmin, &store.User{ID: seedID(1000 + i).String(), Name: fmt.Sprint("User ", i)}))
	}
	b := openBrowser(t, c.url)
	b.signIn("admin")
	b.open("/admin/teams/membership?team=" + design.String())
	b.do(chromedp.SendKeys(chromedp.CSS("input[data-source]"), "bob@"), chromedp.WaitReady(chromedp.CSS(`option[value="`+bob.String()+`"]`)), click("input[value=member]"))
	b.load(200, click("#save"))
	require.Len(t, c.titles("bob"), 6)
	require.Empty(t, b.heard())
}

func TestBrowserImportsTasks(t *testing.T) {
	c := serve(t)
	b := openBrowser(t, c.url)
	upload := func(status int, content string) string {
		path := filepath.Join(t.TempDir(), "tasks.csv")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		b.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
		b.load(status, click("#import"))
		return b.text(".report")
	}
	b.signIn("alice")
	require.Contains(t, upload(422, "Title,Done\nPrint the posters,maybe\n"), "B2")
	require.Len(t, c.titles("alice"), 3)
	require.Contains(t, upload(200, "Title,Done\nPrint the posters,true\n"), "1 new")
	require.Contains(t, b.text("table"), "Print the posters")

	b.signIn("bob")
	require.NotContains(t, b.text("table"), "Print the posters")
	require.Contains(t, b.text("main"), "may neither export nor import")
	require.Empty(t, b.heard())
}
