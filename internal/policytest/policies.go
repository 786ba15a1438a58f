package policytest

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

var (
	allLevels = []string{"SYSTEM", "USER", "TEAM", "BUSINESSUNIT", "ORGANIZATION"}
	allRoles  = []string{"alpha", "beta", "gamma", "owner", "anonymous"}
)

// World draws a policy, a caller and rows.
func (g Gen) World() *World {
	w := &World{Policy: g.Policy(), Caller: g.Caller(), Rows: map[*Entity][]Row{}}
	for _, e := range Entities {
		w.Rows[e] = g.Rows(e, 5)
	}
	for _, from := range w.Rows[Projects] {
		for _, to := range w.Rows[Labels] {
			if g.oneIn(3) {
				w.Links = append(w.Links, Link{from.ID(), to.ID()})
			}
		}
	}
	return w
}

// Reordered returns a world that differs only in the order of its lists.
func (g Gen) Reordered(w *World) *World {
	other := *w
	other.Policy.Roles, other.Policy.Entities = shuffled(g, w.Policy.Roles), shuffled(g, w.Policy.Entities)
	for i := range other.Policy.Roles {
		role := &other.Policy.Roles[i]
		role.Rules, role.Permissions = shuffled(g, role.Rules), shuffled(g, role.Permissions)
	}
	if w.Caller != nil {
		caller := *w.Caller
		caller.Roles, caller.Teams = shuffled(g, caller.Roles), shuffled(g, caller.Teams)
		for i := range caller.Teams {
			caller.Teams[i].Roles = shuffled(g, caller.Teams[i].Roles)
		}
		other.Caller = &caller
	}
	return &other
}

// Policy draws a valid policy.
func (g Gen) Policy() gormown.Policy {
	policy := gormown.Policy{RequireAllRoles: g.oneIn(5)}
	for _, name := range allRoles {
		if name == "owner" && g.oneIn(2) {
			continue
		}
		role := gormown.Role{Name: name, Default: pick(g, "", gormown.DenyAll, gormown.ReadOnlyAll, gormown.AllowAll)}
		for _, e := range Entities {
			role.Permissions = append(role.Permissions, g.permissions(e)...)
			role.Rules = append(role.Rules, several(g, 0, 3, func() gormown.Rule { return g.rule(e) })...)
		}
		policy.Roles = append(policy.Roles, role)
	}
	for _, e := range Entities {
		policy.Entities = append(policy.Entities, g.entityPolicy(e))
	}
	return policy
}

func (g Gen) permissions(e *Entity) []string {
	levels := map[*Entity][]string{Projects: allLevels, Notes: allLevels[:2], Labels: allLevels[:1]}[e]
	var permissions []string
	for _, action := range some(g, 0, 4, Create, Read, Update, Delete, Assign) {
		permissions = append(permissions, "TABLE_"+e.Name+"_"+strings.ToUpper(action)+"_"+pick(g, levels...))
	}
	return permissions
}

func (g Gen) rule(e *Entity) gormown.Rule {
	rule, actions := gormown.Rule{Entity: e.Name}, []string{Read, Update, Create, "write"}
	if g.oneIn(3) {
		for _, c := range some(g, 1, 4, e.plain...) {
			rule.Fields = append(rule.Fields, g.name(c))
		}
	} else if actions = append(actions, Delete, Assign); e == Projects {
		actions = append(actions, Publish)
	}
	actions = some(g, 1, 3, actions...)
	if rule.Allow = actions; g.oneIn(2) {
		rule.Allow, rule.Deny = nil, actions
	}
	if !g.oneIn(3) {
		rule.Where = g.Condition(e)
	}
	if rule.Fields == nil && (covers(actions, Create) || covers(actions, Update)) {
		rule.Check = g.sometimes(2, e)
	}
	return rule
}

func (g Gen) entityPolicy(e *Entity) gormown.EntityPolicy {
	rules := gormown.EntityPolicy{Name: e.Name, Public: g.sometimes(6, e), Shared: e != Notes && g.oneIn(2)}
	// A wall as narrow as other conditions would leave little else to test.
	if g.oneIn(5) {
		rules.Require = gormown.Or(g.Condition(e), g.Condition(e))
	}
	if g.oneIn(5) {
		rules.Check = gormown.Or(g.Condition(e), g.Condition(e))
	}
	rules.RLS = gormown.RLS{Create: g.sometimes(4, e), Read: g.sometimes(4, e), Update: g.sometimes(4, e), Delete: g.sometimes(4, e)}
	for _, c := range some(g, 0, 2, e.plain...) {
		rules.Fields = append(rules.Fields, gormown.FieldPolicy{Name: g.name(c), Read: g.sometimes(2, e), Write: g.sometimes(2, e)})
	}
	actions := some(g, 0, 3, Create, Read, Update, Delete, Assign)
	if e == Projects {
		actions = append(actions, Publish)
	}
	for _, action := range actions {
		rules.Actions = append(rules.Actions, gormown.Action{Name: action, Roles: some(g, 0, 2, allRoles...)})
	}
	if e == Notes && g.oneIn(2) {
		rules.Parent = Projects.Name
	}
	return rules
}

func (g Gen) sometimes(oneIn int, e *Entity) gormown.Condition {
	if !g.oneIn(oneIn) {
		return gormown.Condition{}
	}
	return g.Condition(e)
}

func (g Gen) name(c *Column) string { return pick(g, c.Name, c.Field, "data."+c.Name) }

// Condition draws a valid condition on an entity.
func (g Gen) Condition(e *Entity) gormown.Condition { return g.condition(e, 2) }

func (g Gen) condition(e *Entity, depth int) gormown.Condition {
	switch {
	case depth > 0 && g.oneIn(4):
		return gormown.Condition{
			Op: pick(g, gormown.OpAnd, gormown.OpOr, gormown.OpNor),
			Of: several(g, 1, 3, func() gormown.Condition { return g.condition(e, depth-1) }),
		}
	case g.oneIn(12):
		return gormown.Condition{Op: pick(g, gormown.OpAlways, gormown.OpNever)}
	case g.oneIn(5):
		return g.onUser()
	}
	c := pick(g, e.Columns...)
	condition := gormown.Condition{Field: g.name(c), Op: g.operator(c.Kind, c.Kind == JSON)}
	return g.against(condition, c)
}

func (g Gen) operator(kind Kind, holdsMany bool) gormown.Operator {
	operators := []gormown.Operator{gormown.OpEq, gormown.OpNe, gormown.OpIn, gormown.OpNin}
	if kind != Bool && kind != UUID && kind != JSON {
		operators = append(operators, gormown.OpGt, gormown.OpGte, gormown.OpLt, gormown.OpLte)
	}
	if holdsMany {
		operators = append(operators, gormown.OpAll, gormown.OpAll)
	}
	return pick(g, operators...)
}

func (g Gen) attribute(kind Kind) gormown.UserValue {
	return gormown.UserValue(pick(g, "data.", "data.more.") + string(kind))
}

// against gives a comparison its right side.
func (g Gen) against(condition gormown.Condition, c *Column) gormown.Condition {
	equality := signs[condition.Op] == nil && condition.Op != gormown.OpAll
	fitting := []gormown.UserValue{g.attribute(c.Kind), g.attribute(c.Kind)}
	if condition.User == "" || signs[condition.Op] == nil {
		fitting = append(fitting, map[Kind][]gormown.UserValue{
			Text: {gormown.UserEmail, gormown.UserBusinessUnit, gormown.UserID},
			Int:  {gormown.UserID, gormown.UserOrganization},
			JSON: {gormown.UserID, gormown.UserEmail, gormown.UserOrganization},
		}[c.Kind]...)
	}
	if equality && condition.User == "" && (c.Kind == Text || c.Kind == JSON) {
		fitting = append(fitting, gormown.UserRole)
	}
	operand := func() any {
		switch {
		case g.oneIn(3):
			return pick(g, fitting...)
		case equality && g.oneIn(8):
			return nil
		}
		return g.spelled(c)
	}
	switch {
	case !slices.Contains([]gormown.Operator{gormown.OpIn, gormown.OpNin, gormown.OpAll}, condition.Op):
		condition.Value = operand()
	case g.oneIn(4):
		condition.Value = pick(g, fitting...)
	case equality && g.oneIn(8):
		condition.Value = []any{}
	default:
		condition.Value = several(g, 1, 3, operand)
	}
	return condition
}

func (g Gen) onUser() gormown.Condition {
	condition := gormown.Condition{Op: g.operator(JSON, true)}
	switch g.below(3) {
	case 0:
		condition.User, condition.Value = gormown.UserRole, pick(g, allRoles...)
		if condition.Op != gormown.OpEq && condition.Op != gormown.OpNe {
			condition.Value = several(g, 1, 2, func() any { return pick(g, allRoles...) })
		}
		return condition
	case 1:
		condition.User = pick(g, gormown.UserID, gormown.UserOrganization, gormown.UserEmail, gormown.UserBusinessUnit)
		if condition.User == gormown.UserEmail || condition.User == gormown.UserBusinessUnit {
			return g.against(condition, &Column{Kind: Text})
		}
		return g.against(condition, owner)
	}
	kind := pick(g, Text, Int, Float, Bool)
	condition.User, condition.Op = g.attribute(kind), g.operator(kind, true)
	return g.against(condition, &Column{Kind: kind})
}
