package sheets

import (
	"reflect"
	"slices"
	"strings"
)

// baseline is a column of fingerprints, as an import has read it.
type baseline struct {
	*layout
	// rows has the fingerprints of each row's cells, by rowHash.
	rows map[string]string
}

// exportedRow has the fingerprints of one row. It is nil if the file has none for the row.
type exportedRow map[*column]fingerprint

// takeFingerprints reads the hidden sheet, and has the chosen sheet pass over its column of fingerprints.
func (im *importer) takeFingerprints(grids []*grid, head *header) error {
	if at := slices.IndexFunc(head.cells, isFingerprintHeader); at >= 0 {
		title := head.cells[at]
		b, lines := im.addBaseline(title.text), head.grid.lines
		head.cells = slices.Delete(head.cells, at, at+1)
		head.grid.lines = func(yield func(line, error) bool) {
			for l, err := range lines {
				if i := slices.IndexFunc(l.cells, func(c placedCell) bool { return c.at == title.at }); i >= 0 {
					b.add(l.cells[i].trimmed())
					l.cells = slices.Delete(l.cells, i, i+1)
				}
				if !yield(l, err) {
					return
				}
			}
		}
	}
	if at := slices.IndexFunc(grids, func(g *grid) bool { return g.name == fingerprintSheet }); at >= 0 {
		return im.readHiddenSheet(grids[at])
	}
	return nil
}

func isFingerprintHeader(c placedCell) bool { return strings.HasPrefix(c.trimmed(), fingerprintHeader) }

func (im *importer) readHiddenSheet(g *grid) error {
	var b *baseline
	for l, err := range g.lines {
		switch {
		case err != nil:
			return err
		case len(l.cells) == 0:
		case b != nil:
			b.add(l.cells[0].text)
		case isFingerprintHeader(l.cells[0]):
			b = im.addBaseline(l.cells[0].text)
		}
	}
	return nil
}

func (im *importer) addBaseline(header string) *baseline {
	var columns []*column
	for _, name := range strings.Fields(header)[1:] {
		columns = append(columns, im.byName[name])
	}
	b := &baseline{im.layoutFor(columns), map[string]string{}}
	if b.layout != nil && !im.options.Restore {
		im.baselines = append(im.baselines, b)
	}
	return b
}

// add passes over a text that is not whole, so that its row counts as one without fingerprints.
func (b *baseline) add(entry string) {
	if b.layout != nil && strings.Count(entry, ".") == len(b.columns) {
		row, cells, _ := strings.Cut(entry, ".")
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
		if cells, found := b.rows[b.rowHash(identity)]; found {
			row := exportedRow{}
			for i, text := range strings.Split(cells, ".") {
				row[b.columns[i]] = fingerprint(text)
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
		return err == nil && exported == ""
	}
	meant, err := c.render(value, im.options.Location)
	return err == nil && exported.resembles(meant)
}
