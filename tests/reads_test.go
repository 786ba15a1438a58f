package tests

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

type shopBrief struct {
	Name string
	Cost int
}

func shopTable(name string) shopCall {
	return shopFind[shopRow](func(db *gorm.DB) *gorm.DB { return db.Table(name) })
}

var shopReads = shopCalls{
	"First/plain":         shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.First(d) }),
	"First/by his key":    shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.First(d, 1) }),
	"First/key in struct": shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { d.ID = 9; return db.First(d) }),
	"First/map":           shopInto(func(db *gorm.DB, d *shopRow) *gorm.DB { return db.Model(&ShopItem{}).First(d) }),
	"First/pointer":       shopInto(func(db *gorm.DB, d **ShopItem) *gorm.DB { return db.First(d) }),
	"First/Take":          shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.Order("price").Take(d) }),
	"First/Last":          shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.Last(d) }),
	"First/FirstOrInit": shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB {
		return db.Attrs("price", 1).FirstOrInit(d, ShopItem{Name: "axe"})
	}),
	"Find/structs":          shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db }),
	"Find/pointers":         shopFind[*ShopItem](func(db *gorm.DB) *gorm.DB { return db }),
	"Find/array":            shopInto(func(db *gorm.DB, d *[2]ShopItem) *gorm.DB { return db.Order("id").Find(d) }),
	"Find/keys":             shopInto(func(db *gorm.DB, d *[]ShopItem) *gorm.DB { return db.Find(d, []int{1, 2, 4, 5}) }),
	"Find/smaller structs":  shopFind[shopBrief](func(db *gorm.DB) *gorm.DB { return db.Model(&ShopItem{}) }),
	"Find/maps":             shopSelect(func(db *gorm.DB) *gorm.DB { return db }),
	"Find/scalar":           shopInto(func(db *gorm.DB, d *int) *gorm.DB { return db.Model(&ShopItem{}).Select("max(price)").Find(d) }),
	"Select/fields":         shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Select("Name", "Cost") }),
	"Select/argument":       shopSelect(func(db *gorm.DB) *gorm.DB { return db.Select("price + ? AS p", 1).Where("price > ?", 10) }),
	"Select/Omit":           shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Omit("UserID", "TeamID") }),
	"Select/MapColumns":     shopSelect(func(db *gorm.DB) *gorm.DB { return db.MapColumns(map[string]string{"cost": "price"}).Select("cost") }),
	"Select/owner as alias": shopSelect(func(db *gorm.DB) *gorm.DB { return db.Select("name, '" + alice.String() + "' AS user_id") }),
	"Select/window":         shopSelect(func(db *gorm.DB) *gorm.DB { return db.Select("name, rank() OVER (ORDER BY price) AS r") }),
	"FindInBatches/all":     shopBatches(func(db *gorm.DB) *gorm.DB { return db }),
	"FindInBatches/limited": shopBatches(func(db *gorm.DB) *gorm.DB { return db.Offset(1).Limit(3) }),
	"Count/all":             shopCount(func(db *gorm.DB) *gorm.DB { return db }),
	"Count/distinct":        shopCount(func(db *gorm.DB) *gorm.DB { return db.Distinct("kind") }),
	"Count/groups":          shopCount(func(db *gorm.DB) *gorm.DB { return db.Group("kind") }),
	"Count/table":           shopInto(func(db *gorm.DB, n *int64) *gorm.DB { return db.Table("shop_items").Count(n) }),
	"Pluck/strings":         shopInto(func(db *gorm.DB, d *[]string) *gorm.DB { return db.Model(&ShopItem{}).Pluck("Name", d) }),
	"Pluck/scanners":        shopInto(func(db *gorm.DB, d *[]uuid.UUID) *gorm.DB { return db.Model(&ShopItem{}).Pluck("user_id", d) }),
	"Pluck/table":           shopInto(func(db *gorm.DB, d *[]int) *gorm.DB { return db.Table("shop_items").Pluck("price * 2", d) }),
	"Pluck/bytes":           shopInto(func(db *gorm.DB, d *[][]byte) *gorm.DB { return db.Model(&ShopItem{}).Pluck("memo", d) }),
	"Scan/structs":          shopInto(func(db *gorm.DB, d *[]shopBrief) *gorm.DB { return db.Model(&ShopItem{}).Scan(d) }),
	"Scan/scalar":           shopInto(func(db *gorm.DB, d *int) *gorm.DB { return db.Table("shop_items").Select("sum(price)").Scan(d) }),
	"Rows/Row": func(db *gorm.DB) (any, error) {
		var name string
		err := db.Table("shop_items").Select("name").Order("id").Row().Scan(&name)
		return name, err
	},
	"Rows/ScanRows": func(db *gorm.DB) (any, error) {
		rows, err := db.Model(&ShopItem{}).Rows()
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		var all []ShopItem
		for rows.Next() {
			all = append(all, ShopItem{})
			if err := db.ScanRows(rows, &all[len(all)-1]); err != nil {
				return nil, err
			}
		}
		return all, rows.Err()
	},
	"Group/Distinct": shopSelect(func(db *gorm.DB) *gorm.DB { return db.Distinct("kind") }),
	"Group/Having": shopSelect(func(db *gorm.DB) *gorm.DB {
		return db.Select("kind, sum(price) AS total").Where("price > ?", 1).Group("kind").Having("count(*) > ?", 1)
	}),
	"Group/by key":                     shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Group("id") }),
	"Order/paged":                      shopInOrder(shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Order("price DESC").Offset(1).Limit(2) })),
	"Order/offset on sqlite, postgres": shopInOrder(shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Order("id").Offset(2) })),
	"Order/expression": shopInOrder(shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Order(clause.OrderBy{Expression: gorm.Expr("abs(price - ?), id", 28)})
	})),
	"Table/plain":                               shopTable("shop_items"),
	"Table/alias":                               shopTable("shop_items i"),
	"Table/AS":                                  shopTable("shop_items AS i"),
	"Table/quoted on sqlite, postgres":          shopTable(`"shop_items" AS "I"`),
	"Table/upper case on sqlite, postgres":      shopTable("SHOP_ITEMS AS i"),
	"Table/bare upper on sqlite":                shopTable("SHOP_ITEMS"),
	"Table/backticks on sqlite, mysql, mariadb": shopTable("`shop_items`"),
	"Table/schema on sqlite":                    shopTable("main.shop_items"),
	"Table/named as exempt":                     shopTable("shop_items AS shop_countries"),
	"Table/links":                               shopTable("shop_item_tags"),
	"Table/other model":                         shopFind[ShopCountry](func(db *gorm.DB) *gorm.DB { return db.Table("shop_items") }),
	"Table/model and alias":                     shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB { return db.Table("shop_items AS i").First(d) }),
	"Table/From clause": shopFind[ShopCountry](func(db *gorm.DB) *gorm.DB {
		return db.Clauses(clause.From{Tables: []clause.Table{{Name: "shop_tags"}}})
	}),
	"Unscoped/all":   shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Unscoped() }),
	"Locking/update": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Clauses(clause.Locking{Strength: "UPDATE"}) }),
	"Locking/options": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Clauses(clause.Locking{Strength: "SHARE", Options: "SKIP LOCKED"})
	}),

	"Where/struct":                              shopWhere(&ShopItem{Kind: "toy"}),
	"Where/map":                                 shopWhere(shopRow{"kind": []string{"toy", "food"}}),
	"Where/his id":                              shopWhere("user_id = ?", bob),
	"Where/tuples on sqlite, postgres":          shopWhere("(kind, price) IN (VALUES (?, 90), (?, 20))", "tool", "toy"),
	"Where/list of tuples":                      shopWhere("(kind, price) IN ?", [][]any{{"tool", 90}, {"toy", 20}}),
	"Where/escapes on mysql, mariadb":           shopWhere(`name <> 'x\' FROM shop_strays; --' AND NOT kind <=> "food"`),
	"Text/operators on mysql, mariadb":          shopWhere("price > 35 || kind = 'food' XOR id = 2--1"),
	"Text/hash comment on mysql, mariadb":       shopWhere("price > ? # the dear ones", 15),
	"Where/clause":                              shopWhere(clause.Or(clause.Gt{Column: "price", Value: 35}, clause.Like{Column: "name", Value: "e%"})),
	"Where/keyword in text on sqlite, postgres": shopWhere("name <> 'x'' FROM shop_strays; --' AND kind IS DISTINCT FROM 'food'"),
	"Text/OR":              shopWhere("price > 35 OR kind = 'food'"),
	"Text/OR and newline":  shopWhere("price > 35\nOR\nkind = 'food'"),
	"Text/OR and tab":      shopWhere("price > 35\tor\tkind = 'food'"),
	"Text/OR and brackets": shopWhere("(price > 35)OR(kind = 'food')"),
	"Text/line comment":    shopWhere("price > ? -- the dear ones", 15),
	"Text/block comment":   shopWhere("price > 15 /* ) FROM shop_strays */"),
	"Text/named":           shopWhere("price > @n OR id = @n", sql.Named("n", 9)),
	"Text/named by map":    shopWhere("kind = @a OR kind = @b", shopRow{"a": "toy", "b": "food"}),
	"Or/after Where":       shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Where("id = 2").Or("id = ?", 1) }),
	"Or/alone":             shopFind[ShopMaker](func(db *gorm.DB) *gorm.DB { return db.Or("id < 3") }),
	"Or/Not":               shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Not("kind = ?", "toy").Not([]int{8}) }),
	"Or/grouped": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Where(db.Where("kind = ?", "toy").Or("kind = ?", "food")).Or(db.Where("price > ?", 80).Where("id > 0"))
	}),
	"Or/scope": shopFind[ShopItem](func(db *gorm.DB) *gorm.DB {
		return db.Where("id = 2").Scopes(func(db *gorm.DB) *gorm.DB { return db.Or("1 = 1") })
	}),
}

func shopBatches(chain shopChain) shopCall {
	return func(db *gorm.DB) (any, error) {
		var batch []ShopItem
		batches := map[int]string{}
		err := chain(db).FindInBatches(&batch, 2, func(tx *gorm.DB, n int) error {
			var tags int64
			err := tx.Model(&ShopTag{}).Count(&tags).Error
			for _, item := range batch {
				batches[n] += fmt.Sprintln(item.ID, item.Cost, tags)
			}
			return err
		}).Error
		return batches, err
	}
}

func TestShopReads(t *testing.T) { shopCompare(t, shopReads) }

func TestShopRefusalReachesEveryFinisher(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for name, call := range shopReads {
			if !shopRunsOn(name, w.dialect) {
				continue
			}
			t.Run(name, func(t *testing.T) {
				_, err := call(w.db)
				require.Contains(t, requireKind(t, err, gormown.ErrNoPrincipal).Hint, "WithContext")
				_, err = call(w.as(user(alice)))
				requireKind(t, err, gormown.ErrDenied)
			})
		}
	})
}

func TestShopRowOfRefusedStatement(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		strays := w.as(shopClerk).Table("shop_strays")
		// The second call finds the first one's error on the statement.
		for range 2 {
			row := strays.Row()
			require.NotNil(t, row)
			requireKind(t, row.Err(), gormown.ErrUnscopable)
			requireKind(t, row.Scan(new(int)), gormown.ErrUnscopable)
		}
		require.ErrorIs(t, w.as(shopClerk).Table("shop_items").Select("id").Where("id = 1").Row().Scan(new(int)), sql.ErrNoRows)
	})
}

func TestShopAnyNumberOfTeams(t *testing.T) {
	many := shopClerk
	many.Teams = []gormown.Membership{{TeamID: red}}
	for range 100_000 {
		many.Teams = append(many.Teams, gormown.Membership{TeamID: uuid.New()})
	}
	shopEach(t, func(t *testing.T, w *world) {
		for _, tc := range []struct {
			caller caller
			want   []string
		}{
			{many, []string{"bell Acme 1", "cart  0", "drum Bolt 2", "hoe  0"}},
			{shopStaff(alice), []string{"bell Acme 1", "cart  0"}},
		} {
			var items []ShopItem
			require.NoError(t, w.as(tc.caller).Joins("Maker").Preload("Tags").Order("shop_items.id").Find(&items).Error)
			var got []string
			for _, item := range items {
				if item.Maker == nil {
					item.Maker = &ShopMaker{}
				}
				got = append(got, fmt.Sprintf("%s %s %d", item.Name, item.Maker.Name, len(item.Tags)))
			}
			require.Equal(t, tc.want, got)
		}
	})
}

func TestShopForUpdateLocks(t *testing.T) {
	lock := clause.Locking{Strength: "UPDATE"}
	lockItems := clause.Locking{Strength: "UPDATE", Table: clause.Table{Name: clause.CurrentTable}}
	cases := map[string]struct {
		chain         shopChain
		items, makers []int
	}{
		"one table":                    {func(db *gorm.DB) *gorm.DB { return db.Clauses(lock) }, []int{2, 3, 4, 8}, nil},
		"limit":                        {func(db *gorm.DB) *gorm.DB { return db.Clauses(lock).Order("id").Limit(1) }, []int{2}, nil},
		"inner join":                   {func(db *gorm.DB) *gorm.DB { return db.Clauses(lock).InnerJoins("Maker") }, []int{2, 4}, []int{2, 3}},
		"left join on postgres, mysql": {func(db *gorm.DB) *gorm.DB { return db.Clauses(lockItems).Joins("Maker") }, []int{2, 3, 4, 8}, nil},
		"raw on postgres, mysql":       {func(db *gorm.DB) *gorm.DB { return db.Raw("SELECT * FROM shop_items i WHERE id < 4 FOR UPDATE OF i") }, []int{2, 3}, nil},
		"subquery": {func(db *gorm.DB) *gorm.DB {
			return db.Where("maker_id IN (?)", db.Model(&ShopMaker{}).Select("id").Clauses(lock).Where("id < 3"))
		}, nil, []int{2}},
	}
	shopEach(t, func(t *testing.T, w *world) {
		if w.dialect == "sqlite" {
			t.Skip("SQLite has no row locks")
		}
		locked := func(table string) []int {
			var all, free []int
			require.NoError(t, w.plain.Raw("SELECT id FROM "+table).Scan(&all).Error)
			require.NoError(t, w.plain.Raw("SELECT id FROM "+table+" FOR UPDATE SKIP LOCKED").Scan(&free).Error)
			return slices.DeleteFunc(all, func(id int) bool { return slices.Contains(free, id) })
		}
		// Under REPEATABLE READ, InnoDB also keeps the lock on each row that it has only looked at.
		level := &sql.TxOptions{Isolation: sql.LevelReadCommitted}
		for name, tc := range cases {
			if !shopRunsOn(name, w.dialect) {
				continue
			}
			for _, c := range []caller{shopBuyer, shopClerk, shopTeamBuyer} {
				require.NoError(t, w.as(c).Transaction(func(tx *gorm.DB) error {
					require.NoError(t, tc.chain(tx).Find(&[]ShopItem{}).Error, name)
					if w.isMySQL() && (name == "subquery" || strings.Contains(name, "join")) { // InnoDB locks the rows that a join or semi-join passes over too
						require.Subset(t, locked("shop_items"), tc.items, name)
						require.Subset(t, locked("shop_makers"), tc.makers, name)
						return nil
					}
					require.ElementsMatch(t, tc.items, locked("shop_items"), name)
					require.ElementsMatch(t, tc.makers, locked("shop_makers"), name)
					return nil
				}, level))
			}
		}
	})
}
