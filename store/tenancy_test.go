package store_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

const wall = "options: {isolate_organizations: true}\nentities: {Remark: {parent: Paper}}"

// stopsOlderReleases reports whether the store has options that no release can read.
func (o *office) stopsOlderReleases() bool {
	o.t.Helper()
	var definitions []string
	o.must(o.plain.Table("gormown_policy").Where("kind = 'options' AND name <> 'options'").Pluck("definition", &definitions).Error)
	for _, definition := range definitions {
		require.Error(o.t, errorOf(policyfile.Parse("options", []byte(definition))))
	}
	return len(definitions) > 0
}

func TestTheStoredWall(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.define("roles: {mighty: {default: allow-all}}")
		o.must(o.setRoles(o.system, "ann", "boss", "mighty"))
		o.must(o.SaveUser(o.system, &store.User{ID: "max", OrganizationID: "acme", Roles: []string{"manager", "mighty", "finance"}}))
		require.Equal(t, "red blue far", o.reads("ann"))
		require.False(t, o.stopsOlderReleases())
		require.ErrorContains(t, o.rejects(store.ErrInvalid, func() error { return o.Import(o.system, o.file("options: {isolate_organizations: true}")) }), "Remark")

		o.define(wall)
		require.Equal(t, "red blue", o.reads("ann"))
		require.True(t, o.stopsOlderReleases())
		exported, err := o.Export(o.system)
		o.must(err)
		require.True(t, exported.IsolateOrganizations)

		manager := o.as("max")
		for _, text := range []string{
			"options: {isolate_organizations: false}", "entities: {Paper: {tenancy: optional}}", "entities: {Remark: {tenancy: global}}",
			"roles: {idle: {permissions: [TABLE_Paper_READ_SYSTEM]}}", // its holders in globex would read globex's rows
		} {
			_ = o.rejects(gormown.ErrDenied, func() error { return o.Import(manager, o.file(text)) })
		}
		_ = o.rejects(gormown.ErrDenied, func() error { return o.setRoles(manager, "gus", "boss", "mighty") })
		o.must(o.editRole(manager, "wide: {}"))

		// Behind the wall SYSTEM means the organization, so its administrators can hand it out, and arrange its units.
		o.define("options: {isolate_organizations: true, include_sub_units: true}")
		o.must(o.editAs(o.as("ann"), "sam", giving("reader")))
		o.must(o.editAs(o.as("ann"), "bob", giving("local")))
		o.must(o.SaveUser(gormown.AsOrganization(t.Context(), "globex", "sign-up"), &store.User{ID: "cy", Roles: []string{"mighty"}}))
		require.Equal(t, "far", o.reads("cy"))
		o.define("roles: {keeper: {permissions: [" + store.ManageOrganization + "]}}")
		o.must(o.editAs(o.as("ann"), "sam", giving("keeper", "local")))
		below := store.Unit{ID: "west", Name: "west", ParentID: "east", Version: 1}
		_ = o.rejects(gormown.ErrDenied, func() error { return o.SaveUnit(o.asIn("sam", "acme"), &below) })
		o.must(o.SaveUnit(o.as("ann"), &below))
		require.Equal(t, "red blue", o.reads("bob"))

		o.must(o.Import(o.as("staff"), o.file("options: {isolate_organizations: false}")))
		require.Equal(t, "red blue far", o.reads("ann"))
		require.False(t, o.stopsOlderReleases())
	})
}

// Tariff is a model that a later release adds.
type Tariff struct{ ID int }

func TestTheStoredWallOutlastsPartsThatDoNotFit(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.define(wall + "\nroles: {mighty: {default: allow-all}, stale: {permissions: [TABLE_Paper_READ_USER]}}")
		o.must(o.setRoles(o.system, "ann", "mighty"))
		o.must(o.plain.Exec("UPDATE gormown_policy SET definition = replace(definition, 'Paper', 'Gone') WHERE name = 'stale'").Error)
		later := openOffice(t, o.database, officeCode(), &Paper{}, &Remark{}, &Tariff{})
		problems, err := later.Problems(o.system)
		o.must(err)
		require.Len(t, problems, 2)
		require.Contains(t, problems[0], "Tariff")
		require.Equal(t, "red blue", later.reads("ann"))
		create := func() error { return later.db.WithContext(later.as("ann")).Create(&Tariff{ID: 1}).Error }
		require.ErrorIs(t, create(), gormown.ErrDenied)
		o.must(later.Seed(o.system, o.file("entities: {Tariff: {tenancy: global}}")))
		o.must(create())
	})
}

func TestTheStoreCannotOpenTheProgramsWall(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		earlier := newOffice(t, d)
		earlier.furnish()
		earlier.define("entities: {Paper: {tenancy: global}}")
		code := officeCode()
		code.IsolateOrganizations = true
		o := openOffice(t, d, code, &Paper{})
		o.must(o.SaveUser(o.system, &store.User{ID: "ann", OrganizationID: "acme", Roles: []string{"root"}}))
		require.Empty(t, o.reads("ann"), "a tenancy from before the wall closes the entity")
		require.True(t, o.stopsOlderReleases())
		o.define("entities: {Paper: {}}\noptions: {isolate_organizations: false}")
		require.Equal(t, "red blue", o.reads("ann"))
		for _, tenancy := range []string{"global", "optional"} {
			_ = o.rejects(store.ErrInvalid, func() error { return o.Import(o.system, o.file("entities: {Paper: {tenancy: "+tenancy+"}}")) })
		}
	})
}
