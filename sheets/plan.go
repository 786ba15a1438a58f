package sheets

import (
	"slices"

	"gorm.io/gorm"
)

// planAll takes an unedited export of which no row is there for one that is to be loaded, as into another database.
func (im *importer) planAll(tx *gorm.DB, records []record, mayRead bool) (changes []*change, err error) {
	for batch := range slices.Chunk(records, im.batchSize()) {
		planned, err := im.plan(tx, batch, mayRead)
		if err != nil {
			return nil, err
		}
		changes = append(changes, planned...)
	}
	if im.gone == 0 || im.gone < len(records) {
		return changes, nil
	}
	im.baselines, im.gone, im.progress.done, im.report.Unchanged, im.report.Kept = nil, 0, 0, 0, 0
	return im.planAll(tx, records, mayRead)
}

// plan returns what some records ask for, and reports the cells that cannot be used.
func (im *importer) plan(tx *gorm.DB, records []record, mayRead bool) (changes []*change, err error) {
	matches, err := im.find(tx, records, mayRead)
	if err != nil {
		return nil, err
	}
	for _, m := range matches {
		ch, err := im.changeOf(m)
		if err != nil {
			return nil, err
		}
		if ch != nil {
			changes = append(changes, ch)
		}
	}
	changes = im.withoutIdle(changes)
	if err := im.lock(tx, changes); err != nil {
		return nil, err
	}
	for _, ch := range changes {
		if err := im.settleConflicts(tx, ch); err != nil {
			return nil, err
		}
	}
	changes = im.withoutIdle(changes)
	im.progress.add(len(records) - len(changes))
	return changes, nil
}

// changeOf returns nil for a record that has no row to create or update.
func (im *importer) changeOf(m matched) (*change, error) {
	ch := &change{number: m.number, stored: m.stored}
	if !ch.creates() {
		exported, err := im.exportedAs(m.stored.model, im.columns)
		if err == nil {
			err = im.compareStored(ch, m, exported)
		}
		if err != nil || m.key.bad {
			return nil, err
		}
		return ch, nil
	}
	if m.key.model.IsValid() && !m.key.bad {
		exported, err := im.exportedAs(m.key.model, m.key.columns)
		if err != nil || exported != nil && im.settleGone(m.record, exported) {
			return nil, err
		}
		// A key chosen by hand would later collide with one that the database hands out.
		if slices.Equal(m.key.columns, im.keys) && len(im.keys) == 1 && im.keys[0].AutoIncrement {
			m.key.bad = true
			im.problem(m.number, im.keys[0], "no row that you can see has this key; leave the cell empty to create one")
		}
	}
	im.checkUnmatched(&m)
	im.compareNew(ch, m)
	if m.key.bad {
		return nil, nil
	}
	return ch, nil
}

// settleGone deals with an exported row that the caller no longer sees. It reports false if the file is to create it again.
func (im *importer) settleGone(r record, exported exportedRow) bool {
	edited := im.firstEdited(r, exported)
	switch {
	case edited == nil:
		im.report.Unchanged++
		im.report.Kept++
		im.gone++
	case im.options.Overwrite:
		return false
	default:
		im.addAt(edited, Problem{Row: r.number, Cause: rowGone, Conflict: true})
	}
	return true
}

// withoutIdle counts and drops the changes that have nothing to write.
func (im *importer) withoutIdle(changes []*change) []*change {
	return slices.DeleteFunc(changes, func(ch *change) bool {
		idle := !ch.creates() && len(ch.edits) == 0
		if idle {
			im.count(ch)
		}
		return idle
	})
}
