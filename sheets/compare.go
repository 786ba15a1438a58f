package sheets

import (
	"errors"
	"reflect"
	"slices"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/model"
)

// compareNew finds the cells that say something about a row to create.
func (im *importer) compareNew(ch *change, m matched) {
	for i, c := range im.given {
		if m.key.bad && slices.Contains(m.key.columns, c) {
			continue
		}
		in := m.cells[i]
		differs, cause := im.differs(c, in, cell{})
		// Of a new row's empty cells, only an empty text for a field that may be NULL says anything.
		if c.kind == kindText && in.kind == cellText && in.empty() && c.FieldType.Kind() != reflect.String {
			differs = c.creatable
		}
		if cause != nil {
			im.refuse(ch, c, cause)
		} else if differs {
			ch.edits = append(ch.edits, edit{column: c, cell: in})
		}
	}
}

// compareStored finds the cells of a stored row that the sender has edited, and marks those that someone else has changed too.
func (im *importer) compareStored(ch *change, m matched, exported exportedRow) error {
	stale, err := im.isStale(m)
	if err != nil {
		return err
	}
	// A row that was added to an export is stored already when the file is imported a second time.
	added := len(im.baselines) > 0 && exported == nil
	for i, c := range im.given {
		in := m.cells[i]
		if !c.isEditable() {
			continue
		}
		shown, err := im.cellOf(ch.stored, c)
		if err != nil {
			return err
		}
		then, tracked := exported[c]
		changed := tracked && !then.is(shown)
		if changed && im.untouched(c, in, then) || added && in.empty() && im.mayHaveFilled(c, shown) {
			ch.keeps = true
			continue
		}
		suspect := stale && exported == nil
		switch differs, cause := im.differs(c, in, shown); {
		case cause != nil:
			im.refuse(ch, c, cause)
		case !differs:
		case suspect && !c.updatable: // such as what a hook derives
			ch.keeps = true
		case c.firstAuthor:
			im.refuse(ch, c, errors.New("you may not set this field, which says who created the row"))
		case !in.empty() && im.holdsMore(ch.stored, c, shown):
			im.refuse(ch, c, errors.New("the stored value holds more than the cell shows, and an edit would drop the rest"))
		default:
			ch.edits = append(ch.edits, edit{column: c, cell: in, conflict: im.conflictOf(changed, suspect, shown)})
		}
	}
	return nil
}

// isEditable is false for the cells of a stored row that an import ignores.
func (c *column) isEditable() bool { return !c.PrimaryKey && !c.selfUpdating && c.AutoCreateTime == 0 }

// mayHaveFilled reports whether a new row's empty cell may have become a stored value.
func (t *table) mayHaveFilled(c *column, shown cell) bool {
	if shown.empty() {
		return false
	}
	if c.DefaultValueInterface != nil && c.updatable {
		byDefault, err := c.render(reflect.ValueOf(c.DefaultValueInterface), t.options.Location)
		return err != nil || byDefault.text == shown.text
	}
	return c.HasDefaultValue || !c.updatable || slices.ContainsFunc(t.described.Fields, func(f *model.Field) bool { return f.Name == c.DBName && f.Owner != "" })
}

// isStale reports whether the file's time of the last update is not the stored one.
func (im *importer) isStale(m matched) (bool, error) {
	for i, c := range im.given {
		if c.AutoUpdateTime == 0 || c.unsetBy(m.cells[i]) || im.options.Restore {
			continue
		}
		shown, err := im.cellOf(m.stored, c)
		if err != nil {
			return false, err
		}
		if differs, cause := im.differs(c, m.cells[i], shown); differs || cause != nil {
			return true, nil
		}
	}
	return false, nil
}

// firstEdited returns the first column that was edited in a row that is no longer there to compare with, or nil.
func (im *importer) firstEdited(r record, exported exportedRow) *column {
	for i, c := range im.given {
		if c.isEditable() && !im.untouched(c, r.cells[i], exported[c]) {
			return c
		}
	}
	return nil
}

// holdsMore reports whether a serializer has stored something that JSON does not carry.
func (im *importer) holdsMore(row storedRow, c *column, shown cell) bool {
	if _, isJSON := c.Serializer.(schema.JSONSerializer); isJSON || c.kind != kindStruct || shown.empty() {
		return false
	}
	value, err := c.parse(shown, im.options)
	return err != nil || !reflect.DeepEqual(value.Interface(), c.ReflectValueOf(im.ctx, row.model).Interface())
}

// refuse reports a cell that cannot be used.
func (im *importer) refuse(ch *change, c *column, cause error) {
	ch.leaveOut(c)
	im.problem(ch.number, c, cause.Error())
}
