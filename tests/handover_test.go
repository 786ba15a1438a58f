package tests

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Keepsake has a user and no team, can be soft-deleted, and fails if a hook runs.
type Keepsake struct {
	ID        uint
	OwnerID   uuid.UUID  `gorm:"type:uuid" owninguser:"true"`
	AuthorID  *uuid.UUID `gorm:"type:uuid" owninguser:"true" createdby:"true"`
	DeletedAt gorm.DeletedAt
}

func (*Keepsake) BeforeUpdate(*gorm.DB) error { return errors.New("a hook ran") }
func (*Keepsake) AfterSave(*gorm.DB) error    { return errors.New("a hook ran") }

func reviewed(title string, owner, team, reviewer uuid.UUID) *Task {
	row := task(title, owner, team)
	row.ReviewerID, row.UpdatedAt = ref(reviewer), time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	return row
}

func ownersOfTask(w *world, title string) [3]*uuid.UUID {
	row := stored[Task](w, "title = ?", title)
	return [3]*uuid.UUID{row.OwningUserID, row.OwningTeamID, row.ReviewerID}
}

func taskOwners(user, team, reviewer uuid.UUID) [3]*uuid.UUID {
	return [3]*uuid.UUID{ref(user), ref(team), ref(reviewer)}
}

func handsOver(w *world, ctx context.Context, h gormown.Handover, want ...gormown.Holding) {
	w.t.Helper()
	moved, err := askPlugin(w).HandOver(ctx, h)
	require.NoError(w.t, err)
	require.Equal(w.t, want, append([]gormown.Holding(nil), moved...))
}

func handoverFails(w *world, ctx context.Context, h gormown.Handover) (err error) {
	w.t.Helper()
	w.unchanged(func() {
		var moved []gormown.Holding
		moved, err = askPlugin(w).HandOver(ctx, h)
		require.Error(w.t, err)
		require.Empty(w.t, moved)
	})
	return err
}

func holds(entity string, rows int64) gormown.Holding {
	return gormown.Holding{Entity: entity, Rows: rows}
}

func TestHandOver(t *testing.T) {
	system := gormown.AsSystem(t.Context(), "offboarding")
	admin := user(carol).can("Task", "READ_SYSTEM", "UPDATE_SYSTEM", "ASSIGN_SYSTEM").can("Keepsake", "READ_SYSTEM", "UPDATE_SYSTEM", "ASSIGN_SYSTEM")
	toBob := gormown.Handover{From: alice.String(), ToUser: bob}
	each(t, governing(&Task{}, &Keepsake{}), func(t *testing.T, w *world) {
		for name, ctx := range map[string]context.Context{"a principal": admin.ctx(), "the system": system} {
			w.run("every owner field, as "+name, func(t *testing.T, w *world) {
				own := reviewed("own", alice, red, carol)
				own.CreatedByID = &alice
				w.seed(own, reviewed("reviews", carol, nobody, alice), reviewed("both", alice, nobody, alice), reviewed("other", carol, red, nobody),
					&Keepsake{ID: 1, OwnerID: alice, AuthorID: &alice, DeletedAt: gorm.DeletedAt{Time: time.Now(), Valid: true}},
					&Keepsake{ID: 2, OwnerID: carol, AuthorID: &alice})
				other := stored[Task](w, "title = 'other'")

				counts, err := askPlugin(w).Owned(ctx, alice)
				require.NoError(t, err)
				require.Equal(t, []gormown.Holding{holds("Task", 3), holds("Keepsake", 1)}, counts)
				handsOver(w, ctx, toBob, counts...)

				require.Equal(t, taskOwners(bob, red, carol), ownersOfTask(w, "own"))
				require.Equal(t, taskOwners(carol, nobody, bob), ownersOfTask(w, "reviews"))
				require.Equal(t, taskOwners(bob, nobody, bob), ownersOfTask(w, "both"))
				require.Equal(t, other, stored[Task](w, "title = 'other'"))
				row, deleted := stored[Task](w, "title = 'own'"), stored[Keepsake](w, 1)
				require.Equal(t, &alice, row.CreatedByID)
				require.True(t, row.UpdatedAt.After(own.UpdatedAt))
				require.Equal(t, map[string]*uuid.UUID{"a principal": &carol}[name], row.UpdatedByID)
				require.Equal(t, []any{bob, &alice, true}, []any{deleted.OwnerID, deleted.AuthorID, deleted.DeletedAt.Valid})
				handsOver(w, ctx, toBob)
			})
		}
		w.run("to a team", func(t *testing.T, w *world) {
			w.seed(reviewed("own", alice, red, carol), reviewed("reviews", carol, red, alice), &Keepsake{OwnerID: alice})
			toBlue := gormown.Handover{From: alice, ToTeam: blue}
			require.ErrorContains(t, handoverFails(w, admin.ctx(), toBlue), "Task.ReviewerID")
			toBlue.Only = []string{"Task.OwningUserID", "Keepsake"}
			require.ErrorContains(t, handoverFails(w, admin.ctx(), toBlue), "Keepsake.OwnerID")
			toBlue.Only = toBlue.Only[:1]
			handsOver(w, admin.ctx(), toBlue, holds("Task", 1))
			require.Equal(t, taskOwners(nobody, blue, carol), ownersOfTask(w, "own"))
			require.Equal(t, taskOwners(carol, red, alice), ownersOfTask(w, "reviews"))
		})
		w.run("to a user and a team", func(t *testing.T, w *world) {
			w.seed(reviewed("own", alice, red, nobody), reviewed("reviews", carol, red, alice), &Keepsake{OwnerID: alice})
			handsOver(w, admin.ctx(), gormown.Handover{From: alice, ToUser: bob, ToTeam: blue}, holds("Task", 2), holds("Keepsake", 1))
			require.Equal(t, taskOwners(bob, blue, nobody), ownersOfTask(w, "own"))
			require.Equal(t, taskOwners(carol, red, bob), ownersOfTask(w, "reviews"))
		})
		w.run("a visible row that may not be moved refuses all", func(t *testing.T, w *world) {
			w.seed(task("red", alice, red), task("blue", alice, blue), &Keepsake{OwnerID: alice})
			lead := user(carol).in(red).can("Task", "READ_SYSTEM")
			for _, c := range []caller{
				lead,
				lead.can("Task", "UPDATE_TEAM", "ASSIGN_SYSTEM"),
				lead.can("Task", "UPDATE_SYSTEM"),
				lead.can("Task", "UPDATE_SYSTEM", "ASSIGN_SYSTEM").can("Keepsake", "READ_SYSTEM", "UPDATE_SYSTEM"),
			} {
				requireKind(t, handoverFails(w, c.ctx(), toBob), gormown.ErrDenied)
			}
			requireKind(t, handoverFails(w, t.Context(), toBob), gormown.ErrNoPrincipal)
		})
		w.run("rows out of sight stay", func(t *testing.T, w *world) {
			w.seed(task("red", alice, red), task("blue", alice, blue), &Keepsake{OwnerID: alice})
			lead := user(carol).in(red).can("Task", "READ_TEAM", "UPDATE_SYSTEM", "ASSIGN_SYSTEM").ctx()
			counts, err := askPlugin(w).Owned(lead, alice)
			require.NoError(t, err)
			require.Equal(t, []gormown.Holding{holds("Task", 1)}, counts)
			handsOver(w, lead, toBob, counts...)
			require.Equal(t, taskOwners(bob, red, nobody), ownersOfTask(w, "red"))
			require.Equal(t, taskOwners(alice, blue, nobody), ownersOfTask(w, "blue"))
			require.Equal(t, alice, stored[Keepsake](w).OwnerID)
		})
		w.run("one's own rows", func(t *testing.T, w *world) {
			w.seed(reviewed("both", alice, nobody, alice))
			handsOver(w, user(alice).can("Task", "READ_USER", "UPDATE_USER", "ASSIGN_USER").ctx(), toBob, holds("Task", 1))
			require.Equal(t, taskOwners(bob, nobody, bob), ownersOfTask(w, "both"))
		})
		w.run("in a transaction", func(t *testing.T, w *world) {
			w.seed(task("own", alice, red), &Keepsake{OwnerID: alice})
			partial := user(carol).can("Task", "READ_SYSTEM", "UPDATE_SYSTEM", "ASSIGN_SYSTEM").can("Keepsake", "READ_SYSTEM")
			w.unchanged(func() {
				tx := w.db.Session(&gorm.Session{DisableNestedTransaction: true}).Begin()
				_, err := askPlugin(w).In(tx).HandOver(partial.ctx(), toBob)
				requireKind(t, err, gormown.ErrDenied)
				require.NoError(t, tx.Commit().Error)

				tx = w.db.Begin()
				moved, err := askPlugin(w).In(tx).HandOver(admin.ctx(), toBob)
				require.NoError(t, err)
				counts, err := askPlugin(w).In(tx).Owned(admin.ctx(), bob)
				require.NoError(t, err)
				require.Equal(t, []gormown.Holding{holds("Task", 1), holds("Keepsake", 1)}, moved)
				require.Equal(t, moved, counts)
				require.NoError(t, tx.Rollback().Error)

				_, err = askPlugin(w).In(w.plain).HandOver(user(bob).ctx(), toBob)
				require.ErrorContains(t, err, "does not govern this handle")
			})
		})
		w.run("bad input", func(t *testing.T, w *world) {
			w.seed(task("own", alice, red))
			for problem, h := range map[string]gormown.Handover{
				"id is missing":            {ToUser: bob},
				"name a user or a team":    {From: alice, ToUser: ""},
				"the one who leaves":       {From: alice, ToUser: alice.String()},
				"fits no owner field":      {From: "nonsense", ToUser: bob},
				"not fit Task.OwningUser":  {From: alice, ToUser: "nonsense"},
				"not fit Task.OwningTeam":  {From: alice, ToTeam: "nonsense"},
				`did you mean "Task"`:      {From: alice, ToUser: bob, Only: []string{"Tasks"}},
				"no owninguser field that": {From: alice, ToUser: bob, Only: []string{"Keepsake.AuthorID"}},
			} {
				err := handoverFails(w, system, h)
				require.ErrorIs(t, err, gormown.ErrHandover)
				require.ErrorContains(t, err, problem)
			}
		})
	})
}
