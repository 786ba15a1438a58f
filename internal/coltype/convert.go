package coltype

import (
	"database/sql/driver"
	"encoding/hex"
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
)

// ErrUnfit names no value, as the value may be one that the reader of a log must not see.
var ErrUnfit = errors.New("the value does not fit the column's type")

// Plain returns a value as a driver gets it: nil, a string, int64, float64, bool,
// time.Time or []byte. What is none of those comes back without its pointers.
func Plain(value any) (any, error) {
	switch value.(type) {
	case nil, string, int64, float64, bool, time.Time:
		return value, nil
	}
	v := reflect.ValueOf(value)
	for {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			return nil, nil
		}
		if valuer, ok := v.Interface().(driver.Valuer); ok {
			inner, err := valuer.Value()
			if err != nil || inner == nil {
				return nil, err
			}
			return basic(reflect.ValueOf(inner)), nil
		}
		if v.Kind() != reflect.Pointer {
			return basic(v), nil
		}
		v = v.Elem()
	}
}

func basic(v reflect.Value) any {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return v.String()
	case kind == reflect.Bool:
		return v.Bool()
	case v.CanInt():
		return v.Int()
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return int64(v.Uint())
	case v.CanFloat():
		return v.Float()
	case (kind == reflect.Slice || kind == reflect.Map) && v.IsNil():
		return nil
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return v.Bytes()
	}
	return v.Interface()
}

// Missing reports whether an id is nil or zero.
func Missing(id any) bool {
	switch id := id.(type) {
	case uuid.UUID:
		return id == uuid.Nil
	case string:
		return id == "" || id == UUID.Zero
	}
	v := reflect.ValueOf(id)
	for v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	if !v.IsValid() || v.IsZero() {
		return true
	}
	if v.Kind() == reflect.Array {
		return false
	}
	plain, err := Plain(id)
	return err != nil || plain == nil || plain == UUID.Zero || reflect.ValueOf(plain).IsZero()
}

func converter(convert func(plain any) (any, bool)) func(any) (any, error) {
	return func(value any) (any, error) {
		plain, err := Plain(value)
		if plain == nil {
			return nil, err
		}
		if converted, ok := convert(plain); ok {
			return converted, nil
		}
		return nil, ErrUnfit
	}
}

func toString(plain any) (any, bool) {
	switch v := plain.(type) {
	case string:
		// PostgreSQL refuses a NUL, and SQLite's JSON would cut the text there.
		return plain, !strings.Contains(v, "\x00")
	case int64:
		return strconv.FormatInt(v, 10), true
	}
	return nil, false
}

var parseUUID = converter(func(plain any) (any, bool) {
	switch v := plain.(type) {
	case string:
		if v == "" {
			return nil, true
		}
		id, err := uuid.Parse(v)
		return id.String(), err == nil
	case [16]byte:
		return uuid.UUID(v).String(), true
	}
	return nil, false
})

func toUUID(value any) (any, error) {
	switch id := value.(type) {
	case uuid.UUID:
		return id.String(), nil
	case *uuid.UUID:
		if id != nil {
			return id.String(), nil
		}
	}
	return parseUUID(value)
}

// exactFloats is the size up to which a float64 holds every integer. An id from
// JSON beyond it may have been rounded to somebody else's.
const exactFloats = 1 << 53

func toInt(plain any) (any, bool) {
	switch v := plain.(type) {
	case int64:
		return plain, true
	case float64:
		return int64(v), v == math.Trunc(v) && math.Abs(v) < exactFloats
	case string:
		n, err := strconv.ParseInt(v, 10, 64)
		return n, err == nil
	}
	return nil, false
}

func toFloat(plain any) (any, bool) {
	switch v := plain.(type) {
	case float64:
		return plain, !math.IsNaN(v) && !math.IsInf(v, 0)
	case int64:
		return float64(v), true
	case string:
		if n, err := strconv.ParseFloat(v, 64); err == nil {
			return toFloat(n)
		}
	}
	return nil, false
}

func toBool(plain any) (any, bool) {
	switch plain {
	case true, "true":
		return true, true
	case false, "false":
		return false, true
	}
	return nil, false
}

func toTime(plain any) (any, bool) {
	switch v := plain.(type) {
	case time.Time:
		return plain, true
	case string:
		for _, layout := range []string{time.RFC3339Nano, time.DateOnly} {
			if t, err := time.Parse(layout, v); err == nil {
				return t, true
			}
		}
	}
	return nil, false
}

func toBytes(plain any) (any, bool) {
	_, ok := plain.([]byte)
	return plain, ok
}

// Scalar converts a value that no column gives a type: a string, a number or a bool.
var Scalar = converter(func(plain any) (any, bool) {
	switch v := plain.(type) {
	case string:
		return toString(v)
	case float64:
		return toFloat(v)
	case int64, bool:
		return plain, true
	case time.Time:
		return v.UTC().Format(time.RFC3339Nano), true
	}
	return nil, false
})

// Text converts an id to a string that is the same for all forms of it.
func Text(id any) (any, error) {
	if id, ok := id.(uuid.UUID); ok {
		return id.String(), nil
	}
	return plainText(id)
}

var plainText = converter(func(plain any) (any, bool) {
	const uuidLength = 36
	switch v := plain.(type) {
	case string:
		if len(v) == uuidLength && uuid.Validate(v) == nil {
			return strings.ToLower(v), true
		}
	case float64:
		if n, ok := toInt(v); ok {
			return toString(n)
		}
	case []byte:
		return hex.EncodeToString(v), true
	case [16]byte:
		return uuid.UUID(v).String(), true
	}
	return toString(plain)
})
