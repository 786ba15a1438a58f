// Package tests holds gormown's black-box suites. They use the public API
// alone, run on SQLite and on PostgreSQL, and judge a call by the rows that it
// returns and leaves behind, never by its SQL.
package tests

import (
	"testing"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) {
	testdb.Main(m)
}
