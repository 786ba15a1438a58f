package tenants

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/gormown/gormown"
)

// grant asks whether a caller may give roles to a user who joins their organization, and to one who is in it already.
func (r *run) grant(by caller, roles ...string) (joining, present error) {
	plain := gormown.Principal{UserID: by.user, OrganizationID: by.org}
	with := plain
	with.Roles = roles
	return r.main.plugin.MayGrant(by.context(), gormown.Principal{}, with), r.main.plugin.MayGrant(by.context(), plain, with)
}

func (r *run) mustGrant(claim string, by caller, roles ...string) {
	joining, present := r.grant(by, roles...)
	r.same(claim, by, roles, []error{nil, nil}, []error{joining, present})
}

// impartial reports whether a condition is the same for all roles and organizations.
func impartial(c gormown.Condition) bool {
	text := c.String()
	return !strings.Contains(text, "can") && !strings.Contains(text, "organization")
}

// withImpartialWalls drops the walls that let a role do what allow-all cannot, or reach public rows that other users
// do not: giving such a role is rightly refused. Grants keep their conditions.
func withImpartialWalls(policy gormown.Policy) gormown.Policy {
	policy.Entities = slices.Clone(policy.Entities)
	for i := range policy.Entities {
		e := &policy.Entities[i]
		if !impartial(e.Public) {
			e.Public = gormown.Where("open", gormown.OpEq, 1)
		}
		for _, wall := range []*gormown.Condition{&e.Require, &e.Check} {
			if !impartial(*wall) {
				*wall = gormown.Condition{}
			}
		}
		e.Restrict = maps.Clone(e.Restrict)
		maps.DeleteFunc(e.Restrict, func(_ string, c gormown.Condition) bool { return !impartial(c) })
		e.Fields = those(e.Fields, func(f gormown.FieldPolicy) bool { return impartial(f.Read) && impartial(f.Write) })
	}
	return policy
}

func TestWhoHoldsAllOfAnOrganizationGrantsInsideIt(t *testing.T) {
	onSQLite(t, func(r *run) {
		r.each(func() {
			admin := caller{kind: member, org: 1, user: 1, roles: []string{"admin"}}
			r.mustGrant("an administrator grants their own role", admin, "admin")

			r.policy = withImpartialWalls(r.policy)
			r.main.setPolicy(r.policy)
			for _, roles := range [][]string{nil, {"red"}, {"blue"}, {"red", "blue"}} {
				r.mustGrant("an administrator grants a part of their role", admin, roles...)
			}

			job := caller{kind: organization, org: 1, user: 1}
			if joining, present := r.grant(job, "admin"); joining != nil && present != nil {
				r.tally["a write to a global entity is not granted"]++
			}
			plan := &r.policy.Entities[slices.Index(entities, plans)]
			plan.RLS.Create, plan.RLS.Update, plan.RLS.Delete = gormown.Never(), gormown.Never(), gormown.Never()
			plan.Restrict = map[string]gormown.Condition{"publish": gormown.Never()}
			r.main.setPolicy(r.policy)
			for _, roles := range [][]string{nil, {"admin"}, {"red"}, {"blue"}, {"red", "blue"}} {
				r.mustGrant("AsOrganization grants a role that writes no global entity", job, roles...)
			}
		})
		r.happened("a write to a global entity is not granted")
	})
}

// rights lists what a caller may do with each stored row, and whether they read its secret.
func (r *run) rights(who caller) (all []string) {
	for _, t := range entities {
		for _, seen := range r.main.visible(who, t) {
			line := t.line(r.rows.find(t, seen["id"]))
			if all = append(all, "read "+line); seen["secret"] != 0 {
				all = append(all, "read the secret of "+line)
			}
		}
		for _, stored := range r.rows[t] {
			for _, action := range []string{"update", "delete", "publish"} {
				if can, err := r.main.plugin.Can(who.context(), action, t.fill(stored)); err != nil {
					r.Fatal(err)
				} else if can.Allowed {
					all = append(all, action+" "+t.line(stored))
				}
			}
		}
	}
	return all
}

func TestAGrantThatPassesGivesNothingThatTheCallerLacks(t *testing.T) {
	onSQLite(t, func(r *run) {
		r.count = max(r.count/2, 1)
		r.each(func() {
			if r.crossed {
				return
			}
			rights := map[string][]string{}
			holder := func(role string) caller { return caller{kind: member, org: 1, user: 1, roles: strings.Fields(role)} }
			for _, role := range []string{"", "admin", "red", "blue"} {
				rights[role] = r.rights(holder(role))
			}
			for _, by := range []caller{holder("admin"), holder("red"), holder("blue"), {kind: organization, org: 1, user: 1}} {
				held := append(r.rights(by), rights[""]...)
				for _, role := range []string{"admin", "red", "blue"} {
					if _, err := r.grant(by, role); err != nil {
						r.tally["refused"]++
						continue
					}
					r.same("a grant stays within the caller's rights", by, role, []string{}, those(rights[role], func(right string) bool { return !slices.Contains(held, right) }))
				}
			}
		})
		r.happened("refused", "a grant stays within the caller's rights")
	})
}
