package admin

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// scopeParameter names the organization that a platform administrator works in. Every link keeps it.
const scopeParameter = "in"

// scope is the part of the store that a request works on: all of it, or one organization.
// The store applies it, to every call that is made with the visit's context.
type scope struct {
	// platform is set if the viewer holds store.Manage.
	platform bool
	// organization is zero for the whole store.
	organization store.Organization
}

func (s scope) inOrganization() bool { return s.organization.ID != "" }

// enterScope keeps an organization's administrator inside their own, and lets a platform administrator choose one.
func (v *visit) enterScope(viewer gormown.Principal) (err error) {
	id := v.query.Get(scopeParameter)
	if !v.platform {
		if id = store.ID(viewer.OrganizationID); id == "" {
			return reject(http.StatusForbidden, "You are not working in an organization.")
		}
	} else if id == "" || v.routes[v.route].audience != allAdministrators {
		return nil
	}
	v.ctx = store.Within(v.ctx, id)
	v.organization, err = v.Store.Organization(v.ctx, id)
	return err
}

// inside returns the visit as it would be in one organization, for links and records of that organization.
func (v *visit) inside(organization store.Organization) *visit {
	inner := *v
	inner.organization, inner.ctx, inner.names = organization, store.Within(v.ctx, organization.ID), map[[2]string]string{}
	return &inner
}

// mayOpen reports whether the viewer may use a route.
func (v *visit) mayOpen(route string) bool {
	return v.platform || v.routes[route].audience == allAdministrators
}

// scopeFields are the hidden fields by which a GET form stays in the chosen organization.
func (v *visit) scopeFields() map[string]string {
	if v.platform && v.inOrganization() {
		return map[string]string{scopeParameter: v.organization.ID}
	}
	return map[string]string{}
}

// as returns a context for questions about another user. No statement runs in it.
// It takes the user's record, so that the store has already decided that the viewer may see them.
func (v *visit) as(user store.User) (context.Context, gormown.Principal, error) {
	principal, err := v.principalOf(user.ID)
	return gormown.WithPrincipal(v.ctx, principal), principal, err
}

// principalOf never answers with the roles and teams that a user has in another organization.
func (v *visit) principalOf(userID string) (gormown.Principal, error) {
	isHere := func(p gormown.Principal) bool { return store.ID(p.OrganizationID) == v.organization.ID }
	switch {
	case !v.inOrganization():
		return v.Resolve(v.ctx, userID)
	case v.ResolveIn != nil:
		principal, err := v.ResolveIn(v.ctx, userID, v.organization.ID)
		if err != nil || !isHere(principal) {
			return gormown.Principal{}, cmp.Or(err, fmt.Errorf("admin: ResolveIn returned a principal outside the organization %q", v.organization.ID))
		}
		return principal, nil
	}
	if principal, err := v.Resolve(v.ctx, userID); err == nil && isHere(principal) {
		return principal, nil
	}
	return v.Store.PrincipalIn(v.ctx, userID, v.organization.ID)
}

// organizationPicker adds the choice of a record's organization, unless the request works inside one.
func (f *form) organizationPicker(label, hint string, id *string) error {
	if f.v.inOrganization() {
		return nil
	}
	return f.picker(field{Name: "organization", Label: label, Hint: hint}, organizations, id)
}

// organizationColumn heads the column that names each record's organization. A list inside one leaves it out.
const organizationColumn = "Organization"
