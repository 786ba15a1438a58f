package authz

import (
	"context"
	"reflect"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Gate is the engine as one pass over a statement sees it. The pass that enforces sees
// a table in shadow mode as exempt. The pass that rehearses sees it as governed, and
// its refusals only become findings.
type Gate struct {
	engine     *Engine
	rehearsing bool
}

// Gates returns the gate that enforces, and the one that rehearses. That one is nil unless a table is in shadow mode.
func (e *Engine) Gates() (enforcing, rehearsing *Gate) {
	if e.shadowed.Any() {
		rehearsing = &Gate{engine: e, rehearsing: true}
	}
	return &Gate{engine: e}, rehearsing
}

// Caller returns who runs a statement, or nil if the statement is not to be checked.
func (g *Gate) Caller(db *gorm.DB) Caller {
	ctx := db.Statement.Context
	if IsSystem(ctx) || g.engine.shadowed.all && !g.rehearsing {
		return nil
	}
	if IsHandover(db.Statement) {
		return handoverCaller{g.engine.Request(ctx, db)}
	}
	return g.engine.Request(ctx, db)
}

// Admit comes before each statement. It fails for a list given to Restrict that has an unknown name, whatever
// the table, and audits a statement of the system that is checked: under Restrict or AsOrganization.
func (g *Gate) Admit(db *gorm.DB, action string) error {
	ctx := db.Statement.Context
	id := identityFrom(ctx)
	if id == nil || id.limits == nil && id.kind != organization || db.Error != nil {
		return nil
	}
	if id.kind.isTrusted() && !db.DryRun {
		g.engine.reporter.Unchecked(ctx, id.reason, action, db.Statement.Table)
	}
	return g.engine.callerOf(ctx, g.engine.Policy()).unusable
}

// Table finds a governed table. An exempt one is nil, with no error.
func (g *Gate) Table(schema, name string) (*rule.Table, error) {
	switch e, known := g.engine.catalog.Find(schema, name); {
	case !known:
		hint := "add its model to Config.Models or its name to Config.Exempt"
		if g.engine.catalog.HasFamilies() {
			hint += ", or correct the patterns in Config.Tables"
		}
		hint += "; run migrations under gormown.AsSystem"
		if strings.HasPrefix(strings.ToLower(name), "gormown_") {
			hint = "it is one of gormown's own tables, with the records of all users; use package store, or read it under gormown.AsSystem"
		}
		return nil, &Error{Kind: ErrUnscopable, Reason: g.engine.catalog.UnknownTable(schema, name), Hint: hint}
	case e == nil, !g.rehearsing && g.engine.shadowed.entities[e]:
		return nil, nil
	default:
		return e.Table, nil
	}
}

// Governs reports whether a name is that of a governed table, also one in shadow mode.
func (g *Gate) Governs(table *sqllex.Table) bool {
	e, _ := g.engine.catalog.Find(table.Schema, table.Name)
	return e != nil
}

// Catalog returns the tables.
func (g *Gate) Catalog() *model.Catalog { return g.engine.catalog }

// Shadows reports whether a table is in shadow mode.
func (g *Gate) Shadows(table *rule.Table) bool {
	return g.engine.shadowed.all || g.engine.shadowed.entities[g.engine.catalog.ByTable[table]]
}

// Refused reports an error that stops a statement, and returns it as the program is to see it.
func (g *Gate) Refused(ctx context.Context, action string, err error) error {
	if g.rehearsing {
		return g.engine.reporter.WouldRefuse(action, err)
	}
	return g.engine.reporter.Refused(ctx, action, err)
}

// Public returns an error as the program is to see it, without reporting it.
func (g *Gate) Public(err error) error { return g.engine.reporter.Public(err) }

// Unchecked is told of each statement for which Caller is nil. The action is empty for raw SQL.
func (g *Gate) Unchecked(db *gorm.DB, action string) {
	if db.DryRun {
		return
	}
	if action == "" {
		g.engine.catalog.NoteMigration(db.Statement.SQL.String())
	}
	ctx := db.Statement.Context
	if id := identityFrom(ctx); db.Error == nil && IsSystem(ctx) && !id.internal {
		g.engine.reporter.Unchecked(ctx, id.reason, action, db.Statement.Table)
	}
}

// Models lists the struct types of the governed tables.
func (g *Gate) Models() []reflect.Type {
	var models []reflect.Type
	for _, e := range g.engine.catalog.Entities {
		models = append(models, e.Model.ModelType)
	}
	return models
}

// GeneratedKey returns the field of a model that gets a new key when it is zero, or nil.
func (g *Gate) GeneratedKey(s *schema.Schema) *schema.Field { return g.engine.catalog.GeneratedKey(s) }

// RLSHook is nil unless the database enforces the policy too.
func (g *Gate) RLSHook() RLSHook { return g.engine.currentRLSHook() }

// Denied makes a refusal by the policy. The table and the column can be nil.
func (*Gate) Denied(table *rule.Table, column *rule.Column, reason, hint string) error {
	return errorOn(ErrDenied, table, column, reason, hint)
}

// Unscopable makes the refusal of a statement that cannot be checked. The table can be nil.
func (*Gate) Unscopable(table *rule.Table, reason, hint string) error {
	if strings.Contains(hint, "AsSystem") {
		hint += " (AsSystem checks nothing, not even a subquery from a user's handle)"
	}
	return errorOn(ErrUnscopable, table, nil, reason, hint)
}

// Narrowed makes the finding that a statement would meet fewer rows or fields. The column can be nil.
func (*Gate) Narrowed(table *rule.Table, column *rule.Column, reason string) error {
	return errorOn(ErrNarrowed, table, column, reason, "")
}
