package oracle

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// warehouse is a bench with the warehouse's tables. In the copy, the view is a table too.
type warehouse struct{ *bench }

func newWarehouse(t *testing.T, open func(testing.TB) *testdb.DB) warehouse {
	b := openBench(t, func(t testing.TB) *testdb.DB { return withFreshCounters(withCitext(t, open(t))) }, warehouseTables)
	dialect := b.stored.Name()
	for _, table := range warehouseTables {
		require.NoError(t, b.stored.Exec(table.definition(dialect)).Error)
	}
	require.NoError(t, b.stored.Exec("CREATE VIEW stocks AS SELECT slot AS id, aisle, owner_id, team_id, unit_id, org_id, name, cost FROM items").Error)
	for _, table := range warehouseModels {
		require.NoError(t, b.plain.Exec(table.definition(dialect)).Error)
	}
	require.NoError(t, b.guarded.Use(gormown.New(warehouseConfig())))
	return warehouse{b}
}

// withCitext puts the extension on the search path, without which its operators are not found.
func withCitext(t testing.TB, db *testdb.DB) *testdb.DB {
	if db.Dialect != "postgres" {
		return db
	}
	var path string
	conn := db.Open(t)
	require.NoError(t, conn.Exec("CREATE EXTENSION IF NOT EXISTS citext SCHEMA public").Error)
	require.NoError(t, conn.Raw("SELECT current_schema() || ',' || extnamespace::regnamespace FROM pg_extension WHERE extname = 'citext'").Scan(&path).Error)
	return db.With("search_path", path)
}

// withFreshCounters keeps MySQL from caching the next key of each table.
func withFreshCounters(db *testdb.DB) *testdb.DB {
	if db.Name != "mysql" {
		return db
	}
	return db.With("information_schema_stats_expiry", "0")
}

func (t *table) generatesKey() bool { return len(t.primaryKey()) == 1 }

func (t *table) definition(dialect string) string {
	serial, exact, ignoringCase := "integer", "text", "text COLLATE NOCASE"
	switch dialect {
	case "postgres":
		serial, ignoringCase = "bigserial", "citext"
	case "mysql":
		serial, exact, ignoringCase = "bigint AUTO_INCREMENT", "varchar(99) COLLATE utf8mb4_bin", "varchar(99)"
	}
	var columns []string
	for _, column := range t.columns {
		kind := exact
		switch {
		case column == "id" && t.generatesKey():
			kind = serial
		case slices.Contains(caseless, column):
			kind = ignoringCase
		case numeric(column):
			kind = "bigint"
		}
		columns = append(columns, column+" "+kind)
	}
	return fmt.Sprintf("CREATE TABLE %s (%s, PRIMARY KEY (%s))", t.name, strings.Join(columns, ", "), strings.Join(t.primaryKey(), ", "))
}

func numeric(column string) bool {
	return strings.HasSuffix(column, "id") || column == "slot" || column == "cost"
}

func (b warehouse) load(t *rapid.T, s site) {
	for _, table := range warehouseTables {
		fill(t, b.stored, table.name, table.columns, s.rows.all(table))
	}
	for _, table := range warehouseModels {
		shown := s.readable(table)
		for i, r := range shown {
			shown[i] = s.masked(table, r)
		}
		fill(t, b.plain, table.name, table.columns, shown)
	}
}

// rewind makes the servers generate the same keys again, as SQLite does by itself.
func (b warehouse) rewind(t *rapid.T) {
	if b.stored.Name() == "postgres" {
		require.NoError(t, b.stored.Exec("SELECT setval('depots_id_seq', 50), setval('permits_id_seq', 50), setval('remarks_id_seq', 50)").Error)
	}
	if b.mysql { // ALTER TABLE is slow, so it is only for the tables that have generated a key
		var advanced []string
		const query = "SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND auto_increment <> 51"
		require.NoError(t, b.stored.Raw(query).Scan(&advanced).Error)
		for _, name := range advanced {
			require.NoError(t, b.stored.Exec("ALTER TABLE "+name+" AUTO_INCREMENT = 51").Error)
		}
	}
}

// rehearse returns the rows that plain GORM would leave.
func (b warehouse) rehearse(t *rapid.T, run func(*gorm.DB) error) state {
	b.rewind(t)
	defer b.rewind(t)
	tx := b.stored.Begin()
	defer tx.Rollback()
	require.NoError(t, run(tx), "without the plugin")
	return b.snapshot(t, tx)
}
