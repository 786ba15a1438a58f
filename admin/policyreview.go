package admin

import (
	"cmp"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

// policyReview says what an import would do. Its Token stands for the text and the stored policy together.
type policyReview struct {
	Token     string
	Parts     []reviewedPart
	Dangerous []gormown.Permission
	// Openings says where the import weakens the wall between organizations.
	Openings []string
}

type reviewedPart struct {
	Kind, Name string
	Effect     tag
	// Before and After are the definitions of a part that is replaced.
	Before, After []auditLine
}

func compareParts(stored, next gormown.Policy) (parts []reviewedPart) {
	old := definitions(stored)
	for key, text := range definitions(next) {
		part := reviewedPart{Kind: key[0], Name: key[1], Effect: tag{Text: "Unchanged"}}
		if before, exists := old[key]; !exists {
			part.Effect = tag{Text: "New", Tone: "ok"}
		} else if before != text {
			part.Effect = tag{Text: "Replaced", Tone: "warn"}
			part.Before, part.After = marked(linesOf(before), linesOf(text)), marked(linesOf(text), linesOf(before))
		}
		parts = append(parts, part)
	}
	slices.SortFunc(parts, func(a, b reviewedPart) int { return cmp.Or(cmp.Compare(b.Kind, a.Kind), cmp.Compare(a.Name, b.Name)) })
	return parts
}

// definitions returns the text of each part of a policy, by its kind and name.
func definitions(policy gormown.Policy) map[[2]string]string {
	texts := map[[2]string]string{}
	add := func(kind, name string, part gormown.Policy) {
		text, _ := policyfile.Marshal(part) // it has been read from a file
		texts[[2]string{kind, name}] = string(text)
	}
	for _, role := range policy.Roles {
		add("Role", role.Name, gormown.Policy{Roles: []gormown.Role{role}})
	}
	for _, permission := range policy.Permissions {
		add("Permission", permission.ID, gormown.Policy{Permissions: []gormown.Permission{permission}})
	}
	for _, entity := range policy.Entities {
		add("Entity", entity.Name, gormown.Policy{Entities: []gormown.EntityPolicy{entity}})
	}
	if setsOptions(policy) {
		add("Options", "For all roles", gormown.Policy{
			RequireAllRoles: policy.RequireAllRoles, IncludeSubUnits: policy.IncludeSubUnits, IsolateOrganizations: policy.IsolateOrganizations,
		})
	}
	return texts
}

// setsOptions reports whether importing a policy replaces the stored options, as a file also does that only turns one off.
func setsOptions(policy gormown.Policy) bool {
	_, given := policy.Locations["options"]
	return given || policy.RequireAllRoles || policy.IncludeSubUnits || policy.IsolateOrganizations
}

// openings describes the parts of an import that let rows be reached across organizations.
func (v *visit) openings(stored, next gormown.Policy) (found []string) {
	if stored.IsolateOrganizations && setsOptions(next) && !next.IsolateOrganizations {
		found = append(found, "The file’s options replace the stored ones, and turn isolate_organizations off. The wall then stays only if the application’s code sets it.")
	}
	if !v.Plugin.Policy().IsolateOrganizations {
		return found
	}
	for _, entity := range next.Entities {
		name := entityName(v.Plugin, entity.Name)
		unchanged := slices.ContainsFunc(stored.Entities, func(e gormown.EntityPolicy) bool {
			return entityName(v.Plugin, e.Name) == name && e.Tenancy == entity.Tenancy
		})
		if entity.Tenancy != "" && !unchanged {
			found = append(found, name+" gets the tenancy "+string(entity.Tenancy)+", so organizations share rows of it.")
		}
	}
	return found
}
