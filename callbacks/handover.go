package callbacks

import (
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/handover"
)

func isHandover(stmt *gorm.Statement) bool {
	_, marked := stmt.Settings.Load(handover.Mark{})
	return marked
}

// trackTimeOfHandover has GORM set UpdatedAt in a hand-over. That skips the model's hooks,
// as it loads no rows, and GORM's one switch for hooks also turns off the timestamps.
func trackTimeOfHandover(wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
	return func(db *gorm.DB, next callback) {
		if stmt := db.Statement; stmt.SkipHooks && isHandover(stmt) {
			stmt.SkipHooks = false
			defer func() { stmt.SkipHooks = true }()
		}
		wrap(db, next)
	}
}

// limitHandover keeps a hand-over from the rows that the caller may update but cannot read.
func (w *write) limitHandover(verdict *authz.Verdict) {
	if isHandover(w.stmt) {
		verdict.Scope = append(slices.Clip(verdict.Scope), authz.Check{Cond: w.view.Rows, Refuse: verdict.Scope[0].Refuse})
	}
}
