package tests

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/writelog"
)

// TenantOption has the organization in its primary key.
type TenantOption struct {
	OrgID int    `gorm:"primaryKey;autoIncrement:false" owningorganization:"true"`
	Name  string `gorm:"primaryKey"`
	Text  string
}

func tenantOptionConfig(t *testing.T) gormown.Config {
	cfg := governing(&TenantOption{})
	cfg.Policy = policyOf(t, "options: {isolate_organizations: true}\nroles: {boss: {default: allow-all}}")
	return cfg
}

func TestOrganizationInThePrimaryKey(t *testing.T) {
	each(t, tenantOptionConfig(t), func(t *testing.T, w *world) {
		w.seed(&TenantOption{zeta, "tz", "theirs"})
		boss := w.as(user(1, "boss").of(acme))
		texts := func() (all []string) {
			require.NoError(t, w.db.WithContext(gormown.AsSystem(t.Context(), "test")).Model(&TenantOption{}).Order("org_id").Pluck("text", &all).Error)
			return all
		}
		option := TenantOption{Name: "tz", Text: "first"}
		w.affects(1, boss.Save(&option))
		option.Text = "second"
		w.affects(1, boss.Save(&option))

		// A zero in the key means to GORM what it does without the plugin.
		require.Error(t, boss.Save(&TenantOption{Name: "tz", Text: "lost"}).Error)
		w.affects(0, boss.Delete(&TenantOption{Name: "tz"}))
		assert.Equal(t, []string{"second", "theirs"}, texts())

		require.NoError(t, boss.Clauses(clause.OnConflict{UpdateAll: true}).Create(&TenantOption{Name: "tz", Text: "third"}).Error)
		assert.Equal(t, []string{"third", "theirs"}, texts())
		w.affects(1, boss.Where("name = ?", "tz").Delete(&TenantOption{}))
		assert.Equal(t, []string{"theirs"}, texts())
	})
}

func TestAuditNamesTheOrganization(t *testing.T) {
	var last gormown.Event
	cfg := tenantOptionConfig(t)
	cfg.AuditWrites, cfg.Audit = writelog.Record, func(_ context.Context, e gormown.Event) { last = e }
	each(t, cfg, func(t *testing.T, w *world) {
		for _, organization := range []int{acme, zeta} {
			w.affects(1, w.as(user(1, "boss").of(organization)).Create(&TenantOption{Name: "tz"}))
		}
		var entries []writelog.Entry
		require.NoError(t, w.db.WithContext(gormown.AsSystem(t.Context(), "test")).Find(&entries, "organization_id = ?", "2").Error)
		require.Len(t, entries, 1)
		assert.Equal(t, []map[string]string{{"OrgID": "2", "Name": "tz"}}, entries[0].Write.Keys)

		member := w.as(user(1).of(acme))
		for _, read := range []*gorm.DB{member.Find(&entries), member.Table("gormown_users").Find(&[]map[string]any{})} {
			require.ErrorIs(t, read.Error, gormown.ErrUnscopable)
			assert.NotContains(t, read.Error.Error(), "Config.", "governing or exempting the table would open it")
		}
		require.NotNil(t, last.Refusal)
		assert.Equal(t, acme, last.OrganizationID)
	}, &writelog.Entry{})
}
