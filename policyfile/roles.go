package policyfile

import (
	"slices"

	"github.com/gormown/gormown"
)

var (
	roleSection = section{"a role", []string{"description", "permissions", "default", "rules"}}
	ruleSection = section{"a rule", []string{"allow", "deny", "entity", "fields", "where", "check"}}

	defaults = []string{string(gormown.DenyAll), string(gormown.ReadOnlyAll), string(gormown.AllowAll)}
)

func (r *reader) role(source entry) gormown.Role {
	role, at := gormown.Role{Name: source.key}, path("roles").in(source.key)
	r.define(at, source.line, "role", role.Name)
	if source.value.kind == kindNull {
		return role
	}
	for _, e := range r.known(source, roleSection) {
		switch e.key {
		case "description":
			role.Description = r.text(e)
		case "permissions":
			role.Permissions = r.names(at.in(e.key), e)
		case "default":
			name := r.text(e)
			if e.value.kind == kindText && !slices.Contains(defaults, name) {
				r.fault(e.line, "unknown default %s%s", excerpt(name), choices(name, defaults))
			}
			role.Default = gormown.Default(name)
			r.mark(at.in(e.key), e.line)
		case "rules":
			role.Rules = r.rules(at.in(e.key), e)
		}
	}
	return role
}

func (r *reader) rules(at path, list entry) (rules []gormown.Rule) {
	for i, item := range r.items(list) {
		rules = append(rules, r.rule(at.at(i), item))
	}
	return rules
}

func (r *reader) rule(at path, item entry) (rule gormown.Rule) {
	r.mark(at, item.line)
	for _, e := range r.known(item, ruleSection) {
		at := at.in(e.key)
		switch e.key {
		case "allow":
			rule.Allow = r.someNames(at, e, "name an action")
		case "deny":
			rule.Deny = r.someNames(at, e, "name an action")
		case "entity":
			rule.Entity = r.name(e)
			r.mark(at, e.line)
		case "fields":
			rule.Fields = r.someNames(at, e, "name a field, or leave it out for a rule on whole rows")
		case "where":
			rule.Where = r.condition(at, e)
		case "check":
			rule.Check = r.condition(at, e)
		}
	}
	if ruleSection.lacks(item.value, "allow", "deny") || item.value.has("allow") && item.value.has("deny") {
		r.fault(item.line, "a rule needs either allow or deny")
	}
	if ruleSection.lacks(item.value, "entity") {
		r.fault(item.line, "a rule needs an entity")
	}
	return rule
}

// someNames is names for a list that must not be empty.
func (r *reader) someNames(at path, e entry, advice string) []string {
	if e.value.isEmpty(kindList) {
		r.fault(e.line, "%s is empty; %s", e.key, advice)
	}
	return r.names(at, e)
}
