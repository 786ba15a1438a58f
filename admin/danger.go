package admin

import (
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// confirmation holds back a save that grants dangerous permissions.
type confirmation struct{ Permissions []gormown.Permission }

func (*confirmation) Error() string { return "admin: dangerous permissions need a confirmation" }

// Value is what the request must send as "confirm". No permission has a comma in its name.
func (c *confirmation) Value() string {
	ids := make([]string, len(c.Permissions))
	for i, p := range c.Permissions {
		ids[i] = p.ID
	}
	return strings.Join(ids, ",")
}

type permissionSet map[string]gormown.Permission

func (s permissionSet) sorted() []gormown.Permission {
	return slices.SortedFunc(maps.Values(s), func(a, b gormown.Permission) int { return strings.Compare(a.ID, b.ID) })
}

// dangerousByRole returns the dangerous permissions of each role, with the
// actions that a rule allows on some rows only.
func dangerousByRole(plugin *gormown.Plugin) map[string]permissionSet {
	held, roles := map[string]permissionSet{}, plugin.Policy().Roles
	for _, p := range plugin.Permissions() {
		if !p.Dangerous {
			continue
		}
		holders := p.Roles
		if dot := strings.LastIndexByte(p.ID, '.'); p.Category == gormown.CategoryEntity {
			entity, action := entityName(plugin, p.ID[:dot]), p.ID[dot+1:]
			for _, role := range roles {
				if slices.ContainsFunc(role.Rules, func(r gormown.Rule) bool { return allows(r, action) && entityName(plugin, r.Entity) == entity }) {
					holders = append(holders, role.Name)
				}
			}
		}
		for _, role := range holders {
			if held[role] == nil {
				held[role] = permissionSet{}
			}
			held[role][p.ID] = p
		}
	}
	return held
}

func allows(rule gormown.Rule, action string) bool {
	return slices.Contains(rule.Allow, action) || slices.Contains(rule.Allow, "write") && (action == "create" || action == "update")
}

// entityName finds an entity as a policy may name it: also by its table, in any letter case.
func entityName(plugin *gormown.Plugin, name string) string {
	found := name
	for _, e := range plugin.Entities() {
		if e.Name == name {
			return name
		} else if strings.EqualFold(e.Name, name) || strings.EqualFold(e.Table, name) {
			found = e.Name
		}
	}
	return found
}

// dangerOfRoles returns the dangerous permissions that come with the roles that are new.
func (v *visit) dangerOfRoles(before, after []string) []gormown.Permission {
	byRole, gained := dangerousByRole(v.Plugin), permissionSet{}
	for _, role := range after {
		if !slices.Contains(before, role) {
			maps.Copy(gained, byRole[role])
		}
	}
	return gained.sorted()
}

// dangerOfPolicy returns the dangerous permissions that any role would gain if
// these parts were laid over the policy in force. It fails if the result would have a fault.
func (v *visit) dangerOfPolicy(parts gormown.Policy) ([]gormown.Permission, error) {
	next := v.Plugin.Policy()
	next.Roles = overlay(next.Roles, parts.Roles, func(r gormown.Role) string { return r.Name })
	next.Permissions = overlay(next.Permissions, parts.Permissions, func(p gormown.Permission) string { return p.ID })
	next.Locations = nil
	preview, err := v.Plugin.Preview(next)
	if err != nil {
		return nil, invalid("%v", err)
	}
	return dangerGained(v.Plugin, preview), nil
}

// unmarked returns the permissions that are dangerous under one policy, and not under the next.
func unmarked(now, preview *gormown.Plugin) []gormown.Permission {
	dangerous := map[string]bool{}
	for _, p := range now.Permissions() {
		dangerous[p.ID] = p.Dangerous
	}
	return slices.DeleteFunc(preview.Permissions(), func(p gormown.Permission) bool { return p.Dangerous || !dangerous[p.ID] })
}

func dangerGained(now, preview *gormown.Plugin) []gormown.Permission {
	before, gained := dangerousByRole(now), permissionSet{}
	for role, held := range dangerousByRole(preview) {
		for id, p := range held {
			if _, had := before[role][id]; !had {
				gained[id] = p
			}
		}
	}
	return gained.sorted()
}

// confirmPolicy is confirm for a change to the policy.
func (f *form) confirmPolicy(parts gormown.Policy) error {
	if f.stale {
		return nil
	}
	dangerous, err := f.v.dangerOfPolicy(parts)
	if err != nil {
		return err
	}
	return f.confirm(dangerous)
}

// overlay returns a new list, in which the parts take the place of those with their names.
func overlay[T any](base, parts []T, name func(T) string) []T {
	replaced := map[string]bool{}
	for _, part := range parts {
		replaced[name(part)] = true
	}
	return append(slices.DeleteFunc(slices.Clone(base), func(t T) bool { return replaced[name(t)] }), parts...)
}
