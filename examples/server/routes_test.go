package main

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

// send follows no redirect.
func (c client) send(status int, r *http.Request) (body string, header http.Header) {
	c.t.Helper()
	response, err := http.DefaultTransport.RoundTrip(r)
	require.NoError(c.t, err)
	content, err := io.ReadAll(response.Body)
	require.NoError(c.t, err)
	require.NoError(c.t, response.Body.Close())
	require.Equal(c.t, status, response.StatusCode, "%s %s: %.300s", r.Method, r.URL, content)
	return string(content), response.Header
}

func (c client) page(status int, user, path string) string {
	c.t.Helper()
	body, _ := c.send(status, c.request(user, "GET", path, ""))
	return body
}

func TestDashboardIsForAdmin(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		for _, path := range []string{"/admin", "/admin/", "/admin/users"} {
			require.Contains(t, c.page(200, "admin", path), "Tasks admin")
			c.page(403, "alice", path)
			c.page(403, "bob", path)
			c.page(401, "mallory", path)
			_, header := c.send(401, c.request("", "GET", path, ""))
			require.Contains(t, header.Get("WWW-Authenticate"), "X-Demo-User")
		}
	})
}

func TestSheetsAreNotForBob(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		for user, status := range map[string]int{"admin": 200, "alice": 200, "bob": 403, "": 401} {
			c.page(status, user, "/sheets/Task/export")
			c.page(status, user, "/sheets/Task/template")
			c.send(status, c.request(user, "POST", "/sheets/Task/import", "Title\nFrom "+user+"\n"))
		}
		upload := c.request("bob", "POST", "/import", "--x\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\nTitle\nFrom bob\r\n--x--\r\n")
		upload.Header.Set("Content-Type", "multipart/form-data; boundary=x")
		c.send(403, upload)
		require.ElementsMatch(t, []string{"From admin", "From alice"}, c.titles("admin")[7:])
		require.Len(t, c.titles("alice"), 4)

		var report map[string]any
		c.do(c.request("alice", "POST", "/sheets/Task/import", c.page(200, "alice", "/sheets/Task/export")), 200, &report)
		require.EqualValues(t, 4, report["unchanged"])
	})
}

func TestAccountCookie(t *testing.T) {
	c, _ := serve(t, testdb.SQLite(t).DSN)
	form := func(path, body string) *http.Request {
		r := c.request("", "POST", path, body)
		r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		return r
	}
	require.NotContains(t, c.page(200, "", "/"), "<table>")
	c.send(422, form("/account", "account=mallory"))
	c.send(401, form("/import", ""))
	_, header := c.send(303, form("/account", "account=admin"))
	cookie, err := http.ParseSetCookie(header.Get("Set-Cookie"))
	require.NoError(t, err)
	require.Equal(t, http.SameSiteStrictMode, cookie.SameSite)

	with := func(r *http.Request) *http.Request {
		r.AddCookie(cookie)
		return r
	}
	body, _ := c.send(200, with(c.request("", "GET", "/", "")))
	require.Contains(t, body, "24000")
	c.send(403, with(c.request("bob", "GET", "/admin/", "")))
	c.send(401, with(c.request("mallory", "GET", "/tasks", "")))

	before := c.titles("admin")
	for _, site := range []string{"cross-site", "same-site"} {
		for _, r := range []*http.Request{
			c.request("", "POST", "/tasks", `{"title":"Forged"}`), c.request("", "DELETE", pathOf(seedID(1)), ""), c.request("", "POST", "/sheets/Task/import", "Title\nForged\n"),
			form("/import", ""), form("/account", "account=bob"), form("/admin/users/delete?id="+bob.String(), ""),
		} {
			r.Header.Set("Sec-Fetch-Site", site)
			body, _ := c.send(403, with(r))
			require.Contains(t, body, "another site")
		}
	}
	require.Equal(t, before, c.titles("admin"))
	require.Len(t, c.titles("bob"), 3)
}

func TestImportChecksTitles(t *testing.T) {
	c, _ := serve(t, testdb.SQLite(t).DSN)
	before := c.titles("admin")
	file := fmt.Sprintf("ID,Title,Done\n,,no\n%s, ,no\n,%s,no\n", seedID(1), strings.Repeat("x", maxTitleLength+1))
	report, _ := c.send(422, c.request("alice", "POST", "/sheets/Task/import", file))
	require.Equal(t, 3, strings.Count(report, "A task needs a title"), report)
	require.Equal(t, before, c.titles("admin"))
	c.call(200, "alice", "POST", "/sheets/Task/import", fmt.Sprintf("ID,Done\n%s,yes\n", seedID(1)))
}
