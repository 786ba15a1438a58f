// Package policydiff says who gains and who loses what if one compiled policy takes the place of another.
// Where it cannot prove that one condition covers another, it reports a change.
package policydiff

import (
	"cmp"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

const visitor = "anonymous"

// Change is a right that grows, or shrinks, for one kind of caller. A condition that is replaced can be both, as two changes.
type Change struct {
	Holder policy.Holder
	policy.Subject
	Gains         bool
	Before, After rule.Cond
}

// Compare reports each change once: not again for the fields that follow their row, or for each role if all callers get it.
// If more than maxPairs pairs of roles may be affected, their changes are reported together, for the holder Anyone.
func Compare(before, after Compiled, maxPairs int) []Change {
	d := differ{before: before, after: after}
	d.roles = slices.Compact(slices.Sorted(slices.Values(slices.Concat(before.RoleNames(), after.RoleNames()))))
	d.roles = slices.DeleteFunc(d.roles, func(role string) bool { return role == visitor })
	d.findPairs(maxPairs)
	for _, e := range after.Catalog.Entities {
		d.compare(e.Entity)
	}
	d.compare("")
	return d.changes
}

type differ struct {
	before, after Compiled
	roles         []string
	// pairs are those of roles to compare. It is empty if there are tooMany.
	pairs   [][]string
	tooMany bool
	// manyRoles is set if there are more pairs than may be compared, affected or not.
	manyRoles bool
	changes   []Change
}

// findPairs leaves out two roles for which the policies say the very same.
func (d *differ) findPairs(most int) {
	d.manyRoles = len(d.roles)*(len(d.roles)-1)/2 > most
	same := map[string]bool{}
	if d.before.SameButForRoles(d.after.Policy) {
		for _, role := range d.roles {
			same[role] = d.before.SameRole(d.after.Policy, role)
		}
	}
	for i, a := range d.roles {
		for _, b := range d.roles[i+1:] {
			if !same[a] || !same[b] {
				d.pairs = append(d.pairs, []string{a, b})
			}
		}
		if len(d.pairs) > most {
			d.pairs, d.tooMany = nil, true
			return
		}
	}
}

// shift is a right that grows, or shrinks.
type shift struct {
	policy.Subject
	gains         bool
	before, after rule.Cond
	// implied is set if it only goes along with another right, as a field does with its row.
	implied bool
}

// compare reports on an entity or, without one, on the named permissions.
func (d *differ) compare(entity string) {
	var told []shift
	report := func(h policy.Holder, known func(shift, []shift) bool, others ...shift) []shift {
		shifts := d.shifts(entity, h)
		for _, s := range shifts {
			if !s.implied && !known(s, others) {
				d.changes = append(d.changes, Change{h, s.Subject, s.gains, s.before, s.after})
			}
		}
		if !h.Anonymous && !h.Organization {
			told = append(told, shifts...)
		}
		return shifts
	}
	report(policy.Holder{Anonymous: true}, explained)
	common := report(policy.Holder{}, explained)
	alone := map[string][]shift{}
	for _, role := range d.roles {
		alone[role] = report(policy.Holder{Roles: []string{role}}, explained, common...)
		report(policy.Holder{Roles: []string{role}, InTeam: true}, repeated, slices.Concat(common, alone[role])...)
	}
	if entity != "" && (d.before.hasTenants() || d.after.hasTenants()) {
		report(policy.Holder{Organization: true}, explained)
	}
	anyone := policy.Holder{Anyone: true}
	if entity == "" || len(d.shifts(entity, anyone)) == 0 { // named permissions only add up
		return
	}
	// One role can open a wall or a field for another, and with RequireAllRoles hold it back.
	for _, pair := range d.pairs {
		report(policy.Holder{Roles: pair}, explained, slices.Concat(common, alone[pair[0]], alone[pair[1]])...)
	}
	if d.tooMany {
		told = nil
	}
	report(anyone, repeated, told...)
}

func (s shift) like(other shift) bool { return s.Subject == other.Subject && s.gains == other.gains }

// repeated reports whether another shift moves the same right the same way, on whatever rows.
func repeated(s shift, others []shift) bool { return slices.ContainsFunc(others, s.like) }

// explained reports whether other shifts account for all the rows of one.
func explained(s shift, others []shift) bool {
	before, after := s.before, s.after
	for _, other := range others {
		if s.like(other) {
			before, after = rule.Or(before, other.after), rule.Or(after, other.before)
		}
	}
	if s.gains {
		return rule.ImpliesByValues(s.after, before)
	}
	return rule.ImpliesByValues(s.before, after)
}

// hasTenants reports whether the policy isolates organizations, or declares a tenancy.
func (c Compiled) hasTenants() bool {
	return c.Isolated || slices.ContainsFunc(c.Catalog.Entities, func(e *model.Entity) bool { return c.Rules[e].Spec.Tenancy != "" })
}

// shifts lists how a holder's rights differ.
func (d *differ) shifts(entity string, h policy.Holder) []shift {
	var (
		order   []policy.Subject
		rows    = map[policy.Subject][2]rule.Cond{}
		follows = map[policy.Subject]policy.Subject{}
	)
	for i, policy := range []Compiled{d.before, d.after} {
		for _, r := range policy.Rights(entity, h) {
			both, seen := rows[r.Subject]
			if !seen {
				order, both = append(order, r.Subject), [2]rule.Cond{rule.False, rule.False}
			}
			both[i] = r.Rows
			rows[r.Subject], follows[r.Subject] = both, cmp.Or(follows[r.Subject], r.Follows)
		}
	}
	implies := rule.ImpliesByValues
	if h.Anyone && d.manyRoles { // these conditions have a part for each role
		implies = rule.Implies
	}
	same := func(a, b rule.Cond) bool { return rule.Identical(a, b) || implies(a, b) && implies(b, a) }
	var (
		shifts       []shift
		last         = [2]rule.Cond{rule.False, rule.False}
		gains, loses bool
	)
	for _, subject := range order {
		both := rows[subject]
		if rule.Identical(both[0], both[1]) {
			continue
		}
		if !rule.Identical(both[0], last[0]) || !rule.Identical(both[1], last[1]) { // most fields are like the one before
			last, gains, loses = both, !implies(both[1], both[0]), !implies(both[0], both[1])
		}
		leads := []policy.Subject{follows[subject]}
		if subject.Field != "" && subject.Detail != "" { // a field with its checks can also go along with the field
			leads = append(leads, policy.Subject{Entity: entity, Action: subject.Action, Field: subject.Field})
		}
		implied := (gains || loses) && slices.ContainsFunc(leads, func(s policy.Subject) bool {
			lead, led := rows[s]
			return led && same(both[0], lead[0]) && same(both[1], lead[1])
		})
		if gains {
			shifts = append(shifts, shift{subject, true, both[0], both[1], implied})
		}
		if loses {
			shifts = append(shifts, shift{subject, false, both[0], both[1], implied})
		}
	}
	return shifts
}
