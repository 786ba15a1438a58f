package store

import (
	"context"
	"fmt"
	"slices"
)

// Membership is a user's place in a team.
type Membership struct {
	TeamID, TeamName string
	UserID, UserName string
	// Roles hold on that team's rows only.
	Roles []string
}

// Members lists a team's members by name.
func (s *Store) Members(ctx context.Context, teamID any, q Query) (Page[Membership], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[Membership]{}, err
	}
	team, err := teams.need(ctx, in.conn, teamID)
	if err != nil {
		return Page[Membership]{}, err
	}
	return table[Membership]{
		all: users.all, within: users.within, columns: "id, name",
		targets: func(m *Membership) []any {
			m.TeamID, m.TeamName = team.ID, team.Name
			return []any{&m.UserID, &m.UserName}
		},
		complete: func(ctx context.Context, c conn, list []Membership) error {
			return addRoles(ctx, c, list, func(m *Membership) (string, *[]string) { return m.UserID, &m.Roles },
				`SELECT user_id, role FROM `+team.tables().members+` WHERE role <> '' AND team_id = $1 AND user_id`, team.ID)
		},
	}.page(ctx, in.conn, q, `id IN (SELECT user_id FROM `+team.tables().members+` WHERE team_id = $1)`, team.ID)
}

// Memberships lists a user's teams by name.
func (s *Store) Memberships(ctx context.Context, userID any, q Query) (Page[Membership], error) {
	in, err := s.reader(ctx)
	if err != nil {
		return Page[Membership]{}, err
	}
	user, err := users.need(ctx, in.conn, userID)
	if err != nil {
		return Page[Membership]{}, err
	}
	const held = `(SELECT team_id, role FROM gormown_memberships WHERE user_id = $1
		UNION ALL SELECT team_id, role FROM gormown_organization_memberships WHERE user_id = $1) AS held`
	return table[Membership]{
		all: teams.all, within: teams.within, columns: "id, name",
		targets: func(m *Membership) []any {
			m.UserID, m.UserName = user.ID, user.Name
			return []any{&m.TeamID, &m.TeamName}
		},
		complete: func(ctx context.Context, c conn, list []Membership) error {
			return addRoles(ctx, c, list, func(m *Membership) (string, *[]string) { return m.TeamID, &m.Roles },
				`SELECT team_id, role FROM `+held+` WHERE role <> '' AND team_id`, user.ID)
		},
	}.page(ctx, in.conn, q, `id IN (SELECT team_id FROM `+held+`)`, user.ID)
}

// SetMember puts a user into a team, with exactly the given roles in it.
// The members of an organization's team must belong to that organization.
func (s *Store) SetMember(ctx context.Context, teamID, userID any, roles ...string) error {
	return s.change(ctx, func(c *change) error { return c.setMember(teamID, userID, true, sortedSet(roles)) })
}

// RemoveMember takes a user out of a team.
func (s *Store) RemoveMember(ctx context.Context, teamID, userID any) error {
	return s.change(ctx, func(c *change) error { return c.setMember(teamID, userID, false, nil) })
}

func (c *change) setMember(teamID, userID any, member bool, roles []string) error {
	team, err := teams.need(c.ctx, c.conn, teamID)
	if err != nil {
		return err
	}
	user, err := users.need(c.ctx, c.conn, userID)
	if err != nil {
		return err
	}
	if member && team.OrganizationID != c.organization && team.OrganizationID != "" {
		if found, err := users.find(c.ctx, c.within(team.OrganizationID), user.ID); err != nil {
			return err
		} else if found == nil {
			return fmt.Errorf("%w: the user %q does not belong to the organization of the team %q; admit them first", ErrInvalid, c.nameOfUser(user.ID), team.Name)
		}
	}
	held, err := selectAll(c.ctx, c.conn, itself[string], `SELECT role FROM `+team.tables().members+` WHERE team_id = $1 AND user_id = $2`, team.ID, user.ID)
	if err != nil {
		return err
	}
	var old, next *Membership
	if held = sortedSet(held); len(held) > 0 {
		held = held[1:] // the row without a role
		old = &Membership{team.ID, team.Name, user.ID, user.Name, held}
	}
	if member {
		next = &Membership{team.ID, team.Name, user.ID, user.Name, roles}
	}
	switch err := c.checkRoles(roles, held); {
	case err != nil:
		return err
	case old == nil && !member:
		return notFound("such member of the team", team.Name)
	case old != nil && member && slices.Equal(held, roles):
		return nil
	}
	return c.affecting([]string{user.ID}, func() error {
		err := c.exec(c.ctx, `DELETE FROM `+team.tables().members+` WHERE team_id = $1 AND user_id = $2`, team.ID, user.ID)
		for _, role := range slices.Concat([]string{""}, roles) {
			if err == nil && member {
				err = c.insertForTeam(team, team.tables().members, user.ID, team.ID, role)
			}
		}
		if err != nil {
			return err
		}
		return record(c, concern{user.ID, team.OrganizationID}, "membership", team.ID+"/"+user.ID, old, next)
	})
}
