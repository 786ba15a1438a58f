package savepoint_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/savepoint"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// withMarks returns a transaction on a table that holds the number 1.
func withMarks(t *testing.T, d *testdb.DB) *gorm.DB {
	db := d.Open(t)
	require.NoError(t, db.Exec("CREATE TABLE marks AS SELECT 1 AS n").Error)
	tx := db.Begin()
	t.Cleanup(func() { tx.Rollback() })
	return tx
}

func TestAPointEndsAfterItsContextIsCanceled(t *testing.T) {
	for name, c := range map[string]struct {
		end  func(savepoint.Point, context.Context) error
		want []int
	}{
		"Release":  {savepoint.Point.Release, []int{1, 2}},
		"Rollback": {savepoint.Point.Rollback, []int{1}},
	} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, d *testdb.DB) {
				tx := withMarks(t, d)
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				point, err := savepoint.Begin(ctx, tx.Statement.ConnPool, "p")
				require.NoError(t, err)
				require.NoError(t, tx.Exec("INSERT INTO marks VALUES (2)").Error)

				cancel()
				require.NoError(t, c.end(point, ctx))

				var marks []int
				require.NoError(t, tx.Raw("SELECT n FROM marks ORDER BY n").Scan(&marks).Error)
				require.Equal(t, c.want, marks)
				require.Error(t, point.Rollback(t.Context()), "the save point is gone")
			})
		})
	}
}
