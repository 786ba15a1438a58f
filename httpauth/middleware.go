package httpauth

import (
	"context"
	"log/slog"
	"net/http"
	"reflect"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// Options tunes [Middleware] and [ContextMiddleware], and [WriteError] for the requests that pass through them.
type Options struct {
	// Anonymous lets a request without a user through, under [gormown.AsAnonymous].
	Anonymous bool
	// Challenge is the WWW-Authenticate header of a 401. The default is "Bearer".
	Challenge string
	// Logger gets the errors whose text the client does not. The default is [slog.Default].
	Logger *slog.Logger
}

type optionsKey struct{}

// Middleware runs each request as the principal that identify returns.
//
// A principal with a zero UserID means that there is no user, which is a 401 unless
// Options.Anonymous is set. An error always ends the request, through [WriteError]:
// wrap [gormown.ErrNoPrincipal] for bad credentials. One that would be a 404, as from
// looking the user up, is a 401 too.
//
// Neither identify nor the handler sees an identity that the request's context had before.
func Middleware(identify func(*http.Request) (gormown.Principal, error), options Options) func(http.Handler) http.Handler {
	return ContextMiddleware(func(r *http.Request) (context.Context, error) {
		principal, err := identify(r)
		return gormown.WithPrincipal(r.Context(), principal), err
	}, options)
}

// ContextMiddleware is [Middleware] for any kind of caller. It runs each request in the context
// that identify returns, which must derive from the request's:
//
//	return gormown.Restrict(gormown.WithPrincipal(r.Context(), owner), key.Scopes...), nil // an API key
//	return gormown.AsOrganization(r.Context(), hook.OrganizationID, "webhook"), nil
//	return gormown.WithAttrs(gormown.AsAnonymous(r.Context()), map[string]any{"token": token}), nil
//
// A context that is nil, names no caller, or has a principal with a zero UserID means that there is
// no user. A visitor from [gormown.AsAnonymous] passes without Options.Anonymous.
func ContextMiddleware(identify func(*http.Request) (context.Context, error), options Options) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			// The zero principal may do nothing, and hides an outer one or AsSystem.
			r = r.WithContext(gormown.WithPrincipal(context.WithValue(r.Context(), optionsKey{}, options), gormown.Principal{}))
			ctx, err := identify(r)
			switch {
			case err != nil && problemOf(err).Status == http.StatusNotFound:
				WriteError(w, r, gormown.ErrNoPrincipal)
			case err != nil:
				WriteError(w, r, err)
			case hasCaller(ctx):
				next.ServeHTTP(w, r.WithContext(ctx))
			case options.Anonymous:
				next.ServeHTTP(w, r.WithContext(gormown.AsAnonymous(r.Context())))
			default:
				WriteError(w, r, gormown.ErrNoPrincipal)
			}
		})
	}
}

func hasCaller(ctx context.Context) bool {
	if principal := authz.PrincipalFrom(ctx); principal != nil {
		return !isZero(principal.UserID)
	}
	return authz.IsUser(ctx) || authz.IsSystem(ctx)
}

func isZero(id any) bool {
	v := reflect.ValueOf(id)
	for v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return !v.IsValid() || v.IsZero()
}
