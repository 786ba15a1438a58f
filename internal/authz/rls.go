package authz

import (
	"context"
	"errors"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// RLSHook connects statements to row-level security, where the database enforces the policy too
// and must be told who is asking. Package pgrls implements it.
type RLSHook interface {
	// Pool returns the statement's connection as it is to be used for a purpose.
	Pool(db *gorm.DB, purpose Purpose) gorm.ConnPool
	// Guards says why the database cannot be left to guard a raw write, or "" if it can.
	// It is ok only if raw writes may be left to it at all.
	Guards(table *rule.Table, write *sqllex.Statement) (reason string, ok bool)
}

// Purpose is what a statement is for.
type Purpose uint8

// The purposes.
const (
	Reading Purpose = iota // a query, or a raw text
	Writing                // a write that the plugin has judged, and that needs no read grant
	Probing                // a query of the plugin's own, which must see all rows
)

// ProbePool returns the connection for the plugin's own queries. The hook can be nil.
func ProbePool(hook RLSHook, db *gorm.DB) gorm.ConnPool {
	if hook == nil {
		return db.Statement.ConnPool
	}
	return hook.Pool(db, Probing)
}

// SetRLSHook has all later statements pass through a hook.
func (e *Engine) SetRLSHook(hook RLSHook) { e.rlsHook.Store(&hook) }

// currentRLSHook is nil unless the database enforces the policy too.
func (e *Engine) currentRLSHook() RLSHook {
	if hook := e.rlsHook.Load(); hook != nil {
		return *hook
	}
	return nil
}

// RLSCaller is a caller as package pgrls describes them to the database.
type RLSCaller struct {
	// System is set where only the plugin limits the caller, if anything does: under AsSystem, and under
	// AsOrganization unless organizations are isolated. Known is set for any other usable caller.
	System, Known bool
	// Value gives the caller's values, their roles included. One that does not fit the column is missing.
	Value rule.Env
	// Once calls compute only the first time for this identity and policy, and keeps the result.
	Once func(compute func() (string, error)) (string, error)
}

// RLSCaller returns the context's caller under a policy. The directory's queries run on db.
func (e *Engine) RLSCaller(ctx context.Context, db *gorm.DB, p *policy.Policy) RLSCaller {
	c := e.callerOf(ctx, p)
	b := c.request(ctx, db).binderFor(nil)
	lifted := c.kind == system || c.kind == organization && !p.Isolated
	return RLSCaller{
		System: lifted, Known: !lifted && c.requireIdentity(nil) == nil,
		Once: func(compute func() (string, error)) (string, error) {
			return remember(c, &b.req.bound.settings, struct{}{}, compute)
		},
		Value: func(param rule.Param, column *rule.Column) (any, error) {
			if value, ok := c.held.Value(param.Of); ok && column == nil {
				return value, nil
			}
			value, err := b.value(param, column)
			if _, unfit := errors.AsType[*Error](err); unfit { // the statement may be on other tables
				return nil, nil
			}
			return value, err
		},
	}
}
