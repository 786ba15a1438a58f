package tests

import (
	"database/sql"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Each of these matches every row, and would set its count to 9. The names are read like those of shopCalls.
var updatesOfAll = map[string]func(db *gorm.DB) *gorm.DB{
	"struct":       func(db *gorm.DB) *gorm.DB { return db.Where("1 = 1").Updates(&Stock{Count: 9}) },
	"other struct": func(db *gorm.DB) *gorm.DB { return db.Table("stocks").Where("1 = 1").Updates(struct{ Count int }{9}) },
	"table and map": func(db *gorm.DB) *gorm.DB {
		return db.Table("stocks").Where("1 = 1").Updates(map[string]any{"count": 9})
	},
	"alias":                          func(db *gorm.DB) *gorm.DB { return db.Table("stocks AS s").Where("s.count > 0").Update("count", 9) },
	"upper case on sqlite, postgres": func(db *gorm.DB) *gorm.DB { return db.Table("STOCKS AS s").Where("1 = 1").Update("count", 9) },
	"columns":                        func(db *gorm.DB) *gorm.DB { return db.Model(&Stock{}).Where("1 = 1").UpdateColumns(Stock{Count: 9}) },
	"or":                             func(db *gorm.DB) *gorm.DB { return db.Model(&Stock{}).Where("1 = 0").Or("1 = 1").Update("Count", 9) },
	"or in text": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = 0\nOR\t1 = 1 -- all").Update("count", 9)
	},
	"named": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("count > @n OR id > @n", sql.Named("n", 0)).Update("count", 9)
	},
	"expression": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = 1").Update("count", gorm.Expr("count * 0 + ?", 9))
	},
	"set clause": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = 1").Clauses(clause.Assignments(map[string]any{"count": 9})).Updates(map[string]any{})
	},
	"global": func(db *gorm.DB) *gorm.DB {
		return db.Session(&gorm.Session{AllowGlobalUpdate: true}).Model(&Stock{}).Update("count", 9)
	},
	"subquery of a copy in set": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = 1").Update("count", gorm.Expr("(SELECT n FROM (SELECT count(*) + 8 AS n FROM stocks) AS counted)"))
	},
	"subquery in set on sqlite, postgres, mariadb": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = 1").Update("count", db.Table("stocks AS inner_stock").Select("count(*) + 8"))
	},
	"subquery in where on sqlite, postgres, mariadb": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Where("1 = (SELECT count(*) FROM stocks WHERE cost IS NULL OR cost > 0)").Update("count", 9)
	},
	"from on sqlite, postgres": func(db *gorm.DB) *gorm.DB {
		return db.Model(&Stock{}).Clauses(clause.From{Tables: []clause.Table{{Name: "stocks", Alias: "other"}}}).
			Where("other.count > 0").Update("count", gorm.Expr("other.count + 8"))
	},
}

func TestEveryUpdateIsNarrowed(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		for name, update := range updatesOfAll {
			if !shopRunsOn(name, w.dialect) {
				continue
			}
			for _, roles := range [][]string{nil, {"buyer"}} {
				w.run(name+strings.Join(roles, ""), func(t *testing.T, w *world) {
					seedStock(w)
					w.affects(1, update(w.as(user(alice, roles...).crud("Stock", "USER"))))
					require.Equal(t, []string{"2", "3", "9"}, column[Stock](t, w.plain, "count"))
					require.Equal(t, &alice, stored[Stock](w, "code = 'a'").EditorID)
				})
			}
		}
	})
}

func TestEveryDeleteIsNarrowed(t *testing.T) {
	deletes := map[string]func(db *gorm.DB, ids []int) *gorm.DB{
		"keys":                             func(db *gorm.DB, ids []int) *gorm.DB { return db.Delete(&Stock{}, ids) },
		"structs":                          func(db *gorm.DB, ids []int) *gorm.DB { return db.Delete(&[]Stock{{ID: ids[0]}, {ID: ids[1]}}) },
		"condition":                        func(db *gorm.DB, _ []int) *gorm.DB { return db.Delete(&Stock{}, "1 = 0 OR count > ?", 0) },
		"table":                            func(db *gorm.DB, _ []int) *gorm.DB { return db.Table("stocks").Where("1 = 1").Delete(nil) },
		"alias on sqlite, postgres, mysql": func(db *gorm.DB, _ []int) *gorm.DB { return db.Table("stocks AS s").Where("s.id > 0").Delete(&Stock{}) },
		"global": func(db *gorm.DB, _ []int) *gorm.DB {
			return db.Session(&gorm.Session{AllowGlobalUpdate: true}).Delete(&Stock{})
		},
		"subquery": func(db *gorm.DB, _ []int) *gorm.DB {
			return db.Where("id IN (?) OR 1 = 1", db.Model(&Stock{}).Select("id")).Delete(&Stock{})
		},
	}
	each(t, stockConfig(), func(t *testing.T, w *world) {
		for name, remove := range deletes {
			if !shopRunsOn(name, w.dialect) {
				continue
			}
			w.run(name, func(t *testing.T, w *world) {
				seedStock(w)
				var ids []int
				require.NoError(t, w.plain.Model(&Stock{}).Order("code").Pluck("id", &ids).Error)
				w.affects(1, remove(w.as(user(alice).crud("Stock", "USER")), ids))
				require.Equal(t, []string{"b", "c"}, column[Stock](t, w.plain, "code"))
			})
		}
	})
}

func TestNoSpellingOfAColumnEscapesItsRules(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "SYSTEM"))
		for _, name := range []string{"OwnerID", "owner_id", "OWNER_ID", `"owner_id"`, "`owner_id`", "stocks.owner_id", "[owner_id]", " owner_id", "owner_id = owner_id, team_id"} {
			for _, values := range []map[string]any{{name: bob}, {name: bob, "owner_id": alice}, {name: bob, "OwnerID": alice}} {
				if values[name] != bob {
					continue
				}
				w.unchanged(func() {
					require.Error(t, db.Model(&Stock{}).Where("code = 'a'").Updates(values).Error, name)
					require.Error(t, db.Table("stocks").Where("code = 'a'").Updates(values).Error, name)
					require.Error(t, db.Model(&Stock{}).Create(values).Error, name)
				})
			}
		}
		for _, expression := range []string{"1, owner_id = ?", "1 WHERE ? IS NOT NULL --"} {
			w.refused(gormown.ErrUnscopable, func() *gorm.DB {
				return db.Model(&Stock{}).Where("code = 'a'").UpdateColumn("count", gorm.Expr(expression, bob))
			})
		}
	})
}

func TestASurplusArgumentCannotReachThePolicy(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "USER"))
		w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Model(&Stock{}).Where("count > ?", 0, bob).Update("count", 9) })
		w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Where("code <> '?'", bob).Delete(&Stock{}) })
	})
}

func TestOwnerFromAnExpression(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		me := user(alice).crud("Stock", "TEAM").in(red)
		for name, value := range map[string]any{"argument": gorm.Expr("?", bob), "column": gorm.Expr("team_id"), "coalesce": gorm.Expr("COALESCE(team_id, ?)", bob)} {
			w.run(name, func(t *testing.T, w *world) {
				seedStock(w)
				w.denied(func() *gorm.DB { return w.as(me).Model(&Stock{}).Where("code = 'c'").Update("owner_id", value) })
				w.affects(1, w.as(me.can("Stock", "ASSIGN_USER")).Model(&Stock{}).Where("code = 'c'").Update("owner_id", value))
				require.NotEqual(t, carol, stored[Stock](w, "code = 'c'").OwnerID)
			})
		}
		w.run("unchanged", func(t *testing.T, w *world) {
			seedStock(w)
			w.affects(1, w.as(me).Model(&Stock{}).Where("code = 'c'").Update("owner_id", gorm.Expr("owner_id")))
		})
		w.run("at create", func(t *testing.T, w *world) {
			w.refused(gormown.ErrUnscopable, func() *gorm.DB {
				return w.as(me).Model(&Stock{}).Create(map[string]any{"owner_id": gorm.Expr("?", bob)})
			})
		})
	})
}

func TestFirstOrCreate(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "USER"))
		var row Stock
		w.affects(1, db.Where(Stock{Count: 2}).Attrs(Stock{Code: "x"}).FirstOrCreate(&row)) // only Bob's row has that count
		require.Equal(t, []any{alice, "x"}, []any{stored[Stock](w, row.ID).OwnerID, row.Code})

		w.affects(1, db.Where(Stock{Code: "a"}).Assign(Stock{Count: 9}).FirstOrCreate(&Stock{}))
		require.Equal(t, []int{9, 10}, []int{stored[Stock](w, "code = 'a'").Count, stored[Stock](w, "code = 'a'").Cost})

		w.denied(func() *gorm.DB { return db.Where(Stock{Code: "a"}).Assign(Stock{OwnerID: bob}).FirstOrCreate(&Stock{}) })
		w.denied(func() *gorm.DB { return db.Where(Stock{Code: "y"}).Attrs(Stock{Cost: 1}).FirstOrCreate(&Stock{}) })
		w.denied(func() *gorm.DB { return db.Where(Stock{OwnerID: bob}).FirstOrCreate(&Stock{}) })
	})
}

func TestSaveAfterCreateKeepsAHiddenDefault(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		db, row := w.as(user(alice).crud("Stock", "USER")), Stock{Code: "x"}
		w.affects(1, db.Create(&row))
		require.Zero(t, row.Cost)
		w.affects(1, db.Save(&row))
		require.Equal(t, 7, stored[Stock](w, row.ID).Cost)
	})
}

func TestRetryAfterARefusedWrite(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "USER"))
		row := Stock{Code: "x", OwnerID: bob}
		w.denied(func() *gorm.DB { return db.Create(&row) })
		row.OwnerID = alice
		w.affects(1, db.Create(&row))

		// The default must not stay in the struct: a caller who may write the field unseen would store it.
		var rows []Stock
		require.NoError(t, db.Order("code").Find(&rows).Error)
		rows[1].OwnerID = bob
		w.denied(func() *gorm.DB { return db.Save(&rows) })
		rows[1].OwnerID = alice
		w.merges(0, 2, db.Save(&rows))
		require.Equal(t, 10, stored[Stock](w, "code = 'a'").Cost)
	})
}
