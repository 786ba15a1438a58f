package authz

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Caller is what a statement asks of a Request. It is an interface so that package callbacks can
// wrap it, to note which tables a statement reads. All conditions that it returns are bound.
type Caller interface {
	// User returns the user's id as text, which stays the same when their rights change.
	User() string
	// View says what the caller may read of a table. It fails only if the
	// principal is missing or unusable.
	View(*rule.Table) (*View, error)
	// Permitted returns the rows on which the caller may take an action.
	Permitted(table *rule.Table, action string) (rule.Cond, error)
	// Watches reports whether a plain insert or update must pass a column's Cell.
	Watches(*rule.Column) bool
	// Protects reports whether the caller may be unable to change a column of a row that they may update.
	Protects(*rule.Column) bool
	// Create and Update judge a row for one of an entity's tables, which each have their own types and defaults.
	Create(*rule.Table, rule.TableName, Change) (Verdict, error)
	Update(*rule.Table, rule.TableName, Change) (Verdict, error)
	// Delete judges a delete. For a link table, with names the table of the
	// row that is being deleted along with its links, if there is one.
	Delete(table, with *rule.Table) (Verdict, error)
}

// Request is a caller within one statement or one question. It is not for concurrent use.
type Request struct {
	engine  *Engine
	catalog *model.Catalog
	policy  *policy.Policy
	caller  *caller
	ctx     context.Context
	db      *gorm.DB
	// bound is the caller's, or the request's own if the policy depends on the time.
	bound *boundRights
	// now is the time of the statement. It is zero until it is needed.
	now time.Time
	// located holds the directory's answers, by model.IDText.
	located map[any]Placement
	// teams holds its answers on which teams are in the caller's organization.
	teams map[any]bool
	// storages holds the columns of the tables that the statement has had to look for.
	storages map[rule.TableName]model.Storage
	// target is the table that is written, or asked about. It is zero until it is known.
	target rule.TableName
	// standIn is set for the request that a StandIn answers with.
	standIn *StandIn
}

// Request returns the context's caller under the policy in force. The queries that it needs run on db.
func (e *Engine) Request(ctx context.Context, db *gorm.DB) *Request {
	return e.callerOf(ctx, e.Policy()).request(ctx, db)
}

func (c *caller) request(ctx context.Context, db *gorm.DB) *Request {
	r := &Request{engine: c.engine, catalog: c.policy.Catalog, policy: c.policy, caller: c, ctx: ctx, db: db, bound: &c.bound}
	if c.policy.UsesNow {
		r.bound = new(boundRights)
	}
	return r
}

// time returns the time of the statement, which is the same for all of its conditions.
func (r *Request) time() time.Time {
	switch {
	case !r.now.IsZero():
	case r.db != nil && r.db.NowFunc != nil:
		r.now = r.db.NowFunc()
	default: // only the wording of a refusal depends on it
		r.now = time.Now()
	}
	return r.now
}

// offline returns a request that cannot run a query. It serves the refusals that are
// kept with the caller, and so outlive the statement that made them.
func (c *caller) offline() *Request { return c.request(context.Background(), nil) }

func (r *Request) binderFor(e *model.Entity) binder { return binder{req: r, entity: e} }

// User returns the user's id as text. It is empty for a visitor.
func (r *Request) User() string {
	c := r.caller
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.user == "" {
		c.user, _ = model.IDText(c.principal.UserID).(string)
	}
	return c.user
}
