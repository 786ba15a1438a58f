package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const want = `One query, db.Order("title").Find(&tasks), and three callers.

Alice, a member, sees her own tasks:
  Design the home page   budget hidden

Bob, a lead, sees his team's tasks:
  Design the home page   budget hidden
  Fix the checkout       budget hidden

Carol, in finance, sees every task and its budget:
  Design the home page   budget 1200
  Fix the checkout       budget 800
  Order new desks        budget 5000

Bob renames Alice's task, and is refused:
  gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_TEAM
  entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_TEAM"

Alice raises her task's budget, and is refused:
  gormown: denied: update Task.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
  entity="Task" action="update" field="Budget" permission=""
`

func TestSQLite(t *testing.T) {
	runTwice(t, "")
}

func TestPostgresLeavesTheDatabaseAsItWas(t *testing.T) {
	database := testdb.Postgres(t)
	db := database.Open(t)
	require.NoError(t, db.Exec("CREATE TABLE tasks AS SELECT 'precious' AS title").Error)

	runTwice(t, database.DSN)

	tables, err := db.Migrator().GetTables()
	require.NoError(t, err)
	require.Equal(t, []string{"tasks"}, tables)
	var rows []map[string]any
	require.NoError(t, db.Table("tasks").Find(&rows).Error)
	require.Equal(t, []map[string]any{{"title": "precious"}}, rows)
}

func runTwice(t *testing.T, databaseURL string) {
	t.Helper()
	for range 2 {
		var out strings.Builder
		require.NoError(t, run(t.Context(), &out, databaseURL))
		require.Equal(t, want, out.String())
	}
}
