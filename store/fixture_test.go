package store_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

// Paper has every kind of owner, and a field that only the role "finance" reads.
type Paper struct {
	ID             int
	Title          string
	OwnerID        string `owninguser:"true"`
	TeamID         string `owningteam:"true"`
	UnitID         string `owningbusinessunit:"true"`
	OrganizationID string `owningorganization:"true"`
	Region         string
	Contact        string
	Fee            int `readroles:"finance"`
}

// Remark can follow its Paper.
type Remark struct {
	ID      int
	PaperID int
}

// An office is a store over three papers, which none of a test's users owns.
type office struct {
	*store.Store
	t         *testing.T
	database  *testdb.DB
	db, plain *gorm.DB
	plugin    *gormown.Plugin
	system    context.Context
}

// officeCode is the program's own policy.
func officeCode() gormown.Policy {
	return gormown.Policy{Roles: []gormown.Role{
		{Name: "finance"},
		{Name: "manager", Permissions: []string{store.Manage}},
		{Name: "root", Default: gormown.AllowAll, Permissions: []string{store.Manage, store.GrantAny}},
	}}
}

func inOffice(t *testing.T, test func(*testing.T, *office)) {
	t.Helper()
	testdb.Each(t, func(t *testing.T, d *testdb.DB) { test(t, newOffice(t, d)) })
}

func newOffice(t *testing.T, d *testdb.DB) *office {
	t.Helper()
	o := openOffice(t, d, officeCode(), &Paper{}, &Remark{})
	require.NoError(t, o.plain.Create([]Paper{
		{ID: 1, Title: "red", OwnerID: "author", TeamID: "red", UnitID: "east", OrganizationID: "acme", Region: "north", Contact: "boss@example.com", Fee: 10},
		{ID: 2, Title: "blue", OwnerID: "author", TeamID: "blue", UnitID: "west", OrganizationID: "acme", Region: "south", Fee: 20},
		{ID: 3, Title: "far", OwnerID: "author", UnitID: "abroad", OrganizationID: "globex", Fee: 30},
	}).Error)
	require.NoError(t, o.plain.Create(&Remark{ID: 1, PaperID: 1}).Error)
	return o
}

// openOffice starts a program on a database, as one more process or a later release would.
func openOffice(t *testing.T, d *testdb.DB, code gormown.Policy, models ...any) *office {
	t.Helper()
	o := &office{t: t, database: d, db: d.Open(t), plain: d.Open(t), system: gormown.AsSystem(t.Context(), "setting up")}
	require.NoError(t, o.plain.AutoMigrate(models...))
	o.plugin = gormown.New(gormown.Config{Models: models, Policy: code, Directory: store.Directory{}})
	require.NoError(t, o.db.Use(o.plugin))
	var err error
	o.Store, err = store.Open(t.Context(), o.db, o.plugin, store.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, o.Close()) })
	return o
}

// furnish adds the teams, units and organizations that the papers name.
func (o *office) furnish() {
	o.t.Helper()
	for _, id := range []string{"acme", "globex"} {
		o.must(o.SaveOrganization(o.system, &store.Organization{ID: id, Name: id}))
	}
	for id, organization := range map[string]string{"east": "acme", "west": "acme", "abroad": "globex"} {
		o.must(o.SaveUnit(o.system, &store.Unit{ID: id, Name: id, OrganizationID: organization}))
	}
	for _, id := range []string{"red", "blue"} {
		o.must(o.SaveTeam(o.system, &store.Team{ID: id, Name: id}))
	}
}

func (o *office) must(err error) {
	o.t.Helper()
	require.NoError(o.t, err)
}

// file parses a policy file without its first line, the version.
func (o *office) file(text string) gormown.Policy {
	o.t.Helper()
	policy, err := policyfile.Parse("policy.yaml", []byte("version: 1\n"+text))
	o.must(err)
	return policy
}

func (o *office) define(text string) {
	o.t.Helper()
	o.must(o.Import(o.system, o.file(text)))
}

func (o *office) hire(id string, roles ...string) {
	o.t.Helper()
	o.must(o.SaveUser(o.system, &store.User{ID: id, Name: id, Roles: roles}))
}

func (o *office) editUser(ctx context.Context, id string, edit func(*store.User)) error {
	o.t.Helper()
	user, err := o.User(o.system, id)
	o.must(err)
	edit(&user)
	return o.SaveUser(ctx, &user)
}

func (o *office) setRoles(ctx context.Context, id string, roles ...string) error {
	o.t.Helper()
	return o.editUser(ctx, id, func(u *store.User) { u.Roles = roles })
}

func (o *office) setTeamRoles(ctx context.Context, id string, roles ...string) error {
	o.t.Helper()
	team, err := o.Team(o.system, id)
	o.must(err)
	team.Roles = roles
	return o.SaveTeam(ctx, &team)
}

// editRole saves the one role that a line of a file gives, over the stored one.
func (o *office) editRole(ctx context.Context, line string) error {
	o.t.Helper()
	next := o.file("roles:\n  " + line).Roles[0]
	old, _ := o.Role(o.system, next.Name) // the version of a new one is 0
	return o.SaveRole(ctx, &store.Role{Role: next, Version: old.Version})
}

// as resolves a user anew.
func (o *office) as(id any) context.Context {
	o.t.Helper()
	principal, err := o.Principal(o.t.Context(), id)
	o.must(err)
	return gormown.WithPrincipal(o.t.Context(), principal)
}

// reads returns the titles of the papers that a user reads.
func (o *office) reads(id string) string {
	o.t.Helper()
	var titles []string
	if err := o.db.WithContext(o.as(id)).Model(&Paper{}).Order("id").Pluck("title", &titles).Error; err != nil {
		require.ErrorIs(o.t, err, gormown.ErrDenied)
	}
	return strings.Join(titles, " ")
}

// contents returns all that the store holds, its audit log included.
func (o *office) contents() []string {
	o.t.Helper()
	tables, err := o.plain.Migrator().GetTables()
	o.must(err)
	var all []string
	for _, table := range tables {
		var rows []map[string]any
		o.must(o.plain.Table(table).Find(&rows).Error)
		for _, row := range rows {
			for column, value := range row {
				if pointer, ok := value.(*any); ok {
					row[column] = *pointer
				}
			}
			all = append(all, fmt.Sprint(table, row))
		}
	}
	slices.Sort(all)
	return all
}

// rejects asserts that a call fails with an error, and leaves the database and the policy in force as they were.
func (o *office) rejects(kind error, call func() error) error {
	o.t.Helper()
	contents, policy := o.contents(), o.plugin.Policy()
	err := call()
	require.ErrorIs(o.t, err, kind)
	require.Equal(o.t, contents, o.contents())
	require.Equal(o.t, policy, o.plugin.Policy())
	return err
}
