package tests

import (
	"context"
	"database/sql"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// shopProbe reads through a join, a subquery and a preload.
var shopProbe = shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
	return db.Joins("Maker").Preload("Tags").Where("price <= (?)", db.Model(&ShopItem{}).Select("max(price)"))
})

func shopSession(session gorm.Session) shopCall {
	return func(db *gorm.DB) (any, error) { return shopProbe(db.Session(&session)) }
}

func shopWithin(run func(db *gorm.DB, body func(*gorm.DB) error) error) shopCall {
	return func(db *gorm.DB) (result any, err error) {
		err = run(db, func(tx *gorm.DB) (err error) {
			result, err = shopProbe(tx.Session(&gorm.Session{}))
			return err
		})
		return result, err
	}
}

// shopCounted is a maker whose hook makes a query of its own.
type shopCounted struct {
	ID    int
	Items int64 `gorm:"-"`
}

func (shopCounted) TableName() string { return "shop_makers" }

func (m *shopCounted) AfterFind(tx *gorm.DB) error {
	return tx.Model(&ShopItem{}).Where("maker_id = ?", m.ID).Count(&m.Items).Error
}

var shopSessions = shopCalls{
	"Session/PrepareStmt":            shopSession(gorm.Session{PrepareStmt: true}),
	"Session/SkipHooks":              shopSession(gorm.Session{SkipHooks: true}),
	"Session/SkipDefaultTransaction": shopSession(gorm.Session{SkipDefaultTransaction: true}),
	"Session/NewDB":                  shopSession(gorm.Session{NewDB: true}),
	"Session/QueryFields":            shopSession(gorm.Session{QueryFields: true}),
	"Session/PropagateUnscoped": func(db *gorm.DB) (any, error) {
		return shopFind[shopCounted](func(db *gorm.DB) *gorm.DB { return db.Unscoped() })(db.Session(&gorm.Session{PropagateUnscoped: true}))
	},
	"Transaction/plain": shopWithin(func(db *gorm.DB, body func(*gorm.DB) error) error { return db.Transaction(body) }),
	"Transaction/read only": shopWithin(func(db *gorm.DB, body func(*gorm.DB) error) error {
		return db.Transaction(body, &sql.TxOptions{ReadOnly: true})
	}),
	"Transaction/nested and prepared": shopWithin(func(db *gorm.DB, body func(*gorm.DB) error) error {
		return db.Session(&gorm.Session{PrepareStmt: true}).Transaction(func(tx *gorm.DB) error { return tx.Transaction(body) })
	}),
	"Transaction/Begin": shopWithin(func(db *gorm.DB, body func(*gorm.DB) error) error {
		tx := db.Begin()
		return errors.Join(tx.SavePoint("a").Error, body(tx), tx.RollbackTo("a").Error, tx.Commit().Error)
	}),
	"Transaction/Connection": shopWithin(func(db *gorm.DB, body func(*gorm.DB) error) error { return db.Connection(body) }),
	"Hook/AfterFind":         shopFind[shopCounted](func(db *gorm.DB) *gorm.DB { return db }),
	"Reuse/Count then Find": func(db *gorm.DB) (any, error) {
		var total int64
		var page []ShopItem
		query := db.Model(&ShopItem{}).Joins("Maker").Where("price > ?", 15).Or("kind = ?", "food")
		err := query.Count(&total).Order("shop_items.id").Limit(2).Find(&page).Error
		return shopRow{"total": total, "page": page}, err
	},
	"Reuse/Raw twice": func(db *gorm.DB) (any, error) {
		var first, second []shopBrief
		query := db.Raw("SELECT * FROM shop_items WHERE price > ?", 15).Session(&gorm.Session{})
		err := errors.Join(query.Scan(&first).Error, query.Find(&second).Error)
		return shopRow{"first": first, "second": second}, err
	},
	// The text of a dry run is run past the plugin.
	"DryRun/statement": func(db *gorm.DB) (any, error) {
		dry := db.Session(&gorm.Session{DryRun: true}).Where("price > ?", 15).Find(&[]ShopItem{})
		if dry.Error != nil {
			return nil, dry.Error
		}
		return shopRaw(dry.Statement.SQL.String(), dry.Statement.Vars...)(shopSystem(db))
	},
	"DryRun/ToSQL": func(db *gorm.DB) (any, error) {
		text := db.ToSQL(func(tx *gorm.DB) *gorm.DB { return tx.Where("maker_id IN (?)", shopMakerIDs(db)).Find(&[]ShopItem{}) })
		return shopRaw(text)(shopSystem(db))
	},
}

func shopSystem(db *gorm.DB) *gorm.DB {
	return db.WithContext(gormown.AsSystem(context.Background(), "test"))
}

func TestShopSessions(t *testing.T) { shopCompare(t, shopSessions) }

func TestShopRefusedDryRunHasNoText(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		dry := w.db.Session(&gorm.Session{DryRun: true}).Find(&[]ShopItem{})
		requireKind(t, dry.Error, gormown.ErrNoPrincipal)
		require.Empty(t, dry.Statement.SQL.String())
	})
}

func TestShopSavePointsRollBack(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		// Save points need no principal: this transaction has one only on its writes.
		for _, db := range []*gorm.DB{w.db, w.as(shopClerk), w.as(shopClerk).Session(&gorm.Session{PrepareStmt: true})} {
			add := func(tx *gorm.DB, name string) {
				w.affects(1, tx.WithContext(shopClerk.ctx()).Create(&ShopTag{Name: name}))
			}
			undo := errors.New("undo")
			require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
				add(tx, "outer")
				require.ErrorIs(t, tx.Transaction(func(tx *gorm.DB) error { add(tx, "undone"); return undo }), undo)
				require.NoError(t, tx.SavePoint("mark").Error)
				add(tx, "rolled back")
				require.NoError(t, tx.RollbackTo("mark").Error)
				return tx.Transaction(func(tx *gorm.DB) error { add(tx, "inner"); return nil })
			}))
			require.Equal(t, []string{"inner", "outer"}, column[ShopTag](t, w.plain.Where("id > 4"), "name"))
			w.affects(2, w.plain.Delete(&ShopTag{}, "id > 4"))
		}
	})
}

func TestShopOneStatementServesTwoCallers(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		pool, err := w.db.DB()
		require.NoError(t, err)
		pool.SetMaxOpenConns(1)
		prepared := w.db.Session(&gorm.Session{PrepareStmt: true})
		for name, query := range map[string]*gorm.DB{
			"chain": prepared.Model(&ShopItem{}).InnerJoins("Maker").Order("shop_items.id"),
			"raw":   prepared.Raw("SELECT i.* FROM shop_items i JOIN shop_makers m ON m.id = maker_id WHERE price > ? AND kind <> 'gone' ORDER BY 1", 1),
		} {
			read := func(c caller) (rows []shopBrief) {
				var items []ShopItem
				require.NoError(t, query.WithContext(c.ctx()).Find(&items).Error, name)
				for _, item := range items {
					rows = append(rows, shopBrief{item.Name, item.Cost})
				}
				return rows
			}
			for range 2 {
				require.Equal(t, []shopBrief{{"bell", 7}, {"drum", 5}}, read(shopBuyer), name)
				require.Equal(t, []shopBrief{{"drum", 0}, {"egg", 0}, {"ink", 0}}, read(shopStaff(bob)), name)
				require.Equal(t, []shopBrief{{"bell", 0}, {"drum", 0}}, read(shopClerk), name)
				requireKind(t, query.WithContext(context.Background()).Find(&[]ShopItem{}).Error, gormown.ErrNoPrincipal)
			}
		}
	})
}

// shopForgetful is a maker whose hook drops the caller's context.
type shopForgetful struct{ ID int }

func (shopForgetful) TableName() string { return "shop_makers" }

func (*shopForgetful) AfterFind(tx *gorm.DB) error {
	return tx.WithContext(context.Background()).Find(&[]ShopItem{}).Error
}

func TestShopHookWithoutPrincipal(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		refusal := requireKind(t, w.as(shopClerk).First(&shopForgetful{}).Error, gormown.ErrNoPrincipal)
		require.Contains(t, refusal.Hint, "WithContext")
	})
}

func shopMigrationIsRefused(t *testing.T, w *world) {
	require.NoError(t, w.plain.Migrator().DropTable(&ShopPhoto{}))
	for _, db := range []*gorm.DB{w.db, w.as(shopBuyer)} {
		w.unchanged(func() {
			require.False(t, db.Migrator().HasTable(&ShopTag{}))
			requireKind(t, db.AutoMigrate(&ShopPhoto{}), gormown.ErrUnscopable)
			requireKind(t, db.Migrator().DropTable(&ShopTag{}), gormown.ErrUnscopable)
		})
	}
	require.NoError(t, shopSystem(w.db).AutoMigrate(shopConfig().Models...))
	require.True(t, w.plain.Migrator().HasTable(&ShopPhoto{}))
}

func TestShopMigrationNeedsAsSystem(t *testing.T) { shopEach(t, shopMigrationIsRefused) }

func TestShopTablePrefix(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		prefixes := []string{"app_"}
		if d.Dialect != "sqlite" {
			prefixes = append(prefixes, homeSchemaOf(t, d.Open(t))+".")
		}
		for _, prefix := range prefixes {
			db := d.Open(t, &gorm.Config{NamingStrategy: schema.NamingStrategy{TablePrefix: prefix}, PrepareStmt: true})
			cfg := governing(&ShopLicense{})
			cfg.Policy.Roles = append(permissionRoles(cfg.Models), gormown.Role{Name: "buyer"})
			require.NoError(t, db.Use(gormown.New(cfg)))
			require.NoError(t, shopSystem(db).AutoMigrate(&ShopLicense{}))
			require.NoError(t, shopSystem(db).Create([]ShopLicense{{1, ShopOwners{UserID: &bob}, nil, 5}, {2, ShopOwners{UserID: &alice}, nil, 6}}).Error)

			table := prefix + "shop_licenses"
			for fee, c := range map[int]caller{6: shopBuyer, 0: shopClerk} {
				db := db.WithContext(c.ctx())
				for _, query := range []*gorm.DB{db, db.Table(table), db.Joins("JOIN " + table + " other ON other.id <= " + table + ".id")} {
					var rows []ShopLicense
					require.NoError(t, query.Find(&rows).Error, prefix)
					require.Equal(t, []ShopLicense{{2, ShopOwners{UserID: &alice}, nil, fee}}, rows, prefix)
				}
			}
		}
	})
}
