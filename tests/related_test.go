package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

type (
	Space struct {
		ID      int
		OwnerID int
		Seats   []Seat
		Holds   []Hold `gorm:"polymorphic:Subject"`
	}
	Seat struct {
		ID        int
		SpaceID   int
		Space     *Space
		UserID    int
		Role      string
		DeletedAt gorm.DeletedAt
	}
	Hold struct {
		ID          int
		SubjectID   int
		SubjectType string
	}
	Drawer struct {
		ID       int
		OwnerID  int
		ParentID *int
		Parent   *Drawer
		Inherits bool
	}
	Paper struct {
		ID       int
		OwnerID  int
		DrawerID *int
		Drawer   *Drawer
		Title    string
		Notes    string
	}
	Pass struct {
		ID        int
		PaperID   int
		TeamID    int
		ExpiresAt time.Time
	}
	Circle struct {
		ID      int
		UserID  int
		Circles []*Circle `gorm:"many2many:circle_circles;joinForeignKey:OuterID;joinReferences:InnerID"`
	}
)

const archivePolicy = `
entities:
  Space:
    rls:
      create: {owner_id: "{{user.id}}"}
      read:   {$or: [{owner_id: "{{user.id}}"}, {Seats: {$some: {user_id: "{{user.id}}"}}}]}
      update: {$or: [{owner_id: "{{user.id}}"}, {Seats: {user_id: "{{user.id}}", role: editor}}]}
      delete: {$can: update}
    require: {Seats: {$none: {user_id: "{{user.id}}", role: banned}}}
    restrict:
      delete: {Holds: {$none: true}}
  Seat:
    rls:
      read:   {Space: {$can: read}}
      create: {Space: {$can: update}}
  Drawer:
    rls:
      read:   {$or: [{owner_id: "{{user.id}}"}, {inherits: true, Parent: {$can: read}}]}
      update: {$or: [{owner_id: "{{user.id}}"}, {Parent: {$can: update}}]}
  Paper:
    relations:
      Passes: {entity: Pass, keys: {id: paper_id}}
    rls:
      read:
        $or:
          - {Drawer: {$can: read}}
          - {Passes: {team_id: {$in: "{{user.teams}}"}, expires_at: {$gt: "{{now}}"}}}
      create: {Drawer: {$can: update}}
      update: {Drawer: {$can: update}}
      delete: {$can: update}
    check: {Drawer: {$can: update}}
    restrict:
      delete: {owner_id: "{{user.id}}"}
    fields:
      notes: {read: {Drawer: {$can: read}}}
  Circle:
    rls:
      read: {$or: [{user_id: "{{user.id}}"}, {Circles: {$can: read}}]}
`

func archiveConfig(t *testing.T, policy string) gormown.Config {
	cfg := governing(&Space{}, &Seat{}, &Hold{}, &Drawer{}, &Paper{}, &Pass{}, &Circle{})
	cfg.Policy = policyOf(t, policy)
	return cfg
}

// seen returns the ids of the rows that a caller reads. Each shape of the SQL must find the same.
func seen[T any](w *world, c caller) []string {
	w.t.Helper()
	down := column[T](w.t, w.as(c), "id")
	require.Equal(w.t, down, column[T](w.t, w.as(c).Order("id").Limit(100), "id"), "with a limit")
	require.Equal(w.t, down, column[T](w.t, w.as(c).Where("id IN (1, 2, 3, 4, 5, 6, 7, 8, 9)"), "id"), "by key")
	return down
}

func TestMembershipGrants(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		gone := gorm.DeletedAt{Time: time.Now(), Valid: true}
		w.seed(&Space{ID: 1, OwnerID: 1}, &Space{ID: 2, OwnerID: 2}, &Space{ID: 3, OwnerID: 2}, &Space{ID: 4, OwnerID: 2}, &Space{ID: 5, OwnerID: 2},
			&Seat{SpaceID: 2, UserID: 1, Role: "editor"}, &Seat{SpaceID: 3, UserID: 1}, &Seat{SpaceID: 4, UserID: 1, DeletedAt: gone},
			&Seat{SpaceID: 5, UserID: 1, Role: "banned"}, &Hold{SubjectID: 1, SubjectType: "spaces"}, &Hold{SubjectID: 2, SubjectType: "papers"})
		me := user(1)
		require.Equal(t, []string{"1", "2", "3"}, seen[Space](w, me))
		require.Equal(t, []string{"1", "2"}, seen[Seat](w, me))

		w.denied(func() *gorm.DB { return w.as(me).Create(&Seat{SpaceID: 3, UserID: 1, Role: "editor"}) })
		w.denied(func() *gorm.DB { return w.as(user(9)).Create(&Seat{SpaceID: 2, UserID: 9, Role: "editor"}) })
		w.affects(1, w.as(me).Create(&Seat{SpaceID: 2, UserID: 9}))
		require.Contains(t, w.denied(func() *gorm.DB { return w.as(me).Delete(&Space{}, 1) }).Rule, "restrict delete")
		w.denied(func() *gorm.DB { return w.as(me).Delete(&Space{}, 3) })
		require.Contains(t, w.denied(func() *gorm.DB { return w.as(me).Create(&Seat{SpaceID: 3}) }).Hint, "rls create some of Space (can update)")
		w.affects(1, w.as(me).Delete(&Space{}, 2))

		// The context is the same before and after the membership ends.
		running := w.as(me)
		w.affects(1, running.Find(&[]Space{}, 3))
		w.exec("DELETE FROM seats WHERE space_id = 3")
		w.affects(0, running.Find(&[]Space{}, 3))

		w.exec("DELETE FROM spaces", "DELETE FROM seats")
		w.affects(1, w.as(me).Create(&Space{OwnerID: 1, Seats: []Seat{{UserID: 5}}}))
	})
}

func TestFoldersInheritAndCyclesGrantNothing(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		drawer := func(id, owner, parent int, inherits bool) *Drawer {
			return &Drawer{ID: id, OwnerID: owner, ParentID: &parent, Inherits: inherits}
		}
		w.seed(&Drawer{ID: 1, OwnerID: 1}, drawer(2, 2, 1, true), drawer(3, 2, 2, true), drawer(4, 2, 3, false), drawer(5, 2, 4, true),
			drawer(6, 2, 7, true), drawer(7, 2, 6, true), drawer(8, 1, 9, true), drawer(9, 2, 8, true))
		for id := 1; id <= 9; id++ {
			w.seed(&Paper{ID: id, OwnerID: 1 + id%2, DrawerID: &id, Notes: "notes"})
		}
		me := user(1)
		require.Equal(t, []string{"1", "2", "3", "8", "9"}, seen[Drawer](w, me))
		require.Equal(t, []string{"1", "2", "3", "8", "9"}, seen[Paper](w, me))

		w.affects(7, w.as(me).Model(&Paper{}).Where("id > 0").Update("title", "hers"))
		w.affects(1, w.as(me).Model(&Paper{ID: 3}).Update("drawer_id", 9))
		w.denied(func() *gorm.DB { return w.as(me).Model(&Paper{ID: 3}).Update("drawer_id", 6) })
		w.denied(func() *gorm.DB { return w.as(me).Model(&Paper{ID: 3}).Update("drawer_id", gorm.Expr("drawer_id - 3")) })
		w.denied(func() *gorm.DB {
			return w.as(me).Create(&[]Paper{{ID: 20, DrawerID: new(3)}, {ID: 21, DrawerID: new(7)}})
		})
		w.merges(1, 1, w.as(me).Save(&[]Paper{{ID: 20, DrawerID: new(3)}, {ID: 2, OwnerID: 1, DrawerID: new(1)}}))
		w.denied(func() *gorm.DB { return w.as(me).Delete(&Paper{}, 3) })
		w.affects(1, w.as(me).Delete(&Paper{}, 2))
	})
}

func TestGroupsInsideGroups(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Circle{ID: 1, UserID: 1}, &Circle{ID: 2}, &Circle{ID: 3}, &Circle{ID: 4}, &Circle{ID: 5})
		w.exec("INSERT INTO circle_circles (outer_id, inner_id) VALUES (2, 1), (3, 2), (2, 3), (4, 5), (5, 4), (1, 4)")
		require.Equal(t, []string{"1", "2", "3"}, seen[Circle](w, user(1)))
	})
}

func TestShareExpiresInARunningContext(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		now := time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
		w.seed(&Paper{ID: 1, Notes: "hidden"}, &Paper{ID: 2}, &Pass{PaperID: 1, TeamID: 7, ExpiresAt: now.Add(time.Hour)}, &Pass{PaperID: 2, TeamID: 8, ExpiresAt: now.Add(time.Hour)})
		db := w.as(user(1).in(7)).Session(&gorm.Session{NowFunc: func() time.Time { return now }})
		var papers []Paper
		w.affects(1, db.Find(&papers))
		require.Equal(t, []Paper{{ID: 1}}, papers)
		now = now.Add(time.Hour)
		w.affects(0, db.Find(&papers))
	})
}

func TestBadRelationsAreRejected(t *testing.T) {
	up := func(levels int, c string) string {
		return strings.Repeat("{Parent: ", levels) + c + strings.Repeat("}", levels)
	}
	deep := func(levels int) string {
		return "read: {$or: [{id: 1}, " + up(11, "{$can: delete}") + "]}, delete: " + up(11, "{$can: update}") +
			", update: {$or: [{id: 1}, " + up(levels-22, `{owner_id: "{{user.id}}"}`) + "]}"
	}
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)
		for rules, want := range map[string]string{
			`Drawer: {rls: {read: {Parnet: {$can: read}}}}`:                                                   `no relation "Parnet" (did you mean "Parent"?)`,
			`Drawer: {rls: {read: {inherits: {$can: read}}}}`:                                                 "is a field",
			`Drawer: {rls: {read: {Parent: true}}}`:                                                           "is a relation",
			`Drawer: {rls: {read: {Parent: {$can: raed}}}}`:                                                   `no action "raed"`,
			`Drawer: {rls: {read: {$can: update}, update: {$can: read}}}`:                                     "on the same row: Drawer.read -> Drawer.update -> Drawer.read",
			`Drawer: {rls: {read: {Parent: {$none: {$can: read}}}}}`:                                          "under a negation",
			`Drawer: {rls: {read: {Parent: {$every: {$can: read}}}}}`:                                         "under a negation",
			`Drawer: {rls: {read: {$or: [{Parent: {$can: read}}, {Parent: {Parent: {$can: read}}}]}}}`:        "more than one path (Parent and Parent.Parent)",
			`Circle: {rls: {read: {$and: [{Circles: {$can: read, id: 1}}, {Circles: {$can: read, id: 2}}]}}}`: "two related rows",
			`Drawer: {rls: {` + deep(31) + `}}`:                                                               "the limit is 30",
			`Drawer: {rls: {read: {owner_id: {$gt: "{{now}}"}}}}`:                                             "holds a time",
			`Drawer: {rls: {read: {Parent.inherits: true}}}`:                                                  "{Parent: {inherits: ...}}",
			`Pass: {rls: {read: {expires_at: {$gt: now}}}}`:                                                   `write "{{now}}"`,
			`Drawer: {restrict: {write: false}}`:                                                              `no action "write"`,
			`Paper: {relations: {Passes: {entity: Pass, keys: {title: paper_id}}}}`:                           "cannot equal",
			`Paper: {relations: {Drawer: {entity: Drawer, keys: {drawer_id: id}}}}`:                           "already",
		} {
			err := plugin.SetPolicy(policyOf(t, "entities:\n  "+rules))
			require.ErrorContains(t, err, want, rules)
			require.Regexp(t, `:\d+: entity`, err.Error(), "it names the line")
		}
		w.seed(&Drawer{ID: 1, OwnerID: 1}, &Paper{ID: 1, DrawerID: new(1)})
		require.Equal(t, []string{"1"}, seen[Drawer](w, user(1)), "the policy in force stays")

		// What is just within the limit runs, also in a write's checks and a subquery.
		for _, rules := range []string{
			`Drawer: {rls: {` + deep(30) + `}, check: {$can: read}}`,
			`Drawer: {rls: {read: {$or: [{id: 1}, {Parent: {Parent: {$can: delete}}}, {Parent: {$can: read}}]}, update: {$can: read},
    delete: {$or: [{Parent: {owner_id: "{{user.id}}"}}, {Parent: {$can: delete}}]}}, check: {$can: read}}`,
		} {
			require.NoError(t, plugin.SetPolicy(policyOf(t, "entities:\n  "+rules)))
			require.Equal(t, []string{"1"}, seen[Drawer](w, user(1)))
			w.affects(1, w.as(user(1)).Model(&Drawer{}).Where("id IN (SELECT * FROM (SELECT id FROM drawers WHERE id = 1) AS one)").Update("inherits", true))
			w.merges(0, 1, w.as(user(1)).Save(&[]Drawer{{ID: 1, OwnerID: 1}}))
		}
	})
}

func TestDeleteWithTheMembershipThatGrantsIt(t *testing.T) {
	const policy = `
entities:
  Space:
    rls: {read: true, delete: {Seats: {user_id: "{{user.id}}", role: head}}}
  Seat:
    rls: {read: true, delete: {Space: {$can: delete}}}
  Hold:
    relations: {Space: {entity: Space, keys: {subject_id: id}}}
    rls: {delete: {Space: {$can: delete}}}
`
	each(t, archiveConfig(t, policy), func(t *testing.T, w *world) {
		w.seed(&Space{ID: 99, Seats: []Seat{{UserID: 2, Role: "head"}, {UserID: 1}}, Holds: []Hold{{}}})
		for id := 1; id <= 8; id++ { // GORM takes the associations in any order
			w.seed(&Space{ID: id, Seats: []Seat{{UserID: 1, Role: "head"}, {UserID: 3}}, Holds: []Hold{{}}})
			w.denied(func() *gorm.DB { return w.as(user(1)).Select(clause.Associations).Delete(&[]Space{{ID: id}, {ID: 99}}) })
			w.affects(1, w.as(user(1)).Select(clause.Associations).Delete(&Space{ID: id}))
			require.Equal(t, []string{"99", "99"}, column[Seat](t, w.plain, "space_id"))
			require.Equal(t, []string{"99"}, column[Hold](t, w.plain, "subject_id"))
		}
	})
}

func TestCanCreateTakesTheKeyOfAnAssociation(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 1}, &Drawer{ID: 2, OwnerID: 2})
		plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)
		for id, want := range map[int]bool{1: true, 2: false} {
			answer, err := plugin.Can(user(1).ctx(), "create", &Paper{Drawer: &Drawer{ID: id}})
			require.NoError(t, err)
			require.Equal(t, want, answer.Allowed)
		}
	})
}
