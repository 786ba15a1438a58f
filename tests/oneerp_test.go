package tests

import (
	"slices"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// ERPTask belongs to a user, a business unit and an organization.
type ERPTask struct {
	gormown.BaseEntity
	Title string
	Done  bool
	Code  *string `gorm:"unique"`
	Unit  string  `owningbusinessunit:"true"`
	Org   string  `owningorganization:"true"`
}

func (ERPTask) EntityName() string { return "Task" }

var (
	erpDave = uuid.MustParse("dddddddd-0000-4000-8000-000000000004")
	erpErin = uuid.MustParse("eeeeeeee-0000-4000-8000-000000000005")
	erpFred = uuid.MustParse("ffffffff-0000-4000-8000-000000000006")

	erpPeople = map[uuid.UUID]erpPlace{
		alice: {"sales", "acme"}, bob: {"sales", "acme"}, carol: {"support", "acme"},
		erpDave: {"east", "acme"}, erpFred: {"harbor", "acme"}, erpErin: {"abroad", "globex"},
	}
	erpUnits = map[any][]gormown.Unit{
		"acme": {
			{ID: "harbor", ParentID: "east"}, {ID: "east", ParentID: "sales"},
			{ID: "sales", ParentID: "hq"}, {ID: "support", ParentID: "hq"}, {ID: "hq"},
		},
		"globex": {{ID: "abroad"}},
	}
)

type erpPlace struct{ unit, org string }

// erpDirectory answers from erpPeople and erpUnits, and counts the questions.
type erpDirectory struct {
	asked int
	err   error
}

func (d *erpDirectory) Locate(_ *gorm.DB, users []any) ([]gormown.Placement, error) {
	d.asked++
	placements := make([]gormown.Placement, len(users))
	for i, id := range users {
		if at, ok := erpPeople[uuid.MustParse(id.(string))]; ok {
			placements[i] = gormown.Placement{BusinessUnitID: at.unit, OrganizationID: at.org}
		}
	}
	return placements, d.err
}

func (d *erpDirectory) Units(_ *gorm.DB, organization any) ([]gormown.Unit, error) {
	d.asked++
	return erpUnits[organization], d.err
}

func erpConfig(directory gormown.Directory) gormown.Config {
	cfg := gormown.Config{Models: []any{&ERPTask{}}, Directory: directory}
	cfg.Policy.Roles = []gormown.Role{
		{Name: "Workers", Permissions: user(nil).can("Task", "READ_BUSINESSUNIT", "CREATE_USER", "UPDATE_USER", "DELETE_USER").Roles},
		{Name: "Supervisors", Permissions: user(nil).can("Task", "READ_BUSINESSUNIT", "DELETE_BUSINESSUNIT", "UPDATE_BUSINESSUNIT", "ASSIGN_BUSINESSUNIT").Roles},
	}
	for _, level := range []string{"BUSINESSUNIT", "ORGANIZATION"} {
		for _, name := range user(nil).crud("Task", level).can("Task", "ASSIGN_"+level).Roles {
			cfg.Policy.Roles = append(cfg.Policy.Roles, gormown.Role{Name: name, Permissions: []string{name}})
		}
	}
	return cfg
}

// erpUser is a caller in the unit and organization that the directory has for them.
func erpUser(id uuid.UUID, roles ...string) caller {
	c := user(id, roles...)
	c.BusinessUnitID, c.OrganizationID = erpPeople[id].unit, erpPeople[id].org
	return c
}

func erpTask(title string, owner uuid.UUID) *ERPTask {
	return &ERPTask{BaseEntity: owned(owner, nobody), Title: title, Unit: erpPeople[owner].unit, Org: erpPeople[owner].org}
}

// erpNew is a row that names its owner and leaves the rest to the stamps.
func erpNew(title string, owner uuid.UUID) *ERPTask {
	return &ERPTask{BaseEntity: gormown.BaseEntity{OwningUserID: ref(owner)}, Title: title}
}

func (r ERPTask) place() erpPlace { return erpPlace{r.Unit, r.Org} }

func erpSeed(w *world) {
	away, unplaced := erpTask("own abroad", alice), erpTask("unplaced", bob)
	away.Unit, away.Org, unplaced.Unit, unplaced.Org = "abroad", "globex", "", ""
	w.seed(erpTask("own", alice), away, unplaced, erpTask("sales", bob), erpTask("support", carol),
		erpTask("east", erpDave), erpTask("harbor", erpFred), erpTask("abroad", erpErin))
}

func erpHandOver(db *gorm.DB, title string, to uuid.UUID) *gorm.DB {
	return db.Model(&ERPTask{}).Where("title = ?", title).Update("owning_user_id", to)
}

func TestERPWorkers(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		erpSeed(w)
		db := w.as(erpUser(alice, "Workers"))
		assert.Equal(t, []string{"own", "own abroad", "sales"}, column[ERPTask](t, db, "title"))

		w.affects(1, db.Create(&ERPTask{Title: "new"}))
		assert.Equal(t, &alice, stored[ERPTask](w, "title = 'new'").OwningUserID)
		w.denied(func() *gorm.DB { return db.Create(erpNew("for bob", bob)) })

		w.affects(1, db.Model(&ERPTask{}).Where("title = 'own'").Update("done", true))
		w.denied(func() *gorm.DB { return db.Model(&ERPTask{}).Where("title = 'sales'").Update("done", true) })
		w.missed(func() *gorm.DB { return db.Model(&ERPTask{}).Where("title = 'support'").Update("done", true) })
		assert.Equal(t, []string{"own"}, column[ERPTask](t, w.plain.Where("done"), "title"))
		w.denied(func() *gorm.DB { return erpHandOver(db, "own", bob) })

		w.denied(func() *gorm.DB { return db.Delete(&ERPTask{}, "title = 'sales'") })
		w.affects(3, db.Delete(&ERPTask{}, "title <> ''"))
		assert.Equal(t, []string{"abroad", "east", "harbor", "sales", "support", "unplaced"}, column[ERPTask](t, w.plain, "title"))
	})
}

func TestERPSupervisors(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		w.seed(erpTask("own", alice), erpTask("sales", bob), erpTask("support", carol))
		db := w.as(erpUser(alice, "Supervisors"))
		assert.Equal(t, []string{"own", "sales"}, column[ERPTask](t, db, "title"))
		w.denied(func() *gorm.DB { return db.Create(&ERPTask{Title: "new"}) }) // the scope None

		w.affects(1, erpHandOver(db, "own", bob))
		w.affects(1, erpHandOver(db, "sales", alice))
		assert.Equal(t, []string{"own"}, column[ERPTask](t, w.plain.Where("owning_user_id = ?", bob), "title"))
		assert.Equal(t, []string{"sales"}, column[ERPTask](t, w.plain.Where("owning_user_id = ?", alice), "title"))
		for _, outsider := range []uuid.UUID{carol, erpDave, erpErin, uuid.New()} {
			assert.Equal(t, "assign", w.denied(func() *gorm.DB { return erpHandOver(db, "own", outsider) }).Action)
		}
		w.missed(func() *gorm.DB { return erpHandOver(db, "support", bob) })

		w.affects(2, db.Delete(&ERPTask{}, "title <> ''"))
		assert.Equal(t, []string{"support"}, column[ERPTask](t, w.plain, "title"))
	})
}

func TestERPScopes(t *testing.T) {
	own := []string{"own", "own abroad"}
	unit := append(slices.Clip(own), "sales")
	organization := append(slices.Clip(unit), "support", "east", "harbor")
	all := append(slices.Clip(organization), "abroad", "unplaced")
	for name, subUnits := range map[string]bool{"flat": false, "with sub-units": true} {
		t.Run(name, func(t *testing.T) {
			cfg := erpConfig(&erpDirectory{})
			levels := map[string][]string{"USER": own, "BUSINESSUNIT": unit, "ORGANIZATION": organization, "SYSTEM": all}
			if cfg.Policy.IncludeSubUnits = subUnits; subUnits {
				levels["BUSINESSUNIT"] = append(slices.Clip(unit), "east", "harbor")
			}
			each(t, cfg, func(_ *testing.T, w *world) {
				for level, want := range levels {
					w.run(level, func(t *testing.T, w *world) {
						erpSeed(w)
						as := func(action string) *gorm.DB { return w.as(erpUser(alice).can("Task", action+"_"+level)) }
						assert.ElementsMatch(t, want, column[ERPTask](t, as("READ"), "title"))
						w.affects(len(want), as("UPDATE").Model(&ERPTask{}).Where("title <> ''").Update("done", true))
						assert.ElementsMatch(t, want, column[ERPTask](t, w.plain.Where("done"), "title"))
						w.affects(len(want), as("DELETE").Delete(&ERPTask{}, "title <> ''"))
						assert.Empty(t, column[ERPTask](t, w.plain.Where("done"), "title"))
					})
				}
			})
		})
	}
}

func TestERPCreateAndAssignLevels(t *testing.T) {
	reaches := map[string][]uuid.UUID{
		"BUSINESSUNIT": {alice, bob},
		"ORGANIZATION": {alice, bob, carol, erpDave, erpFred},
		"SYSTEM":       {alice, bob, carol, erpDave, erpFred, erpErin},
	}
	each(t, erpConfig(&erpDirectory{}), func(_ *testing.T, w *world) {
		for level, reached := range reaches {
			create := func(db *gorm.DB, owner uuid.UUID) *gorm.DB { return db.Create(erpNew(owner.String(), owner)) }
			for name, c := range map[string]struct {
				grants []string
				call   func(*gorm.DB, uuid.UUID) *gorm.DB
			}{
				"create":           {[]string{"CREATE_" + level, "ASSIGN_SYSTEM"}, create},
				"assign on create": {[]string{"CREATE_SYSTEM", "ASSIGN_" + level}, create},
				"assign on update": {[]string{"UPDATE_SYSTEM", "ASSIGN_" + level}, func(db *gorm.DB, owner uuid.UUID) *gorm.DB {
					return db.Model(&ERPTask{}).Where("title = 'spare'").Updates(map[string]any{"owning_user_id": owner, "title": owner.String()})
				}},
			} {
				w.run(level+"/"+name, func(t *testing.T, w *world) {
					db := w.as(erpUser(alice).can("Task", c.grants...))
					for owner, at := range erpPeople {
						require.NoError(t, w.plain.Delete(&ERPTask{}, "title <> ''").Error)
						w.seed(erpTask("spare", bob))
						if !slices.Contains(reached, owner) {
							w.denied(func() *gorm.DB { return c.call(db, owner) })
							continue
						}
						w.affects(1, c.call(db, owner))
						row := stored[ERPTask](w, "title = ?", owner.String())
						assert.Equal(t, &owner, row.OwningUserID)
						assert.Equal(t, at, row.place())
					}
				})
			}
		}
	})
}

func TestERPCallerWithoutUnitMatchesNone(t *testing.T) {
	cfg := erpConfig(&erpDirectory{})
	cfg.Policy.IncludeSubUnits = true
	each(t, cfg, func(t *testing.T, w *world) {
		erpSeed(w)
		for _, level := range []string{"BUSINESSUNIT", "ORGANIZATION"} {
			db := w.as(user(alice).crud("Task", level).can("Task", "ASSIGN_"+level))
			assert.Equal(t, []string{"own", "own abroad"}, column[ERPTask](t, db, "title"))
			// Two users who belong nowhere are not in one unit.
			w.denied(func() *gorm.DB { return erpHandOver(db, "own", uuid.New()) })
		}
	})
}

// ERPLedger belongs to an organization and to nobody in it.
type ERPLedger struct {
	ID    int
	Title string
	OrgID *int64 `owningorganization:"true"`
}

func TestERPTableWithOnlyAnOrganization(t *testing.T) {
	crud := user(nil).crud("ERPLedger", "ORGANIZATION")
	cfg := gormown.Config{Models: []any{&ERPLedger{}}, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "clerk", Permissions: crud.Roles},
		{Name: "manager", Permissions: crud.can("ERPLedger", "ASSIGN_ORGANIZATION").Roles},
		{Name: "root", Permissions: user(nil).crud("ERPLedger", "SYSTEM").can("ERPLedger", "ASSIGN_SYSTEM").Roles},
	}}}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		w := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}
		require.NoError(t, w.plain.AutoMigrate(&ERPLedger{}))
		require.NoError(t, w.db.Use(gormown.New(cfg)))
		one, two := int64(1), int64(2)
		w.seed(&ERPLedger{Title: "theirs", OrgID: &two}, &ERPLedger{Title: "nobody's"})
		as := func(role string, organization any) *gorm.DB {
			return w.as(caller{UserID: alice, Roles: []string{role}, OrganizationID: organization})
		}

		ours := ERPLedger{Title: "new"}
		w.affects(1, as("clerk", 1).Create(&ours))
		assert.Equal(t, &one, ours.OrgID)
		w.affects(1, as("clerk", 1).Save(&ERPLedger{ID: ours.ID, Title: "ours"}))
		assert.Equal(t, ERPLedger{ours.ID, "ours", &one}, stored[ERPLedger](w, ours.ID))
		assert.Equal(t, []string{"ours"}, column[ERPLedger](t, as("clerk", 1), "title"))
		assert.Empty(t, column[ERPLedger](t, as("clerk", nil), "title"))

		w.denied(func() *gorm.DB { return as("root", nil).Create(&ERPLedger{Title: "ownerless"}) })
		w.denied(func() *gorm.DB { return as("manager", 1).Create(&ERPLedger{OrgID: &two}) })
		w.denied(func() *gorm.DB { return as("manager", 1).Model(&ERPLedger{ID: ours.ID}).Update("org_id", 2) })
		w.denied(func() *gorm.DB { return as("root", 1).Model(&ERPLedger{ID: ours.ID}).Update("org_id", nil) })
		w.missed(func() *gorm.DB { return as("manager", 1).Delete(&ERPLedger{}, "title <> 'ours'") })

		w.affects(1, as("root", 1).Model(&ours).Update("org_id", 2))
		assert.Equal(t, &two, stored[ERPLedger](w, ours.ID).OrgID)
	})
}
