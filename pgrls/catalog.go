package pgrls

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// columnInfo is a column as the database has it.
type columnInfo struct {
	// sqlType is what the caller's values are cast to. It has no length, which would cut them.
	sqlType string
	notNull bool
}

func tableNames(tables []member) string {
	names := make([]any, len(tables))
	for i, t := range tables {
		names[i] = quoted(t.Table)
	}
	return dialect.PostgresArray(names)
}

func namesOf(tables []guarded) string {
	described := make([]member, len(tables))
	for i, g := range tables {
		described[i] = g.member
	}
	return tableNames(described)
}

// withoutPolicies names the kinds of relation that cannot have policies, by pg_class.relkind.
var withoutPolicies = map[string]string{"v": "view", "m": "materialized view", "f": "foreign table"}

// readColumns returns the columns and the relkind of each table.
func readColumns(ctx context.Context, on sqlgen.Querier, tables []member) ([]map[*rule.Column]columnInfo, []string, error) {
	columns, kinds := make([]map[*rule.Column]columnInfo, len(tables)), make([]string, len(tables))
	err := sqlgen.Select(ctx, on, `SELECT t.n - 1, CAST(c.relkind AS text), a.attname, a.attnotnull,
			CASE WHEN b.oid IN (CAST('int2' AS regtype), CAST('int4' AS regtype)) THEN 'bigint' ELSE format_type(b.oid, -1) END
		FROM unnest(CAST($1 AS text[])) WITH ORDINALITY AS t (name, n)
		JOIN pg_catalog.pg_class c ON c.oid = to_regclass(t.name) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
		JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
		JOIN LATERAL (WITH RECURSIVE beneath AS (SELECT oid, typbasetype FROM pg_catalog.pg_type WHERE oid = a.atttypid
			UNION ALL SELECT d.oid, d.typbasetype FROM beneath JOIN pg_catalog.pg_type d ON d.oid = beneath.typbasetype)
			SELECT * FROM beneath) b ON b.typbasetype = 0`, []any{tableNames(tables)},
		func(rows *sql.Rows) error {
			var (
				i          int
				kind, name string
				info       columnInfo
			)
			if err := rows.Scan(&i, &kind, &name, &info.notNull, &info.sqlType); err != nil {
				return err
			}
			if columns[i] == nil {
				columns[i] = map[*rule.Column]columnInfo{}
			}
			columns[i][tables[i].ByName[dialect.Postgres.Key(name)]], kinds[i] = info, kind
			return nil
		})
	if err != nil {
		return nil, nil, fmt.Errorf("pgrls: %w", err)
	}
	for i, t := range tables {
		if kinds[i] == "" {
			return nil, nil, fmt.Errorf("pgrls: %s is not a table of the database; migrate first", quoted(t.Table))
		}
		if err := t.checkColumns(columns[i]); err != nil {
			return nil, nil, err
		}
	}
	return columns, kinds, nil
}

// installed is a table's row-level security as the database has it.
type installed struct {
	enabled, forced bool
	// alterable is set if the connection's role has the rights of the table's owner.
	alterable bool
	policies  map[string]installedPolicy
}

type installedPolicy struct {
	mark string
	// definition holds all that the policy does, in PostgreSQL's own words.
	definition string
	permissive bool
	// roles is its TO list.
	roles string
}

// readInstalled describes tables by their quoted names. It leaves out views, and all else that cannot have policies.
func readInstalled(ctx context.Context, on sqlgen.Querier, names string) (map[string]*installed, error) {
	tables := map[string]*installed{}
	err := sqlgen.Select(ctx, on, `SELECT t.name, c.relrowsecurity, c.relforcerowsecurity, pg_has_role(c.relowner, 'USAGE'), COALESCE(p.polname, ''), COALESCE(p.polpermissive, false),
			COALESCE(obj_description(p.oid, 'pg_policy'), ''),
			concat_ws(' | ', p.polcmd, p.polpermissive, pg_get_expr(p.polqual, c.oid), pg_get_expr(p.polwithcheck, c.oid)),
			COALESCE((SELECT string_agg(quote_ident(rolname), ', ' ORDER BY rolname) FROM pg_catalog.pg_roles WHERE oid = ANY (p.polroles)), 'PUBLIC')
		FROM unnest(CAST($1 AS text[])) AS t (name) JOIN pg_catalog.pg_class c ON c.oid = to_regclass(t.name) AND c.relkind IN ('r', 'p')
		LEFT JOIN pg_catalog.pg_policy p ON p.polrelid = c.oid`, []any{names},
		func(rows *sql.Rows) error {
			var (
				table, name string
				p           installedPolicy
				t           = &installed{policies: map[string]installedPolicy{}}
			)
			if err := rows.Scan(&table, &t.enabled, &t.forced, &t.alterable, &name, &p.permissive, &p.mark, &p.definition, &p.roles); err != nil {
				return err
			}
			if tables[table] == nil {
				tables[table] = t
			}
			if name != "" {
				tables[table].policies[name] = p
			}
			return nil
		})
	if err != nil {
		return nil, fmt.Errorf("pgrls: %w", err)
	}
	return tables, nil
}

// readMarks lists the names and marks of a table's permissive policies, if they hold for the current role.
func readMarks(ctx context.Context, on sqlgen.Querier, table string) ([]string, error) {
	return selectTexts(ctx, on, `SELECT concat(polname, ' ', obj_description(oid, 'pg_policy')) FROM pg_catalog.pg_policy
		WHERE polrelid = to_regclass($1) AND polpermissive AND row_security_active(polrelid)`, table)
}

func selectTexts(ctx context.Context, on sqlgen.Querier, query string, args ...any) (texts []string, err error) {
	err = sqlgen.Select(ctx, on, query, args, func(rows *sql.Rows) error {
		texts = append(texts, "")
		return rows.Scan(&texts[len(texts)-1])
	})
	if err != nil {
		return nil, fmt.Errorf("pgrls: %w", err)
	}
	return texts, nil
}

// readStrays lists the tables on the search path that have generated policies and are not governed.
func readStrays(ctx context.Context, on sqlgen.Querier, governed string) ([]string, error) {
	return selectTexts(ctx, on, `SELECT DISTINCT CAST(CAST(polrelid AS regclass) AS text) FROM pg_catalog.pg_policy
		WHERE polname IN (`+policyNames+`) AND pg_catalog.pg_table_is_visible(polrelid)
		AND NOT EXISTS (SELECT FROM unnest(CAST($1 AS text[])) AS t (name) WHERE to_regclass(t.name) = polrelid) ORDER BY 1`, governed)
}
