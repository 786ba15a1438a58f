package admin

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/store"
)

// origin is one way in which a user holds a role.
type origin struct {
	Role tag
	How  string
	Team link
	// teamID is set for a role that holds in that team only.
	teamID string
}

// grant is a step of the policy, with the ways in which the user holds its role.
type grant struct {
	gormown.Step
	Origins []origin
}

type accessView struct {
	Note, Explain string
	Search        search
	Origins       []origin
	Actions       []actionAccess
	Named         []namedAccess
}

type actionAccess struct {
	Entity, Action string
	Extent         extent
	Grants         []grant
	Limits         []limit
}

type namedAccess struct {
	Permission cell
	Origins    []origin
}

func (v *visit) origins(user store.User, principal gormown.Principal) (all []origin, err error) {
	add := func(roles []string, o origin) {
		for _, o.Role = range v.roleTags(roles) {
			all = append(all, o)
		}
	}
	add(user.Roles, origin{How: "own role"})
	memberships, err := v.memberships(user.ID, "")
	if err != nil {
		return nil, err
	}
	for _, m := range memberships {
		team, err := v.Store.Team(v.ctx, m.TeamID)
		if err != nil {
			return nil, err
		}
		if team.OrganizationID != "" && team.OrganizationID != user.OrganizationID {
			continue // its roles count in that other organization only
		}
		to := link{Text: team.Name, URL: v.url("teams/edit", "id", team.ID)}
		add(team.Roles, origin{How: "inherited from the team", Team: to})
		add(m.Roles, origin{How: "role in the team", Team: to, teamID: team.ID})
	}
	for _, role := range principal.Roles {
		if !slices.ContainsFunc(all, func(o origin) bool { return o.Role.Text == role && o.teamID == "" }) {
			add([]string{role}, origin{How: "given by the application"})
		}
	}
	return all, nil
}

// Object is the rule without the word that the tag of its effect says already, as in "Denies delete".
func (g grant) Object() string { return strings.TrimPrefix(g.Rule, g.Effect+" ") }

func grantOf(step gormown.Step, origins []origin) grant {
	return grant{step, slices.DeleteFunc(slices.Clone(origins), func(o origin) bool { return o.Role.Text != step.Role })}
}

func (v *visit) access() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	a := &accessView{Search: v.search("id"), Explain: v.url("explain", "user", user.ID)}
	ctx, principal, err := v.as(user)
	if errors.Is(err, gormown.ErrNoPrincipal) {
		a.Note = whyNoPrincipal(user)
	} else if err != nil {
		return err
	}
	if a.Origins, err = v.origins(user, principal); err != nil {
		return err
	}
	if a.Note == "" {
		if err := errors.Join(v.accessToRows(ctx, a), v.accessByName(ctx, principal, a)); err != nil {
			return err
		}
	}
	p := v.userPage(user)
	p.Body = a
	return v.render("access", p)
}

// accessToRows asks about each entity as a whole, which reads no row.
func (v *visit) accessToRows(ctx context.Context, a *accessView) error {
	for _, entity := range v.Plugin.Entities() {
		if !matches(a.Search.Text, entity.Name) {
			continue
		}
		for _, action := range v.actionsOf(entity.Name) {
			row, err := v.accessTo(ctx, entity.Name, action, a.Origins)
			switch {
			case errors.Is(err, gormown.ErrNoPrincipal):
				a.Note = "This user’s ids do not fit the owner fields of some tables, so they can do nothing there."
			case err != nil:
				return err
			case row.Extent != extentNone || len(row.Limits) > 0:
				a.Actions = append(a.Actions, row)
			}
		}
	}
	return nil
}

// accessTo gives limits to a refused action only if it has a grant, which they make void.
func (v *visit) accessTo(ctx context.Context, entity, action string, origins []origin) (actionAccess, error) {
	row := actionAccess{Entity: entity, Action: action}
	x, err := v.Plugin.Explain(ctx, action, entity)
	if err != nil {
		return row, err
	}
	caveats, err := v.ask(ctx).Caveats(action, entity)
	for _, step := range x.Steps {
		// Walls and denials are among the limits, with what they come to. This leaves the veto of require_all_roles.
		if step.Holds && step.Effect == "allow" || step.Rule == policy.EveryRole || step.Rule == policy.TenantWall {
			row.Grants = append(row.Grants, grantOf(step, origins))
		}
	}
	granted := slices.ContainsFunc(row.Grants, func(g grant) bool { return g.Effect == "allow" })
	if !x.Allowed && !granted {
		return actionAccess{Extent: extentNone}, err
	}
	row.Extent, row.Limits = v.limitsOnEntity(entity, action, x.Allowed, caveats)
	if !x.Allowed && len(row.Limits) == 0 {
		row.Limits = []limit{{Text: reasonOf(x)}}
	}
	if fixed := fixedFields(v.modelOf(entity)); x.Allowed && action == "update" && fixed != "" {
		row.Limits = append(row.Limits, limit{Text: fixed})
	}
	return row, err
}

// accessByName covers all that is not an action on rows. It asks the plugin about each origin alone.
func (v *visit) accessByName(ctx context.Context, principal gormown.Principal, a *accessView) error {
	var ids []string
	named := slices.DeleteFunc(v.catalog(), func(p gormown.Permission) bool {
		transfer := strings.HasSuffix(p.ID, "_IMPORT") || strings.HasSuffix(p.ID, "_EXPORT")
		onRows := p.Category == gormown.CategoryEntity || p.Category == gormown.CategoryTable && !transfer
		return onRows || len(p.Roles) == 0 || !matches(a.Search.Text, p.ID, p.Label)
	})
	for _, p := range named {
		ids = append(ids, p.ID)
	}
	from := map[string][]origin{}
	for _, o := range a.Origins {
		alone := gormown.Principal{UserID: principal.UserID, OrganizationID: principal.OrganizationID, Roles: []string{o.Role.Text}}
		if o.teamID != "" {
			alone.Roles, alone.Teams, alone.ActiveTeamID = nil, []gormown.Membership{{TeamID: o.teamID, Roles: alone.Roles}}, o.teamID
			o.How = "while it is active, role in the team"
		}
		held, err := v.Plugin.Held(gormown.WithPrincipal(ctx, alone), ids...)
		if err != nil {
			return err
		}
		for _, id := range held {
			from[id] = append(from[id], o)
		}
	}
	for _, p := range named {
		if len(from[p.ID]) > 0 {
			a.Named = append(a.Named, namedAccess{v.permissionCell(p), from[p.ID]})
		}
	}
	return nil
}
