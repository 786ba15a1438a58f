package policy

import (
	"cmp"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// effectiveGrants is what the holder of some roles may do under a policy, for comparison with another holder.
type effectiveGrants struct {
	policy *Policy
	held   RoleSet
	// matchesAll picks the holder's values that are assumed to match every row, and matchesNone
	// those that are assumed to match none. The others stay in the conditions by name.
	matchesAll, matchesNone func(rule.Param) bool
	// inOrganization says that the holder is known to have an organization, and so writes no common rows.
	inOrganization bool
	// team, if set, limits the comparison to what one team changes.
	team *teamView
	// partial says that the holder may have further roles, which get past walls that these do not.
	partial bool
	// rowsOnly leaves out the permissions that concern no rows.
	rowsOnly bool
	// limits take away what they do not list.
	limits []Limit
}

func (p *Policy) grantsOfGranter(caller Granter) effectiveGrants {
	g := p.grantsOf(Principal{Roles: caller.Roles})
	if g.limits = caller.Limits; caller.Trust != Untrusted {
		g.held = Trusted(caller.Trust)
	}
	return g
}

func (g effectiveGrants) keepsNamed(permission string) bool {
	return !slices.ContainsFunc(g.limits, func(l Limit) bool { return !l.Names(permission) })
}

func (g effectiveGrants) keeps(e *model.Entity, action string) bool {
	act, problem := g.policy.ActionNamed(e, action)
	if problem != "" { // list, where the entity does not declare it
		act = Read
	}
	return !slices.ContainsFunc(g.limits, func(l Limit) bool { return !g.policy.Keeps(l, e, act) })
}

func (p *Policy) grantsOf(user Principal) effectiveGrants {
	return effectiveGrants{policy: p, held: p.RolesOf(&user)}
}

func (p *Policy) grantsOfVisitor() effectiveGrants {
	return effectiveGrants{policy: p, held: p.VisitorRoles()}
}

// inTeam looks at the rows of one team, in which the principal holds some roles or is no member.
func (g effectiveGrants) inTeam(p Principal, team any, roles []string, member bool) effectiveGrants {
	if g.held.trust == Untrusted {
		g.held = g.policy.grantsOf(Principal{Roles: p.Roles, Teams: []Membership{{team, roles}}, ActiveTeamID: team}).held
	}
	g.team = &teamView{member: member, splits: true}
	return g
}

// outsideTeam turns the result of inTeam to the rows that the team does not own.
func (g effectiveGrants) outsideTeam() effectiveGrants {
	g.team = &teamView{member: g.team.member, outside: true, splits: true}
	return g
}

// assume decides the comparisons in a condition that matchesAll, matchesNone and team speak of.
func (g effectiveGrants) assume(c rule.Cond) rule.Cond {
	if g.team != nil {
		c = g.team.apply(g.policy, c)
	}
	return rule.Assume(c, func(param rule.Param, grants bool) (holds, decided bool) {
		switch {
		case param.Of == rule.Now: // it is the same for all holders, visitors too
			return false, false
		case param.Of == rule.HasOrganization: // the comparison with the organization, which stands beside it, decides
			return true, true
		case param.Of == rule.NoOrganization && g.inOrganization:
			return false, true
		case g.matchesAll != nil && g.matchesAll(param):
			return grants, true
		}
		return !grants, g.matchesNone != nil && g.matchesNone(param)
	})
}

// right is one thing that can be allowed on a row.
type right struct {
	action, field string
	aspect        aspect
	// index tells apart fields of one name, and the scopes of assign.
	index int
}

// aspect tells apart the rights of one action and field.
type aspect uint8

const (
	inEffect      aspect = iota // the action or field as the holder can use it
	onNewRow                    // an update, with the conditions on the row that it leaves
	asAssignScope               // one AssignScope
	intoTeam                    // creating a row in the team that is looked at
	// ofOwners is an update that changes an owner. The restrict of assign holds it back even if it needs no scope, as a claim does not.
	ofOwners
	// fieldRequirement is a field's own demand, such as readroles. A role can meet it without reaching any row by itself.
	fieldRequirement
	// beforeWalls is what is granted, whether or not walls and field requirements let it be used.
	beforeWalls
)

// rights calls report for each right to an entity, with the rows on which it holds.
func (g effectiveGrants) rights(e *model.Entity, partial bool, report func(right, rule.Cond)) {
	a, compiler := g.policy.AccessOf(e, g.held), g.policy.CompilerFor(e, g.held)
	add := func(r right, c rule.Cond) {
		if g.limits == nil || g.keeps(e, r.action) {
			report(r, g.assume(c))
		}
	}
	addGrant := func(r right, q Question) {
		r.aspect, q.WithCheck = beforeWalls, q.Action == Update
		if partial && (e.Ends == nil || g.policy.HasOwnGrants(e)) {
			add(r, compiler.granted(q))
		} else if partial {
			add(r, rule.True)
		}
	}
	list, declared := g.policy.Rules[e].List()
	for i, c := range a.Rows {
		r := right{action: g.policy.ActionName(e, Action(i))}
		if declared && Action(i) == list {
			c = rule.And(c, a.AnyFieldRows[Read])
		}
		add(r, c)
		addGrant(r, Question{Action: Action(i)})
	}
	if !declared { // whoever reads may list
		add(right{action: ListAction}, a.AnyFieldRows[Read])
		if partial {
			add(right{action: ListAction, aspect: beforeWalls}, rule.True)
		}
	}
	add(right{action: Update.String(), aspect: onNewRow}, a.WithCheck)
	if len(e.Owners) > 0 {
		add(right{action: Update.String(), aspect: ofOwners}, rule.And(a.WithCheck, a.AssignWall))
	}
	for scope, c := range a.AssignScopes {
		add(right{action: Assign.String(), aspect: asAssignScope, index: scope}, c)
	}
	if g.team != nil && !g.team.outside && e.Team != nil { // a global role may put rows into a team only with ASSIGN
		byTeamRole := a.TeamCreate
		if !partial { // TeamCreate leaves out the walls
			byTeamRole = rule.And(byTeamRole, a.Rows[Create])
		}
		add(right{action: Create.String(), aspect: intoTeam}, rule.Or(byTeamRole, rule.And(a.Rows[Create], a.AssignScopes[AssignOwnTeam])))
	}
	for _, act := range []Action{Create, Read, Update} {
		for _, f := range e.Fields {
			add(right{act.String(), f.Field, inEffect, f.Index}, rule.And(a.AnyFieldRows[act], a.Allows(act, f)))
			add(right{act.String(), f.Field, fieldRequirement, f.Index}, compiler.fieldRequirement(act, f))
			addGrant(right{action: act.String(), field: f.Field, index: f.Index}, Question{Action: act, Field: f})
		}
	}
	for _, f := range e.Fields { // a rule on one field can lift the row's check for that field alone
		checked := cmp.Or(a.FieldsWithCheck[f.Column], a.Allows(Update, f))
		add(right{Update.String(), f.Field, onNewRow, f.Index}, rule.And(a.WithCheck, checked))
	}
}
