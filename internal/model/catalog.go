package model

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/suggest"
)

// Catalog knows every table that statements may name.
type Catalog struct {
	Dialect dialect.Dialect
	// home is the schema of the tables whose name has none.
	home string
	// searched holds the other schemas of the search path, where those tables can be too.
	searched []string
	Entities []*Entity // those of Config.Models, in that order
	ByName   map[string]*Entity
	byAlias  map[string]*Entity // nil where two entities share the alias
	ByTable  map[*rule.Table]*Entity
	byType   map[reflect.Type]*Entity
	// tables holds nil for an exempt table.
	tables map[tableName]*Entity
	// byTableName finds a governed table by its folded name, in whatever schema.
	byTableName map[string]*Entity
	// families holds the entities that have patterns, and exempt the patterns of Config.Exempt.
	families []*Entity
	exempt   []pattern
	// Relations serves the Locator of a question. A statement has that of its database handle.
	Relations *dialect.Catalog
	// described holds how the columns are stored, for the tables other than the models' own.
	described *cache.Cache[describedTable, *description]
	// base is Config.Base, and generatedKeys holds the answers of GeneratedKey by *schema.Schema.
	base          reflect.Type
	generatedKeys sync.Map
	// exemptLinks holds an *Entity for each exempt link table that a policy follows, by name.
	exemptLinks sync.Map
	// migrations counts the system statements that may have altered a table.
	migrations atomic.Uint64
}

// tableName is folded as the database does it, and has no schema for a table in the home schema.
type tableName struct{ schema, name string }

// Config names the tables of a Catalog.
type Config struct {
	// Models, Tables and Exempt are those of gormown.Config.
	Models []any
	Tables map[string][]string
	Exempt []string
	// Base is the type gormown.BaseEntity, which this package cannot import.
	Base reflect.Type
}

// NewCatalog reads the models, and adds all that is wrong with them to faults.
func NewCatalog(db *gorm.DB, d dialect.Dialect, config Config, faults *Faults) *Catalog {
	c := &Catalog{
		Dialect: d, base: config.Base,
		ByName: map[string]*Entity{}, byAlias: map[string]*Entity{}, ByTable: map[*rule.Table]*Entity{},
		byType: map[reflect.Type]*Entity{}, tables: map[tableName]*Entity{}, byTableName: map[string]*Entity{},
		Relations: dialect.NewCatalog(d), described: cache.New[describedTable, *description](dialect.CachedTables),
	}
	if path := searchPath(db, d); len(path) > 0 {
		c.home, c.searched = path[0], path[1:]
	}
	for i, model := range config.Models {
		stmt := gorm.Statement{DB: db}
		if err := stmt.Parse(model); err != nil {
			faults.Add(fmt.Sprintf("Models[%d]", i), "%T is not a model that GORM can read: %v", model, err)
		} else if c.byType[stmt.Schema.ModelType] == nil {
			c.addModel(c.newEntity(stmt.Schema, faults), faults)
		}
	}
	for _, name := range config.Exempt {
		c.addExempt(name, faults)
	}
	links := c.addFamilies(config.Tables, faults)
	c.relate(faults)
	c.addLinkFamilies(links, config.Tables, faults)
	return c
}

// searchPath lists the schemas in which a name without one is looked up, folded.
func searchPath(db *gorm.DB, d dialect.Dialect) []string {
	var on sqlgen.Querier
	if !db.DryRun {
		on = db.ConnPool
	}
	// Without an answer no schema counts as home, and qualified names are refused.
	schemas, _ := d.SearchPath(db.Statement.Context, on)
	return schemas
}

func (c *Catalog) key(schema, name string) tableName {
	syntax := c.Dialect.Syntax()
	if schema = syntax.TableKey(schema); schema == c.home {
		schema = ""
	}
	return tableName{schema, syntax.TableKey(name)}
}

func (c *Catalog) addModel(e *Entity, faults *Faults) {
	if other := c.ByName[e.Entity]; other != nil {
		faults.Add(e.Model.ModelType.String(), "%s is called %q too; give one of them a method EntityName() string", other.Model.ModelType, e.Entity)
	}
	if other := c.tables[c.key(e.Schema, e.Name)]; other != nil {
		faults.Add(e.Model.Name, "its table %q is that of %s too; list one model for each table", e.Model.Table, other.Model.Name)
	}
	c.Entities, c.ByName[e.Entity], c.byType[e.Model.ModelType] = append(c.Entities, e), e, e
	c.addTable(e)
	for _, alias := range []string{strings.ToLower(e.Entity), strings.ToLower(e.Model.Table)} {
		if other, taken := c.byAlias[alias]; taken && other != e {
			c.byAlias[alias] = nil
		} else {
			c.byAlias[alias] = e
		}
	}
}

func (c *Catalog) addTable(e *Entity) {
	key := c.key(e.Schema, e.Name)
	c.ByTable[e.Table], c.tables[key], c.byTableName[key.name] = e, e, e
}

func (c *Catalog) addExempt(name string, faults *Faults) {
	if strings.Contains(name, wildcard) {
		if p, problem := parsePattern(c.Dialect, name); problem != "" {
			faults.Add("Exempt", "%q %s", name, problem)
		} else {
			c.exempt = append(c.exempt, p)
		}
		return
	}
	schema, table := splitTableName(name)
	key := c.key(schema, table)
	if strings.TrimSpace(table) == "" {
		faults.Add("Exempt", "%q names no table", name)
		return
	}
	for _, e := range c.Entities {
		// The search path could lead a bare name to a governed table in any schema.
		if governed := c.key(e.Schema, e.Name); governed == key || schema == "" && governed.name == key.name {
			faults.Add("Exempt", "%q is the table of the model %s; a table is either governed or exempt", name, e.Model.Name)
			return
		}
	}
	c.tables[key] = nil
}

// Find returns the entity of a governed table, and nil for an exempt one.
func (c *Catalog) Find(schema, name string) (e *Entity, known bool) {
	key := c.key(schema, name)
	if e, known = c.findByName(key); known {
		return e, true
	}
	return c.findByPattern(key, schema == "")
}

// findByName is Find without the patterns.
func (c *Catalog) findByName(key tableName) (e *Entity, known bool) {
	if e, known = c.tables[key]; !known && slices.Contains(c.searched, key.schema) {
		e = c.tables[tableName{name: key.name}] // a governed table is governed in each searched schema, but an exempt one is exempt only at home
		known = e != nil
	}
	return e, known
}

// EntityNamed finds an entity by its exact name or else, in any letter case, by its name or its table's. It can be nil.
func (c *Catalog) EntityNamed(name string) *Entity {
	if e := c.ByName[name]; e != nil {
		return e
	}
	return c.byAlias[strings.ToLower(name)]
}

// UnknownEntity words the problem with a name that is no entity's, and suggests a similar one.
func (c *Catalog) UnknownEntity(name string) string {
	hint := suggest.Hint(name, maps.Keys(c.ByName))
	if e := c.EntityNamed(name); e != nil {
		hint = fmt.Sprintf(" (did you mean %q?)", e.Entity)
	} else if hint == "" {
		hint = suggest.Hint(name, maps.Keys(c.byAlias))
	}
	return fmt.Sprintf("unknown entity %q%s; every entity must be in Config.Models", name, hint)
}

// EntityOf returns the entity of a struct, or of a pointer to or slice of them.
func (c *Catalog) EntityOf(model any) *Entity {
	t := reflect.TypeOf(model)
	for t != nil && (t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array) {
		t = t.Elem()
	}
	return c.byType[t]
}

// UnknownTable words the problem with a table that Find does not know, and suggests a similar name.
func (c *Catalog) UnknownTable(schema, name string) string {
	full := rule.TableName{Schema: schema, Name: name}.String()
	if why := c.whyUnknown(schema, name); why != "" {
		return fmt.Sprintf("the table %q %s", full, why)
	}
	var names []string
	for known := range c.tables {
		names = append(names, strings.TrimPrefix(known.schema+"."+known.name, "."))
	}
	return fmt.Sprintf("the table %q is neither governed nor exempt%s", full, suggest.Hint(full, slices.Values(names)))
}

// Governed lists all governed tables, the link tables too, by name.
func (c *Catalog) Governed() []*Entity {
	return slices.SortedFunc(maps.Values(c.ByTable), func(a, b *Entity) int { return strings.Compare(a.Model.Table, b.Model.Table) })
}
