package dialect

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var _ interface {
	FunctionCatalog
	CommittingDDL
	SnapshotReads
	ZonedDates
	ModelAdapter
} = mysql{}

var numberedPlaceholder = regexp.MustCompile(`\$\d+`)

func (mysql) Rebind(query string) string { return numberedPlaceholder.ReplaceAllString(query, "?") }

func (mysql) RebindArgs(query string, args []any) (ordered []any) {
	for _, placeholder := range numberedPlaceholder.FindAllString(query, -1) {
		n, _ := strconv.Atoi(placeholder[1:]) // it is digits
		ordered = append(ordered, args[n-1])
	}
	return ordered
}

func (mysql) CountTables(name string) string {
	return "SELECT count(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = '" + name + "'"
}

// BeginMigration has nothing to begin: see LockSchema.
func (mysql) BeginMigration(int64) []Statement { return nil }

// LockSchema puts the database into the lock's name, as all databases of a server share those names.
func (mysql) LockSchema(ctx context.Context, on Session, key int64) (unlock func() error, err error) {
	const year = "31536000" // MariaDB cannot wait without a limit
	name := fmt.Sprintf("CONCAT('%x.', CRC32(COALESCE(DATABASE(), '')))", key)
	if got, err := selectString(ctx, on, "SELECT COALESCE(GET_LOCK("+name+", "+year+"), 0)"); got != "1" {
		return nil, errors.Join(errors.New("the lock for migrations was not granted"), err)
	}
	return func() error { return execAll(context.WithoutCancel(ctx), on, "DO RELEASE_LOCK("+name+")") }, nil
}

func execAll(ctx context.Context, on Session, statements ...string) error {
	for _, statement := range statements {
		if _, err := on.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

var (
	createTable = regexp.MustCompile(`(?s)^CREATE TABLE (\w+) \((.*)\)$`)
	createIndex = regexp.MustCompile(`^CREATE INDEX (\w+) ON (\w+) (\(.*\))$`)
	fillTable   = regexp.MustCompile(`(?s)^(INSERT INTO|UPDATE) (\w+)( .*)$`)
	textColumn  = regexp.MustCompile(`(\w+) (?:TEXT|VARCHAR\(\d+\))`)
)

// staged ends the name of a table until it is complete.
const staged = "_unfinished"

// CreateTables builds the tables under other names, and then renames all in one statement, which is atomic.
// What an interrupted run has left under those names is dropped.
func (mysql) CreateTables(ctx context.Context, on Session, statements []string, longest func(table, column string) int) error {
	var tables, filling []string
	parts := map[string]string{}
	for _, statement := range statements {
		if m := createTable.FindStringSubmatch(statement); m != nil {
			tables, parts[m[1]] = append(tables, m[1]), mysqlColumnsOf(m[1], m[2], longest)
		} else if m := createIndex.FindStringSubmatch(statement); m != nil && parts[m[2]] != "" {
			parts[m[2]] += ", INDEX " + m[1] + " " + m[3]
		} else if m := fillTable.FindStringSubmatch(statement); m != nil && parts[m[2]] != "" {
			filling = append(filling, m[1]+" "+m[2]+staged+m[3])
		} else {
			return fmt.Errorf("the statement is not about a new table, so it cannot be undone: %s", statement)
		}
	}
	var creating, names, renames []string
	for _, table := range tables {
		creating = append(creating, "CREATE TABLE "+table+staged+" ("+parts[table]+") ENGINE=InnoDB ROW_FORMAT=DYNAMIC")
		names, renames = append(names, table+staged), append(renames, table+staged+" TO "+table)
	}
	drop := "DROP TABLE IF EXISTS " + strings.Join(names, ", ")
	err := execAll(ctx, on, slices.Concat([]string{drop}, creating, filling, []string{"RENAME TABLE " + strings.Join(renames, ", ")})...)
	if err != nil {
		_ = execAll(context.WithoutCancel(ctx), on, drop) // otherwise the next run does
	}
	return err
}

// mysqlColumnsOf makes bytes of texts. These compare and sort exactly under any settings, and take a quarter of the room in an index.
func mysqlColumnsOf(table, columns string, longest func(table, column string) int) string {
	if !strings.Contains(columns, "PRIMARY KEY") { // sql_require_primary_key and group replication want one; such a table has one row
		columns += ", only_row TINYINT NOT NULL DEFAULT 1 INVISIBLE PRIMARY KEY"
	}
	return textColumn.ReplaceAllStringFunc(columns, func(definition string) string {
		name, _, _ := strings.Cut(definition, " ")
		if bytes := longest(table, name); bytes > 0 {
			return fmt.Sprintf("%s VARBINARY(%d)", name, bytes)
		}
		return name + " LONGBLOB"
	})
}

// Newest has the spelling that both servers take.
func (mysql) Newest(query string) string { return query + " LOCK IN SHARE MODE" }
