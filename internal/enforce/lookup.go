package enforce

import (
	"context"
	"database/sql"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// lookup reads the database's catalog for one statement, on that statement's connection.
type lookup struct {
	// Locator also keeps the first error.
	model.Locator
	engine *Engine
	conn   Conn
	// target is the table that the statement writes, or nil.
	target *sqllex.Table
	// with holds the names of the statement's WITH queries.
	with  map[string]bool
	found []foundRelation
	first [1]foundRelation // room for found
	// used is set once the SQL depends on the catalog.
	used bool
}

func (l *lookup) init(e *Engine, conn Conn, target *sqllex.Table, with map[string]bool) {
	*l = lookup{engine: e, conn: conn, target: target, with: with}
	l.Locator = model.Locator{Catalog: e.authority.Catalog(), Relations: e.catalog, On: l}
}

// Context is that of the statement.
func (l *lookup) Context() context.Context { return l.conn.Context() }

type foundRelation struct {
	schema, name string
	relation     *dialect.Relation
}

// QueryContext runs a query on the catalog. Before a write it must not be what opens a SQLite transaction.
func (l *lookup) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	if l.target != nil {
		// If this fails, so does the write, with a better message.
		_ = l.engine.LockForCheck(l.conn, l.target)
	}
	return l.conn.Pool().QueryContext(ctx, query, args...)
}

// Querier returns nil in a dry run, and after an error.
func (l *lookup) Querier() sqlgen.Querier {
	if l.used = true; l.conn.DryRun() || l.Err != nil {
		return nil
	}
	return l
}

func (l *lookup) note(err error) {
	if l.Err == nil {
		l.Err = err
	}
}

// relation returns what a table's name means, or nil if that is not known.
func (l *lookup) relation(table *sqllex.Table) *dialect.Relation {
	for _, f := range l.found {
		if f.schema == table.Schema && f.name == table.Name {
			return f.relation
		}
	}
	r, err := l.engine.catalog.Relation(l.conn.Context(), l.Querier(), sqlgen.NameOf(table).Schema, table.Name)
	l.note(err)
	if l.found == nil {
		l.found = l.first[:0]
	}
	l.found = append(l.found, foundRelation{table.Schema, table.Name, r})
	return r
}

// mayBeView reports whether a name means a view in some schema.
func (l *lookup) mayBeView(table *sqllex.Table) bool {
	r, err := l.engine.catalog.Any(l.conn.Context(), l.Querier(), sqlgen.NameOf(table).Schema, table.Name)
	l.note(err)
	return r != nil && (r.Kind == dialect.View || r.Varied)
}

// governed is relation for a table with a model, which stands in if the database is not asked or lacks the table.
func (l *lookup) governed(mention *sqllex.Table, table *rule.Table) *dialect.Relation {
	r := l.relation(mention)
	if r != nil {
		// While a migration is still to come, the columns are read anew each time.
		if !r.Covers(table) {
			l.engine.catalog.Forget(r)
		}
		return r
	}
	r = &dialect.Relation{Name: mention.Name, System: l.engine.dialect.Traits().SystemColumns}
	for _, c := range table.Columns {
		if !c.Virtual {
			r.Columns = append(r.Columns, dialect.Column{Name: c.Name, InKey: slices.Contains(table.Key, c)})
		}
	}
	for i, f := range l.found {
		if f.schema == mention.Schema && f.name == mention.Name {
			l.found[i].relation = r
		}
	}
	return r
}

// Presence tells the resolver what a name is to a table.
func (l *lookup) Presence(table *sqllex.Table, name string) sqllex.Presence {
	switch r := l.relation(table); {
	case r == nil:
		return sqllex.Unknown
	case r.Named(l.engine.dialect, name) != nil:
		return sqllex.Ordinary
	case slices.Contains(r.System, name):
		return sqllex.System
	}
	return sqllex.Absent
}

// Declared returns the type and the collation of a column.
func (l *lookup) Declared(table rule.TableName, column string) (sqlType, collation string) {
	if r := l.relation(&sqllex.Table{Schema: table.Schema, Name: table.Name}); r != nil {
		if c := r.Column(sqllex.Fold(column)); c != nil {
			return c.Type, c.Collation
		}
	}
	return "", ""
}

// Related finds a table that a policy looks into.
func (l *lookup) Related(table *rule.Table, beside *sqllex.Table) rule.TableName {
	return l.pastWith(l.Locator.Related(table, beside))
}

// Named returns a name for a table of the statement.
func (l *lookup) Named(mention *sqllex.Table) rule.TableName {
	return l.pastWith(sqlgen.NameOf(mention))
}

// pastWith gives a name its schema if it would otherwise mean a WITH query.
func (l *lookup) pastWith(table rule.TableName) rule.TableName {
	if table.Schema != "" || !l.with[l.engine.dialect.Key(table.Name)] {
		return table
	}
	if table.Schema = l.Locate(table.Name); table.Schema == "" {
		l.note(l.engine.authority.Unscopable(nil, "the WITH query \""+table.Name+"\" hides a table that the policy reads", "give it another name"))
	}
	return table
}

// acts reports whether any of some functions can have side effects.
func (l *lookup) acts(functions []string) bool {
	const mostFunctions = 100 // beyond that, asking costs more than assuming the worst
	return len(functions) > mostFunctions || slices.ContainsFunc(functions, func(name string) bool {
		acts, err := l.engine.catalog.Acts(l.conn.Context(), l.Querier(), name)
		l.note(err)
		return acts
	})
}
