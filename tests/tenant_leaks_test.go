package tests

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestNoOrganizationDeniesACallerWithoutOne(t *testing.T) {
	cfg := pitchConfig(t, true, "")
	cfg.Policy.Entities = policyOf(t, `
entities:
  Slide: {parent: Pitch}
  Theme: {tenancy: optional}
  Tariff:
    tenancy: global
    relations: {Pitches: {entity: Pitch, keys: {id: id}}}
    public: {Pitches: {$none: true}}
`).Entities
	each(t, cfg, func(t *testing.T, w *world) {
		seedPitches(w)
		assert.Empty(t, column[Tariff](t, w.as(user(1).of(acme)), "id"), "pitch 1 is acme's")
		assert.Equal(t, []string{"1"}, column[Tariff](t, w.as(user(1).of(zeta)), "id"))
		assert.Equal(t, []string{"1"}, column[Tariff](t, w.as(user(1)), "id"))
		assert.Equal(t, []string{"1"}, column[Tariff](t, w.db.WithContext(gormown.AsAnonymous(t.Context())), "id"))
	})
}

func TestRefusalTellsNothingOfAParentAcrossTheWall(t *testing.T) {
	cfg := pitchConfig(t, true, "")
	cfg.Policy.Entities = policyOf(t, `
entities:
  Theme: {tenancy: optional}
  Tariff: {tenancy: global}
  Slide:
    parent: Pitch
    relations: {Deck: {entity: Pitch, keys: {pitch_id: id}}}
    rls: {create: {Deck: {published: true}}}
    fields: {Text: {write: {Deck: {published: true}}}}
`).Entities
	each(t, cfg, func(t *testing.T, w *world) {
		seedPitches(w)
		boss := w.as(user(1, "boss").of(acme))
		refusal := func(pitch int) string {
			slide := Slide{ID: 9, PitchID: pitch, Text: "x"}
			denial := w.denied(func() *gorm.DB { return boss.Create(&slide) })
			explanation, err := pluginOf(w).Explain(boss.Statement.Context, "create", &slide)
			require.NoError(t, err)
			return fmt.Sprint(denial.Error(), explanation.Decision, explanation.Steps)
		}
		assert.Equal(t, refusal(99), refusal(3))
		assert.Equal(t, refusal(99), refusal(4), "zeta has published pitch 4")
		w.affects(1, boss.Create(&Slide{ID: 9, PitchID: 2, Text: "x"}))
	})
}
