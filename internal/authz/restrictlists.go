package authz

import "context"

// RestrictLists returns each list that Restrict has put on the context's caller. They must not be changed.
func RestrictLists(ctx context.Context) [][]string {
	if id := identityFrom(ctx); id != nil {
		return id.limits
	}
	return nil
}
