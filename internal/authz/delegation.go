package authz

import "github.com/gormown/gormown/internal/policy"

// MayGrant refuses to turn one principal into another if that gives it a right that the caller does not hold.
func (r *Request) MayGrant(from, to policy.Principal) error {
	if err := r.caller.requireIdentity(nil); err != nil || r.caller.isUnchecked() {
		return err
	}
	return excessError(r.policy.ExcessOfGrant(r.caller.granter(), from, to))
}

// MayChangePolicy refuses a policy that gives anyone a new right that the caller does not hold.
func (r *Request) MayChangePolicy(next policy.Spec) error {
	if err := r.caller.requireIdentity(nil); err != nil || r.caller.isUnchecked() {
		return err
	}
	excess, err := r.policy.ExcessOfChange(r.caller.granter(), next)
	if err != nil {
		return err
	}
	return excessError(excess)
}

func (c *caller) granter() policy.Granter {
	return policy.Granter{Principal: *c.principal, Trust: c.trust(), Limits: c.limits}
}

func excessError(excess *policy.Excess) error {
	if excess == nil {
		return nil
	}
	err := &Error{
		Kind: ErrDenied, Permission: excess.Permission, Entity: excess.Entity, Action: excess.Action, Field: excess.Field,
		Hint: "ask someone who does",
	}
	switch {
	case excess.Permission != "":
		err.Reason = "the change would grant " + excess.Permission + ", which the caller lacks"
	case excess.Field != "":
		err.Reason = "the change would grant " + excess.Action + " on the field " + excess.Field + " of " + excess.Entity + ", in rows where the caller lacks it"
	default:
		err.Reason = "the change would grant " + excess.Action + " on rows of " + excess.Entity + " where the caller lacks it"
	}
	err.Reason += "; nobody grants what they do not hold"
	return err
}
