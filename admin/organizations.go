package admin

import "github.com/gormown/gormown/store"

func (v *visit) listOrganizations() error {
	found, err := v.Store.Organizations(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return showList(v, page{Action: link{Text: "New organization", URL: v.url("organizations/edit")}}, listing{
		Noun: "organizations", Columns: []string{"Organization", ""}, Empty: "Organizations keep the rows of one company or tenant apart from another’s.",
	}, found, func(o store.Organization) []cell {
		return []cell{{Text: o.Name, URL: v.url("organizations/edit", "id", o.ID), Sub: o.ID}, {Links: v.organizationTabs(o)[1:]}}
	})
}

// organizationTabs lead into an organization, where the pages show its records only.
func (v *visit) organizationTabs(o store.Organization) []link {
	inner := v.inside(o)
	return []link{
		v.tab("Details", "organizations/edit", o.ID),
		{Text: "Its users", URL: inner.url("users")}, {Text: "Its teams", URL: inner.url("teams")}, {Text: "Its units", URL: inner.url("units")},
	}
}

func (v *visit) editOrganization() error {
	organization, err := load(v, v.Store.Organization)
	if err != nil {
		return err
	}
	p := v.recordPage(organizations, organization.Name)
	if organization.ID != "" {
		p.Tabs = v.organizationTabs(organization)
	}
	f := v.identifiedForm(organizations, &organization.ID, &organization.Version, ownerIDHint)
	f.text(requiredName, &organization.Name)
	return f.finish("form", p, func() (string, error) {
		return f.saveRecord(organizations, &organization.ID, func() error { return v.Store.SaveOrganization(v.ctx, &organization) })
	})
}

func (v *visit) deleteOrganization() error {
	organization, err := v.Store.Organization(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	title, r := v.deletion("organization", organization.Name, "Only an organization without users, teams and units can be deleted.")
	inner := v.inside(organization)
	for _, k := range []kind{users, teams, units} {
		found, more, err := k.find(inner, "")
		if err != nil {
			return err
		}
		r.Obstacles = append(r.Obstacles, inner.obstacle("Its "+k.section, k, found, more)...)
	}
	return v.confirmRemoval(title, r, func() error { return v.Store.DeleteOrganization(v.ctx, organization.ID) })
}
