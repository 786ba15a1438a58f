package tests

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type OwnerRoll struct {
	ID      int
	OwnerID int `owninguser:"true"`
}

func TestIndexAdviceSuitsTheKindOfTable(t *testing.T) {
	for name, c := range map[string]struct {
		open   func(testing.TB) *testdb.DB
		create string
		advice int
	}{
		"SQLite view":        {testdb.SQLite, "CREATE VIEW owner_rolls AS SELECT 1 AS id, 1 AS owner_id", 0},
		"virtual table":      {testdb.SQLite, "CREATE VIRTUAL TABLE owner_rolls USING fts4(id, owner_id)", 0},
		"SQLite table":       {testdb.SQLite, "CREATE TABLE owner_rolls (id int, owner_id int)", 1},
		"PostgreSQL view":    {testdb.Postgres, "CREATE VIEW owner_rolls AS SELECT 1 AS id, 1 AS owner_id", 0},
		"MySQL view":         {testdb.MySQL, "CREATE VIEW owner_rolls AS SELECT 1 AS id, 1 AS owner_id", 0},
		"MariaDB view":       {testdb.MariaDB, "CREATE VIEW owner_rolls AS SELECT 1 AS id, 1 AS owner_id", 0},
		"MySQL text":         {testdb.MySQL, "CREATE TABLE owner_rolls (id int, owner_id text)", 1},
		"MariaDB partitions": {testdb.MariaDB, "CREATE TABLE owner_rolls (id int, owner_id int) PARTITION BY HASH (id) PARTITIONS 2", 1},
		"materialized view":  {testdb.Postgres, "CREATE MATERIALIZED VIEW owner_rolls AS SELECT 1 AS id, 1 AS owner_id", 1},
		"partitioned table":  {testdb.Postgres, "CREATE TABLE owner_rolls (id int, owner_id int) PARTITION BY RANGE (id)", 1},
	} {
		t.Run(name, func(t *testing.T) {
			cfg := governing(&OwnerRoll{})
			cfg.Policy.Roles = permissionRoles(cfg.Models)
			w := &world{t: t, db: c.open(t).Open(t)}
			require.NoError(t, w.db.Exec(c.create).Error)
			require.NoError(t, w.db.Use(gormown.New(cfg)))
			require.Len(t, createMissingIndexes(w), c.advice)
			require.Empty(t, createMissingIndexes(w))
		})
	}
}
