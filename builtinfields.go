package gormown

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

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
	// An author that nothing guards could be forged.
	if f != nil && (f.onColumn() || !strings.HasPrefix(name, "created_by")) || !ok {
		return f, hint
	}
	if f != nil {
		builtIn.hint += ", or write data." + name + " for a plain column"
	}
	if i := slices.IndexFunc(e.fields, func(f *field) bool { return builtIn.is(e, f) }); i >= 0 {
		return e.fields[i], ""
	}
	return nil, fmt.Sprintf(" (give the model %s)", builtIn.hint)
}
