package dialect

import (
	"context"
	"database/sql"
	"slices"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

func (sqlite) SearchPath(context.Context, sqlgen.Querier) ([]string, error) {
	return []string{"main"}, nil
}

const sqliteLocation = `SELECT t.schema FROM pragma_table_list(?) t JOIN pragma_database_list d ON d.name = t.schema
	ORDER BY t.schema <> 'temp', d.seq LIMIT 1`

func (sqlite) Locate(ctx context.Context, on sqlgen.Querier, name string) (string, error) {
	return selectString(ctx, on, sqliteLocation, name)
}

// SQLite looks in temp, then in main, then in the attached databases in their order.
const sqliteRelations = `SELECT t.schema, t.type, (SELECT COALESCE(group_concat(name || ' ' || type), '') FROM pragma_table_xinfo(t.name, t.schema)),
	?2 = '' OR ?2 = t.schema COLLATE NOCASE, '', ''
	FROM pragma_table_list(?1) t JOIN pragma_database_list d ON d.name = t.schema ORDER BY t.schema <> 'temp', d.seq`

var sqliteKinds = map[string]Kind{"view": View, "virtual": Virtual}

func (sqlite) Describe(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error) {
	r, err := findRelation(ctx, on, name, sqliteKinds, sqliteRelations, name, schema)
	if r == nil {
		return nil, err
	}
	return r, r.readSQLiteColumns(ctx, on)
}

const sqliteColumns = `SELECT c.name, c.hidden = 1, c.type, c.pk > 0, t.wr FROM pragma_table_list(?1) t, pragma_table_xinfo(?1, ?2) c
	WHERE t.schema = ?2 ORDER BY c.cid`

func (r *Relation) readSQLiteColumns(ctx context.Context, on sqlgen.Querier) error {
	withoutRowID := false
	err := sqlgen.Select(ctx, on, sqliteColumns, []any{r.Name, r.Schema}, func(rows *sql.Rows) error {
		c, system := Column{Deterministic: true}, false
		err := rows.Scan(&c.Name, &system, &c.Type, &c.InKey, &withoutRowID)
		r.add(c, system)
		return err
	})
	if err != nil {
		return err
	}
	for _, name := range sqliteSyntax.RowID {
		if r.Kind != View && !withoutRowID && r.Column(name) == nil {
			r.System = append(r.System, name)
		}
	}
	switch r.Kind {
	case Table:
		return r.readDeclaredCollations(ctx, on)
	case View:
		return r.tryCollations(ctx, on)
	default:
		return nil
	}
}

func (c *Column) collate(name string) {
	if name == "binary" {
		name = ""
	}
	c.Collation, c.Deterministic = name, name == ""
}

// readDeclaredCollations reads the table's CREATE statement, as no pragma tells a column's collation or its expression.
func (r *Relation) readDeclaredCollations(ctx context.Context, on sqlgen.Querier) error {
	b := sqlgen.Builder{Dialect: SQLite}
	b.Write("SELECT sql FROM ")
	b.Column(r.Schema, "sqlite_master")
	b.Write(" WHERE type = 'table' AND name = ? COLLATE NOCASE")
	var definition string
	if err := sqlgen.Select(ctx, on, b.String(), []any{r.Name}, func(rows *sql.Rows) error { return rows.Scan(&definition) }); err != nil {
		return err
	}
	tokens, _, err := sqllex.Lex(sqliteSyntax, definition)
	open := slices.IndexFunc(tokens, func(t sqllex.Token) bool { return t.Is("(") })
	if open < 0 {
		return err
	}
	for i, column := open+1, 0; i < tokens[open].Link && column < len(r.Columns); i++ {
		switch t := tokens[i]; {
		case t.Is("("):
			if tokens[i-1].Is("as") {
				r.Columns[column].generation = definition[t.Start:tokens[t.Link].End]
			}
			i = t.Link
		case t.Is(","):
			column++
		case t.Is("collate"):
			r.Columns[column].collate(tokens[i+1].Text)
		}
	}
	return nil
}

// tryCollations finds SQLite's built-in collations in a view by how they compare.
// A column of a compound query has the collation of its first part.
func (r *Relation) tryCollations(ctx context.Context, on sqlgen.Querier) error {
	for i := range r.Columns {
		b := sqlgen.Builder{Dialect: SQLite}
		b.Write("SELECT CASE c WHEN 'A' THEN 'nocase' WHEN 'a ' THEN 'rtrim' ELSE '' END FROM (SELECT ")
		b.Name(r.Columns[i].Name)
		b.Write(" AS c FROM ")
		b.Column(r.Schema, r.Name)
		b.Write(" WHERE 0 UNION SELECT 'a')")
		var name string
		if err := sqlgen.Select(ctx, on, b.String(), nil, func(rows *sql.Rows) error { return rows.Scan(&name) }); err != nil {
			return err
		}
		r.Columns[i].collate(name)
	}
	return nil
}

const sqliteDeclared = `SELECT name, COALESCE(dflt_value, ''), hidden > 1 FROM pragma_table_xinfo(?, ?) WHERE hidden <> 1`

func (d sqlite) Declarations(ctx context.Context, on sqlgen.Querier, schema, name string) (map[string]coltype.Declared, error) {
	r, err := d.Describe(ctx, on, schema, name)
	if r == nil || err != nil {
		return nil, err
	}
	columns := map[string]coltype.Declared{}
	err = sqlgen.Select(ctx, on, sqliteDeclared, []any{r.Name, r.Schema}, func(rows *sql.Rows) error {
		var column string
		c := coltype.Declared{Indirect: r.Kind != Table}
		err := rows.Scan(&column, &c.Default, &c.Generated)
		if described := r.Column(sqllex.Fold(column)); described != nil {
			if c.Type = described.Type; !described.Deterministic {
				b := sqlgen.Builder{Dialect: d}
				b.Name(described.Collation)
				c.Collation = b.String()
			}
			if c.Generated {
				c.Default = described.generation
			}
			columns[d.Key(column)] = c
		}
		return err
	})
	return columns, err
}

// VariedColumns finds none, as SQLite has no search path that a session could change.
func (sqlite) VariedColumns(context.Context, sqlgen.Querier, string, string) ([]string, error) {
	return nil, nil
}

// The first column of the primary key has no index of its own if it is the rowid.
const sqliteIndexes = `SELECT COALESCE(a.name, ''), COALESCE(b.name, '') FROM pragma_index_list(?1, ?2) l
	JOIN pragma_index_info(l.name, ?2) a ON a.seqno = 0 LEFT JOIN pragma_index_info(l.name, ?2) b ON b.seqno = 1 WHERE NOT l.partial
	UNION ALL SELECT name, '' FROM pragma_table_info(?1, ?2) WHERE pk = 1`

func (d sqlite) Indexes(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexes, error) {
	return readIndexes(ctx, on, d, table, sqliteIndexes, table.Name, sql.NullString{String: table.Schema, Valid: table.Schema != ""})
}

func (sqlite) Indexing(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexing, error) {
	const query = `SELECT t.type FROM pragma_table_list(?1) t JOIN pragma_database_list d ON d.name = t.schema
			WHERE ?2 = '' OR t.schema = ?2 COLLATE NOCASE ORDER BY t.schema <> 'temp', d.seq LIMIT 1`
	kind, err := selectString(ctx, on, query, table.Name, table.Schema)
	if sqliteKinds[kind] != Table {
		return Unindexable, err
	}
	return Blocking, err
}

func (d sqlite) CreateIndex(_ Indexing, _ *Relation, column, newest *rule.Column) string {
	b := &sqlgen.Builder{Dialect: d}
	b.Write("CREATE INDEX ")
	b.Column(column.Table.Schema, indexName(column, newest))
	b.Write(" ON ")
	b.Name(column.Table.Name)
	writeIndexColumns(b, column, newest)
	return b.String()
}
