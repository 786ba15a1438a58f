package sheets

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// rowKey is what a record gives to find its row by: the primary key, or the field of Options.MatchBy.
type rowKey struct {
	columns []*column
	// model is a struct that holds only the key, and is invalid if there is none.
	model reflect.Value
	text  string
	bad   bool
}

// keyValue is a value of a key, which is named by its first column.
type keyValue struct {
	first *column
	text  string
}

// keyOf reports the problems of a record's key.
func (im *importer) keyOf(r record, columns []*column) (key rowKey, err error) {
	if !containsAll(im.given, columns) || !slices.ContainsFunc(columns, func(c *column) bool {
		in := r.cells[slices.Index(im.given, c)]
		return !in.empty() && !c.unsetBy(in)
	}) {
		return rowKey{}, nil
	}
	key = rowKey{columns: columns, model: im.newRow()}
	for _, c := range columns {
		value, err := c.parse(r.cells[slices.Index(im.given, c)], im.options)
		if err != nil {
			key.bad = true
			im.problem(r.number, c, err.Error())
		}
		c.ReflectValueOf(im.ctx, key.model).Set(value)
	}
	if key.bad {
		return key, nil
	}
	if key.text, err = im.textOf(key.model, columns); err != nil {
		return key, err
	}
	if first := im.firstWith(keyValue{columns[0], key.text}, r.number); first != r.number {
		key.bad = true
		im.problem(r.number, columns[0], fmt.Sprintf("row %d has the same key", first))
	}
	return key, nil
}

// firstWith notes that a row has a key, and returns the first row that had it.
func (im *importer) firstWith(key keyValue, row int) int {
	if _, seen := im.keyRows[key]; !seen {
		im.keyRows[key] = row
	}
	return im.keyRows[key]
}

// textOf is the same for all spellings of the values in some columns.
func (t *table) textOf(model reflect.Value, columns []*column) (text string, err error) {
	cells := make([]cell, len(columns))
	for i, c := range columns {
		if cells[i], err = t.cellOf(storedRow{model: model}, c); err != nil {
			return "", err
		}
	}
	return joinCells(cells), nil
}

// joinCells is empty if all cells are.
func joinCells(cells []cell) (text string) {
	if !slices.ContainsFunc(cells, func(c cell) bool { return !c.empty() }) {
		return ""
	}
	for _, c := range cells {
		text += strconv.Quote(c.text)
	}
	return text
}

// keyed holds on the rows that agree with one of some structs in the columns of a key.
func (t *table) keyed(key []*column, models ...reflect.Value) clause.Expression {
	var (
		values       []any
		alternatives []clause.Expression
	)
	for _, model := range models {
		var parts []clause.Expression
		for _, c := range key {
			value, _ := c.ValueOf(t.ctx, model)
			values, parts = append(values, value), append(parts, clause.Eq{Column: c.ref(), Value: value})
		}
		alternatives = append(alternatives, clause.And(parts...))
	}
	switch {
	case len(models) == 1:
		return alternatives[0]
	case len(key) == 1:
		return clause.IN{Column: key[0].ref(), Values: values}
	}
	return clause.Or(alternatives...)
}

func (c *column) ref() clause.Column {
	return clause.Column{Table: clause.CurrentTable, Name: c.DBName}
}

// load returns the rows that the caller can see with some values of a key, by textOf.
func (im *importer) load(tx *gorm.DB, key []*column, models []reflect.Value) (map[string][]storedRow, error) {
	found := map[string][]storedRow{}
	if len(models) == 0 {
		return found, nil
	}
	rows, err := im.model(tx, im.newRow().Interface()).Where(im.keyed(key, models...)).Rows()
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
		text, err := im.textOf(row.model, key)
		if err != nil {
			return nil, err
		}
		found[text] = append(found[text], row)
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	for _, row := range slices.Concat(slices.Collect(maps.Values(found))...) { // now that the connection is free for the hook's own queries
		if err := row.afterFind(scanner.db); err != nil {
			return nil, err
		}
	}
	return found, nil
}
