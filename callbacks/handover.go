package callbacks

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
)

// trackTimeOfHandover has GORM set UpdatedAt in a hand-over. That skips the model's hooks,
// as it loads no rows, and GORM's one switch for hooks also turns off the timestamps.
func trackTimeOfHandover(wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
	return func(db *gorm.DB, next callback) {
		if stmt := db.Statement; stmt.SkipHooks && authz.IsHandover(stmt) {
			stmt.SkipHooks = false
			defer func() { stmt.SkipHooks = true }()
		}
		wrap(db, next)
	}
}
