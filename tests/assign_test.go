package tests

import (
	"slices"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// owners holds the three owner fields of a Task.
type owners struct{ user, team, reviewer uuid.UUID }

func (o owners) applyTo(row *Task) *Task {
	row.OwningUserID, row.OwningTeamID, row.ReviewerID = ref(o.user), ref(o.team), ref(o.reviewer)
	return row
}

func (o owners) columns() map[string]any {
	return map[string]any{"owning_user_id": ref(o.user), "owning_team_id": ref(o.team), "reviewer_id": ref(o.reviewer)}
}

func (o owners) assertStored(t *testing.T, w *world) {
	t.Helper()
	got := stored[Task](w)
	assert.Equal(t, o.columns(), map[string]any{
		"owning_user_id": got.OwningUserID, "owning_team_id": got.OwningTeamID, "reviewer_id": got.ReviewerID,
	})
}

// assignLevels rises from none; no level allows what needs "never".
var assignLevels = []string{"none", "USER", "TEAM", "SYSTEM"}

// atEveryAssignLevel runs test for Alice, who is in red and green and reaches
// every row, so that her assign level alone decides.
func atEveryAssignLevel(w *world, name, needs string, test func(t *testing.T, w *world, db *gorm.DB, allowed bool)) {
	for i, level := range assignLevels {
		who := user(alice).in(red).in(green).crud("Task", "SYSTEM")
		if level != "none" {
			who = who.can("Task", "ASSIGN_"+level)
		}
		w.run(name+"/"+level, func(t *testing.T, w *world) {
			test(t, w, w.as(who), slices.Contains(assignLevels[:i+1], needs))
		})
	}
}

func TestAssignOnCreate(t *testing.T) {
	cases := []struct {
		name  string
		row   owners
		needs string
	}{
		{"herself", owners{user: alice}, "none"},
		{"herself twice", owners{user: alice, reviewer: alice}, "none"},
		{"another user", owners{user: bob}, "USER"},
		{"another reviewer", owners{user: alice, reviewer: bob}, "USER"},
		{"her team", owners{user: alice, team: red}, "TEAM"},
		{"her team alone", owners{team: red}, "TEAM"},
		{"another user in her team", owners{user: bob, team: green}, "TEAM"},
		{"another team", owners{user: alice, team: blue}, "SYSTEM"},
		{"strangers throughout", owners{bob, blue, carol}, "SYSTEM"},
	}
	ways := map[string]func(*gorm.DB, owners) *gorm.DB{
		"struct": func(db *gorm.DB, o owners) *gorm.DB { return db.Create(o.applyTo(&Task{})) },
		"map":    func(db *gorm.DB, o owners) *gorm.DB { return db.Model(&Task{}).Create(o.columns()) },
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for _, c := range cases {
			for way, create := range ways {
				atEveryAssignLevel(w, c.name+"/"+way, c.needs, func(t *testing.T, w *world, db *gorm.DB, allowed bool) {
					if !allowed {
						w.denied(func() *gorm.DB { return create(db, c.row) })
						return
					}
					w.affects(1, create(db, c.row))
					c.row.assertStored(t, w)
				})
			}
		}
	})
}

func TestAssignOnUpdate(t *testing.T) {
	cases := []struct {
		name     string
		from, to owners
		needs    string
	}{
		{"nothing changes", owners{bob, blue, carol}, owners{bob, blue, carol}, "none"},
		{"claim an unset owner", owners{team: blue}, owners{user: alice, team: blue}, "none"},
		{"claim an unset reviewer", owners{user: bob}, owners{user: bob, reviewer: alice}, "none"},
		{"fill an unset reviewer", owners{user: alice}, owners{user: alice, reviewer: bob}, "USER"},
		{"displace the owner", owners{user: bob}, owners{user: alice}, "USER"},
		{"displace the reviewer", owners{user: alice, reviewer: bob}, owners{user: alice, reviewer: alice}, "USER"},
		{"remove the reviewer", owners{user: alice, reviewer: bob}, owners{user: alice}, "USER"},
		{"hand over", owners{user: alice}, owners{user: bob}, "USER"},
		{"hand over inside another team", owners{user: bob, team: blue}, owners{user: carol, team: blue}, "USER"},
		{"leave it to the team", owners{user: bob, team: red}, owners{team: red}, "USER"},
		{"join her team", owners{user: alice}, owners{user: alice, team: red}, "TEAM"},
		{"move between her teams", owners{user: alice, team: red}, owners{user: alice, team: green}, "TEAM"},
		{"leave her team", owners{user: alice, team: red}, owners{user: alice}, "TEAM"},
		{"swap user for team", owners{user: alice}, owners{team: red}, "TEAM"},
		{"move to another team", owners{user: alice, team: red}, owners{user: alice, team: blue}, "SYSTEM"},
		{"drop the only user", owners{user: alice}, owners{}, "never"},
		{"drop the only team", owners{team: red}, owners{}, "never"},
		{"drop both", owners{user: alice, team: red}, owners{}, "never"},
		{"keep only a reviewer", owners{user: alice, reviewer: bob}, owners{reviewer: bob}, "never"},
	}
	ways := map[string]func(db *gorm.DB, row *Task, from, to owners) *gorm.DB{
		"Save": func(db *gorm.DB, row *Task, _, to owners) *gorm.DB { return db.Save(to.applyTo(row)) },
		"changed columns": func(db *gorm.DB, row *Task, from, to owners) *gorm.DB {
			changes := map[string]any{"done": true}
			for name, id := range to.columns() {
				if !assert.ObjectsAreEqual(id, from.columns()[name]) {
					changes[name] = id
				}
			}
			return db.Model(&Task{}).Where("id = ?", row.ID).Updates(changes)
		},
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for _, c := range cases {
			for way, update := range ways {
				atEveryAssignLevel(w, c.name+"/"+way, c.needs, func(t *testing.T, w *world, db *gorm.DB, allowed bool) {
					row := c.from.applyTo(task("row", nobody, nobody))
					w.seed(row)
					if !allowed {
						w.denied(func() *gorm.DB { return update(db, row, c.from, c.to) })
						return
					}
					w.affects(1, update(db, row, c.from, c.to))
					c.to.assertStored(t, w)
				})
			}
		}
	})
}

func TestOwnerChangeIsSeenHoweverWritten(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		row := task("own", alice, nobody)
		w.seed(row)
		db := w.as(user(alice).crud("Task", "USER")).Model(&Task{}).Where("id = ?", row.ID).Session(&gorm.Session{})

		for _, name := range []string{"OwningUserID", "owning_user_id"} {
			for _, value := range []any{bob, &bob, bob.String()} {
				w.denied(func() *gorm.DB { return db.Update(name, value) })
				w.denied(func() *gorm.DB { return db.UpdateColumn(name, value) })
			}
		}
		w.denied(func() *gorm.DB { return db.Updates(Task{ReviewerID: &bob}) })
		w.denied(func() *gorm.DB { return db.Updates(struct{ OwningUserID uuid.UUID }{bob}) })

		// These may be denied or found unscopable, but never written.
		w.unchanged(func() {
			var refusal *gormown.Error
			assert.ErrorAs(t, db.Update("OWNING_USER_ID", bob).Error, &refusal)
			assert.ErrorAs(t, db.Update("owning_user_id", gorm.Expr("?", bob)).Error, &refusal)
			assert.ErrorAs(t, db.Updates(map[string]any{"OwningUserID": alice, "owning_user_id": bob}).Error, &refusal)
		})
	})
}

func TestZeroOwnerIsUnset(t *testing.T) {
	each(t, governing(&Task{}, &Ticket{}), func(t *testing.T, w *world) {
		row, ticket := task("own", alice, nobody), &Ticket{DeskID: 3}
		w.seed(row, ticket)

		db := w.as(user(alice).crud("Task", "SYSTEM").can("Task", "ASSIGN_SYSTEM"))
		w.denied(func() *gorm.DB { return db.Model(row).Update("owning_user_id", uuid.Nil) })

		agent := user(7).in(3).crud("Ticket", "TEAM")
		w.denied(func() *gorm.DB {
			return w.as(agent.can("Ticket", "ASSIGN_SYSTEM")).Model(&Ticket{ID: ticket.ID}).Update("desk_id", 0)
		})
		w.affects(1, w.as(agent).Model(&Ticket{ID: ticket.ID}).Update("agent_id", 7))
		assert.Equal(t, Ticket{ID: ticket.ID, AgentID: 7, DeskID: 3}, stored[Ticket](w))
	})
}

func TestAssignDoesNotExtendReach(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		own, his := task("own", alice, nobody), task("his", bob, nobody)
		w.seed(own, his)
		db := w.as(user(alice).crud("Task", "USER").can("Task", "ASSIGN_SYSTEM"))

		// The stored row is judged, and not the row as it would become.
		w.missed(func() *gorm.DB { return db.Model(his).Update("owning_user_id", alice) })

		w.affects(1, db.Model(own).Update("owning_user_id", carol))
		assert.Equal(t, &carol, stored[Task](w, "title = 'own'").OwningUserID)
		assert.Empty(t, column[Task](t, db, "title"), "the row has left her reach")
		w.missed(func() *gorm.DB { return db.Model(own).Update("owning_user_id", alice) })
	})
}

// Message belongs to both of its ends.
type Message struct {
	gormown.BaseEntity
	SenderID   uuid.UUID `owninguser:"true"`
	ReceiverID uuid.UUID `owninguser:"true"`
	Body       string
}

func TestMessage(t *testing.T) {
	each(t, governing(&Message{}), func(_ *testing.T, w *world) {
		for name, end := range map[string]uuid.UUID{"sender": alice, "receiver": bob} {
			w.run(name, func(t *testing.T, w *world) {
				sender := user(alice).crud("Message", "USER")
				hello := func() *Message { return &Message{SenderID: alice, ReceiverID: bob, Body: "hello"} }
				w.denied(func() *gorm.DB { return w.as(sender).Create(hello()) })
				w.affects(1, w.as(sender.can("Message", "ASSIGN_USER")).Create(hello()))
				msg := stored[Message](w)
				assert.Equal(t, &alice, msg.OwningUserID, "a BaseEntity always has a user or a team")

				outsider := w.as(user(carol).in(red).crud("Message", "TEAM"))
				assert.Empty(t, column[Message](t, outsider, "body"))
				w.missed(func() *gorm.DB { return outsider.Delete(&msg) })
				assert.Len(t, column[Message](t, w.as(user(carol).can("Message", "READ_SYSTEM")), "body"), 1)

				db := w.as(user(end).crud("Message", "USER"))
				w.affects(1, db.First(&msg))
				msg.Body = "edited"
				w.affects(1, db.Save(&msg))
				assert.Equal(t, "edited", stored[Message](w).Body)
				w.affects(1, db.Delete(&msg))
				assert.Empty(t, w.snapshot())
			})
		}
	})
}

// FriendRequest is always from its creator, and to a receiver chosen once.
type FriendRequest struct {
	gormown.BaseEntity
	OwningUserID *uuid.UUID `gorm:"type:uuid" uireadonly:"true"`
	ReceiverID   uuid.UUID  `owninguser:"true" uicreateonly:"true"`
	Accepted     bool
}

func TestFriendRequest(t *testing.T) {
	member := func(id uuid.UUID) caller {
		return user(id).crud("FriendRequest", "USER").can("FriendRequest", "ASSIGN_SYSTEM")
	}
	each(t, governing(&FriendRequest{}), func(_ *testing.T, w *world) {
		for name, request := range map[string]any{
			"no issuer":              &FriendRequest{ReceiverID: bob},
			"forged issuer":          &FriendRequest{OwningUserID: ref(carol), ReceiverID: bob},
			"forged embedded issuer": &FriendRequest{BaseEntity: owned(carol, nobody), ReceiverID: bob},
			"forged issuer in a map": map[string]any{"owning_user_id": carol, "receiver_id": bob},
			"a team and no issuer":   &FriendRequest{BaseEntity: owned(nobody, red), ReceiverID: bob},
		} {
			w.run(name, func(t *testing.T, w *world) {
				w.affects(1, w.as(member(alice)).Model(&FriendRequest{}).Create(request))
				got := stored[FriendRequest](w)
				assert.Equal(t, &alice, got.OwningUserID)
				assert.Equal(t, bob, got.ReceiverID)
			})
		}

		w.run("the receiver needs assign", func(_ *testing.T, w *world) {
			db := w.as(user(alice).crud("FriendRequest", "USER"))
			w.denied(func() *gorm.DB { return db.Create(&FriendRequest{ReceiverID: bob}) })
		})

		w.run("accepting", func(t *testing.T, w *world) {
			sent := FriendRequest{ReceiverID: bob}
			w.affects(1, w.as(member(alice)).Create(&sent))
			require.Equal(t, &alice, sent.OwningUserID)
			row := func() *FriendRequest { return &FriendRequest{BaseEntity: keyed(sent.ID)} }

			for _, id := range []uuid.UUID{alice, bob} {
				w.denied(func() *gorm.DB { return w.as(member(id)).Model(row()).Update("owning_user_id", carol) })
				w.denied(func() *gorm.DB { return w.as(member(id)).Model(row()).Update("receiver_id", carol) })
			}
			w.missed(func() *gorm.DB { return w.as(member(carol)).Model(row()).Update("accepted", true) })

			db := w.as(user(bob).can("FriendRequest", "READ_USER", "UPDATE_USER"))
			var received FriendRequest
			w.affects(1, db.First(&received))
			received.Accepted = true
			w.affects(1, db.Save(&received))
			got := stored[FriendRequest](w)
			assert.Equal(t, []any{true, &alice, bob}, []any{got.Accepted, got.OwningUserID, got.ReceiverID})
		})
	})
}
