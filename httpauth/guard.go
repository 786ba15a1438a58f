package httpauth

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/gormown/gormown"
)

// RequireAll guards a route: the caller must hold all of the permissions. A 403 names
// the first that is missing. An unknown permission, or none at all, is a 500.
func RequireAll(plugin *gormown.Plugin, permissions ...string) func(http.Handler) http.Handler {
	return guard(permissions, func(ctx context.Context, permissions []string) error {
		if held, err := plugin.HasAll(ctx, permissions...); held || err != nil {
			return err
		}
		for _, permission := range permissions {
			if err := plugin.Require(ctx, permission); err != nil {
				return err
			}
		}
		return nil
	})
}

// RequireAny guards a route: the caller must hold one of the permissions. A 403 names
// the first. An unknown permission, or none at all, is a 500, whatever else is held.
func RequireAny(plugin *gormown.Plugin, permissions ...string) func(http.Handler) http.Handler {
	return guard(permissions, func(ctx context.Context, permissions []string) error {
		if held, err := plugin.HasAny(ctx, permissions...); held || err != nil {
			return err
		}
		return plugin.Require(ctx, permissions[0]) // makes the refusal, and reports it to Config.Audit
	})
}

// guard checks the names on each request, because the policy can change.
func guard(permissions []string, check func(context.Context, []string) error) func(http.Handler) http.Handler {
	permissions = slices.Clone(permissions)
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if len(permissions) == 0 {
				WriteError(w, r, errors.New("httpauth: a guard needs at least one permission"))
			} else if err := check(r.Context(), permissions); err != nil {
				WriteError(w, r, err)
			} else {
				next.ServeHTTP(w, r)
			}
		})
	}
}
