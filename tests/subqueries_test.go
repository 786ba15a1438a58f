package tests

import (
	"context"
	"database/sql"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func shopMakerIDs(db *gorm.DB) *gorm.DB { return db.Model(&ShopMaker{}).Select("id") }

// shopMadeBy finds the items of the makers that a subquery yields.
func shopMadeBy(makers shopChain) shopCall {
	return shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Where("maker_id IN (?)", makers(db)) })
}

var shopSubqueries = shopCalls{
	"Subquery/Where":     shopMadeBy(shopMakerIDs),
	"Subquery/arguments": shopMadeBy(func(db *gorm.DB) *gorm.DB { return shopMakerIDs(db).Where("name = ? OR margin > ?", "Zeta", 25) }),
	"Subquery/Raw":       shopMadeBy(func(db *gorm.DB) *gorm.DB { return db.Raw("SELECT id FROM shop_makers WHERE id < ?", 3) }),
	"Subquery/nested": shopMadeBy(func(db *gorm.DB) *gorm.DB {
		return shopMakerIDs(db).Where("id IN (?)", db.Table("shop_licenses").Select("maker_id"))
	}),
	"Subquery/with a join": shopMadeBy(func(db *gorm.DB) *gorm.DB {
		return db.Table("shop_makers m").Joins("JOIN shop_makers p ON p.id = m.parent_id").Select("m.id")
	}),
	"Subquery/named": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Where("maker_id NOT IN (@makers) AND price > @least", sql.Named("makers", shopMakerIDs(db)), sql.Named("least", 1))
	}),
	"Subquery/Select": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Model(&ShopMaker{}).Select("name, (?) AS n", db.Model(&ShopItem{}).Select("count(*)").Where("maker_id = shop_makers.id"))
	}),
	"Subquery/Table": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Table("(?) AS i", db.Model(&ShopItem{}).Where("price > ?", 10)).Where("price < ?", 95)
	}),
	"Subquery/two in Table": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Table("(?) AS i, (?) AS m", db.Model(&ShopItem{}).Select("cost"), shopMakerIDs(db))
	}),
	"Subquery/Having": shopSelect(func(db *gorm.DB) *gorm.DB {
		return db.Select("kind").Group("kind").Having("sum(price) > (?)", db.Session(&gorm.Session{NewDB: true}).Model(&ShopItem{}).Select("max(price)"))
	}),
	"Subquery/Order": shopInOrder(shopFind[ShopCountry](func(db *gorm.DB) *gorm.DB {
		first := db.Model(&ShopMaker{}).Select("max(name)").Where("country_id = shop_countries.id")
		return db.Order(clause.OrderBy{Expression: gorm.Expr("(?)", first)})
	})),
	"Subquery/Joins": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Joins("JOIN (?) top ON top.price = shop_items.price", db.Model(&ShopItem{}).Select("max(price) AS price").Group("kind"))
	}),
	"Subquery/union": shopInto(func(db *gorm.DB, d *[]string) *gorm.DB {
		return db.Raw("? UNION ?", db.Model(&ShopItem{}).Select("name"), db.Model(&ShopTag{}).Select("name")).Scan(d)
	}),

	"Subquery text/IN":         shopWhere("maker_id IN (SELECT id FROM shop_makers)"),
	"Subquery text/NOT EXISTS": shopWhere("NOT EXISTS (SELECT 1 FROM shop_makers WHERE shop_makers.id = maker_id)"),
	"Subquery text/same table": shopWhere("price >= (SELECT max(price) FROM shop_items)"),
	"Subquery text/links":      shopWhere("EXISTS (SELECT 1 FROM shop_item_tags WHERE shop_item_id = shop_items.id AND shop_tag_id IN (1, 4))"),
	"Subquery text/Select": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Model(&ShopCountry{}).Select("name, (SELECT sum(margin) FROM shop_makers WHERE country_id = shop_countries.id) AS total")
	}),
	"Subquery text/Table": shopTable("(SELECT name, cost FROM shop_items) AS i"),
	"Subquery text/Having": shopSelect(func(db *gorm.DB) *gorm.DB {
		return db.Select("kind").Group("kind").Having("count(*) >= (SELECT count(*) FROM shop_makers)")
	}),
	"Subquery text/Order": shopInOrder(shopFind[ShopCountry](func(db *gorm.DB) *gorm.DB {
		return db.Order("(SELECT max(name) FROM shop_makers WHERE country_id = shop_countries.id)")
	})),
}

func TestShopSubqueries(t *testing.T) { shopCompare(t, shopSubqueries) }

func TestShopOuterPrincipalGovernsSubquery(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for name, inner := range map[string]*gorm.DB{
			"none":   w.db,
			"bob":    w.as(shopStaff(bob)),
			"system": w.db.WithContext(gormown.AsSystem(context.Background(), "test")),
		} {
			for _, makers := range []any{shopMakerIDs(inner), gorm.G[ShopMaker](inner).Select("id")} {
				require.Equal(t, []string{"bell", "drum"}, column[ShopItem](t, w.as(shopClerk).Where("maker_id IN (?)", makers), "name"), name)
			}
		}
	})
}

// An empty subquery is valid on SQLite, where NOT IN () would match every row.
func TestShopRefusalOfSubqueryIsNotDropped(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		db := w.as(user(alice).crud("ShopItem", "USER"))
		for kind, subqueries := range map[error][]any{
			gormown.ErrDenied:     {shopMakerIDs(db), gorm.G[ShopMaker](db).Select("id"), db.Raw("SELECT id FROM shop_makers")},
			gormown.ErrUnscopable: {db.Model(&ShopStray{}), gorm.G[ShopStray](db).Select("id")},
		} {
			for _, sub := range subqueries {
				requireKind(t, db.Where("maker_id NOT IN (?)", sub).Find(&[]ShopItem{}).Error, kind)
				w.refused(kind, func() *gorm.DB { return db.Where("maker_id NOT IN (?)", sub).Delete(&ShopItem{}) })
			}
		}
		requireKind(t, w.db.Where("id NOT IN (?)", shopMakerIDs(db)).Find(&[]ShopCountry{}).Error, gormown.ErrNoPrincipal)
	})
}

func TestShopSubqueryInSet(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for _, c := range []caller{shopBuyer, shopClerk} {
			db := w.as(c)
			for _, value := range []any{
				db.Model(&ShopMaker{}).Select("max(name)"),
				gorm.Expr("(SELECT max(name) FROM shop_makers)"),
				gorm.Expr("(?)", gorm.G[ShopMaker](w.db).Select("max(name)")),
			} {
				w.writes(1, w.plain.Model(&ShopItem{ID: 2}).Update("name", "bell"))
				w.affects(1, db.Model(&ShopItem{ID: 2}).Update("name", value))
				require.Equal(t, "Bolt", stored[ShopItem](w, 2).Name)
			}
		}
	})
}
