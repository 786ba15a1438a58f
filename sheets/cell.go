package sheets

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

type cellKind uint8

const (
	cellBlank  cellKind = iota
	cellText            // text in a workbook
	cellField           // text in a CSV file or a URL, which have no other kind
	cellResult          // text that a formula has given
	cellNumber          // plain decimal digits
	cellBool            // TRUE or FALSE
	cellDate            // a time without a zone, in wallClock
	cellBroken          // the text is the cause
	cellAbsent          // past the end of a short CSV line
)

const (
	wallClock = "2006-01-02T15:04:05.999999999"
	// exactDigits is how many digits of a number a spreadsheet keeps.
	exactDigits = 15
)

// cell is a value as a spreadsheet holds it.
type cell struct {
	kind cellKind
	text string
}

func (c cell) empty() bool { return c.text == "" }

// sameAs holds no difference between an empty text and no value, as nobody can see one.
func (c cell) sameAs(other cell) bool { return c == other || c.empty() && other.empty() }

// trimmed lacks the spaces around the text, including those of no width.
func (c cell) trimmed() string {
	return strings.TrimFunc(c.text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

func (c cell) tooLong() bool {
	if len(c.text) <= excelize.TotalCellChars {
		return false
	}
	units := 0
	for _, r := range c.text {
		units += utf16.RuneLen(r)
	}
	return units > excelize.TotalCellChars
}

// line is a row of a file, with the cells that hold something.
type line struct {
	number int // from 1
	cells  []placedCell
	// width is the number of fields of a CSV line, and zero in a workbook.
	width int
}

type placedCell struct {
	cell
	at int // the column, from 0
	// format is the code of a number's format, and empty for General.
	format  string
	formula bool
}

func (l line) blank() bool {
	for _, c := range l.cells {
		if c.trimmed() != "" {
			return false
		}
	}
	return true
}

// letters names a column as a spreadsheet does.
func letters(at int) string {
	name, _ := excelize.ColumnNumberToName(at + 1) // empty beyond the last column of a sheet
	return name
}
