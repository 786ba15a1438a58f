package authz

import (
	"context"
	"sync/atomic"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
)

// Engine is a registered plugin from the inside: the tables, the policy in force, and
// whom to tell of refusals. It is safe for concurrent use.
type Engine struct {
	catalog   *model.Catalog
	directory Directory
	shadowed  Shadowed
	reporter  Reporter
	policy    atomic.Pointer[policy.Policy]
	// rlsHook is shared with the engine's previews, whose queries meet the same database policies.
	rlsHook *atomic.Pointer[RLSHook]
}

// Reporter is how the engine reaches a program. Package gormown implements it, since
// the errors and events that a program sees are its types.
type Reporter interface {
	// Public returns an error as the program is to see it: an *Error becomes a *gormown.Error.
	Public(error) error
	// Refused takes each error that stops a statement, and what the statement was to do.
	// It audits a refusal, and returns what Public does.
	Refused(ctx context.Context, action string, err error) error
	// WouldRefuse is Refused for a rehearsal of shadow mode. It reports a finding in place of the audit.
	WouldRefuse(action string, err error) error
	// Unchecked takes each statement that a program ran under AsSystem or AsOrganization, restricted or not.
	Unchecked(ctx context.Context, reason, action, table string)
}

// NewEngine returns an engine with a policy in force. The directory can be nil.
func NewEngine(p *policy.Policy, directory Directory, shadowed Shadowed, reporter Reporter) *Engine {
	e := &Engine{catalog: p.Catalog, directory: directory, shadowed: shadowed, reporter: reporter, rlsHook: new(atomic.Pointer[RLSHook])}
	e.policy.Store(p)
	return e
}

// Preview returns an engine that answers as if another policy were in force, with nothing in shadow mode.
func (e *Engine) Preview(p *policy.Policy) *Engine {
	preview := NewEngine(p, e.directory, Shadowed{}, e.reporter)
	preview.rlsHook = e.rlsHook
	return preview
}

// Catalog returns the tables.
func (e *Engine) Catalog() *model.Catalog { return e.catalog }

// Shadowed returns the tables in shadow mode.
func (e *Engine) Shadowed() Shadowed { return e.shadowed }

// Policy returns the policy in force.
func (e *Engine) Policy() *policy.Policy { return e.policy.Load() }

// SetPolicy swaps in a policy that was compiled for the same catalog.
func (e *Engine) SetPolicy(p *policy.Policy) { e.policy.Store(p) }

// Refuse audits an error that arose outside a statement, if it is a refusal. It returns the error as the program is to see it.
func (e *Engine) Refuse(ctx context.Context, err error) error {
	return e.reporter.Refused(ctx, "", err)
}
