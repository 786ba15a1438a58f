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
	f := v.recordForm(&organization.ID, &organization.Version, optionalID)
	f.text(requiredName, &organization.Name)
	return f.finish("form", p, func() (string, error) {
		err := v.Store.SaveOrganization(v.ctx, &organization)
		return v.saved(organization.ID), err
	})
}

func (v *visit) deleteOrganization() error {
	return v.deleteRecord(organizations, "Only an organization without users, teams and units can be deleted.", v.Store.DeleteOrganization)
}
