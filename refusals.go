package gormown

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/decision"
)

// noGrant refuses an action that the caller may take on no row at all.
func (c *caller) noGrant(e *entity, act action) decision.Refusal {
	return func() error {
		if err := c.noGrantOnEnds(e, act); err != nil {
			return err
		}
		permission := e.permission(act, e.lowestLevel(act))
		err := &Error{
			kind: ErrDenied, Entity: e.Entity, Action: act.String(), Permission: permission,
			Reason: "the caller has no grant to " + act.String() + " it", Hint: "give one of the caller's roles " + permission,
		}
		if e.lowestLevel(act) != levelSystem {
			err.Hint += " or a wider level"
		}
		err.Reason += c.idleRoles(e)
		return err
	}
}

// noGrantOnEnds names the end of a link that stands in the way, if one does.
func (c *caller) noGrantOnEnds(link *entity, act action) error {
	for _, end := range link.ends {
		needed := actRead
		if act != actRead && link.needsUpdate(end) {
			needed = actUpdate
		}
		if end.target == nil {
			continue
		}
		if b := (binder{request: &request{caller: c}, entity: link}); b.grantsNothing(c.accessOf(end.target, c.held).rows[needed]) {
			return c.noGrant(end.target, needed)()
		}
	}
	return nil
}

// idleRoles names the caller's roles that count for nothing, which is a common cause of a refusal.
func (c *caller) idleRoles(e *entity) string {
	var notes []string
	for _, name := range c.principal.Roles {
		if c.roles[name] == nil && len(notes) == 0 {
			notes = append(notes, fmt.Sprintf("the policy has no role %q", name))
		}
	}
	if e.team == nil && len(c.held.inTeams) > 0 {
		notes = append(notes, "the permissions of a role held in a team do not reach a table without teams")
	}
	if notes == nil {
		return ""
	}
	return " (" + strings.Join(notes, "; ") + ")"
}

// outOfReach refuses a row that the caller's grants do not cover.
func (c *caller) outOfReach(e *entity, act action) decision.Refusal {
	return func() error {
		err := &Error{kind: ErrDenied, Entity: e.Entity, Action: act.String()}
		if e.ends != nil {
			err.Reason = "the caller may not change this link"
			err.Hint = "it takes update on the row whose model declares the relation, and read on the other"
			return err
		}
		err.Permission = e.permission(act, levelSystem)
		err.Reason = "the row is beyond the caller's grants to " + act.String()
		err.Hint = "it takes " + err.Permission
		if e.team != nil {
			err.Hint += ", or " + e.permission(act, levelTeam) + " for a row of the caller's teams"
		}
		return err
	}
}

// fieldDenied refuses a value for a field.
func fieldDenied(e *entity, act action, f *field, reason, hint string) decision.Refusal {
	return func() error {
		return &Error{kind: ErrDenied, Entity: e.Entity, Action: act.String(), Field: f.Field, Reason: reason, Hint: hint}
	}
}

func roleList(lists [][]string) string {
	return strings.Join(slices.Compact(slices.Concat(lists...)), ", ")
}
