package gormown

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// predicate is a checked Condition. It becomes a tree once the caller's roles are known.
type predicate func(scoper) rule.Cond

func fixed(c rule.Cond) predicate { return func(scoper) rule.Cond { return c } }

var never = fixed(rule.False)

// or returns the predicate's tree, or another for an absent predicate.
func (p predicate) or(absent rule.Cond, s scoper) rule.Cond {
	if p == nil {
		return absent
	}
	return p(s)
}

func joined(join func(...rule.Cond) rule.Cond, parts []predicate) predicate {
	return func(s scoper) rule.Cond {
		conds := make([]rule.Cond, len(parts))
		for i, part := range parts {
			conds[i] = part(s)
		}
		return join(conds...)
	}
}

func negated(p predicate) predicate { return func(s scoper) rule.Cond { return rule.Not(p(s)) } }

// maxConditionDepth keeps the SQL within what both databases parse.
const maxConditionDepth = 16

// predicate checks a condition on an entity. It is nil for an absent one.
func (k compiler) predicate(at place, e *entity, c Condition) predicate {
	if c.absent() {
		return nil
	}
	return k.nested(at, e, c, 1)
}

func (k compiler) nested(at place, e *entity, c Condition, depth int) predicate {
	switch c.Op {
	case OpAlways, OpNever:
		return fixed(rule.Const(c.Op == OpAlways))
	case OpAnd, OpOr, OpNor:
		if len(c.Of) == 0 {
			return k.reject(at, "%s needs at least one condition", c.Op)
		}
		if depth > maxConditionDepth {
			return k.reject(at, "the condition nests deeper than %d levels; flatten it", maxConditionDepth)
		}
		parts := make([]predicate, len(c.Of))
		for i, inner := range c.Of {
			parts[i] = k.nested(at.in(i), e, inner, depth+1)
		}
		if c.Op == OpAnd {
			return joined(rule.And, parts)
		} else if c.Op == OpNor {
			return negated(joined(rule.Or, parts))
		}
		return joined(rule.Or, parts)
	case OpNe:
		c.Op = OpEq
		return negated(k.comparison(at, e, c))
	case OpNin:
		c.Op = OpIn
		return negated(k.comparison(at, e, c))
	case OpEq, OpIn, OpAll, OpGt, OpGte, OpLt, OpLte:
		return k.comparison(at, e, c)
	}
	var known []string
	for op := range maps.Keys(operatorSigns) {
		known = append(known, string(op))
	}
	return k.reject(at, "unknown operator %q%s", c.Op, suggest.Hint(string(c.Op), slices.Values(known)))
}

func (k compiler) reject(at place, format string, args ...any) predicate {
	k.fault(at, format, args...)
	return never
}

var comparisons = map[Operator]rule.Op{OpEq: rule.Eq, OpIn: rule.In, OpAll: rule.All, OpGt: rule.Gt, OpGte: rule.Gte, OpLt: rule.Lt, OpLte: rule.Lte}

// subject is the left side of a comparison.
type subject struct {
	term rule.Term
	name string
	op   rule.Op
	// convert gives a literal the form that the subject has, which expects describes.
	convert func(any) (any, error)
	expects string
	// column is the one that a user's value is converted for, if any.
	column *rule.Column
}

func (k compiler) comparison(at place, e *entity, c Condition) predicate {
	values, isList := listOf(c.Value)
	_, isUser := c.Value.(UserValue)
	takesList := c.Op == OpIn || c.Op == OpAll
	switch {
	case (c.Field == "") == (c.User == ""):
		return k.reject(at, "a comparison needs either a field or a user's value")
	case isList && !takesList:
		return k.reject(at, "%s takes one value; for a list use $in, $nin or $all", c.Field+string(c.User))
	case takesList && !isList && !isUser:
		return k.reject(at, "$in, $nin and $all take a list, or a user's value that is one")
	case c.Op == OpAll && isList && len(values) == 0:
		return k.reject(at, "$all needs at least one value")
	case !isList:
		values = []any{c.Value}
	}
	if c.User == UserRole {
		return k.roleTest(at, c.Op, values)
	}
	if p := k.builtInFlag(at, e, c); p != nil {
		return p
	}
	left, ok := k.subject(at, e, c)
	if !ok {
		return never
	}
	var (
		parts    []predicate
		literals []any
	)
	for _, value := range values {
		if user, ok := value.(UserValue); ok {
			parts = append(parts, k.userOperand(at, left, user))
		} else if literal, ok := k.literal(at, left, value); ok && literal == nil {
			parts = append(parts, fixed(rule.Comparison(left.term, rule.Null, left.given(nil))))
		} else if ok {
			literals = append(literals, literal)
		}
	}
	if literals != nil {
		parts = append(parts, fixed(left.against(literals)))
	}
	if c.Op == OpAll {
		return joined(rule.And, parts)
	}
	return joined(rule.Or, parts)
}

func (s subject) given(value any) rule.Term {
	return rule.Term{Source: rule.Given, Column: s.column, Value: value}
}

func (s subject) against(literals []any) rule.Cond {
	switch {
	case s.op == rule.In && len(literals) == 1:
		return rule.Comparison(s.term, rule.Eq, s.given(literals[0]))
	case s.op == rule.In || s.op == rule.All || s.op == rule.Any:
		return rule.Comparison(s.term, s.op, s.given(rule.NewList(literals)))
	}
	return rule.Comparison(s.term, s.op, s.given(literals[0]))
}

func (k compiler) literal(at place, left subject, value any) (converted any, ok bool) {
	text, _ := value.(string)
	converted, err := left.convert(value)
	switch {
	case strings.Contains(text, "{{") && strings.Contains(text, "user"):
		k.fault(at, "%q would be compared as text; a template must be the whole value, and in Go is a gormown.UserValue", text)
	case err != nil:
		k.fault(at, "%s holds %s, and cannot be compared with %s", left.name, left.expects, valueText(value))
	case converted == nil && left.op != rule.Eq && left.op != rule.In && left.op != rule.Any:
		k.fault(at, "null can only be equal or not equal to %s", left.name)
	default:
		return converted, true
	}
	return nil, false
}

func (k compiler) subject(at place, e *entity, c Condition) (s subject, ok bool) {
	s = subject{op: comparisons[c.Op], name: c.Field, convert: coltype.Scalar, expects: "strings, numbers or booleans"}
	if c.User != "" {
		s.name, s.term.Source = valueText(c.User), rule.Caller
		if s.term.Param, ok = k.param(at, c.User); s.term.Param.Of != rule.Data {
			s.convert, s.expects = coltype.Text, "an id or an address"
		}
		return s, ok
	}
	f, hint := e.policyField(c.Field)
	switch {
	case f == nil && c.Field == "entity_name":
		s.term = s.given(e.Entity)
		return s, true
	case f == nil:
		k.fault(at, "%s has no field %q%s", e.Entity, c.Field, hint)
		return s, false
	}
	s.term.Column = f.Column
	kind, equality := f.Type.Kind, s.op == rule.Eq || s.op == rule.In
	switch {
	case f.Virtual:
		k.fault(at, "%s has no column to compare", c.Field)
		return s, false
	case s.op == rule.All && (kind == rule.Other || kind == rule.String):
	case equality && kind == rule.Other:
		s.op = rule.Any
	case s.op == rule.All || !equality && !slices.Contains([]rule.Kind{rule.String, rule.Int, rule.Float, rule.Time}, kind):
		k.fault(at, "%s does not apply to %s, which holds %s", c.Op, c.Field, f.Type.Name)
		return s, false
	default:
		s.convert, s.expects, s.column = f.Type.Convert, f.Type.Name, f.Column
	}
	return s, true
}

var userAttributes = map[string]rule.Attribute{
	string(UserID): rule.UserID, string(UserEmail): rule.Email, string(UserRole): rule.Roles,
	string(UserOrganization): rule.Organization, string(UserBusinessUnit): rule.Unit,
}

func (k compiler) param(at place, user UserValue) (rule.Param, bool) {
	if path, ok := strings.CutPrefix(string(user), dataPrefix); ok && path != "" {
		return rule.Param{Of: rule.Data, Name: path}, true
	}
	attribute, ok := userAttributes[string(user)]
	if !ok {
		k.fault(at, "a user has no %q%s; there are id, email, role, organization, business_unit and data.*", user, suggest.Hint(string(user), maps.Keys(userAttributes)))
	}
	return rule.Param{Of: attribute}, ok
}

func (k compiler) userOperand(at place, left subject, user UserValue) predicate {
	param, ok := k.param(at, user)
	switch {
	case !ok:
		return never
	case user != UserRole:
		return fixed(rule.Comparison(left.term, left.op, rule.Term{Source: rule.Caller, Column: left.column, Param: param}))
	case left.op != rule.Eq && left.op != rule.In && left.op != rule.Any || left.column != nil && left.column.Type.Kind != rule.String:
		return k.reject(at, "user.role can only be equal or not equal to a text")
	}
	return func(s scoper) rule.Cond {
		var conds []rule.Cond
		for _, r := range slices.Concat(s.held.global, s.held.inTeams) {
			conds = append(conds, rule.And(s.holds(r.name), left.against([]any{r.name})))
		}
		return rule.Or(conds...)
	}
}

func (k compiler) roleTest(at place, op Operator, values []any) predicate {
	if op != OpEq && op != OpIn && op != OpAll {
		return k.reject(at, "%s does not apply to a role", op)
	}
	parts := make([]predicate, len(values))
	for i, value := range values {
		name, ok := value.(string)
		if !ok {
			return k.reject(at, "a role goes by its name, not by %s", valueText(value))
		}
		k.checkRole(at, name)
		parts[i] = func(s scoper) rule.Cond { return s.holds(name) }
	}
	if op == OpAll {
		return joined(rule.And, parts)
	}
	return joined(rule.Or, parts)
}

// builtInFlag serves Base44's is_deleted on an entity that has GORM's soft delete instead.
func (k compiler) builtInFlag(at place, e *entity, c Condition) predicate {
	if f, _ := e.policyField(c.Field); f != nil || c.Field != "is_deleted" || e.softDelete == nil {
		return nil
	}
	deleted, ok := c.Value.(bool)
	switch {
	case !ok || c.Op != OpEq:
		return k.reject(at, "is_deleted is equal or not equal to true or false")
	case deleted:
		return fixed(rule.Not(e.softDelete.unset()))
	}
	return fixed(e.softDelete.unset())
}

// builtInFields finds Base44's own fields among those that play their part in a model.
var builtInFields = map[string]struct {
	is   func(*entity, *field) bool
	hint string
}{
	"created_by":    {func(_ *entity, f *field) bool { return f.stamp == tagCreatedBy && f.byEmail }, `a string field tagged createdby:"email"`},
	"created_by_id": {func(_ *entity, f *field) bool { return f.stamp == tagCreatedBy && !f.byEmail }, `a field tagged createdby:"true"`},
	"created_date":  {func(_ *entity, f *field) bool { return f.source.AutoCreateTime > 0 }, "a field CreatedAt"},
	"updated_date":  {func(_ *entity, f *field) bool { return f.source.AutoUpdateTime > 0 }, "a field UpdatedAt"},
	"deleted_date":  {func(e *entity, f *field) bool { return f == e.softDelete }, "a gorm.DeletedAt field"},
}

// policyField is fieldNamed with the further names that a policy may use.
func (e *entity) policyField(name string) (*field, string) {
	f, hint := e.fieldNamed(strings.TrimPrefix(name, dataPrefix))
	builtIn, ok := builtInFields[name]
	if f != nil || !ok {
		return f, hint
	}
	if i := slices.IndexFunc(e.fields, func(f *field) bool { return builtIn.is(e, f) }); i >= 0 {
		return e.fields[i], ""
	}
	return nil, fmt.Sprintf(" (give the model %s)", builtIn.hint)
}
