package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Patron is private to its owner and needs the action list. Loan points at one.
type Patron struct {
	ID     int
	Owner  *int `owninguser:"true"`
	Team   *int `owningteam:"true"`
	Name   string
	Fine   int
	Secret string `readroles:"chief" writeroles:"chief"`
}

type Loan struct {
	ID       int
	PatronID int
	Patron   *Patron
}

// Desk has a unit that callers neither see nor write.
type Desk struct {
	ID    int
	Owner int    `owninguser:"true"`
	Unit  string `owningbusinessunit:"true" readroles:"chief" writeroles:"chief"`
	Site  string `owningorganization:"true" uicreateonly:"true"`
	Name  string
}

// deskDirectory has user 2 elsewhere than all others.
type deskDirectory struct{}

func (deskDirectory) Locate(_ *gorm.DB, users []any) ([]gormown.Placement, error) {
	placements := make([]gormown.Placement, len(users))
	for i, id := range users {
		placements[i] = map[bool]gormown.Placement{
			true: {BusinessUnitID: "far", OrganizationID: "abroad"}, false: {BusinessUnitID: "near", OrganizationID: "home"},
		}[id == int64(2)]
	}
	return placements, nil
}

func (deskDirectory) Units(*gorm.DB, any) ([]gormown.Unit, error) { return nil, nil }

func libraryConfig() gormown.Config {
	staff := []string{"clerk", "trainee"}
	return gormown.Config{Models: []any{&Patron{}, &Loan{}, &Desk{}}, Directory: deskDirectory{}, Policy: gormown.Policy{
		Roles: []gormown.Role{
			{Name: "clerk"}, {Name: "chief"},
			{Name: "trainee", Rules: []gormown.Rule{{Deny: []string{"read", "update"}, Entity: "Patron", Fields: []string{"Fine"}}}},
			{Name: "peeker", Rules: []gormown.Rule{{Allow: []string{"read", "update"}, Entity: "Patron", Fields: []string{"Secret"}}}},
			{Name: "fixed", Default: gormown.AllowAll, Rules: []gormown.Rule{{Deny: []string{"update"}, Entity: "Patron", Fields: []string{"Owner", "Team"}}}},
		},
		Entities: []gormown.EntityPolicy{{Name: "Patron", Actions: []gormown.Action{
			{Name: "create", Roles: staff}, {Name: "read", Roles: staff}, {Name: "update", Roles: staff}, {Name: "list", Roles: []string{"chief"}},
		}}},
	}}
}

func TestCornersOfActions(t *testing.T) {
	each(t, libraryConfig(), func(t *testing.T, w *world) {
		w.seed(&Patron{ID: 101, Owner: new(1), Name: "Ada", Fine: 5}, &Loan{ID: 101, PatronID: 101})
		clerk := w.as(user(1, "clerk").can("Loan", "READ_SYSTEM"))
		plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)

		var returned []Patron
		w.affects(1, w.returning(clerk).Model(&returned).Where("name LIKE 'A%'").UpdateColumn("fine", 6))
		if !w.isMySQL() {
			require.Equal(t, []Patron{{ID: 101}}, returned, "RETURNING is no way around list")
		}

		var loan Loan
		w.affects(1, clerk.Joins("Patron").First(&loan))
		require.Equal(t, "Ada", loan.Patron.Name, "a join by key needs no list")
		for _, join := range []string{"RIGHT JOIN patrons p ON p.id = loans.patron_id", "JOIN patrons p ON p.id = p.id", "JOIN patrons p ON p.id = loans.id OR 1 = 1"} {
			w.denied(func() *gorm.DB { return clerk.Joins(join).Find(&[]Loan{}) })
		}

		var patron Patron
		w.affects(1, w.as(user(1, "trainee")).First(&patron, 101))
		require.Zero(t, patron.Fine, "a role's denial holds for what the actions give it")
		w.denied(func() *gorm.DB { return w.as(user(1, "trainee")).Model(&patron).Update("fine", 0) })

		w.denied(func() *gorm.DB { return w.as(user(2, "peeker")).First(&Patron{}, 101) })

		flags, err := plugin.Flags(user(1, "fixed").ctx(), []Patron{{ID: 101}}, "Patron.read")
		require.NoError(t, err)
		require.Equal(t, gormown.Flags{Update: true, Delete: true, Actions: map[string]bool{"Patron.read": true}}, flags[0])

		member := w.as(user(1).in(7, "clerk"))
		require.Contains(t, w.denied(func() *gorm.DB { return member.Create(&Patron{}) }).Hint, "ActiveTeamID")
		w.affects(1, member.Create(&Patron{Team: new(7), Name: "Bo"}))
		require.Equal(t, new(1), stored[Patron](w, "name = 'Bo'").Owner)
	})
}

func TestGuardedUnitsFollowTheirGuards(t *testing.T) {
	each(t, libraryConfig(), func(t *testing.T, w *world) {
		me := user(1).crud("Desk", "SYSTEM").can("Desk", "ASSIGN_SYSTEM")
		desk := Desk{Owner: 3}
		w.affects(1, w.as(me).Create(&desk))
		require.Equal(t, []string{"", "near"}, []string{desk.Unit, stored[Desk](w).Unit})
		w.writes(1, w.as(me).Save(&desk))

		w.affects(1, w.as(me).Model(&desk).Update("owner", 4))
		require.Equal(t, "Unit", w.denied(func() *gorm.DB { return w.as(me).Model(&desk).Update("owner", 2) }).Field)
		w.affects(1, w.as(me.with("chief")).Model(&desk).Update("owner", 2))
		require.Equal(t, []string{"far", "home"}, []string{stored[Desk](w).Unit, stored[Desk](w).Site})
	})
}

func TestAnUnguardedAuthorFailsUse(t *testing.T) {
	type Forgeable struct {
		ID        int
		CreatedBy string
	}
	use := func(field string) error {
		cfg := governing(&Forgeable{})
		cfg.Policy.Entities = []gormown.EntityPolicy{{Name: "Forgeable", RLS: gormown.RLS{Read: gormown.Where(field, gormown.OpEq, gormown.UserEmail)}}}
		return testdb.SQLite(t).Open(t).Use(gormown.New(cfg))
	}
	require.ErrorContains(t, use("created_by"), `createdby:"email"`)
	require.NoError(t, use("data.created_by"))
}
