package sheets

import (
	"errors"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/dialect"
)

// diagnose reports why a change fails. It tries again without each cell that is refused, as a refusal names only one.
func (im *importer) diagnose(tx *gorm.DB, ch *change) error {
	for _, n := range ch.needs {
		if n.state == failed && n.creates() { // that row's problem is the one to report
			for _, c := range n.through {
				ch.leaveOut(c)
			}
		}
	}
	for ch.creates() || len(ch.edits) > 0 {
		failure := im.attempt(tx, []*change{ch})
		if failure == nil || isOutage(failure) {
			return failure
		}
		c, cause := im.explain(ch, failure)
		p := Problem{Row: ch.number, Cause: cause, Err: failure}
		if isHooks(failure) {
			var err error
			if c, err = im.blame(tx, ch, failure); err != nil {
				return err
			}
			p.inferred = c != nil
		}
		// Once cells are left out, a complaint that names no other cell may be about their absence.
		if !ch.faulty() || c != nil && !slices.Contains(ch.leftOut, c) || c == nil && !ch.creates() {
			im.addAt(c, p)
		}
		if !ch.hasEdit(c) || ch.creates() && len(ch.edits) == 1 {
			break
		}
		ch.leaveOut(c)
	}
	ch.state = failed
	im.progress.add(1)
	return nil
}

// isHooks reports whether an error is a hook's own, which names no field.
func isHooks(err error) bool {
	_, fromImport := errors.AsType[cellError](err)
	_, fromPlugin := errors.AsType[*gormown.Error](err)
	_, fromDatabase := dialect.ViolationOf(err)
	return err != nil && !fromImport && !fromPlugin && !fromDatabase && !errors.Is(err, errNotUpdated)
}

// evidence says how much speaks for a cell as the cause of a hook's error. It is found by leaving the cell out.
type evidence uint8

const (
	sameError  evidence = iota
	otherError          // of a hook, which may only miss the cell
	hookPassed          // the row fails for another reason
	rowPassed
	namedByError // the error changes, and has the field's name or the cell's text in it
)

// blame returns the one cell that a hook's error is due to, or nil.
func (im *importer) blame(tx *gorm.DB, ch *change, failure error) (blamed *column, err error) {
	if ch.creates() && slices.ContainsFunc(ch.leftOut, func(c *column) bool { return mentions(failure, c.Name) }) {
		return nil, nil
	}
	if im.report.MoreProblems > 0 { // it would be counted, and not listed
		return nil, nil
	}
	best := sameError
	if ch.creates() && ch.faulty() {
		best = otherError
	}
	for _, e := range ch.edits {
		found, err := im.evidenceAgainst(tx, ch, e, failure)
		switch {
		case err != nil:
			return nil, err
		case found > best:
			best, blamed = found, e.column
		case found == best:
			blamed = nil
		}
	}
	if blamed != nil {
		return blamed, nil
	}
	missed := slices.DeleteFunc(slices.Clone(im.given), func(c *column) bool { return !mentions(failure, c.Name) })
	if len(missed) == 1 { // such as an empty cell that needs a value
		return missed[0], nil
	}
	return nil, nil
}

func (im *importer) evidenceAgainst(tx *gorm.DB, ch *change, e edit, failure error) (evidence, error) {
	var outcome error
	if rest := ch.without(e.column); rest.creates() || len(rest.edits) > 0 {
		err := withSavepoint(tx, "sheets_probe", func(tx *gorm.DB) error {
			outcome = im.write(tx, []*change{rest})
			return errUndo
		})
		if err := outageIn(errors.Join(err, outcome)); err != nil {
			return sameError, err
		}
	}
	switch {
	case outcome != nil && outcome.Error() == failure.Error():
		return sameError, nil
	case mentions(failure, e.Name) || len(e.cell.text) > 2 && strings.Contains(failure.Error(), e.cell.text):
		return namedByError, nil
	case outcome == nil:
		return rowPassed, nil
	case !isHooks(outcome) || slices.ContainsFunc(ch.leftOut, func(c *column) bool { return mentions(outcome, c.Name) }):
		return hookPassed, nil
	case mentions(outcome, e.Name): // an earlier check misses the cell, which says nothing about this one
		return sameError, nil
	}
	return otherError, nil
}

// mentions reports whether one or more whole words of an error spell a name: "due date" does DueDate.
func mentions(err error, name string) bool {
	words, name := strings.Fields(err.Error()), loose(name)
	for i := range words {
		spelled := ""
		for _, word := range words[i:] {
			spelled += loose(word)
			if spelled == name {
				return true
			}
			if !strings.HasPrefix(name, spelled) {
				break
			}
		}
	}
	return false
}
