package gormowntest

import (
	"context"
	"fmt"
	"maps"

	"github.com/gormown/gormown"
)

// Caller is a context that says who is asking. Its methods return a changed copy.
// A context from your own middleware becomes one as Caller{Context: ctx}.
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

// WithAttr sets one of the values of {{user.data.*}}.
func (c Caller) WithAttr(name string, value any) Caller {
	return c.with(func(p *gormown.Principal) {
		attrs := map[string]any{}
		maps.Copy(attrs, p.Attrs)
		attrs[name], p.Attrs = value, attrs
	})
}

func (c Caller) with(change func(*gormown.Principal)) Caller {
	p, signedIn := gormown.PrincipalFrom(c)
	if !signedIn {
		panic("gormowntest: only a signed-in caller has teams and attributes; start from User")
	}
	change(&p)
	return Caller{gormown.WithPrincipal(c.Context, p)}
}

// String names the caller and their roles, for a failure's message.
func (c Caller) String() string {
	if _, system := gormown.SystemReason(c); system {
		return "the system"
	}
	p, signedIn := gormown.PrincipalFrom(c)
	if !signedIn {
		return "a visitor"
	}
	text := fmt.Sprintf("user %v %v", p.UserID, p.Roles)
	for _, team := range p.Teams {
		text += fmt.Sprintf(" in team %v %v", team.TeamID, team.Roles)
	}
	return text
}
