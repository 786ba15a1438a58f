package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// A user's home organization is in gormown_users. In each further organization the user is a guest:
// a full member, whose unit, attributes and roles there are in gormown_guests and gormown_guest_roles.

// Admit adds an existing user to one more organization, with roles there. Call it when the user accepts
// an invitation. It needs [Manage], [gormown.AsSystem] or [gormown.AsOrganization]. An organization's own
// administrators are refused, since they could otherwise find and read the users of other organizations.
func (s *Store) Admit(ctx context.Context, userID, organizationID any, roles ...string) error {
	return s.change(ctx, func(c *change) error {
		if c.confined && !isSystem(ctx) {
			return c.deny(ctx, "an organization's administrators cannot add a user of another organization", "invite the user, and call Admit under AsOrganization when they accept")
		}
		organization, err := organizations.need(ctx, c.conn, organizationID)
		if err != nil {
			return err
		}
		home, err := users.need(ctx, c.within(""), userID)
		if err != nil {
			return err
		}
		switch member, err := users.find(ctx, c.within(organization.ID), home.ID); {
		case err != nil:
			return err
		case member != nil:
			return fmt.Errorf("%w: the user %q belongs to %q already", ErrConflict, cmp.Or(home.Name, home.Email, home.ID), organization.Name)
		}
		last, err := lastEntry(ctx, c.conn, users.kind, home.ID)
		if err != nil {
			return err
		}
		guest := User{ID: home.ID, Name: home.Name, Email: home.Email, Disabled: home.Disabled, OrganizationID: organization.ID, Roles: sortedSet(roles), Version: last + 1}
		return c.affecting([]string{home.ID}, func() error { return c.putGuest(nil, &guest, "") })
	})
}

// putGuest stores what a user is in an organization other than their home. old is nil if they are new there.
func (c *change) putGuest(old, u *User, attrs string) error {
	var held []string
	if old != nil {
		held = old.Roles
	}
	err := c.checkRoles(u.Roles, held)
	if err == nil {
		err = c.dropGuest(u.ID, u.OrganizationID)
	}
	if err == nil {
		err = c.exec(c.ctx, `INSERT INTO gormown_guests VALUES ($1, $2, $3, $4, $5)`, u.ID, u.OrganizationID, u.UnitID, attrs, u.Version)
	}
	for _, role := range u.Roles {
		if err == nil {
			err = c.exec(c.ctx, `INSERT INTO gormown_guest_roles VALUES ($1, $2, $3)`, u.ID, u.OrganizationID, role)
		}
	}
	if err != nil {
		return err
	}
	return c.recordUser(old, u)
}

// dropGuest removes a guest's record and roles, and leaves their teams.
func (c *change) dropGuest(user, organization string) error {
	return errors.Join(
		c.exec(c.ctx, `DELETE FROM gormown_guests WHERE user_id = $1 AND organization_id = $2`, user, organization),
		c.exec(c.ctx, `DELETE FROM gormown_guest_roles WHERE user_id = $1 AND organization_id = $2`, user, organization),
	)
}

// leaveTeams takes a user out of all teams of an organization.
func (c *change) leaveTeams(user, organization string) error {
	return c.exec(c.ctx, `DELETE FROM gormown_organization_memberships WHERE user_id = $1 AND organization_id = $2`, user, organization)
}

// moveHome ends what a user had in their old home organization. If they were a guest in the new one,
// their home record now counts there, and they keep their teams.
func (c *change) moveHome(user, from, to string) error {
	if from == to {
		return nil
	}
	return steps(func() error { return c.leaveTeams(user, from) }, func() error { return c.dropGuest(user, to) })
}

// checkOwnUser refuses a change, made inside an organization, to what a user is outside of it.
func (c *change) checkOwnUser(old, next *User, isGuest bool) error {
	changesUser := old.Name != next.Name || old.Email != next.Email || old.Disabled != next.Disabled
	if !isGuest && !c.confined {
		return nil
	}
	seats, err := holders(c.ctx, c.conn, []string{old.ID})
	if err != nil {
		return err
	}
	here := seat{user: old.ID}
	if isGuest {
		here.organization = c.organization
	}
	administers := c.confined && len(c.storeWide(seats[here].Principal)) > 0
	if changesUser && (len(seats) > 1 || administers) || administers && !sameAttrs(old.Attrs, next.Attrs) {
		return c.deny(c.ctx, "the change would alter what the user is outside of this organization",
			"change their roles, unit or teams, or remove them; the rest takes "+Manage+" and the whole store")
	}
	return nil
}

// removeFromOrganization takes a user out of the scope's organization. It deletes a user who has no other.
func (c *change) removeFromOrganization(member User) error {
	seats, err := holders(c.ctx, c.conn, []string{member.ID})
	if err != nil {
		return err
	}
	here, isGuest := seats[seat{member.ID, c.organization}]
	if !isGuest {
		here = seats[seat{user: member.ID}]
	}
	switch {
	case c.confined && len(c.storeWide(here.Principal)) > 0:
		return c.denyStoreWide()
	case len(seats) == 1:
		return c.deleteUser(member)
	}
	if err := steps(func() error { return c.leaveTeams(member.ID, c.organization) }, func() error { return c.recordUser(&member, nil) }); err != nil {
		return err
	}
	if isGuest {
		return c.dropGuest(member.ID, c.organization)
	}
	return c.leaveHome(member)
}

// leaveHome takes a user out of their home organization, and out of the teams of no organization, which counted there.
//
// Behind the wall, one of their other organizations becomes their home. A user without one
// could write the rows that are common to all, and no organization may bring that about.
func (c *change) leaveHome(old User) error {
	next := User{ID: old.ID, Name: old.Name, Email: old.Email, Disabled: old.Disabled}
	if c.plugin.Policy().IsolateOrganizations {
		other, err := selectOne(c.ctx, c.conn, itself[string], `SELECT min(organization_id) FROM gormown_guests WHERE user_id = $1`, old.ID)
		if err == nil {
			next, err = users.need(c.ctx, c.within(*other), old.ID)
		}
		if err != nil {
			return err
		}
	}
	next.Version = max(next.Version, old.Version+1) // the new home keeps its version, unless a save of the old record could pass for it
	return steps(
		func() error {
			return c.exec(c.ctx, `UPDATE gormown_users SET organization_id = $2, unit_id = $3, version = $4,
				attrs = COALESCE((SELECT attrs FROM gormown_guests WHERE user_id = $1 AND organization_id = $5), '') WHERE id = $6`,
				old.ID, next.OrganizationID, next.UnitID, next.Version, next.OrganizationID, old.ID)
		},
		func() error { return c.setRoles("gormown_user_roles", "user_id", old.ID, next.Roles) },
		func() error { return c.execAll(old.ID, `DELETE FROM gormown_memberships WHERE user_id = $1`) },
		func() error { return c.dropGuest(old.ID, next.OrganizationID) },
		func() error { return c.recordUser(&old, &next) },
	)
}

// OrganizationsOf lists a user's organizations by name. A signed-in user may ask for their own without
// any permission. For anyone else it takes an administrator, and inside an organization it lists that one only.
func (s *Store) OrganizationsOf(ctx context.Context, userID any, q Query) (page Page[Organization], err error) {
	in := scope{conn: s.db}
	caller, signedIn := gormown.PrincipalFrom(ctx)
	if signedIn && ID(caller.UserID) == ID(userID) && !authz.Restricted(ctx) && ctx.Value(withinKey{}) == nil {
		_, err = s.Principal(ctx, userID)
	} else if in, err = s.reader(ctx); err == nil {
		_, err = users.need(ctx, in.conn, userID)
	}
	if err != nil {
		return page, err
	}
	return organizations.page(ctx, in.conn, q,
		`id IN (SELECT organization_id FROM gormown_users WHERE id = $1 UNION ALL SELECT organization_id FROM gormown_guests WHERE user_id = $1)`, ID(userID))
}

// storeWide returns those of Manage and GrantAny that a principal holds, or would hold in one of their teams.
func (s *Store) storeWide(p gormown.Principal) []string {
	roles := slices.Clone(p.Roles)
	for _, team := range p.Teams {
		roles = append(roles, team.Roles...)
	}
	return slices.DeleteFunc([]string{Manage, GrantAny}, func(permission string) bool {
		return !slices.ContainsFunc(roles, func(role string) bool {
			has, _ := s.plugin.RoleHas(role, permission) // an unknown role holds nothing
			return has
		})
	})
}

func (c *change) denyStoreWide() error {
	return c.deny(c.ctx, "the change would give or take "+Manage+" or "+GrantAny+", which reach beyond this organization", "ask an administrator of the whole store")
}
