package enforce

import (
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// scrub takes out of a write's error what the caller may not read of the row that it failed on.
func (w *Write) scrub(err error) error {
	failure, ok := w.dialect.Failure(err)
	if !ok || w.rw.metUnjudgedRow(err) { // the upsert handles that error, which holds no value
		return err
	}
	stmt := w.stmt
	readable := stmt.Verb == sqllex.Insert && stmt.Write.Conflicts == 0 || w.readable || w.view.Rows == rule.True
	// Applications rely on the key that a violation prints.
	if !failure.IsKeyViolation() || !readable || w.view.Masked() {
		failure.DropDetail()
	}
	computes := w.rw.computes || stmt.CanFail(sqllex.Span{From: stmt.Write.Target.Whole.To, To: len(stmt.Tokens)})
	if !readable && computes && failure.FromRow(true) {
		return failure.Withhold()
	}
	return err
}
