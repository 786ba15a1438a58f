package tests

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

var shopRaws = shopCalls{
	"Raw/star":                         shopRaw("SELECT * FROM shop_items"),
	"Raw/tight on sqlite, postgres":    shopRaw(`select"name",cost from"shop_items"where(price>?)or(id=1)order by 1;`, 15),
	"Raw/backticks on mysql, mariadb":  shopRaw("select`name`,cost from`shop_items`where(price>?)or(id=1)order by 1;", 15),
	"Raw/comments":                     shopRaw("/* list */ SELECT name FROM -- the table\n shop_items -- end"),
	"Raw/named":                        shopRaw("SELECT name FROM shop_items WHERE kind = @kind OR name = @kind", sql.Named("kind", "toy")),
	"Raw/numbered on sqlite, postgres": shopRaw("SELECT name FROM shop_items WHERE price > $1 AND kind = $2 AND id < $1", 10, "toy"),
	"Raw/Find":                         shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Raw("SELECT * FROM shop_items").Preload("Maker") }),
	"Raw/First": shopInto(func(db *gorm.DB, d *ShopItem) *gorm.DB {
		return db.Raw("SELECT * FROM shop_items WHERE id = ?", 1).First(d)
	}),
	"Raw/Count":                       shopInto(func(db *gorm.DB, n *int64) *gorm.DB { return db.Raw("SELECT count(*) FROM shop_items").Count(n) }),
	"Compound/named like a parent":    shopRaw("WITH shop_tags AS (SELECT 1 AS id), shop_items AS (SELECT 1 AS id) SELECT * FROM shop_item_tags"),
	"Raw/window":                      shopRaw("SELECT name, sum(cost) OVER w AS total FROM shop_items WINDOW w AS (ORDER BY id)"),
	"Raw/filter on sqlite, postgres":  shopRaw("SELECT count(*) FILTER (WHERE cost > 2) AS n FROM shop_items"),
	"Raw/no FROM":                     shopRaw("SELECT EXISTS (SELECT 1 FROM shop_items WHERE id = 1) AS found"),
	"Raw/group by position":           shopRaw("SELECT id, name, cost FROM shop_items GROUP BY 1"),
	"Raw/group by alias":              shopRaw("SELECT DISTINCT m.id AS maker, m.name, count(*) AS n FROM shop_makers m JOIN shop_items i ON i.maker_id = m.id GROUP BY maker"),
	"Raw/group by other alias":        shopRaw("SELECT maker_id AS made, count(*) AS n FROM shop_items WHERE id > 0 GROUP BY made"),
	"Raw/rollup on postgres":          shopRaw("SELECT id, kind FROM shop_items GROUP BY id, ROLLUP (kind)"),
	"Raw/driver names on sqlite":      shopRaw("SELECT name FROM shop_items WHERE price > :least AND kind = :kind", sql.Named("kind", "toy"), sql.Named("least", 10)),
	"Raw/surplus on sqlite":           shopRaw("SELECT name FROM shop_items WHERE price > ?", 1, bob, bob),
	"Raw/hint on sqlite":              shopRaw("SELECT i.name FROM shop_items i NOT INDEXED, [shop_makers] m WHERE m.id = i.maker_id"),
	"Raw/hint on mysql, mariadb":      shopRaw("SELECT i.name, margin FROM shop_items i USE INDEX (PRIMARY) STRAIGHT_JOIN shop_makers m FORCE INDEX (PRIMARY) ON m.id = i.maker_id"),
	"Raw/rollup on mysql, mariadb":    shopRaw("SELECT kind, sum(cost) AS total FROM shop_items GROUP BY kind WITH ROLLUP"),
	"Raw/functions on mysql, mariadb": shopRaw("SELECT group_concat(memo ORDER BY id SEPARATOR ';') AS memos, max(extract(day FROM bought_at)) AS d FROM shop_items LIMIT 0, 1"),
	"Raw/json on mysql, mariadb":      shopRaw("SELECT name FROM shop_items, JSON_TABLE('[1,2]', '$[*]' COLUMNS (n int PATH '$')) j WHERE j.n = shop_items.id"),
	"Raw/json on sqlite":              shopRaw("SELECT name FROM shop_items, json_each('[1,2]') j WHERE j.value = shop_items.id"),
	"Raw/full names on sqlite":        shopRaw("SELECT main.shop_items.name FROM main.shop_items JOIN shop_makers ON main.shop_makers.id = maker_id"),
	"Raw/whole row on postgres":       shopRaw("SELECT row_to_json(i)::text AS item FROM shop_items i"),
	"Raw/renamed on postgres":         shopRaw("SELECT a, b FROM ONLY shop_items AS i (a, b)"),
	"Raw/functions on postgres":       shopRaw("SELECT DISTINCT ON (kind) substring(name FROM 1 FOR 2) AS s, extract(day FROM bought_at)::int AS d FROM shop_items ORDER BY kind, id"),
	"Raw/array on postgres":           shopRaw("SELECT name FROM shop_items, unnest(ARRAY[1, 2]) n WHERE id = n AND maker_id = ANY (ARRAY(SELECT id FROM shop_makers))"),

	"Compound/UNION":     shopRaw("SELECT name FROM shop_items WHERE price > ? UNION ALL SELECT name FROM shop_makers ORDER BY 1 LIMIT 4", 15),
	"Compound/EXCEPT":    shopRaw("SELECT maker_id FROM shop_items EXCEPT SELECT id FROM shop_makers"),
	"Compound/INTERSECT": shopRaw("SELECT id FROM shop_items INTERSECT SELECT id FROM shop_tags"),
	"Compound/brackets on postgres, mysql, mariadb": shopRaw("(SELECT name FROM shop_items ORDER BY id LIMIT 1) UNION (SELECT name FROM shop_tags)"),
	"Compound/WITH": shopRaw("WITH dear AS (SELECT * FROM shop_items WHERE price > ?) SELECT d.cost, m.name FROM dear d JOIN shop_makers m ON m.id = d.maker_id", 15),
	"Compound/recursive": shopRaw(`WITH RECURSIVE up (id, parent_id) AS (SELECT id, parent_id FROM shop_makers WHERE id = 3
		UNION SELECT m.id, m.parent_id FROM shop_makers m JOIN up ON m.id = up.parent_id) SELECT id FROM up`),
	"Compound/WITH named as a table":                      shopRaw("WITH shop_strays AS (SELECT name FROM shop_tags) SELECT * FROM shop_strays"),
	"Compound/WITH of itself on postgres, mysql, mariadb": shopRaw("WITH shop_items AS (SELECT name, cost FROM shop_items) SELECT * FROM shop_items"),
}

func TestShopRawSelects(t *testing.T) { shopCompare(t, shopRaws) }

// shopRefusedTexts are named like shopCalls.
var shopRefusedTexts = map[string]string{
	"replace/into on sqlite, mysql, mariadb":         "REPLACE INTO shop_tags (id, name) VALUES (1, 'x')",
	"replace/insert on sqlite":                       "INSERT OR REPLACE INTO shop_tags (id, name) VALUES (1, 'x')",
	"replace/update on sqlite":                       "UPDATE OR REPLACE shop_tags SET id = 1 WHERE id = 2",
	"replace/merge on postgres":                      "MERGE INTO shop_tags USING shop_countries c ON true WHEN MATCHED THEN DELETE",
	"parts/written twice":                            "WITH gone AS (DELETE FROM shop_tags WHERE id = 2 RETURNING id) UPDATE shop_tags SET name = 'x'",
	"conflict/several on sqlite, postgres":           "INSERT INTO shop_tags (id) VALUES (1) ON CONFLICT (id) DO NOTHING ON CONFLICT DO UPDATE SET name = 'x'",
	"conflict/subquery on sqlite, postgres":          "INSERT INTO shop_tags (id) VALUES (2) ON CONFLICT (id) DO UPDATE SET (name, user_id) = (SELECT 'x', NULL)",
	"overriding/user on sqlite, postgres":            "INSERT INTO shop_tags (id, name) OVERRIDING USER VALUE VALUES (1, 'x')",
	"define/rename on mysql, mariadb":                "RENAME TABLE shop_items TO loot",
	"define/truncate on mysql, mariadb":              "TRUNCATE shop_items",
	"define/into on mysql, mariadb":                  "SELECT max(cost) INTO @loot FROM shop_items",
	"unknown/catalog on mysql, mariadb":              "SELECT * FROM information_schema.tables",
	"command/use on mysql, mariadb":                  "USE mysql",
	"command/handler on mysql, mariadb":              "HANDLER shop_items OPEN",
	"malformed/executable comment on mysql, mariadb": "SELECT 1 /*! FROM shop_items */",
	"malformed/missing argument on mysql, mariadb":   "SELECT * FROM shop_items WHERE id = ?",
	"define/drop":                                    "DROP TABLE shop_items",
	"define/alter":                                   "ALTER TABLE shop_items RENAME COLUMN cost TO open",
	"define/index":                                   "CREATE INDEX by_cost ON shop_items (cost)",
	"define/copy":                                    "CREATE TABLE loot AS SELECT * FROM shop_items",
	"define/view":                                    "CREATE VIEW loot AS SELECT * FROM shop_items",
	"define/truncate on postgres":                    "TRUNCATE shop_countries, shop_items",
	"define/into on postgres":                        "SELECT * INTO loot FROM shop_items",
	"several/selects":                                "SELECT 1; SELECT * FROM shop_items",
	"several/after a save point":                     "SAVEPOINT a; DELETE FROM shop_items",
	"unknown/table":                                  "SELECT * FROM shop_strays",
	"unknown/catalog on sqlite":                      "SELECT * FROM sqlite_master",
	"unknown/catalog on postgres":                    "SELECT * FROM pg_stats",
	"command/explain":                                "EXPLAIN SELECT * FROM shop_items",
	"command/pragma on sqlite":                       "PRAGMA table_info(shop_items)",
	"command/path on postgres":                       "SET search_path TO public",
	"command/do on postgres":                         "DO $$ BEGIN DELETE FROM shop_items; END $$",
	"bare/table on postgres, mysql, mariadb":         "TABLE shop_items",
	"bare/in on sqlite":                              "SELECT (1, 1) IN shop_item_tags",
	"function/xml on postgres":                       "SELECT query_to_xml('SELECT * FROM shop_items', true, true, '')",
	"function/stat on sqlite":                        "SELECT * FROM dbstat('main')",
	"shadow/policy function on sqlite, postgres":     "WITH json_each AS (SELECT 1 AS id) SELECT * FROM shop_item_tags",
	"malformed/brackets":                             "SELECT * FROM shop_items WHERE 1 = 1) OR (1 = 1",
	"malformed/comment":                              "SELECT * FROM shop_items /*",
	"malformed/missing argument on sqlite, postgres": "SELECT * FROM shop_items WHERE id = $1",
	"huge/deep":                                      "SELECT " + strings.Repeat("(", 201) + "1" + strings.Repeat(")", 201),
	"huge/long":                                      "SELECT 1" + strings.Repeat(" ", 8<<20),
}

// shopRefuses requires that no finisher runs a text, and that a transaction outlives the refusals.
func shopRefuses(t *testing.T, w *world, text string) {
	t.Helper()
	w.unchanged(func() {
		require.NoError(t, w.as(shopBuyer).Transaction(func(tx *gorm.DB) error {
			for _, err := range []error{
				tx.Exec(text).Error,
				tx.Raw(text).Scan(&[]shopRow{}).Error,
				tx.Raw(text).Find(&[]ShopItem{}).Error,
				tx.Raw(text).Row().Err(),
				gorm.G[ShopItem](tx).Exec(shopBuyer.ctx(), text),
			} {
				require.NotEmpty(t, requireKind(t, err, gormown.ErrUnscopable).Hint)
			}
			return tx.First(&ShopItem{}).Error
		}))
	})
}

func TestShopRefusedTexts(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for name, text := range shopRefusedTexts {
			if shopRunsOn(name, w.dialect) {
				t.Run(name, func(t *testing.T) { shopRefuses(t, w, text) })
			}
		}
	})
}

func TestShopRawWritesReachHerRowsOnly(t *testing.T) {
	const links = "SELECT shop_item_id * 10 + shop_tag_id FROM shop_item_tags ORDER BY 1"
	const items = "SELECT id FROM shop_items ORDER BY id"
	shopEach(t, func(_ *testing.T, w *world) {
		for name, c := range map[string]struct {
			write, query string
			want         []int
		}{
			"insert":                                 {"INSERT INTO shop_tags (id, name) VALUES (9, 'x')", "SELECT id FROM shop_tags WHERE user_id = '" + alice.String() + "' ORDER BY id", []int{2, 9}},
			"update":                                 {"UPDATE shop_items SET price = 0", "SELECT id FROM shop_items WHERE price > 0 ORDER BY id", []int{1, 5, 7, 9}},
			"returning on sqlite, postgres, mariadb": {"DELETE FROM shop_items RETURNING *", items, []int{1, 5, 7, 9}},
			"links":                                  {"DELETE FROM shop_item_tags", links, []int{11, 12, 21, 34, 93}},
			"after WITH on sqlite, postgres, mysql":  {"WITH x AS (SELECT 1) DELETE FROM shop_items", items, []int{1, 5, 7, 9}},
			"copy to exempt":                         {"INSERT INTO shop_countries (id, name) SELECT id + 10, name FROM shop_items", "SELECT id FROM shop_countries WHERE id > 2 ORDER BY id", []int{12, 13, 14, 16, 18}},
			"in WITH on postgres":                    {"WITH gone AS (DELETE FROM shop_items RETURNING id) SELECT * FROM gone", items, []int{1, 5, 7, 9}},
		} {
			if !shopRunsOn(name, w.dialect) {
				continue
			}
			w.run(name, func(t *testing.T, w *world) {
				shopSeed(w)
				require.NoError(t, w.as(shopBuyer).Exec(c.write).Error)
				var got []int
				require.NoError(t, w.plain.Raw(c.query).Scan(&got).Error)
				require.Equal(t, c.want, got)
			})
		}
	})
}

func TestShopRawOnExemptTablesAndAsSystem(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		for i, db := range []*gorm.DB{w.db, w.as(shopClerk)} {
			w.affects(1, db.Exec("INSERT INTO shop_countries (id, name) VALUES (?, ?)", 3, "Mali"))
			w.affects(1, db.Exec("UPDATE shop_countries SET name = 'shop_items' WHERE id = 3"))
			require.NoError(t, db.Exec(fmt.Sprintf("CREATE INDEX by_id_%d ON shop_countries (id)", i)).Error)
			require.Equal(t, []string{"Chad", "Peru", "shop_items"}, column[ShopCountry](t, db, "name"))
			w.affects(1, db.Exec("DELETE FROM shop_countries WHERE id = 3"))
			var one int
			w.affects(1, db.Raw("SELECT 1").Scan(&one))
			require.Equal(t, 1, one)
		}
		system := w.db.WithContext(gormown.AsSystem(context.Background(), "test"))
		texts := []string{"DELETE FROM shop_tags; DROP TABLE shop_strays"}
		if w.isMySQL() { // its driver takes one statement at a time
			texts = strings.Split(texts[0], ";")
		}
		for _, text := range texts {
			require.NoError(t, system.Exec(text).Error)
		}
		require.Empty(t, column[ShopTag](t, w.plain, "name"))
		require.NotContains(t, w.tables(), "shop_strays")
	})
}

// homeSchemaOf returns the schema that unqualified tables are in. On MySQL that is the database.
func homeSchemaOf(t *testing.T, db *gorm.DB) (schema string) {
	t.Helper()
	query := map[string]string{"sqlite": "SELECT 'main'", "postgres": "SELECT current_schema()", "mysql": "SELECT DATABASE()"}[db.Name()]
	require.NoError(t, db.Raw(query).Scan(&schema).Error)
	return schema
}

func TestShopSchemaQualifiedNames(t *testing.T) {
	shopEach(t, func(t *testing.T, w *world) {
		var rows []shopBrief
		table := homeSchemaOf(t, w.plain) + ".shop_items"
		w.affects(1, w.as(shopClerk).Table(table).Where(table+".id < 3 OR "+table+".cost = 5").Find(&rows))
		require.Equal(t, []shopBrief{{Name: "bell"}}, rows)
		requireKind(t, w.as(shopClerk).Table("elsewhere.shop_items").Find(&rows).Error, gormown.ErrUnscopable)
	})
}
