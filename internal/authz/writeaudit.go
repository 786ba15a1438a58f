package authz

import (
	"context"

	"gorm.io/gorm"
)

// Written is some rows of an entity that one statement has changed in the same way.
type Written struct {
	Entity, Action string
	// Table is empty for the model's own.
	Table  string
	Fields []string
	Keys   []map[string]string
	Rows   int64
}

// WriteSink takes a write inside its transaction. ctx is the write's own, and tx is from AuditHandle.
type WriteSink func(ctx context.Context, tx *gorm.DB, w Written) error

// WriteSink returns where writes are reported to, or nil if they are not audited.
func (e *Engine) WriteSink() WriteSink {
	if reporter, ok := e.reporter.(interface{ WriteSink() WriteSink }); ok {
		return reporter.WriteSink()
	}
	return nil
}

type auditingKey struct{}

// AuditHandle returns a new session on a transaction, whose statements are neither checked nor audited.
func AuditHandle(db *gorm.DB, transaction gorm.ConnPool) *gorm.DB {
	ctx := context.WithValue(db.Statement.Context, auditingKey{}, true)
	tx := db.Session(&gorm.Session{NewDB: true, Context: AsPlugin(ctx, "the audit of writes")})
	tx.Statement.ConnPool, tx.Statement.SkipHooks, tx.Statement.Unscoped = transaction, false, false
	// A session made from this one, as by WithContext, would otherwise start from the write's own clauses.
	return tx.Scopes().Session(&gorm.Session{})
}

// IsAuditing reports whether a context comes from that of an AuditHandle, whoever its caller is by now.
func IsAuditing(ctx context.Context) bool { return ctx.Value(auditingKey{}) != nil }
