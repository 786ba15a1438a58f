package tests

import (
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// shopReadRows gives, for a row of the page, the topic of the shopCalls that prove it.
var shopReadRows = map[string]string{
	"First, Take, Last, FirstOrInit": "First",
	"Find":                           "Find",
	"Select, Omit, MapColumns":       "Select",
	"FindInBatches":                  "FindInBatches",
	"Count":                          "Count",
	"Pluck":                          "Pluck",
	"Scan":                           "Scan",
	"Row, Rows":                      "Rows",
	"Distinct, Group, Having":        "Group",
	"Order, Limit, Offset":           "Order",
	"Table":                          "Table",
	"Unscoped":                       "Unscoped",
	"clause.Locking":                 "Locking",
	"hidden columns in filters, sorts and aggregates": "Hidden",
	"Where by struct, map or clause":                  "Where",
	"Where by text":                                   "Text",
	"Or, Not, groups, Scopes":                         "Or",
	"Preload":                                         "Preload",
	"Joins, InnerJoins by relation":                   "Relation",
	"Joins by text or clause":                         "Join",
	"a subquery as *gorm.DB":                          "Subquery",
	"a subquery as text":                              "Subquery text",
	"Raw with SELECT":                                 "Raw",
	"Raw with UNION or WITH":                          "Compound",
	"Association: Find, Count":                        "Association",
	"Transaction, Begin, SavePoint, Connection":       "Transaction",
	"Session options":                                 "Session",
	"a query in a hook":                               "Hook",
	"a reused *gorm.DB":                               "Reuse",
	"DryRun, ToSQL":                                   "DryRun",
	"gorm.G reads":                                    "G",
	"gorm.G with Joins or Preload":                    "G relations",
}

// shopTextRows does the same with shopRefusedTexts.
var shopTextRows = map[string]string{
	"REPLACE, OR REPLACE, MERGE": "replace",
	"a WITH clause that writes a table which a later write reads or changes": "parts",
	"several ON CONFLICT clauses, or DO UPDATE SET (a, b) = (SELECT ...)":    "conflict",
	"OVERRIDING USER VALUE":                                     "overriding",
	"CREATE, ALTER, DROP, TRUNCATE, SELECT INTO":                "define",
	"EXPLAIN, PRAGMA, DO, SET search_path":                      "command",
	"several statements in one text":                            "several",
	"a table that is neither governed nor exempt":               "unknown",
	"TABLE tasks, x IN tasks":                                   "bare",
	"a function that reads tables itself, such as query_to_xml": "function",
	"a WITH query named json_each":                              "shadow",
	"unbalanced brackets or comments, missing arguments":        "malformed",
	"a text over 8 MiB, or 200 brackets deep":                   "huge",
}

var shopRefusedRows = map[string]func(*testing.T, *world){
	"AutoMigrate, Migrator":       shopMigrationIsRefused,
	"any other SET or set_config": otherSettingsAreRefused,
	"clause.Insert with OR REPLACE": func(t *testing.T, w *world) {
		w.refused(gormown.ErrUnscopable, func() *gorm.DB {
			return w.as(shopBuyer).Clauses(clause.Insert{Modifier: "OR REPLACE"}).Create(&ShopTag{ID: 1})
		})
	},
	"a write that names one column twice": func(t *testing.T, w *world) {
		w.refused(gormown.ErrUnscopable, func() *gorm.DB {
			return w.as(shopBuyer).Model(&ShopTag{ID: 2}).Updates(shopRow{"user_id": alice, "USER_ID": bob})
		})
	},
}

// shopTarget is what a write aims at: in each table, the row with that key and owner.
type shopTarget struct {
	id    int
	owner uuid.UUID
}

func (at shopTarget) owners() ShopOwners { return ShopOwners{UserID: &at.owner} }
func (at shopTarget) newTag() ShopTag    { return ShopTag{ShopOwners: at.owners(), Name: "x"} }
func (at shopTarget) tag() *ShopTag      { return &ShopTag{ID: at.id, ShopOwners: at.owners(), Name: "x"} }
func (at shopTarget) row() shopRow       { return shopRow{"name": "x", "user_id": at.owner} }
func (at shopTarget) tags(db *gorm.DB) *gorm.Association {
	return db.Model(&ShopItem{ID: at.id}).Association("Tags")
}

type shopWrite func(db *gorm.DB, at shopTarget) error

func shopSecond[T any](_ T, err error) error { return err }

var shopWriteRows = map[string]shopWrite{
	"Create of a struct": func(db *gorm.DB, at shopTarget) error { return db.Create(new(at.newTag())).Error },
	"Create of a slice":  func(db *gorm.DB, at shopTarget) error { return db.Create([]ShopTag{{Name: "y"}, at.newTag()}).Error },
	"CreateInBatches": func(db *gorm.DB, at shopTarget) error {
		return db.CreateInBatches([]ShopTag{{Name: "y"}, at.newTag()}, 1).Error
	},
	"Create of a map": func(db *gorm.DB, at shopTarget) error { return db.Model(&ShopTag{}).Create(at.row()).Error },
	"Create of a slice of maps": func(db *gorm.DB, at shopTarget) error {
		return db.Table("shop_tags").Create([]shopRow{{"name": "y", "user_id": alice}, at.row()}).Error
	},
	"Create with Select or Omit": func(db *gorm.DB, at shopTarget) error {
		return errors.Join(
			db.Select("Name", "MakerID").Create(&ShopItem{Name: "x", MakerID: &at.id}).Error,
			db.Omit("UserID", "BoughtAt").Create(&ShopItem{Name: "y", MakerID: &at.id}).Error)
	},
	"Create with associations": func(db *gorm.DB, at shopTarget) error {
		return db.Omit("BoughtAt").Create(&ShopItem{Tags: []ShopTag{at.newTag()}}).Error // MySQL takes no zero time
	},
	"FirstOrCreate with Attrs": func(db *gorm.DB, at shopTarget) error {
		return db.Attrs(at.newTag()).FirstOrCreate(&ShopTag{}, ShopTag{Name: "x"}).Error
	},
	"FirstOrCreate with Assign": func(db *gorm.DB, at shopTarget) error {
		return db.Assign(at.row()).FirstOrCreate(&ShopTag{}, ShopTag{ID: at.id}).Error
	},
	"OnConflict with UpdateAll": func(db *gorm.DB, at shopTarget) error {
		return db.Clauses(clause.OnConflict{UpdateAll: true}).Create(&ShopTag{ID: at.id, Name: "x"}).Error
	},
	"OnConflict with DoUpdates": func(db *gorm.DB, at shopTarget) error {
		conflict := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"name"})}
		return db.Clauses(conflict).Create(&ShopTag{ID: at.id, Name: "x"}).Error
	},
	"OnConflict with DoNothing": func(db *gorm.DB, at shopTarget) error {
		return db.Clauses(clause.OnConflict{DoNothing: true}).Create(new(at.newTag())).Error
	},

	"Save":            func(db *gorm.DB, at shopTarget) error { return db.Save(at.tag()).Error },
	"Save of a slice": func(db *gorm.DB, at shopTarget) error { return db.Save([]*ShopTag{at.tag()}).Error },
	"Update":          func(db *gorm.DB, at shopTarget) error { return db.Model(&ShopTag{ID: at.id}).Update("Name", "x").Error },
	"Updates": func(db *gorm.DB, at shopTarget) error {
		return errors.Join(db.Updates(at.tag()).Error, db.Table("shop_makers").Where("id = ?", at.id).Updates(at.row()).Error)
	},
	"UpdateColumn, UpdateColumns": func(db *gorm.DB, at shopTarget) error {
		return errors.Join(db.Model(&ShopItem{ID: at.id}).UpdateColumn("name", "x").Error, db.UpdateColumns(at.tag()).Error)
	},
	`Updates with Select("*")`: func(db *gorm.DB, at shopTarget) error { return db.Select("*").Updates(at.tag()).Error },
	"gorm.Expr or a subquery as a value": func(db *gorm.DB, at shopTarget) error {
		return db.Model(&ShopItem{ID: at.id}).Update("price", gorm.Expr("price + (?)", db.Model(&ShopTag{}).Select("count(*)"))).Error
	},
	"Update with Returning": func(db *gorm.DB, at shopTarget) error {
		return db.Model(&ShopItem{ID: at.id}).Clauses(clause.Returning{}).Update("price", 1).Error
	},
	"FullSaveAssociations": func(db *gorm.DB, at shopTarget) error {
		item := ShopItem{ID: 2, Name: "x", Tags: []ShopTag{*at.tag()}}
		return db.Session(&gorm.Session{FullSaveAssociations: true}).Updates(&item).Error
	},
	"AllowGlobalUpdate": func(db *gorm.DB, at shopTarget) error {
		name := gorm.Expr("CASE WHEN id = ? THEN 'x' ELSE name END", at.id)
		return db.Session(&gorm.Session{AllowGlobalUpdate: true}).Model(&ShopTag{}).Update("name", name).Error
	},

	"Delete by key or keys": func(db *gorm.DB, at shopTarget) error {
		return errors.Join(db.Delete(&ShopPhoto{ID: at.id}).Error, db.Delete(&ShopTag{}, []int{at.id, 4}).Error)
	},
	"Delete by condition": func(db *gorm.DB, at shopTarget) error {
		return db.Where("id = ?", at.id).Or("id = 4").Delete(&ShopTag{}).Error
	},
	"soft Delete":          func(db *gorm.DB, at shopTarget) error { return db.Delete(&ShopItem{ID: at.id}).Error },
	"Delete with Unscoped": func(db *gorm.DB, at shopTarget) error { return db.Unscoped().Delete(&ShopItem{ID: at.id}).Error },
	"Delete with Select(clause.Associations)": func(db *gorm.DB, at shopTarget) error {
		return db.Select(clause.Associations).Delete(&ShopItem{ID: at.id}).Error
	},
	"Delete with Returning": func(db *gorm.DB, at shopTarget) error {
		return db.Clauses(clause.Returning{}).Delete(&[]ShopLicense{}, at.id).Error
	},

	"raw INSERT with VALUES": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("INSERT INTO shop_tags (name, user_id) VALUES ('x', ?)", at.owner).Error
	},
	"raw INSERT with SELECT": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("INSERT INTO shop_tags (name, user_id) SELECT name, user_id FROM shop_items WHERE id = ?", at.id).Error
	},
	"raw INSERT with ON CONFLICT": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("INSERT INTO shop_tags (id, name) VALUES (?, 'x') ON CONFLICT (id) DO UPDATE SET name = excluded.name", at.id).Error
	},
	"raw INSERT with ON DUPLICATE KEY UPDATE": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("INSERT INTO shop_tags (id, name) VALUES (?, 'x') ON DUPLICATE KEY UPDATE name = VALUES(name)", at.id).Error
	},
	"raw UPDATE": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("UPDATE shop_items SET price = price + 1 WHERE id = ?", at.id).Error
	},
	"raw DELETE": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("DELETE FROM shop_tags WHERE id = ?", at.id).Error
	},
	"a raw write with RETURNING": func(db *gorm.DB, at shopTarget) error {
		return db.Raw("UPDATE shop_items SET price = 1 WHERE id = ? RETURNING *", at.id).Scan(&[]ShopItem{}).Error
	},
	"a raw write with WITH": func(db *gorm.DB, at shopTarget) error {
		return db.Exec("WITH one AS (SELECT id FROM shop_items WHERE id = ?) DELETE FROM shop_tags WHERE id IN (SELECT id FROM one)", at.id).Error
	},

	"Association: Append":  func(db *gorm.DB, at shopTarget) error { return at.tags(db).Append(&ShopTag{Name: "x"}) },
	"Association: Replace": func(db *gorm.DB, at shopTarget) error { return at.tags(db).Replace(&ShopTag{Name: "x"}) },
	"Association: Delete":  func(db *gorm.DB, at shopTarget) error { return at.tags(db).Delete(&ShopTag{ID: 2}) },
	"Association: Clear":   func(db *gorm.DB, at shopTarget) error { return at.tags(db).Clear() },

	"gorm.G with Create": func(db *gorm.DB, at shopTarget) error {
		return gorm.G[ShopTag](db).Create(db.Statement.Context, new(at.newTag()))
	},
	"gorm.G with Update or Set": func(db *gorm.DB, at shopTarget) error {
		ctx := db.Statement.Context
		return errors.Join(
			shopSecond(gorm.G[ShopTag](db).Where("id = ?", at.id).Update(ctx, "name", "x")),
			shopSecond(gorm.G[ShopItem](db).Where("id = ?", at.id).Set(clause.Assignments(shopRow{"name": "x"})).Update(ctx)))
	},
	"gorm.G with Delete": func(db *gorm.DB, at shopTarget) error {
		return shopSecond(gorm.G[ShopTag](db).Where("id = ?", at.id).Delete(db.Statement.Context))
	},
}

// shopRowsOn names the databases that have the SQL of a row, if not all do.
var shopRowsOn = map[string]string{
	"Update with Returning":                                               "sqlite, postgres, mysql", // whose driver leaves the clause out
	"raw INSERT with ON CONFLICT":                                         "sqlite, postgres",
	"raw INSERT with ON DUPLICATE KEY UPDATE":                             "mysql, mariadb",
	"a raw write with RETURNING":                                          "sqlite, postgres",
	"a raw write with WITH":                                               "sqlite, postgres, mysql",
	"several ON CONFLICT clauses, or DO UPDATE SET (a, b) = (SELECT ...)": "sqlite, postgres",
	"OVERRIDING USER VALUE":                                               "sqlite, postgres",
	"a function that reads tables itself, such as query_to_xml":           "sqlite, postgres",
	"a WITH query named json_each":                                        "sqlite, postgres",
}

func shopRowRunsOn(row, dialect string) bool {
	only, limited := shopRowsOn[row]
	return !limited || slices.Contains(strings.Split(only, ", "), dialect)
}

// prove requires that a write works on Alice's rows, and that only the plugin keeps it from Bob's.
func (write shopWrite) prove(t *testing.T, w *world) {
	hers, his := shopTarget{2, alice}, shopTarget{1, bob}
	changes := func(db *gorm.DB, at shopTarget) {
		before := w.snapshot()
		require.NoError(t, write(db, at))
		require.NotEqual(t, before, w.snapshot())
	}
	w.unchanged(func() {
		if err := write(w.as(shopClerk), his); err != nil {
			requireKind(t, err, gormown.ErrDenied)
		}
	})
	changes(w.as(shopClerk), hers)
	require.NoError(t, w.plain.Where("id > 4").Delete(&ShopTag{}).Error)
	changes(w.plain, his)
}

// shopPage returns the status of each row of the page, by its first cell without backticks.
func shopPage(t *testing.T) map[string]string {
	text, err := os.ReadFile("../docs/coverage.md")
	require.NoError(t, err)
	rows := map[string]string{}
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(strings.ReplaceAll(line, "`", ""), "|")
		if len(cells) < 3 {
			continue
		}
		if call := strings.TrimSpace(cells[1]); call != "call" && call != "---" {
			require.NotContains(t, rows, call)
			rows[call] = strings.TrimSpace(cells[2])
		}
	}
	return rows
}

// shopTopic picks the cases of one topic, of which there must be some.
func shopTopic[M ~map[string]V, V any](t *testing.T, dialect, topic string, groups ...M) M {
	picked := M{}
	for _, group := range groups {
		for name, v := range group {
			if strings.HasPrefix(name, topic+"/") && shopRunsOn(name, dialect) {
				picked[name] = v
			}
		}
	}
	require.NotEmpty(t, picked, topic)
	return picked
}

func TestCoveragePage(t *testing.T) {
	proved := map[string]string{}
	for status, rows := range map[string][]string{
		"scoped":  slices.AppendSeq(slices.Collect(maps.Keys(shopReadRows)), maps.Keys(shopWriteRows)),
		"allowed": slices.Collect(maps.Keys(allowedRows)),
		"refused": slices.AppendSeq(slices.Collect(maps.Keys(shopTextRows)), maps.Keys(shopRefusedRows)),
	} {
		for _, row := range rows {
			proved[row] = status
		}
	}
	for row := range mysqlRefusedRows {
		proved[row] = "refused"
	}
	for row := range mysqlAllowedRows {
		proved[row] = "allowed"
	}
	require.Equal(t, proved, shopPage(t))

	shopEach(t, func(t *testing.T, w *world) {
		twins := shopTwins(w)
		for row, topic := range shopReadRows {
			t.Run(row, func(t *testing.T) {
				shopTopic(t, w.dialect, topic, shopReads, shopHiddenReads, shopJoins, shopSubqueries, shopRaws, shopSessions, shopGenerics).compare(t, w, twins)
			})
		}
		if w.isMySQL() {
			proveMySQLRows(t, w)
		}
		for row, topic := range shopTextRows {
			if !shopRowRunsOn(row, w.dialect) {
				continue
			}
			t.Run(row, func(t *testing.T) {
				for _, text := range shopTopic(t, w.dialect, topic, shopRefusedTexts) {
					shopRefuses(t, w, text)
				}
			})
		}
		for row, write := range shopWriteRows {
			if shopRowRunsOn(row, w.dialect) {
				w.run(row, func(t *testing.T, w *world) { shopSeed(w); write.prove(t, w) })
			}
		}
		for row, prove := range allowedRows {
			if w.dialect == "postgres" {
				t.Run(row, func(t *testing.T) { prove(t, w) })
			}
		}
		for row, prove := range shopRefusedRows {
			w.run(row, func(t *testing.T, w *world) { shopSeed(w); prove(t, w) })
		}
	})
}
