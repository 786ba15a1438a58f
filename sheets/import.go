package sheets

import (
	"errors"
	"io"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
)

// importer is one run of Import.
type importer struct {
	*table
	report Report
	sheet  string
	// given are the file's columns, and places says where each stands.
	given     []*column
	places    map[*column]int
	badHeader bool
	// keyRows has the row in which each key was first seen.
	keyRows map[keyValue]int
	// matchBy is nil unless rows are also found by a unique field.
	matchBy *column
	// nearMatches has stored values of matchBy, by their folded text.
	nearMatches map[string]string
	baselines   []*baseline
	// gone counts the unedited rows of an export that are no longer there.
	gone     int
	progress progress
	unscoped bool
}

// errUndo rolls back what has no fault of its own.
var errUndo = errors.New("sheets: undo")

// Import reads a workbook or a CSV file into a table, all of it or none. The handle begins
// with Model, and carries the caller's context. It may be in a transaction, which stays
// usable, and may be Unscoped; its conditions are not used.
//
// A row whose key the caller can see updates the cells that were edited since the export or,
// in a file that is no export, those that differ from what they see. A cell that someone else
// has changed too is a conflict. Any other row is created. Rows can come in any order, and
// fields without a column in the file are left alone.
//
// If the file has problems, the error is [ErrInvalid] and the report lists them.
// With any other error the report is empty.
func Import(file io.Reader, model *gorm.DB, options Options) (Report, error) {
	t, err := openTable(model, opImport, options)
	if err != nil {
		return Report{}, err
	}
	data, err := readUpload(file, t.options.MaxBytes)
	if err != nil {
		return Report{}, err
	}
	return t.importData(data, model)
}

func (t *table) importData(data []byte, db *gorm.DB) (Report, error) {
	matchBy, err := t.matchColumn()
	if err != nil {
		return Report{}, err
	}
	im := &importer{
		table: t, report: Report{Problems: []Problem{}}, matchBy: matchBy, progress: progress{tell: t.options.Progress},
		places: map[*column]int{}, keyRows: map[keyValue]int{}, unscoped: db.Statement.Unscoped,
	}
	records, err := im.readRecords(data)
	// Under a bad header the key may be missing, and every row would be misjudged.
	if err == nil && !im.badHeader {
		err = im.store(db.Session(&gorm.Session{NewDB: true}), records)
	}
	if fault, ok := errors.AsType[fileFault](err); ok {
		im.add(fault.Problem)
	} else if err != nil {
		return Report{}, err
	}
	if len(im.report.Problems) > 0 {
		return im.report, ErrInvalid
	}
	return im.report, nil
}

func (im *importer) store(db *gorm.DB, records []record) error {
	if im.matchBy != nil && !slices.Contains(im.given, im.matchBy) {
		return faultf("the file has no column %s to match rows by", im.matchBy.name)
	}
	_, nested := db.Statement.ConnPool.(gorm.TxCommitter)
	work := func(tx *gorm.DB) error {
		if err := im.storeAll(tx, records); err != nil {
			return err
		}
		if !nested && len(im.report.Problems) == 0 {
			if err := im.checkDeferred(tx); err != nil {
				return err
			}
		}
		if im.options.DryRun || len(im.report.Problems) > 0 {
			return errUndo
		}
		return nil
	}
	var err error
	if nested {
		err = withSavepoint(db, "sheets_import", work)
	} else {
		err = db.Transaction(work)
	}
	if err == nil || errors.Is(err, errUndo) {
		return nil
	}
	if v, ok := dialect.ViolationOf(err); ok && v.Rule != dialect.NoRule { // a deferred constraint, which knows no row
		return fileFault{Problem{Cause: causeOf(v), Err: err}}
	}
	return err
}

func (im *importer) storeAll(tx *gorm.DB, records []record) error {
	reading, err := im.plugin.In(tx).Can(im.ctx, "read", im.entity)
	if err != nil {
		return err
	}
	if im.options.Total != nil {
		im.options.Total(len(records))
	}
	if reading.Allowed {
		if err := im.findNearMatches(tx, records); err != nil {
			return err
		}
	}
	changes, err := im.planAll(tx, records, reading.Allowed)
	if err != nil {
		return err
	}
	if err := im.apply(tx, changes); err != nil {
		return err
	}
	im.progress.end()
	return nil
}

func (im *importer) batchSize() int {
	const maxParameters = 30_000 // of one statement; SQLite takes 32,766
	return max(1, min(progressStep, maxParameters/len(im.columns)))
}

// model begins a statement on the table.
func (im *importer) model(tx *gorm.DB, row any) *gorm.DB {
	if tx = tx.Model(row); im.unscoped {
		return tx.Unscoped()
	}
	return tx
}

func (im *importer) add(p Problem) {
	p.Sheet = im.sheet
	im.report.add(p, im.options.MaxProblems)
}

// problem reports a field of a row, or with nil the whole row.
func (im *importer) problem(row int, c *column, cause string) {
	im.addAt(c, Problem{Row: row, Cause: cause})
}

func (im *importer) addAt(c *column, p Problem) {
	if c != nil {
		p.Field = c.name
	}
	if at, inFile := im.places[c]; inFile {
		p.Column = letters(at)
	}
	im.add(p)
}
