package tests

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// These tests cover the callers between a user and the system. They use the models of tenant_wall_test.go.

func TestAsOrganization(t *testing.T) {
	for _, isolated := range []bool{false, true} {
		t.Run(fmt.Sprint("isolated ", isolated), func(t *testing.T) {
			var reasons []string
			cfg := pitchConfig(t, isolated, "public: {published: true}, restrict: {delete: false}")
			cfg.Audit = func(_ context.Context, e gormown.Event) { reasons = append(reasons, e.Reason) }
			each(t, cfg, func(t *testing.T, w *world) {
				seedPitches(w)
				ctx := gormown.AsOrganization(t.Context(), acme, "nightly")
				job := w.db.WithContext(ctx)
				reasons = nil
				assert.Equal(t, []string{"1", "2"}, column[Pitch](t, job.Where("margin = 30"), "id"))
				assert.Equal(t, []string{"nightly"}, reasons)
				assert.Equal(t, []string{"1", "2"}, column[Slide](t, job, "id"))
				assert.Equal(t, []string{"1", "3"}, column[Theme](t, job, "id"))
				assert.Equal(t, []string{"1"}, column[Tariff](t, job, "id"))

				w.missed(func() *gorm.DB { return job.Model(&Pitch{ID: 4}).Update("title", "x") })
				w.denied(func() *gorm.DB { return job.Model(&Tariff{ID: 1}).Update("name", "x") })
				w.denied(func() *gorm.DB { return job.Create(&Tariff{ID: 2}) })
				w.denied(func() *gorm.DB { return job.Delete(&Theme{ID: 3}) })
				w.denied(func() *gorm.DB { return job.Create(&Pitch{ID: 9, OrgID: zeta}) })
				w.denied(func() *gorm.DB { return job.Create(&Pitch{ID: 9, RivalID: new(4)}) })
				w.denied(func() *gorm.DB { return job.Create(&Slide{ID: 9, PitchID: 4}) })

				w.affects(1, job.Omit("Themes.*").Create(&Pitch{ID: 9, Slides: []Slide{{ID: 9}}, Themes: []Theme{{ID: 3}}}))
				assert.Equal(t, Pitch{ID: 9, OrgID: acme}, stored[Pitch](w, 9))
				w.affects(1, job.Model(&Pitch{ID: 9}).Updates(map[string]any{"owner_id": 5, "author_id": 5}))
				w.affects(1, job.Select(clause.Associations).Delete(&Pitch{ID: 9}))
				assert.Empty(t, w.snapshot()["pitch_themes"])

				held, err := pluginOf(w).Held(ctx, "Pitch.delete", "Tariff.read", "Tariff.update", "JOB_Bill")
				require.NoError(t, err)
				assert.Equal(t, []string{"Pitch.delete", "Tariff.read", "JOB_Bill"}, held)
				w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.WithContext(gormown.AsOrganization(ctx, 0, "")).Find(&[]Tariff{}) })
			})
		})
	}
}

func TestRestrictNarrowsEveryCaller(t *testing.T) {
	each(t, pitchConfig(t, false, ""), func(t *testing.T, w *world) {
		for name, ctx := range map[string]context.Context{
			"user": user(1, "boss").of(acme).ctx(), "system": gormown.AsSystem(t.Context(), "test"), "job": gormown.AsOrganization(t.Context(), acme, "test"),
		} {
			w.run(name, func(t *testing.T, w *world) {
				seedPitches(w)
				only := func(allowed ...string) *gorm.DB { return w.db.WithContext(gormown.Restrict(ctx, allowed...)) }
				assert.Equal(t, column[Slide](t, w.db.WithContext(ctx), "id"), column[Slide](t, only("Slide.read"), "id"), "the parent need not be listed")
				refusal := w.denied(func() *gorm.DB { return only("Slide.*").Find(&[]Pitch{}) })
				assert.Contains(t, refusal.Reason, "Pitch.read")
				w.denied(func() *gorm.DB { return only().Find(&[]Tariff{}) })
				w.denied(func() *gorm.DB { return only("*.read").Model(&Pitch{ID: 1}).Update("title", "x") })
				w.denied(func() *gorm.DB { return only("Pitch.update").Model(&Pitch{ID: 1}).Update("owner_id", 2) })
				w.denied(func() *gorm.DB { return only("Pitch.update").Model(&Pitch{ID: 1}).Update("deleted_at", w.db.NowFunc()) })
				w.denied(func() *gorm.DB {
					return only("Pitch.create").Clauses(clause.OnConflict{UpdateAll: true}).Create(&Pitch{ID: 1, Title: "x"})
				})
				w.denied(func() *gorm.DB {
					return w.db.WithContext(gormown.Restrict(gormown.Restrict(ctx, "Pitch.read"), "*.*")).Find(&[]Tariff{})
				})
				w.affects(1, only("Pitch.update").Model(&Pitch{ID: 1}).Update("rival_id", 2))
				w.affects(1, only("Pitch.update", "Pitch.assign").Model(&Pitch{ID: 1}).Update("owner_id", 2))
				w.affects(1, only("Slide.create").Create(&Slide{ID: 9, PitchID: 1}))
				require.NoError(t, only("Pitch.update").Model(&Pitch{ID: 1}).Omit("Themes.*").Association("Themes").Append(&Theme{ID: 1}))
				var pitch Pitch
				require.NoError(t, only("Pitch.read", "Theme.read").Preload("Themes").Take(&pitch, 1).Error)
				assert.Len(t, pitch.Themes, 1)

				key := gormown.Restrict(ctx, "Pitch.read", "Pitch.delete", "JOB_Bill")
				held, err := pluginOf(w).Held(key, "Pitch.read", "TABLE_Pitch_UPDATE_USER", "JOB_Bill", "JOB_Reindex")
				require.NoError(t, err)
				assert.Equal(t, []string{"Pitch.read", "JOB_Bill"}, held)
				flags, err := pluginOf(w).Flags(key, []Pitch{{ID: 1}})
				require.NoError(t, err)
				assert.Equal(t, []gormown.Flags{{Delete: true}}, flags)
				assert.NotEmpty(t, column[Tariff](t, w.db.WithContext(gormown.AsSystem(key, "afresh")), "id"))
				_, unchecked := gormown.SystemReason(key)
				assert.False(t, unchecked)
			})
		}
	})
}

func TestRestrictedSystemStampsNothing(t *testing.T) {
	each(t, pitchConfig(t, true, ""), func(t *testing.T, w *world) {
		db := w.db.WithContext(gormown.Restrict(gormown.AsSystem(t.Context(), "sign-up"), "Pitch.create"))
		pitch := Pitch{ID: 1, OrgID: zeta, OwnerID: new(4), AuthorID: new(5), Margin: 3}
		w.affects(1, db.Create(&pitch))
		assert.Equal(t, Pitch{ID: 1, OrgID: zeta, OwnerID: new(4), AuthorID: new(5), Margin: 3}, stored[Pitch](w, 1))
	})
}

func TestRestrictWithAnUnknownNameFailsEveryCall(t *testing.T) {
	cfg := pitchConfig(t, false, "")
	cfg.Exempt = []string{"countries"}
	each(t, cfg, func(t *testing.T, w *world) {
		for _, name := range []string{"Potch.read", "Pitch.reed", "*.reed", "Potch.*", "*", "", "JOB_Unknown", "TABLE_Pitch_READ_USER"} {
			ctx := gormown.Restrict(gormown.AsSystem(t.Context(), "test"), "*.*", name)
			_, has := pluginOf(w).Has(ctx, "JOB_Bill")
			_, can := pluginOf(w).Can(ctx, "read", "Pitch")
			db := w.db.WithContext(ctx)
			for _, err := range []error{has, can, db.Find(&[]Pitch{}).Error, db.Create(&Tariff{}).Error, db.Find(&[]Country{}).Error, db.Exec("SELECT 1").Error} {
				var unknown *gormown.UnknownPermissionError
				require.ErrorAs(t, err, &unknown, name)
				assert.Equal(t, name, unknown.Permission)
			}
		}
		assert.Empty(t, w.snapshot())
	}, &Country{})
}

func TestWithAttrsKeepsTheCaller(t *testing.T) {
	each(t, pitchConfig(t, false, `public: {title: "{{user.data.title}}"}`), func(t *testing.T, w *world) {
		w.seed(&Pitch{ID: 1, Title: "a"}, &Pitch{ID: 2, Title: "b"})
		attrs := map[string]any{"title": "a"}
		first := gormown.WithAttrs(gormown.AsAnonymous(t.Context()), attrs)
		attrs["title"] = "b"
		assert.Equal(t, []string{"2"}, column[Pitch](t, w.db.WithContext(gormown.WithAttrs(first, attrs)), "id"))
		assert.Equal(t, []string{"1"}, column[Pitch](t, w.db.WithContext(gormown.WithAttrs(first, map[string]any{"other": 1})), "id"))
		w.denied(func() *gorm.DB {
			return w.db.WithContext(gormown.WithAttrs(gormown.Restrict(first), attrs)).Find(&[]Pitch{})
		})
		w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.WithContext(gormown.WithAttrs(t.Context(), attrs)).Find(&[]Pitch{}) })
	})
}

type Affidavit struct {
	ID        int
	OwnerID   int  `owninguser:"true"`
	CreatedBy int  `createdby:"true"`
	CreatedAs *int `createdby:"actor"`
	UpdatedAs *int `updatedby:"actor"`
	Text      string
}

func TestActorStamps(t *testing.T) {
	each(t, governing(&Affidavit{}), func(t *testing.T, w *world) {
		self := user(1).crud("Affidavit", "USER")
		impersonated := self
		impersonated.ActorID = 7
		w.affects(1, w.as(impersonated).Create(&Affidavit{ID: 1}))
		assert.Equal(t, Affidavit{ID: 1, OwnerID: 1, CreatedBy: 1, CreatedAs: new(7), UpdatedAs: new(7)}, stored[Affidavit](w, 1))
		w.affects(1, w.as(self).Model(&Affidavit{ID: 1}).Update("text", "x"))
		assert.Equal(t, Affidavit{ID: 1, OwnerID: 1, CreatedBy: 1, CreatedAs: new(7), Text: "x"}, stored[Affidavit](w, 1))
		w.affects(1, w.as(self).Create(&Affidavit{ID: 2, CreatedAs: new(8)}))
		assert.Equal(t, Affidavit{ID: 2, OwnerID: 1, CreatedBy: 1}, stored[Affidavit](w, 2))
	})
}
