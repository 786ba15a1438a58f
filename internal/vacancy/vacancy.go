// Package vacancy lets the store tell the dashboard which organizations a change leaves without an administrator.
package vacancy

import "context"

type key struct{}

// Watch returns a context whose changes to the store put the ids of such organizations into a list.
// The list means nothing if the change fails.
func Watch(ctx context.Context, organizations *[]string) context.Context {
	return context.WithValue(ctx, key{}, organizations)
}

// Watcher returns the list that was given to Watch, or nil.
func Watcher(ctx context.Context) *[]string {
	organizations, _ := ctx.Value(key{}).(*[]string)
	return organizations
}
