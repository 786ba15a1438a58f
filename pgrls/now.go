package pgrls

import (
	"fmt"
	"time"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// {{now}} reaches the database in a slot, as NowFunc gave it. A GORM statement brings its own. SQL past
// the plugin finds the one that was sent last, and adds the time that has passed since then.

// byPlugin holds in a statement of the plugin's, also while its mode is lifted.
var byPlugin = fmt.Sprintf("(%s OR current_setting('%s', true) = '%s' AND %s)", modeTest(modeSetting, untilSetting, modeRead, modeLock, modeWrite),
	modeSetting, modeSystem, modeTest(keptModeSetting, keptUntilSetting, modeRead, modeLock, modeWrite))

// clockTypes maps the column types whose values can be advanced to the type in which that is done.
var clockTypes = map[string]string{
	"timestamp with time zone":    "timestamptz",
	"timestamp without time zone": "timestamp",
	"date":                        "timestamp",
}

// sentAt holds the real time at which the slots were filled.
func (s slots) sentAt() string {
	return s.add("sent at", func(authz.RLSCaller) (any, error) { return time.Now().UTC().Format(time.RFC3339Nano), nil })
}

// withNow compares a column with the time of the statement.
func (l *lowering) withNow(c rule.Compare, grants bool) rule.Cond {
	typ, sent := l.columns[c.Left.Column].sqlType, l.slots.sentAt()
	key := l.slots.value(c.Right, single)
	present := fmt.Sprintf("jsonb_exists(%s, '%s')", principal, key)
	value := fmt.Sprintf("%s ->> '%s'", principal, key)
	if clock, ok := clockTypes[typ]; ok {
		value = fmt.Sprintf("CAST(%s AS %s) + CASE WHEN %s THEN interval '0' ELSE greatest(interval '0', statement_timestamp() - CAST(%s ->> '%s' AS timestamptz)) END",
			value, clock, byPlugin, principal, sent)
	} else { // see clockGaps
		value, present = fmt.Sprintf("CASE WHEN %s THEN %s END", byPlugin, value), present+" AND "+byPlugin
	}
	c.Right.Value = fmt.Sprintf("(SELECT CAST(%s AS %s))", value, typ)
	if grants {
		return &c
	}
	return rule.Or(rule.Not(opaque(present)), &c)
}

// clockGaps reports the comparisons with {{now}} that the database cannot keep current.
func (l *lowering) clockGaps(t policy.TableRules) (gaps []policy.Gap) {
	seen := map[*rule.Column]bool{}
	note := func(c *rule.Compare, _ bool) rule.Cond {
		if column := c.Left.Column; c.Right.Source == rule.Caller && c.Right.Param.Of == rule.Now && !seen[column] && clockTypes[l.columns[column].sqlType] == "" {
			seen[column] = true
			gaps = append(gaps, policy.Gap{Rule: fmt.Sprintf("the comparison of %s.%s, which is no timestamp or date, with {{now}}; past the plugin it never grants", column.Table.Name, column.Name)})
		}
		return c
	}
	for _, c := range conditionsOf(t) {
		rule.Map(c, note)
	}
	return gaps
}
