package authz

import "github.com/gormown/gormown/internal/rule"

// Verdict is the terms on which a write may go ahead.
type Verdict struct {
	// Denied is set if the caller has no grant for the action at all.
	Denied Refusal
	// Scope narrows the write: a row that fails one of these is left out.
	Scope []Check
	// Checks refuse the whole write if a row within the scope fails one.
	Checks []Check
	Edits  []Edit
	// Reveals lists the hidden columns that the write may make visible.
	Reveals []*rule.Column
	// Idle, for a Resave, holds if the write would change nothing.
	Idle rule.Cond
	// Basis, for a create or an update, tells the other rows of the statement that have this verdict. It can be nil.
	Basis *Basis
}

// Refusal makes the error for a write or read that is not allowed.
type Refusal func() error

// Check is a condition on the stored row, and the error where it fails.
type Check struct {
	Cond   rule.Cond
	Refuse Refusal
	// Causes, if set, tells apart the reasons for which a row can fail. See [Detailed].
	Causes func() []Cause
}

// Cause is the error for those rows that fail a check and on which When holds.
type Cause struct {
	When   rule.Cond
	Refuse Refusal
}

// Detailed puts a check for each cause before the check that it belongs to. The same rows
// pass as before, but the first check that a row fails has the most exact error.
func Detailed(checks []Check) []Check {
	detailed := make([]Check, 0, len(checks))
	for _, check := range checks {
		if check.Causes != nil {
			for _, cause := range check.Causes() {
				detailed = append(detailed, Check{Cond: rule.Or(check.Cond, rule.Not(cause.When)), Refuse: cause.Refuse})
			}
		}
		detailed = append(detailed, Check{Cond: check.Cond, Refuse: check.Refuse})
	}
	return detailed
}

// All returns the AND of the checks' conditions.
func All(checks []Check) rule.Cond {
	if len(checks) == 1 {
		return checks[0].Cond
	}
	conds := make([]rule.Cond, len(checks))
	for i, check := range checks {
		conds[i] = check.Cond
	}
	return rule.And(conds...)
}

// Edit changes what a write does to a column.
type Edit struct {
	Column *rule.Column
	// When says on which rows the column is written. On the others it is kept.
	When rule.Cond
	// Replace is set if Value, converted, takes the place of what was sent.
	Replace bool
	Value   any
	// Secret is set if a default or stamp that goes into the column is not for the caller to see.
	Secret bool
}
