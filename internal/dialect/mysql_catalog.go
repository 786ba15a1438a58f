package dialect

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A schema is what MySQL calls a database. The search path is the current database alone, which USE can change.
// The catalog is information_schema, which lists no temporary table.

func (d mysql) SearchPath(ctx context.Context, on sqlgen.Querier) ([]string, error) {
	if on == nil {
		return nil, nil
	}
	current, err := d.Locate(ctx, on, "")
	if current == "" {
		return nil, err
	}
	return []string{d.syntax.TableKey(current)}, err
}

// Locate does not look for the name, as there is only one place where it can be.
func (mysql) Locate(ctx context.Context, on sqlgen.Querier, _ string) (string, error) {
	return selectString(ctx, on, "SELECT COALESCE(DATABASE(), '')")
}

// mysqlTable selects the rows of information_schema about one table. Its arguments are the schema, which can be empty, and the name.
const mysqlTable = "table_schema = COALESCE(NULLIF(?, ''), DATABASE()) AND table_name = ?"

const mysqlKinds = "SELECT table_schema, table_type = 'VIEW', COALESCE(engine, '') FROM information_schema.tables WHERE "

// mysqlKind returns a table's schema as the catalog spells it, or "" if there is no such table.
func mysqlKind(ctx context.Context, on sqlgen.Querier, schema, name string) (home string, isView bool, engine string, err error) {
	err = sqlgen.Select(ctx, on, mysqlKinds+mysqlTable, []any{schema, name}, func(rows *sql.Rows) error { return rows.Scan(&home, &isView, &engine) })
	return home, isView, engine, err
}

func (d mysql) Describe(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error) {
	home, _, _, err := mysqlKind(ctx, on, schema, name)
	if home == "" {
		return nil, err
	}
	all, err := d.namesakes(ctx, on, name)
	r := all[home]
	if r == nil || err != nil {
		return nil, err
	}
	r.Schemas = slices.Sorted(maps.Keys(all))
	for schema, other := range all {
		// No application works in a schema of the server's, which has tables called events and user.
		if own := mysqlTraits.CatalogSchemas; slices.Contains(own, schema) && !slices.Contains(own, home) {
			continue
		}
		r.Varied = r.Varied || other.Kind != r.Kind || !slices.Equal(other.Columns, r.Columns) || !reflect.DeepEqual(other.Unique, r.Unique)
	}
	return r, nil
}

// namesakes returns the relations of a name, by their schema.
func (d mysql) namesakes(ctx context.Context, on sqlgen.Querier, name string) (map[string]*Relation, error) {
	columns, err := d.readColumns(ctx, on, "table_name = ?", name)
	if err != nil {
		return nil, err
	}
	all := map[string]*Relation{}
	for _, c := range columns {
		if all[c.schema] == nil {
			all[c.schema] = &Relation{Schema: c.schema, Name: name}
		}
		// An INVISIBLE column is listed too, though * leaves it out: a model can have it, and then it needs its mask.
		exact := c.collation == "" || strings.HasSuffix(c.collation, "_nopad_bin") || strings.HasSuffix(c.collation, "_0900_bin")
		all[c.schema].add(Column{Name: c.name, Type: c.declared.Type, Collation: c.collation, Deterministic: exact,
			HasDefault: c.declared.Default != "", AutoIncrement: c.declared.Default == autoIncrement, generated: c.declared.Generated}, false)
	}
	err = sqlgen.Select(ctx, on, mysqlKinds+"table_name = ?", []any{name}, func(rows *sql.Rows) error {
		var schema string
		var isView bool
		err := rows.Scan(&schema, &isView, new(string))
		if r := all[schema]; r != nil && isView {
			r.Kind = View
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return all, d.readUniqueKeys(ctx, on, name, all)
}

const mysqlUniqueKeys = `SELECT table_schema, index_name = 'PRIMARY', seq_in_index, COALESCE(column_name, ''), COALESCE(sub_part, 0)
	FROM information_schema.statistics WHERE table_name = ? AND non_unique = 0 ORDER BY 2 DESC, CAST(table_schema AS BINARY), CAST(index_name AS BINARY), 3`

func (d mysql) readUniqueKeys(ctx context.Context, on sqlgen.Querier, name string, all map[string]*Relation) error {
	return sqlgen.Select(ctx, on, mysqlUniqueKeys, []any{name}, func(rows *sql.Rows) error {
		var schema, column string
		var primary bool
		var position, prefix int
		err := rows.Scan(&schema, &primary, &position, &column, &prefix)
		r := all[schema]
		if err != nil || r == nil {
			return err
		}
		if position == 1 || r.Unique == nil {
			r.Unique = append(r.Unique, UniqueKey{})
		}
		key := &r.Unique[len(r.Unique)-1]
		key.Columns, key.Prefix = append(key.Columns, column), append(key.Prefix, prefix)
		if c := r.Column(sqllex.Fold(column)); c != nil && primary {
			c.InKey = true
		}
		// _rowid is another name for a key of one integer column.
		if c := r.Column(sqllex.Fold(column)); len(r.Unique) == 1 {
			r.System = nil
			if c != nil && position == 1 && parseMySQLType(c.Type).isInteger() && r.Column("_rowid") == nil {
				r.System = []string{"_rowid"}
			}
		}
		return nil
	})
}

// mysqlColumn is a row of information_schema.columns.
type mysqlColumn struct {
	schema, name, collation string
	declared                coltype.Declared
}

const mysqlColumns = `SELECT table_schema, column_name, column_type, COALESCE(collation_name, ''), COALESCE(character_set_name, ''),
	is_nullable = 'YES', column_default, COALESCE(extra, ''), COALESCE(generation_expression, '') FROM information_schema.columns WHERE `

func (d mysql) readColumns(ctx context.Context, on sqlgen.Querier, where string, args ...any) (columns []mysqlColumn, err error) {
	err = sqlgen.Select(ctx, on, mysqlColumns+where+" ORDER BY ordinal_position", args, func(rows *sql.Rows) error {
		var c mysqlColumn
		var nullable bool
		var fallback sql.NullString
		var extra, generation string
		err := rows.Scan(&c.schema, &c.name, &c.declared.Type, &c.collation, &c.declared.Charset, &nullable, &fallback, &extra, &generation)
		t := parseMySQLType(c.declared.Type)
		c.declared.Collation, c.declared.Enum = c.collation, t.name == "enum"
		switch {
		case generation != "":
			c.declared.Default, c.declared.Generated = generation, true
		case strings.Contains(extra, "auto_increment"):
			c.declared.Default = autoIncrement
		case fallback.Valid:
			c.declared.Default = d.defaultSQL(t, fallback.String, extra)
		case c.declared.Enum && !nullable: // it gets its first member, even in strict mode
			c.declared.Default = constantSQL(t.members[0])
		}
		columns = append(columns, c)
		return err
	})
	return columns, err
}

// These stand in coltype.Declared for defaults that are no constants.
const autoIncrement, unreadableDefault = "auto_increment()", "unreadable()"

// defaultSQL writes a default as coltype.DefaultOf reads it. MariaDB lists a default as SQL, and MySQL lists a constant's value.
func (d mysql) defaultSQL(t mysqlType, listed, extra string) string {
	switch {
	case d.maria && listed == "NULL":
		return ""
	case t.name == "bit" && (listed == "b'0'" || listed == "b'1'"):
		return listed[2:3]
	case t.name == "bit", t.isBinary(), strings.Contains(extra, "DEFAULT_GENERATED"):
		return unreadableDefault
	case d.maria:
		if text, rest, ok := cutListedString(listed); ok && rest == "" {
			return constantSQL(text)
		}
		return listed
	case t.isInteger(), t.name == "decimal", t.name == "double", t.name == "float":
		return listed
	}
	return constantSQL(listed)
}

// constantSQL quotes a text from the catalog, which has a ? for each character of four bytes.
func constantSQL(text string) string {
	if strings.Contains(text, "?") {
		return unreadableDefault
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

var listedEscapes = map[byte]byte{'0': 0, 'n': '\n', 'r': '\r', 'Z': 0x1a}

// cutListedString reads the string at the start of some SQL from the catalog, where a backslash escapes under any sql_mode.
func cutListedString(listed string) (text, rest string, ok bool) {
	if !strings.HasPrefix(listed, "'") {
		return "", "", false
	}
	var b strings.Builder
	for i := 1; i < len(listed); i++ {
		c := listed[i]
		switch {
		case c == '\\' && i+1 < len(listed):
			i++
			if c, ok = listedEscapes[listed[i]]; !ok {
				c = listed[i]
			}
		case strings.HasPrefix(listed[i:], "''"):
			i++
		case c == '\'':
			return b.String(), listed[i+1:], true
		}
		b.WriteByte(c)
	}
	return "", "", false
}

// Declarations refuses a table that has no transactions: a check could not lock its rows, and a refused write could not be undone.
func (d mysql) Declarations(ctx context.Context, on sqlgen.Querier, schema, name string) (map[string]coltype.Declared, error) {
	home, isView, engine, err := mysqlKind(ctx, on, schema, name)
	if home == "" {
		return nil, err
	}
	if !isView && engine != "InnoDB" {
		return nil, fmt.Errorf("the table %q has the engine %s, and writes can be checked only on InnoDB; convert it with ALTER TABLE ... ENGINE=InnoDB", name, engine)
	}
	columns, err := d.readColumns(ctx, on, mysqlTable, home, name)
	declared := map[string]coltype.Declared{}
	for _, c := range columns {
		if c.declared.Indirect = isView; isView { // a view lists 0 for AUTO_INCREMENT
			c.declared.Default = ""
		}
		declared[d.Key(c.name)] = c.declared
	}
	return declared, err
}

func (d mysql) VariedColumns(ctx context.Context, on sqlgen.Querier, schema, name string) (varied []string, err error) {
	if schema != "" {
		return nil, nil
	}
	columns, err := d.readColumns(ctx, on, "table_name = ?", name)
	first := map[string]coltype.Declared{}
	for _, c := range columns {
		if declared, seen := first[d.Key(c.name)]; !seen {
			first[d.Key(c.name)] = c.declared
		} else if declared != c.declared && !slices.Contains(varied, c.name) {
			varied = append(varied, c.name)
		}
	}
	return varied, err
}

// actingFunctions lists the built-in functions that take arguments and change something, wait, or read a file.
var actingFunctions = sqllex.NewWords(`sleep benchmark get_lock release_lock last_insert_id load_file nextval setval
	master_pos_wait source_pos_wait master_gtid_wait wait_for_executed_gtid_set wsrep_sync_wait_upto_gtid`)

// HasSideEffects believes a stored function that is declared DETERMINISTIC and not to write, as PostgreSQL's STABLE is believed.
func (mysql) HasSideEffects(ctx context.Context, on sqlgen.Querier, function string) (bool, error) {
	if actingFunctions[function] {
		return true, nil
	}
	const query = `SELECT routine_name FROM information_schema.routines WHERE routine_type = 'FUNCTION' AND routine_name = ?
		AND (is_deterministic = 'NO' OR sql_data_access = 'MODIFIES SQL DATA')`
	found, err := selectString(ctx, on, query, function)
	return found != "", err
}

func (d mysql) Indexes(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexes, error) {
	used := "is_visible = 'YES'"
	if d.maria {
		used = "ignored = 'NO'"
	}
	query := `SELECT COALESCE(MAX(IF(seq_in_index = 1, column_name, NULL)), ''), COALESCE(MAX(IF(seq_in_index = 2, column_name, NULL)), '')
		FROM information_schema.statistics WHERE ` + mysqlTable + " AND index_type = 'BTREE' AND " + used + " GROUP BY index_name"
	return readIndexes(ctx, on, d, table, query, table.Schema, table.Name)
}

// Indexing is Concurrent for a table, as InnoDB builds an index while writes go on.
func (mysql) Indexing(ctx context.Context, on sqlgen.Querier, table *rule.Table) (Indexing, error) {
	_, isView, _, err := mysqlKind(ctx, on, table.Schema, table.Name)
	if isView {
		return Unindexable, err
	}
	return Concurrent, err
}

// CreateIndex gives a long text a prefix length, without which it cannot be indexed.
func (d mysql) CreateIndex(_ Indexing, stored *Relation, column, newest *rule.Column) string {
	// 191 characters of four bytes fit the index of any row format.
	const prefix = 191
	long := column.Type.Kind == rule.String // GORM migrates a string to longtext
	if stored != nil {
		if c := stored.Column(sqllex.Fold(column.Name)); c != nil {
			t := parseMySQLType(c.Type)
			long = strings.HasSuffix(t.name, "text") || strings.HasSuffix(t.name, "blob") || t.size > 255
		}
	}
	table, columns := backquoted(column.Table.Name), backquoted(column.Name)
	if column.Table.Schema != "" {
		table = backquoted(column.Table.Schema) + "." + table
	}
	if long {
		columns += fmt.Sprintf("(%d)", prefix)
	}
	if newest != nil {
		columns += ", " + backquoted(newest.Name) + " DESC"
	}
	return "CREATE INDEX " + backquoted(indexName(column, newest)) + " ON " + table + " (" + columns + ")"
}
