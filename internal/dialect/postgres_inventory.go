package dialect

import (
	"context"
	"database/sql"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

const postgresListed = `SELECT nspname AS space, relname AS name, relkind IN ('v', 'm') AS is_view,
			COALESCE(pg_catalog.pg_table_is_visible(c.oid), false) AS bare, nspname = ANY (current_schemas(false)) AS searched, relispartition AS part
		FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
		WHERE relkind IN ('r', 'p', 'f', 'v', 'm') AND nspname NOT IN ('pg_catalog', 'information_schema')`

func (postgres) ListRelations(ctx context.Context, on sqlgen.Querier) ([]Listed, error) {
	return listRelations(ctx, on, postgresListed)
}

// postgresLinks leads from a parent to its children and partitions, and from a view or a table with a rule to what that names.
const postgresLinks = `SELECT an.nspname AS space, a.relname AS name, bn.nspname AS source_space, b.relname AS source, l.contains FROM (
		SELECT inhparent, inhrelid, true FROM pg_catalog.pg_inherits
		UNION SELECT r.ev_class, d.refobjid, false FROM pg_catalog.pg_rewrite r JOIN pg_catalog.pg_depend d ON d.objid = r.oid
			AND d.classid = CAST('pg_catalog.pg_rewrite' AS regclass) AND d.refclassid = CAST('pg_catalog.pg_class' AS regclass)
	) AS l (relation, source, contains)
	JOIN pg_catalog.pg_class a ON a.oid = l.relation JOIN pg_catalog.pg_namespace an ON an.oid = a.relnamespace
	JOIN pg_catalog.pg_class b ON b.oid = l.source JOIN pg_catalog.pg_namespace bn ON bn.oid = b.relnamespace`

func (postgres) ListLinks(ctx context.Context, on sqlgen.Querier, _ []Listed) (links []Link, err error) {
	err = sqlgen.Select(ctx, on, postgresLinks, nil, func(rows *sql.Rows) error {
		var l Link
		err := rows.Scan(&l.Space, &l.Name, &l.SourceSpace, &l.Source, &l.Contains)
		links = append(links, l)
		return err
	})
	return links, err
}

func (postgres) ColumnNames(table *rule.Table) (string, []any) {
	return "SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = to_regclass($1)" +
		" AND attnum > 0 AND NOT attisdropped ORDER BY attnum", []any{postgresName(table.Schema, table.Name)}
}

func (postgres) Uninterpreted() string { return "CAST(? AS text)" }

func (postgres) AsText() string { return "CAST(? AS text)" }
