package authz

import (
	"context"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/policy"
)

type identityKind uint8

const (
	nobody identityKind = iota
	signedIn
	anonymous
	system
	// organization is the system inside one organization.
	organization
)

// identity is what a context says of its caller.
type identity struct {
	kind identityKind
	// principal holds only Attrs unless the caller is signed in, and under AsOrganization the OrganizationID.
	principal policy.Principal
	// reason is the one given to AsSystem or AsOrganization.
	reason string
	// actor is who was impersonating a user when AsSystem or AsOrganization was called, for the audit.
	actor any
	// limits holds the list of each Restrict.
	limits [][]string
	// internal marks the plugin's own use of the system, which is not audited.
	internal bool
	// resolved is the identity under the policy that it last met.
	resolved atomic.Pointer[caller]
}

type identityKey struct{}

func identityFrom(ctx context.Context) *identity {
	if ctx == nil {
		return nil
	}
	id, _ := ctx.Value(identityKey{}).(*identity)
	return id
}

// WithPrincipal returns a context for a signed-in caller. The principal's slices and maps must not change afterwards.
func WithPrincipal(ctx context.Context, p policy.Principal) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: signedIn, principal: p})
}

// AsAnonymous returns a context for a visitor.
func AsAnonymous(ctx context.Context) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: anonymous})
}

// AsSystem returns a context whose statements are not checked.
func AsSystem(ctx context.Context, reason string) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: system, reason: reason, actor: ActorFrom(ctx)})
}

// AsOrganization returns a context for the system inside one organization.
func AsOrganization(ctx context.Context, organizationID any, reason string) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: organization, principal: policy.Principal{OrganizationID: organizationID}, reason: reason, actor: ActorFrom(ctx)})
}

// Restrict returns a context whose caller keeps only some actions and named permissions.
func Restrict(ctx context.Context, allowed []string) context.Context {
	return amend(ctx, func(id *identity) { id.limits = append(slices.Clip(id.limits), allowed) })
}

// WithAttrs returns a context whose caller has further attributes. The map must not change afterwards.
func WithAttrs(ctx context.Context, attrs map[string]any) context.Context {
	return amend(ctx, func(id *identity) {
		merged := map[string]any{}
		maps.Copy(merged, id.principal.Attrs)
		maps.Copy(merged, attrs)
		id.principal.Attrs = merged
	})
}

// amend returns a context with a changed copy of the identity. One that names no caller stays as it is.
func amend(ctx context.Context, change func(*identity)) context.Context {
	id := identityFrom(ctx)
	if id == nil {
		return ctx
	}
	amended := &identity{kind: id.kind, principal: id.principal, reason: id.reason, actor: id.actor, limits: id.limits, internal: id.internal}
	change(amended)
	return context.WithValue(ctx, identityKey{}, amended)
}

// PrincipalFrom returns the context's principal, which must not be changed. It is nil unless the caller is signed in.
func PrincipalFrom(ctx context.Context) *policy.Principal {
	if id := identityFrom(ctx); id != nil && id.kind == signedIn {
		return &id.principal
	}
	return nil
}

// ActorFrom returns who is impersonating the context's user, or nil. The system keeps the actor of the context that it was made from.
func ActorFrom(ctx context.Context) any {
	switch id := identityFrom(ctx); {
	case id == nil:
		return nil
	case id.kind == signedIn && !coltype.Missing(id.principal.ActorID):
		return id.principal.ActorID
	default:
		return id.actor
	}
}

// SystemReason returns the reason of a context from AsSystem. It is false for any other, also for one that is restricted.
func SystemReason(ctx context.Context) (string, bool) {
	if id := identityFrom(ctx); id != nil && id.kind == system && id.limits == nil {
		return id.reason, true
	}
	return "", false
}

// TrustedReason returns the reason of a context from AsSystem or AsOrganization, restricted or not.
func TrustedReason(ctx context.Context) (string, bool) {
	if id := identityFrom(ctx); id != nil && id.kind.isTrusted() {
		return id.reason, true
	}
	return "", false
}

// OrganizationFrom returns what AsOrganization was given, and false for any other context.
func OrganizationFrom(ctx context.Context) (organizationID any, reason string, ok bool) {
	if id := identityFrom(ctx); id != nil && id.kind == organization {
		return id.principal.OrganizationID, id.reason, true
	}
	return nil, "", false
}

// Restricted reports whether the context's caller has been through Restrict.
func Restricted(ctx context.Context) bool {
	id := identityFrom(ctx)
	return id != nil && id.limits != nil
}

// RestrictionAllows reports whether every list given to Restrict has a named permission, such as JOB_Reindex.
func RestrictionAllows(ctx context.Context, permission string) bool {
	id := identityFrom(ctx)
	return id == nil || !slices.ContainsFunc(id.limits, func(names []string) bool { return !slices.Contains(names, permission) })
}

// IsSystem reports whether a context's statements are not checked.
func IsSystem(ctx context.Context) bool {
	_, is := SystemReason(ctx)
	return is
}

// IsUser reports whether a context names a caller whose statements are checked.
func IsUser(ctx context.Context) bool { return identityFrom(ctx) != nil && !IsSystem(ctx) }

// isTrusted reports whether the kind is service code, which needs no grant.
func (k identityKind) isTrusted() bool { return k == system || k == organization }
