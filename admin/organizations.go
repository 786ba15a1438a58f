package admin

import "github.com/gormown/gormown/store"

func (v *visit) listOrganizations() error {
	found, err := v.Store.Organizations(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return showList(v, page{Action: link{Text: "New organization", URL: v.url("organizations/edit")}}, listing{
		Noun: "organizations", Columns: []string{"Organization"}, Empty: "Organizations keep the rows of one company or tenant apart from another’s.",
	}, found, func(o store.Organization) []cell {
		return []cell{{Text: o.Name, URL: v.url("organizations/edit", "id", o.ID), Sub: o.ID}}
	})
}

func (v *visit) editOrganization() error {
	organization, err := load(v, v.Store.Organization)
	if err != nil {
		return err
	}
	p, f := v.recordPage(organizations, organization.Name), v.recordForm(&organization.ID, &organization.Version, optionalID)
	f.text(requiredName, &organization.Name)
	return f.finish("form", p, func() (string, error) {
		err := v.Store.SaveOrganization(v.ctx, &organization)
		return v.saved(organization.ID), err
	})
}

func (v *visit) deleteOrganization() error {
	return v.deleteRecord(organizations, "Only an organization without users and units can be deleted.", v.Store.DeleteOrganization)
}
