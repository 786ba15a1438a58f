package coltype

import (
	"math"
	"reflect"

	"github.com/google/uuid"
)

// Simple returns nil, an int64 or a string for a value that every driver sends as just that. A uuid gives its text.
// It reports false for any other value, and for a type with methods, which a driver may call.
func Simple(value any) (any, bool) {
	v := reflect.Indirect(reflect.ValueOf(value))
	switch {
	case value == nil:
		return nil, true
	case !v.IsValid():
		return nil, reflect.TypeOf(value).NumMethod() == 0 || value == (*uuid.UUID)(nil)
	case v.Type() == reflect.TypeFor[uuid.UUID]():
		id, _ := reflect.TypeAssert[uuid.UUID](v)
		return id.String(), true
	case reflect.PointerTo(v.Type()).NumMethod() > 0:
	case v.CanInt():
		return v.Int(), true
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return int64(v.Uint()), true //nolint:gosec // it fits
	case v.Kind() == reflect.String:
		return v.String(), true
	}
	return nil, false
}
