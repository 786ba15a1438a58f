package tests

import (
	"testing"

	driver "github.com/go-sql-driver/mysql"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type coerced struct {
	ID     int
	Owner  string  `gorm:"size:20" owninguser:"true"`
	Padded string  `gorm:"type:char(8)"`
	Cut    string  `gorm:"size:4"`
	Member string  `gorm:"type:enum('open','done')"`
	Amount float64 `gorm:"type:decimal(5,1)"`
}

// TestAValueIsJudgedAsMySQLStoresIt writes values that differ from a forbidden one only until they are stored.
func TestAValueIsJudgedAsMySQLStoresIt(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		plain, db := database.Open(t), database.Open(t)
		require.NoError(t, plain.AutoMigrate(&coerced{}))
		row := coerced{1, "ann", "open", "open", "open", 1}
		require.NoError(t, plain.Create(&row).Error)
		require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&coerced{}}, Policy: policyOf(t, `entities:
  coerced:
    rls: {read: true, update: true}
    require: {padded: {$ne: done}, cut: {$ne: done}, member: {$ne: done}, amount: {$lt: 10}}`)})))
		update := func(column string, value any) error {
			return db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "ann"})).Model(&coerced{ID: 1}).Update(column, value).Error
		}
		for column, values := range map[string][]any{
			"padded": {"done ", gorm.Expr("CONCAT('done', '  ')")},
			"cut":    {"done \t", gorm.Expr("CONCAT('done', '  ')")},
			"member": {"DONE", 2, gorm.Expr("UPPER('done')"), gorm.Expr("id + 1")},
			"amount": {9.96, gorm.Expr("amount + 8.96")},
		} {
			for _, value := range values {
				require.ErrorIs(t, update(column, value), gormown.ErrDenied, "%s = %v", column, value)
			}
		}
		var stored coerced
		require.NoError(t, plain.Take(&stored).Error)
		require.Equal(t, row, stored)

		for column, value := range map[string]any{"padded": gorm.Expr("UPPER('done')"), "cut": gorm.Expr("UPPER('done')"), "member": "open", "amount": gorm.Expr("amount + 8.94")} {
			require.NoError(t, update(column, value), column)
		}
		require.NoError(t, plain.Take(&stored).Error)
		require.Equal(t, coerced{1, "ann", "DONE", "DONE", "open", 9.9}, stored)
	})
}

type concealed struct {
	ID     int
	Owner  string `gorm:"size:20" owninguser:"true"`
	Body   string `gorm:"size:20;uniqueIndex:pair"`
	Number int    `gorm:"uniqueIndex:pair"`
}

func TestNoMySQLErrorPrintsAnInvisibleValue(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, database *testdb.DB) {
		plain := database.Open(t)
		require.NoError(t, plain.AutoMigrate(&concealed{}))
		require.NoError(t, plain.Create([]concealed{{1, "bob", "secret", 1}, {2, "bob", "secret", 2}, {3, "ann", "7", 1}, {4, "ann", "7", 2}}).Error)
		open := func(config *gorm.Config) *gorm.DB {
			db := database.Open(t, config)
			require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&concealed{}}, Policy: policyOf(t, `entities:
  concealed:
    rls: {read: {owner: "{{user.id}}"}, update: true}`)})))
			return db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "ann"}))
		}
		db := open(nil)
		for _, write := range []*gorm.DB{
			db.Model(&concealed{ID: 1}).Update("number", 2),
			db.Model(&concealed{ID: 1}).Update("number", gorm.Expr("body")),
			db.Model(&concealed{}).Where("body = 5").Update("number", 9),
			db.Exec("UPDATE concealeds SET number = 9 WHERE CAST(body AS SIGNED) = 5"),
		} {
			if write.Error != nil {
				require.NotContains(t, write.Error.Error(), "secret")
			}
		}
		var failure *driver.MySQLError
		require.ErrorAs(t, db.Model(&concealed{ID: 1}).Update("number", 2).Error, &failure)
		require.EqualValues(t, 1062, failure.Number)
		require.ErrorIs(t, open(&gorm.Config{TranslateError: true}).Model(&concealed{ID: 1}).Update("number", 2).Error, gorm.ErrDuplicatedKey)
	})
}
