package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type XamsWidget struct{ gormown.BaseEntity }

func (XamsWidget) EntityName() string { return "Widget" }

func TestXamsPermissionNames(t *testing.T) {
	granted := map[string]gormown.Category{
		"TABLE_Widget_READ_SYSTEM": gormown.CategoryTable, "TABLE_Widget_UPDATE_TEAM": gormown.CategoryTable,
		"TABLE_Widget_EXPORT": gormown.CategoryTable, "ACTION_TABLE_ExportData": gormown.CategoryAction,
		"ACTION_Approve": gormown.CategoryAction, "HUB_Chat": gormown.CategoryHub, "JOB_Reindex": gormown.CategoryJob,
		"SeeDashboard": gormown.CategoryCustom,
	}
	cfg := governing(&XamsWidget{})
	cfg.Policy.Permissions = []gormown.Permission{{ID: "SeeDashboard"}}
	cfg.Policy.Roles = []gormown.Role{
		{Name: "operator"},
		{Name: "importer", Permissions: []string{"TABLE_Widget_IMPORT", "ACTION_TABLE_ImportData", "ACTION_TABLE_ImportTemplate"}},
	}
	for name := range granted {
		cfg.Policy.Roles[0].Permissions = append(cfg.Policy.Roles[0].Permissions, name)
	}
	each(t, cfg, func(t *testing.T, w *world) {
		plugin := w.db.Plugins["gormown"].(*gormown.Plugin)
		has := func(who caller, name string) bool {
			held, err := plugin.Has(who.ctx(), name)
			require.NoError(t, err)
			return held
		}
		operator, importer, matrix := user(alice, "operator"), user(alice, "importer"), map[string]gormown.Permission{}
		for _, p := range plugin.Permissions() {
			matrix[p.ID] = p
		}
		for name, category := range granted {
			assert.True(t, has(operator, name), name)
			assert.False(t, has(importer, name), name)
			assert.True(t, has(importer.with("operator"), name), "roles add up: %s", name)
			assert.False(t, has(user(alice).in(red, "operator").active(red), name), "a team's role holds on its rows only: %s", name)
			assert.Equal(t, category, matrix[name].Category, name)
			assert.Contains(t, matrix[name].Roles, "operator", name)
		}
		for name, want := range map[string]bool{
			"TABLE_Widget_READ_TEAM": true, "TABLE_Widget_UPDATE_USER": true, "TABLE_Widget_UPDATE_SYSTEM": false,
			"TABLE_Widget_ASSIGN_USER": false, "TABLE_Widget_IMPORT": false, "ACTION_TABLE_ImportTemplate": false,
		} {
			assert.Equal(t, want, has(operator, name), name)
		}
		for _, name := range []string{"JOB_Reindx", "HUB_", "TABLE_Gadget_EXPORT", "TABLE_Widget_READ", "seeDashboard"} {
			_, err := plugin.Has(operator.ctx(), name)
			assert.ErrorContains(t, err, name)
		}
		_, err := plugin.Has(t.Context(), "HUB_Chat")
		requireKind(t, err, gormown.ErrNoPrincipal)

		assert.True(t, has(importer, "TABLE_Widget_IMPORT"))
		w.denied(func() *gorm.DB { return w.as(importer).Create(&XamsWidget{}) }) // it is no grant on rows
	})
}
