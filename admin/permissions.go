package admin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

func (v *visit) listPermissions() error {
	all, err := v.Store.Permissions(v.ctx)
	if err != nil {
		return err
	}
	holders := v.holders()
	all = slices.DeleteFunc(all, func(p store.Permission) bool { return !matches(v.query.Get("q"), p.ID, p.Label, p.Description) })
	// Those of the tables are many and all alike, so they come last.
	rank := map[gormown.Category]int{gormown.CategoryTable: 1}
	slices.SortStableFunc(all, func(a, b store.Permission) int { return cmp.Compare(rank[a.Category], rank[b.Category]) })
	return showList(v, page{Action: link{Text: "New permission", URL: v.url("permissions/edit")}},
		listing{Noun: "permissions", Columns: []string{"Permission", "Kind", "Held by"}},
		pageOf(all, v.query.Get("after"), pageSize, func(p store.Permission) string { return p.ID }),
		func(p store.Permission) []cell {
			const shown = 6
			roles := holders[p.ID]
			held := cell{Tags: v.roleTags(roles[:min(len(roles), shown)])}
			if len(roles) > shown {
				held.Tags = append(held.Tags, tag{Text: fmt.Sprintf("%d more", len(roles)-shown), URL: v.url("matrix", "q", p.ID)})
			}
			return []cell{v.permissionCell(p.Permission), {Text: groupOf(p.Permission).name}, held}
		})
}

func (v *visit) holders() map[string][]string {
	holders := map[string][]string{}
	for _, p := range v.Plugin.Permissions() {
		holders[p.ID] = p.Roles
	}
	return holders
}

func (v *visit) permission(ctx context.Context, id any) (store.Permission, error) {
	all, err := v.Store.Permissions(ctx)
	if i := slices.IndexFunc(all, func(p store.Permission) bool { return p.ID == id }); i >= 0 {
		return all[i], nil
	}
	return store.Permission{}, cmp.Or(err, fmt.Errorf("%w: there is no permission %q", store.ErrNotFound, id))
}

// fixed reports whether the program defines a permission. One that exists only because a role lists it can still be declared.
func (v *visit) fixed(p store.Permission) bool {
	return p.InCode && (p.Category == gormown.CategoryTable || p.Category == gormown.CategoryEntity ||
		slices.ContainsFunc(v.Plugin.Policy().Permissions, func(declared gormown.Permission) bool { return declared.ID == p.ID }))
}

func (v *visit) editPermission() error {
	permission, err := load(v, v.permission)
	if err != nil {
		return err
	}
	p := page{Title: cmp.Or(v.query.Get("id"), "New permission")}
	if permission.ID != "" {
		p.Lead = "Held by " + cmp.Or(strings.Join(v.holders()[permission.ID], ", "), "no role") + "."
	}
	fixed := v.fixed(permission)
	f := v.recordForm(&permission.ID, &permission.Version, field{
		Name: "id", Label: "Name", Required: true, Hint: "Such as reports.export. A name that begins with ACTION_, JOB_ or HUB_ makes one of those.",
	})
	if permission.InCode {
		f.Delete = ""
	}
	f.text(field{Name: "label", Label: "Label"}, &permission.Label)
	f.text(field{Kind: "area", Name: "description", Label: "Description"}, &permission.Description)
	f.check(field{Name: "dangerous", Label: "Dangerous", Hint: "It is marked, and granting it asks for confirmation."}, &permission.Dangerous)
	if fixed {
		f.ReadOnly, f.Note = true, "This permission comes from the application’s code. Grant it in the role editor."
		return f.finish("form", p, func() (string, error) { return "", invalid("The permission %q is defined in code.", permission.ID) })
	}
	var category string
	if permission.Category == gormown.CategoryFeature || permission.Category == gormown.CategoryUISection {
		category = string(permission.Category)
	}
	f.text(field{Kind: "select", Name: "category", Label: "Kind", Hint: "The role “owner” holds every feature and section.", Options: []option{
		{Label: "As its name says"}, {Value: string(gormown.CategoryFeature), Label: "Feature"}, {Value: string(gormown.CategoryUISection), Label: "Section of the user interface"},
	}}, &category)
	permission.Category = gormown.Category(category)
	err = f.roles(field{Label: "Granted here to", Hint: "Besides the roles that list it themselves. Held in a team, these count while it is the active team."}, &permission.Roles)
	if err != nil {
		return err
	}
	return f.finish("form", p, func() (string, error) {
		if v.query.Get("id") == "" {
			if err := v.refuseKnown(permission.ID); err != nil {
				return "", err
			}
		}
		if err := f.confirmPolicy(gormown.Policy{Permissions: []gormown.Permission{permission.Permission}}); err != nil {
			return "", err
		}
		return v.saved(permission.ID), v.Store.SavePermission(v.ctx, &permission)
	})
}

// refuseKnown refuses the name of any permission that exists, whether or not the store declares it.
func (v *visit) refuseKnown(id string) error {
	known, err := v.permission(v.ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	status := http.StatusConflict
	if known.InCode {
		status = http.StatusUnprocessableEntity
	}
	return withLinks(reject(status, "The permission “%s” cannot be created: it exists already.", id), v.partLink(store.Part{Kind: kindPermission, Name: id}))
}

func (v *visit) deletePermission() error {
	permission, err := v.permission(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	remove := func() error { return v.stillNamed(v.Store.DeletePermission(v.ctx, permission.ID)) }
	if slices.Contains([]string{store.Manage, store.GrantAny, store.ManageOrganization}, permission.ID) {
		return v.confirmDelete("permission", permission.ID, "Only its stored declaration is deleted. It is built in, so the roles that list it keep it.", remove)
	}
	return v.confirmDelete("permission", permission.ID, "Take it from the roles that hold it first. Code that still asks for it will fail.", func() error {
		if v.fixed(permission) {
			return invalid("The permission %q is defined in code.", permission.ID)
		}
		if err := v.refuseHeld(permission); err != nil {
			return err
		}
		return remove()
	})
}

// refuseHeld is stricter than the store, which also deletes a declaration to take the permission from the roles that it names.
func (v *visit) refuseHeld(p store.Permission) error {
	holders := slices.Clone(p.Roles)
	for _, role := range v.Plugin.Policy().Roles {
		if slices.Contains(role.Permissions, p.ID) {
			holders = appendNew(holders, role.Name)
		}
	}
	inUse := &store.InUseError{Part: store.Part{Kind: kindPermission, Name: p.ID}}
	for _, role := range holders {
		inUse.By = append(inUse.By, store.Part{Kind: kindRole, Name: role})
	}
	switch {
	case len(holders) == 0:
		return nil
	case len(p.Roles) > 0:
		return v.stillNamed(inUse, link{Text: "Change whom its declaration grants it to", URL: v.partURL(inUse.Part)})
	}
	return v.stillNamed(inUse)
}
