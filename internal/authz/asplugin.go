package authz

import "context"

// AsPlugin returns a context for work that the plugin asks of a program, such as storing an audit record.
// Its statements are neither checked nor audited.
func AsPlugin(ctx context.Context, reason string) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: system, reason: reason, internal: true})
}

// IsPlugin reports whether a context is from AsPlugin.
func IsPlugin(ctx context.Context) bool {
	id := identityFrom(ctx)
	return id != nil && id.internal
}
