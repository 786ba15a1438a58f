package adopt_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

func inspect(t *testing.T, database *testdb.DB, exempt []string, models ...any) adopt.Report {
	t.Helper()
	report, err := adopt.Inspect(system, use(t, database, gormown.Config{Models: models, Exempt: exempt}))
	require.NoError(t, err)
	return report
}

func TestExemptViewsThatOpenATable(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plain := govern(t, database, &Ticket{}, &Legacy{})
		tickets := "TICKETS"
		if database.Dialect == "mysql" { // where the letter case of a table's name counts
			tickets = "tickets"
		}
		exec(t, plain, "CREATE TABLE countries (id integer, tickets integer)",
			"CREATE VIEW codes AS SELECT tickets, 'legacies' AS legacies FROM countries",
			"CREATE VIEW shadowed AS WITH tickets AS (SELECT 1 AS id) SELECT id FROM tickets",
			"CREATE VIEW titles (name) AS SELECT title FROM "+tickets,
			"CREATE VIEW nested AS SELECT name FROM titles WHERE EXISTS (SELECT 1 FROM countries, legacies)")
		report := inspect(t, database, []string{"countries", "codes", "shadowed", "titles", "nested"}, &Ticket{}, &Legacy{})
		require.Equal(t, adopt.Report{Exposing: map[string][]string{"titles": {"tickets"}, "nested": {"legacies", "tickets"}}}, report)
		require.False(t, report.Clean())
		require.Contains(t, report.String(), "Config.Exempt):\n  nested opens legacies, tickets\n  titles opens tickets")
		clear(report.Exposing)
		require.True(t, report.Clean())

		report = inspect(t, database, []string{"nested"}, &Ticket{}, &Legacy{})
		require.Equal(t, map[string][]string{"nested": {"legacies", "tickets"}}, report.Exposing)
	})
}

func TestExemptRelativesThatOpenATable(t *testing.T) {
	database := testdb.Postgres(t)
	exec(t, database.Open(t), "CREATE TABLE roots (id bigint)", "CREATE TABLE parents () INHERITS (roots)", "CREATE TABLE siblings () INHERITS (parents)",
		"CREATE TABLE legacies (owner_id bigint) INHERITS (parents)", "CREATE TABLE children () INHERITS (legacies)",
		"CREATE TABLE planneds (id bigint) PARTITION BY RANGE (id)", "CREATE TABLE planneds_1 PARTITION OF planneds DEFAULT",
		"CREATE MATERIALIZED VIEW copies AS SELECT * FROM planneds_1")
	report := inspect(t, database, []string{"roots", "parents", "siblings", "children", "planneds_1", "copies"}, &Legacy{}, &Planned{})
	require.Equal(t, adopt.Report{Exposing: map[string][]string{
		"roots": {"legacies"}, "parents": {"legacies"}, "children": {"legacies"}, "planneds_1": {"planneds"}, "copies": {"planneds"},
	}}, report)
}

func TestExemptFullTextIndexesThatOpenATable(t *testing.T) {
	database := testdb.SQLite(t)
	_, plain := govern(t, database, &Ticket{})
	exec(t, plain, "CREATE VIRTUAL TABLE bare USING fts4(title, content=tickets)", `CREATE VIRTUAL TABLE quoted USING fts4(content="Tickets", title)`,
		"CREATE VIRTUAL TABLE text USING fts4(title, content='tickets')", "CREATE VIRTUAL TABLE words USING fts4aux(bare)",
		"CREATE VIRTUAL TABLE apart USING fts4(tickets, content)", "CREATE VIRTUAL TABLE planneds USING fts4(id)")
	report := inspect(t, database, []string{"bare", "bare_segdir", "quoted", "text", "words", "apart", "apart_content", "planneds_content"}, &Ticket{}, &Planned{})
	tickets := []string{"tickets"}
	require.Equal(t, adopt.Report{Exposing: map[string][]string{
		"bare": tickets, "bare_segdir": tickets, "quoted": tickets, "text": tickets, "words": tickets, "planneds_content": {"planneds"},
	}}, report)
}
