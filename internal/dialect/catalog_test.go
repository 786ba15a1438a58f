package dialect_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func TestDescribeSQLite(t *testing.T) {
	db := testdb.SQLite(t).Open(t)
	pool, err := db.DB()
	require.NoError(t, err)
	pool.SetMaxOpenConns(1)
	require.NoError(t, db.Exec(`CREATE TABLE a (id integer PRIMARY KEY, n decimal(3,1) CHECK (n COLLATE rtrim > 0),
			email text COLLATE "NOCASE", oid text COLLATE BINARY, UNIQUE (n COLLATE nocase));
		CREATE VIEW v AS SELECT email, oid FROM a; CREATE VIRTUAL TABLE f USING fts4(body);
		ATTACH ':memory:' AS aux; CREATE TABLE aux.a (id text PRIMARY KEY) WITHOUT ROWID`).Error)
	describe := func(schema, name string) *dialect.Relation {
		r, err := dialect.SQLite.Describe(t.Context(), pool, schema, name)
		require.NoError(t, err)
		return r
	}
	require.Equal(t, &dialect.Relation{
		Schema: "main", Name: "a", System: []string{"rowid", "_rowid_"}, Schemas: []string{"aux", "main"}, Varied: true,
		Columns: []dialect.Column{
			{Name: "id", Type: "INTEGER", Deterministic: true, InKey: true}, {Name: "n", Type: "decimal(3,1)", Deterministic: true},
			{Name: "email", Type: "TEXT", Collation: "nocase"}, {Name: "oid", Type: "TEXT", Deterministic: true},
		},
	}, describe("", "a"))
	require.Empty(t, describe("aux", "a").System)
	view := describe("", "v")
	require.Equal(t, []any{dialect.View, "nocase", ""}, []any{view.Kind, view.Columns[0].Collation, view.Columns[1].Collation})
	require.Equal(t, dialect.Virtual, describe("", "f").Kind)
	require.Contains(t, describe("", "f").System, "f")
	require.Nil(t, describe("aux", "v"))
	schema, err := dialect.SQLite.Locate(t.Context(), pool, "a")
	require.NoError(t, err)
	require.Equal(t, "main", schema)
}

func TestDescribePostgres(t *testing.T) {
	db := testdb.Postgres(t).Open(t)
	for _, sql := range []string{
		`CREATE DOMAIN document AS json`, `CREATE VIEW v AS SELECT 1 AS n`,
		`CREATE TABLE "A" (id int PRIMARY KEY, gone int, name varchar(9) COLLATE "C", d document, list json[], b jsonb)`, `ALTER TABLE "A" DROP gone`,
	} {
		require.NoError(t, db.Exec(sql).Error)
	}
	r, err := dialect.Postgres.Describe(t.Context(), db.ConnPool, "", "A")
	require.NoError(t, err)
	require.Equal(t, []dialect.Column{
		{Name: "id", Type: "integer", Builtin: "integer", Deterministic: true, InKey: true}, {Name: "name", Type: "character varying(9)", Builtin: "character varying", Collation: "C", Deterministic: true},
		{Name: "d", Type: "document", Builtin: "json", Deterministic: true, Ungroupable: true}, {Name: "list", Type: "json[]", Builtin: "json[]", Deterministic: true, Ungroupable: true},
		{Name: "b", Type: "jsonb", Builtin: "jsonb", Deterministic: true},
	}, r.Columns)
	require.Contains(t, r.System, "ctid")
	schema, err := dialect.Postgres.Locate(t.Context(), db.ConnPool, "A")
	require.NoError(t, err)
	require.Equal(t, []string{schema}, r.Schemas)
	view, err := dialect.Postgres.Describe(t.Context(), db.ConnPool, schema, "v")
	require.NoError(t, err)
	require.Equal(t, dialect.View, view.Kind)
	require.Empty(t, view.System)
	missing, err := dialect.Postgres.Describe(t.Context(), db.ConnPool, "nowhere", "v")
	require.NoError(t, err)
	require.Nil(t, missing)
}
