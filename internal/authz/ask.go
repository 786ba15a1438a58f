package authz

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Decision mirrors gormown.Decision.
type Decision struct {
	Allowed bool
	Reason  string
}

// Can reports whether the caller may take an action. The target is an entity's name, a model's struct or a Proposal.
func (r *Request) Can(action string, target any) (Decision, error) {
	q, act, err := r.queryAction(action, target)
	if err != nil {
		return Decision{}, err
	}
	answer, _, err := q.can(act)
	return answer, err
}

// can also returns the refusal if the answer is no. There is none for a row that is missing, or that the caller cannot read.
func (q *accessQuery) can(act policy.Action) (Decision, *Error, error) {
	name := q.req.policy.ActionName(q.entity, act)
	allowed := q.permitted(act)
	var refuse Refusal
	switch {
	case q.binder.err != nil:
		return Decision{}, nil, q.binder.err
	case q.req.caller.isUnchecked():
		return Decision{true, "the caller is the system"}, nil, nil
	case !q.req.caller.keeps(q.entity, act):
		refuse = q.req.caller.noGrant(q.entity, act)
	case act == policy.Assign && !q.req.caller.keeps(q.entity, policy.Update):
		refuse = q.req.caller.noGrant(q.entity, policy.Update)
	case act == policy.Create && q.isNew():
		refuse = q.refusalOfNew()
	case allowed == rule.False && act < policy.Assign && q.binder.grantsNothing(q.req.caller.accessTo(q.entity).AnyFieldRows[act]):
		refuse = q.req.caller.noGrant(q.entity, act)
	case allowed == rule.False && q.change == nil: // the principal lacks a value, such as a team
		refuse = func() error {
			return q.req.caller.noGrantBy(q.entity, act, func(c rule.Cond) bool { return q.binder.bind(c) == rule.False })
		}
	case q.keys() == nil:
		return Decision{true, fmt.Sprintf("the caller may %s some or all rows of %s", name, q.entity.Entity)}, nil, nil
	default:
		var found bool
		if refuse, found = q.refusalOfStored(act, allowed); !found {
			return Decision{false, "there is no such row that the caller may read"}, nil, q.binder.err
		}
	}
	if q.binder.err != nil || refuse == nil {
		return Decision{q.binder.err == nil, "the caller may " + name + " the row"}, nil, q.binder.err
	}
	err := refuse()
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		return Decision{}, nil, err
	}
	return Decision{false, refusal.Reason + "; " + refusal.Hint}, refusal, nil
}

// refusalOfStored checks the stored row, or the proposed change to it. found is false if a write would treat the row as missing.
func (q *accessQuery) refusalOfStored(act policy.Action, allowed rule.Cond) (refuse Refusal, found bool) {
	readable := q.permitted(policy.Read)
	checks := []Check{q.req.bareCheck(q.entity, act).explainedCheck(allowed, policy.Question{Action: act}, readable)}
	if w := q.checkOfChange(); w != nil {
		// The update meets a check that no row can pass before it looks at the row.
		if i := slices.IndexFunc(w.verdict.Checks, func(c Check) bool { return c.Cond == rule.False }); i >= 0 {
			checks = w.verdict.Checks[i : i+1]
		} else {
			checks = append(checks, w.verdict.Checks...)
		}
	}
	checks = Detailed(checks)
	conds := []rule.Cond{rule.Or(allowed, readable)}
	for _, check := range checks {
		conds = append(conds, check.Cond)
	}
	holds := q.ask(conds)[0]
	if failed := slices.Index(holds[1:], false); failed >= 0 {
		refuse = checks[failed].Refuse
	}
	return refuse, holds[0]
}

// Flags mirrors gormown.Flags.
type Flags struct {
	Update, Delete, Assign bool
	Actions                map[string]bool
}

// Flags answers for each of a slice of a model's structs, in one query. All flags of a missing row are false.
func (r *Request) Flags(rows any, actions ...string) ([]Flags, error) {
	if name, ok := rows.(string); ok {
		return nil, fmt.Errorf("gormown: Flags takes rows, not the name %q; for an entity, use Can", name)
	}
	q, err := r.queryRows(rows)
	if err != nil {
		return nil, err
	}
	conds := []rule.Cond{q.permitted(policy.Update), q.permitted(policy.Delete), q.permitted(policy.Assign)}
	builtIn := len(conds)
	for _, name := range actions {
		act, err := q.action(name)
		if err != nil {
			return nil, err
		}
		conds = append(conds, q.permitted(act))
	}
	flags := make([]Flags, len(q.rows))
	for i, holds := range q.ask(conds) {
		flags[i] = Flags{Update: holds[0], Delete: holds[1], Assign: holds[2]}
		if len(actions) > 0 {
			flags[i].Actions = map[string]bool{}
		}
		for j, name := range actions {
			flags[i].Actions[name] = holds[builtIn+j]
		}
	}
	if q.binder.err != nil {
		return nil, q.binder.err
	}
	return flags, nil
}

// Fields mirrors gormown.Fields.
type Fields struct{ Readable, Creatable, Updatable []string }

// Fields answers for a stored row or, given an entity, for at least some of its
// rows.
func (r *Request) Fields(target any) (Fields, error) {
	q, err := r.queryOne(target)
	if err != nil {
		return Fields{}, err
	}
	var (
		fields = slices.DeleteFunc(slices.Clone(q.entity.Fields), func(f *model.Field) bool { return f.Virtual })
		acts   = []policy.Action{policy.Create, policy.Read, policy.Update}
		conds  []rule.Cond
		holds  []bool
	)
	for _, act := range acts {
		for _, f := range fields {
			c := q.fieldPermitted(act, f)
			conds, holds = append(conds, c), append(holds, c != rule.False)
		}
	}
	if q.keys() != nil { // what may be set in a create does not depend on a stored row
		copy(holds[len(fields):], q.ask(conds[len(fields):])[0])
	}
	var names [policy.BuiltInActions][]string
	for i, allowed := range holds {
		if act, f := acts[i/len(fields)], fields[i%len(fields)]; allowed {
			names[act] = append(names[act], f.Path())
		}
	}
	if q.binder.err != nil {
		return Fields{}, q.binder.err
	}
	return Fields{Readable: names[policy.Read], Creatable: names[policy.Create], Updatable: names[policy.Update]}, nil
}

func (q *accessQuery) fieldPermitted(act policy.Action, f *model.Field) rule.Cond {
	w := q.req.bareCheck(q.entity, act)
	switch {
	case act == policy.Read && !f.Source.Readable, act == policy.Create && !f.Source.Creatable, act == policy.Update && (!f.Source.Updatable || f.Source.PrimaryKey):
		return rule.False
	case !q.req.caller.isTrusted() && act != policy.Read && (f.Stamp != "" || w.locked(f)):
		return rule.False
	}
	allowed := rule.And(q.permitted(act), q.binder.bind(q.req.caller.accessTo(q.entity).Allows(act, f)))
	if act == policy.Update && f == q.entity.SoftDeleteField {
		return rule.And(allowed, q.permitted(policy.Delete))
	}
	return allowed
}
