package policy

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// RoleSet is all that compiling needs to know of a caller. Each list is sorted.
type RoleSet struct {
	// global holds the roles that hold everywhere, inTeams those that hold in
	// some team, and active those that hold in the active team.
	global, inTeams, active []*Role
	signedIn                bool
	// anyCaller is set for the set that stands for all callers at once. Its lists hold all roles, and the conditions ask which are held.
	anyCaller bool
	// unreduced leaves the conditions as the rules spell them, without rule.Reduce.
	unreduced bool
	trust     Trust
	// key is the same for equal sets.
	key string
}

// Trust says whether a caller is service code, which needs no role.
type Trust uint8

// The degrees of trust.
const (
	Untrusted      Trust = iota
	InOrganization       // only the wall between organizations holds
	Everywhere
)

const visitorKey = "visitor"

// Trusted returns what stands for the roles of service code.
func Trusted(trust Trust) RoleSet {
	return RoleSet{trust: trust, key: "trusted " + strconv.Itoa(int(trust))}
}

// spelled returns the set for TableRules.Spelled. Package pgrls knows an installed policy by a digest of that SQL, so its form is fixed.
func (s RoleSet) spelled() RoleSet {
	s.unreduced, s.key = true, s.key+", unreduced"
	return s
}

// VisitorRoles returns the roles of a caller who has not signed in.
func (p *Policy) VisitorRoles() RoleSet {
	return RoleSet{global: []*Role{p.Roles[roleAnonymous]}, key: visitorKey}
}

// RolesOf returns the roles of a signed-in caller. It leaves out the names that the policy lacks.
func (p *Policy) RolesOf(user *Principal) RoleSet {
	if slices.ContainsFunc(user.Teams, func(team Membership) bool { return len(team.Roles) > 0 }) {
		return p.findRoles(user)
	}
	var hash uint64
	for _, name := range user.Roles {
		hash = hash*31 + maphash.String(rolesSeed, name)
	}
	slot := &p.recentRoles[hash%uint64(len(p.recentRoles))]
	if known := slot.Load(); known != nil && slices.Equal(known.names, user.Roles) {
		return known.set
	}
	set := p.findRoles(user)
	if len(user.Roles) <= mostRecentNames {
		slot.Store(&namedRoles{slices.Clone(user.Roles), set})
	}
	return set
}

// recentRoles remembers some answers of RolesOf for callers without roles in teams. A service has few such lists.
type recentRoles [64]atomic.Pointer[namedRoles]

type namedRoles struct {
	names []string
	set   RoleSet
}

const mostRecentNames = 64

var rolesSeed = maphash.MakeSeed()

func (p *Policy) findRoles(user *Principal) RoleSet {
	set := RoleSet{signedIn: true}
	set.global = p.addRoles(make([]*Role, 0, len(user.Roles)), user.Roles)
	active := model.IDText(user.ActiveTeamID)
	for _, team := range user.Teams {
		if len(team.Roles) == 0 {
			continue
		}
		set.inTeams = p.addRoles(set.inTeams, team.Roles)
		if active != nil && model.IDText(team.TeamID) == active {
			set.active = p.addRoles(set.active, team.Roles)
		}
	}
	key := make([]byte, 0, 256)
	for _, roles := range [][]*Role{set.global, set.inTeams, set.active} {
		for _, r := range roles {
			key = append(append(key, r.Name...), rule.RoleSeparator...)
		}
		key = append(key, rule.RoleSeparator...)
	}
	set.key = string(key)
	return set
}

func findRole(roles []*Role, name string) (int, bool) {
	return slices.BinarySearchFunc(roles, name, func(r *Role, name string) int { return strings.Compare(r.Name, name) })
}

func (p *Policy) addRoles(roles []*Role, names []string) []*Role {
	for _, name := range names {
		if at, held := findRole(roles, name); !held && p.Roles[name] != nil {
			roles = slices.Insert(roles, at, p.Roles[name])
		}
	}
	return roles
}

// Key is the same for equal sets, and for no others.
func (s RoleSet) Key() string { return s.key }

// HasTeamRoles reports whether any role is held in a team.
func (s RoleSet) HasTeamRoles() bool { return len(s.inTeams) > 0 }

// Value returns what a condition of RowSecurity asks about the roles. It is not ok for any other attribute.
func (s RoleSet) Value(of rule.Attribute) (value any, ok bool) {
	switch of {
	case rule.Roles:
		return roleList(s.global), true
	case rule.TeamRoles:
		return roleList(s.inTeams), true
	case rule.ActiveRoles:
		return roleList(s.active), true
	case rule.AsOrganization:
		return s.trust == InOrganization, true
	case rule.SignedIn:
		return s.signedIn, true
	default:
		return nil, false
	}
}

func roleList(roles []*Role) *rule.List {
	names := make([]any, len(roles))
	for i, r := range roles {
		names[i] = r.Name
	}
	return rule.NewList(names)
}
