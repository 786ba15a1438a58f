package admin

import (
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// countsAll reports whether the viewer is sure to read every row that a user or team can own, in the part that the page works on.
func (v *visit) countsAll(k kind) bool {
	own, whole := v.ask(v.ctx), v.ask(v.asOrganization())
	return !slices.ContainsFunc(authz.Of(v.Plugin).Catalog().Entities, func(e *model.Entity) bool {
		if k.section == teams.section && e.Team == nil || k.section == users.section && len(e.Users) == 0 {
			return false
		}
		view, err := own.View(e.Table)
		if err != nil || view.Denied != nil {
			return true
		}
		var all, seen rule.Cond = rule.True, view.Rows
		if view.List != nil {
			seen = rule.And(seen, view.List.Cond)
		}
		if v.inOrganization() {
			if inside, err := whole.View(e.Table); err == nil && inside.Denied == nil {
				all = inside.Rows
			}
		}
		return !rule.ImpliesByValues(all, seen)
	})
}

// unseenRows says that a count may be too low, and who can do better. It is empty if the count is whole.
// The organization is the owner's, if that is known.
func (v *visit) unseenRows(k kind, organizationID string) string {
	if v.countsAll(k) {
		return ""
	}
	who := "An administrator who may read them"
	if v.Plugin.Policy().IsolateOrganizations && v.platform {
		if v.inOrganization() {
			organizationID = v.organization.ID
		}
		if own := v.viewerOrganization(); organizationID != "" && organizationID != own {
			who = "The administrators of " + v.nameOf(organizations, organizationID)
		} else if !v.inOrganization() {
			who = "The administrators of the organization that the rows belong to"
		}
	}
	return "You cannot see all rows, so there may be more than are counted here. " + who +
		" can count them and hand them over: on the Owned rows tab, or among the former " + k.section + "."
}
