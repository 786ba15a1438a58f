package policydiff

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Text writes a condition for people.
func Text(c rule.Cond) string {
	switch c := c.(type) {
	case *rule.Junction:
		parts := make([]string, len(c.Conds))
		for i, inner := range c.Conds {
			parts[i] = operandText(inner)
		}
		if c.Any {
			return strings.Join(parts, " or ")
		}
		return strings.Join(parts, " and ")
	case *rule.Negation:
		if e, ok := c.Cond.(*rule.Exists); ok && e.Via.Name != "" {
			return relatedText("no ", e)
		}
		return "not (" + Text(c.Cond) + ")"
	case *rule.Exists:
		return relatedText("some ", c)
	case *rule.Closure:
		return closureText(c)
	case *rule.Compare:
		if c.Left.Source == rule.Caller && c.Left.Param.Of == rule.NoOrganization {
			return "user.organization is unset"
		}
		if c.Op == rule.Null || c.Op == rule.Unset {
			return termText(c.Left) + " " + signs[c.Op]
		}
		return termText(c.Left) + " " + signs[c.Op] + " " + termText(c.Right)
	case rule.Const:
		if c {
			return "all"
		}
		return "none"
	default:
		panic(rule.Unhandled(c))
	}
}

// operandText is Text for a part of an "and" or an "or".
func operandText(c rule.Cond) string {
	if _, ok := c.(*rule.Junction); ok {
		return "(" + Text(c) + ")"
	}
	return Text(c)
}

func relatedText(quantifier string, e *rule.Exists) string {
	if e.Where == rule.True && e.Via.Name != "" {
		return hopText(quantifier, e.Hop())
	}
	return hopText(quantifier, e.Hop()) + " (" + Text(e.Where) + ")"
}

// hopText names a relation with its keys, so that a change of them shows: some Shares[Share.doc_id = id].
func hopText(quantifier string, h rule.Hop) string {
	if h.Via.Name == "" {
		return "its " + h.Table.Entity
	}
	keys := make([]string, len(h.On))
	for i, join := range h.On {
		keys[i] = h.Table.Entity + "." + join.Inner.Name + " = " + termText(join.Outer)
	}
	return quantifier + h.Via.Name + "[" + strings.Join(keys, ", ") + "]"
}

// closureText writes a recursion as "repeat (...)", in which "again" stands for the whole on the related row.
func closureText(c *rule.Closure) string {
	and := func(guard rule.Cond, rest string) string {
		if guard == rule.True {
			return rest
		}
		return operandText(guard) + " and " + rest
	}
	ways := []string{operandText(c.Base)}
	for _, step := range c.Steps {
		text := "again"
		for i, hop := range slices.Backward(c.Path) {
			text = hopText("some ", hop) + " (" + and(step[i+1], text) + ")"
		}
		if step[0] != rule.True {
			text = "(" + and(step[0], text) + ")"
		}
		ways = append(ways, text)
	}
	return "repeat (" + strings.Join(ways, " or ") + ")"
}

var signs = map[rule.Op]string{
	rule.Eq: "=", rule.Same: "=", rule.Gt: ">", rule.Gte: ">=", rule.Lt: "<", rule.Lte: "<=",
	rule.In: "in", rule.All: "has", rule.Any: "has", rule.Null: "is null", rule.Unset: "is unset",
}

var attributes = map[rule.Attribute]string{
	rule.UserID: "id", rule.Email: "email", rule.Roles: "role", rule.TeamRoles: "team_role", rule.ActiveRoles: "active_team_role",
	rule.Teams: "teams", rule.TeamsWithRole: "teams_as.", rule.ActiveTeam: "active_team",
	rule.Unit: "business_unit", rule.Units: "sub_units", rule.Organization: "organization", rule.Data: "data.",
}

func termText(t rule.Term) string {
	switch t.Source {
	case rule.Given:
		return valueText(t.Value)
	case rule.Caller:
		if offset, err := time.ParseDuration(t.Param.Name); err == nil && t.Param.Of == rule.Now {
			return policy.Now(offset).String()
		}
		return "user." + attributes[t.Param.Of] + t.Param.Name
	case rule.Fresh:
		return "new." + t.Column.Name
	default:
		return t.Column.Name
	}
}

func valueText(value any) string {
	switch v := value.(type) {
	case *rule.List: // of one, in normal form
		return valueText(v.Values[0])
	case string, []byte:
		return fmt.Sprintf("%q", v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	}
	return fmt.Sprint(value)
}
