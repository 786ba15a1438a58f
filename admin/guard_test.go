package admin

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestEveryRouteIsGuarded(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.changes()
		for name, route := range routeTable() {
			name += "?id=alice&team=design&user=alice"
			for user, status := range map[string]int{"": 401, "alice": 403} {
				for _, r := range []*http.Request{httptest.NewRequest("GET", address(name), nil), formRequest(name, url.Values{"name": {"New"}})} {
					w := s.as(user).send(status, r)
					require.NotContains(t, w.Body.String(), "alice")
					require.Equal(t, "no-store", w.Header().Get("Cache-Control"))
					require.Equal(t, status == 401, w.Header().Get("WWW-Authenticate") != "")
				}
			}
			for header, value := range map[string]string{"Sec-Fetch-Site": "cross-site", "Origin": "https://other.example"} {
				r := formRequest(name, url.Values{"name": {"New"}})
				r.Header.Set(header, value)
				require.Contains(t, s.send(403, r).Body.String(), "another site")
			}
			s.send(405, httptest.NewRequest("DELETE", address(name), nil))
			if route.changes {
				s.post(413, name, url.Values{"name": {strings.Repeat("x", maxBody)}})
			} else {
				s.post(405, name, nil)
			}
		}
		for _, route := range []string{"users/delete?id=alice", "teams/edit?name=New&version=0", "teams/leave?team=design&user=alice"} {
			header := s.send(200, httptest.NewRequest("GET", address(route), nil)).Header()
			require.Equal(t, "DENY", header.Get("X-Frame-Options"))
			require.Contains(t, header.Get("Content-Security-Policy"), "default-src 'none'")
			require.NotContains(t, header.Get("Content-Security-Policy"), "unsafe")
		}
		require.Equal(t, before, s.changes())

		w := httptest.NewRecorder()
		New(s.config).ServeHTTP(w, httptest.NewRequestWithContext(s.system, "GET", "/admin/users", nil))
		require.Equal(t, 401, w.Code, "AsSystem is no principal")
	})
}

func TestEscalationIsRefused(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		bob, before := s.as("bob"), s.changes()
		const agreed = store.Manage + "," + store.GrantAny + ",Post.purge"
		bob.submit(403, "users/edit?id=bob", "role", "admin", "confirm", agreed)
		bob.submit(403, "teams/edit?id=design", "role", "admin", "confirm", agreed)
		bob.submit(403, "teams/membership?team=design", "user", "bob")
		bob.submit(403, "roles/edit?id=deputy", "grant", store.GrantAny, "confirm", agreed)
		bob.submit(403, "permissions/edit?id=reports.view", "role", "deputy")
		page := bob.submit(403, "roles/edit?id=deputy", "TABLE_Post_READ", "SYSTEM")
		require.Contains(t, textOf(page), "nobody grants what they do not hold")
		require.Equal(t, "SYSTEM", valuesOf(page).Get("TABLE_Post_READ"))
		const widened = "{version: 1, roles: {deputy: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}}}"
		require.NotContains(t, bob.submit(403, "policy", "text", widened), `name="confirm"`)
		bob.post(403, "policy", confirmed(t, s.submit(200, "policy", "text", widened)))

		require.Contains(t, s.submit(409, "users/delete?id=admin"), "last administrator")
		s.submit(409, "users/edit?id=admin", "disabled", "on")
		require.Equal(t, before, s.changes())
	})
}

func TestAnyPrefix(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	for _, prefix := range []string{"", "/", "/admin", "admin/", "/a b/c.d/", "/users"} {
		s.config.Prefix = prefix
		base := strings.TrimSuffix("/"+strings.Trim(prefix, "/"), "/")
		escaped := (&url.URL{Path: base}).EscapedPath()
		for i, handler := range []http.Handler{New(s.config), http.StripPrefix(base, New(s.config)), http.StripPrefix(base+"/", New(s.config))} {
			get := func(status int, path string) string {
				return s.serving(handler).send(status, httptest.NewRequest("GET", path, nil)).Body.String()
			}
			if base != "" && i < 2 {
				require.Contains(t, get(200, escaped), "<h1>Overview")
			}
			list := linkTo(get(200, escaped+"/"), "Users")
			require.Equal(t, escaped+"/users", list)
			require.Contains(t, get(200, linkTo(get(200, list), "alice")), "<h1>alice")
			require.Contains(t, get(200, escaped+"/assets/admin.css"), "--accent")
			get(404, escaped+"/assets/../templates/layout.html")
		}
	}
}

func TestNewNeedsItsParts(t *testing.T) {
	db := testdb.SQLite(t)
	config := openSite(t, db).config
	require.Panics(t, func() { New(Config{Plugin: config.Plugin, DB: config.DB}) })
	require.Panics(t, func() { New(Config{Store: config.Store, Plugin: config.Plugin, DB: db.Open(t)}) }, "such a handle would read every row")
}
