package authz

import "context"

// KeepLimits returns a context with the caller of next, under the restrictions that the caller of previous has.
// It is for code that resolves a caller again: a new principal alone would start without restrictions.
func KeepLimits(next, previous context.Context) context.Context {
	if !Restricted(previous) {
		return next
	}
	return amend(next, func(id *identity) { id.limits = identityFrom(previous).limits })
}
