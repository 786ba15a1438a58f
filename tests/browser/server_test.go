// Package browser drives examples/server and its dashboard with Chromium. It is a module
// of its own, so that the library does not depend on a browser driver.
//
// Run it with -count=1: Go's test cache does not notice a change to the server, which is a separate program.
package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// The ids that the server seeds its database with.
var admin, alice, bob, design = seedID(0xad), seedID(0xa1), seedID(0xb0), seedID(0xd1)

func seedID(n int) uuid.UUID { return uuid.MustParse(fmt.Sprintf("00000000-0000-7000-8000-%012x", n)) }

// program is the path of the built server.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "gormown-browser-")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	program = filepath.Join(dir, "server")
	status := 1
	if out, err := buildServer(); err != nil {
		fmt.Fprintf(os.Stderr, "build examples/server: %v\n%s", err, out)
	} else {
		status = testdb.Run(m)
	}
	if err := os.RemoveAll(dir); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

// buildServer gives the server the race detector if the tests have it.
func buildServer() ([]byte, error) {
	info, ok := debug.ReadBuildInfo()
	race := ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	return exec.Command("go", "build", "-C", "../..", fmt.Sprint("-race=", race), "-o", program, "./examples/server").CombinedOutput()
}

// A client talks to one running server.
type client struct {
	t        *testing.T
	url      string
	database string // as -db takes it
}

// serve runs the server on a free port and a new database, until the test ends.
func serve(t *testing.T) client { return serveOn(t, filepath.Join(t.TempDir(), "demo.db")) }

func serveOn(t *testing.T, database string) client {
	server := exec.Command(program, "-addr", "127.0.0.1:0", "-db", database)
	var logged strings.Builder
	server.Stderr = &logged
	printed, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	t.Cleanup(func() {
		http.DefaultClient.CloseIdleConnections()
		signaled := server.Process.Signal(os.Interrupt)
		err := server.Wait()
		require.NoError(t, err, "the server logged:\n%s", logged.String())
		require.NoError(t, signaled)
	})
	line, err := bufio.NewReader(printed).ReadString('\n')
	require.NoError(t, err)
	url, ok := strings.CutPrefix(strings.TrimSpace(line), "Listening on ")
	require.True(t, ok, line)
	return client{t, url, database}
}

// openStore opens the server's store as a second instance would, and returns it with the administrator's context.
func (c client) openStore() (*store.Store, context.Context) {
	type Task struct{ gormown.BaseEntity }
	db, err := gorm.Open(sqlite.Open(c.database+"?_busy_timeout=10000&_txlock=immediate"), &gorm.Config{Logger: logger.Discard})
	require.NoError(c.t, err)
	pool, err := db.DB()
	require.NoError(c.t, err)
	c.t.Cleanup(func() { require.NoError(c.t, pool.Close()) })

	plugin := gormown.New(gormown.Config{Models: []any{&Task{}}})
	require.NoError(c.t, db.Use(plugin))
	stored, err := store.Open(c.t.Context(), db, plugin, store.Options{})
	require.NoError(c.t, err)
	c.t.Cleanup(func() { require.NoError(c.t, stored.Close()) })
	principal, err := stored.Principal(c.t.Context(), admin)
	require.NoError(c.t, err)
	return stored, gormown.WithPrincipal(c.t.Context(), principal)
}

// get requires a status of a GET request, and returns the content type and the body.
func (c client) get(status int, user, path string) (contentType string, body []byte) {
	c.t.Helper()
	request, err := http.NewRequestWithContext(c.t.Context(), http.MethodGet, c.url+path, nil)
	require.NoError(c.t, err)
	request.Header.Set("X-Demo-User", user)
	response, err := http.DefaultClient.Do(request)
	require.NoError(c.t, err)
	defer func() { require.NoError(c.t, response.Body.Close()) }()
	require.Equal(c.t, status, response.StatusCode, path) // before the body, which for an event stream has no end
	body, err = io.ReadAll(response.Body)
	require.NoError(c.t, err)
	return response.Header.Get("Content-Type"), body
}

// forbidden requires the API to answer 403 with a problem document.
func (c client) forbidden(user, path string) {
	c.t.Helper()
	contentType, body := c.get(http.StatusForbidden, user, path)
	require.Equal(c.t, "application/problem+json", contentType)
	require.NoError(c.t, json.Unmarshal(body, &map[string]any{}))
}

// titles returns those of the tasks that a user sees.
func (c client) titles(user string) (titles []string) {
	c.t.Helper()
	_, body := c.get(http.StatusOK, user, "/tasks")
	var tasks []struct{ Title string }
	require.NoError(c.t, json.Unmarshal(body, &tasks))
	for _, task := range tasks {
		titles = append(titles, task.Title)
	}
	return titles
}
