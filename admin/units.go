package admin

import (
	"errors"

	"github.com/gormown/gormown/store"
)

func (v *visit) listUnits() error {
	found, err := v.Store.Units(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return showList(v, page{Action: link{Text: "New unit", URL: v.url("units/edit")}}, listing{
		Noun: "units", Columns: []string{"Unit", "Below", organizationColumn}, Empty: "With units, a role can reach all rows of a user’s department or branch.",
	}, found, func(u store.Unit) []cell {
		return []cell{{Text: u.Name, URL: v.url("units/edit", "id", u.ID), Sub: u.ID}, v.reference(units, u.ParentID), v.reference(organizations, u.OrganizationID)}
	})
}

func (v *visit) editUnit() error {
	unit, err := load(v, v.Store.Unit)
	if err != nil {
		return err
	}
	p, f := v.recordPage(units, unit.Name), v.recordForm(&unit.ID, &unit.Version, optionalID)
	f.text(requiredName, &unit.Name)
	err = errors.Join(
		f.picker(field{Name: "parent", Label: "Below the unit"}, units, &unit.ParentID),
		f.organizationPicker("Organization", "With none, it is that of the unit above.", &unit.OrganizationID),
	)
	if err != nil {
		return err
	}
	return f.finish("form", p, func() (string, error) {
		err := v.Store.SaveUnit(v.ctx, &unit)
		return v.saved(unit.ID), err
	})
}

func (v *visit) deleteUnit() error {
	return v.deleteRecord(units, "Only a unit without users and without units below it can be deleted.", v.Store.DeleteUnit)
}
