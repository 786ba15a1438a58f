package pgrls

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
)

// A test of the caller's roles is a subquery, so that it is evaluated once for each statement. But the time to plan the subqueries
// of one query grows with the square of their number. So the rules of many roles go into bundles. A bundle is one subquery, which
// reads the principal once and tests the roles on that. A row enters it only if the caller has one of its roles.

const (
	// manyArms is the number of rules in one junction up to which they are not bundled.
	manyArms = 32
	// manyCalls is the same for rules that follow a relation. Outside a bundle, an index can serve those.
	manyCalls  = 256
	bundleSize = 64
	// mostAnchors bounds the groups of bundles in one OR.
	mostAnchors = 8

	bundledPrincipal = "gormown_caller.principal"
)

// bundle is the value of a leaf that is written as such a subquery.
type bundle struct{ cond rule.Cond }

// roleTest holds if the caller has one of some roles. The column is for rule.TeamsWithRole, and nil otherwise.
func (l *lowering) roleTest(roles rule.Param, column *rule.Column) rule.Cond {
	return &rule.Compare{Left: rule.Term{Source: rule.Caller, Param: roles, Column: column, Value: l.holds(principal, roles, column)}, Right: rule.Term{Source: rule.Given}}
}

func (l *lowering) holds(caller string, roles rule.Param, column *rule.Column) string {
	var key string
	if roles.Of == rule.TeamsWithRole {
		key = l.slots.teamsByRole(column)
	} else {
		key = l.slots.roles(roles.Of)
	}
	return fmt.Sprintf("jsonb_exists_any(%s -> '%s', ARRAY[%s])", caller, key, literals(rule.RoleNames(roles.Name)))
}

func isRoleTest(c *rule.Compare) bool {
	return c.Left.Source == rule.Caller && c.Left.Param.Name != ""
}

func isTeamTest(c *rule.Compare) bool {
	return c.Right.Source == rule.Caller && c.Right.Param.Of == rule.TeamsWithRole
}

// mergeRoles joins the tests of roles among the arms of an OR.
func (l *lowering) mergeRoles(arms []rule.Cond) (merged []rule.Cond) {
	type sort struct {
		of     rule.Attribute
		column *rule.Column
	}
	var sorts []sort
	names := map[sort][]string{}
	for _, arm := range arms {
		c, ok := arm.(*rule.Compare)
		if !ok || !isRoleTest(c) {
			merged = append(merged, arm)
			continue
		}
		s := sort{c.Left.Param.Of, c.Left.Column}
		if names[s] == nil {
			sorts = append(sorts, s)
		}
		names[s] = append(names[s], c.Left.Param.Name)
	}
	for _, s := range sorts {
		merged = append(merged, l.roleTest(rule.Param{Of: s.of, Name: strings.Join(names[s], rule.RoleSeparator)}, s.column))
	}
	return merged
}

// rolesFor returns a test of the caller's roles that holds wherever a condition does. It is true if there is none.
func (l *lowering) rolesFor(c rule.Cond) rule.Cond {
	switch c := c.(type) {
	case *rule.Compare:
		if isRoleTest(c) {
			return c
		} else if isTeamTest(c) {
			return l.roleTest(c.Right.Param, c.Left.Column)
		}
	case *rule.Junction:
		tests := make([]rule.Cond, len(c.Conds))
		for i, part := range c.Conds {
			if tests[i] = l.rolesFor(part); !c.Any && tests[i] != rule.True {
				return tests[i]
			}
		}
		if c.Any {
			return rule.Or(l.mergeRoles(operands(rule.Or(tests...), true))...)
		}
	case rule.Const, *rule.Negation, *rule.Exists, *rule.Closure:
	default:
		panic(rule.Unhandled(c))
	}
	return rule.True
}

// operands returns the parts of an OR, or without anyOf of an AND. Any other condition is its own only part.
func operands(c rule.Cond, anyOf bool) []rule.Cond {
	if j, ok := c.(*rule.Junction); ok && j.Any == anyOf {
		return j.Conds
	}
	return []rule.Cond{c}
}

func hasLeaf(c rule.Cond, wanted func(*rule.Compare) bool) (has bool) {
	rule.Map(c, func(c *rule.Compare, _ bool) rule.Cond {
		has = has || wanted(c)
		return c
	})
	return has
}

func namesRole(c rule.Cond) bool {
	return hasLeaf(c, func(c *rule.Compare) bool { return isRoleTest(c) || isTeamTest(c) })
}

// armGroup is some arms of an OR whose rows one index finds.
type armGroup struct {
	// anchor is a part of each arm, such as "the caller owns the row". With team, each arm has a test of that column
	// for its own roles. Without either, no index finds the rows.
	anchor rule.Cond
	team   *rule.Column
	// calls is set for the arms that follow a relation.
	calls bool
	arms  []rule.Cond
}

func groupOf(arm rule.Cond) armGroup {
	for _, part := range operands(arm, false) {
		if c, ok := part.(*rule.Compare); ok && isTeamTest(c) {
			return armGroup{anchor: rule.True, team: c.Left.Column}
		} else if rule.ByCaller(part) && !namesRole(part) {
			return armGroup{anchor: part}
		}
	}
	return armGroup{anchor: rule.True, calls: hasLeaf(arm, func(c *rule.Compare) bool { return c.Right.Source == rule.Computed })}
}

// bundled returns the gathered parts of a long junction, with the rules of roles in bundles.
func (l *lowering) bundled(anyOf bool, parts []rule.Cond, key *rule.Column) (gathered []rule.Cond) {
	groups := []armGroup{{anchor: rule.True}}
	for _, part := range parts {
		if !namesRole(part) {
			gathered = append(gathered, l.gather(part, key))
			continue
		}
		i := 0
		if anyOf {
			own := groupOf(part)
			i = slices.IndexFunc(groups, func(g armGroup) bool {
				return g.team == own.team && g.calls == own.calls && rule.Identical(g.anchor, own.anchor)
			})
			if i < 0 && len(groups) < mostAnchors {
				i, groups = len(groups), append(groups, own)
			}
			i = max(i, 0)
		}
		groups[i].arms = append(groups[i].arms, part)
	}
	for _, g := range groups {
		switch {
		case len(g.arms) <= manyArms/2, g.calls && len(g.arms) <= manyCalls:
			for _, arm := range g.arms {
				gathered = append(gathered, l.gather(arm, key))
			}
		case anyOf:
			gathered = append(gathered, l.anyBundle(g, key))
		default:
			for some := range slices.Chunk(g.arms, bundleSize) {
				gathered = append(gathered, l.bundle(some, rule.And))
			}
		}
	}
	return gathered
}

// anyBundle holds where an arm of the group does. What all of them imply stands outside the bundles, where an index can serve it.
func (l *lowering) anyBundle(g armGroup, key *rule.Column) rule.Cond {
	var shared, bundles []rule.Cond
	for _, part := range operands(g.arms[0], false) {
		lacks := func(arm rule.Cond) bool {
			return !slices.ContainsFunc(operands(arm, false), func(c rule.Cond) bool { return rule.Identical(c, part) })
		}
		if !slices.ContainsFunc(g.arms, lacks) {
			shared = append(shared, part)
		}
	}
	var teamRoles []string
	rests := make([]rule.Cond, len(g.arms))
	for i, arm := range g.arms {
		parts := operands(arm, false)
		for _, part := range parts {
			if c, ok := part.(*rule.Compare); ok && isTeamTest(c) && c.Left.Column == g.team {
				teamRoles = append(teamRoles, c.Right.Param.Name)
			}
		}
		rests[i] = rule.And(slices.DeleteFunc(slices.Clone(parts), func(part rule.Cond) bool {
			return slices.ContainsFunc(shared, func(c rule.Cond) bool { return rule.Identical(c, part) })
		})...)
	}
	for some := range slices.Chunk(rests, bundleSize) {
		bundles = append(bundles, rule.And(l.gather(l.rolesFor(rule.Or(some...)), nil), l.bundle(some, rule.Or)))
	}
	finder := rule.Cond(rule.True)
	if g.team != nil {
		finder = l.lower(rule.Matches(g.team, rule.In, rule.Param{Of: rule.TeamsWithRole, Name: strings.Join(teamRoles, rule.RoleSeparator)}))
	} else if g.anchor == rule.True { // this keeps the OR fit for the index, for a caller with none of these roles
		finder = overRange(l.gather(l.rolesFor(rule.Or(rests...)), nil), key)
	}
	return rule.And(l.gather(rule.And(shared...), key), finder, rule.Or(bundles...))
}

// bundle joins some conditions in one subquery. The tests of roles on their own row read the subquery's principal.
func (l *lowering) bundle(conds []rule.Cond, join func(...rule.Cond) rule.Cond) rule.Cond {
	parts := make([]rule.Cond, len(conds))
	for i, c := range conds {
		parts[i] = l.gather(rule.Transform(c, true, func(leaf rule.Leaf, _ bool) rule.Cond {
			c, ok := leaf.(*rule.Compare)
			switch {
			case ok && isRoleTest(c):
				return written(l.holds(bundledPrincipal, c.Left.Param, c.Left.Column))
			case ok && isTeamTest(c) && len(rule.RoleNames(c.Right.Param.Name)) == 1:
				direct := *c
				direct.Right.Value = fmt.Sprintf("CAST(%s -> '%s' ->> %s AS %s[])",
					bundledPrincipal, l.slots.teamsByRole(c.Left.Column), dialect.PostgresLiteral(c.Right.Param.Name), l.valueType(c.Left.Column))
				return &direct
			}
			return leaf
		}), nil)
	}
	return &rule.Compare{Left: rule.Term{Source: rule.Stored}, Right: rule.Term{Source: rule.Computed, Value: &bundle{join(parts...)}}}
}
