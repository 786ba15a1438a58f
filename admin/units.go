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

func (v *visit) unitTabs(id string) []link {
	return []link{v.tab("Details", "units/edit", id), v.tab("Users and units", "units/contents", id)}
}

func (v *visit) editUnit() error {
	unit, err := load(v, v.Store.Unit)
	if err != nil {
		return err
	}
	p := v.recordPage(units, unit.Name)
	if unit.ID != "" {
		p.Tabs = v.unitTabs(unit.ID)
	}
	f := v.identifiedForm(units, &unit.ID, &unit.Version, ownerIDHint)
	f.text(requiredName, &unit.Name)
	err = errors.Join(
		f.picker(field{Name: "parent", Label: "Below the unit"}, units, &unit.ParentID),
		f.organizationPicker("Organization", "With none, it is that of the unit above. A unit that gets its first organization brings its users and the units below it along.", &unit.OrganizationID),
	)
	if err != nil {
		return err
	}
	return f.finish("form", p, func() (string, error) {
		save := func() error { return v.Store.SaveUnit(v.ctx, &unit) }
		var next string
		if unit.ID == "" && unit.ParentID != "" && v.Plugin.Policy().IncludeSubUnits { // an id that the store has not made itself would take GrantAny
			err = save()
			next = v.saved(unit.ID)
		} else {
			next, err = f.saveRecord(units, &unit.ID, save)
		}
		if errors.Is(err, store.ErrConflict) && !f.stale && f.Delete != "" {
			return "", withLinks(err, link{Text: "Its users and units", URL: v.url("units/contents", "id", unit.ID)})
		}
		return next, v.withUnitLink(err, unit.ParentID, unit.OrganizationID)
	})
}

// withUnitLink leads to the topmost unit above one that was refused for lack of an organization.
func (v *visit) withUnitLink(err error, unitID, organizationID string) error {
	if !errors.Is(err, store.ErrInvalid) || organizationID == "" {
		return err
	}
	for unitID != "" {
		unit, missing := v.Store.Unit(v.ctx, unitID)
		if missing != nil || unit.OrganizationID != "" {
			break
		}
		if unitID = unit.ParentID; unitID == "" {
			return withLinks(err, link{Text: "Give " + unit.Name + " an organization", URL: v.url("units/edit", "id", unit.ID)})
		}
	}
	return err
}

// contentsOf lists what keeps a unit from being deleted. A user's link leads to where they have this unit, which need not be their home.
func (v *visit) contentsOf(unit store.Unit) ([]obstacle, error) {
	members, err := v.Store.UsersOfUnit(v.ctx, unit.ID, store.Query{})
	if err != nil {
		return nil, err
	}
	below, err := v.Store.UnitsBelow(v.ctx, unit.ID, store.Query{})
	if err != nil {
		return nil, err
	}
	inner := v
	if unit.OrganizationID != "" {
		inner = v.inside(store.Organization{ID: unit.OrganizationID})
	}
	return append(
		inner.obstacle("Its users", users, choicesOf(members.Items, userChoice), members.Next != ""),
		v.obstacle("The units below it", units, choicesOf(below.Items, unitChoice), below.Next != "")...,
	), nil
}

func (v *visit) showUnitContents() error {
	unit, err := v.Store.Unit(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	p := v.recordPage(units, unit.Name)
	p.Tabs = v.unitTabs(unit.ID)
	if p.Body, err = v.contentsOf(unit); err != nil {
		return err
	}
	return v.render("contents", p)
}

func (v *visit) deleteUnit() error {
	unit, err := v.Store.Unit(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	title, r := v.deletion("unit", unit.Name, "Only a unit without users and without units below it can be deleted.")
	if r.Obstacles, err = v.contentsOf(unit); err != nil {
		return err
	}
	return v.confirmRemoval(title, r, func() error { return v.Store.DeleteUnit(v.ctx, unit.ID) })
}
