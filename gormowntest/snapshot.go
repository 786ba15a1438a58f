package gormowntest

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"
)

// snapshot holds each plain value within a result, by its path. Unlike the result
// it cannot change later, and unlike JSON it leaves out no field.
type snapshot map[string]string

func snapshotOf(result any, err error) snapshot {
	s := snapshot{}
	if s.add("result", reflect.ValueOf(result), map[visit]bool{}); err != nil {
		s["error"] = err.Error()
	}
	return s
}

// visit is a pointer, map or slice on the way to a value.
type visit struct {
	address uintptr
	of      reflect.Type
}

func (s snapshot) add(path string, v reflect.Value, above map[visit]bool) {
	kind := v.Kind()
	if kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice {
		at := visit{v.Pointer(), v.Type()}
		if above[at] || v.Type() == reflect.TypeFor[*time.Location]() { // which is a cache, too
			return
		}
		above[at] = true
		defer delete(above, at)
	}
	switch kind {
	case reflect.Invalid, reflect.Func, reflect.Chan, reflect.UnsafePointer:
	case reflect.Pointer, reflect.Interface:
		s.add(path, v.Elem(), above)
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[time.Time]() && v.CanInterface() {
			s[path] = fmt.Sprint(v)
			return
		}
		for i := range v.NumField() {
			s.add(path+"."+v.Type().Field(i).Name, v.Field(i), above)
		}
	case reflect.Map:
		for key, value := range v.Seq2() {
			s.addItem(fmt.Sprintf("%s[%#v]", path, key), value, above)
		}
	case reflect.Slice, reflect.Array:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			s[path] = fmt.Sprintf("%q", v)
			return
		}
		for i := range v.Len() {
			s.addItem(fmt.Sprintf("%s[%d]", path, i), v.Index(i), above)
		}
	default:
		s[path] = fmt.Sprintf("%#v", v)
	}
}

// addItem notes an item even if it holds no value: that it is there tells something.
func (s snapshot) addItem(path string, v reflect.Value, above map[visit]bool) {
	before := len(s)
	if s.add(path, v, above); len(s) == before {
		s[path] = "empty"
	}
}

const shownChanges = 12

// changes has a line for each value that differs, and is empty if none does.
func (s snapshot) changes(after snapshot) string {
	paths := slices.AppendSeq(slices.Collect(maps.Keys(s)), maps.Keys(after))
	slices.Sort(paths)
	paths = slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return s[path] == after[path] })
	var text strings.Builder
	for _, path := range paths[:min(len(paths), shownChanges)] {
		fmt.Fprintf(&text, "\n  %s: %s -> %s", path, s.at(path), after.at(path))
	}
	if len(paths) > shownChanges {
		fmt.Fprintf(&text, "\n  and %d more", len(paths)-shownChanges)
	}
	return text.String()
}

func (s snapshot) at(path string) string {
	if value, ok := s[path]; ok {
		return value
	}
	return "absent"
}
