package authz

import (
	"errors"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Callers with the same roles get the same conditions, with other values in them. A stand-in
// answers for all of them at once: it has their roles, and a rule.Hole for each of their values.

// Profile is all that a caller's conditions depend on under one policy, other than their values.
type Profile struct {
	roles          string
	kind           identityKind
	inOrganization bool
}

// Size is about how many bytes a profile keeps alive.
func (p Profile) Size() int { return len(p.roles) }

// Edition tells one compiled policy from another.
type Edition struct{ policy *policy.Policy }

// Profile is not ok for a caller who is restricted or unusable, or whose policy is no longer in force.
func (r *Request) Profile() (profile Profile, under Edition, ok bool) {
	c := r.caller
	return Profile{c.held.Key(), c.kind, c.inOrganization}, Edition{r.policy}, c.limits == nil && c.identified && r.policy == r.engine.Policy()
}

// Need is one of the caller's values that a stand-in was asked for, with the shape that it had.
type Need struct {
	entity *model.Entity
	param  rule.Param
	column *rule.Column
	shape  valueShape
}

// valueShape is what a stand-in shows of a value. The length is -1 unless it is a list.
type valueShape struct {
	kind   valueKind
	length int
}

type valueKind uint8

const (
	// otherValue is any value for which a condition or its SQL may take a form of its own, such as a time or an empty text.
	otherValue valueKind = iota
	noValue
	trueValue
	falseValue
	integerValue
	textValue
)

// longestShaped is the most items of a list that a stand-in takes. The SQL for a longer one takes far longer to run than to write.
const longestShaped = 64

func shapeOf(value any) valueShape {
	list, several := value.(*rule.List)
	if !several {
		return valueShape{kindOf(value), -1}
	}
	if len(list.Values) == 0 {
		return valueShape{textValue, 0}
	}
	kind := kindOf(list.Values[0])
	if len(list.Values) > longestShaped || kind < integerValue || slices.ContainsFunc(list.Values, func(v any) bool { return kindOf(v) != kind }) {
		return valueShape{otherValue, -1}
	}
	return valueShape{kind, len(list.Values)}
}

func kindOf(value any) valueKind {
	switch v := value.(type) {
	case nil:
		return noValue
	case bool:
		if v {
			return trueValue
		}
		return falseValue
	case int64:
		if v != 0 {
			return integerValue
		}
	case string:
		if v != "" {
			return textValue
		}
	}
	return otherValue
}

// Meet appends the caller's values for some needs to a list. It is not ok unless each has the shape of its need.
func (r *Request) Meet(needs []Need, values []any) (_ []any, ok bool) {
	for i := range needs {
		need := &needs[i]
		b := r.binderFor(need.entity)
		value, err := b.value(need.param, need.column)
		if err != nil || shapeOf(value) != need.shape {
			return values, false
		}
		values = append(values, value)
	}
	return values, true
}

// StandIn is a Caller for all who have one profile, and values of the same shapes. It
// has no principal, context or connection, and judges no write by the values that it sends.
type StandIn struct {
	// Needs lists the values that it has handed out holes for. A hole's Index is its place here.
	Needs []Need
	// Tables lists the tables that it has given a view of.
	Tables []*rule.Table
	// Asked is set once an answer would have taken more than it has. Its answers are then worthless.
	Asked bool

	blank, original *Request
	holes           map[valueKey]any
}

// StandIn returns a stand-in for the request's profile and the shapes of its values.
func (r *Request) StandIn() *StandIn {
	s, c := &StandIn{original: r, holes: map[valueKey]any{}}, r.caller
	blank := &caller{engine: c.engine, policy: c.policy, kind: c.kind, held: c.held, identified: c.identified, inOrganization: c.inOrganization}
	s.blank = &Request{engine: r.engine, catalog: r.catalog, policy: r.policy, caller: blank, bound: &blank.bound, standIn: s}
	return s
}

// Dismiss makes the stand-in forget its request, whose statement and rows would otherwise live as long as any of its holes.
func (s *StandIn) Dismiss() { s.original = nil }

var errStandIn = errors.New("gormown: a stand-in cannot answer that")

func (s *StandIn) giveUp() error {
	s.Asked = true
	return errStandIn
}

// value is binder.value for a stand-in.
func (s *StandIn) value(e *model.Entity, param rule.Param, column *rule.Column) (any, error) {
	if param.Of == rule.Units && s.original.policy.SubUnits { // it takes a query
		return nil, s.giveUp()
	}
	b := s.original.binderFor(e)
	value, err := b.value(param, column)
	if err != nil {
		return nil, s.giveUp()
	}
	need := Need{e, param, column, shapeOf(value)}
	index := slices.Index(s.Needs, need)
	if index < 0 {
		index, s.Needs = len(s.Needs), append(s.Needs, need)
	}
	switch kind := need.shape.kind; {
	case kind == noValue, kind == trueValue, kind == falseValue:
		return value, nil
	case kind == otherValue, column == nil: // without a column's type, the SQL depends on the value's
		return nil, s.giveUp()
	}
	// A caller converts a value once for each type, so all columns of that type share its hole.
	key := valueKey{param, column.Type}
	if s.holes[key] == nil && need.shape.length < 0 {
		s.holes[key] = &rule.Hole{Index: index, Item: rule.Whole, Asked: &s.Asked}
	} else if s.holes[key] == nil {
		s.holes[key] = rule.HoleList(index, need.shape.length, &s.Asked)
	}
	return s.holes[key], nil
}

// storage is findStorage for a stand-in.
func (s *StandIn) storage(e *model.Entity) (model.Storage, error) {
	if cached := s.blank.catalog.CachedStorage(e, s.blank.tableOf(e), false); cached != nil {
		return cached, nil
	}
	return nil, s.giveUp()
}

// View implements Caller.
func (s *StandIn) View(table *rule.Table) (*View, error) {
	if !slices.Contains(s.Tables, table) {
		s.Tables = append(s.Tables, table)
	}
	return s.blank.View(table)
}

// Watches implements Caller.
func (s *StandIn) Watches(column *rule.Column) bool { return s.blank.Watches(column) }

// Protects implements Caller.
func (s *StandIn) Protects(column *rule.Column) bool { return s.blank.Protects(column) }

// Delete implements Caller.
func (s *StandIn) Delete(table, with *rule.Table) (Verdict, error) {
	return s.blank.Delete(table, with)
}

// Update implements Caller, for a change of no judged column.
func (s *StandIn) Update(table *rule.Table, named rule.TableName, change Change) (Verdict, error) {
	if len(change.Cells) > 0 {
		return Verdict{}, s.giveUp()
	}
	return s.blank.Update(table, named, change)
}

// Create gives up.
func (s *StandIn) Create(*rule.Table, rule.TableName, Change) (Verdict, error) {
	return Verdict{}, s.giveUp()
}

// Permitted gives up.
func (s *StandIn) Permitted(*rule.Table, string) (rule.Cond, error) { return nil, s.giveUp() }

// User gives up.
func (s *StandIn) User() string {
	s.Asked = true
	return ""
}
