package store_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const gainRoles = `
roles:
  blank: {}
  staff: {}
  intern: {}
  all: {default: allow-all}
  reader: {permissions: [TABLE_Paper_READ_SYSTEM]}
  team: {permissions: [TABLE_Paper_READ_TEAM]}
  local: {permissions: [TABLE_Paper_READ_BUSINESSUNIT]}
  wide: {permissions: [TABLE_Paper_READ_ORGANIZATION]}
  regional: {rules: [{allow: [read], entity: Paper, where: {region: "{{user.data.region}}"}}]}
  contact: {rules: [{allow: [read], entity: Paper, where: {contact: "{{user.email}}"}}]}
  partial: {permissions: [TABLE_Paper_READ_SYSTEM], rules: [{deny: [read], entity: Paper, where: {region: north}}]}
  sweeper: {permissions: [JOB_Sweep]}`

type gainStep func(o *office, ctx context.Context) error

func byRole(line string) gainStep {
	return func(o *office, ctx context.Context) error { return o.editRole(ctx, line) }
}

func byImport(text string) gainStep {
	return func(o *office, ctx context.Context) error { return o.Import(ctx, o.file(text)) }
}

func byEdit(edit func(*store.User)) gainStep {
	return func(o *office, ctx context.Context) error { return o.editUser(ctx, "bob", edit) }
}

func byRoles(roles ...string) gainStep { return byEdit(func(u *store.User) { u.Roles = roles }) }

func byTeamRoles(roles ...string) gainStep {
	return func(o *office, ctx context.Context) error { return o.setTeamRoles(ctx, "red", roles...) }
}

func byJoining(roles ...string) gainStep {
	return func(o *office, ctx context.Context) error { return o.SetMember(ctx, "red", "bob", roles...) }
}

func byLeaving(o *office, ctx context.Context) error { return o.RemoveMember(ctx, "red", "bob") }

// In each case a manager with the roles in lacks is refused a change, and one with
// those in holds, or else allow-all, makes it. Bob then reads other papers than before.
func TestNobodyGrantsWhatTheyDoNotHold(t *testing.T) {
	type roles = []string
	type steps = []gainStep
	var (
		staffOnly  = byImport("entities: {Paper: {require: {user_condition: {role: staff}}}}")
		noInterns  = byImport("entities: {Paper: {require: {user_condition: {role: {$ne: intern}}}}}")
		allRoles   = byImport("options: {require_all_roles: true}")
		inEast     = byEdit(func(u *store.User) { u.UnitID = "east" })
		disabled   = byEdit(func(u *store.User) { u.Disabled = true })
		westInEast = func(o *office, ctx context.Context) error {
			return o.SaveUnit(ctx, &store.Unit{ID: "west", Name: "west", ParentID: "east", Version: 1})
		}
	)
	const every = "red blue far"
	for name, c := range map[string]struct {
		given        steps
		lacks, holds roles
		change       gainStep
		reads        string
	}{
		"a permission in a role": {steps{byRoles("blank")}, roles{"team"}, roles{"reader"}, byRole("blank: {permissions: [TABLE_Paper_READ_SYSTEM]}"), every},
		"a rule in a role":       {steps{byRoles("blank")}, roles{"team"}, roles{"reader"}, byRole("blank: {rules: [{allow: [read], entity: Paper, where: {fee: 10}}]}"), "red"},
		"a default":              {steps{byRoles("blank")}, roles{"reader"}, nil, byRole("blank: {default: read-only-all}"), every},
		"a denial less":          {steps{byRoles("partial")}, roles{"partial"}, roles{"reader"}, byRole("partial: {permissions: [TABLE_Paper_READ_SYSTEM]}"), every},
		"a rule for the holders of another role": {
			steps{byRoles("blank", "staff")}, roles{"blank", "staff"}, roles{"reader"},
			byRole("blank: {rules: [{allow: [read], entity: Paper, where: {user_condition: {role: staff}}}]}"), every,
		},
		"a grant behind a wall that another role passes": {
			steps{staffOnly, byRoles("blank", "staff")}, roles{"blank", "staff"}, roles{"reader", "staff"}, byRole("blank: {permissions: [TABLE_Paper_READ_SYSTEM]}"), every,
		},
		"a user's role":       {nil, roles{"team"}, roles{"reader"}, byRoles("reader"), every},
		"a user's role less":  {steps{noInterns, byRoles("reader", "intern")}, nil, roles{"reader"}, byRoles("reader"), every},
		"a team's role":       {steps{byJoining()}, roles{"team"}, roles{"reader"}, byTeamRoles("reader"), every},
		"a team's role less":  {steps{noInterns, byRoles("reader"), byJoining(), byTeamRoles("intern")}, nil, roles{"reader"}, byTeamRoles(), every},
		"a team's key role":   {steps{staffOnly, byRoles("reader"), byJoining()}, roles{"staff"}, roles{"reader", "staff"}, byTeamRoles("staff"), every},
		"a key to team roles": {steps{staffOnly, byJoining("team")}, roles{"staff"}, roles{"reader", "staff"}, byRoles("staff"), "red"},
		"a team's rows":       {steps{byRoles("team")}, roles{"team"}, roles{"reader"}, byJoining(), "red"},
		"inherited roles":     {steps{byTeamRoles("reader")}, roles{"team"}, roles{"reader"}, byJoining(), every},
		"a role in a team":    {steps{byJoining()}, roles{"team"}, roles{"reader"}, byJoining("team"), "red"},
		"leaving a team":      {steps{noInterns, byRoles("reader"), byJoining("intern")}, nil, roles{"reader"}, byLeaving, every},
		"deleting a team": {
			steps{noInterns, byRoles("reader"), byJoining("intern")}, nil, roles{"reader"},
			func(o *office, ctx context.Context) error { return o.DeleteTeam(ctx, "red") }, every,
		},
		"a unit":          {steps{byRoles("local")}, roles{"local"}, roles{"reader"}, inEast, "red"},
		"an organization": {steps{byRoles("wide")}, roles{"wide"}, roles{"reader"}, byEdit(func(u *store.User) { u.OrganizationID = "globex" }), "far"},
		"an address":      {steps{byRoles("contact")}, roles{"contact"}, roles{"reader"}, byEdit(func(u *store.User) { u.Email = "boss@example.com" }), "red"},
		"an attribute":    {steps{byRoles("regional")}, roles{"regional"}, roles{"reader"}, byEdit(func(u *store.User) { u.Attrs = map[string]any{"region": "south"} }), "blue"},
		"enabling":        {steps{byRoles("reader"), disabled}, roles{"team"}, roles{"reader"}, byEdit(func(u *store.User) { u.Disabled = false }), every},
		"a parent unit":   {steps{byRoles("local"), inEast, byImport("options: {include_sub_units: true}")}, roles{"local"}, roles{"root"}, westInEast, "red blue"},

		"importing a role":      {steps{byRoles("blank")}, nil, roles{"reader"}, byImport("roles: {blank: {permissions: [TABLE_Paper_READ_SYSTEM]}}"), every},
		"importing rls":         {nil, roles{"team"}, roles{"reader", "finance"}, byImport("entities: {Paper: {rls: {read: true}}}"), every},
		"importing public":      {nil, roles{"team"}, roles{"reader", "finance"}, byImport("entities: {Paper: {public: {region: south}}}"), "blue"},
		"importing an action":   {steps{byJoining("blank")}, nil, roles{"team"}, byImport("entities: {Paper: {shared: true, actions: [{action: read, roles: [blank]}]}}"), "red"},
		"importing a wall less": {steps{staffOnly, byRoles("reader")}, roles{"reader"}, roles{"all", "staff"}, byImport("entities: {Paper: {}}"), every},
		"importing no list": {
			steps{byImport("entities: {Paper: [{action: list, roles: [staff]}]}"), byRoles("reader")}, roles{"reader"}, nil, byImport("entities: {Paper: {}}"), every,
		},
		"importing sub-units": {steps{byRoles("local"), inEast, westInEast}, roles{"local"}, roles{"reader"}, byImport("options: {include_sub_units: true}"), "red blue"},
		"importing any role":  {steps{allRoles, byRoles("reader", "blank")}, roles{"reader"}, roles{"root"}, byImport("options: {require_all_roles: false, include_sub_units: false}"), every},
		"deleting a role": {
			steps{allRoles, byRoles("reader", "blank")}, roles{"reader"}, roles{"root"},
			func(o *office, ctx context.Context) error { return o.DeleteRole(ctx, "blank") }, every,
		},
		"seeding": {
			nil, roles{"reader", "finance"}, roles{"root"},
			func(o *office, ctx context.Context) error {
				return o.Seed(ctx, o.file("entities: {Paper: {public: true}}"))
			}, every,
		},
	} {
		t.Run(name, func(t *testing.T) {
			inOffice(t, func(t *testing.T, o *office) {
				o.furnish()
				o.define(gainRoles + "\n  chief: {default: allow-all, permissions: [" + store.Manage + "]}")
				o.hire("bob")
				o.hire("lacking", append(c.lacks, "manager")...)
				if c.holds == nil {
					o.hire("holding", "chief")
				} else {
					o.hire("holding", append(c.holds, "manager")...)
				}
				for _, step := range c.given {
					o.must(step(o, o.system))
				}
				if _, err := o.Principal(t.Context(), "bob"); err == nil {
					require.NotEqual(t, c.reads, o.reads("bob"))
				}
				_ = o.rejects(gormown.ErrDenied, func() error { return c.change(o, o.as("lacking")) })
				o.must(c.change(o, o.as("holding")))
				require.Equal(t, c.reads, o.reads("bob"))
			})
		})
	}
}

func TestGrantsBesidesRowsAreGuarded(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define(gainRoles + `
  discreet: {permissions: [TABLE_Paper_READ_SYSTEM], rules: [{deny: [read], entity: Paper, fields: [Fee]}]}
entities: {Remark: {parent: Paper}}`)
		o.hire("ann", "manager", "all")
		o.hire("bob")
		for _, step := range []gainStep{
			byRoles("finance"), byTeamRoles("finance"), byJoining("finance"), byRoles("sweeper"), byTeamRoles("root"),
			byRole("blank: {permissions: [" + store.GrantAny + "]}"), byRole("blank: {permissions: [JOB_New]}"), byRole("blank: {permissions: [TABLE_Paper_EXPORT]}"),
			byImport("permissions: [{id: " + store.GrantAny + ", roles: [manager]}]"),
			byEdit(func(u *store.User) { u.Disabled, u.Roles = true, []string{"root"} }),
			func(o *office, ctx context.Context) error { return o.setRoles(ctx, "ann", "root") },
		} {
			_ = o.rejects(gormown.ErrDenied, func() error { return step(o, o.as("ann")) })
		}

		// Each of these would be of use only together with another of the caller's roles.
		o.hire("eve", "manager", "finance", "discreet", "blank")
		for _, step := range []gainStep{byRole("discreet: {permissions: [TABLE_Paper_READ_SYSTEM]}"), byRole("blank: {permissions: [TABLE_Remark_DELETE_SYSTEM]}")} {
			_ = o.rejects(gormown.ErrDenied, func() error { return step(o, o.as("eve")) })
		}

		o.hire("root", "root")
		o.must(errors.Join(o.editRole(o.as("root"), "blank: {permissions: [JOB_New]}"), o.setRoles(o.as("root"), "bob", "blank")))
		o.must(o.plugin.Require(o.as("bob"), "JOB_New"))
	})
}

func TestOrdinaryAdministration(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define(gainRoles + `
entities: {Paper: {require: {$or: [{organization_id: "{{user.organization}}"}, {user_condition: {role: staff}}]}}}`)
		o.must(o.SaveUser(o.system, &store.User{ID: "ann", UnitID: "east", Roles: []string{"manager", "team", "local"}}))
		o.must(o.SetMember(o.system, "red", "ann"))
		ann := o.as("ann")

		o.must(o.SaveUser(ann, &store.User{ID: "bob", Email: "bob@example.com", UnitID: "east", Roles: []string{"team"}, Attrs: map[string]any{"shoe": 44}}))
		o.must(o.SetMember(ann, "red", "bob", "team"))
		require.Equal(t, "red", o.reads("bob"))
		o.must(o.setTeamRoles(ann, "red", "local"))
		o.must(o.editRole(ann, "new: {permissions: [TABLE_Paper_READ_USER]}"))
		o.must(o.SavePermission(ann, &store.Permission{Permission: gormown.Permission{ID: "unheld"}}))
		o.must(o.SaveUnit(ann, &store.Unit{Name: "Annex", ParentID: "east"}))

		// Adding what she holds to a role or a user that has more, and taking away, grant nothing else.
		o.must(o.editRole(ann, `regional: {permissions: [TABLE_Paper_READ_TEAM], rules: [{allow: [read], entity: Paper, where: {region: "{{user.data.region}}"}}]}`))
		o.must(o.setRoles(o.system, "bob", "all", "finance", "sweeper"))
		o.must(o.editUser(ann, "bob", func(u *store.User) {
			u.Name, u.Email, u.Roles = "Robert", "robert@example.com", append(u.Roles, "manager")
		}))
		o.must(o.editRole(ann, "all: {default: read-only-all, rules: [{deny: [read], entity: Paper, where: {region: north}}]}"))
		o.must(o.RemoveMember(ann, "red", "bob"))
		require.Equal(t, "blue", o.reads("bob"))
		policy, err := o.Export(ann)
		o.must(err)
		o.must(o.Import(ann, policy))
		o.must(o.DeleteRole(ann, "all"))
		require.Empty(t, o.reads("bob"))
		o.must(o.editUser(ann, "bob", func(u *store.User) { u.Disabled = true }))
		o.must(errors.Join(o.DeleteUser(ann, "bob"), o.DeleteTeam(ann, "blue")))
	})
}
