package sheets_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/sheets"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type Item struct {
	ID        int64
	OwnerID   int64   `owninguser:"true"`
	Title     string  `gorm:"not null"`
	Code      *string `gorm:"uniqueIndex;size:20"`
	Count     int     `gorm:"check:count >= 0"`
	Price     *float64
	Due       *time.Time `gorm:"type:date"`
	Active    bool       `gorm:"default:true"`
	Budget    int        `readroles:"finance" writeroles:"finance"`
	Grade     int        `writeroles:"finance"`
	Slug      string     `uireadonly:"true"`
	UpdatedBy int64      `updatedby:"true"`
	UpdatedAt time.Time
	DeletedAt gorm.DeletedAt
}

func (i *Item) BeforeSave(*gorm.DB) error {
	if i.Title == "forbidden" {
		return errors.New("that title is reserved")
	}
	i.Slug = strings.ToLower(i.Title)
	return nil
}

const alice, bob = 1, 2

var actions = []string{"ACTION_TABLE_ExportData", "ACTION_TABLE_ImportTemplate", "ACTION_TABLE_ImportData"}

func grants(entity string, suffixes ...string) (names []string) {
	for _, suffix := range suffixes {
		names = append(names, "TABLE_"+entity+"_"+suffix)
	}
	return names
}

// world has a handle with the plugin, and one without it to see what is stored.
type world struct {
	*testing.T
	db, raw *gorm.DB
	plugin  *gormown.Plugin
}

func newWorld(t *testing.T, db *testdb.DB, policy gormown.Policy, models ...any) *world {
	w := &world{t, db.Open(t), db.Open(t), gormown.New(gormown.Config{Models: models, Policy: policy})}
	if db.Dialect == "mysql" {
		useMySQLTypes(t, w.raw, models)
	}
	require.NoError(t, w.raw.AutoMigrate(models...))
	require.NoError(t, w.db.Use(w.plugin))
	return w
}

// useMySQLTypes has a handle migrate the types that MySQL lacks to the nearest that it has.
func useMySQLTypes(t *testing.T, db *gorm.DB, models []any) {
	for _, model := range models {
		stmt := gorm.Statement{DB: db}
		require.NoError(t, stmt.Parse(model))
		for _, field := range stmt.Schema.Fields {
			switch string(field.DataType) {
			case "jsonb":
				field.DataType = "json"
			case "numeric":
				field.DataType = "decimal(40,9)"
			}
		}
	}
}

// parsePolicy adds to the body of a policy file what every test needs.
func parsePolicy(t *testing.T, body string) gormown.Policy {
	t.Helper()
	policy, err := policyfile.Parse("policy.yaml", []byte("version: 1\n"+body))
	require.NoError(t, err)
	policy.ImpliedRoles = []string{"finance"}
	policy.Roles = append(policy.Roles, gormown.Role{Name: "actions", Permissions: actions})
	return policy
}

// withItems stores the items 1 and 2 of alice, and 3 of bob.
func withItems(t *testing.T, run func(w *world)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, gormown.Policy{Roles: []gormown.Role{
			{Name: "member", Permissions: grants("Item", "READ_USER", "CREATE_USER", "UPDATE_USER")},
			{Name: "actions", Permissions: actions},
			{Name: "table", Permissions: grants("Item", "EXPORT", "IMPORT")},
			{Name: "viewer", Permissions: grants("Item", "READ_SYSTEM")},
			{Name: "clerk", Permissions: grants("Item", "CREATE_USER")},
			{Name: "finance"},
		}}, &Item{})
		require.NoError(t, w.raw.Create([]*Item{
			{OwnerID: alice, Title: "Apples", Code: new("007"), Count: 3, Budget: 100, Grade: 4},
			{OwnerID: alice, Title: "Pears", Count: 5, Price: new(1.5), Budget: 200},
			{OwnerID: bob, Title: "Plums", Code: new("secret"), Count: 7, Budget: 300},
		}).Error)
		run(w)
	})
}

func as(user int64, roles ...string) context.Context {
	return gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: user, Roles: roles})
}

// member is alice with all that the package asks for.
func member(roles ...string) context.Context {
	return as(alice, append(roles, "member", "actions", "table")...)
}

func (w *world) items(ctx context.Context) *gorm.DB { return w.db.WithContext(ctx).Model(&Item{}) }

func stored[T any](w *world) (rows []T) {
	w.Helper()
	require.NoError(w, w.raw.Unscoped().Order("1").Find(&rows).Error)
	return rows
}

func (w *world) export(query *gorm.DB, options sheets.Options) []byte {
	w.Helper()
	var file bytes.Buffer
	require.NoError(w, sheets.Export(&file, query, options))
	return file.Bytes()
}

// accept returns the numbers of created, updated and unchanged rows.
func (w *world) accept(model *gorm.DB, file string, options sheets.Options) [3]int {
	w.Helper()
	counts := w.merge(model, file, options)
	return [3]int(counts[:3])
}

// reject checks the start of each problem, that a dry run agrees, and that no item changes.
func (w *world) reject(model *gorm.DB, file string, options sheets.Options, want ...string) sheets.Report {
	w.Helper()
	before := stored[Item](w)
	var report sheets.Report
	for _, options.DryRun = range []bool{true, false} {
		var err error
		report, err = sheets.Import(strings.NewReader(file), model, options)
		require.ErrorIs(w, err, sheets.ErrInvalid)
		require.Len(w, report.Problems, len(want), "%v", report.Problems)
		for i, p := range report.Problems {
			require.Equal(w, want[i], p.String()[:min(len(want[i]), len(p.String()))], "%v: %v", p, p.Err)
		}
		require.Equal(w, before, stored[Item](w))
	}
	return report
}

func open(t *testing.T, file []byte) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(file))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, book.Close()) })
	return book
}

func rowsIn(t *testing.T, file []byte) [][]string {
	t.Helper()
	book := open(t, file)
	rows, err := book.GetRows(book.GetSheetName(0))
	require.NoError(t, err)
	return rows
}

func saved(t *testing.T, book *excelize.File) string {
	t.Helper()
	file, err := book.WriteToBuffer()
	require.NoError(t, err)
	return file.String()
}

// workbook has the rows in its sheet S.
func workbook(t *testing.T, rows ...[]any) *excelize.File {
	t.Helper()
	book := excelize.NewFile()
	t.Cleanup(func() { require.NoError(t, book.Close()) })
	require.NoError(t, book.SetSheetName("Sheet1", "S"))
	for i, row := range rows {
		start, err := excelize.CoordinatesToCellName(1, i+1)
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow("S", start, &row))
	}
	return book
}

var none sheets.Options
