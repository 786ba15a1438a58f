package admin

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

type Shelf struct {
	ID       int64
	Keeper   string
	ParentID *int64
	Parent   *Shelf
}

func TestExplainShowsThePathToThoseWhoMayReadIt(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := startWith(t, db, gormown.Config{Models: []any{&Shelf{}}, Policy: parsePolicy(t, `
version: 1
roles:
  admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}
  deputy: {permissions: [ACTION_SECURITY_Manage]}
  guest: {}
entities:
  Shelf: {rls: {read: {$or: [{keeper: "{{user.id}}"}, {Parent: {$can: read}}]}}}`)})
		for name, role := range map[string]string{"admin": "admin", "alice": "guest", "bob": "deputy", "carol": "guest"} {
			require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: name, Name: name, Email: name + "@example.com", Roles: []string{role}}))
		}
		require.NoError(t, s.config.DB.WithContext(s.system).Create([]Shelf{
			{ID: 71, Keeper: "alice"}, {ID: 72, Keeper: "bob", ParentID: new(int64(71))}, {ID: 73, ParentID: new(int64(72))},
		}).Error)

		const route = "explain?action=read&entity=Shelf&key=73&user="
		require.Contains(t, textOf(s.get(200, route+"alice")), "Granted through Shelf This row Parent Shelf bob Parent Shelf alice Steps")
		require.Contains(t, textOf(s.as("bob").get(200, route+"bob")), "Shelf This row Parent Shelf bob Steps")
		hidden := textOf(s.as("bob").get(200, route+"alice"))
		require.Contains(t, hidden, "The related rows that grant it are not shown")
		require.NotContains(t, hidden, "Granted through")

		reach := s.get(200, "reach?entity=Shelf&key=73")
		require.NotEmpty(t, linkTo(reach, "alice"))
		require.Empty(t, linkTo(reach, "carol"))
	})
}
