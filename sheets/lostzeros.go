package sheets

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"gorm.io/gorm"
)

var bareDigits = regexp.MustCompile(`^[1-9]\d*$`)

// checkLostZeros reports a key such as 123 that finds no row, where 00123 or +123 does.
// A spreadsheet has then made a number of it, and the row would be created a second time.
func (im *importer) checkLostZeros(tx *gorm.DB, seekers []*matched, key []*column) error {
	const mostZeros = 12
	prefixes := []string{"+"}
	for zeros := range mostZeros {
		prefixes = append(prefixes, strings.Repeat("0", zeros+1))
	}
	for _, c := range key {
		if !c.takesAnyText() {
			continue
		}
		for _, prefix := range prefixes {
			if err := im.checkPrefix(tx, seekers, key, c, prefix); err != nil {
				return err
			}
		}
	}
	return nil
}

// textType matches the types of column that take any text.
var textType = regexp.MustCompile(`(?i)string|char|text`)

func (c *column) takesAnyText() bool {
	return c.kind == kindText && textType.MatchString(string(c.DataType))
}

func (im *importer) checkPrefix(tx *gorm.DB, seekers []*matched, key []*column, c *column, prefix string) error {
	at, suspects := slices.Index(im.given, c), map[*matched]reflect.Value{}
	for _, m := range seekers {
		if in := m.cells[at]; m.stored.exists() || m.key.bad || in.kind == cellText || !bareDigits.MatchString(in.text) {
			continue
		}
		if value, err := c.parse(cell{cellText, prefix + m.cells[at].text}, im.options); err == nil {
			suspects[m] = im.newRow()
			for _, part := range key {
				part.ReflectValueOf(im.ctx, suspects[m]).Set(part.ReflectValueOf(im.ctx, m.key.model))
			}
			c.ReflectValueOf(im.ctx, suspects[m]).Set(value)
		}
	}
	found, err := im.load(tx, key, slices.Collect(maps.Values(suspects)))
	if err != nil {
		return err
	}
	for m, model := range suspects {
		text, err := im.textOf(model, key)
		if err != nil {
			return err
		}
		if in := m.cells[at].text; len(found[text]) > 0 {
			m.key.bad = true
			im.problem(m.number, c, fmt.Sprintf("%s may be the stored %s, which a spreadsheet has made a number; "+
				"write it in full or, for a new row, import a workbook in which the column is formatted as text", quote(in), quote(prefix+in)))
		}
	}
	return nil
}
