package store_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

func TestLosingTheHomeOrganizationOpensNoCommonRows(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.define(`options: {isolate_organizations: true}
entities:
  Remark: {parent: Paper}
  Paper: {tenancy: optional, rls: {create: {owner_id: "{{user.id}}"}}}`)
		o.must(o.editAs(store.Within(o.system, "acme"), "sam", func(u *store.User) {
			u.UnitID, u.Roles, u.Attrs = "west", []string{"local"}, map[string]any{"desk": "acme"}
		}))
		o.must(o.SetMember(o.system, "red", "sam"))
		inAcme := o.principalIn("sam", "acme")
		stale, err := o.User(o.system, "sam")
		o.must(err)

		o.must(o.DeleteUser(o.as("gus"), "sam"))
		o.must(o.db.WithContext(o.as("sam")).Create(&Paper{ID: 9}).Error)
		var paper Paper
		o.must(o.plain.Take(&paper, 9).Error)
		require.Equal(t, "acme", paper.OrganizationID, "a row without one would show in every organization")
		o.isNotIn("sam", "globex")
		require.Equal(t, inAcme, o.principalIn("sam", "acme"))
		require.Equal(t, inAcme, o.principalIn("sam", ""))
		require.ErrorIs(t, o.SaveUser(o.system, &stale), store.ErrConflict)
		for organization, other := range map[string]string{"acme": "globex", "globex": "acme"} {
			entries, err := o.Audit(store.Within(o.system, organization), store.Query{})
			o.must(err)
			for _, e := range entries.Items {
				require.NotContains(t, e.Old+e.New, other)
			}
		}

		o.must(o.DeleteUser(o.as("ann"), "sam"))
		require.ErrorIs(t, errorOf(o.Principal(t.Context(), "sam")), gormown.ErrNoPrincipal)
	})
}

func TestAGuestWhoAdministersTheStoreKeepsTheirAttributes(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.Admit(o.system, "gus", "acme", "manager"))
		setDesk := func(u *store.User) { u.Attrs = map[string]any{"desk": "north"} }
		_ = o.rejects(gormown.ErrDenied, func() error { return o.editAs(o.as("ann"), "gus", setDesk) })
		o.must(o.editAs(store.Within(o.as("staff"), "acme"), "gus", setDesk))
	})
}

func TestTheSystemsEntriesNameTheImpersonator(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		ann := o.principalIn("ann", "acme")
		ann.ActorID = "staff"
		request := gormown.WithPrincipal(t.Context(), ann)
		for _, ctx := range []context.Context{gormown.AsOrganization(request, "acme", "invitation"), gormown.AsSystem(request, "sign-up")} {
			o.must(o.SaveTeam(ctx, &store.Team{Name: "x", OrganizationID: "acme"}))
			page, err := o.Audit(o.system, store.Query{Limit: 1})
			o.must(err)
			require.Equal(t, "staff", page.Items[0].ImpersonatorID)
		}
	})
}

func TestAProgramMayChooseThePrincipalsOrganizationItself(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		inGlobex := func(id string) context.Context {
			p := o.principalIn(id, "")
			p.OrganizationID = "globex"
			return gormown.WithPrincipal(t.Context(), p)
		}
		o.must(o.SaveTeam(inGlobex("staff"), &store.Team{Name: "x"}))
		_, stop, err := o.Guard(inGlobex("ann"), "HUB_Chat")
		o.must(err)
		stop()
		_ = o.rejects(store.ErrNotMember, func() error { return o.SaveTeam(inGlobex("ann"), &store.Team{Name: "x"}) })

		// Whoever has left an organization, by removal or by a move, does not fall back to their home.
		o.must(o.Admit(o.system, "ann", "globex"))
		o.must(o.DeleteUser(o.as("gus"), "ann"))
		o.must(o.editUser(o.system, "gus", func(u *store.User) { u.OrganizationID = "acme" }))
		for _, id := range []string{"ann", "gus"} {
			_, _, err = o.Guard(inGlobex(id), "HUB_Chat")
			require.ErrorIs(t, err, store.ErrNotMember, id)
		}
	})
}

// westDirectory is the store's directory with a Locate of its own.
type westDirectory struct{ store.Directory }

func (d westDirectory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	placements, err := d.Directory.Locate(tx, userIDs)
	for i := range placements {
		placements[i].BusinessUnitID = "west"
	}
	return placements, err
}

func TestADirectoryThatEmbedsTheStoresKeepsItsLocate(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.must(o.editAs(store.Within(o.system, "acme"), "sam", func(u *store.User) { u.UnitID = "east" }))
		db := o.database.Open(t)
		o.must(db.Use(gormown.New(gormown.Config{Models: []any{&Paper{}}, Directory: westDirectory{}, Policy: gormown.Policy{
			Roles: []gormown.Role{{Name: "finance", Default: gormown.AllowAll}},
		}})))
		ann := gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "ann", OrganizationID: "acme", Roles: []string{"finance"}})
		o.must(db.WithContext(ann).Create([]Paper{{ID: 8, OwnerID: "bob"}, {ID: 9, OwnerID: "sam"}}).Error)
		var places []struct{ OrganizationID, UnitID string }
		o.must(o.plain.Model(&Paper{}).Where("id > 7").Order("id").Scan(&places).Error)
		require.Equal(t, "[{acme west} {acme east}]", fmt.Sprint(places))
	})
}
