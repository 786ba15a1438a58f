package tests

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// BypassShop has every kind of tag, none of which may have an effect here.
type BypassShop struct {
	ID        int
	Name      string `gorm:"size:100;uniqueIndex"`
	OwnerID   *int   `owninguser:"true"`
	AuthorID  *int   `createdby:"true"`
	Number    int    `uireadonly:"true"`
	Kind      string `uicreateonly:"true" gorm:"default:corner"`
	Budget    int    `readroles:"finance" writeroles:"finance"`
	UpdatedAt time.Time
	DeletedAt gorm.DeletedAt
	Items     []BypassItem
	Tags      []BypassTag `gorm:"many2many:bypass_links"`
}

type BypassItem struct {
	ID           int
	Name         string
	OwnerID      *int `owninguser:"true"`
	BypassShopID *int
	BypassShop   *BypassShop
}

type BypassTag struct {
	ID   int
	Name string
}

// AfterCreate fails for one name, when the row is already written.
func (tag *BypassTag) AfterCreate(*gorm.DB) error {
	if tag.Name == "refused" {
		return errors.New("refused by the hook")
	}
	return nil
}

type BypassKeyed struct {
	gormown.BaseEntity
	Name string
}

var (
	bypassModels   = []any{&BypassShop{}, &BypassItem{}, &BypassTag{}, &BypassKeyed{}}
	bypassGoverned = gormown.Config{Models: bypassModels, Policy: gormown.Policy{Roles: []gormown.Role{{Name: "finance"}}}}
	bypassExempt   = gormown.Config{
		Models: []any{&Task{}},
		Exempt: []string{"bypass_shops", "bypass_items", "bypass_tags", "bypass_links", "bypass_keyeds", "bypass_extras"},
	}
)

// bypassEach runs test wherever the plugin is to stand aside. It gets two
// databases with the same tables, of which only w's has the plugin.
func bypassEach(t *testing.T, test func(t *testing.T, w, twin *world, system bool)) {
	for _, mode := range []struct {
		name   string
		cfg    gormown.Config
		ctx    context.Context
		system bool
	}{
		{"system", bypassGoverned, gormown.AsSystem(context.Background(), "test"), true},
		{"system inside a principal", bypassGoverned, gormown.AsSystem(user(7).ctx(), "test"), true},
		{"exempt", bypassExempt, context.Background(), false},
		{"exempt with a principal", bypassExempt, user(alice).ctx(), false},
	} {
		t.Run(mode.name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, d *testdb.DB) {
				open := func(d *testdb.DB) *world {
					config := &gorm.Config{
						DisableForeignKeyConstraintWhenMigrating: true,
						NowFunc:                                  func() time.Time { return time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC) },
					}
					return &world{t: t, dialect: d.Name, db: d.Open(t, config).WithContext(mode.ctx), plain: d.Open(t, config)}
				}
				w, twin := open(d), open(another(t, d))
				require.NoError(t, w.db.Use(gormown.New(mode.cfg)))
				for range 2 {
					require.NoError(t, w.db.WithContext(gormown.AsSystem(mode.ctx, "migrate")).AutoMigrate(bypassModels...))
					require.NoError(t, twin.db.AutoMigrate(bypassModels...))
				}
				require.ElementsMatch(t, twin.tables(), w.tables())
				test(t, w, twin, mode.system)
			})
		})
	}
}

// A bypassOutcome is all that a caller can tell of one call.
type bypassOutcome struct {
	Value any
	Rows  int64
	Error string
}

func bypassOf(value any, result *gorm.DB) bypassOutcome {
	outcome := bypassErr(value, result.Error)
	outcome.Rows = result.RowsAffected
	return outcome
}

func bypassErr(value any, err error) bypassOutcome {
	if err != nil {
		return bypassOutcome{Value: value, Error: err.Error()}
	}
	return bypassOutcome{Value: value}
}

type bypassCall = func(db *gorm.DB) bypassOutcome

// bypassOn makes a call that fills or changes a value, of which each run gets a new one.
func bypassOn[T any](fresh func() T, call func(db *gorm.DB, value *T) *gorm.DB) bypassCall {
	return func(db *gorm.DB) bypassOutcome {
		value := fresh()
		return bypassOf(&value, call(db, &value))
	}
}

func bypassInto[T any](call func(db *gorm.DB, value *T) *gorm.DB) bypassCall {
	return bypassOn(func() (zero T) { return }, call)
}

func bypassShop(shop BypassShop, call func(db *gorm.DB, shop *BypassShop) *gorm.DB) bypassCall {
	return bypassOn(func() BypassShop { return shop }, call)
}

func bypassExec(text string, args ...any) bypassCall {
	return func(db *gorm.DB) bypassOutcome { return bypassOf(nil, db.Exec(text, args...)) }
}

func bypassUpsert(conflict clause.OnConflict) bypassCall {
	return bypassOn(
		func() []BypassShop {
			return []BypassShop{{ID: 101, Name: "renamed", Budget: 5}, {ID: 150, Name: "new"}}
		},
		func(db *gorm.DB, shops *[]BypassShop) *gorm.DB { return db.Clauses(conflict).Create(shops) })
}

func bypassAssociation(name string, call func(*gorm.Association) error) bypassCall {
	return func(db *gorm.DB) bypassOutcome {
		shop := &BypassShop{ID: 101}
		err := call(db.Model(shop).Association(name))
		return bypassErr([]any{shop, db.Model(shop).Association(name).Count()}, err)
	}
}

func bypassDry(call func(db *gorm.DB) *gorm.DB) bypassCall {
	return func(db *gorm.DB) bypassOutcome {
		result := call(db.Session(&gorm.Session{DryRun: true}))
		return bypassOf([]any{result.Statement.SQL.String(), result.Statement.Vars}, result)
	}
}

type (
	bypassShops = []BypassShop
	bypassMaps  = []map[string]any
)

var bypassCalls = map[string]bypassCall{
	"Find":  bypassInto(func(db *gorm.DB, v *bypassShops) *gorm.DB { return db.Order("id").Find(v) }),
	"First": bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Where("budget > 15").Or("id = 0").First(v) }),
	"Count": bypassInto(func(db *gorm.DB, v *int64) *gorm.DB { return db.Unscoped().Model(&BypassShop{}).Count(v) }),
	"Pluck": bypassInto(func(db *gorm.DB, v *[]int) *gorm.DB { return db.Table("bypass_shops").Order("id").Pluck("budget", v) }),
	"Find maps": bypassInto(func(db *gorm.DB, v *bypassMaps) *gorm.DB {
		return db.Model(&BypassShop{}).Order("id").Find(v)
	}),
	"Preload": bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Preload(clause.Associations).First(v) }),
	"Joins": bypassInto(func(db *gorm.DB, v *[]BypassItem) *gorm.DB {
		return db.Joins("BypassShop").Order("bypass_items.id").Find(v)
	}),
	"subquery": bypassInto(func(db *gorm.DB, v *bypassShops) *gorm.DB {
		return db.Where("id IN (?)", db.Model(&BypassItem{}).Select("bypass_shop_id")).Order("id").Find(v)
	}),
	"FOR UPDATE": bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB {
		return db.Clauses(clause.Locking{Strength: "UPDATE"}).First(v)
	}),
	"Row": func(db *gorm.DB) bypassOutcome {
		var sum int
		return bypassErr(&sum, db.Model(&BypassShop{}).Select("sum(budget)").Row().Scan(&sum))
	},
	"generics": func(db *gorm.DB) bypassOutcome {
		ctx := db.Statement.Context
		_, updateErr := gorm.G[BypassShop](db).Where("id = ?", 101).Update(ctx, "number", 9)
		shops, err := gorm.G[BypassShop](db).Order("id").Find(ctx)
		return bypassErr(shops, errors.Join(updateErr, err))
	},

	"raw select": bypassInto(func(db *gorm.DB, v *[]string) *gorm.DB {
		return db.Raw("WITH q AS (SELECT name FROM bypass_shops WHERE id = @id) SELECT * FROM q UNION SELECT name FROM bypass_tags ORDER BY 1", sql.Named("id", 101)).Scan(v)
	}),
	"raw returning": bypassInto(func(db *gorm.DB, v *[]int) *gorm.DB {
		return db.Raw("UPDATE bypass_shops SET budget = budget + 1 WHERE id = ? RETURNING budget", 101).Scan(v)
	}),
	"raw insert": bypassExec("INSERT INTO bypass_tags (id, name) SELECT id + 50, name FROM bypass_shops"),
	"raw upsert": bypassExec("INSERT INTO bypass_tags (id, name) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET name = excluded.name", 101, "x"),
	"raw update": bypassExec("UPDATE bypass_items SET name = s.name FROM bypass_shops s WHERE s.id = bypass_shop_id"),
	"raw delete": bypassExec("DELETE FROM bypass_links;"),
	"raw definition": func(db *gorm.DB) bypassOutcome {
		return bypassErr(nil, errors.Join(
			db.Exec("CREATE TABLE bypass_extras AS SELECT id, name FROM bypass_shops").Error,
			db.Exec("ALTER TABLE bypass_extras ADD COLUMN note text").Error,
			db.Exec("CREATE INDEX bypass_by_note ON bypass_extras (note)").Error))
	},

	"Create": bypassShop(BypassShop{Name: "new", Number: 3, Budget: 4}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Create(v) }),
	"Create with Select": bypassShop(BypassShop{Name: "new", Number: 3}, func(db *gorm.DB, v *BypassShop) *gorm.DB {
		return db.Select("Name").Clauses(clause.Returning{}).Create(v)
	}),
	"Create with associations": bypassOn(
		func() BypassShop {
			return BypassShop{Name: "new", Items: []BypassItem{{ID: 101}}, Tags: []BypassTag{{Name: "new"}}}
		},
		func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Create(v) }),
	"CreateInBatches": bypassOn(
		func() bypassShops { return bypassShops{{Name: "x"}, {Name: "y"}, {Name: "z"}} },
		func(db *gorm.DB, v *bypassShops) *gorm.DB { return db.CreateInBatches(v, 2) }),
	"Create from a map": bypassOn(
		func() map[string]any { return map[string]any{"Name": "new", "author_id": 3} },
		func(db *gorm.DB, v *map[string]any) *gorm.DB { return db.Model(&BypassShop{}).Create(*v) }),
	"Create from maps": bypassOn(
		func() bypassMaps { return bypassMaps{{"name": "x"}, {"name": "y"}} },
		func(db *gorm.DB, v *bypassMaps) *gorm.DB { return db.Table("bypass_shops").Create(v) }),
	"Create with a key and no owner": bypassOn(
		func() BypassKeyed { return BypassKeyed{BaseEntity: keyed(red)} },
		func(db *gorm.DB, v *BypassKeyed) *gorm.DB { return db.Create(v) }),
	"FirstOrCreate": bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB {
		return db.Where(BypassShop{Name: "one"}).Assign(BypassShop{Budget: 77}).FirstOrCreate(v)
	}),
	"upsert of nothing": bypassUpsert(clause.OnConflict{DoNothing: true}),
	"upsert of all":     bypassUpsert(clause.OnConflict{UpdateAll: true}),
	"upsert with a condition": bypassUpsert(clause.OnConflict{
		Columns:   []clause.Column{{Name: "id"}},
		DoUpdates: clause.Assignments(map[string]any{"budget": gorm.Expr("bypass_shops.budget + excluded.budget")}),
		Where:     clause.Where{Exprs: []clause.Expression{gorm.Expr("bypass_shops.budget > 0")}},
	}),

	"Save":           bypassShop(BypassShop{ID: 101, Name: "saved"}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Save(v) }),
	"Save a new key": bypassShop(BypassShop{ID: 150, Name: "saved"}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Save(v) }),
	"Save with associations": bypassOn(
		func() BypassShop {
			return BypassShop{ID: 102, Name: "saved", Items: []BypassItem{{ID: 101, Name: "moved"}}}
		},
		func(db *gorm.DB, v *BypassShop) *gorm.DB {
			return db.Session(&gorm.Session{FullSaveAssociations: true}).Save(v)
		}),
	"Updates from a map": bypassShop(BypassShop{ID: 101}, func(db *gorm.DB, v *BypassShop) *gorm.DB {
		return db.Model(v).Updates(map[string]any{"OwnerID": nil, "author_id": 9, "kind": "mall", "number": gorm.Expr("budget")})
	}),
	"Update with Returning": bypassInto(func(db *gorm.DB, v *bypassShops) *gorm.DB {
		return db.Model(v).Clauses(clause.Returning{}).Where("budget = 10").UpdateColumn("budget", 11)
	}),
	"Update of all rows, prepared": func(db *gorm.DB) bypassOutcome {
		session := &gorm.Session{AllowGlobalUpdate: true, PrepareStmt: true, SkipDefaultTransaction: true, SkipHooks: true}
		return bypassOf(nil, db.Session(session).Table("bypass_shops AS s").Update("number", 1))
	},
	"Delete":           bypassShop(BypassShop{ID: 101}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Delete(v) }),
	"Delete of no row": bypassShop(BypassShop{ID: 150}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Delete(v) }),
	"Delete with associations": bypassShop(BypassShop{ID: 101}, func(db *gorm.DB, v *BypassShop) *gorm.DB {
		return db.Select(clause.Associations).Delete(v)
	}),
	"Delete with Returning": bypassInto(func(db *gorm.DB, v *bypassShops) *gorm.DB {
		return db.Unscoped().Clauses(clause.Returning{}).Where("deleted_at IS NOT NULL").Delete(v)
	}),

	"Append items":  bypassAssociation("Items", func(a *gorm.Association) error { return a.Append(&BypassItem{ID: 102}) }),
	"Replace items": bypassAssociation("Items", func(a *gorm.Association) error { return a.Unscoped().Replace(&BypassItem{Name: "new"}) }),
	"Clear items":   bypassAssociation("Items", (*gorm.Association).Clear),
	"Append tags":   bypassAssociation("Tags", func(a *gorm.Association) error { return a.Append(&BypassTag{Name: "new"}) }),
	"Replace tags":  bypassAssociation("Tags", func(a *gorm.Association) error { return a.Replace(&BypassTag{ID: 102}) }),
	"Delete tags":   bypassAssociation("Tags", func(a *gorm.Association) error { return a.Delete(&BypassTag{ID: 101}) }),

	"nested transactions": func(db *gorm.DB) bypassOutcome {
		var inner error
		err := db.Transaction(func(tx *gorm.DB) error {
			inner = tx.Transaction(func(tx *gorm.DB) error { return tx.Create(&BypassTag{Name: "refused"}).Error })
			return tx.Create(&BypassTag{Name: "kept"}).Error
		})
		return bypassErr(fmt.Sprint(inner), err)
	},
	"dry Find":   bypassDry(func(db *gorm.DB) *gorm.DB { return db.Joins("BypassShop").Find(&[]BypassItem{}, 1) }),
	"dry Create": bypassDry(func(db *gorm.DB) *gorm.DB { return db.Create(&BypassShop{Name: "x"}) }),
	"dry Save":   bypassDry(func(db *gorm.DB) *gorm.DB { return db.Save(&BypassShop{ID: 101}) }),
	"dry Delete": bypassDry(func(db *gorm.DB) *gorm.DB { return db.Delete(&BypassShop{}, 101) }),
}

// bypassFailures fail without the plugin too.
var bypassFailures = map[string]bypassCall{
	"no row":          bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.First(v, 150) }),
	"no such column":  bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.First(v, "missing = 1") }),
	"duplicate":       bypassShop(BypassShop{Name: "one"}, func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Create(v) }),
	"empty batch":     bypassInto(func(db *gorm.DB, v *bypassShops) *gorm.DB { return db.Create(v) }),
	"Update no WHERE": bypassInto(func(db *gorm.DB, v *BypassShop) *gorm.DB { return db.Model(v).Update("number", 1) }),
	"Delete no WHERE": bypassInto(func(db *gorm.DB, v *BypassItem) *gorm.DB { return db.Delete(v) }),
	"hook":            func(db *gorm.DB) bypassOutcome { return bypassOf(nil, db.Create(&BypassTag{Name: "refused"})) },
	"hook, with no transaction to undo the row": func(db *gorm.DB) bypassOutcome {
		return bypassOf(nil, db.Session(&gorm.Session{SkipDefaultTransaction: true}).Create(&BypassTag{Name: "refused"}))
	},
}

// bypassSystemCalls cannot be shown to keep to exempt tables.
var bypassSystemCalls = map[string]bypassCall{
	"several statements": bypassExec("DELETE FROM bypass_links; DELETE FROM bypass_tags"),
	"a view":             bypassExec("CREATE VIEW bypass_view AS SELECT 1 AS n; DROP VIEW bypass_view"),
	"ANALYZE":            bypassExec("ANALYZE bypass_shops"),
	"Migrator": func(db *gorm.DB) bypassOutcome {
		m := db.Migrator()
		err := errors.Join(m.RenameColumn(&BypassTag{}, "name", "label"), m.RenameColumn(&BypassTag{}, "label", "name"))
		return bypassErr([]bool{m.HasTable(&BypassShop{}), m.HasColumn(&BypassShop{}, "Budget"), m.HasIndex(&BypassShop{}, "Name")}, err)
	},
}

// bypassMySQLCalls stand in for the calls of the same names.
var bypassMySQLCalls = map[string]bypassCall{
	"raw upsert": bypassExec("INSERT INTO bypass_tags (id, name) VALUES (?, ?) ON DUPLICATE KEY UPDATE name = VALUES(name)", 101, "x"),
	"raw update": bypassExec("UPDATE bypass_items JOIN bypass_shops s ON s.id = bypass_shop_id SET bypass_items.name = s.name"),
	"raw definition": func(db *gorm.DB) bypassOutcome {
		return bypassErr(nil, errors.Join(
			db.Exec("CREATE TABLE bypass_extras AS SELECT id, name FROM bypass_shops").Error,
			db.Exec("ALTER TABLE bypass_extras ADD COLUMN note text").Error,
			db.Exec("CREATE INDEX bypass_by_note ON bypass_extras (note(10))").Error))
	},
	"upsert with a condition": bypassUpsert(clause.OnConflict{
		DoUpdates: clause.Assignments(map[string]any{"budget": gorm.Expr("IF(budget > 0, budget + VALUES(budget), budget)")}),
	}),
	"a view": func(db *gorm.DB) bypassOutcome {
		return bypassErr(nil, errors.Join(db.Exec("CREATE VIEW bypass_view AS SELECT 1 AS n").Error, db.Exec("DROP VIEW bypass_view").Error))
	},
	"several statements": func(db *gorm.DB) bypassOutcome { // they run only with multiStatements in the DSN
		return bypassErr(fmt.Sprint(db.Exec("DELETE FROM bypass_links; DELETE FROM bypass_tags").Error), nil)
	},
	"ANALYZE": bypassExec("ANALYZE TABLE bypass_shops"),
}

// bypassInvalid lists the calls that a server rejects for their RETURNING. It must do so in the same way with the plugin.
var bypassInvalid = map[string][]string{"mysql": {"raw returning"}, "mariadb": {"raw returning", "Update with Returning"}}

// bypassRun makes a call on freshly seeded rows, whose keys lie above those that the sequences reach.
func bypassRun(t *testing.T, shared *world, call bypassCall) (bypassOutcome, map[string][]string) {
	w := *shared
	w.t = t
	require.NoError(t, w.plain.Exec("DROP TABLE IF EXISTS bypass_extras").Error)
	for _, table := range w.tables() {
		require.NoError(t, w.plain.Exec("DELETE FROM ?", clause.Table{Name: table}).Error)
	}
	w.seed(
		&BypassShop{ID: 101, Name: "one", OwnerID: new(1), Budget: 10, Items: []BypassItem{{ID: 101}}, Tags: []BypassTag{{ID: 101, Name: "a"}}},
		&BypassShop{ID: 102, Name: "two", OwnerID: new(2), Budget: 20, Items: []BypassItem{{ID: 102}}, Tags: []BypassTag{{ID: 102, Name: "b"}}},
		&BypassShop{ID: 103, Name: "gone", DeletedAt: gorm.DeletedAt{Time: w.plain.NowFunc(), Valid: true}},
	)
	return call(w.db), w.snapshot()
}

func TestBypassIsPlainGORM(t *testing.T) {
	bypassEach(t, func(t *testing.T, w, twin *world, system bool) {
		compare := func(calls map[string]bypassCall, fails bool) {
			for name, call := range calls {
				fails := fails || slices.Contains(bypassInvalid[w.dialect], name)
				if own := bypassMySQLCalls[name]; own != nil && w.isMySQL() {
					call = own
				}
				t.Run(name, func(t *testing.T) {
					want, wantRows := bypassRun(t, twin, call)
					got, gotRows := bypassRun(t, w, call)
					require.Equal(t, fails, want.Error != "", "without the plugin: %s", want.Error)
					require.Equal(t, want, got)
					require.Equal(t, wantRows, gotRows)
				})
			}
		}
		compare(bypassCalls, false)
		compare(bypassFailures, true)
		if system {
			compare(bypassSystemCalls, false)
		}
	})
}

func TestBypassStillGeneratesKeys(t *testing.T) {
	bypassEach(t, func(t *testing.T, w, _ *world, _ bool) {
		for name, create := range map[string]func(db *gorm.DB, a, b *BypassKeyed) error{
			"Create":  func(db *gorm.DB, a, b *BypassKeyed) error { return errors.Join(db.Create(a).Error, db.Create(b).Error) },
			"Save":    func(db *gorm.DB, a, b *BypassKeyed) error { return errors.Join(db.Save(a).Error, db.Save(b).Error) },
			"a slice": func(db *gorm.DB, a, b *BypassKeyed) error { return db.Create([]*BypassKeyed{a, b}).Error },
			"upsert":  func(db *gorm.DB, a, b *BypassKeyed) error { return db.Save([]*BypassKeyed{a, b}).Error },
			"SkipHooks": func(db *gorm.DB, a, b *BypassKeyed) error {
				return db.Session(&gorm.Session{SkipHooks: true}).CreateInBatches([]*BypassKeyed{a, b}, 1).Error
			},
		} {
			w.run(name, func(t *testing.T, w *world) {
				a, b := &BypassKeyed{Name: "a"}, &BypassKeyed{Name: "b"}
				require.NoError(t, create(w.db, a, b))
				for _, row := range []*BypassKeyed{a, b} {
					require.NotEqual(t, uuid.Nil, row.ID)
					got := stored[BypassKeyed](w, "id = ? AND owning_user_id IS NULL AND created_by_id IS NULL AND updated_by_id IS NULL", row.ID)
					require.Equal(t, row.Name, got.Name)
				}
			})
		}
		w.run("a map", func(t *testing.T, w *world) {
			require.NoError(t, w.db.Model(&BypassKeyed{}).Create(map[string]any{"name": "a"}).Error)
			require.NotEqual(t, uuid.Nil, stored[BypassKeyed](w, "owning_user_id IS NULL").ID)
		})
	})
}
