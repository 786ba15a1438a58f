package policyfile

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

const version = 1

// freePrefix begins the keys that are the author's own.
const freePrefix = "x-"

var (
	documentSection   = section{"a policy", []string{"version", "options", "roles", "entities", "features", "ui_sections", "uiSections", "permissions", "$schema"}}
	optionsSection    = section{"options", []string{"require_all_roles", "include_sub_units", "isolate_organizations"}}
	permissionSection = section{"a permission", []string{"id", "action", "label", "description", "dangerous", "roles"}}
)

// categories are those of the lists of permissions.
var categories = map[string]gormown.Category{
	"features": gormown.CategoryFeature, "ui_sections": gormown.CategoryUISection, "uiSections": gormown.CategoryUISection, "permissions": "",
}

func (r *reader) document(root *node) {
	whole := entry{"a policy", root.line, root}
	if !r.is(whole, kindMap, "a map that begins with version: 1") || r.isNewer(root) {
		return
	}
	root.entries = slices.DeleteFunc(root.entries, func(e entry) bool { return strings.HasPrefix(e.key, freePrefix) })
	for _, e := range r.known(whole, documentSection) {
		switch e.key {
		case "version":
		case "$schema":
			r.text(e)
		case "options":
			r.options(e)
		case "roles":
			for _, role := range r.named(e) {
				r.policy.Roles = append(r.policy.Roles, r.role(role))
			}
		case "entities":
			for _, entity := range r.named(e) {
				r.policy.Entities = append(r.policy.Entities, r.entity(entity))
			}
		default:
			for _, item := range r.items(e) {
				r.policy.Permissions = append(r.policy.Permissions, r.permission(item, categories[e.key]))
			}
		}
	}
}

// isNewer checks the version. The keys of a newer one would only give misleading faults.
func (r *reader) isNewer(root *node) bool {
	e, ok := root.find("version")
	if !ok {
		r.fault(root.line, "the version is missing; begin the file with version: %d", version)
		return false
	}
	if !r.is(e, kindNumber, "the number 1") {
		return false
	}
	value, _ := number(e.value.text)
	given, _ := value.(int64)
	if given > version {
		r.fault(e.line, "version %d is newer than this release of gormown, which reads version %d; upgrade gormown", given, version)
	} else if given != version {
		r.fault(e.line, "version must be the number %d, but is %s", version, e.value)
	}
	return given > version
}

func (r *reader) options(options entry) {
	if options.value.kind == kindNull {
		return
	}
	for _, e := range r.known(options, optionsSection) {
		option, value := &r.policy.RequireAllRoles, r.flag(e)
		switch e.key {
		case "include_sub_units":
			option = &r.policy.IncludeSubUnits
		case "isolate_organizations":
			option = &r.policy.IsolateOrganizations
		}
		r.mark("options", e.line)
		key := "options/" + e.key
		if first, twice := r.defined[key]; twice && *option != value {
			r.fault(e.line, "%s is %t here, but %t at %s", e.key, value, *option, first)
			continue
		}
		*option, r.defined[key] = value, r.location(e.line)
	}
}

func (r *reader) permission(item entry, category gormown.Category) gormown.Permission {
	p := gormown.Permission{Category: category}
	id, hasID := item, item.value.kind != kindMap
	var entries []entry
	if !hasID {
		entries = r.known(item, permissionSection)
		if id, hasID = item.value.find("id"); !hasID {
			id, hasID = item.value.find("action")
		} else if other, both := item.value.find("action"); both {
			r.fault(other.line, "action is another word for id; give one of the two")
		}
	}
	if hasID {
		p.ID = r.name(id)
	} else if permissionSection.lacks(item.value, "id") {
		r.fault(item.line, "a permission needs an id")
	}
	at := path("permissions").in(p.ID)
	if p.ID != "" {
		r.define(at, id.line, "permission", p.ID)
	}
	for _, e := range entries {
		switch e.key {
		case "label":
			p.Label = r.text(e)
		case "description":
			p.Description = r.text(e)
		case "dangerous":
			p.Dangerous = r.flag(e)
		case "roles":
			p.Roles = r.names(at.in(e.key), e)
		}
	}
	return p
}
