package adopt_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

// These tests hold the section "What can go wrong" of docs/adopt.md to the code.

type (
	Invoice struct {
		ID, Amount int
		Clerk      int `owninguser:"true"`
	}
	Remark struct {
		ID, InvoiceID int
		Clerk         int `owninguser:"true"`
	}
	ClerkTotal struct {
		Clerk int `gorm:"primaryKey" owninguser:"true"`
		Total int
	}
)

var clerkOne = gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: 1, Roles: []string{"clerk"}})

// invoicing gives each of two clerks an invoice, and a remark on the first invoice.
func invoicing(t *testing.T, database *testdb.DB, shadow gormown.Shadow) (db, plain *gorm.DB) {
	t.Helper()
	plain = database.Open(t)
	require.NoError(t, plain.AutoMigrate(&Invoice{}, &Remark{}))
	exec(t, plain, "INSERT INTO invoices (id, amount, clerk) VALUES (1, 10, 1), (2, 20, 2)",
		"INSERT INTO remarks (id, invoice_id, clerk) VALUES (1, 1, 1), (2, 1, 2), (3, 2, 2)",
		"CREATE VIEW clerk_totals AS SELECT clerk, sum(amount) AS total FROM invoices GROUP BY clerk",
		"CREATE VIEW grand_totals AS SELECT sum(amount) AS total FROM invoices")
	return use(t, database, gormown.Config{
		Models: []any{&Invoice{}, &Remark{}, &ClerkTotal{}},
		Policy: gormown.Policy{Roles: []gormown.Role{{Name: "clerk", Permissions: []string{
			"TABLE_Invoice_READ_USER", "TABLE_Invoice_DELETE_USER", "TABLE_Remark_READ_USER", "TABLE_Remark_DELETE_USER", "TABLE_ClerkTotal_READ_USER",
		}}}},
		Shadow: shadow,
	}), plain
}

func idsIn(t *testing.T, db *gorm.DB, table string) []int {
	t.Helper()
	var ids []int
	require.NoError(t, db.Table(table).Order("id").Pluck("id", &ids).Error)
	return ids
}

func TestCascadeInGoMissesHiddenRows(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := invoicing(t, database, gormown.Shadow{})
		require.NoError(t, db.WithContext(clerkOne).Where("invoice_id = ?", 1).Delete(&Remark{}).Error)
		require.Equal(t, []int{2, 3}, idsIn(t, plain, "remarks"))

		var left int64
		require.NoError(t, db.WithContext(clerkOne).Model(&Remark{}).Where("invoice_id = ?", 1).Count(&left).Error)
		require.Zero(t, left)
	})
}

func TestShadowModeReportsCascadeInGo(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		var entities []string
		db, _ := invoicing(t, database, gormown.Shadow{All: true, Report: func(f gormown.Finding) { entities = append(entities, f.Entity) }})
		require.NoError(t, db.WithContext(clerkOne).Where("invoice_id = ?", 1).Delete(&Remark{}).Error)
		require.Equal(t, []string{"Remark"}, entities)
	})
}

func TestCascadeAsSystemAfterTheCallersDelete(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := invoicing(t, database, gormown.Shadow{})
		remove := func(ctx context.Context, id int) error {
			return db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
				deleted := tx.Delete(&Invoice{}, id)
				if deleted.Error != nil {
					return deleted.Error
				}
				if deleted.RowsAffected == 0 {
					return gorm.ErrRecordNotFound
				}
				system := gormown.AsSystem(ctx, "delete an invoice's remarks")
				return tx.WithContext(system).Where("invoice_id = ?", id).Delete(&Remark{}).Error
			})
		}
		require.ErrorIs(t, remove(clerkOne, 2), gorm.ErrRecordNotFound)
		require.Equal(t, []int{1, 2, 3}, idsIn(t, plain, "remarks"))
		require.NoError(t, remove(clerkOne, 1))
		require.Equal(t, []int{2}, idsIn(t, plain, "invoices"))
		require.Equal(t, []int{3}, idsIn(t, plain, "remarks"))
	})
}

func TestCascadeInTheDatabaseReachesHiddenRows(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		if database.Dialect == "sqlite" {
			database.DSN += "&_foreign_keys=on"
		}
		db, plain := invoicing(t, database, gormown.Shadow{})
		exec(t, plain, "DROP TABLE remarks", "CREATE TABLE remarks (id bigint, invoice_id bigint, clerk bigint, FOREIGN KEY (invoice_id) REFERENCES invoices (id) ON DELETE CASCADE)",
			"INSERT INTO remarks VALUES (1, 1, 1), (2, 1, 2), (3, 2, 2)")
		require.NoError(t, db.WithContext(clerkOne).Delete(&Invoice{}, 1).Error)
		require.Equal(t, []int{3}, idsIn(t, plain, "remarks"))
	})
}

func TestSharedFilterMustStay(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, _ := invoicing(t, database, gormown.Shadow{})
		require.Equal(t, []int{1}, idsIn(t, db.WithContext(clerkOne), "invoices"))
		require.Equal(t, []int{1, 2}, idsIn(t, db.WithContext(system), "invoices"))
		require.Equal(t, []int{1}, idsIn(t, db.WithContext(system).Where("clerk = ?", 1), "invoices"))
	})
}

func TestViewAsModel(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, _ := invoicing(t, database, gormown.Shadow{})
		var totals []ClerkTotal
		require.NoError(t, db.WithContext(clerkOne).Find(&totals).Error)
		require.Equal(t, []ClerkTotal{{1, 10}}, totals)
		require.ErrorIs(t, db.WithContext(clerkOne).Table("grand_totals").Find(&totals).Error, gormown.ErrUnscopable)

		var sum int
		require.NoError(t, db.WithContext(clerkOne).Model(&Invoice{}).Select("sum(amount)").Scan(&sum).Error)
		require.Equal(t, 10, sum)

		exec(t, db.WithContext(system), "DROP VIEW grand_totals")
		report, err := adopt.Inspect(system, db)
		require.NoError(t, err)
		require.True(t, report.Clean(), report.String())
	})
}

// The analyzer says nothing about these statements, because they need no caller.
func TestStatementsWithoutGovernedTablesNeedNoContext(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		exec(t, database.Open(t), "CREATE TABLE countries (id integer)")
		db := use(t, database, gormown.Config{Models: []any{&Invoice{}}, Exempt: []string{"countries"}})
		exec(t, db, "SELECT 1", "INSERT INTO countries VALUES (7)")
		require.Equal(t, []int{7}, idsIn(t, db, "countries"))
	})
}
