package gormown

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/clone"
)

// Principal is a signed-in caller.
//
// An id is a uuid, an integer or a string, and is converted to the type of each
// column that it is compared with. A zero id or email is missing, and matches nothing.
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
	// ActorID is who is really acting, when staff impersonate this user. It changes no answer. It goes
	// into audit events, and into the fields tagged createdby:"actor" or updatedby:"actor".
	ActorID any
}

// Membership is a caller's place in one team.
type Membership struct {
	TeamID any
	// Roles hold on this team's rows only.
	Roles []string
}

// WithPrincipal returns a context whose statements run as the principal. It keeps
// a copy, so later changes to the principal's slices and maps have no effect.
//
// Of WithPrincipal, [AsAnonymous], [AsOrganization] and [AsSystem], the innermost wins.
// It starts afresh, without what [Restrict] and [WithAttrs] did to an outer one.
func WithPrincipal(ctx context.Context, p Principal) context.Context {
	return authz.WithPrincipal(ctx, p.internal())
}

// PrincipalFrom returns a copy of the context's principal. It reports false if
// there is none, and under [AsAnonymous], [AsOrganization] and [AsSystem].
func PrincipalFrom(ctx context.Context) (Principal, bool) {
	if p := authz.PrincipalFrom(ctx); p != nil {
		return publicPrincipal(p), true
	}
	return Principal{}, false
}

// AsAnonymous returns a context for a visitor who has not signed in, and who
// holds the role "anonymous" and no other.
func AsAnonymous(ctx context.Context) context.Context { return authz.AsAnonymous(ctx) }

// AsSystem returns a context whose statements are neither checked nor stamped, for
// migrations and trusted jobs. A [BaseEntity] still gets its key.
func AsSystem(ctx context.Context, reason string) context.Context { return authz.AsSystem(ctx, reason) }

// AsOrganization returns a context for the system inside one organization, such as a customer's nightly job. It reaches
// all fields of that organization's rows. Common rows, and entities that belong to no organization, it only reads.
// A new row gets the organization and no user. Its statements are audited like those under [AsSystem].
func AsOrganization(ctx context.Context, organizationID any, reason string) context.Context {
	return authz.AsOrganization(ctx, clone.Value(organizationID), reason)
}

// Restrict narrows the context's caller, the system included, to some actions and named permissions:
// "Deal.read", "Deal.*", "*.read", "JOB_Reindex". It never adds a right. Nested lists intersect, and an empty
// one allows nothing. With an unknown name in the list, every call fails with an [*UnknownPermissionError].
func Restrict(ctx context.Context, allowed ...string) context.Context {
	return authz.Restrict(ctx, slices.Clone(allowed))
}

// WithAttrs adds values for {{user.data.*}} to the context's caller, a visitor too. They replace
// the attributes of the same names. It keeps a copy of the map.
func WithAttrs(ctx context.Context, attrs map[string]any) context.Context {
	return authz.WithAttrs(ctx, cloneAttrs(attrs))
}

// SystemReason returns the reason of a context from [AsSystem]. It reports false for any
// context whose statements are checked, which includes the system under [Restrict] or [AsOrganization].
func SystemReason(ctx context.Context) (string, bool) { return authz.SystemReason(ctx) }

// Directory says where users and business units belong. Without one, a row stays
// in its unit when it is handed to another user, and ASSIGN at BUSINESSUNIT or
// ORGANIZATION reaches nobody but the caller.
//
// Its methods get a handle that runs unchecked, on the connection or in the
// transaction of the statement that asks. With dbresolver, a statement that has no
// transaction opens one on the primary for them. An error fails that statement.
type Directory interface {
	// Locate returns one Placement for each user, in order; the zero one for an
	// unknown user. The ids are strings (also for uuids) or int64s.
	Locate(tx *gorm.DB, userIDs []any) ([]Placement, error)
	// Units lists the units of an organization, given as the principal has it.
	Units(tx *gorm.DB, organizationID any) ([]Unit, error)
}

// TenantDirectory is a Directory that also knows teams, and users who belong to several organizations.
// Behind the wall between organizations, a row's new owners must belong to the caller's.
type TenantDirectory interface {
	Directory
	// LocateIn is asked about the users whom Locate places outside the caller's organization. For a user who
	// also belongs to that organization it gives their place there, and for any other what Locate gives.
	LocateIn(tx *gorm.DB, organizationID any, userIDs []any) ([]Placement, error)
	// HasTeams says for each team, in order, whether it may own rows of the organization.
	HasTeams(tx *gorm.DB, organizationID any, teamIDs []any) ([]bool, error)
}

// Placement is where a user belongs.
type Placement struct{ BusinessUnitID, OrganizationID any }

// Unit is a business unit. ParentID is nil for one at the top.
type Unit struct{ ID, ParentID any }
