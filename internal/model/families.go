package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// A family is all the tables that are governed as one entity: the model's own, and those that fit the entity's
// patterns in Config.Tables. Names are matched when they are used, so nothing here grows with the number of tables.

// addFamilies reads the entries of Config.Tables that are for models, and returns the names of the others.
func (c *Catalog) addFamilies(tables map[string][]string, faults *Faults) (others []string) {
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		if e := c.EntityNamed(name); e != nil {
			c.addPatterns(e, tables[name], faults)
		} else {
			others = append(others, name)
		}
	}
	return others
}

// addLinkFamilies reads the remaining entries, once the link tables are known.
func (c *Catalog) addLinkFamilies(names []string, tables map[string][]string, faults *Faults) {
	for _, name := range names {
		if link := c.tables[c.key(splitTableName(name))]; link != nil && link.Ends != nil {
			c.addPatterns(link, tables[name], faults)
		} else {
			faults.Add("Tables", "%s", c.UnknownEntity(name))
		}
	}
	for _, link := range c.Governed() {
		c.followEnds(link)
	}
}

func (c *Catalog) addPatterns(e *Entity, texts []string, faults *Faults) {
	for _, text := range texts {
		p, problem := parsePattern(c.Dialect, text)
		if problem == "" {
			problem = c.clash(e, p)
		}
		if problem != "" {
			faults.Add("Tables", "%q of %s %s", text, e.Entity, problem)
		} else {
			c.addPattern(e, p)
		}
	}
}

func (c *Catalog) addPattern(e *Entity, p pattern) {
	if e.patterns = append(e.patterns, p); !e.Family {
		e.Family, c.families = true, append(c.families, e)
	}
}

// clash says why an entity cannot have a pattern, or returns "".
func (c *Catalog) clash(e *Entity, p pattern) string {
	for _, other := range c.Entities {
		if own := c.key(other.Schema, other.Name); other != e && c.fitsIn(p, own.schema) && fits(p.name, own.name) {
			return fmt.Sprintf("also fits %q, the table of %s; make the pattern narrower", other.Model.Table, other.Entity)
		} else if other != e && slices.Contains(other.patterns, p) {
			return fmt.Sprintf("is a pattern of %s too", other.Entity)
		}
	}
	// The search path could lead an exempt name without a schema to the table.
	for _, key := range []tableName{c.key(p.schema, p.name), {name: p.name}} {
		if governed, known := c.tables[key]; known && governed == nil {
			return "is in Exempt too; a table is either governed or exempt"
		}
	}
	return ""
}

// followEnds puts a link table into each schema that one of its ends is in: with "*.docs", also "*.doc_tags".
func (c *Catalog) followEnds(link *Entity) {
	for _, end := range link.Ends {
		if end.Target == nil {
			continue
		}
		for _, p := range end.Target.patterns {
			if p.schema != "" && fits(p.name, c.Dialect.Syntax().TableKey(end.Target.Name)) {
				c.addPattern(link, pattern{p.schema, c.Dialect.Syntax().TableKey(link.Name)})
			}
		}
	}
}

// fitsIn reports whether a pattern covers a schema, given as in a tableName.
// A pattern without a schema covers those in which a model's own table is governed.
func (c *Catalog) fitsIn(p pattern, schema string) bool {
	switch {
	case p.schema == "":
		return schema == "" || slices.Contains(c.searched, schema)
	case schema == "":
		return fits(p.schema, c.home)
	}
	return fits(p.schema, schema)
}

// claims reports whether a table is of an entity's family by a pattern. bare says that it was named without a schema.
func (c *Catalog) claims(e *Entity, key tableName, bare bool) bool {
	return slices.ContainsFunc(e.patterns, func(p pattern) bool {
		// With a schema for each tenant, a search path chooses the schema: "tenant_*.docs_*" covers a bare docs_1.
		bySearchPath := bare && p.name != wildcard && (strings.Contains(p.schema, wildcard) || slices.Contains(c.searched, p.schema))
		return fits(p.name, key.name) && (bySearchPath || c.fitsIn(p, key.schema))
	})
}

// claimants returns the entities whose patterns fit a table.
func (c *Catalog) claimants(key tableName, bare bool) (first, second *Entity) {
	if len(c.families) == 0 || isReserved(c.Dialect, key.schema, key.name) {
		return nil, nil
	}
	for _, e := range c.families {
		switch {
		case !c.claims(e, key, bare):
		case e.Ends != nil && c.Dialect.Syntax().TableKey(e.Name) == key.name: // "*.docs_*" leaves each schema's docs_tags a link table
			return e, nil
		case first == nil:
			first = e
		default:
			second = e
		}
	}
	return first, second
}

// findByPattern is Find for a table that the configuration does not name in full.
func (c *Catalog) findByPattern(key tableName, bare bool) (e *Entity, known bool) {
	if first, second := c.claimants(key, bare); second != nil {
		return nil, false
	} else if first != nil {
		return first, true
	}
	return nil, c.fitsExempt(key) && c.namesake(key, bare) == nil
}

// fitsExempt reports whether a pattern of Config.Exempt fits a table. One without a schema covers only the home schema.
func (c *Catalog) fitsExempt(key tableName) bool {
	return slices.ContainsFunc(c.exempt, func(p pattern) bool {
		return fits(p.name, key.name) && (p.schema != "" || key.schema == "") && c.fitsIn(p, key.schema)
	}) && !isReserved(c.Dialect, key.schema, key.name)
}

// namesake returns an entity that has a table of the same name in another schema, or nil. No pattern exempts
// such a name: a search path can lead from one schema to the other, and so can a tenant that was left out of Config.Tables.
func (c *Catalog) namesake(key tableName, bare bool) *Entity {
	if e := c.byTableName[key.name]; e != nil {
		return e
	}
	for _, e := range c.families {
		if slices.ContainsFunc(e.patterns, func(p pattern) bool { return (bare || p.schema == "") && fits(p.name, key.name) }) {
			return e
		}
	}
	return nil
}

// whyUnknown words what keeps a table that fits a pattern from being governed or exempt, or returns "".
func (c *Catalog) whyUnknown(schema, name string) string {
	key, bare := c.key(schema, name), schema == ""
	if first, second := c.claimants(key, bare); second != nil {
		return fmt.Sprintf("fits the patterns of both %s and %s in Config.Tables", first.Entity, second.Entity)
	} else if e := c.namesake(key, bare); e != nil && c.fitsExempt(key) {
		return fmt.Sprintf("has the name of a table of %s, so no pattern exempts it", e.Entity)
	}
	return ""
}

// HasFamilies reports whether any entity has more tables than its model's own.
func (c *Catalog) HasFamilies() bool { return len(c.families) > 0 }

// spansSchemas reports whether any of an entity's patterns names a schema.
func (e *Entity) spansSchemas() bool {
	return slices.ContainsFunc(e.patterns, func(p pattern) bool { return p.schema != "" })
}

// NamesSchema reports whether the configuration names a schema, in full or by a pattern.
func (c *Catalog) NamesSchema(schema string) bool {
	schema = c.Dialect.Syntax().TableKey(schema)
	covers := func(p pattern) bool { return p.schema != "" && fits(p.schema, schema) }
	for name := range c.tables {
		if name.schema == schema {
			return true
		}
	}
	return slices.ContainsFunc(c.exempt, covers) || slices.ContainsFunc(c.families, func(e *Entity) bool { return slices.ContainsFunc(e.patterns, covers) })
}

// IsOwn reports whether a name is that of the model's own table.
func (c *Catalog) IsOwn(e *Entity, name rule.TableName) bool {
	return c.key(name.Schema, name.Name) == c.key(e.Schema, e.Name)
}
