package admin

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// The kinds of a store.Part.
const (
	kindRole       = "role"
	kindPermission = "permission"
	kindEntity     = "entity"
	kindOptions    = "options"
)

func capitalized(kind string) string { return strings.ToUpper(kind[:1]) + kind[1:] }

func partTitle(p store.Part) string {
	switch p.Kind {
	case kindOptions:
		return "the options"
	case kindEntity:
		return "the rules of " + p.Name
	}
	return "the " + p.Kind + " “" + p.Name + "”"
}

// partURL leads to where a part is edited. It is empty for a field's tag.
func (v *visit) partURL(p store.Part) string {
	switch p.Kind {
	case kindRole, kindPermission:
		return v.url(p.Kind+"s/edit", "id", p.Name)
	case kindEntity:
		return v.url("policy", "entity", p.Name)
	case kindOptions:
		return v.url("policy")
	}
	return ""
}

func (v *visit) partLink(p store.Part) link {
	return link{Text: "Open " + partTitle(p), URL: v.partURL(p)}
}

// stillNamed words the refusal to delete a part that others name, with a link to each. Other errors pass through.
func (v *visit) stillNamed(err error, links ...link) error {
	inUse, ok := errors.AsType[*store.InUseError](err)
	if !ok {
		return err
	}
	roles, rolesErr := v.Store.Roles(v.ctx)
	stored, storedErr := v.Store.Export(v.ctx)
	var titles []string
	for _, p := range inUse.By {
		title := partTitle(p)
		if rolesErr == nil && storedErr == nil && !isStored(p, roles, stored) {
			title += " (in the application’s code)"
		}
		titles, links = append(titles, title), append(links, v.partLink(p))
	}
	verb := "named by"
	if inUse.Kind == kindPermission {
		verb = "held by"
	}
	return withLinks(invalid("%s is still %s %s. Take it out there first.", partTitle(inUse.Part), verb, listed(titles, len(titles))), links...)
}

func isStored(p store.Part, roles []store.Role, stored gormown.Policy) bool {
	switch p.Kind {
	case kindRole:
		return !slices.ContainsFunc(roles, func(r store.Role) bool { return r.Name == p.Name && r.InCode })
	case kindPermission:
		return slices.ContainsFunc(stored.Permissions, func(declared gormown.Permission) bool { return declared.ID == p.Name })
	case kindEntity:
		return slices.ContainsFunc(stored.Entities, func(e gormown.EntityPolicy) bool { return e.Name == p.Name })
	}
	return false
}

// rulesOf finds the rules of an entity, however the policy spells its name. Without any, it returns empty ones.
func (v *visit) rulesOf(policy gormown.Policy, entity string) (rules gormown.EntityPolicy, found bool) {
	for _, e := range policy.Entities {
		if entityName(v.Plugin, e.Name) == entity {
			return e, true
		}
	}
	return gormown.EntityPolicy{Name: entity}, false
}

// storedRules returns the rules of the entity that the parameter "entity" names. inCode says that they cannot be stored.
func (v *visit) storedRules(stored gormown.Policy) (rules gormown.EntityPolicy, inCode bool, err error) {
	entity := entityName(v.Plugin, v.query.Get("entity"))
	if !slices.ContainsFunc(v.Plugin.Entities(), func(e gormown.Entity) bool { return e.Name == entity }) {
		return rules, false, reject(http.StatusNotFound, "There is no table “%s”.", entity)
	}
	if rules, found := v.rulesOf(stored, entity); found {
		return rules, false, nil
	}
	rules, inCode = v.rulesOf(v.Plugin.Policy(), entity)
	return rules, inCode, nil
}
