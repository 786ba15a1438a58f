package store_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestAMissingOrganizationOpensNoCommonRows(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		o.define(`options: {isolate_organizations: true}
entities: {Remark: {parent: Paper}, Paper: {tenancy: optional, rls: {create: true}}}`)
		for _, missing := range []any{nil, "", 0, (*string)(nil), "\x00"} {
			o.isNotIn("ann", missing)
			o.isNotIn("staff", missing)
		}

		o.hire("ivy")
		require.Nil(t, o.principalIn("ivy", "").OrganizationID)
		o.must(o.Admit(o.system, "ivy", "globex", "wide"))
		require.Equal(t, o.principalIn("ivy", "globex"), o.principalIn("ivy", ""))
		o.must(o.Admit(o.system, "ivy", "acme"))
		o.must(o.db.WithContext(o.as("ivy")).Create(&Paper{ID: 9}).Error)
		var paper Paper
		o.must(o.plain.Take(&paper, 9).Error)
		require.Equal(t, "acme", paper.OrganizationID)
		o.must(o.DeleteUser(o.as("ann"), "ivy"))
		require.Equal(t, "globex", o.principalIn("ivy", "").OrganizationID)

		o.must(o.Admit(o.system, "staff", "acme"))
		require.Nil(t, o.principalIn("staff", "").OrganizationID, "a role outside the organizations keeps its holder there")
	})
}

// Memo follows its Paper, and has an organization of its own.
type Memo struct {
	ID, PaperID    int
	OrganizationID string `owningorganization:"true"`
}

// Rate is global.
type Rate struct {
	ID      int
	Contact string
}

func TestGrantsBehindTheWall(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		o := openOffice(t, d, officeCode(), &Paper{}, &Remark{}, &Memo{}, &Rate{})
		o.furnish()
		o.define(`options: {isolate_organizations: true}
roles:
  chief:   {default: allow-all, permissions: [` + store.ManageOrganization + `]}
  author:  {permissions: [TABLE_Paper_READ_USER, TABLE_Paper_CREATE_USER, TABLE_Paper_UPDATE_USER]}
  crew:    {permissions: [TABLE_Paper_READ_TEAM, TABLE_Paper_UPDATE_TEAM]}
  auditor: {}
entities:
  Paper: {public: {$or: [{region: "{{user.data.link}}"}, {contact: "{{user.email}}"}, {user_condition: {role: auditor}}]}}
  Remark: {parent: Paper}
  Memo: {parent: Paper}
  Rate: {tenancy: global, rls: {create: false, update: false, delete: false}}`)
		inside := gormown.AsOrganization(t.Context(), "acme", "sign-up")
		o.must(o.SaveTeam(inside, &store.Team{ID: "desk", Name: "desk"}))
		for _, role := range []string{"chief", "author", "crew"} {
			o.must(o.SaveUser(o.system, &store.User{ID: role, Email: role + "@example.com"}))
			o.must(o.Admit(inside, role, "acme", role))
			o.must(o.SetMember(o.asIn("chief", "acme"), "desk", "chief", role))
			o.must(o.SetMember(inside, "desk", role, role))
		}
		o.must(o.SetMember(o.asIn("chief", "acme"), "desk", "author", "chief", "crew"))

		o.hire("ivy")
		err := o.rejects(gormown.ErrDenied, func() error { return o.Admit(inside, "ivy", "acme", "auditor") })
		require.ErrorContains(t, err, "would grant read on rows of Paper")
		o.define("entities: {Rate: {tenancy: global, rls: {create: false, update: false}}}")
		err = o.rejects(gormown.ErrDenied, func() error { return o.Admit(inside, "ivy", "acme", "chief") })
		require.ErrorContains(t, err, "would grant delete on rows of Rate")
	})
}
