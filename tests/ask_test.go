package tests

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type (
	AskDoc struct {
		gormown.BaseEntity
		Name, Status string
		Seen         bool
		Serial       int    `uireadonly:"true"`
		Kind         string `uicreateonly:"true"`
		Budget       int    `readroles:"lead" writeroles:"lead"`
		DeletedAt    gorm.DeletedAt
		Notes        []AskNote
	}
	AskNote struct {
		ID       int
		AskDocID uuid.UUID `gorm:"type:uuid"`
		Name     string
	}
)

func askConfig() gormown.Config {
	status := func(s string) gormown.Condition { return gormown.Where("status", gormown.OpEq, s) }
	cfg := governing(&AskDoc{}, &AskNote{})
	cfg.Policy.Roles = []gormown.Role{
		{Name: "member", Permissions: user(nil).crud("AskDoc", "USER").can("AskDoc", "READ_TEAM").Roles},
		{Name: "lead", Permissions: user(nil).crud("AskDoc", "TEAM").can("AskDoc", "ASSIGN_TEAM").Roles},
		{Name: "auditor", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{{Deny: []string{"read"}, Entity: "AskDoc", Where: status("draft")}}},
		{Name: "censor", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{
			{Allow: []string{"publish", "update"}, Entity: "AskDoc", Where: gormown.Where("budget", gormown.OpGt, 2)},
		}},
		{Name: "root", Default: gormown.AllowAll},
	}
	cfg.Policy.Entities = []gormown.EntityPolicy{
		{Name: "AskDoc", Shared: true, Require: gormown.Nor(status("sealed")), Actions: []gormown.Action{{Name: "publish", Roles: []string{"lead"}}}},
		{Name: "AskNote", Parent: "AskDoc"},
	}
	return cfg
}

var (
	askMember  = user(alice, "member").in(red)
	askLead    = user(alice).in(red, "lead").active(red)
	askCallers = map[string]caller{
		"member": askMember, "lead": askLead, "auditor": user(alice, "auditor"), "censor": user(alice, "censor"), "root": user(alice, "root"),
		"blind writer": user(alice).can("AskDoc", "UPDATE_SYSTEM", "DELETE_USER", "ASSIGN_USER"), "no role": user(alice),
	}
)

// askSeed stores four documents with a note each.
func askSeed(w *world) (own, mates, foreign, sealed *AskDoc) {
	docs := []*AskDoc{
		{BaseEntity: owned(alice, nobody), Name: "own", Status: "draft", Budget: 1},
		{BaseEntity: owned(bob, red), Name: "mate's", Status: "live", Budget: 2},
		{BaseEntity: owned(bob, blue), Name: "foreign", Status: "live", Budget: 3},
		{BaseEntity: owned(alice, red), Name: "sealed", Status: "sealed", Budget: 4},
	}
	for _, doc := range docs {
		w.seed(doc, &AskNote{AskDocID: doc.ID, Name: doc.Name})
	}
	return docs[0], docs[1], docs[2], docs[3]
}

func askPlugin(w *world) *gormown.Plugin { return w.db.Plugins["gormown"].(*gormown.Plugin) }

func askCan(w *world, who caller, action string, target any) bool {
	w.t.Helper()
	decision, err := askPlugin(w).Can(who.ctx(), action, target)
	require.NoError(w.t, err)
	require.NotEmpty(w.t, decision.Reason)
	return decision.Allowed
}

// askTry reports whether a call finds or changes a row, and then undoes it.
func askTry(w *world, who caller, call func(*gorm.DB) *gorm.DB) bool {
	w.t.Helper()
	tx := w.as(who).Begin()
	result := call(tx)
	require.NoError(w.t, tx.Rollback().Error)
	if result.Error != nil {
		requireKind(w.t, result.Error, gormown.ErrDenied)
	}
	return result.Error == nil && result.RowsAffected > 0
}

func TestAskAgreesWithDoing(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, sealed := askSeed(w)
		docs, answers := []*AskDoc{own, mates, foreign, sealed, {BaseEntity: keyed(uuid.New())}}, map[string]bool{}
		for name, who := range askCallers {
			flags, err := askPlugin(w).Flags(who.ctx(), docs, "read")
			require.NoError(t, err)
			for i, doc := range docs {
				// The struct claims to be the caller's, and must not be believed.
				claim := &AskDoc{BaseEntity: gormown.BaseEntity{ID: doc.ID, OwningUserID: &alice}}
				row := func(db *gorm.DB) *gorm.DB { return db.Model(&AskDoc{BaseEntity: keyed(doc.ID)}) }
				for action, c := range map[string]struct {
					flag bool
					call func(*gorm.DB) *gorm.DB
				}{
					"read":   {flags[i].Actions["read"], func(db *gorm.DB) *gorm.DB { return db.Find(&[]AskDoc{}, doc.ID) }},
					"update": {flags[i].Update, func(db *gorm.DB) *gorm.DB { return row(db).Update("seen", true) }},
					"assign": {flags[i].Assign, func(db *gorm.DB) *gorm.DB { return row(db).Update("owning_user_id", carol) }},
					"delete": {flags[i].Delete, func(db *gorm.DB) *gorm.DB { return db.Delete(&AskDoc{}, doc.ID) }},
				} {
					did := askTry(w, who, c.call)
					assert.Equal(t, did, askCan(w, who, action, claim), "Can: %s, %s, %q", name, action, doc.Name)
					assert.Equal(t, did, c.flag, "Flags: %s, %s, %q", name, action, doc.Name)
					answers[fmt.Sprint(action, did)] = true
				}
			}
		}
		assert.Len(t, answers, 8, "each action was both allowed and refused")
	})
}

func TestAskAboutANewRow(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, _ := askSeed(w)
		for name, fresh := range map[string]func() any{
			"plain":        func() any { return &AskDoc{Name: "new", Kind: "memo"} },
			"for bob":      func() any { return &AskDoc{BaseEntity: owned(bob, nobody)} },
			"in red":       func() any { return &AskDoc{BaseEntity: owned(alice, red)} },
			"in blue":      func() any { return &AskDoc{BaseEntity: owned(alice, blue)} },
			"sealed":       func() any { return &AskDoc{Status: "sealed"} },
			"read-only":    func() any { return &AskDoc{Serial: 1} },
			"guarded":      func() any { return &AskDoc{Budget: 1} },
			"own note":     func() any { return &AskNote{AskDocID: own.ID} },
			"mate's note":  func() any { return &AskNote{AskDocID: mates.ID} },
			"foreign note": func() any { return &AskNote{AskDocID: foreign.ID} },
			"stray note":   func() any { return &AskNote{Name: "stray"} },
		} {
			for role, who := range askCallers {
				row := fresh()
				before := fmt.Sprintf("%+v", row)
				can := askCan(w, who, "create", row)
				assert.Equal(t, before, fmt.Sprintf("%+v", row), "asking changed the struct")
				assert.Equal(t, askTry(w, who, func(db *gorm.DB) *gorm.DB { return db.Create(row) }), can, "%s as %s", name, role)
			}
		}
		assert.True(t, askCan(w, askLead, "create", &AskDoc{Budget: 1}))
		assert.False(t, askCan(w, askMember, "create", &AskDoc{Budget: 1}))
	})
}

func TestAskAboutEntitiesAndCustomActions(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		_, mates, foreign, sealed := askSeed(w)
		for _, entity := range []any{"AskDoc", "ask_docs", &AskDoc{}, AskDoc{}, (*AskDoc)(nil)} {
			assert.True(t, askCan(w, askMember, "create", entity))
			assert.True(t, askCan(w, askLead, "publish", entity))
			assert.False(t, askCan(w, askMember, "publish", entity))
			assert.False(t, askCan(w, askCallers["auditor"], "delete", entity))
		}
		assert.True(t, askCan(w, askLead, "publish", *mates))
		assert.False(t, askCan(w, askLead, "publish", sealed))
		assert.True(t, askCan(w, askCallers["censor"], "publish", foreign))
		assert.False(t, askCan(w, askCallers["censor"], "publish", mates))

		plugin, ctx := askPlugin(w), askLead.ctx()
		unseen, err := plugin.Can(ctx, "publish", foreign)
		require.NoError(t, err)
		missing, err := plugin.Can(ctx, "publish", &AskDoc{BaseEntity: keyed(uuid.New())})
		require.NoError(t, err)
		assert.Equal(t, missing, unseen, "the answer tells that the row exists")

		system, err := plugin.Can(gormown.AsSystem(ctx, "test"), "publish", sealed)
		require.NoError(t, err)
		assert.True(t, system.Allowed)
		_, err = plugin.Can(t.Context(), "read", mates)
		requireKind(t, err, gormown.ErrNoPrincipal)
		docs := &[]*AskDoc{mates, foreign}
		for _, target := range []any{"AskDco", &Task{}, nil, 7, *docs, docs, &docs} {
			decision, err := plugin.Can(ctx, "read", target)
			assert.Error(t, err, "%T", target)
			assert.False(t, decision.Allowed)
		}
		_, err = gormown.New(askConfig()).Can(ctx, "read", mates)
		assert.ErrorContains(t, err, "db.Use")
	})
}

// askCounter counts the queries that go through a pool.
type askCounter struct {
	gorm.ConnPool
	queries int
}

func (c *askCounter) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	c.queries++
	return c.ConnPool.QueryContext(ctx, query, args...)
}

func TestAskFlagsOfAPage(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		page := make([]AskDoc, 200)
		for i := range page {
			page[i].BaseEntity = owned([]uuid.UUID{alice, bob}[i%2], []uuid.UUID{red, blue, nobody}[i%3])
		}
		w.seed(&page)
		page = append(page, page[0]) // a join can repeat a row
		who, handle := askLead.with("member"), w.as(askLead)
		counter := &askCounter{ConnPool: handle.Statement.ConnPool}
		handle.Statement.ConnPool = counter

		flags, err := askPlugin(w).In(handle).Flags(who.ctx(), &page, "publish")
		require.NoError(t, err)
		assert.Equal(t, 1, counter.queries)
		require.Len(t, flags, len(page))
		for i, doc := range page {
			leads := doc.OwningTeamID != nil && *doc.OwningTeamID == red
			edits := leads || *doc.OwningUserID == alice
			assert.Equal(t, gormown.Flags{Update: edits, Delete: edits, Assign: leads, Actions: map[string]bool{"publish": leads}}, flags[i], i)
		}

		flags, err = askPlugin(w).In(handle).Flags(who.ctx(), []*AskDoc{nil, {}})
		require.NoError(t, err)
		assert.Equal(t, []gormown.Flags{{}, {}}, flags)
		assert.Equal(t, 1, counter.queries, "rows without keys need no query")
		_, err = askPlugin(w).Flags(who.ctx(), page, "pubilsh")
		assert.ErrorContains(t, err, "publish")
		_, err = askPlugin(w).Flags(who.ctx(), "AskDoc")
		assert.Error(t, err, "a name is not a page")
	})
}

func TestAskFields(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, _ := askSeed(w)
		fields := func(ctx context.Context, target any) gormown.Fields {
			f, err := askPlugin(w).Fields(ctx, target)
			require.NoError(t, err)
			return f
		}
		member, both := askMember.ctx(), askLead.with("member").ctx()
		f := fields(member, own)
		assert.Subset(t, f.Readable, []string{"ID", "CreatedByID", "Name", "Serial", "Kind"})
		assert.Subset(t, f.Creatable, []string{"Name", "Kind"})
		assert.Subset(t, f.Updatable, []string{"Name", "DeletedAt"})
		assert.NotContains(t, f.Readable, "Budget")
		for _, name := range []string{"Serial", "Budget", "CreatedByID", "UpdatedByID", "Notes"} {
			assert.NotContains(t, f.Creatable, name)
			assert.NotContains(t, f.Updatable, name)
		}
		assert.NotContains(t, f.Updatable, "Kind")
		assert.Subset(t, fields(gormown.Unlock(member, &AskDoc{}), own).Updatable, []string{"Serial", "Kind"})

		assert.Equal(t, f.Readable, fields(member, mates).Readable)
		assert.Empty(t, fields(member, mates).Updatable)
		assert.Empty(t, fields(member, foreign).Readable)

		assert.Contains(t, fields(both, "AskDoc").Readable, "Budget")
		assert.Contains(t, fields(both, mates).Updatable, "Budget")
		assert.NotContains(t, fields(both, own).Readable, "Budget")

		updatable := fields(askCallers["censor"].ctx(), foreign).Updatable
		assert.Contains(t, updatable, "Name")
		assert.NotContains(t, updatable, "DeletedAt", "changing it needs delete")
		assert.Equal(t, gormown.Fields{}, fields(user(alice).ctx(), "AskDoc"))
	})
}

func TestAskInATransaction(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		doc, undo := &AskDoc{Name: "new"}, errors.New("undo")
		err := w.as(askMember).Transaction(func(tx *gorm.DB) error {
			w.affects(1, tx.Create(doc))
			inside, err := askPlugin(w).In(tx).Can(askMember.ctx(), "update", doc)
			require.NoError(t, err)
			assert.True(t, inside.Allowed)
			assert.False(t, askCan(w, askMember, "update", doc), "outside of the transaction")
			return undo
		})
		assert.ErrorIs(t, err, undo)
	})
}
