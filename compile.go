package gormown

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/gormown/gormown/internal/bridge"
	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// The built-in roles.
const (
	roleOwner     = "owner"
	roleAnonymous = "anonymous"
)

// ruleset is a policy that has been checked against the models. It never changes.
type ruleset struct {
	*catalog
	source    Policy
	roles     map[string]*role
	roleOrder []*role
	rules     map[*entity]*entityRules
	// declared holds the permissions that no model gives rise to, by ID and in order.
	declared             map[string]*declared
	declaredOrder        []*declared
	requireAll, subUnits bool
	// described is made on first use, for package pgrls.
	describe  sync.Once
	described *bridge.Rules
	access    *cache.Cache[accessKey, *access]
}

// cachedAccess bounds the pairs of an entity and a set of roles that stay compiled.
const cachedAccess = 4096

type role struct {
	name     string
	source   Role
	fallback Default
	levels   map[*entity][actions]levelSet
	rules    map[*entity][]*roleRule
	// named holds the role's permissions other than those on rows.
	named map[string]bool
}

type roleRule struct {
	deny         bool
	actions      []action
	fields       []*field
	where, check predicate
	text         string
}

// place is a part of a policy: what a message calls it, and its key in Policy.Locations.
type place struct{ name, path string }

func (p place) in(step any) place { return place{p.name, fmt.Sprint(p.path, "/", step)} }

// compiler turns a Policy into a ruleset.
type compiler struct {
	*ruleset
	locations map[string]string
	faults    *faults
}

func compile(c *catalog, policy Policy, faults *faults) *ruleset {
	k := compiler{faults: faults, locations: policy.Locations, ruleset: &ruleset{
		catalog: c, source: policy, roles: map[string]*role{}, rules: map[*entity]*entityRules{}, declared: map[string]*declared{},
		requireAll: policy.RequireAllRoles, subUnits: policy.IncludeSubUnits,
		access: cache.New[accessKey, *access](cachedAccess),
	}}
	for _, e := range c.byTable {
		k.rules[e] = &entityRules{listed: make([]*listedAction, actions)}
	}
	for _, source := range policy.Roles {
		k.addRole(source)
	}
	for _, name := range slices.Concat(policy.ImpliedRoles, []string{roleOwner, roleAnonymous}) {
		if k.roles[name] == nil {
			k.addRole(Role{Name: name})
		}
	}
	for _, source := range policy.Entities {
		k.addEntity(source)
	}
	for _, source := range policy.Permissions {
		k.declare(source)
	}
	for _, source := range policy.Roles {
		k.addGrants(source)
	}
	k.checkTags()
	k.checkCycles()
	if k.subUnits && c.directory == nil {
		k.fault(place{"the policy", "options"}, "sub-units need a Config.Directory that knows them")
	}
	return k.ruleset
}

func (s *ruleset) recompile(policy Policy) (*ruleset, error) {
	var faults faults
	rules := compile(s.catalog, policy, &faults)
	return rules, faults.err()
}

// locate returns the file and line of a place, or of the nearest one around it.
func (k compiler) locate(at place) string {
	for path := at.path; path != ""; path = path[:max(0, strings.LastIndexByte(path, '/'))] {
		if location, ok := k.locations[path]; ok {
			return location
		}
	}
	return ""
}

func (k compiler) fault(at place, format string, args ...any) {
	k.faults.add(strings.TrimPrefix(k.locate(at)+": "+at.name, ": "), format, args...)
}

func (k compiler) checkRole(at place, name string) {
	if k.roles[name] == nil {
		k.fault(at, "unknown role %q%s; every role must be in the policy, even one without permissions", name, suggest.Hint(name, maps.Keys(k.roles)))
	}
}

func (k compiler) checkTags() {
	for _, e := range k.entities {
		for _, f := range e.fields {
			for _, name := range slices.Concat(slices.Concat(f.readRoles...), slices.Concat(f.writeRoles...)) {
				k.checkRole(place{name: e.model.Name + "." + f.Field}, name)
			}
		}
	}
}

func rolePlace(name string) place { return place{fmt.Sprintf("role %q", name), "roles/" + name} }

var defaults = []string{string(DenyAll), string(ReadOnlyAll), string(AllowAll)}

func (k compiler) addRole(source Role) {
	at := rolePlace(source.Name)
	switch {
	case source.Name == "" || strings.TrimSpace(source.Name) != source.Name || strings.Contains(source.Name, rule.RoleSeparator):
		k.fault(at, "a role needs a name without NUL bytes or spaces around it")
	case k.roles[source.Name] != nil:
		k.fault(at, "it is defined twice")
	}
	if name := string(source.Default); name != "" && !slices.Contains(defaults, name) {
		k.fault(at.in("default"), "unknown default %q%s; there are %s", name, suggest.Hint(name, slices.Values(defaults)), strings.Join(defaults, ", "))
	}
	r := &role{
		name: source.Name, source: source, fallback: source.Default,
		levels: map[*entity][actions]levelSet{}, rules: map[*entity][]*roleRule{}, named: map[string]bool{},
	}
	k.roles[r.name], k.roleOrder = r, append(k.roleOrder, r)
}

func (k compiler) addGrants(source Role) {
	r, at := k.roles[source.Name], rolePlace(source.Name)
	for i, name := range source.Permissions {
		switch p, problem := k.lookUp(name); {
		case problem != "" && isServicePermission(name):
			k.declare(Permission{ID: name})
			r.named[name] = true
		case problem != "":
			k.fault(at.in("permissions").in(i), "%s", problem)
		case p.entity == nil:
			r.named[name] = true
		case p.byAction && k.rules[p.entity].listed[p.action] == nil:
			k.fault(at.in("permissions").in(i), "%q is not among the actions of %s; list it there, or grant a TABLE_ permission", name, p.entity.Entity)
		case p.byAction:
			k.rules[p.entity].listed[p.action].roles[r.name] = true
		default:
			held := r.levels[p.entity]
			held[p.action] |= 1 << p.level
			r.levels[p.entity], k.rules[p.entity].granted = held, true
		}
	}
	for i, source := range source.Rules {
		k.addRule(place{fmt.Sprintf("%s, rule %d", at.name, i+1), at.in("rules").in(i).path}, r, source)
	}
}

func (k compiler) addRule(at place, r *role, source Rule) {
	e := k.entityNamed(source.Entity)
	if e == nil {
		k.fault(at.in("entity"), "%s", k.unknownEntity(source.Entity))
		return
	}
	effect, names := "allow", source.Allow
	if len(source.Deny) > 0 {
		effect, names = "deny", source.Deny
	}
	if len(names) == 0 || len(source.Allow) > 0 && len(source.Deny) > 0 {
		k.fault(at, "a rule either allows or denies, and names at least one action")
	}
	compiled := &roleRule{deny: effect == "deny", where: k.predicate(at.in("where"), e, source.Where), check: k.predicate(at.in("check"), e, source.Check)}
	for i, name := range names {
		if name == "write" {
			compiled.actions = append(compiled.actions, actCreate, actUpdate)
		} else if act, problem := k.actionNamed(e, name); problem != "" {
			k.fault(at.in(effect).in(i), "%s", problem)
		} else {
			compiled.actions = append(compiled.actions, act)
		}
	}
	for i, name := range source.Fields {
		if f := k.field(at.in("fields").in(i), e, name, compiled.deny && slices.Contains(compiled.actions, actRead)); f != nil {
			compiled.fields = append(compiled.fields, f)
		}
	}
	switch {
	case source.Fields != nil && len(source.Fields) == 0:
		k.fault(at.in("fields"), "fields is empty; name a field, or leave it out for a rule on whole rows")
	case source.Fields != nil && slices.ContainsFunc(compiled.actions, func(a action) bool { return a > actUpdate }):
		k.fault(at, "a rule on fields takes only read, create, update and write")
	case compiled.check != nil && (source.Fields != nil || !slices.Contains(compiled.actions, actCreate) && !slices.Contains(compiled.actions, actUpdate)):
		k.fault(at.in("check"), "check belongs in a rule on whole rows for create or update")
	}
	compiled.text = ruleText(effect, names, source, k.locate(at))
	r.rules[e], k.rules[e].granted, k.rules[e].conditional = append(r.rules[e], compiled), true, true
}

// field finds a field that a policy names. hides says that the policy can hide it.
func (k compiler) field(at place, e *entity, name string, hides bool) *field {
	f, hint := e.policyField(name)
	if f == nil {
		k.fault(at, "%s has no field %q%s", e.Entity, name, hint)
	} else if hides && !e.canHide(f) {
		k.fault(at, "%s is a primary key or the soft-delete column, which cannot be hidden: GORM finds rows by them", name)
	}
	return f
}

func ruleText(effect string, names []string, source Rule, location string) string {
	text := effect + " " + strings.Join(names, ", ")
	if source.Fields != nil {
		text += " of " + strings.Join(source.Fields, ", ")
	}
	if !source.Where.absent() {
		text += " where " + source.Where.String()
	}
	if !source.Check.absent() {
		text += " check " + source.Check.String()
	}
	if location != "" {
		text += " (" + location + ")"
	}
	return text
}
