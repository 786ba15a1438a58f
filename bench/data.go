package main

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/google/uuid"
)

// Each task has a user and a team. Users own equal shares. Teams do not, so that one
// table serves every kind of caller. Of a million tasks:
//
//	teams 0 to 4      have the 5,000 oldest, and no others
//	teams 5 to 9      have 40,000 each
//	teams 10 to 609   have 1,000 each
//	teams 610 to 999  have 500 each
//
// Six in seven tasks are in a project of their own team.
const (
	userCount, teamCount                      = 10_000, 1_000
	firstOldTeam, firstBigTeam, firstEvenTeam = 0, 5, 10
	evenTeams                                 = 600
)

// scratchFrom is later than any loaded task. Writes touch only rows from then on.
var scratchFrom = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)

type idKind byte

const (
	taskID idKind = iota + 1
	projectID
	userID
	teamID
)

// of returns the nth id. Ids rise with their number, as those of version 7 do with time.
func (k idKind) of(n int) uuid.UUID {
	id := uuid.UUID{6: 0x40, 8: 0x80, 15: byte(k)}
	binary.BigEndian.PutUint32(id[:], uint32(n))
	return id
}

// sql is of as an expression.
func (k idKind) sql(dialect, n string) string {
	tail := k.of(0).String()[8:]
	if dialect == postgresDialect {
		return fmt.Sprintf("(lpad(to_hex(%s), 8, '0') || '%s')::uuid", n, tail)
	}
	if isMySQL(dialect) {
		return fmt.Sprintf("CONCAT(LPAD(LOWER(HEX(%s)), 8, '0'), '%s')", n, tail)
	}
	return fmt.Sprintf("printf('%%08x%s', %s)", tail, n)
}

// loadStatements makes and fills the tables, with the same rows in every dialect.
func loadStatements(dialect string, rows int) []string {
	timeType, created := "datetime", "datetime('2020-01-01', i || ' seconds') || '+00:00'"
	series := "(WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < %d) SELECT i FROM n) AS n"
	storage, analyze := "", "ANALYZE"
	if dialect == postgresDialect {
		timeType, created = "timestamptz", "timestamptz '2020-01-01 00:00:00+00' + i * interval '1 second'"
		series = "generate_series(0::bigint, %d - 1) AS n(i)"
		// A vacuum runs between works, never during one.
		storage, analyze = " WITH (autovacuum_enabled = false)", "VACUUM (FREEZE, ANALYZE) tasks, projects"
	}
	idType, divided, numbered := "uuid", "/", "'%s ' || i"
	var first []string
	if isMySQL(dialect) {
		timeType, created, series, analyze = "datetime(3)", "'2020-01-01' + INTERVAL i SECOND", mysqlSeries, "ANALYZE TABLE tasks, projects"
		divided, numbered, first = "DIV", "CONCAT('%s ', i)", mysqlNumbers()
	}
	if dialect == mysqlDialect {
		idType = "char(36)"
	}
	columns := fmt.Sprintf("id %[2]s PRIMARY KEY, owning_user_id %[2]s, owning_team_id %[2]s, created_at %[1]s, updated_at %[1]s, created_by_id %[2]s, updated_by_id %[2]s", timeType, idType)
	base := func(kind idKind, team string) string {
		user := userID.sql(dialect, fmt.Sprintf("i * 7919 %% %d", userCount))
		return fmt.Sprintf("%s, %[2]s, %[3]s, %[4]s, %[4]s, %[2]s, %[2]s", kind.sql(dialect, "i"), user, teamID.sql(dialect, team), created)
	}
	projectsPerTeam := max(1, rows/100/teamCount)
	// Every 1,990 tasks in a row take each slot once.
	teams := fmt.Sprintf(`(SELECT i, CASE WHEN i < %d THEN i %% 5 WHEN slot < 400 THEN 5 + slot %% 5
		WHEN slot < 1600 THEN 10 + (slot - 400) %s 2 ELSE slot - 990 END AS team
		FROM (SELECT i, i * 797 %% 1990 AS slot FROM %s) AS slots) AS teams`, rows/200, divided, fmt.Sprintf(series, rows))
	project := fmt.Sprintf("(team + CASE WHEN i %% 7 = 0 THEN 1 ELSE 0 END) %% %[1]d + i %[3]s 1990 %% %[2]d * %[1]d", teamCount, projectsPerTeam, divided)
	return append(first,
		"DROP TABLE IF EXISTS tasks",
		"DROP TABLE IF EXISTS projects",
		"CREATE TABLE projects ("+columns+", name text)"+storage,
		"CREATE TABLE tasks ("+columns+", project_id "+idType+", title text, budget bigint DEFAULT 0)"+storage,
		fmt.Sprintf("INSERT INTO projects SELECT %s, %s FROM %s",
			base(projectID, fmt.Sprintf("i %% %d", teamCount)), fmt.Sprintf(numbered, "Project"), fmt.Sprintf(series, projectsPerTeam*teamCount)),
		fmt.Sprintf("INSERT INTO tasks SELECT %s, %s, %s, 1 + i %% 997 FROM %s",
			base(taskID, "team"), projectID.sql(dialect, project), fmt.Sprintf(numbered, "Task"), teams),
		"CREATE INDEX tasks_user ON tasks (owning_user_id, created_at DESC)",
		"CREATE INDEX tasks_team ON tasks (owning_team_id, created_at DESC)",
		"CREATE INDEX tasks_created ON tasks (created_at)",
		"CREATE INDEX projects_user ON projects (owning_user_id)",
		"CREATE INDEX projects_team ON projects (owning_team_id)",
		analyze,
	)
}
