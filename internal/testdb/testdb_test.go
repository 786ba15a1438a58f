package testdb

import (
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

func TestMain(m *testing.M) { Main(m) }

type note struct {
	ID   int
	Text string
}

func TestHandlesShareRowsButNotConfig(t *testing.T) {
	Each(t, func(t *testing.T, db *DB) {
		config := &gorm.Config{SkipDefaultTransaction: true}
		first, second := db.Open(t, config), db.Open(t, config)
		require.Equal(t, db.Dialect, first.Name())
		require.True(t, first.SkipDefaultTransaction)
		require.NotSame(t, first.Callback(), second.Callback())
		require.NotSame(t, first.ConnPool, second.ConnPool)

		require.NoError(t, first.AutoMigrate(&note{}))
		require.NoError(t, first.Create(&note{Text: "shared"}).Error)
		var got note
		require.NoError(t, second.First(&got).Error)
		require.Equal(t, "shared", got.Text)
	})
}

func TestDatabasesAreSeparate(t *testing.T) {
	for name, create := range map[string]func(testing.TB) *DB{"sqlite": SQLite, "postgres": Postgres, "mysql": MySQL, "mariadb": MariaDB} {
		t.Run(name, func(t *testing.T) {
			require.NoError(t, create(t).Open(t).AutoMigrate(&note{}))
			tables, err := create(t).Open(t).Migrator().GetTables()
			require.NoError(t, err)
			require.Empty(t, tables)
		})
	}
}

func TestSchemaIsDroppedWithItsTest(t *testing.T) {
	outer := Postgres(t).Open(t)
	var name string
	t.Run("inner", func(t *testing.T) {
		require.NoError(t, Postgres(t).Open(t).Raw("SELECT current_schema()").Scan(&name).Error)
		require.NotEmpty(t, name)
	})
	var left int64
	require.NoError(t, outer.Table("pg_namespace").Where("nspname = ?", name).Count(&left).Error)
	require.Zero(t, left)
}

func TestWithSearchPath(t *testing.T) {
	for _, dsn := range []string{
		"postgres://me@localhost/app",
		"postgresql://me@/app?host=%2Ftmp&search_path=other",
		"host=localhost dbname=app search_path=other",
	} {
		config, err := pgx.ParseConfig(withSearchPath(dsn, "mine"))
		require.NoError(t, err, dsn)
		require.Equal(t, "app", config.Database, dsn)
		require.Equal(t, "mine", config.RuntimeParams["search_path"], dsn)
	}
}

func TestOwnServerKeepsItsDataWhileStopped(t *testing.T) {
	server := OwnPostgres(t)
	db := server.Open(t)
	require.NoError(t, db.AutoMigrate(&note{}))
	require.NoError(t, db.Create(&note{Text: "kept"}).Error)

	server.Stop(t)
	require.Error(t, db.First(&note{}).Error)
	server.Start(t)
	server.Restart(t)

	var got note
	require.NoError(t, server.Open(t).First(&got).Error)
	require.Equal(t, "kept", got.Text)
}
