package rule

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	intType = &Type{Kind: Int, Zero: int64(0)}
	table   = &Table{Name: "t"}
	columns = []*Column{{Table: table, Name: "a", Type: intType}, {Table: table, Index: 1, Name: "b", Type: intType}}
)

// values are those that a column of a generated row can have.
var values = []any{nil, int64(0), int64(1), int64(2)}

func randomCond(r *rand.Rand, depth int) Cond {
	switch kind := r.IntN(5); {
	case depth == 0 || kind == 0:
		return Is(columns[r.IntN(2)], []Op{Eq, Gt, Lte, Null, Unset}[r.IntN(5)], values[1+r.IntN(3)])
	case kind == 1:
		return Not(randomCond(r, depth-1))
	case kind == 2:
		return And(randomCond(r, depth-1), randomCond(r, depth-1))
	default:
		return Or(randomCond(r, depth-1), randomCond(r, depth-1))
	}
}

func holdsOn(c Cond, row ...any) bool {
	return After(c, func(column *Column) Next { return Value(column, row[column.Index]) }) == True
}

func eachRow(visit func(a, b any)) {
	for _, a := range values {
		for _, b := range values {
			visit(a, b)
		}
	}
}

func TestNullFailsAComparisonAndPassesItsNegation(t *testing.T) {
	for _, op := range []Op{Eq, Gt, Gte, Lt, Lte} {
		c := Is(columns[0], op, int64(1))
		require.False(t, holdsOn(c, nil, nil))
		require.True(t, holdsOn(Not(c), nil, nil))
	}
}

func TestImpliesIsSound(t *testing.T) {
	r, found := rand.New(rand.NewPCG(1, 1)), 0
	for range 5000 {
		a, b := randomCond(r, 2), randomCond(r, 2)
		if Implies(a, b) {
			found++
			eachRow(func(x, y any) { require.True(t, !holdsOn(a, x, y) || holdsOn(b, x, y)) })
		}
	}
	require.Greater(t, found, 50)
}

func TestProvesIsSound(t *testing.T) {
	r, beyondCases := rand.New(rand.NewPCG(2, 2)), 0
	for range 5000 {
		a, b, c := randomCond(r, 2), randomCond(r, 2), randomCond(r, 2)
		require.True(t, Proves(Not(Or(a, And(b, c))), And(Not(a), Or(Not(b), Not(c)))))
		if Proves(a, b) {
			eachRow(func(x, y any) { require.True(t, !holdsOn(a, x, y) || holdsOn(b, x, y)) })
			if !ImpliesByCases(a, b) {
				beyondCases++
			}
		}
	}
	require.Positive(t, beyondCases)
}

func TestProvesJoinsTestsOnlyOfOneRelatedRow(t *testing.T) {
	keyed := &Table{Name: "keyed", Key: columns[:1]}
	x, y := Is(columns[0], Eq, int64(1)), Is(columns[1], Eq, int64(1))
	by := func(column *Column) func(Cond) Cond {
		return Hop{Table: keyed, On: []Join{{column, Term{Column: columns[1]}}}}.To
	}
	parent, some := by(columns[0]), by(columns[1])
	require.True(t, Proves(parent(Or(x, y)), Or(parent(x), parent(y))))
	require.True(t, Proves(And(parent(x), parent(y)), parent(And(x, y))))
	require.True(t, Proves(And(x, some(And(x, y))), some(y)))
	require.True(t, Proves(And(y, Not(some(x))), Not(some(And(x, y)))))

	require.False(t, Proves(And(some(x), some(y)), some(And(x, y))), "two rows can each pass one test")
	require.False(t, Proves(Not(some(And(x, y))), Not(some(x))))
	require.False(t, Proves(Not(parent(x)), parent(Not(x))), "there may be no parent")
	require.False(t, Proves(parent(x), x))
	mine := Matches(columns[0], Eq, Param{Of: Email})
	require.False(t, Proves(True, Or(mine, Not(mine))), "neither holds for a caller without an email")
}

func TestUnknownValueNeverGrants(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		c := randomCond(r, 3)
		eachRow(func(a, b any) {
			blind := After(c, func(column *Column) Next {
				if column.Index == 1 {
					return Next{Term{Source: Unknown, Column: column}, True}
				}
				return Value(column, a)
			})
			require.True(t, blind == False || holdsOn(c, a, b))
		})
	}
}

func TestMissingValueNeitherGrantsNorLiftsADenial(t *testing.T) {
	mine := Matches(columns[0], Eq, Param{Of: UserID})
	parent := Points(table, []Join{{columns[0], Term{Column: columns[1]}}}, mine)
	missing := func(Param, *Column) (any, error) { return nil, nil }
	for _, c := range []Cond{mine, Not(mine), parent} {
		bound, err := Bind(c, missing)
		require.NoError(t, err)
		require.Equal(t, False, bound)
	}
	failure := errors.New("unfit")
	_, err := Bind(parent, func(Param, *Column) (any, error) { return nil, failure })
	require.ErrorIs(t, err, failure)
}

func TestWalkerTellsGrantsFromDenials(t *testing.T) {
	a, b := Is(columns[0], Eq, int64(1)), Is(columns[1], Eq, int64(1))
	c := And(a, Not(Points(table, nil, Or(b, Not(a)))))
	var seen []bool
	require.Same(t, c, Map(c, func(c *Compare, grants bool) Cond {
		seen = append(seen, grants)
		return c
	}))
	require.Equal(t, []bool{true, false, true}, seen)
}

func TestUnknownConditionPanics(t *testing.T) {
	type foreign struct{ Cond } // a kind of condition that no switch knows
	const message = "gormown: unhandled condition rule.foreign"
	require.PanicsWithValue(t, message, func() { Terms(And(Is(columns[0], Null, nil), foreign{}), func(Term) {}) })
	require.PanicsWithValue(t, message, func() { Not(foreign{}) })
}
