package policydiff

import (
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Compiled is a policy whose conditions come in the form that rule.ImpliesByValues compares.
type Compiled struct{ *policy.Policy }

// Rights lists those to an entity or, without one, the named permissions.
func (c Compiled) Rights(entity string, h policy.Holder) []policy.Right {
	if entity == "" {
		return c.NamedRights(h)
	}
	rights := c.RightsTo(entity, h)
	for i := range rights {
		rights[i].Rows = c.Normal(rights[i].Rows)
	}
	return rights
}

// Normal spells out lists and moves negations inward, so that two ways to write a condition look alike.
func (c Compiled) Normal(cond rule.Cond) rule.Cond { return inward(rule.Map(cond, c.spellOut), false) }

func (c Compiled) spellOut(compare *rule.Compare, _ bool) rule.Cond {
	var parts []rule.Cond
	add := func(change func(*rule.Compare)) {
		part := *compare
		change(&part)
		parts = append(parts, &part)
	}
	list, isList := compare.Right.Value.(*rule.List)
	switch param := compare.Right.Param; {
	case isList:
		for _, value := range list.Values {
			add(func(part *rule.Compare) {
				if part.Right.Value = rule.NewList([]any{value}); part.Op == rule.In {
					part.Op, part.Right.Value = rule.Eq, value
				}
				if part.Left.Param.Of != rule.Data { // a test for roles repeats their names there
					part.Left.Param.Name = ""
				}
			})
		}
	case param.Of == rule.TeamsWithRole:
		for _, role := range rule.RoleNames(param.Name) {
			add(func(part *rule.Compare) { part.Right.Param.Name = role })
		}
	case param.Of == rule.Units:
		add(func(part *rule.Compare) { part.Op, part.Right.Param.Of = rule.Eq, rule.Unit })
		if c.SubUnits {
			parts = append(parts, compare)
		}
	default:
		return compare
	}
	if compare.Op == rule.All {
		return rule.And(parts...)
	}
	return rule.Or(parts...)
}

func inward(c rule.Cond, negated bool) rule.Cond {
	switch inner := c.(type) {
	case *rule.Negation:
		return inward(inner.Cond, !negated)
	case *rule.Junction:
		return rejoin(inner.Conds, inner.Any != negated, func(c rule.Cond) rule.Cond { return inward(c, negated) })
	case *rule.Exists:
		c = inner.With(inward(inner.Where, false))
	case *rule.Closure:
		steps := make([][]rule.Cond, len(inner.Steps))
		for i, step := range inner.Steps {
			for _, part := range step {
				steps[i] = append(steps[i], inward(part, false))
			}
		}
		c = rule.Close(inner.Table, inward(inner.Base, false), inner.Path, steps)
	case rule.Const, *rule.Compare:
	default:
		panic(rule.Unhandled(c))
	}
	if negated {
		return rule.Not(c)
	}
	return c
}

func rejoin(conds []rule.Cond, anyOf bool, change func(rule.Cond) rule.Cond) rule.Cond {
	changed := make([]rule.Cond, len(conds))
	for i, c := range conds {
		changed[i] = change(c)
	}
	if anyOf {
		return rule.Or(changed...)
	}
	return rule.And(changed...)
}

// Same reports whether two conditions are seen to hold on the same rows.
func Same(a, b rule.Cond) bool { return rule.ImpliesByValues(a, b) && rule.ImpliesByValues(b, a) }
