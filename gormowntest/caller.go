package gormowntest

import (
	"context"
	"fmt"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// Caller is a context that says who is asking. Its methods return a changed copy.
// Any other context, such as one from your middleware or from [gormown.Restrict], becomes one as Caller{Context: ctx}.
type Caller struct{ context.Context }

// User returns a signed-in caller with roles that hold on all rows.
func User(id any, roles ...string) Caller {
	return Caller{gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: id, Roles: roles})}
}

// Anonymous returns a visitor who has not signed in.
func Anonymous() Caller { return Caller{gormown.AsAnonymous(context.Background())} }

// InTeam adds a team, with roles that hold on its rows. The first team is the active one.
func (c Caller) InTeam(id any, roles ...string) Caller {
	return c.with(func(p *gormown.Principal) {
		if p.Teams = append(p.Teams, gormown.Membership{TeamID: id, Roles: roles}); len(p.Teams) == 1 {
			p.ActiveTeamID = id
		}
	})
}

// InUnit sets the business unit.
func (c Caller) InUnit(id any) Caller {
	return c.with(func(p *gormown.Principal) { p.BusinessUnitID = id })
}

// InOrganization sets the organization.
func (c Caller) InOrganization(id any) Caller {
	return c.with(func(p *gormown.Principal) { p.OrganizationID = id })
}

// WithEmail sets the address.
func (c Caller) WithEmail(address string) Caller {
	return c.with(func(p *gormown.Principal) { p.Email = address })
}

// WithAttr sets one of the values of {{user.data.*}}, for a visitor too.
func (c Caller) WithAttr(name string, value any) Caller {
	return Caller{gormown.WithAttrs(c.Context, map[string]any{name: value})}
}

func (c Caller) with(change func(*gormown.Principal)) Caller {
	p, signedIn := gormown.PrincipalFrom(c)
	if !signedIn {
		panic("gormowntest: only a signed-in caller has teams, a unit, an organization and an email; start from User")
	}
	change(&p)
	changed := gormown.WithPrincipal(c.Context, p)
	for _, list := range authz.RestrictLists(c) { // WithPrincipal has started afresh
		changed = gormown.Restrict(changed, list...)
	}
	return Caller{changed}
}

// String names the caller and their roles, for a failure's message.
func (c Caller) String() string {
	text := c.identity()
	for _, list := range authz.RestrictLists(c) {
		text += fmt.Sprintf(" restricted to %v", list)
	}
	return text
}

func (c Caller) identity() string {
	if organization, _, ok := authz.OrganizationFrom(c); ok {
		return fmt.Sprintf("the system in organization %v", organization)
	}
	if _, system := authz.TrustedReason(c); system {
		return "the system"
	}
	p, signedIn := gormown.PrincipalFrom(c)
	if !signedIn {
		return "a visitor"
	}
	text := fmt.Sprintf("user %v %v", p.UserID, p.Roles)
	if p.OrganizationID != nil {
		text += fmt.Sprintf(" in organization %v", p.OrganizationID)
	}
	for _, team := range p.Teams {
		text += fmt.Sprintf(" in team %v %v", team.TeamID, team.Roles)
	}
	return text
}
