package policyfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/gormown/gormown"
)

// Marshal writes a policy as YAML that [Parse] reads back to one with the same meaning.
//
// Implied roles become roles without grants, times and ids become texts, and
// permissions are grouped by category. What a file cannot hold is an error: bytes,
// a text that looks like a template, or a policy whose form is not valid.
func Marshal(policy gormown.Policy) ([]byte, error) {
	var w writer
	return w.finish(w.document(policy), func(name string, data []byte) error {
		_, err := Parse(name, data)
		return err
	})
}

// MarshalRules writes a role's rules as YAML for [ParseRules]. No rules give an empty text.
func MarshalRules(rules []gormown.Rule) ([]byte, error) {
	if len(rules) == 0 {
		return []byte{}, nil
	}
	var w writer
	return w.finish(w.rules(rules), func(name string, data []byte) error {
		_, err := ParseRules(name, data)
		return err
	})
}

// writer builds YAML nodes, and keeps the first error.
type writer struct{ err error }

func (w *writer) fail(format string, args ...any) *yaml.Node {
	if w.err == nil {
		w.err = fmt.Errorf("policyfile: "+format, args...)
	}
	return literal("null")
}

// finish reads the text back, so that the reader alone says what a valid file is.
func (w *writer) finish(root *yaml.Node, read func(name string, data []byte) error) ([]byte, error) {
	if w.err != nil {
		return nil, w.err
	}
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := errors.Join(encoder.Encode(root), encoder.Close()); err != nil {
		return nil, fmt.Errorf("policyfile: %w", err)
	}
	if err := read("output", out.Bytes()); err != nil {
		return nil, fmt.Errorf("policyfile: the result would not load: %w", err)
	}
	return out.Bytes(), nil
}

func (w *writer) document(policy gormown.Policy) *yaml.Node {
	options, roles, entities := mapping(), mapping(), mapping()
	w.put(options, "require_all_roles", flag(policy.RequireAllRoles))
	w.put(options, "include_sub_units", flag(policy.IncludeSubUnits))
	w.put(options, "isolate_organizations", flag(policy.IsolateOrganizations))
	written := map[string]bool{}
	for _, role := range policy.Roles {
		w.put(roles, role.Name, w.role(role))
		written[role.Name] = true
	}
	for _, name := range policy.ImpliedRoles {
		if !written[name] {
			w.put(roles, name, mapping())
		}
		written[name] = true
	}
	for _, entity := range policy.Entities {
		w.put(entities, entity.Name, w.entity(entity))
	}
	root := mapping()
	w.put(root, "version", literal(strconv.Itoa(version)))
	w.put(root, "options", filled(options))
	w.put(root, "roles", filled(roles))
	w.put(root, "entities", filled(entities))
	lists := map[string]*yaml.Node{}
	for _, p := range policy.Permissions {
		key := w.listFor(p)
		if lists[key] == nil {
			lists[key] = sequence()
			w.put(root, key, lists[key])
		}
		lists[key].Content = append(lists[key].Content, w.permission(p))
	}
	return root
}

func (w *writer) role(role gormown.Role) *yaml.Node {
	n := mapping()
	w.put(n, "description", w.optional(role.Description))
	w.put(n, "default", w.optional(string(role.Default)))
	w.put(n, "permissions", w.names(role.Permissions))
	w.put(n, "rules", filled(w.rules(role.Rules)))
	return n
}

func (w *writer) rules(rules []gormown.Rule) *yaml.Node {
	list := sequence()
	for _, rule := range rules {
		if rule.Fields != nil && len(rule.Fields) == 0 {
			w.fail("a rule on %s has an empty list of fields", rule.Entity)
		}
		n := mapping()
		w.put(n, "allow", w.names(rule.Allow))
		w.put(n, "deny", w.names(rule.Deny))
		w.put(n, "entity", w.text(rule.Entity))
		w.put(n, "fields", w.names(rule.Fields))
		w.put(n, "where", w.optionalCondition(rule.Where))
		w.put(n, "check", w.optionalCondition(rule.Check))
		list.Content = append(list.Content, compact(n))
	}
	return list
}

func (w *writer) entity(entity gormown.EntityPolicy) *yaml.Node {
	n, rls, fields, actions := mapping(), mapping(), mapping(), sequence()
	w.put(rls, "create", w.optionalCondition(entity.RLS.Create))
	w.put(rls, "read", w.optionalCondition(entity.RLS.Read))
	w.put(rls, "update", w.optionalCondition(entity.RLS.Update))
	w.put(rls, "delete", w.optionalCondition(entity.RLS.Delete))
	for _, field := range entity.Fields {
		guard := mapping()
		w.put(guard, "read", w.optionalCondition(field.Read))
		w.put(guard, "write", w.optionalCondition(field.Write))
		w.put(fields, field.Name, compact(guard))
	}
	for _, a := range entity.Actions {
		actions.Content = append(actions.Content, w.labeled("action", gormown.Permission{
			ID: a.Name, Roles: a.Roles, Label: a.Label, Description: a.Description, Dangerous: a.Dangerous,
		}))
	}
	w.put(n, "tenancy", w.optional(string(entity.Tenancy)))
	w.put(n, "parent", w.optional(entity.Parent))
	w.put(n, "parent_key", w.optional(entity.ParentKey))
	w.put(n, "shared", flag(entity.Shared))
	w.put(n, "relations", w.relations(entity.Relations))
	w.put(n, "require", w.optionalCondition(entity.Require))
	w.put(n, "check", w.optionalCondition(entity.Check))
	w.put(n, "public", w.optionalCondition(entity.Public))
	w.put(n, "rls", filled(rls))
	w.put(n, "restrict", w.restrictions(entity.Restrict))
	w.put(n, "fields", filled(fields))
	w.put(n, "actions", filled(actions))
	return n
}

// listFor returns the key of the list that gives a permission its category.
func (w *writer) listFor(p gormown.Permission) string {
	byPrefix := slices.Contains([]gormown.Category{gormown.CategoryAction, gormown.CategoryHub, gormown.CategoryJob}, p.Category) &&
		strings.HasPrefix(p.ID, strings.ToUpper(string(p.Category))+"_")
	switch {
	case p.Category == gormown.CategoryFeature:
		return "features"
	case p.Category == gormown.CategoryUISection:
		return "ui_sections"
	case p.Category != "" && p.Category != gormown.CategoryCustom && !byPrefix:
		w.fail("the permission %q cannot be declared in the category %q", p.ID, p.Category)
	}
	return "permissions"
}

func (w *writer) permission(p gormown.Permission) *yaml.Node {
	if len(p.Roles) == 0 && p.Label == "" && p.Description == "" && !p.Dangerous {
		return w.text(p.ID)
	}
	return w.labeled("id", p)
}

// labeled writes a permission or an action, which differ in the key of their name.
func (w *writer) labeled(key string, p gormown.Permission) *yaml.Node {
	n := mapping()
	w.put(n, key, w.text(p.ID))
	w.put(n, "roles", w.names(p.Roles))
	w.put(n, "label", w.optional(p.Label))
	w.put(n, "description", w.optional(p.Description))
	w.put(n, "dangerous", flag(p.Dangerous))
	return compact(n)
}
