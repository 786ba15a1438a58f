package sheets

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"math"
)

// grid is a sheet of a workbook, or a CSV file.
type grid struct {
	name   string
	hidden bool
	// lines can be read more than once. It ends after an error.
	lines iter.Seq2[line, error]
	// merges has the merged cells, once all lines have been read.
	merges []area
}

// area is a range of cells, numbered as in line and placedCell.
type area struct{ top, left, bottom, right int }

// fileFault is a problem that keeps a file from being read any further.
type fileFault struct{ Problem }

func (f fileFault) Error() string { return f.String() }

func faultf(format string, args ...any) error {
	return fileFault{Problem{Cause: fmt.Sprintf(format, args...)}}
}

func readUpload(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, min(limit, math.MaxInt64-1)+1))
	if err == nil && int64(len(data)) > limit {
		err = tooManyBytes(limit)
	}
	return data, err
}

func tooManyBytes(limit int64) error {
	return uploadTooLarge("the file is larger than the limit of %d bytes", limit)
}

// gridsOf goes by a file's contents, as its name is often wrong.
func (t *table) gridsOf(data []byte) ([]*grid, error) {
	const (
		zipFile      = "PK\x03\x04"
		compoundFile = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
		// The name of the stream that an encrypted workbook is wrapped in, in UTF-16.
		encrypted = "E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00a\x00c\x00k\x00a\x00g\x00e\x00"
	)
	switch {
	case bytes.HasPrefix(data, []byte(zipFile)):
		return openWorkbook(data, t.options)
	case bytes.HasPrefix(data, []byte(compoundFile)) && bytes.Contains(data, []byte(encrypted)):
		return nil, faultf("the workbook is encrypted; save a copy without a password")
	case bytes.HasPrefix(data, []byte(compoundFile)):
		return nil, faultf("the file is in an old Office format, such as .xls; save it as .xlsx or CSV")
	}
	text, err := decodeText(data, t.options.Encoding)
	if err != nil {
		return nil, err
	}
	return []*grid{t.csvGrid(text)}, nil
}
