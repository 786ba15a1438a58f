package sheets

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// longNumber carries all digits of a float past excelize, which cuts a value off
// after 15. They travel as a formula, of which a sheet of this package has no other.
func longNumber(f float64) excelize.Cell {
	return excelize.Cell{Formula: strconv.FormatFloat(f, 'G', -1, 64), Value: 0}
}

// formulaToValue cannot match within a text, where "<" is escaped.
var formulaToValue = strings.NewReplacer("<f>", "<v>", "</f><v>0</v>", "</v>")

// numberRestorer makes each longNumber in a sheet's XML a plain number cell.
type numberRestorer struct {
	sheet io.Writer
	// held begins where the last whole row ends, so that no match is split.
	held []byte
}

func (r *numberRestorer) Write(p []byte) (int, error) {
	for chunk := range slices.Chunk(p, 32<<10) {
		const rowEnd = "</row>"
		searched, end := max(0, len(r.held)-len(rowEnd)), 0
		r.held = append(r.held, chunk...)
		if at := bytes.LastIndex(r.held[searched:], []byte(rowEnd)); at >= 0 {
			end = searched + at
		}
		if bytes.HasSuffix(r.held, []byte("</worksheet>")) {
			end = len(r.held)
		}
		if _, err := io.WriteString(r.sheet, formulaToValue.Replace(string(r.held[:end]))); err != nil {
			return 0, err
		}
		r.held = slices.Delete(r.held, 0, end)
	}
	return len(p), nil
}
