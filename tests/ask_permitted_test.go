package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestAskPermittedAgreesWithCan(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, sealed := askSeed(w)
		for _, role := range []string{"member", "lead", "auditor", "censor", "root"} {
			for _, action := range []string{"read", "update", "delete", "assign", "publish"} {
				who, want := askCallers[role], []string{}
				for _, doc := range []*AskDoc{own, mates, foreign, sealed} {
					if askCan(w, who, action, doc) {
						want = append(want, doc.Name)
					}
				}
				assert.ElementsMatch(t, want, column[AskDoc](t, w.as(who).Scopes(gormown.Permitted(action)), "name"), "%s as %s", action, role)
			}
		}
	})
}

// The censor reads all, and may publish by the budget, which is hidden from them.
func TestAskPermittedInEveryPlace(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		askSeed(w)
		db, may := w.as(askCallers["censor"]), gormown.Permitted("publish")
		orOwn := func(db *gorm.DB) *gorm.DB { return db.Or("name = 'own'") }
		docs := func() *gorm.DB { return db.Model(&AskDoc{}) }
		for name, query := range map[string]*gorm.DB{
			"Or before":        docs().Where("name = 'own'").Or("name <> ''").Scopes(may),
			"Or after":         docs().Scopes(may).Where("name <> ''").Or("name = 'own'"),
			"Or alone":         docs().Unscoped().Scopes(may).Or("name <> ''"),
			"or in a text":     docs().Scopes(may).Where("name = 'own'\nor\nname <> ''"),
			"Or in next scope": docs().Where("name <> ''").Scopes(may, orOwn),
			"two, then Or":     docs().Scopes(may, gormown.Permitted("read"), orOwn),
			"twice":            docs().Scopes(may, gormown.Permitted("read")),
			"group":            docs().Where(docs().Scopes(may)),
			"table":            db.Table("ask_docs").Scopes(may),
			"model and alias":  docs().Table("ask_docs d").Scopes(may),
			"subquery":         db.Model(&AskNote{}).Where("ask_doc_id IN (?)", docs().Select("id").Scopes(may)),
			"derived table":    db.Table("(?) AS d", docs().Scopes(may)),
			"raw subquery":     db.Table("(?) AS d", db.Raw("SELECT * FROM ask_notes WHERE ask_doc_id IN (?)", docs().Select("id").Scopes(may))),
			"join":             docs().Joins("JOIN ask_notes n ON n.ask_doc_id = ask_docs.id").Select("n.name").Scopes(may),
			"child":            db.Model(&AskNote{}).Scopes(gormown.Permitted("delete")),
		} {
			var names []string
			assert.NoError(t, query.Pluck("name", &names).Error, name)
			assert.Equal(t, []string{"foreign"}, names, name)
		}

		var rows []AskDoc
		w.affects(1, db.Scopes(may).Find(&rows))
		assert.Equal(t, "foreign", rows[0].Name)
		assert.Zero(t, rows[0].Budget)
		var count int64
		require.NoError(t, docs().Scopes(may).Count(&count).Error)
		assert.EqualValues(t, 1, count)
		w.affects(3, db.Preload("Notes", gormown.Permitted("update")).Find(&rows))
		for _, row := range rows {
			assert.Equal(t, row.Name == "foreign", len(row.Notes) == 1, row.Name)
		}

		system := w.db.WithContext(gormown.AsSystem(t.Context(), "test"))
		assert.Len(t, column[AskDoc](t, system.Scopes(may), "name"), 4)
	})
}

func TestAskPermittedNarrowsWrites(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		askSeed(w)
		db, may := w.as(askLead.with("member")), gormown.Permitted("publish")
		w.affects(1, db.Model(&AskDoc{}).Scopes(may).Where("name = 'own'").Or("name <> ''").Update("seen", true))
		assert.Equal(t, []string{"mate's"}, column[AskDoc](t, w.plain.Where("seen"), "name"))
		w.affects(1, db.Scopes(may).Delete(&AskDoc{}, "name <> ''"))
		assert.Equal(t, []string{"foreign", "own", "sealed"}, column[AskDoc](t, w.plain, "name"))
	})
}

func TestAskPermittedIsNeverIgnored(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		askSeed(w)
		db, may := w.as(askCallers["censor"]), gormown.Permitted("publish")
		var rows []AskDoc
		assert.ErrorContains(t, db.Scopes(gormown.Permitted("pubilsh")).Find(&rows).Error, `"publish"`)
		assert.ErrorContains(t, w.plain.Scopes(may).Find(&rows).Error, "db.Use")
		w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.Scopes(may).Find(&rows) })
		w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Raw("SELECT * FROM ask_docs").Scopes(may).Find(&rows) })
		w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Table("ask_docs AS d").Scopes(may).Find(&[]map[string]any{}) })
		assert.Empty(t, rows)
		assert.Empty(t, column[AskDoc](t, db.Where(db.Model(&AskDoc{}).Scopes(gormown.Permitted("pubilsh"))), "name"), "GORM drops a group's error")
	})
}

func TestAskExplainNamesWhatDecided(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, sealed := askSeed(w)
		auditor := askCallers["auditor"]
		for _, c := range []struct {
			who        caller
			action     string
			target     any
			allowed    bool
			role, rule string
		}{
			{askMember, "update", own, true, "member", "TABLE_AskDoc_UPDATE_USER"},
			{askMember, "read", mates, true, "member", "TABLE_AskDoc_READ_TEAM"},
			{askMember, "update", mates, false, "", ""},
			{askMember, "create", &AskDoc{Name: "new"}, true, "member", "TABLE_AskDoc_CREATE_USER"},
			{askMember, "create", &AskDoc{Status: "sealed"}, false, "", "require"},
			{askMember, "delete", "AskDoc", true, "member", "TABLE_AskDoc_DELETE_USER"},
			{askMember, "create", &AskNote{AskDocID: own.ID}, true, "", "update on the parent"},
			{askMember, "create", &AskNote{AskDocID: foreign.ID}, false, "", "read on the parent"},
			{askLead, "publish", mates, true, "lead", "AskDoc.publish"},
			{askLead, "assign", mates, true, "lead", "TABLE_AskDoc_ASSIGN_TEAM"},
			{auditor, "read", foreign, true, "auditor", "read-only-all"},
			{auditor, "read", own, false, "auditor", "deny read where"},
			{auditor.with("member"), "read", own, true, "member", "TABLE_AskDoc_READ_"},
			{askCallers["root"], "delete", sealed, false, "", "require"},
			{askCallers["root"], "delete", &AskDoc{BaseEntity: owned(alice, red)}, false, "", ""}, // not stored
		} {
			x, err := askPlugin(w).Explain(c.who.ctx(), c.action, c.target)
			require.NoError(t, err)
			assert.Equal(t, c.allowed, x.Allowed, "%+v", x)
			assert.Equal(t, c.role, x.Role, "%+v", x)
			assert.Contains(t, x.Rule, c.rule, "%+v", x)
			assert.Equal(t, c.rule == "", x.Rule == "", "%+v", x)
		}

		x, err := askPlugin(w).Explain(auditor.ctx(), "read", own)
		require.NoError(t, err)
		require.Len(t, x.Steps, 3)
		for i, effect := range []string{"require", "deny", "allow"} {
			assert.Equal(t, effect, x.Steps[i].Effect)
			assert.True(t, x.Steps[i].Holds)
		}
	})
}

func TestAskExplainShowsTheCondition(t *testing.T) {
	each(t, askConfig(), func(t *testing.T, w *world) {
		own, mates, foreign, sealed := askSeed(w)
		for name, who := range askCallers {
			for table, actions := range map[string][]string{"ask_docs": {"read", "update", "delete", "assign", "publish"}, "ask_notes": {"read", "update"}} {
				for _, action := range actions {
					var want, got []string
					for _, doc := range []*AskDoc{own, mates, foreign, sealed} {
						var row any = doc
						if table == "ask_notes" {
							row = stored[AskNote](w, "name = ?", doc.Name)
						}
						if askCan(w, who, action, row) {
							want = append(want, doc.Name)
						}
					}
					x, err := askPlugin(w).Explain(who.ctx(), action, table)
					require.NoError(t, err)
					require.NoError(t, w.plain.Raw("SELECT name FROM "+table+" WHERE "+x.SQL, x.Args...).Scan(&got).Error, x.SQL)
					assert.ElementsMatch(t, want, got, "%s as %s: %s", action, name, x.SQL)
					assert.NotContains(t, x.SQL, alice.String(), "values are bound")
				}
			}
		}
	})
}
