package admin

import (
	"cmp"
	"errors"

	"github.com/gormown/gormown/store"
)

var requiredName = field{Name: "name", Label: "Name", Required: true}

const ownerIDHint = "What the rows’ owner fields hold."

func (v *visit) listTeams() error {
	found, err := v.Store.Teams(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return showList(v, page{Tabs: v.listTabs(teams), Action: link{Text: "New team", URL: v.url("teams/edit")}}, listing{
		Noun: "teams", Columns: []string{"Team", "Roles for all members", organizationColumn, ""}, Empty: "Create a team to let several users share rows and roles.",
	}, found, func(t store.Team) []cell {
		return []cell{
			{Text: t.Name, URL: v.url("teams/edit", "id", t.ID), Sub: t.ID}, {Tags: v.roleTags(t.Roles)},
			v.reference(organizations, t.OrganizationID), {Links: v.teamTabs(t.ID)[1:]},
		}
	})
}

func (v *visit) teamTabs(id string) []link {
	return []link{v.tab("Details", "teams/edit", id), v.tab("Members", "teams/members", id), v.tab("Owned rows", "teams/rows", id)}
}

// recordPage is headed by the stored name, whatever has been typed since.
func (v *visit) recordPage(k kind, name string) page {
	id := v.query.Get("id")
	if id == "" {
		return page{Title: "New " + k.noun}
	}
	return page{Title: cmp.Or(name, id), Lead: "Id: " + id}
}

func (v *visit) editTeam() error {
	team, err := load(v, v.Store.Team)
	if err != nil {
		return err
	}
	p, held := v.recordPage(teams, team.Name), team.Roles
	if team.ID != "" {
		p.Tabs = v.teamTabs(team.ID)
	}
	f := v.identifiedForm(teams, &team.ID, &team.Version, ownerIDHint)
	f.text(requiredName, &team.Name)
	err = errors.Join(
		f.organizationPicker("Organization", "Only its users can be members, and the team counts only while they work in it.", &team.OrganizationID),
		f.roles(field{Label: "Roles for all members", Hint: "Every member inherits them, and they hold beyond the team’s own rows."}, &team.Roles),
	)
	if err != nil {
		return err
	}
	return f.finish("form", p, func() (string, error) {
		if err := f.confirm(v.dangerOfRoles(held, team.Roles)); err != nil {
			return "", err
		}
		next, err := f.saveRecord(teams, &team.ID, func() error { return v.Store.SaveTeam(v.ctx, &team) })
		if errors.Is(err, store.ErrConflict) && !f.stale && p.Tabs != nil {
			err = withLinks(err, link{Text: "Its members", URL: v.url("teams/members", "id", team.ID)})
		}
		return next, err
	})
}

func (v *visit) deleteTeam() error {
	team, err := teams.get(v, v.query.Get("id"))
	if err != nil {
		return err
	}
	title, r := v.deletion("team", team.title(), "Its members lose the roles that they have from it and in it. "+rowsStay(teams))
	if r.Ownership, err = v.ownershipBeforeDeletion(owner{kind: teams, choice: team}); err != nil {
		return err
	}
	return v.confirmRemoval(title, r, func() error { return v.Store.DeleteTeam(v.ctx, team.id) })
}
