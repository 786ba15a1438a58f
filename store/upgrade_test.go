package store_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// olderChange is a change as a release with schema version 1 alone makes it: statements, an audit entry, and a new version.
type olderChange struct{ kind, subject, old, next, statements string }

// asOlderRelease commits changes at once, so that no newer process sees the store between them.
func (o *office) asOlderRelease(changes ...olderChange) {
	o.t.Helper()
	o.must(o.plain.Transaction(func(tx *gorm.DB) (err error) {
		for _, c := range changes {
			action := map[[2]bool]string{{true, false}: "create", {false, false}: "update", {false, true}: "delete"}[[2]bool{c.old == "", c.next == ""}]
			err = errors.Join(err, tx.Exec(`UPDATE gormown_state SET version = version + 1`).Error, tx.Exec(c.statements).Error,
				tx.Exec(`INSERT INTO gormown_audit SELECT max(id) + 1, 0, '', 'older', ?, ?, ?, '', ?, ? FROM gormown_audit`, action, c.kind, c.subject, c.old, c.next).Error)
		}
		return err
	}))
}

func TestChangesOfAnOlderReleaseAreCompleted(t *testing.T) {
	const inAcme, inGlobex = `{"OrganizationID":"acme"}`, `{"OrganizationID":"globex"}`
	moveSam := func(from, to, id string) olderChange {
		return olderChange{"user", "sam", from, to, `UPDATE gormown_users SET unit_id = '', organization_id = '` + id + `' WHERE id = 'sam'`}
	}
	// A record that is deleted and created again leaves the older tables as they were.
	again := func(kind, subject string) []olderChange {
		const same = `UPDATE gormown_state SET version = version`
		return []olderChange{{kind, subject, "{}", "", same}, {kind, subject, "", "{}", same}}
	}
	for name, c := range map[string]struct {
		changes      []olderChange
		acme, globex string
	}{
		"a user is renamed":           {[]olderChange{{"user", "sam", inGlobex, inGlobex, `UPDATE gormown_users SET name = 'S' WHERE id = 'sam'`}}, "west [local] [{acme-team [local]}]", "abroad [wide] [{globex-team []}]"},
		"a user is replaced":          {again("user", "sam"), "", "abroad [wide] []"},
		"a user moves":                {[]olderChange{moveSam(inGlobex, inAcme, "acme")}, "<nil> [wide] [{acme-team [local]}]", ""},
		"a user moves and returns":    {[]olderChange{moveSam(inGlobex, inAcme, "acme"), moveSam(inAcme, inGlobex, "globex")}, "", "<nil> [wide] []"},
		"a role is replaced":          {again("role", "local"), "west [] [{acme-team []}]", "abroad [wide] [{globex-team []}]"},
		"a unit is replaced":          {again("unit", "west"), "<nil> [local] [{acme-team [local]}]", "abroad [wide] [{globex-team []}]"},
		"a unit moves":                {[]olderChange{{"unit", "west", inAcme, inGlobex, `UPDATE gormown_units SET organization_id = 'globex' WHERE id = 'west'`}}, "<nil> [local] [{acme-team [local]}]", "abroad [wide] [{globex-team []}]"},
		"an organization is replaced": {again("organization", "acme"), "", "abroad [wide] [{globex-team []}]"},
	} {
		t.Run(name, func(t *testing.T) {
			inTenants(t, func(t *testing.T, o *office) {
				o.must(o.editAs(store.Within(o.system, "acme"), "sam", func(u *store.User) { u.UnitID, u.Roles = "west", []string{"local"} }))
				o.must(o.SetMember(o.system, "acme-team", "sam", "local"))
				holds := func(o *office) (held [2]string) {
					for i, organization := range []string{"acme", "globex"} {
						if p, err := o.PrincipalIn(t.Context(), "sam", organization); !errors.Is(err, store.ErrNotMember) {
							o.must(err)
							held[i] = fmt.Sprint(p.BusinessUnitID, " ", p.Roles, p.Teams)
						}
					}
					return held
				}
				holds(o) // fills the cache
				o.asOlderRelease(c.changes...)
				follower := o
				if len(c.changes) == 1 { // otherwise the running process settles them, in a change that is refused
					follower = openOffice(t, o.database, officeCode(), &Paper{}, &Remark{})
				} else {
					require.ErrorIs(t, o.DeleteUser(o.system, "nobody"), store.ErrNotFound)
				}
				require.Equal(t, [2]string{c.acme, c.globex}, holds(follower))
			})
		})
	}
}

func TestOlderReleasesAreStoppedWhereAMissingTeamWouldGrant(t *testing.T) {
	inTenants(t, func(t *testing.T, o *office) {
		const clean = "options: {require_all_roles: false}\nentities: {Paper: {}}\nroles: {idle: {}}"
		for text, stops := range map[string]bool{
			"options: {require_all_roles: true}":                                                                   true,
			`entities: {Paper: {require: {team_id: {$nin: "{{user.teams}}"}}}}`:                                    true,
			"entities: {Paper: {rls: {read: {$nor: [{user_condition: {role: idle}}]}}}}":                           true,
			`roles: {idle: {rules: [{deny: [read], entity: Paper, where: {team_id: {$in: ["{{user.teams}}"]}}}]}}`: true,
			"entities: {Paper: {rls: {read: {user_condition: {role: idle}}}}}":                                     false,
			"roles: {idle: {rules: [{deny: [read], entity: Paper, where: {region: north}}]}}":                      false,
		} {
			o.define(text)
			require.Equal(t, stops, o.stopsOlderReleases(), text)
			o.define(clean)
			require.False(t, o.stopsOlderReleases())
		}
		o.define("options: {require_all_roles: true}")
		o.must(o.RemoveMember(o.system, "globex-team", "sam"))
		require.False(t, o.stopsOlderReleases(), "an older release never serves sam in acme")
	})
}

func TestAnInterruptedMigrationCanBeRunAgain(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		plain := &office{t: t, plain: db.Open(t)}
		pool := livePool(t, plain.plain)
		loadVersion1(t, plain.plain)
		liveExec(t, pool, `CREATE TABLE notes (id BIGINT PRIMARY KEY, title TEXT)`, `INSERT INTO notes VALUES (1, 'open')`)
		before := plain.contents()
		last := "gormown_changes_organization"
		if db.Dialect == "mysql" { // where a table may have the name of an index
			last = "gormown_changes"
		}
		for _, obstacle := range []string{"gormown_guests", "gormown_organization_memberships", last} {
			liveExec(t, pool, `CREATE TABLE `+obstacle+` (id BIGINT)`)
			require.ErrorContains(t, errorOf(liveTryOpen(db.Open(t), store.Options{})), obstacle)
			liveExec(t, pool, `DROP TABLE `+obstacle)
			require.Equal(t, before, plain.contents())
		}
		n := liveOpen(t, db.Open(t), store.Options{})
		require.Equal(t, before, plain.contents()[1:], "all that is new is the row of gormown_additions")
		liveCheckVersion1(t, n, 0)

		require.NoError(t, n.SaveOrganization(liveSystem, &store.Organization{ID: "globex", Name: "Globex"}))
		require.NoError(t, n.Admit(liveSystem, "ann", "globex"))
		p, err := n.PrincipalIn(t.Context(), "ann", "globex")
		require.NoError(t, err)
		require.Equal(t, gormown.Principal{UserID: "ann", Email: "ann@example.com", OrganizationID: "globex"}, p)
	})
}

func TestAChangeInOneOrganizationReloadsNoOther(t *testing.T) {
	const organizations = 10_000
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		here, hereTap := liveTapped(t, db, store.Options{})
		here.seed(t)
		var organizationRows, userRows []string
		for i := 1; i <= organizations; i++ {
			organizationRows = append(organizationRows, fmt.Sprintf(`('o%d', 'O', 'o%[1]d', 1)`, i))
			userRows = append(userRows, fmt.Sprintf(`('u%d', '', 'u%[1]d', 1, '', '', 'o%[1]d', '', FALSE)`, i))
		}
		liveExec(t, livePool(t, db.Open(t)), `INSERT INTO gormown_organizations VALUES `+strings.Join(organizationRows, ", "),
			`INSERT INTO gormown_users VALUES `+strings.Join(userRows, ", "))
		require.NoError(t, here.Admit(liveSystem, "u1", "o2"))
		there, thereTap := liveTapped(t, db, store.Options{})
		// queries resolves u1 in o2, and a sample of users at home.
		queries := func(n *liveNode, tap *liveTap) int64 {
			return tap.count(func() {
				require.NoError(t, errorOf(n.PrincipalIn(t.Context(), "u1", "o2")))
				for i := 1; i <= organizations; i += 500 {
					require.NoError(t, errorOf(n.PrincipalIn(t.Context(), fmt.Sprint("u", i), fmt.Sprint("o", i))))
				}
			})
		}
		require.EqualValues(t, []int64{21, 21}, []int64{queries(here, hereTap), queries(there, thereTap)})

		job := gormown.AsOrganization(context.Background(), "o1", "test")
		for name, c := range []struct {
			change  func() error
			queries int64
		}{
			{func() error { return here.SaveTeam(job, &store.Team{ID: "t", Name: "T"}) }, 1},
			{func() error { return here.SaveUser(job, &store.User{ID: "new"}) }, 0},
			{func() error { return here.SetMember(job, "t", "u1") }, 2},
			{func() error {
				return here.SaveTeam(job, &store.Team{ID: "t", Name: "T", Roles: []string{"chatter"}, Version: 1})
			}, 1},
		} {
			following := thereTap.count(func() {
				require.NoError(t, c.change())
				thereTap.awaitPolls(t, 4) // one that sees the change, two to read it, and the next
			})
			require.Zero(t, following, "the policy is not read again")
			require.Equal(t, []int64{c.queries, c.queries}, []int64{queries(here, hereTap), queries(there, thereTap)}, name)
		}
		require.Equal(t, []string{"ok", "ok"}, []string{here.ask("u1"), there.ask("u1")})
	})
}
