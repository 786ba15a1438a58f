package policyfile

import "github.com/gormown/gormown"

var (
	entitySection   = section{"an entity", []string{"require", "check", "rls", "public", "fields", "shared", "actions", "parent", "parent_key", "restrict", "relations", "tenancy"}}
	relationSection = section{"a relation", []string{"entity", "keys"}}
	rlsSection      = section{"the rls of an entity", []string{"create", "read", "update", "delete"}}
	fieldSection    = section{"the rules of a field", []string{"read", "write"}}
	actionSection   = section{"an action", []string{"action", "roles", "label", "description", "dangerous"}}
)

func (r *reader) entity(source entry) gormown.EntityPolicy {
	entity, at := gormown.EntityPolicy{Name: source.key}, path("entities").in(source.key)
	r.define(at, source.line, "entity", entity.Name)
	if source.value.kind == kindList {
		entity.Actions = r.actions(at.in("actions"), source)
		return entity
	}
	for _, e := range r.known(source, entitySection) {
		at := at.in(e.key)
		r.mark(at, e.line)
		switch e.key {
		case "require":
			entity.Require = r.condition(at, e)
		case "check":
			entity.Check = r.condition(at, e)
		case "rls":
			entity.RLS = r.rls(at, e)
		case "public":
			if c := r.condition(at, e); c.Op != gormown.OpNever {
				entity.Public = c
			}
		case "fields":
			for _, field := range r.named(e) {
				entity.Fields = append(entity.Fields, r.field(at.in(field.key), field, field))
			}
		case "shared":
			entity.Shared = r.flag(e)
		case "actions":
			entity.Actions = r.actions(at, e)
		case "parent":
			entity.Parent = r.name(e)
		case "tenancy":
			entity.Tenancy = r.tenancy(e)
		case "parent_key":
			entity.ParentKey = r.name(e)
		case "restrict":
			for _, action := range r.named(e) {
				if entity.Restrict == nil {
					entity.Restrict = map[string]gormown.Condition{}
				}
				entity.Restrict[action.key] = r.condition(at.in(action.key), action)
			}
		case "relations":
			for _, relation := range r.named(e) {
				entity.Relations = append(entity.Relations, r.relation(at.in(relation.key), relation))
			}
		}
	}
	return entity
}

func (r *reader) rls(at path, source entry) (rls gormown.RLS) {
	targets := map[string]*gormown.Condition{"create": &rls.Create, "read": &rls.Read, "update": &rls.Update, "delete": &rls.Delete}
	for _, e := range r.known(source, rlsSection) {
		*targets[e.key] = r.condition(at.in(e.key), e)
	}
	return rls
}

// field takes the name from one entry and the rules from another, as Base44 keeps them apart.
func (r *reader) field(at path, name, rules entry) gormown.FieldPolicy {
	field := gormown.FieldPolicy{Name: name.key}
	r.mark(at, name.line)
	for _, e := range r.known(rules, fieldSection) {
		if c := r.condition(at.in(e.key), e); e.key == "read" {
			field.Read = c
		} else {
			field.Write = c
		}
	}
	return field
}

func (r *reader) actions(at path, list entry) (actions []gormown.Action) {
	for i, item := range r.items(list) {
		actions = append(actions, r.action(at.at(i), item))
	}
	return actions
}

func (r *reader) action(at path, item entry) (action gormown.Action) {
	for _, e := range r.known(item, actionSection) {
		switch e.key {
		case "action":
			action.Name = r.name(e)
			r.mark(at, e.line)
		case "roles":
			action.Roles = r.names(at.in(e.key), e)
		case "label":
			action.Label = r.text(e)
		case "description":
			action.Description = r.text(e)
		case "dangerous":
			action.Dangerous = r.flag(e)
		}
	}
	if actionSection.lacks(item.value, "action") {
		r.fault(item.line, "an action needs its name, as in {action: read, roles: [member]}")
	}
	return action
}

func (r *reader) tenancy(e entry) gormown.Tenancy {
	tenancy := gormown.Tenancy(r.text(e))
	if e.value.kind == kindText && tenancy != gormown.TenancyGlobal && tenancy != gormown.TenancyOptional {
		r.fault(e.line, "tenancy must be global or optional, but is %s; leave it out if each row belongs to an organization", e.value)
	}
	return tenancy
}
