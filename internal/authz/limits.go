package authz

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Restrict narrows a caller after their rights have been compiled, and only by taking whole actions away.
// So it cannot add a right, and conditions such as $can still see what the caller's roles grant.

// readLimits checks the lists of an identity against the policy.
func (c *caller) readLimits(lists [][]string) {
	for _, names := range lists {
		limit, err := c.policy.ReadLimit(names)
		if c.limits = append(c.limits, limit); c.unusable == nil {
			c.unusable = err
		}
	}
}

// keeps reports whether every list given to Restrict leaves the caller an action.
func (c *caller) keeps(e *model.Entity, act policy.Action) bool {
	return !slices.ContainsFunc(c.limits, func(l policy.Limit) bool { return !c.policy.Keeps(l, e, act) })
}

// keepsPermission is keeps for any permission.
func (c *caller) keepsPermission(name string, p policy.Permission) bool {
	if p.Entity != nil {
		return c.keeps(p.Entity, p.Action)
	}
	return !slices.ContainsFunc(c.limits, func(l policy.Limit) bool { return !l.Names(name) })
}

// ifKept is a condition on an action, or false if Restrict has taken that action away.
func (c *caller) ifKept(e *model.Entity, act policy.Action, cond rule.Cond) rule.Cond {
	if c.keeps(e, act) {
		return cond
	}
	return rule.False
}

const (
	restrictRule = "gormown.Restrict"
	restrictHint = "no permission gets past it; add that name to the list"
)

// notKept refuses an action that Restrict has taken away.
func (c *caller) notKept(e *model.Entity, act policy.Action) *Error {
	action := c.policy.ActionName(e, act)
	err := &Error{
		Kind: ErrDenied, Entity: e.Entity, Action: action, Rule: restrictRule,
		Reason: "the context is restricted to a list without " + e.Entity + "." + action, Hint: restrictHint,
	}
	if e.Ends != nil && !c.policy.HasOwnGrants(e) {
		err.Reason, err.Hint = "the context is restricted to a list that does not cover the linked rows", linkNeeds(e)
		if act == policy.Read {
			err.Hint = "it takes read on both"
		}
	}
	return err
}

// limited returns the view as statements get it.
func (c *caller) limited(e *model.Entity, v *View) *View {
	list, _ := c.policy.Rules[e].List()
	switch {
	case !c.keeps(e, policy.Read):
		return &View{Rows: rule.False, Masks: v.Masks, Unlisted: v.Unlisted, Denied: c.noGrant(e, policy.Read)}
	case v.List != nil && !c.keeps(e, list):
		narrowed := *v
		narrowed.List = &Check{Cond: rule.False, Refuse: c.noGrant(e, list)}
		return &narrowed
	}
	return v
}

// checkKeptAssign refuses the changes of owner that take the action assign, if Restrict has taken that away. It applies the
// assign rules once more, as to a caller without any ASSIGN. The system has no rows of its own, so its creates name owners freely.
func (w *writeCheck) checkKeptAssign() {
	c, e := w.req.caller, w.entity
	if c.keeps(e, policy.Assign) || c.isTrusted() && w.action == policy.Create {
		return
	}
	full, bare := w.rights, *w.rights
	for scope := range bare.assignScopes {
		bare.assignScopes[scope] = rule.False
	}
	w.rights = &bare
	defer func() { w.rights = full }()
	change := ownerChange{w}
	for _, f := range e.Fields {
		var allowed rule.Cond
		switch f.Owner {
		case model.TagUser:
			allowed = policy.MayAssignUser(change, f)
		case model.TagUnit:
			allowed, _ = policy.MayAssignUnit(change, e)
		case model.TagOrganization:
			allowed = policy.MayAssignOrganization(change, e)
		case model.TagTeam:
			allowed = policy.MayAssignTeam(change, e)
			if w.action == policy.Create { // the plugin stamps the active team
				allowed = rule.Or(allowed, w.after(w.binder.bind(f.Matches(rule.Eq, rule.Param{Of: rule.ActiveTeam}))))
			}
		default:
			continue
		}
		w.require(allowed, func() error {
			err := c.notKept(e, policy.Assign)
			err.Field = f.Field
			return err
		})
	}
}
