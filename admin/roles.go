package admin

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const roleAnonymous = "anonymous"

var builtInRoles = map[string]string{
	roleAnonymous: "Built in: visitors who have not signed in",
	"owner":       "Built in: holds every declared action and feature",
}

func describeRole(r store.Role) string { return cmp.Or(r.Description, builtInRoles[r.Name]) }

// offersRole leaves out the roles that the viewer can give to nobody.
func (v *visit) offersRole(name string) bool {
	managesAll, _ := v.Plugin.RoleHas(name, store.Manage) // a role that the policy lacks holds nothing
	return name != roleAnonymous && (v.platform || !managesAll)
}

var defaultNames = map[gormown.Default]string{
	"": "Deny all", gormown.DenyAll: "Deny all", gormown.ReadOnlyAll: "Read all", gormown.AllowAll: "Allow all",
}

func (v *visit) listRoles() error {
	all, err := v.Store.Roles(v.ctx)
	if err != nil {
		return err
	}
	dangerous := dangerousByRole(v.Plugin)
	all = slices.DeleteFunc(all, func(r store.Role) bool { return !matches(v.query.Get("q"), r.Name, r.Description) })
	return showList(v, page{Action: link{Text: "New role", URL: v.url("roles/edit")}},
		listing{Noun: "roles", Columns: []string{"Role", "Permissions", "Rules", "Default"}},
		pageOf(all, v.query.Get("after"), pageSize, func(r store.Role) string { return r.Name }),
		func(r store.Role) []cell {
			name := cell{Text: r.Name, URL: v.url("roles/edit", "id", r.Name), Sub: describeRole(r)}
			if r.InCode {
				name.Tags = append(name.Tags, tag{Text: "In code"})
			}
			if len(dangerous[r.Name]) > 0 {
				name.Tags = append(name.Tags, tag{Text: "Dangerous", Tone: "danger"})
			}
			if r.Problem != "" {
				name.Tags = append(name.Tags, tag{Text: "Has a problem", Tone: "warn"})
			}
			return []cell{name, {Text: strconv.Itoa(len(r.Permissions))}, {Text: strconv.Itoa(len(r.Rules))}, {Text: defaultNames[r.Default]}}
		})
}

func (v *visit) deleteRole() error {
	role, err := v.Store.Role(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	holders, err := v.Store.Holders(v.ctx, role.Name)
	if err != nil {
		return err
	}
	consequence := "It is taken from every user, team and membership that holds it. " + heldBy(holders)
	if role.InCode {
		consequence = "Only a stored role of this name is deleted. The one in the application’s code stays."
	}
	return v.confirmDelete("role", role.Name, consequence, func() error { return v.stillNamed(v.Store.DeleteRole(v.ctx, role.Name)) })
}
