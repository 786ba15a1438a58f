package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/gormown/gormown"
)

// The benchmark of statements runs on a help desk. Row i of each table is in team i % 50 + 1, and a caller is in five
// teams, so they see a tenth of all rows, and the few that they own elsewhere.
const deskTeams, deskUsers = 50, 997

// deskYear is the year over which the rows of each table are spread.
var deskYear = time.Date(2023, 1, 1, 0, 0, 0, 0, time.UTC)

// Owned is the start of every model of the help desk.
type Owned struct {
	ID      int64
	OwnerID int64 `owninguser:"true"`
	TeamID  int64 `owningteam:"true"`
}

// Ticket is the main table. An agent never sees Cost, and sees Contact unless the ticket is sealed.
type Ticket struct {
	Owned
	BoardID, CustomerID int64
	Title, Body, Status string
	Priority            int
	Attrs               string
	Sealed              bool
	CreatedAt           time.Time
	UpdatedBy           *int64 `updatedby:"true"`
	Cost                *int64 `readroles:"manager" writeroles:"manager"`
	Contact             *string
	Customer            *Customer
	Comments            []Comment
}

// Customer has a credit limit that agents do not see.
type Customer struct {
	Owned
	Name, Email string
	Credit      *int64 `readroles:"manager" writeroles:"manager"`
}

// Board holds tickets and other boards.
type Board struct {
	Owned
	ParentID *int64
	Name     string
}

// Comment belongs to a ticket.
type Comment struct {
	Owned
	TicketID  int64
	Body      string
	CreatedAt time.Time
}

// Event is partitioned by month, where the database has partitions.
type Event struct {
	Owned
	TicketID, Minutes int64
	Kind              string
	HappenedAt        time.Time
	Cost              *int64 `readroles:"manager" writeroles:"manager"`
}

// Booking is a span of time.
type Booking struct {
	Owned
	StartsAt, EndsAt time.Time
	Cost             *int64 `readroles:"manager" writeroles:"manager"`
}

// Job is an entry of a queue.
type Job struct {
	Owned
	State    string
	Attempts int
	RunAt    time.Time
	Cost     *int64 `readroles:"manager" writeroles:"manager"`
}

// Price is what imports insert and upsert.
type Price struct {
	Owned
	Amount int64
	Cost   *int64 `readroles:"manager" writeroles:"manager"`
}

// A manager sees every column, and an agent does not.
const managerRole, agentRole = "manager", "agent"

func deskConfig() gormown.Config {
	var permissions []string
	for _, entity := range strings.Fields("Ticket Customer Board Comment Event Booking Job Price") {
		for _, action := range strings.Fields("READ CREATE UPDATE DELETE ASSIGN") {
			permissions = append(permissions, "TABLE_"+entity+"_"+action+"_TEAM")
		}
	}
	return gormown.Config{
		Models: []any{&Ticket{}, &Customer{}, &Board{}, &Comment{}, &Event{}, &Booking{}, &Job{}, &Price{}},
		Exempt: []string{"ticket_words"},
		Policy: gormown.Policy{Roles: []gormown.Role{
			{Name: managerRole, Permissions: permissions},
			{Name: agentRole, Permissions: permissions, Rules: []gormown.Rule{
				{Deny: []string{"read"}, Entity: "Ticket", Fields: []string{"Contact"}, Where: gormown.Where("sealed", gormown.OpEq, true)},
			}},
		}},
	}
}

// forms is SQL by database. One that has no form of its own takes the standard one, and MariaDB first that of MySQL.
type forms struct{ standard, postgres, sqlite, mysql, mariadb string }

func (f forms) on(dialect string) string {
	own := map[string]string{postgresDialect: f.postgres, sqliteDialect: f.sqlite, mysqlDialect: f.mysql, mariadbDialect: f.mariadb}[dialect]
	switch {
	case own != "":
		return own
	case dialect == mariadbDialect:
		return f.on(mysqlDialect)
	}
	return f.standard
}

// ticketWords is what PostgreSQL's full-text index is on.
const ticketWords = "(setweight(to_tsvector('english', title), 'A') || setweight(to_tsvector('english', body), 'B'))"

// deskIndexes holds the indexes other than those on owners and teams.
var deskIndexes = []forms{
	{standard: `CREATE INDEX tickets_created ON tickets (created_at, id); CREATE INDEX tickets_board ON tickets (board_id, created_at);
		CREATE INDEX tickets_customer ON tickets (customer_id); CREATE INDEX tickets_contact ON tickets (contact);
		CREATE INDEX comments_ticket ON comments (ticket_id, created_at); CREATE INDEX boards_parent ON boards (parent_id);
		CREATE INDEX events_ticket ON events (ticket_id); CREATE INDEX customers_email ON customers (email)`},
	{
		postgres: `CREATE EXTENSION IF NOT EXISTS pg_trgm; CREATE INDEX tickets_words ON tickets USING gin (` + ticketWords + `);
			CREATE INDEX tickets_title ON tickets USING gin (title gin_trgm_ops); CREATE INDEX customers_similar ON customers USING gin (name gin_trgm_ops);
			CREATE INDEX tickets_attrs ON tickets USING gin (attrs jsonb_path_ops); CREATE INDEX tickets_ref ON tickets ((attrs->>'ref'));
			CREATE INDEX customers_name ON customers (name text_pattern_ops); CREATE INDEX bookings_span ON bookings USING gist (tstzrange(starts_at, ends_at))`,
		sqlite: `CREATE VIRTUAL TABLE ticket_words USING fts4 (title, body); INSERT INTO ticket_words (docid, title, body) SELECT id, title, body FROM tickets;
			CREATE INDEX tickets_ref ON tickets (attrs->>'ref'); CREATE INDEX customers_name ON customers (name COLLATE NOCASE);
			CREATE INDEX bookings_span ON bookings (starts_at, ends_at); CREATE INDEX events_happened ON events (happened_at)`,
		mysql: `CREATE FULLTEXT INDEX tickets_words ON tickets (title, body); CREATE INDEX customers_name ON customers (name);
			CREATE INDEX bookings_span ON bookings (starts_at, ends_at)`,
	},
	{
		standard: `CREATE INDEX tickets_escalated ON tickets (created_at) WHERE status = 'escalated'; CREATE INDEX jobs_ready ON jobs (run_at) WHERE state = 'ready'`,
		mysql:    `CREATE INDEX tickets_escalated ON tickets (status, created_at); CREATE INDEX jobs_ready ON jobs (state, run_at)`,
	},
	{
		standard: `CREATE INDEX customers_lower ON customers (lower(email))`,
		mysql: `CREATE INDEX customers_lower ON customers ((lower(email))); CREATE INDEX tickets_ref ON tickets ((JSON_VALUE(attrs, '$.ref' RETURNING char(20))));
			CREATE INDEX tickets_attrs ON tickets ((CAST(attrs->'$.tags' AS char(20) ARRAY)))`,
		mariadb: `DO 0`, // it has no index on an expression
	},
}

// deskStatements makes and fills the tables, with the same rows in every dialect.
func deskStatements(dialect string, rows int) []string {
	series := forms{
		postgres: "generate_series(0::bigint, %d - 1) AS n(i)", mysql: mysqlSeries,
		sqlite: "(WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < %d) SELECT i FROM n) AS n",
	}.on(dialect)
	spelled := strings.NewReplacer(
		"KEYTYPE", forms{standard: "bigint", sqlite: "integer"}.on(dialect),
		"SMALLTYPE", forms{standard: "integer", mysql: "signed"}.on(dialect),
		"TIMETYPE", forms{postgres: "timestamptz", sqlite: "datetime", mysql: "datetime(3)"}.on(dialect),
		"JSONTYPE", forms{postgres: "jsonb", sqlite: "text", mysql: "json"}.on(dialect),
		"NAMETYPE", forms{standard: "text", mysql: "varchar(100)"}.on(dialect),
		"JSONOBJECT", forms{standard: "json_object", postgres: "jsonb_build_object"}.on(dialect),
		"JSONARRAY", forms{standard: "json_array", postgres: "jsonb_build_array"}.on(dialect),
		" DIV ", forms{standard: " / ", mysql: " DIV "}.on(dialect),
	)
	// at is the time of row i in a table of some size, and so many seconds more.
	at := func(size, later int) string {
		return fmt.Sprintf(forms{
			postgres: "timestamptz '2023-01-01 00:00:00+00' + (%s) * interval '1 second'",
			sqlite:   "datetime('2023-01-01', (%s) || ' seconds') || '+00:00'",
			mysql:    "'2023-01-01' + INTERVAL (%s) SECOND",
		}.on(dialect), fmt.Sprintf("i * 31536000 DIV %d + %d", size, later))
	}
	var all []string
	if isMySQL(dialect) {
		all = mysqlNumbers()
	}
	all = append(all, "DROP TABLE IF EXISTS ticket_words")
	table := func(name string, size int, columns, values string) {
		key, storage, partitions := "PRIMARY KEY (id)", forms{postgres: " WITH (autovacuum_enabled = false)"}.on(dialect), []string(nil)
		if name == "events" && dialect != sqliteDialect {
			key = "PRIMARY KEY (id, happened_at)"
			storage, partitions = monthlyPartitions(dialect)
		}
		all = append(all, "DROP TABLE IF EXISTS "+name,
			spelled.Replace(fmt.Sprintf("CREATE TABLE %s (id KEYTYPE, owner_id bigint, team_id bigint, %s, %s)%s", name, columns, key, storage)))
		all = append(append(all, partitions...),
			spelled.Replace(fmt.Sprintf("INSERT INTO %s SELECT i, i %% %d + 1, i %% %d + 1, %s FROM %s WHERE i > 0", name, deskUsers, deskTeams, values, fmt.Sprintf(series, size))),
			fmt.Sprintf("CREATE INDEX %[1]s_owner ON %[1]s (owner_id)", name), fmt.Sprintf("CREATE INDEX %[1]s_team ON %[1]s (team_id)", name),
		)
	}
	// A row mostly points at rows of its own team. Every seventh ticket has another team's customer, and every seventh comment is on another team's ticket.
	boards, few, stray := rows/50/deskTeams*deskTeams, rows/5/deskTeams*deskTeams, "CASE WHEN i % 7 = 0 THEN 1 ELSE 0 END"
	customer := fmt.Sprintf("(i + %s) %% %d", stray, few)
	table("boards", boards, "parent_id bigint, name NAMETYPE", "CASE WHEN i >= 100 THEN i DIV 100 * 50 + i % 50 END, concat('Board ', i)")
	table("customers", few, "name NAMETYPE, email NAMETYPE, credit bigint",
		"concat(substr('BakerClarkDavisEvansFrankGreenHayesJonesKleinLopezMooreNovakOrtiz', CAST(i % 13 * 5 + 1 AS SMALLTYPE), 5), ' ', i * 7919 % 100003), concat('Person', i, '@example.com'), i % 89 * 100")
	table("tickets", rows, `board_id bigint, customer_id bigint, title NAMETYPE, body text, status NAMETYPE, priority bigint, attrs JSONTYPE,
		sealed boolean NOT NULL, created_at TIMETYPE, updated_by bigint, cost bigint, contact NAMETYPE`,
		fmt.Sprintf(`i %% %d, %s, concat('Module', i %% 499, ' fails on host', i %% 1013), concat('Since release', i %% 211, ' the export stops with error', i %% 2003, ' and has to be started again'),
		CASE WHEN i %% 101 = 0 THEN 'escalated' WHEN i %% 3 = 0 THEN 'open' ELSE 'closed' END, i %% 11,
		JSONOBJECT('ref', concat('R-', i), 'channel', concat('channel', i %% 7), 'tags', JSONARRAY(concat('tag', i %% 307), concat('area', i %% 13))),
		i %% 9 = 8, %s, NULL, i %% 983, concat('Person', %[2]s, '@example.com')`, boards, customer, at(rows, 0)))
	table("comments", rows, "ticket_id bigint, body text, created_at TIMETYPE", fmt.Sprintf("i DIV 150 * 150 + i %% 50 + %s, concat('Tried step ', i %% 17, ' without success'), %s", stray, at(rows, 60)))
	table("events", rows, "ticket_id bigint, minutes bigint, kind NAMETYPE, happened_at TIMETYPE, cost bigint", "i DIV 100 * 100 + i % 50, i % 59, concat('kind', i % 7), "+at(rows, 0)+", i % 83")
	table("bookings", few, "starts_at TIMETYPE, ends_at TIMETYPE, cost bigint", at(few, 0)+", "+at(few, 7200)+", i % 83")
	table("jobs", few, "state NAMETYPE, attempts bigint, run_at TIMETYPE, cost bigint", "CASE WHEN i % 3 = 0 THEN 'ready' ELSE 'done' END, 0, "+at(few, 0)+", i % 83")
	table("prices", rows, "amount bigint, cost bigint", "0, i % 83")
	for _, indexes := range deskIndexes {
		all = append(all, strings.Split(indexes.on(dialect), ";")...)
	}
	const tables = "boards, customers, tickets, comments, events, bookings, jobs, prices"
	return append(all, forms{postgres: "VACUUM (FREEZE, ANALYZE) " + tables, sqlite: "ANALYZE", mysql: "ANALYZE TABLE " + tables}.on(dialect))
}

// monthlyPartitions returns the end of the definition of events, and the statements that must follow it.
func monthlyPartitions(dialect string) (clause string, statements []string) {
	var parts []string
	for month := range 12 {
		from, to := deskYear.AddDate(0, month, 0).Format(time.DateOnly), deskYear.AddDate(0, month+1, 0).Format(time.DateOnly)
		parts = append(parts, fmt.Sprintf("PARTITION m%d VALUES LESS THAN ('%s')", month, to))
		statements = append(statements, fmt.Sprintf("CREATE TABLE events_%d PARTITION OF events FOR VALUES FROM ('%s 00:00+00') TO ('%s 00:00+00')", month, from, to))
	}
	if dialect == postgresDialect {
		return " PARTITION BY RANGE (happened_at)", statements
	}
	return " PARTITION BY RANGE COLUMNS (happened_at) (" + strings.Join(parts, ", ") + ")", nil
}
