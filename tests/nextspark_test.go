package tests

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// SparkRow is what the entities of a team have in common.
type SparkRow struct {
	gormown.BaseEntity
	Name, Status string
}

type (
	SparkCustomer    struct{ SparkRow }
	SparkTask        struct{ SparkRow }
	SparkPost        struct{ SparkRow }
	SparkOpportunity struct{ SparkRow }
	SparkTodo        struct{ SparkRow }
	SparkProject     struct{ SparkRow }
	SparkSetting     struct {
		ID   int
		Name string
	}
)

func (SparkCustomer) TableName() string    { return "customers" }
func (SparkTask) TableName() string        { return "tasks" }
func (SparkPost) TableName() string        { return "posts" }
func (SparkOpportunity) TableName() string { return "opportunities" }
func (SparkTodo) TableName() string        { return "todos" }
func (SparkProject) TableName() string     { return "projects" }
func (SparkSetting) TableName() string     { return "settings" }

var sparkRoles = []string{"owner", "admin", "member", "viewer", "editor"}

// sparkMatrix holds the roles of each action. The owner goes without saying.
var sparkMatrix = map[string]map[string]string{
	"customers":     {"create": "admin", "read": "admin member editor", "list": "admin member editor", "update": "admin", "delete": ""},
	"tasks":         {"create": "admin member", "read": "admin member", "list": "admin member", "update": "admin member", "delete": "admin", "assign": "admin"},
	"posts":         {"create": "admin member", "read": "admin member viewer", "update": "admin member", "delete": "admin", "publish": "admin", "schedule": "admin"},
	"opportunities": {"read": "admin member viewer", "list": "admin member", "update": "admin member", "assign": "admin", "move_stage": "admin", "close": "admin"},
	"todos":         {"create": "admin member", "read": "admin member", "update": "admin member", "delete": "admin member"},
	"projects":      {"create": "admin", "read": "admin member viewer", "update": "admin", "delete": ""},
	"settings":      {"read": "admin", "update": ""},
}

func sparkHolds(role, entity, action string) bool {
	roles, listed := sparkMatrix[entity][action]
	return listed && (role == "owner" || slices.Contains(strings.Fields(roles), role))
}

func sparkConfig() gormown.Config {
	cfg := governing(&SparkCustomer{}, &SparkTask{}, &SparkPost{}, &SparkOpportunity{}, &SparkTodo{}, &SparkProject{}, &SparkSetting{})
	cfg.Policy.ImpliedRoles = sparkRoles[1:]
	for name, actions := range sparkMatrix {
		entity := gormown.EntityPolicy{Name: name, Shared: name != "todos" && name != "settings"}
		for action, roles := range actions {
			entity.Actions = append(entity.Actions, gormown.Action{
				Name: action, Roles: strings.Fields(roles),
				Label: action + " " + name, Description: "Can " + action + " " + name, Dangerous: action == "delete",
			})
		}
		if name == "posts" {
			entity.Public = gormown.Where("status", gormown.OpEq, "published")
		}
		cfg.Policy.Entities = append(cfg.Policy.Entities, entity)
	}
	cfg.Policy.Permissions = []gormown.Permission{
		{ID: "reports.export", Category: gormown.CategoryFeature, Label: "Export reports", Roles: []string{"admin"}},
		{ID: "nav.billing", Category: gormown.CategoryUISection},
	}
	return cfg
}

// sparkAs is alice with a role in the team red, where she works.
func sparkAs(role string) caller { return user(alice).in(red, role).active(red) }

func sparkPlugin(w *world) *gormown.Plugin { return w.db.Plugins["gormown"].(*gormown.Plugin) }

func sparkSeed(w *world, table string) (own, mates, foreign *SparkRow) {
	own, mates = &SparkRow{BaseEntity: owned(alice, red), Name: "own"}, &SparkRow{BaseEntity: owned(bob, red), Name: "mate's"}
	foreign = &SparkRow{BaseEntity: owned(carol, blue), Name: "foreign"}
	require.NoError(w.t, w.plain.Table(table).Create([]*SparkRow{own, mates, foreign}).Error)
	return own, mates, foreign
}

// The shared entities include the second scenario, and todos is the first.
func TestSparkEveryRoleOnEveryEntity(t *testing.T) {
	each(t, sparkConfig(), func(_ *testing.T, w *world) {
		for _, table := range []string{"customers", "tasks", "posts", "todos", "projects"} {
			for _, role := range sparkRoles {
				w.run(table+"/"+role, func(t *testing.T, w *world) {
					sparkSeed(w, table)
					db := func() *gorm.DB { return w.as(sparkAs(role)).Table(table) }
					plain := func() *gorm.DB { return w.plain.Table(table) }
					reached := func(action string) []string {
						if !sparkHolds(role, table, action) {
							return nil
						} else if table == "todos" {
							return []string{"own"}
						}
						return []string{"mate's", "own"}
					}
					settled := func(action string, err error) {
						if reached(action) != nil || table == "posts" && action == "read" {
							require.NoError(t, err, action)
						} else {
							assert.Equal(t, table+"."+action, requireKind(t, err, gormown.ErrDenied).Permission)
						}
					}

					var names []string
					settled("read", db().Pluck("name", &names).Error)
					assert.ElementsMatch(t, reached("read"), names)

					settled("update", db().Where("name <> ''").Update("status", "seen").Error)
					assert.ElementsMatch(t, reached("update"), column[SparkRow](t, plain().Where("status = 'seen'"), "name"))

					settled("delete", db().Delete(&SparkRow{}, "name <> ''").Error)
					assert.ElementsMatch(t, []string{"own", "mate's", "foreign"}, append(column[SparkRow](t, plain(), "name"), reached("delete")...))

					settled("create", db().Create(&SparkRow{Name: "new"}).Error)
					created := column[SparkRow](t, plain().Where("name = 'new' AND owning_user_id = ? AND owning_team_id = ?", alice, red), "name")
					assert.Len(t, created, min(1, len(reached("create"))))
				})
			}
		}
	})
}

func TestSparkAdminOnlyEntity(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		setting := &SparkSetting{Name: "theme"}
		w.seed(setting)
		owner, admin := w.as(sparkAs("owner")), w.as(sparkAs("admin"))
		assert.Equal(t, []string{"theme"}, column[SparkSetting](t, admin, "name"))
		for _, who := range []caller{
			sparkAs("member"), user(alice).in(red, "admin"), sparkAs("admin").in(blue, "member").active(blue), sparkAs("admin").active(green),
		} {
			w.denied(func() *gorm.DB { return w.as(who).Find(&[]SparkSetting{}) })
		}
		w.denied(func() *gorm.DB { return admin.Model(setting).Update("name", "dark") })
		w.affects(1, owner.Model(setting).Update("name", "dark"))
		assert.Equal(t, "dark", stored[SparkSetting](w).Name)
		w.denied(func() *gorm.DB { return owner.Create(&SparkSetting{}) })
		w.denied(func() *gorm.DB { return owner.Delete(setting) })
	})
}

func TestSparkActiveTeam(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		_, mates, foreign := sparkSeed(w, "projects")
		who := user(alice).in(red, "admin").in(blue, "viewer")
		for _, c := range []caller{who, who.active(blue), who.active(green)} {
			w.denied(func() *gorm.DB { return w.as(c).Create(&SparkProject{}) })
			has, err := sparkPlugin(w).Has(c.ctx(), "projects.create")
			require.NoError(t, err)
			assert.False(t, has)
		}
		db := w.as(who.active(blue))
		assert.Equal(t, []string{"foreign", "mate's", "own"}, column[SparkProject](t, db, "name"))
		w.affects(1, db.Model(&SparkProject{*mates}).Update("status", "seen"))
		w.denied(func() *gorm.DB { return db.Model(&SparkProject{*foreign}).Update("status", "seen") })
		w.affects(1, db.Create(&SparkProject{SparkRow{BaseEntity: owned(alice, red), Name: "new"}}))
		assert.Equal(t, &red, stored[SparkProject](w, "name = 'new'").OwningTeamID)
	})
}

func TestSparkPublicEntity(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		_, _, foreign := sparkSeed(w, "posts")
		w.affects(1, w.plain.Model(&SparkPost{*foreign}).Update("status", "published"))
		visitor := w.db.WithContext(gormown.AsAnonymous(t.Context()))
		assert.Equal(t, []string{"foreign"}, column[SparkPost](t, visitor, "name"))
		assert.Equal(t, []string{"foreign"}, column[SparkPost](t, w.as(user(alice)), "name"))
		assert.Equal(t, []string{"foreign", "mate's", "own"}, column[SparkPost](t, w.as(sparkAs("viewer")), "name"))
		w.denied(func() *gorm.DB { return visitor.Find(&[]SparkProject{}) })
		w.denied(func() *gorm.DB { return visitor.Create(&SparkPost{SparkRow{Status: "published"}}) })
		w.denied(func() *gorm.DB { return w.as(sparkAs("owner")).Delete(&SparkPost{*foreign}) })
		w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.Find(&[]SparkPost{}) })
	})
}

func TestSparkAssign(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		own, _, _ := sparkSeed(w, "tasks")
		set := func(role, column string, value any) *gorm.DB {
			return w.as(sparkAs(role).in(blue, "member")).Model(&SparkTask{}).Where("id = ?", own.ID).Update(column, value)
		}
		refusal := w.denied(func() *gorm.DB { return set("member", "owning_user_id", bob) })
		assert.Equal(t, "tasks.assign", refusal.Permission)
		w.denied(func() *gorm.DB { return set("admin", "owning_team_id", green) })
		w.affects(1, set("admin", "owning_user_id", bob))
		assert.Equal(t, &bob, stored[SparkTask](w, own.ID).OwningUserID)
	})
}

func TestSparkCustomActions(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		_, post, foreignPost := sparkSeed(w, "posts")
		_, deal, foreignDeal := sparkSeed(w, "opportunities")
		for _, c := range []struct {
			ours, theirs any
			actions      []string
		}{
			{&SparkPost{*post}, &SparkPost{*foreignPost}, []string{"publish", "schedule"}},
			{&SparkOpportunity{*deal}, &SparkOpportunity{*foreignDeal}, []string{"assign", "move_stage", "close"}},
		} {
			for _, action := range c.actions {
				for _, role := range sparkRoles {
					ctx := sparkAs(role).in(blue, "member").ctx()
					ours, err := sparkPlugin(w).Can(ctx, action, c.ours)
					require.NoError(t, err)
					assert.Equal(t, role == "owner" || role == "admin", ours.Allowed, "%s as %s", action, role)
					theirs, err := sparkPlugin(w).Can(ctx, action, c.theirs)
					require.NoError(t, err)
					assert.False(t, theirs.Allowed, "%s as %s in another team", action, role)
				}
			}
		}
	})
}

func TestSparkList(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		own, mates, foreign := sparkSeed(w, "opportunities")
		db := w.as(sparkAs("viewer"))
		var rows []SparkOpportunity
		w.affects(1, db.Take(&SparkOpportunity{}, mates.ID))
		w.affects(2, db.Find(&rows, "id IN ?", []any{own.ID, mates.ID, foreign.ID}))
		for name, read := range map[string]func() *gorm.DB{
			"all":       func() *gorm.DB { return db.Find(&rows) },
			"First":     func() *gorm.DB { return db.First(&SparkOpportunity{}) },
			"filter":    func() *gorm.DB { return db.Find(&rows, "name = 'own'") },
			"key or":    func() *gorm.DB { return db.Where("id = ?", own.ID).Or("name <> ''").Find(&rows) },
			"other key": func() *gorm.DB { return db.Not(map[string]any{"id": own.ID}).Find(&rows) },
			"Count":     func() *gorm.DB { return db.Model(&SparkOpportunity{}).Count(new(int64)) },
			"raw":       func() *gorm.DB { return db.Raw("SELECT * FROM opportunities").Scan(&rows) },
		} {
			assert.Equal(t, "opportunities.list", w.denied(read).Permission, name)
		}
		assert.Equal(t, []string{"foreign"}, column[SparkOpportunity](t, w.as(sparkAs("viewer").in(blue, "member")), "name"))
	})
}

func TestSparkPermissionService(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		plugin, want := sparkPlugin(w), map[string][]string{"reports.export": {"owner", "admin"}, "nav.billing": {"owner"}}
		for entity, actions := range sparkMatrix {
			for action, roles := range actions {
				want[entity+"."+action] = append(strings.Fields(roles), "owner")
			}
		}
		matrix := map[string]gormown.Permission{}
		for _, p := range plugin.Permissions() {
			if p.Category != gormown.CategoryTable {
				p.Roles = slices.DeleteFunc(p.Roles, func(role string) bool { return strings.HasPrefix(role, "TABLE_") }) // the fixture's
				matrix[p.ID] = p
			}
		}
		assert.Len(t, matrix, len(want))
		for id, roles := range want {
			assert.ElementsMatch(t, roles, matrix[id].Roles, id)
			for _, role := range sparkRoles {
				held, err := plugin.RoleHas(role, id)
				require.NoError(t, err)
				assert.Equal(t, slices.Contains(roles, role), held, "RoleHas(%s, %s)", role, id)
				has, err := plugin.Has(sparkAs(role).in(blue, "owner").ctx(), id)
				require.NoError(t, err)
				assert.Equal(t, held, has, "Has(%s) as %s", id, role)
			}
		}
		assert.Equal(t, gormown.Permission{
			ID: "customers.delete", Category: gormown.CategoryEntity, Roles: []string{"owner"},
			Label: "delete customers", Description: "Can delete customers", Dangerous: true,
		}, matrix["customers.delete"])
		assert.Equal(t, "publish posts", matrix["posts.publish"].Label)
		assert.False(t, matrix["posts.publish"].Dangerous)
		assert.Equal(t, gormown.CategoryFeature, matrix["reports.export"].Category)
		assert.Equal(t, gormown.CategoryUISection, matrix["nav.billing"].Category)
	})
}

func TestSparkUnknownActionIsAnError(t *testing.T) {
	each(t, sparkConfig(), func(t *testing.T, w *world) {
		plugin, owner := sparkPlugin(w), sparkAs("owner").ctx()
		for _, id := range []string{"posts.publsh", "customers.publish", "psots.publish", "posts.", "publish", ""} {
			held, err := plugin.RoleHas("owner", id)
			assert.Error(t, err, id)
			assert.False(t, held, id)
			held, err = plugin.Has(gormown.AsSystem(owner, "test"), id)
			assert.Error(t, err, id)
			assert.False(t, held, id)
		}
		_, err := plugin.RoleHas("admn", "posts.publish")
		assert.ErrorContains(t, err, "admn")
		decision, err := plugin.Can(owner, "publsh", "posts")
		assert.ErrorContains(t, err, `did you mean "publish"`)
		assert.False(t, decision.Allowed)
	})
}
