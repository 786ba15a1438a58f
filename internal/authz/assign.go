package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// checkOwners applies the assign rules to the owner fields that the write changes. The
// organization and the unit come first, so that a refusal names the widest level that the write needs.
func (w *writeCheck) checkOwners() {
	e, change := w.entity, ownerChange{w}
	w.defaultOwners()
	if e.Organization != nil && w.isWalled() {
		w.checkOrganization()
	} else if e.Organization != nil {
		w.requireAssign(policy.MayAssignOrganization(change, e), e.Organization, policy.LevelSystem, "move the row to another organization")
	}
	if e.Unit != nil {
		allowed, needed := policy.MayAssignUnit(change, e)
		w.requireAssign(allowed, e.Unit, needed, "move the row to that unit")
	}
	for _, f := range e.Users {
		w.requireAssign(policy.MayAssignUser(change, f), f, policy.LevelUser, "give the row to another user or displace an owner")
	}
	if e.Team != nil {
		allowed, needed := policy.MayAssignTeam(change, e), policy.LevelSystem
		if allowed != rule.True && rule.Or(w.becomesUnset(e.Team), w.becomesOwn(e.Team)) == rule.True {
			needed = policy.LevelTeam
		}
		w.requireAssign(allowed, e.Team, needed, "make this change of team")
	}
	if w.action == policy.Update && w.rights.assignWall != rule.True {
		w.checkAssignWall()
	}
	w.checkKeptAssign()
	if w.isWalled() {
		w.checkOwnersBelong()
	}
	// If the organization is all that owns a row, the wall decides whether it can be without one.
	if !w.req.caller.isTrusted() && (!w.isWalled() || !slices.Contains(e.Owners, e.Organization)) {
		w.requireOwner()
	}
}

// checkAssignWall applies the restrict of assign to every change of owner, also one that needs no permission, such as a claim.
func (w *writeCheck) checkAssignWall() {
	passes := rule.And(w.rights.assignWall, w.after(w.rights.assignWall))
	for _, f := range w.entity.Fields {
		if f.Owner == "" {
			continue
		}
		w.require(rule.Or(w.unchanged(f), passes), func() error {
			wall, _ := w.req.caller.compilerFor(w.entity).Restriction(policy.Assign)
			return &Error{
				Kind: ErrDenied, Entity: w.entity.Entity, Action: policy.Assign.String(), Field: f.Field, Rule: wall.Text,
				Reason: "the row fails the policy's wall before or after the change: " + wall.Text, Hint: "no permission gets past it",
			}
		})
	}
}

func (w *writeCheck) requireAssign(allowed rule.Cond, f *model.Field, needed policy.Level, what string) {
	if allowed != rule.True {
		w.require(allowed, w.assignDenied(f, needed, what))
	}
}

func (w *writeCheck) assignDenied(f *model.Field, needed policy.Level, what string) Refusal {
	return func() error {
		permission := policy.TablePermission(w.entity, policy.Assign, needed)
		if rules := w.req.policy.Rules[w.entity]; rules.Listed[policy.Assign] != nil && (needed == policy.LevelUser || needed == policy.LevelTeam && rules.Spec.Shared) {
			permission = rules.Spec.Name + "." + policy.Assign.String()
		}
		err := &Error{
			Kind: ErrDenied, Entity: w.entity.Entity, Action: policy.Assign.String(), Field: f.Field, Permission: permission,
			Reason: "the caller may not " + what, Hint: "it takes " + permission,
		}
		if w.req.engine.directory == nil && w.rights.assignScopes[policy.AssignSome] != w.rights.assignScopes[policy.AssignAnyUser] {
			err.Hint += ", or a Config.Directory that says where users and units belong"
		}
		w.nameAssignRestriction(err)
		return err
	}
}

// requireOwner refuses a write that takes away a row's last owner. A stored row
// that has none can still be edited.
func (w *writeCheck) requireOwner() {
	owners := w.entity.Owners
	if !slices.ContainsFunc(owners, func(f *model.Field) bool { return w.next[f.Index].Term.Source != rule.Stored }) {
		return
	}
	var spared, owned rule.Cond = rule.Const(w.action == policy.Update), rule.False
	for _, f := range owners {
		if w.next[f.Index].Term.Source == rule.Unknown { // it may be unset
			spared = rule.And(spared, w.unchanged(f))
			continue
		}
		if owned = rule.Or(owned, rule.Not(w.becomesUnset(f))); owned == rule.True {
			return
		}
		spared = rule.And(spared, w.unchanged(f))
	}
	if spared == rule.True {
		return
	}
	hint := "keep an owner field set: load the row before Save, or use Updates"
	if w.action == policy.Create {
		hint = "set an owner field, or give the principal the team or organization that the row belongs to"
	}
	w.require(rule.Or(spared, owned), fieldDenied(w.entity, w.action, owners[0], "the row would have no owner", hint))
}
