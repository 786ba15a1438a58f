package enforce

import (
	"database/sql/driver"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Permit is an argument that narrows a table to the rows on which the caller may take an action. It
// stands in the WHERE of that table's SELECT as "1 = ?". Arguments are all that GORM carries from a
// subquery into the outer statement, and no SQL string can imitate one.
type Permit struct{ Action string }

// Value makes "1 = ?" hold in a statement that is not scoped, such as one under AsSystem.
func (Permit) Value() (driver.Value, error) { return int64(1), nil }

// takePermit returns the Permit of a block, if it has one, and writes its placeholder as 1.
func (rw *Rewrite) takePermit(block *sqllex.Block) (Permit, bool) {
	at := block.Where.From + 2
	if !block.Where.Holds(at) {
		return Permit{}, false
	}
	permit, ok := sqlgen.ArgumentAs[Permit](&rw.out, at)
	if ok {
		rw.out.Replace(sqllex.Span{From: at, To: at + 1}, func() { rw.out.Int(1) })
	}
	return permit, ok
}
