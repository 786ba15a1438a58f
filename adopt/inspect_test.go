package adopt_test

import (
	"log/slog"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

type Post struct {
	gormown.BaseEntity
	Labels []Label `gorm:"many2many:post_labels"`
}

type Label struct {
	ID int `gorm:"primaryKey;autoIncrement"`
}

type Planned struct{ ID int }

type Legacy struct {
	ID      int
	OwnerID int `owninguser:"true"`
}

func TestInspect(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := govern(t, database, &Ticket{}, &Post{}, &Label{})
		report, err := adopt.Inspect(system, db)
		require.NoError(t, err)
		require.Zero(t, report)
		require.True(t, report.Clean())
		require.Contains(t, report.String(), "no row lacks an owner")

		exec(t, plain,
			"CREATE TABLE legacies (id integer)", "CREATE TABLE countries (id integer)", "CREATE TABLE gormown_state (id integer)",
			"CREATE TABLE sqlitex (id integer)", "CREATE TABLE "+plain.Statement.Quote("Old Stuff")+" (id integer)",
			"CREATE VIEW titles AS SELECT title FROM tickets", "CREATE VIEW codes AS SELECT id FROM countries",
			`INSERT INTO tickets (id, opened_by, desk, region, deleted_at) VALUES (1, NULL, NULL, 0, NULL), (2, 0, 0, 4, NULL),
				(3, NULL, 0, 0, '2020-01-01'), (4, 7, 0, 0, NULL), (5, NULL, 8, 0, NULL)`)
		for _, owner := range []*uuid.UUID{nil, new(uuid.Nil), new(uuid.New())} {
			require.NoError(t, plain.Create(&Post{BaseEntity: gormown.BaseEntity{ID: uuid.New(), OwningUserID: owner}}).Error)
		}
		for _, shadow := range []bool{false, true} {
			db = use(t, database, gormown.Config{
				Models: []any{&Ticket{}, &Post{}, &Label{}, &Planned{}, &Legacy{}}, Exempt: []string{"countries", "codes"},
				Shadow: gormown.Shadow{All: shadow, Logger: slog.New(slog.DiscardHandler)},
			})
			report, err = adopt.Inspect(system, db.Where("1 = 0"))
			require.NoError(t, err)
			require.False(t, report.Clean())
			require.Equal(t, `Tables that are neither governed nor exempt (add them to Config.Models or Config.Exempt):
  Old Stuff
  sqlitex
Views that are neither governed nor exempt (an exempt one shows all its rows to everybody):
  titles
Governed tables that the database lacks (migrate):
  planneds
Owner columns that the database lacks (migrate):
  legacies.owner_id
Rows without an owner (see adopt.Backfill):
  Post: 2
  Ticket: 3`, report.String())
		}
	})
}

func TestOtherSchemas(t *testing.T) {
	database, other := testdb.Postgres(t), testdb.Postgres(t).Open(t)
	var space string
	require.NoError(t, other.Raw("SELECT current_schema()").Scan(&space).Error)
	exec(t, other, "CREATE TABLE legacies (id bigint PRIMARY KEY, owner_id bigint)", "INSERT INTO legacies VALUES (1, NULL)", "CREATE TABLE stray (id int)")
	exec(t, database.Open(t), "CREATE TABLE logs (id int) PARTITION BY RANGE (id)", "CREATE TABLE logs_1 PARTITION OF logs DEFAULT",
		"CREATE MATERIALIZED VIEW totals AS SELECT 1 AS n")
	db := database.Open(t, &gorm.Config{NamingStrategy: schema.NamingStrategy{TablePrefix: space + "."}})
	require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&Legacy{}}})))

	report, err := adopt.Inspect(system, db)
	require.NoError(t, err)
	require.ElementsMatch(t, []string{"logs", space + ".stray"}, report.UnknownTables)
	require.Equal(t, []string{"totals"}, report.UnknownViews)
	require.Equal(t, map[string]int64{"Legacy": 1}, report.Ownerless)

	_, err = adopt.Backfill(system, db, func(*Legacy) (adopt.Owners, error) { return adopt.Owners{UserID: 5}, nil }, adopt.Options{})
	require.NoError(t, err)
	var stored Legacy
	require.NoError(t, other.First(&stored).Error)
	require.Equal(t, Legacy{ID: 1, OwnerID: 5}, stored)
}

func TestBothDemandTheSystemAndThePlugin(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := tickets(t, database, 1)
		user := gormown.WithPrincipal(system, gormown.Principal{UserID: 1})
		for _, c := range []struct {
			db   *gorm.DB
			want string
		}{
			{db.WithContext(t.Context()), "gormown.AsSystem"},
			{db.WithContext(user), "gormown.AsSystem"},
			{plain.WithContext(system), "db.Use"},
			{db.Session(&gorm.Session{Context: system, DryRun: true}), "dry run"},
		} {
			_, err := adopt.Inspect(c.db.Statement.Context, c.db)
			require.ErrorContains(t, err, c.want)
			_, err = adopt.Backfill(c.db.Statement.Context, c.db, byID, adopt.Options{})
			require.ErrorContains(t, err, c.want)
		}
		require.Equal(t, []int{0}, authors(t, plain))
	})
}
