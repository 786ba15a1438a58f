package authz

import "context"

// AsPlugin returns a context for work that the plugin asks of a program, such as storing an audit record.
// Its statements are not checked, and are not reported as unchecked.
func AsPlugin(ctx context.Context, reason string) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: system, reason: reason, internal: true})
}
