package gormown

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// Decision is the answer to a question about an action.
type Decision struct {
	Allowed bool
	Reason  string
}

// Can reports whether the caller may take a built-in or custom action, without taking it.
//
// The target is an entity's name, which asks about any row, or a model's struct.
// For "create" that is judged as the new row, without its hooks. Otherwise the row
// that is stored under its key is judged, with one query; a struct without a key
// stands for its entity. A refusal on a row that the caller cannot read is that of
// a missing one. A soft-deleted row is judged as under Unscoped. An unknown action
// or entity is an error.
func (p *Plugin) Can(ctx context.Context, action string, target any) (Decision, error) {
	q, err := p.inquire(ctx, target)
	if err != nil {
		return Decision{}, err
	}
	act, err := q.action(action)
	if err != nil {
		return Decision{}, err
	}
	return q.can(act)
}

func (q *inquiry) can(act action) (Decision, error) {
	name := q.actionName(q.entity, act)
	allowed := q.permitted(act)
	var refuse decision.Refusal
	switch {
	case q.err != nil:
		return Decision{}, q.err
	case q.kind == system:
		return Decision{true, "the caller is the system"}, nil
	case allowed == rule.False:
		refuse = q.noGrant(q.entity, act)
	case act == actCreate && q.isNew():
		refuse = q.refusalOfNew()
	case q.keys() == nil:
		return Decision{true, fmt.Sprintf("the caller may %s some or all rows of %s", name, q.entity.Entity)}, nil
	default:
		switch holds := q.ask([]rule.Cond{allowed, q.permitted(actRead)})[0]; {
		case holds[0]:
		case holds[1]:
			refuse = q.outOfReach(q.entity, act, nil)
		default:
			return Decision{false, "there is no such row that the caller may read"}, q.err
		}
	}
	if q.err != nil || refuse == nil {
		return Decision{q.err == nil, "the caller may " + name + " the row"}, q.err
	}
	refusal, _ := errors.AsType[*Error](refuse())
	return Decision{false, refusal.Reason + "; " + refusal.Hint}, nil
}

// Flags says what the caller may do with one stored row.
type Flags struct {
	Update, Delete, Assign bool
	// Actions answers for the further actions that were asked about.
	Actions map[string]bool
}

// Flags answers for each of a slice of a model's structs, in one query. All flags of a missing row are false.
func (p *Plugin) Flags(ctx context.Context, rows any, actions ...string) ([]Flags, error) {
	if name, ok := rows.(string); ok {
		return nil, fmt.Errorf("gormown: Flags takes rows, not the name %q; for an entity, use Can", name)
	}
	q, err := p.inquireRows(ctx, rows)
	if err != nil {
		return nil, err
	}
	conds := []rule.Cond{q.permitted(actUpdate), q.permitted(actDelete), q.permitted(actAssign)}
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
	if q.err != nil {
		return nil, q.err
	}
	return flags, nil
}

// Fields lists the Go names of the fields that the caller may read, set in a
// create, and change in an update. Owner fields answer to the assign rules on top.
type Fields struct{ Readable, Creatable, Updatable []string }

// Fields answers for a stored row or, given an entity, for at least some of its
// rows. The target is as for [Plugin.Can].
func (p *Plugin) Fields(ctx context.Context, target any) (Fields, error) {
	q, err := p.inquire(ctx, target)
	if err != nil {
		return Fields{}, err
	}
	var (
		fields = slices.DeleteFunc(slices.Clone(q.entity.fields), func(f *field) bool { return f.Virtual })
		acts   = []action{actCreate, actRead, actUpdate}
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
	var names [actions][]string
	for i, allowed := range holds {
		if act, f := acts[i/len(fields)], fields[i%len(fields)]; allowed {
			names[act] = append(names[act], strings.Join(f.source.EmbeddedBindNames, "."))
		}
	}
	if q.err != nil {
		return Fields{}, q.err
	}
	return Fields{Readable: names[actRead], Creatable: names[actCreate], Updatable: names[actUpdate]}, nil
}

func (q *inquiry) fieldPermitted(act action, f *field) rule.Cond {
	d := draft{binder: q.binder, action: act}
	switch {
	case act == actRead && !f.source.Readable, act == actCreate && !f.source.Creatable, act == actUpdate && (!f.source.Updatable || f.source.PrimaryKey):
		return rule.False
	case q.kind == system:
		return rule.True
	case act != actRead && (f.stamp != "" || d.locked(f)):
		return rule.False
	}
	allowed := rule.And(q.permitted(act), q.bind(q.accessOf(q.entity, q.held).allows(act, f)))
	if act == actUpdate && f == q.entity.softDelete {
		return rule.And(allowed, q.permitted(actDelete))
	}
	return allowed
}
