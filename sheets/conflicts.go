package sheets

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

const (
	wayOn   = `export again and repeat your edit, or import with "overwrite" to let the file win`
	rowGone = `the row has been deleted since the export, or you can no longer see it; remove it from the file, or import with "overwrite" to create it again`
)

// conflictOf returns the cause of a conflict in a cell that differs from the stored one, or "" if there is none.
func (im *importer) conflictOf(cellChanged, rowChanged bool, shown cell) string {
	switch {
	case im.options.Overwrite || im.options.Restore:
		return ""
	case cellChanged:
		return fmt.Sprintf("the stored value has been changed to %s since the export; %s", quote(shown.text), wayOn)
	case rowChanged:
		return fmt.Sprintf("the row has been changed since the export, and this file does not say whether you edited this cell, which is now %s; %s", quote(shown.text), wayOn)
	}
	return ""
}

// lock keeps others from the rows to update until the import ends, and
// marks the cells that they have changed since the rows were compared.
func (im *importer) lock(tx *gorm.DB, changes []*change) error {
	var (
		updates []*change
		models  []reflect.Value
	)
	for _, ch := range changes {
		if !ch.creates() {
			updates, models = append(updates, ch), append(models, ch.stored.model)
		}
	}
	found, err := im.load(locking(tx), im.keys, models)
	if err != nil {
		return err
	}
	for _, ch := range updates {
		key, err := im.textOf(ch.stored.model, im.keys)
		if err != nil {
			return err
		}
		if len(found[key]) == 0 {
			continue // the update reports it
		}
		before := ch.stored
		ch.stored = found[key][0]
		for i, e := range ch.edits {
			if shown, changed := im.changedBetween(before, ch.stored, e.column); changed {
				ch.edits[i].conflict = im.conflictOf(true, false, shown)
			}
		}
	}
	return nil
}

// locking also has MySQL read rows as they are now, and not as they were when the transaction began.
// SQLite's driver leaves the clause out. There a write fails if its transaction has read what is no longer so.
func locking(tx *gorm.DB) *gorm.DB {
	return tx.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
}

// changedBetween also returns the later cell. One that cannot be shown counts as changed.
func (im *importer) changedBetween(before, after storedRow, c *column) (cell, bool) {
	was, errBefore := im.cellOf(before, c)
	is, errAfter := im.cellOf(after, c)
	return is, errBefore != nil || errAfter != nil || !was.sameAs(is)
}

// settleConflicts takes the cells in conflict out of a change, and reports those that would alter the stored value.
// Others would not, as the stored value is what a hook or the database made of the same cell in an earlier import.
func (im *importer) settleConflicts(tx *gorm.DB, ch *change) error {
	if !slices.ContainsFunc(ch.edits, func(e edit) bool { return e.conflict != "" }) {
		return nil
	}
	var before, written storedRow
	err := withSavepoint(tx, "sheets_conflict", func(tx *gorm.DB) (err error) {
		unmasked := tx.Session(&gorm.Session{SkipHooks: true}) // AfterFind may show two values alike
		if before, err = im.reload(unmasked, ch.stored.model); err != nil {
			return err
		}
		if err := im.update(tx, ch); err != nil {
			return err
		}
		if written, err = im.reload(unmasked, ch.stored.model); err != nil {
			return err
		}
		return errUndo
	})
	if !errors.Is(err, errUndo) && isOutage(err) {
		return err
	}
	for _, e := range slices.Clone(ch.edits) {
		if e.conflict == "" {
			continue
		}
		if written.exists() && !written.null[e.column] { // a hidden value may have changed
			if _, changed := im.changedBetween(before, written, e.column); !changed {
				ch.edits = ch.without(e.column).edits
				continue
			}
		}
		ch.leaveOut(e.column)
		im.addAt(e.column, Problem{Row: ch.number, Cause: e.conflict, Conflict: true})
	}
	return nil
}
