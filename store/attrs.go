package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
)

const maxAttrs = 64 << 10

func sameAttrs(a, b map[string]any) bool {
	first, errA := encodeAttrs(a)
	second, errB := encodeAttrs(b)
	return errA == nil && errB == nil && first == second
}

func encodeAttrs(attrs map[string]any) (string, error) {
	if len(attrs) == 0 {
		return "", nil
	}
	text, err := json.Marshal(attrs)
	switch {
	case err != nil:
		return "", fmt.Errorf("%w: the attributes are not JSON: %w", ErrInvalid, err)
	case len(text) > maxAttrs:
		return "", fmt.Errorf("%w: the attributes are larger than %d KiB", ErrInvalid, maxAttrs>>10)
	}
	return string(text), nil
}

// checkAttrs refuses attributes that would not read back as they are.
func checkAttrs(text string) error {
	attrs, err := decodeAttrs(text)
	if err != nil {
		return fmt.Errorf("%w: the attributes are nested too deeply", ErrInvalid)
	}
	for _, name := range slices.Sorted(maps.Keys(attrs)) {
		mapJSON(attrs[name], func(value any) any {
			if _, outOfRange := value.(json.Number); outOfRange {
				err = fmt.Errorf("%w: the attribute %q has a number that is too large; put it in quotes to keep it as text", ErrInvalid, name)
			}
			return value
		})
	}
	return err
}

// decodeAttrs keeps whole numbers whole: as a float64, a long id could become another.
// A number that no float64 holds, which an older release could store, stays a json.Number.
func decodeAttrs(text string) (map[string]any, error) {
	if text == "" {
		return nil, nil
	}
	var attrs map[string]any
	decoder := json.NewDecoder(bytes.NewBufferString(text))
	decoder.UseNumber()
	if err := decoder.Decode(&attrs); err != nil {
		return nil, fmt.Errorf("a user's stored attributes: %w", err)
	}
	attrs, _ = mapJSON(attrs, func(value any) any {
		number, ok := value.(json.Number)
		if !ok {
			return value
		}
		if whole, err := number.Int64(); err == nil {
			return whole
		}
		if fraction, _ := number.Float64(); !math.IsInf(fraction, 0) {
			return fraction
		}
		return number
	}).(map[string]any)
	return attrs, nil
}

// forRules returns attributes as a principal has them. A number that is out of range is infinite, which matches nothing.
func forRules(attrs map[string]any) map[string]any {
	if attrs == nil {
		return nil
	}
	attrs, _ = mapJSON(attrs, func(value any) any {
		if number, ok := value.(json.Number); ok {
			value, _ = number.Float64()
		}
		return value
	}).(map[string]any)
	return attrs
}

// mapJSON copies a decoded value, with each of its scalars passed through a function.
func mapJSON(value any, scalar func(any) any) any {
	switch v := value.(type) {
	case map[string]any:
		clone := make(map[string]any, len(v))
		for key, item := range v {
			clone[key] = mapJSON(item, scalar)
		}
		return clone
	case []any:
		clone := make([]any, len(v))
		for i, item := range v {
			clone[i] = mapJSON(item, scalar)
		}
		return clone
	}
	return scalar(value)
}

type attrsScanner struct{ into *map[string]any }

func (s attrsScanner) Scan(value any) (err error) {
	*s.into, err = decodeAttrs(fmt.Sprintf("%s", value))
	return err
}
