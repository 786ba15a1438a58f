package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// builtInFlag compiles a test of Base44's is_deleted on an entity that has GORM's soft delete instead. It is nil for any other test.
func (k compiler) builtInFlag(at place, e *model.Entity, c Condition) predicate {
	if f, _ := findField(e, c.Field); f != nil || c.Field != "is_deleted" || e.SoftDeleteField == nil {
		return nil
	}
	deleted, ok := c.Value.(bool)
	switch {
	case !ok || c.Op != OpEq:
		return k.reject(at, "is_deleted is equal or not equal to true or false")
	case deleted:
		return fixed(rule.Not(e.SoftDeleteField.Unset()))
	}
	return fixed(e.SoftDeleteField.Unset())
}

// builtInFields maps each of Base44's built-in fields to a test for the model's field with the same meaning.
var builtInFields = map[string]struct {
	is   func(*model.Entity, *model.Field) bool
	hint string
}{
	"created_by": {func(_ *model.Entity, f *model.Field) bool { return f.Stamp == model.TagCreatedBy && f.ByEmail }, `a string field tagged createdby:"email"`},
	"created_by_id": {func(_ *model.Entity, f *model.Field) bool {
		return f.Stamp == model.TagCreatedBy && f.Author() == rule.UserID
	}, `a field tagged createdby:"true"`},
	"created_date": {func(_ *model.Entity, f *model.Field) bool { return f.Source.AutoCreateTime > 0 }, "a field CreatedAt"},
	"updated_date": {func(_ *model.Entity, f *model.Field) bool { return f.Source.AutoUpdateTime > 0 }, "a field UpdatedAt"},
	"deleted_date": {func(e *model.Entity, f *model.Field) bool { return f == e.SoftDeleteField }, "a gorm.DeletedAt field"},
}

// findField is Entity.FieldNamed with the further names that a policy may use: Base44's built-in fields, and the prefix "data.".
func findField(e *model.Entity, name string) (*model.Field, string) {
	f, hint := e.FieldNamed(strings.TrimPrefix(name, dataPrefix))
	builtIn, ok := builtInFields[name]
	// A plain column that happens to be called created_by is not taken for the author: any caller could write it.
	if f != nil && (f.HasColumnTag() || !strings.HasPrefix(name, "created_by")) || !ok {
		return f, hint
	}
	if f != nil {
		builtIn.hint += ", or write data." + name + " for a plain column"
	}
	if i := slices.IndexFunc(e.Fields, func(f *model.Field) bool { return builtIn.is(e, f) }); i >= 0 {
		return e.Fields[i], ""
	}
	return nil, fmt.Sprintf(" (give the model %s)", builtIn.hint)
}
