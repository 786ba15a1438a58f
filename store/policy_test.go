package store_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

func TestRolesTakeEffect(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.must(o.editRole(o.system, "reader: {rules: [{allow: [read], entity: Paper, where: {region: north}}]}"))
		o.hire("ann", "reader")
		require.Equal(t, "red", o.reads("ann"))
		o.must(o.editRole(o.system, "reader: {default: read-only-all, rules: [{deny: [read], entity: Paper, where: {region: north}}]}"))
		require.Equal(t, "blue far", o.reads("ann"))

		for _, line := range []string{
			"reader: {permissions: [TABLE_Papr_READ_SYSTEM]}", "reader: {permissions: [undeclared]}", "reader: {permissions: [TABLE_Remark_READ_USER]}",
			"reader: {rules: [{allow: [read], entity: Paper, where: {fee: many}}]}", "manager: {default: allow-all}",
		} {
			_ = o.rejects(store.ErrInvalid, func() error { return o.editRole(o.system, line) })
		}
		for _, role := range []gormown.Role{{}, {Name: " x"}, {Name: "a\nb"}, {Name: "x", Default: "all"}, {Name: "x", Rules: []gormown.Rule{{Entity: "Paper"}}}} {
			_ = o.rejects(store.ErrInvalid, func() error { return o.SaveRole(o.system, &store.Role{Role: role}) })
		}
		require.Equal(t, "blue far", o.reads("ann"))

		o.must(o.setTeamRoles(o.system, "blue", "reader"))
		o.must(o.SetMember(o.system, "blue", "ann", "reader"))
		o.must(o.DeleteRole(o.system, "reader"))
		o.must(o.editRole(o.system, "reader: {default: read-only-all}"))
		require.Empty(t, o.reads("ann"), "a new role of the same name has no holders")
	})
}

func TestRolesInCodeAreReadOnly(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		role, err := o.Role(o.system, "manager")
		o.must(err)
		require.Equal(t, store.Role{Role: officeCode().Roles[1], InCode: true}, role)
		_ = o.rejects(store.ErrInvalid, func() error { return o.SaveRole(o.system, &role) })
		_ = o.rejects(store.ErrNotFound, func() error { return o.DeleteRole(o.system, "manager") })
		_ = o.rejects(store.ErrInvalid, func() error { return o.Import(o.system, o.file("roles: {manager: {}}")) })
	})
}

func TestDeclaredPermissions(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		declare := func(id string, category gormown.Category, roles ...string) error {
			return o.SavePermission(o.system, &store.Permission{Permission: gormown.Permission{ID: id, Category: category, Roles: roles}})
		}
		for _, id := range []string{"TABLE_Paper_READ_TEAM", "TABLE_Mine", "ACTION_x", "HUB_x", "JOB_x", "job_x", "JOB_", "Paper.read", "two words", ""} {
			_ = o.rejects(store.ErrInvalid, func() error { return declare(id, gormown.CategoryCustom) })
		}
		o.must(declare("JOB_Sweep", ""))
		o.must(declare("impersonate", gormown.CategoryCustom))
		o.must(o.editRole(o.system, "support: {permissions: [impersonate]}"))
		o.must(declare("reports", gormown.CategoryFeature, "support"))
		o.hire("ann", "support")
		held, err := o.plugin.Held(o.as("ann"), "JOB_Sweep", "impersonate", "reports", store.Manage)
		o.must(err)
		require.Equal(t, []string{"impersonate", "reports"}, held)

		list, err := o.Permissions(o.system)
		o.must(err)
		stored := map[string]gormown.Category{}
		for _, p := range list {
			if !p.InCode {
				stored[p.ID] = p.Category
			}
		}
		require.Equal(t, map[string]gormown.Category{"JOB_Sweep": gormown.CategoryJob, "impersonate": gormown.CategoryCustom, "reports": gormown.CategoryFeature}, stored)
		require.True(t, slices.ContainsFunc(list, func(p store.Permission) bool { return p.ID == "TABLE_Paper_READ_TEAM" }))

		_ = o.rejects(store.ErrInvalid, func() error { return o.DeletePermission(o.system, "impersonate") })
		_ = o.rejects(store.ErrInvalid, func() error { return o.DeleteRole(o.system, "support") })
		_ = o.rejects(store.ErrNotFound, func() error { return o.DeletePermission(o.system, store.Manage) })
	})
}

func TestSeedKeepsEdits(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		const first = "roles:\n  edited: {}\n  deleted: {}\n"
		o.must(o.Seed(o.system, o.file(first+"  changed: {}")))
		o.hire("ann", "edited")
		o.hire("bob", "changed")
		o.must(o.editRole(o.system, "edited: {default: read-only-all}"))
		o.must(o.DeleteRole(o.system, "deleted"))
		before := o.contents()
		o.must(o.Seed(o.system, o.file("# moved down\n"+first+"  changed: {}")))
		require.Equal(t, before, o.contents())

		o.must(o.Seed(o.system, o.file(first+"  changed: {default: read-only-all}")))
		require.Equal(t, "red blue far", o.reads("ann"))
		require.Equal(t, "red blue far", o.reads("bob"))
		_, err := o.Role(o.system, "deleted")
		require.ErrorIs(t, err, store.ErrNotFound)

		o.must(o.Import(o.system, o.file(first)))
		require.Empty(t, o.reads("ann"), "an import overwrites")
		require.Equal(t, "red blue far", o.reads("bob"), "an import deletes nothing")
	})
}

func TestSeedNamesTheLineOfAFault(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		err := o.rejects(store.ErrInvalid, func() error {
			return o.Seed(o.system, o.file(`roles:
  fine: {}
  faulty:
    permissions:
      - TABLE_Paper_READ_TEAM
      - TABLE_Papr_READ_TEAM
entities:
  Paper:
    require: {regoin: north}`))
		})
		require.ErrorContains(t, err, "policy.yaml:7: ")
		require.ErrorContains(t, err, "policy.yaml:10: ")
	})
}

func TestEntityRulesAndOptionsCanBeCleared(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.must(o.Seed(o.system, o.file("options: {require_all_roles: true}\nentities: {Paper: {require: {region: north}}}")))
		o.hire("ann", "root")
		o.hire("bob", "root", "finance")
		o.define("roles: {other: {}}")
		require.Equal(t, "red", o.reads("ann"))
		require.Empty(t, o.reads("bob"))
		o.must(o.Seed(o.system, o.file("options: {require_all_roles: false, include_sub_units: false}\nentities: {Paper: {}}")))
		require.Equal(t, "red blue far", o.reads("bob"))
		policy, err := o.Export(o.system)
		o.must(err)
		require.Equal(t, gormown.Policy{Roles: []gormown.Role{{Name: "other"}}}, policy)
	})
}

func TestExportRoundTrip(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.define(`
options: {include_sub_units: true}
roles:
  "odd: name #1":
    description: "Two\nlines"
    permissions: [impersonate, Paper.sign, JOB_Sweep]
    rules:
      - {allow: [read], entity: Paper, where: {$or: [{region: "{{user.data.region}}"}, {fee: {$gte: 30}}]}}
      - {deny: [read], entity: Paper, fields: [Contact]}
entities:
  Paper:
    require: {title: {$ne: "010"}}
    actions: [{action: sign, roles: [manager], dangerous: true}]
  Remark: {parent: Paper}
features: [{id: reports, roles: [finance], label: Reports}]
permissions: [impersonate]`)
		o.must(o.Import(o.system, gormown.Policy{ImpliedRoles: []string{"guest", "manager"}}))
		export := func(o *office) string {
			policy, err := o.Export(o.system)
			o.must(err)
			text, err := policyfile.Marshal(policy)
			o.must(err)
			return string(text)
		}
		text := export(o)
		require.NotContains(t, text, store.Manage, "the program's own policy stays out")
		policy, err := policyfile.Parse("export.yaml", []byte(text))
		o.must(err)

		other := newOffice(t, testdb.SQLite(t))
		other.must(other.Import(other.system, policy))
		require.YAMLEq(t, text, export(other))
		for _, o := range []*office{o, other} {
			o.must(o.SaveUser(o.system, &store.User{ID: "ann", Roles: []string{"odd: name #1", "guest"}, Attrs: map[string]any{"region": "south"}}))
			require.Equal(t, "blue far", o.reads("ann"))
			o.must(o.DeleteRole(o.system, "guest"))
			_, err := o.Role(o.system, "guest")
			require.ErrorIs(t, err, store.ErrNotFound)
		}
	})
}

// laterPaper is Paper in a release that has dropped Region.
type laterPaper struct {
	ID      int
	Title   string
	OwnerID string `owninguser:"true"`
}

func (laterPaper) EntityName() string { return "Paper" }
func (laterPaper) TableName() string  { return "papers" }

func TestRolesThatNoLongerFit(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.define(`
roles:
  granting:
    permissions: [TABLE_Remark_READ_SYSTEM]
    rules: [{allow: [read], entity: Paper, where: {region: north}}, {allow: [read], entity: Paper, where: {title: far}}]
  denying: {default: read-only-all, rules: [{deny: [read], entity: Paper, where: {region: north}}]}
  taken: {default: read-only-all}
  garbled: {default: read-only-all}
  sound: {default: read-only-all}
entities: {Remark: {parent: Paper}}`)
		reads := map[string]string{"granting": "far", "denying": "", "taken": "", "garbled": "", "sound": "red blue far"}
		for role := range reads {
			o.hire(role, role)
		}
		o.must(o.plain.Exec("UPDATE gormown_policy SET definition = 'version: 99' WHERE name = 'garbled'").Error)
		code := officeCode()
		code.Roles = append(code.Roles, gormown.Role{Name: "taken"})
		o = openOffice(t, o.database, code, &laterPaper{})
		for name, want := range reads {
			require.Equal(t, want, o.reads(name), name)
			role, err := o.Role(o.system, name)
			o.must(err)
			require.Equal(t, name == "sound", role.Problem == "", name)
		}

		o.must(o.editRole(o.system, "unrelated: {}"))
		_ = o.rejects(store.ErrInvalid, func() error { return o.editRole(o.system, "granting: {permissions: [TABLE_Remark_READ_SYSTEM]}") })
		o.must(o.editRole(o.system, "denying: {default: read-only-all}"))
		require.Equal(t, "red blue far", o.reads("denying"))
		for _, name := range []string{"granting", "taken", "garbled"} {
			o.must(o.DeleteRole(o.system, name))
		}
		o.define("entities: {Remark: {}}")
		problems, err := o.Problems(o.system)
		o.must(err)
		require.Empty(t, problems)
	})
}

func TestEntityRulesThatNoLongerFit(t *testing.T) {
	taken := officeCode()
	taken.Entities = []gormown.EntityPolicy{{Name: "papers", Public: gormown.Always()}}
	for name, open := range map[string]func(*testing.T, *testdb.DB) *office{
		"a field is gone":          func(t *testing.T, d *testdb.DB) *office { return openOffice(t, d, officeCode(), &laterPaper{}) },
		"the code has its own now": func(t *testing.T, d *testdb.DB) *office { return openOffice(t, d, taken, &Paper{}) },
	} {
		t.Run(name, func(t *testing.T) {
			inOffice(t, func(t *testing.T, o *office) {
				o.define("entities: {Paper: {require: {region: north}}}")
				o.hire("ann", "root")
				o = open(t, o.database)
				require.Empty(t, o.reads("ann"))
				problems, err := o.Problems(o.as("ann"))
				o.must(err)
				require.Len(t, problems, 1)
				require.Contains(t, problems[0], `"Paper"`)
				o.must(o.Import(o.as("ann"), o.file("entities: {Paper: {}}")))
				require.Equal(t, "red blue far", o.reads("ann"))
			})
		})
	}
}
