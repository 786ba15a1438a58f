package store

import (
	"context"
	"slices"
)

// Team is a group of users that can own rows.
type Team struct {
	// ID is what the rows' owningteam fields hold. A new team without one gets a uuid.
	ID, Name string
	// Roles are inherited by all members, and hold everywhere.
	Roles   []string
	Version int64
}

// Membership is a user's place in a team.
type Membership struct {
	TeamID, TeamName string
	UserID, UserName string
	// Roles hold on that team's rows only.
	Roles []string
}

var teams = table[Team]{
	kind: "team", name: "gormown_teams", columns: "id, name, version",
	targets: func(t *Team) []any { return []any{&t.ID, &t.Name, &t.Version} },
	version: func(t *Team) *int64 { return &t.Version },
	complete: func(ctx context.Context, c conn, list []Team) error {
		return addRoles(ctx, c, list, func(t *Team) (string, *[]string) { return t.ID, &t.Roles }, `SELECT team_id, role FROM gormown_team_roles WHERE team_id`)
	},
}

// Team returns one team.
func (s *Store) Team(ctx context.Context, id any) (Team, error) { return teams.get(ctx, s, id) }

// Teams lists the teams by name.
func (s *Store) Teams(ctx context.Context, q Query) (Page[Team], error) {
	return teams.list(ctx, s, q, "1 = 1")
}

// SaveTeam creates or replaces a team with its roles, and updates the ID and Version.
func (s *Store) SaveTeam(ctx context.Context, team *Team) error {
	return saving(ctx, s, team, func(c *change, t *Team) error {
		if err := checkNamed(&t.ID, &t.Name, t.Version); err != nil {
			return err
		}
		old, err := teams.replacing(c, t.ID, t)
		if err != nil {
			return err
		}
		var held []string
		if t.Roles = sortedSet(t.Roles); old != nil {
			held = old.Roles
		}
		return steps(
			func() error { return c.checkRoles(t.Roles, held) },
			func() error { return c.mayAdd(held, t.Roles) },
			func() error {
				return c.exec(ctx, `INSERT INTO gormown_teams (id, name, version, folded) VALUES ($1, $2, $3, $4)`, t.ID, t.Name, t.Version, fold(t.Name, t.ID))
			},
			func() error {
				if slices.Equal(held, t.Roles) {
					return nil
				}
				return c.affectingAll(membersOfTeam, t.ID, func() error { return c.setRoles("team", t.ID, t.Roles) })
			},
			func() error { return record(c, teams.kind, t.ID, t.Name, old, t) },
		)
	})
}

// steps stops at the first error.
func steps(all ...func() error) error {
	for _, step := range all {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// DeleteTeam removes a team with its roles and memberships. The rows that it owns stay.
func (s *Store) DeleteTeam(ctx context.Context, id any) error {
	return s.change(ctx, func(c *change) error {
		old, err := teams.need(ctx, c.conn, id)
		if err != nil {
			return err
		}
		err = c.affectingAll(membersOfTeam, old.ID, func() error {
			return c.execAll(old.ID, `DELETE FROM gormown_teams WHERE id = $1`,
				`DELETE FROM gormown_team_roles WHERE team_id = $1`, `DELETE FROM gormown_memberships WHERE team_id = $1`)
		})
		if err != nil {
			return err
		}
		return record(c, teams.kind, old.ID, old.Name, &old, nil)
	})
}

// Members lists a team's members by name.
func (s *Store) Members(ctx context.Context, teamID any, q Query) (Page[Membership], error) {
	team, err := s.Team(ctx, teamID)
	if err != nil {
		return Page[Membership]{}, err
	}
	return table[Membership]{
		name: users.name, columns: "id, name",
		targets: func(m *Membership) []any {
			m.TeamID, m.TeamName = team.ID, team.Name
			return []any{&m.UserID, &m.UserName}
		},
		complete: func(ctx context.Context, c conn, list []Membership) error {
			return addRoles(ctx, c, list, func(m *Membership) (string, *[]string) { return m.UserID, &m.Roles },
				`SELECT user_id, role FROM gormown_memberships WHERE role <> '' AND team_id = $1 AND user_id`, team.ID)
		},
	}.list(ctx, s, q, `id IN (SELECT user_id FROM gormown_memberships WHERE team_id = $1)`, team.ID)
}

// Memberships lists a user's teams by name.
func (s *Store) Memberships(ctx context.Context, userID any, q Query) (Page[Membership], error) {
	user, err := s.User(ctx, userID)
	if err != nil {
		return Page[Membership]{}, err
	}
	return table[Membership]{
		name: teams.name, columns: "id, name",
		targets: func(m *Membership) []any {
			m.UserID, m.UserName = user.ID, user.Name
			return []any{&m.TeamID, &m.TeamName}
		},
		complete: func(ctx context.Context, c conn, list []Membership) error {
			return addRoles(ctx, c, list, func(m *Membership) (string, *[]string) { return m.TeamID, &m.Roles },
				`SELECT team_id, role FROM gormown_memberships WHERE role <> '' AND user_id = $1 AND team_id`, user.ID)
		},
	}.list(ctx, s, q, `id IN (SELECT team_id FROM gormown_memberships WHERE user_id = $1)`, user.ID)
}

// SetMember puts a user into a team, with exactly the given roles in it.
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
	held, err := selectAll(c.ctx, c.conn, itself[string], `SELECT role FROM gormown_memberships WHERE team_id = $1 AND user_id = $2`, team.ID, user.ID)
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
		err := c.exec(c.ctx, `DELETE FROM gormown_memberships WHERE team_id = $1 AND user_id = $2`, team.ID, user.ID)
		for _, role := range slices.Concat([]string{""}, roles) {
			if err == nil && member {
				err = c.exec(c.ctx, `INSERT INTO gormown_memberships VALUES ($1, $2, $3)`, user.ID, team.ID, role)
			}
		}
		if err != nil {
			return err
		}
		return record(c, "membership", team.ID+"/"+user.ID, team.Name+" "+user.Name, old, next)
	})
}
