package sheets

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"gorm.io/gorm"
)

// Export writes the rows of a query as a workbook. The query begins with Model, and
// carries the caller's context and any Where, Order, Limit or Select. A hidden second sheet
// has fingerprints of the cells, by which [Import] tells those that were edited.
//
// Its memory does not grow with the rows, which pass through a temporary file. Nothing
// is written to w until the last one has been read. More rows than a sheet holds, or a
// value too long for a cell, is [ErrTooLarge].
func Export(w io.Writer, query *gorm.DB, options Options) error {
	t, err := openTable(query, opExport, options)
	if err != nil {
		return err
	}
	return t.export(w, query)
}

func (t *table) export(w io.Writer, query *gorm.DB) (err error) {
	chosen, err := t.choose(t.options.Columns, "read", (*column).isReadable)
	if err != nil {
		return err
	}
	rows, err := query.Session(&gorm.Session{}).Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	scanner, err := t.scannerOf(query, rows)
	if err != nil {
		return err
	}
	columns, err := scanner.exported(chosen, query.Statement)
	if err != nil {
		return err
	}
	sheet, err := newSheetWriter(t.entity, columns, t.trackerFor(columns))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, sheet.close()) }()

	done, cells := progress{tell: t.options.Progress}, make([]cell, len(columns))
	for rows.Next() {
		if err := scanner.scanCells(columns, cells); err != nil {
			return err
		}
		if err := sheet.add(cells); err != nil {
			return err
		}
		done.add(1)
	}
	if err := rows.Err(); err != nil {
		return err
	}
	done.end()
	return sheet.finish(w)
}

// exported settles the columns of the sheet.
func (s *rowScanner) exported(chosen []*column, query *gorm.Statement) ([]*column, error) {
	for _, c := range chosen {
		if !slices.Contains(s.selected, c) {
			return nil, fmt.Errorf("sheets: the query does not select %s", c.name)
		}
	}
	if len(chosen) > 0 {
		return chosen, nil
	}
	candidates, selects := s.columns, len(query.Selects) > 0
	if selects {
		if i := slices.Index(s.selected, nil); i >= 0 {
			return nil, fmt.Errorf("sheets: the query selects %q, which is not a field of %s", s.names[i], s.entity)
		}
		candidates = s.selected
	}
	for _, c := range candidates {
		alwaysEmpty := c.marksDeletion() && !query.Unscoped && !selects
		if c.readable && !alwaysEmpty && slices.Contains(s.selected, c) && !slices.Contains(chosen, c) {
			chosen = append(chosen, c)
		}
	}
	if len(chosen) == 0 {
		return nil, badRequest("the query selects no field that the caller may read")
	}
	return chosen, nil
}

func (s *rowScanner) scanCells(columns []*column, cells []cell) error {
	row, err := s.scan()
	if err != nil {
		return err
	}
	if err := row.afterFind(s.db); err != nil {
		return err
	}
	for i, c := range columns {
		if cells[i], err = s.cellOf(row, c); err != nil {
			return err
		}
	}
	return nil
}
