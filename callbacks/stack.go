package callbacks

import (
	"runtime"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// A few of GORM's own statements look exactly like a user's, and only the call
// stack tells them apart. No permission depends on the answer: were it wrong, a
// statement would be refused or scoped twice, never let through.

// isSubquery reports whether GORM is building the statement as part of another.
// That one is scoped as a whole, under its own principal.
func isSubquery(db *gorm.DB) bool {
	return db.DryRun && db.Logger == logger.Discard &&
		(executedBy(1, "gorm.io/gorm.(*Statement).AddVar") || executedBy(1, "gorm.io/gorm.chainG["))
}

func isSave() bool { return executedBy(1, "gorm.io/gorm.(*DB).Save") }

func isAssociationMode() bool { return executedBy(2, "gorm.io/gorm.(*Association).") }

// executedBy tests the name of the function some frames above the running chain of callbacks.
func executedBy(above int, prefix string) bool {
	var room [20]uintptr
	frames := room[:runtime.Callers(3, room[:])]
	name := func(i int) string { return runtime.FuncForPC(frames[i] - 1).Name() }
	for i := 0; i+above < len(frames); i++ {
		if name(i) == "gorm.io/gorm.(*processor).Execute" {
			return strings.HasPrefix(name(i+above), prefix)
		}
	}
	return false
}
