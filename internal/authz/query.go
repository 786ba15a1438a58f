package authz

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// accessQuery is a question about an entity or some of its rows. It reads the stored
// rows rather than the structs, which can be stale and lack the hidden fields.
type accessQuery struct {
	req    *Request
	entity *model.Entity
	// binder also keeps the first error of the whole question.
	binder binder
	rows   []reflect.Value
	// change is set if the question is about a Proposal for the one row.
	change *Change
}

// queryOne takes an entity's name or one struct.
func (r *Request) queryOne(target any) (*accessQuery, error) {
	if kind := pointee(reflect.ValueOf(target)).Kind(); kind == reflect.Slice || kind == reflect.Array {
		return nil, fmt.Errorf("gormown: a %T is not one row; for many, use Flags", target)
	}
	return r.queryRows(target)
}

// queryRows takes an entity's name, a model's struct or a slice of them.
func (r *Request) queryRows(target any) (*accessQuery, error) {
	e := r.catalog.EntityOf(target)
	if name, ok := target.(string); ok {
		if e = r.catalog.EntityNamed(name); e == nil {
			return nil, errors.New("gormown: " + r.catalog.UnknownEntity(name))
		}
	}
	if e == nil {
		return nil, fmt.Errorf("gormown: %T is none of Config.Models", target)
	}
	if err := r.targetQuestion(e); err != nil {
		return nil, err
	}
	q := r.queryEntity(e)
	q.rows = rowsOf(reflect.ValueOf(target))
	return q, r.caller.requireIdentity(e)
}

func (r *Request) queryEntity(e *model.Entity) *accessQuery {
	return &accessQuery{req: r, entity: e, binder: r.binderFor(e)}
}

func pointee(value reflect.Value) reflect.Value {
	for value.Kind() == reflect.Pointer && !value.IsNil() {
		value = value.Elem()
	}
	return value
}

func rowsOf(value reflect.Value) []reflect.Value {
	switch value = pointee(value); value.Kind() {
	case reflect.Struct:
		return []reflect.Value{value}
	case reflect.Slice, reflect.Array:
		rows := make([]reflect.Value, value.Len())
		for i := range rows {
			rows[i] = pointee(value.Index(i))
		}
		return rows
	default:
		return nil
	}
}

func (q *accessQuery) action(name string) (policy.Action, error) {
	if i := strings.LastIndexByte(name, '.'); i >= 0 && q.req.catalog.EntityNamed(name[:i]) == q.entity {
		name = name[i+1:]
	}
	act, problem := q.req.policy.ActionNamed(q.entity, name)
	if problem != "" {
		return 0, errors.New("gormown: " + problem)
	}
	return act, nil
}

// permitted holds on the stored rows on which the caller may take an action.
func (q *accessQuery) permitted(act policy.Action) rule.Cond {
	c := q.req.caller
	a := c.accessTo(q.entity)
	switch list, declared := q.req.policy.Rules[q.entity].List(); {
	case !c.keeps(q.entity, act), act == policy.Assign && !c.keeps(q.entity, policy.Update):
		return rule.False
	case act == policy.Read, act == policy.Update:
		return q.binder.bind(a.AnyFieldRows[act])
	case declared && act == list:
		return q.binder.bind(rule.And(c.ifKept(q.entity, policy.Read, a.AnyFieldRows[policy.Read]), a.Rows[act]))
	}
	return q.binder.bind(a.Rows[act])
}

// keyOf returns a struct's primary key, or nil if that is all zero.
func (q *accessQuery) keyOf(row reflect.Value) []rule.Join {
	if row.Kind() != reflect.Struct {
		return nil
	}
	var key []rule.Join
	given := false
	for _, column := range q.entity.Key {
		value, zero := q.entity.Fields[column.Index].Source.ValueOf(q.req.ctx, row)
		key, given = append(key, rule.Join{Inner: column, Outer: rule.Value(column, value).Term}), given || !zero
	}
	if !given {
		return nil
	}
	return key
}

// keys returns the key of the one row asked about, or nil.
func (q *accessQuery) keys() []rule.Join {
	if len(q.rows) == 0 {
		return nil
	}
	return q.keyOf(q.rows[0])
}

// isNew reports whether the target is a struct with anything in it.
func (q *accessQuery) isNew() bool { return len(q.rows) == 1 && !q.rows[0].IsZero() }

// ask evaluates conditions on each stored row. None holds on a missing one.
func (q *accessQuery) ask(conds []rule.Cond) [][]bool {
	var (
		questions []sqlgen.Question
		asked     []int
		results   = make([][]bool, len(q.rows))
	)
	for i, row := range q.rows {
		results[i] = make([]bool, len(conds))
		if key := q.keyOf(row); key != nil {
			questions, asked = append(questions, sqlgen.Question{Match: key, Conds: conds}), append(asked, i)
		}
	}
	for i, answer := range q.binder.probe(questions) {
		if answer != nil {
			results[asked[i]] = answer.Holds
		}
	}
	return results
}

// evaluate decides conditions that no longer depend on a row of the entity itself.
func (q *accessQuery) evaluate(conds []rule.Cond) []bool {
	holds := make([]bool, len(conds))
	for i, c := range conds {
		holds[i] = c == rule.True
	}
	if slices.ContainsFunc(conds, func(c rule.Cond) bool { return c != rule.True && c != rule.False }) {
		if answers := q.binder.probe([]sqlgen.Question{{Conds: conds}}); answers != nil {
			return answers[0].Holds
		}
	}
	return holds
}

// checkOfNew checks the struct as a create would.
func (q *accessQuery) checkOfNew() *writeCheck {
	change := Change{Asked: true}
	for _, f := range q.entity.Fields {
		raw, zero := f.Source.ValueOf(q.req.ctx, q.rows[0])
		if zero {
			raw, zero = q.keyFromAssociation(f, raw)
		}
		value := Value{Origin: Passed, Source: rule.Given, Raw: raw}
		if zero {
			value.Origin = Blank
		}
		if zero && f.Source.AutoCreateTime+f.Source.AutoUpdateTime > 0 && f.Type.Kind == rule.Time {
			value.Raw = q.req.db.NowFunc()
		}
		if zero && f.Source.DefaultValueInterface != nil { // GORM sends it
			value.Raw = f.Source.DefaultValueInterface
		}
		if f.Source.Creatable && (!zero || !f.Source.HasDefaultValue || f.Source.DefaultValueInterface != nil) {
			change.Cells = append(change.Cells, Cell{Column: f.Column, Value: value})
		}
	}
	w, err := q.req.checkCreate(q.entity, change)
	q.binder.fail(err)
	return w
}

// keyFromAssociation returns what GORM would copy into a foreign key from the row's belongs-to association, or else the zero.
func (q *accessQuery) keyFromAssociation(f *model.Field, zero any) (value any, isZero bool) {
	ctx := q.req.ctx
	for _, relation := range q.entity.Model.Relationships.BelongsTo {
		for _, part := range relation.References {
			if part.ForeignKey != f.Source || part.PrimaryKey == nil {
				continue
			}
			held, absent := relation.Field.ValueOf(ctx, q.rows[0])
			if absent {
				continue
			}
			if key, unset := part.PrimaryKey.ValueOf(ctx, pointee(reflect.ValueOf(held))); !unset {
				return key, false
			}
		}
	}
	return zero, true
}

// refusalOfNew returns the refusal of a create of the struct, or nil if it could be created.
func (q *accessQuery) refusalOfNew() Refusal {
	w := q.checkOfNew()
	if q.binder.err != nil {
		return nil
	}
	conds := make([]rule.Cond, len(w.verdict.Checks))
	for i, check := range w.verdict.Checks {
		conds[i] = check.Cond
	}
	if failed := slices.Index(q.evaluate(conds), false); failed >= 0 {
		return w.verdict.Checks[failed].Refuse
	}
	return w.verdict.Denied
}

// Permitted returns the rows on which the caller may take the action that an alias names.
func (r *Request) Permitted(table *rule.Table, name string) (rule.Cond, error) {
	q := r.queryEntity(r.catalog.ByTable[table])
	for act := range policy.Action(len(r.policy.Rules[q.entity].Listed)) {
		if strings.EqualFold(r.policy.ActionName(q.entity, act), name) {
			c := q.permitted(act)
			return c, q.binder.err
		}
	}
	_, err := q.action(name)
	return nil, err
}
