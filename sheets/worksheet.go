package sheets

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const recalculate = "open the workbook in a spreadsheet, recalculate it and save it again"

func (w *workbook) readSheet(name string, g *grid, yield func(line, error) bool) {
	g.merges = nil
	stopped := false
	err := w.read(name, func(p *part) {
		var (
			last         int
			firstFormula Problem
		)
		for e := range p.elements {
			switch e.Name.Local {
			case "row":
				l, err := w.readRow(p, e, last)
				if p.err != nil {
					return
				}
				if stopped = !yield(l, err) || err != nil; stopped {
					return
				}
				last = l.number
				if i := slices.IndexFunc(l.cells, func(c placedCell) bool { return c.formula }); i >= 0 && firstFormula.Row == 0 {
					firstFormula = Problem{Row: l.number, Column: letters(l.cells[i].at)}
				}
			case "sheetCalcPr": // which follows the rows
				if stopped = firstFormula.Row > 0 && e.flag("fullCalcOnLoad", false); stopped {
					firstFormula.Cause = "the sheet's formulas have not been calculated; " + recalculate
					yield(line{}, fileFault{firstFormula})
					return
				}
			case "mergeCell":
				if p.hasRoom(len(g.merges)) {
					g.merges = append(g.merges, areaOf(e.attr("ref")))
				}
			}
		}
	})
	if err != nil && !stopped {
		yield(line{}, err)
	}
}

// areaOf takes a malformed corner to lie outside the sheet.
func areaOf(ref string) area {
	from, to, _ := strings.Cut(ref, ":")
	left, top, _ := excelize.CellNameToCoordinates(from)
	right, bottom, _ := excelize.CellNameToCoordinates(to)
	return area{top, left - 1, bottom, right - 1}
}

var errDisorder = errors.New("rows or cells are out of order")

// readRow numbers a row or cell that does not say where it is as the next.
func (w *workbook) readRow(p *part, row element, last int) (line, error) {
	l := line{number: last + 1}
	if r := row.attr("r"); r != "" {
		if l.number = number(r); l.number <= last {
			return l, damaged(errDisorder)
		}
	}
	at := -1
	for e := range p.elements {
		if e.Name.Local != "c" {
			continue
		}
		at++
		if ref := e.attr("r"); ref != "" {
			column, err := excelize.ColumnNameToNumber(strings.TrimRight(ref, "0123456789"))
			if err != nil || column-1 < at {
				return l, damaged(errDisorder)
			}
			at = column - 1
		}
		switch c := w.readCell(p, e); {
		case at >= w.options.MaxColumns && !c.empty():
			return l, tooManyColumns(l.number, w.options.MaxColumns)
		case at < w.options.MaxColumns && c.kind != cellBlank:
			c.at = at
			l.cells = append(l.cells, c)
		}
	}
	return l, nil
}

func (w *workbook) readCell(p *part, c element) (read placedCell) {
	var (
		kind, value = c.attr("t"), ""
		hasValue    bool
	)
	for e := range p.elements {
		switch e.Name.Local {
		case "f":
			read.formula = true
		case "v":
			value, hasValue = unescape(p.text()), true
		case "is":
			value, hasValue, kind = p.richText(), true, "inlineStr"
		}
	}
	isText := kind == "str" || kind == "inlineStr"
	switch {
	case read.formula && value == "" && (!isText || !hasValue):
		read.cell = cell{cellBroken, "the formula has no stored value; " + recalculate}
	case read.formula && w.uncalculated:
		read.cell = cell{cellBroken, "the formula has not been calculated; " + recalculate}
	case read.formula && isText && value != "":
		read.cell = cell{cellResult, value}
	case isText && hasValue:
		read.cell = cell{cellText, value}
	case value != "":
		format := w.formatOf(number(c.attr("s")))
		if read.cell = w.typedCell(kind, strings.TrimSpace(value), format); read.kind == cellNumber {
			read.format = format.code
		}
	}
	return read
}

func (w *workbook) formatOf(style int) numberFormat {
	if style < 0 || style >= len(w.formats) {
		return numberFormat{}
	}
	return w.formats[style]
}

func (w *workbook) typedCell(kind, value string, format numberFormat) cell {
	switch kind {
	case "s":
		if i, err := strconv.Atoi(value); err == nil && i >= 0 && i < len(w.strings) {
			return cell{cellText, w.strings[i]}
		}
	case "b":
		if b, err := strconv.ParseBool(value); err == nil {
			return cell{cellBool, strings.ToUpper(strconv.FormatBool(b))}
		}
	case "e":
		return cell{cellBroken, "the cell holds the error " + quote(value)}
	case "d":
		return cell{cellDate, value}
	case "", "n":
		if f, err := strconv.ParseFloat(value, 64); err == nil && !math.IsNaN(f) && !math.IsInf(f, 0) {
			if format.date {
				return dateCell(f, w.from1904)
			}
			return cell{cellNumber, strconv.FormatFloat(f, 'f', -1, 64)}
		}
	}
	return cell{cellBroken, "the cell is damaged; type its value again"}
}
