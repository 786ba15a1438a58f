package sheets

import (
	"reflect"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
)

// checkKeys follows an insert, as only then is it known whether a hook supplies a key. It returns
// the insert's own error unless a row has gone to the database with a part of its key unset.
func (im *importer) checkKeys(changes []*change, rows reflect.Value, failure error) error {
	for i, ch := range changes {
		if v, ok := dialect.ViolationOf(failure); failure != nil && (!ok || !im.takesKey(v, ch)) {
			continue
		}
		for _, c := range im.keys {
			if !ch.hasEdit(c) && !im.fillsIn(c) && c.ReflectValueOf(im.ctx, rows.Index(i)).IsZero() {
				return cellError{c, "a key is required", failure}
			}
		}
	}
	return failure
}

// takesKey reports whether a violation is that of a new row whose primary key another row has.
func (t *table) takesKey(v dialect.Violation, ch *change) bool {
	return v.Rule == dialect.Unique && ch.creates() && len(t.keys) > 0 && slices.Equal(t.columnsOf(v, ch), t.keys)
}

// fillsIn reports whether the database or the plugin gives a new row a value in a column.
func (t *table) fillsIn(c *column) bool {
	return c.HasDefaultValue || !c.Creatable || t.described.Organization != nil && t.described.Organization.Name == c.DBName
}

// findEmptyKey matches a stored row whose key is the empty text, but only to a record that
// changes nothing. Any other record without a key is meant for a new row, and must not overwrite it.
func (im *importer) findEmptyKey(tx *gorm.DB, matches []matched) error {
	isKeyless := func(m matched) bool { return !m.key.model.IsValid() }
	if len(im.keys) == 0 || !containsAll(im.given, im.keys) || !slices.ContainsFunc(matches, isKeyless) {
		return nil
	}
	empty := im.newRow()
	for _, c := range im.keys {
		value, err := c.parse(cell{kind: cellText}, im.options)
		if fits := err == nil && c.takesAnyText(); !fits {
			return nil
		}
		c.ReflectValueOf(im.ctx, empty).Set(value)
	}
	found, err := im.load(tx, im.keys, []reflect.Value{empty})
	if err != nil || len(found[""]) == 0 {
		return err
	}
	for i, m := range matches {
		if isKeyless(m) && im.repeats(m.record, found[""][0]) {
			matches[i].stored = found[""][0]
		}
	}
	return nil
}

// repeats reports whether a record holds just what a stored row shows.
func (im *importer) repeats(r record, row storedRow) bool {
	for i, c := range im.given {
		shown, err := im.cellOf(row, c)
		if differs, cause := im.differs(c, r.cells[i], shown); c.isEditable() && (err != nil || differs || cause != nil) {
			return false
		}
	}
	return true
}
