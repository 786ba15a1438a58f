package tests

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// A Pitch belongs to an organization, a Slide to its Pitch's, a Theme to one or to all, and a Tariff to none.
type (
	Pitch struct {
		ID        int
		OrgID     int  `owningorganization:"true"`
		OwnerID   *int `owninguser:"true"`
		TeamID    *int `owningteam:"true"`
		AuthorID  *int `createdby:"true"`
		Title     string
		Margin    int `readroles:"boss"`
		Published bool
		RivalID   *int
		Rival     *Pitch
		Slides    []Slide
		Themes    []Theme `gorm:"many2many:pitch_themes"`
		DeletedAt gorm.DeletedAt
	}
	Slide struct {
		ID, PitchID int
		Text        string
	}
	Theme struct {
		ID    int
		OrgID *int `owningorganization:"true"`
		Name  string
	}
	Tariff struct {
		ID   int
		Name string
	}
	PitchPass struct {
		ID, PitchID, UserID int
		OrgID               int `owningorganization:"true"`
		Token               string
	}
)

const acme, zeta = 1, 2

func (c caller) of(organization any) caller {
	c.OrganizationID = organization
	return c
}

func pitchConfig(t *testing.T, isolated bool, pitch string) gormown.Config {
	cfg := governing(&Pitch{}, &Slide{}, &Theme{}, &Tariff{}, &PitchPass{})
	cfg.Policy = policyOf(t, `
roles:
  boss: {default: allow-all, permissions: [JOB_Reindex, JOB_Bill]}
entities:
  Slide: {parent: Pitch}
  Theme: {tenancy: optional}
  Tariff: {tenancy: global}
  Pitch: {relations: {Passes: {entity: PitchPass, keys: {id: pitch_id}}}, `+pitch+`}
`)
	cfg.Policy.IsolateOrganizations = isolated
	return cfg
}

// seedPitches stores pitches 1 and 2 for acme, and 3 and 4 for zeta. User 1 owns the odd ones, and the even ones are published.
func seedPitches(w *world) {
	for id := 1; id <= 4; id++ {
		w.seed(&Pitch{ID: id, OrgID: (id + 1) / 2, OwnerID: new(2 - id%2), Margin: 30, Published: id%2 == 0}, &Slide{ID: id, PitchID: id})
	}
	w.seed(&Theme{ID: 1, OrgID: new(acme)}, &Theme{ID: 2, OrgID: new(zeta)}, &Theme{ID: 3}, &Tariff{ID: 1})
}

func pluginOf(w *world) *gormown.Plugin {
	plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)
	return plugin
}

func TestWallHoldsForEveryRole(t *testing.T) {
	each(t, pitchConfig(t, true, ""), func(t *testing.T, w *world) {
		seedPitches(w)
		boss := w.as(user(1, "boss").of(acme))
		assert.Equal(t, []string{"1", "2"}, column[Pitch](t, boss, "id"))
		assert.Equal(t, []string{"1", "2"}, column[Slide](t, boss, "id"))
		assert.Equal(t, []string{"1", "3"}, column[Theme](t, boss, "id"))
		assert.Equal(t, []string{"1"}, column[Tariff](t, boss, "id"))
		assert.Equal(t, []string{"1"}, column[Pitch](t, w.as(user(1).can("Pitch", "READ_USER").of(acme)), "id"), "their own row in zeta")

		w.missed(func() *gorm.DB { return boss.Model(&Pitch{ID: 3}).Update("title", "x") })
		w.missed(func() *gorm.DB { return boss.Delete(&Slide{ID: 3}) })
		w.denied(func() *gorm.DB { return boss.Save(&Pitch{ID: 3, OwnerID: new(1)}) })
		for _, call := range []func() *gorm.DB{
			func() *gorm.DB { return boss.Create(&Pitch{ID: 9, OrgID: zeta}) },
			func() *gorm.DB { return boss.Model(&Pitch{ID: 1}).Update("org_id", zeta) },
			func() *gorm.DB { return boss.Model(&Theme{ID: 1}).Update("org_id", nil) },
			func() *gorm.DB { return boss.Model(&Pitch{ID: 1}).Update("org_id", gorm.Expr("org_id + 1")) },
			func() *gorm.DB { return boss.Model(&Theme{}).Create(map[string]any{"id": 9, "org_id": nil}) },
		} {
			refusal := w.denied(call)
			assert.Equal(t, "OrgID", refusal.Field)
			assert.Empty(t, refusal.Permission, "no permission would help")
		}
		w.denied(func() *gorm.DB { return boss.Create(&Slide{ID: 9, PitchID: 3}) })
		w.denied(func() *gorm.DB { return boss.Model(&Slide{ID: 1}).Update("pitch_id", 3) })
		w.denied(func() *gorm.DB { return boss.Model(&Theme{ID: 3}).Update("name", "x") })
		w.denied(func() *gorm.DB {
			return boss.Clauses(clause.OnConflict{UpdateAll: true}).Create(&Pitch{ID: 3, Title: "x"})
		})
		w.unchanged(func() {
			require.ErrorIs(t, boss.Model(&Pitch{ID: 1}).Omit("Themes.*").Association("Themes").Append(&Theme{ID: 2}), gormown.ErrDenied)
		})

		pitch := Pitch{ID: 9, Slides: []Slide{{ID: 9}}, Themes: []Theme{{ID: 1}, {ID: 3}}}
		w.affects(1, boss.Omit("Themes.*").Create(&pitch))
		assert.Equal(t, acme, stored[Pitch](w, 9).OrgID)
		assert.Len(t, w.snapshot()["pitch_themes"], 2)
		w.affects(1, boss.Save(&Pitch{ID: 1, OwnerID: new(1), Title: "saved without its organization"}))
		assert.Equal(t, acme, stored[Pitch](w, 1).OrgID)
		w.affects(1, boss.Model(&Tariff{ID: 1}).Update("name", "x"))
	})
}

func TestCallerWithoutOrganization(t *testing.T) {
	each(t, pitchConfig(t, true, ""), func(t *testing.T, w *world) {
		seedPitches(w)
		w.seed(&Pitch{ID: 5, OwnerID: new(1)})
		c := user(1, "boss")
		assert.Empty(t, column[Pitch](t, w.as(c), "id"), "not even a row without an organization")
		assert.Equal(t, []string{"3"}, column[Theme](t, w.as(c), "id"))
		w.denied(func() *gorm.DB { return w.as(c).Create(&Pitch{ID: 9}) })
		w.denied(func() *gorm.DB { return w.as(c).Model(&Theme{ID: 3}).Update("org_id", acme) })
		w.affects(1, w.as(c).Model(&Theme{ID: 3}).Update("name", "x"))
		w.affects(1, w.as(c).Create(&Theme{ID: 9}))

		held, err := pluginOf(w).Held(c.ctx(), "TABLE_Pitch_READ_SYSTEM", "Slide.read", "TABLE_Theme_UPDATE_SYSTEM", "Tariff.read")
		require.NoError(t, err)
		assert.Equal(t, []string{"TABLE_Theme_UPDATE_SYSTEM", "Tariff.read"}, held)
		assert.ErrorContains(t, pluginOf(w).Require(c.ctx(), "Pitch.read"), "no organization")
	})
}

func TestPublicRowsCrossTheWallAsForAVisitor(t *testing.T) {
	each(t, pitchConfig(t, true, "public: {published: true}"), func(t *testing.T, w *world) {
		seedPitches(w)
		boss := w.as(user(1, "boss").of(acme))
		assert.Equal(t, []string{"1", "2", "4"}, column[Pitch](t, boss, "id"))
		assert.Equal(t, []string{"1", "2"}, column[Pitch](t, boss.Where("margin = 30"), "id"), "a role opens no field across the wall")
		assert.Equal(t, []string{"1", "2", "4"}, column[Slide](t, boss, "id"))
		assert.Equal(t, []string{"2", "4"}, column[Slide](t, w.db.WithContext(gormown.AsAnonymous(t.Context())), "id"))
		w.denied(func() *gorm.DB { return boss.Model(&Pitch{ID: 4}).Update("title", "x") })
		w.denied(func() *gorm.DB { return boss.Model(&Pitch{ID: 1}).Update("rival_id", 4) })
		w.denied(func() *gorm.DB { return boss.Create(&Slide{ID: 9, PitchID: 4}) })
		w.denied(func() *gorm.DB { return boss.Delete(&Slide{ID: 4}) })
		w.affects(1, boss.Model(&Pitch{ID: 1}).Update("rival_id", 2))
	})
}

func TestRelatedRowsOfAnotherOrganizationDoNotCount(t *testing.T) {
	rules := `rls: {read: {Passes: {user_id: "{{user.id}}"}}}, public: {Passes: {token: "{{user.data.token}}"}}, ` +
		`require: {Passes: {$none: {token: closed}}}`
	each(t, pitchConfig(t, true, rules), func(t *testing.T, w *world) {
		seedPitches(w)
		w.seed(&PitchPass{ID: 1, OrgID: acme, PitchID: 1, UserID: 7, Token: "true"}, &PitchPass{ID: 2, OrgID: zeta, PitchID: 2, UserID: 7, Token: "forged"},
			&PitchPass{ID: 3, OrgID: zeta, PitchID: 1, Token: "closed"})
		withToken := func(ctx context.Context, token string) []string {
			return column[Pitch](t, w.db.WithContext(gormown.WithAttrs(ctx, map[string]any{"token": token})), "id")
		}
		visitor := gormown.AsAnonymous(t.Context())
		assert.Equal(t, []string{"1"}, column[Pitch](t, w.as(user(7).of(acme)), "id"))
		assert.Equal(t, []string{"1"}, withToken(visitor, "true"))
		assert.Empty(t, withToken(visitor, "forged"))
		assert.Empty(t, withToken(user(7).of(zeta).ctx(), "forged"))
		w.seed(&PitchPass{ID: 4, OrgID: acme, PitchID: 1, Token: "closed"})
		assert.Empty(t, withToken(user(7).of(zeta).ctx(), "true"), "the row's own organization closes it for all")
	})
}

func TestAnotherOrganizationsRowLooksMissing(t *testing.T) {
	each(t, pitchConfig(t, true, ""), func(t *testing.T, w *world) {
		seedPitches(w)
		ctx := user(1, "boss").of(acme).ctx()
		for _, action := range []string{"read", "update", "assign"} {
			foreign, err := pluginOf(w).Explain(ctx, action, &Pitch{ID: 3})
			require.NoError(t, err)
			missing, err := pluginOf(w).Explain(ctx, action, &Pitch{ID: 99})
			require.NoError(t, err)
			assert.Equal(t, missing, foreign)
			assert.False(t, foreign.Allowed)
		}
		point := func(id int) gormown.Error {
			return w.denied(func() *gorm.DB { return w.db.WithContext(ctx).Model(&Pitch{ID: 1}).Update("rival_id", id) })
		}
		assert.Equal(t, point(99), point(3))
	})
}

// staffList has users and teams 1 and 2 in acme. User 2 is at home in zeta.
type staffList struct{}

func (staffList) Units(*gorm.DB, any) ([]gormown.Unit, error) { return nil, nil }

func (staffList) Locate(_ *gorm.DB, ids []any) (places []gormown.Placement, _ error) {
	for _, id := range ids {
		places = append(places, gormown.Placement{OrganizationID: map[any]any{int64(1): acme, int64(2): zeta, int64(3): zeta}[id]})
	}
	return places, nil
}

func (s staffList) LocateIn(tx *gorm.DB, organization any, ids []any) ([]gormown.Placement, error) {
	places, err := s.Locate(tx, ids)
	for i, id := range ids {
		if id == int64(2) {
			places[i].OrganizationID = organization
		}
	}
	return places, err
}

func (staffList) HasTeams(_ *gorm.DB, organization any, ids []any) (has []bool, _ error) {
	for _, id := range ids {
		has = append(has, organization == acme && (id == int64(1) || id == int64(2)))
	}
	return has, nil
}

func TestOwnersBelongToTheOrganization(t *testing.T) {
	cfg := pitchConfig(t, true, "")
	cfg.Directory = staffList{}
	each(t, cfg, func(t *testing.T, w *world) {
		for name, ctx := range map[string]context.Context{"user": user(1, "boss").of(acme).ctx(), "job": gormown.AsOrganization(t.Context(), acme, "test")} {
			w.run(name, func(t *testing.T, w *world) {
				seedPitches(w)
				give := func(column string, id any) func() *gorm.DB {
					return func() *gorm.DB { return w.db.WithContext(ctx).Model(&Pitch{ID: 1}).Update(column, id) }
				}
				assert.Equal(t, w.denied(give("owner_id", 99)), w.denied(give("owner_id", 3)))
				w.denied(give("team_id", 3))
				w.refused(gormown.ErrUnscopable, give("team_id", gorm.Expr("1 + 2")))
				w.denied(func() *gorm.DB {
					return w.db.WithContext(ctx).Create(&[]Pitch{{ID: 8, OwnerID: new(2)}, {ID: 9, OwnerID: new(3)}})
				})
				w.affects(1, give("team_id", 2)())
				w.affects(1, give("owner_id", 2)())
				assert.Equal(t, acme, stored[Pitch](w, 1).OrgID, "the row does not follow its owner home")
			})
		}
	})
}

func TestEveryEntityNeedsATenancy(t *testing.T) {
	db := testdb.SQLite(t)
	for text, want := range map[string]string{
		"Slide: {parent: Pitch}":                                                                                "which one a row of Tariff belongs to",
		"Tariff: {tenancy: global}":                                                                             "which one a row of Slide belongs to",
		"Tariff: {tenancy: optional}, Slide: {parent: Pitch}":                                                   "optional needs a field tagged owningorganization on Tariff",
		"Tariff: {tenancy: global}, Slide: {parent: Pitch, tenancy: global}":                                    "Slide cannot be global",
		"Tariff: {tenancy: global}, Slide: {parent: Pitch}, Pitch: {tenancy: global}":                           "which one a row of Slide belongs to",
		"Tariff: {tenancy: global}, Slide: {parent: Pitch}, Pitch: {public: {Twins: {$some: true}}, " + twinsOf: "the relation Twins could lead",
	} {
		cfg := governing(&Pitch{}, &Slide{}, &Theme{}, &Tariff{})
		cfg.Policy = policyOf(t, "options: {isolate_organizations: true}\nroles: {boss: {}}\nentities: {"+text+"}")
		assert.ErrorContains(t, db.Open(t).Use(gormown.New(cfg)), want, text)
	}
}

const twinsOf = "relations: {Twins: {entity: Slide, keys: {title: text}}}}"
