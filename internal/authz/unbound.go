package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// What the roles alone tell about a table. A statement that has a plan asks this, and binds no condition.

// HidesNothing reports whether the caller's View of a table is certain to have no masks.
func (r *Request) HidesNothing(table *rule.Table) bool {
	c := r.caller
	return c.identified && c.limits == nil && len(c.accessTo(r.catalog.ByTable[table]).Fields[policy.Read]) == 0
}

// MayDeleteSome reports whether the caller is not restricted, and a role of theirs grants the deletion of any rows.
func (r *Request) MayDeleteSome(table *rule.Table) bool {
	c := r.caller
	return c.identified && c.limits == nil && c.accessTo(r.catalog.ByTable[table]).AnyFieldRows[policy.Delete] != rule.False
}

// Stamps returns the edits of an update that writes no judged column. It is not ok where they take a whole verdict.
func (r *Request) Stamps(table *rule.Table) (edits []Edit, ok bool) {
	e := r.catalog.ByTable[table]
	if !r.caller.identified || r.policy.Rules[e].Conditional || slices.ContainsFunc(e.Stamps, func(f *model.Field) bool { return f.Owner != "" || f.InKey }) {
		return nil, false
	}
	if r.caller.isTrusted() {
		return nil, true
	}
	b := r.binderFor(e)
	for _, f := range e.Stamps {
		if f.Stamp != model.TagCreatedBy {
			edits = append(edits, stampEdit(f, b.callerValue(f.Author(), f)))
		}
	}
	return edits, b.err == nil
}
