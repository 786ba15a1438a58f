package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// writeRights is the part of a policy.Access that one action needs, with the caller's values in it.
type writeRights struct {
	// anyFieldRows is nil if the caller has no grant for the action at all.
	anyFieldRows rule.Cond
	// wholeRows and withCheck are set for an update, and only if they differ from anyFieldRows.
	wholeRows, withCheck    rule.Cond
	teamCreate              rule.Cond
	assignScopes            [policy.AssignScopes]rule.Cond
	assignWall              rule.Cond
	fields, fieldsWithCheck map[*rule.Column]rule.Cond
}

type writeKey struct {
	entity *model.Entity
	action policy.Action
}

// allows holds on the rows on which the caller may write a field.
func (rights *writeRights) allows(f *model.Field) rule.Cond {
	if c, ok := rights.fields[f.Column]; ok {
		return c
	}
	return rule.True
}

// rightsTo binds the caller's rights for an action once, and keeps them.
func (r *Request) rightsTo(act policy.Action, e *model.Entity) (*writeRights, error) {
	v, err := r.viewOf(e)
	if err != nil {
		return nil, err
	}
	return remember(r.caller, &r.bound.writes, writeKey{e, act}, func() (*writeRights, error) {
		shared, b := v.access, r.binderFor(e)
		rights, rows := &writeRights{anyFieldRows: v.Rows}, shared.AnyFieldRows[act]
		if !rule.Identical(rows, shared.AnyFieldRows[policy.Read]) {
			rights.anyFieldRows = b.bind(rows)
		}
		if rights.anyFieldRows == rule.False && b.grantsNothing(rows) || !r.caller.keeps(e, act) {
			rights.anyFieldRows = nil
		}
		if act == policy.Delete {
			return rights, b.err
		}
		rights.teamCreate, rights.fields = b.bind(shared.TeamCreate), b.bindAll(shared.Fields[act])
		for scope, c := range shared.AssignScopes {
			rights.assignScopes[scope] = b.bind(c)
		}
		if act == policy.Update {
			rights.fieldsWithCheck, rights.assignWall = b.bindAll(shared.FieldsWithCheck), b.bind(shared.AssignWall)
			if rows != shared.Rows[act] {
				rights.wholeRows = b.bind(shared.Rows[act])
			}
			if !rule.Identical(shared.WithCheck, rows) {
				rights.withCheck = b.bind(shared.WithCheck)
			}
		}
		return rights, b.err
	})
}
