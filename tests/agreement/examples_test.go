package agreement

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
)

// These cases have their answers written out, and do not depend on a seed.

var noon = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)

func TestConditions(t *testing.T) {
	type (
		row  = policytest.Row
		list = policytest.List
	)
	const large = int64(1)<<53 + 1
	where, user, data := gormown.Where, gormown.WhereUser, gormown.UserData
	caller := &gormown.Principal{UserID: 7, Roles: []string{"mirror"}, Attrs: map[string]any{
		"wide": large, "text": "5", "boss": 7.0, "flag": false, "set": true,
	}}
	cases := []struct {
		name      string
		condition gormown.Condition
		row       row
		// A condition that cannot be decided does not allow, and does deny.
		allows, denies bool
	}{
		{"a microsecond later", where("due", gormown.OpGt, noon), row{"due": noon.Add(time.Microsecond)}, true, true},
		{"a microsecond earlier", where("due", gormown.OpIn, []any{noon, time.Time{}}), row{"due": noon.Add(-time.Microsecond)}, false, false},
		{"another zone", where("due", gormown.OpEq, noon), row{"due": noon.In(time.FixedZone("", 7200))}, true, true},
		{"a large integer in JSON", where("tags", gormown.OpEq, large-1), row{"tags": list{large}}, false, false},
		{"an id as a JSON number", where("tags", gormown.OpEq, gormown.UserID), row{"tags": list{7}}, true, true},
		{"an id as a JSON text", where("tags", gormown.OpAll, gormown.UserID), row{"tags": list{"7"}}, true, true},
		{"an id in an attribute", user(data("boss"), gormown.OpEq, gormown.UserID), row{}, true, true},
		{"an attribute too wide for its column", where("rank", gormown.OpLt, data("wide")), row{}, false, true},
		{"a missing attribute and an empty list", user(data("none"), gormown.OpNin, []any{}), row{}, false, true},
		{"a text and a number in order", user(data("text"), gormown.OpGt, 3), row{}, false, true},
		{"booleans in order", user(data("flag"), gormown.OpGt, data("set")), row{}, false, true},
		{"an integer and a float in order", user(data("wide"), gormown.OpGt, float64(large-1)), row{}, true, true},
	}
	onEach(t, func(t *testing.T, d tables) {
		for _, c := range cases {
			for denies, want := range map[bool]bool{false: c.allows, true: !c.denies} {
				t.Run(c.name, func(t *testing.T) {
					w := &policytest.World{Policy: mirrored(c.condition, denies), Caller: caller, Rows: map[*policytest.Entity][]row{labels: {c.row}}}
					b := d.load(t, w)
					a := b.actor(w)
					require.Equal(t, want, len(b.read(a.db, labels)) == 1, "read; the rule denies: %t", denies)
					require.Equal(t, want, !b.denied(a.db.Create(labels.Struct(c.row)).Error), "create; the rule denies: %t", denies)
				})
			}
		}
	})
}

func TestWhatHasNoOrderIsRejected(t *testing.T) {
	for want, c := range map[string]gormown.Condition{
		"true can only be equal":                   gormown.WhereUser(gormown.UserData("flag"), gormown.OpGt, true),
		"user.id can be greater or less":           gormown.WhereUser(gormown.UserID, gormown.OpLt, 10),
		"user.organization can be greater or less": gormown.WhereUser(gormown.UserData("n"), gormown.OpLt, gormown.UserOrganization),
	} {
		plugin := gormown.New(gormown.Config{Models: policytest.Models(), Policy: mirrored(c, false)})
		require.ErrorContains(t, testdb.SQLite(t).Open(t).Use(plugin), want)
	}
}

func TestCheckGivesNoPriorityToOtherActions(t *testing.T) {
	w := &policytest.World{
		Policy: gormown.Policy{ImpliedRoles: []string{"beta", "gamma"}, Roles: []gormown.Role{{Name: "alpha", Rules: []gormown.Rule{
			{Entity: "Label", Allow: []string{"read", "update"}, Check: gormown.Where("rank", gormown.OpGt, 0)},
			{Entity: "Label", Deny: []string{"read", "update"}},
		}}}},
		Caller: &gormown.Principal{UserID: 1, Roles: []string{"alpha"}},
		Rows:   map[*policytest.Entity][]policytest.Row{labels: {{"id": int64(1)}}},
	}
	onEach(t, func(t *testing.T, d tables) {
		db := d.load(t, w).actor(w).db
		require.ErrorIs(t, db.Find(labels.Slice()).Error, gormown.ErrDenied)
		require.EqualValues(t, 1, db.Model(&policytest.Label{ID: 1}).Update("rank", 1).RowsAffected)
	})
}

func TestTeamRoleSeesTheCallersOtherRoles(t *testing.T) {
	team := uuid.UUID{1}
	onEach(t, func(t *testing.T, d tables) {
		for op, want := range map[gormown.Operator]bool{gormown.OpEq: true, gormown.OpNe: false} {
			w := &policytest.World{
				Policy: gormown.Policy{ImpliedRoles: []string{"gamma"}, Roles: []gormown.Role{
					{Name: "alpha", Permissions: []string{"TABLE_Project_CREATE_SYSTEM"}},
					{Name: "beta", Rules: []gormown.Rule{{Entity: "Project", Allow: []string{"create"}, Where: gormown.WhereUser(gormown.UserRole, op, "alpha")}}},
				}},
				Caller: &gormown.Principal{UserID: 1, Roles: []string{"alpha"}, Teams: []gormown.Membership{{TeamID: team, Roles: []string{"beta"}}}},
			}
			b := d.load(t, w)
			require.Equal(t, want, !b.denied(b.actor(w).db.Create(&policytest.Project{TeamID: &team}).Error), op)
			b.close()
		}
	})
}

// reading has columns that PostgreSQL rounds a value for.
type reading struct {
	ID     int
	Count  int
	Amount float64 `gorm:"type:numeric(10,2)"`
	Rough  float64 `gorm:"type:real"`
	At     time.Time
	Second time.Time `gorm:"type:timestamptz(0)"`
	Day    time.Time `gorm:"type:date"`
	Wall   time.Time `gorm:"type:timestamp"`
}

func (reading) TableName() string { return "readings" }

func TestValueIsJudgedAsItWillBeStored(t *testing.T) {
	database := testdb.Postgres(t)
	plain := database.Open(t)
	require.NoError(t, plain.AutoMigrate(&reading{}))
	require.NoError(t, plain.Create(&reading{}).Error)
	midnight := noon.Add(-12 * time.Hour)
	// A timestamp column gets the wall clock on pgx's extended protocol, and UTC on its simple one.
	atNoon, later := noon.Add(time.Hour).In(time.FixedZone("", -3600)), noon.In(time.FixedZone("", 3600))
	var sent time.Time
	require.NoError(t, plain.Raw("SELECT CAST(? AS timestamp)", later).Scan(&sent).Error)
	if sent.Equal(noon) {
		atNoon, later = later, atNoon
	}
	for _, c := range []struct {
		column string
		// lost is above the floor only until it is stored.
		floor, lost, kept any
	}{
		{"count", 0, gorm.Expr("0.4"), gorm.Expr("0.6")},
		{"amount", 0, 0.004, 0.005},
		{"amount", 0, gorm.Expr("0.004"), gorm.Expr("0.005")},
		{"rough", 1, 1.00000001, 1.001},
		{"at", noon, noon.Add(999), noon.Add(1000)},
		{"second", noon, noon.Add(499 * time.Millisecond), noon.Add(500 * time.Millisecond)},
		{"day", midnight, noon, noon.Add(12 * time.Hour)},
		{"day", midnight, gorm.Expr("timestamp '2030-01-31 12:00'"), gorm.Expr("timestamp '2030-02-01 12:00'")},
		{"wall", noon, atNoon, later},
	} {
		t.Run(c.column, func(t *testing.T) {
			db := database.Open(t)
			require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&reading{}}, Policy: gormown.Policy{
				Roles:    []gormown.Role{{Name: "anonymous", Default: gormown.AllowAll}},
				Entities: []gormown.EntityPolicy{{Name: "readings", Check: gormown.Where(c.column, gormown.OpGt, c.floor)}},
			}})))
			db = db.WithContext(gormown.AsAnonymous(t.Context()))
			for want, value := range []any{c.lost, c.kept} {
				require.EqualValues(t, want, db.Model(&reading{ID: 1}).Update(c.column, value).RowsAffected, value)

				var above int64
				require.NoError(t, plain.Model(&reading{ID: 1}).Update(c.column, value).Error)
				require.NoError(t, plain.Model(&reading{}).Where(c.column+" > ?", c.floor).Count(&above).Error)
				require.EqualValues(t, want, above, "as stored: %v", value)
			}
		})
	}
}
