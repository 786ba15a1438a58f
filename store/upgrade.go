package store

import (
	"maps"
	"slices"

	"github.com/gormown/gormown"
	compiled "github.com/gormown/gormown/internal/policy"
)

// A process of a release without relations may share the store. It cannot read a part that uses them.
// It then closes the entity, or leaves out the role. That is safe but for one case: a role that is left
// out keeps what entities' actions grant to it, without its denials.
//
// While the policy has such a role, gormown_policy holds the row upgradeMark. To the older process that
// row is options that it cannot read, so it stops serving, and shows the row's name in its error.
var upgradeMark = partKey{kindOptions, "a role with denials uses relations; upgrade this program"}

// markUpgrade writes or removes upgradeMark, as the stored parts need.
func (c *change) markUpgrade(stored map[partKey]part) error {
	if err := c.exec(c.ctx, `DELETE FROM gormown_policy WHERE kind = $1 AND name = $2`, upgradeMark.kind, upgradeMark.name); err != nil {
		return err
	}
	parts := sorted(stored)
	entities := c.whole(parts...).Entities
	for _, role := range join(gormown.Policy{}, parts...).Roles {
		denies := slices.ContainsFunc(role.Rules, func(r gormown.Rule) bool { return len(r.Deny) > 0 })
		isNew := slices.ContainsFunc(role.Rules, func(r gormown.Rule) bool { return needsRelations(r.Where) || needsRelations(r.Check) })
		if denies && isNew && hasActions(role.Name, entities) {
			return c.exec(c.ctx, `INSERT INTO gormown_policy VALUES ($1, $2, $3, 0)`, upgradeMark.kind, upgradeMark.name, "version: 1\nneeds: relations\n")
		}
	}
	return nil
}

// hasActions reports whether an entity's actions grant anything to a role.
func hasActions(role string, entities []gormown.EntityPolicy) bool {
	return slices.ContainsFunc(entities, func(e gormown.EntityPolicy) bool {
		return slices.ContainsFunc(e.Actions, func(a gormown.Action) bool { return role == "owner" || slices.Contains(a.Roles, role) })
	})
}

// needsRelations reports whether a condition, as read from a part, has a form that a release without relations cannot read.
func needsRelations(c gormown.Condition) bool {
	values, isList := c.Value.([]any)
	if !isList {
		values = []any{c.Value}
	}
	isNew := func(value any) bool {
		_, isNow := value.(gormown.Now)
		return isNow || value == any(gormown.UserTeams)
	}
	return slices.Contains([]gormown.Operator{gormown.OpSome, gormown.OpNone, gormown.OpEvery, gormown.OpCan}, c.Op) ||
		c.User == gormown.UserTeams || slices.ContainsFunc(values, isNew) || slices.ContainsFunc(c.Of, needsRelations)
}

// organizationsMark is like upgradeMark, and stops the processes of any release without organizations' teams and
// the wall between organizations. It is present while such a process could give a user more than this one does:
//   - the policy in force isolates organizations, also if only the program's own says so; or
//   - a user is in a team of their home organization, which that process cannot see, and the policy rewards its absence.
var organizationsMark = partKey{kindOptions, "organizations are isolated, or have teams that limit their members; upgrade this program"}

// markOrganizations writes or removes organizationsMark, and reports whether it did either.
func (c *change) markOrganizations() (bool, error) {
	policy, rewards := c.pluginAfter().Policy(), c.current.Load().rewardsAbsence
	if c.next != nil {
		rewards = rewardsAbsence(policy)
	}
	needed := policy.IsolateOrganizations
	if !needed && rewards {
		unseen, err := selectOne(c.ctx, c.conn, itself[string], `SELECT m.user_id FROM gormown_organization_memberships m
			JOIN gormown_users u ON u.id = m.user_id AND u.organization_id = m.organization_id LIMIT 1`)
		if err != nil {
			return false, err
		}
		needed = unseen != nil
	}
	const row = ` FROM gormown_policy WHERE kind = $1 AND name = $2`
	present, err := selectOne(c.ctx, c.conn, itself[string], `SELECT name`+row, organizationsMark.kind, organizationsMark.name)
	switch {
	case err != nil || needed == (present != nil):
		return false, err
	case needed:
		return true, c.exec(c.ctx, `INSERT INTO gormown_policy VALUES ($1, $2, $3, 0)`, organizationsMark.kind, organizationsMark.name, "version: 1\nneeds: organizations\n")
	}
	return true, c.exec(c.ctx, `DELETE`+row, organizationsMark.kind, organizationsMark.name)
}

// rewardsAbsence reports whether a policy may give a user more for lacking a role or a team. In doubt it says so.
func rewardsAbsence(policy gormown.Policy) bool {
	var granting []gormown.Condition
	for _, role := range policy.Roles {
		for _, r := range role.Rules {
			if len(r.Deny) > 0 {
				granting = append(granting, gormown.Nor(r.Where, r.Check))
			} else {
				granting = append(granting, r.Where, r.Check)
			}
		}
	}
	for _, e := range policy.Entities {
		granting = append(granting, e.Require, e.Check, e.Public, e.RLS.Create, e.RLS.Read, e.RLS.Update, e.RLS.Delete)
		granting = slices.AppendSeq(granting, maps.Values(e.Restrict))
		for _, f := range e.Fields {
			granting = append(granting, f.Read, f.Write)
		}
	}
	return policy.RequireAllRoles || negatesMembership(gormown.And(granting...), false)
}

// negatesMembership reports whether a condition tests the caller's roles, teams or rights under a negation.
func negatesMembership(c gormown.Condition, negated bool) bool {
	negated = negated || slices.Contains([]gormown.Operator{gormown.OpNe, gormown.OpNin, gormown.OpNor, gormown.OpNone}, c.Op)
	values, isList := compiled.ListOf(c.Value)
	if !isList {
		values = []any{c.Value}
	}
	tests := c.Op == gormown.OpCan || slices.ContainsFunc(append(slices.Clip(values), c.User), func(value any) bool {
		user, _ := value.(gormown.UserValue)
		return user == gormown.UserRole || user == gormown.UserTeams
	})
	return tests && negated || slices.ContainsFunc(c.Of, func(operand gormown.Condition) bool { return negatesMembership(operand, negated) })
}
