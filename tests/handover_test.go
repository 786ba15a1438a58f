package tests

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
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
		w.run("from a team", func(t *testing.T, w *world) {
			w.seed(reviewed("own", alice, red, carol), reviewed("other", alice, nobody, carol))
			for _, h := range []gormown.Handover{{FromTeam: red}, {FromTeam: red, ToTeam: red}, {FromTeam: red, ToUser: bob}, {FromTeam: red, From: alice, ToTeam: blue}} {
				require.ErrorIs(t, handoverFails(w, admin.ctx(), h), gormown.ErrHandover)
			}
			toBlue := gormown.Handover{FromTeam: red, ToTeam: blue}
			require.ErrorIs(t, handoverFails(w, user(carol).can("Task", "READ_SYSTEM", "UPDATE_SYSTEM").ctx(), toBlue), gormown.ErrDenied)
			counts, err := askPlugin(w).OwnedByTeam(admin.ctx(), red)
			require.NoError(t, err)
			require.Equal(t, []gormown.Holding{holds("Task", 1)}, counts)
			handsOver(w, admin.ctx(), toBlue, counts...)
			require.Equal(t, taskOwners(alice, blue, carol), ownersOfTask(w, "own"))
			require.Equal(t, taskOwners(alice, nobody, carol), ownersOfTask(w, "other"))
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

func TestHandOverFollowsTheDirectory(t *testing.T) {
	system := gormown.AsSystem(t.Context(), "offboarding")
	for _, isolated := range []bool{false, true} {
		cfg := erpConfig(&erpDirectory{})
		cfg.Policy.IsolateOrganizations = isolated
		each(t, cfg, func(t *testing.T, w *world) {
			for name, ctx := range map[string]context.Context{
				"a principal": erpUser(bob).crud("Task", "ORGANIZATION").can("Task", "ASSIGN_ORGANIZATION").ctx(), "the system": system,
				"an organization": gormown.AsOrganization(t.Context(), "acme", "offboarding"), "a restricted system": gormown.Restrict(system, "Task.*"),
			} {
				w.run(name, func(t *testing.T, w *world) {
					w.seed(erpTask("own", alice))
					handsOver(w, ctx, gormown.Handover{From: alice, ToUser: carol}, holds("Task", 1))
					require.Equal(t, erpPlace{"support", "acme"}, stored[ERPTask](w).place())

					abroad := gormown.Handover{From: carol, ToUser: erpErin}
					switch isSystem := strings.HasSuffix(name, "system"); {
					case !isSystem:
						requireKind(t, handoverFails(w, ctx, abroad), gormown.ErrDenied)
					case isolated:
						require.ErrorIs(t, handoverFails(w, ctx, abroad), gormown.ErrHandover)
					default:
						handsOver(w, ctx, abroad, holds("Task", 1))
						require.Equal(t, erpPlace{"abroad", "globex"}, stored[ERPTask](w).place())
					}
				})
			}
		})
	}
}

// Satchel belongs to an organization, and Leaflet to a satchel.
type Satchel struct {
	ID      int64
	OwnerID int64  `owninguser:"true"`
	Org     string `owningorganization:"true"`
	Open    bool
}

type Leaflet struct {
	ID        int64
	OwnerID   int64 `owninguser:"true"`
	SatchelID int64
	Satchel   *Satchel
}

// Pen belongs to no organization.
type Pen struct {
	ID      int64
	OwnerID int64 `owninguser:"true"`
}

func TestHandOverStaysInTheOrganization(t *testing.T) {
	cfg := governing(&Satchel{}, &Leaflet{}, &Pen{})
	cfg.Policy = gormown.Policy{IsolateOrganizations: true, Entities: []gormown.EntityPolicy{
		{Name: "Satchel", Tenancy: gormown.TenancyOptional, Public: gormown.Condition{Op: gormown.OpEq, Field: "Open", Value: true}}, {Name: "Leaflet", Parent: "Satchel"}, {Name: "Pen", Tenancy: gormown.TenancyGlobal},
	}}
	each(t, cfg, func(t *testing.T, w *world) {
		// The leaflets of the satchel must move first, as the owner's rights to them end with the satchel.
		owner := user(1).can("Satchel", "READ_USER", "UPDATE_USER", "ASSIGN_USER").can("Leaflet", "ASSIGN_USER")
		owner.OrganizationID = "acme"
		for name, ctx := range map[string]context.Context{"the owner": owner.ctx(), "the organization": gormown.AsOrganization(t.Context(), "acme", "offboarding")} {
			w.run(name, func(t *testing.T, w *world) {
				w.seed([]Satchel{{1, 1, "acme", false}, {2, 1, "globex", true}, {3, 1, "", false}}, &Pen{1, 1},
					[]Leaflet{{ID: 1, OwnerID: 1, SatchelID: 1}, {ID: 2, OwnerID: 1, SatchelID: 2}, {ID: 3, OwnerID: 1, SatchelID: 3}})
				counts, err := askPlugin(w).Owned(ctx, 1)
				require.NoError(t, err)
				require.Equal(t, []gormown.Holding{holds("Satchel", 1), holds("Leaflet", 1)}, counts)
				handsOver(w, gormown.Restrict(ctx, "Pen.*"), gormown.Handover{From: 1, ToUser: 2})
				requireKind(t, handoverFails(w, gormown.Restrict(ctx, "*.read", "*.update"), gormown.Handover{From: 1, ToUser: 2}), gormown.ErrDenied)
				handsOver(w, ctx, gormown.Handover{From: 1, ToUser: 2}, counts...)
				moved := w.plain.Where("owner_id = 2").Session(&gorm.Session{})
				require.Equal(t, []string{"1"}, column[Satchel](t, moved, "id"))
				require.Equal(t, []string{"1"}, column[Leaflet](t, moved, "id"))
				require.Empty(t, column[Pen](t, moved, "id"))
			})
		}
	})
}

func TestHandOverIsAuditedOnRequest(t *testing.T) {
	for _, requested := range []bool{false, true} {
		var (
			log      bytes.Buffer
			auditErr error
		)
		cfg := governing(&Task{})
		cfg.Audit, cfg.AuditHandovers = gormown.LogTo(slog.New(slog.NewTextHandler(&log, nil))), requested
		cfg.AuditWrites = func(_ *gorm.DB, w gormown.Write) error { return map[string]error{"handover": auditErr}[w.Action] }
		each(t, cfg, func(t *testing.T, w *world) {
			w.seed(task("own", alice, red))
			admin, toBob := user(carol).can("Task", "READ_SYSTEM", "UPDATE_SYSTEM", "ASSIGN_SYSTEM"), gormown.Handover{From: alice, ToUser: bob}
			admin.ActorID = "staff"
			log.Reset()
			auditErr = errors.New("the log is full")
			require.ErrorIs(t, handoverFails(w, admin.ctx(), toBob), auditErr)
			require.Empty(t, log.String())

			auditErr = nil
			handsOver(w, admin.ctx(), toBob, holds("Task", 1))
			_, line, _ := strings.Cut(log.String(), "msg=")
			want := fmt.Sprintf(`"gormown: hand-over" reason="" action=handover table=tasks user=%s rows=1 handover.from=%s handover.to_user=%s handover.to_team=<nil> actor=staff`+"\n", carol, alice, bob)
			require.Equal(t, map[bool]string{true: want}[requested], line)
		})
	}
}

func TestHandOverFailsIfCountedRowsEscape(t *testing.T) {
	cfg := governing(&Task{}, &Keepsake{})
	cfg.AuditWrites = func(tx *gorm.DB, _ gormown.Write) error {
		return tx.Exec("UPDATE keepsakes SET owner_id = ? WHERE id = 1", carol).Error
	}
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(task("own", alice, red), []Keepsake{{ID: 1, OwnerID: alice}, {ID: 2, OwnerID: alice}})
		err := handoverFails(w, gormown.AsSystem(t.Context(), "offboarding"), gormown.Handover{From: alice, ToUser: bob})
		require.Equal(t, "Keepsake", requireKind(t, err, gormown.ErrDenied).Entity)
	})
}

// Heirloom has owner fields that GORM writes in a create only.
type Heirloom struct {
	ID        int
	OwnerID   int `owninguser:"true"`
	WitnessID int `owninguser:"true" gorm:"<-:create"`
	TeamID    int `owningteam:"true" gorm:"<-:create"`
	UpdatedAt time.Time
}

func TestHandOverOfFieldsThatGORMDoesNotUpdate(t *testing.T) {
	system := gormown.AsSystem(t.Context(), "offboarding")
	each(t, governing(&Heirloom{}), func(t *testing.T, w *world) {
		w.seed(&Heirloom{ID: 1, OwnerID: 1, WitnessID: 2})
		for field, h := range map[string]gormown.Handover{"Heirloom.TeamID": {From: 1, ToTeam: 7}, "Heirloom.WitnessID": {From: 2, ToUser: 3}} {
			err := handoverFails(w, system, h)
			require.ErrorIs(t, err, gormown.ErrHandover)
			require.ErrorContains(t, err, field)
		}
		handsOver(w, system, gormown.Handover{From: 1, ToUser: 3}, holds("Heirloom", 1))
		require.Equal(t, 3, stored[Heirloom](w, 1).OwnerID)
	})
}
