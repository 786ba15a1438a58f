package sheets

import (
	"strconv"

	"github.com/xuri/excelize/v2"
)

// tracker writes the hidden sheet of an export's fingerprints.
type tracker struct {
	*layout
	title  string
	stream *excelize.StreamWriter
	rows   int
	// visible means that the first sheet has the fingerprints too.
	visible bool
}

// trackerFor returns nil if an import could not find the rows again.
func (t *table) trackerFor(columns []*column) *tracker {
	if l := t.layoutFor(columns, hasherOf(t.options.FingerprintKey)); l != nil {
		return &tracker{layout: l, title: l.header(t.notesOn(columns)), visible: t.options.TrackEdits}
	}
	return nil
}

// begin must precede the first sheet's stream, as excelize loads every sheet to hide one.
func (t *tracker) begin(file *excelize.File) (err error) {
	if _, err := file.NewSheet(fingerprintSheet); err != nil {
		return err
	}
	if err := file.SetSheetVisible(fingerprintSheet, false); err != nil {
		return err
	}
	if t.stream, err = file.NewStreamWriter(fingerprintSheet); err != nil {
		return err
	}
	return t.add(t.title)
}

func (t *tracker) add(text string) error {
	t.rows++
	return t.stream.SetRow("A"+strconv.Itoa(t.rows), []any{text})
}
