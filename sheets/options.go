package sheets

import (
	"cmp"
	"slices"
	"time"
)

// Options tunes an export, a template or an import. The zero value guesses nothing.
type Options struct {
	// Columns chooses and orders the columns of an export or a template, by field
	// or column name. The default is the query's Select, or else all that the caller may use.
	Columns []string
	// TrackEdits gives an export a last column with the fingerprints of its hidden sheet,
	// so that an import can tell which cells were edited even after a save as CSV.
	TrackEdits bool
	// FingerprintKey is a secret that an export and its import share. Without it, whoever has the file can
	// test guesses against the fingerprints, and so recover cells that were deleted before it was passed on.
	FingerprintKey []byte
	// Progress, if set, learns how many rows are done, every few hundred and at the end.
	Progress func(rows int)
	// Total, if set, learns how many rows an import has, before the first call of Progress.
	Total func(rows int)
	// Location is the zone of date cells, and of times that name none. The default is UTC.
	// An import reads a file with fingerprints in the zone of its export.
	Location *time.Location

	// DryRun makes an import roll back even when all is well.
	DryRun bool
	// MatchBy names a unique field, by which a row without a primary key finds the row to update.
	MatchBy string
	// Overwrite lets the file win where someone else has changed a cell too.
	Overwrite bool
	// Restore makes an import treat every cell as edited, and so brings the rows back to what
	// the file holds. It undoes all changes since the export, and creates deleted rows again.
	Restore bool
	// Sheet names the sheet to import, where several fit.
	Sheet string
	// DateOrder is "dmy", "mdy" or "ymd", and settles dates such as 01/02/2024.
	DateOrder string
	// DecimalMark is "." or ",", and settles numbers such as 1.234.
	DecimalMark string
	// Encoding is the WHATWG name of a CSV file's encoding, such as "windows-1251" or "shift_jis".
	// The default tells UTF-8, UTF-16 and Windows-1252 apart. A byte order mark overrules it.
	Encoding string
	// IgnoreUnknownColumns passes over the columns that name no field, and lists them in the report.
	IgnoreUnknownColumns bool

	// MaxBytes limits an upload. The default is 16 MiB.
	MaxBytes int64
	// MaxUnzippedBytes limits the contents of a workbook. The default is 128 MiB.
	MaxUnzippedBytes int64
	// MaxRows limits the rows below the header. The default is 50,000.
	MaxRows int
	// MaxColumns limits how far to the right a value may stand. The default is 256.
	MaxColumns int
	// MaxProblems limits the problems that a report lists. The default is 100.
	MaxProblems int
}

// settled checks the options and fills in their defaults.
func (o Options) settled() (Options, error) {
	switch {
	case !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, o.DateOrder):
		return o, badRequest("the date order is dmy, mdy or ymd, not %s", quote(o.DateOrder))
	case !slices.Contains([]string{"", ".", ","}, o.DecimalMark):
		return o, badRequest(`the decimal mark is "." or ",", not %s`, quote(o.DecimalMark))
	case o.Encoding != "" && encodingNamed(o.Encoding) == nil:
		return o, badRequest("there is no encoding %s; choose one such as utf-8, windows-1251 or shift_jis", quote(o.Encoding))
	case min(o.MaxBytes, o.MaxUnzippedBytes) < 0, min(o.MaxRows, o.MaxColumns, o.MaxProblems) < 0:
		return o, errNegativeLimit
	}
	o.Location = cmp.Or(o.Location, time.UTC)
	o.MaxBytes = cmp.Or(o.MaxBytes, 16<<20)
	o.MaxUnzippedBytes = cmp.Or(o.MaxUnzippedBytes, 128<<20)
	o.MaxRows = cmp.Or(o.MaxRows, 50_000)
	o.MaxColumns = cmp.Or(o.MaxColumns, 256)
	o.MaxProblems = cmp.Or(o.MaxProblems, 100)
	if o.Progress == nil {
		o.Progress = func(int) {}
	}
	return o, nil
}
