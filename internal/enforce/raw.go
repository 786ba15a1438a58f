package enforce

import (
	"fmt"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// ScopeRaw scopes a statement of which only the SQL is known. What it reads is filtered and masked. It may write
// exempt tables only, unless row-level security guards that write. A definition may not touch a governed table at all.
func (rw *Rewrite) ScopeRaw(guarded bool) error {
	if rw.stmt.Verb == sqllex.Define {
		rw.renameWith()
		return rw.checkDefinition()
	}
	for _, target := range rw.stmt.Targets {
		table, err := rw.authority.Table(target.Schema, target.Name)
		switch {
		case table == nil:
		case guarded:
			_, err = rw.caller.View(table) // which needs a principal
		default:
			err = rw.authority.Unscopable(table, fmt.Sprintf("a write to %q inside a query that GORM builds cannot be scoped", table.Name), "send the whole statement with Raw or Exec")
		}
		if err != nil {
			return err
		}
	}
	return rw.ScopeReads()
}

func (rw *Rewrite) checkDefinition() error {
	const hint = "read and write rows with SELECT, INSERT, UPDATE or DELETE; change tables in a migration, before db.Use or under gormown.AsSystem"
	stmt := rw.stmt
	for _, tables := range [][]*sqllex.Table{stmt.Targets, stmt.Reads} {
		for _, mention := range tables {
			table, err := rw.authority.Table(mention.Schema, mention.Name)
			if err != nil {
				return err
			}
			if table != nil {
				return rw.authority.Unscopable(table, fmt.Sprintf("a definition that touches %q cannot be scoped", table.Name), hint)
			}
		}
	}
	// A definition has more ways to reach a table: INHERIT, ATTACH PARTITION, REFERENCES.
	for i, token := range stmt.Tokens {
		before := stmt.At(i - 1)
		if !token.IsName() || before.Is("(") || before.Is(",") || before.Is("add") || before.Is("column") {
			continue
		}
		for _, name := range rw.tablesNamedAt(i) {
			if table, _ := rw.authority.Table(name.Schema, name.Name); table != nil {
				return rw.authority.Unscopable(table, fmt.Sprintf("a definition that names %q cannot be scoped", table.Name), hint)
			}
		}
	}
	return nil
}

// tablesNamedAt lists the tables that a name in a definition can stand for. A family can have tables in one schema only.
func (rw *Rewrite) tablesNamedAt(i int) []rule.TableName {
	stmt := rw.stmt
	name, before := stmt.At(i).Text, stmt.At(i-1)
	names := []rule.TableName{{Name: name}}
	if before.Is(".") {
		names = append(names, rule.TableName{Schema: stmt.At(i - 2).Text, Name: name})
	}
	for _, target := range stmt.Targets {
		switch {
		case before.Is("to") && stmt.At(i-2).Is("rename"):
			names = append(names, rule.TableName{Schema: target.Schema, Name: name})
		case before.Is("schema") && stmt.At(i-2).Is("set"):
			names = append(names, rule.TableName{Schema: name, Name: target.Name})
		}
	}
	return names
}
