package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
)

// Team is a group of users that can own rows.
type Team struct {
	// ID is what the rows' owningteam fields hold. A new team without one gets a uuid.
	ID, Name string
	// Roles are inherited by all members, and hold on all rows.
	Roles   []string
	Version int64
	// OrganizationID is the organization in which the team counts, and whose administrators manage it.
	// A team without one counts in each member's home organization.
	OrganizationID string
}

// teamTables names the tables that hold a team. An organization's teams have tables of their own, since
// an older release would count any team that it can read for its members, whichever organization they are in.
type teamTables struct{ teams, roles, members string }

func (t Team) tables() teamTables {
	if t.OrganizationID == "" {
		return teamTables{"gormown_teams", "gormown_team_roles", "gormown_memberships"}
	}
	return teamTables{"gormown_organization_teams", "gormown_organization_team_roles", "gormown_organization_memberships"}
}

// membersQuery selects the members of the team $1.
func (t Team) membersQuery() string {
	return `SELECT user_id FROM ` + t.tables().members + ` WHERE team_id = $1 AND role = ''`
}

// insertForTeam adds a row to a table of teams or members. Those of organizations' teams have the organization as a last column.
func (c *change) insertForTeam(t Team, table string, values ...any) error {
	if t.OrganizationID != "" {
		values = append(values, t.OrganizationID)
	}
	marks := make([]string, len(values))
	for i := range marks {
		marks[i] = fmt.Sprint("$", i+1)
	}
	return c.exec(c.ctx, `INSERT INTO `+table+` VALUES (`+strings.Join(marks, ", ")+`)`, values...)
}

var teams = table[Team]{
	kind: "team", columns: "id, name, version, organization_id",
	all:     []string{`SELECT id, name, folded, version, '' AS organization_id FROM gormown_teams`, `SELECT * FROM gormown_organization_teams`},
	within:  []string{`SELECT * FROM gormown_organization_teams WHERE organization_id = $0`},
	targets: func(t *Team) []any { return []any{&t.ID, &t.Name, &t.Version, &t.OrganizationID} },
	version: func(t *Team) *int64 { return &t.Version },
	complete: func(ctx context.Context, c conn, list []Team) error {
		roles := func(t *Team) (string, *[]string) { return t.ID, &t.Roles }
		err := addRoles(ctx, c, list, roles, `SELECT team_id, role FROM gormown_organization_team_roles WHERE team_id`)
		if err != nil || c.organization != "" {
			return err
		}
		return addRoles(ctx, c, list, roles, `SELECT team_id, role FROM gormown_team_roles WHERE team_id`)
	},
}

// Team returns one team.
func (s *Store) Team(ctx context.Context, id any) (Team, error) { return teams.get(ctx, s, id) }

// Teams lists the teams by name.
func (s *Store) Teams(ctx context.Context, q Query) (Page[Team], error) {
	return teams.list(ctx, s, q)
}

// SaveTeam creates or replaces a team with its roles, and updates the ID and Version.
//
// A team without an organization can be given the one that is the home of all its members.
// Otherwise only an empty team changes its organization.
func (s *Store) SaveTeam(ctx context.Context, team *Team) error {
	return saving(ctx, s.change, team, func(c *change, t *Team) error {
		if err := cmp.Or(checkNamed(&t.ID, &t.Name, t.Version), c.claim(teams.kind, &t.OrganizationID)); err != nil {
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
			func() error { return c.checkOrganization(t.OrganizationID) },
			func() error { return c.checkRoles(t.Roles, held) },
			func() error { return c.mayAdd(t.OrganizationID, held, t.Roles) },
			func() error { return c.moveTeam(old, *t) },
			func() error { return c.execAll(t.ID, `DELETE FROM `+cmp.Or(old, t).tables().teams+` WHERE id = $1`) },
			func() error {
				return c.insertForTeam(*t, t.tables().teams, t.ID, t.Name, fold(t.Name, t.ID), t.Version)
			},
			func() error {
				if slices.Equal(held, t.Roles) {
					return nil
				}
				return c.affectingAll(t.membersQuery(), t.ID, func() error { return c.setRoles(t.tables().roles, "team_id", t.ID, t.Roles) })
			},
			func() error { return c.recordTeam(old, t) },
		)
	})
}

// moveTeam carries a team's roles and members over to its new organization. No member's principal changes by that.
func (c *change) moveTeam(old *Team, next Team) error {
	if old == nil || old.OrganizationID == next.OrganizationID {
		return nil
	}
	query, args := old.membersQuery(), []any{old.ID}
	if old.OrganizationID == "" {
		query, args = query+` AND NOT EXISTS (SELECT 1 FROM gormown_users WHERE id = user_id AND organization_id = $2)`, append(args, next.OrganizationID)
	}
	switch stranger, err := selectOne(c.ctx, c.conn, itself[string], query+` LIMIT 1`, args...); {
	case err != nil:
		return err
	case stranger != nil:
		return fmt.Errorf("%w: the team %q cannot change its organization while %q is a member; remove them first", ErrConflict, old.Name, c.nameOfUser(*stranger))
	}
	return steps(
		func() error {
			return c.exec(c.ctx, `INSERT INTO gormown_organization_memberships SELECT user_id, team_id, role, organization_id
				FROM gormown_memberships JOIN gormown_users ON id = user_id WHERE team_id = $1 AND organization_id = $2`, old.ID, next.OrganizationID)
		},
		func() error { return c.clearTeam(*old) },
		func() error { return c.setRoles(next.tables().roles, "team_id", old.ID, old.Roles) },
	)
}

// clearTeam deletes a team's roles and memberships.
func (c *change) clearTeam(t Team) error {
	return c.execAll(t.ID, `DELETE FROM `+t.tables().roles+` WHERE team_id = $1`, `DELETE FROM `+t.tables().members+` WHERE team_id = $1`)
}

func (c *change) recordTeam(old, next *Team) error {
	t := cmp.Or(next, old)
	return record(c, concern{organization: commonOrganization(old, next, func(t *Team) string { return t.OrganizationID })}, teams.kind, t.ID, old, next)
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
		return steps(
			func() error { return c.noteTeamMembers(old) },
			func() error {
				return c.affectingAll(old.membersQuery(), old.ID, func() error { return c.clearTeam(old) })
			},
			func() error { return c.execAll(old.ID, `DELETE FROM `+old.tables().teams+` WHERE id = $1`) },
			func() error { return c.recordTeam(&old, nil) },
		)
	})
}
