package sheets

import (
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm"
)

// matched is a record with the stored row that it means, if the caller can see one.
type matched struct {
	record
	key    rowKey
	stored storedRow
}

// find looks records up by their primary key or, where they give none, by Options.MatchBy.
func (im *importer) find(tx *gorm.DB, records []record, mayRead bool) (matches []matched, err error) {
	matches = make([]matched, len(records))
	for i, r := range records {
		key, err := im.keyOf(r, im.keys)
		if err == nil && !key.model.IsValid() && im.matchBy != nil {
			key, err = im.keyOf(r, []*column{im.matchBy})
		}
		if err != nil {
			return nil, err
		}
		matches[i] = matched{record: r, key: key}
	}
	if !mayRead {
		return matches, nil
	}
	if err := im.findBy(tx, matches, im.keys); err != nil {
		return nil, err
	}
	if im.matchBy != nil {
		if err := im.findBy(tx, matches, []*column{im.matchBy}); err != nil {
			return nil, err
		}
		if err := im.checkRepeats(matches); err != nil {
			return nil, err
		}
	}
	return matches, im.findEmptyKey(tx, matches)
}

func (im *importer) findBy(tx *gorm.DB, matches []matched, columns []*column) error {
	var (
		seekers []*matched
		wanted  []reflect.Value
	)
	for i, m := range matches {
		if m.key.model.IsValid() && !m.key.bad && slices.Equal(m.key.columns, columns) {
			seekers, wanted = append(seekers, &matches[i]), append(wanted, m.key.model)
		}
	}
	found, err := im.load(tx, columns, wanted)
	if err != nil {
		return err
	}
	for _, m := range seekers {
		if rows := found[m.key.text]; len(rows) == 1 {
			m.stored = rows[0]
		} else if len(rows) > 1 {
			m.key.bad = true
			im.problem(m.number, columns[0], "several stored rows have this value; add the primary key to say which is meant")
		}
	}
	return im.checkLostZeros(tx, seekers, columns)
}

// checkRepeats reports a stored row that one record names by its key, and another by its unique field.
func (im *importer) checkRepeats(matches []matched) error {
	for i, m := range matches {
		if !m.stored.exists() {
			continue
		}
		text, err := im.textOf(m.stored.model, im.keys)
		if err != nil {
			return err
		}
		if first := im.firstWith(keyValue{nil, text}, m.number); first != m.number {
			matches[i].key.bad = true
			im.problem(m.number, m.key.columns[0], fmt.Sprintf("row %d updates the same stored row", first))
		}
	}
	return nil
}
