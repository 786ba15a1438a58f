package gormown

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// roleSet is all that compiling needs to know of a caller. Each list is sorted.
type roleSet struct {
	// global holds the roles that hold everywhere, inTeams those that hold in
	// some team, and active those that hold in the active team.
	global, inTeams, active []*role
	signedIn                bool
	// open stands for any caller. Its lists hold all roles, and the conditions ask which are held.
	open bool
	key  string
}

func (s *ruleset) roleSet(id *identity) roleSet {
	set := roleSet{signedIn: id.kind == signedIn}
	if !set.signedIn {
		set.global = []*role{s.roles[roleAnonymous]}
		return set
	}
	p := &id.principal
	set.global = s.addRoles(make([]*role, 0, len(p.Roles)), p.Roles)
	active := idText(p.ActiveTeamID)
	for _, team := range p.Teams {
		if len(team.Roles) == 0 {
			continue
		}
		set.inTeams = s.addRoles(set.inTeams, team.Roles)
		if active != nil && idText(team.TeamID) == active {
			set.active = s.addRoles(set.active, team.Roles)
		}
	}
	key := make([]byte, 0, 256)
	for _, roles := range [][]*role{set.global, set.inTeams, set.active} {
		for _, r := range roles {
			key = append(append(key, r.name...), rule.RoleSeparator...)
		}
		key = append(key, rule.RoleSeparator...)
	}
	set.key = string(key)
	return set
}

func findRole(roles []*role, name string) (int, bool) {
	return slices.BinarySearchFunc(roles, name, func(r *role, name string) int { return strings.Compare(r.name, name) })
}

func (s *ruleset) addRoles(roles []*role, names []string) []*role {
	for _, name := range names {
		if at, held := findRole(roles, name); !held && s.roles[name] != nil {
			roles = slices.Insert(roles, at, s.roles[name])
		}
	}
	return roles
}
