package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

func TestAnotherOwnersRowCannotFailAStatement(t *testing.T) {
	each(t, stockConfig(), func(t *testing.T, w *world) {
		w.seed(&Stock{OwnerID: alice, Code: "1", Count: 1}, &Stock{OwnerID: bob, Code: "his-secret", Count: 0})
		// With many teams the policy is the dearer condition, which PostgreSQL evaluates last.
		me := user(alice).crud("Stock", "TEAM")
		for range 8 {
			me = me.in(uuid.New())
		}
		conditions := []string{"CAST(stocks.code AS int) = 1", "100 / stocks.count = 100", "1 = 0 OR 7 % (stocks.count + 0) = 0"}
		if w.dialect == "postgres" {
			conditions = append(conditions, "stocks.code::int = 1", "(stocks.code || '')::int = 1", "ln(stocks.count) = 0")
		}
		for _, c := range []caller{me, me.with("buyer")} {
			for _, condition := range conditions {
				db := w.as(c)
				for _, query := range []*gorm.DB{
					db.Where(condition),
					db.Joins("JOIN stocks AS other ON other.id = stocks.id AND " + condition),
					db.Where("id IN (SELECT id FROM stocks WHERE " + condition + ")"),
					db.Select("id, (SELECT count(*) FROM stocks WHERE " + condition + ") AS count"),
				} {
					w.affects(1, query.Find(&[]Stock{}))
				}
				w.affects(1, db.Model(&Stock{}).Where("id > 0").Where(condition).Update("count", 1))
				w.missed(func() *gorm.DB { return db.Where("NOT (" + condition + ")").Delete(&Stock{}) })
			}
		}
		require.Equal(t, []string{"0", "1"}, column[Stock](t, w.plain, "count"))
	})
}
