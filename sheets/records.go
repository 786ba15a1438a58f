package sheets

import (
	"fmt"
	"slices"
)

// record is a row of the file.
type record struct {
	number int
	cells  []cell // one for each of importer.given
}

// readRecords reads the whole file, so that one over a limit is refused before the database is touched.
func (im *importer) readRecords(data []byte) ([]record, error) {
	grids, err := im.gridsOf(data)
	if err != nil {
		return nil, err
	}
	head, err := im.chooseHeader(slices.Clone(grids))
	if err != nil {
		return nil, err
	}
	if err := im.takeFingerprints(&head); err != nil {
		return nil, err
	}
	im.sheet = head.grid.name
	slots := im.readHeader(head)
	im.badHeader = len(im.report.Problems) > 0

	var (
		records []record
		// A workbook stores a text once, however many cells hold it.
		room = max(im.options.MaxUnzippedBytes, im.options.MaxBytes)
	)
	for l, err := range head.grid.lines {
		if err != nil {
			return nil, err
		}
		if l.number <= head.number || l.blank() {
			continue
		}
		if len(records) == im.options.MaxRows {
			return nil, uploadTooLarge("the file has more rows than the limit of %d", im.options.MaxRows)
		}
		for _, c := range l.cells {
			if room -= int64(len(c.text)); room < 0 {
				return nil, tooMuchContent(im.options.MaxUnzippedBytes)
			}
		}
		if len(l.cells) > 1 && slices.Equal(l.cells, head.cells) {
			im.problem(l.number, nil, "the row repeats the header; remove it")
			continue
		}
		if r := im.recordOf(l, slots); slices.ContainsFunc(r.cells, func(c cell) bool { return c.trimmed() != "" }) || !im.options.IgnoreUnknownColumns {
			records = append(records, r)
		}
	}
	im.checkMerges(head, records)
	return im.withoutTotals(records), im.readHiddenSheet(grids)
}

var totalWords = []string{"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"}

// withoutTotals reports a last row that begins like the sum of the others.
func (im *importer) withoutTotals(records []record) []record {
	if len(records) < 2 {
		return records
	}
	last := records[len(records)-1]
	i := slices.IndexFunc(last.cells, func(c cell) bool { return c.trimmed() != "" })
	if i < 0 || !slices.Contains(totalWords, loose(last.cells[i].text)) || slices.ContainsFunc(im.keys, func(key *column) bool {
		at := slices.Index(im.given, key)
		return at >= 0 && !last.cells[at].empty() // the key says which row it is
	}) {
		return records
	}
	im.problem(last.number, im.given[i], "the last row looks like a total; remove it or, if it is data, move it up")
	return records[:len(records)-1]
}

// readHeader returns the index in a record for each of the file's columns: -1 if it is not read.
func (im *importer) readHeader(head header) map[int]int {
	slots := map[int]int{}
	for _, name := range head.cells {
		if name.trimmed() == "" {
			continue
		}
		c, err := im.named(name.trimmed())
		if len(im.match(name.trimmed())) == 0 {
			if im.options.IgnoreUnknownColumns {
				slots[name.at], im.report.IgnoredColumns = -1, append(im.report.IgnoredColumns, name.trimmed())
				continue
			}
			err = fmt.Errorf("%w; correct the header, or choose to ignore unknown columns", err)
		}
		if earlier, repeated := im.places[c]; repeated {
			err = fmt.Errorf("column %s is %s already; remove one of the two", letters(earlier), c.name)
		}
		if err != nil {
			slots[name.at] = -1
			im.add(Problem{Row: head.number, Column: letters(name.at), Cause: err.Error()})
			continue
		}
		slots[name.at], im.places[c], im.given = len(im.given), name.at, append(im.given, c)
	}
	return slots
}

func (im *importer) recordOf(l line, slots map[int]int) record {
	r := record{l.number, make([]cell, len(im.given))}
	for i, c := range im.given {
		if l.width > 0 && im.places[c] >= l.width {
			r.cells[i].kind = cellAbsent
		}
	}
	for _, c := range l.cells {
		if slot, headed := slots[c.at]; headed && slot >= 0 {
			r.cells[slot] = c.cellFor(im.given[slot], im.options.DecimalMark)
		} else if !headed && c.trimmed() != "" {
			im.add(Problem{Row: l.number, Column: letters(c.at), Cause: quote(c.text) + " stands in a column without a header; add the header, or remove the value"})
		}
	}
	return r
}

// checkMerges refuses cells that show one value across several rows or fields, and hold it in only one.
func (im *importer) checkMerges(head header, records []record) {
	for _, m := range head.grid.merges {
		first, _ := slices.BinarySearchFunc(records, m.top, func(r record, top int) int { return r.number - top })
		if first == len(records) || records[first].number > m.bottom {
			continue
		}
		covered := slices.DeleteFunc(slices.Clone(im.given), func(c *column) bool { return im.places[c] < m.left || im.places[c] > m.right })
		if len(covered) > 1 || len(covered) == 1 && (m.bottom > m.top || m.left < im.places[covered[0]]) {
			im.problem(m.top, covered[0], "the cell is merged with others; unmerge them, and give each its value")
		}
	}
}
