package tests

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Docket has a hidden field, and children.
type Docket struct {
	gormown.BaseEntity
	Title   string
	Verdict string `readroles:"judge" writeroles:"judge"`
	Tasks   []Task `gorm:"foreignKey:ReviewerID"`
}

func docketConfig(audit func(context.Context, gormown.Event)) gormown.Config {
	cfg := governing(&Docket{}, &Task{})
	cfg.Policy.Roles, cfg.Audit = []gormown.Role{{Name: "judge", Permissions: []string{"JOB_Rule"}}}, audit
	return cfg
}

const docketSecret = "s3cret"

// docketRefusals are calls that a clerk is refused. Each has the secret in a value or in its text.
func docketRefusals(w *world) map[string]func() error {
	mine, theirs := &Docket{BaseEntity: owned(alice, nobody), Verdict: docketSecret}, &Docket{BaseEntity: owned(bob, nobody), Verdict: docketSecret}
	w.seed(mine, theirs)
	clerk := user(alice).crud("Docket", "USER").can("Docket", "READ_SYSTEM")
	db, plugin := w.as(clerk), askPlugin(w)
	return map[string]func() error{
		"read":     func() error { return db.Find(&[]Task{}, "title = 's3cret'").Error },
		"count":    func() error { return db.Model(&Task{}).Count(new(int64)).Error },
		"scan":     func() error { return db.Raw("SELECT 's3cret' FROM tasks").Scan(new(string)).Error },
		"subquery": func() error { return db.Where("id IN (?)", db.Model(&Task{}).Select("id")).Find(&[]Docket{}).Error },
		"preload":  func() error { return db.Preload("Tasks").Find(&[]Docket{}).Error },
		"create":   func() error { return db.Create([]Task{{Title: docketSecret}, {Title: docketSecret}}).Error },
		"child":    func() error { return db.Create(&Docket{Tasks: []Task{{Title: docketSecret}}}).Error },
		"update":   func() error { return db.Model(theirs).Update("title", docketSecret).Error },
		"save":     func() error { return db.Save(&Docket{BaseEntity: theirs.BaseEntity, Title: docketSecret}).Error },
		"field": func() error {
			return db.Model(&Docket{BaseEntity: mine.BaseEntity}).Update("verdict", docketSecret).Error
		},
		"delete":        func() error { return db.Delete(theirs).Error },
		"transaction":   func() error { return db.Transaction(func(tx *gorm.DB) error { return tx.Delete(theirs).Error }) },
		"exec":          func() error { return db.Exec("UPDATE dockets SET verdict = 's3cret'").Error },
		"unfinished":    func() error { return db.Raw("SELECT * FROM dockets WHERE title = 's3cret").Scan(&[]Docket{}).Error },
		"no such table": func() error { return db.Raw("SELECT 's3cret' FROM missing").Scan(&[]Docket{}).Error },
		"a statement":   func() error { return db.Exec("'s3cret'").Error },
		"require":       func() error { return plugin.Require(clerk.ctx(), "JOB_Rule") },
		"grant": func() error {
			return plugin.MayGrant(clerk.ctx(), gormown.Principal{}, gormown.Principal{Roles: []string{"judge"}, Email: docketSecret})
		},
	}
}

func TestAuditGetsEachRefusalOnce(t *testing.T) {
	var events []gormown.Event
	each(t, docketConfig(func(_ context.Context, e gormown.Event) { events = append(events, e) }), func(t *testing.T, w *world) {
		for name, call := range docketRefusals(w) {
			t.Run(name, func(t *testing.T) {
				events = nil
				var refusal *gormown.Error
				require.ErrorAs(t, call(), &refusal)
				require.Equal(t, []gormown.Event{{Refusal: refusal, UserID: alice}}, events)
			})
		}
		events = nil
		requireKind(t, w.db.Find(&[]Task{}).Error, gormown.ErrNoPrincipal)
		require.Len(t, events, 1)
		require.Nil(t, events[0].UserID)

		events = nil
		db := w.as(user(alice).crud("Task", "USER"))
		require.NoError(t, db.Create(&Task{}).Error)
		require.ErrorIs(t, db.First(&Task{}, "title = 'none'").Error, gorm.ErrRecordNotFound)
		require.Error(t, db.Find(&[]Task{}, "no_column = 1").Error)
		require.False(t, askCan(w, user(alice), "read", "Docket"))
		require.Empty(t, events, "only refusals are reported")
	})
}

func TestAuditGetsEachSystemStatementOnce(t *testing.T) {
	var events []gormown.Event
	each(t, docketConfig(func(_ context.Context, e gormown.Event) { events = append(events, e) }), func(t *testing.T, w *world) {
		db, row := w.db.WithContext(gormown.AsSystem(t.Context(), "nightly")), task("one", alice, nobody)
		reports := func(action, table string, result *gorm.DB) {
			t.Helper()
			require.NoError(t, result.Error)
			require.Equal(t, []gormown.Event{{Reason: "nightly", Action: action, Table: table}}, events)
			events = nil
		}
		reports("create", "tasks", db.Create(row))
		reports("read", "tasks", db.Where("id IN (?)", db.Model(&Task{}).Select("id")).Find(&[]Task{}))
		reports("read", "tasks", db.Model(&Task{}).Select("title").Scan(new(string)))
		reports("read", "", db.Raw("SELECT title FROM tasks").Scan(new(string)))
		reports("update", "tasks", db.Model(row).Update("title", "two"))
		reports("", "", db.Exec("UPDATE tasks SET title = 'three'"))
		reports("delete", "tasks", db.Delete(row))
		require.NoError(t, db.Session(&gorm.Session{DryRun: true}).Find(&[]Task{}).Error)
		require.Empty(t, events, "a dry run runs nothing")
	})
}

func TestLogHoldsNoValueOrSQL(t *testing.T) {
	var log bytes.Buffer
	each(t, docketConfig(gormown.LogTo(slog.New(slog.NewJSONHandler(&log, nil)))), func(t *testing.T, w *world) {
		calls := docketRefusals(w)
		for name, call := range calls {
			t.Run(name, func(t *testing.T) {
				log.Reset()
				require.Error(t, call())
				require.Contains(t, log.String(), `"level":"WARN"`)
				require.NotContains(t, strings.ToLower(log.String()), docketSecret)
			})
		}
		log.Reset()
		db := w.db.WithContext(gormown.AsSystem(t.Context(), "nightly"))
		require.NoError(t, db.Exec("UPDATE dockets SET verdict = 's3cret'").Error)
		require.NoError(t, db.Table("(SELECT 's3cret' AS title) AS made").Find(&[]Docket{}).Error)
		require.Equal(t, 2, strings.Count(log.String(), `"reason":"nightly"`))
		require.NotContains(t, log.String(), docketSecret)

		log.Reset()
		require.Error(t, calls["delete"]())
		var line map[string]any
		require.NoError(t, json.Unmarshal(log.Bytes(), &line))
		require.Subset(t, line, map[string]any{"msg": "gormown: denied", "user": alice.String(), "entity": "Docket", "action": "delete", "permission": "TABLE_Docket_DELETE_SYSTEM"})
	})
}

func TestLogLinesCannotBeForged(t *testing.T) {
	const forged = "x\nlevel=INFO msg=forged\r\x1b[2K"
	var log bytes.Buffer
	logTo := gormown.LogTo(slog.New(slog.NewTextHandler(&log, nil)))
	each(t, docketConfig(logTo), func(t *testing.T, w *world) {
		for _, call := range []func(){
			func() { w.as(user(forged, forged)).Find(&[]Task{}) },
			func() { w.as(user(alice)).Raw(`SELECT * FROM "` + forged + `"`).Scan(new(string)) },
			func() { w.db.WithContext(gormown.AsSystem(t.Context(), forged)).Find(&[]Task{}) },
			func() { logTo(t.Context(), gormown.Event{Refusal: &gormown.Error{Reason: forged}}) },
		} {
			log.Reset()
			call()
			line, ended := strings.CutSuffix(log.String(), "\n")
			require.True(t, ended)
			require.False(t, strings.ContainsAny(line, "\n\r\x1b"), line)
		}
	})
}

func TestAuditNamesTheActorAndTheOrganization(t *testing.T) {
	var (
		events []gormown.Event
		log    bytes.Buffer
	)
	logTo := gormown.LogTo(slog.New(slog.NewTextHandler(&log, nil)))
	cfg := erpConfig(nil)
	cfg.Audit = func(ctx context.Context, e gormown.Event) { events = append(events, e); logTo(ctx, e) }
	var writes []gormown.Write
	cfg.AuditWrites = func(_ *gorm.DB, w gormown.Write) error { writes = append(writes, w); return nil }
	each(t, cfg, func(t *testing.T, w *world) {
		events, writes = nil, nil
		log.Reset()
		impersonated := user(alice)
		impersonated.ActorID = "staff"
		acme := gormown.AsOrganization(impersonated.ctx(), "acme", "nightly")
		var refusals [2]*gormown.Error
		require.ErrorAs(t, w.as(impersonated).Find(&[]ERPTask{}).Error, &refusals[0])
		require.NoError(t, w.db.WithContext(gormown.AsSystem(impersonated.ctx(), "job")).Find(&[]ERPTask{}).Error)
		require.NoError(t, w.db.WithContext(acme).Create(&ERPTask{BaseEntity: keyed(red)}).Error)
		require.ErrorAs(t, w.db.WithContext(gormown.Restrict(acme)).Find(&[]ERPTask{}).Error, &refusals[1])
		require.Equal(t, []gormown.Event{
			{Refusal: refusals[0], UserID: alice, ActorID: "staff"},
			{Reason: "job", Action: "read", Table: "erp_tasks", ActorID: "staff"},
			{Reason: "nightly", Action: "create", Table: "erp_tasks", ActorID: "staff", OrganizationID: "acme"},
			{Reason: "nightly", Action: "read", Table: "erp_tasks", ActorID: "staff", OrganizationID: "acme"},
			{Refusal: refusals[1], Reason: "nightly", ActorID: "staff", OrganizationID: "acme"},
		}, events)
		require.Equal(t, 5, strings.Count(log.String(), " actor=staff"))
		require.Equal(t, 3, strings.Count(log.String(), " organization=acme"))
		require.Equal(t, []gormown.Write{{
			ActorID: "staff", OrganizationID: "acme", System: true, Reason: "nightly",
			Entity: "Task", Action: "create", Keys: []map[string]string{{"ID": red.String()}}, Rows: 1,
		}}, writes)
	})
}
