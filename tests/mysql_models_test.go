package tests

import (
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
		defer pool.Close()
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
