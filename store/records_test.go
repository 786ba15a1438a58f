package store_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

type Keepsake[T any] struct {
	ID      int
	OwnerID T `owninguser:"true"`
	TeamID  T `owningteam:"true"`
	UnitID  T `owningbusinessunit:"true"`
}

func (Keepsake[T]) EntityName() string { return "Keepsake" }
func (Keepsake[T]) TableName() string  { return "keepsakes" }

func TestIDsOfEveryType(t *testing.T) {
	t.Run("uuid", func(t *testing.T) { runWithIDs(t, uuid.New(), uuid.New(), uuid.New(), uuid.New()) })
	t.Run("integer", func(t *testing.T) { runWithIDs[int64](t, 1<<53+1, 1<<53, 7, 8) })
	t.Run("string", func(t *testing.T) { runWithIDs(t, "auth0|Ann's $1", "auth0|ann's $1", "red?", "öst") })
}

func runWithIDs[T any](t *testing.T, ann, bob, team, unit T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		o := openOffice(t, d, officeCode(), &Keepsake[T]{})
		o.define("roles: {member: {permissions: [TABLE_Keepsake_READ_TEAM, TABLE_Keepsake_CREATE_SYSTEM, TABLE_Keepsake_ASSIGN_BUSINESSUNIT]}}")
		o.must(o.SaveTeam(o.system, &store.Team{ID: store.ID(team), Name: "Team"}))
		o.must(o.SaveUnit(o.system, &store.Unit{ID: store.ID(unit), Name: "Unit"}))
		for _, id := range []T{ann, bob} {
			o.must(o.SaveUser(o.system, &store.User{ID: store.ID(id), UnitID: store.ID(unit), Roles: []string{"member"}}))
		}
		o.must(o.SetMember(o.system, team, &ann))
		o.must(o.plain.Create(&Keepsake[T]{ID: 1, TeamID: team}).Error)
		o.must(o.db.WithContext(o.as(ann)).Create(&Keepsake[T]{ID: 2, OwnerID: bob}).Error)
		o.must(o.db.WithContext(o.as(ann)).Create(&Keepsake[T]{ID: 3}).Error)

		var seen []Keepsake[T]
		o.must(o.db.WithContext(o.as(ann)).Order("id").Find(&seen).Error)
		require.Equal(t, []Keepsake[T]{{ID: 1, TeamID: team}, {ID: 3, OwnerID: ann, UnitID: unit}}, seen)
		o.must(o.db.WithContext(o.as(store.ID(bob))).Find(&seen).Error)
		require.Equal(t, []Keepsake[T]{{ID: 2, OwnerID: bob, UnitID: unit}}, seen)

		o.must(o.DeleteUser(o.system, ann))
		_, err := o.Principal(t.Context(), ann)
		require.ErrorIs(t, err, gormown.ErrNoPrincipal)
	})
}

func TestUserIsStoredAsGiven(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		id := uuid.New()
		attrs := map[string]any{"long": int64(1<<53 + 1), "half": 0.5, "list": []any{"a", true}, "deep": map[string]any{"nul": "\x00"}}
		user := store.User{ID: strings.ToUpper(id.String()), Name: "Zoë", Email: "z@example.com", UnitID: "east", Attrs: attrs, Roles: []string{"manager", "finance", "manager"}}
		o.must(o.SaveUser(o.system, &user))
		want := store.User{
			ID: id.String(), Name: "Zoë", Email: "z@example.com", UnitID: "east", OrganizationID: "acme",
			Attrs: attrs, Roles: []string{"finance", "manager"}, Version: 1,
		}
		require.Equal(t, want, user)
		stored, err := o.User(o.system, id)
		o.must(err)
		require.Equal(t, want, stored)
	})
}

func TestFaultyRecordsAreRejected(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.hire("ann")
		for _, user := range []store.User{
			{}, {ID: "0"}, {ID: uuid.Nil.String()}, {ID: " x"}, {ID: "a\x00b"}, {ID: "\xff"}, {ID: strings.Repeat("x", 256)},
			{ID: "x", Name: "two\nlines"}, {ID: "x", Email: "\xff"}, {ID: "x", Roles: []string{""}}, {ID: "x", Roles: []string{"a\x00"}},
			{ID: "x", UnitID: "nowhere"}, {ID: "x", UnitID: "east\x00"}, {ID: "x", OrganizationID: "nowhere"}, {ID: "x", UnitID: "east", OrganizationID: "globex"},
			{ID: "x", Attrs: map[string]any{"f": func() {}}}, {ID: "x", Attrs: map[string]any{"big": strings.Repeat("x", 1<<16)}},
		} {
			_ = o.rejects(store.ErrInvalid, func() error { return o.SaveUser(o.system, &user) })
			require.Zero(t, user.Version)
		}
		require.ErrorContains(t, o.rejects(store.ErrInvalid, func() error { return o.SetMember(o.system, "red", "ann", "finanse") }), `"finance"`)
		_ = o.rejects(store.ErrInvalid, func() error { return o.SaveTeam(o.system, &store.Team{Name: " "}) })
		_ = o.rejects(store.ErrInvalid, func() error { return o.SaveUnit(o.system, &store.Unit{Name: "x", ParentID: "east\x00"}) })
		_ = o.rejects(store.ErrInvalid, func() error { return o.setTeamRoles(o.system, "red", "nothing") })
		for _, id := range []any{"nobody", nil, 1.5, "a\x00", "\xff"} {
			_, err := o.User(o.system, id)
			require.ErrorIs(t, err, store.ErrNotFound)
			require.ErrorIs(t, o.SetMember(o.system, id, "ann"), store.ErrNotFound)
			require.ErrorIs(t, o.DeleteUnit(o.system, id), store.ErrNotFound)
		}
		require.ErrorIs(t, o.RemoveMember(o.system, "red", "ann"), store.ErrNotFound)
	})
}

func TestStaleRecordsConflict(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		conflicts(o, store.User{ID: "x"}, func(r *store.User) error { r.Name += "x"; return o.SaveUser(o.system, r) }, func() error { return o.DeleteUser(o.system, "x") })
		conflicts(o, store.Team{ID: "x"}, func(r *store.Team) error { r.Name += "x"; return o.SaveTeam(o.system, r) }, func() error { return o.DeleteTeam(o.system, "x") })
		conflicts(o, store.Unit{ID: "x"}, func(r *store.Unit) error { r.Name += "x"; return o.SaveUnit(o.system, r) }, func() error { return o.DeleteUnit(o.system, "x") })
		conflicts(o, store.Organization{ID: "x"},
			func(r *store.Organization) error { r.Name += "x"; return o.SaveOrganization(o.system, r) }, func() error { return o.DeleteOrganization(o.system, "x") })
		conflicts(o, store.Role{Role: gormown.Role{Name: "x"}},
			func(r *store.Role) error { r.Description += "x"; return o.SaveRole(o.system, r) }, func() error { return o.DeleteRole(o.system, "x") })
		conflicts(o, store.Permission{Permission: gormown.Permission{ID: "x"}},
			func(r *store.Permission) error { r.Label += "x"; return o.SavePermission(o.system, r) }, func() error { return o.DeletePermission(o.system, "x") })
	})
}

func conflicts[T any](o *office, record T, edit func(*T) error, remove func() error) {
	o.t.Helper()
	twin := record
	o.must(edit(&record))
	require.ErrorContains(o.t, o.rejects(store.ErrConflict, func() error { return edit(&twin) }), "exists already")
	stale := record
	o.must(edit(&record))
	require.ErrorContains(o.t, o.rejects(store.ErrConflict, func() error { return edit(&stale) }), "changed")
	o.must(remove())
	require.ErrorContains(o.t, o.rejects(store.ErrConflict, func() error { return edit(&record) }), "deleted")
	require.ErrorIs(o.t, remove(), store.ErrNotFound)
}

func TestRolesOfTeamsAndMemberships(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define("roles: {reader: {permissions: [TABLE_Paper_READ_TEAM]}, editor: {permissions: [TABLE_Paper_UPDATE_SYSTEM]}}")
		o.hire("ann")
		o.must(o.SetMember(o.system, "red", "ann", "editor"))
		o.must(o.SetMember(o.system, "blue", "ann"))
		require.Empty(t, o.reads("ann"))

		o.must(o.setTeamRoles(o.system, "blue", "reader"))
		require.Equal(t, "red blue", o.reads("ann"), "a team's role holds everywhere")
		o.must(o.db.WithContext(o.as("ann")).Model(&Paper{}).Where("id > 0").Update("title", "edited").Error)
		require.Equal(t, "edited blue", o.reads("ann"), "a membership's role holds in its team")

		members, err := o.Members(o.system, "red", store.Query{})
		o.must(err)
		require.Equal(t, []store.Membership{{TeamID: "red", TeamName: "red", UserID: "ann", UserName: "ann", Roles: []string{"editor"}}}, members.Items)
		teams, err := o.Memberships(o.system, "ann", store.Query{})
		o.must(err)
		require.Equal(t, []store.Membership{{TeamID: "blue", TeamName: "blue", UserID: "ann", UserName: "ann"}, members.Items[0]}, teams.Items)

		o.must(o.RemoveMember(o.system, "red", "ann"))
		require.Equal(t, "blue", o.reads("ann"))
		o.must(o.DeleteTeam(o.system, "blue"))
		o.must(o.SaveTeam(o.system, &store.Team{ID: "blue", Name: "again", Roles: []string{"reader"}}))
		require.Empty(t, o.reads("ann"), "a new team of the same id has no members")

		o.must(o.SetMember(o.system, "blue", "ann"))
		o.must(o.DeleteUser(o.system, "ann"))
		o.hire("ann")
		require.Empty(t, o.reads("ann"), "a new user of the same id has no teams")
	})
}

func TestUnitsAndOrganizations(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define("roles: {local: {permissions: [TABLE_Paper_READ_BUSINESSUNIT]}, wide: {permissions: [TABLE_Paper_READ_ORGANIZATION]}}")
		o.must(o.SaveUser(o.system, &store.User{ID: "ann", UnitID: "east", Roles: []string{"local"}}))
		o.must(o.SaveUser(o.system, &store.User{ID: "bob", OrganizationID: "acme", Roles: []string{"wide"}}))
		o.must(o.SaveUnit(o.system, &store.Unit{ID: "west", Name: "west", ParentID: "east", Version: 1}))
		require.Equal(t, "red", o.reads("ann"))
		require.Equal(t, "red blue", o.reads("bob"))
		o.define("options: {include_sub_units: true}")
		require.Equal(t, "red blue", o.reads("ann"))

		for kind, units := range map[error][]store.Unit{
			store.ErrInvalid:  {{ParentID: "east"}, {ParentID: "west"}, {ParentID: "nowhere"}, {ParentID: "abroad", OrganizationID: "acme"}},
			store.ErrConflict: {{OrganizationID: "globex"}},
		} {
			for _, unit := range units {
				unit.ID, unit.Name, unit.Version = "east", "east", 1
				_ = o.rejects(kind, func() error { return o.SaveUnit(o.system, &unit) })
			}
		}
		_ = o.rejects(store.ErrConflict, func() error { return o.DeleteUnit(o.system, "east") })
		_ = o.rejects(store.ErrConflict, func() error { return o.DeleteOrganization(o.system, "globex") })
		o.must(o.DeleteUnit(o.system, "west"))
		require.Equal(t, "red", o.reads("ann"))
	})
}

func TestDirectoryDrivesAssignRules(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define(`
options: {include_sub_units: true}
roles:
  local: {permissions: [TABLE_Paper_READ_BUSINESSUNIT, TABLE_Paper_UPDATE_BUSINESSUNIT, TABLE_Paper_ASSIGN_BUSINESSUNIT]}
  wide: {permissions: [TABLE_Paper_UPDATE_ORGANIZATION, TABLE_Paper_ASSIGN_ORGANIZATION]}`)
		for id, unit := range map[string]string{"local": "east", "wide": "east", "near": "east", "across": "west", "foreign": "abroad"} {
			o.must(o.SaveUser(o.system, &store.User{ID: id, UnitID: unit}))
		}
		o.must(errors.Join(o.setRoles(o.system, "local", "local"), o.setRoles(o.system, "wide", "wide")))
		if pool, err := o.db.DB(); o.database.Dialect == "sqlite" {
			o.must(err)
			pool.SetMaxOpenConns(1)
		}
		handOver := func(by, to string) error {
			return o.db.WithContext(o.as(by)).Transaction(func(tx *gorm.DB) error { return tx.Model(&Paper{ID: 1}).Update("owner_id", to).Error })
		}
		for _, pair := range [][2]string{{"local", "across"}, {"local", "unknown"}, {"wide", "foreign"}} {
			_ = o.rejects(gormown.ErrDenied, func() error { return handOver(pair[0], pair[1]) })
		}
		for _, step := range [][3]string{{"local", "near", "east"}, {"wide", "across", "west"}} {
			o.must(handOver(step[0], step[1]))
			var paper Paper
			o.must(o.plain.First(&paper, 1).Error)
			require.Equal(t, step[1:], []string{paper.OwnerID, paper.UnitID})
		}
	})
}

func TestSearchAndPaging(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		names := []string{"100%", "a_b", "axb", `back\slash`, "hey!", "O'Neil $1 ?", "same", "same", "Same", "Émile", "Οδος", "日本"}
		for i, name := range names {
			o.must(o.SaveUser(o.system, &store.User{ID: fmt.Sprint("u", 20+i), Name: name, Roles: []string{"finance"}}))
		}
		list := func(q store.Query) (found []string) {
			for {
				page, err := o.Users(o.system, q)
				o.must(err)
				require.LessOrEqual(t, len(page.Items), q.Limit)
				require.True(t, q.After == "" || len(page.Items) > 0, "the last page is not empty")
				for _, user := range page.Items {
					require.Equal(t, []string{"finance"}, user.Roles)
					found = append(found, user.Name)
				}
				if q.After = page.Next; q.After == "" {
					return found
				}
			}
		}
		for _, limit := range []int{1, 4, 5, 1000} {
			require.Equal(t, names, list(store.Query{Limit: limit}))
		}
		for search, want := range map[string][]string{
			"%": {"100%"}, "_": {"a_b"}, `\`: {`back\slash`}, "!": {"hey!"}, "'neil $1 ?": {"O'Neil $1 ?"}, " SAME ": {"same", "same", "Same"},
			"éMILE": {"Émile"}, "ΟΔΟΣ": {"Οδος"}, "本": {"日本"}, "U22": {"axb"}, "' OR 1=1 --": nil,
		} {
			require.Equal(t, want, list(store.Query{Search: search, Limit: 2}), search)
		}
		for _, q := range []store.Query{{Limit: -1}, {Limit: 1001}, {After: "?"}, {After: "AAoA"}, {Search: "\x00"}, {Search: "\xff"}} {
			_, err := o.Users(o.system, q)
			require.ErrorIs(t, err, store.ErrInvalid, q)
			_, err = o.Audit(o.system, q)
			require.ErrorIs(t, err, store.ErrInvalid, q)
		}
	})
}
