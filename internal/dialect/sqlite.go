package dialect

import (
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// sqlite is SQLite.
type sqlite struct{}

var _ interface {
	SingleWriter
	TextTimes
} = sqlite{}

var sqliteSyntax = &sqllex.Syntax{
	Lexical: sqllex.Lexical{
		NameQuotes:           "\"`[",
		FoldsQuotedNames:     true,
		StringsAsNames:       true,
		QuestionPlaceholders: true,
		NamedPlaceholders:    ":@$#",
		ByteOrderMarkIsSpace: true,
	},
	Grammar: sqllex.Grammar{
		Reserved: sqllex.NewWords(`add all alter and as autoincrement between case check collate commit constraint create default deferrable
			delete distinct drop else escape except exists foreign from group having in index insert intersect into is isnull join
			limit not nothing notnull null on or order primary references returning select set table then to transaction union unique
			update using values when where current_date current_time current_timestamp`),
		NotAliases:         sqllex.NewWords("set values indexed"),
		CallableTables:     true,
		PureTableFunctions: sqllex.NewWords("json_each json_tree jsonb_each jsonb_tree generate_series"),
		InTable:            true,
	},
	Scoping: sqllex.Scoping{
		RowID:                 []string{"rowid", "oid", "_rowid_"},
		WithSeesAll:           true,
		WithBindsAtUse:        true,
		LosesWith:             true,
		LabelsFallOutward:     true,
		JoinSeesWholeFrom:     true,
		OutputsInAnyClause:    true,
		ReturningIgnoresAlias: true,
	},
}

var sqliteTraits = &Traits{
	SystemColumns:          sqliteSyntax.RowID,
	CatalogTables:          []string{"sqlite_*", "pragma_*", "dbstat", "bytecode", "tables_used"},
	IgnoresSurplusArgs:     true,
	InsertDropsSchema:      true,
	VirtualTables:          true,
	MaskLosesCollation:     true,
	SeesOwnWrites:          true,
	InlinesVolatile:        true,
	ComparesAnything:       true,
	CompilesEachStatement:  true,
	GateByLimit:            true,
	ReturningMissesDeleted: true,
}

func (sqlite) Syntax() *sqllex.Syntax { return sqliteSyntax }
func (sqlite) Key(name string) string { return sqliteSyntax.Key(name) }
func (sqlite) Traits() *Traits        { return sqliteTraits }

func (sqlite) LocksRows() bool { return false }

func (sqlite) RowLock(*sqlgen.Builder, string, bool) {}

func (d sqlite) WriteLock(table rule.TableName) string {
	b := sqlgen.Builder{Dialect: d}
	b.Write("DELETE FROM ")
	b.Column(table.Schema, table.Name)
	b.Write(" WHERE 0")
	return b.String()
}

func (sqlite) Rebind(query string) string { return strings.ReplaceAll(query, "$", "?") }

func (sqlite) RebindArgs(_ string, args []any) []any { return args }

func (sqlite) CountTables(name string) string {
	return `SELECT count(*) FROM sqlite_master WHERE name = '` + name + `'`
}

// BeginMigration needs no key, as it takes the one write lock.
func (sqlite) BeginMigration(int64) []Statement { return []Statement{{SQL: "BEGIN IMMEDIATE"}} }

func (sqlite) SameTime() string { return "julianday(?) = julianday(?)" }
func (sqlite) SameDate() string { return "substr(?, 1, 10) = substr(?, 1, 10)" }
