package sheets

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
)

// loosen writes a part of a change that has failed, for the rows that wait for it. It reports whether it has.
func (im *importer) loosen(tx *gorm.DB, ch *change, failure error) (bool, error) {
	if ch.creates() {
		return im.createWithoutReferences(tx, ch)
	}
	columns := ch.wanted
	if v, ok := dialect.ViolationOf(failure); ok && v.Rule == dialect.Unique && len(columns) == 0 {
		columns = im.columnsOf(v, ch) // an index that the model does not declare, or one that ignores case
	}
	loosened := false
	for _, c := range columns {
		if !ch.hasEdit(c) || slices.Contains(ch.parked, c) {
			continue
		}
		parked, err := im.park(tx, ch, c)
		if err != nil {
			return false, err
		}
		loosened = loosened || parked
	}
	return loosened, nil
}

// createWithoutReferences leaves the references to rows that do not exist yet, and turns the change into their update.
func (im *importer) createWithoutReferences(tx *gorm.DB, ch *change) (bool, error) {
	var later []*column
	for _, n := range ch.needs {
		for _, c := range n.through {
			if n.creates() && n.state == pending && c.isNullable() {
				later = append(later, c)
			}
		}
	}
	if len(later) == 0 || len(im.keys) == 0 {
		return false, nil
	}
	var stored storedRow
	err := withSavepoint(tx, "sheets_rows", func(tx *gorm.DB) error {
		rows, err := im.create(tx, []*change{ch.without(later...)})
		if err == nil {
			stored, err = im.reload(tx, rows.Index(0))
		}
		return err
	})
	if err != nil {
		return false, outageIn(err)
	}
	ch.edits = slices.DeleteFunc(ch.edits, func(e edit) bool { return !slices.Contains(later, e.column) })
	ch.stored, ch.state = stored, begun
	return true, nil
}

// park frees a row's unique value by giving it a temporary one. No hook sees that, but the policy does.
func (im *importer) park(tx *gorm.DB, ch *change, c *column) (bool, error) {
	ch.parked = append(ch.parked, c)
	for _, spare := range im.spareCells(c) {
		value, err := c.parse(spare, im.options)
		if err != nil {
			continue
		}
		row := im.newRow()
		c.ReflectValueOf(im.ctx, row).Set(value)
		err = withSavepoint(tx, "sheets_rows", func(tx *gorm.DB) error {
			stored, _ := c.ValueOf(im.ctx, row)
			result := im.model(tx, im.newRow().Interface()).Where(im.keyed(im.keys, ch.stored.model)).UpdateColumn(c.DBName, stored)
			if result.RowsAffected == 0 {
				return errors.Join(result.Error, errNotUpdated)
			}
			return result.Error
		})
		if err == nil {
			ch.spares = append(ch.spares, spareValue{c, row})
		}
		if err == nil || isOutage(err) {
			return err == nil, err
		}
	}
	return false, nil
}

// spareValue is a temporary value that a row has been given, in a struct that holds only that.
type spareValue struct {
	column *column
	model  reflect.Value
}

// checkUnparked fails if an update has left a temporary value, as a hook or a trigger can make it do.
func (im *importer) checkUnparked(tx *gorm.DB, ch *change) error {
	for _, spare := range ch.spares {
		columns := []*column{spare.column}
		temporary, errSpare := im.textOf(spare.model, columns)
		wanted, errWanted := im.textAfter(ch, columns)
		if err := errors.Join(errSpare, errWanted); err != nil {
			return err
		}
		if !ch.hasEdit(spare.column) || temporary == wanted {
			continue
		}
		var left int64
		err := im.model(tx, im.newRow().Interface()).Where(im.keyed(im.keys, ch.stored.model)).Where(im.keyed(columns, spare.model)).Count(&left).Error
		if err != nil {
			return err
		}
		if left > 0 {
			return cellError{column: spare.column, cause: "the swap with another row's value fails, as an update leaves this field alone"}
		}
	}
	return nil
}

// spareCells returns values that no row is likely to have. NULL comes last, and
// never for a column that others refer to, as ON UPDATE CASCADE would clear them for good.
func (im *importer) spareCells(c *column) (cells []cell) {
	var texts []string
	switch c.kind {
	case kindText:
		texts = []string{uuid.NewString(), uuid.NewString()[:8], uuid.NewString()[:3], uuid.NewString()[:2]}
	case kindUUID:
		texts = []string{uuid.NewString()}
	case kindInteger, kindFloat, kindDecimal:
		for _, half := range []int{1 << 30, 1 << 14, 1 << 6} {
			texts = append(texts, strconv.Itoa(half+rand.IntN(half)))
		}
	case kindTime, kindDate:
		texts = []string{time.Date(3000, 1, rand.IntN(1e6), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)}
	default:
	}
	for _, text := range texts {
		cells = append(cells, cell{kind: cellText, text: text})
	}
	if c.isNullable() && !im.isReferredTo(c) {
		cells = append(cells, cell{})
	}
	return cells
}

// reload returns a row as it is stored now.
func (im *importer) reload(tx *gorm.DB, model reflect.Value) (storedRow, error) {
	found, err := im.load(locking(tx), im.keys, []reflect.Value{model})
	for _, rows := range found {
		return rows[0], nil
	}
	return storedRow{}, errors.Join(err, errNotUpdated)
}
