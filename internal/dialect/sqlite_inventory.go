package dialect

import (
	"context"
	"database/sql"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

const sqliteListed = `SELECT schema AS space, name, type = 'view' AS is_view, schema = 'main' AS bare, schema <> 'temp' AS searched, type = 'shadow' AS part
		FROM pragma_table_list WHERE name NOT LIKE 'sqlite\_%' ESCAPE '\'`

func (sqlite) ListRelations(ctx context.Context, on sqlgen.Querier) ([]Listed, error) {
	return listRelations(ctx, on, sqliteListed)
}

// definition is the CREATE statement of a view or a virtual table.
type definition struct{ Name, Type, SQL string }

func (d sqlite) definitions(ctx context.Context, on sqlgen.Querier, schema string) (all []definition, err error) {
	b := sqlgen.Builder{Dialect: d}
	b.Write("SELECT name, type, sql FROM ")
	b.Column(schema, "sqlite_master")
	b.Write(" WHERE type IN ('view', 'table') AND rootpage = 0")
	err = sqlgen.Select(ctx, on, b.String(), nil, func(rows *sql.Rows) error {
		var found definition
		err := rows.Scan(&found.Name, &found.Type, &found.SQL)
		all = append(all, found)
		return err
	})
	return all, err
}

// ListLinks reads the definitions of views and virtual tables, as SQLite keeps no list of their sources.
func (d sqlite) ListLinks(ctx context.Context, on sqlgen.Querier, relations []Listed) ([]Link, error) {
	var links []Link
	bySpace := map[string][]Listed{}
	for _, r := range relations {
		bySpace[r.Space] = append(bySpace[r.Space], r)
	}
	for space, neighbors := range bySpace {
		definitions, err := d.definitions(ctx, on, space)
		if err != nil {
			return nil, err
		}
		if space == "temp" { // only there can a definition name another database's tables
			neighbors = relations
		}
		for _, def := range definitions {
			tokens, _, err := sqllex.Lex(sqliteSyntax, def.SQL)
			if err != nil {
				return nil, err
			}
			names := moduleSources(def.SQL, tokens)
			if def.Type == "view" {
				names = viewSources(def.SQL, tokens)
			}
			for _, other := range neighbors {
				// The virtual table docs keeps its data in docs_content, docs_segments and so on.
				part := other.Part && other.Space == space && other.Name[:max(0, strings.LastIndexByte(other.Name, '_'))] == def.Name
				if part || slices.Contains(names, sqllex.Fold(other.Name)) {
					links = append(links, Link{space, def.Name, other.Space, other.Name, part})
				}
				if part { // which shows what the virtual table has taken from its sources
					links = append(links, Link{space, other.Name, space, def.Name, false})
				}
			}
		}
	}
	return links, nil
}

// viewSources returns the folded names of the tables that a CREATE VIEW reads.
// If its query cannot be parsed, any name in it counts.
func viewSources(definition string, tokens []sqllex.Token) (names []string) {
	as := slices.IndexFunc(tokens, func(t sqllex.Token) bool { return t.Is("as") })
	query, err := sqllex.Parse(sqliteSyntax, definition[tokens[max(as, 0)].End:])
	if err != nil {
		for _, token := range tokens {
			names = append(names, nameIn(definition, token))
		}
		return names
	}
	for _, table := range query.Reads {
		names = append(names, sqllex.Fold(table.Name))
	}
	return names
}

// moduleSources returns the folded names of the tables behind a full-text table: the one
// in its content option or, for the modules that list an index's words, that index.
func moduleSources(definition string, tokens []sqllex.Token) (names []string) {
	listsWords := false
	for i, token := range tokens {
		if listsWords || i >= 2 && tokens[i-1].Is("=") && nameIn(definition, tokens[i-2]) == "content" {
			names = append(names, nameIn(definition, token))
		}
		if i >= 1 && tokens[i-1].Is("using") {
			listsWords = slices.Contains([]string{"fts4aux", "fts5vocab"}, nameIn(definition, token))
		}
	}
	return names
}

// nameIn folds a token, as SQLite also takes a string for a name.
func nameIn(definition string, token sqllex.Token) string {
	if token.Kind == sqllex.String {
		return sqllex.Fold(strings.ReplaceAll(definition[token.Start+1:token.End-1], "''", "'"))
	}
	return sqllex.Fold(token.Text)
}

func (sqlite) ColumnNames(table *rule.Table) (string, []any) {
	if table.Schema == "" {
		return "SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 1 ORDER BY cid", []any{table.Name}
	}
	return "SELECT name FROM pragma_table_xinfo(?, ?) WHERE hidden <> 1 ORDER BY cid", []any{table.Name, table.Schema}
}

// Uninterpreted takes away the declared type, by which a driver would turn a value into a time or a boolean.
func (sqlite) Uninterpreted() string { return "+?" }

func (sqlite) AsText() string { return "CAST(? AS text)" }
