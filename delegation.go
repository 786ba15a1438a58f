package gormown

import (
	"context"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// MayGrant returns [ErrDenied] if turning one principal into another would give
// it anything that the caller does not hold: by a role, a team, a unit, an
// organization, an address or an attribute. In doubt it refuses.
//
// Levels are compared as such: whoever reads their own teams' rows may let
// another read theirs. Bringing someone into a team takes the rights to its rows.
func (p *Plugin) MayGrant(ctx context.Context, from, to Principal) error {
	r, err := p.delegating(ctx)
	if r == nil {
		return err
	}
	own := r.principal
	gained, had := r.standingOf(Principal{Roles: to.Roles}), r.standingOf(Principal{Roles: from.Roles})
	holds := r.standingOf(Principal{Roles: own.Roles})
	changed := func(a, b Principal) func(rule.Param) bool {
		return func(param rule.Param) bool { return !reflect.DeepEqual(a.valueOf(param), b.valueOf(param)) }
	}
	isNew, isForeign := changed(from, to), changed(own, to)
	// Where a new value is not the caller's too, it may match any row.
	gained.favored = func(param rule.Param) bool { return isNew(param) && isForeign(param) && to.valueOf(param) != nil }
	gained.lacking = func(param rule.Param) bool { return isNew(param) && to.valueOf(param) == nil }
	had.lacking, holds.lacking = isNew, gained.favored
	if err := exceeds(gained, had, holds); err != nil {
		return p.refused(ctx, err)
	}
	moved := from.Email != to.Email || !reflect.DeepEqual(from.Attrs, to.Attrs) ||
		idText(from.BusinessUnitID) != idText(to.BusinessUnitID) || idText(from.OrganizationID) != idText(to.OrganizationID)
	before, mine := teamRoles(from), teamRoles(own)
	for team, roles := range teamRoles(to) {
		old, wasMember := before[team]
		if wasMember && slices.Equal(old, roles) && (roles == nil || !moved) {
			continue
		}
		ownRoles, isMember := mine[team]
		if err := exceeds(gained.inTeam(to, team, roles, true), had.inTeam(from, team, old, wasMember), holds.inTeam(own, team, ownRoles, isMember)); err != nil {
			return p.refused(ctx, err)
		}
	}
	return nil
}

// MayChangePolicy returns [ErrDenied] if another policy would give any role, or all
// callers, something new that the caller does not hold now. In doubt it refuses.
func (p *Plugin) MayChangePolicy(ctx context.Context, next Policy) error {
	r, err := p.delegating(ctx)
	if r == nil {
		return err
	}
	after, err := r.recompile(next)
	if err != nil {
		return err
	}
	now := r.source
	if now.RequireAllRoles && !next.RequireAllRoles || !now.IncludeSubUnits && next.IncludeSubUnits {
		return p.refused(ctx, &Error{kind: ErrDenied, Reason: "the new options widen the access of all callers", Hint: delegationHint})
	}
	holds := r.standingOf(Principal{Roles: r.principal.Roles})
	visitor := &identity{kind: anonymous}
	changes := [][2]standing{
		{after.standingOf(Principal{}), r.standingOf(Principal{})},
		{{ruleset: after, held: after.roleSet(visitor)}, {ruleset: r.ruleset, held: r.roleSet(visitor)}},
	}
	touchesAll := !reflect.DeepEqual(now.Entities, next.Entities) || !reflect.DeepEqual(now.Permissions, next.Permissions)
	for _, role := range after.roleOrder {
		if old := r.roles[role.name]; touchesAll || old == nil || !reflect.DeepEqual(old.source, role.source) {
			holder := Principal{Roles: []string{role.name}}
			member := func(s *ruleset) standing {
				return s.standingOf(Principal{}).inTeam(Principal{}, "team", holder.Roles, true)
			}
			changes = append(changes, [2]standing{after.standingOf(holder), r.standingOf(holder)})
			if touchesAll {
				changes = append(changes, [2]standing{member(after), member(r.ruleset)})
			}
		}
	}
	for _, change := range changes {
		own := holds
		if change[0].team != nil {
			own = holds.inTeam(r.principal, "team", nil, true)
		}
		if err := exceeds(change[0], change[1], own); err != nil {
			return p.refused(ctx, err)
		}
	}
	return nil
}

const delegationHint = "nobody grants what they do not hold; ask someone who does"

// delegating returns nil, and no error, for the system.
func (p *Plugin) delegating(ctx context.Context) (*request, error) {
	r, err := p.request(ctx)
	if err == nil {
		err = r.identified(nil)
	}
	if err != nil || r.kind == system {
		return nil, p.refused(ctx, err)
	}
	return r, nil
}

// valueOf returns a part of a principal in a form to compare. Ids and teams count as equal.
func (p Principal) valueOf(param rule.Param) any {
	switch param.Of {
	case rule.Email:
		return idText(p.Email)
	case rule.Unit, rule.Units:
		return idText(p.BusinessUnitID)
	case rule.Organization:
		return idText(p.OrganizationID)
	case rule.Data:
		return attributeAt(p.Attrs, param.Name)
	default:
		return nil
	}
}

func teamRoles(p Principal) map[any][]string {
	roles := map[any][]string{}
	for _, team := range p.Teams {
		roles[idText(team.TeamID)] = append(roles[idText(team.TeamID)], team.Roles...)
	}
	return roles
}

// standing is a set of roles under a policy, with what is assumed of its holder.
type standing struct {
	*ruleset
	held roleSet
	// favored and lacking pick the values that are taken to match every row, and none.
	favored, lacking func(rule.Param) bool
	// team, if set, looks at the rows of one team only, and says whether the holder is in it.
	team *bool
}

func (s *ruleset) standingOf(p Principal) standing {
	return standing{ruleset: s, held: s.roleSet(&identity{kind: signedIn, principal: p})}
}

func (s standing) inTeam(p Principal, team any, roles []string, member bool) standing {
	s.held = s.standingOf(Principal{Roles: p.Roles, Teams: []Membership{{team, roles}}, ActiveTeamID: team}).held
	s.team = &member
	return s
}

func (s standing) assume(c rule.Cond) rule.Cond {
	return rule.Assume(c, func(param rule.Param, grants bool) (holds, decided bool) {
		switch {
		case s.team != nil && (param.Of == rule.Teams || param.Of == rule.TeamsWithRole):
			return *s.team, true
		case s.favored != nil && s.favored(param):
			return grants, true
		}
		return !grants, s.lacking != nil && s.lacking(param)
	})
}

// exceeds names the first thing that one standing gives and neither of two others does.
func exceeds(gained, had, holds standing) error {
	for p := range gained.permissions() {
		wanted, _ := gained.lookUp(p.ID)
		if wanted.entity != nil || !gained.has(gained.held, wanted) { // rows are compared below
			continue
		}
		if !had.has(had.held, wanted) && !holds.has(holds.held, wanted) {
			return &Error{kind: ErrDenied, Permission: p.ID, Reason: "the change would grant " + p.ID + ", which the caller lacks", Hint: delegationHint}
		}
	}
	for _, e := range gained.entities {
		before, own := had.rights(e), holds.rights(e)
		for _, right := range gained.rights(e) {
			old := right.among(before)
			if !rule.Implies(right.cond, old) && !rule.Implies(right.cond, rule.Or(old, right.among(own))) {
				return &Error{
					kind: ErrDenied, Entity: e.Entity, Action: right.action, Field: right.field,
					Reason: "the change would grant more of this than the caller holds", Hint: delegationHint,
				}
			}
		}
	}
	return nil
}

// right is the rows on which one thing is allowed.
type right struct {
	rightSubject
	cond rule.Cond
}

func (r right) among(others []right) rule.Cond {
	if i := slices.IndexFunc(others, func(other right) bool { return other.rightSubject == r.rightSubject }); i >= 0 {
		return others[i].cond
	}
	return rule.False
}

type rightSubject struct {
	action, field string
	// aspect tells apart the rights of one action and field.
	aspect int
}

func (s standing) rights(e *entity) []right {
	a, compiler := s.accessOf(e, s.held), scoper{s.ruleset, e, s.held}
	var rights []right
	add := func(subject rightSubject, c rule.Cond) {
		if c = s.assume(c); c != rule.False {
			rights = append(rights, right{subject, c})
		}
	}
	for act, c := range a.rows {
		add(rightSubject{action: s.actionName(e, action(act))}, c)
	}
	add(rightSubject{action: actUpdate.String(), aspect: 1}, a.checked)
	for p, c := range a.powers {
		add(rightSubject{action: actAssign.String(), aspect: 1 + p}, c)
	}
	if s.team != nil && e.team != nil { // a global role may put rows into a team only with ASSIGN
		add(rightSubject{action: actCreate.String(), aspect: 1}, rule.Or(a.placed, rule.And(a.rows[actCreate], a.powers[ownTeam])))
	}
	for _, act := range []action{actCreate, actRead, actUpdate} {
		for _, f := range e.fields {
			add(rightSubject{act.String(), f.Field, 2 * f.Index}, rule.And(a.reached[act], a.allows(act, f)))
			// A role can open a field without reaching any row by itself.
			add(rightSubject{act.String(), f.Field, 2*f.Index + 1}, compiler.guard(act, f))
		}
	}
	return rights
}
