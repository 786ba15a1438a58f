package sheets

import (
	"errors"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// sheetWriter makes a workbook, a row at a time.
type sheetWriter struct {
	file    *excelize.File
	stream  *excelize.StreamWriter
	columns []*column
	escapes escaper
	rows    int
	values  []any
	// tracker is nil for a workbook without fingerprints.
	tracker *tracker

	headerStyle, textStyle, integerStyle, dateStyle, timeStyle int
}

func newSheetWriter(entity string, columns []*column, tracker *tracker) (*sheetWriter, error) {
	s := &sheetWriter{file: excelize.NewFile(), columns: columns, values: make([]any, len(columns)), tracker: tracker}
	if err := s.begin(sheetName(entity)); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func sheetName(entity string) string {
	name := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > 0xFFFF {
			return '_'
		}
		return r
	}, entity))
	return string(name[:min(len(name), excelize.MaxSheetNameLength)])
}

func (s *sheetWriter) begin(name string) (err error) {
	if err := errors.Join(s.file.SetSheetName(s.file.GetSheetName(0), name), s.addStyles()); err != nil {
		return err
	}
	if s.tracker != nil {
		if err := s.tracker.begin(s.file); err != nil {
			return err
		}
	}
	if s.stream, err = s.file.NewStreamWriter(name); err != nil {
		return err
	}
	for i, c := range s.columns {
		style, width := s.layoutOf(c)
		width = min(max(width, float64(len(c.name)+3)), excelize.MaxColumnWidth)
		if err := errors.Join(s.stream.SetColStyle(i+1, i+1, style), s.stream.SetColWidth(i+1, i+1, width)); err != nil {
			return err
		}
		s.values[i] = excelize.Cell{StyleID: s.headerStyle, Value: s.escapes.mark(c.name)}
	}
	if err := s.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	if s.tracker != nil && s.tracker.visible {
		s.values = append(s.values, excelize.Cell{StyleID: s.headerStyle, Value: s.tracker.title})
	}
	s.rows = 1
	return s.stream.SetRow("A1", s.values)
}

func (s *sheetWriter) addStyles() error {
	const integerFormat, textFormat = 1, 49 // the built-in "0" and "@"
	var errs []error
	add := func(style excelize.Style) int {
		id, err := s.file.NewStyle(&style)
		errs = append(errs, err)
		return id
	}
	s.headerStyle = add(excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	s.textStyle = add(excelize.Style{NumFmt: textFormat})
	s.integerStyle = add(excelize.Style{NumFmt: integerFormat})
	s.dateStyle = add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	s.timeStyle = add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	return errors.Join(errs...)
}

// layoutOf gives a whole column its format, so that rows added by hand have it too.
func (s *sheetWriter) layoutOf(c *column) (style int, width float64) {
	switch c.kind {
	case kindBool, kindFloat, kindDecimal:
		return 0, 12
	case kindInteger:
		return s.integerStyle, 12
	case kindDate:
		return s.dateStyle, 12
	case kindTime:
		return s.timeStyle, 30
	case kindUUID:
		return s.textStyle, 38
	default:
		return s.textStyle, 30
	}
}

func (s *sheetWriter) add(cells []cell) error {
	if s.rows++; s.rows > excelize.TotalRows {
		return exportTooLarge("there are more rows than the %d that a sheet holds; export them in parts, with a filter", excelize.TotalRows-1)
	}
	for i, c := range cells {
		if c.tooLong() {
			return exportTooLarge("the value of %s in row %d is longer than the %d characters that a cell holds; leave out that column or row",
				s.columns[i].name, s.rows, excelize.TotalCellChars)
		}
		var err error
		if s.values[i], err = s.valueOf(c); err != nil {
			return err
		}
	}
	if s.tracker != nil {
		entry := s.tracker.entry(cells)
		if s.tracker.visible {
			s.values[len(cells)] = excelize.Cell{StyleID: s.textStyle, Value: entry}
		}
		if err := s.tracker.add(entry); err != nil {
			return err
		}
	}
	return s.stream.SetRow("A"+strconv.Itoa(s.rows), s.values)
}

func (s *sheetWriter) valueOf(c cell) (any, error) {
	switch c.kind {
	case cellText:
		return excelize.Cell{StyleID: s.textStyle, Value: s.escapes.mark(c.text)}, nil
	case cellNumber:
		f, err := strconv.ParseFloat(c.text, 64)
		if countDigits(c.text) > exactDigits {
			return longNumber(f), err
		}
		return f, err
	case cellBool:
		return c.text == "TRUE", nil
	case cellDate:
		wall, err := time.Parse(wallClock, c.text)
		return serialOf(wall), err
	default:
		return nil, nil
	}
}

func (s *sheetWriter) finish(w io.Writer) error {
	if err := s.stream.Flush(); err != nil {
		return err
	}
	if s.tracker != nil {
		if err := s.tracker.stream.Flush(); err != nil {
			return err
		}
	}
	// Left to itself, excelize would build the whole archive in memory.
	s.file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return s.escapes.archive(w) })
	return s.file.Write(io.Discard)
}

// close removes the temporary file.
func (s *sheetWriter) close() error { return s.file.Close() }
