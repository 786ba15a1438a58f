package authz

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// noGrant refuses an action that the caller may take on no row at all.
func (c *caller) noGrant(e *model.Entity, act policy.Action) Refusal {
	return func() error {
		b := c.offline().binderFor(e)
		return c.noGrantBy(e, act, b.grantsNothing)
	}
}

// noGrantBy makes the error of noGrant, which names the wall, rule or permission in the way.
// never reports whether a condition fails on every row.
func (c *caller) noGrantBy(e *model.Entity, act policy.Action, never func(rule.Cond) bool) error {
	switch {
	case !c.keeps(e, act):
		return c.notKept(e, act)
	case c.isTrusted():
		return &Error{
			Kind: ErrDenied, Entity: e.Entity, Action: c.policy.ActionName(e, act), Rule: policy.TenantWall,
			Reason: "its rows belong to no organization, so gormown.AsOrganization only reads them", Hint: "write them under gormown.AsSystem",
		}
	}
	if err := c.noGrantOnEnds(e, act); err != nil {
		return err
	}
	name, rules := c.policy.ActionName(e, act), c.policy.Rules[e]
	if parent := rules.Parent; parent != nil && never(c.accessTo(parent.Target).Rows[policy.Read]) && rules.RLS(act).Op != policy.OpNever {
		err := c.noGrantBy(parent.Target, policy.Read, never)
		if refusal, ok := errors.AsType[*Error](err); ok {
			refusal.Reason = fmt.Sprintf("it takes read on the parent %s, and %s", parent.Target.Entity, refusal.Reason)
			refusal.Entity, refusal.Action = e.Entity, name
		}
		return err
	}
	err := &Error{Kind: ErrDenied, Entity: e.Entity, Action: name, Reason: "the caller has no grant to " + name + " it" + c.ineffectiveRoles(e)}
	obstacles := c.compilerFor(e).Obstacles(policy.Question{Action: act})
	if act == policy.Update && rules.Spec.Check.Op == policy.OpNever {
		obstacles = c.compilerFor(e).Obstacles(policy.Question{Action: act, WithCheck: true})
	}
	var o policy.Obstacle
	if i := slices.IndexFunc(obstacles, func(o policy.Obstacle) bool { return never(o.Passes) && !never(o.Applies) }); i >= 0 {
		o = obstacles[i]
	} else if act == policy.Assign && never(c.accessTo(e).AnyFieldRows[policy.Update]) {
		return c.noGrantBy(e, policy.Update, never)
	} else {
		err.Hint = explainHint
		return err
	}
	err.Role, err.Rule = o.RoleName(), o.Text
	switch {
	case rules.RLS(act).Op == policy.OpNever:
		err.Reason, err.Hint = "the policy lets nobody "+name+" it", "change its rls"
	case c.policy.IsRestrictedForAll(e, act):
		err.Reason, err.Hint = "the policy lets nobody "+name+" it", "change its restrict"
	case o.Text == policy.TenantWall:
		err.Reason, err.Hint = "the caller has no organization, and so reaches no organization's rows", "give the principal its OrganizationID"
	case o.Kind == policy.ByWall:
		err.Reason, err.Hint = "the caller fails the policy's wall: "+o.Text, "no permission gets past it; give the principal the values that it names"
	case o.Kind == policy.ByRule:
		err.Reason, err.Hint = ruleRefuses(o.Step, "it"), "change that rule, or the caller's roles"
	case rules.Listed[act] != nil:
		err.Permission = rules.Spec.Name + "." + name
		err.Hint = giveHint(o.Step, err.Permission)
		if name == policy.ListAction {
			err.Hint += ", or read by primary key"
		}
	default:
		err.Permission = policy.TablePermission(e, act, policy.LowestLevel(e, act))
		err.Hint = giveHint(o.Step, err.Permission)
		if policy.LowestLevel(e, act) != policy.LevelSystem {
			err.Hint += " or a wider level"
		}
		err.Hint += c.parentHint(e, act)
	}
	return err
}

func giveHint(lacking policy.Step, permission string) string {
	if lacking.Role != nil {
		return fmt.Sprintf("every role must grant it, so give the role %q %s", lacking.Role.Name, permission)
	}
	return "give one of the caller's roles " + permission
}

// parentHint adds to a hint that update on the parent would allow the write too, if it would.
func (c *caller) parentHint(e *model.Entity, act policy.Action) string {
	if parent := c.policy.Rules[e].Parent; parent != nil && act != policy.Read && act < policy.Assign {
		return ", or update on the parent " + parent.Target.Entity
	}
	return ""
}

func ruleRefuses(st policy.Step, what string) string {
	return fmt.Sprintf("a rule of the role %q refuses %s: %s", st.Role.Name, what, st.Text)
}

const explainHint = "Plugin.Explain names the rules that apply"

// noGrantOnEnds names the end of a link that stands in the way, if one does.
func (c *caller) noGrantOnEnds(link *model.Entity, act policy.Action) error {
	for _, end := range link.Ends {
		needed := policy.Read
		if act != policy.Read && link.NeedsUpdate(end) {
			needed = policy.Update
		}
		if end.Target == nil {
			continue
		}
		if b := (c.offline().binderFor(link)); b.grantsNothing(c.accessTo(end.Target).Rows[needed]) {
			return c.noGrant(end.Target, needed)()
		}
	}
	return nil
}

// ineffectiveRoles names the caller's roles that count for nothing, which is a common cause of a refusal.
func (c *caller) ineffectiveRoles(e *model.Entity) string {
	var notes []string
	for _, name := range c.principal.Roles {
		if c.policy.Roles[name] == nil && len(notes) == 0 {
			notes = append(notes, fmt.Sprintf("the policy has no role %q", name))
		}
	}
	if e.Team == nil && c.held.HasTeamRoles() {
		notes = append(notes, "the permissions of a role held in a team do not reach a table without teams")
	}
	if notes == nil {
		return ""
	}
	return " (" + strings.Join(notes, "; ") + ")"
}

// refusalFor makes the error for a row that one of some causes refuses. known is a condition that holds on that row.
func (w *writeCheck) refusalFor(q policy.Question, known rule.Cond, causes []boundObstacle) error {
	name := w.req.policy.ActionName(w.entity, q.Action)
	err := &Error{Kind: ErrDenied, Entity: w.entity.Entity, Action: name, Reason: "the row is beyond the caller's grants to " + name, Hint: explainHint}
	row := "the row"
	if q.Action == policy.Create {
		row = "the new row"
	} else if q.WithCheck {
		row = "the changed row"
		err.Reason = "the policy does not admit the row as the update would leave it"
	}
	if causes = distinctCauses(causes); len(causes) != 1 {
		w.namePossibleCauses(err, q, known, causes)
		return err
	}
	c := causes[0]
	err.Role, err.Rule = c.step.RoleName(), c.step.Text
	if c.kind == policy.ByNoGrant {
		w.namePermission(err, q, known)
		return err
	}
	if c.field != nil {
		err.Field, err.Hint = c.field.Field, "give "+c.field.Field+" a value that it admits"
	}
	switch {
	case c.kind == policy.ByRule:
		err.Reason = ruleRefuses(c.step, row)
	case c.step.Text == policy.TenantWall:
		err.Reason, err.Hint = row+" is not among those of the caller's organization", "no permission gets past that wall"
	default:
		err.Reason = row + " fails the policy's wall: " + c.step.Text
		if rule.FollowsRelation(c.step.Cond()) {
			err.Hint = "the wall depends on related rows as they are stored; " + explainHint
		} else if q.Action == policy.Create {
			err.Hint = "set the fields that it names (a field tagged " + model.TagOrganization + " is filled in), and give the principal the values that it names"
		}
	}
	return err
}

// namePossibleCauses words a refusal that has several possible causes. Which one applies depends on
// stored values that were not read, or that are hidden from the caller.
func (w *writeCheck) namePossibleCauses(err *Error, q policy.Question, known rule.Cond, causes []boundObstacle) {
	var suspects []string
	lacks, addsUp := false, !w.req.policy.RequireAll
	for _, c := range causes {
		switch c.kind {
		case policy.ByWall:
			suspects, addsUp = append(suspects, "the wall "+c.step.Text), false
		case policy.ByRule:
			suspects = append(suspects, fmt.Sprintf("the rule %s of the role %q", c.step.Text, c.step.Role.Name))
		case policy.ByNoGrant:
			lacks = true
		}
	}
	if lacks && (addsUp || suspects == nil) {
		w.namePermission(err, q, known)
	}
	if suspects != nil && lacks {
		err.Reason += ", or is refused by " + strings.Join(suspects, " or ")
	} else if suspects != nil {
		err.Reason += ": it is refused by " + strings.Join(suspects, " or ")
	}
	if len(causes) > 0 && causes[0].field != nil && !slices.ContainsFunc(causes, func(c boundObstacle) bool { return c.field != causes[0].field }) {
		err.Field = causes[0].field.Field
	}
}

// namePermission names the narrowest permission that is certain to reach a row on which known holds.
func (w *writeCheck) namePermission(err *Error, q policy.Question, known rule.Cond) {
	e, act := w.entity, q.Action
	if act >= policy.Assign { // it depends on the new owner, or has no levels
		return
	}
	b, l := w.req.binderFor(e), policy.LevelUser
	for l < policy.LevelSystem && (!policy.Offers(e, act, l) || !rule.Implies(known, w.onStored(q, b.bind(policy.RowsWithin(e, l, false))))) {
		l++
	}
	err.Permission = policy.TablePermission(e, act, l)
	err.Hint = "it takes " + err.Permission
	if granting := w.req.policy.Rules[e].RLS(act); granting.Relates() { // which is more likely meant than a permission on all rows
		err.Hint = "it takes a row that passes rls " + act.String() + " " + granting.String() + ", or else " + err.Permission
	}
	if err.Role != "" {
		err.Hint += fmt.Sprintf(" in the role %q too", err.Role)
	}
	if l == policy.LevelSystem && e.Team != nil {
		err.Hint += ", or " + policy.TablePermission(e, act, policy.LevelTeam) + " for a row of the caller's teams"
	}
	err.Hint += w.req.caller.parentHint(e, act)
	if act == policy.Create && e.Team != nil && w.isUnset(e.Team) && w.req.caller.held.HasTeamRoles() {
		err.Hint += "; a role held in a team creates only there, so set " + e.Team.Field + " or the principal's ActiveTeamID"
	}
}

// nameAssignRestriction adds the restrict of assign to a refused change of owner, if it can be the cause.
func (w *writeCheck) nameAssignRestriction(err *Error) {
	wall, ok := w.req.caller.compilerFor(w.entity).Restriction(policy.Assign)
	if !ok {
		return
	}
	b := w.req.binderFor(w.entity) // the check has bound the same values, and reported any error
	passes := b.bind(wall.Passes)
	switch here := w.onStored(policy.Question{Action: w.action}, passes); {
	case here == rule.True:
	case here == rule.False, rule.Implies(passes, w.rights.assignScopes[policy.AssignAnything]):
		err.Rule, err.Permission = wall.Text, ""
		err.Reason, err.Hint = err.Reason+": the row fails the policy's wall: "+wall.Text, "no permission gets past it"
	default:
		err.Hint += ", and a row that passes the policy's wall: " + wall.Text
	}
}

func (w *writeCheck) linkDenied(act policy.Action) error {
	e := w.entity
	return &Error{Kind: ErrDenied, Entity: e.Entity, Action: w.req.policy.ActionName(e, act), Reason: "the caller may not change this link", Hint: linkNeeds(e)}
}

func linkNeeds(e *model.Entity) string {
	var needs []string
	for _, end := range e.Ends {
		if end.Target != nil && e.NeedsUpdate(end) {
			needs = append(needs, "update on the "+end.Target.Entity)
		} else if end.Target != nil {
			needs = append(needs, "read on the "+end.Target.Entity)
		}
	}
	return "it takes " + strings.Join(needs, " and ")
}

// writeDenied refuses a value for a field that the caller may not write.
func (w *writeCheck) writeDenied(f *model.Field) Refusal {
	return func() error {
		err := &Error{Kind: ErrDenied, Entity: w.entity.Entity, Action: w.action.String(), Field: f.Field, Reason: "the caller may not write the field", Hint: "leave it out"}
		if f.WriteRoles != nil {
			err.Hint += ", or give the caller one of the roles " + roleList(f.WriteRoles)
		}
		err.Role, err.Rule = w.fieldRule(f)
		if err.Role != "" {
			err.Reason += fmt.Sprintf(", by a rule of the role %q: %s", err.Role, err.Rule)
		} else if err.Rule != "" && f.WriteRoles == nil {
			err.Reason += ", by the policy's wall: " + err.Rule
		}
		return err
	}
}

// fieldDenied refuses a value for a field.
func fieldDenied(e *model.Entity, act policy.Action, f *model.Field, reason, hint string) Refusal {
	return func() error {
		return &Error{Kind: ErrDenied, Entity: e.Entity, Action: act.String(), Field: f.Field, Reason: reason, Hint: hint}
	}
}

func roleList(lists [][]string) string {
	return strings.Join(slices.Compact(slices.Concat(lists...)), ", ")
}
