package authz

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Unlock returns a context that may write some uireadonly and uicreateonly fields of a model, or all if none is named.
func Unlock(ctx context.Context, model any, fields []string) context.Context {
	outer, _ := ctx.Value(unlockKey{}).(*unlock)
	return context.WithValue(ctx, unlockKey{}, &unlock{outer, model, slices.Clone(fields)})
}

type unlockKey struct{}

type unlock struct {
	outer  *unlock
	model  any
	fields []string
}

// Hook marks the context of the statements that a model's hooks run.
type Hook struct {
	Table *rule.Table
	// Over is set once the hooks have returned, as the context can outlive them.
	Over atomic.Bool
}

// HookKey is the key of a *Hook in a context.
type HookKey struct{}

// locked reports whether uireadonly or uicreateonly keeps the caller from writing a field. The model's hooks and Unlock lift both.
func (w *writeCheck) locked(f *model.Field) bool {
	if !f.ReadOnly && (!f.CreateOnly || w.action == policy.Create) || w.req.caller.isTrusted() {
		return false
	}
	if hook, ok := w.req.ctx.Value(HookKey{}).(*Hook); ok && hook.Table == w.entity.Table && !hook.Over.Load() {
		return false
	}
	u, _ := w.req.ctx.Value(unlockKey{}).(*unlock)
	for ; u != nil; u = u.outer {
		if w.req.catalog.EntityOf(u.model) != w.entity {
			continue
		}
		unlocked := len(u.fields) == 0
		for _, name := range u.fields {
			named, hint := w.entity.FieldNamed(name)
			unlocked = unlocked || named == f
			if named == nil {
				w.binder.fail(fieldDenied(w.entity, w.action, f, fmt.Sprintf("gormown.Unlock names the unknown field %q%s", name, hint), "correct the name")())
			}
		}
		if unlocked {
			return false
		}
	}
	return true
}
