package gormown

import (
	"context"
	"reflect"
	"slices"
	"sync/atomic"
)

// Principal is a signed-in caller.
//
// An id is a uuid, an integer or a string, and is converted to the type of each
// column that it is compared with. A zero id or address is missing, and matches nothing.
type Principal struct {
	UserID any
	Email  string
	// Roles hold on all rows. A name that the policy lacks grants nothing.
	Roles []string
	Teams []Membership
	// ActiveTeamID is the one of Teams that the caller works in, if any.
	ActiveTeamID                   any
	BusinessUnitID, OrganizationID any
	// Attrs are the values of {{user.data.*}} in a policy.
	Attrs map[string]any
}

// Membership is a caller's place in one team.
type Membership struct {
	TeamID any
	// Roles hold on this team's rows only.
	Roles []string
}

type identityKind uint8

const (
	nobody identityKind = iota
	signedIn
	anonymous
	system
)

// identity is what a context says of its caller.
type identity struct {
	kind      identityKind
	principal Principal
	reason    string
	// own marks the plugin's own use of the system, which is not audited.
	own bool
	// resolved is the identity under the policy that it last met.
	resolved atomic.Pointer[caller]
}

type identityKey struct{}

func identityFrom(ctx context.Context) *identity {
	if ctx == nil {
		return nil
	}
	id, _ := ctx.Value(identityKey{}).(*identity)
	return id
}

// WithPrincipal returns a context whose statements run as the principal. It keeps
// a copy, so later changes to the principal's slices and maps have no effect.
//
// Of WithPrincipal, [AsAnonymous] and [AsSystem], the innermost wins.
func WithPrincipal(ctx context.Context, p Principal) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: signedIn, principal: p.clone()})
}

// PrincipalFrom returns a copy of the context's principal. It reports false if
// there is none, and under [AsAnonymous] and [AsSystem].
func PrincipalFrom(ctx context.Context) (Principal, bool) {
	if id := identityFrom(ctx); id != nil && id.kind == signedIn {
		return id.principal.clone(), true
	}
	return Principal{}, false
}

// AsAnonymous returns a context for a visitor who has not signed in, and who
// holds the role "anonymous" and no other.
func AsAnonymous(ctx context.Context) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: anonymous})
}

// AsSystem returns a context whose statements are neither checked nor stamped, for
// migrations and trusted jobs. A [BaseEntity] still gets its key.
func AsSystem(ctx context.Context, reason string) context.Context {
	return context.WithValue(ctx, identityKey{}, &identity{kind: system, reason: reason})
}

func (p Principal) clone() Principal {
	p.Roles, p.Teams = slices.Clone(p.Roles), slices.Clone(p.Teams)
	for i := range p.Teams {
		team := &p.Teams[i]
		team.TeamID, team.Roles = detach(team.TeamID, 0), slices.Clone(team.Roles)
	}
	p.UserID, p.ActiveTeamID = detach(p.UserID, 0), detach(p.ActiveTeamID, 0)
	p.BusinessUnitID, p.OrganizationID = detach(p.BusinessUnitID, 0), detach(p.OrganizationID, 0)
	if p.Attrs != nil {
		p.Attrs, _ = detach(p.Attrs, 0).(map[string]any)
	}
	return p
}

// deepestAttr ends the copying of attributes that hold themselves.
const deepestAttr = 16

// detach copies the pointers, slices and maps of a value.
func detach(value any, depth int) any {
	v := reflect.ValueOf(value)
	kind := v.Kind()
	if kind != reflect.Pointer && kind != reflect.Slice && kind != reflect.Map || v.IsNil() || depth > deepestAttr {
		return value
	}
	inner := func(v reflect.Value) reflect.Value {
		if clone := detach(v.Interface(), depth+1); clone != nil {
			return reflect.ValueOf(clone)
		}
		return v
	}
	var clone reflect.Value
	switch kind {
	case reflect.Pointer:
		clone = reflect.New(v.Type().Elem())
		clone.Elem().Set(v.Elem())
	case reflect.Slice:
		clone = reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		for i := range v.Len() {
			clone.Index(i).Set(inner(v.Index(i)))
		}
	default:
		clone = reflect.MakeMapWithSize(v.Type(), v.Len())
		for key, item := range v.Seq2() {
			clone.SetMapIndex(key, inner(item))
		}
	}
	return clone.Interface()
}
