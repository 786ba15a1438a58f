package sheets

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// rowKey is the primary key that a record gives.
type rowKey struct {
	// model is a struct that holds only the key, and is invalid if there is none.
	model reflect.Value
	text  string
	bad   bool
}

// keyOf reports the problems of a record's key.
func (im *importer) keyOf(r record) (key rowKey, err error) {
	given := false
	for _, c := range im.keys {
		i := slices.Index(im.given, c)
		if i < 0 {
			return rowKey{}, nil
		}
		given = given || !r.cells[i].empty() && !c.unsetBy(r.cells[i])
	}
	if !given {
		return rowKey{}, nil
	}
	key.model = im.newRow()
	for _, c := range im.keys {
		value, err := c.parse(r.cells[slices.Index(im.given, c)], im.options)
		if err != nil {
			key.bad = true
			im.problem(r.number, c, err.Error(), nil)
		}
		c.ReflectValueOf(im.ctx, key.model).Set(value)
	}
	if key.bad {
		return key, nil
	}
	if key.text, err = im.keyText(key.model); err != nil {
		return key, err
	}
	if first, repeated := im.keyRows[key.text]; repeated {
		key.bad = true
		im.problem(r.number, im.keys[0], fmt.Sprintf("row %d has the same key", first), nil)
	} else {
		im.keyRows[key.text] = r.number
	}
	return key, nil
}

// keyText is the same for all spellings of a key.
func (t *table) keyText(model reflect.Value) (text string, err error) {
	for _, c := range t.keys {
		part, err := t.cellOf(storedRow{model: model}, c)
		if err != nil {
			return "", err
		}
		text += strconv.Quote(part.text)
	}
	return text, nil
}

// keyed holds on the rows with the keys of some structs.
func (t *table) keyed(models ...reflect.Value) clause.Expression {
	var (
		values       []any
		alternatives []clause.Expression
	)
	for _, model := range models {
		var parts []clause.Expression
		for _, c := range t.keys {
			value, _ := c.ValueOf(t.ctx, model)
			values, parts = append(values, value), append(parts, clause.Eq{Column: c.ref(), Value: value})
		}
		alternatives = append(alternatives, clause.And(parts...))
	}
	switch {
	case len(models) == 1:
		return alternatives[0]
	case len(t.keys) == 1:
		return clause.IN{Column: t.keys[0].ref(), Values: values}
	}
	return clause.Or(alternatives...)
}

func (c *column) ref() clause.Column {
	return clause.Column{Table: clause.CurrentTable, Name: c.DBName}
}

// load returns the rows with some keys that the caller can see, by keyText.
func (im *importer) load(tx *gorm.DB, keys []reflect.Value) (map[string]storedRow, error) {
	found := map[string]storedRow{}
	if len(keys) == 0 {
		return found, nil
	}
	rows, err := im.model(tx, im.newRow().Interface()).Where(im.keyed(keys...)).Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	scanner, err := im.scannerOf(tx, rows)
	if err != nil {
		return nil, err
	}
	for rows.Next() {
		row, err := scanner.scan()
		if err != nil {
			return nil, err
		}
		key, err := im.keyText(row.model)
		if err != nil {
			return nil, err
		}
		found[key] = row
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	for _, row := range found { // now that the connection is free for the hook's own queries
		if err := row.afterFind(tx); err != nil {
			return nil, err
		}
	}
	return found, nil
}
