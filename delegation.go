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
// It takes the same rights in each of that principal's teams and in their organization.
// A unit, address or attribute that they have already is compared as such: whoever
// reads their own unit's rows may let another read theirs.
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
	gained.favored = func(param rule.Param) bool {
		return (isNew(param) || param.Of == rule.Organization) && isForeign(param) && to.valueOf(param) != nil
	}
	had.favored = func(param rule.Param) bool { return gained.favored(param) && !isNew(param) }
	gained.lacking = func(param rule.Param) bool { return isNew(param) && to.valueOf(param) == nil }
	had.lacking, holds.lacking = isNew, gained.favored
	if err := exceeds(gained, had, holds); err != nil {
		return p.refused(ctx, err)
	}
	moved := from.Email != to.Email || !reflect.DeepEqual(from.Attrs, to.Attrs) ||
		idText(from.BusinessUnitID) != idText(to.BusinessUnitID) || idText(from.OrganizationID) != idText(to.OrganizationID)
	regrouped := !slices.Equal(from.Roles, to.Roles)
	before, after, mine := teamRoles(from), teamRoles(to), teamRoles(own)
	for team := range teamRoles(Principal{Teams: slices.Concat(from.Teams, to.Teams)}) {
		old, wasMember := before[team]
		roles, isMember := after[team]
		ownRoles, belongs := mine[team]
		if wasMember == isMember && slices.Equal(old, roles) && !regrouped && (roles == nil || !moved) {
			continue
		}
		if err := exceeds(gained.inTeam(to, team, roles, isMember), had.inTeam(from, team, old, wasMember), holds.inTeam(own, team, ownRoles, belongs)); err != nil {
			return p.refused(ctx, err)
		}
	}
	return nil
}

// MayChangePolicy returns [ErrDenied] if another policy would give any role, or all
// callers, something new that the caller does not hold now. A grant counts even if
// it takes a second role to use it. In doubt it refuses.
func (p *Plugin) MayChangePolicy(ctx context.Context, next Policy) error {
	r, err := p.delegating(ctx)
	if r == nil {
		return err
	}
	after, err := r.recompile(next)
	if err != nil {
		return err
	}
	if err := widens(r.ruleset, after, r.principal, r.ruleset); err != nil {
		return p.refused(ctx, err)
	}
	// Once more, for a holder of any other roles.
	before, err := r.recompile(withRolesUnknown(r.source))
	if err == nil {
		after, err = r.recompile(withRolesUnknown(next))
	}
	if err != nil {
		return err
	}
	return p.refused(ctx, widens(before, after, r.principal, r.ruleset, before))
}

// widens names the first thing that a change of policy gives, and that a caller holds under none of some policies.
func widens(before, after *ruleset, caller Principal, own ...*ruleset) error {
	// Where all roles must agree, a role that no longer counts sets the others free.
	freed := before.requireAll && (!after.requireAll || slices.ContainsFunc(before.roleOrder, func(r *role) bool { return after.roles[r.name] == nil }))
	deepened := !before.subUnits && after.subUnits
	subUnits := func(param rule.Param) bool { return deepened && param.Of == rule.Units }
	judge := func(gained, had standing) error {
		gained.partial, gained.favored, had.lacking = true, subUnits, subUnits
		var holds []standing
		for _, rules := range own {
			s := rules.standingOf(Principal{Roles: caller.Roles})
			if s.lacking = subUnits; gained.team != nil {
				s = s.inTeam(caller, someTeam, nil, true)
			}
			holds = append(holds, s)
		}
		return exceeds(gained, had, holds...)
	}
	for _, id := range []*identity{{kind: signedIn}, {kind: anonymous}} {
		if err := judge(standing{ruleset: after, held: after.roleSet(id)}, standing{ruleset: before, held: before.roleSet(id)}); err != nil {
			return err
		}
	}
	touchesAll := !reflect.DeepEqual(before.source.Entities, after.source.Entities) || !reflect.DeepEqual(before.source.Permissions, after.source.Permissions)
	for _, role := range after.roleOrder {
		if old := before.roles[role.name]; !touchesAll && !freed && !deepened && old != nil && reflect.DeepEqual(old.source, role.source) {
			continue
		}
		holder := Principal{Roles: []string{role.name}}
		gained, had := after.standingOf(holder), before.standingOf(holder)
		err := judge(gained, had)
		if err == nil && freed {
			unbound := gained
			unbound.rowsOnly = true // named permissions add up either way
			err = judge(unbound, before.standingOf(Principal{}))
		}
		if err == nil && touchesAll {
			err = judge(gained.inTeam(Principal{}, someTeam, holder.Roles, true), had.inTeam(Principal{}, someTeam, holder.Roles, true))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const someTeam = "team"

// withRolesUnknown makes the roles that a policy's conditions ask about an attribute, so that compiling does not decide them.
func withRolesUnknown(policy Policy) Policy {
	policy.Roles, policy.Entities = slices.Clone(policy.Roles), slices.Clone(policy.Entities)
	var conditions []*Condition
	for i := range policy.Roles {
		rules := slices.Clone(policy.Roles[i].Rules)
		for j := range rules {
			conditions = append(conditions, &rules[j].Where, &rules[j].Check)
		}
		policy.Roles[i].Rules = rules
	}
	for i := range policy.Entities {
		e := &policy.Entities[i]
		e.Fields = slices.Clone(e.Fields)
		conditions = append(conditions, &e.Require, &e.Check, &e.Public, &e.RLS.Create, &e.RLS.Read, &e.RLS.Update, &e.RLS.Delete)
		for j := range e.Fields {
			conditions = append(conditions, &e.Fields[j].Read, &e.Fields[j].Write)
		}
	}
	for _, c := range conditions {
		forgetRoles(c)
	}
	return policy
}

func forgetRoles(c *Condition) {
	unknown := UserData(rule.RoleSeparator + "roles")
	forget := func(value any) any {
		if user, _ := value.(UserValue); user == UserRole {
			return unknown
		}
		return value
	}
	if c.User == UserRole {
		c.User = unknown
	}
	if values, isList := listOf(c.Value); isList {
		list := make([]any, len(values))
		for i, value := range values {
			list[i] = forget(value)
		}
		c.Value = list
	} else {
		c.Value = forget(c.Value)
	}
	c.Of = slices.Clone(c.Of)
	for i := range c.Of {
		forgetRoles(&c.Of[i])
	}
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
