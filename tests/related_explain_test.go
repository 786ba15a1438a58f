package tests

import (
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

func drawerIn(id, owner, parent int) *Drawer {
	return &Drawer{ID: id, OwnerID: owner, ParentID: &parent, Inherits: true}
}

// grantedThrough returns the path of an allowed action, with a line for each row.
func grantedThrough(w *world, who caller, action string, target any) (lines []string) {
	w.t.Helper()
	x, err := askPlugin(w).Explain(who.ctx(), action, target)
	require.NoError(w.t, err)
	require.True(w.t, x.Allowed, x.Reason)
	for _, row := range x.Path {
		lines = append(lines, fmt.Sprint(row.Depth, " ", row.Relation, " ", row.Entity, " ", strings.TrimPrefix(fmt.Sprint(row.Key), "map")))
	}
	return lines
}

func TestExplainShowsThePathThatGranted(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		soon, past := time.Now().Add(time.Hour), time.Now().Add(-time.Hour)
		w.seed(drawerIn(1, 1, 3), drawerIn(2, 2, 1), drawerIn(3, 2, 2), drawerIn(6, 2, 7), drawerIn(7, 2, 6),
			&Paper{ID: 1, OwnerID: 1, DrawerID: new(3)}, &Paper{ID: 2, DrawerID: new(6)},
			&Pass{ID: 1, PaperID: 2, TeamID: 7, ExpiresAt: past}, &Pass{ID: 2, PaperID: 2, TeamID: 8, ExpiresAt: soon}, &Pass{ID: 3, PaperID: 2, TeamID: 7, ExpiresAt: soon},
			&Space{ID: 1, OwnerID: 1}, &Space{ID: 2, OwnerID: 2},
			&Seat{ID: 1, SpaceID: 2, UserID: 1, Role: "editor", DeletedAt: gorm.DeletedAt{Time: past, Valid: true}},
			&Seat{ID: 2, SpaceID: 2, UserID: 1, Role: "editor"}, &Seat{ID: 3, SpaceID: 1, UserID: 1})
		me, up := user(1).in(7), []string{"1 Drawer Drawer [ID:3]", "2 Parent Drawer [ID:2]", "3 Parent Drawer [ID:1]"}

		require.Equal(t, up, grantedThrough(w, me, "read", &Paper{ID: 1}))
		require.Equal(t, up, grantedThrough(w, me, "delete", &Paper{ID: 1}))
		require.Equal(t, up, grantedThrough(w, me, "create", &Paper{DrawerID: new(3)}))
		require.Equal(t, up, grantedThrough(w, me, "update", gormown.Change{Row: &Paper{ID: 1}, Set: map[string]any{"drawer_id": 2}}))
		require.Equal(t, []string{"1 Passes Pass [ID:3]"}, grantedThrough(w, me, "read", &Paper{ID: 2}))
		require.Equal(t, []string{"1 Space Space [ID:2]", "2 Seats Seat [ID:2]"}, grantedThrough(w, me, "read", &Seat{ID: 2}))
		require.Empty(t, grantedThrough(w, me, "read", &Space{ID: 1}), "the owner needs no seat")
		require.Empty(t, grantedThrough(w, me, "read", "Paper"))

		x, err := askPlugin(w).Explain(me.ctx(), "update", &Paper{ID: 2})
		require.NoError(t, err)
		require.False(t, x.Allowed, "its drawers form a cycle")
		require.Empty(t, x.Path)

		// Circle 5 contains itself through 2, a dead end in 6, and circle 1 both through 2 and 3 and through 4.
		w.seed(&Circle{ID: 1, UserID: 1}, &Circle{ID: 2}, &Circle{ID: 3}, &Circle{ID: 4}, &Circle{ID: 5}, &Circle{ID: 6}, &Circle{ID: 7})
		w.exec("INSERT INTO circle_circles (outer_id, inner_id) VALUES (7, 5), (5, 2), (2, 5), (5, 6), (2, 3), (3, 1), (5, 4), (4, 1)")
		require.Equal(t, []string{
			"1 Circles circle_circles [InnerID:5 OuterID:7]", "2 Circles Circle [ID:5]",
			"3 Circles circle_circles [InnerID:4 OuterID:5]", "4 Circles Circle [ID:4]",
			"5 Circles circle_circles [InnerID:1 OuterID:4]", "6 Circles Circle [ID:1]",
		}, grantedThrough(w, me, "read", &Circle{ID: 7}))

		require.NoError(t, askPlugin(w).SetPolicy(policyOf(t, `
entities:
  Space: {rls: {read: {Seats: {user_id: "{{user.id}}"}, $nor: [{Holds: {$none: true}}]}}}
  Seat: {parent: Space}`)))
		w.seed(&Hold{ID: 4, SubjectID: 2, SubjectType: "papers"}, &Hold{ID: 5, SubjectID: 2, SubjectType: "spaces"})
		require.ElementsMatch(t, []string{"1 parent Space [ID:2]", "2 Seats Seat [ID:2]", "2 Holds Hold [ID:5]"}, grantedThrough(w, me, "read", &Seat{ID: 2}))
	})
}

// Binder is a tree with uuids for keys.
type Binder struct {
	gormown.BaseEntity
	OuterID *uuid.UUID `gorm:"type:uuid"`
	Outer   *Binder
}

func TestPathFollowsUUIDs(t *testing.T) {
	cfg := governing(&Binder{})
	cfg.Policy = policyOf(t, "entities: {Binder: {rls: {read: {Outer: {$can: read}}}}}")
	each(t, cfg, func(t *testing.T, w *world) {
		top := &Binder{BaseEntity: owned(alice, nobody)}
		middle := &Binder{BaseEntity: owned(bob, nobody), OuterID: &top.ID}
		bottom := &Binder{BaseEntity: owned(bob, nobody), OuterID: &middle.ID}
		w.seed(top, middle, bottom)
		x, err := askPlugin(w).Explain(user(alice).can("Binder", "READ_USER").ctx(), "read", bottom)
		require.NoError(t, err)
		require.Equal(t, []gormown.PathRow{
			{Relation: "Outer", Entity: "Binder", Key: map[string]any{"ID": middle.ID.String()}, Depth: 1},
			{Relation: "Outer", Entity: "Binder", Key: map[string]any{"ID": top.ID.String()}, Depth: 2},
		}, x.Path)
	})
}

func TestAskingAboutRelatedRowsTakesOneQuery(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 1}, drawerIn(2, 2, 1), drawerIn(3, 2, 4), drawerIn(4, 2, 3),
			&Pass{PaperID: 3, TeamID: 7, ExpiresAt: time.Now().Add(time.Hour)})
		page := make([]Paper, 120)
		for i := range page {
			page[i] = Paper{ID: i + 1, OwnerID: i % 3, DrawerID: new(1 + i%4)}
		}
		w.seed(&page)
		me, handle := user(1).in(7), w.as(user(1))
		counter := &askCounter{ConnPool: handle.Statement.ConnPool}
		handle.Statement.ConnPool = counter
		plugin := askPlugin(w).In(handle)

		flags, err := plugin.Flags(me.ctx(), page, "read")
		require.NoError(t, err)
		require.Equal(t, 1, counter.queries)
		var deletable []int
		for i, paper := range page {
			mine := *paper.DrawerID <= 2
			want := gormown.Flags{Update: mine, Delete: mine && paper.OwnerID == 1, Actions: map[string]bool{"read": mine || paper.ID == 3}}
			require.Equal(t, want, flags[i], paper.ID)
			if want.Delete {
				deletable = append(deletable, paper.ID)
			}
		}
		var permitted []int
		require.NoError(t, w.as(me).Model(&Paper{}).Scopes(gormown.Permitted("delete")).Order("id").Pluck("id", &permitted).Error)
		require.Equal(t, deletable, permitted)

		for i := range 6 {
			counter.queries = 0
			answer, err := plugin.Can(me.ctx(), "delete", &page[i])
			require.NoError(t, err)
			require.Equal(t, flags[i].Delete, answer.Allowed)
			require.Equal(t, 1, counter.queries)
		}

		counter.queries = 0
		inherited, err := plugin.Fields(me.ctx(), &Paper{ID: 2})
		require.NoError(t, err)
		require.Contains(t, inherited.Readable, "Notes")
		shared, err := plugin.Fields(me.ctx(), &Paper{ID: 3})
		require.NoError(t, err)
		require.Equal(t, []string{"ID", "OwnerID", "DrawerID", "Title"}, shared.Readable)
		require.Empty(t, shared.Updatable)
		require.Equal(t, 2, counter.queries)
	})
}

func TestRestrictOfFalseClosesAnAction(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy = policyOf(t, `
roles: {all: {default: allow-all}}
entities:
  Task:
    actions: [{action: publish, roles: [all]}, {action: pin, roles: [all]}]
    restrict: {delete: false, publish: false, assign: false, pin: {done: true}}`)
	each(t, cfg, func(t *testing.T, w *world) {
		me, row := user(alice, "all"), task("one", alice, nobody)
		w.seed(row)
		for name, open := range map[string]bool{
			"TABLE_Task_DELETE_SYSTEM": false, "TABLE_Task_ASSIGN_SYSTEM": false, "Task.publish": false, "Task.pin": true, "TABLE_Task_UPDATE_SYSTEM": true,
		} {
			roleHas, err := askPlugin(w).RoleHas("all", name)
			require.NoError(t, err)
			holders, _ := holdersOf(w, name)
			require.Equal(t, open, roleHas, name)
			require.Equal(t, open, len(holders) > 0, name)
			require.Equal(t, open, strings.Contains(strings.Join(offered(w, me), " "), name), name)
		}
		refusal := w.denied(func() *gorm.DB { return w.as(me).Delete(row) })
		require.Equal(t, []string{"restrict delete false", "change its restrict"}, []string{refusal.Rule, refusal.Hint})
		refusal = w.denied(func() *gorm.DB { return w.as(me).Model(&Task{BaseEntity: keyed(row.ID)}).Update("owning_user_id", bob) })
		require.Equal(t, []string{"restrict assign false", ""}, []string{refusal.Rule, refusal.Permission})

		require.NoError(t, askPlugin(w).SetPolicy(policyOf(t, "roles: {all: {default: allow-all}}\nentities: {Task: {restrict: {assign: {done: true}}}}")))
		refusal = w.denied(func() *gorm.DB { return w.as(me).Model(&Task{BaseEntity: keyed(row.ID)}).Update("owning_user_id", bob) })
		require.Equal(t, "restrict assign done = true", refusal.Rule)
	})
}

func TestRefusalTellsNothingOfHiddenRelatedRows(t *testing.T) {
	// Space 1 is refused for its hold, and space 2 because the caller is no editor of it.
	const rules = `
entities:
  Space:
    rls: {read: true, delete: {Seats: {user_id: "{{user.id}}", role: editor}}}
    restrict: {delete: {Holds: {$none: {id: {$gt: 0}}}}}
  `
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Space{ID: 1}, &Space{ID: 2}, &Seat{SpaceID: 1, UserID: 1, Role: "editor"}, &Seat{SpaceID: 2, UserID: 1},
			&Hold{ID: 1, SubjectID: 1, SubjectType: "spaces"}, &Hold{ID: 3, SubjectID: 2, SubjectType: "papers"})
		refusals := func(visible string) (held, unseated gormown.Error) {
			require.NoError(t, askPlugin(w).SetPolicy(policyOf(t, rules+visible)))
			refuse := func(id int) gormown.Error {
				refusal := w.denied(func() *gorm.DB { return w.as(user(1)).Delete(&Space{}, id) })
				answer, err := askPlugin(w).Can(user(1).ctx(), "delete", &Space{ID: id})
				require.NoError(t, err)
				require.Equal(t, refusal.Reason+"; "+refusal.Hint, answer.Reason)
				return refusal
			}
			return refuse(1), refuse(2)
		}
		for _, hiding := range []string{
			"",
			"Hold: {rls: {read: {id: 2}}}",
			"Hold: {rls: {read: true}, fields: {SubjectType: {read: false}}}",
			"Seat: {rls: {read: true}, fields: {Role: {read: false}}}",
			"Seat: {rls: {read: {role: editor, id: 9}}}",
		} {
			held, unseated := refusals(hiding)
			require.Equal(t, held, unseated, hiding)
			require.Empty(t, held.Rule, hiding)
			require.Contains(t, held.Reason, "or is refused by the wall restrict delete", hiding)
		}
		held, unseated := refusals("Hold: {rls: {read: {id: 1}}}")
		require.Contains(t, held.Rule, "restrict delete none of Holds")
		require.Empty(t, unseated.Rule)
		held, unseated = refusals(`Seat: {rls: {read: {user_id: "{{user.id}}"}}}`)
		require.NotContains(t, unseated.Reason, "restrict", "the caller sees that they have no such seat")
		require.Contains(t, held.Rule, "restrict delete", "the caller sees that nothing else is in the way")
	})
}

func TestRefusalTellsNothingOfHiddenAncestors(t *testing.T) {
	// Deleting is refused below a drawer that the caller may update. The rls could refuse it too, by rows that may be hidden.
	const rules = `
entities:
  Paper:
    rls: {read: true, delete: {Drawer: {Parent: {Parent: {$none: {owner_id: 5}}}}}}
    restrict: {delete: {Drawer: {$none: {$can: update}}}}
  Drawer:
    rls:
      update: {$or: [{owner_id: "{{user.id}}"}, {Parent: {$can: update}}]}
      read: `
	cfg := archiveConfig(t, archivePolicy)
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 1}, drawerIn(2, 2, 1), drawerIn(3, 2, 2), &Paper{ID: 1, DrawerID: new(3)})
		for readable, named := range map[string]bool{"true": true, "{id: {$in: [1, 2, 3]}}": true, "{id: {$ne: 2}}": false, "{id: {$ne: 1}}": false} {
			policy := policyOf(t, rules+readable)
			require.NoError(t, askPlugin(w).SetPolicy(policy))
			refusal := w.denied(func() *gorm.DB { return w.as(user(1)).Delete(&Paper{}, 1) })
			require.Equal(t, named, strings.HasPrefix(refusal.Rule, "restrict delete"), readable)
		}
	})
}

func TestShadowModeReportsRelations(t *testing.T) {
	found, cfg := &findings{}, archiveConfig(t, archivePolicy)
	cfg.Shadow = gormown.Shadow{All: true, Logger: slog.New(slog.DiscardHandler), Report: func(f gormown.Finding) { found.all = append(found.all, f) }}
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 1}, drawerIn(2, 2, 1), drawerIn(3, 2, 4), drawerIn(4, 2, 3),
			&Paper{ID: 1, OwnerID: 2, DrawerID: new(2)}, &Paper{ID: 2, DrawerID: new(3)}, &Paper{ID: 3, DrawerID: new(3)},
			&Pass{PaperID: 2, TeamID: 7, ExpiresAt: time.Now().Add(time.Hour)}, &Pass{PaperID: 3, TeamID: 7, ExpiresAt: time.Now().Add(-time.Hour)})
		db := w.as(user(1).in(7))
		found.take()
		w.affects(2, db.Where("id < 3").Find(&[]Drawer{}))
		w.affects(2, db.Select("id").Where("id < 3").Limit(5).Find(&[]Paper{}))
		w.affects(1, db.Model(&Paper{ID: 1}).Update("title", "new"))
		w.affects(1, db.Create(&Paper{ID: 4, DrawerID: new(2)}))
		require.Empty(t, found.take())

		w.affects(4, db.Find(&[]Drawer{}))
		w.affects(1, db.Select("id").Find(&[]Paper{}, 3))
		w.affects(1, db.Model(&Paper{ID: 2}).Update("title", "new"))
		w.affects(1, db.Create(&Paper{ID: 5, DrawerID: new(3)}))
		w.affects(1, db.Delete(&Paper{}, 1))
		require.Equal(t, []string{"narrowed read Drawer", "narrowed read Paper", "narrowed update Paper", "refused create PaperDrawerID", "narrowed delete Paper"}, found.take())
	})
}

func TestIndexAdviceCoversRelations(t *testing.T) {
	for _, exempt := range [][]string{nil, {"circle_circles"}} {
		cfg := archiveConfig(t, archivePolicy)
		cfg.Exempt = exempt
		each(t, cfg, func(t *testing.T, w *world) {
			var names []string
			for _, index := range createMissingIndexes(w) {
				require.False(t, index.Optional)
				names = append(names, index.Table+"."+index.Reason[strings.LastIndexByte(index.Reason, ' ')+1:])
			}
			require.Equal(t, []string{
				"circle_circles.inner_id", "circles.user_id", "drawers.owner_id", "drawers.parent_id", "holds.subject_id", "papers.owner_id", "papers.drawer_id",
				"passes.paper_id", "passes.team_id", "seats.space_id", "seats.user_id", "spaces.owner_id",
			}, names)
			require.Empty(t, createMissingIndexes(w))
		})
	}
}

func TestARecursionHasNoLimitOnItsDepth(t *testing.T) {
	cfg := archiveConfig(t, `
entities:
  Drawer:
    rls: {read: true, update: {$or: [{owner_id: "{{user.id}}"}, {Parent: {$can: update}}]}, delete: {$nor: [{$can: update}]}}
`)
	cfg.AuditWrites = func(*gorm.DB, gormown.Write) error { return nil }
	each(t, cfg, func(t *testing.T, w *world) {
		const depth = 1100
		chain := []*Drawer{{ID: 1, OwnerID: 1}}
		for id := 2; id <= depth; id++ {
			chain = append(chain, drawerIn(id, 2, id-1))
		}
		w.seed(&chain)
		w.exec("CREATE INDEX by_parent ON drawers (parent_id)")
		gatherStatistics(w, "drawers")
		db := w.as(user(1))
		require.Len(t, column[Drawer](t, db.Where("id = ?", depth).Scopes(gormown.Permitted("update")), "id"), 1)
		require.Empty(t, column[Drawer](t, db.Where("id = ?", depth).Scopes(gormown.Permitted("delete")), "id"))
		w.denied(func() *gorm.DB { return db.Delete(&Drawer{ID: depth}) })
		w.affects(1, db.Model(&Drawer{ID: depth}).Update("owner_id", 3))
	})
}

func TestPathAtTheLimits(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		chain := []*Drawer{{ID: 1, OwnerID: 1}}
		for id := 2; id <= 1100; id++ {
			chain = append(chain, drawerIn(id, 2, id-1))
		}
		w.seed(&chain)
		w.exec("CREATE INDEX by_parent ON drawers (parent_id)")
		gatherStatistics(w, "drawers")
		require.Len(t, grantedThrough(w, user(1), "read", &Drawer{ID: 200}), 199)
		require.Equal(t, []string{"1 Parent Drawer [ID:1099]"}, grantedThrough(w, user(1), "read", &Drawer{ID: 1100}), "the search stops, and the answer stays")

		// Deep rules can be explained, and their refusals worded.
		deep := strings.Repeat("{Parent: ", 6) + `{owner_id: "{{user.id}}"}` + strings.Repeat("}", 6)
		require.NoError(t, askPlugin(w).SetPolicy(policyOf(t,
			"entities: {Drawer: {rls: {read: "+deep+", delete: {Parent: {inherits: true}}}, restrict: {delete: {$nor: ["+deep+"]}}}}")))
		require.Len(t, grantedThrough(w, user(1), "read", &Drawer{ID: 7}), 6)
		require.Contains(t, w.denied(func() *gorm.DB { return w.as(user(1)).Delete(&Drawer{}, 7) }).Reason, "restrict delete")
	})
}
