package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Changeability says what comes of an update that gives one field of a row another value.
type Changeability uint8

// The outcomes. The assign rules, and the right to read the row that a key points at, come on top.
const (
	Fixed   Changeability = iota // the model lets no user change the field
	Locked                       // the caller may not write it
	Blocked                      // the row fails a check, whatever this field's value
	Checked                      // a check decides by the value
	Free                         // every value passes
)

// FieldAccess is what the caller may do with one field of a stored row.
type FieldAccess struct {
	*model.Field
	Readable bool
	Change   Changeability
	// HiddenBy and LockedBy are the denials and walls that apply to the field on this row.
	HiddenBy, LockedBy []policy.Step
}

// RowAccess is what Can leaves unsaid about a stored row.
type RowAccess struct {
	Fields []FieldAccess
	// Walled holds the actions for which a wall refuses the row although a grant reaches it.
	Walled map[string]bool
}

// RowAccess answers for each field of a stored row and for some actions, in one query.
func (r *Request) RowAccess(row any, actions ...string) (*RowAccess, error) {
	q, err := r.queryOne(row)
	if err != nil {
		return nil, err
	}
	if q.change, err = q.changeOf(nil); err != nil {
		return nil, err
	}
	w := q.checkOfChange() // of an update that writes only what every update does
	if w == nil {
		return nil, q.binder.err
	}
	var tests rowTests
	access := &RowAccess{Fields: make([]FieldAccess, 0, len(q.entity.Fields)), Walled: map[string]bool{}}
	for _, f := range q.entity.Fields {
		if !f.Virtual {
			access.Fields = append(access.Fields, FieldAccess{Field: f})
			q.testField(&tests, &access.Fields[len(access.Fields)-1], w)
		}
	}
	for _, name := range actions {
		act, err := q.action(name)
		if err != nil {
			return nil, err
		}
		obstacles := r.caller.compilerFor(q.entity).Obstacles(policy.Question{Action: act})
		granted := rule.Not(obstacles[len(obstacles)-1].Refuses(q.binder.bind)) // the last is the lack of any grant
		for _, o := range obstacles {
			if o.Kind == policy.ByWall {
				tests.where(rule.And(granted, o.Refuses(q.binder.bind)), func() { access.Walled[name] = true })
			}
		}
	}
	tests.run(q)
	return access, q.binder.err
}

// testField adds the tests that fill in a FieldAccess.
func (q *accessQuery) testField(tests *rowTests, access *FieldAccess, w *writeCheck) {
	f := access.Field
	tests.where(q.fieldPermitted(policy.Read, f), func() { access.Readable = true })
	q.testObstacles(tests, policy.Read, f, &access.HiddenBy)
	if !f.IsSettable() || !f.Source.Updatable || w.locked(f) || f == q.entity.Organization && w.isWalled() {
		return
	}
	access.Change = Locked
	q.testObstacles(tests, policy.Update, f, &access.LockedBy)
	writable := q.fieldPermitted(policy.Update, f)
	if writable == rule.False {
		return
	}
	some, every := w.admitsValuesOf(f)
	tests.where(writable, func() { access.Change = Blocked })
	tests.where(rule.And(writable, some), func() { access.Change = Checked })
	tests.where(rule.And(writable, every), func() { access.Change = Free })
}

func (q *accessQuery) testObstacles(tests *rowTests, act policy.Action, f *model.Field, found *[]policy.Step) {
	if q.req.caller.accessTo(q.entity).Allows(act, f) == rule.True {
		return
	}
	for _, o := range q.req.caller.compilerFor(q.entity).FieldObstacles(policy.Question{Action: act, Field: f}) {
		tests.where(o.Refuses(q.binder.bind), func() { *found = append(*found, o.Step) })
	}
}

// admitsValuesOf holds on the rows whose checks may pass with some value of a field, and on those where they pass with every one.
// An unknown value fails each test, so under a negation it passes each.
func (w *writeCheck) admitsValuesOf(f *model.Field) (some, every rule.Cond) {
	var checks []rule.Cond
	for _, c := range []rule.Cond{w.rights.withCheck, w.rights.fieldsWithCheck[f.Column]} {
		if c != nil {
			checks = append(checks, c)
		}
	}
	changing := []*model.Field{f}
	if f.Owner != "" { // a row can follow its new owner
		changing = model.NonNil(f, w.entity.Unit)
		if !w.isWalled() {
			changing = model.NonNil(f, w.entity.Unit, w.entity.Organization)
		}
	}
	for _, changed := range changing {
		defer func(kept rule.Next) { w.next[changed.Index] = kept }(w.next[changed.Index])
		w.next[changed.Index] = rule.Next{Term: rule.Term{Source: rule.Unknown, Column: changed.Column}, When: rule.True}
	}
	return rule.Not(rule.Settle(rule.Not(rule.And(checks...)), w.nextOf)), rule.Settle(rule.And(checks...), w.nextOf)
}

// rowTests collects conditions on one row, so that the database is asked each of them once.
type rowTests struct {
	known rule.Set
	conds []rule.Cond
	tests []rowTest
}

type rowTest struct {
	cond int
	then func()
}

// where has run call a function if a condition holds. The calls come in the order of the tests.
func (t *rowTests) where(c rule.Cond, then func()) {
	i := t.known.Add(c)
	if i == len(t.conds) {
		t.conds = append(t.conds, c)
	}
	t.tests = append(t.tests, rowTest{i, then})
}

func (t *rowTests) run(q *accessQuery) {
	holds := q.ask(t.conds)[0]
	for _, test := range t.tests {
		if holds[test.cond] {
			test.then()
		}
	}
}

// Caveats lists all that limits an action on an entity for the caller. It reads no row.
func (r *Request) Caveats(action, entity string) ([]policy.Caveat, error) {
	q, act, err := r.queryAction(action, entity)
	if err != nil {
		return nil, err
	}
	caveats := r.caller.compilerFor(q.entity).Caveats(act, rule.True, q.binder.bind)
	return caveats, q.binder.err
}
