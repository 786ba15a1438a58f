package callbacks

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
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
	if err == nil {
		hook := e.gate.RLSHook()
		if _, trusted := authz.TrustedReason(db.Statement.Context); trusted || authz.Restricted(db.Statement.Context) {
			hook = nil // the database does not know all that limits these callers
		}
		err = s.rewrite.ScopeRaw(hook)
	}
	if err != nil {
		return nil, err
	}
	return s, s.emit()
}
