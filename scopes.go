package gormown

import (
	"cmp"
	"errors"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Permitted is a GORM scope that keeps only the rows on which the caller may take
// an action, and which they may read:
//
//	db.WithContext(ctx).Scopes(gormown.Permitted("publish")).Find(&posts)
//
// It narrows the statement's own table, and refuses raw SQL. GORM runs no scopes
// on the conditions given to Joins, or on a Raw that is another query's argument.
func Permitted(action string) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB {
		only, err := permittedRows(db, action)
		if err != nil {
			// GORM drops the error of a group of conditions, and keeps its conditions.
			db = db.Where(clause.Expr{SQL: "1 = 0"})
			db.AddError(err)
			return db
		}
		// A scope that a scope adds runs after all others, which can add an Or too.
		return only.narrow(db).Scopes(only.narrow)
	}
}

// narrowing is a condition that holds over the whole of a WHERE clause.
type narrowing struct{ clause.Expr }

func permittedRows(db *gorm.DB, action string) (*narrowing, error) {
	stmt := db.Statement
	engine := authz.Of(db.Plugins[new(Plugin).Name()])
	if engine == nil {
		return nil, errUnregistered
	}
	catalog := engine.Catalog()
	e := cmp.Or(catalog.EntityOf(stmt.Model), catalog.EntityOf(stmt.Dest))
	if e == nil {
		e, _ = catalog.Find("", stmt.Table)
	}
	if e == nil { // the table may be in a tenant's schema
		schema, name, _ := catalog.TableOf(stmt)
		if named, _ := catalog.Find(schema, name); named != nil && named.Family {
			e = named
		}
	}
	switch {
	case stmt.SQL.Len() > 0:
		return nil, &Error{kind: ErrUnscopable, Action: action, Reason: "gormown.Permitted cannot narrow raw SQL", Hint: "put it on a subquery, and pass that as an argument"}
	case e == nil || len(e.Key) == 0:
		return nil, &Error{kind: ErrUnscopable, Action: action, Reason: "gormown.Permitted needs a governed model with a primary key", Hint: "name it with Model"}
	}
	if _, problem := engine.Policy().ActionNamed(e, action); problem != "" {
		return nil, errors.New("gormown: " + problem)
	}
	// The engine limits the subquery's table to the action's rows, as the Permit tells it to.
	alias := "gormown_may_" + action
	text, vars := "EXISTS (?SELECT 1 FROM ? WHERE 1 = ?", []any{shield{catalog, "SELECT * FROM ("}, sameTable{catalog, e, alias}, enforce.Permit{Action: action}}
	for _, column := range e.Key {
		text += " AND ? = ?"
		vars = append(vars, clause.Column{Table: alias, Name: column.Name}, clause.Column{Table: clause.CurrentTable, Name: column.Name})
	}
	return &narrowing{clause.Expr{SQL: text + "?)", Vars: append(vars, shield{catalog, " LIMIT 1) AS gormown_copy"})}}, nil
}

// shield is SQL that is written only in an UPDATE or DELETE, on a database where those can read their own table only inside a subquery in FROM.
type shield struct {
	catalog *model.Catalog
	sql     string
}

func (s shield) Build(builder clause.Builder) {
	stmt, ok := builder.(*gorm.Statement)
	if !ok || !s.catalog.Dialect.Quirks().NoTargetInSubquery {
		return
	}
	_, updates := stmt.Clauses["UPDATE"]
	if _, deletes := stmt.Clauses["DELETE"]; updates || deletes {
		stmt.SQL.WriteString(s.sql)
	}
}

// sameTable writes the statement's own table under an alias. It looks only then, as a later scope can still choose a shard.
type sameTable struct {
	catalog *model.Catalog
	entity  *model.Entity
	alias   string
}

func (t sameTable) Build(builder clause.Builder) {
	table := clause.Table{Name: t.entity.Model.Table}
	if stmt, ok := builder.(*gorm.Statement); ok && (stmt.TableExpr != nil || stmt.Table != "" && stmt.Table != t.entity.Name) {
		schema, name, plain := t.catalog.TableOf(stmt)
		if named, _ := t.catalog.Find(schema, name); plain && named == t.entity {
			table = clause.Table{Name: t.catalog.Quoted(sqlgen.NameOf(&sqllex.Table{Schema: schema, Name: name})), Raw: true}
		} else if t.entity.Family {
			_ = builder.AddError(&Error{ // it returns what it was given
				kind: ErrUnscopable, Entity: t.entity.Entity,
				Reason: "gormown.Permitted cannot tell which of the entity's tables the statement reads", Hint: "give Table one plain name, and join the other tables with Joins",
			})
		}
	}
	builder.WriteQuoted(table)
	_ = builder.WriteByte(' ') // a Statement writes to memory
	builder.WriteQuoted(t.alias)
}

// narrow puts the condition last and all others in parentheses, so that no Or gets around it.
func (n *narrowing) narrow(db *gorm.DB) *gorm.DB {
	where := db.Statement.Clauses["WHERE"]
	if conditions, ok := where.Expression.(clause.Where); ok && len(conditions.Exprs) > 0 {
		isOwn := func(e clause.Expression) bool { other, _ := e.(*narrowing); return other == n }
		if isOwn(conditions.Exprs[len(conditions.Exprs)-1]) {
			return db
		}
		others := conditionsOf{clause.Where{Exprs: slices.DeleteFunc(slices.Clone(conditions.Exprs), isOwn)}}
		where.Expression = clause.Where{Exprs: []clause.Expression{clause.Expr{SQL: "(?)", Vars: []any{others}}}}
		db.Statement.Clauses["WHERE"] = where
	}
	return db.Where(n)
}

// conditionsOf writes a WHERE clause without its keyword.
type conditionsOf struct{ where clause.Where }

func (c conditionsOf) Build(builder clause.Builder) { c.where.Build(builder) }
