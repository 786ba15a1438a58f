package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

// mysqlRefusedRows holds, for the rows of the coverage page about MySQL and MariaDB, statements that each refuses.
var mysqlRefusedRows = map[string][]string{
	"executable comments, /*! */ and /*M! */": {"SELECT 1 /*! FROM shop_items */", "SELECT 1 /*M! FROM shop_items */"},
	"user variables, SELECT INTO OUTFILE": {
		"SELECT @top := max(cost) FROM shop_items", "SET @top = 1", "SELECT name FROM shop_items INTO OUTFILE 'names'",
	},
	"CALL, PREPARE, HANDLER, LOAD DATA, USE": {
		"CALL tidy()", "PREPARE later FROM 'SELECT * FROM shop_items'", "HANDLER shop_items OPEN", "LOAD DATA INFILE 'tags' INTO TABLE shop_tags", "USE mysql",
	},
	"SET of sql_mode, NAMES or another setting": {"SET sql_mode = ''", "SET NAMES gbk", "SET foreign_key_checks = 0"},
	"UPDATE IGNORE, INSERT DELAYED, an upsert with IGNORE": {
		"UPDATE IGNORE shop_tags SET name = 'x'", "INSERT DELAYED INTO shop_tags (name) VALUES ('x')",
		"INSERT IGNORE INTO shop_tags (id) VALUES (2) ON DUPLICATE KEY UPDATE name = 'x'",
	},
	"a write to several tables, or to the optional side of an outer join": {
		"UPDATE shop_items i JOIN shop_tags t ON t.id = i.id SET i.name = 'x', t.name = 'x'",
		"DELETE i, t FROM shop_items i JOIN shop_tags t ON t.id = i.id",
		"UPDATE shop_items i LEFT JOIN shop_tags t ON t.id = i.id SET t.name = 'x'",
	},
	"a checked value that reads an earlier assignment": {"UPDATE shop_items SET price = 1, maker_id = price"},
	"a cell of VALUES that reads another":              {"INSERT INTO shop_items (price, maker_id) VALUES (1, price)"},
	"ON DUPLICATE KEY UPDATE that reads the SELECT's tables": {
		"INSERT INTO shop_tags (id, name) SELECT i.id, i.name FROM shop_items i ON DUPLICATE KEY UPDATE name = i.kind",
	},
	"_rowid, a . b, DELETE HISTORY": {"SELECT _rowid FROM shop_items", "SELECT shop_items . name FROM shop_items", "DELETE HISTORY FROM shop_items"},
}

var mysqlAllowedRows = map[string]func(*testing.T, *gorm.DB){
	"SET of timeouts, buffer sizes and the isolation level": func(t *testing.T, conn *gorm.DB) {
		require.NoError(t, conn.Exec("SET SESSION innodb_lock_wait_timeout = 7, group_concat_max_len = 5").Error)
		var joined string
		require.NoError(t, conn.Raw("SELECT group_concat('abcdefgh') FROM shop_countries").Scan(&joined).Error)
		require.Equal(t, "abcde", joined)
		require.NoError(t, conn.Exec("SET innodb_lock_wait_timeout = DEFAULT, group_concat_max_len = DEFAULT").Error)
		require.NoError(t, conn.Exec("SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ").Error)
	},
	"GET_LOCK, RELEASE_LOCK": func(t *testing.T, conn *gorm.DB) {
		for _, call := range []string{"GET_LOCK('shop', 0)", "RELEASE_LOCK('shop')"} {
			var done bool
			require.NoError(t, conn.Raw("SELECT "+call).Scan(&done).Error)
			require.True(t, done, call)
		}
	},
}

func proveMySQLRows(t *testing.T, w *world) {
	for row, texts := range mysqlRefusedRows {
		t.Run(row, func(t *testing.T) {
			for _, text := range texts {
				shopRefuses(t, w, text)
			}
		})
	}
	for row, prove := range mysqlAllowedRows {
		t.Run(row, func(t *testing.T) {
			require.NoError(t, w.as(shopBuyer).Connection(func(conn *gorm.DB) error {
				prove(t, conn.Session(&gorm.Session{}))
				return nil
			}))
		})
	}
}
