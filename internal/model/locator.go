package model

import (
	"context"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Connection is where a Locator reads the database's catalog.
type Connection interface {
	Context() context.Context
	// Querier returns nil if nothing may be sent.
	Querier() sqlgen.Querier
}

// Locator decides which table of the database a condition means by an entity. Statements, probes,
// questions and the policies of package pgrls all ask it, so they agree. It serves one statement.
type Locator struct {
	Catalog *Catalog
	// Relations remembers what the database has said.
	Relations *dialect.Catalog
	On        Connection
	// Err is the first failure. After one, no answer may be used.
	Err error

	// absent holds the tables that are known not to exist, which Relations does not remember.
	absent []rule.TableName
}

// NewLocator returns one that is not tied to a statement. The Querier can be nil.
func (c *Catalog) NewLocator(ctx context.Context, on sqlgen.Querier, relations *dialect.Catalog) *Locator {
	return &Locator{Catalog: c, Relations: relations, On: connection{ctx, on}}
}

type connection struct {
	ctx context.Context
	on  sqlgen.Querier
}

func (c connection) Context() context.Context { return c.ctx }
func (c connection) Querier() sqlgen.Querier  { return c.on }

func (l *Locator) note(err error) {
	if l.Err == nil {
		l.Err = err
	}
}

// Named returns the table that a statement names.
func (*Locator) Named(mention *sqllex.Table) rule.TableName { return sqlgen.NameOf(mention) }

// Related returns the table in which the conditions on a named table look for the rows of an entity.
//
// For the named table's own entity that is the named table, so a tree stays inside its shard. For another entity it is the
// model's table in the schema of the named one. If that schema has no such table, and need not, the search path finds it.
func (l *Locator) Related(table *rule.Table, beside *sqllex.Table) rule.TableName {
	c, named := l.Catalog, sqlgen.NameOf(beside)
	child, _ := c.Find(beside.Schema, beside.Name)
	switch {
	case child == nil:
		return table.OwnName()
	case child.Table == table:
		return l.whole(child, named)
	case child.Schema != "" && c.key(child.Schema, "") == c.key(named.Schema, "") && (named.Schema != "" || !child.spansSchemas()):
		return table.OwnName() // a model that names its schema says nothing of its parent's
	}
	e := c.ByTable[table]
	perSchema := e != nil && e.spansSchemas()
	there := rule.TableName{Schema: named.Schema, Name: table.Name}
	switch {
	case table.Schema != "" && !perSchema:
		return table.OwnName()
	case there.Schema != "":
	case table.Schema != "" || l.mayBeApart(table.Name, named.Name, perSchema):
		there.Schema = l.Locate(named.Name)
	}
	if there.Schema == "" {
		return table.OwnName()
	}
	// A tenant that lacks its table gets the database's error, and is never judged by the rows of another schema.
	if key := c.key(there.Schema, there.Name); perSchema && key.schema != "" && !slices.Contains(c.searched, key.schema) && c.claims(e, key, false) {
		return there
	}
	if table.Schema == "" && l.exists(there) {
		return there
	}
	return table.OwnName()
}

// whole returns the partitioned table for one of its partitions, since a row's relatives can be in any other. Any other table is whole.
func (l *Locator) whole(e *Entity, named rule.TableName) rule.TableName {
	if !e.Family || !l.Catalog.Dialect.Traits().Partitions {
		return named
	}
	r, err := l.Relations.Relation(l.On.Context(), l.On.Querier(), named.Schema, named.Name)
	if l.note(err); r == nil || r.Root.Name == "" {
		return named
	}
	if r.Root.Schema == r.Schema && named.Schema == "" && len(r.Schemas) > 1 { // the search path chooses among tenants
		return rule.TableName{Schema: l.Locate(named.Name), Name: r.Root.Name}
	}
	return r.Root
}

func (l *Locator) describe(schema, name string) *dialect.Relation {
	r, err := l.Relations.Any(l.On.Context(), l.On.Querier(), schema, name)
	l.note(err)
	return r
}

// exists is also true if the database cannot be asked.
func (l *Locator) exists(table rule.TableName) bool {
	if slices.Contains(l.absent, table) {
		return false
	} else if l.describe(table.Schema, table.Name) != nil || l.On.Querier() == nil {
		return true
	}
	l.absent = append(l.absent, table)
	return false
}

// mayBeApart reports whether the search path could find a related table in another schema than the named one, where that matters.
func (l *Locator) mayBeApart(related, named string, perSchema bool) bool {
	others := l.describe("", related)
	if others == nil || len(others.Schemas) == 1 && !perSchema {
		return false
	}
	tables := l.describe("", named)
	return tables != nil && !slices.Equal(tables.Schemas, others.Schemas)
}

// Locate returns the schema in which the connection finds a name, or "".
func (l *Locator) Locate(name string) string {
	r, on := l.describe("", name), l.On.Querier()
	switch {
	case r == nil:
		return ""
	case len(r.Schemas) == 1 || on == nil:
		return r.Schema
	}
	schema, err := l.Catalog.Dialect.Locate(l.On.Context(), on, name)
	l.note(err)
	return schema
}
