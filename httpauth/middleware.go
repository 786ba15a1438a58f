package httpauth

import (
	"context"
	"log/slog"
	"net/http"
	"reflect"

	"github.com/gormown/gormown"
)

// Options tunes [Middleware], and [WriteError] for the requests that pass through it.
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
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			ctx := context.WithValue(r.Context(), optionsKey{}, options)
			// The zero principal may do nothing, and hides an outer one or AsSystem.
			r = r.WithContext(gormown.WithPrincipal(ctx, gormown.Principal{}))
			principal, err := identify(r)
			switch {
			case err != nil && problemOf(err).Status == http.StatusNotFound:
				WriteError(w, r, gormown.ErrNoPrincipal)
			case err != nil:
				WriteError(w, r, err)
			case !isZero(principal.UserID):
				next.ServeHTTP(w, r.WithContext(gormown.WithPrincipal(ctx, principal)))
			case options.Anonymous:
				next.ServeHTTP(w, r.WithContext(gormown.AsAnonymous(ctx)))
			default:
				WriteError(w, r, gormown.ErrNoPrincipal)
			}
		})
	}
}

func isZero(id any) bool {
	v := reflect.ValueOf(id)
	for v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return !v.IsValid() || v.IsZero()
}
