package sheets

import (
	"errors"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

// change is what one record asks for.
type change struct {
	number int
	// stored is the row to update. Its model is invalid for a create.
	stored storedRow
	edits  []edit
	// faulty means that some cells have had problems, and are not among the edits.
	faulty bool
}

// edit keeps the cell rather than its value, so that each attempt gets a value that no hook has touched.
type edit struct {
	*column
	cell cell
}

func (ch *change) creates() bool { return !ch.stored.model.IsValid() }

func (ch *change) indexOf(c *column) int {
	return slices.IndexFunc(ch.edits, func(e edit) bool { return e.column == c })
}

// plan compares records with the stored rows, and reports the cells that cannot be read.
func (im *importer) plan(tx *gorm.DB, records []record, mayRead bool) ([]*change, error) {
	var (
		keys   = make([]rowKey, len(records))
		wanted []reflect.Value
		err    error
	)
	for i, r := range records {
		if keys[i], err = im.keyOf(r); err != nil {
			return nil, err
		}
		if mayRead && keys[i].model.IsValid() && !keys[i].bad {
			wanted = append(wanted, keys[i].model)
		}
	}
	stored, err := im.load(tx, wanted)
	if err != nil {
		return nil, err
	}
	var changes []*change
	for i, r := range records {
		key := keys[i]
		ch := &change{number: r.number, stored: stored[key.text]}
		// A key chosen by hand would later collide with one that the database hands out.
		if !key.bad && key.model.IsValid() && ch.creates() && len(im.keys) == 1 && im.keys[0].AutoIncrement {
			key.bad = true
			im.problem(r.number, im.keys[0], "no row that you can see has this key; leave the cell empty to create one", nil)
		}
		if err := im.compare(ch, r, key); err != nil {
			return nil, err
		}
		switch {
		case key.bad:
		case ch.creates() || len(ch.edits) > 0:
			changes = append(changes, ch)
		case !ch.faulty:
			im.report.Unchanged++
		}
	}
	return changes, nil
}

// compare finds the edits of a change.
func (im *importer) compare(ch *change, r record, key rowKey) (err error) {
	for i, c := range im.given {
		if c.PrimaryKey && (key.bad || !ch.creates()) || c.selfUpdating && !ch.creates() {
			continue
		}
		var shown cell
		if !ch.creates() {
			if shown, err = im.cellOf(ch.stored, c); err != nil {
				return err
			}
		}
		differs, cause := im.differs(c, r.cells[i], shown)
		// Of a new row's empty cells, only an empty text for a field that may be NULL says anything.
		if ch.creates() && c.kind == kindText && r.cells[i] == (cell{kind: cellText}) && c.FieldType.Kind() != reflect.String {
			differs = c.creatable
		}
		if differs && !ch.creates() && !r.cells[i].empty() && im.holdsMore(ch.stored, c, shown) {
			cause = errors.New("the stored value holds more than the cell shows, and an edit would drop the rest")
		}
		if cause != nil {
			ch.faulty = true
			im.problem(r.number, c, cause.Error(), nil)
		} else if differs {
			ch.edits = append(ch.edits, edit{c, r.cells[i]})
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
