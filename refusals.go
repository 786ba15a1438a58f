package gormown

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// noGrant refuses an action that the caller may take on no row at all.
func (c *caller) noGrant(e *entity, act action) decision.Refusal {
	return func() error {
		if err := c.noGrantOnEnds(e, act); err != nil {
			return err
		}
		name := c.actionName(e, act)
		err := &Error{kind: ErrDenied, Entity: e.Entity, Action: name, Reason: "the caller has no grant to " + name + " it" + c.idleRoles(e)}
		rules := c.rules[e]
		switch {
		case rules.rlsSource(act).Op == OpNever:
			err.Reason, err.Hint = "the policy lets nobody "+name+" it", "change its rls, or use gormown.AsSystem"
		case rules.listed[act] != nil:
			err.Permission = rules.source.Name + "." + name
			err.Hint = "give one of the caller's roles " + err.Permission
			if name == actionList {
				err.Hint += ", or read by primary key"
			}
		case rules.conditional:
			err.Hint = explainHint
		default:
			err.Permission = e.permission(act, e.lowestLevel(act))
			err.Hint = "give one of the caller's roles " + err.Permission
			if e.lowestLevel(act) != levelSystem {
				err.Hint += " or a wider level"
			}
		}
		return err
	}
}

const explainHint = "Plugin.Explain names the rules that apply"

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

// outOfReach refuses a row that the caller's grants do not cover. To name the
// narrowest permission, it asks covers whether a level's rows are certain to include that row.
func (r *request) outOfReach(e *entity, act action, covers func(within rule.Cond) bool) decision.Refusal {
	return func() error {
		name := r.actionName(e, act)
		err := &Error{kind: ErrDenied, Entity: e.Entity, Action: name, Reason: "the row is beyond the caller's grants to " + name}
		switch {
		case e.ends != nil:
			err.Reason = "the caller may not change this link"
			err.Hint = e.linkNeeds()
		case r.rules[e].conditional || act >= actAssign:
			err.Hint = explainHint
		default:
			b, l := binder{request: r, entity: e}, levelUser
			for l < levelSystem && (covers == nil || !e.supports(act, l) || !covers(b.bind(e.within(l, false)))) {
				l++
			}
			err.Permission = e.permission(act, l)
			err.Hint = "it takes " + err.Permission
			if l == levelSystem && e.team != nil {
				err.Hint += ", or " + e.permission(act, levelTeam) + " for a row of the caller's teams"
			}
		}
		return err
	}
}

// notCreatable refuses a new row, with the likeliest cause.
func (d *draft) notCreatable() error {
	e := d.entity
	err, _ := errors.AsType[*Error](d.outOfReach(e, actCreate, func(within rule.Cond) bool { return d.after(within) == rule.True })())
	for _, wall := range (scoper{d.ruleset, e, d.held}).walls(question{action: actCreate}) {
		if e.ends == nil && d.after(d.bind(wall.cond)) == rule.False {
			err.Reason = "the new row fails the policy's wall: " + wall.text
			err.Hint = "set the fields that it names (a field tagged " + tagOrganization + " is filled in), and give the principal the values that it names"
			return err
		}
	}
	if e.team != nil && d.isUnset(e.team) && len(d.held.inTeams) > 0 {
		err.Hint += "; a role held in a team creates only there, so set " + e.team.Field + " or the principal's ActiveTeamID"
	}
	return err
}

func (e *entity) linkNeeds() string {
	var needs []string
	for _, end := range e.ends {
		if end.target != nil && e.needsUpdate(end) {
			needs = append(needs, "update on the "+end.target.Entity)
		} else if end.target != nil {
			needs = append(needs, "read on the "+end.target.Entity)
		}
	}
	return "it takes " + strings.Join(needs, " and ")
}

func (r *request) newRowDenied(e *entity) decision.Refusal {
	if e.ends != nil {
		return r.outOfReach(e, actUpdate, nil)
	}
	return func() error {
		return &Error{
			kind: ErrDenied, Entity: e.Entity, Action: actUpdate.String(),
			Reason: "the policy does not admit the row as the update would leave it", Hint: "see its require, check and parent",
		}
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
