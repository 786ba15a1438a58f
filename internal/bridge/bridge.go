// Package bridge lets the optional packages reach into a plugin, without making the
// condition tree part of the public API.
package bridge

import (
	"context"
	"sync/atomic"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// Of returns the inside of a registered *gormown.Plugin, or nil. The root package sets it.
var Of func(gorm.Plugin) Core

// Core is the inside of a plugin.
type Core interface {
	// Rules describes the policy in force. The result is the same until that changes.
	Rules() *Rules
	// UnfitID names an owner column that cannot hold the id of a "user", "team", "unit" or "organization" as it is.
	UnfitID(kind, id string) string
	// Layer has all statements pass through a further layer.
	Layer(decision.Layer)
	// Denied makes and reports a refusal by the database.
	Denied(ctx context.Context, reason, hint string) error
	// Unscopable makes and reports the refusal of a statement that nothing would guard.
	Unscopable(ctx context.Context, entity, reason, hint string) error
	// Shadowing reports whether any entity is in shadow mode, and Shadowed whether this one is.
	Shadowing() bool
	Shadowed(entity string) bool
}

// Rules is a policy for all callers at once: its conditions ask for the caller's roles themselves.
type Rules struct {
	Tables []Table
	// Caller returns the context's identity. The handle serves the directory.
	Caller func(ctx context.Context, db *gorm.DB) Caller
	// Derived is where package pgrls keeps what it has computed from the tables.
	Derived atomic.Value
}

// Table holds the conditions on one table.
type Table struct {
	*rule.Table
	// Read, Update and Delete are on whole stored rows. ReadSome and UpdateSome add
	// the rows of which only some fields are allowed.
	Read, ReadSome, Update, UpdateSome, Delete rule.Cond
	// DeleteSome adds the links that may go along with a deleted end.
	DeleteSome rule.Cond
	// Create is on the new row. It includes the assign rules.
	Create rule.Cond
	// Checked is UpdateSome with the conditions on the row that an update leaves.
	Checked rule.Cond
	// Assign is where the caller may change owners at all, and Owners are those columns.
	Assign rule.Cond
	Owners []*rule.Column
	Gaps   []Gap
}

// Gap is a rule that no condition on one row can express.
type Gap struct {
	Rule string
	// Columns are those whose values it judges, in an insert or an update. If it has
	// none, it bears on all writes or, with ReadsOnly, on those that return rows.
	Columns        []*rule.Column
	Insert, Update bool
	ReadsOnly      bool
}

// Caller is an identity. It has no roles and no values if nobody is asking.
type Caller struct {
	System, Known bool
	Value         rule.Env
	// Once computes a text the first time that it is called for this identity and policy.
	Once func(compute func() (string, error)) (string, error)
}
