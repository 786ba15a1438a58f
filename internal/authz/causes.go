package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// boundObstacle is an obstacle with the caller's and the written values in it: one possible cause of a refusal.
type boundObstacle struct {
	step policy.Step
	kind policy.ObstacleKind
	// when holds on the stored rows on which it refuses the write.
	when rule.Cond
	// field is the one field of the new row that is at fault, or nil.
	field *model.Field
	// fails is set if the written values alone fail it, wherever it applies.
	fails bool
}

// causes binds the obstacles to the write. It leaves out those that cannot refuse a row on which known holds.
func (w *writeCheck) causes(q policy.Question, obstacles []policy.Obstacle, known rule.Cond) []boundObstacle {
	var causes []boundObstacle
	b := w.req.binderFor(w.entity) // the check has bound the same values, and reported any error
	for _, o := range obstacles {
		applies, parts := w.onStored(q, b.bind(o.Applies)), []rule.Cond{b.bind(o.Passes)}
		if all, ok := parts[0].(*rule.Junction); ok && !all.Any && o.Kind != policy.ByNoGrant {
			parts = all.Conds
		}
		for _, part := range parts {
			if passes := w.onStored(q, part); !rule.Implies(rule.And(known, applies), passes) {
				causes = append(causes, boundObstacle{o.Step, o.Kind, rule.And(applies, rule.Not(passes)), w.fieldAtFault(q, part), passes == rule.False})
			}
		}
	}
	return causes
}

// onStored puts the written values into a bound condition. The result is a condition on the stored row.
func (w *writeCheck) onStored(q policy.Question, c rule.Cond) rule.Cond {
	switch {
	case q.Action == policy.Create:
		return w.after(c)
	case q.WithCheck:
		return rule.Settle(c, w.nextOf)
	}
	return c
}

// fieldAtFault finds the one field of the new row that a condition tests or, among several, the one that is written.
func (w *writeCheck) fieldAtFault(q policy.Question, c rule.Cond) *model.Field {
	var tested []*model.Field
	rule.Terms(c, func(t rule.Term) {
		if t.Column == nil || t.Source != rule.Fresh && (t.Source != rule.Stored || q.Action != policy.Create) {
			return
		}
		if f := w.entity.Fields[t.Column.Index]; !slices.Contains(tested, f) {
			tested = append(tested, f)
		}
	})
	if len(tested) > 1 {
		tested = slices.DeleteFunc(tested, func(f *model.Field) bool { return w.next[f.Index].Term.Source == rule.Stored })
	}
	if len(tested) != 1 {
		return nil
	}
	return tested[0]
}

// mostCauses bounds the causes that the database is asked to tell apart. The test of each has the caller's
// whole view in it, so with a rule in each of many roles the SQL would grow with their square.
const mostCauses = 16

// explainedCheck returns a check whose refusal names its cause. known holds on every row that is refused.
func (w *writeCheck) explainedCheck(c rule.Cond, q policy.Question, known rule.Cond) Check {
	causes := func() []boundObstacle { return w.causes(q, w.req.caller.compilerFor(w.entity).Obstacles(q), known) }
	check := Check{Cond: c, Refuse: func() error {
		if w.entity.Ends != nil {
			return w.linkDenied(q.Action)
		}
		all := causes()
		if c == rule.False && slices.ContainsFunc(all, func(c boundObstacle) bool { return c.fails }) {
			all = slices.DeleteFunc(all, func(c boundObstacle) bool { return !c.fails })
		}
		return w.refusalFor(q, known, all)
	}}
	// A create has no stored row to look at, and a write that no row can pass looks at none.
	if !w.req.policy.Rules[w.entity].Conditional || w.entity.Ends != nil || q.Action == policy.Create || c == rule.False {
		return check
	}
	check.Causes = func() (told []Cause) {
		all := causes()
		if len(all) < 2 || len(all) > mostCauses {
			return nil
		}
		for i := range all {
			told = append(told, Cause{
				When:   w.provenCause(all, i),
				Refuse: func() error { return w.refusalFor(q, known, all[i:i+1]) },
			})
		}
		return told
	}
	return check
}

// provenCause holds on the refused rows on which what the caller may read proves that one of all causes applies.
// If that cause rests on related rows which are hidden from them, they may still see that no other does.
func (w *writeCheck) provenCause(all []boundObstacle, index int) rule.Cond {
	proven := func(c rule.Cond) rule.Cond {
		return rule.And(w.readableWith(c), w.req.evident(c, w.readableWith(rule.True)))
	}
	when := all[index].when
	if !rule.FollowsRelation(when) {
		return proven(when)
	}
	var othersPass []rule.Cond
	for i, other := range all {
		if i != index {
			othersPass = append(othersPass, rule.Not(other.when))
		}
	}
	return rule.Or(proven(when), proven(rule.And(othersPass...)))
}

// readableWith holds where the caller may read the row and every column that a condition tests.
// Elsewhere, naming the rule that refused would reveal something of a hidden value.
func (w *writeCheck) readableWith(c rule.Cond) rule.Cond {
	v, err := w.req.viewOf(w.entity)
	if err != nil {
		return rule.False
	}
	return rule.And(v.Rows, v.masksOf(testedColumns(c)))
}

// fieldRule names what keeps the caller from writing a field, if just one rule can.
func (w *writeCheck) fieldRule(f *model.Field) (role, text string) {
	q := policy.Question{Action: w.action, Field: f}
	obstacles := w.req.caller.compilerFor(w.entity).FieldObstacles(q)
	if causes := distinctCauses(w.causes(q, obstacles, rule.True)); len(causes) == 1 {
		return causes[0].step.RoleName(), causes[0].step.Text
	}
	return "", ""
}

// distinctCauses returns the first cause that is certain, or else each obstacle once.
func distinctCauses(causes []boundObstacle) []boundObstacle {
	if i := slices.IndexFunc(causes, func(c boundObstacle) bool { return c.when == rule.True }); i >= 0 {
		return causes[i : i+1]
	}
	var distinct []boundObstacle
	for _, c := range causes {
		i := slices.IndexFunc(distinct, func(seen boundObstacle) bool { return seen.step.Role == c.step.Role && seen.step.Text == c.step.Text })
		switch {
		case i < 0:
			distinct = append(distinct, c)
		case c.fails && !distinct[i].fails:
			distinct[i] = c
		case !distinct[i].fails && distinct[i].field != c.field:
			distinct[i].field = nil
		}
	}
	return distinct
}
