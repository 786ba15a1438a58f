package pgrls

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// This file is the condition tree's third back end. It only says where the caller's
// values come from; package sqlgen writes the rest as it does for the plugin.

// The settings. All are local to a transaction.
const (
	principalSetting = "gormown.principal"
	modeSetting      = "gormown.mode"
	// untilSetting, unless it is empty, ties the mode to one statement.
	untilSetting = "gormown.until"
)

// The modes. Without one, the principal's rights to whole rows hold.
const (
	modeRead   = "read"   // the plugin masks the columns, so rows with only some readable fields show
	modeLock   = "lock"   // modeRead for FOR UPDATE and its like, which need no update grant
	modeWrite  = "write"  // the plugin limits what is read, and a write needs no read grant
	modeSystem = "system" // no limits
)

// systemPrincipal lifts all limits for a whole transaction, as modeSystem does for a statement.
const systemPrincipal = `"system"`

const (
	thisStatement = "CAST(extract(epoch FROM statement_timestamp()) AS text)"
	principal     = "CAST(NULLIF(current_setting('" + principalSetting + "', true), '') AS jsonb)"
)

// opaque is a test on the settings alone. Written as a subquery, it is evaluated once for each statement.
func opaque(sql string) rule.Cond {
	return &rule.Compare{Left: rule.Term{Source: rule.Caller, Value: sql}, Right: rule.Term{Source: rule.Given}}
}

// modeTest holds if one setting names one of the modes, and the other lets it hold for this statement.
func modeTest(mode, until string, modes ...string) string {
	return fmt.Sprintf("current_setting('%s', true) IN (%s) AND current_setting('%s', true) IN ('', %s)", mode, literals(modes), until, thisStatement)
}

func inMode(modes ...string) rule.Cond {
	test := modeTest(modeSetting, untilSetting, modes...)
	if slices.Contains(modes, modeSystem) {
		test += fmt.Sprintf(" OR current_setting('%s', true) = '%s'", principalSetting, systemPrincipal)
	}
	return opaque(test)
}

// known holds if there is a principal, if only an anonymous one.
var known = opaque("current_setting('" + principalSetting + "', true) <> ''")

func literals(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = dialect.PostgresLiteral(text)
	}
	return strings.Join(quoted, ", ")
}

// lowering turns conditions into the expressions of policies.
type lowering struct {
	// beside is the table that the policies are for. locator finds its related tables, and can be nil.
	beside  *sqllex.Table
	locator sqlgen.Locator
	slots   slots
	columns map[*rule.Column]columnInfo
	// spelled is set for the form that earlier releases installed. See guarded.spelled.
	spelled bool
	// findsParents is set while a query is written that starts from the caller's grants.
	findsParents bool
}

func (l *lowering) lower(c rule.Cond) rule.Cond {
	return rule.Map(c, func(c *rule.Compare, grants bool) rule.Cond {
		switch {
		case c.Left.Source == rule.Caller && c.Left.Value != nil:
			return c // opaque already
		case c.Left.Source == rule.Caller && slices.Contains([]rule.Attribute{rule.Roles, rule.TeamRoles, rule.ActiveRoles}, c.Left.Param.Of):
			return l.roleTest(c.Left.Param, nil)
		case c.Left.Source != rule.Stored:
			sure := opaque(fmt.Sprintf("jsonb_exists(%s, '%s')", principal, l.slots.test(c, grants)))
			if !grants {
				return rule.Not(sure)
			}
			return sure
		case c.Right.Source != rule.Caller:
			return l.withConstant(c)
		case c.Right.Param.Of == rule.Now:
			return l.withNow(*c, grants)
		}
		return l.withValue(*c, grants)
	})
}

// withConstant writes out a number with a fraction, which an integer column could not read from a text.
func (l *lowering) withConstant(c *rule.Compare) rule.Cond {
	number, ok := c.Right.Value.(float64)
	if !ok || number == math.Trunc(number) {
		return c
	}
	literal := dialect.PostgresLiteral(dialect.PostgresText(number))
	if l.columns[c.Left.Column].sqlType == "bigint" {
		literal = "CAST(" + literal + " AS numeric)"
	}
	return &rule.Compare{Left: c.Left, Op: c.Op, Right: rule.Term{Source: rule.Caller, Column: c.Right.Column, Value: literal}}
}

// valueType is the type of the caller's values that are compared with a column.
func (l *lowering) valueType(column *rule.Column) string {
	typ := l.columns[column].sqlType
	if typ == "bigint" && column.Type.Kind == rule.Float {
		return "numeric"
	}
	return typ
}

// withValue compares a column with one of the caller's values.
func (l *lowering) withValue(c rule.Compare, grants bool) rule.Cond {
	typ := l.valueType(c.Left.Column)
	if c.Right.Param.Of == rule.TeamsWithRole {
		c.Right.Value = fmt.Sprintf("ARRAY(SELECT unnest(CAST(value AS %s[])) FROM jsonb_each_text(%s -> '%s') WHERE key IN (%s))",
			typ, principal, l.slots.teamsByRole(c.Left.Column), literals(rule.RoleNames(c.Right.Param.Name)))
		return &c
	}
	form := single
	switch {
	case c.Op == rule.All:
		form, typ = jsonAll, "jsonb"
	case c.Op == rule.Any:
		form, typ = jsonAny, "jsonb"
	case c.Op == rule.In || c.Op == rule.Eq && c.Right.Param.Of == rule.Data:
		form, typ, c.Op = array, typ+"[]", rule.In
	case c.Op != rule.Eq && c.Left.Column.Type.Kind == rule.String:
		typ = "text"
	}
	key := l.slots.value(c.Right, form)
	// The outer cast makes ANY read an array rather than a subquery.
	c.Right.Value = fmt.Sprintf("CAST((SELECT CAST(%s ->> '%s' AS %s)) AS %[3]s)", principal, key, typ)
	if grants {
		return &c
	}
	return rule.Or(rule.Not(opaque(fmt.Sprintf("jsonb_exists(%s, '%s')", principal, key))), &c)
}

func onSettingsAlone(c rule.Cond) bool {
	alone := true
	rule.Terms(c, func(t rule.Term) { alone = alone && t.Source != rule.Stored })
	return alone
}

// plain writes a condition on the settings as one expression, with no subquery around its parts.
func plain(c rule.Cond) string {
	b := &sqlgen.Builder{Dialect: dialect.Postgres}
	b.Leaf = func(c *rule.Compare, _ string) bool {
		b.Write("(", fmt.Sprint(c.Left.Value), ")")
		return true
	}
	b.Cond(c, "")
	return b.String()
}

// span is the range of a type's values. If it is open, a few can lie above it.
type span struct {
	least, greatest string
	open            bool
}

// spans holds the types that a key can have.
var spans = map[string]span{
	"uuid":              {"00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff", false},
	"bigint":            {"-9223372036854775808", "9223372036854775807", false},
	"text":              {"", "zzzzzzzz", true},
	"character varying": {"", "zzzzzzzz", true},
}

// gather joins the tests on the settings that stand side by side, so that each group is one subquery.
//
// One such test in an OR, as for a role that reads all rows, would keep PostgreSQL
// from using any index for the others. With a key, it is written as a range over that.
func (l *lowering) gather(c rule.Cond, key *rule.Column) rule.Cond {
	if c == rule.True || c == rule.False {
		return c
	} else if onSettingsAlone(c) {
		return opaque(plain(l.shortened(c)))
	}
	switch c := c.(type) {
	case *rule.Negation:
		return rule.Not(l.gather(c.Cond, nil))
	case *rule.Exists:
		if rule.FollowsRelation(c) || l.findsParents {
			return c.With(l.gather(c.Where, l.rangeKey(c.Table)))
		}
		return c.With(l.gather(c.Where, nil))
	case *rule.Closure:
		return rule.Close(c.Table, l.gather(c.Base, l.rangeKey(c.Table)), c.Path, c.Steps)
	case *rule.Junction:
		var alone, others []rule.Cond
		for _, inner := range c.Conds {
			if onSettingsAlone(inner) {
				alone = append(alone, inner)
			} else {
				others = append(others, inner)
			}
		}
		if len(others) > manyArms && !l.spelled {
			others = l.bundled(c.Any, others, key)
		} else {
			for i, inner := range others {
				others[i] = l.gather(inner, key)
			}
		}
		if !c.Any {
			return rule.And(append([]rule.Cond{l.gather(rule.And(alone...), nil)}, others...)...)
		}
		return rule.Or(append(others, overRange(l.gather(rule.Or(alone...), nil), key))...)
	case rule.Const, *rule.Compare:
		return c
	default:
		panic(rule.Unhandled(c))
	}
}

// overRange turns a gathered test on the settings into a range over a key, which can be nil.
func overRange(c rule.Cond, key *rule.Column) rule.Cond {
	if test, ok := c.(*rule.Compare); ok && key != nil {
		return &rule.Compare{Left: test.Left, Right: rule.Term{Column: key}}
	}
	return c
}

// shortened merges the tests of roles in each long OR of a condition on the settings, since each test parses the principal.
func (l *lowering) shortened(c rule.Cond) rule.Cond {
	j, ok := c.(*rule.Junction)
	if !ok || l.spelled {
		return c
	}
	parts := make([]rule.Cond, len(j.Conds))
	for i, part := range j.Conds {
		parts[i] = l.shortened(part)
	}
	if !j.Any {
		return rule.And(parts...)
	} else if len(parts) > manyArms {
		parts = l.mergeRoles(parts)
	}
	return rule.Or(parts...)
}

// rangeKey returns the column over which gather can write a range for a table, or nil.
func (l *lowering) rangeKey(table *rule.Table) *rule.Column {
	if len(table.Key) > 0 {
		if info := l.columns[table.Key[0]]; info.notNull && spans[info.sqlType].greatest != "" {
			return table.Key[0]
		}
	}
	return nil
}

// expression writes a lowered condition on a table. For USING it keeps to the indexes.
func (l *lowering) expression(c rule.Cond, table *rule.Table, using bool) string {
	var key *rule.Column
	if using {
		key = l.rangeKey(table)
	}
	b := l.builder()
	b.Cond(l.gather(c, key), table.Name)
	return b.String()
}

// builder returns one that can write lowered conditions.
func (l *lowering) builder() *sqlgen.Builder {
	b := &sqlgen.Builder{Dialect: dialect.Postgres, Locator: l.locator, Beside: l.beside, Verbatim: l.spelled}
	b.Leaf = func(c *rule.Compare, label string) bool {
		switch bundled, isBundle := c.Right.Value.(*bundle); {
		case isBundle:
			b.Write("(SELECT ")
			b.Cond(bundled.cond, label)
			b.Write(" FROM (SELECT (SELECT ", principal, ") AS principal OFFSET 0) AS gormown_caller)")
		case c.Right.Source == rule.Computed: // see written
			b.Write(fmt.Sprint(c.Right.Value))
		case c.Left.Source != rule.Caller:
			return false
		case c.Right.Column == nil:
			b.Write("(SELECT ", fmt.Sprint(c.Left.Value), ")")
		default:
			typ := l.columns[c.Right.Column].sqlType
			all := spans[typ]
			b.Write("(")
			b.Column(label, c.Right.Column.Name)
			b.Write(fmt.Sprintf(" BETWEEN (SELECT CAST(CASE WHEN %s THEN '%s' END AS %s)) AND CAST('%s' AS %[3]s)", c.Left.Value, all.least, typ, all.greatest))
			if all.open {
				b.Write(" OR ")
				b.Column(label, c.Right.Column.Name)
				b.Write(fmt.Sprintf(" > '%s' AND (SELECT %s)", all.greatest, c.Left.Value))
			}
			b.Write(")")
		}
		return true
	}
	b.Term = func(t rule.Term, op rule.Op) bool {
		switch list, isList := t.Value.(*rule.List); {
		case t.Source == rule.Caller:
			b.Write(fmt.Sprint(t.Value))
		case isList && op == rule.In:
			b.Write(dialect.PostgresLiteral(dialect.PostgresArray(list.Values)))
		case isList:
			b.Write(dialect.PostgresLiteral(sqlgen.JSONArray(list.Values)))
		default:
			b.Write(dialect.PostgresLiteral(dialect.PostgresText(t.Value)))
		}
		return true
	}
	return b
}
