package authz

import (
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Held returns those of the permissions that the caller holds, in order.
func (r *Request) Held(permissions ...string) ([]string, error) {
	if err := r.caller.requireIdentity(nil); err != nil {
		return nil, err
	}
	var held []string
	for _, name := range permissions {
		wanted, problem := r.policy.LookUp(name)
		if problem != "" {
			return nil, &policy.UnknownPermissionError{Permission: name, Problem: problem}
		}
		if r.caller.keepsPermission(name, wanted) && r.policy.Has(r.caller.held, wanted) && r.canUse(wanted) {
			held = append(held, name)
		}
	}
	return held, nil
}

// Require returns a refusal unless the caller holds the permission.
func (r *Request) Require(permission string) error {
	if err := r.caller.requireIdentity(nil); err != nil {
		return err
	}
	switch wanted, problem := r.policy.LookUp(permission); {
	case problem != "":
		return &policy.UnknownPermissionError{Permission: permission, Problem: problem}
	case !r.caller.keepsPermission(permission, wanted):
		return &Error{Kind: ErrDenied, Rule: restrictRule, Reason: "the context is restricted to a list without " + permission, Hint: restrictHint}
	case !r.policy.Has(r.caller.held, wanted):
		return &Error{Kind: ErrDenied, Permission: permission, Reason: "the caller lacks " + permission, Hint: "give it to one of their roles"}
	case !r.canUse(wanted):
		b := r.binderFor(wanted.Entity)
		return r.caller.noGrantBy(wanted.Entity, wanted.Action, func(c rule.Cond) bool { return b.grantsNothing(r.caller.inNoOrganization(c)) })
	}
	return nil
}

// canUse reports whether the policy leaves the caller any row to use a permission on. It makes no query.
func (r *Request) canUse(p policy.Permission) bool {
	if p.Entity == nil || r.caller.kind == system {
		return true
	}
	if !r.policy.Rules[p.Entity].Conditional && p.Entity.Ends == nil && p.Action != policy.Assign && !r.policy.Isolated && !r.caller.isTrusted() {
		return true
	}
	a, b := r.caller.accessTo(p.Entity), r.binderFor(p.Entity)
	rows := a.Rows[p.Action]
	switch p.Action {
	case policy.Read, policy.Update:
		rows = a.AnyFieldRows[p.Action]
	case policy.Assign: // owners are also given in a create
		rows = rule.Or(rows, rule.And(a.Rows[policy.Create], a.AssignScopes[policy.AssignSome]))
	default:
	}
	return (r.caller.isTrusted() || !r.policy.IsClosed(p.Entity, p.Action)) && !b.grantsNothing(r.caller.inNoOrganization(rows))
}

// inNoOrganization decides the tests of the caller's organization if they have none, and organizations are isolated.
func (c *caller) inNoOrganization(cond rule.Cond) rule.Cond {
	if !c.policy.Isolated || c.hasOrganization() {
		return cond
	}
	return rule.Assume(cond, func(param rule.Param, grants bool) (holds, decided bool) {
		return !grants, param.Of == rule.Organization
	})
}
