package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Explanation mirrors gormown.Explanation.
type Explanation struct {
	Decision   Decision
	Role, Rule string
	Refusal    *Error
	SQL        string
	Args       []any
	Steps      []policy.ExplainedStep
	Path       []PathRow
}

// Explain is Can with the role and rule that decided.
func (r *Request) Explain(action string, target any) (Explanation, error) {
	q, act, err := r.queryAction(action, target)
	if err != nil {
		return Explanation{}, err
	}
	var x Explanation
	if x.Decision, x.Refusal, err = q.can(act); err != nil {
		return Explanation{}, err
	}
	sql, located := r.builderFor(q.entity)
	sql.Cond(q.permitted(act), sql.Beside.Name)
	if err := located(); err != nil {
		return Explanation{}, err
	}
	x.SQL, x.Args = sql.Fragment(), sql.Args
	if q.req.caller.isUnchecked() {
		return x, nil
	}
	if x.Refusal != nil && x.Refusal.Rule == restrictRule {
		x.Rule, x.Steps = restrictRule, []policy.ExplainedStep{{Rule: restrictRule, Effect: policy.EffectRequire}}
		return x, nil
	}
	steps, conds := q.req.caller.compilerFor(q.entity).Explain(policy.Question{Action: act, WithCheck: q.change != nil}, q.concerns)
	for i, c := range conds {
		if steps[i].Effect == policy.EffectDeny { // a missing value makes a denial hold
			conds[i] = rule.Not(q.binder.bind(rule.Not(c)))
		} else {
			conds[i] = q.binder.bind(c)
		}
	}
	holding, found := q.holding(act, steps, conds)
	for i, holds := range holding {
		steps[i].Holds = holds
	}
	x.Steps = steps
	if i := policy.Deciding(steps, x.Decision.Allowed); i >= 0 && found {
		x.Role, x.Rule = steps[i].Role, steps[i].Rule
		if isNew := act == policy.Create && q.isNew(); x.Decision.Allowed && (isNew || q.keys() != nil) {
			x.Path = q.pathOf(conds[i], !isNew)
		}
	}
	if x.Refusal != nil && x.Refusal.Rule != "" && found {
		x.Role, x.Rule = x.Refusal.Role, x.Refusal.Rule
	}
	if a := q.req.caller.accessTo(q.entity); x.Decision.Allowed && act == policy.Update && q.change == nil && !rule.Identical(a.WithCheck, a.AnyFieldRows[act]) {
		x.Decision.Reason += ", if the policy admits the row that the change leaves"
	}
	if q.binder.err != nil {
		return Explanation{}, q.binder.err
	}
	return x, nil
}

// concerns reports whether the question is about a field: any of them, or one that its change sets.
func (q *accessQuery) concerns(f *model.Field) bool {
	return q.change == nil || slices.ContainsFunc(q.change.Cells, func(c Cell) bool { return c.Column == f.Column })
}

// holding says which steps hold, and puts the values of a new or changed row into conds.
// found is false if the row that is asked about does not exist.
func (q *accessQuery) holding(act policy.Action, steps []policy.ExplainedStep, conds []rule.Cond) (holds []bool, found bool) {
	asked := slices.Clone(conds)
	if act == policy.Create && q.isNew() {
		w := q.checkOfNew()
		if q.binder.err != nil {
			return nil, false
		}
		for i, c := range conds {
			conds[i] = w.after(c)
			asked[i] = w.unlessAcross(conds[i])
		}
		return q.evaluate(asked), true
	}
	if w := q.checkOfChange(); w != nil {
		for i, c := range conds {
			conds[i] = rule.Settle(c, w.nextOf)
			asked[i] = w.unlessAcross(conds[i])
		}
	}
	if q.keys() != nil {
		// A row of another organization looks like a missing one, unless it is public.
		holds = q.ask(append(asked, rule.Or(q.binder.bind(q.req.caller.accessTo(q.entity).Inside), q.permitted(policy.Read))))[0]
		if !holds[len(conds)] {
			clear(holds)
		}
		return holds[:len(conds)], holds[len(conds)]
	}
	holds = make([]bool, len(conds))
	for i, c := range conds {
		holds[i] = c == rule.True || c != rule.False && steps[i].Effect != policy.EffectDeny
	}
	return holds, true
}
