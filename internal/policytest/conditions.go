package policytest

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
)

// truth has three values, so that AND is min and OR is max. Only yes grants, and only no lifts a denial.
type truth int

const (
	no truth = iota
	unknown
	yes
)

func known(b bool) truth {
	if b {
		return yes
	}
	return no
}

func (t truth) not() truth { return yes - t }

func given(c gormown.Condition) bool { return c.Op != "" }

// test is yes for an absent condition.
func (w *World) test(e *Entity, c gormown.Condition, row Row) truth {
	switch c.Op {
	case "", gormown.OpAlways:
		return yes
	case gormown.OpNever:
		return no
	case gormown.OpAnd, gormown.OpOr:
		every, some := yes, no
		for _, part := range c.Of {
			t := w.test(e, part, row)
			every, some = min(every, t), max(some, t)
		}
		if c.Op == gormown.OpAnd {
			return every
		}
		return some
	case gormown.OpNor, gormown.OpNe, gormown.OpNin:
		c.Op = opposites[c.Op]
		return w.test(e, c, row).not()
	default:
		return w.comparison(e, c, row)
	}
}

var opposites = map[gormown.Operator]gormown.Operator{gormown.OpNor: gormown.OpOr, gormown.OpNe: gormown.OpEq, gormown.OpNin: gormown.OpIn}

// side is one side of a comparison. A single value is a list of one, and NULL a list of none.
type side struct {
	values              []any
	list, null, missing bool
}

func (w *World) comparison(e *Entity, c gormown.Condition, row Row) truth {
	var left side
	kind := JSON // which takes any scalar as it is
	if c.User != "" {
		left = w.userValue(e, c.User, kind, row)
	} else {
		column := e.Columns[slices.IndexFunc(e.Columns, func(column *Column) bool { return column.goesBy(c.Field) })]
		kind = column.Kind
		switch value := row[column.Name].(type) {
		case nil:
			left.null = true
		case List:
			left.values = value
		default:
			left.values = []any{value}
		}
	}
	if left.missing {
		return unknown
	}
	operands, isList := c.Value.([]any)
	if !isList {
		operands = []any{c.Value}
	}
	every, some := yes, no
	for _, operand := range operands {
		t := known(left.null)
		if user, ok := operand.(gormown.UserValue); ok {
			t = relate(left, c.Op, w.userValue(e, user, kind, row))
		} else if operand != nil {
			t = relate(left, c.Op, side{values: []any{fit(kind, operand)}})
		}
		every, some = min(every, t), max(some, t)
	}
	if c.Op == gormown.OpAll {
		return every
	}
	return some
}

var signs = map[gormown.Operator][]int{gormown.OpGt: {1}, gormown.OpGte: {0, 1}, gormown.OpLt: {-1}, gormown.OpLte: {-1, 0}}

func relate(left side, op gormown.Operator, right side) truth {
	held := func(wanted any) bool {
		return slices.ContainsFunc(left.values, func(value any) bool { return equal(value, wanted) })
	}
	switch {
	case right.missing, op == gormown.OpAll && len(right.values) == 0, signs[op] != nil && right.list:
		return unknown
	case op == gormown.OpAll:
		return known(!slices.ContainsFunc(right.values, func(wanted any) bool { return !held(wanted) }))
	case signs[op] == nil:
		return known(slices.ContainsFunc(right.values, held))
	}
	result := no
	for _, value := range left.values {
		if sign, ok := order(value, right.values[0]); ok {
			result = max(result, known(slices.Contains(signs[op], sign)))
		} else {
			result = max(result, unknown)
		}
	}
	return result
}

// id is one of the caller's ids where no column gives it a type. It equals a text or a number that spells it.
type id string

func equal(a, b any) bool {
	_, aIsID := a.(id)
	if _, bIsID := b.(id); aIsID || bIsID {
		return fmt.Sprint(a) == fmt.Sprint(b)
	}
	if sign, ok := order(a, b); ok {
		return sign == 0
	}
	return reflect.DeepEqual(a, b)
}

func order(a, b any) (sign int, ok bool) {
	switch a := a.(type) {
	case string:
		b, ok := b.(string)
		return strings.Compare(a, b), ok
	case time.Time:
		b, ok := b.(time.Time)
		return a.Compare(b), ok
	}
	if x, y := number(a), number(b); x != nil && y != nil {
		return x.Cmp(y), true
	}
	return 0, false
}

func number(value any) *big.Float {
	switch n := value.(type) {
	case int64:
		return new(big.Float).SetInt64(n)
	case float64:
		return big.NewFloat(n)
	}
	return nil
}

func (w *World) userValue(e *Entity, name gormown.UserValue, kind Kind, row Row) side {
	if name == gormown.UserRole {
		s := side{list: true}
		for _, role := range w.rolesOn(e, row) {
			s.values = append(s.values, role)
		}
		return s
	}
	value := w.part(name)
	if !strings.HasPrefix(string(name), "data.") && value != nil && kind == JSON {
		return side{values: []any{id(fmt.Sprint(value))}}
	}
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	s := side{list: isList}
	for _, item := range items {
		item = fit(kind, item)
		s.values, s.missing = append(s.values, item), s.missing || item == nil
	}
	return s
}

// part returns a part of the principal, or nil if that is missing.
func (w *World) part(name gormown.UserValue) any {
	p := w.Caller
	if p == nil {
		return nil
	}
	if path, ok := strings.CutPrefix(string(name), "data."); ok {
		var value any = p.Attrs
		for key := range strings.SplitSeq(path, ".") {
			holder, _ := value.(map[string]any)
			value = holder[key]
		}
		return value
	}
	value := map[gormown.UserValue]any{
		gormown.UserID: p.UserID, gormown.UserEmail: p.Email,
		gormown.UserBusinessUnit: p.BusinessUnitID, gormown.UserOrganization: p.OrganizationID,
	}[name]
	if unset(value) {
		return nil
	}
	return value
}

func unset(value any) bool { return value == nil || reflect.ValueOf(value).IsZero() }

// fit returns a value as a column of some kind would hold it, or nil if none could.
func fit(kind Kind, value any) any {
	if text, ok := value.(string); ok {
		value = parse(kind, text)
	}
	switch v := value.(type) {
	case string:
		return only(v, kind == Text || kind == JSON)
	case int64:
		if kind == Text {
			return strconv.FormatInt(v, 10)
		}
		return only(v, kind == Int || kind == Float || kind == JSON || kind == SmallInt && v == int64(int32(v)))
	case float64:
		if (kind == Int || kind == SmallInt) && v == math.Floor(v) && math.Abs(v) < 1<<53 {
			return fit(kind, int64(v))
		}
		return only(v, kind == Float || kind == JSON)
	case bool:
		return only(v, kind == Bool || kind == JSON)
	case time.Time:
		return only(v, kind == Time)
	case uuid.UUID:
		return only(v, kind == UUID)
	}
	return nil
}

func parse(kind Kind, text string) any {
	switch kind {
	case Int, SmallInt:
		n, err := strconv.ParseInt(text, 10, 64)
		return only(n, err == nil)
	case Float:
		n, err := strconv.ParseFloat(text, 64)
		return only(n, err == nil)
	case Bool:
		return only(text == "true", text == "true" || text == "false")
	case Time:
		moment, err := time.Parse(time.RFC3339Nano, text)
		return only(moment, err == nil)
	case UUID:
		parsed, err := uuid.Parse(text)
		return only(parsed, err == nil)
	default:
		return text
	}
}

func only(value any, ok bool) any {
	if !ok {
		return nil
	}
	return value
}
