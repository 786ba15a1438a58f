// Package mysqltraps checks that what MySQL and MariaDB convert, ignore or fill in by themselves shows no hidden row and changes no judged value.
package mysqltraps

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type Box struct {
	ID       int
	Owner    string  `gorm:"size:5"`
	Email    *string `gorm:"size:40;unique"`
	Stage    string  `gorm:"size:6"`
	Secret   string  `gorm:"size:40;index"`
	Price    float64 `gorm:"type:decimal(30,10)"`
	Serial   int64
	ParentID *int
	Parent   *Box
}

type Deal struct {
	ID    int
	Owner string  `gorm:"size:5" owninguser:"true"`
	Email *string `gorm:"size:40;unique"`
}

type Link struct {
	Code string `gorm:"size:20;primaryKey"`
	Hits int
}

// open returns a handle of the user "alice", and one without the plugin.
func open(t *testing.T, d *testdb.DB, box string, rows ...any) (db, plain *gorm.DB) {
	t.Helper()
	policy, err := policyfile.Parse("policy.yaml", []byte("version: 1\nroles: {member: {permissions: [TABLE_Deal_READ_SYSTEM, TABLE_Deal_UPDATE_SYSTEM, TABLE_Deal_CREATE_USER]}}\nentities:\n  Link: {actions: [{action: read, roles: [member]}, {action: list, roles: []}]}\n  Box:\n"+box))
	require.NoError(t, err)
	config := func() *gorm.Config {
		return &gorm.Config{Logger: logger.Discard, DisableForeignKeyConstraintWhenMigrating: true}
	}
	db, plain = d.Open(t, config()), d.Open(t, config())
	require.NoError(t, plain.AutoMigrate(&Box{}, &Deal{}, &Link{}))
	for _, row := range rows {
		require.NoError(t, plain.Create(row).Error)
	}
	require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&Box{}, &Deal{}, &Link{}}, Policy: policy})))
	return db.WithContext(gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: "alice", Roles: []string{"member"}})), plain
}

func texts(t *testing.T, db *gorm.DB, query string) (values []string) {
	t.Helper()
	require.NoError(t, db.Raw(query).Scan(&values).Error)
	return values
}

const ownRows = `    rls: {read: {owner: "{{user.id}}"}, create: {owner: "{{user.id}}"}, update: {owner: "{{user.id}}"}}`

// The driver takes a ? inside quotes for a placeholder too, and writes the value into the text there.
func TestArgumentInsideQuotesIsNoSQL(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, _ := open(t, d.With("interpolateParams", "true"), ownRows, &Box{Owner: "bob", Secret: "hidden"})
		for query, argument := range map[string]string{
			"SELECT CONCAT('?')": ", (SELECT secret FROM boxes), ",
			"SELECT /* ? */":     "*/ secret FROM boxes /*",
		} {
			var got []string
			assert.ErrorIs(t, db.Raw(query, argument).Scan(&got).Error, gormown.ErrUnscopable, query)
			assert.Empty(t, got, query)
			assert.ErrorIs(t, db.Exec(query, argument).Error, gormown.ErrUnscopable, query)
		}
	})
}

// A text that begins with a letter equals the number 0.
func TestNumberLooksUpNoTextKey(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, _ := open(t, d, ownRows, &Link{Code: "abc"}, &Link{Code: "xyz"}, &Box{Owner: "alice", Stage: "abc"})
		for name, query := range map[string]*gorm.DB{
			"argument": db.Where("code = ?", 0),
			"boolean":  db.Where("code = ?", false),
			"literal":  db.Where("code = 0"),
			"list":     db.Where("code IN ?", []any{"a", 0.0}),
			"join":     db.Raw("SELECT l.* FROM boxes b JOIN links l ON l.code = b.serial"),
			"computed": db.Raw("SELECT l.* FROM (SELECT 0 AS n) b JOIN links l ON l.code = b.n"),
		} {
			var links []Link
			assert.ErrorIs(t, query.Find(&links).Error, gormown.ErrDenied, name)
			assert.Empty(t, links, name)
		}
		for name, query := range map[string]*gorm.DB{
			"argument": db.Where("code = ? AND hits = ?", "abc", 0),
			"literal":  db.Where("code IN ('abc', 'none')"),
			"join":     db.Raw("SELECT l.* FROM boxes b JOIN links l ON l.code = b.stage"),
		} {
			var links []Link
			assert.NoError(t, query.Find(&links).Error, name)
			assert.Equal(t, []Link{{Code: "abc"}}, links, name)
		}
	})
}

func TestInsertIgnoreStoresWhatWasJudged(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := open(t, d, "    rls: {read: true, create: {stage: {$ne: signed}}}", &Box{ID: 1, Stage: "first"})
		ignoring := db.Clauses(clause.Insert{Modifier: "IGNORE"}).Session(&gorm.Session{})
		assert.Error(t, ignoring.Create(&Box{ID: 2, Stage: "signed!"}).Error)
		assert.Error(t, db.Exec("INSERT IGNORE INTO boxes (id, stage) VALUES (3, 'signed!')").Error)
		assert.Error(t, db.Exec("INSERT IGNORE INTO boxes (id, stage) SELECT 4, 'signed!'").Error)
		assert.Error(t, ignoring.Clauses(clause.OnConflict{DoNothing: true}).Create(&Box{ID: 5, Stage: "signed!"}).Error)
		assert.Equal(t, []string{"first"}, texts(t, plain, "SELECT stage FROM boxes"))

		for _, result := range []*gorm.DB{
			ignoring.Create(&[]Box{{ID: 1, Stage: "again"}, {ID: 6, Stage: "new"}}),
			db.Exec("INSERT IGNORE INTO boxes (id, stage) VALUES (1, 'again'), (7, 'new')"),
			db.Exec("INSERT IGNORE INTO boxes (id, stage) SELECT 1, 'again' UNION SELECT 8, 'new'"),
		} {
			assert.NoError(t, result.Error)
			assert.EqualValues(t, 1, result.RowsAffected)
		}
		assert.Equal(t, []string{"first", "new", "new", "new"}, texts(t, plain, "SELECT stage FROM boxes ORDER BY id"))
	})
}

// The first row gives the stored one an email, on which the second then meets it.
func TestNewRowOfAnUpsertUpdatesNothing(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := open(t, d, ownRows, &Deal{ID: 1, Owner: "bob"})
		upsert := db.Clauses(clause.OnConflict{UpdateAll: true}).Session(&gorm.Session{})
		require.ErrorIs(t, upsert.Create(&Deal{ID: 1, Owner: "alice"}).Error, gormown.ErrDenied)
		assert.ErrorIs(t, upsert.Create(&[]Deal{{ID: 1, Owner: "bob", Email: new("x")}, {ID: 9, Owner: "alice", Email: new("x")}}).Error, gormown.ErrUnscopable)
		assert.Equal(t, []string{"bob"}, texts(t, plain, "SELECT owner FROM deals"))
	})
}

func TestSkippedInsertShowsNoKeyOfAHiddenRow(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := open(t, d, ownRows, &Box{ID: 77, Owner: "bob", Email: new("x")})
		box := Box{Owner: "alice", Email: new("x")}
		require.NoError(t, db.Clauses(clause.OnConflict{DoNothing: true}).Create(&box).Error)
		assert.Zero(t, box.ID)
		box = Box{Owner: "alice", Email: new("x")}
		require.NoError(t, db.Clauses(clause.Insert{Modifier: "IGNORE"}).Create(&box).Error)
		assert.Zero(t, box.ID)
		require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
			require.Empty(t, texts(t, tx, "SELECT id FROM boxes"), "this fixes the snapshot")
			require.NoError(t, plain.Create(&Box{ID: 88, Owner: "bob", Email: new("y")}).Error)
			box = Box{Owner: "alice", Email: new("y")}
			return tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&box).Error
		}))
		assert.Zero(t, box.ID)
		if d.Name == "mariadb" {
			for _, insert := range []string{"INSERT INTO boxes (owner, email) VALUES ('alice', 'x') ON DUPLICATE KEY UPDATE id = id", "INSERT IGNORE INTO boxes (owner, email) VALUES ('alice', 'x')"} {
				var ids []*int
				require.NoError(t, db.Raw(insert+" RETURNING id").Scan(&ids).Error)
				assert.NotContains(t, ids, new(77), insert)
			}
		}
	})
}

// Beside a float, CASE would turn the column that it keeps into one.
func TestKeptNumberKeepsItsDigits(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := open(t, d, "    rls: {read: true, update: true}\n    fields: {price: {read: {stage: open}}}", &Box{ID: 1}, &Box{ID: 2, Stage: "open"})
		require.NoError(t, plain.Exec("UPDATE boxes SET price = 123456789012.0123456789").Error)
		require.NoError(t, db.Save(&Box{ID: 1, Owner: "alice"}).Error)
		require.NoError(t, db.Save(&Box{ID: 2, Stage: "open", Price: 0.1}).Error)
		assert.Equal(t, []string{"123456789012.0123456789", "0.1000000000"}, texts(t, plain, "SELECT price FROM boxes ORDER BY id"))
	})
}

func TestHiddenRowCausesNoError(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, _ := open(t, d, `    rls: {read: {Parent: {owner: "{{user.id}}"}}}`,
			&Box{ID: 1, Owner: "alice", Secret: "a", ParentID: new(1)}, &Box{ID: 2, Owner: "bob", Secret: "(hidden", ParentID: new(2)})
		for _, where := range []string{
			"'a' RLIKE secret",
			"1 DIV CASE WHEN secret = 'a' THEN 1 ELSE 0.00000000000000000000000001 END",
			"CASE WHEN secret = 'a' THEN BINARY 'a' ELSE BINARY 'ab' END & BINARY 'a' IS NOT NULL",
			"secret = 'a' OR EXISTS (SELECT COUNT(*) FROM (SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4) n GROUP BY CONCAT(secret, FLOOR(RAND(0) * 2)) HAVING COUNT(*) > 0)",
		} {
			for _, key := range []string{"id > 0", "id = 2"} {
				var found, scanned []Box
				assert.NoError(t, db.Where(key).Where(where).Find(&found).Error, where)
				assert.NoError(t, db.Model(&Box{}).Where(key).Where(where).Scan(&scanned).Error, where)
				assert.Len(t, found, map[string]int{"id > 0": 1}[key], where)
				assert.ElementsMatch(t, found, scanned, where)
			}
		}
	})
}

// The server's own INSERT ... SELECT reads the newest rows, as the DELETE after it does.
func TestInsertSelectCopiesTheNewestRows(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := open(t, d, "    rls: {read: true, create: {stage: {$ne: signed}}, delete: true}", &Box{ID: 1, Stage: "a"})
		require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
			require.Len(t, texts(t, tx, "SELECT id FROM boxes"), 1, "this fixes the snapshot")
			require.NoError(t, plain.Create(&Box{ID: 2, Stage: "b"}).Error)
			require.NoError(t, tx.Exec("INSERT INTO boxes (id, stage) SELECT id + 10, stage FROM boxes WHERE id < 10").Error)
			return tx.Exec("DELETE FROM boxes WHERE id < 10").Error
		}))
		assert.Equal(t, []string{"a", "b"}, texts(t, plain, "SELECT stage FROM boxes ORDER BY id"))
	})
}

func TestSequenceIsNoJudgedValue(t *testing.T) {
	db, plain := open(t, testdb.MariaDB(t), "    rls: {read: true, update: true}\n    check: {serial: {$lte: 1}}", &Box{ID: 1})
	require.NoError(t, plain.Exec("CREATE SEQUENCE numbers").Error)
	assert.ErrorIs(t, db.Exec("UPDATE boxes SET serial = NEXT VALUE FOR numbers WHERE id = 1").Error, gormown.ErrUnscopable)
	assert.ErrorIs(t, db.Exec("UPDATE boxes SET serial = `rand`() * 9 WHERE id = 1").Error, gormown.ErrUnscopable)
	assert.Equal(t, []string{"0"}, texts(t, plain, "SELECT serial FROM boxes"))
}
