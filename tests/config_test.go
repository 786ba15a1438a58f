package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	gormtests "gorm.io/gorm/utils/tests"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Models with one mistake each.
type (
	camelTag struct {
		ID     int
		Holder int `owningUser:"true"`
	}
	snakeTag struct {
		ID     int
		Serial int `ui_readonly:"true"`
	}
	singularTag struct {
		ID     int
		Budget int `readrole:"finance"`
	}
	misspelledInGormTag struct {
		ID   int
		Crew int `gorm:"index;owning_team"`
	}
	misspelledValue struct {
		ID     int
		Holder int `owninguser:"ture"`
	}
	misspelledStamp struct {
		ID     int
		Author string `createdby:"emial"`
	}
	misspelledReader struct {
		ID     int
		Budget int `readroles:"finance,finanse"`
	}
	misspelledWriter struct {
		ID     int
		Budget int `gorm:"writeroles:Finance"`
	}
	unusableOwner struct {
		ID     int
		Holder bool `owninguser:"true"`
	}
	unstoredOwner struct {
		ID     int
		Holder int `gorm:"-" owninguser:"true"`
	}
)

// financeConfig declares the role "finance" with the given permissions.
func financeConfig(model any, permissions ...string) gormown.Config {
	cfg := governing(model)
	cfg.Policy.Roles = []gormown.Role{{Name: "finance", Permissions: permissions}}
	return cfg
}

func TestBadConfig(t *testing.T) {
	cases := map[string]struct {
		cfg  gormown.Config
		says []string // where the fault is, and what was probably meant
	}{
		"tag in camel case":       {financeConfig(&camelTag{}), []string{"camelTag", "Holder", "owningUser", "owninguser"}},
		"tag in snake case":       {financeConfig(&snakeTag{}), []string{"Serial", "ui_readonly", "uireadonly"}},
		"tag in the singular":     {financeConfig(&singularTag{}), []string{"Budget", "readroles"}},
		"tag inside GORM's":       {financeConfig(&misspelledInGormTag{}), []string{"Crew", "owningteam"}},
		"tag's value":             {financeConfig(&misspelledValue{}), []string{"Holder", "ture", "true"}},
		"stamp's value":           {financeConfig(&misspelledStamp{}), []string{"Author", "emial", "email"}},
		"unknown reader":          {financeConfig(&misspelledReader{}), []string{"Budget", "finanse", "finance"}},
		"unknown writer":          {financeConfig(&misspelledWriter{}), []string{"Budget", "Finance", "finance"}},
		"owner that holds no id":  {financeConfig(&unusableOwner{}), []string{"Holder"}},
		"owner that is no column": {financeConfig(&unstoredOwner{}), []string{"Holder"}},
		"unknown entity":          {financeConfig(&Task{}, "TABLE_Tsak_READ_USER"), []string{"finance", "Tsak", "Task"}},
		"entity in lower case":    {financeConfig(&Task{}, "TABLE_task_READ_USER"), []string{"TABLE_task_READ_USER", "Task"}},
		"renamed entity":          {financeConfig(&OrderLine{}, "TABLE_OrderLine_READ_USER"), []string{"Order_Line"}},
		"unknown action":          {financeConfig(&Task{}, "TABLE_Task_RAED_USER"), []string{"RAED", "READ"}},
		"unknown level":           {financeConfig(&Task{}, "TABLE_Task_READ_TAEM"), []string{"TAEM", "TEAM"}},
		"no level":                {financeConfig(&Task{}, "TABLE_Task_READ"), []string{"TABLE_Task_READ", "USER"}},
		"prefix in lower case":    {financeConfig(&Task{}, "table_Task_READ_USER"), []string{"table_Task_READ_USER", "TABLE_"}},
		"misspelled prefix":       {financeConfig(&Task{}, "TABEL_Task_READ_USER"), []string{"TABEL_Task_READ_USER", "TABLE_"}},
		"trailing space":          {financeConfig(&Task{}, "TABLE_Task_READ_USER "), []string{"TABLE_Task_READ_USER"}},
		"empty permission":        {financeConfig(&Task{}, ""), []string{"finance"}},
		"level without owners":    {financeConfig(&Setting{}, "TABLE_Setting_READ_USER"), []string{"Setting", "SYSTEM"}},
		"model that is no struct": {governing("tasks"), []string{"string"}},
		"nil model":               {governing(nil, &Task{}), []string{"nil"}},
		"governed and exempt":     {gormown.Config{Models: []any{&Task{}}, Exempt: []string{"tasks"}}, []string{"tasks", "Exempt"}},
		"role declared twice": {
			gormown.Config{Models: []any{&Task{}}, Policy: gormown.Policy{Roles: []gormown.Role{{Name: "twin"}, {Name: "twin"}}}},
			[]string{"twin"},
		},
	}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		for name, c := range cases {
			t.Run(name, func(t *testing.T) {
				err := d.Open(t).Use(gormown.New(c.cfg))
				require.Error(t, err)
				for _, text := range c.says {
					assert.ErrorContains(t, err, text)
				}
			})
		}
	})
}

func TestEveryFaultIsListedAtOnce(t *testing.T) {
	type twoFaults struct {
		ID     int
		Holder int `owningUser:"true"`
		Serial int `ui_readonly:"true"`
	}
	cfg := financeConfig(&Task{}, "TABLE_Tsak_READ_USER", "TABLE_Task_READ_USER", "TABLE_Task_READ_TAEM")
	cfg.Models = append(cfg.Models, &twoFaults{}, &misspelledReader{})
	cfg.Policy.Roles = append(cfg.Policy.Roles, gormown.Role{Name: "second", Permissions: []string{"TABLE_Task_RAED_USER"}})

	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		err := d.Open(t).Use(gormown.New(cfg))
		for _, fault := range []string{"Tsak", "TAEM", "RAED", "owningUser", "ui_readonly", "finanse"} {
			assert.ErrorContains(t, err, fault)
		}
	})
}

func TestGoodConfig(t *testing.T) {
	type foreignTags struct {
		ID     int    `json:"id" yaml:"id" db:"id"`
		Holder int    `json:"owningUser" validate:"required" owninguser:"true"`
		Name   string `form:"name" binding:"required" readonly:"true" gorm:"size:40;comment:owning user's name"`
	}
	type builtInRoles struct {
		ID     int
		Budget int `readroles:"owner, finance, anonymous"`
	}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		for name, cfg := range map[string]gormown.Config{
			"other libraries' tags": financeConfig(&foreignTags{}, "TABLE_foreignTags_READ_USER"),
			"built-in roles":        financeConfig(&builtInRoles{}),
			"model by value":        financeConfig(Task{}, "TABLE_Task_READ_USER"),
			"renamed entity":        financeConfig(&OrderLine{}, "TABLE_Order_Line_READ_USER"),
		} {
			assert.NoError(t, d.Open(t).Use(gormown.New(cfg)), name)
		}
	})
}

func TestOtherDialect(t *testing.T) {
	db, err := gorm.Open(gormtests.DummyDialector{})
	require.NoError(t, err)
	err = db.Use(gormown.New(governing(&Task{})))
	assert.ErrorContains(t, err, db.Name())
	assert.Regexp(t, "(?i)sqlite", err)
	assert.Regexp(t, "(?i)postgres", err)
}

func TestSecondRegistration(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("hers", alice, nobody), task("his", bob, nobody))
		wider := financeConfig(&Task{}, "TABLE_Task_READ_SYSTEM")
		require.Error(t, w.db.Use(gormown.New(wider)))
		require.Error(t, w.db.Session(&gorm.Session{}).Use(gormown.New(wider)))

		db := w.as(user(alice, "finance").can("Task", "READ_USER"))
		assert.Equal(t, []string{"hers"}, column[Task](t, db, "title"), "the first policy still holds")
	})
}
