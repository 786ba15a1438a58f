package policy

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// heldRoles lists the roles that hold everywhere or in some team.
func (ac AccessCompiler) heldRoles() []*Role {
	roles := slices.Clone(ac.held.global)
	for _, r := range ac.held.inTeams {
		roles = ac.policy.addRoles(roles, []string{r.Name})
	}
	return roles
}

// stepsWhereHeld returns the rows on which the caller holds a role, and the role's steps there.
func (ac AccessCompiler) stepsWhereHeld(r *Role, q Question) (holds rule.Cond, steps []Step) {
	only := func(roles []*Role) []*Role {
		if at, held := findRole(roles, r.Name); held {
			return roles[at : at+1]
		}
		return nil
	}
	alone := ac
	alone.held.global, alone.held.inTeams = only(ac.held.global), only(ac.held.inTeams)
	return alone.overRoles(func(*Role, bool) rule.Cond { return rule.True }), ac.steps(r, q, alone.held.global == nil)
}

// overRoles holds on the rows where a test holds for any of the caller's roles. A role that is held in a team
// counts on that team's rows only. Roles with the same result share one array of teams in the SQL.
func (ac AccessCompiler) overRoles(test func(r *Role, inTeam bool) rule.Cond) rule.Cond {
	var conds []rule.Cond
	for _, group := range grouped(ac.held.global, func(r *Role) rule.Cond { return test(r, false) }) {
		conds = append(conds, rule.And(ac.ifHeld(rule.Roles, group.roles), group.cond))
	}
	for _, group := range grouped(ac.held.inTeams, func(r *Role) rule.Cond { return test(r, true) }) {
		conds = append(conds, rule.And(ac.entity.Team.Matches(rule.In, rule.Param{Of: rule.TeamsWithRole, Name: group.roles}), group.cond))
	}
	return rule.Or(conds...)
}

// roleGroup is some roles, joined by rule.RoleSeparator, for which a test gives the same condition.
type roleGroup struct {
	roles string
	cond  rule.Cond
}

// grouped groups roles by their answer, and leaves out those whose answer is false.
func grouped(roles []*Role, answer func(*Role) rule.Cond) []roleGroup {
	var (
		groups  []roleGroup
		names   [][]string
		answers rule.Set
	)
	for _, r := range roles {
		c := answer(r)
		if c == rule.False {
			continue
		}
		i := answers.Add(c)
		if i == len(groups) {
			groups, names = append(groups, roleGroup{cond: c}), append(names, nil)
		}
		names[i] = append(names[i], r.Name)
	}
	for i := range groups {
		groups[i].roles = strings.Join(names[i], rule.RoleSeparator)
	}
	return groups
}

// ifHeld holds if the caller has one of some roles of the set. That is simply true, unless the set stands for any caller.
func (ac AccessCompiler) ifHeld(sort rule.Attribute, roles string) rule.Cond {
	if ac.held.anyCaller {
		return rule.Holds(sort, roles)
	}
	return rule.True
}

func (ac AccessCompiler) signedIn() rule.Cond {
	if ac.held.anyCaller {
		return &rule.Compare{Left: rule.Term{Source: rule.Caller, Param: rule.Param{Of: rule.SignedIn}}, Right: rule.Term{Source: rule.Given, Value: true}}
	}
	return rule.Const(ac.held.signedIn)
}

// inActiveTeam holds if a role in the caller's active team passes a test. It is false on a table with teams, where the row's own team counts.
func (ac AccessCompiler) inActiveTeam(test func(*Role) bool) rule.Cond {
	for _, group := range grouped(ac.held.active, func(r *Role) rule.Cond { return rule.Const(ac.entity.Team == nil && test(r)) }) {
		return ac.ifHeld(rule.ActiveRoles, group.roles)
	}
	return rule.False
}

// hasRole holds on the rows where the caller has one of some roles.
func (ac AccessCompiler) hasRole(names ...string) rule.Cond {
	return rule.Or(
		ac.overRoles(func(r *Role, _ bool) rule.Cond { return rule.Const(slices.Contains(names, r.Name)) }),
		ac.inActiveTeam(func(r *Role) bool { return slices.Contains(names, r.Name) && ac.rules.namesRole(r.Name) }),
	)
}
