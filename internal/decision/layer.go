package decision

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Layer is a second guard, in the database, which must be told who is asking.
type Layer interface {
	// Pool returns the statement's connection as it is to be used for a purpose.
	Pool(db *gorm.DB, purpose Purpose) gorm.ConnPool
	// Guards says why the database cannot be left to guard a raw write, or "" if it can.
	// It is ok only if raw writes may be left to it at all.
	Guards(table *rule.Table, write *sqllex.Statement) (reason string, ok bool)
}

// Purpose is what a statement is for.
type Purpose uint8

// The purposes.
const (
	Reading Purpose = iota // a query, or a raw text
	Writing                // a write that the plugin has judged, and that needs no read grant
	Probing                // a query of the plugin's own, which must see all rows
)

// ProbePool returns the connection for the plugin's own queries. The layer can be nil.
func ProbePool(layer Layer, db *gorm.DB) gorm.ConnPool {
	if layer == nil {
		return db.Statement.ConnPool
	}
	return layer.Pool(db, Probing)
}
