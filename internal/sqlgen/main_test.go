package sqlgen_test

import (
	"database/sql"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type Item struct {
	ID     int64
	Name   *string
	Count  *int64
	Price  *float64
	Done   *bool
	Due    *time.Time `gorm:"precision:6"`
	Digest []byte
	Tags   []string `gorm:"serializer:json"`
	BoxID  *int64
}

type Box struct {
	ID   int64
	Name string
}

var noon = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)

// awkward needs an escape in an array, in JSON and in a string constant.
const awkward = `a"b\c',{}`

// fixture is a database with four items. Item 3 holds zero values, and item 4 NULLs.
type fixture struct {
	dialect      dialect.Dialect
	pool         gorm.ConnPool
	items, boxes *rule.Table
}

func eachDatabase(t *testing.T, test func(*testing.T, *fixture)) {
	testdb.Each(t, func(t *testing.T, server *testdb.DB) {
		db := server.Open(t)
		d, err := dialect.Connect(db)
		require.NoError(t, err)
		require.NoError(t, db.AutoMigrate(&Item{}, &Box{}))
		require.NoError(t, db.Create([]Box{{1, "open"}, {2, "shut"}}).Error)
		// Item 2 is due a microsecond after item 1, in a zone where the clock shows an earlier hour.
		later := noon.Add(time.Microsecond).In(time.FixedZone("", -5*3600))
		require.NoError(t, db.Create([]Item{
			{1, new("Zed"), new(int64(1)), new(0.5), new(true), &noon, []byte{1}, []string{"x", "y"}, new(int64(1))},
			{2, new(awkward), new(int64(20)), new(2.0), new(true), &later, []byte{0xff, 0}, []string{"y"}, new(int64(2))},
			{3, new(""), new(int64(0)), new(0.0), new(false), nil, nil, []string{}, nil},
			{ID: 4},
		}).Error)
		test(t, &fixture{d, db.ConnPool, tableOf(t, db, d, &Item{}), tableOf(t, db, d, &Box{})})
	})
}

func tableOf(t *testing.T, db *gorm.DB, d dialect.Dialect, model any) *rule.Table {
	stmt := gorm.Statement{DB: db}
	require.NoError(t, stmt.Parse(model))
	table := &rule.Table{Name: stmt.Table, ByName: map[string]*rule.Column{}}
	for i, field := range stmt.Schema.Fields {
		column := &rule.Column{Table: table, Index: i, Name: field.DBName, Type: d.ColumnType(field)}
		table.Columns, table.ByName[column.Name] = append(table.Columns, column), column
	}
	table.Key = table.Columns[:1]
	return table
}

// is compares a column of items with a value.
func (f *fixture) is(column string, op rule.Op, value any) rule.Cond {
	return rule.Is(f.items.ByName[column], op, value)
}

func list(values ...any) *rule.List { return rule.NewList(values) }

// query runs what a builder holds, and returns the one integer column. NULL is -1.
func (f *fixture) query(t *testing.T, b *sqlgen.Builder) (numbers []int, err error) {
	err = sqlgen.Select(t.Context(), f.pool, b.String(), b.Args, func(rows *sql.Rows) error {
		var n sql.Null[int]
		err := rows.Scan(&n)
		if !n.Valid {
			n.V = -1
		}
		numbers = append(numbers, n.V)
		return err
	})
	return numbers, err
}

func (f *fixture) requireRows(t *testing.T, want []int, b *sqlgen.Builder) {
	t.Helper()
	got, err := f.query(t, b)
	require.NoError(t, err, b.String())
	require.Equal(t, want, got, b.String())
}

// idsWhere selects the ids of the items on which a condition holds.
func (f *fixture) idsWhere(condition func(*sqlgen.Builder)) *sqlgen.Builder {
	b := &sqlgen.Builder{Dialect: f.dialect}
	b.Write("SELECT id FROM items WHERE ")
	condition(b)
	b.Write(" ORDER BY id")
	return b
}
