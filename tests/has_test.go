package tests

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

// policyOf parses a policy file without its first line, the version.
func policyOf(t *testing.T, text string) gormown.Policy {
	t.Helper()
	policy, err := policyfile.Parse("policy.yaml", []byte("version: 1\n"+text))
	require.NoError(t, err)
	return policy
}

func TestHasAndItsKin(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy = policyOf(t, `
roles:
  clerk: {permissions: [JOB_Sweep, TABLE_Task_READ_TEAM]}
  lead: {permissions: [HUB_Chat]}
  all: {default: allow-all}
  anonymous: {permissions: [ACTION_SignUp]}
features: [{id: reports, roles: [lead]}]`)
	names := []string{"reports", "JOB_Sweep", "HUB_Chat", "ACTION_SignUp", "TABLE_Task_READ_USER", "TABLE_Task_READ_SYSTEM"}
	each(t, cfg, func(t *testing.T, w *world) {
		plugin := askPlugin(w)
		for name, c := range map[string]struct {
			ctx  context.Context
			held []string
		}{
			"no role":                 {user(alice, "unknown").ctx(), nil},
			"roles add up":            {user(alice, "clerk", "lead").ctx(), []string{"reports", "JOB_Sweep", "HUB_Chat", "TABLE_Task_READ_USER"}},
			"a default covers rows":   {user(alice, "all").ctx(), names[4:]},
			"in the active team":      {user(alice).in(red, "lead", "clerk").active(red).ctx(), names[:1]},
			"in another team":         {user(alice).in(red, "lead").in(blue).active(blue).ctx(), nil},
			"a visitor":               {gormown.AsAnonymous(t.Context()), []string{"ACTION_SignUp"}},
			"the system holds it all": {gormown.AsSystem(t.Context(), "test"), names},
		} {
			held, err := plugin.Held(c.ctx, names...)
			require.NoError(t, err, name)
			require.Equal(t, c.held, held, name)
			some, err := plugin.HasAny(c.ctx, names...)
			require.NoError(t, err, name)
			require.Equal(t, len(held) > 0, some, name)
			all, err := plugin.HasAll(c.ctx, names...)
			require.NoError(t, err, name)
			require.Equal(t, len(held) == len(names), all, name)
			for _, permission := range names {
				has, err := plugin.Has(c.ctx, permission)
				require.NoError(t, err, name)
				if err := plugin.Require(c.ctx, permission); has {
					require.Contains(t, held, permission, name)
					require.NoError(t, err, name)
				} else {
					require.NotContains(t, held, permission, name)
					require.Equal(t, permission, requireKind(t, err, gormown.ErrDenied).Permission, name)
				}
			}
		}

		clerk := user(alice, "clerk").ctx()
		twice, err := plugin.HasAll(clerk, "JOB_Sweep", "JOB_Sweep")
		require.NoError(t, err)
		require.True(t, twice)

		for name, ask := range map[string]func(context.Context, ...string) (bool, error){"HasAny": plugin.HasAny, "HasAll": plugin.HasAll} {
			passed, _ := ask(clerk)
			require.False(t, passed, "%s of nothing", name)
			for _, ctx := range []context.Context{clerk, gormown.AsSystem(t.Context(), "test")} {
				passed, err := ask(ctx, "JOB_Sweep", "JOB_Swep")
				var unknown *gormown.UnknownPermissionError
				require.ErrorAs(t, err, &unknown, name)
				require.Equal(t, "JOB_Swep", unknown.Permission)
				require.False(t, passed, name)
			}
			for _, ctx := range []context.Context{t.Context(), user(nobody, "clerk").ctx()} {
				passed, err := ask(ctx, "JOB_Sweep")
				requireKind(t, err, gormown.ErrNoPrincipal)
				require.False(t, passed, name)
				requireKind(t, plugin.Require(ctx, "JOB_Sweep"), gormown.ErrNoPrincipal)
			}
		}
		require.ErrorContains(t, gormown.New(cfg).Require(clerk, "JOB_Sweep"), "not registered")
	})
}
