package admin

import (
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/store"
)

func (v *visit) viewerOrganization() string {
	viewer, _ := gormown.PrincipalFrom(v.ctx)
	return store.ID(viewer.OrganizationID)
}

// receivers narrows what a picker offers to those who can take over rows: not the leaver, nobody who is
// disabled and, for rows that are walled in, no user from outside the viewer's organization, and no team of another.
func (v *visit) receivers(k kind, leaver string, walled bool) kind {
	var own string
	if k.parameters = []string{"receivers", "any", "leaver", leaver}; walled && !v.inOrganization() {
		own, k.parameters[1] = v.viewerOrganization(), walledReceivers
	}
	if k.section == users.section { // whose home can be elsewhere
		k.within, own = own, ""
	}
	k.offers = func(c choice) bool {
		return !c.disabled && c.id != leaver && (own == "" || c.organization == "" || c.organization == own)
	}
	return k
}

const walledReceivers = "walled"

// walledIn reports whether some of the rows cannot leave the viewer's organization.
func (v *visit) walledIn(holdings []gormown.Holding) bool {
	return slices.ContainsFunc(holdings, func(h gormown.Holding) bool {
		_, writable := authz.Of(v.Plugin).Policy().TenantRows(h.Entity)
		return writable != rule.True
	})
}
