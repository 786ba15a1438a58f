package admin

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// group is a tab of the role editor, and a filter of the matrix.
type group struct{ id, name, empty string }

var groups = []group{
	{"tables", "Tables", "This application governs no tables."},
	{"actions", "Actions", "An action is a permission whose name begins with ACTION_, or one that an entity declares."},
	{"jobs", "Jobs", "A job is a permission whose name begins with JOB_."},
	{"hubs", "Hubs", "A hub is a permission whose name begins with HUB_. It guards a stream or a socket."},
	{"system", "System", ""},
	{"custom", "Custom", "A custom permission is one that your application asks about by name."},
}

func groupOf(p gormown.Permission) group {
	id := "custom"
	switch {
	case strings.HasPrefix(p.ID, "ACTION_SECURITY_"), strings.HasPrefix(p.ID, "ACTION_TABLE_"):
		id = "system"
	case p.Category == gormown.CategoryTable:
		id = "tables"
	case p.Category == gormown.CategoryAction, p.Category == gormown.CategoryEntity:
		id = "actions"
	case p.Category == gormown.CategoryJob:
		id = "jobs"
	case p.Category == gormown.CategoryHub:
		id = "hubs"
	}
	return groups[slices.IndexFunc(groups, func(g group) bool { return g.id == id })]
}

// sheetPermissions need no declaration, so the plugin knows them only while a role holds them.
var sheetPermissions = []gormown.Permission{
	{ID: "ACTION_TABLE_ExportData", Category: gormown.CategoryAction, Label: "Export tables"},
	{ID: "ACTION_TABLE_ImportData", Category: gormown.CategoryAction, Label: "Import into tables"},
	{ID: "ACTION_TABLE_ImportTemplate", Category: gormown.CategoryAction, Label: "Download import templates"},
}

// catalog returns all that a role can be given, with the roles that hold it.
func (v *visit) catalog() []gormown.Permission {
	all := v.Plugin.Permissions()
	for _, p := range sheetPermissions {
		if i := slices.IndexFunc(all, func(known gormown.Permission) bool { return known.ID == p.ID }); i < 0 {
			all = append(all, p)
		} else if all[i].Label == "" {
			all[i].Label = p.Label
		}
	}
	return all
}

var operations = []string{"create", "read", "update", "delete", "assign"}

// actionsOf lists the operations, and the further actions that an entity declares.
func (v *visit) actionsOf(entity string) []string {
	actions := slices.Clone(operations)
	for _, rules := range v.Plugin.Policy().Entities {
		if len(rules.Actions) == 0 || entityName(v.Plugin, rules.Name) != entity {
			continue
		}
		for _, action := range rules.Actions {
			if !slices.Contains(actions, action.Name) {
				actions = append(actions, action.Name)
			}
		}
	}
	return actions
}

func (v *visit) permissionCell(p gormown.Permission) cell {
	c := cell{Text: p.ID, URL: v.url("permissions/edit", "id", p.ID), Sub: p.Label}
	if p.Dangerous {
		c.Tags = []tag{{Text: "Dangerous", Tone: "danger"}}
	}
	return c
}
