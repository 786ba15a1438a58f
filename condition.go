package gormown

import (
	"fmt"
	"reflect"
	"strings"
)

// Condition is a test on a row and its caller. The zero Condition is an absent one.
// Build one with [Where], [WhereUser], [And], [Or], [Nor], [Always] and [Never].
//
// A NULL column is "not equal" to any value. A value that the caller lacks never
// grants and never lifts a denial, also under [OpNe], [OpNin] and [Nor].
type Condition struct {
	Op Operator
	// A comparison tests a Field of the row or a User value against Value.
	Field string
	User  UserValue
	// Value is a string, number, bool, time, id, nil or [UserValue], or a slice of them.
	Value any
	// Of holds the operands of OpAnd, OpOr and OpNor.
	Of []Condition
}

// Operator is the kind of a [Condition].
type Operator string

// The operators. On a JSON or array column, OpEq and OpIn ask whether it holds
// one of the values, and OpAll whether it holds all.
const (
	OpEq     Operator = "$eq"
	OpNe     Operator = "$ne"
	OpIn     Operator = "$in"
	OpNin    Operator = "$nin"
	OpAll    Operator = "$all"
	OpGt     Operator = "$gt"
	OpGte    Operator = "$gte"
	OpLt     Operator = "$lt"
	OpLte    Operator = "$lte"
	OpAnd    Operator = "$and"
	OpOr     Operator = "$or"
	OpNor    Operator = "$nor"
	OpAlways Operator = "true"
	OpNever  Operator = "false"
)

// UserValue names a part of the caller's [Principal], as {{user.email}} does in a file.
type UserValue string

// The parts of a principal. See also [UserData].
const (
	UserID           UserValue = "id"
	UserEmail        UserValue = "email"
	UserRole         UserValue = "role" // any of the roles that hold on the row
	UserOrganization UserValue = "organization"
	UserBusinessUnit UserValue = "business_unit"
)

const dataPrefix = "data."

// UserData names one of [Principal.Attrs]. Dots lead into nested maps.
func UserData(path string) UserValue { return UserValue(dataPrefix + path) }

// Where compares a field, given by its Go name or its column's, with a value.
func Where(field string, op Operator, value any) Condition {
	return Condition{Op: op, Field: field, Value: value}
}

// WhereUser compares a part of the principal with a value.
func WhereUser(user UserValue, op Operator, value any) Condition {
	return Condition{Op: op, User: user, Value: value}
}

// And holds where all conditions do.
func And(conditions ...Condition) Condition { return Condition{Op: OpAnd, Of: conditions} }

// Or holds where any condition does.
func Or(conditions ...Condition) Condition { return Condition{Op: OpOr, Of: conditions} }

// Nor holds where no condition does.
func Nor(conditions ...Condition) Condition { return Condition{Op: OpNor, Of: conditions} }

// Always holds. In [RLS] and [FieldPolicy] it stands for every signed-in caller.
func Always() Condition { return Condition{Op: OpAlways} }

// Never does not hold.
func Never() Condition { return Condition{Op: OpNever} }

func (c Condition) absent() bool {
	return c.Op == "" && c.Field == "" && c.User == "" && c.Value == nil && c.Of == nil
}

var operatorSigns = map[Operator]string{
	OpEq: "=", OpNe: "!=", OpIn: "in", OpNin: "not in", OpAll: "has all of", OpGt: ">", OpGte: ">=", OpLt: "<", OpLte: "<=",
}

// String is for people to read.
func (c Condition) String() string {
	if sign, compares := operatorSigns[c.Op]; compares {
		subject := c.Field
		if c.User != "" {
			subject = valueText(c.User)
		}
		return subject + " " + sign + " " + valueText(c.Value)
	}
	parts := make([]string, len(c.Of))
	for i, inner := range c.Of {
		parts[i] = inner.String()
	}
	switch c.Op {
	case OpAnd:
		return "(" + strings.Join(parts, " and ") + ")"
	case OpOr:
		return "(" + strings.Join(parts, " or ") + ")"
	case OpNor:
		return "not (" + strings.Join(parts, " or ") + ")"
	default:
		return string(c.Op)
	}
}

func valueText(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case UserValue:
		return "user." + string(v)
	case string:
		return fmt.Sprintf("%q", v)
	}
	items, isList := listOf(value)
	if !isList {
		return fmt.Sprint(value)
	}
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = valueText(item)
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// listOf returns the items of a slice or array that is not one of bytes.
func listOf(value any) (items []any, isList bool) {
	v := reflect.ValueOf(value)
	if v.Kind() != reflect.Slice && v.Kind() != reflect.Array || v.Type().Elem().Kind() == reflect.Uint8 {
		return nil, false
	}
	for i := range v.Len() {
		items = append(items, v.Index(i).Interface())
	}
	return items, true
}
