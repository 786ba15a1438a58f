package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/suggest"
)

// Policy is a Spec that has been checked against the models. It never changes, and is safe for concurrent use.
type Policy struct {
	Catalog   *model.Catalog
	spec      Spec
	Roles     map[string]*Role
	roleOrder []*Role
	// Rules has an entry for every governed table.
	Rules map[*model.Entity]*EntityRules
	// declared holds the permissions that no model gives rise to, by ID and in order.
	declared      map[string]*declared
	declaredOrder []*declared
	// RequireAll, SubUnits and Isolated are the options of the Spec.
	RequireAll, SubUnits, Isolated bool
	hasDirectory                   bool
	// UsesNow is set if a condition depends on the time, so that what is bound holds for one statement only.
	UsesNow       bool
	usesRelations bool
	// conditions counts the tests and operators in the policy's text.
	conditions int
	solutions  *cache.Cache[goal, solution]
	// rowSecurity computes the result of RowSecurity, once.
	rowSecurity func() *RowSecurity
	access      *cache.Cache[accessKey, *Access]
	recentRoles recentRoles
}

// cachedAccess bounds the pairs of an entity and a set of roles that stay compiled.
const cachedAccess = 4096

// The built-in roles.
const (
	roleOwner     = "owner"
	roleAnonymous = "anonymous"
)

// Role is a checked RoleSpec.
type Role struct {
	Name      string
	spec      RoleSpec
	byDefault Default
	levels    map[*model.Entity][BuiltInActions]levelSet
	rules     map[*model.Entity][]*roleRule
	// named holds the role's permissions other than those on rows.
	named map[string]bool
	// namedBy holds the parts of the policy that name the role.
	namedBy []Part
}

// roleRule is a checked RuleSpec.
type roleRule struct {
	deny         bool
	actions      []Action
	fields       []*model.Field
	where, check predicate
	text         string
}

// Recompile checks another policy against the same models.
func (p *Policy) Recompile(spec Spec) (*Policy, error) {
	var faults model.Faults
	rules := Compile(p.Catalog, spec, p.hasDirectory, &faults)
	return rules, faults.Err()
}

// EntityRules is a checked EntitySpec. Every entity has one, if only an empty one.
type EntityRules struct {
	Spec                   EntitySpec
	require, check, public predicate
	rlsGrants              [BuiltInActions]predicate
	read, write            map[*model.Field]predicate
	restrict               map[Action]predicate
	// relations holds those that the policy declares. One that has a fault is nil.
	relations map[string]*model.Relation
	// Listed is indexed by action: the built-in ones, nil unless listed, and then the custom ones.
	Listed []*ListedAction
	// Parent is the key that leads to the row that this entity's rows follow, or nil.
	Parent *model.Reference
	// granted is set if the policy grants anything on the entity, and Conditional
	// if that can depend on other columns than its owners.
	granted, Conditional bool
}

// ListedAction is an action that an entity lists, with the roles that it is granted to.
type ListedAction struct {
	ActionSpec
	roles map[string]bool
}

// List returns the action "list", if the entity declares it.
func (r *EntityRules) List() (act Action, declared bool) {
	i := slices.IndexFunc(r.Listed, func(l *ListedAction) bool { return l != nil && l.Name == ListAction })
	return Action(i), i >= 0
}

// RLS returns the entity's rls condition for an action, as it is written. It can be absent.
func (r *EntityRules) RLS(act Action) Condition {
	rls := r.Spec.RLS
	if act >= Assign {
		return Condition{}
	}
	return [BuiltInActions]Condition{rls.Create, rls.Read, rls.Update, rls.Delete}[act]
}

// namesRole reports whether any of the entity's actions names a role.
func (r *EntityRules) namesRole(name string) bool {
	return slices.ContainsFunc(r.Listed, func(l *ListedAction) bool { return l != nil && l.roles[name] })
}

// ActionName returns the name of a built-in or custom action.
func (p *Policy) ActionName(e *model.Entity, act Action) string {
	if act < BuiltInActions {
		return act.String()
	}
	return p.Rules[e].Listed[act].Name
}

// ActionNamed finds an action of an entity. For an unknown name, it words the problem.
func (p *Policy) ActionNamed(e *model.Entity, name string) (act Action, problem string) {
	names := make([]string, len(p.Rules[e].Listed))
	for i := range names {
		names[i] = p.ActionName(e, Action(i))
		if names[i] == name {
			return Action(i), ""
		}
	}
	return 0, fmt.Sprintf("%s has no action %q%s; it has %s", e.Entity, name, suggest.Hint(name, slices.Values(names)), strings.Join(names, ", "))
}
