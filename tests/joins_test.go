package tests

import (
	"database/sql"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func shopPreload[T any](relation string, conds ...any) shopCall {
	return shopFind[T](func(db *gorm.DB) *gorm.DB { return db.Preload(relation, conds...) })
}

// shopJoin joins the makers, as m, to the items.
func shopJoin(join string, args ...any) shopCall {
	return shopSelect(func(db *gorm.DB) *gorm.DB {
		return db.Select("shop_items.name, shop_items.cost, m.name AS maker, m.margin").Joins(join, args...)
	})
}

var joinedMaker = clause.Table{Name: "Maker"}

var shopJoins = shopCalls{
	"Preload/belongs to":   shopPreload[ShopItem]("Maker"),
	"Preload/has one":      shopPreload[ShopMaker]("License"),
	"Preload/has many":     shopPreload[ShopMaker]("Items"),
	"Preload/many to many": shopPreload[ShopItem]("Tags"),
	"Preload/polymorphic":  shopPreload[ShopItem]("Photos"),
	"Preload/nested":       shopPreload[ShopMaker]("Items.Maker.Parent"),
	"Preload/all":          shopPreload[ShopItem](clause.Associations),
	"Preload/condition":    shopPreload[ShopMaker]("Items", "cost > ? OR price > ?", 6, 30),
	"Preload/unscoped":     shopPreload[ShopMaker]("Items", func(db *gorm.DB) *gorm.DB { return db.Unscoped().Order("cost") }),
	"Preload/with a join":  shopPreload[ShopItem]("Maker", func(db *gorm.DB) *gorm.DB { return db.Joins("Parent") }),
	"Preload/from exempt":  shopFind[ShopMaker](func(db *gorm.DB) *gorm.DB { return db.Preload("Country") }),
	"Preload/after a join": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Joins("Maker").Preload("Maker.Items") }),

	"Relation/left":    shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Joins("Maker") }),
	"Relation/inner":   shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.InnerJoins("Maker") }),
	"Relation/has one": shopFind[ShopMaker](func(db *gorm.DB) *gorm.DB { return db.Joins("License") }),
	"Relation/self":    shopFind[ShopMaker](func(db *gorm.DB) *gorm.DB { return db.Joins("Parent.Parent") }),
	"Relation/nested": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Joins("Maker.Parent").Joins("Maker.Country").Joins("Maker.License")
	}),
	"Relation/First": shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.Joins("Maker").First(d, 3) }),
	"Relation/Count": shopCount(func(db *gorm.DB) *gorm.DB { return db.InnerJoins("Maker") }),
	"Relation/filter": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Joins("Maker").Where("?.name = ? OR ?.margin > 30", joinedMaker, "Zeta", joinedMaker)
	}),
	"Relation/missing": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Joins("Maker").Where("?.id IS NULL", joinedMaker) }),
	"Relation/sort": shopInOrder(shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Joins("Maker").Order(db.Statement.Quote(joinedMaker) + ".name DESC, shop_items.id")
	})),
	"Relation/condition": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Joins("Maker", db.Select("id", "margin").Where(&ShopMaker{Name: "Zeta"}).Or(&ShopMaker{Name: "Acme"})).Where("price > ?", 1)
	}),

	"Join/inner":                      shopJoin("JOIN shop_makers m ON m.id = shop_items.maker_id"),
	"Join/left":                       shopJoin("LEFT OUTER JOIN shop_makers AS m ON m.id = maker_id AND m.name <> ?", "Bolt"),
	"Join/right":                      shopJoin("RIGHT JOIN shop_makers m ON m.id = maker_id"),
	"Join/full on sqlite, postgres":   shopJoin("FULL JOIN shop_makers m ON m.id = maker_id"),
	"Join/cross":                      shopJoin("CROSS JOIN shop_makers m"),
	"Join/comma":                      shopJoin(", shop_makers m"),
	"Join/using":                      shopJoin("JOIN shop_makers m USING (id)"),
	"Join/named":                      shopJoin("JOIN shop_makers m ON m.id = @id OR m.parent_id = @id", sql.Named("id", 1)),
	"Join/brackets":                   shopJoin("LEFT JOIN (shop_makers m JOIN shop_licenses l ON l.maker_id = m.id) ON m.id = shop_items.maker_id"),
	"Join/lateral on postgres, mysql": shopJoin("LEFT JOIN LATERAL (SELECT * FROM shop_makers WHERE id <= maker_id ORDER BY id LIMIT 1) m ON true"),
	"Join/straight on mysql, mariadb": shopJoin("STRAIGHT_JOIN shop_makers m FORCE INDEX (PRIMARY) ON m.id = maker_id"),
	"Join/self": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Table("shop_items a").Joins("JOIN shop_items b ON a.kind = b.kind AND a.id < b.id").Select("a.name, b.name AS other, b.cost")
	}),
	"Join/star": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Table("shop_items").Joins("JOIN shop_item_tags ON shop_item_id = id")
	}),
	"Join/links": shopFind[ShopTag](func(db *gorm.DB) *gorm.DB {
		return db.Joins("JOIN shop_item_tags l ON l.shop_tag_id = shop_tags.id").Where("l.shop_item_id IN ?", []int{1, 2})
	}),
	"Join/from exempt": shopFind[ShopCountry](func(db *gorm.DB) *gorm.DB {
		return db.Joins("JOIN shop_makers ON shop_makers.country_id = shop_countries.id")
	}),
	"Join/clause": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Clauses(clause.From{Joins: []clause.Join{{Table: clause.Table{Name: "shop_makers"}, Using: []string{"id"}}}})
	}),
	"Join/grouped by key": shopFind[shopRow](func(db *gorm.DB) *gorm.DB {
		return db.Model(&ShopMaker{}).Select("shop_makers.*, count(i.id) AS n").
			Joins("LEFT JOIN shop_items i ON i.maker_id = shop_makers.id").Group("shop_makers.id")
	}),
	"Join/grouped by both keys": shopSelect(func(db *gorm.DB) *gorm.DB {
		return db.Select("shop_items.name, cost, m.margin, count(*) AS n").Joins("JOIN shop_makers m ON m.id = maker_id").Group("shop_items.id").Group("m.id")
	}),

	"Association/has many": func(db *gorm.DB) (any, error) {
		var items []ShopItem
		err := db.Model(&ShopMaker{ID: 2}).Association("Items").Find(&items)
		return items, err
	},
	"Association/many to many": func(db *gorm.DB) (any, error) {
		var tags []ShopTag
		err := db.Model(&[]ShopItem{{ID: 1}, {ID: 2}}).Association("Tags").Find(&tags)
		return tags, err
	},
	"Association/Count": func(db *gorm.DB) (any, error) {
		photos := db.Model(&ShopItem{ID: 2}).Association("Photos")
		n := photos.Count()
		return n, photos.Error
	},
}

func TestShopJoins(t *testing.T) { shopCompare(t, shopJoins) }

func TestShopSecondTableNeedsItsOwnGrant(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		db := w.as(user(alice).can("ShopItem", "READ_SYSTEM"))
		for _, name := range []string{"Preload/belongs to", "Relation/left", "Join/left"} {
			_, err := shopJoins[name](db)
			require.Equal(t, "ShopMaker", requireKind(t, err, gormown.ErrDenied).Entity, name)
		}
		_, err := shopJoins["Join/from exempt"](w.db)
		requireKind(t, err, gormown.ErrNoPrincipal)
		requireKind(t, db.Joins("JOIN shop_strays s ON s.id = shop_items.id").Find(&[]ShopItem{}).Error, gormown.ErrUnscopable)
	})
}
