package store_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestAuditSaysWhoDidWhat(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.hire("ann", "root")
		ann := o.as("ann")
		o.must(errors.Join(
			o.SaveOrganization(ann, &store.Organization{ID: "acme", Name: "Acme"}),
			o.SaveUnit(ann, &store.Unit{ID: "east", Name: "East"}),
			o.SaveTeam(ann, &store.Team{ID: "red", Name: "Red"}),
			o.Import(ann, o.file("roles: {clerk: {}}\npermissions: [stamp]\nentities: {Paper: {public: true}}\noptions: {include_sub_units: true}")),
			o.editRole(ann, "clerk: {permissions: [stamp]}"),
			o.editRole(ann, "clerk: {permissions: [stamp]}"), // changes nothing
			o.SaveUser(ann, &store.User{ID: "bob"}),
			o.setRoles(ann, "bob", "clerk"),
			o.SetMember(ann, "red", "bob"), o.SetMember(ann, "red", "bob"), o.RemoveMember(ann, "red", "bob"),
			o.DeleteUser(ann, "bob"), o.DeleteTeam(ann, "red"), o.DeleteUnit(ann, "east"), o.DeleteOrganization(ann, "acme"),
			o.DeleteRole(ann, "clerk"), o.DeletePermission(ann, "stamp"),
		))
		var lines []string
		entries := map[string]store.Entry{}
		for q := (store.Query{Limit: 4}); ; {
			page, err := o.Audit(ann, q)
			o.must(err)
			for _, e := range page.Items {
				require.False(t, e.At.IsZero())
				line := e.ActorID + e.Reason + ": " + e.Action + " " + e.Kind + " " + e.Subject
				lines, entries[line] = append(lines, line), e
			}
			if q.After = page.Next; q.After == "" {
				break
			}
		}
		slices.Reverse(lines)
		require.Equal(t, []string{
			"setting up: create user ann", "ann: create organization acme", "ann: create unit east", "ann: create team red",
			"ann: create role clerk", "ann: create permission stamp", "ann: create entity Paper", "ann: create options options", "ann: update role clerk",
			"ann: create user bob", "ann: update user bob", "ann: create membership red/bob", "ann: delete membership red/bob",
			"ann: delete user bob", "ann: delete team red", "ann: delete unit east", "ann: delete organization acme",
			"ann: delete role clerk", "ann: delete permission stamp",
		}, lines)
		for line, added := range map[string]string{"ann: update user bob": "clerk", "ann: update role clerk": "stamp"} {
			require.NotContains(t, entries[line].Old, added)
			require.Contains(t, entries[line].New, added)
		}
		page, err := o.Audit(ann, store.Query{Search: "MEMBERSHIP red/"})
		o.must(err)
		require.Len(t, page.Items, 2)
	})
}

func TestAuditTakesAnyCaller(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		odd := gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: "ann\xff", Email: "a\x00", Roles: []string{"root"}})
		o.must(o.SaveTeam(odd, &store.Team{Name: "One"}))
		o.must(o.SaveTeam(gormown.AsSystem(t.Context(), "job\x00\xff"), &store.Team{Name: "Two"}))
		page, err := o.Audit(o.system, store.Query{})
		o.must(err)
		require.Equal(t, []string{"job?", "ann?"}, []string{page.Items[0].Reason, page.Items[1].ActorID})
	})
}

func TestNoChangeWithoutItsEntry(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.hire("bob")
		o.must(o.plain.Exec("DROP TABLE gormown_audit").Error)
		before := o.contents()
		for _, step := range []gainStep{byRoles("root"), byJoining("root"), byTeamRoles("root"), byImport("entities: {Paper: {public: true}}")} {
			require.ErrorContains(t, step(o, o.system), "gormown_audit")
		}
		require.Equal(t, before, o.contents())
		require.Empty(t, o.reads("bob"))
	})
}

func TestEntriesOfVersion1HaveNamesAndAreFound(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		loadVersion1(t, db.Open(t))
		n := liveOpen(t, db.Open(t), store.Options{})
		require.NoError(t, n.DeleteUser(liveSystem, "ann"))
		require.NoError(t, n.DeleteUnit(liveSystem, "north"))
		find := func(search string) (ids []int64) {
			page, err := n.Audit(liveSystem, store.Query{Search: search})
			require.NoError(t, err)
			for _, e := range page.Items {
				ids = append(ids, e.ID)
			}
			return ids
		}
		require.Equal(t, []int64{17, 16, 15, 14, 13, 12, 11}, find("ROOT"), "all that Root did, and their creation")
		require.Equal(t, []int64{18, 15, 12}, find("ÄNN"))
		require.Equal(t, []int64{18, 12}, find("Ann@example.com"))
		require.Equal(t, []int64{2}, find("HUB_Chat"))

		page, err := n.Audit(liveSystem, store.Query{After: "13", Limit: 1})
		require.NoError(t, err)
		names, err := n.NamesIn(liveSystem, page.Items)
		require.NoError(t, err)
		require.Equal(t, []map[store.Mention]string{{
			{Kind: "user", ID: "7"}: "Root", {Kind: "unit", ID: "north"}: "North", {Kind: "organization", ID: "acme"}: "Acme",
		}}, names)
	})
}
