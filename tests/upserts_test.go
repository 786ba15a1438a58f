package tests

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Stock has a generated integer key and a second unique column.
type Stock struct {
	ID        int
	OwnerID   uuid.UUID  `gorm:"type:uuid;not null" owninguser:"true"`
	TeamID    *uuid.UUID `gorm:"type:uuid" owningteam:"true"`
	Code      string     `gorm:"unique"`
	Count     int
	Cost      int        `gorm:"default:7" readroles:"buyer" writeroles:"buyer"`
	Lot       string     `uicreateonly:"true"`
	CreatorID *uuid.UUID `gorm:"type:uuid" createdby:"true"`
	EditorID  *uuid.UUID `gorm:"type:uuid" updatedby:"true"`
	UpdatedAt time.Time
}

// Preference is unique for each owner.
type Preference struct {
	gormown.BaseEntity
	OwningUserID *uuid.UUID `gorm:"type:uuid;uniqueIndex:one_each"`
	Name         string     `gorm:"size:40;uniqueIndex:one_each"`
	Value        string
}

func stockConfig() gormown.Config {
	cfg := governing(&Stock{}, &Preference{})
	cfg.Policy.Roles = []gormown.Role{{Name: "buyer"}}
	return cfg
}

func seedStock(w *world) {
	w.seed(&Stock{OwnerID: alice, Code: "a", Count: 1, Cost: 10, Lot: "first", CreatorID: &alice},
		&Stock{OwnerID: bob, Code: "b", Count: 2, Cost: 20, CreatorID: &bob},
		&Stock{OwnerID: carol, TeamID: &red, Code: "c", Count: 3, Cost: 30, CreatorID: &carol})
}

func onCode(conflict clause.OnConflict) clause.OnConflict {
	conflict.Columns = []clause.Column{{Name: "code"}}
	return conflict
}

func conflictForms(dialect string) map[string]clause.OnConflict {
	count := clause.AssignmentColumns([]string{"count"})
	forms := map[string]clause.OnConflict{
		"all columns":  onCode(clause.OnConflict{UpdateAll: true}),
		"some columns": onCode(clause.OnConflict{DoUpdates: count}),
		"value":        onCode(clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{"count": 50})}),
		"expression":   onCode(clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{"count": gorm.Expr("stocks.count - stocks.count + excluded.count")})}),
		"condition":    onCode(clause.OnConflict{DoUpdates: count, Where: clause.Where{Exprs: []clause.Expression{gorm.Expr("stocks.count < ? OR 1 = 0", 50)}}}),
		"no target":    {DoUpdates: count},
	}
	if dialect == "postgres" {
		delete(forms, "no target")
		forms["constraint"] = clause.OnConflict{OnConstraint: "uni_stocks_code", DoUpdates: count}
	} else if dialect != "sqlite" {
		forms["expression"] = clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{"count": gorm.Expr("stocks.count - stocks.count + VALUES(count)")})}
	}
	return forms
}

// writes is affects for a call that may be an upsert, or leave its rows as they were. MySQL
// then counts a row twice or not at all, so the test must look at the stored rows.
func (w *world) writes(n int, result *gorm.DB) {
	w.t.Helper()
	if w.isMySQL() && result.RowsAffected <= int64(2*n) {
		n = int(result.RowsAffected)
	}
	w.affects(n, result)
}

func TestUpsertIsACreateOrAnUpdate(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		for name, form := range conflictForms(w.dialect) {
			w.run(name, func(t *testing.T, w *world) {
				seedStock(w)
				upsert := func(c caller, code string) *gorm.DB {
					return w.as(c).Clauses(form).Create(&Stock{Code: code, Count: 50})
				}
				creator, editor := user(alice).can("Stock", "CREATE_USER"), user(alice).can("Stock", "UPDATE_TEAM").in(red)

				w.denied(func() *gorm.DB { return upsert(user(alice).crud("Stock", "USER"), "b") })
				w.denied(func() *gorm.DB { return upsert(creator, "a") })
				w.denied(func() *gorm.DB { return upsert(editor, "new") })

				w.affects(1, upsert(creator, "new"))
				require.Equal(t, alice, stored[Stock](w, "code = 'new'").OwnerID)

				w.merges(0, 1, upsert(editor, "c"))
				row := stored[Stock](w, "code = 'c'")
				require.Equal(t, []any{50, 30, carol, &red, &carol, &alice}, []any{row.Count, row.Cost, row.OwnerID, row.TeamID, row.CreatorID, row.EditorID})
			})
		}
	})
}

func TestUpsertOfABatch(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		me := user(alice).crud("Stock", "TEAM").in(red)
		all := onCode(clause.OnConflict{UpdateAll: true})
		w.run("keys land on the right structs", func(t *testing.T, w *world) {
			seedStock(w)
			rows := []Stock{{Code: "x", Count: 9}, {Code: "c", Count: 9}, {Code: "y", Count: 9}, {Code: "a", Count: 9}}
			w.merges(2, 2, w.as(me).Clauses(all).Create(&rows))
			for _, row := range rows {
				kept := stored[Stock](w, "code = ?", row.Code)
				if w.dialect == "mysql" { // without RETURNING, GORM guesses the keys of a batch as if all rows were new
					row.ID = kept.ID
				}
				require.Equal(t, []int{kept.ID, 9, 0}, []int{row.ID, kept.Count, row.Cost}, row.Code)
				require.Equal(t, map[string]int{"x": 7, "y": 7, "a": 10, "c": 30}[row.Code], kept.Cost)
			}
			require.Equal(t, "first", stored[Stock](w, "code = 'a'").Lot)
		})
		w.run("one foreign row refuses all and spares the transaction", func(t *testing.T, w *world) {
			seedStock(w)
			require.NoError(t, w.as(me).Transaction(func(tx *gorm.DB) error {
				requireKind(t, tx.Clauses(all).Create(&[]Stock{{Code: "x"}, {Code: "a", Count: 9}, {Code: "b"}}).Error, gormown.ErrDenied)
				return tx.Create(&Stock{Code: "z"}).Error
			}))
			require.Equal(t, []string{"a", "b", "c", "z"}, column[Stock](t, w.plain, "code"))
			require.Equal(t, 1, stored[Stock](w, "code = 'a'").Count)
		})
		w.run("maps", func(t *testing.T, w *world) {
			seedStock(w)
			db := w.as(me).Model(&Stock{}).Clauses(onCode(clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"count"})})).Session(&gorm.Session{})
			w.denied(func() *gorm.DB { return db.Create(&[]map[string]any{{"code": "x"}, {"Code": "b", "count": 9}}) })
			require.NoError(t, db.Create(&[]map[string]any{{"code": "x", "count": 8}, {"Code": "c", "count": 9}}).Error)
			require.Equal(t, []any{alice, carol, 9}, []any{stored[Stock](w, "code = 'x'").OwnerID, stored[Stock](w, "code = 'c'").OwnerID, stored[Stock](w, "code = 'c'").Count})
		})
		w.run("do nothing", func(t *testing.T, w *world) {
			seedStock(w)
			for _, form := range []clause.OnConflict{{DoNothing: true}, onCode(clause.OnConflict{DoNothing: true})} {
				for _, code := range []string{"a", "b"} {
					row := Stock{Code: code, Count: 9}
					w.unchanged(func() { w.affects(0, w.as(me).Clauses(form).Create(&row)) })
					require.NotEqual(t, stored[Stock](w, "code = 'b'").ID, row.ID, "the key of an invisible row")
				}
			}
			w.affects(1, w.as(me).Clauses(clause.OnConflict{DoNothing: true}).Create(&[]Stock{{Code: "x"}, {Code: "b"}}))
			require.Equal(t, alice, stored[Stock](w, "code = 'x'").OwnerID)
		})
		w.run("a row that the clause's own condition skips", func(t *testing.T, w *world) {
			seedStock(w)
			if w.isMySQL() {
				t.Skip("GORM's driver drops the condition of an upsert")
			}
			form := onCode(clause.OnConflict{UpdateAll: true, Where: clause.Where{Exprs: []clause.Expression{gorm.Expr("stocks.count > 100")}}})
			w.missed(func() *gorm.DB { return w.as(me).Clauses(form).Create(&Stock{Code: "a", Count: 9}) })
		})
	})
}

func TestUpsertObeysAssignAndFieldRules(t *testing.T) {
	assign := func(column string, value any) clause.OnConflict {
		return onCode(clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{column: value})})
	}
	all := onCode(clause.OnConflict{UpdateAll: true})
	cases := map[string]struct {
		form clause.OnConflict
		row  Stock
	}{
		"takes the row":           {all, Stock{Code: "c", OwnerID: alice, TeamID: &red}},
		"assigns the owner":       {assign("owner_id", alice), Stock{Code: "c"}},
		"clears the team":         {assign("team_id", nil), Stock{Code: "c"}},
		"copies a hidden field":   {all, Stock{Code: "a", Cost: 10}},
		"assigns a hidden field":  {assign("cost", 0), Stock{Code: "a"}},
		"reads a hidden field":    {assign("count", gorm.Expr("stocks.cost")), Stock{Code: "a"}},
		"changes a fixed field":   {all, Stock{Code: "a", Lot: "second"}},
		"computes a fixed field":  {assign("lot", gorm.Expr("upper(stocks.lot)")), Stock{Code: "a"}},
		"assigns a stamp":         {assign("creator_id", bob), Stock{Code: "a"}},
		"creates for another one": {all, Stock{Code: "x", OwnerID: bob}},
	}
	each(t, stockConfig(), func(t *testing.T, w *world) {
		for name, c := range cases {
			w.run(name, func(t *testing.T, w *world) {
				seedStock(w)
				w.denied(func() *gorm.DB { return w.as(user(alice).crud("Stock", "TEAM").in(red)).Clauses(c.form).Create(&c.row) })
			})
		}
		w.run("a hidden column in the clause's condition is NULL", func(t *testing.T, w *world) {
			seedStock(w)
			if w.isMySQL() {
				t.Skip("GORM's driver drops the condition of an upsert")
			}
			form := assign("count", 9)
			form.Where.Exprs = []clause.Expression{gorm.Expr("stocks.cost = 10")}
			w.unchanged(func() { w.as(user(alice).crud("Stock", "USER")).Clauses(form).Create(&Stock{Code: "a"}) })
			w.affects(1, w.as(user(alice, "buyer").crud("Stock", "USER")).Clauses(form).Create(&Stock{Code: "a"}))
		})
	})
}

func TestUpsertOnAKeyThatHoldsTheOwner(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		form := clause.OnConflict{Columns: []clause.Column{{Name: "owning_user_id"}, {Name: "name"}}, UpdateAll: true}
		keys := map[uuid.UUID]uuid.UUID{}
		for _, value := range []string{"light", "dark"} {
			for _, id := range []uuid.UUID{alice, bob} {
				row := Preference{Name: "theme", Value: value + id.String()}
				w.writes(1, w.as(user(id).crud("Preference", "USER")).Clauses(form).Create(&row))
				kept := stored[Preference](w, "owning_user_id = ?", id)
				require.Equal(t, []any{row.ID, row.Value}, []any{kept.ID, kept.Value})
				if value == "dark" {
					require.Equal(t, keys[id], kept.ID)
				}
				keys[id] = kept.ID
			}
		}
	})
}

func TestUpsertOnPartialAndExpressionIndexes(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		if w.isMySQL() { // a generated column does what a partial index would
			w.exec("ALTER TABLE stocks ADD counted_lot varchar(20) AS (IF(count > 0, lower(lot), NULL)) STORED UNIQUE")
		} else {
			w.exec("CREATE UNIQUE INDEX by_lot ON stocks (lower(lot)) WHERE count > 0")
		}
		w.seed(&Stock{OwnerID: bob, Code: "1", Lot: "his", Count: 1}, &Stock{OwnerID: bob, Code: "2", Lot: "hers"}, &Stock{OwnerID: alice, Code: "3", Lot: "hers", Count: 1})
		db := w.as(user(alice).crud("Stock", "USER")).Clauses(clause.OnConflict{
			Columns:     []clause.Column{{Name: "lower(lot)", Raw: true}},
			TargetWhere: clause.Where{Exprs: []clause.Expression{gorm.Expr("count > 0")}},
			DoUpdates:   clause.AssignmentColumns([]string{"count"}),
		}).Session(&gorm.Session{})
		if w.isMySQL() { // no value of the new row tells which row it will meet
			for _, lot := range []string{"HIS", "HERS"} {
				w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Create(&Stock{Code: "4", Lot: lot, Count: 5}) })
			}
			w.affects(1, db.Create(&Stock{Code: "4", Lot: "new", Count: 5}))
			return
		}
		w.denied(func() *gorm.DB { return db.Create(&Stock{Code: "4", Lot: "HIS", Count: 5}) })
		w.affects(1, db.Create(&Stock{Code: "4", Lot: "HERS", Count: 5}))
		require.Equal(t, 5, stored[Stock](w, "code = '3'").Count)
	})
}

func TestReplaceIsRefused(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "USER"))
		for _, modifier := range []string{"OR REPLACE", "or/**/replace"} {
			w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Clauses(clause.Insert{Modifier: modifier}).Create(&Stock{Code: "b"}) })
			w.refused(gormown.ErrUnscopable, func() *gorm.DB {
				return db.Clauses(clause.Update{Modifier: modifier}).Model(&Stock{}).Where("code = 'a'").Update("code", "b")
			})
		}
		if w.dialect == "sqlite" {
			w.missed(func() *gorm.DB { return db.Clauses(clause.Insert{Modifier: "OR IGNORE"}).Create(&Stock{Code: "b"}) })
		}
	})
}

// Bin points at another row of its own table.
type Bin struct {
	gormown.BaseEntity
	InsideID *uuid.UUID `gorm:"type:uuid"`
	Inside   *Bin
}

func TestADroppedRowIsNoTargetForItsBatch(t *testing.T) {
	each(t, governing(&Bin{}), func(t *testing.T, w *world) {
		his := &Bin{BaseEntity: owned(bob, nobody)}
		w.seed(his)
		forms := []clause.Expression{clause.OnConflict{DoNothing: true}}
		if w.dialect == "sqlite" {
			forms = append(forms, clause.Insert{Modifier: "OR IGNORE"})
		} else if w.isMySQL() {
			forms = append(forms, clause.Insert{Modifier: "IGNORE"})
		}
		for _, form := range forms {
			w.denied(func() *gorm.DB {
				return w.as(user(alice).crud("Bin", "USER")).Clauses(form).Create(&[]Bin{{BaseEntity: keyed(his.ID)}, {InsideID: &his.ID}})
			})
		}
	})
}
