package policyfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gormown/gormown/internal/suggest"
)

// faults collects what is wrong with one file.
type faults struct {
	file string
	list []fault
	more bool
}

// fault is on a line, or with line 0 about the whole file.
type fault struct {
	line int
	text string
}

func (f *faults) fault(line int, format string, args ...any) {
	next := fault{line, fmt.Sprintf(format, args...)}
	switch {
	case slices.Contains(f.list, next): // met again through an alias
	case len(f.list) == maxFaults:
		f.more = true
	default:
		f.list = append(f.list, next)
	}
}

func (f *faults) tooDeep(line int) {
	f.fault(line, "the file nests deeper than %d levels", maxDepth)
}

func (f *faults) location(line int) string {
	if line == 0 {
		return f.file
	}
	return f.file + ":" + strconv.Itoa(line)
}

func (f *faults) err() error {
	slices.SortStableFunc(f.list, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	var errs []error
	for _, each := range f.list {
		errs = append(errs, fmt.Errorf("%s: %s", f.location(each.line), each.text))
	}
	if f.more {
		errs = append(errs, fmt.Errorf("%s: there are more faults than these %d", f.file, maxFaults))
	}
	return errors.Join(errs...)
}

// choices is the tail of a message about an unknown word: the nearest known one, or else all.
func choices(word string, known []string) string {
	return cmp.Or(suggest.Hint(word, slices.Values(known)), "; there are "+strings.Join(known, ", "))
}

// excerpt quotes a text, or the start of a long one.
func excerpt(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "..."
	}
	return strconv.Quote(text)
}
