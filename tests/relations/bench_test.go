package relations

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// bench is a database with the plugin.
type bench struct {
	db, plain *gorm.DB
	plugin    *gormown.Plugin
}

func newBench(t *testing.T, d *testdb.DB) *bench {
	open := func() *gorm.DB {
		db := d.Open(t, &gorm.Config{NowFunc: func() time.Time { return now }, DisableForeignKeyConstraintWhenMigrating: true})
		require.NoError(t, db.SetupJoinTable(&Project{}, "Tags", &ProjectTag{}))
		return db
	}
	var models []any
	for _, e := range entities {
		models = append(models, e.model)
	}
	b := &bench{db: open(), plain: open(), plugin: gormown.New(gormown.Config{Models: models, Exempt: []string{circleCircles.name}})}
	require.NoError(t, b.plain.AutoMigrate(models...))
	require.NoError(t, b.db.Use(b.plugin))
	return b
}

func (b *bench) load(rows map[*table][]row) error {
	return b.plain.Transaction(func(tx *gorm.DB) error {
		for _, t := range tables {
			var values []any
			for _, r := range rows[t] {
				values = append(values, r.values(t.columns))
			}
			insert := fmt.Sprintf("INSERT INTO %s (%s) VALUES ?%s", t.name, strings.Join(t.columns, ", "), strings.Repeat(", ?", len(values)-1))
			if err := tx.Exec("DELETE FROM " + t.name).Error; err != nil {
				return err
			}
			if err := tx.Exec(insert, values...).Error; err != nil {
				return err
			}
		}
		return nil
	})
}

func (w *world) context() context.Context {
	if w.caller == nil {
		return gormown.AsAnonymous(context.Background())
	}
	return gormown.WithPrincipal(context.Background(), *w.caller)
}

// lines runs a query, and returns its rows as sorted text.
func lines(query *gorm.DB) ([]string, error) {
	rows, err := query.Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	var found []string
	for rows.Next() {
		values, targets := make([]any, len(columns)), make([]any, len(columns))
		for i := range values {
			targets[i] = &values[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		found = append(found, line(values...))
	}
	slices.Sort(found)
	return found, rows.Err()
}

func line(values ...any) string {
	words := make([]string, len(values))
	for i, value := range values {
		switch v := value.(type) {
		case time.Time:
			value = v.Sub(now)
		case []byte:
			value = string(v)
		}
		words[i] = fmt.Sprint(value)
	}
	return "(" + strings.Join(words, " ") + ")"
}

func linesOf(rows []row, columns ...string) (text []string) {
	for _, r := range rows {
		text = append(text, line(r.values(columns)...))
	}
	slices.Sort(text)
	return text
}

func (t *table) newModel() any { return reflect.New(reflect.TypeOf(t.model).Elem()).Interface() }

// structs returns a pointer to a slice of the table's model, with the values of some rows.
func (b *bench) structs(t *table, rows ...row) reflect.Value {
	slice := reflect.New(reflect.SliceOf(reflect.TypeOf(t.model).Elem()))
	stmt := &gorm.Statement{DB: b.plain}
	must(stmt.Parse(t.model))
	for _, r := range rows {
		item := reflect.ValueOf(t.newModel()).Elem()
		for column, value := range r {
			if value != nil {
				must(stmt.Schema.LookUpField(column).Set(context.Background(), item, value))
			}
		}
		slice.Elem().Set(reflect.Append(slice.Elem(), item))
	}
	return slice
}

// one returns a pointer to a struct with the values of a row.
func (b *bench) one(t *table, r row) any { return b.structs(t, r).Elem().Index(0).Addr().Interface() }

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// factsOf returns the Facts of a model's struct, of a pointer to one, or of a slice of them.
func factsOf(v reflect.Value) (found []Facts) {
	switch v = reflect.Indirect(v); {
	case !v.IsValid():
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			found = append(found, factsOf(v.Index(i))...)
		}
	default:
		facts, _ := v.FieldByName("Facts").Interface().(Facts)
		found = append(found, facts)
	}
	return found
}

func (f Facts) note() any {
	if f.Note == nil {
		return nil
	}
	return *f.Note
}

// byKey narrows a statement to some rows by their primary keys.
func byKey(db *gorm.DB, t *table, rows []row) *gorm.DB {
	var keys []any
	for _, r := range rows {
		if len(t.key) == 1 {
			keys = append(keys, r[t.key[0]])
		} else {
			keys = append(keys, r.values(t.key))
		}
	}
	if len(t.key) == 1 {
		return db.Where(t.name+".id IN ?", keys)
	}
	return db.Where("("+strings.Join(t.key, ", ")+") IN ?", keys)
}
