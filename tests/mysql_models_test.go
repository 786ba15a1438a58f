package tests

import (
	"errors"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type migratedBoard struct {
	gormown.BaseEntity
	Cards    []migratedCard    `gorm:"foreignKey:BoardID"`
	Stickers []migratedSticker `gorm:"many2many:migrated_links"`
}

type migratedCard struct {
	gormown.BaseEntity
	BoardID uuid.UUID
}

type migratedSticker struct {
	ID uuid.UUID `gorm:"type:uuid"`
}

func TestBaseEntityMigratesThroughTheMySQLDriver(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		db, err := gorm.Open(mysql.Open(database.DSN), &gorm.Config{Logger: logger.Discard}) // testdb's own handles translate the type
		require.NoError(t, err)
		pool, err := db.DB()
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, pool.Close()) })
		require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&migratedBoard{}, &migratedCard{}}, Exempt: []string{"migrated_stickers"}})))
		system := db.WithContext(gormown.AsSystem(t.Context(), "migrate"))
		for range 2 {
			require.NoError(t, system.AutoMigrate(&migratedBoard{}, &migratedCard{}))
		}
		var types []string
		require.NoError(t, system.Raw("SELECT column_type FROM information_schema.columns WHERE table_schema = DATABASE() AND column_name LIKE '%id'").Scan(&types).Error)
		require.Len(t, types, 14)
		for _, declared := range types {
			require.Equal(t, map[string]string{"mysql": "char(36)", "mariadb": "uuid"}[database.Name], declared)
		}
	})
}

// nestedWrite's hook writes the next row down to a depth of three, and then fails at the depth that FailAt names.
type nestedWrite struct {
	ID      int64 `gorm:"primaryKey;autoIncrement:false"`
	OwnerID int64 `owninguser:"true"`
	FailAt  int64
}

var errNestedWrite = errors.New("the hook fails")

func (w *nestedWrite) AfterCreate(tx *gorm.DB) error {
	if w.ID%10 < 3 {
		if err := tx.Create(&nestedWrite{ID: w.ID + 1, FailAt: w.FailAt}).Error; err != nil {
			return err
		}
	}
	if w.ID%10 == w.FailAt {
		return errNestedWrite
	}
	return nil
}

func TestSavePointsOfHooksNest(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		plain := database.Open(t)
		require.NoError(t, plain.AutoMigrate(&nestedWrite{}))
		for _, prepared := range []bool{false, true} {
			db := database.Open(t, &gorm.Config{PrepareStmt: prepared})
			require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&nestedWrite{}}, Policy: gormown.Policy{Roles: []gormown.Role{{Name: "all", Default: gormown.AllowAll}}}})))
			require.NoError(t, plain.Exec("DELETE FROM nested_writes").Error)
			require.NoError(t, db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: 7, Roles: []string{"all"}})).Transaction(func(tx *gorm.DB) error {
				require.EqualError(t, tx.Create(&nestedWrite{ID: 1, FailAt: 1}).Error, errNestedWrite.Error())
				return tx.Create(&nestedWrite{ID: 11}).Error
			}))
			var ids []int64
			require.NoError(t, plain.Model(&nestedWrite{}).Order("id").Pluck("id", &ids).Error)
			require.Equal(t, []int64{11, 12, 13}, ids)
		}
	})
}
