package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// keepAdministrators applies a change, and refuses it if it takes Manage or GrantAny from the last user with it.
// A caller who is confined to an organization can take neither, and must leave it a holder of ManageOrganization.
func (c *change) keepAdministrators(apply func(*change) error) error {
	guarded := []string{Manage, GrantAny}
	if c.confined {
		guarded = []string{ManageOrganization}
	}
	var kept []post
	for _, permission := range guarded {
		// A holder at home is not replaced by one in a further organization, whom Store.Principal would not resolve with it.
		for _, atHome := range slices.Compact([]bool{!c.confined, false}) {
			wanted := post{[2]string{permission, guarded[0]}, atHome}
			anyone, err := c.anyoneHolds(c.plugin, wanted)
			if err != nil {
				return err
			}
			if anyone {
				kept = append(kept, wanted)
				break
			}
		}
	}
	if err := c.watchVacancies(apply); err != nil {
		return err
	}
	for _, wanted := range kept {
		if anyone, err := c.anyoneHolds(c.pluginAfter(), wanted); err != nil {
			return err
		} else if !anyone {
			return wanted.refusal()
		}
	}
	return nil
}

// post is what an administrator has: two permissions in one organization, which may have to be their home.
type post struct {
	permissions [2]string
	atHome      bool
}

func (p post) refusal() error {
	where := ""
	if p.atHome {
		where = " in their home organization, if they have one"
	}
	return fmt.Errorf("%w: give %s to another user first; they must be enabled, and have a role with it%s", ErrLastAdministrator, p.permissions[0], where)
}

// roleHolders selects a user, an organization and a role, for each way in which a role holds on all rows.
var roleHolders = []string{
	`SELECT u.id AS user_id, u.organization_id, r.role FROM gormown_user_roles r JOIN gormown_users u ON u.id = r.user_id`,
	`SELECT u.id AS user_id, u.organization_id, r.role FROM gormown_team_roles r
		JOIN gormown_memberships m ON m.team_id = r.team_id JOIN gormown_users u ON u.id = m.user_id`,
	`SELECT user_id, organization_id, role FROM gormown_guest_roles`,
	`SELECT m.user_id, m.organization_id, r.role FROM gormown_organization_team_roles r JOIN gormown_organization_memberships m ON m.team_id = r.team_id`,
}

// seatsWhere is a subquery for the user and the organization of the roleHolders that meet a condition.
func seatsWhere(condition string) string {
	selects := make([]string, len(roleHolders))
	for i, source := range roleHolders {
		selects[i] = `SELECT user_id, organization_id FROM (` + source + `) AS held WHERE ` + condition
	}
	return "(" + strings.Join(selects, " UNION ALL ") + ")"
}

func rolesWith(plugin *gormown.Plugin, permission string) []string {
	return slices.DeleteFunc(roleNames(plugin.Policy()), func(role string) bool {
		has, _ := plugin.RoleHas(role, permission) // both are known
		return !has
	})
}

// anyoneHolds reports whether an enabled user has a post: in the organization of a confined caller, or in any.
func (c *change) anyoneHolds(plugin *gormown.Plugin, p post) (bool, error) {
	var (
		permissions  = slices.Compact(p.permissions[:])
		seats, where = make([]string, len(permissions)), ""
		args         []any
	)
	if c.confined {
		where, args = " AND organization_id = $1", []any{c.organization}
	}
	for i, wanted := range permissions {
		roles := rolesWith(plugin, wanted)
		if len(roles) == 0 {
			return false, nil
		}
		var list string
		list, args = in(roles, args...)
		seats[i] = seatsWhere("role " + list + where)
	}
	user := `id = a.user_id AND NOT disabled`
	if p.atHome {
		user += ` AND organization_id = a.organization_id`
	}
	query := `SELECT a.user_id FROM ` + seats[0] + ` AS a WHERE EXISTS (SELECT 1 FROM gormown_users WHERE ` + user + `)`
	if len(seats) > 1 { // as a join, SQLite would compile each pair of the two unions' parts
		query += ` AND EXISTS (SELECT 1 FROM ` + seats[1] + ` AS b WHERE a.user_id = b.user_id AND a.organization_id = b.organization_id)`
	}
	found, err := selectOne(c.ctx, c.conn, itself[string], query+` LIMIT 1`, args...)
	return found != nil, err
}
