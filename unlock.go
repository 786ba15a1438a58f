package gormown

import (
	"context"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/decision"
)

// Unlock returns a context in which service code may write the given uireadonly
// and uicreateonly fields of a model, or all of them if none is named. Fields go
// by Go name or column name. All other rules still hold.
func Unlock(ctx context.Context, model any, fields ...string) context.Context {
	outer, _ := ctx.Value(unlockKey{}).(*unlock)
	return context.WithValue(ctx, unlockKey{}, &unlock{outer, model, slices.Clone(fields)})
}

type unlockKey struct{}

type unlock struct {
	outer  *unlock
	model  any
	fields []string
}

// locked reports whether a ui tag keeps the caller from writing a field.
func (d *draft) locked(f *field) bool {
	if !f.readOnly && (!f.createOnly || d.action == actCreate) {
		return false
	}
	if hook, ok := d.ctx.Value(decision.HookKey{}).(*decision.Hook); ok && hook.Table == d.entity.Table && !hook.Over.Load() {
		return false
	}
	u, _ := d.ctx.Value(unlockKey{}).(*unlock)
	for ; u != nil; u = u.outer {
		if d.entityOf(u.model) != d.entity {
			continue
		}
		unlocked := len(u.fields) == 0
		for _, name := range u.fields {
			named, hint := d.entity.fieldNamed(name)
			if unlocked = unlocked || named == f; named == nil {
				d.fail(fieldDenied(d.entity, d.action, f, fmt.Sprintf("gormown.Unlock names the unknown field %q%s", name, hint), "correct the name")())
			}
		}
		if unlocked {
			return false
		}
	}
	return true
}
