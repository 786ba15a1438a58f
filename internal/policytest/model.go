package policytest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// The actions. Every drawn policy declares Publish on projects.
const (
	Create  = "create"
	Read    = "read"
	Update  = "update"
	Delete  = "delete"
	Assign  = "assign"
	Publish = "publish"
)

// World is one caller, under one policy, on one set of rows. Its methods are the reference model.
type World struct {
	Policy gormown.Policy
	// Caller is nil for an anonymous visitor.
	Caller *gormown.Principal
	// Rows and Links are in the order of their keys.
	Rows  map[*Entity][]Row
	Links []Link
}

// Context names the caller to the plugin.
func (w *World) Context(ctx context.Context) context.Context {
	if w.Caller == nil {
		return gormown.AsAnonymous(ctx)
	}
	return gormown.WithPrincipal(ctx, *w.Caller)
}

// GoString is what rapid prints for a failure.
func (w *World) GoString() string {
	var text strings.Builder
	fmt.Fprintf(&text, "\ncaller %s\nrequire all roles: %t\n", spell(w.Caller), w.Policy.RequireAllRoles)
	for _, role := range w.Policy.Roles {
		fmt.Fprintf(&text, "role %s %s %v\n", role.Name, role.Default, role.Permissions)
		for _, rule := range role.Rules {
			fmt.Fprintf(&text, "  %+v\n", rule)
		}
	}
	for _, rules := range w.Policy.Entities {
		fmt.Fprintf(&text, "entity %+v\n", rules)
	}
	for _, e := range Entities {
		for _, row := range w.Rows[e] {
			fmt.Fprintln(&text, e.Name, row)
		}
	}
	return fmt.Sprint(text.String(), "links ", w.Links)
}

// request is an action on a row.
type request struct {
	*Entity
	action string
	// row is the stored row or, in a create, the new one.
	row Row
	// next is the row that an update leaves. Without it, some change is asked about.
	next Row
	// member, if set, narrows the request to one field.
	member *Column
	// levels are those at which ASSIGN is enough.
	levels []string
}

func (w *World) rulesOf(e *Entity) gormown.EntityPolicy {
	for _, rules := range w.Policy.Entities {
		if rules.Name == e.Name {
			return rules
		}
	}
	return gormown.EntityPolicy{}
}

func (w *World) find(e *Entity, key any) Row {
	for _, row := range w.Rows[e] {
		if key == row.ID() {
			return row
		}
	}
	return nil
}

// membership returns the caller's roles in a team, and whether they are in it at all.
func (w *World) membership(teamID any) (roles []string, member bool) {
	if w.Caller == nil || unset(teamID) {
		return nil, false
	}
	for _, m := range w.Caller.Teams {
		if m.TeamID == teamID {
			roles, member = append(roles, m.Roles...), true
		}
	}
	return w.defined(roles), member
}

func (w *World) defined(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return w.role(name).Name == "" })
}

func (w *World) role(name string) gormown.Role {
	for _, role := range w.Policy.Roles {
		if role.Name == name {
			return role
		}
	}
	if name == "owner" || name == "anonymous" || slices.Contains(w.Policy.ImpliedRoles, name) {
		return gormown.Role{Name: name}
	}
	return gormown.Role{}
}

// ownRoles are the roles whose own permissions and rules bear on a row.
func (w *World) ownRoles(row Row) []string {
	if w.Caller == nil {
		return []string{"anonymous"}
	}
	inTeam, _ := w.membership(row[team.Name])
	return append(w.defined(w.Caller.Roles), inTeam...)
}

// rolesOn adds, on a table without teams, the roles in the active team that the entity's actions name.
func (w *World) rolesOn(e *Entity, row Row) []string {
	roles := w.ownRoles(row)
	if w.Caller == nil || e.has(team) {
		return roles
	}
	active, _ := w.membership(w.Caller.ActiveTeamID)
	for _, name := range active {
		if slices.ContainsFunc(w.rulesOf(e).Actions, func(a gormown.Action) bool { return names(a, name) }) {
			roles = append(roles, name)
		}
	}
	return roles
}

func names(a gormown.Action, role string) bool {
	return role == "owner" || slices.Contains(a.Roles, role)
}

func (w *World) isCallers(value any, part gormown.UserValue) bool {
	return !unset(value) && value == w.part(part)
}

func (w *World) reaches(q request, level string) bool {
	if q.action == Assign {
		return slices.Contains(q.levels, level)
	}
	_, inTeam := w.membership(q.row[team.Name])
	return level == "SYSTEM" ||
		w.isCallers(q.row[owner.Name], gormown.UserID) || w.isCallers(q.row[reviewer.Name], gormown.UserID) ||
		level == "TEAM" && inTeam ||
		level == "BUSINESSUNIT" && w.isCallers(q.row[unit.Name], gormown.UserBusinessUnit) ||
		level == "ORGANIZATION" && w.isCallers(q.row[org.Name], gormown.UserOrganization)
}

func covers(listed []string, action string) bool {
	return slices.Contains(listed, action) || slices.Contains(listed, "write") && (action == Create || action == Update)
}

// The levels of priority within a role, the highest first.
const (
	byMemberCriteria = iota
	byMember
	byObject
	byType
	priorities
)

// roleGrants evaluates one role alone.
func (w *World) roleGrants(role gormown.Role, q request) bool {
	var allowed, denied [priorities]bool
	for _, permission := range role.Permissions {
		if level, ok := strings.CutPrefix(permission, "TABLE_"+q.Name+"_"+strings.ToUpper(q.action)+"_"); ok && w.reaches(q, level) {
			allowed[byType] = true
		}
	}
	for _, rule := range role.Rules {
		if rule.Entity != q.Name || rule.Fields != nil && (q.member == nil || !slices.ContainsFunc(rule.Fields, q.member.goesBy)) {
			continue
		}
		priority, applies := w.weigh(rule, q)
		allowed[priority] = allowed[priority] || covers(rule.Allow, q.action) && applies == yes
		denied[priority] = denied[priority] || covers(rule.Deny, q.action) && applies != no
	}
	for priority := range priorities {
		if denied[priority] || allowed[priority] {
			return !denied[priority]
		}
	}
	return role.Default == gormown.AllowAll || role.Default == gormown.ReadOnlyAll && q.action == Read
}

func (w *World) weigh(rule gormown.Rule, q request) (priority int, applies truth) {
	applies = w.test(q.Entity, rule.Where, q.row)
	checks := given(rule.Check) && (q.action == Create || q.action == Update)
	switch {
	case !checks:
	case q.action == Create:
		applies = min(applies, w.test(q.Entity, rule.Check, q.row))
	case q.next != nil:
		applies = min(applies, w.test(q.Entity, rule.Check, q.next))
	case rule.Deny != nil: // some change may escape it
		applies = no
	}
	switch criteria := given(rule.Where) || checks; {
	case rule.Fields != nil && criteria:
		return byMemberCriteria, applies
	case rule.Fields != nil:
		return byMember, applies
	case criteria:
		return byObject, applies
	}
	return byType, applies
}

func (w *World) rolesGrant(roles []string, q request) bool {
	granting := 0
	for _, name := range roles {
		if w.roleGrants(w.role(name), q) {
			granting++
		}
	}
	return granting > 0 && (granting == len(roles) || !w.Policy.RequireAllRoles)
}

func (w *World) actionsGrant(roles []string, q request) bool {
	rules, level := w.rulesOf(q.Entity), "USER"
	if !q.has(owner) {
		level = "SYSTEM"
	} else if rules.Shared {
		level = "TEAM"
	}
	return w.reaches(q, level) && slices.ContainsFunc(rules.Actions, func(a gormown.Action) bool {
		return a.Name == q.action && slices.ContainsFunc(roles, func(name string) bool {
			role := w.role(name)
			role.Default = gormown.AllowAll // so that only its own denials can refuse
			return names(a, name) && w.roleGrants(role, q)
		})
	})
}

func (w *World) rls(q request) gormown.Condition {
	rls := w.rulesOf(q.Entity).RLS
	return map[string]gormown.Condition{Create: rls.Create, Read: rls.Read, Update: rls.Update, Delete: rls.Delete}[q.action]
}

func (w *World) granted(q request) bool {
	rules, rls := w.rulesOf(q.Entity), w.rls(q)
	switch {
	case w.rolesGrant(w.ownRoles(q.row), q), w.actionsGrant(w.rolesOn(q.Entity, q.row), q),
		w.Caller != nil && given(rls) && w.test(q.Entity, rls, q.row) == yes,
		q.action == Read && given(rules.Public) && w.test(q.Entity, rules.Public, q.row) == yes:
		return true
	case rules.Parent == "" || q.action == Assign:
		return false
	case q.action == Read:
		return w.onParents(q, Read)
	}
	return w.onParents(q, Update)
}

func (w *World) onParents(q request, action string) bool {
	return w.whole(Projects, action, q.row[project.Name]) && (q.next == nil || w.whole(Projects, action, q.next[project.Name]))
}

// whole reports whether an action is allowed on a stored row as such, not just on some of its fields.
func (w *World) whole(e *Entity, action string, key any) bool {
	row := w.find(e, key)
	return row != nil && w.allowed(request{Entity: e, action: action, row: row})
}

func (w *World) allowed(q request) bool {
	rules := w.rulesOf(q.Entity)
	walls := min(known(w.rls(q).Op != gormown.OpNever), w.test(q.Entity, rules.Require, q.row))
	if q.action == Create {
		walls = min(walls, w.test(q.Entity, rules.Check, q.row))
	} else if q.next != nil {
		walls = min(walls, w.test(q.Entity, rules.Check, q.next), w.test(q.Entity, rules.Require, q.next))
	}
	return walls == yes && (rules.Parent == "" || w.onParents(q, Read)) && w.granted(q)
}

// anyMember reports whether a request is allowed on the row or on one of its fields.
func (w *World) anyMember(q request) bool {
	return w.allowed(q) || slices.ContainsFunc(q.plain, func(c *Column) bool { return w.memberAllowed(q, c) })
}

// passesGuards applies what a field demands of everyone.
func (w *World) passesGuards(q request) bool {
	roles := q.member.writeRoles
	if q.action == Read {
		roles = q.member.readRoles
	}
	if roles != nil && !slices.ContainsFunc(w.rolesOn(q.Entity, q.row), func(role string) bool { return slices.Contains(roles, role) }) {
		return false
	}
	for _, field := range w.rulesOf(q.Entity).Fields {
		guard := field.Write
		if q.action == Read {
			guard = field.Read
		}
		if q.member.goesBy(field.Name) && (w.test(q.Entity, guard, q.row) != yes || guard.Op == gormown.OpAlways && w.Caller == nil) {
			return false
		}
	}
	return true
}

func (w *World) memberAllowed(q request, c *Column) bool {
	q.member = c
	return w.allowed(q) && w.passesGuards(q)
}

func (w *World) assigns(e *Entity, row Row, levels ...string) bool {
	return w.granted(request{Entity: e, action: Assign, row: row, levels: levels})
}

// May reports whether the caller may take an action on a stored row. For Read and Update, one field is enough.
func (w *World) May(e *Entity, action string, row Row) bool {
	switch q := (request{Entity: e, action: action, row: row}); action {
	case Read, Update:
		return w.anyMember(q)
	case Assign:
		if q.action = Update; e.has(owner) && !w.allowed(q) { // no drawn rule names an owner field
			return false
		}
		return w.May(e, Update, row) && w.assigns(e, row, allLevels...)
	default:
		return w.allowed(q)
	}
}

// Visible returns the rows that the caller may read, without their hidden columns.
func (w *World) Visible(e *Entity) []Row {
	var rows []Row
	for _, row := range w.Rows[e] {
		if !w.May(e, Read, row) {
			continue
		}
		shown := Row{"id": row.ID()}
		for _, c := range e.Columns {
			if w.memberAllowed(request{Entity: e, action: Read, row: row}, c) {
				shown[c.Name] = row[c.Name]
			}
		}
		rows = append(rows, shown)
	}
	return rows
}

// MayLink reports whether the caller may read, create or delete a link.
func (w *World) MayLink(action string, link Link) bool {
	if action != Read {
		action = Update
	}
	return w.whole(Projects, action, link.ProjectID) && w.whole(Labels, Read, link.LabelID)
}
