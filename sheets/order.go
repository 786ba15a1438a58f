package sheets

import (
	"reflect"
	"slices"
)

// need is a change that another depends on: it makes the row that the other refers to, or gives up a unique value.
type need struct {
	*change
	// through holds the reference. It is nil for a unique value.
	through []*column
}

// order returns the changes with each after those that it needs, and otherwise as in the file.
func (im *importer) order(changes []*change) ([]*change, error) {
	for _, r := range im.references() {
		if err := im.linkReferences(changes, r); err != nil {
			return nil, err
		}
	}
	for _, key := range im.uniques {
		if err := im.linkUniques(changes, key); err != nil {
			return nil, err
		}
	}
	changes = sortByNeeds(changes, func(need) bool { return true })
	// A cycle must be cut where a reference can be set later.
	return sortByNeeds(changes, func(n need) bool { return n.through != nil && !n.canWait() }), nil
}

func (n need) canWait() bool { return slices.ContainsFunc(n.through, (*column).isNullable) }

func (c *column) isNullable() bool {
	return !c.NotNull && !c.PrimaryKey && (c.FieldType.Kind() == reflect.Pointer || c.convertsItself())
}

func sortByNeeds(changes []*change, counts func(need) bool) []*change {
	var (
		sorted = make([]*change, 0, len(changes))
		seen   = make(map[*change]bool, len(changes))
		visit  func(*change)
	)
	visit = func(ch *change) {
		if seen[ch] {
			return
		}
		seen[ch] = true
		for _, n := range ch.needs {
			if counts(n) {
				visit(n.change)
			}
		}
		sorted = append(sorted, ch)
	}
	for _, ch := range changes {
		visit(ch)
	}
	return sorted
}

// linkReferences has a row follow the one that it points at, if that one is new or moves too.
func (im *importer) linkReferences(changes []*change, r reference) error {
	targets := map[string]*change{}
	for _, ch := range editing(changes, slices.Concat(r.from, r.to)) {
		text, err := im.textAfter(ch, r.to)
		if err != nil {
			return err
		}
		targets[text] = ch
	}
	return im.link(changes, r.from, targets, r.from)
}

// linkUniques has a row follow the one whose unique value it takes over.
func (im *importer) linkUniques(changes []*change, key []*column) error {
	holders := map[string]*change{}
	for _, ch := range editing(changes, key) {
		if ch.creates() {
			continue
		}
		text, err := im.textOf(ch.stored.model, key)
		if err != nil {
			return err
		}
		holders[text] = ch
	}
	return im.link(changes, key, holders, nil)
}

// link has each change that edits some columns need the one that is listed under their new value.
func (im *importer) link(changes []*change, columns []*column, byValue map[string]*change, through []*column) error {
	delete(byValue, "")
	if len(byValue) == 0 {
		return nil
	}
	for _, ch := range editing(changes, columns) {
		text, err := im.textAfter(ch, columns)
		if err != nil {
			return err
		}
		other := byValue[text]
		if other == nil {
			continue
		}
		ch.needs = append(ch.needs, need{other, through})
		if through == nil {
			other.wanted = append(other.wanted, columns...)
		}
	}
	return nil
}

func editing(changes []*change, columns []*column) []*change {
	return slices.DeleteFunc(slices.Clone(changes), func(ch *change) bool { return !slices.ContainsFunc(columns, ch.hasEdit) })
}

// textAfter is textOf for what a change makes of some columns.
func (im *importer) textAfter(ch *change, columns []*column) (string, error) {
	row := im.newRow()
	for _, c := range columns {
		if i := ch.indexOf(c); i >= 0 {
			value, _ := c.parse(ch.edits[i].cell, im.options) // the write reports a failure
			c.ReflectValueOf(im.ctx, row).Set(value)
		} else if !ch.creates() {
			c.ReflectValueOf(im.ctx, row).Set(c.ReflectValueOf(im.ctx, ch.stored.model))
		}
	}
	return im.textOf(row, columns)
}
