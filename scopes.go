package gormown

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// roleSet is all that compiling needs to know of a caller.
type roleSet struct {
	// global holds the roles that hold everywhere, and inTeams those that hold in some team.
	global, inTeams []*role
	signedIn        bool
	key             string
}

// roleSeparator joins the names of roles.
const roleSeparator = "\x00"

func (s *ruleset) roleSet(id *identity) roleSet {
	set := roleSet{signedIn: id.kind == signedIn}
	if !set.signedIn {
		set.global = []*role{s.roles[roleAnonymous]}
		return set
	}
	add := func(roles []*role, names []string) []*role {
		for _, name := range names {
			at, held := slices.BinarySearchFunc(roles, name, func(r *role, name string) int { return strings.Compare(r.name, name) })
			if !held && s.roles[name] != nil {
				roles = slices.Insert(roles, at, s.roles[name])
			}
		}
		return roles
	}
	set.global = add(nil, id.principal.Roles)
	for _, team := range id.principal.Teams {
		set.inTeams = add(set.inTeams, team.Roles)
	}
	var key strings.Builder
	for _, roles := range [][]*role{set.global, set.inTeams} {
		for _, r := range roles {
			key.WriteString(r.name)
			key.WriteString(roleSeparator)
		}
		key.WriteString(roleSeparator)
	}
	set.key = key.String()
	return set
}

// access is what a set of roles may do with an entity. Its conditions name the
// caller's values without holding them, so all callers with those roles share it.
type access struct {
	rows [actions]rule.Cond
	// placed is where a role in a team lets the caller create.
	placed rule.Cond
	powers [powers]rule.Cond
	// fields holds, for create, read and update, the fields that are limited beyond the row.
	fields [actions]map[*rule.Column]rule.Cond
}

type accessKey struct {
	entity *entity
	roles  string
}

func (s *ruleset) accessOf(e *entity, roles roleSet) *access {
	key := accessKey{e, roles.key}
	a, ok := s.access.Get(key)
	if !ok {
		a = scoper{s, e, roles}.compile()
		s.access.Put(key, a, 1)
	}
	return a
}

// scoper compiles an access.
type scoper struct {
	*ruleset
	entity *entity
	held   roleSet
}

func (s scoper) compile() *access {
	a := &access{}
	for _, act := range []action{actCreate, actRead, actUpdate, actDelete} {
		a.rows[act] = s.rows(act)
	}
	inTeams := s
	inTeams.held.global = nil
	a.placed = inTeams.granted(actCreate)
	for p := range powers {
		a.powers[p] = s.overRoles(func(r *role, _ bool) rule.Cond { return rule.Const(r.levels[s.entity][actAssign]&p.levels() != 0) })
	}
	s.limitFields(a)
	return a
}

func (s scoper) rows(act action) rule.Cond {
	e := s.entity
	if e.ends == nil {
		return s.granted(act)
	}
	conds := []rule.Cond{s.linked(act, nil)}
	if s.hasOwnGrants(e) {
		conds = append(conds, s.granted(act))
	}
	return rule.And(conds...)
}

// hasOwnGrants reports whether a link table needs permissions besides the rights to its ends.
func (s *ruleset) hasOwnGrants(link *entity) bool { return len(link.owners) > 0 || s.named[link] }

// linked is what the ends of a link demand. Deleting a row takes its links along,
// so on that end the right to delete does as well as the right to update.
func (s scoper) linked(act action, deleted *entity) rule.Cond {
	var conds []rule.Cond
	for _, end := range s.entity.ends {
		changes := act != actRead && s.entity.needsUpdate(end)
		if end.target == nil {
			continue
		}
		target := s.accessOf(end.target, s.held)
		needed := target.rows[actRead]
		if changes {
			needed = target.rows[actUpdate]
		}
		if end.target == deleted && end.declares {
			needed = rule.Or(needed, target.rows[actDelete])
		}
		if needed != rule.True {
			conds = append(conds, end.points(needed))
		}
	}
	return rule.And(conds...)
}

func (s scoper) granted(act action) rule.Cond {
	return s.overRoles(func(r *role, inTeam bool) rule.Cond { return s.entity.within(r.levels[s.entity][act], inTeam) })
}

// overRoles adds up what each role grants alone. A role that is held in a team
// grants on that team's rows only, and roles that grant alike share one array of teams.
func (s scoper) overRoles(grant func(r *role, inTeam bool) rule.Cond) rule.Cond {
	var conds, teamGrants []rule.Cond
	for _, r := range s.held.global {
		conds = append(conds, grant(r, false))
	}
	var teamRoles []string
	for _, r := range s.held.inTeams {
		c := grant(r, true)
		if i := slices.IndexFunc(teamGrants, func(other rule.Cond) bool { return rule.Identical(c, other) }); i >= 0 {
			teamRoles[i] += roleSeparator + r.name
		} else {
			teamGrants, teamRoles = append(teamGrants, c), append(teamRoles, r.name)
		}
	}
	for i, c := range teamGrants {
		conds = append(conds, rule.And(s.entity.inTeamsWith(teamRoles[i]), c))
	}
	return rule.Or(conds...)
}

func (e *entity) inTeamsWith(roles string) rule.Cond {
	return e.team.matches(rule.In, rule.Param{Of: rule.TeamsWithRole, Name: roles})
}

// matches is false for a field that the entity does not have.
func (f *field) matches(op rule.Op, param rule.Param) rule.Cond {
	if f == nil {
		return rule.False
	}
	return rule.Matches(f.Column, op, param)
}

// within holds on the rows that some levels reach. inTeam says that the row is known to be in one of the caller's teams.
func (e *entity) within(set levelSet, inTeam bool) rule.Cond {
	switch {
	case set == 0:
		return rule.False
	case set.has(levelSystem), set.has(levelTeam) && inTeam:
		return rule.True
	}
	var conds []rule.Cond
	for _, f := range e.users {
		conds = append(conds, f.matches(rule.Eq, rule.Param{Of: rule.UserID}))
	}
	if set.has(levelTeam) {
		conds = append(conds, e.team.matches(rule.In, rule.Param{Of: rule.Teams}))
	}
	if set.has(levelUnit) {
		conds = append(conds, e.unit.matches(rule.In, rule.Param{Of: rule.Units}))
	}
	if set.has(levelOrganization) {
		conds = append(conds, e.organization.matches(rule.Eq, rule.Param{Of: rule.Organization}))
	}
	return rule.Or(conds...)
}
