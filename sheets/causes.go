package sheets

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"net"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/dialect"
)

// isOutage reports whether an error is not the file's fault, and so ends the import.
func isOutage(err error) bool {
	for _, outage := range []error{
		errSavepoint, context.Canceled, context.DeadlineExceeded, driver.ErrBadConn, sql.ErrConnDone, sql.ErrTxDone,
		gormown.ErrNoPrincipal, gormown.ErrUnscopable,
	} {
		if errors.Is(err, outage) {
			return true
		}
	}
	if _, ok := errors.AsType[net.Error](err); ok {
		return true
	}
	v, fromDatabase := dialect.ViolationOf(err)
	return fromDatabase && v.Rule == dialect.NoRule
}

// outageIn passes over the errors that a row has caused.
func outageIn(err error) error {
	if isOutage(err) {
		return err
	}
	return nil
}

func isRefusal(err error) bool { return errors.Is(err, gormown.ErrDenied) }

// explain returns the column that a failed write is due to, if that is known, and a cause for the sender.
func (im *importer) explain(ch *change, err error) (*column, string) {
	if known, ok := errors.AsType[cellError](err); ok {
		return known.column, known.cause
	}
	if refusal, ok := errors.AsType[*gormown.Error](err); ok {
		return im.explainRefusal(ch, refusal)
	}
	v, ok := dialect.ViolationOf(err)
	if !ok {
		return nil, err.Error() // a hook's own words
	}
	c, cause := im.explainViolation(ch, v)
	switch { // the same words whichever row it is
	case v.Rule == dialect.Unique && im.described.SoftDeleteField != nil:
		cause += "; the other row may be a deleted one, or one that you cannot see"
	case v.Rule == dialect.Unique:
		cause += "; the other row may be one that you cannot see"
	}
	return c, cause
}

func (im *importer) explainViolation(ch *change, v dialect.Violation) (*column, string) {
	blamed := im.columnsOf(v, ch)
	if im.takesKey(v, ch) {
		if len(blamed) == 1 && blamed[0].HasDefaultValue {
			return blamed[0], "the key is taken; leave it empty or choose another to create a row"
		}
		return blamed[0], "the key is taken; choose another to create a row"
	}
	cause := causeOf(v)
	if v.Rule == dialect.Unique && ch.creates() && im.matchBy == nil && !slices.ContainsFunc(im.keys, ch.hasEdit) {
		if i := slices.IndexFunc(blamed, func(c *column) bool { return c.readable && im.identifies(c) }); i >= 0 {
			return blamed[i], cause + "; to update stored rows, match them by " + blamed[i].name
		}
	}
	if len(blamed) > 1 {
		names := make([]string, len(blamed))
		for i, c := range blamed {
			names[i] = c.name
		}
		cause += ", in " + strings.Join(names, " and ")
	}
	if i := slices.IndexFunc(blamed, ch.hasEdit); len(blamed) > 0 {
		return blamed[max(i, 0)], cause
	}
	return nil, cause
}
