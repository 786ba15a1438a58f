package sheets

import (
	"reflect"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// baseline is a column of fingerprints, as an import has read it.
type baseline struct {
	*layout
	// rows has the fingerprints of each row's cells, by rowHash.
	rows map[string]string
}

// exportedRow has the fingerprints of one row. It is nil if the file has none for the row.
type exportedRow map[*column]fingerprint

// takeFingerprints has the chosen sheet pass over its column of fingerprints, and keeps them.
func (im *importer) takeFingerprints(head *header) error {
	at := slices.IndexFunc(head.cells, isFingerprintHeader)
	if at < 0 {
		return nil
	}
	title, lines := head.cells[at], head.grid.lines
	b, err := im.addBaseline(title.text)
	if err != nil {
		return err
	}
	head.cells = slices.Delete(head.cells, at, at+1)
	head.grid.lines = func(yield func(line, error) bool) {
		for l, err := range lines {
			if i := slices.IndexFunc(l.cells, func(c placedCell) bool { return c.at == title.at }); i >= 0 {
				b.add(l.cells[i].cell)
				l.cells = slices.Delete(l.cells, i, i+1)
			}
			if !yield(l, err) {
				return
			}
		}
	}
	return nil
}

func isFingerprintHeader(c placedCell) bool {
	return len(c.text) <= excelize.TotalCellChars && strings.HasPrefix(c.trimmed(), fingerprintHeader)
}

func (im *importer) readHiddenSheet(grids []*grid) error {
	at := slices.IndexFunc(grids, func(g *grid) bool { return g.name == fingerprintSheet })
	if at < 0 {
		return nil
	}
	var b *baseline
	for l, err := range grids[at].lines {
		switch {
		case err != nil || len(l.cells) == 0:
		case b != nil:
			b.add(l.cells[0].cell)
		case isFingerprintHeader(l.cells[0]):
			b, err = im.addBaseline(l.cells[0].text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) addBaseline(header string) (b *baseline, err error) {
	var (
		columns []*column
		h       hasher
	)
	for _, word := range strings.Fields(header)[1:] {
		if note, found := strings.CutPrefix(word, keyNote); found {
			h, err = im.hasherNoted(note)
		} else if note, found := strings.CutPrefix(word, zoneNote); found {
			err = im.adoptZone(note)
		} else {
			columns = append(columns, im.byName[word])
		}
		if err != nil {
			return nil, err
		}
	}
	b = &baseline{im.layoutFor(columns, h), map[string]string{}}
	if b.layout != nil && !im.options.Restore {
		im.baselines = append(im.baselines, b)
	}
	return b, nil
}

// add passes over a text that is not whole, so that its row counts as one without fingerprints.
// It tests the length first, as a workbook can hold one long text in any number of cells.
func (b *baseline) add(entry cell) {
	if b.layout == nil || len(entry.text) > 2*rowHashLength+len(b.columns)*(1+2*cellHashLength) {
		return
	}
	if text := entry.trimmed(); strings.Count(text, ".") == len(b.columns) {
		row, cells, _ := strings.Cut(text, ".")
		b.rows[row] = cells
	}
}

// exportedAs finds the fingerprints of a row, of whose struct some columns are known.
func (im *importer) exportedAs(model reflect.Value, known []*column) (exportedRow, error) {
	for _, b := range im.baselines {
		if !containsAll(known, b.identity) {
			continue
		}
		identity, err := im.textOf(model, b.identity)
		if err != nil {
			return nil, err
		}
		rowHash := b.rowHash(identity)
		if cells, found := b.rows[rowHash]; found {
			row := exportedRow{}
			for i, text := range strings.Split(cells, ".") {
				row[b.columns[i]] = fingerprint{b.hasher.at(rowHash, i), text}
			}
			return row, nil
		}
	}
	return nil, nil
}

// untouched reports whether a cell of the file still means what was exported.
func (im *importer) untouched(c *column, in cell, exported fingerprint) bool {
	if exported.resembles(in) {
		return true
	}
	value, err := c.parse(in, im.options)
	if err != nil || c.unsetBy(in) {
		return err == nil && exported.resembles(cell{})
	}
	meant, err := c.render(value, im.options.Location)
	return err == nil && exported.resembles(meant)
}
