package sqloracle

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// tally counts what a run did.
type tally struct {
	ran, withRows, failed, refused, excused int
	// productions counts the statements with each production that plain GORM could run.
	productions map[string]int
	// differences and failures count by kind. A failure is plain GORM's.
	differences, failures map[string]int
	shortest              map[string]string // an example of each kind of failure
	printed               int
}

func newTally() *tally {
	return &tally{productions: map[string]int{}, differences: map[string]int{}, failures: map[string]int{}, shortest: map[string]string{}}
}

func (c *tally) add(t trial) {
	c.ran++
	_, meantToFail := t.statement.(failedScan)
	valid := t.want.err == nil || meantToFail
	switch {
	case !valid:
		c.failed++
		kind := particulars.ReplaceAllString(t.want.err.Error(), "_")
		if c.failures[kind]++; c.failures[kind] == 1 || len(t.String()) < len(c.shortest[kind]) {
			c.shortest[kind] = t.String()
		}
	case isRefusal(t.got.err):
		c.refused++
	case len(t.want.rows) > 0 || t.want.affected > 0:
		c.withRows++
	}
	if t.excused {
		c.excused++
	}
	for name, used := range t.productions {
		c.productions[name] += 0
		if used && valid {
			c.productions[name]++
		}
	}
	if t.difference != nil {
		c.differences[t.difference.kind]++
	}
}

// worthPrinting picks the differences to print: the first two of each kind, up to the limit.
func (c *tally) worthPrinting(kind string) bool {
	if c.differences[kind] > 2 || c.printed >= *differencesFlag {
		return false
	}
	c.printed++
	return true
}

func (c *tally) String() string {
	var text strings.Builder
	share := func(n int) float64 { return 100 * float64(n) / float64(c.ran) }
	fmt.Fprintf(&text, "%d statements from %d productions: %.1f%% with rows, %.1f%% failed in plain GORM, %.1f%% refused, %d of them as unscopable",
		c.ran, len(c.productions), share(c.withRows), share(c.failed), share(c.refused), c.excused)
	list := func(title string, counts map[string]int) {
		for _, kind := range slices.Sorted(maps.Keys(counts)) {
			fmt.Fprintf(&text, "\n%6d %s %s", counts[kind], title, clip(kind, 160))
			if example := c.shortest[kind]; example != "" {
				fmt.Fprintf(&text, "\n         as in %s", clip(example, 400))
			}
		}
	}
	list("failed in plain GORM:", c.failures)
	list("DIFFERED:", c.differences)
	return text.String()
}

// requireEnough fails on any difference, and if the run did too little for agreement to mean much.
func (c *tally) requireEnough(t *testing.T) {
	if len(c.differences) > 0 {
		t.Errorf("%d kinds of difference; -sql.differences prints more of them", len(c.differences))
	}
	if c.ran < defaultStatements {
		return
	}
	if c.withRows*2 < c.ran {
		t.Errorf("only %d of %d statements returned or changed rows, want half", c.withRows, c.ran)
	}
	if c.failed*20 > c.ran {
		t.Errorf("plain GORM failed on %d of %d statements, want at most one in 20", c.failed, c.ran)
	}
	if c.excused*200 > c.ran {
		t.Errorf("%d of %d statements were refused for an unclear name, want at most one in 200", c.excused, c.ran)
	}
	for _, name := range slices.Sorted(maps.Keys(c.productions)) {
		if c.productions[name] == 0 {
			t.Errorf("no valid statement used the production %q", name)
		}
	}
}
