package gormown

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/cache"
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
	roles map[string]*role
	// named holds the entities that the policy speaks of.
	named  map[*entity]bool
	access *cache.Cache[accessKey, *access]
}

// cachedAccess bounds the pairs of an entity and a set of roles that stay compiled.
const cachedAccess = 4096

type role struct {
	name   string
	levels map[*entity][actions]levelSet
}

// compiler turns a Policy into a ruleset.
type compiler struct {
	*ruleset
	faults *faults
}

func compile(c *catalog, policy Policy, faults *faults) *ruleset {
	k := compiler{faults: faults, ruleset: &ruleset{
		catalog: c, roles: map[string]*role{}, named: map[*entity]bool{},
		access: cache.New[accessKey, *access](cachedAccess),
	}}
	for _, source := range policy.Roles {
		k.addRole(source)
	}
	for _, name := range []string{roleOwner, roleAnonymous} {
		if k.roles[name] == nil {
			k.addRole(Role{Name: name})
		}
	}
	for _, e := range c.entities {
		for _, f := range e.fields {
			for _, name := range slices.Concat(slices.Concat(f.readRoles...), slices.Concat(f.writeRoles...)) {
				k.checkRole(e.model.Name+"."+f.Field, name)
			}
		}
	}
	return k.ruleset
}

func (k compiler) checkRole(where, name string) {
	if k.roles[name] == nil {
		k.faults.add(where, "unknown role %q%s; every role must be in the policy, even one without permissions", name, suggest.Hint(name, maps.Keys(k.roles)))
	}
}

func (k compiler) addRole(source Role) {
	where := fmt.Sprintf("role %q", source.Name)
	switch {
	case source.Name == "" || strings.TrimSpace(source.Name) != source.Name || strings.Contains(source.Name, roleSeparator):
		k.faults.add(where, "a role needs a name without NUL bytes or spaces around it")
	case k.roles[source.Name] != nil:
		k.faults.add(where, "it is defined twice")
	}
	r := &role{name: source.Name, levels: map[*entity][actions]levelSet{}}
	k.roles[r.name] = r
	for _, name := range source.Permissions {
		if isServicePermission(name) {
			continue
		}
		grant, problem := k.parseTableGrant(name)
		if problem != "" {
			k.faults.add(where, "%s", problem)
		} else if grant != nil {
			held := r.levels[grant.entity]
			held[grant.action] |= 1 << grant.level
			r.levels[grant.entity], k.named[grant.entity] = held, true
		}
	}
}
