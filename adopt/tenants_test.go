package adopt_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

type Deal struct {
	ID             int
	OwnerID        int    `owninguser:"true"`
	OrganizationID string `owningorganization:"true"`
	AddedAs        *int   `createdby:"actor"`
	EditedAs       *int   `updatedby:"actor"`
}

type Stage struct {
	ID             int
	OrganizationID string `owningorganization:"true"`
}

func dealsConfig(isolated bool, stages gormown.Tenancy) gormown.Config {
	return gormown.Config{Models: []any{&Deal{}, &Stage{}}, Policy: gormown.Policy{
		IsolateOrganizations: isolated, Entities: []gormown.EntityPolicy{{Name: "Stage", Tenancy: stages}},
	}}
}

func TestInspectFindsWhatTheWallHides(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plain := govern(t, database, &Deal{}, &Stage{})
		exec(t, plain, "INSERT INTO deals (id, owner_id, organization_id) VALUES (1, 1, 'acme'), (2, 1, ''), (3, 1, NULL)",
			"INSERT INTO stages VALUES (1, 'acme'), (2, NULL)")
		inspect := func(isolated bool, stages gormown.Tenancy) adopt.Report {
			report, err := adopt.Inspect(system, use(t, database, dealsConfig(isolated, stages)))
			require.NoError(t, err)
			return report
		}
		require.Zero(t, inspect(false, gormown.TenancyOptional))
		require.Equal(t, map[string]int64{"Deal": 2, "Stage": 1}, inspect(true, "").WithoutOrganization)
		require.Equal(t, map[string]int64{"Deal": 2}, inspect(true, gormown.TenancyGlobal).WithoutOrganization)
		report := inspect(true, gormown.TenancyOptional)
		require.False(t, report.Clean())
		require.Equal(t, "Rows without an organization, which the wall hides (fill the column, or declare tenancy: optional):\n  Deal: 2", report.String())

		exec(t, plain, "UPDATE deals SET organization_id = 'acme'")
		require.Zero(t, inspect(true, gormown.TenancyOptional))
		exec(t, plain, "ALTER TABLE deals DROP COLUMN organization_id")
		require.Equal(t, adopt.Report{MissingColumns: []string{"deals.organization_id"}}, inspect(true, gormown.TenancyOptional))
	})
}

func TestBackfillBehindTheWall(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plain := govern(t, database, &Deal{}, &Stage{})
		exec(t, plain, "INSERT INTO deals (id, added_as) VALUES (1, NULL), (2, 9)")
		db := use(t, database, dealsConfig(true, ""))
		choose := func(*Deal) (adopt.Owners, error) { return adopt.Owners{UserID: 5, OrganizationID: "acme"}, nil }

		for _, partial := range []context.Context{gormown.AsOrganization(t.Context(), "acme", "job"), gormown.Restrict(system, "*.*")} {
			_, err := adopt.Inspect(partial, db)
			require.ErrorContains(t, err, "needs a context from gormown.AsSystem")
			_, err = adopt.Backfill(partial, db, choose, adopt.Options{})
			require.ErrorContains(t, err, "needs a context from gormown.AsSystem")
		}

		_, err := adopt.Backfill(system, db, choose, adopt.Options{})
		require.NoError(t, err)
		var deals []Deal
		require.NoError(t, plain.Order("id").Find(&deals).Error)
		require.Equal(t, []Deal{{1, 5, "acme", nil, nil}, {2, 5, "acme", new(9), nil}}, deals, "an actor is no owner, and stays as it was")
	})
}
