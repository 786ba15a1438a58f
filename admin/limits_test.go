package admin

import (
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

type Venture struct {
	ID     uuid.UUID `gorm:"type:uuid"`
	UserID *string   `owninguser:"true"`
	Name   string
}

type Chore struct {
	ID        uuid.UUID  `gorm:"type:uuid"`
	UserID    *string    `owninguser:"true"`
	VentureID *uuid.UUID `gorm:"type:uuid"`
	Venture   *Venture
	Title     string
	CodeName  string `readroles:"admin"`
	Status    string
	Rank      int8
	Budget    int    `readroles:"admin,member"`
	Origin    string `uicreateonly:"true"`
	DeletedAt gorm.DeletedAt
}

func (*Chore) BeforeUpdate(*gorm.DB) error { panic("a page ran a hook") }

const chorePolicy = `
version: 1
roles:
  admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}
  deputy: {permissions: [ACTION_SECURITY_Manage, TABLE_Chore_READ_USER]}
  member:
    permissions: [TABLE_Chore_UPDATE_SYSTEM, TABLE_Chore_DELETE_SYSTEM, TABLE_Chore_ASSIGN_SYSTEM, TABLE_Venture_READ_USER]
    rules:
      - {deny: [update], entity: Chore, fields: [Budget]}
      - {allow: [read], entity: Chore, where: {Venture: {$can: read}}}
  careful:
    rules: [{deny: [update], entity: Chore}, {deny: [read], entity: Chore, fields: [Status]}]
entities:
  Chore:
    check: {status: {$ne: archived}}
    restrict: {delete: {user_condition: {role: admin}}}`

func choreID(n byte) uuid.UUID { return uuid.UUID{0xc0, 15: n} }

// openChores has bob, a member who reads the chores of his venture, and dora, a deputy who reads her own chore.
func openChores(t *testing.T, db *testdb.DB, shadow gormown.Shadow) site {
	s := startWith(t, db, gormown.Config{Models: []any{&Venture{}, &Chore{}}, Policy: parsePolicy(t, chorePolicy), Shadow: shadow})
	for name, roles := range map[string][]string{"admin": {"admin"}, "bob": {"member", "careful"}, "dora": {"deputy"}} {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: name, Name: name, Roles: roles}))
	}
	rows := s.config.DB.WithContext(s.system)
	require.NoError(t, rows.Create([]Venture{{choreID(1), new("bob"), "Website"}, {choreID(2), new("admin"), "Merger"}}).Error)
	require.NoError(t, rows.Create([]Chore{
		{ID: choreID(1), UserID: new("dora"), VentureID: new(choreID(1)), Title: "Write the brief", CodeName: "Falcon", Status: "open", Budget: 4321},
		{ID: choreID(2), UserID: new("admin"), Title: "Write the\r\nreport", Status: "open"},
		{ID: choreID(3), UserID: new("admin"), Title: "Überweisung 100%", Status: "open"},
		{ID: choreID(4), UserID: new("admin"), Title: "Write off", Status: "open"},
	}).Error)
	require.NoError(t, rows.Delete(&Chore{ID: choreID(4)}).Error)
	return s
}

func eachChores(t *testing.T, run func(t *testing.T, s site)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) { run(t, openChores(t, db, gormown.Shadow{})) })
}

func TestEveryScreenShowsTheLimits(t *testing.T) {
	eachChores(t, func(t *testing.T, s site) {
		for route, wanted := range map[string][]string{
			"explain?user=bob&entity=Chore&row=brief&action=update": {
				"Partly: bob can update this Chore, “Write the brief”", "Locked: Budget", "Limited by a check: Status", "A check limits the new values: check status",
				"CodeName Hidden readroles admin", "Origin Yes Fixed", "careful limits nothing",
			},
			"explain?user=bob&entity=Chore&row=brief&action=read": {"Hidden: CodeName", "Granted through Chore Write the brief Venture Venture Website"},
			"reach?entity=Chore&row=brief": {
				"bob ◐ Hidden: CodeName ◐ Locked: Budget Limited by a check: Status – A wall voids the grant ✓", "No user can change Origin.",
			},
			"users/access?id=bob": {
				"Hidden: CodeName. By: readroles admin", "Locked: Budget", "A check limits the new values", "delete Chore Void", "A wall voids it: restrict delete",
				"This denial of the role careful limits nothing", "deny read of Status",
			},
			"matrix?role=member&q=Chore": {"READ_SYSTEM ○", "UPDATE_SYSTEM ◐", "DELETE_SYSTEM ✕", "Hidden: CodeName", "Locked: Budget", "A check limits", "A wall voids it"},
		} {
			text := textOf(s.get(200, route))
			for _, want := range wanted {
				require.Contains(t, text, want)
			}
		}
		wall := linkTo(s.get(200, "users/access?id=bob"), "Add a wall, which holds for every role")
		require.Equal(t, "/admin/policy/wall?action=read&entity=Chore&role=careful", wall)
		require.Contains(t, textOf(s.get(200, wall)), "Status: {read: {user_condition: {role: {$ne: careful}}}}")
	})
}

func TestRowsAreFoundByName(t *testing.T) {
	eachChores(t, func(t *testing.T, s site) {
		const route = "explain?user=admin&entity=Chore&row="
		for search, title := range map[string]string{"BRIEF": "Write the brief", "falc": "Write the brief", "über": "Überweisung 100%", "%": "Überweisung 100%", choreID(3).String(): "Überweisung 100%"} {
			require.Contains(t, textOf(s.get(200, route+url.QueryEscape(search))), "Yes: admin can read this Chore, “"+title+"”")
		}
		for _, search := range []string{"write off", "_", "a\x00", "\xff", strings.Repeat("x", 60000)} {
			require.Contains(t, s.get(200, route+url.QueryEscape(search)), "No Chore that you may read matches")
		}

		several := s.get(200, route+"write")
		require.NotContains(t, several, "Yes: ")
		require.NotContains(t, textOf(several), choreID(1).String())
		chosen := s.get(200, linkTo(several, "Write the report"))
		require.Contains(t, s.get(200, "explain?"+with(valuesOf(chosen), "user", "bob").Encode()), "No: bob cannot read this Chore, “Write the report”")
		require.Contains(t, s.get(200, "explain?"+with(valuesOf(chosen), "row", "brief").Encode()), "“Write the brief”", "a new search replaces the key")
		require.Contains(t, s.get(200, "explain?"+with(valuesOf(chosen), "row", "").Encode()), "rows of Chore")

		var namesakes []Chore
		for n := range byte(2 * pickerSize) {
			namesakes = append(namesakes, Chore{ID: choreID(10 + n), UserID: new("admin"), Title: fmt.Sprint("Call ", n/2)})
		}
		require.NoError(t, s.config.DB.WithContext(s.system).Create(namesakes).Error)
		require.Contains(t, s.get(200, route+"call"), "Many rows match")
		require.Equal(t, 2, strings.Count(textOf(s.get(200, route+"Call+1")), "Call 1 key c0"), "a whole name wins, and keys tell namesakes apart")
	})
}

func TestSearchFindsOnlyWhatTheViewerMayRead(t *testing.T) {
	for name, shadow := range map[string]gormown.Shadow{"enforced": {}, "shadow": {Entities: []string{"Chore"}, Logger: slog.New(slog.DiscardHandler)}} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *testdb.DB) {
				s := openChores(t, db, shadow).as("dora")
				page := s.get(200, "reach?entity=Chore&row=write")
				require.Contains(t, page, "“Write the brief”")
				require.NotContains(t, page, "Falcon")
				for _, search := range []string{"report", "Falcon", "falc", choreID(2).String()} {
					require.Contains(t, s.get(200, "reach?entity=Chore&row="+search), "No Chore that you may read matches")
				}
			})
		})
	}
}

type Lead struct {
	ID             int64
	Name           string
	OrganizationID string `owningorganization:"true"`
}

func TestSearchStaysInTheOrganization(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := startWith(t, db, gormown.Config{Models: []any{&Lead{}}, Policy: parsePolicy(t, `{version: 1, roles: {admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}}}`)})
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "admin", Roles: []string{"admin"}}))
		require.NoError(t, s.st.SaveOrganization(s.system, &store.Organization{ID: "acme", Name: "Acme"}))
		require.NoError(t, s.config.DB.WithContext(s.system).Create([]Lead{{1, "Lead one", "acme"}, {2, "Lead two", "rival"}}).Error)
		require.Contains(t, s.get(200, "reach?entity=Lead&row=lead"), "Lead two")
		require.Contains(t, s.get(200, "reach?in=acme&entity=Lead&row=lead"), "Who can reach this Lead, “Lead one”")
	})
}

func TestExplainTriesAChange(t *testing.T) {
	eachChores(t, func(t *testing.T, s site) {
		const route = "explain?user=bob&entity=Chore&action=update&row=brief"
		// try goes through the second form as a browser without scripts would.
		try := func(s site, field, name, value string) string {
			form := func(page string) url.Values { return valuesOf(page[strings.LastIndex(page, "<form"):]) }
			asked := s.get(200, "explain?"+with(form(s.get(200, route)), "field", field).Encode())
			require.NotContains(t, asked, "this change")
			return textOf(s.get(200, "explain?"+with(form(asked), name, value).Encode()))
		}
		for _, c := range [][3]string{
			{"Status", "done", "Yes: bob can make this change to Status"}, {"Status", "archived", "No: bob cannot"}, {"Budget", "1", "may not write the field"},
			{"Origin", "x", "uicreateonly"}, {"Rank", "300", "This must be"}, {"Budget", "many", "This must be"}, {"VentureID", "merg", "points at no Venture"},
			{"VentureID", "", "Yes: bob"}, {"VentureID", "e", "Which one do you mean? Merger Website"}, {"UserID", "admin", "Yes: bob"}, {"UserID", "", "would have no owner"},
		} {
			require.Contains(t, try(s, c[0], valuePrefix+c[0], c[1]), c[2])
		}
		require.Contains(t, try(s, "UserID", "to_UserID_search", "admin"), "Yes: bob")

		// For bob, writing the stored budget again would pass, and any other be refused.
		dora := s.as("dora")
		require.NotContains(t, dora.get(200, route), `<option value="Budget"`)
		require.Equal(t, dora.get(422, route+"&to_Budget=1"), dora.get(422, route+"&to_Budget=4321"))
		require.Contains(t, try(dora, "VentureID", "to_VentureID", choreID(1).String()), "No Venture that you may read matches")

		var stored Chore
		require.NoError(t, s.config.DB.WithContext(s.system).Take(&stored, "id = ?", choreID(1)).Error)
		require.Equal(t, []any{"open", 4321, "dora"}, []any{stored.Status, stored.Budget, *stored.UserID})
	})
}

func TestADenialIsIdleOnlyIfItTakesNothingAway(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	user := s.storedUser("alice")
	for other, idle := range map[string]bool{
		`{permissions: [TABLE_Post_UPDATE_SYSTEM]}`:                                                           true,
		`{permissions: [TABLE_Post_UPDATE_SYSTEM], rules: [{deny: [update], entity: Post, fields: [Title]}]}`: false,
		`{rules: [{allow: [update], entity: Post, check: {title: Draft}}]}`:                                   false,
	} {
		require.NoError(t, s.st.Import(s.system, parsePolicy(t, `{version: 1, roles: {other: `+other+`,
			wary: {permissions: [TABLE_Post_UPDATE_SYSTEM], rules: [{deny: [update], entity: Post, where: {title: Draft}}]}}}`)))
		user.Roles = []string{"other", "wary"}
		require.NoError(t, s.st.SaveUser(s.system, &user))
		alice, err := s.st.Principal(s.system, "alice")
		require.NoError(t, err)
		tx := s.config.DB.WithContext(gormown.WithPrincipal(t.Context(), alice)).Begin()
		changed := tx.Model(&Post{ID: 1}).Update("title", "Final").RowsAffected
		require.NoError(t, tx.Rollback().Error)
		require.Equal(t, idle, changed == 1, other)
		require.Equal(t, idle, strings.Contains(s.get(200, "users/access?id=alice"), "the role wary limits nothing"), other)
	}
}
