package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

type withinKey struct{}

// Within narrows the store's calls to one organization, so that an administrator of the whole
// store sees and changes it as its own administrators do. It changes no identity and adds no right:
// an organization's administrator who names another organization is refused.
func Within(ctx context.Context, organizationID any) context.Context {
	return context.WithValue(ctx, withinKey{}, ID(organizationID))
}

// scope is the part of the store that one call works on.
type scope struct {
	// conn finds the records of conn.organization only, if that is set.
	conn
	// confined is set for a caller without Manage, who administers that organization and nothing else.
	confined bool
}

// authorize guards every method that lists or changes records, and decides its scope by the context alone.
func (s *Store) authorize(ctx context.Context) (scope, error) {
	if _, err := s.fresh(ctx); err != nil {
		return scope{}, err
	}
	held, err := s.plugin.Held(ctx, Manage, ManageOrganization)
	named, narrowed := ctx.Value(withinKey{}).(string)
	systemsOwn, _, asOrganization := authz.OrganizationFrom(ctx)
	caller, signedIn := gormown.PrincipalFrom(ctx)
	in := scope{conn: s.db.within(named), confined: true}
	switch {
	case err != nil || len(held) == 0 || asOrganization && !slices.Contains(held, ManageOrganization):
		return scope{}, s.requireManage(ctx)
	case asOrganization:
		in.organization = ID(systemsOwn)
	case slices.Contains(held, Manage):
		in.confined = false
	case signedIn:
		in.organization = ID(caller.OrganizationID)
	case !isSystem(ctx): // a visitor cannot choose an organization with Within
		return scope{}, s.requireManage(ctx)
	}
	switch {
	case narrowed && named == "" || checkText("id", in.organization) != nil:
		return scope{}, fmt.Errorf("%w: the organization's id is empty, zero or malformed", ErrInvalid)
	case in.confined && (in.organization == "" || narrowed && named != in.organization):
		return scope{}, s.requireManage(ctx)
	}
	return in, nil
}

// authorizeWholeStore guards what an organization's administrators may not read.
func (s *Store) authorizeWholeStore(ctx context.Context) error {
	in, err := s.authorize(ctx)
	if in.confined {
		return s.requireManage(ctx)
	}
	return err
}

// requireManage returns the refusal of a caller who is known to lack Manage.
func (s *Store) requireManage(ctx context.Context) error {
	if err := s.plugin.Require(ctx, Manage); err != nil {
		return err
	}
	return s.deny(ctx, "the caller administers one organization at most", "do this as a holder of "+Manage)
}

// deny returns a refusal, and tells the plugin's Config.Audit of it.
func (s *Store) deny(ctx context.Context, reason, hint string) error {
	return authz.Of(s.plugin).Refuse(ctx, &authz.Error{Kind: authz.ErrDenied, Reason: reason, Hint: hint})
}

// reader authorizes a method that only reads. An organization's administrator must still be one according to the store.
func (s *Store) reader(ctx context.Context) (scope, error) {
	in, err := s.authorize(ctx)
	if err == nil && in.confined {
		_, err = s.verify(ctx, in)
	}
	if err != nil {
		return scope{}, err
	}
	return in, nil
}

// verify requires the scope's permission of the caller as the store has them now, since their request
// may have begun before they lost a role. It returns a context with that principal.
func (s *Store) verify(ctx context.Context, in scope) (context.Context, error) {
	was, signedIn := gormown.PrincipalFrom(ctx)
	if !signedIn {
		return ctx, nil
	}
	now, err := storedCaller(ctx, in.conn, was)
	if err != nil {
		return nil, err
	}
	ctx = renewed(ctx, was, now)
	switch {
	case !in.confined:
		return ctx, s.plugin.Require(ctx, Manage)
	case ID(now.OrganizationID) != in.organization:
		return nil, ErrNotMember
	}
	return ctx, s.plugin.Require(ctx, ManageOrganization)
}

// renewed returns a context with a caller's principal as it is now, and with what their request added to the one that it was.
func renewed(ctx context.Context, was, now gormown.Principal) context.Context {
	now.UserID, now.ActiveTeamID, now.ActorID = was.UserID, was.ActiveTeamID, was.ActorID
	return authz.KeepLimits(gormown.WithPrincipal(ctx, now), ctx)
}

// isSystem reports whether the caller is service code: AsSystem or AsOrganization, restricted or not.
func isSystem(ctx context.Context) bool {
	_, is := authz.TrustedReason(ctx)
	return is
}

// storedCaller returns what a caller holds now in the organization that their principal names.
// A caller whom the store has never known stays as they are.
func storedCaller(ctx context.Context, c conn, was gormown.Principal) (gormown.Principal, error) {
	id, organization := ID(was.UserID), ID(was.OrganizationID)
	if checkText("id", id) != nil {
		return was, nil
	}
	seats, err := holders(ctx, c, []string{id})
	home, known := seats[seat{user: id}]
	if err == nil && !known {
		var last int64
		last, err = lastEntry(ctx, c, users.kind, id)
		home.disabled = last > 0
	}
	guest, isGuest := seats[seat{id, organization}]
	switch {
	case err != nil:
		return was, err
	case home.disabled:
		return was, fmt.Errorf("%w: the caller has been deleted or disabled", gormown.ErrNoPrincipal)
	case !known:
		return was, nil
	case isGuest:
		return guest.Principal, nil
	case organization == ID(home.OrganizationID):
		return home.Principal, nil
	}
	if own, err := keepsOwnOrganizations(ctx, c, id, organization); own || err != nil {
		return home.Principal, err
	}
	return was, ErrNotMember
}

// keepsOwnOrganizations reports whether a principal's organization comes from the application rather than from
// the store: by its audit entries, the user has never been in it. The roles of their home organization then count.
func keepsOwnOrganizations(ctx context.Context, c conn, user, organization string) (bool, error) {
	quoted, err := json.Marshal(organization)
	if err != nil {
		return false, fmt.Errorf("store: %w", err)
	}
	entry, err := selectOne(ctx, c, itself[int64], `SELECT id FROM gormown_audit WHERE kind = $1 AND subject = $2
		AND (replace(old_value, $3, '') <> old_value OR replace(new_value, $3, '') <> new_value) LIMIT 1`, users.kind, user, `"OrganizationID":`+string(quoted))
	return err == nil && entry == nil, err
}

// claim gives a record that is saved inside an organization to that organization.
func (in scope) claim(kind string, organizationID *string) error {
	if err := checkReferences(organizationID); err != nil || in.organization == "" {
		return err
	}
	if *organizationID != "" && *organizationID != in.organization {
		return fmt.Errorf("%w: the %s cannot be given to another organization from inside this one", ErrInvalid, kind)
	}
	*organizationID = in.organization
	return nil
}
