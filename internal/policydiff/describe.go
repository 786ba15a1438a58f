package policydiff

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// levelTexts follows the order of policy.Levels, without SYSTEM.
var levelTexts = []string{"their own rows", "their teams’ rows", "their unit’s rows", "their organization’s rows"}

// Describe words the rows of an entity on which a condition of this policy holds. What is no level stays a condition.
func (c Compiled) Describe(entity string, rows rule.Cond) string {
	if rows == rule.False {
		return "no rows"
	}
	readable, writable := c.TenantRows(entity)
	for i, wall := range []rule.Cond{c.Normal(writable), c.Normal(readable)} {
		if wall != rule.True && rule.ImpliesByValues(rows, wall) {
			inside := slices.DeleteFunc(slices.Clone(rule.Operands(rows, false)), func(part rule.Cond) bool { return rule.ImpliesByValues(wall, part) })
			return c.byLevels(entity, rule.And(inside...)) + []string{", inside their organization", ", inside their organization or common to all"}[i]
		}
	}
	return c.byLevels(entity, rows)
}

func (c Compiled) byLevels(entity string, rows rule.Cond) string {
	if rows == rule.True {
		return "all rows"
	}
	var (
		texts   []string
		covered rule.Cond = rule.False
	)
	for i, level := range c.Levels(entity)[:len(levelTexts)] {
		if level = c.Normal(level); rule.ImpliesByValues(level, rows) && !rule.ImpliesByValues(level, covered) {
			texts, covered = append(texts, levelTexts[i]), rule.Or(covered, level)
		}
	}
	rest := slices.DeleteFunc(slices.Clone(rule.Operands(rows, true)), func(part rule.Cond) bool { return rule.ImpliesByValues(part, covered) })
	if len(rest) > 0 {
		texts = append(texts, "rows where "+Text(rule.Or(rest...)))
	}
	return strings.Join(texts, " and ")
}
