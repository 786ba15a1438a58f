package store

import (
	"context"
	"slices"

	"github.com/gormown/gormown"
)

// seat names a user's place in one organization. The organization is empty for their home, whichever that is.
type seat struct{ user, organization string }

// holder is a user with all that they hold in one organization, or would if they were enabled.
type holder struct {
	gormown.Principal
	disabled bool
}

// holders returns every seat of some users, whatever organization the connection is narrowed to.
func holders(ctx context.Context, c conn, userIDs []string) (map[seat]holder, error) {
	found := map[seat]holder{}
	for chunk := range slices.Chunk(userIDs, maxLimit) {
		list, args := in(chunk)
		type placed struct {
			User
			guestIn string
		}
		records, err := selectAll(ctx, c, func(p *placed) []any {
			return []any{&p.ID, &p.guestIn, &p.Email, &p.UnitID, &p.OrganizationID, attrsScanner{&p.Attrs}, &p.Disabled}
		}, `SELECT id, '', email, unit_id, organization_id, attrs, disabled FROM gormown_users WHERE id `+list+`
			UNION ALL SELECT u.id, g.organization_id, u.email, g.unit_id, g.organization_id, g.attrs, u.disabled
			FROM gormown_guests g JOIN gormown_users u ON u.id = g.user_id WHERE g.user_id `+list, args...)
		if err != nil {
			return nil, err
		}
		for _, u := range records {
			found[seat{u.ID, u.guestIn}] = holder{gormown.Principal{Email: u.Email, BusinessUnitID: orNil(u.UnitID), OrganizationID: orNil(u.OrganizationID), Attrs: forRules(u.Attrs)}, u.Disabled}
		}
		if err := addGrants(ctx, c, found, list, args); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// addGrants adds the roles and teams of the users in a list to their seats.
func addGrants(ctx context.Context, c conn, seats map[seat]holder, list string, args []any) error {
	// The team is empty for a role that holds in all teams. A membership's row without a role sorts first.
	type grant struct {
		seat
		team, role string
	}
	grants, err := selectAll(ctx, c, func(g *grant) []any { return []any{&g.user, &g.team, &g.role, &g.organization} },
		`SELECT user_id, '', role, '' FROM gormown_user_roles WHERE user_id `+list+`
		UNION SELECT m.user_id, '', t.role, '' FROM gormown_memberships m JOIN gormown_team_roles t ON t.team_id = m.team_id WHERE m.user_id `+list+`
		UNION SELECT user_id, team_id, role, '' FROM gormown_memberships WHERE user_id `+list+`
		UNION SELECT user_id, '', role, organization_id FROM gormown_guest_roles WHERE user_id `+list+`
		UNION SELECT m.user_id, '', t.role, m.organization_id FROM gormown_organization_memberships m
			JOIN gormown_organization_team_roles t ON t.team_id = m.team_id WHERE m.user_id `+list+`
		UNION SELECT user_id, team_id, role, organization_id FROM gormown_organization_memberships WHERE user_id `+list+` ORDER BY 1, 2, 3`, args...)
	for _, g := range grants {
		if home := (seat{user: g.user}); ID(seats[home].OrganizationID) == g.organization {
			g.seat = home
		}
		h, seated := seats[g.seat]
		switch last := len(h.Teams) - 1; {
		case !seated:
			continue
		case g.team == "":
			h.Roles = slices.Compact(append(h.Roles, g.role))
		case g.role == "":
			h.Teams = append(h.Teams, gormown.Membership{TeamID: g.team})
		case last >= 0:
			h.Teams[last].Roles = append(h.Teams[last].Roles, g.role)
		}
		seats[g.seat] = h
	}
	return err
}
