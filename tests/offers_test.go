package tests

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
)

// Daybook has an owner, and no team.
type Daybook struct {
	ID       uint
	AuthorID uuid.UUID `owninguser:"true"`
	Text     string
}

// offered returns the permissions that a front end is told of.
func offered(w *world, who caller) []string {
	w.t.Helper()
	answer := httptest.NewRecorder()
	httpauth.Permissions(askPlugin(w)).ServeHTTP(answer, httptest.NewRequestWithContext(who.ctx(), http.MethodGet, "/", nil))
	require.Equal(w.t, http.StatusOK, answer.Code)
	var body struct{ Permissions []string }
	require.NoError(w.t, json.Unmarshal(answer.Body.Bytes(), &body))
	return body.Permissions
}

func holdersOf(w *world, id string) (roles []string, listed bool) {
	for _, p := range askPlugin(w).Permissions() {
		if p.ID == id {
			return p.Roles, true
		}
	}
	return nil, false
}

func TestWhatIsOfferedCanBeDone(t *testing.T) {
	all := user(alice, "all")
	inFinance := all
	inFinance.Attrs = map[string]any{"department": "finance"}
	writes := []string{"Claim_CREATE", "Claim_UPDATE", "Claim_DELETE", "ClaimLine_CREATE", "ClaimLine_UPDATE", "ClaimLine_DELETE"}
	reads := []string{"Claim_READ", "ClaimLine_READ"}
	calls := map[string]func(db *gorm.DB, row *Claim) *gorm.DB{
		"Claim_CREATE":     func(db *gorm.DB, _ *Claim) *gorm.DB { return db.Create(&Claim{}) },
		"Claim_READ":       func(db *gorm.DB, _ *Claim) *gorm.DB { return db.Find(&[]Claim{}) },
		"Claim_UPDATE":     func(db *gorm.DB, row *Claim) *gorm.DB { return db.Model(row).Update("amount", 6) },
		"Claim_DELETE":     func(db *gorm.DB, row *Claim) *gorm.DB { return db.Delete(row) },
		"ClaimLine_CREATE": func(db *gorm.DB, row *Claim) *gorm.DB { return db.Create(&ClaimLine{ClaimID: row.ID}) },
		"ClaimLine_READ":   func(db *gorm.DB, _ *Claim) *gorm.DB { return db.Find(&[]ClaimLine{}) },
		"ClaimLine_UPDATE": func(db *gorm.DB, _ *Claim) *gorm.DB { return db.Model(&ClaimLine{}).Where("true").Update("text", "x") },
		"ClaimLine_DELETE": func(db *gorm.DB, _ *Claim) *gorm.DB { return db.Where("true").Delete(&ClaimLine{}) },
	}
	finance := gormown.EntityPolicy{Require: gormown.WhereUser(gormown.UserData("department"), gormown.OpEq, "finance")}
	cases := map[string]struct {
		rules gormown.EntityPolicy
		who   caller
		// closed is what the caller cannot do, and toAll says that no other can either.
		closed []string
		toAll  bool
	}{
		"no wall":              {gormown.EntityPolicy{}, all, nil, true},
		"no delete":            {gormown.EntityPolicy{RLS: gormown.RLS{Delete: gormown.Never()}}, all, []string{"Claim_DELETE"}, true},
		"no read of a parent":  {gormown.EntityPolicy{RLS: gormown.RLS{Read: gormown.Never()}}, all, slices.Concat(reads, writes[3:]), true},
		"a check that is shut": {gormown.EntityPolicy{Check: gormown.Never()}, all, writes[:2], true},
		"outside a wall":       {finance, all, slices.Concat(reads, writes), false},
		"inside a wall":        {finance, inFinance, nil, true},
	}
	each(t, governing(&Claim{}, &ClaimLine{}), func(_ *testing.T, w *world) {
		for name, c := range cases {
			c.rules.Name = "Claim"
			require.NoError(w.t, askPlugin(w).SetPolicy(gormown.Policy{
				Roles:    []gormown.Role{{Name: "all", Default: gormown.AllowAll}},
				Entities: []gormown.EntityPolicy{c.rules, {Name: "ClaimLine", Parent: "Claim"}},
			}))
			for what, call := range calls {
				w.run(name+"/"+what, func(t *testing.T, w *world) {
					id, open, row := "TABLE_"+what+"_SYSTEM", !slices.Contains(c.closed, what), claim(alice, "draft", false)
					w.seed(row, &ClaimLine{ClaimID: row.ID})
					assert.Equal(t, open, slices.Contains(offered(w, c.who), id))
					has, err := askPlugin(w).Has(c.who.ctx(), id)
					require.NoError(t, err)
					assert.Equal(t, open, has)
					roleHas, err := askPlugin(w).RoleHas("all", id)
					require.NoError(t, err)
					assert.Equal(t, open || !c.toAll, roleHas)
					holders, _ := holdersOf(w, id)
					assert.Equal(t, roleHas, slices.Contains(holders, "all"))
					if open {
						require.NoError(t, askPlugin(w).Require(c.who.ctx(), id))
						w.affects(1, call(w.as(c.who), row))
						return
					}
					w.denied(func() *gorm.DB { return call(w.as(c.who), row) })
					e := requireKind(t, askPlugin(w).Require(c.who.ctx(), id), gormown.ErrDenied)
					assert.Empty(t, e.Permission, "no permission gets past a wall")
					assert.NotEmpty(t, e.Rule)
				})
			}
		}
	})
}

func TestTeamLevelIsNotOfferedWithoutTeams(t *testing.T) {
	cfg := governing(&Daybook{}, &Task{})
	each(t, cfg, func(t *testing.T, w *world) {
		require.NoError(t, askPlugin(w).SetPolicy(policyOf(t, `
roles:
  all: {default: allow-all}
  reader: {permissions: [TABLE_Daybook_READ_TEAM]}
  mover: {permissions: [TABLE_Task_ASSIGN_USER]}`)))
		got := offered(w, user(alice, "all"))
		assert.Subset(t, got, []string{"TABLE_Task_READ_TEAM", "TABLE_Daybook_READ_USER", "TABLE_Daybook_READ_SYSTEM"})
		for _, id := range got {
			assert.False(t, strings.HasPrefix(id, "TABLE_Daybook_") && strings.HasSuffix(id, "_TEAM"), id)
		}
		_, listed := holdersOf(w, "TABLE_Daybook_UPDATE_TEAM")
		assert.False(t, listed)
		assert.Empty(t, offered(w, user(alice, "mover")), "an owner is given only in a create or an update")

		// A policy that names the level keeps it, and so does a guard.
		holders, _ := holdersOf(w, "TABLE_Daybook_READ_TEAM")
		assert.Equal(t, []string{"reader"}, holders)
		assert.Equal(t, []string{"TABLE_Daybook_READ_USER", "TABLE_Daybook_READ_TEAM"}, offered(w, user(alice, "reader")))
		require.NoError(t, askPlugin(w).Require(user(alice, "all").ctx(), "TABLE_Daybook_UPDATE_TEAM"))
	})
}

func TestNoHintBeginsWithAsSystem(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		db := w.as(user(alice).crud("Task", "SYSTEM"))
		for _, text := range []string{
			"REPLACE INTO tasks (title) VALUES ('x')", "INSERT INTO tasks (title, done) VALUES ('x')", "DELETE FROM tasks; SELECT 1",
			"DROP TABLE tasks", "VACUUM", "TRUNCATE tasks CASCADE",
			"SELECT * INTO copies FROM tasks", "MERGE INTO tasks USING tasks t ON false WHEN MATCHED THEN DELETE",
		} {
			hint := w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Exec(text) }).Hint
			before, _, mentions := strings.Cut(hint, "AsSystem")
			if mentions {
				assert.Regexp(t, ", or |; ", before, text)
				assert.Contains(t, hint, "not even a subquery", text)
			}
		}
	})
}
