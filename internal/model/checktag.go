package model

import "reflect"

// TagFaults returns what db.Use would say of one field's tag. field names the field in each fault.
func TagFaults(field string, tag reflect.StructTag) Faults {
	var faults Faults
	tagReader{&Tags{}, field, &faults, map[string]bool{}}.read(tag)
	return faults
}
