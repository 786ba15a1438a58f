package sqlgen_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// about asks about the item with an id.
func (f *fixture) about(id int64, conds ...rule.Cond) sqlgen.Question {
	key := f.items.Key[0]
	return sqlgen.Question{Match: []rule.Join{{Inner: key, Outer: rule.Value(key, id).Term}}, Conds: conds}
}

func TestAProbeAsksOneQueryForEachFormOfQuestion(t *testing.T) {
	eachDatabase(t, func(t *testing.T, f *fixture) {
		questions := []sqlgen.Question{
			f.about(2, f.is("count", rule.Gt, int64(5))),
			f.about(1, f.is("name", rule.Eq, "Zed"), f.is("done", rule.Eq, false)),
			f.about(99, f.is("count", rule.Gt, int64(5))),
			f.about(2, f.is("count", rule.Gt, int64(50))),
		}
		probe := sqlgen.Probe{Dialect: f.dialect, Beside: &sqllex.Table{Name: f.items.Name}}
		require.Len(t, probe.Queries(questions), 2)
		for _, probe.Lock = range []bool{false, true} {
			answers, err := probe.Ask(t.Context(), f.pool, questions)
			require.NoError(t, err)
			require.Equal(t, []bool{true}, answers[0].Holds)
			require.Equal(t, []bool{true, false}, answers[1].Holds)
			require.Nil(t, answers[2])
			require.Equal(t, []bool{false}, answers[3].Holds)
		}
	})
}

func TestExpectFailsOnARowThatWasNotProbed(t *testing.T) {
	eachDatabase(t, func(t *testing.T, f *fixture) {
		key := []*rule.Column{f.boxes.ByName["id"], f.boxes.ByName["name"]}
		box := func(id int64) sqlgen.Question {
			return sqlgen.Question{Match: []rule.Join{{Inner: key[0], Outer: rule.Value(key[0], id).Term}}}
		}
		answers, err := sqlgen.Probe{Dialect: f.dialect, Beside: &sqllex.Table{Name: f.boxes.Name}, Identity: key}.Ask(t.Context(), f.pool, []sqlgen.Question{box(1), box(2)})
		require.NoError(t, err)
		expecting := func(identities ...any) *sqlgen.Builder {
			b := &sqlgen.Builder{Dialect: f.dialect}
			b.Write("SELECT id FROM boxes WHERE ")
			b.Expect("boxes", key, identities)
			b.Write(" ORDER BY id")
			return b
		}
		f.requireRows(t, []int{1, 2}, expecting(answers[0].Identity, answers[1].Identity))
		_, err = f.query(t, expecting(answers[0].Identity))
		require.True(t, sqlgen.Unexpected(err), err)
	})
}
