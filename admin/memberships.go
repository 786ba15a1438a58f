package admin

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/gormown/gormown/store"
)

// A membership is reached from its team and from its user. Either way its pages lead back to where they were opened.

func (v *visit) listMembers() error {
	team, err := v.Store.Team(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	found, err := v.Store.Members(v.ctx, team.ID, v.storeQuery())
	if err != nil {
		return err
	}
	p := v.recordPage(teams, team.Name)
	p.Tabs, p.Action = v.teamTabs(team.ID), link{Text: "Add member", URL: v.url("teams/membership", "team", team.ID)}
	return showList(v, p, listing{Noun: "members", Columns: []string{"Member", "Roles in this team", ""}, Empty: "Members reach the team’s rows, and inherit its roles."},
		found, func(m store.Membership) []cell {
			return v.membershipRow(cell{Text: v.memberName(m), URL: v.url("users/edit", "id", m.UserID)}, m)
		})
}

func (v *visit) listMemberships() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	found, err := v.Store.Memberships(v.ctx, user.ID, v.storeQuery())
	if err != nil {
		return err
	}
	p := v.userPage(user)
	p.Action = link{Text: "Add to a team", URL: v.url("users/membership", "user", user.ID)}
	return showList(v, p, listing{Noun: "teams", Columns: []string{"Team", "Roles in this team", ""}, Empty: "In a team, this user would reach its rows and inherit its roles."},
		found, func(m store.Membership) []cell {
			return v.membershipRow(cell{Text: m.TeamName, URL: v.url("teams/members", "id", m.TeamID)}, m)
		})
}

// memberName looks up a user without a name, who may have an email.
func (v *visit) memberName(m store.Membership) string {
	if m.UserName == "" {
		return v.nameOf(users, m.UserID)
	}
	return m.UserName
}

func (v *visit) membershipRow(first cell, m store.Membership) []cell {
	return []cell{first, {Tags: v.roleTags(m.Roles)}, {Links: []link{
		{Text: "Change roles", URL: v.url(v.section()+"/membership", "team", m.TeamID, "user", m.UserID)},
		{Text: "Remove", URL: v.url(v.section()+"/leave", "team", m.TeamID, "user", m.UserID)},
	}}}
}

func (v *visit) membershipList(done string) string {
	if v.section() == "users" {
		return v.url("users/teams", "id", v.query.Get("user"), "done", done)
	}
	return v.url("teams/members", "id", v.query.Get("team"), "done", done)
}

// memberships returns all of a user's that match a search.
func (v *visit) memberships(userID, search string) (all []store.Membership, err error) {
	for q := (store.Query{Search: search, Limit: 1000}); ; {
		found, err := v.Store.Memberships(v.ctx, userID, q)
		if all, q.After = append(all, found.Items...), found.Next; err != nil || q.After == "" {
			return all, err
		}
	}
}

var errNoMember = reject(http.StatusNotFound, "This user is not a member of this team.")

func (v *visit) membership(teamID, userID string) (store.Membership, error) {
	teamID = store.ID(teamID)
	all, err := v.memberships(userID, teamID)
	if i := slices.IndexFunc(all, func(m store.Membership) bool { return m.TeamID == teamID }); i >= 0 {
		return all[i], err
	}
	return store.Membership{}, cmp.Or(err, errNoMember)
}

func (v *visit) editMembership() (err error) {
	f, teamID, userID := v.newForm(), v.query.Get("team"), v.query.Get("user")
	f.Cancel = v.membershipList("")
	var (
		p      page
		roles  []string
		adding = teamID == "" || userID == ""
	)
	switch {
	case teamID == "" && userID == "":
		return errNoMember
	case userID == "":
		p.Title, f.Submit = "Add a member to "+v.nameOf(teams, teamID), "Add"
		err = f.picker(field{Name: "user", Label: "User", Required: true}, users, &userID)
	case teamID == "":
		p.Title, f.Submit = "Add "+v.nameOf(users, userID)+" to a team", "Add"
		err = f.picker(field{Name: "team", Label: "Team", Required: true}, teams, &teamID)
	case v.posted:
		f.Hidden["held"] = strings.ReplaceAll(v.input.Get("held"), "\r\n", "\n")
	default:
		var m store.Membership
		m, err = v.membership(teamID, userID)
		roles, f.Hidden["held"] = m.Roles, strings.Join(m.Roles, "\n")
	}
	if !adding {
		p.Title = v.nameOf(users, userID) + " in " + v.nameOf(teams, teamID)
	}
	if err := cmp.Or(err, f.roles(field{Label: "Roles in this team", Hint: "They hold on this team’s rows only. A member needs none."}, &roles)); err != nil {
		return err
	}
	return f.finish("form", p, func() (string, error) {
		return v.membershipList("saved"), f.saveMembership(teamID, userID, roles, adding)
	})
}

// saveMembership compares the roles that the form was made with, as a membership has no version.
func (f *form) saveMembership(teamID, userID string, roles []string, adding bool) error {
	v := f.v
	team, err := v.Store.Team(v.ctx, teamID)
	if err != nil {
		return err
	}
	old, err := v.membership(teamID, userID)
	member, gained := err == nil, roles
	switch {
	case err != nil && !errors.Is(err, errNoMember):
		return err
	case adding && member:
		return withLinks(reject(http.StatusConflict, "%s is a member of %s already.", v.nameOf(users, userID), team.Name),
			link{Text: "Change their roles", URL: v.url(v.route, "team", teamID, "user", userID)})
	case adding:
		gained = slices.Concat(roles, team.Roles)
	case !member || strings.Join(old.Roles, "\n") != f.Hidden["held"]:
		f.stale = true
		return reject(http.StatusConflict, "This membership has been changed since it was read.")
	}
	if err := f.confirm(v.dangerOfRoles(old.Roles, gained)); err != nil {
		return err
	}
	err = v.Store.SetMember(v.ctx, teamID, userID, roles...)
	if errors.Is(err, store.ErrInvalid) && team.OrganizationID != "" {
		return withLinks(err, link{Text: "Their organizations", URL: v.url("users/organizations", "id", userID)})
	}
	return err
}

func (v *visit) deleteMembership() error {
	m, err := v.membership(v.query.Get("team"), v.query.Get("user"))
	if err != nil {
		return err
	}
	return v.confirmRemoval("Remove "+v.memberName(m)+" from "+m.TeamName+"?", removal{
		Consequence: "They lose the roles that they have from this team and in it. The rows that they own stay theirs.",
		Button:      "Remove member", Cancel: v.membershipList(""), next: v.membershipList("removed"),
	}, func() error { return v.Store.RemoveMember(v.ctx, m.TeamID, m.UserID) })
}
