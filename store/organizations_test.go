package store_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const tenantRoles = `
roles:
  boss:   {permissions: [` + store.ManageOrganization + `, TABLE_Paper_READ_ORGANIZATION, HUB_Chat]}
  wide:   {permissions: [TABLE_Paper_READ_ORGANIZATION]}
  local:  {permissions: [TABLE_Paper_READ_BUSINESSUNIT]}
  reader: {permissions: [TABLE_Paper_READ_SYSTEM]}
  idle:   {}`

// inTenants runs a test on two organizations. ann administers acme and gus globex, staff administers the store,
// and bob is at home in acme. sam is at home in globex and also in acme. Each organization has a team and units.
func inTenants(t *testing.T, test func(*testing.T, *office)) {
	t.Helper()
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define(tenantRoles)
		for _, u := range []store.User{
			{ID: "staff", Roles: []string{"root"}},
			{ID: "ann", OrganizationID: "acme", Roles: []string{"boss"}},
			{ID: "bob", UnitID: "east"},
			{ID: "gus", OrganizationID: "globex", Roles: []string{"boss"}},
			{ID: "sam", Name: "Sam", UnitID: "abroad", Roles: []string{"wide"}, Attrs: map[string]any{"desk": "globex"}},
		} {
			o.must(o.SaveUser(o.system, &u))
		}
		o.must(o.Admit(o.system, "sam", "acme"))
		for _, id := range []string{"acme", "globex"} {
			o.must(o.SaveTeam(o.system, &store.Team{ID: id + "-team", Name: id, OrganizationID: id}))
			o.must(o.SetMember(o.system, id+"-team", "sam"))
		}
		test(t, o)
	})
}

func (o *office) principalIn(id, organization string) gormown.Principal {
	o.t.Helper()
	if organization == "" { // at home
		p, err := o.Principal(o.t.Context(), id)
		o.must(err)
		return p
	}
	p, err := o.PrincipalIn(o.t.Context(), id, organization)
	o.must(err)
	return p
}

func (o *office) asIn(id, organization string) context.Context {
	o.t.Helper()
	return gormown.WithPrincipal(o.t.Context(), o.principalIn(id, organization))
}

// editAs saves a user as a caller reads them.
func (o *office) editAs(ctx context.Context, id string, edit func(*store.User)) error {
	user, err := o.User(ctx, id)
	if err != nil {
		return err
	}
	edit(&user)
	return o.SaveUser(ctx, &user)
}

func giving(roles ...string) func(*store.User) { return func(u *store.User) { u.Roles = roles } }

func (o *office) isNotIn(id string, organization any) {
	o.t.Helper()
	_, err := o.PrincipalIn(o.t.Context(), id, organization)
	require.Equal(o.t, store.ErrNotMember, err)
}

func TestAUserHoldsOtherThingsInEachOrganization(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		acme := store.Within(o.system, "acme")
		o.must(o.SetMember(o.system, "red", "sam"))
		home := gormown.Principal{
			UserID: "sam", OrganizationID: "globex", BusinessUnitID: "abroad", Roles: []string{"wide"}, Attrs: map[string]any{"desk": "globex"},
			Teams: []gormown.Membership{{TeamID: "globex-team"}, {TeamID: "red"}},
		}
		require.Equal(t, gormown.Principal{UserID: "sam", OrganizationID: "acme", Teams: []gormown.Membership{{TeamID: "acme-team"}}}, o.principalIn("sam", "acme"))

		o.must(o.editAs(acme, "sam", func(u *store.User) {
			u.UnitID, u.Roles, u.Attrs = "west", []string{"local"}, map[string]any{"desk": "acme"}
		}))
		o.must(o.setTeamRoles(acme, "acme-team", "idle"))
		o.must(o.SetMember(acme, "acme-team", "sam", "finance"))
		require.Equal(t, gormown.Principal{
			UserID: "sam", OrganizationID: "acme", BusinessUnitID: "west", Roles: []string{"idle", "local"}, Attrs: map[string]any{"desk": "acme"},
			Teams: []gormown.Membership{{TeamID: "acme-team", Roles: []string{"finance"}}},
		}, o.principalIn("sam", "acme"))
		require.Equal(t, home, o.principalIn("sam", "globex"))
		require.Equal(t, home, o.principalIn("sam", ""))
		require.Equal(t, "far", o.reads("sam"))
		var titles []string
		o.must(o.db.WithContext(o.asIn("sam", "acme")).Model(&Paper{}).Pluck("title", &titles).Error)
		require.Equal(t, []string{"blue"}, titles)

		for _, organization := range []any{"globex", "nowhere", 1.5, "a\x00"} {
			o.isNotIn("bob", organization)
		}
		require.ErrorIs(t, store.ErrNotMember, gormown.ErrDenied)
		page, err := o.OrganizationsOf(o.asIn("sam", "acme"), "sam", store.Query{})
		o.must(err)
		require.Equal(t, []store.Organization{{ID: "acme", Name: "acme", Version: 1}, {ID: "globex", Name: "globex", Version: 1}}, page.Items)
		_, err = o.OrganizationsOf(o.as("bob"), "sam", store.Query{})
		require.ErrorIs(t, err, gormown.ErrDenied)

		_ = o.rejects(store.ErrInvalid, func() error { return o.SetMember(o.system, "globex-team", "bob") })
		_ = o.rejects(store.ErrConflict, func() error { return o.DeleteUnit(o.system, "west") })
		for _, organization := range []string{"acme", "globex"} {
			_ = o.rejects(store.ErrConflict, func() error { return o.Admit(o.system, "sam", organization) })
		}
		o.must(o.DeleteRole(o.system, "local"))
		o.must(o.DeleteRole(o.system, "idle"))
		o.define(tenantRoles)
		require.Empty(t, o.principalIn("sam", "acme").Roles)

		o.must(o.editUser(o.system, "sam", func(u *store.User) { u.Disabled = true }))
		_, err = o.PrincipalIn(t.Context(), "sam", "acme")
		require.ErrorIs(t, err, gormown.ErrNoPrincipal)
		o.must(o.DeleteUser(o.system, "sam"))
		o.must(o.SaveUser(o.system, &store.User{ID: "sam", OrganizationID: "globex"}))
		o.isNotIn("sam", "acme")
		require.Empty(t, o.principalIn("sam", "globex").Teams)
	})
}

func TestMovingUsersAndTeamsBetweenOrganizations(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.editAs(store.Within(o.system, "acme"), "sam", giving("reader")))
		for _, to := range []string{"acme", "globex"} {
			o.must(o.editUser(o.system, "sam", func(u *store.User) { u.UnitID, u.OrganizationID = "", to }))
			require.Equal(t, []string{"wide"}, o.principalIn("sam", to).Roles)
			require.Equal(t, map[string][]gormown.Membership{"acme": {{TeamID: "acme-team"}}}[to], o.principalIn("sam", to).Teams)
		}
		o.isNotIn("sam", "acme")

		move := func(to string) func() error {
			return func() error {
				team, err := o.Team(o.system, "red")
				o.must(err)
				team.OrganizationID = to
				return o.SaveTeam(o.system, &team)
			}
		}
		o.must(o.setTeamRoles(o.system, "red", "wide"))
		o.must(o.SetMember(o.system, "red", "bob", "finance"))
		before := o.principalIn("bob", "acme")
		_ = o.rejects(store.ErrConflict, move("globex"))
		_ = o.rejects(store.ErrInvalid, move("nowhere"))
		o.must(move("acme")())
		require.Equal(t, before, o.principalIn("bob", "acme"))
		_ = o.rejects(store.ErrConflict, move(""))
		o.must(o.RemoveMember(o.as("ann"), "red", "bob"))
		o.must(move("")())
		team, err := o.Team(o.system, "red")
		o.must(err)
		require.Equal(t, store.Team{ID: "red", Name: "red", Roles: []string{"wide"}, Version: 4}, team)

		o.must(o.SaveOrganization(o.system, &store.Organization{ID: "new", Name: "New"}))
		deletion := func() error { return o.DeleteOrganization(o.system, "new") }
		o.must(move("new")())
		require.ErrorContains(t, o.rejects(store.ErrConflict, deletion), "teams")
		o.must(o.Admit(o.system, "bob", "new"))
		o.must(o.DeleteTeam(o.system, "red"))
		require.ErrorContains(t, o.rejects(store.ErrConflict, deletion), "users")
		o.must(o.DeleteUser(store.Within(o.system, "new"), "bob"))
		o.must(deletion())
		again := gormown.AsOrganization(t.Context(), "new", "sign-up")
		o.must(o.SaveOrganization(again, &store.Organization{ID: "new", Name: "Newer"}))
		page, err := o.Audit(again, store.Query{})
		o.must(err)
		require.Len(t, page.Items, 1, "it does not inherit the log")
	})
}

// seenBy returns all that a caller can list, one record a page.
func (o *office) seenBy(ctx context.Context) (seen []string) {
	o.t.Helper()
	all := store.Query{}
	for _, u := range allPages(o, func(q store.Query) (store.Page[store.User], error) { return o.Users(ctx, q) }) {
		teams, err := o.Memberships(ctx, u.ID, all)
		o.must(err)
		organizations, err := o.OrganizationsOf(ctx, u.ID, all)
		o.must(err)
		seen = append(seen, fmt.Sprint(u, teams, organizations))
	}
	for _, team := range allPages(o, func(q store.Query) (store.Page[store.Team], error) { return o.Teams(ctx, q) }) {
		seen = append(seen, fmt.Sprint(team, allPages(o, func(q store.Query) (store.Page[store.Membership], error) { return o.Members(ctx, team.ID, q) })))
	}
	return append(seen,
		fmt.Sprint(allPages(o, func(q store.Query) (store.Page[store.Unit], error) { return o.Units(ctx, q) })),
		fmt.Sprint(allPages(o, func(q store.Query) (store.Page[store.Organization], error) { return o.Organizations(ctx, q) })),
		fmt.Sprint(allPages(o, func(q store.Query) (store.Page[store.Entry], error) { return o.Audit(ctx, q) })),
	)
}

func allPages[T any](o *office, list func(store.Query) (store.Page[T], error)) (items []T) {
	o.t.Helper()
	for q := (store.Query{Limit: 2}); ; {
		page, err := list(q)
		o.must(err)
		items = append(items, page.Items...)
		if q.After = page.Next; q.After == "" {
			return items
		}
	}
}

func TestGuardStaysInItsOrganization(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		acme := store.Within(o.system, "acme")
		o.must(o.setRoles(o.system, "sam", "boss"))
		_, _, err := o.Guard(o.asIn("sam", "acme"), "HUB_Chat")
		require.ErrorIs(t, err, gormown.ErrDenied, "a role at home")
		_, _, err = o.Guard(gormown.Restrict(o.as("sam"), "Paper.read"), "HUB_Chat")
		require.ErrorIs(t, err, gormown.ErrDenied)

		o.must(o.editAs(acme, "sam", giving("boss")))
		guarded, stop, err := o.Guard(o.asIn("sam", "acme"), "HUB_Chat")
		o.must(err)
		defer stop()
		o.must(o.DeleteUser(acme, "sam"))
		require.ErrorIs(t, liveCause(t, guarded), store.ErrNotMember)

		// An application may keep organizations that the store does not know.
		o.hire("solo", "boss", "manager")
		solo := o.principalIn("solo", "")
		solo.OrganizationID = "the application's"
		_, stop, err = o.Guard(gormown.WithPrincipal(t.Context(), solo), "HUB_Chat")
		o.must(err)
		stop()
		o.must(o.SaveTeam(gormown.WithPrincipal(t.Context(), solo), &store.Team{Name: "Team"}))
	})
}

func TestDirectoryKnowsOrganizations(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.editAs(store.Within(o.system, "acme"), "sam", func(u *store.User) { u.UnitID = "west" }))
		tx := o.plain.WithContext(t.Context())
		placements, err := store.Directory{}.LocateIn(tx, "acme", []any{"sam", "gus", "bob", "nobody"})
		o.must(err)
		require.Equal(t, []gormown.Placement{{BusinessUnitID: "west", OrganizationID: "acme"}, {OrganizationID: "globex"}, {BusinessUnitID: "east", OrganizationID: "acme"}, {}}, placements)
		has, err := store.Directory{}.HasTeams(tx, "acme", []any{"globex-team", "acme-team", "red", "none"})
		o.must(err)
		require.Equal(t, []bool{false, true, true, false}, has)
	})
}
