package pgrls_test

import (
	"context"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// A Lease belongs to an organization, a Clause to its Lease's, a Form to one or to all, and a Country to none.
type (
	Lease struct {
		ID      int64
		OrgID   *int64 `owningorganization:"true"`
		OwnerID *int64 `owninguser:"true"`
		Listed  bool
	}
	Clause struct{ ID, LeaseID int64 }
	Form   struct {
		ID    int64
		OrgID *int64 `owningorganization:"true"`
	}
	Country struct{ ID int64 }
)

func leaseConfig() gormown.Config {
	return gormown.Config{Models: []any{&Lease{}, &Clause{}, &Form{}, &Country{}}, Policy: gormown.Policy{
		Roles:    []gormown.Role{{Name: "boss", Default: gormown.AllowAll}, role("agent", "Lease", "READ_ORGANIZATION", "CREATE_USER")},
		Entities: []gormown.EntityPolicy{{Name: "Clause", Parent: "Lease"}, {Name: "Lease", Public: gormown.Where("listed", gormown.OpEq, true)}},
	}}
}

const leaseRows = `INSERT INTO leases VALUES (1, 1, 1, false), (2, 2, 1, false), (3, 2, 2, true); INSERT INTO clauses VALUES (1, 1), (2, 2), (3, 3);
	INSERT INTO forms VALUES (1, 1), (2, 2), (3, NULL); INSERT INTO countries VALUES (1)`

func isolatedLeases(isolated bool) gormown.Config {
	config := leaseConfig()
	config.Policy.IsolateOrganizations = isolated
	config.Policy.Entities = append(config.Policy.Entities,
		gormown.EntityPolicy{Name: "Form", Tenancy: gormown.TenancyOptional}, gormown.EntityPolicy{Name: "Country", Tenancy: gormown.TenancyGlobal})
	return config
}

func aliceOf(organization any, role string) context.Context {
	return gormown.WithPrincipal(nobody, gormown.Principal{UserID: alice, OrganizationID: organization, Roles: []string{role}})
}

func selectIDs(table string) string { return "SELECT id FROM " + table + " ORDER BY id" }

func TestDatabaseHoldsTheWall(t *testing.T) {
	s := guarded(t, isolatedLeases(true), leaseRows)
	require.Empty(t, s.drift())
	boss, job, homeless := aliceOf(1, "boss"), gormown.AsOrganization(nobody, 1, "test"), aliceOf(nil, "boss")
	for _, table := range []string{"leases", "clauses"} {
		require.Equal(t, []string{"1", "3"}, s.sees(boss, selectIDs(table)), "3 is public")
		require.Equal(t, []string{"1", "3"}, s.sees(job, selectIDs(table)))
		require.Equal(t, []string{"3"}, s.sees(homeless, selectIDs(table)))
	}
	for _, ctx := range []context.Context{boss, job} {
		require.Equal(t, []string{"1", "3"}, s.sees(ctx, selectIDs("forms")))
		require.Equal(t, []string{"1"}, s.sees(ctx, selectIDs("countries")))
		for _, table := range []string{"leases", "clauses", "forms"} {
			s.changes(ctx, 1, "UPDATE "+table+" SET id = 1")
		}
		for _, statement := range []string{
			"UPDATE leases SET org_id = 2", "UPDATE forms SET org_id = NULL", "UPDATE clauses SET lease_id = 3",
			"INSERT INTO leases VALUES (9, 2, 1, false)", "INSERT INTO clauses VALUES (9, 3)", "INSERT INTO forms VALUES (9, NULL)",
		} {
			s.refuses(ctx, statement)
		}
		s.changes(ctx, 1, "INSERT INTO leases VALUES (9, 1, 1, false)")
		s.changes(ctx, 1, "DELETE FROM leases WHERE id > 1")
	}
	s.changes(boss, 1, "UPDATE countries SET id = 1")
	s.changes(job, 0, "UPDATE countries SET id = 1")
	s.changes(homeless, 0, "DELETE FROM leases")
	s.changes(homeless, 1, "DELETE FROM forms")
	require.Equal(t, []string{"1", "2"}, s.stored(selectIDs("forms")))
}

// A raw write must not get past a limit that the database does not know.
func TestOnlyThePluginNarrows(t *testing.T) {
	s := migrated(t, isolatedLeases(false), leaseRows).install().enable(pgrls.Options{RawWrites: true})
	for name, c := range map[string]struct {
		ctx            context.Context
		plugin, direct []string
	}{
		"AsOrganization without the option": {gormown.AsOrganization(nobody, 1, "test"), []string{"1"}, []string{"1", "2", "3"}},
		"the restricted system":             {gormown.Restrict(system, "Lease.read"), []string{"1", "2", "3"}, []string{"1", "2", "3"}},
		"a restricted user":                 {gormown.Restrict(aliceOf(1, "boss"), "Lease.read"), []string{"1", "2", "3"}, []string{"1", "2", "3"}},
	} {
		var found []string
		require.NoError(t, s.as(c.ctx).Raw(selectIDs("leases")).Scan(&found).Error, name)
		require.Equal(t, c.plugin, found, name)
		require.Equal(t, c.direct, s.sees(c.ctx, selectIDs("leases")), name)
		s.changes(c.ctx, 3, "UPDATE forms SET id = id")

		if result := s.as(c.ctx).Exec("DELETE FROM forms WHERE id = 2"); result.Error != nil {
			require.ErrorAs(t, result.Error, new(*gormown.Error), name)
		}
		require.Equal(t, []string{"1", "2", "3"}, s.stored(selectIDs("forms")), name)
	}
}

func TestReleasedPoliciesWithOrganizationsStayCurrent(t *testing.T) {
	released, err := os.ReadFile("testdata/leases-v1.sql")
	require.NoError(t, err)
	s := migrated(t, isolatedLeases(false), leaseRows)
	s.exec(string(released))
	s.enable(pgrls.Options{})
	require.Equal(t, []string{"1", "2", "3"}, s.sees(aliceOf(1, "agent"), selectIDs("leases")), "she owns 2")
	require.Equal(t, []string{"3"}, s.sees(aliceOf(1, "guest"), selectIDs("leases")))
	for _, difference := range s.drift() {
		require.Contains(t, difference, "it is for PUBLIC", "that release named no database roles")
	}

	require.Error(t, pgrls.Enable(nobody, s.reconnect(s.Open(t), isolatedLeases(true)).db, pgrls.Options{}), "they have no wall")
}
