package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// resolveUser selects all that makes a principal in their home organization. The first column says what a row is.
const resolveUser = `
SELECT CASE WHEN disabled THEN 0 ELSE 1 END, email, unit_id, organization_id, attrs FROM gormown_users WHERE id = $1
UNION ALL SELECT 2, role, '', '', '' FROM gormown_user_roles WHERE user_id = $1
UNION ALL SELECT 3, m.role, m.team_id, COALESCE(t.role, ''), '' FROM gormown_memberships m
	LEFT JOIN gormown_team_roles t ON t.team_id = m.team_id AND m.role = '' WHERE m.user_id = $1
UNION ALL ` + teamsInOrganization + `(SELECT organization_id FROM gormown_users WHERE id = $1)`

// resolveGuest is resolveUser for a further organization.
const resolveGuest = `
SELECT CASE WHEN u.disabled THEN 0 ELSE 1 END, u.email, g.unit_id, g.organization_id, g.attrs
	FROM gormown_guests g JOIN gormown_users u ON u.id = g.user_id WHERE g.user_id = $1 AND g.organization_id = $2
UNION ALL SELECT 2, role, '', '', '' FROM gormown_guest_roles WHERE user_id = $1 AND organization_id = $2
UNION ALL ` + teamsInOrganization + `$2`

const teamsInOrganization = `SELECT 3, m.role, m.team_id, COALESCE(t.role, ''), '' FROM gormown_organization_memberships m
	LEFT JOIN gormown_organization_team_roles t ON t.team_id = m.team_id AND m.role = '' WHERE m.user_id = $1 AND m.organization_id = `

const (
	rowOfDisabled = iota
	rowOfUser
	rowOfRole
)

// Principal resolves a user in their home organization: with one query, or from the cache with none.
// The roles of the user and of their teams hold everywhere, and those of a membership in that team.
// The ids of teams, unit and organization are strings, which the plugin converts.
//
// If organizations are isolated, a user who was only admitted, and has no home, role or team outside their organizations,
// is resolved in the first of those by id. Without an organization they could write the rows that are common to all.
//
// An unknown or disabled user is a [gormown.ErrNoPrincipal]. It needs no permission.
func (s *Store) Principal(ctx context.Context, userID any) (gormown.Principal, error) {
	p, err := s.principalAt(ctx, userID, "")
	if err != nil || !s.needsOrganization(p) {
		return p, err
	}
	switch first, err := s.firstOrganization(ctx, ID(userID)); {
	case err != nil:
		return gormown.Principal{}, err
	case first != "":
		return s.principalAt(ctx, userID, first)
	}
	return p, nil
}

// PrincipalIn resolves a user with the roles, teams, unit and attributes that they have in one
// organization, and with none that they have in another.
//
// It returns [ErrNotMember] if the user is not in the organization, whether or not that exists, and if organizationID is empty or zero.
// Otherwise it is like [Store.Principal], and needs no permission.
func (s *Store) PrincipalIn(ctx context.Context, userID, organizationID any) (gormown.Principal, error) {
	organization := ID(organizationID)
	if organization == "" || organization == whicheverIsFirst {
		return gormown.Principal{}, ErrNotMember
	}
	return s.principalAt(ctx, userID, organization)
}

// principalAt resolves a user in an organization or, if that is empty, by their own record.
func (s *Store) principalAt(ctx context.Context, userID any, organization string) (gormown.Principal, error) {
	now, err := s.fresh(ctx)
	if err != nil {
		return gormown.Principal{}, err
	}
	found, err := s.findPrincipal(ctx, now, seat{ID(userID), organization})
	if err != nil {
		return gormown.Principal{}, err
	}
	p := *found
	p.UserID, p.Roles, p.Teams = userID, slices.Clone(p.Roles), slices.Clone(p.Teams)
	for i := range p.Teams {
		p.Teams[i].Roles = slices.Clone(p.Teams[i].Roles)
	}
	if p.Attrs != nil {
		p.Attrs, _ = mapJSON(p.Attrs, func(value any) any { return value }).(map[string]any)
	}
	return p, nil
}

// findPrincipal returns the cache's own copy of a principal.
func (s *Store) findPrincipal(ctx context.Context, now *state, key seat) (*gormown.Principal, error) {
	if found, _ := now.principals.get(key); found != nil {
		return found, nil
	}
	home, err := s.readThrough(ctx, now, seat{user: key.user})
	switch {
	case err != nil:
		return nil, err
	case home == nil:
		return nil, fmt.Errorf("%w: the store has no such user, or they are disabled", gormown.ErrNoPrincipal)
	case key.organization == "" || key.organization == ID(home.OrganizationID):
		return home, nil
	}
	guest, err := s.readThrough(ctx, now, key)
	if guest == nil && err == nil {
		err = ErrNotMember
	}
	return guest, err
}

// readThrough returns the principal of a seat from the cache, or else from the database. It is nil if there is none.
func (s *Store) readThrough(ctx context.Context, now *state, key seat) (*gormown.Principal, error) {
	found, cached := now.principals.get(key)
	if cached || checkText("id", key.user) != nil || checkText("id", key.organization) != nil {
		return found, nil
	}
	found, err := s.readPrincipal(ctx, key)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	now.principals.put(key, found, now.all)
	return found, nil
}

func (s *Store) readPrincipal(ctx context.Context, key seat) (p *gormown.Principal, err error) {
	query, args := resolveUser, []any{key.user}
	if key.organization != "" {
		query, args = resolveGuest, append(args, key.organization)
	}
	args = s.db.dialect.RebindArgs(query, args)
	err = s.db.retryBusy(ctx, func() error {
		if key.organization == "" && s.resolve != nil {
			p, err = scanPrincipal(s.resolve.QueryContext(ctx, args...))
		} else {
			p, err = scanPrincipal(s.pool.QueryContext(ctx, s.db.dialect.Rebind(query), args...))
		}
		return err
	})
	return p, err
}

// scanPrincipal is nil for a user who is unknown or disabled.
func scanPrincipal(rows *sql.Rows, err error) (*gormown.Principal, error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var (
		p       gormown.Principal
		enabled bool
		teams   = map[string]int{}
		kind    int
		a, b, c string
		attrs   string
	)
	for rows.Next() {
		if err := rows.Scan(&kind, &a, &b, &c, &attrs); err != nil {
			return nil, err
		}
		switch kind {
		case rowOfDisabled:
		case rowOfUser:
			enabled, p.Email, p.BusinessUnitID, p.OrganizationID = true, a, orNil(b), orNil(c)
			p.Attrs, err = decodeAttrs(attrs)
			p.Attrs = forRules(p.Attrs)
		case rowOfRole:
			p.Roles = append(p.Roles, a)
		default:
			i, seen := teams[b]
			if !seen {
				i, teams[b], p.Teams = len(p.Teams), len(p.Teams), append(p.Teams, gormown.Membership{TeamID: b})
			}
			if a != "" {
				p.Teams[i].Roles = append(p.Teams[i].Roles, a)
			} else if c != "" {
				p.Roles = append(p.Roles, c)
			}
		}
	}
	if err := errors.Join(err, rows.Err()); err != nil || !enabled {
		return nil, err
	}
	p.Roles = sortedSet(p.Roles)
	for i := range p.Teams {
		slices.Sort(p.Teams[i].Roles)
	}
	slices.SortFunc(p.Teams, func(a, b gormown.Membership) int { return strings.Compare(a.TeamID.(string), b.TeamID.(string)) })
	return &p, nil
}

func orNil(id string) any {
	if id == "" {
		return nil
	}
	return id
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
