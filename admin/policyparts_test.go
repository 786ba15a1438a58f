package admin

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestNewPermissionNeedsANewName(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.changes()
		for id, status := range map[string]int{store.Manage: 422, "TABLE_Post_EXPORT": 422, "Post.purge": 422, "JOB_Reindex": 422, "reports.view": 409} {
			page := s.submit(status, "permissions/edit", "id", id, "role", "reader")
			require.Contains(t, page, "it exists already")
			s.get(200, linkTo(page, "Open the permission “"+id+"”"))
		}
		require.ErrorContains(t, s.st.SavePermission(s.system, &store.Permission{Permission: gormown.Permission{ID: store.Manage}}), "it exists already")
		require.Contains(t, s.submit(422, writer, "more", "reports.edit"), "There is no permission “reports.edit”")
		require.Equal(t, before, s.changes())

		const file = "permissions: [{id: " + store.GrantAny + ", roles: [reader]}]"
		require.Contains(t, s.reviewOf(file), "It grants dangerous permissions "+store.GrantAny)
		s.importFile(file)
		require.True(t, slices.ContainsFunc(s.config.Plugin.Permissions(), func(p gormown.Permission) bool { return p.ID == store.GrantAny && p.Dangerous }))
	})
}

func TestWhatIsStillNamedCannotBeDeleted(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		s.importFile(`
roles:
  clerk: {permissions: [ACTION_Stamp]}
  helper: {rules: [{allow: [read], entity: Rate, where: {user_condition: {role: reader}}}]}
permissions: [JOB_Reindex, HUB_Chat, ACTION_Stamp, {id: JOB_Sweep, roles: [reader]}, JOB_Idle]
entities: {Rate: {actions: [{action: freeze, roles: [reader]}]}}`)
		before := s.changes()
		for id, role := range map[string]string{"JOB_Reindex": "writer", "HUB_Chat": "writer", "reports.view": "writer", "ACTION_Stamp": "clerk", "JOB_Sweep": "reader"} {
			page := s.submit(422, "permissions/delete?id="+id)
			require.Contains(t, page, "The permission “"+id+"” is still held by the role “"+role+"”.")
			require.Equal(t, address("roles/edit?id="+role), linkTo(page, "Open the role “"+role+"”"))
		}
		var inUse *store.InUseError
		require.ErrorAs(t, s.st.DeletePermission(s.system, "JOB_Reindex"), &inUse)
		require.Equal(t, []store.Part{{Kind: "role", Name: "writer"}}, inUse.By)

		page := s.submit(422, "roles/delete?id=reader")
		require.Contains(t, page, "The role “reader” is still named by the rules of Rate, the permission “JOB_Sweep” and the role “helper”.")
		require.Contains(t, valuesOf(s.get(200, linkTo(page, "Open the rules of Rate"))).Get("text"), "freeze")
		require.Equal(t, before, s.changes())
		s.submit(303, "permissions/delete?id=JOB_Idle")
	})
}

// openWalled has Post's rules in the store, and a role that only denies, which carol holds beside one that grants all.
func openWalled(t *testing.T, db *testdb.DB) site {
	code := parsePolicy(t, codePolicy)
	code.Entities = []gormown.EntityPolicy{{Name: "Rate", Public: gormown.Always()}}
	s := startWith(t, db, gormown.Config{Models: []any{&Post{}, &Rate{}}, Policy: code})
	s.importFile(`
roles:
  editor: {default: allow-all}
  careful: {rules: [{deny: [delete], entity: posts, where: {title: Kept}}, {deny: [read], entity: Post, fields: [UnitID]}]}
entities:
  posts:
    rls: {delete: {user_id: "{{user.id}}"}}
    restrict: {delete: {title: {$ne: Locked}}}
    fields: {unit_id: {write: false}}`)
	for id, roles := range map[string][]string{"admin": {"admin"}, "carol": {"editor", "careful"}, "dave": {"editor"}, "erin": nil} {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: id, Roles: roles}))
	}
	for i, title := range []string{"Kept", "Locked", "Other"} {
		require.NoError(t, s.config.DB.WithContext(s.system).Create(&Post{ID: int64(i + 1), Title: title, UserID: new("erin"), UnitID: new("north")}).Error)
	}
	return s
}

func TestRoleThatOnlyDeniesIsOfferedAWall(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openWalled(t, db)
		// tries returns the posts that a user can delete, and whether they see a post's unit.
		tries := func(user string) (deleted []int64, seesUnit bool) {
			p, err := s.st.Principal(t.Context(), user)
			require.NoError(t, err)
			tx := s.config.DB.WithContext(gormown.WithPrincipal(t.Context(), p)).Begin()
			defer tx.Rollback()
			var post Post
			seesUnit = tx.Take(&post).Error == nil && post.UnitID != nil
			for id := range int64(4) {
				if tx.Where("id = ?", id).Delete(&Post{}).RowsAffected == 1 {
					deleted = append(deleted, id)
				}
			}
			return deleted, seesUnit
		}
		deleted, seesUnit := tries("carol")
		require.Equal(t, []int64{1, 3}, deleted)
		require.True(t, seesUnit)

		require.Contains(t, textOf(s.get(200, "explain?user=carol&action=delete&entity=Post&key=1")), "Denies delete where")
		editor := s.get(200, "roles/edit?id=careful")
		require.Contains(t, editor, "it limits nothing")
		require.NotContains(t, s.get(200, "roles/edit?id=editor"), "limits nothing")
		review := s.post(200, "policy", valuesOf(s.get(200, linkTo(editor, "Put a wall on Post"))))
		require.Regexp(t, "both roles careful editor Held by 1 user .carol.[^:]* Loses delete on Post", textOf(review))
		s.post(303, "policy", confirmed(t, review))

		deleted, seesUnit = tries("carol")
		require.Equal(t, []int64{3}, deleted)
		require.False(t, seesUnit)
		deleted, seesUnit = tries("dave")
		require.Equal(t, []int64{1, 3}, deleted)
		require.True(t, seesUnit)
		deleted, _ = tries("erin")
		require.Equal(t, []int64{1, 3}, deleted, "a user without roles passes the wall")
		require.NotContains(t, s.get(200, "roles/edit?id=careful"), "limits nothing")
		again := s.post(200, "policy", valuesOf(s.get(200, "policy/wall?entity=Post&action=delete")))
		require.Contains(t, textOf(again), "posts Entity Unchanged")

		require.Contains(t, s.get(200, "policy/wall?entity=Post&action=update"), "This wall stops everybody")
		require.NotContains(t, s.get(200, "policy/wall?entity=Rate&action=delete"), "<button")
		s.get(404, "policy/wall?entity=Nothing")
		s.get(404, "policy/wall?entity=Post&action=fly")
	})
}
