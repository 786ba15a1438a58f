package dialect

import (
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
)

const mysqlListed = `SELECT table_schema AS space, table_name AS name, table_type = 'VIEW' AS is_view,
		CAST(table_schema AS BINARY) <=> DATABASE() AS bare, CAST(table_schema AS BINARY) <=> DATABASE() AS searched
	FROM information_schema.tables WHERE table_type <> 'SEQUENCE' AND table_schema NOT IN ('mysql', 'sys', 'information_schema', 'performance_schema')`

func (mysql) ListRelations(tx *gorm.DB) (relations []Listed, err error) {
	err = tx.Raw(mysqlListed).Scan(&relations).Error
	return relations, err
}

// ListLinks searches the definition of each view, in which the server has written every table as `schema`.`name`.
// A definition is empty without the privilege SHOW VIEW. Such a view counts as reading all of its schema.
func (mysql) ListLinks(tx *gorm.DB, relations []Listed) (links []Link, err error) {
	var views []struct{ Space, Name, Definition string }
	const query = "SELECT table_schema AS space, table_name AS name, view_definition AS definition FROM information_schema.views WHERE table_schema <> 'sys'"
	if err := tx.Raw(query).Scan(&views).Error; err != nil {
		return nil, err
	}
	for _, view := range views {
		for _, source := range relations {
			if strings.Contains(view.Definition, backquoted(source.Space)+"."+backquoted(source.Name)) || view.Definition == "" && source.Space == view.Space {
				links = append(links, Link{Space: view.Space, Name: view.Name, SourceSpace: source.Space, Source: source.Name})
			}
		}
	}
	return links, nil
}

func backquoted(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

func (mysql) ColumnNames(table *rule.Table) (string, []any) {
	return "SELECT column_name FROM information_schema.columns WHERE " + mysqlTable + " ORDER BY ordinal_position", []any{table.Schema, table.Name}
}

// Uninterpreted makes a text of a number or a time, and leaves bytes as they are.
func (mysql) Uninterpreted() string { return "CONCAT(?)" }
