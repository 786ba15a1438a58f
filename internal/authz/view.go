package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// View is the part of a table that a caller may read.
type View struct {
	Rows rule.Cond
	// Masks holds the columns that may be read on only some of those rows.
	Masks map[*rule.Column]rule.Cond
	// Unlisted is the mask of columns that the model does not have.
	Unlisted rule.Cond
	// Denied is set if the caller has no grant to read at all.
	Denied Refusal
	// List, if set, is what a read needs beyond Rows unless it is pinned to keys.
	List *Check
}

// Masked reports whether any column is hidden on any readable row.
func (v *View) Masked() bool { return len(v.Masks) > 0 || v.Unlisted != rule.True }

// Mask says on which of the readable rows a column may be read. A nil column
// is one that the model does not have.
func (v *View) Mask(column *rule.Column) rule.Cond {
	if column == nil {
		return v.Unlisted
	}
	if mask, ok := v.Masks[column]; ok {
		return mask
	}
	return rule.True
}

// boundView is what a caller may read of an entity.
type boundView struct {
	View
	// wholeRows leaves out of Rows those that are readable only through a rule on some of their fields.
	wholeRows rule.Cond
	// inside holds on the rows on the caller's side of the wall between organizations.
	inside rule.Cond
	// access is what it was bound from.
	access *policy.Access
}

// viewOf returns what the caller's roles let them read. Restrict narrows only what View returns.
func (r *Request) viewOf(e *model.Entity) (*boundView, error) {
	return remember(r.caller, &r.bound.views, e, func() (*boundView, error) {
		if err := r.caller.requireIdentity(e); err != nil {
			return nil, err
		}
		a, b := r.caller.accessTo(e), r.binderFor(e)
		v := &boundView{wholeRows: b.bind(a.Rows[policy.Read]), inside: b.bind(a.Inside), access: a}
		v.Rows, v.Unlisted = v.wholeRows, rule.True
		if a.AnyFieldRows[policy.Read] != a.Rows[policy.Read] {
			v.Rows, v.Unlisted = b.bind(a.AnyFieldRows[policy.Read]), v.wholeRows
		}
		if v.Rows == rule.False && b.grantsNothing(a.AnyFieldRows[policy.Read]) {
			v.Denied = r.caller.noGrant(e, policy.Read)
		}
		if list, declared := r.policy.Rules[e].List(); declared {
			v.List = &Check{Cond: b.bind(a.Rows[list]), Refuse: r.caller.noGrant(e, list)}
		}
		v.Masks = b.bindAll(a.Fields[policy.Read])
		return v, b.err
	})
}

// View says what the caller may read of a table.
func (r *Request) View(table *rule.Table) (*View, error) {
	e := r.catalog.ByTable[table]
	v, err := r.viewOf(e)
	if err != nil {
		return nil, err
	}
	if r.caller.limits != nil {
		return r.caller.limited(e, &v.View), nil
	}
	return &v.View, nil
}
