package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// longChain is the number of tables from which a test is not asked again at each row of a path. That SQL would grow with the square of the depth.
const longChain = 4

// through returns the first row through which an Exists holds, which the search knows that it does.
func (s *pathSearch) through(from *visitedRow, e *rule.Exists) []*visitedRow {
	var needs rowNeeds
	needs.add(e.Where)
	if _, depth := rule.Measure(e); depth < longChain || !e.FindsOneRow() {
		return s.related(from, e.Hop(), e.Where, needs, 1)
	}
	// The condition holds on the one row that there is. That tells of each test that it cannot do without, and of one more.
	var needed, other []rule.Leaf
	for _, leaf := range needs.leaves {
		switch leaf.(type) {
		case *rule.Compare:
		case *rule.Closure: // its search needs the true outcomes
			return s.related(from, e.Hop(), e.Where, needs, 1)
		case *rule.Exists:
			if rest, onlyGrants := without(e.Where, leaf); onlyGrants && rest == rule.False {
				needed = append(needed, leaf)
			} else if onlyGrants && (other == nil || isDeeper(leaf, other[0])) {
				other = []rule.Leaf{leaf}
			}
		default:
			panic(rule.Unhandled(leaf))
		}
	}
	needs.leaves = slices.DeleteFunc(needs.leaves, func(leaf rule.Leaf) bool { return slices.Contains(needed, leaf) || slices.Contains(other, leaf) })
	found := s.related(from, e.Hop(), rule.True, needs, 1)
	for _, row := range found {
		for _, leaf := range needed {
			row.holds[leaf] = true
		}
		for _, leaf := range other {
			row.holds[leaf] = !row.satisfies(e.Where)
		}
	}
	return found
}

// without returns a condition in which one test fails. onlyGrants is false if that test also stands under a negation.
func without(c rule.Cond, test rule.Leaf) (rest rule.Cond, onlyGrants bool) {
	onlyGrants = true
	rest = rule.Transform(c, true, func(leaf rule.Leaf, grants bool) rule.Cond {
		if leaf != test {
			return leaf
		}
		onlyGrants = onlyGrants && grants
		return rule.False
	})
	return rest, onlyGrants
}

func isDeeper(a, b rule.Cond) bool {
	_, first := rule.Measure(a)
	_, second := rule.Measure(b)
	return first > second
}
