package model

import (
	"context"
	"regexp"
	"slices"
	"time"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Storage says how the database stores and compares each of an entity's columns, by their Index. Only writes
// need that, to judge a value before it is stored. A column that the table lacks is nil.
type Storage []*rule.Storage

// Of returns nil if the column is not known, and on a nil Storage.
func (s Storage) Of(column *rule.Column) *rule.Storage {
	if s == nil {
		return nil
	}
	return s[column.Index]
}

// description is what the database said of one of an entity's tables, and when.
type description struct {
	at time.Time
	// migrations is what Catalog.migrations was by then.
	migrations uint64
	// storage is nil if the search path can lead to tables of that name whose columns differ.
	storage Storage
}

type describedTable struct {
	entity *Entity
	name   rule.TableName
}

// descriptionLife bounds how long a migration by another process goes unnoticed.
const descriptionLife = time.Minute

var schemaChange = regexp.MustCompile(`(?i)(?:^|[;\n]|\*/)\s*(?:alter|create|drop|do|call)\b`)

// NoteMigration has the columns read again if a system statement may alter a table.
func (c *Catalog) NoteMigration(sql string) {
	if schemaChange.MatchString(sql) {
		c.migrations.Add(1)
		c.Relations.Clear()
	}
}

// CachedStorage returns the columns of one of an entity's tables if they are known without a query, and else nil.
// evenIfOld also accepts what was read before a migration, or long ago.
func (c *Catalog) CachedStorage(e *Entity, table rule.TableName, evenIfOld bool) Storage {
	if known := c.recall(e, table); known != nil && (evenIfOld || c.isCurrent(known)) {
		return known.storage
	}
	return nil
}

func (c *Catalog) recall(e *Entity, table rule.TableName) *description {
	if table == e.OwnName() {
		return e.described.Load()
	}
	known, _ := c.described.Get(describedTable{e, table})
	return known
}

func (c *Catalog) remember(e *Entity, table rule.TableName, d *description) {
	if table == e.OwnName() {
		e.described.Store(d)
	} else {
		c.described.Put(describedTable{e, table}, d, 1)
	}
}

func (c *Catalog) isCurrent(d *description) bool {
	return d.migrations == c.migrations.Load() && time.Since(d.at) <= descriptionLife
}

// ReadStorage returns the columns of the table that a name leads to on a connection.
func (c *Catalog) ReadStorage(ctx context.Context, on sqlgen.Querier, e *Entity, table rule.TableName) (Storage, error) {
	known := c.recall(e, table)
	if known == nil || !c.isCurrent(known) {
		known = &description{at: time.Now(), migrations: c.migrations.Load()}
		varied, err := c.Dialect.VariedColumns(ctx, on, table.Schema, table.Name)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(varied, func(name string) bool { return e.ByName[c.Dialect.Key(name)] != nil }) {
			s, complete, err := c.readColumns(ctx, on, e, table)
			if known.storage = s; complete {
				c.remember(e, table, known)
			}
			return s, err
		}
		c.remember(e, table, known)
	}
	if known.storage != nil {
		return known.storage, nil
	}
	schema, err := c.Dialect.Locate(ctx, on, table.Name)
	if schema == "" { // there is no such table, which the write is going to find out
		return make(Storage, len(e.Fields)), err
	}
	return c.ReadStorage(ctx, on, e, rule.TableName{Schema: schema, Name: table.Name})
}

// readColumns also reports whether the table has all of the model's columns. If not, a migration is still to come.
func (c *Catalog) readColumns(ctx context.Context, on sqlgen.Querier, e *Entity, table rule.TableName) (s Storage, complete bool, err error) {
	columns, err := c.Dialect.Declarations(ctx, on, table.Schema, table.Name)
	if err != nil {
		return nil, false, err
	}
	s, complete = make(Storage, len(e.Fields)), true
	for _, f := range e.Fields {
		if column, found := columns[c.Dialect.Key(f.Name)]; found {
			s[f.Index] = e.storageOf(c.Dialect, f, column, columns)
		} else if f.Source.Creatable || f.Source.Updatable {
			complete = false
		}
	}
	return s, complete, nil
}

func (e *Entity) storageOf(d dialect.Dialect, f *Field, column coltype.Declared, all map[string]coltype.Declared) *rule.Storage {
	s := d.Storage(f.Type, column)
	s.Generated = column.Generated
	if s.Generated {
		s.Inputs = e.inputsOf(d, column.Default, all)
	}
	return s
}

// inputsOf lists the model's columns on which a generated column's expression can depend.
func (e *Entity) inputsOf(d dialect.Dialect, expression string, all map[string]coltype.Declared) []*rule.Column {
	tokens, _, err := sqllex.Lex(d.Syntax(), expression)
	if err != nil || len(tokens) == 0 {
		return e.Columns
	}
	var inputs []*rule.Column
	for _, token := range tokens {
		switch key := d.Key(token.Text); {
		case !token.IsName():
		case all[key].Generated: // SQLite lets one build on another
			return e.Columns
		case e.ByName[key] != nil:
			inputs = append(inputs, e.ByName[key])
		}
	}
	return inputs
}
