package callbacks

import (
	"reflect"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// scrub removes what PostgreSQL adds to an error about the failing row, which
// can be all of its columns. It goes by the names of the fields, which pgx and
// lib/pq share, because the plugin imports no driver.
func (w *write) scrub(err error, verb sqllex.Verb) {
	switch wrapper := err.(type) { //nolint:errorlint // this walks the chain itself
	case interface{ Unwrap() error }:
		w.scrub(wrapper.Unwrap(), verb)
	case interface{ Unwrap() []error }:
		for _, inner := range wrapper.Unwrap() {
			w.scrub(inner, verb)
		}
	}
	coded, ok := err.(interface{ SQLState() string })
	fields := indirect(reflect.ValueOf(err))
	if !ok || fields.Kind() != reflect.Struct {
		return
	}
	// A violated key prints only that key, and applications rely on it.
	const foreignKeyViolation, uniqueViolation = "23503", "23505"
	_, upsert := w.stmt.Clauses["ON CONFLICT"]
	ownValues := verb == sqllex.Insert && !upsert || w.readable || w.view.Rows == rule.True
	if state := coded.SQLState(); (state == foreignKeyViolation || state == uniqueViolation) && ownValues && !w.view.Masked() {
		return
	}
	if detail := fields.FieldByName("Detail"); detail.Kind() == reflect.String && detail.CanSet() {
		detail.SetString("")
	}
}
