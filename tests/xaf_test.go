package tests

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// XAFPayslip has a member, Amount, for rules to tell from the rest of the row.
type XAFPayslip struct {
	gormown.BaseEntity
	Name, Status, Note string
	Amount             int
}

func (XAFPayslip) EntityName() string { return "Payslip" }

var (
	xafDraft  = gormown.Where("status", gormown.OpEq, "draft")
	xafAmount = []string{"Amount"}
)

func xafConfig(roles ...gormown.Role) gormown.Config {
	return gormown.Config{Models: []any{&XAFPayslip{}, &Task{}}, Policy: gormown.Policy{Roles: roles}}
}

func xafRule(allow bool, where gormown.Condition, fields []string, actions ...string) gormown.Rule {
	if allow {
		return gormown.Rule{Allow: actions, Entity: "Payslip", Where: where, Fields: fields}
	}
	return gormown.Rule{Deny: actions, Entity: "Payslip", Where: where, Fields: fields}
}

// xafSeed stores a draft of alice's and a final payslip of bob's.
func xafSeed(w *world) (draft, final *XAFPayslip) {
	draft = &XAFPayslip{BaseEntity: owned(alice, nobody), Name: "first", Status: "draft", Amount: 10}
	final = &XAFPayslip{BaseEntity: owned(bob, nobody), Name: "second", Status: "final", Amount: 20}
	w.seed(draft, final)
	return draft, final
}

// xafSeen returns name and amount of each row that db shows.
func xafSeen(t *testing.T, db *gorm.DB) []string {
	t.Helper()
	var rows []XAFPayslip
	require.NoError(t, db.Find(&rows).Error)
	seen := []string{}
	for _, row := range rows {
		seen = append(seen, fmt.Sprint(row.Name, ":", row.Amount))
	}
	slices.Sort(seen)
	return seen
}

// xafDid reports whether a write changed the database. It may be refused, but not fail.
func xafDid(w *world, write func() *gorm.DB) bool {
	w.t.Helper()
	before := w.snapshot()
	err := write().Error
	did := !assert.ObjectsAreEqual(before, w.snapshot())
	if err != nil {
		requireKind(w.t, err, gormown.ErrDenied)
		require.False(w.t, did, "a refused write left something behind")
	}
	return did
}

func TestXAFDefaults(t *testing.T) {
	cfg := xafConfig(gormown.Role{Name: "absent"}, gormown.Role{Name: "deny", Default: gormown.DenyAll},
		gormown.Role{Name: "read", Default: gormown.ReadOnlyAll}, gormown.Role{Name: "allow", Default: gormown.AllowAll})
	each(t, cfg, func(_ *testing.T, w *world) {
		for _, role := range []string{"absent", "deny", "read", "allow"} {
			w.run(role, func(t *testing.T, w *world) {
				_, final := xafSeed(w)
				w.seed(task("task", bob, red))
				db := w.as(user(carol, role))
				if role == "read" || role == "allow" {
					assert.Equal(t, []string{"first:10", "second:20"}, xafSeen(t, db))
					assert.Equal(t, []string{"task"}, column[Task](t, db, "title"))
				} else {
					w.denied(func() *gorm.DB { return db.Find(&[]XAFPayslip{}) })
				}
				for _, write := range []func() *gorm.DB{
					func() *gorm.DB { return db.Create(&XAFPayslip{Name: "new"}) },
					func() *gorm.DB { return db.Model(final).Update("amount", 1) },
					func() *gorm.DB { return db.Model(final).Update("owning_team_id", blue) },
					func() *gorm.DB { return db.Delete(final) },
				} {
					if role == "allow" {
						assert.True(t, xafDid(w, write))
					} else {
						w.denied(write)
					}
				}
			})
		}
	})
}

// Each level says nothing, allows, denies or does both. The criteria hold on the draft only.
func TestXAFOrderOfPriority(t *testing.T) {
	const silent, allows, denies, both, answers = 0, 1, 2, 3, 4
	levels := []struct {
		where  gormown.Condition
		fields []string
	}{{}, {where: xafDraft}, {fields: xafAmount}, {xafDraft, xafAmount}} // the lowest priority first
	type setup struct {
		fallback gormown.Default
		says     [4]int
	}
	var roles []gormown.Role
	setups := map[string]setup{}
	for n := range 2 * answers * answers * answers * answers {
		s := setup{[]gormown.Default{gormown.DenyAll, gormown.AllowAll}[n%2], [4]int{n >> 1 & 3, n >> 3 & 3, n >> 5 & 3, n >> 7 & 3}}
		role, spoken := gormown.Role{Name: fmt.Sprint(s), Default: s.fallback}, 0
		for i, says := range s.says {
			for _, effect := range []int{denies, allows} {
				if says&effect != 0 {
					role.Rules = append(role.Rules, xafRule(effect == allows, levels[i].where, levels[i].fields, "read", "write"))
				}
			}
			spoken += min(says, 1)
		}
		if spoken <= 2 || spoken == len(levels) && !slices.Contains(s.says[:], both) { // every pair, and every full stack
			roles, setups[role.Name] = append(roles, role), s
		}
	}
	want := func(s setup, draft, amount bool) bool {
		for i, level := range slices.Backward(levels) {
			if s.says[i] != silent && (draft || level.where.Op == "") && (amount || level.fields == nil) {
				return s.says[i] == allows
			}
		}
		return s.fallback == gormown.AllowAll
	}
	each(t, xafConfig(roles...), func(t *testing.T, w *world) {
		draft, final := xafSeed(w)
		value := 100
		for name, s := range setups {
			db := w.as(user(carol, name))
			var rows []XAFPayslip
			if err := db.Find(&rows).Error; err != nil {
				requireKind(t, err, gormown.ErrDenied)
			}
			for _, row := range []*XAFPayslip{draft, final} {
				whole, member := want(s, row == draft, false), want(s, row == draft, true)
				about := name + " on the " + row.Status
				i := slices.IndexFunc(rows, func(r XAFPayslip) bool { return r.ID == row.ID })
				require.Equal(t, whole || member, i >= 0, "%s: found", about)
				require.Equal(t, whole, i >= 0 && rows[i].Name != "", "%s: name read", about)
				require.Equal(t, member, i >= 0 && rows[i].Amount != 0, "%s: amount read", about)

				value++
				for column, v := range map[string]any{"amount": value, "note": fmt.Sprint(value)} {
					if err := db.Model(&XAFPayslip{BaseEntity: keyed(row.ID)}).Update(column, v).Error; err != nil {
						requireKind(t, err, gormown.ErrDenied)
					}
				}
				now := stored[XAFPayslip](w, row.ID)
				require.Equal(t, whole, now.Note == fmt.Sprint(value), "%s: note written", about)
				require.Equal(t, member, now.Amount == value, "%s: amount written", about)
			}
		}
	})
}

func TestXAFCreateAndDelete(t *testing.T) {
	var none gormown.Condition
	cfg := xafConfig(
		gormown.Role{Name: "all but payslips", Default: gormown.AllowAll, Rules: []gormown.Rule{xafRule(false, none, nil, "create", "delete")}},
		gormown.Role{Name: "all but drafts", Default: gormown.AllowAll, Rules: []gormown.Rule{xafRule(false, xafDraft, nil, "create", "delete")}},
		gormown.Role{Name: "only drafts", Rules: []gormown.Rule{xafRule(true, xafDraft, nil, "create", "delete"), xafRule(false, none, nil, "create", "delete")}},
		gormown.Role{Name: "amounts on drafts", Default: gormown.AllowAll, Rules: []gormown.Rule{
			xafRule(false, none, xafAmount, "create"), xafRule(true, xafDraft, xafAmount, "create"),
		}},
	)
	each(t, cfg, func(_ *testing.T, w *world) {
		for role, want := range map[string][]string{"all but payslips": nil, "all but drafts": {"final"}, "only drafts": {"draft"}} {
			w.run(role, func(t *testing.T, w *world) {
				draft, final := xafSeed(w)
				db := w.as(user(carol, role))
				for _, row := range []*XAFPayslip{draft, final} {
					allowed := slices.Contains(want, row.Status)
					assert.Equal(t, allowed, xafDid(w, func() *gorm.DB { return db.Create(&XAFPayslip{Status: row.Status}) }))
					assert.Equal(t, allowed, xafDid(w, func() *gorm.DB { return db.Delete(row) }))
				}
			})
		}
		w.run("members", func(t *testing.T, w *world) {
			db := w.as(user(carol, "amounts on drafts"))
			assert.Equal(t, "Amount", w.denied(func() *gorm.DB { return db.Create(&XAFPayslip{Status: "final", Amount: 1}) }).Field)
			w.affects(2, db.Create([]*XAFPayslip{{Name: "a", Status: "final"}, {Name: "b", Status: "draft", Amount: 1}}))
			assert.Equal(t, []string{"a:0", "b:1"}, xafSeen(t, w.plain))
		})
	})
}

func TestXAFMemberAllowedOnADeniedRow(t *testing.T) {
	cfg := xafConfig(gormown.Role{Name: "auditor", Default: gormown.AllowAll, Rules: []gormown.Rule{
		xafRule(false, xafDraft, nil, "read", "write", "delete"), xafRule(true, gormown.Condition{}, xafAmount, "read", "update"),
	}})
	each(t, cfg, func(t *testing.T, w *world) {
		draft, _ := xafSeed(w)
		db := w.as(user(carol, "auditor"))
		var row XAFPayslip
		require.NoError(t, db.Take(&row, draft.ID).Error)
		assert.Equal(t, XAFPayslip{BaseEntity: keyed(draft.ID), Amount: 10}, row)
		assert.Empty(t, xafSeen(t, db.Where("status = 'draft'")))
		assert.Equal(t, []string{":10"}, xafSeen(t, db.Where("name IS NULL")))

		row.Amount = 11
		w.affects(1, db.Save(&row))
		now := stored[XAFPayslip](w, draft.ID)
		assert.Equal(t, []any{"first", "draft", 11, &alice}, []any{now.Name, now.Status, now.Amount, now.OwningUserID})
		assert.False(t, now.CreatedAt.IsZero())

		row.Name = "first" // its stored value, which must not be open to guessing
		w.denied(func() *gorm.DB { return db.Save(&row) })
		w.denied(func() *gorm.DB {
			return db.Model(&XAFPayslip{BaseEntity: keyed(draft.ID)}).Update("owning_user_id", carol)
		})
		w.denied(func() *gorm.DB { return db.Delete(&XAFPayslip{}, draft.ID) })
	})
}

func xafTwoRoles() gormown.Config {
	return xafConfig(
		gormown.Role{Name: "employee", Permissions: user(nil).crud("Payslip", "USER").Roles},
		gormown.Role{Name: "clerk", Default: gormown.AllowAll, Rules: []gormown.Rule{xafRule(false, gormown.Condition{}, xafAmount, "read", "write")}},
		gormown.Role{Name: "idle"},
	)
}

func TestXAFRolesAreEvaluatedAlone(t *testing.T) {
	each(t, xafTwoRoles(), func(_ *testing.T, w *world) {
		for _, roles := range [][]string{{"employee", "clerk"}, {"clerk", "idle", "employee"}} {
			w.run(fmt.Sprint(roles), func(t *testing.T, w *world) {
				own, others := xafSeed(w)
				db := w.as(user(alice, roles...))
				assert.Equal(t, []string{"first:10", "second:0"}, xafSeen(t, db))
				var sum int
				require.NoError(t, db.Model(&XAFPayslip{}).Select("sum(amount)").Scan(&sum).Error)
				assert.Equal(t, 10, sum)

				w.affects(1, db.Model(own).Update("amount", 11))
				w.denied(func() *gorm.DB { return db.Model(others).Update("amount", 21) })
				var rows []XAFPayslip
				require.NoError(t, db.Find(&rows).Error)
				rows[0].Name, rows[1].Name = "saved", "saved"
				w.merges(0, 2, db.Save(&rows))
				assert.Equal(t, []string{"saved:11", "saved:20"}, xafSeen(t, w.plain))
			})
		}
	})
}

func TestXAFRequireAllRoles(t *testing.T) {
	cfg := xafTwoRoles()
	cfg.Policy.RequireAllRoles = true
	each(t, cfg, func(t *testing.T, w *world) {
		own, others := xafSeed(w)
		assert.Equal(t, []string{"first:10"}, xafSeen(t, w.as(user(alice, "employee"))))
		assert.Equal(t, []string{"first:0", "second:0"}, xafSeen(t, w.as(user(alice, "clerk"))))
		for _, roles := range [][]string{nil, {"clerk", "idle"}} {
			w.denied(func() *gorm.DB { return w.as(user(alice, roles...)).Find(&[]XAFPayslip{}) })
		}

		db := w.as(user(alice, "employee", "clerk"))
		assert.Equal(t, []string{"first:0"}, xafSeen(t, db))
		w.denied(func() *gorm.DB { return db.Model(own).Update("amount", 11) })
		w.missed(func() *gorm.DB { return db.Model(others).Update("name", "renamed") })
		w.affects(1, db.Model(own).Update("name", "renamed"))
		assert.Equal(t, []string{"renamed:10", "second:20"}, xafSeen(t, w.plain))
	})
}

func TestXAFMissingAttributeLiftsNoDenial(t *testing.T) {
	mine := gormown.Where("status", gormown.OpEq, gormown.UserData("status"))
	cfg := xafConfig(
		gormown.Role{Name: "denied", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{xafRule(false, mine, xafAmount, "read")}},
		gormown.Role{Name: "allowed", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{
			xafRule(false, gormown.Condition{}, xafAmount, "read"), xafRule(true, mine, xafAmount, "read"),
		}},
	)
	each(t, cfg, func(t *testing.T, w *world) {
		xafSeed(w)
		for role, want := range map[string][]string{"denied": {"first:0", "second:20"}, "allowed": {"first:10", "second:0"}} {
			who := user(carol, role)
			assert.Equal(t, []string{"first:0", "second:0"}, xafSeen(t, w.as(who)), role)
			who.Attrs = map[string]any{"status": "draft"}
			assert.Equal(t, want, xafSeen(t, w.as(who)), role)
		}
	})
}
