package sheets

import (
	"errors"
	"reflect"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

var errNotUpdated = errors.New("the row is gone, or you may not change it")

// cellError is a failure that is known to be one cell's.
type cellError struct {
	column *column
	cause  string
	err    error
}

func (e cellError) Error() string { return e.cause }
func (e cellError) Unwrap() error { return e.err }

// build returns a new struct: the stored row, if any, with the edits.
func (im *importer) build(ch *change) (reflect.Value, error) {
	row := im.newRow()
	if !ch.creates() {
		row = im.clone(ch.stored.model)
	}
	for _, e := range ch.edits {
		// GORM would drop the value without a word.
		if ch.creates() && !e.Creatable || !ch.creates() && !e.Updatable {
			return row, cellError{column: e.column, cause: "the field is read-only"}
		}
		value, err := e.parse(e.cell, im.options)
		if err != nil {
			return row, cellError{column: e.column, cause: err.Error()}
		}
		e.ReflectValueOf(im.ctx, row).Set(value)
	}
	return row, nil
}

// create returns the slice of new structs.
func (im *importer) create(tx *gorm.DB, changes []*change) (reflect.Value, error) {
	rows := reflect.New(reflect.SliceOf(reflect.PointerTo(im.schema.ModelType))).Elem()
	zeros := make([][]*column, len(changes))
	for i, ch := range changes {
		row, err := im.build(ch)
		if err != nil {
			return rows, err
		}
		for _, e := range ch.edits {
			if e.hasOtherDefault() && e.ReflectValueOf(im.ctx, row).IsZero() {
				zeros[i] = append(zeros[i], e.column)
			}
		}
		rows.Set(reflect.Append(rows, row))
	}
	if err := im.checkKeys(changes, rows, tx.Create(rows.Addr().Interface()).Error); err != nil {
		return rows, err
	}
	for i, columns := range zeros {
		for _, c := range columns {
			if err := im.restoreZero(tx, rows.Index(i), c); err != nil {
				return rows, err
			}
		}
	}
	return rows, nil
}

func (c *column) hasOtherDefault() bool {
	isZero := c.DefaultValueInterface != nil && reflect.ValueOf(c.DefaultValueInterface).IsZero()
	return c.HasDefaultValue && !c.PrimaryKey && !isZero
}

// restoreZero writes a cell's 0 or FALSE, which GORM has taken for no value and replaced with the default.
func (im *importer) restoreZero(tx *gorm.DB, row reflect.Value, c *column) error {
	if c.readable && c.ReflectValueOf(im.ctx, row).IsZero() && c.DefaultValueInterface == nil {
		return nil // the database's default has turned out to be zero
	}
	err := errNotUpdated
	if len(im.keys) > 0 && c.creatable {
		zero, _ := c.ValueOf(im.ctx, im.newRow())
		result := im.model(tx.WithContext(gormown.Unlock(im.ctx, row.Interface(), c.DBName)), im.newRow().Interface()).
			Where(im.keyed(im.keys, row)).UpdateColumn(c.DBName, zero)
		if result.Error != nil && !isRefusal(result.Error) || result.Error == nil && result.RowsAffected > 0 {
			return result.Error
		}
		err = errors.Join(err, result.Error)
	}
	return cellError{c, "a new row gets the field's default in place of this value, and you may not change it afterwards", err}
}

// update names its values in a map, because the plugin takes a zero in a struct to mean "keep".
func (im *importer) update(tx *gorm.DB, ch *change) error {
	row, err := im.build(ch)
	if err != nil {
		return err
	}
	values := map[string]any{}
	for _, e := range ch.edits {
		values[e.DBName], _ = e.ValueOf(im.ctx, row)
	}
	derived, err := im.rehearseHooks(tx, ch, values)
	if err != nil {
		return err
	}
	if len(derived) > 0 { // hooks may set what callers may not
		tx = tx.WithContext(gormown.Unlock(im.ctx, row.Interface(), derived...))
	}
	result := im.model(tx, row.Interface()).Omit(clause.Associations).Where(im.keyed(im.keys, row)).Updates(values)
	switch {
	case result.Error != nil || result.RowsAffected > 0:
		return result.Error
	case im.dialect.Traits().CountsChangedRows: // a hook or the column's type may have made the stored value of the cell
		_, err := im.reload(tx, row)
		return err
	}
	return errNotUpdated
}
