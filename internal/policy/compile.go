package policy

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// place is a part of a policy: what a message calls it, and its key in Spec.Locations.
type place struct {
	name, path string
	part       Part
}

func (p place) in(step any) place { return place{p.name, fmt.Sprint(p.path, "/", step), p.part} }

// compiler turns a Spec into a Policy.
type compiler struct {
	policy    *Policy
	locations map[string]string
	faults    *model.Faults
	// later holds the checks that need all entities and their actions.
	later *[]func()
	// onRelated is set inside a condition on related rows.
	onRelated bool
	// exposed is the entity of a condition that also judges its public rows for other organizations, or nil.
	exposed *model.Entity
}

// Compile checks a policy against the models, and adds all that is wrong with it to faults.
// The result must not be used if there are any.
func Compile(c *model.Catalog, spec Spec, hasDirectory bool, faults *model.Faults) *Policy {
	k := compiler{faults: faults, later: new([]func()), locations: spec.Locations, policy: &Policy{
		Catalog: c, spec: spec, hasDirectory: hasDirectory, Roles: map[string]*Role{}, Rules: map[*model.Entity]*EntityRules{}, declared: map[string]*declared{},
		RequireAll: spec.RequireAllRoles, SubUnits: spec.IncludeSubUnits, Isolated: spec.IsolateOrganizations,
		access: cache.New[accessKey, *Access](cachedAccess), solutions: cache.New[goal, solution](cachedAccess),
	}}
	k.policy.rowSecurity = sync.OnceValue(k.policy.compileRowSecurity)
	for _, e := range c.ByTable {
		k.policy.Rules[e] = &EntityRules{Listed: make([]*ListedAction, BuiltInActions)}
	}
	for _, source := range spec.Roles {
		k.addRole(source)
	}
	for _, name := range slices.Concat(spec.ImpliedRoles, []string{roleOwner, roleAnonymous}) {
		if k.policy.Roles[name] == nil {
			k.addRole(RoleSpec{Name: name})
		}
	}
	for _, source := range spec.Entities {
		k.addRelations(source)
	}
	for _, source := range spec.Entities {
		k.addEntity(source)
	}
	for _, source := range spec.Permissions {
		k.declare(source)
	}
	for _, source := range spec.Roles {
		k.addGrants(source)
	}
	if k.checkCycles() {
		k.checkTenancy()
		for _, check := range *k.later {
			check()
		}
	}
	k.checkTags()
	k.checkRelations()
	if k.policy.SubUnits && !hasDirectory {
		k.fault(place{name: "the policy", path: "options"}, "sub-units need a Config.Directory that knows them")
	}
	return k.policy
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
	k.faults.Add(strings.TrimPrefix(k.locate(at)+": "+at.name, ": "), format, args...)
}

func (k compiler) checkRole(at place, name string) {
	if r := k.policy.Roles[name]; r == nil {
		k.fault(at, "unknown role %q%s; every role must be in the policy, even one without permissions", name, suggest.Hint(name, maps.Keys(k.policy.Roles)))
	} else if !slices.Contains(r.namedBy, at.part) {
		r.namedBy = append(r.namedBy, at.part)
	}
}

func (k compiler) checkTags() {
	for _, e := range k.policy.Catalog.Entities {
		for _, f := range e.Fields {
			for _, name := range slices.Concat(slices.Concat(f.ReadRoles...), slices.Concat(f.WriteRoles...)) {
				k.checkRole(place{name: e.Model.Name + "." + f.Field, part: Part{PartField, e.Entity + "." + f.Field}}, name)
			}
		}
	}
}

func rolePlace(name string) place {
	return place{fmt.Sprintf("role %q", name), "roles/" + name, Part{PartRole, name}}
}

var defaults = []string{string(DenyAll), string(ReadOnlyAll), string(AllowAll)}

func (k compiler) addRole(source RoleSpec) {
	at := rolePlace(source.Name)
	switch {
	case source.Name == "" || strings.TrimSpace(source.Name) != source.Name || strings.Contains(source.Name, rule.RoleSeparator):
		k.fault(at, "a role needs a name without NUL bytes or spaces around it")
	case k.policy.Roles[source.Name] != nil:
		k.fault(at, "it is defined twice")
	}
	if name := string(source.Default); name != "" && !slices.Contains(defaults, name) {
		k.fault(at.in("default"), "unknown default %q%s; there are %s", name, suggest.Hint(name, slices.Values(defaults)), strings.Join(defaults, ", "))
	}
	r := &Role{
		Name: source.Name, spec: source, byDefault: source.Default,
		levels: map[*model.Entity][BuiltInActions]levelSet{}, rules: map[*model.Entity][]*roleRule{}, named: map[string]bool{},
	}
	k.policy.Roles[r.Name], k.policy.roleOrder = r, append(k.policy.roleOrder, r)
}

func (k compiler) addGrants(source RoleSpec) {
	r, at := k.policy.Roles[source.Name], rolePlace(source.Name)
	for i, name := range source.Permissions {
		switch p, problem := k.policy.LookUp(name); {
		case problem != "" && isServicePermission(name):
			k.declare(PermissionSpec{ID: name})
			r.named[name] = true
		case problem != "":
			k.fault(at.in("permissions").in(i), "%s", problem)
		case p.Entity == nil:
			r.named[name] = true
		case p.byAction && k.policy.Rules[p.Entity].Listed[p.Action] == nil:
			k.fault(at.in("permissions").in(i), "%q is not among the actions of %s; list it there, or grant a TABLE_ permission", name, p.Entity.Entity)
		case p.byAction:
			k.policy.Rules[p.Entity].Listed[p.Action].roles[r.Name] = true
		default:
			held := r.levels[p.Entity]
			held[p.Action] |= 1 << p.level
			r.levels[p.Entity], k.policy.Rules[p.Entity].granted = held, true
		}
	}
	for i, source := range source.Rules {
		k.addRule(place{fmt.Sprintf("%s, rule %d", at.name, i+1), at.in("rules").in(i).path, at.part}, r, source)
	}
}

func (k compiler) addRule(at place, r *Role, source RuleSpec) {
	e := k.policy.Catalog.EntityNamed(source.Entity)
	if e == nil {
		k.fault(at.in("entity"), "%s", k.policy.Catalog.UnknownEntity(source.Entity))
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
			compiled.actions = append(compiled.actions, Create, Update)
		} else if act, problem := k.policy.ActionNamed(e, name); problem != "" {
			k.fault(at.in(effect).in(i), "%s", problem)
		} else {
			compiled.actions = append(compiled.actions, act)
		}
	}
	for i, name := range source.Fields {
		if f := k.field(at.in("fields").in(i), e, name, compiled.deny && slices.Contains(compiled.actions, Read)); f != nil {
			compiled.fields = append(compiled.fields, f)
		}
	}
	switch {
	case source.Fields != nil && len(source.Fields) == 0:
		k.fault(at.in("fields"), "fields is empty; name a field, or leave it out for a rule on whole rows")
	case source.Fields != nil && slices.ContainsFunc(compiled.actions, func(a Action) bool { return a > Update }):
		k.fault(at, "a rule on fields takes only read, create, update and write")
	case compiled.check != nil && (source.Fields != nil || !slices.Contains(compiled.actions, Create) && !slices.Contains(compiled.actions, Update)):
		k.fault(at.in("check"), "check belongs in a rule on whole rows for create or update")
	}
	compiled.text = ruleText(effect, names, source, k.locate(at))
	r.rules[e], k.policy.Rules[e].granted, k.policy.Rules[e].Conditional = append(r.rules[e], compiled), true, true
}

// field finds a field that a policy names. hides says that the policy can hide it.
func (k compiler) field(at place, e *model.Entity, name string, hides bool) *model.Field {
	f, hint := findField(e, name)
	if f == nil {
		k.fault(at, "%s has no field %q%s", e.Entity, name, hint)
	} else if hides && !e.CanHide(f) {
		k.fault(at, "%s is a primary key or the soft-delete column, which cannot be hidden: GORM finds rows by them", name)
	}
	return f
}

func ruleText(effect string, names []string, source RuleSpec, location string) string {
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

func (k compiler) declare(source PermissionSpec) {
	id := source.ID
	at := place{fmt.Sprintf("permission %q", id), "permissions/" + id, Part{PartPermission, id}}
	prefix, _, hasPrefix := strings.Cut(strings.ToUpper(id), "_")
	p, service := &declared{source, map[string]bool{}}, serviceCategory(id)
	_, problem := k.policy.LookUp(id)
	switch {
	case id == "" || strings.ContainsFunc(id, func(c rune) bool { return c <= ' ' || c == ',' || c == 0x7f }):
		k.fault(at, "a permission needs a name without spaces or commas")
	case problem == "":
		k.fault(at, "it exists already")
	case service != "" && (source.Category == "" || source.Category == service):
		p.Category = service
	case hasPrefix && (prefix+"_" == tablePrefix || servicePrefixes[prefix+"_"] != ""):
		k.fault(at, "the prefix %s_ is reserved; give a custom permission another name", prefix)
	case source.Category == "" || source.Category == CategoryCustom:
		p.Category = CategoryCustom
	case source.Category == CategoryFeature || source.Category == CategoryUISection:
		p.roles[roleOwner] = true
	default:
		k.fault(at, "it cannot be declared in the category %q", source.Category)
	}
	for i, name := range source.Roles {
		k.checkRole(at.in("roles").in(i), name)
		p.roles[name] = true
	}
	k.policy.declared[id], k.policy.declaredOrder = p, append(k.policy.declaredOrder, p)
}
