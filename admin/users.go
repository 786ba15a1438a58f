package admin

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/gormown/gormown/store"
)

func (v *visit) listUsers() error {
	found, err := v.Store.Users(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return showList(v, page{Tabs: v.listTabs(users), Action: link{Text: "New user", URL: v.url("users/edit")}}, listing{
		Noun: "users", Columns: []string{"User", "Own roles", "Unit", organizationColumn, ""},
		Empty: "Add a user under the id by which your application knows them.",
	}, found, func(u store.User) []cell {
		return []cell{
			v.userCell(u), {Tags: v.roleTags(u.Roles)}, v.reference(units, u.UnitID), v.reference(organizations, u.OrganizationID),
			{Links: []link{v.tab("Teams", "users/teams", u.ID), v.tab("Effective access", "users/access", u.ID)}},
		}
	})
}

func (v *visit) userCell(u store.User) cell {
	c := cell{Text: userChoice(u).title(), URL: v.url("users/edit", "id", u.ID), Sub: u.Email}
	if u.Disabled {
		c.Tags = []tag{{Text: "Disabled", Tone: "warn"}}
	}
	return c
}

func (v *visit) tab(text, route, id string) link {
	return link{text, v.url(route, "id", id), route == v.route}
}

func (v *visit) userTabs(id string) []link {
	tabs := []link{v.tab("Details", "users/edit", id), v.tab("Teams", "users/teams", id), v.tab("Effective access", "users/access", id), v.tab("Owned rows", "users/rows", id)}
	if v.mayOpen("users/organizations") {
		tabs = append(tabs, v.tab("Organizations", "users/organizations", id))
	}
	return tabs
}

func (v *visit) userPage(u store.User) page {
	return page{Title: userChoice(u).title(), Lead: "Id: " + u.ID, Tabs: v.userTabs(u.ID)}
}

func (v *visit) editUser() error {
	user, err := load(v, v.Store.User)
	if err != nil {
		return err
	}
	p, held, wasEnabled := page{Title: "New user"}, user.Roles, user.ID != "" && !user.Disabled
	if user.ID = cmp.Or(user.ID, v.query.Get("id")); user.ID != "" {
		p = v.userPage(user)
	}
	f := v.identifiedForm(users, &user.ID, &user.Version, "The id by which your application knows this user. It cannot be changed later.")
	rolesHint := "They hold everywhere, along with those of the user’s teams."
	if user.OrganizationID != "" || v.inOrganization() {
		rolesHint = "They count while the user works in this organization, along with those of their teams."
	}
	if v.inOrganization() && f.Delete != "" {
		f.DeleteLabel = "Remove…"
	}
	f.text(field{Name: "name", Label: "Name"}, &user.Name)
	f.text(field{Name: "email", Label: "Email address"}, &user.Email)
	err = errors.Join(
		f.roles(field{Label: "Own roles", Hint: rolesHint}, &user.Roles),
		f.picker(field{Name: "unit", Label: "Unit"}, units, &user.UnitID),
		f.organizationPicker("Home organization", "The roles, unit and attributes on this page are those that the user has there. With none, it is the unit’s.", &user.OrganizationID),
		f.attributes(&user.Attrs),
	)
	if err != nil {
		return err
	}
	f.check(field{Name: "disabled", Label: "Disabled", Hint: "A disabled user keeps their roles and teams, but can do nothing. If they own rows, the next page offers to hand those over."}, &user.Disabled)
	return f.finish("form", p, func() (string, error) {
		if err := f.confirm(v.dangerOfRoles(held, user.Roles)); err != nil {
			return "", err
		}
		if user.ID == "" && user.Name == "" && user.Email == "" {
			return "", invalid("Give the user a name or an email address, so that they can be found.")
		}
		next, err := f.saveRecord(users, &user.ID, func() error { return v.Store.SaveUser(v.ctx, &user) })
		if err == nil && wasEnabled && user.Disabled {
			if holdings, _ := v.holdingsOf(owner{kind: users, choice: userChoice(user)}); len(holdings) > 0 { // the save stands even if the count fails
				next = v.url("users/rows", "id", user.ID, "done", "disabled")
			} else if !v.countsAll(users) {
				next = v.url(v.route, "id", user.ID, "done", "uncounted")
			}
		}
		return next, v.withUnitLink(err, user.UnitID, user.OrganizationID)
	})
}

func (f *form) attributes(attrs *map[string]any) error {
	var out strings.Builder
	if len(*attrs) > 0 {
		encoder := json.NewEncoder(&out)
		encoder.SetEscapeHTML(false) // the template does that
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(*attrs); err != nil {
			return err
		}
	}
	text := out.String()
	added := f.text(field{Kind: "code", Name: "attrs", Label: "Attributes", Hint: `A JSON object, such as {"region": "north"}. Rules read it as {{user.data.region}}.`}, &text)
	if *attrs = nil; strings.TrimSpace(text) == "" {
		return nil
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber() // as a float64, a long id could become another
	if err := decoder.Decode(attrs); err != nil {
		added.Problem = "This is not a JSON object."
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			added.Problem = "This is not JSON: " + syntax.Error() + "."
		}
	} else if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		added.Problem = "There is more text after the JSON object."
	}
	return nil
}

func (v *visit) deleteUser() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	name := userChoice(user).title()
	title, r := v.deletion("user", name, "They lose their roles, and leave their teams and organizations. "+rowsStay(users))
	if v.inOrganization() {
		title, r.Button, r.next = "Remove "+name+" from "+v.organization.Name+"?", "Remove user", v.url("users", "done", "removed")
		r.Consequence = "They lose their roles, teams and unit here. If this is their home and their only organization, their account is deleted. " + rowsStay(users)
	}
	if r.Ownership, err = v.ownershipBeforeDeletion(owner{kind: users, choice: userChoice(user)}); err != nil {
		return err
	}
	return v.confirmRemoval(title, r, func() error { return v.Store.DeleteUser(v.ctx, user.ID) })
}
