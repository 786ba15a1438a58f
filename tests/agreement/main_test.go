// Package agreement checks random policies, rows and callers: SQL, the in-memory
// evaluator and the answers of Can must agree with each other, and with the model
// in internal/policytest.
//
// The seed is fixed. For a longer run on a random one, with the counts by kind:
//
//	go test ./tests/agreement -v -rapid.checks=1000 -rapid.seed=0
package agreement

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) {
	policytest.SetRapidDefaults(map[string]string{"checks": "30", "shrinktime": "10s"})
	testdb.Main(m)
}

// tally counts the answers to each kind of case.
type tally map[string]map[bool]int

func (c tally) add(kind string, granted bool) {
	if c[kind] == nil {
		c[kind] = map[bool]int{}
	}
	c[kind][granted]++
}

// report fails if either answer is rare, as always giving the other would then
// pass for agreement. A few cases, as in a short run, prove nothing either way.
func (c tally) report(t *testing.T) {
	const sample, share = 50, 12
	var text strings.Builder
	fmt.Fprintf(&text, "\n%-28s %8s %8s", "kind", "granted", "refused")
	for _, kind := range slices.Sorted(maps.Keys(c)) {
		granted, refused := c[kind][true], c[kind][false]
		fmt.Fprintf(&text, "\n%-28s %8d %8d", kind, granted, refused)
		if all := granted + refused; all >= sample && min(granted, refused)*share < all && !t.Failed() {
			t.Errorf("%s: %d granted and %d refused; want each at least once in %d", kind, granted, refused, share)
		}
	}
	t.Log(text.String())
}
