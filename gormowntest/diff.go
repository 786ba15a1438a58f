package gormowntest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Diff says who gains and who loses what if one policy takes the place of another.
// The plugin supplies the models; its own policy stays in force.
//
// It compares what the policies compile to, so a change of a wall or a parent shows
// for all whom it reaches, and a mere rewording does not. Where it cannot prove that
// one condition covers another, it reports a change. Each is reported once: not again
// for the fields that follow their row, or for each role if all callers get it.
// A change of isolate_organizations or of a tenancy comes first, followed by its effects.
func Diff(plugin *gormown.Plugin, before, after gormown.Policy) (Changes, error) {
	var (
		d   differ
		err error
	)
	if _, err := grantsOf(plugin); err != nil {
		return nil, fmt.Errorf("gormowntest: %w", err)
	}
	if d.before, err = preview(plugin, before); err != nil {
		return nil, fmt.Errorf("gormowntest: the policy before: %w", err)
	}
	if d.after, err = preview(plugin, after); err != nil {
		return nil, fmt.Errorf("gormowntest: the policy after: %w", err)
	}
	d.roles = slices.Compact(slices.Sorted(slices.Values(slices.Concat(d.before.policy.RoleNames(), d.after.policy.RoleNames()))))
	d.roles = slices.DeleteFunc(d.roles, func(role string) bool { return role == visitor })
	d.compareTenancy()
	for _, e := range plugin.Entities() {
		d.compare(e.Name)
	}
	d.compare("")
	return d.changes, nil
}

func preview(plugin *gormown.Plugin, policy gormown.Policy) (compiled, error) {
	previewed, err := plugin.Preview(policy)
	if err != nil {
		return compiled{}, err
	}
	return grantsOf(previewed)
}

type differ struct {
	before, after compiled
	roles         []string
	changes       Changes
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
	report := func(who string, h policy.Holder, known func(shift, []shift) bool, others ...shift) []shift {
		shifts := d.shifts(entity, h)
		for _, s := range shifts {
			if !s.implied && !known(s, others) {
				d.changes = append(d.changes, s.change(who))
			}
		}
		if !h.Anonymous && !h.Organization {
			told = append(told, shifts...)
		}
		return shifts
	}
	report(visitor, policy.Holder{Anonymous: true}, explained)
	common := report(signedIn, policy.Holder{}, explained)
	alone := map[string][]shift{}
	for _, role := range d.roles {
		alone[role] = report(role, policy.Holder{Roles: []string{role}}, explained, common...)
		report(role+" in a team", policy.Holder{Roles: []string{role}, InTeam: true}, repeated, slices.Concat(common, alone[role])...)
	}
	if entity != "" && (d.before.hasTenants() || d.after.hasTenants()) {
		report(organizationJob, policy.Holder{Organization: true}, explained)
	}
	anyone := policy.Holder{Anyone: true}
	if entity == "" || len(d.shifts(entity, anyone)) == 0 { // named permissions only add up
		return
	}
	// One role can open a wall or a field for another, and with RequireAllRoles hold it back.
	for i, a := range d.roles {
		for _, b := range d.roles[i+1:] {
			report(a+" + "+b, policy.Holder{Roles: []string{a, b}}, explained, slices.Concat(common, alone[a], alone[b])...)
		}
	}
	report("(several roles)", anyone, repeated, told...)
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

func (s shift) change(who string) Change {
	c := Change{Who: who, Gains: s.gains, Permission: s.Permission, Entity: s.Entity, Action: s.Action, Field: s.Field, Detail: s.Detail}
	if s.Permission == "" {
		c.Before, c.After = rowsText(s.before), rowsText(s.after)
	}
	return c
}

// shifts lists how a holder's rights differ.
func (d *differ) shifts(entity string, h policy.Holder) []shift {
	var (
		order   []policy.Subject
		rows    = map[policy.Subject][2]rule.Cond{}
		follows = map[policy.Subject]policy.Subject{}
	)
	for i, policy := range []compiled{d.before, d.after} {
		for _, r := range policy.rights(entity, h) {
			both, seen := rows[r.Subject]
			if !seen {
				order, both = append(order, r.Subject), [2]rule.Cond{rule.False, rule.False}
			}
			both[i] = r.Rows
			rows[r.Subject], follows[r.Subject] = both, cmp.Or(follows[r.Subject], r.Follows)
		}
	}
	var shifts []shift
	for _, subject := range order {
		both := rows[subject]
		lead, led := rows[follows[subject]]
		implied := led && same(both[0], lead[0]) && same(both[1], lead[1])
		if !rule.ImpliesByValues(both[1], both[0]) {
			shifts = append(shifts, shift{subject, true, both[0], both[1], implied})
		}
		if !rule.ImpliesByValues(both[0], both[1]) {
			shifts = append(shifts, shift{subject, false, both[0], both[1], implied})
		}
	}
	return shifts
}
