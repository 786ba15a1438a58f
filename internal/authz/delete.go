package authz

import (
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Delete returns the verdict on a delete. For a link table, with is the table of the row
// that is being deleted together with its links, or nil.
func (r *Request) Delete(table, with *rule.Table) (Verdict, error) {
	e := r.catalog.ByTable[table]
	rights, err := r.rightsTo(policy.Delete, e)
	if err != nil {
		return Verdict{}, err
	}
	w, rows := r.bareCheck(e, policy.Delete), rights.anyFieldRows
	if with != nil && e.Ends != nil && !r.policy.HasOwnGrants(e) && r.caller.keeps(r.catalog.ByTable[with], policy.Delete) {
		rows = w.binder.bind(r.caller.compilerFor(e).LinksDeletedWith(r.catalog.ByTable[with]))
	}
	if rows == nil {
		w.verdict.Denied = r.caller.noGrant(e, policy.Delete)
	}
	w.limitTo(rows)
	return w.verdict, w.binder.err
}
