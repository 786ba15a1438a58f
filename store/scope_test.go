package store_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

func errorOf[T any](_ T, err error) error { return err }

// acmeAdministrators are the kinds of caller who are confined to acme.
func (o *office) acmeAdministrators() []context.Context {
	return []context.Context{
		o.as("ann"), gormown.AsOrganization(o.t.Context(), "acme", "job"),
		store.Within(gormown.Restrict(o.system, store.ManageOrganization, "*.*"), "acme"),
	}
}

func TestAnotherOrganizationsRecordsLookMissing(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		all := store.Query{}
		for _, ctx := range append(o.acmeAdministrators(), store.Within(o.as("staff"), "acme")) {
			before := o.contents()
			for i, call := range []func(id string) error{
				func(id string) error { return errorOf(o.User(ctx, id)) },
				func(id string) error { return errorOf(o.Team(ctx, id)) },
				func(id string) error { return errorOf(o.Unit(ctx, id)) },
				func(id string) error { return errorOf(o.Organization(ctx, id)) },
				func(id string) error { return errorOf(o.Members(ctx, id, all)) },
				func(id string) error { return errorOf(o.Memberships(ctx, id, all)) },
				func(id string) error { return errorOf(o.OrganizationsOf(ctx, id, all)) },
				func(id string) error { return o.DeleteUser(ctx, id) },
				func(id string) error { return o.DeleteTeam(ctx, id) },
				func(id string) error { return o.DeleteUnit(ctx, id) },
				func(id string) error { return o.DeleteOrganization(ctx, id) },
				func(id string) error { return o.SetMember(ctx, id, "sam") },
				func(id string) error { return o.SetMember(ctx, "acme-team", id) },
				func(id string) error { return o.RemoveMember(ctx, id, "sam") },
				func(id string) error { return o.Admit(ctx, "bob", id) },
				func(id string) error { return o.SaveUser(ctx, &store.User{ID: id, Version: 1}) },
				func(id string) error { return o.SaveUser(ctx, &store.User{ID: "new", UnitID: id}) },
				func(id string) error { return o.SaveUser(ctx, &store.User{ID: "new", OrganizationID: id}) },
				func(id string) error { return o.SaveTeam(ctx, &store.Team{ID: id, Name: "x", Version: 1}) },
				func(id string) error { return o.SaveTeam(ctx, &store.Team{Name: "x", OrganizationID: id}) },
				func(id string) error { return o.SaveUnit(ctx, &store.Unit{ID: id, Name: "x", Version: 1}) },
				func(id string) error { return o.SaveUnit(ctx, &store.Unit{Name: "x", ParentID: id}) },
				func(id string) error { return o.SaveUnit(ctx, &store.Unit{Name: "x", OrganizationID: id}) },
				func(id string) error { return o.SaveOrganization(ctx, &store.Organization{ID: id, Name: "x"}) },
			} {
				missing := call("missing")
				require.Error(t, missing, i)
				for _, id := range []string{"gus", "globex", "globex-team", "abroad", "red"} {
					require.EqualError(t, call(id), strings.ReplaceAll(missing.Error(), "missing", id), i)
				}
			}
			require.ErrorIs(t, o.SaveUser(ctx, &store.User{ID: "gus"}), store.ErrConflict)
			require.ErrorIs(t, o.SaveTeam(ctx, &store.Team{ID: "red", Name: "x"}), store.ErrConflict)
			require.ErrorIs(t, o.SaveUnit(ctx, &store.Unit{ID: "abroad", Name: "x"}), store.ErrConflict)
			require.Equal(t, before, o.contents())

			seen := o.seenBy(ctx)
			require.Len(t, seen, 3+1+3, "ann, bob and sam, one team, and the three lists")
			for _, foreign := range []string{"globex", "gus", "abroad", "staff", "wide"} {
				require.NotContains(t, strings.Join(seen, "\n"), foreign)
			}
			users, err := o.Users(ctx, store.Query{Search: "gus"})
			o.must(err)
			require.Empty(t, users.Items)
			entries, err := o.Audit(ctx, store.Query{Search: "globex"})
			o.must(err)
			require.Empty(t, entries.Items)
		}
		ann := o.as("ann")
		require.ErrorIs(t, errorOf(o.Users(store.Within(ann, "globex"), all)), gormown.ErrDenied)
		require.ErrorIs(t, errorOf(o.Users(store.Within(o.system, nil), all)), store.ErrInvalid)
		require.Error(t, errorOf(o.Users(gormown.AsOrganization(t.Context(), nil, "job"), all)))
		o.hire("drifter", "boss")
		require.ErrorIs(t, errorOf(o.Users(o.as("drifter"), all)), gormown.ErrDenied)

		o.must(o.DeleteTeam(o.asIn("gus", "globex"), "globex-team"))
		o.must(o.DeleteTeam(ann, "acme-team"))
		_ = o.rejects(store.ErrConflict, func() error { return o.SaveTeam(ann, &store.Team{ID: "globex-team", Name: "It would own their rows"}) })
		o.must(o.SaveTeam(ann, &store.Team{ID: "acme-team", Name: "Again"}))
	})
}

func TestWhatAnOrganizationsAdministratorsCannotDo(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.SaveUser(o.system, &store.User{ID: "max", OrganizationID: "acme", Roles: []string{"manager"}}))
		o.must(o.SaveTeam(o.system, &store.Team{ID: "managers", Name: "Managers", OrganizationID: "acme", Roles: []string{"manager"}}))
		o.must(o.SaveUser(o.system, &store.User{ID: "mia", OrganizationID: "acme"}))
		o.must(o.SetMember(o.system, "managers", "mia"))
		o.must(o.Admit(o.system, "bob", "globex"))
		o.define("roles: {granter: {permissions: [" + store.GrantAny + "]}}")
		o.must(o.setRoles(o.system, "ann", "boss", "granter"))
		for i, ctx := range o.acmeAdministrators() {
			before := o.contents()
			refused := []error{
				o.editRole(ctx, "idle: {description: mine}"), o.DeleteRole(ctx, "idle"), o.Import(ctx, o.file("roles: {more: {}}")), o.Seed(ctx, gormown.Policy{}),
				o.SavePermission(ctx, &store.Permission{Permission: gormown.Permission{ID: "x"}}), o.DeletePermission(ctx, "x"),
				errorOf(o.Export(ctx)), errorOf(o.Problems(ctx)), o.DeleteOrganization(ctx, "acme"),
				o.editAs(ctx, "max", giving()), o.DeleteUser(ctx, "max"), o.editAs(ctx, "max", func(u *store.User) { u.Attrs = map[string]any{"a": 1} }),
				o.SetMember(ctx, "managers", "bob"), o.RemoveMember(ctx, "managers", "mia"), o.DeleteTeam(ctx, "managers"), o.setTeamRoles(ctx, "managers"),
				o.SetMember(ctx, "acme-team", "bob", "manager"),
			}
			roles := []string{"manager", "granter", "root"}
			if i < 2 { // without the wall, this role reaches other organizations
				roles = append(roles, "reader")
			}
			for _, role := range roles {
				refused = append(refused, o.editAs(ctx, "bob", giving(role)), o.editAs(ctx, "sam", giving(role)), o.Admit(ctx, "gus", "acme", role),
					o.SaveUser(ctx, &store.User{ID: "new", Roles: []string{role}}), o.SaveTeam(ctx, &store.Team{Name: "x", Roles: []string{role}}))
			}
			for _, id := range []string{"bob", "sam", "max", "mia"} {
				refused = append(refused, o.editAs(ctx, id, func(u *store.User) { u.Disabled = true }),
					o.editAs(ctx, id, func(u *store.User) { u.Email = "x@example.com" }), o.editAs(ctx, id, func(u *store.User) { u.Name = "x" }))
			}
			for j, err := range refused {
				require.ErrorIs(t, err, gormown.ErrDenied, "caller %d, call %d", i, j)
			}
			require.ErrorIs(t, o.editAs(ctx, "ann", giving("granter")), store.ErrLastAdministrator)
			require.Equal(t, before, o.contents())
		}
		_ = o.rejects(gormown.ErrDenied, func() error { return o.Admit(o.as("ann"), "gus", "acme") })
	})
}

func TestAnOrganizationManagesItself(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		ann := o.as("ann")
		roles, err := o.Roles(ann)
		o.must(err)
		require.NotEmpty(t, roles)
		unit, team, cy := store.Unit{Name: "North", ParentID: "east"}, store.Team{Name: "Sales", Roles: []string{"wide"}}, store.User{ID: "cy"}
		o.must(o.SaveOrganization(ann, &store.Organization{ID: "acme", Name: "Acme Ltd", Version: 1}))
		o.must(o.SaveUnit(ann, &unit))
		o.must(o.SaveTeam(ann, &team))
		o.must(o.SaveUser(ann, &cy))
		require.Equal(t, []string{"acme", "acme", "acme"}, []string{unit.OrganizationID, team.OrganizationID, cy.OrganizationID})
		o.must(o.SetMember(ann, team.ID, "cy"))
		require.Equal(t, "red blue", o.reads("cy"))
		o.must(o.editAs(ann, "cy", func(u *store.User) { u.Name, u.Email, u.Disabled, u.UnitID = "Cy", "cy@example.com", true, unit.ID }))
		o.must(o.DeleteUser(ann, "cy"))
		require.ErrorIs(t, errorOf(o.User(o.system, "cy")), store.ErrNotFound)

		_ = o.rejects(store.ErrLastAdministrator, func() error { return o.DeleteUser(ann, "ann") })
		o.must(o.Admit(gormown.AsOrganization(t.Context(), "globex", "invitation"), "ann", "globex", "boss"))
		o.must(o.editAs(ann, "sam", giving("boss")))
		sam, inGlobex := o.asIn("sam", "acme"), o.principalIn("ann", "globex")
		o.must(o.DeleteUser(sam, "ann"))
		o.isNotIn("ann", "acme")
		require.Equal(t, gormown.Principal{UserID: "ann"}, o.principalIn("ann", ""))
		require.Equal(t, inGlobex, o.principalIn("ann", "globex"))
		require.ErrorIs(t, errorOf(o.Users(ann, store.Query{})), store.ErrNotMember)
		_ = o.rejects(store.ErrNotMember, func() error { return o.DeleteUser(ann, "bob") })

		// The store's administrators may leave an organization without one. sam's request must not fall back to globex.
		o.must(o.setRoles(o.system, "sam", "boss"))
		o.must(o.DeleteUser(store.Within(o.as("staff"), "acme"), "sam"))
		_ = o.rejects(store.ErrNotMember, func() error { return o.SaveTeam(sam, &store.Team{Name: "x"}) })
		require.Equal(t, []gormown.Membership{{TeamID: "globex-team"}}, o.principalIn("sam", "globex").Teams)
	})
}

func TestAGainCountsInEveryOrganizationOfAUser(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.hire("max", "manager")
		o.must(o.SaveUser(o.system, &store.User{ID: "cy", Disabled: true}))
		o.must(o.Admit(o.system, "cy", "acme", "wide"))
		_ = o.rejects(gormown.ErrDenied, func() error { return o.editUser(o.as("max"), "cy", func(u *store.User) { u.Disabled = false }) })
		_ = o.rejects(gormown.ErrDenied, func() error { return o.Admit(o.as("max"), "cy", "globex", "wide") })
		o.must(o.Admit(o.as("max"), "cy", "globex"))
	})
}

func TestRestrictedAndImpersonatingCallers(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		team := func(ctx context.Context, roles ...string) func() error {
			return func() error { return o.SaveTeam(ctx, &store.Team{Name: "x", OrganizationID: "acme", Roles: roles}) }
		}
		job := gormown.AsOrganization(t.Context(), "acme", "job")
		for ctx, permission := range map[context.Context]string{o.system: store.Manage, o.as("staff"): store.Manage, o.as("ann"): store.ManageOrganization, job: store.ManageOrganization} {
			without, with := gormown.Restrict(ctx, "*.*", store.GrantAny), gormown.Restrict(ctx, permission)
			_ = o.rejects(gormown.ErrDenied, team(without))
			require.ErrorIs(t, errorOf(o.Users(without, store.Query{})), gormown.ErrDenied)
			o.must(team(with)())
			_ = o.rejects(gormown.ErrDenied, team(with, "wide"))
			o.must(team(gormown.Restrict(ctx, permission, "Paper.*", "Remark.*"), "wide")())
		}
		_ = o.rejects(gormown.ErrDenied, team(gormown.Restrict(job, store.Manage)))

		ann := o.principalIn("ann", "acme")
		ann.ActorID = "staff"
		o.must(team(gormown.WithPrincipal(t.Context(), ann))())
		o.must(team(job)())
		page, err := o.Audit(job, store.Query{Limit: 2})
		o.must(err)
		var who []string
		for _, e := range page.Items {
			who = append(who, strings.Join([]string{e.ActorID, e.ImpersonatorID, e.Reason, e.OrganizationID}, "/"))
		}
		require.Equal(t, []string{"//job/acme", "ann/staff//acme"}, who)
	})
}

func TestNothingThatOneOrganizationDoesShowsInAnother(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.Admit(o.system, "bob", "globex", "wide"))
		globex := func() any {
			return []any{o.seenBy(gormown.AsOrganization(t.Context(), "globex", "look")), o.principalIn("sam", "globex"), o.principalIn("bob", "globex"), o.principalIn("gus", "")}
		}
		before, callers, random, stored := globex(), o.acmeAdministrators()[:2], rand.New(rand.NewPCG(1, 2)), 0
		pick := func(from ...string) string { return from[random.IntN(len(from))] }
		for step := range 150 {
			ctx := callers[random.IntN(2)]
			user, team, unit := pick("sam", "bob", "gus", "cy"), pick("acme-team", "globex-team", "other"), pick("", "east", "abroad", "north")
			role := pick("wide", "idle", "boss", "manager")
			calls := []func() error{
				func() error { return o.SaveUser(ctx, &store.User{ID: user, UnitID: unit}) },
				func() error { return o.Admit(ctx, user, pick("acme", "globex")) },
				func() error { return o.editAs(ctx, user, giving(role)) },
				func() error {
					return o.editAs(ctx, user, func(u *store.User) { u.UnitID, u.Attrs = unit, map[string]any{"step": step} })
				},
				func() error {
					return o.editAs(ctx, user, func(u *store.User) { u.Name, u.Disabled = fmt.Sprint(step), step%2 == 0 })
				},
				func() error { return o.DeleteUser(ctx, user) },
				func() error { return o.SaveTeam(ctx, &store.Team{ID: team, Name: team, Roles: []string{role}}) },
				func() error { return o.DeleteTeam(ctx, team) },
				func() error { return o.SetMember(ctx, team, user, role) },
				func() error { return o.RemoveMember(ctx, team, user) },
				func() error { return o.SaveUnit(ctx, &store.Unit{ID: unit, Name: "unit"}) },
				func() error { return o.DeleteUnit(ctx, unit) },
			}
			if calls[random.IntN(len(calls))]() == nil {
				stored++
				require.Equal(t, before, globex(), step)
			}
		}
		require.Greater(t, stored, 25)
	})
}

func TestAsOrganizationGrantsNoRowOfAnotherWithoutTheWall(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		job := gormown.AsOrganization(t.Context(), "acme", "job")
		o.define("entities: {Remark: {parent: Paper}}")
		for role, fits := range map[string]bool{
			"permissions: [TABLE_Paper_READ_TEAM, TABLE_Paper_UPDATE_BUSINESSUNIT, TABLE_Paper_CREATE_USER, TABLE_Paper_ASSIGN_ORGANIZATION, HUB_Chat]": true,
			`rules: [{allow: [read], entity: Paper, where: {organization_id: "{{user.organization}}", region: north}}]`:                                 true,
			"default: allow-all": false,
			"rules: [{allow: [read], entity: Paper, where: {region: north}}]":                  false,
			`rules: [{allow: [read], entity: Paper, where: {owner_id: {$ne: "{{user.id}}"}}}]`: false,
			`rules: [{allow: [read], entity: Paper, where: {region: "{{user.data.region}}"}}]`: false,
		} {
			o.must(o.setRoles(o.system, "bob"))
			o.define("roles: {tried: {" + role + "}}")
			err := o.editAs(job, "bob", giving("tried"))
			if fits {
				o.must(err)
				o.must(o.editAs(job, "bob", func(u *store.User) { u.UnitID = "west" }))
				o.must(o.SetMember(job, "acme-team", "bob", "reader"))
				o.must(o.RemoveMember(job, "acme-team", "bob"))
			} else {
				require.ErrorIs(t, err, gormown.ErrDenied, role)
			}
		}
		o.define(`roles: {tried: {rules: [{allow: [read], entity: Paper, where: {region: "{{user.data.region}}"}}]}}`)
		o.must(o.setRoles(o.system, "bob", "tried"))
		_ = o.rejects(gormown.ErrDenied, func() error {
			return o.editAs(job, "bob", func(u *store.User) { u.Attrs = map[string]any{"region": "south"} })
		})
	})
}
