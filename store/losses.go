package store

import (
	"maps"
	"slices"
)

// Deleting a role or a team takes something from many. The log says from whom, in entries of these kinds.
const (
	kindRoleHolders = "role holders"
	kindTeamMembers = "team members"
	// holdersPerEntry keeps an entry small enough to show. Further holders get further entries.
	holdersPerEntry = 100
)

// loss is the Old of such an entry. Roles are those that the team gave to all its members.
type loss struct {
	Name    string
	Roles   []string `json:",omitempty"`
	Holders []formerHolder
}

// formerHolder is a user, a team, or a user by way of a team. Roles are those that they had in that team.
type formerHolder struct {
	UserID, UserName, Email, TeamID, TeamName string   `json:",omitempty"`
	Roles                                     []string `json:",omitempty"`

	// organization is the one whose administrators may know.
	organization string
}

// formerHolders runs a query of an organization, a user, a team and a role in that team, of which any can be empty.
func (c *change) formerHolders(query, arg string) ([]formerHolder, error) {
	rows, err := selectAll(c.ctx, c.conn, func(h *formerHolder) []any {
		h.Roles = []string{""}
		return []any{&h.organization, &h.UserID, &h.TeamID, &h.Roles[0], &h.UserName, &h.Email, &h.TeamName}
	}, `SELECT h.organization_id, h.user_id, h.team_id, h.role, COALESCE(u.name, ''), COALESCE(u.email, ''), COALESCE(t.name, o.name, '')
		FROM (`+query+`) AS h LEFT JOIN gormown_users u ON u.id = h.user_id LEFT JOIN gormown_teams t ON t.id = h.team_id
		LEFT JOIN gormown_organization_teams o ON o.id = h.team_id ORDER BY 1, 5, 2, 3, 4`, arg)
	var holders []formerHolder
	for _, h := range rows {
		h.Roles = slices.DeleteFunc(h.Roles, func(role string) bool { return role == "" })
		if last := len(holders) - 1; last >= 0 && holders[last].organization == h.organization && holders[last].UserID == h.UserID && holders[last].TeamID == h.TeamID {
			holders[last].Roles = append(holders[last].Roles, h.Roles...)
		} else {
			holders = append(holders, h)
		}
	}
	return holders, err
}

// noteRoleHolders records who is about to lose a role.
func (c *change) noteRoleHolders(role string) error {
	holders, err := c.formerHolders(`SELECT u.organization_id, r.user_id, '' AS team_id, '' AS role
			FROM gormown_user_roles r JOIN gormown_users u ON u.id = r.user_id WHERE r.role = $1
		UNION ALL SELECT organization_id, user_id, '', '' FROM gormown_guest_roles WHERE role = $1
		UNION ALL SELECT '', '', team_id, '' FROM gormown_team_roles WHERE role = $1
		UNION ALL SELECT t.organization_id, '', t.id, '' FROM gormown_organization_team_roles r JOIN gormown_organization_teams t ON t.id = r.team_id WHERE r.role = $1
		UNION ALL SELECT '', user_id, team_id, role FROM gormown_memberships
			WHERE role = $1 OR role = '' AND team_id IN (SELECT team_id FROM gormown_team_roles WHERE role = $1)
		UNION ALL SELECT organization_id, user_id, team_id, role FROM gormown_organization_memberships
			WHERE role = $1 OR role = '' AND team_id IN (SELECT team_id FROM gormown_organization_team_roles WHERE role = $1)`, role)
	if err != nil {
		return err
	}
	return c.noteLoss(kindRoleHolders, role, loss{Name: role, Holders: holders})
}

// noteTeamMembers records who is about to lose a team.
func (c *change) noteTeamMembers(t Team) error {
	members, err := c.formerHolders(`SELECT '' AS organization_id, user_id, '' AS team_id, role FROM `+t.tables().members+` WHERE team_id = $1`, t.ID)
	if err != nil {
		return err
	}
	for i := range members {
		members[i].organization = t.OrganizationID
	}
	return c.noteLoss(kindTeamMembers, t.ID, loss{t.Name, t.Roles, members})
}

// noteLoss gives each organization entries of its own.
func (c *change) noteLoss(kind, subject string, whole loss) error {
	byOrganization := map[string][]formerHolder{}
	for _, h := range whole.Holders {
		byOrganization[h.organization] = append(byOrganization[h.organization], h)
	}
	for _, organization := range slices.Sorted(maps.Keys(byOrganization)) {
		for holders := range slices.Chunk(byOrganization[organization], holdersPerEntry) {
			if err := record(c, concern{organization: organization}, kind, subject, &loss{whole.Name, whole.Roles, holders}, nil); err != nil {
				return err
			}
		}
	}
	return nil
}
