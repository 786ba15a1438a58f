package tests

import (
	"context"
	"database/sql"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// shopHidden reads only rows that Alice can see, so that the masks alone make the difference.
func shopHidden(chain shopChain) shopCall {
	return shopSelect(func(db *gorm.DB) *gorm.DB { return chain(db.Where("shop_items.id IN (2, 3, 4, 8)")) })
}

var shopHiddenReads = shopCalls{
	"Hidden/filter":                        shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("id").Where("cost > ?", 2) }),
	"Hidden/is null":                       shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("id").Where(shopRow{"memo": nil}) }),
	"Hidden/struct":                        shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("id").Where(&ShopItem{Cost: 7}) }),
	"Hidden/text value":                    shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("id").Where("cost IN ('5', '7')") }),
	"Hidden/time":                          shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("bought_at").Where("bought_at > ?", time.Unix(0, 0)) }),
	"Hidden/spellings on mysql, mariadb":   shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("COST AS a, `cost` AS b, shop_items.`Cost` AS c") }),
	"Hidden/spellings on sqlite, postgres": shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select(`COST AS a, "cost" AS b, shop_items . cost AS c`) }),
	"Hidden/sort":                          shopInOrder(shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("id").Order("cost, id") })),
	"Hidden/aggregate":                     shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("sum(cost) AS s, max(memo) AS m, count(cost) AS n") }),
	"Hidden/group":                         shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("count(*) AS n").Group("cost") }),
	"Hidden/having":                        shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("kind").Group("kind").Having("sum(cost) > 6") }),
	"Hidden/distinct":                      shopHidden(func(db *gorm.DB) *gorm.DB { return db.Distinct("cost") }),
	"Hidden/alias":                         shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("memo AS name") }),
	"Hidden/expression":                    shopHidden(func(db *gorm.DB) *gorm.DB { return db.Select("coalesce(price - cost, -1) AS gain") }),
	"Hidden/join on": shopHidden(func(db *gorm.DB) *gorm.DB {
		return db.Select("c.name").Joins("JOIN shop_countries c ON c.id = shop_items.cost")
	}),
	"Hidden/correlated": shopHidden(func(db *gorm.DB) *gorm.DB {
		return db.Select("id").Where("EXISTS (SELECT 1 FROM shop_countries c WHERE c.id = cost)")
	}),
	"Hidden/nullable": shopInto(func(db *gorm.DB, d *[]sql.NullTime) *gorm.DB {
		return db.Table("shop_items").Where("id IN (2, 4)").Pluck("bought_at", d)
	}),
}

func TestShopHiddenColumns(t *testing.T) { shopCompare(t, shopHiddenReads) }

func TestShopPluckOfHiddenColumn(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		items := w.as(shopTeamBuyer).Model(&ShopItem{}).Where("id IN (2, 4)").Order("id").Session(&gorm.Session{})
		costs := []int{1, 2, 3}
		w.affects(2, items.Pluck("cost", &costs))
		require.Equal(t, []int{0, 5}, costs)

		var pointers []*int
		w.affects(2, items.Pluck("cost", &pointers))
		require.Equal(t, []*int{nil, new(5)}, pointers)

		var times []time.Time
		w.affects(2, items.Pluck("bought_at", &times))
		require.Zero(t, times[0])
		require.Equal(t, 5, times[1].UTC().Day())
	})
}

func TestShopHiddenColumnOverwritesOldValue(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		db := w.as(shopClerk)
		for name, reload := range map[string]func(*ShopItem) *gorm.DB{
			"First":    func(d *ShopItem) *gorm.DB { return db.First(d) },
			"pointer":  func(d *ShopItem) *gorm.DB { return db.Find(&d) },
			"Raw":      func(d *ShopItem) *gorm.DB { return db.Raw("SELECT * FROM shop_items WHERE id = 2").Find(d) },
			"Scan":     func(d *ShopItem) *gorm.DB { return db.Table("shop_items").Where("id = 2").Scan(d) },
			"prepared": func(d *ShopItem) *gorm.DB { return db.Session(&gorm.Session{PrepareStmt: true}).Take(d) },
		} {
			item := stored[ShopItem](w, 2)
			w.affects(1, reload(&item))
			require.Equal(t, ShopItem{ID: 2, ShopOwners: ShopOwners{UserID: &alice}, Name: "bell", Kind: "toy", Price: 20, MakerID: new(2)}, item, name)
		}

		brief := shopBrief{"old", 7}
		w.affects(1, db.Model(&ShopItem{}).Select("memo AS name, cost").Take(&brief))
		require.Zero(t, brief)

		maker := ShopMaker{ID: 2, License: ShopLicense{Fee: 200}}
		w.affects(1, db.Joins("License").First(&maker))
		require.Equal(t, [2]int{2, 0}, [2]int{maker.License.ID, maker.License.Fee})

		row := shopRow{"cost": 7}
		w.affects(1, db.Table("shop_items").Take(&row))
		require.Nil(t, row["cost"])

		embedded := struct {
			Brief *shopBrief `gorm:"embedded"`
		}{&shopBrief{"old", 7}}
		require.ErrorIs(t, db.Table("shop_items").Take(&embedded, "id = 1").Error, gorm.ErrRecordNotFound)
		require.Equal(t, &shopBrief{"old", 7}, embedded.Brief)
		w.affects(1, db.Table("shop_items").Take(&embedded, "id = 2"))
		require.Equal(t, &shopBrief{Name: "bell"}, embedded.Brief)

		single := sql.NullString{String: "old", Valid: true}
		w.affects(1, db.Model(&ShopItem{}).Where("id = 2").Pluck("memo", &single))
		require.Zero(t, single)

		// What is not read stays as it was.
		item := ShopItem{ID: 4, Cost: 99}
		w.affects(1, w.as(shopTeamBuyer).Select("name").First(&item))
		require.Equal(t, ShopItem{ID: 4, Name: "drum", Cost: 99}, item)
		missing := ShopItem{ID: 1, Name: "draft", Cost: 99}
		require.ErrorIs(t, db.First(&missing).Error, gorm.ErrRecordNotFound)
		require.Equal(t, ShopItem{ID: 1, Name: "draft", Cost: 99}, missing)
	})
}

func TestShopMasksFollowTheTablesColumns(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		read := func() (row shopRow) {
			w.affects(1, w.as(shopClerk).Table("shop_items").Where("id = 2").Take(&row))
			require.Nil(t, row["cost"])
			return row
		}
		require.NotContains(t, read(), "color")
		system := w.db.WithContext(gormown.AsSystem(context.Background(), "migration"))
		require.NoError(t, system.Exec("ALTER TABLE shop_items ADD COLUMN color varchar(9) DEFAULT 'teal'").Error)
		require.Equal(t, "teal", read()["color"])
		require.NoError(t, system.Exec("ALTER TABLE shop_items DROP COLUMN color").Error)
		require.NotContains(t, read(), "color")
	})
}
