package model_test

import (
	"context"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/utils/tests"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// everyTable is a database in which each name is that of a table. Making 10,000 real ones would take minutes.
type everyTable struct{ dialect.Dialect }

func (everyTable) Describe(_ context.Context, _ sqlgen.Querier, schema, name string) (*dialect.Relation, error) {
	return &dialect.Relation{Schema: schema, Name: name}, nil
}

func (everyTable) Declarations(context.Context, sqlgen.Querier, string, string) (map[string]coltype.Declared, error) {
	return map[string]coltype.Declared{"id": {Type: "integer"}}, nil
}

type Shard struct{ ID int }

func TestCachesStayBoundedWithManyTables(t *testing.T) {
	db, err := gorm.Open(tests.DummyDialector{})
	require.NoError(t, err)
	var (
		faults model.Faults
		on     struct{ sqlgen.Querier }
	)
	c := model.NewCatalog(db, everyTable{dialect.SQLite}, model.Config{Models: []any{&Shard{}}, Tables: map[string][]string{"Shard": {"*.shards_*"}}}, &faults)
	require.NoError(t, faults.Err())
	const count = 10000
	nth := func(i int) rule.TableName {
		return rule.TableName{Schema: "t" + strconv.Itoa(i%100), Name: "shards_" + strconv.Itoa(i)}
	}
	for i := range count {
		e, _ := c.Find(nth(i).Schema, nth(i).Name)
		require.Same(t, c.Entities[0], e)
		_, err := c.ReadStorage(t.Context(), on, e, nth(i))
		require.NoError(t, err)
		_, err = c.Relations.Any(t.Context(), on, nth(i).Schema, nth(i).Name)
		require.NoError(t, err)
	}
	var storages, relations int
	for i := count - 1; i >= 0; i-- {
		if c.CachedStorage(c.Entities[0], nth(i), true) != nil {
			storages++
		}
		if r, _ := c.Relations.Any(t.Context(), nil, nth(i).Schema, nth(i).Name); r != nil {
			relations++
		}
	}
	for _, kept := range []int{storages, relations} {
		require.GreaterOrEqual(t, kept, 1000)
		require.LessOrEqual(t, kept, 4000)
	}
}
