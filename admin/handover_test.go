package admin

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// owners returns the owning user of each row of a model, by its key.
func (s site) owners(model any) map[string]string {
	var rows []struct{ ID, UserID string }
	require.NoError(s.t, s.config.DB.WithContext(s.system).Model(model).Find(&rows).Error)
	owners := map[string]string{}
	for _, row := range rows {
		owners[row.ID] = row.UserID
	}
	return owners
}

func TestHandOver(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		const rows = "users/rows?id=alice"
		require.Contains(t, textOf(s.get(200, rows)), "Post 1")
		require.Contains(t, s.as("bob").get(200, rows), "owns no rows that you may read")
		require.Contains(t, s.submit(422, rows), "Name a user or a team")
		s.submit(422, rows, "user", "alice")
		s.submit(422, rows, "user", "nobody")
		require.NoError(t, s.st.SetMember(s.system, "design", "bob"))
		s.as("bob").submit(403, rows, "user", "bob")
		s.submit(303, "users/edit?id=bob", "disabled", "on")
		require.Contains(t, s.submit(422, rows, "user", "bob"), "is disabled")
		require.Equal(t, map[string]string{"1": "alice", "2": "bob"}, s.owners(&Post{}))

		form := valuesOf(s.get(200, "users/delete?id=alice"))
		page := s.post(303, rows+"&then=delete", with(form, "user", "admin"))
		require.Regexp(t, "Delete the user “alice”.* handed over.* owns no rows", textOf(page))
		s.post(422, rows, form)
		s.submit(303, "users/rows?id=bob", "team", "design")
		require.Equal(t, map[string]string{"1": "admin", "2": ""}, s.owners(&Post{}))
	})
}

func TestHandOverStaysInTheOrganization(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		const rows = "users/rows?id=sam"
		require.Contains(t, textOf(s.get(200, rows)), "owns Deal 1 Remark 1 Only")
		s.submit(422, rows, "user", "rival-boss")
		s.submit(422, rows, "team", "rival-team")
		s.submit(422, rows, "user", "al", "entity", "Plan")
		s.submit(303, rows, "user", "kim", "entity", "Deal")
		s.submit(303, rows, "user", "al")
		require.Equal(t, map[string]string{"deal": "kim", "rival-deal": "sam", "rival-own": "rival-boss"}, s.owners(&Deal{}))
		require.Equal(t, map[string]string{"remark": "al", "rival-remark": "sam"}, s.owners(&Remark{}))
		require.Equal(t, map[string]string{"plan": "sam"}, s.owners(&Plan{}))
	})
}
