package coltype

import (
	"math"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// Declared is a column as the database's catalog has it.
type Declared struct {
	// Type is the column's type or, for a domain, the type beneath it.
	Type string
	Enum bool
	// Collation is a name in SQL. It is empty unless the collation can take different bytes for equal.
	Collation string
	// Charset is the character set of a text, in a database where each column has its own.
	Charset string
	// Default is the SQL of the column's default or, if it is Generated, of its value.
	Default   string
	Generated bool
	// Indirect is set for a view or its like, where a table behind it can have a default of its own.
	Indirect bool
}

// AsSent is Plain, but keeps a float32: pgx's protocols send it with different digits.
func AsSent(value any) any {
	plain, _ := Plain(value) // nil on an error
	if _, isFloat := plain.(float64); isFloat {
		v := reflect.ValueOf(value)
		for v.Kind() == reflect.Pointer {
			v = v.Elem()
		}
		if n, ok := v.Interface().(float32); ok {
			return n
		}
	}
	return plain
}

// FitsFloat64 reports whether the float64 of a number has the digits that are sent.
func FitsFloat64(sent any) bool {
	switch v := AsSent(sent).(type) {
	case int64:
		return math.Abs(float64(v)) < exactFloats
	case float32:
		return strconv.FormatFloat(float64(v), 'g', -1, 32) == strconv.FormatFloat(float64(v), 'g', -1, 64)
	case string:
		if !numberText.MatchString(v) || strings.ContainsAny(v, "eE") {
			return false
		}
		n, _ := strconv.ParseFloat(v, 64) // it has been converted before
		exact, ok := new(big.Rat).SetString(v)
		shortest, _ := new(big.Rat).SetString(strconv.FormatFloat(n, 'f', -1, 64))
		return ok && shortest != nil && exact.Cmp(shortest) == 0
	}
	return true
}

// IsDecimalInteger reports whether a plain value is an integer, or a string that spells one as the database would.
func IsDecimalInteger(plain any) bool {
	text, isText := plain.(string)
	n, err := strconv.ParseInt(text, 10, 64)
	_, isInteger := plain.(int64)
	return isInteger || isText && err == nil && strconv.FormatInt(n, 10) == text
}

// IsNumberText reports whether a string is a decimal number, with or without an exponent and spaces around it.
func IsNumberText(text string) bool { return numberText.MatchString(text) }

var numberText = regexp.MustCompile(`^[\s\v]*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[\s\v]*$`)
