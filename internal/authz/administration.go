package authz

import (
	"context"

	"github.com/gormown/gormown/internal/policy"
)

// KeepLimits returns a context with the caller of next, under the restrictions that the caller of previous has.
// It is for code that resolves a caller again: a new principal alone would start without restrictions.
func KeepLimits(next, previous context.Context) context.Context {
	if !Restricted(previous) {
		return next
	}
	return amend(next, func(id *identity) { id.limits = identityFrom(previous).limits })
}

// MayGrantToMember is MayGrant under AsOrganization, for a user whose unit and teams are known to be that organization's.
func (r *Request) MayGrantToMember(from, to policy.Principal) error {
	if err := r.caller.requireIdentity(nil); err != nil {
		return err
	}
	return excessError(r.policy.ExcessOfGrantToMember(r.caller.granter(), from, to))
}
