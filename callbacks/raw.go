package callbacks

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/sqllex"
)

func (e *engine) exec(db *gorm.DB, next callback) {
	caller := e.gate.Caller(db)
	if caller == nil {
		e.gate.Unchecked(db, "")
		next(db)
		e.enforcer.ForgetSchema() // it may have been a migration
		return
	}
	if db.Error == nil {
		e.runRaw(db, "", caller, next)
	}
}

// runRaw runs a statement of which only the SQL is known.
func (e *engine) runRaw(db *gorm.DB, action string, caller authz.Caller, next callback) {
	s, err := e.scopeRaw(db, caller)
	e.fail(db, action, err)
	if err == nil {
		s.run(next)
	}
}

// scopeRaw replaces a statement's finished SQL by the scoped one.
func (e *engine) scopeRaw(db *gorm.DB, caller authz.Caller) (*statement, error) {
	s, err := e.open(db, caller)
	if err != nil {
		return nil, err
	}
	planned, err := e.recallRead(s)
	if !planned {
		err = s.rewrite.ScopeRaw(e.guardedByDatabase(db, s.rewrite.Parsed()))
	}
	if err != nil {
		return nil, err
	}
	return s, s.emit()
}

// guardedByDatabase reports whether a raw write is left to row-level security, as pgrls.Options.RawWrites asks.
// The database does not know what limits a restricted or a trusted caller, nor does it enforce every rule.
func (e *engine) guardedByDatabase(db *gorm.DB, parsed *sqllex.Statement) bool {
	hook, ctx := e.gate.RLSHook(), db.Statement.Context
	if hook == nil || parsed.Write == nil || len(parsed.Targets) != 1 {
		return false
	}
	if _, trusted := authz.TrustedReason(ctx); trusted || authz.Restricted(ctx) {
		return false
	}
	table, _ := e.gate.Table(parsed.Targets[0].Schema, parsed.Targets[0].Name) // an unknown one is refused later
	if table == nil {
		return false
	}
	gap, ok := hook.Guards(table, parsed)
	return ok && gap == ""
}
