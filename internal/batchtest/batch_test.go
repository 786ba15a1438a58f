package batchtest

import (
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
)

var everything = flag.Bool("batches.all", false, "send every kind of batch under every setting, which takes minutes")

func TestMain(m *testing.M) { testdb.Main(m) }

// eachBatch runs a subtest for the chosen pairs of a work and a setting, on each database.
func eachBatch(t *testing.T, chosen func(Work, Setting) bool, run func(*testing.T, *Stage, Work)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		for _, setting := range Settings {
			t.Run(setting.Name, func(t *testing.T) {
				stage := newStage(t, db, setting)
				for _, work := range Works {
					if *everything || chosen(work, setting) {
						t.Run(work.Name, func(t *testing.T) { run(t, stage, work) })
					}
				}
			})
		}
	})
}

func newStage(t *testing.T, db *testdb.DB, setting Setting) *Stage {
	stage, err := NewStage(t.Context(), func() (*gorm.DB, error) { return db.Open(t), nil }, setting)
	require.NoError(t, err)
	return stage
}

func run(t *testing.T, stage *Stage, db *gorm.DB, work Work, rows int) Cost {
	t.Helper()
	cost, err := stage.Run(db, work, rows)
	require.NoError(t, err)
	return cost
}

func settingNamed(t *testing.T, name string) Setting {
	i := slices.IndexFunc(Settings, func(s Setting) bool { return s.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return Settings[i]
}

func isUsual(s Setting) bool { return s.Name == Settings[0].Name }

func TestABatchCostsInLineWithItsRows(t *testing.T) {
	const few, factor, slack = 10, 10, 1.25
	chosen := func(w Work, s Setting) bool { return isUsual(s) || w.Name == "save" }
	eachBatch(t, chosen, func(t *testing.T, stage *Stage, work Work) {
		run(t, stage, stage.Governed, work, few*factor) // fills the caches
		small, large := run(t, stage, stage.Governed, work, few), run(t, stage, stage.Governed, work, few*factor)
		plain := run(t, stage, stage.Plain, work, few*factor)
		t.Logf("%+v, plain GORM %+v", large, plain)

		assert.LessOrEqual(t, large.Statements, small.Statements, "statements")
		assert.LessOrEqual(t, float64(large.SQLBytes), float64(small.SQLBytes)*factor*slack, "bytes of SQL")
		assert.LessOrEqual(t, float64(large.Parameters), float64(small.Parameters)*factor*slack, "parameters")
		assert.LessOrEqual(t, float64(large.Allocated), float64(small.Allocated)*factor*slack, "allocated bytes")
		assert.Less(t, large.Subqueries, few*factor, "subqueries, over which a database takes quadratic time")
		switch {
		case work.Name == "upsert do nothing": // where it reads keys back, GORM also counts the rows that the database skips
			plain.Affected = few * factor / 2
		case work.Name == "upsert by unique key" && large.Affected == few*factor: // MariaDB counts a row once if its key is read back
			plain.Affected = few * factor
		}
		assert.Equal(t, plain.Affected, large.Affected)
	})
}

func TestTheLargestBatchOfPlainGORMIsSaved(t *testing.T) {
	chosen := func(w Work, s Setting) bool { return isUsual(s) && w.Name == "save" }
	eachBatch(t, chosen, func(t *testing.T, stage *Stage, work Work) {
		rows := work.MostRows(mostParameters(stage))
		t.Logf("%d rows: %+v", rows, run(t, stage, stage.Governed, work, rows))
	})
}

func TestAListOfKeysCanTakeAllParameters(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		stage := newStage(t, db, Settings[0])
		b, err := stage.begin(stage.Governed, 3)
		require.NoError(t, err)
		keys := make([]int64, mostParameters(stage)+1)
		for i := range keys {
			keys[i] = int64(i + 2)
		}
		require.Error(t, b.plain.Delete(&Label{}, keys).Error, "one more is too many for plain GORM")

		labels := b.labels("old")
		labels[1].Owner = &stranger
		b.store(labels)
		result := b.db.Delete(&Label{}, keys[:len(keys)-1])
		require.NoError(t, result.Error)
		require.EqualValues(t, 1, result.RowsAffected)
		b.expect(2, "labels", "id IN (1, 2)")
		require.NoError(t, b.err)
	})
}

func mostParameters(stage *Stage) int {
	if stage.Plain.Name() == "sqlite" {
		return 32766
	}
	return 65535
}
