package store

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policy"
)

// holdersOfRole selects the users whom a change to a role affects.
const holdersOfRole = `SELECT user_id FROM gormown_user_roles WHERE role = $1 UNION SELECT user_id FROM gormown_guest_roles WHERE role = $1
	UNION SELECT user_id FROM gormown_memberships WHERE role = $1 OR team_id IN (SELECT team_id FROM gormown_team_roles WHERE role = $1)
	UNION SELECT user_id FROM gormown_organization_memberships WHERE role = $1 OR team_id IN (SELECT team_id FROM gormown_organization_team_roles WHERE role = $1)`

// affectingAll is affecting for the users that a query selects. What a role gives
// can depend on the holder's other roles, so it is not enough to judge it alone.
func (c *change) affectingAll(query, arg string, apply func() error) error {
	if c.unbounded {
		return apply()
	}
	ids, err := selectAll(c.ctx, c.conn, itself[string], query, arg)
	if err != nil {
		return err
	}
	return c.affecting(ids, apply)
}

// affecting applies a change to some users, and refuses it if one gains, in any organization, what the caller does not hold.
// A disabled user gains as any other does, and gains all once more on being enabled.
func (c *change) affecting(userIDs []string, apply func() error) error {
	if c.unbounded {
		return apply()
	}
	before, err := holders(c.ctx, c.conn, userIDs)
	if err == nil {
		err = apply()
	}
	if err != nil {
		return err
	}
	after, err := holders(c.ctx, c.conn, userIDs)
	if err != nil {
		return err
	}
	judged := map[string]bool{}
	for _, at := range slices.SortedFunc(maps.Keys(after), compareSeats) {
		from, to := before[at], after[at]
		if reflect.DeepEqual(from, to) {
			continue
		}
		if _, wasHere := before[at]; !wasHere {
			from.Email = before[seat{user: at.user}].Email // a user who is admitted had their email before
		}
		if from.disabled && !to.disabled {
			from = holder{}
		}
		if key := regrouping(from.Principal, to.Principal); !judged[key] {
			if err := c.mayHandOut(from.Principal, to.Principal); err != nil {
				return err
			}
			judged[key] = true
		}
	}
	return nil
}

func compareSeats(a, b seat) int {
	return cmp.Or(cmp.Compare(a.user, b.user), cmp.Compare(a.organization, b.organization))
}

// regrouping is alike for users whom a change of roles and teams gives the same.
func regrouping(from, to gormown.Principal) string {
	return fmt.Sprintf("%q %q %q %q %q", from.Roles, to.Roles, from.Teams, to.Teams, to.OrganizationID)
}

// mayHandOut judges what one user gains in one organization.
// It refuses a role that does not fit this program: in another release it may grant more than shows here.
func (c *change) mayHandOut(from, to gormown.Principal) error {
	if c.confined && !slices.Equal(c.storeWide(from), c.storeWide(to)) {
		return c.denyStoreWide()
	}
	unfit := func(had []string) func(string) bool {
		return func(role string) bool {
			return c.current.Load().problems[partKey{kindRole, role}] != "" && !slices.Contains(had, role)
		}
	}
	gains := slices.ContainsFunc(to.Roles, unfit(from.Roles))
	for _, team := range to.Teams {
		var had []string
		if i := slices.IndexFunc(from.Teams, func(m gormown.Membership) bool { return m.TeamID == team.TeamID }); i >= 0 {
			had = from.Teams[i].Roles
		}
		gains = gains || slices.ContainsFunc(team.Roles, unfit(had))
	}
	if gains {
		return c.requireGrantAny()
	}
	if _, _, asOrganization := authz.OrganizationFrom(c.ctx); asOrganization {
		engine := authz.Of(c.plugin)
		internal := func(p gormown.Principal) policy.Principal {
			return *authz.PrincipalFrom(gormown.WithPrincipal(c.ctx, p))
		}
		return engine.Refuse(c.ctx, engine.Request(c.ctx, nil).MayGrantToMember(internal(from), internal(to)))
	}
	return c.plugin.MayGrant(c.ctx, from, to)
}

// mayAdd judges the roles that a team gains, whoever its members are or will be.
func (c *change) mayAdd(organization string, held, roles []string) error {
	added := slices.DeleteFunc(slices.Clone(roles), func(role string) bool { return slices.Contains(held, role) })
	if c.unbounded || len(added) == 0 {
		return nil
	}
	id := orNil(organization)
	return c.mayHandOut(gormown.Principal{Roles: held, OrganizationID: id}, gormown.Principal{Roles: slices.Concat(held, added), OrganizationID: id})
}

// mayWidenUnits judges a change to the tree of units, by which a user may reach the rows of any other unit.
func (c *change) mayWidenUnits() error {
	if !c.confined {
		return c.requireGrantAny()
	}
	ids, err := selectAll(c.ctx, c.conn, itself[string], `SELECT id FROM gormown_users WHERE organization_id = $1 AND unit_id <> ''
		UNION SELECT user_id FROM gormown_guests WHERE organization_id = $1 AND unit_id <> ''`, c.organization)
	if err != nil {
		return err
	}
	seats, err := holders(c.ctx, c.conn, ids)
	judged, anyUnit := map[string]bool{}, uuid.NewString()
	for _, h := range seats {
		if key := regrouping(h.Principal, h.Principal); err == nil && ID(h.OrganizationID) == c.organization && !judged[key] {
			moved := h.Principal
			moved.BusinessUnitID = anyUnit
			judged[key], err = true, c.mayHandOut(h.Principal, moved)
		}
	}
	return err
}
