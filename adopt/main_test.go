package adopt_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var system = gormown.AsSystem(context.Background(), "adoption")

type Ticket struct {
	ID        int
	Author    *int32 `gorm:"column:opened_by" owninguser:"true" uireadonly:"true"`
	Desk      uint   `owningteam:"true"`
	Region    int    `owningbusinessunit:"true"`
	Title     string
	UpdatedAt time.Time
	DeletedAt gorm.DeletedAt
}

func (*Ticket) BeforeUpdate(*gorm.DB) error { return errors.New("a hook ran") }

// govern creates the models' tables. It returns a governed handle, and a plain one.
func govern(t *testing.T, database *testdb.DB, models ...any) (db, plain *gorm.DB) {
	t.Helper()
	plain = database.Open(t)
	require.NoError(t, plain.AutoMigrate(models...))
	return use(t, database, gormown.Config{Models: models}), plain
}

func use(t *testing.T, database *testdb.DB, config gormown.Config) *gorm.DB {
	t.Helper()
	db := database.Open(t)
	require.NoError(t, db.Use(gormown.New(config)))
	return db
}

func exec(t *testing.T, db *gorm.DB, statements ...string) {
	t.Helper()
	for _, statement := range statements {
		require.NoError(t, db.Exec(statement).Error)
	}
}
