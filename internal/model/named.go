package model

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// TableOf returns the table that a GORM statement works on. It reports false if that is not one plain table.
func (c *Catalog) TableOf(stmt *gorm.Statement) (schema, name string, ok bool) {
	named := clause.Table{}
	if insert, ok := stmt.Clauses["INSERT"].Expression.(clause.Insert); ok {
		named = insert.Table
	} else if update, ok := stmt.Clauses["UPDATE"].Expression.(clause.Update); ok {
		named = update.Table
	}
	var text string
	switch {
	case named.Name != "" && named.Name != clause.CurrentTable:
		text = stmt.Quote(named)
	case stmt.TableExpr != nil:
		text = stmt.TableExpr.SQL
	case stmt.Schema != nil && stmt.Table == stmt.Schema.Table:
		return "", stmt.Table, true
	default:
		text = stmt.Quote(stmt.Table)
	}
	return sqllex.ParseTable(c.Dialect.Syntax(), text)
}

// Quoted returns a table's name as SQL.
func (c *Catalog) Quoted(name rule.TableName) string {
	b := sqlgen.Builder{Dialect: c.Dialect}
	b.Column(name.Schema, name.Name)
	return b.String()
}

// OnTable is db.Table for a name that is taken letter for letter, whatever characters it has.
func (c *Catalog) OnTable(db *gorm.DB, name rule.TableName) *gorm.DB {
	db = db.Table(name.Name)
	db.Statement.Table, db.Statement.TableExpr = name.Name, &clause.Expr{SQL: c.Quoted(name)}
	return db
}
