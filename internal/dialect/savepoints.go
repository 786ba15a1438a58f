package dialect

import (
	"strconv"
	"sync/atomic"

	"gorm.io/gorm"
)

var savePoints atomic.Uint64

// ForSavePoint returns where and under which name to open a save point in a handle's transaction, so that it can nest.
//
// In MySQL a save point replaces an open one of the same name, and its statements cannot be prepared.
func ForSavePoint(tx *gorm.DB, name string) (gorm.ConnPool, string) {
	pool := tx.Statement.ConnPool
	d, _ := Of(tx) // nil for an unknown database
	if _, replaces := d.(mysql); !replaces {
		return pool, name
	}
	if prepared, ok := pool.(*gorm.PreparedStmtTX); ok {
		pool = prepared.Tx
	}
	return pool, name + "_" + strconv.FormatUint(savePoints.Add(1), 10)
}
