// Package growth tests that deep chains of parents, many roles and many teams give
// the right rows, and that what a call costs grows no faster than they do.
package growth

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/growthtest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// linear is the most that Result.Growth may be. The square of the depth gives 4 from 3 to 12 levels.
const linear = 1.3

var figures = map[string]func(growthtest.Cost) int{
	"statements":      func(c growthtest.Cost) int { return c.Statements },
	"bytes of SQL":    func(c growthtest.Cost) int { return c.SQLBytes },
	"bytes of values": func(c growthtest.Cost) int { return c.ValueBytes },
	"parameters":      func(c growthtest.Cost) int { return c.Parameters },
	"allocations":     func(c growthtest.Cost) int { return c.Allocations },
	"bytes of memory": func(c growthtest.Cost) int { return c.Allocated },
}

func load(t *testing.T, db *testdb.DB, depth int) *growthtest.Data {
	t.Helper()
	data, err := growthtest.Load(func() (*gorm.DB, error) { return db.Open(t), nil }, db.Dialect == "mysql", depth, 200)
	require.NoError(t, err)
	return data
}

func growsInLine(t *testing.T, data *growthtest.Data, series growthtest.Series, calls []growthtest.Call) {
	t.Helper()
	t.Run(series.Name, func(t *testing.T) {
		results, err := data.Measure(t.Context(), series, calls, 0)
		require.NoError(t, err)
		for _, r := range results {
			for name, figure := range figures {
				assert.LessOrEqual(t, r.Growth(figure), linear, "%s of %s at %v: %+v", name, r.Name, r.Sizes, r.Costs)
			}
		}
	})
}

func TestTwelveLevelsOfParents(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		data := load(t, db, 12)
		for _, series := range growthtest.Depths {
			series.Sizes = []int{3, 12}
			growsInLine(t, data, series, growthtest.Calls)
		}
	})
}

func TestTenTimesTheUsualDepth(t *testing.T) {
	data := load(t, testdb.SQLite(t), growthtest.Deepest)
	for _, series := range growthtest.Depths {
		series.Sizes = []int{3, slices.Max(series.Sizes)}
		growsInLine(t, data, series, only("list", "refused update", "upsert", "explain"))
	}
}

func TestTheLimitOnNestedRecursions(t *testing.T) {
	data := load(t, testdb.SQLite(t), 5)
	within, err := data.Stage(growthtest.Ladder{Depth: 4, Trees: 5, Can: true}.Scene())
	require.NoError(t, err)
	_, err = within.Run(t.Context(), growthtest.Calls[0])
	require.NoError(t, err)
	_, err = data.Stage(growthtest.Ladder{Depth: 5, Trees: 6, Can: true}.Scene())
	require.ErrorContains(t, err, "6 recursions deep")
}

func TestManyRolesAndTeams(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		data := load(t, db, 3)
		for _, series := range growthtest.Callers {
			if series.Name == "roles on the table" && db.Name != "sqlite" { // the roles that the caller lacks leave no trace in the SQL
				continue
			}
			calls := only("get", "upsert")
			if db.Name == "sqlite" || series.Name == "roles held" {
				calls = only("count", "upsert", "refused delete", "can")
			}
			series.Sizes = series.Sizes[len(series.Sizes)-2:]
			growsInLine(t, data, series, calls)
		}
	})
}

// The other tests would pass with a meter that saw nothing, or with calls that judged nothing.
func TestTheChecksCanFail(t *testing.T) {
	data := load(t, testdb.SQLite(t), 25)
	squares := growthtest.Series{Sizes: []int{2, 5}, At: func(n int) growthtest.Scene {
		return growthtest.Ladder{Depth: n * n, Can: true, Grants: true, Hidden: true}.Scene()
	}}
	results, err := data.Measure(t.Context(), squares, nil, 0)
	require.NoError(t, err)
	first := results[slices.IndexFunc(results, func(r growthtest.Result) bool { return r.Name == growthtest.Compiling })]
	for name, figure := range figures {
		assert.Greater(t, first.Growth(figure), linear, name)
	}

	unguarded, err := data.Stage(growthtest.Ladder{Depth: 3, Hidden: true}.Scene())
	require.NoError(t, err)
	for _, c := range only("get", "get another's", "list", "count", "join", "refused create", "refused update", "update many", "refused upsert", "raw update", "can", "explain") {
		_, err := unguarded.RunAs(gormown.AsSystem(t.Context(), "to pass the policy"), c)
		assert.Error(t, err, c.Name)
	}
}

func only(names ...string) []growthtest.Call {
	return slices.DeleteFunc(slices.Clone(growthtest.Calls), func(c growthtest.Call) bool { return !slices.Contains(names, c.Name) })
}
