package tests

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// shopG gives a call a handle without a principal, and the context that has one.
func shopG(call func(ctx context.Context, db *gorm.DB) (any, error)) shopCall {
	return func(db *gorm.DB) (any, error) {
		return call(db.Statement.Context, db.WithContext(context.Background()))
	}
}

func shopGFind[T any](chain func(db *gorm.DB) gorm.ExecInterface[T]) shopCall {
	return shopG(func(ctx context.Context, db *gorm.DB) (any, error) { return chain(db).Find(ctx) })
}

type (
	shopItems  = gorm.ExecInterface[ShopItem]
	shopMakers = gorm.ExecInterface[ShopMaker]
)

func shopOnMaker(on gorm.JoinBuilder, maker, item clause.Table) error {
	on.Where("?.id = ?.maker_id", maker, item)
	return nil
}

var shopGenerics = shopCalls{
	"G/First": shopG(func(ctx context.Context, db *gorm.DB) (any, error) { return gorm.G[ShopItem](db).First(ctx) }),
	"G/Last":  shopG(func(ctx context.Context, db *gorm.DB) (any, error) { return gorm.G[ShopItem](db).Last(ctx) }),
	"G/Take": shopG(func(ctx context.Context, db *gorm.DB) (any, error) {
		return gorm.G[ShopItem](db).Where("id = 1").Take(ctx)
	}),
	"G/Count": shopG(func(ctx context.Context, db *gorm.DB) (any, error) { return gorm.G[ShopItem](db).Count(ctx, "cost") }),
	"G/Scan": shopG(func(ctx context.Context, db *gorm.DB) (any, error) {
		var rows []shopBrief
		err := gorm.G[ShopItem](db).Scan(ctx, &rows)
		return rows, err
	}),
	"G/Row": shopG(func(ctx context.Context, db *gorm.DB) (any, error) {
		var total int
		err := gorm.G[ShopItem](db).Select("sum(price)").Row(ctx).Scan(&total)
		return total, err
	}),
	"G/FindInBatches": shopG(func(ctx context.Context, db *gorm.DB) (any, error) {
		var all []ShopItem
		err := gorm.G[ShopItem](db).FindInBatches(ctx, 3, func(batch []ShopItem, _ int) error {
			all = append(all, batch...)
			return nil
		})
		return all, err
	}),
	"G/Or": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Where("id = 2").Or("cost > ?", 3).Not("id = 8")
	}),
	"G/Table":   shopGFind(func(db *gorm.DB) gorm.ExecInterface[shopBrief] { return gorm.G[shopBrief](db).Table("shop_items") }),
	"G/options": shopGFind(func(db *gorm.DB) shopItems { return gorm.G[ShopItem](db, clause.Locking{Strength: "UPDATE"}) }),
	"G/Raw": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Raw("SELECT * FROM shop_items WHERE price > ?", 15)
	}),
	"G/subquery": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Where("price > ? AND maker_id IN (?)", 1, gorm.G[ShopMaker](db).Select("id").Where("name <> ?", "Bolt"))
	}),
	"G/subquery in Table": shopGFind(func(db *gorm.DB) gorm.ExecInterface[shopBrief] {
		return gorm.G[shopBrief](db).Table("(?) AS i", gorm.G[ShopItem](db).Where("price > ?", 15))
	}),
	"G/subquery in Raw": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Raw("? UNION ?", gorm.G[ShopItem](db).Where("id < ?", 3), gorm.G[ShopItem](db).Where("id > ?", 7))
	}),

	"G relations/inner join": shopGFind(func(db *gorm.DB) shopItems { return gorm.G[ShopItem](db).Joins(clause.Has("Maker"), nil) }),
	"G relations/nested join": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Joins(clause.LeftJoin.Association("Maker.Parent").As("p"), nil)
	}),
	"G relations/joined subquery": shopGFind(func(db *gorm.DB) shopItems {
		makers := gorm.G[ShopMaker](db).Select("id", "name", "margin").Where("id < ?", 4)
		return gorm.G[ShopItem](db).Joins(clause.LeftJoin.AssociationFrom("Maker", makers).As("m"), shopOnMaker)
	}),
	"G relations/joined text": shopGFind(func(db *gorm.DB) shopItems {
		return gorm.G[ShopItem](db).Joins(clause.InnerJoin.AssociationFrom("Maker", gorm.Expr("SELECT * FROM shop_makers")), shopOnMaker)
	}),
	"G relations/Preload": shopGFind(func(db *gorm.DB) shopMakers { return gorm.G[ShopMaker](db).Preload("Items.Tags", nil) }),
	"G relations/LimitPerRecord": shopGFind(func(db *gorm.DB) shopMakers {
		return gorm.G[ShopMaker](db).Preload("Items", func(items gorm.PreloadBuilder) error {
			items.Order("price DESC").LimitPerRecord(1)
			return nil
		})
	}),
}

func TestShopGenerics(t *testing.T) { shopCompare(t, shopGenerics) }

func TestShopGenericsNeedAPrincipalInTheirOwnContext(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for name, call := range shopGenerics {
			t.Run(name, func(t *testing.T) {
				_, err := call(w.db)
				requireKind(t, err, gormown.ErrNoPrincipal)
			})
		}
		_, err := gorm.G[ShopItem](w.as(shopClerk)).Find(context.Background())
		requireKind(t, err, gormown.ErrNoPrincipal)
	})
}

func TestShopGenericSet(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for i, c := range []caller{shopBuyer, shopClerk} {
			price := 1000 + i
			n, err := gorm.G[ShopItem](w.db).Where("maker_id IN (?)", gorm.G[ShopMaker](w.db).Select("id")).
				Set(clause.Assignment{Column: clause.Column{Name: "price"}, Value: price}).Update(c.ctx())
			require.NoError(t, err)
			require.Equal(t, 2, n)
			require.Equal(t, []string{"bell", "drum"}, column[ShopItem](t, w.plain.Where("price = ?", price), "name"))

			price += 10
			_, err = gorm.G[ShopMaker](w.db).Where("id < 3").Set(clause.Association{
				Association: "Items", Type: clause.OpUpdate, Set: clause.Assignments(shopRow{"price": price}),
			}).Update(c.ctx())
			require.NoError(t, err)
			require.Equal(t, []string{"bell"}, column[ShopItem](t, w.plain.Where("price = ?", price), "name"))
		}
	})
}
