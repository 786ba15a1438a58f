package gormown

import (
	"context"
	"database/sql/driver"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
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

// limitFields compiles who reads and writes each field.
func (s scoper) limitFields(a *access) {
	limit := func(act action, f *field, c rule.Cond) {
		if c == rule.True {
			return
		}
		if a.fields[act] == nil {
			a.fields[act] = map[*rule.Column]rule.Cond{}
		}
		a.fields[act][f.Column] = c
	}
	for _, f := range s.entity.fields {
		limit(actRead, f, s.guard(f.readRoles))
		limit(actCreate, f, s.guard(f.writeRoles))
		limit(actUpdate, f, s.guard(f.writeRoles))
	}
}

// guard holds where the caller has a role of every list.
func (s scoper) guard(lists [][]string) rule.Cond {
	conds := make([]rule.Cond, len(lists))
	for i, names := range lists {
		conds[i] = s.overRoles(func(r *role, _ bool) rule.Cond { return rule.Const(slices.Contains(names, r.name)) })
	}
	return rule.And(conds...)
}

func (a *access) allows(act action, f *field) rule.Cond {
	if c, ok := a.fields[act][f.Column]; ok {
		return c
	}
	return rule.True
}

// view is what a caller may read of an entity.
type view struct {
	decision.View
	// whole is the rows that may be read as rows, not just for some of their fields.
	whole rule.Cond
}

func (r *request) viewOf(e *entity) (*view, error) {
	if err := r.identified(e); err != nil {
		return nil, err
	}
	return remember(r.caller, &r.views, e, func() (*view, error) {
		a, b := r.accessOf(e, r.held), binder{request: r, entity: e}
		v := &view{whole: b.bind(a.rows[actRead])}
		v.Rows, v.Unlisted = v.whole, rule.True
		if v.Rows == rule.False && b.grantsNothing(a.rows[actRead]) {
			v.Denied = r.noGrant(e, actRead)
		}
		for column, c := range a.fields[actRead] {
			if c = b.bind(c); c == rule.True {
				continue
			}
			if v.Masks == nil {
				v.Masks = map[*rule.Column]rule.Cond{}
			}
			v.Masks[column] = c
		}
		return v, b.err
	})
}

// passed is what the caller sent for a field, before the model's hooks.
func passed(cell *decision.Cell) decision.Value {
	if cell.Input != nil {
		return *cell.Input
	}
	return cell.Value
}

func (d *draft) lockedDenied(f *field) decision.Refusal {
	reason := "the field is " + tagReadOnly
	if !f.readOnly {
		reason = "the field is " + tagCreateOnly + " and cannot change"
	}
	return fieldDenied(d.entity, d.action, f, reason, "leave it out, set it in a hook, or use gormown.Unlock in service code")
}

func (d *draft) writeDenied(f *field) decision.Refusal {
	return func() error {
		hint := "leave it out"
		if f.writeRoles != nil {
			hint += ", or give the caller one of the roles " + roleList(f.writeRoles)
		}
		return fieldDenied(d.entity, d.action, f, "the caller may not write the field", hint)()
	}
}

// judgeNewField judges a value that a create sends.
func (d *draft) judgeNewField(f *field, cell *decision.Cell) {
	isSet := func(v decision.Value) bool { return v.Origin == decision.Named || v.Origin == decision.Passed }
	if f.Column != d.entity.Generated && isSet(passed(cell)) && d.locked(f) {
		d.check(rule.False, d.lockedDenied(f))
	}
	if allowed := d.rights.allows(actCreate, f); allowed != rule.True && isSet(cell.Value) {
		d.check(d.after(allowed), d.writeDenied(f))
	}
	if cell.Origin == decision.Blank && f.source.HasDefaultValue && d.after(d.view.Mask(f.Column)) != rule.True {
		d.edit(decision.Edit{Column: f.Column, When: rule.True, Secret: true})
	}
}

// judgeChangedField judges a value that an update sends, and returns the rows on which it is written.
func (d *draft) judgeChangedField(f *field, cell *decision.Cell) rule.Cond {
	if cell.Origin == decision.Automatic {
		return rule.True
	}
	visible, allowed := d.view.Mask(f.Column), d.rights.allows(actUpdate, f)
	if d.locked(f) {
		if sent := passed(cell); sent.Origin != decision.Blank {
			d.check(rule.And(visible, f.holds(sent, cell.Input == nil)), d.lockedDenied(f))
		}
		if cell.Input == nil {
			return rule.False
		}
	}
	// A zero may be what loading put in the place of a hidden value.
	if cell.Origin == decision.Blank {
		return rule.And(visible, allowed)
	}
	if allowed != rule.True {
		d.check(rule.Or(allowed, rule.And(visible, f.holds(cell.Value, true))), d.writeDenied(f))
	}
	return allowed
}

// holds is true on the rows where a field has a value already. assigned says
// that the statement assigns that value, so that an expression can be evaluated.
func (f *field) holds(v decision.Value, assigned bool) rule.Cond {
	_, valuer := v.Raw.(driver.Valuer)
	switch {
	case v.Source == rule.Computed && assigned:
		return &rule.Compare{Left: rule.Term{Column: f.Column}, Op: rule.Same, Right: rule.Term{Source: rule.Computed, Column: f.Column}}
	case v.Source != rule.Given && !valuer:
		return rule.False
	}
	convert := f.Type.Convert
	if f.Type.Kind == rule.Float { // a decimal has more digits than a float64
		convert = coltype.Plain
	}
	value, err := convert(v.Raw)
	if err != nil {
		return rule.False
	}
	if n, ok := value.(float64); ok && f.source.IndirectFieldType.Kind() == reflect.Float32 {
		// The column may be more precise than the field that it was loaded into.
		below, above := math.Nextafter32(float32(n), float32(math.Inf(-1))), math.Nextafter32(float32(n), float32(math.Inf(1)))
		return rule.And(rule.Is(f.Column, rule.Gt, float64(below)), rule.Is(f.Column, rule.Lt, float64(above)))
	}
	return rule.Is(f.Column, rule.Same, value)
}
