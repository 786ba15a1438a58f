package admin

import (
	"errors"

	"github.com/gormown/gormown/store"
)

// listUserOrganizations shows what a user has in each of their organizations, and leads into each to change it.
func (v *visit) listUserOrganizations() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	found, err := v.Store.OrganizationsOf(v.ctx, user.ID, v.storeQuery())
	if err != nil {
		return err
	}
	rows := store.Page[[]cell]{Next: found.Next}
	for _, organization := range found.Items {
		row, err := v.inside(organization).organizationRow(user)
		if errors.Is(err, store.ErrNotFound) { // they have left since the list was read
			continue
		} else if err != nil {
			return err
		}
		rows.Items = append(rows.Items, row)
	}
	p := v.userPage(user)
	p.Action = link{Text: "Add to an organization", URL: v.url("users/admit", "id", user.ID)}
	return showList(v, p, listing{
		Noun: "organizations", Columns: []string{"Member of", "Roles there", "Unit", "Teams", ""}, Empty: "A user has separate roles, teams and a unit in each organization.",
	}, rows, func(row []cell) []cell { return row })
}

// organizationRow describes a user inside the visit's organization.
func (v *visit) organizationRow(home store.User) ([]cell, error) {
	const teamsShown = 6
	member, err := v.Store.User(v.ctx, home.ID)
	if err != nil {
		return nil, err
	}
	memberships, err := v.Store.Memberships(v.ctx, home.ID, store.Query{Limit: teamsShown})
	if err != nil {
		return nil, err
	}
	name := cell{Text: v.organization.Name, URL: v.url("users/edit", "id", home.ID), Sub: v.organization.ID}
	if v.organization.ID == home.OrganizationID {
		name.Tags = []tag{{Text: "Home"}}
	}
	var inTeams cell
	for _, m := range memberships.Items {
		inTeams.Tags = append(inTeams.Tags, tag{Text: m.TeamName, URL: v.url("teams/members", "id", m.TeamID)})
	}
	if memberships.Next != "" {
		inTeams.Tags = append(inTeams.Tags, tag{Text: "More", URL: v.url("users/teams", "id", home.ID)})
	}
	return []cell{name, {Tags: v.roleTags(member.Roles)}, v.reference(units, member.UnitID), inTeams, {Links: []link{
		{Text: "Change", URL: name.URL}, {Text: "Change teams", URL: v.url("users/teams", "id", home.ID)}, {Text: "Remove", URL: v.url("users/delete", "id", home.ID)},
	}}}, nil
}

func (v *visit) admitUser() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	var (
		organizationID string
		roles          []string
	)
	f := v.newForm()
	f.Submit, f.Cancel = "Add", v.url("users/organizations", "id", user.ID)
	err = errors.Join(
		f.picker(field{Name: "organization", Label: "Organization", Required: true}, organizations, &organizationID),
		f.roles(field{Label: "Roles there", Hint: "They count while the user works in that organization."}, &roles),
	)
	if err != nil {
		return err
	}
	return f.finish("form", page{Title: "Add " + userChoice(user).title() + " to an organization"}, func() (string, error) {
		if err := f.confirm(v.dangerOfRoles(nil, roles)); err != nil {
			return "", err
		}
		return v.url("users/organizations", "id", user.ID, "done", "saved"), v.Store.Admit(v.ctx, user.ID, organizationID, roles...)
	})
}
