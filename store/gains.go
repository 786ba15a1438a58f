package store

import (
	"fmt"
	"slices"

	"github.com/gormown/gormown"
)

// The queries that select the users whom a change to a team or a role affects.
const (
	membersOfTeam = `SELECT user_id FROM gormown_memberships WHERE team_id = $1 AND role = ''`
	holdersOfRole = `SELECT user_id FROM gormown_user_roles WHERE role = $1 UNION SELECT user_id FROM gormown_memberships
		WHERE role = $1 OR team_id IN (SELECT team_id FROM gormown_team_roles WHERE role = $1)`
)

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

// affecting applies a change to some users, and refuses it if one gains what the caller does not hold.
// A disabled user gains as any other does, and gains all once more on being enabled.
func (c *change) affecting(userIDs []string, apply func() error) error {
	if c.unbounded {
		return apply()
	}
	before, err := c.holders(userIDs)
	if err == nil {
		err = apply()
	}
	if err != nil {
		return err
	}
	after, err := c.holders(userIDs)
	judged := map[string]bool{}
	for _, id := range userIDs {
		if err != nil {
			break
		}
		from, to := before[id], after[id]
		if from.disabled && !to.disabled {
			from = holder{}
		}
		if key := regrouping(from.Principal, to.Principal); !judged[key] {
			judged[key], err = true, c.mayHandOut(from.Principal, to.Principal)
		}
	}
	return err
}

// regrouping is alike for users whom a change of roles and teams gives the same.
func regrouping(from, to gormown.Principal) string {
	return fmt.Sprintf("%q %q %q %q %q", from.Roles, to.Roles, from.Teams, to.Teams, to.OrganizationID)
}

// mayHandOut refuses a role that does not fit this program: in another release it may grant more than shows here.
func (c *change) mayHandOut(from, to gormown.Principal) error {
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
		return c.plugin.Require(c.ctx, GrantAny)
	}
	return c.plugin.MayGrant(c.ctx, from, to)
}

// holder is a user with all that they hold, or would if they were enabled.
type holder struct {
	gormown.Principal
	disabled bool
}

func (c *change) holders(userIDs []string) (map[string]holder, error) {
	found := map[string]holder{}
	for chunk := range slices.Chunk(userIDs, maxLimit) {
		list, args := in(chunk)
		records, err := selectAll(c.ctx, c.conn, users.targets, `SELECT `+users.columns+` FROM gormown_users WHERE id `+list, args...)
		if err != nil {
			return nil, err
		}
		for _, u := range records {
			found[u.ID] = holder{gormown.Principal{Email: u.Email, BusinessUnitID: orNil(u.UnitID), OrganizationID: orNil(u.OrganizationID), Attrs: u.Attrs}, u.Disabled}
		}
		// The team is empty for a role that holds everywhere. A membership's row without a role sorts first.
		type grant struct{ user, team, role string }
		grants, err := selectAll(c.ctx, c.conn, func(g *grant) []any { return []any{&g.user, &g.team, &g.role} },
			`SELECT user_id, '', role FROM gormown_user_roles WHERE user_id `+list+`
			UNION SELECT m.user_id, '', t.role FROM gormown_memberships m JOIN gormown_team_roles t ON t.team_id = m.team_id WHERE m.user_id `+list+`
			UNION SELECT user_id, team_id, role FROM gormown_memberships WHERE user_id `+list+` ORDER BY 1, 2, 3`, args...)
		if err != nil {
			return nil, err
		}
		for _, g := range grants {
			h := found[g.user]
			switch last := len(h.Teams) - 1; {
			case g.team == "":
				h.Roles = append(h.Roles, g.role)
			case g.role == "":
				h.Teams = append(h.Teams, gormown.Membership{TeamID: g.team})
			case last >= 0:
				h.Teams[last].Roles = append(h.Teams[last].Roles, g.role)
			}
			found[g.user] = h
		}
	}
	return found, nil
}

// mayAdd judges the roles that a team gains, whoever its members are or will be.
func (c *change) mayAdd(held, roles []string) error {
	added := slices.DeleteFunc(slices.Clone(roles), func(role string) bool { return slices.Contains(held, role) })
	if c.unbounded || len(added) == 0 {
		return nil
	}
	return c.mayHandOut(gormown.Principal{Roles: held}, gormown.Principal{Roles: slices.Concat(held, added)})
}
