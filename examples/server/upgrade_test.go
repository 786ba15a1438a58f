package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

// In the released server, alice added, renamed and deleted a task. Then admin moved her to a unit of a new
// organization, added Carol to Design, deleted bob and the role spreadsheets, made a role unit-lead, took
// HUB_Tasks from the role admin, and imported rules for "tasks" that hide the lease and forbid one description.
func TestReleasedDatabaseOpensWhole(t *testing.T) {
	db := testdb.SQLite(t)
	dump, err := os.ReadFile("testdata/released.sql")
	require.NoError(t, err)
	pool, err := db.Open(t).DB()
	require.NoError(t, err)
	_, err = pool.ExecContext(t.Context(), string(dump))
	require.NoError(t, err)

	for range 2 {
		c, stop := start(t, db.DSN)
		ofDesign := []string{"Sketch it again", "Review the brand guide", "Print the posters"}
		require.Equal(t, ofDesign, c.titles("alice"))
		require.Equal(t, ofDesign, c.titles(seedID(0xc0).String()))
		require.Equal(t, []string{
			"Sketch it again", "Review the brand guide", "Answer the open tickets", "Update the help pages", "Plan the on-call schedule", "Print the posters",
		}, c.titles("admin"))
		c.call(200, "alice", "PATCH", pathOf(seedID(1)), `{"done":true}`)
		require.EqualValues(t, 1200, c.call(200, "admin", "GET", pathOf(seedID(1)), "")["budget"])
		c.call(403, "alice", "PATCH", pathOf(seedID(1)), `{"description":"forbidden"}`)
		c.call(401, "bob", "GET", "/tasks", "")
		c.call(403, "admin", "GET", "/events", "")
		c.page(404, "admin", "/admin/roles/edit?id=spreadsheets")
		require.Contains(t, c.page(200, "admin", "/admin/roles/edit?id=unit-lead"), `value="Ours"`)

		c.call(201, "admin", "POST", "/projects", `{"name":"New"}`)
		require.Len(t, c.titles(priya.String()), 3)
		stop()
	}
}
