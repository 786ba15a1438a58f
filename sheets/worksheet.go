package sheets

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

func (w *workbook) readSheet(name string, g *grid, yield func(line, error) bool) {
	g.merges = nil
	stopped := false
	err := w.read(name, func(p *part) {
		last := 0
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
			l.cells = append(l.cells, placedCell{c, at})
		}
	}
	return l, nil
}

func (w *workbook) readCell(p *part, c element) cell {
	var (
		kind, value          = c.attr("t"), ""
		hasValue, hasFormula bool
	)
	for e := range p.elements {
		switch e.Name.Local {
		case "f":
			hasFormula = true
		case "v":
			value, hasValue = unescape(p.text()), true
		case "is":
			value, hasValue, kind = p.richText(), true, "inlineStr"
		}
	}
	isText := kind == "str" || kind == "inlineStr"
	switch {
	case isText && hasValue:
		return cell{cellText, value}
	case value == "" && hasFormula:
		return cell{cellBroken, "the formula has no stored value; open the workbook in a spreadsheet and save it again"}
	case value == "":
		return cell{}
	}
	return w.typedCell(kind, strings.TrimSpace(value), number(c.attr("s")))
}

func (w *workbook) typedCell(kind, value string, style int) cell {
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
			return w.numberCell(f, style)
		}
	}
	return cell{cellBroken, "the cell is damaged; type its value again"}
}

func (w *workbook) numberCell(f float64, style int) cell {
	var format numberFormat
	if style >= 0 && style < len(w.formats) {
		format = w.formats[style]
	}
	if format.date {
		return dateCell(f, w.from1904)
	}
	digits := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.ContainsAny(digits, "-.") {
		digits = strings.Repeat("0", max(0, format.width-len(digits))) + digits
	}
	return cell{cellNumber, digits}
}
