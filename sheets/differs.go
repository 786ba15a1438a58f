package sheets

import (
	"errors"
	"fmt"
	"strings"
)

// plainLineEnds does to a text what LibreOffice does to every cell.
var plainLineEnds = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")

// differs reports whether a cell means another value than the one that an export would show.
// A cell that may be what a spreadsheet has left of that value is an error.
func (im *importer) differs(c *column, in, shown cell) (bool, error) {
	exactly := im.options.Restore && in.kind == cellText && plainLineEnds.Replace(in.text) == plainLineEnds.Replace(shown.text)
	if c.unsetBy(in) && shown.empty() || !exactly && in.repeats(shown, im.options.DecimalMark) {
		return false, nil
	}
	value, err := c.parse(in, im.options)
	if err != nil {
		return false, err
	}
	meant, err := c.render(value, im.options.Location)
	switch {
	case err != nil:
		return false, fmt.Errorf("%s does not fit the field: %w", quote(in.text), err)
	case meant.sameAs(shown):
		return false, nil
	case in.kind == cellField && c.kind == kindFloat && shown.kind == cellNumber && roundsTo(shown.text, meant.text, exactDigits):
		return false, nil
	case in.kind == cellAbsent:
		return false, errors.New("the line ends before this column; to clear the value, write all separators")
	case in.kind == cellBlank && im.sheet != "": // which is how a workbook clears a cell, whatever its format
		return true, nil
	}
	err = c.checkRemains(in, meant, shown, im.options)
	return err == nil, err
}

// repeats reports whether a cell is an exported one, as a spreadsheet saves it again.
func (c cell) repeats(shown cell, mark string) bool {
	switch {
	case c.sameAs(shown):
		return true
	case shown.kind == cellText && (c.kind == cellText || c.kind == cellField):
		is, was := plainLineEnds.Replace(c.text), plainLineEnds.Replace(shown.text)
		return is == was || strings.ContainsFunc(was, isControl) && carelesslyEscaped(is) == carelesslyEscaped(was)
	case shown.kind == cellNumber && (c.kind == cellNumber || c.kind == cellField && mark != ","):
		// A spreadsheet may save no more digits of a float than it shows.
		return c.text == shown.text || roundsTo(shown.text, c.text, exactDigits)
	}
	return false
}
