package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var quiet = slog.New(slog.DiscardHandler)

type client struct {
	t   *testing.T
	url string
}

// start runs the program on a free port, until stop is called or the test ends.
func start(t *testing.T, dsn string) (c client, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	printed, out := io.Pipe()
	done := make(chan error, 1)
	go func() {
		err := run(ctx, "localhost:0", dsn, out, quiet)
		out.CloseWithError(err)
		done <- err
	}()
	stop = sync.OnceFunc(func() {
		http.DefaultClient.CloseIdleConnections()
		cancel()
		require.NoError(t, <-done)
	})
	t.Cleanup(stop)
	line, err := bufio.NewReader(printed).ReadString('\n')
	require.NoError(t, err)
	require.Regexp(t, `^Listening on http://127\.0\.0\.1:[1-9]\d*\n$`, line)
	return client{t, strings.Fields(line)[2]}, stop
}

// serve also returns the service, for tests that edit its store.
func serve(t *testing.T, dsn string) (client, *service) {
	s, err := openService(t.Context(), dsn, quiet)
	require.NoError(t, err)
	server := httptest.NewServer(s.routes())
	t.Cleanup(func() {
		s.hub.close()
		server.Close()
		require.NoError(t, s.close())
	})
	return client{t, server.URL}, s
}

// asAdmin is the context in which a dashboard would edit the store.
func asAdmin(t *testing.T, s *service) context.Context {
	p, err := s.store.Principal(t.Context(), admin)
	require.NoError(t, err)
	return gormown.WithPrincipal(t.Context(), p)
}

func editRole(t *testing.T, s *service, name, remove string, add ...string) {
	ctx := asAdmin(t, s)
	role, err := s.store.Role(ctx, name)
	require.NoError(t, err)
	role.Permissions = append(slices.DeleteFunc(slices.Clone(role.Permissions), func(p string) bool { return p == remove }), add...)
	require.NoError(t, s.store.SaveRole(ctx, &role))
}

func (c client) request(user, method, path, body string) *http.Request {
	r, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body))
	require.NoError(c.t, err)
	if user != "" {
		r.Header.Set("X-Demo-User", user)
	}
	return r
}

func (c client) do(r *http.Request, status int, target any) http.Header {
	c.t.Helper()
	response, err := http.DefaultClient.Do(r)
	require.NoError(c.t, err)
	body, err := io.ReadAll(response.Body)
	require.NoError(c.t, err)
	require.NoError(c.t, response.Body.Close())
	require.Equal(c.t, status, response.StatusCode, "%s %s: %s", r.Method, r.URL, body)
	if status >= 400 {
		require.Equal(c.t, "application/problem+json", response.Header.Get("Content-Type"))
	}
	if status != 204 {
		require.NoError(c.t, json.Unmarshal(body, target))
	}
	return response.Header
}

func (c client) call(status int, user, method, path, body string) (object map[string]any) {
	c.t.Helper()
	c.do(c.request(user, method, path, body), status, &object)
	return object
}

func (c client) titles(user string) (titles []string) {
	c.t.Helper()
	var tasks []taskView
	c.do(c.request(user, "GET", "/tasks", ""), 200, &tasks)
	require.NotNil(c.t, tasks, "an empty list is [], not null")
	for _, task := range tasks {
		titles = append(titles, task.Title)
	}
	return titles
}

func pathOf(id any) string { return fmt.Sprint("/tasks/", id) }

func TestAccounts(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		require.Equal(t, []string{"Sketch the home page", "Choose a typeface", "Review the brand guide"}, c.titles("alice"))
		require.Equal(t, []string{"Answer the open tickets", "Update the help pages", "Plan the on-call schedule"}, c.titles("bob"))
		require.Len(t, c.titles("admin"), 7)
		for _, path := range []string{"/tasks", pathOf(seedID(1)), "/events", "/me/permissions"} {
			c.call(401, "", "GET", path, "")
			c.call(401, "mallory", "GET", path, "")
		}

		me := c.call(200, "alice", "GET", "/me/permissions?all=HUB_Tasks&any=ACTION_SECURITY_Manage", "")
		require.Subset(t, me, map[string]any{"user_id": alice.String(), "roles": []any{"member", "spreadsheets"}, "all": true, "any": false})
		require.Len(t, c.call(200, "admin", "GET", "/me/permissions", "")["permissions"], len(s.plugin.Permissions()), "admin holds everything")

		require.NoError(t, s.store.RemoveMember(asAdmin(t, s), support, bob))
		c.call(204, "bob", "DELETE", pathOf(seedID(4)), "")
		c.call(204, "bob", "DELETE", pathOf(seedID(5)), "")
		require.Empty(t, c.titles("bob"))
	})
}

func TestRestartKeepsDataAndEdits(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, stop := start(t, db.DSN)
		c.call(201, "alice", "POST", "/tasks", `{"title":"New"}`)
		c.call(200, "alice", "PATCH", pathOf(seedID(1)), `{"title":"Renamed"}`)
		c.call(204, "alice", "DELETE", pathOf(seedID(2)), "")
		before := c.titles("admin")
		events := c.listen("alice")
		stop()
		events.requireEnd()

		s, err := openService(t.Context(), db.DSN, quiet)
		require.NoError(t, err)
		editRole(t, s, "member", "TABLE_Task_CREATE_USER")
		editRole(t, s, "admin", "HUB_Tasks")
		require.NoError(t, s.store.DeleteUser(asAdmin(t, s), bob))
		require.NoError(t, s.close())

		c, _ = start(t, db.DSN)
		require.Equal(t, before, c.titles("admin"))
		c.call(403, "alice", "POST", "/tasks", `{"title":"Another"}`)
		c.call(403, "admin", "GET", "/events", "")
		c.call(401, "bob", "GET", "/tasks", "")
	})
}

func TestEachDatabaseKeepsItsOwnFingerprintKey(t *testing.T) {
	keyOf := func(dsn string) []byte {
		_, s := serve(t, dsn)
		return s.fingerprintKey
	}
	dsn := filepath.Join(t.TempDir(), "one.db")
	require.Equal(t, keyOf(dsn), keyOf(dsn))
	require.NotEqual(t, keyOf(dsn), keyOf(filepath.Join(t.TempDir(), "other.db")))
}

func TestListensOnLoopbackOnly(t *testing.T) {
	for _, addr := range []string{":8080", "0.0.0.0", "0.0.0.0:8080", "[::]:8080", "192.0.2.1:80", "tasks.example:80", "localhost.example:80", ""} {
		_, err := loopbackAddr(addr)
		require.ErrorContains(t, err, "loopback", addr)
	}
	for addr, want := range map[string]string{"127.0.0.1:0": "127.0.0.1:0", "[::1]:80": "[::1]:80", "localhost:80": "127.0.0.1:80"} {
		got, err := loopbackAddr(addr)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	file := filepath.Join(t.TempDir(), "demo.db")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorContains(t, run(ended, ":0", file, io.Discard, quiet), "refusing to listen")
	require.NoFileExists(t, file)
}

func TestHostMustBeLoopback(t *testing.T) {
	c, _ := start(t, filepath.Join(t.TempDir(), "demo.db"))
	for host, status := range map[string]int{
		"localhost": 200, "localhost:80": 200, "[::1]:80": 200, "[::1]": 200,
		"tasks.example": 403, "127.0.0.1.example:80": 403, "0.0.0.0:80": 403,
	} {
		r := c.request("admin", "GET", "/tasks", "")
		r.Host = host
		c.do(r, status, new(any))
	}
}
