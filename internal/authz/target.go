package authz

import (
	"fmt"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// An entity can have several tables, with the same keys in each. So a request that looks at stored rows or
// at column types has a target: the table that its write names, or that its question is about.

// tableOf returns the target if that is a table of the entity, and else the model's own table.
func (r *Request) tableOf(e *model.Entity) rule.TableName {
	if r.target.Name == "" || r.target == e.OwnName() {
		return e.OwnName()
	} else if found, _ := r.catalog.Find(r.target.Schema, r.target.Name); found != e {
		return e.OwnName()
	}
	return r.target
}

// targetQuestion takes the target of a question from the handle, as in plugin.In(db.Table("docs_7")). A hook's
// handle can name another entity's table. The question is then about the rows that a rule on that table would read.
func (r *Request) targetQuestion(e *model.Entity) error {
	if r.db == nil || r.db.Statement.TableExpr == nil && r.db.Statement.Table == "" {
		return nil
	}
	schema, name, plain := r.catalog.TableOf(r.db.Statement)
	named, known := r.catalog.Find(schema, name)
	switch mention := (&sqllex.Table{Schema: schema, Name: name}); {
	case plain && named == e:
		r.target = sqlgen.NameOf(mention)
	case !e.Family:
	case !plain || !known:
		return &Error{
			Kind: ErrUnscopable, Entity: e.Entity, Reason: fmt.Sprintf("the handle names a table that is none of those of %s", e.Entity),
			Hint: "give In a handle with one plain table that fits the entity's patterns in Config.Tables",
		}
	default:
		locator := r.locator()
		r.target = locator.Related(e.Table, mention)
		return locator.Err
	}
	return nil
}

func (r *Request) locator() *model.Locator {
	var on sqlgen.Querier
	if r.db != nil && !r.db.DryRun {
		on = ProbePool(r.engine.currentRLSHook(), r.db)
	}
	return r.catalog.NewLocator(r.ctx, on, r.catalog.Relations)
}

// placement returns how the request's own queries on an entity find their tables. The locator is nil where
// each entity has one table, and err then too. err must be called before such a query is sent, or its answer is used.
func (r *Request) placement(e *model.Entity) (locator sqlgen.Locator, beside *sqllex.Table, err func() error) {
	table := r.tableOf(e)
	beside = &sqllex.Table{Schema: table.Schema, Name: table.Name}
	if table == e.OwnName() && !r.catalog.HasFamilies() {
		return nil, beside, func() error { return nil }
	}
	l := r.locator()
	return l, beside, func() error { return l.Err }
}

// builderFor returns a builder for conditions on an entity, and the err of placement.
func (r *Request) builderFor(e *model.Entity) (*sqlgen.Builder, func() error) {
	locator, beside, err := r.placement(e)
	return &sqlgen.Builder{Dialect: r.catalog.Dialect, Locator: locator, Beside: beside}, err
}
