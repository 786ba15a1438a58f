package dialect

import (
	"context"
	"time"

	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Catalog remembers what a database says of its tables and functions. A nil
// Querier asks nothing, and gets what is remembered.
type Catalog struct {
	dialect   Dialect
	relations *cache.Cache[qualified, dated[*Relation]]
	volatile  *cache.Cache[string, dated[bool]]
}

type qualified struct{ schema, name string }

type dated[T any] struct {
	value T
	read  time.Time
}

// trustedFor is how long an answer is used, as other processes can change the schema.
const trustedFor = time.Minute

// CachedTables is the capacity of each cache that has an entry for a table. With a family, there can be any number of tables.
const CachedTables = 2000

// NewCatalog returns an empty Catalog.
func NewCatalog(d Dialect) *Catalog {
	return &Catalog{d, cache.New[qualified, dated[*Relation]](CachedTables), cache.New[string, dated[bool]](CachedTables)}
}

// Clear forgets everything.
func (c *Catalog) Clear() {
	c.relations.Clear()
	c.volatile.Clear()
}

// Relation returns what a name means on a connection, or nil. Where schemas differ
// in it, each call asks the connection, whose search path can have changed.
func (c *Catalog) Relation(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error) {
	r, err := c.Any(ctx, on, schema, name)
	if r == nil || schema != "" || !r.Varied || on == nil {
		return r, err
	}
	if schema, err = c.dialect.Locate(ctx, on, name); schema == "" {
		return nil, err
	}
	return c.Any(ctx, on, schema, name)
}

// Any is Relation for a caller to whom any of the relations of a name will do.
func (c *Catalog) Any(ctx context.Context, on sqlgen.Querier, schema, name string) (*Relation, error) {
	key := qualified{schema, name}
	known, ok := c.relations.Get(key)
	if on == nil || ok && time.Since(known.read) < trustedFor {
		return known.value, nil
	}
	r, err := c.dialect.Describe(ctx, on, schema, name)
	if err != nil {
		return nil, err
	}
	if r != nil {
		c.relations.Put(key, dated[*Relation]{r, time.Now()}, 1)
	}
	return r, nil
}

// Forget has a relation read anew the next time.
func (c *Catalog) Forget(r *Relation) {
	for _, schema := range []string{"", r.Schema} {
		if known, _ := c.relations.Get(qualified{schema, r.Name}); known.value == r {
			c.relations.Put(qualified{schema, r.Name}, dated[*Relation]{value: r}, 1)
		}
	}
}

// Acts reports whether a function of a name takes arguments and can have side
// effects, as an advisory lock has.
func (c *Catalog) Acts(ctx context.Context, on sqlgen.Querier, function string) (acts bool, err error) {
	functions, tells := c.dialect.(FunctionCatalog)
	if !tells || function == "random" {
		return false, nil
	}
	known, ok := c.volatile.Get(function)
	if on == nil || ok && time.Since(known.read) < trustedFor {
		return known.value, nil
	}
	if acts, err = functions.HasSideEffects(ctx, on, function); err == nil {
		c.volatile.Put(function, dated[bool]{acts, time.Now()}, 1)
	}
	return acts, err
}
