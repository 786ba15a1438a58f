package sheets

import (
	"errors"
	"fmt"
	"strings"
)

// differs reports whether a cell means another value than the one that an export would show.
func (im *importer) differs(c *column, in, shown cell) (bool, error) {
	if in.sameAs(shown) || c.unsetBy(in) && shown.empty() {
		return false, nil
	}
	if in.kind == cellField && shown.kind == cellText && in.text == shown.text {
		return false, nil
	}
	// A spreadsheet may save no more digits of a float than it shows.
	if in.kind == cellNumber && shown.kind == cellNumber && in.text == asShown(shown.text) {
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
	case in.kind == cellField && c.kind == kindFloat && shown.kind == cellNumber && meant.text == asShown(shown.text):
		return false, nil
	case (c.kind == kindFloat || c.kind == kindDecimal) && fittedToColumn(in, meant, shown):
		return false, fmt.Errorf("%s may be the stored %s, as a spreadsheet rounds it in a CSV file; import the workbook, or leave out the column", quote(in.text), shown.text)
	case in.kind == cellAbsent:
		return false, errors.New("the line ends before this column; to clear the value, write all separators")
	case c.kind == kindText && in.kind == cellNumber && strings.TrimLeft(shown.text, "+0") == in.text:
		return false, fmt.Errorf("the spreadsheet has made the number %s of %s; format the column as text and enter it again", in.text, quote(shown.text))
	}
	return true, nil
}
