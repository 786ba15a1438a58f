package httpauth

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

const (
	maxNames     = 100
	maxNameBytes = 256
)

type access struct {
	UserID         any      `json:"user_id"`
	OrganizationID any      `json:"organization_id,omitempty"`
	ActorID        any      `json:"actor_id,omitempty"`
	Roles          []string `json:"roles"`
	Permissions    []string `json:"permissions"`
	Any            *bool    `json:"any,omitempty"`
	All            *bool    `json:"all,omitempty"`
}

// Permissions returns a handler that tells a front end what the caller holds:
//
//	{"user_id": 7, "roles": ["member"], "permissions": ["TABLE_Task_READ_USER"]}
//
// The roles are those that hold on all rows, and the permissions those that [gormown.Restrict]
// has left. organization_id and actor_id are added if the caller has them.
// A visitor has a null user_id and the role "anonymous".
//
// With ?any=a,b or ?all=a,b the answer also has "any" or "all", true or
// false. Each takes 1 to 100 names of up to 256 bytes; others, and an unknown name, are
// a 400. The answer is marked as not to be cached.
func Permissions(plugin *gormown.Plugin) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			WriteError(w, r, requestError{http.StatusMethodNotAllowed, "Use GET."})
			return
		}
		body, err := describe(r.Context(), plugin, r.URL.RawQuery)
		if err != nil {
			WriteError(w, r, err)
			return
		}
		write(w, http.StatusOK, "application/json", body)
	})
}

func describe(ctx context.Context, plugin *gormown.Plugin, rawQuery string) ([]byte, error) {
	held, err := allHeld(ctx, plugin)
	if err != nil {
		return nil, err
	}
	answer := access{Roles: rolesOf(ctx), Permissions: append([]string{}, held...)}
	if principal, ok := gormown.PrincipalFrom(ctx); ok {
		answer.UserID, answer.OrganizationID, answer.ActorID = principal.UserID, orNil(principal.OrganizationID), orNil(principal.ActorID)
	} else if organization, _, ok := authz.OrganizationFrom(ctx); ok {
		answer.OrganizationID = organization
	}
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return nil, badRequest("The query is malformed: %v.", err)
	}
	if answer.Any, err = check(ctx, query, "any", plugin.HasAny); err != nil {
		return nil, err
	}
	if answer.All, err = check(ctx, query, "all", plugin.HasAll); err != nil {
		return nil, err
	}
	return json.Marshal(answer)
}

func orNil(id any) any {
	if isZero(id) {
		return nil
	}
	return id
}

// allHeld starts again if a permission is deleted between listing and asking.
func allHeld(ctx context.Context, plugin *gormown.Plugin) (held []string, err error) {
	const attempts = 3
	for range attempts {
		var names []string
		for _, permission := range plugin.Permissions() {
			if isOffered(ctx, permission) {
				names = append(names, permission.ID)
			}
		}
		held, err = plugin.Held(ctx, names...)
		if _, deleted := errors.AsType[*gormown.UnknownPermissionError](err); !deleted {
			break
		}
	}
	return held, err
}

// isOffered keeps the level TEAM to the roles that the matrix gives it. On a table
// without teams those are fewer than the roles that hold it by a wider level.
func isOffered(ctx context.Context, permission gormown.Permission) bool {
	if _, trusted := authz.TrustedReason(ctx); trusted || permission.Category != gormown.CategoryTable || !strings.HasSuffix(permission.ID, "_TEAM") {
		return true
	}
	return slices.ContainsFunc(rolesOf(ctx), func(role string) bool { return slices.Contains(permission.Roles, role) })
}

// rolesOf returns the roles that hold on all rows. It is never nil.
func rolesOf(ctx context.Context) []string {
	if principal, ok := gormown.PrincipalFrom(ctx); ok {
		return append([]string{}, principal.Roles...)
	} else if _, trusted := authz.TrustedReason(ctx); trusted {
		return []string{}
	}
	return []string{"anonymous"}
}

// check answers for one parameter, or returns nil if it is absent.
func check(ctx context.Context, query url.Values, key string, has func(context.Context, ...string) (bool, error)) (*bool, error) {
	if !query.Has(key) {
		return nil, nil
	}
	names := strings.SplitN(strings.Join(query[key], ","), ",", maxNames+1)
	if len(names) > maxNames {
		return nil, badRequest("%q takes at most %d permissions.", key, maxNames)
	}
	for i, name := range names {
		if names[i] = strings.TrimSpace(name); names[i] == "" || len(names[i]) > maxNameBytes {
			return nil, badRequest("%q takes names of 1 to %d bytes, separated by commas.", key, maxNameBytes)
		}
	}
	held, err := has(ctx, names...)
	if unknown, ok := errors.AsType[*gormown.UnknownPermissionError](err); ok {
		// Its own text suggests names that the caller may not know of.
		return nil, badRequest("There is no permission %q.", unknown.Permission)
	}
	return &held, err
}

func badRequest(format string, args ...any) error {
	return requestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}
