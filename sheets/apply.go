package sheets

import (
	"slices"

	"gorm.io/gorm"
)

// maxRounds limits how often a row is tried again, and so keeps the time linear.
const maxRounds = 8

// apply writes all changes. Those that fail may only have come too early, so their causes are looked for last.
func (im *importer) apply(tx *gorm.DB, changes []*change) (err error) {
	if changes, err = im.order(changes); err != nil {
		return err
	}
	for batch := range slices.Chunk(changes, im.batchSize()) {
		if err := im.applyBatch(tx, batch); err != nil {
			return err
		}
	}
	// Backwards first, for the needs that only a hook, a policy or the database knows.
	for _, ch := range slices.Backward(changes) {
		if _, err := im.applyAlone(tx, ch, false); err != nil {
			return err
		}
	}
	for round, advanced := 0, true; advanced && round < maxRounds; round++ {
		if advanced, err = im.applyEach(tx, changes, true); err != nil {
			return err
		}
	}
	for _, ch := range changes {
		if ch.state == written {
			continue
		}
		if err := im.diagnose(tx, ch); err != nil {
			return err
		}
	}
	return nil
}

// applyBatch goes row by row only if it cannot write all at once.
func (im *importer) applyBatch(tx *gorm.DB, changes []*change) error {
	err := im.attempt(tx, changes)
	if err != nil && !isOutage(err) {
		_, err = im.applyEach(tx, changes, false)
	}
	return err
}

func (im *importer) applyEach(tx *gorm.DB, changes []*change, mayLoosen bool) (advanced bool, err error) {
	for _, ch := range changes {
		wrote, err := im.applyAlone(tx, ch, mayLoosen)
		if err != nil {
			return false, err
		}
		advanced = advanced || wrote
	}
	return advanced, nil
}

// applyAlone reports whether it has written anything. Its error is an outage.
func (im *importer) applyAlone(tx *gorm.DB, ch *change, mayLoosen bool) (bool, error) {
	if ch.state == written {
		return false, nil
	}
	failure := im.attempt(tx, []*change{ch})
	if failure == nil || isOutage(failure) || !mayLoosen {
		return failure == nil, outageIn(failure)
	}
	return im.loosen(tx, ch, failure)
}

// attempt writes changes in their order, all or none.
func (im *importer) attempt(tx *gorm.DB, changes []*change) error {
	err := withSavepoint(tx, "sheets_rows", func(tx *gorm.DB) error { return im.write(tx, changes) })
	if err != nil {
		return err
	}
	for _, ch := range changes {
		im.count(ch)
		ch.state = written
	}
	im.progress.add(len(changes))
	return nil
}

func (im *importer) write(tx *gorm.DB, changes []*change) (err error) {
	for rest := changes; len(rest) > 0 && err == nil; {
		n := 1
		if rest[0].creates() {
			n = im.oneInsert(rest)
			_, err = im.create(tx, rest[:n])
		} else if err = im.update(tx, rest[0]); err == nil {
			err = im.checkUnparked(tx, rest[0])
		}
		rest = rest[n:]
	}
	return err
}

// oneInsert returns how many changes from the start can share a statement. A row
// cannot with one that it refers to, which hooks and rules must find stored.
func (im *importer) oneInsert(changes []*change) int {
	included := map[*change]bool{}
	for n, ch := range changes {
		if !ch.creates() || !im.sameDefaults(changes[0], ch) || slices.ContainsFunc(ch.needs, func(n need) bool { return included[n.change] }) {
			return n
		}
		included[ch] = true
	}
	return len(changes)
}

// sameDefaults reports whether two new rows leave the same fields to the database.
// Only then can one INSERT hold both, as SQLite has no DEFAULT among values.
func (im *importer) sameDefaults(a, b *change) bool {
	return !slices.ContainsFunc(im.given, func(c *column) bool {
		return c.HasDefaultValue && c.DefaultValueInterface == nil && a.hasEdit(c) != b.hasEdit(c)
	})
}

func (im *importer) count(ch *change) {
	switch {
	case ch.faulty():
		return
	case ch.creates() || ch.state == begun:
		im.report.Created++
	case len(ch.edits) > 0:
		im.report.Updated++
	default:
		im.report.Unchanged++
	}
	if ch.keeps {
		im.report.Kept++
	}
}
