package dialect

import (
	"context"
	"database/sql"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

const mysqlListed = `SELECT table_schema AS space, table_name AS name, table_type = 'VIEW' AS is_view,
		CAST(table_schema AS BINARY) <=> DATABASE() AS bare, CAST(table_schema AS BINARY) <=> DATABASE() AS searched, false AS part
	FROM information_schema.tables WHERE table_type <> 'SEQUENCE' AND table_schema NOT IN ('mysql', 'sys', 'information_schema', 'performance_schema')`

func (mysql) ListRelations(ctx context.Context, on sqlgen.Querier) ([]Listed, error) {
	return listRelations(ctx, on, mysqlListed)
}

// ListLinks searches the definition of each view, in which the server has written every table as `schema`.`name`.
// A definition is empty without the privilege SHOW VIEW. Such a view counts as reading all of its schema.
func (mysql) ListLinks(ctx context.Context, on sqlgen.Querier, relations []Listed) (links []Link, err error) {
	const query = "SELECT table_schema AS space, table_name AS name, view_definition AS definition FROM information_schema.views WHERE table_schema <> 'sys'"
	err = sqlgen.Select(ctx, on, query, nil, func(rows *sql.Rows) error {
		var space, name string
		var definition sql.NullString
		if err := rows.Scan(&space, &name, &definition); err != nil {
			return err
		}
		for _, source := range relations {
			if strings.Contains(definition.String, backquoted(source.Space)+"."+backquoted(source.Name)) || definition.String == "" && source.Space == space {
				links = append(links, Link{Space: space, Name: name, SourceSpace: source.Space, Source: source.Name})
			}
		}
		return nil
	})
	return links, err
}

func backquoted(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

func (mysql) ColumnNames(table *rule.Table) (string, []any) {
	return "SELECT column_name FROM information_schema.columns WHERE " + mysqlTable + " ORDER BY ordinal_position", []any{table.Schema, table.Name}
}

// Uninterpreted makes a text of a number or a time, and leaves bytes as they are.
func (mysql) Uninterpreted() string { return "CONCAT(?)" }

func (mysql) AsText() string { return bytesOpen + "?" + bytesClose }
