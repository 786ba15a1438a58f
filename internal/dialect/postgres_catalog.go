package dialect

import (
	"context"
	"database/sql"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// postgresName quotes a name for to_regclass.
func postgresName(schema, name string) string {
	b := sqlgen.Builder{Dialect: Postgres}
	b.Column(schema, name)
	return b.String()
}

func (postgres) SearchPath(ctx context.Context, on sqlgen.Querier) ([]string, error) {
	if on == nil {
		return nil, nil
	}
	schemas, err := selectStrings(ctx, on, "SELECT CAST(unnest(current_schemas(false)) AS text)")
	for i, name := range schemas {
		schemas[i] = sqllex.Fold(name)
	}
	return schemas, err
}

const postgresLocation = `SELECT nspname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
	WHERE c.oid = (SELECT pg_catalog.to_regclass($1))`

func (postgres) Locate(ctx context.Context, on sqlgen.Querier, name string) (string, error) {
	return selectString(ctx, on, postgresLocation, postgresName("", name))
}

const postgresRelations = `SELECT n.nspname, CAST(c.relkind AS text),
	COALESCE((SELECT pg_catalog.md5(pg_catalog.string_agg(pg_catalog.concat_ws(' ', attname, atttypid, atttypmod, attcollation), ',' ORDER BY attnum))
		FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped), ''),
	COALESCE(c.oid = (SELECT pg_catalog.to_regclass($2)), false), COALESCE(rn.nspname, ''), COALESCE(r.relname, '')
	FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
	LEFT JOIN pg_catalog.pg_class r ON r.oid = CASE WHEN c.relispartition THEN pg_catalog.pg_partition_root(c.oid) END
	LEFT JOIN pg_catalog.pg_namespace rn ON rn.oid = r.relnamespace
	WHERE c.relname = $1 AND ($3 = '' OR c.oid = (SELECT pg_catalog.to_regclass($2))) AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND pg_catalog.has_schema_privilege(n.oid, 'USAGE')`

var postgresKinds = map[string]Kind{"v": View, "m": MaterializedView, "f": Foreign}

func (postgres) Describe(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error) {
	r, err := findRelation(ctx, on, name, postgresKinds, postgresRelations, name, postgresName(schema, name), schema)
	if r == nil {
		return nil, err
	}
	return r, r.readPostgresColumns(ctx, on)
}

// A domain groups as its base type does, and an array as its elements do.
const postgresColumns = `SELECT a.attname, a.attnum < 0, pg_catalog.format_type(a.atttypid, a.atttypmod),
	CASE WHEN b.typnamespace = CAST('pg_catalog' AS regnamespace) THEN pg_catalog.format_type(b.oid, -1) ELSE '' END,
	COALESCE(NULLIF(CAST(o.collname AS text), 'default'), ''), COALESCE(o.collisdeterministic, true),
	EXISTS (SELECT FROM pg_catalog.pg_constraint WHERE conrelid = a.attrelid AND contype = 'p' AND NOT condeferrable AND a.attnum = ANY(conkey)),
	e.typtype = 'b' AND NOT EXISTS (SELECT FROM pg_catalog.pg_opclass p JOIN pg_catalog.pg_am m ON m.oid = p.opcmethod
		WHERE m.amname IN ('btree', 'hash') AND p.opcdefault AND (p.opcintype = e.oid OR p.opcintype IN
			(SELECT casttarget FROM pg_catalog.pg_cast WHERE castsource = e.oid AND castmethod = 'b' AND castcontext = 'i')))
	FROM pg_catalog.pg_attribute a JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
	JOIN pg_catalog.pg_type b ON b.oid = COALESCE(NULLIF(t.typbasetype, 0), t.oid)
	JOIN pg_catalog.pg_type e ON e.oid = CASE WHEN b.typcategory = 'A' THEN b.typelem ELSE b.oid END
	LEFT JOIN pg_catalog.pg_collation o ON o.oid = a.attcollation
	WHERE a.attrelid = (SELECT pg_catalog.to_regclass($1)) AND NOT a.attisdropped ORDER BY a.attnum`

func (r *Relation) readPostgresColumns(ctx context.Context, on sqlgen.Querier) error {
	return sqlgen.Select(ctx, on, postgresColumns, []any{postgresName(r.Schema, r.Name)}, func(rows *sql.Rows) error {
		var c Column
		var system bool
		err := rows.Scan(&c.Name, &system, &c.Type, &c.Builtin, &c.Collation, &c.Deterministic, &c.InKey, &c.Ungroupable)
		r.add(c, system)
		return err
	})
}

// The recursion descends from a domain to the type beneath it, and keeps the first default on the way.
const postgresDeclared = `WITH RECURSIVE declared (relation, number, type, modifier, fallback) AS (
		SELECT a.attrelid, a.attnum, a.atttypid, a.atttypmod, pg_catalog.pg_get_expr(d.adbin, d.adrelid)
		FROM pg_catalog.pg_attribute a LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
		WHERE a.attrelid = (SELECT pg_catalog.to_regclass($1)) AND a.attnum > 0 AND NOT a.attisdropped
		UNION ALL
		SELECT relation, number, t.typbasetype, t.typtypmod, COALESCE(fallback, pg_catalog.pg_get_expr(t.typdefaultbin, 0))
		FROM declared JOIN pg_catalog.pg_type t ON t.oid = type AND t.typtype = 'd')
	SELECT a.attname, CASE WHEN t.typnamespace = CAST('pg_catalog' AS regnamespace) THEN pg_catalog.format_type(type, modifier)
			ELSE pg_catalog.format('%s.%I', CAST(t.typnamespace AS regnamespace), t.typname) END, t.typtype = 'e',
		CASE WHEN o.collisdeterministic IS FALSE THEN pg_catalog.format('%s.%I', CAST(o.collnamespace AS regnamespace), o.collname) ELSE '' END,
		CASE WHEN a.attidentity <> '' THEN 'nextval()' ELSE COALESCE(fallback, '') END, a.attgenerated <> '', c.relkind NOT IN ('r', 'p')
	FROM declared JOIN pg_catalog.pg_type t ON t.oid = type AND t.typtype <> 'd'
	JOIN pg_catalog.pg_attribute a ON a.attrelid = relation AND a.attnum = number
	JOIN pg_catalog.pg_class c ON c.oid = relation LEFT JOIN pg_catalog.pg_collation o ON o.oid = a.attcollation`

func (d postgres) Declarations(ctx context.Context, on sqlgen.Querier, schema, name string) (map[string]coltype.Declared, error) {
	columns := map[string]coltype.Declared{}
	return columns, sqlgen.Select(ctx, on, postgresDeclared, []any{postgresName(schema, name)}, func(rows *sql.Rows) error {
		var column string
		var c coltype.Declared
		err := rows.Scan(&column, &c.Type, &c.Enum, &c.Collation, &c.Default, &c.Generated, &c.Indirect)
		columns[d.Key(column)] = c
		return err
	})
}

// A default is compared by its parse tree, as pg_get_expr would wait for a lock on each table.
// That of a serial column names a sequence, which differs in each schema and decides nothing.
const postgresVaried = `SELECT a.attname FROM pg_catalog.pg_class c
	JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
	LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
	WHERE c.relname = $1 AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND pg_catalog.has_schema_privilege(c.relnamespace, 'USAGE')
	GROUP BY a.attname HAVING count(DISTINCT pg_catalog.concat_ws(' ', a.atttypid, a.atttypmod, a.attcollation, a.attgenerated, a.attidentity,
		CASE WHEN pg_catalog.strpos(CAST(d.adbin AS text), ':funcid ' || CAST(CAST('pg_catalog.nextval' AS regproc) AS oid) || ' ') > 0 THEN 'serial'
		ELSE pg_catalog.regexp_replace(CAST(d.adbin AS text), ':location -?[0-9]+', '', 'g') END)) > 1`

func (postgres) VariedColumns(ctx context.Context, on sqlgen.Querier, schema, name string) ([]string, error) {
	if schema != "" {
		return nil, nil
	}
	return selectStrings(ctx, on, postgresVaried, name)
}

func (postgres) ConstraintColumns(ctx context.Context, on sqlgen.Querier, table *rule.Table, constraint string) ([]string, error) {
	const query = "SELECT attname FROM pg_catalog.pg_constraint JOIN pg_catalog.pg_attribute" +
		" ON attrelid = conrelid AND attnum = ANY(conkey) WHERE conrelid = to_regclass($1) AND conname = $2"
	return selectStrings(ctx, on, query, postgresName(table.Schema, table.Name), constraint)
}

func (postgres) HasSideEffects(ctx context.Context, on sqlgen.Querier, function string) (has bool, err error) {
	const query = "SELECT EXISTS (SELECT FROM pg_catalog.pg_proc WHERE proname = $1 AND provolatile = 'v' AND pronargs > 0)"
	err = sqlgen.Select(ctx, on, query, []any{function}, func(rows *sql.Rows) error { return rows.Scan(&has) })
	return has, err
}

// An index serves both directions if NULLs come last ascending (option 0) or first descending (3).
const postgresIndexes = `SELECT a.attname, COALESCE(b.attname, '') FROM pg_catalog.pg_index i
	JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid JOIN pg_catalog.pg_am m ON m.oid = c.relam AND m.amname = 'btree'
	JOIN pg_catalog.pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0] AND a.attcollation = i.indcollation[0]
	LEFT JOIN pg_catalog.pg_attribute b ON b.attrelid = i.indrelid AND b.attnum = i.indkey[1] AND b.attcollation = i.indcollation[1]
		AND i.indoption[1] IN (0, 3) AND (SELECT opcdefault FROM pg_catalog.pg_opclass WHERE oid = i.indclass[1])
	WHERE i.indrelid = to_regclass($1) AND i.indisvalid AND i.indpred IS NULL`

func (d postgres) Indexes(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexes, error) {
	return readIndexes(ctx, on, d, table, postgresIndexes, postgresName(table.Schema, table.Name))
}

func (postgres) Indexing(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexing, error) {
	const query = `SELECT CAST(relkind AS text) FROM pg_catalog.pg_class WHERE oid = to_regclass($1)`
	switch kind, err := selectString(ctx, on, query, postgresName(table.Schema, table.Name)); kind {
	case "v", "f":
		return Unindexable, err
	case "p":
		return Blocking, err
	default:
		return Concurrent, err
	}
}

func (d postgres) CreateIndex(indexing Indexing, _ *Relation, column, newest *rule.Column) string {
	b := &sqlgen.Builder{Dialect: d}
	b.Write("CREATE INDEX ")
	if indexing == Concurrent {
		b.Write("CONCURRENTLY ")
	}
	b.Name(indexName(column, newest))
	b.Write(" ON ")
	b.Table(column.Table)
	writeIndexColumns(b, column, newest)
	return b.String()
}
