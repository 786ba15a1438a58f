package policyfile

import (
	"database/sql"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
)

var awkward = []string{
	"a", "b", "null", "~", "true", "No", "010", "1", "1e3", "2030-01-31", "<<", "x-a", "- a", "a: b", "a #b", " a", "a ", "*a", "&a", "!a", "? a",
	"a,b", "[a]", "{a}", `"`, "'", `\`, "a\nb\n", "\r\n", "\t", "\x00", "\u0085", "\u2028", "\uFEFF", "“a”", "é📝", "---", "a/0", "//", "%", "data.a",
	strings.Repeat("long word ", 20), strings.Repeat("k", 200),
}

var (
	anyText = rapid.OneOf(rapid.SampledFrom(awkward), rapid.StringN(0, 8, -1))
	anyName = anyText.Filter(func(s string) bool { return s != "" && !nearTemplate.MatchString(s) })
	anyUser = rapid.SampledFrom([]gormown.UserValue{"id", "email", "role", "teams", "organization", "business_unit", "data.a", "data.a b.c", "data.é: #"})

	anyValue = rapid.OneOf(
		anyName.AsAny(), anyUser.AsAny(), rapid.Int64().AsAny(), rapid.Bool().AsAny(), rapid.SampledFrom([]any{nil, "", uint64(math.MaxUint64)}),
		rapid.Map(rapid.Int64(), func(n int64) gormown.Now { return gormown.Now(n) }).AsAny(),
		rapid.Map(rapid.Int64Range(-2000, 2000), func(n int64) gormown.Now { return gormown.Now(n * int64(10*time.Second)) }).AsAny(),
		rapid.Float64().Filter(func(f float64) bool { return f != math.Trunc(f) || math.Abs(f) > 1e20 && !math.IsInf(f, 0) }).AsAny(),
	)
)

// some draws up to three values that differ in their key, or nil.
func some[T any](t *rapid.T, draw func(*rapid.T) T, key func(T) string) []T {
	return append([]T(nil), rapid.SliceOfNDistinct(rapid.Custom(draw), 0, 3, key).Draw(t, "some")...)
}

func drawNames(t *rapid.T, least int) []string {
	return append([]string(nil), rapid.SliceOfN(anyName, least, 3).Draw(t, "names")...)
}

func drawCondition(t *rapid.T, depth int) gormown.Condition {
	switch form := rapid.IntRange(0, 7).Draw(t, "form"); {
	case form == 0:
		return rapid.SampledFrom([]gormown.Condition{gormown.Always(), gormown.Never()}).Draw(t, "constant")
	case form <= 2 && depth > 0:
		c := gormown.Condition{Op: gormown.Operator(rapid.SampledFrom(junctions).Draw(t, "junction"))}
		for range rapid.IntRange(1, 3).Draw(t, "operands") {
			c.Of = append(c.Of, drawCondition(t, depth-1))
		}
		return c
	case form == 3:
		return gormown.Can(anyName.Draw(t, "action"))
	case form == 4 && depth > 0:
		return gormown.Condition{
			Op:    gormown.Operator(rapid.SampledFrom(quantifiers).Draw(t, "quantifier")),
			Field: anyName.Filter(func(s string) bool { return s[0] != '$' }).Draw(t, "relation"), Of: []gormown.Condition{drawCondition(t, depth-1)},
		}
	}
	c := gormown.Condition{Op: gormown.Operator(rapid.SampledFrom(comparisons).Draw(t, "op")), Value: anyValue.Draw(t, "value")}
	if _, isUser := c.Value.(gormown.UserValue); !isUser && (c.Op == gormown.OpIn || c.Op == gormown.OpNin || c.Op == gormown.OpAll) {
		c.Value = append([]any{}, rapid.SliceOfN(anyValue, 0, 3).Draw(t, "values")...)
	}
	if c.Field = anyName.Draw(t, "field"); c.Field[0] == '$' || rapid.Bool().Draw(t, "of the user") {
		c.Field, c.User = "", anyUser.Draw(t, "user")
	}
	return c
}

func drawOptional(t *rapid.T) gormown.Condition {
	if rapid.Bool().Draw(t, "absent") {
		return gormown.Condition{}
	}
	return drawCondition(t, 3)
}

func drawRules(t *rapid.T) []gormown.Rule {
	return some(t, func(t *rapid.T) gormown.Rule {
		rule := gormown.Rule{Allow: drawNames(t, 1), Entity: anyName.Draw(t, "entity"), Fields: drawNames(t, 0), Where: drawOptional(t), Check: drawOptional(t)}
		if rapid.Bool().Draw(t, "deny") {
			rule.Allow, rule.Deny = nil, rule.Allow
		}
		return rule
	}, func(r gormown.Rule) string { return r.Entity })
}

func drawAction(t *rapid.T) gormown.Action {
	return gormown.Action{
		Name: anyName.Draw(t, "name"), Roles: drawNames(t, 0), Label: anyText.Draw(t, "label"),
		Description: anyText.Draw(t, "description"), Dangerous: rapid.Bool().Draw(t, "dangerous"),
	}
}

func actionName(a gormown.Action) string { return a.Name }

func drawEntity(t *rapid.T) gormown.EntityPolicy {
	e := gormown.EntityPolicy{
		Name: anyName.Draw(t, "name"), Require: drawOptional(t), Check: drawOptional(t), Public: drawOptional(t),
		RLS:    gormown.RLS{Create: drawOptional(t), Read: drawOptional(t), Update: drawOptional(t), Delete: drawOptional(t)},
		Shared: rapid.Bool().Draw(t, "shared"), Parent: anyText.Draw(t, "parent"), ParentKey: anyText.Draw(t, "key"),
		Actions: some(t, drawAction, actionName),
		Fields: some(t, func(t *rapid.T) gormown.FieldPolicy {
			return gormown.FieldPolicy{Name: anyName.Draw(t, "field"), Read: drawOptional(t), Write: drawOptional(t)}
		}, func(f gormown.FieldPolicy) string { return f.Name }),
		Relations: some(t, func(t *rapid.T) gormown.Relation {
			return gormown.Relation{Name: anyName.Draw(t, "relation"), Entity: anyName.Draw(t, "entity"), Keys: rapid.MapOfN(anyName, anyName, 1, 2).Draw(t, "keys")}
		}, func(r gormown.Relation) string { return r.Name }),
	}
	if rapid.Bool().Draw(t, "restricted") {
		e.Restrict = rapid.MapOfN(anyName, rapid.Custom(func(t *rapid.T) gormown.Condition { return drawCondition(t, 2) }), 1, 2).Draw(t, "restrict")
	}
	if e.Public.Op == gormown.OpNever {
		e.Public = gormown.Condition{}
	}
	return e
}

func drawPolicy(t *rapid.T) gormown.Policy {
	policy := gormown.Policy{
		RequireAllRoles: rapid.Bool().Draw(t, "all"), IncludeSubUnits: rapid.Bool().Draw(t, "sub-units"),
		IsolateOrganizations: rapid.Bool().Draw(t, "isolated"),
		Entities:             some(t, drawEntity, func(e gormown.EntityPolicy) string { return e.Name }),
		Roles: some(t, func(t *rapid.T) gormown.Role {
			return gormown.Role{
				Name: anyName.Draw(t, "name"), Description: anyText.Draw(t, "description"), Permissions: drawNames(t, 0), Rules: drawRules(t),
				Default: rapid.SampledFrom([]gormown.Default{"", gormown.DenyAll, gormown.ReadOnlyAll, gormown.AllowAll}).Draw(t, "default"),
			}
		}, func(r gormown.Role) string { return r.Name }),
	}
	order := rapid.Permutation([]gormown.Category{"", gormown.CategoryFeature, gormown.CategoryUISection}).Draw(t, "categories")
	for i, a := range some(t, drawAction, actionName) {
		policy.Permissions = append(policy.Permissions, gormown.Permission{
			ID: a.Name, Category: order[i], Label: a.Label, Description: a.Description, Dangerous: a.Dangerous, Roles: a.Roles,
		})
	}
	return policy
}

func TestPolicyRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		policy := drawPolicy(t)
		data, err := Marshal(policy)
		require.NoError(t, err)
		require.Equal(t, policy, parsed(t, string(data)))
	})
}

func TestRulesRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rules := drawRules(t)
		data, err := MarshalRules(rules)
		require.NoError(t, err)
		back, err := ParseRules("rules", data)
		require.NoError(t, err)
		require.Equal(t, rules, back)
	})
}

func TestMarshalIsReadable(t *testing.T) {
	data, err := Marshal(gormown.Policy{
		Roles: []gormown.Role{{Name: "admin", Default: gormown.AllowAll, Rules: []gormown.Rule{
			{Deny: []string{"delete"}, Entity: "Task", Where: gormown.And(eq("status", "no"), gormown.Where("owner", gormown.OpNe, gormown.UserID))},
		}}},
		ImpliedRoles: []string{"admin", "user"},
		Entities:     []gormown.EntityPolicy{{Name: "Task", RLS: gormown.RLS{Create: gormown.Always()}}},
		Permissions:  []gormown.Permission{{ID: "JOB_Reindex", Category: gormown.CategoryJob}, {ID: "export", Category: gormown.CategoryCustom, Label: "Export all"}},
	})
	require.NoError(t, err)
	require.Equal(t, `version: 1
roles:
  admin:
    default: allow-all
    rules:
      - {deny: [delete], entity: Task, where: {status: "no", owner: {$ne: "{{user.id}}"}}}
  user: {}
entities:
  Task:
    rls:
      create: true
permissions:
  - JOB_Reindex
  - {id: export, label: Export all}
`, string(data))
}

func TestMarshalGoValues(t *testing.T) {
	type status string
	id := uuid.New()
	for _, c := range [][2]gormown.Condition{
		{eq("f", 7), eq("f", int64(7))},
		{eq("f", 7.0), eq("f", int64(7))},
		{eq("f", float64(1<<62)), eq("f", int64(1<<62))},
		{eq("f", status("open")), eq("f", "open")},
		{eq("f", &id), eq("f", id.String())},
		{eq("f", [16]byte(id)), eq("f", id.String())},
		{eq("f", sql.NullString{}), eq("f", nil)},
		{eq("f", time.Date(2030, 1, 31, 12, 0, 0, 5, time.FixedZone("", 3600))), eq("f", "2030-01-31T11:00:00.000000005Z")},
		{gormown.Where("f", gormown.OpIn, []uuid.UUID{id}), gormown.Where("f", gormown.OpIn, []any{id.String()})},
		{gormown.Where("f", gormown.OpIn, []string(nil)), gormown.Where("f", gormown.OpIn, []any{})},
		{eq("user_condition", "a"), eq("data.user_condition", "a")},
		{eq("$or", "a"), eq("data.$or", "a")},
	} {
		data, err := Marshal(gormown.Policy{Entities: []gormown.EntityPolicy{{Name: "E", Require: c[0]}}})
		require.NoError(t, err)
		require.Equal(t, c[1], parsed(t, string(data)).Entities[0].Require)
	}
}

func TestMarshalRefusesWhatWouldChange(t *testing.T) {
	for want, c := range map[string]gormown.Condition{
		"would be taken for a template": eq("f", "{{user.id}}"),
		"a template cannot name":        eq("f", gormown.UserData("a ")),
		"not valid UTF-8":               eq("f", "\xff"),
		"of type []uint8":               eq("f", []byte("a")),
		"the number NaN":                eq("f", math.NaN()),
		`unknown operator ""`:           gormown.And(gormown.Condition{}),
		"either a field or":             {Op: gormown.OpEq, Field: "f", User: gormown.UserID},
		"$some takes one condition":     {Op: gormown.OpSome, Field: "R", Of: []gormown.Condition{gormown.Always(), gormown.Never()}},
		"$can takes the name":           {Op: gormown.OpCan, Field: "R", Value: "read"},
		"a user has no":                 gormown.Some("user_condition", gormown.Always()),
		`"{{now}}" would be taken`:      eq("f", "{{now}}"),
		"$and is empty":                 gormown.And(),
	} {
		_, err := MarshalRules([]gormown.Rule{{Allow: []string{"read"}, Entity: "E", Where: c}})
		require.ErrorContains(t, err, want)
	}
	_, err := MarshalRules([]gormown.Rule{{Allow: []string{"read"}, Entity: "E", Fields: []string{}}})
	require.ErrorContains(t, err, "empty list of fields")
	_, err = Marshal(gormown.Policy{Roles: []gormown.Role{{Name: "a"}, {Name: "a"}}})
	require.ErrorContains(t, err, "given twice")
	_, err = Marshal(gormown.Policy{Permissions: []gormown.Permission{{ID: "a", Category: gormown.CategoryJob}}})
	require.ErrorContains(t, err, "cannot be declared")
}
