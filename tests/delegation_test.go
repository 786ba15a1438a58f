package tests

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

func TestMayGrant(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy = policyOf(t, `
roles:
  sweeper: {permissions: [JOB_Sweep]}
  titled: {rules: [{allow: [read], entity: Task, where: {title: "{{user.data.title}}"}}]}
  barred: {default: read-only-all, rules: [{deny: [read], entity: Task, where: {title: "{{user.data.title}}"}}]}`)
	ann, ben := user(alice), user(bob)
	reading := func(c caller, level string) caller { return c.can("Task", "READ_"+level) }
	titled := func(c caller, title string) caller {
		c.Attrs = map[string]any{"title": title}
		return c
	}
	const inTeam = "TABLE_Task_UPDATE_TEAM"
	each(t, cfg, func(t *testing.T, w *world) {
		plugin := askPlugin(w)
		for name, c := range map[string]struct {
			by, from, to caller
			allowed      bool
		}{
			"the same level":          {reading(ann, "TEAM"), ben, reading(ben, "TEAM"), true},
			"a narrower level":        {reading(ann, "TEAM"), ben, reading(ben, "USER"), true},
			"a wider level":           {reading(ann, "TEAM"), ben, reading(ben, "SYSTEM"), false},
			"another action":          {reading(ann, "SYSTEM"), ben, ben.can("Task", "DELETE_USER"), false},
			"a wider assign":          {ann.can("Task", "ASSIGN_USER"), ben, ben.can("Task", "ASSIGN_TEAM"), false},
			"a named permission":      {ann.crud("Task", "SYSTEM"), ben, ben.with("sweeper"), false},
			"one that is held":        {ann.with("sweeper"), ben, ben.with("sweeper"), true},
			"taking away":             {ann, reading(ben, "SYSTEM").in(red, inTeam), reading(ben, "USER"), true},
			"into the caller's team":  {reading(ann, "TEAM").in(red), reading(ben, "TEAM"), reading(ben, "TEAM").in(red), true},
			"into another team":       {reading(ann, "TEAM").in(red), reading(ben, "TEAM"), reading(ben, "TEAM").in(blue), false},
			"a team role, there":      {ann.in(red, inTeam), ben, ben.in(red.String(), inTeam), true},
			"a team role, elsewhere":  {ann.in(red, inTeam).in(blue), ben, ben.in(blue, inTeam), false},
			"a team role, everywhere": {ann.in(red, inTeam).active(red), ben, ben.with(inTeam), false},
			"beside a team role":      {reading(ann, "TEAM"), ben.in(red, inTeam), reading(ben, "TEAM").in(red, inTeam), false},
			"in a team of both":       {reading(ann, "TEAM").in(red), ben.in(red, inTeam), reading(ben, "TEAM").in(red, inTeam), true},
			"the caller's attribute":  {titled(ann.with("titled"), "a"), ben.with("titled"), titled(ben.with("titled"), "a"), true},
			"another attribute":       {titled(ann.with("titled"), "a"), ben.with("titled"), titled(ben.with("titled"), "b"), false},
			"one for a team role":     {ann, ben.in(red, "titled"), titled(ben.in(red, "titled"), "b"), false},
			"one that moves a denial": {ann, titled(ben.with("barred"), "a"), titled(ben.with("barred"), "b"), false},
			"an attribute less":       {ann, titled(ben.with("barred"), "a"), ben.with("barred"), true},
		} {
			t.Run(name, func(t *testing.T) {
				from, to := gormown.Principal(c.from), gormown.Principal(c.to)
				if err := plugin.MayGrant(c.by.ctx(), from, to); c.allowed {
					require.NoError(t, err)
				} else {
					requireKind(t, err, gormown.ErrDenied)
				}
				require.NoError(t, plugin.MayGrant(gormown.AsSystem(t.Context(), "test"), from, to))
				requireKind(t, plugin.MayGrant(t.Context(), from, to), gormown.ErrNoPrincipal)
			})
		}
	})
}

func TestMayChangePolicy(t *testing.T) {
	const (
		readAll = "{permissions: [TABLE_Task_READ_SYSTEM]}"
		checked = "{rules: [{allow: [update], entity: Task, check: {done: false}}]}"
		hidden  = "{fields: {Title: {read: {user_condition: {role: other}}}}}"
	)
	// The caller holds the role "mine". A policy is written as the parts that are not empty.
	type parts = map[string]string
	build := func(t *testing.T, all ...parts) gormown.Policy {
		p := parts{"mine": "{}", "other": "{}", "anonymous": "{}", "Task": "{}"}
		for _, more := range all {
			maps.Copy(p, more)
		}
		return policyOf(t, "roles: {mine: "+p["mine"]+", other: "+p["other"]+", anonymous: "+p["anonymous"]+"}\nentities: {Task: "+p["Task"]+"}\n"+p["rest"])
	}
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		plugin, ctx := askPlugin(w), user(alice, "mine").ctx()
		for name, c := range map[string]struct {
			now, change parts
			allowed     bool
		}{
			"nothing":                  {parts{"other": "{default: allow-all}", "Task": hidden}, nil, true},
			"what the caller holds":    {parts{"mine": readAll}, parts{"other": readAll}, true},
			"to the caller's own role": {nil, parts{"mine": readAll}, false},
			"to visitors":              {nil, parts{"anonymous": readAll}, false},
			"narrowing":                {parts{"other": readAll}, parts{"other": "{permissions: [TABLE_Task_READ_USER]}"}, true},
			"a new wall":               {parts{"other": "{default: allow-all}"}, parts{"Task": "{require: {done: false}}"}, true},
			"a wall less":              {parts{"mine": "{default: allow-all}", "Task": "{require: {done: false}}"}, parts{"Task": "{}"}, false},
			"an entity's check less":   {parts{"mine": "{default: allow-all}", "Task": "{check: {done: false}}"}, parts{"Task": "{}"}, false},
			"a rule's check less":      {parts{"mine": checked}, parts{"mine": "{permissions: [TABLE_Task_UPDATE_SYSTEM]}"}, false},
			"the same check":           {parts{"mine": checked}, parts{"other": checked}, true},
			"hiding a field":           {parts{"other": readAll}, parts{"Task": hidden}, true},
			"showing a field":          {parts{"mine": readAll, "Task": hidden}, parts{"Task": "{}"}, false},
			"one member":               {nil, parts{"other": "{rules: [{allow: [read], entity: Task, fields: [Title]}]}"}, false},
			"declaring list":           {parts{"other": readAll}, parts{"Task": "[{action: list, roles: [other]}]"}, true},
			"a custom action":          {nil, parts{"Task": "[{action: close, roles: [other]}]"}, false},
			"a feature":                {nil, parts{"rest": "features: [{id: reports, roles: [other]}]"}, false},
			"requiring all roles":      {parts{"other": readAll}, parts{"rest": "options: {require_all_roles: true}"}, true},
			"no longer requiring them": {parts{"other": readAll, "rest": "options: {require_all_roles: true}"}, parts{"rest": ""}, false},
			"that, holding their rows": {
				parts{"mine": readAll, "other": "{permissions: [TABLE_Task_READ_TEAM, JOB_Sweep]}", "rest": "options: {require_all_roles: true}"}, parts{"rest": ""}, true,
			},
			"to two roles together": {nil, parts{"Task": "{rls: {read: {user_condition: {role: {$all: [mine, other]}}}}}"}, false},
			"by a role's name":      {nil, parts{"other": `{rules: [{allow: [read], entity: Task, where: {title: {$in: ["{{user.role}}"]}}}]}`}, false},
		} {
			t.Run(name, func(t *testing.T) {
				require.NoError(t, plugin.SetPolicy(build(t, c.now)))
				next := build(t, c.now, c.change)
				if err := plugin.MayChangePolicy(ctx, next); c.allowed {
					require.NoError(t, err)
				} else {
					requireKind(t, err, gormown.ErrDenied)
				}
				require.Equal(t, build(t, c.now), plugin.Policy())
				require.Equal(t, build(t, c.now, c.change), next)
				require.NoError(t, plugin.MayChangePolicy(gormown.AsSystem(t.Context(), "test"), next))
				requireKind(t, plugin.MayChangePolicy(t.Context(), next), gormown.ErrNoPrincipal)
			})
		}
		faulty := build(t)
		faulty.Roles = slices.Repeat(faulty.Roles, 2)
		require.ErrorContains(t, plugin.MayChangePolicy(ctx, faulty), "defined twice")
	})
}
