package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const want = `One query on db.DB(), with no WHERE.
  alice  ["Design the home page" "Write the brief"]
  bob    ["Fix the checkout"]
  nobody []
Bob inserts a task for Alice, and the database refuses: ErrDenied.
`

func TestLeavesTheDatabaseAsItWas(t *testing.T) {
	database := testdb.Unprivileged(t)
	db := database.Open(t)
	require.NoError(t, db.Exec("CREATE TABLE tasks AS SELECT 'precious' AS title").Error)

	for range 2 {
		var out strings.Builder
		require.NoError(t, run(t.Context(), &out, database.DSN))
		require.Equal(t, want, out.String())
	}
	require.ErrorContains(t, run(t.Context(), io.Discard, database.Admin.DSN), "is a superuser")

	tables, err := db.Migrator().GetTables()
	require.NoError(t, err)
	require.Equal(t, []string{"tasks"}, tables)
	var rows []map[string]any
	require.NoError(t, db.Table("tasks").Find(&rows).Error)
	require.Equal(t, []map[string]any{{"title": "precious"}}, rows)
}

func TestSaysWhatItNeeds(t *testing.T) {
	require.ErrorContains(t, run(t.Context(), io.Discard, ""), "set DATABASE_URL")
}
