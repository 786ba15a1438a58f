package store_test

import (
	"os"
	"testing"

	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) {
	if setting := os.Getenv(liveVariable); setting != "" {
		liveServe(setting)
		return
	}
	testdb.Main(m)
}
