package oracle

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// outcome is how a chain ended that passed its checks. ErrUnscopable is none of these.
type outcome int

const (
	effective outcome = iota // it returned or changed rows
	empty                    // it succeeded without any
	denied
	outcomes
)

type count [outcomes]int

func (c count) ran() int { return c[effective] + c[empty] + c[denied] }

// tally counts outcomes by kind of chain.
type tally map[string]count

func (t tally) add(kind string, o outcome) {
	group, _, _ := strings.Cut(kind, ":")
	for _, name := range []string{kind, "all " + group + "s"} {
		c := t[name]
		c[o]++
		t[name] = c
	}
}

func (t tally) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "\n%-34s %7s %9s %7s %7s", "kind", "ran", "with rows", "no rows", "denied")
	for _, kind := range slices.Sorted(maps.Keys(t)) {
		c := t[kind]
		fmt.Fprintf(&text, "\n%-34s %7d %9d %7d %7d", kind, c.ran(), c[effective], c[empty], c[denied])
	}
	return text.String()
}

// requireEnough fails if so few chains did anything that refusing could pass for
// safety. A kind that ran only a few times, as in a short run, proves nothing either way.
func (t tally) requireEnough(tb testing.TB) {
	const sample = 60
	for kind, c := range t {
		share := 10
		if strings.HasPrefix(kind, "all ") && c.ran() >= 10*sample {
			share = 3
		}
		if c.ran() >= sample && c[effective]*share < c.ran() {
			tb.Errorf("%s: only %d of %d chains returned or changed rows, want one in %d", kind, c[effective], c.ran(), share)
		}
	}
}
