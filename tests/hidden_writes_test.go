package tests

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func TestHiddenColumnIsNullInTheConditionOfAWrite(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		db := w.as(user(alice).crud("Stock", "USER"))
		for _, condition := range []any{
			"cost = 10", "COST > 0", w.plain.Statement.Quote("cost") + " = 10", "stocks.cost IS NOT NULL", map[string]any{"cost": 10}, &Stock{Cost: 10},
			"id IN (SELECT id FROM (SELECT DISTINCT id FROM stocks WHERE cost = 10) AS copied)", "EXISTS (SELECT 1 FROM stocks AS other WHERE stocks.cost = 10)",
			"id IN (SELECT id FROM stocks WHERE cost = 10)",
		} {
			if text, _ := condition.(string); w.dialect == "mysql" && strings.Contains(text, "SELECT") && !strings.Contains(text, "copied") {
				continue // it reads the table being written only through a copy
			}
			w.missed(func() *gorm.DB { return db.Model(&Stock{}).Where(condition).Update("count", 9) })
			w.missed(func() *gorm.DB { return db.Where(condition).Delete(&Stock{}) })
		}
		w.affects(1, db.Model(&Stock{}).Where("cost IS NULL").Update("count", 9))
		indirect := []string{"(SELECT cost) = 10"}
		if w.dialect == "postgres" {
			indirect = append(indirect, "CAST(stocks AS text) LIKE '%,9,10,%'", "stocks.to_jsonb ->> 'cost' = '10'", "to_jsonb(stocks.*) ->> 'cost' = '10'", "(stocks).cost = 10")
		}
		for _, condition := range indirect {
			w.missed(func() *gorm.DB { return db.Model(&Stock{}).Where(condition).Update("count", 8) })
			w.affects(1, w.as(user(alice, "buyer").crud("Stock", "USER")).Model(&Stock{}).Where(condition).Updates(map[string]any{"count": 9, "updated_at": time.Now().Add(time.Hour)}))
		}
	})
}

func TestHiddenColumnCannotBeCopied(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		seedStock(w)
		me := user(alice).crud("Stock", "USER")
		mine := func(c caller) *gorm.DB { return w.as(c).Model(&Stock{}).Where("code = 'a'") }
		for _, value := range []any{gorm.Expr("cost"), gorm.Expr("stocks.cost + ?", 1), clause.Column{Name: "cost"}} {
			require.Equal(t, "Cost", w.denied(func() *gorm.DB { return mine(me).Update("count", value) }).Field)
		}
		other := "stocks"
		if w.dialect == "mysql" { // it reads the table being written only through a copy
			other = "(SELECT DISTINCT cost FROM stocks)"
		}
		w.affects(1, mine(me).Update("count", gorm.Expr("(SELECT COALESCE(max(other.cost), -1) FROM "+other+" AS other)")))
		require.Equal(t, -1, stored[Stock](w, "code = 'a'").Count)
		w.affects(1, w.as(me).Model(&Stock{}).Create(map[string]any{"code": "x", "count": gorm.Expr("(SELECT COALESCE(max(cost), -2) FROM stocks AS other)")}))
		require.Equal(t, -2, stored[Stock](w, "code = 'x'").Count)
		w.affects(1, mine(me.with("buyer")).Update("count", gorm.Expr("cost")))
		require.Equal(t, 10, stored[Stock](w, "code = 'a'").Count)
	})
}

func TestReturningShowsOnlyWhatMayBeRead(t *testing.T) {
	forms := map[string]clause.Returning{
		"all":    {},
		"star":   {Columns: []clause.Column{{Name: "*", Raw: true}}},
		"listed": {Columns: []clause.Column{{Name: "id"}, {Name: "code"}, {Name: "cost"}}},
		"alias":  {Columns: []clause.Column{{Name: "id"}, {Name: "code"}, {Name: "cost + 0 AS cost", Raw: true}}},
	}
	writes := map[string]func(db *gorm.DB, into *Stock) *gorm.DB{
		"update": func(db *gorm.DB, into *Stock) *gorm.DB { return db.Model(into).Where("count = 1").Update("count", 9) },
		"delete": func(db *gorm.DB, into *Stock) *gorm.DB { return db.Where("count = 1").Delete(into) },
	}
	writer := user(alice).can("Stock", "CREATE_USER", "UPDATE_USER", "DELETE_USER")
	callers := map[string]struct {
		caller
		code string
		cost int
	}{
		"no read":     {writer.with("buyer"), "", 0},
		"reader":      {writer.can("Stock", "READ_USER"), "a", 0},
		"sees it all": {writer.can("Stock", "READ_USER").with("buyer"), "a", 10},
	}
	each(t, stockConfig(), func(t *testing.T, w *world) {
		if !w.returns("create") {
			t.Skip("the server has no RETURNING")
		}
		for formName, form := range forms {
			for who, c := range callers {
				for writeName, write := range writes {
					if !w.returns(writeName) {
						continue
					}
					w.run(fmt.Sprint(formName, "/", who, "/", writeName), func(t *testing.T, w *world) {
						seedStock(w)
						var got Stock
						id := stored[Stock](w, "code = 'a'").ID
						w.affects(1, write(w.as(c.caller).Clauses(form), &got))
						require.Equal(t, []any{id, c.code, c.cost}, []any{got.ID, got.Code, got.Cost})
					})
				}
				w.run(fmt.Sprint(formName, "/", who, "/upsert"), func(t *testing.T, w *world) {
					seedStock(w)
					got := Stock{Code: "a", Count: 9}
					w.affects(1, w.as(c.caller).Clauses(form, onCode(clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"count"})})).Create(&got))
					require.Equal(t, stored[Stock](w, "code = 'a'").ID, got.ID)
					require.Equal(t, c.cost == 10, got.Cost == 10)
				})
			}
		}
	})
}

func TestReturningAfterHandingARowOver(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		if !w.returns("update") {
			t.Skip("the server has no RETURNING on UPDATE")
		}
		seedStock(w)
		var got []Stock
		w.affects(1, w.as(user(alice).crud("Stock", "USER").can("Stock", "ASSIGN_USER")).
			Model(&got).Clauses(clause.Returning{}).Where("count > 0").Update("owner_id", bob))
		require.Equal(t, []any{stored[Stock](w, "code = 'a'").ID, ""}, []any{got[0].ID, got[0].Code})
	})
}

func TestDatabaseErrorsShowNoHiddenValue(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		if w.dialect != "postgres" {
			return // only PostgreSQL prints the row that fails a CHECK
		}
		require.NoError(t, w.plain.Exec("ALTER TABLE stocks ADD CHECK (count >= 0)").Error)
		w.seed(&Stock{OwnerID: alice, Code: "a", Cost: 424242})
		db := w.as(user(alice).crud("Stock", "USER"))
		for _, result := range []*gorm.DB{
			db.Model(&Stock{}).Where("code = 'a'").Update("count", -1),
			db.Clauses(onCode(clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{"count": -1})})).Create(&Stock{Code: "a"}),
			db.Clauses(onCode(clause.OnConflict{UpdateAll: true})).Create(&Stock{Code: "a", Count: -1}),
		} {
			var failure *pgconn.PgError
			require.ErrorAs(t, result.Error, &failure)
			require.Equal(t, "23514", failure.Code)
			require.NotContains(t, fmt.Sprintf("%#v", failure), "424242")
		}
	})
}
