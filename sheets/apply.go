package sheets

import (
	"slices"

	"gorm.io/gorm"
)

// apply writes a batch at once. Only if that fails does it go row by row, to find every cause.
func (im *importer) apply(tx *gorm.DB, changes []*change) error {
	if len(changes) == 0 {
		return nil
	}
	if !slices.ContainsFunc(changes, func(ch *change) bool { return ch.faulty }) {
		err := im.attempt(tx, changes)
		if err == nil {
			im.count(changes...)
			return nil
		}
		if isOutage(err) {
			return err
		}
	}
	for _, ch := range changes {
		if err := im.applyAlone(tx, ch); err != nil {
			return err
		}
	}
	return nil
}

// applyAlone tries again without each cell that is refused, as a refusal names only one.
func (im *importer) applyAlone(tx *gorm.DB, ch *change) error {
	for {
		err := im.attempt(tx, []*change{ch})
		if err == nil {
			im.count(ch)
			return nil
		}
		if isOutage(err) {
			return err
		}
		c, cause := im.explain(ch, err)
		i := ch.indexOf(c)
		// Once cells are left out, any other complaint may be about their absence.
		if i >= 0 || !ch.faulty || c == nil && !ch.creates() && isRefusal(err) {
			im.problem(ch.number, c, cause, err)
		}
		if i < 0 || len(ch.edits) == 1 {
			return nil
		}
		ch.edits, ch.faulty = slices.Delete(ch.edits, i, i+1), true
	}
}

// attempt writes changes in their order, all or none.
func (im *importer) attempt(tx *gorm.DB, changes []*change) error {
	return withSavepoint(tx, "sheets_rows", func(tx *gorm.DB) (err error) {
		for rest := changes; len(rest) > 0 && err == nil; {
			n := 1
			if rest[0].creates() {
				for n < len(rest) && rest[n].creates() && im.sameDefaults(rest[0], rest[n]) {
					n++
				}
				err = im.create(tx, rest[:n])
			} else {
				err = im.update(tx, rest[0])
			}
			rest = rest[n:]
		}
		return err
	})
}

// sameDefaults reports whether two new rows leave the same fields to the database.
// Only then can one INSERT hold both, as SQLite has no DEFAULT among values.
func (im *importer) sameDefaults(a, b *change) bool {
	return !slices.ContainsFunc(im.given, func(c *column) bool {
		return c.HasDefaultValue && c.DefaultValueInterface == nil && (a.indexOf(c) < 0) != (b.indexOf(c) < 0)
	})
}

func (im *importer) count(changes ...*change) {
	for _, ch := range changes {
		switch {
		case ch.faulty:
		case ch.creates():
			im.report.Created++
		default:
			im.report.Updated++
		}
	}
}
