package admin

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

type Rack struct {
	Code     string `gorm:"primaryKey;size:20"`
	Name     string
	KeeperID *string `owninguser:"true"`
}

type Article struct {
	ID        int64
	Org       string `gorm:"uniqueIndex:sku;size:20" owningorganization:"true"`
	SKU       string `gorm:"uniqueIndex:sku;size:20"`
	Name      string
	Qty, Cost int
	RackCode  *string `gorm:"size:20"`
	Rack      *Rack   `gorm:"foreignKey:RackCode;references:Code"`
	OwnerID   *string `owninguser:"true"`
}

// Slot has no field that could name a row.
type Slot struct {
	Aisle int `gorm:"primaryKey;autoIncrement:false"`
	Level int `gorm:"primaryKey;autoIncrement:false"`
}

const stockPolicy = `
version: 1
roles:
  admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}
  deputy: {permissions: [ACTION_SECURITY_Manage, TABLE_Rack_READ_USER]}
  clerk:
    permissions: [TABLE_Article_READ_USER, TABLE_Article_CREATE_USER, TABLE_Article_UPDATE_USER, TABLE_Article_ASSIGN_SYSTEM]
  keeper:
    permissions: [TABLE_Rack_READ_USER, TABLE_Article_READ_SYSTEM, TABLE_Article_UPDATE_SYSTEM]
    rules:
      - {deny: [update], entity: Article}
      - {allow: [update], entity: Article, fields: [Qty], where: {Rack: {$can: read}}}
      - {allow: [update], entity: Article, fields: [SKU]}
entities:
  Article:
    check: {qty: {$gte: 0}}
    fields: {Cost: {write: {user_condition: {role: admin}}}}`

func eachStock(t *testing.T, run func(t *testing.T, s site)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := startWith(t, db, gormown.Config{Models: []any{&Rack{}, &Article{}, &Slot{}}, Policy: parsePolicy(t, stockPolicy), Directory: store.Directory{}})
		require.NoError(t, s.st.SaveOrganization(s.system, &store.Organization{ID: "o", Name: "o"}))
		for _, name := range []string{"admin", "deputy", "clerk", "keeper"} {
			require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: name, Name: name, OrganizationID: "o", Roles: []string{name}}))
		}
		rows := s.config.DB.WithContext(s.system)
		require.NoError(t, rows.Create([]Rack{{"A", "Dock north", new("keeper")}, {"", "Dock", new("keeper")}, {" A", "Attic", new("admin")}}).Error)
		require.NoError(t, rows.Create([]Slot{{0, 0}, {0, 1}}).Error)
		require.NoError(t, rows.Create([]Article{
			{ID: 101, Org: "o", SKU: "B-10", Name: "Bolt", RackCode: new("A"), OwnerID: new("clerk")}, {ID: 102, Org: "o", SKU: "B-12", Name: "Bolt", OwnerID: new("admin")},
		}).Error)
		run(t, s)
	})
}

func TestAnswersSayWhy(t *testing.T) {
	eachStock(t, func(t *testing.T, s site) {
		const keeper, clerk = "explain?entity=Article&action=update&user=keeper", "explain?entity=Article&action=update&user=clerk"
		for route, want := range map[string]string{
			"users/access?id=keeper":                        `Allows update of Qty where some of Rack.*read.* keeper own role Allows update of SKU`,
			keeper + "&key=101&to_Qty=3":                    `Yes: .*Dock north.*update of Qty where some of Rack.* keeper own role Yes Decides Allows update of SKU.* keeper own role No`,
			keeper + "&key=102&to_Qty=3":                    `No: .*update of Qty where some of Rack.* keeper own role No Allows update of SKU`,
			keeper + "&key=101&to_Qty=3&to_Name=x":          `may not write the field Name.*New Name This value is refused. New Qty`,
			clerk + "&key=101&to_Qty=-1&to_Name=x&to_SKU=y": `change to Name, Qty and SKU of.*Qty: the changed row fails.*New Qty This value is refused`,
			clerk + "&key=101&to_OwnerID=":                  `OwnerID: the row would have no owner\. `,
			clerk + "&key=102":                              `“Bolt” The user may not read this row`,
			"reach?entity=Article&row=Bolt":                 `Bolt B-10 Bolt B-12`,
			"reach?entity=Article&row=b-12":                 `Who can reach this Article, “Bolt”`,
		} {
			text := textOf(s.get(200, route))
			require.Regexp(t, want, text)
			require.NotRegexp(t, `Plugin\.|gormown\.As|leave it out|before Save|no such row|key 10`, text)
			require.LessOrEqual(t, strings.Count(text, "This value is refused"), 1)
		}
		s.submit(303, "users/edit?id=clerk", "disabled", "on")
		require.Contains(t, s.get(200, clerk), "This user is disabled, and")
	})
}

func TestANewRowIsJudgedAsTheStatementThatThePageNames(t *testing.T) {
	eachStock(t, func(t *testing.T, s site) {
		clerk, err := s.st.Principal(s.system, "clerk")
		require.NoError(t, err)
		for values, c := range map[string]struct {
			row     Article
			allowed bool
		}{
			"to_Name=x": {Article{Name: "x"}, true}, "to_Qty=1&to_Cost=0": {Article{Qty: 1}, true},
			"to_Qty=1&to_Cost=1": {Article{Qty: 1, Cost: 1}, false}, "to_Qty=-1": {Article{Qty: -1}, false},
		} {
			tx := s.config.DB.WithContext(gormown.WithPrincipal(t.Context(), clerk)).Begin()
			created := tx.Create(&c.row).RowsAffected == 1
			require.NoError(t, tx.Rollback().Error)
			text := textOf(s.get(200, "explain?entity=Article&action=create&user=clerk&"+values))
			require.Equal(t, c.allowed, created, values)
			require.Equal(t, c.allowed, strings.Contains(text, "Yes: clerk can create a new Article"), values)
			require.Contains(t, text, "Create(&Article{…})")
		}
	})
}

func TestAZeroKeyIsSaidToBeBeyondExplaining(t *testing.T) {
	eachStock(t, func(t *testing.T, s site) {
		const cannot = "cannot be explained, as its key is empty or zero"
		for _, page := range []string{"explain?user=keeper&", "reach?"} {
			for _, row := range []string{"entity=Rack&row=Dock", "entity=Rack&key=", "entity=Slot&key=0,0", "entity=Slot&row=0,0"} {
				require.Contains(t, s.get(422, page+row), cannot)
			}
			several := s.get(200, page+"entity=Rack&row=doc")
			require.Contains(t, textOf(several), "Dock This row "+cannot)
			require.Empty(t, linkTo(several, "Dock"))
			require.Contains(t, s.get(200, page+"entity=Slot&key=0,1"), "this Slot")
			require.Contains(t, s.get(200, page+"entity=Rack&key=%20A"), "“Attic”")

			require.NotContains(t, s.as("deputy").get(200, page+"entity=Rack&row=Dock")+s.as("deputy").get(200, page+"entity=Rack&key="), cannot)
			s.as("deputy").get(404, page+"entity=Slot&key=0,0")
		}
	})
}

func TestProblemsLeaveOutHints(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	alice, err := s.st.Principal(s.system, "alice")
	require.NoError(t, err)
	refusal := s.config.Plugin.Require(gormown.WithPrincipal(t.Context(), alice), store.Manage)
	require.ErrorContains(t, refusal, "; give it to one of their roles")
	require.Equal(t, "denied: the caller lacks "+store.Manage, strings.TrimPrefix(invalid("%v", refusal).Error(), "gormown: "))
	for _, err := range []error{refusal, fmt.Errorf("%w: %w", invalid("Stopped"), refusal)} {
		v := &visit{w: httptest.NewRecorder(), r: httptest.NewRequestWithContext(t.Context(), "GET", "/", nil), viewerID: "alice", dashboard: &dashboard{}}
		require.Regexp(t, "caller lacks "+store.Manage+`\.$`, v.problemOf(err).Detail)
	}
}
