package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

// inTeamsFrom returns a reader of IndexedRow who is in so many teams with consecutive ids.
func inTeamsFrom(first int64, count int) caller {
	c := user(int64(5000)).can("IndexedRow", "READ_TEAM")
	for i := range int64(count) {
		c = c.in(first + i)
	}
	return c
}

func TestAPageOfACallerInManyTeamsNeedsNoSort(t *testing.T) {
	each(t, governing(&IndexedRow[int64]{}), func(t *testing.T, w *world) {
		if w.dialect != "sqlite" {
			return
		}
		w.exec("INSERT INTO indexed_rows SELECT i + 1, i % 997, i % 1000, 10000 + i"+fromNumbers(10000), "CREATE INDEX by_title ON indexed_rows (title)", "ANALYZE")
		for teams, index := range map[int]string{3: "by_team", 500: "by_title", 900: "by_title"} {
			var rows []IndexedRow[int64]
			page := func(db *gorm.DB) *gorm.DB { return db.Order("title DESC").Limit(2).Find(&rows) }
			c := inTeamsFrom(1, teams)
			require.Contains(t, strings.Join(planOf(t, w, c, page), "\n"), index, teams)
			require.NoError(t, page(w.as(c)).Error)
			require.Equal(t, []int{9001 + teams, 9000 + teams}, []int{rows[0].ID, rows[1].ID})
		}
	})
}

func TestManyIntegerTeamsAreListedOnceAndMatchExactly(t *testing.T) {
	const teams, large = 50, 1 << 53 // from there on, MySQL takes neighbors for equal beside a string
	each(t, governing(&IndexedRow[int64]{}), func(t *testing.T, w *world) {
		if !w.isMySQL() {
			return
		}
		requireRows := func(first int64, want ...int) {
			for range 3 { // the third has a plan
				var ids []int
				require.NoError(t, w.as(inTeamsFrom(first, teams)).Model(&IndexedRow[int64]{}).Order("id").Pluck("id", &ids).Error)
				require.Equal(t, want, ids)
			}
		}
		w.exec(fmt.Sprintf("INSERT INTO indexed_rows (id, team_id) VALUES (1, 1), (2, 50), (3, 51), (4, %d), (5, %d)", large, large+1))
		requireRows(1, 1, 2)
		built := w.as(inTeamsFrom(1, teams)).Session(&gorm.Session{DryRun: true}).Find(&[]IndexedRow[int64]{})
		require.NoError(t, built.Error)
		require.Less(t, len(built.Statement.Vars), teams+10)

		// The plugin does not learn of this change.
		pool, err := w.plain.DB()
		require.NoError(t, err)
		_, err = pool.Exec("ALTER TABLE indexed_rows MODIFY team_id varchar(30)")
		require.NoError(t, err)
		w.exec("INSERT INTO indexed_rows (id, team_id) VALUES (6, '7up'), (7, '07'), (8, '7 '), (9, '7,8'), (10, ''), (11, '7.0'), (12, '7')")
		requireRows(1, 1, 2, 12)
		requireRows(large+1, 5)
	})
}
