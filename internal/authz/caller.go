package authz

import (
	"context"
	"sync"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// caller is an identity under one policy. It lives as long as its context, and keeps what it has
// bound, so that the context's later statements bind nothing again. It is safe for concurrent use.
type caller struct {
	engine *Engine
	policy *policy.Policy
	kind   identityKind
	// principal is that of the identity.
	principal *policy.Principal
	held      policy.RoleSet
	// identified is set if the context says who is asking, and inOrganization if they have an organization.
	identified, inOrganization bool
	// limits holds the lists given to Restrict, and unusable the error for an unknown name in one.
	limits   []policy.Limit
	unusable error

	mu     sync.Mutex
	user   string
	values memo[valueKey, any]
	units  memo[struct{}, []Unit]
	bound  boundRights
	// room holds the first entries of values and of bound.views, which are all that most contexts need.
	room struct {
		values [3]remembered[valueKey, any]
		views  [2]remembered[*model.Entity, *boundView]
	}
}

// boundRights holds conditions with a caller's values in them.
type boundRights struct {
	views  memo[*model.Entity, *boundView]
	writes memo[writeKey, *writeRights]
	// settings is the description of the caller that package pgrls sends to the database.
	settings memo[struct{}, string]
}

// memo is a small cache, searched in order: a context mostly meets a few keys, and a map would cost it more.
type memo[K comparable, V any] []remembered[K, V]

type remembered[K comparable, V any] struct {
	key   K
	value V
}

type valueKey struct {
	param rule.Param
	as    *rule.Type
}

// callerOf returns the context's caller under a policy. The identity keeps it for the next statement.
func (e *Engine) callerOf(ctx context.Context, p *policy.Policy) *caller {
	id := identityFrom(ctx)
	if id == nil {
		return &caller{engine: e, policy: p, kind: nobody, principal: &policy.Principal{}}
	}
	if c := id.resolved.Load(); c != nil && c.policy == p {
		return c
	}
	c := &caller{engine: e, policy: p, kind: id.kind, principal: &id.principal}
	c.values, c.bound.views = c.room.values[:0], c.room.views[:0]
	c.inOrganization = !coltype.Missing(c.principal.OrganizationID)
	switch {
	case id.kind == signedIn:
		c.held, c.identified = p.RolesOf(c.principal), !coltype.Missing(c.principal.UserID)
	case c.isTrusted():
		c.held, c.identified = policy.Trusted(c.trust()), id.kind == system || c.inOrganization
	default:
		c.held, c.identified = p.VisitorRoles(), true
	}
	c.readLimits(id.limits)
	id.resolved.Store(c)
	return c
}

// isTrusted reports whether the caller is the system, everywhere or inside an organization. Restrict may have narrowed it.
func (c *caller) isTrusted() bool { return c.kind.isTrusted() }

// isUnchecked reports whether the caller is the system, with nothing taken away.
func (c *caller) isUnchecked() bool { return c.kind == system && c.limits == nil }

func (c *caller) trust() policy.Trust {
	switch c.kind {
	case system:
		return policy.Everywhere
	case organization:
		return policy.InOrganization
	default:
		return policy.Untrusted
	}
}

// accessTo returns what the caller's roles grant, before Restrict.
func (c *caller) accessTo(e *model.Entity) *policy.Access { return c.policy.AccessOf(e, c.held) }

func (c *caller) compilerFor(e *model.Entity) policy.AccessCompiler {
	return c.policy.CompilerFor(e, c.held)
}

// remember computes a value once. The lock is not held meanwhile, as computing can need others.
func remember[K comparable, V any](c *caller, memory *memo[K, V], key K, compute func() (V, error)) (V, error) {
	c.mu.Lock()
	known := *memory
	c.mu.Unlock()
	for i := range known {
		if known[i].key == key {
			return known[i].value, nil
		}
	}
	value, err := compute()
	if err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		if *memory == nil {
			*memory = make(memo[K, V], 0, 2)
		}
		*memory = append(*memory, remembered[K, V]{key, value})
	}
	return value, err
}

// requireIdentity fails unless the context says who is asking. The entity can be nil.
func (c *caller) requireIdentity(e *model.Entity) error {
	switch {
	case c.identified:
		return c.unusable
	case c.kind == nobody:
		return &Error{
			Kind: ErrNoPrincipal, Entity: nameOrNone(e), Reason: "the statement's context names no caller",
			Hint: "pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work",
		}
	case c.kind == signedIn:
		return zeroUser(e)
	default:
		return &Error{Kind: ErrNoPrincipal, Entity: nameOrNone(e), Reason: "the organization's id is zero or nil", Hint: "give gormown.AsOrganization the id"}
	}
}

func nameOrNone(e *model.Entity) string {
	if e == nil {
		return ""
	}
	return e.Entity
}

func zeroUser(e *model.Entity) error {
	return &Error{
		Kind: ErrNoPrincipal, Entity: nameOrNone(e), Reason: "the principal's UserID is zero or nil",
		Hint: "give gormown.WithPrincipal the user's id, or use gormown.AsAnonymous for a visitor",
	}
}
