package admin

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// This file makes random policies, users and rows, and finds out what statements do with them.

type Board struct {
	ID             int64
	Name           string
	Open           bool
	OrganizationID string `owningorganization:"true"`
	Seats          []Seat
}

type Seat struct {
	ID, BoardID    int64
	Person         string
	OrganizationID string `owningorganization:"true"`
}

type Card struct {
	ID             int64
	BoardID        int64
	Board          *Board
	UserID         *string `owninguser:"true"`
	TeamID         *string `owningteam:"true"`
	OrganizationID string  `owningorganization:"true"`
	Title          string
	Stage          string
	Points         int `readroles:"admin,r0,r1"`
	Cost           int `writeroles:"admin,r1,r2"`
}

// cardValues holds the values that are tried for each field. No card stores a zero, so a zero that is read was hidden.
var cardValues = map[string][]any{
	"Title": {"Renamed"}, "Stage": {"draft", "live", "gone"}, "Points": {1, 5, 9}, "Cost": {7},
	"BoardID": {int64(1), int64(2)}, "UserID": {"u0", "u3"}, "TeamID": {"t0", "t1"},
}

var (
	plainFields = []string{"Title", "Stage", "Points", "Cost"}
	cardFields  = append([]string{"BoardID", "UserID", "TeamID"}, plainFields...)
	// The first three users have the role of their number, and no other.
	cardUsers = []string{"u0", "u1", "u2", "u3", "u4"}
)

type world struct {
	site
	*rand.Rand
	policy string
	cards  []Card
}

func oneOf[T any](w *world, options ...T) T { return options[w.IntN(len(options))] }

// maybe returns the text in one of n cases.
func (w *world) maybe(n int, format string, args ...any) string {
	if w.IntN(n) > 0 {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func (w *world) condition() string {
	if w.IntN(5) == 0 {
		return fmt.Sprintf("{%s: [%s, %s]}", oneOf(w, "$or", "$and", "$nor"), w.condition(), w.condition())
	}
	return oneOf(w, `{stage: draft}`, `{stage: {$ne: gone}}`, `{points: {$lt: 6}}`, `{points: {$gt: 2}}`, `{user_id: "{{user.id}}"}`,
		`{team_id: {$in: "{{user.teams}}"}}`, `{Board: {open: true}}`, `{Board: {Seats: {person: "{{user.id}}"}}}`, `{Board: {$can: read}}`,
		`{user_condition: {role: r1}}`, `{stage: "{{user.data.stage}}"}`)
}

// wall lets the viewer through, who must see every row.
func (w *world) wall() string {
	return "{$or: [{user_condition: {role: admin}}, " + w.condition() + "]}"
}

func (w *world) randomRole() string {
	permissions := w.maybe(2, "TABLE_Board_READ_SYSTEM, ")
	for _, action := range []string{"CREATE", "READ", "UPDATE", "DELETE", "ASSIGN"} {
		if w.IntN(4) > 0 {
			permissions += "TABLE_Card_" + action + "_" + oneOf(w, "USER", "TEAM", "SYSTEM", "SYSTEM") + ", "
		}
	}
	var rules []string
	for range w.IntN(4) {
		action := oneOf(w, "read", "update", "update", "delete", "create")
		rule := fmt.Sprintf("entity: Card, %s: [%s]", oneOf(w, "allow", "deny"), action) + w.maybe(2, ", where: %s", w.condition())
		if (action == "update" || action == "create") && w.IntN(3) == 0 {
			rule += ", check: " + w.condition()
		} else if action != "delete" {
			rule += w.maybe(2, ", fields: [%s]", oneOf(w, plainFields...))
		}
		rules = append(rules, "{"+rule+"}")
	}
	return fmt.Sprintf("{permissions: [%s], rules: [%s]}", permissions, strings.Join(rules, ", "))
}

func (w *world) randomPolicy() string {
	card := w.maybe(5, "require: %s, ", w.wall()) + w.maybe(4, "check: %s, ", w.condition()) + w.maybe(5, "parent: Board, ") +
		w.maybe(3, "restrict: {%s: %s}, ", oneOf(w, "read", "update", "delete", "assign", "create"), w.wall()) +
		w.maybe(3, "rls: {%s}, ", oneOf(w, "read: "+w.condition(), "update: "+w.condition(), "delete: false", "update: false")) +
		w.maybe(3, "fields: {%s: {%s: %s}}, ", oneOf(w, plainFields...), oneOf(w, "read", "write"), w.wall())
	return fmt.Sprintf(`
version: 1
options: {isolate_organizations: %t, require_all_roles: %t}
roles:
  r0: %s
  r1: %s
  r2: %s
entities:
  Board: {rls: {read: {Seats: {person: "{{user.id}}"}}}}
  Card: {%s}
`, w.IntN(2) == 0, w.IntN(6) == 0, w.randomRole(), w.randomRole(), w.randomRole(), card)
}

// openWorld has the organization a with two teams, and b with the user u4 alone.
func openWorld(t *testing.T, database *testdb.DB) *world {
	policy := parsePolicy(t, `{version: 1, roles: {admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}}}`)
	policy.ImpliedRoles = []string{"r0", "r1", "r2"}
	s := startWith(t, database, gormown.Config{Models: []any{&Board{}, &Seat{}, &Card{}}, Directory: store.Directory{}, Policy: policy})
	for _, id := range []string{"a", "b"} {
		require.NoError(t, s.st.SaveOrganization(s.system, &store.Organization{ID: id, Name: id}))
	}
	require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "admin", Name: "admin", OrganizationID: "a", Roles: []string{"admin"}}))
	for i, id := range cardUsers {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: id, Name: id, OrganizationID: "aaaab"[i : i+1]}))
	}
	for _, id := range []string{"t0", "t1"} {
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: id, Name: id, OrganizationID: "a"}))
	}
	require.NoError(t, s.config.DB.WithContext(s.system).Create([]Board{
		{ID: 1, Name: "Open board", Open: true, OrganizationID: "a", Seats: []Seat{{1, 1, "u0", "a"}, {2, 1, "u3", "a"}, {3, 1, "u4", "a"}}},
		{ID: 2, Name: "Closed board", OrganizationID: "a", Seats: []Seat{{4, 2, "u1", "a"}, {5, 2, "u3", "a"}}},
	}).Error)
	return &world{site: s}
}

func (w *world) shuffle(seed uint64) {
	w.Rand = rand.New(rand.NewPCG(seed, 1))
	w.policy = w.randomPolicy()
	require.NoError(w.t, w.st.Import(w.system, parsePolicy(w.t, w.policy)), w.policy)
	for i, id := range cardUsers {
		user := w.storedUser(id)
		user.Roles, user.Attrs = []string{fmt.Sprint("r", i%3)}, oneOf(w, nil, map[string]any{"stage": "live"})
		var inTeam []string
		if i >= 3 {
			user.Roles, inTeam = oneOf(w, nil, []string{"r0", "r1"}, []string{"r1", "r2"}), oneOf(w, nil, []string{"r0"}, []string{"r2"})
		}
		require.NoError(w.t, w.st.SaveUser(w.system, &user))
		if user.OrganizationID == "a" {
			require.NoError(w.t, w.st.SetMember(w.system, fmt.Sprint("t", i%2), id, inTeam...))
		}
	}
	w.cards = nil
	for id := range int64(3) {
		w.cards = append(w.cards, Card{
			ID: 101 + id, BoardID: 1 + w.Int64N(2), UserID: new(oneOf(w, cardUsers[:4]...)), TeamID: new(oneOf(w, "t0", "t1")), OrganizationID: "a",
			Title: fmt.Sprint("Card ", id), Stage: oneOf(w, "draft", "live", "gone"), Points: oneOf(w, 1, 5, 9), Cost: 3,
		})
	}
	db := w.config.DB.WithContext(w.system)
	require.NoError(w.t, errors.Join(db.Where("id > 0").Delete(&Card{}).Error, db.Create(&w.cards).Error))
}

// outcome is what one user's statements do with one card.
type outcome struct {
	card          Card
	read, deleted bool
	shown         map[string]bool
	// changed says for each field, and each value that it does not have yet, whether an update stores it.
	changed map[string]map[any]bool
}

// changes counts the values of a field that an update stores, and those that it does not.
func (o outcome) changes(fields ...string) (stored, refused int) {
	for _, field := range fields {
		for _, ok := range o.changed[field] {
			if ok {
				stored++
			} else {
				refused++
			}
		}
	}
	return stored, refused
}

func (o outcome) updated() bool {
	stored, _ := o.changes(cardFields...)
	return stored > 0
}

func (w *world) contextOf(user string) context.Context {
	principal, err := w.st.Principal(w.system, user)
	require.NoError(w.t, err)
	return gormown.WithPrincipal(w.t.Context(), principal)
}

// rehearse runs a write, counts the cards that match a condition afterwards, and rolls back.
func (w *world) rehearse(ctx context.Context, write func(*gorm.DB) *gorm.DB, where any) (count int64) {
	tx := w.config.DB.WithContext(ctx).Begin()
	defer tx.Rollback()
	if err := write(tx).Error; err != nil {
		require.ErrorIs(w.t, err, gormown.ErrDenied, w.policy)
	}
	require.NoError(w.t, tx.WithContext(w.system).Model(&Card{}).Where(where).Count(&count).Error)
	return count
}

func (c Card) values() map[string]any {
	values := map[string]any{"Title": c.Title, "Stage": c.Stage, "Points": c.Points, "Cost": c.Cost, "BoardID": c.BoardID}
	if c.UserID != nil && c.TeamID != nil {
		values["UserID"], values["TeamID"] = *c.UserID, *c.TeamID
	}
	return values
}

func (w *world) outcomeOf(user string, card Card) outcome {
	ctx, o := w.contextOf(user), outcome{card: card, shown: map[string]bool{}, changed: map[string]map[any]bool{}}
	var seen Card
	if err := w.config.DB.WithContext(ctx).Limit(1).Find(&seen, card.ID).Error; err != nil {
		require.ErrorIs(w.t, err, gormown.ErrDenied)
	}
	o.read = seen.ID == card.ID
	o.deleted = w.rehearse(ctx, func(tx *gorm.DB) *gorm.DB { return tx.Delete(&Card{ID: card.ID}) }, &Card{ID: card.ID}) == 0
	for _, field := range cardFields {
		o.shown[field], o.changed[field] = seen.values()[field] == card.values()[field], map[any]bool{}
		for _, value := range cardValues[field] {
			if value != card.values()[field] {
				update := func(tx *gorm.DB) *gorm.DB { return tx.Model(&Card{ID: card.ID}).Update(field, value) }
				o.changed[field][value] = w.rehearse(ctx, update, map[string]any{"id": card.ID, w.config.DB.NamingStrategy.ColumnName("", field): value}) == 1
			}
		}
	}
	return o
}
