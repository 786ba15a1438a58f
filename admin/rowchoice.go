package admin

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
)

// rowChoice is a text box that takes a row's name or key. A hidden field keeps the key of the
// row that was found, which counts for as long as the box still holds that row's name.
type rowChoice struct {
	namedRow
	entity *model.Entity
	// Matches leads to each row that the text could mean.
	Matches []cell
}

// Target names the row in a sentence.
func (c *rowChoice) Target() string {
	if title := c.title(); title != "" {
		return fmt.Sprintf("this %s, “%s”", c.entity.Entity, title)
	}
	return "this " + c.entity.Entity
}

// rowFields adds the choice of an entity and of one of its rows.
func (f *form) rowFields(spec field) (*rowChoice, error) {
	var name string
	table := field{Kind: "select", Name: "entity", Label: "Table", Required: true}
	for _, e := range f.v.Plugin.Entities() {
		table.Options = append(table.Options, option{Value: e.Name, Label: e.Name})
	}
	added := f.text(table, &name)
	e := f.v.modelOf(name)
	if f.sent && !slices.ContainsFunc(table.Options, func(o option) bool { return o.Chosen }) {
		e, added.Problem = nil, "Choose a table."
	}
	spec.Name, spec.Label = "row", "Row"
	return f.rowField(spec, e, "key")
}

// rowField adds the box for a row of an entity, which can be nil. Without a row, the choice has no key.
func (f *form) rowField(spec field, e *model.Entity, keyName string) (c *rowChoice, err error) {
	v, box := f.v, f.add(spec)
	c, box.Kind = &rowChoice{entity: e}, "text"
	text, key := strings.TrimSpace(v.input.Get(spec.Name)), v.input.Get(keyName) // a key can begin or end with a space
	if box.Value = text; e == nil {
		return c, nil
	}
	if key == "" && v.input.Has(keyName) && !v.input.Has(spec.Name) { // no row, unless one has that very key
		if _, err := v.rowByKey(e, key); errors.Is(err, errZeroKey) {
			return c, err
		}
	} else if key != "" {
		f.Hidden[keyName] = key
		if c.namedRow, err = v.rowByKey(e, key); !v.input.Has(spec.Name) || err == nil && strings.TrimSpace(c.label()) == text {
			box.Value = c.label()
			return c, err
		}
		delete(f.Hidden, keyName)
		c.namedRow = namedRow{}
	}
	if text == "" {
		if spec.Required {
			box.Problem = "Give the row’s title or name."
		}
		return c, nil
	}
	found, err := v.rowsCalled(e, text)
	switch {
	case err != nil:
	case len(found) == 0:
		box.Problem = fmt.Sprintf("No %s that you may read matches “%s”. %s", e.Entity, text, searchedIn(e))
	case len(found) == 1 && found[0].row == nil:
		err = errZeroKey
	case len(found) == 1:
		c.namedRow, box.Value, f.Hidden[keyName] = found[0], found[0].label(), found[0].key
	default:
		if box.Problem = "Several rows match. Choose one below."; len(found) > pickerSize {
			found, box.Problem = found[:pickerSize], fmt.Sprintf("Many rows match. Choose one of these %d, or give more of the name.", pickerSize)
		}
		for _, row := range found {
			match := cell{Text: row.label(), Sub: errZeroKey.Error()}
			if row.row != nil {
				match.Sub, match.URL = row.apart(found), v.here(keyName, row.key, spec.Name, row.label())
			}
			c.Matches = append(c.Matches, match)
		}
	}
	return c, err
}

// apart is what tells a row from the others: its further names, and among namesakes its key.
func (r namedRow) apart(among []namedRow) string {
	var parts []string
	for i := 1; i < len(r.names); i++ {
		parts = append(parts, namedRow{names: r.names[i:]}.title())
	}
	if slices.ContainsFunc(among, func(o namedRow) bool { return o.key != r.key && slices.Equal(o.names, r.names) }) {
		parts = append(parts, "key "+r.key)
	}
	return strings.Join(parts, " · ")
}

func searchedIn(e *model.Entity) string {
	places := "its key"
	for _, f := range nameFields(e) {
		places += ", " + f.Path()
	}
	return "A row is found by " + places + "."
}
