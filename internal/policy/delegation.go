package policy

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Excess is a right that a change would give to others, and that the caller does not hold:
// a named permission, or an action on some rows of an entity.
type Excess struct{ Permission, Entity, Action, Field string }

// Granter is a caller who gives rights to others.
type Granter struct {
	Principal
	Trust Trust
	// Limits holds the lists given to gormown.Restrict. What they leave out, the caller cannot grant.
	Limits []Limit
}

// ExcessOfGrant finds a right that a user gains in turning from one principal into another, and
// that the caller does not hold. It is nil if there is certainly none.
func (p *Policy) ExcessOfGrant(caller Granter, from, to Principal) *Excess {
	own := caller.Principal
	gained, had := p.grantsOf(Principal{Roles: to.Roles}), p.grantsOf(Principal{Roles: from.Roles})
	holds := p.grantsOfGranter(caller)
	gained.inOrganization, had.inOrganization, holds.inOrganization = to.hasOrganization(), from.hasOrganization(), own.hasOrganization()
	changed := func(a, b Principal) func(rule.Param) bool {
		return func(param rule.Param) bool { return !reflect.DeepEqual(a.valueOf(param), b.valueOf(param)) }
	}
	isNew, isForeign := changed(from, to), changed(own, to)
	// A new unit, email or attribute that differs from the caller's may match any row, so assume that it does.
	gained.matchesAll = func(param rule.Param) bool {
		return (isNew(param) || param.Of == rule.Organization || param.Of == rule.NoOrganization) && isForeign(param) && to.valueOf(param) != nil
	}
	had.matchesAll = func(param rule.Param) bool { return gained.matchesAll(param) && !isNew(param) }
	gained.matchesNone = func(param rule.Param) bool { return isNew(param) && to.valueOf(param) == nil }
	had.matchesNone, holds.matchesNone = isNew, gained.matchesAll
	if excess := exceeds(gained, had, holds); excess != nil {
		return excess
	}
	moved := from.Email != to.Email || !reflect.DeepEqual(from.Attrs, to.Attrs) ||
		model.IDText(from.BusinessUnitID) != model.IDText(to.BusinessUnitID) || model.IDText(from.OrganizationID) != model.IDText(to.OrganizationID)
	regrouped := !slices.Equal(from.Roles, to.Roles)
	before, after, mine := teamRoles(from), teamRoles(to), teamRoles(own)
	beyondTeam := p.testsOtherTeams()
	for team := range teamRoles(Principal{Teams: slices.Concat(from.Teams, to.Teams)}) {
		old, wasMember := before[team]
		roles, isMember := after[team]
		ownRoles, belongs := mine[team]
		if wasMember == isMember && slices.Equal(old, roles) && !regrouped && (roles == nil || !moved) {
			continue
		}
		gained, had, holds := gained.inTeam(to, team, roles, isMember), had.inTeam(from, team, old, wasMember), holds.inTeam(own, team, ownRoles, belongs)
		excess := exceeds(gained, had, holds)
		if excess == nil && beyondTeam {
			excess = exceeds(gained.outsideTeam(), had.outsideTeam(), holds.outsideTeam())
		}
		if excess != nil {
			return excess
		}
	}
	return nil
}

// ExcessOfChange finds a right that another policy gives to a role or to all callers, that this one
// does not give them, and that the caller does not hold. The error is that of a faulty policy.
func (p *Policy) ExcessOfChange(caller Granter, next Spec) (*Excess, error) {
	after, err := p.Recompile(next)
	if err != nil {
		return nil, err
	}
	if excess := widens(p, after, caller, p); excess != nil {
		return excess, nil
	}
	// A grant under the condition "user.role = auditor", or under $can, may be false for one role alone, so the
	// comparison above misses it. Compare again with such conditions left undecided.
	before, err := p.Recompile(withRolesUnknown(p.spec))
	if err == nil {
		after, err = p.Recompile(withRolesUnknown(next))
	}
	if err != nil {
		return nil, err
	}
	return widens(before, after, caller, p, before), nil
}

// exceeds finds the first right in gained that is neither in had, the same holder's before the change, nor in holds, the caller's.
func exceeds(gained, had effectiveGrants, holds ...effectiveGrants) *Excess {
	for p := range gained.policy.permissions() {
		wanted, _ := gained.policy.LookUp(p.ID)
		has := func(g effectiveGrants) bool { return g.policy.Has(g.held, wanted) && g.keepsNamed(p.ID) }
		if wanted.Entity == nil && !gained.rowsOnly && has(gained) && !has(had) && !slices.ContainsFunc(holds, has) { // rows are compared below
			return &Excess{Permission: p.ID}
		}
	}
	for _, e := range gained.policy.Catalog.Entities {
		allowed := map[right]rule.Cond{}
		for _, g := range append([]effectiveGrants{had}, holds...) {
			alsoRead := g.grantableReads(e)
			g.rights(e, gained.partial, func(r right, c rule.Cond) {
				if r.action == Read.String() || r.action == ListAction {
					c = rule.Or(c, alsoRead)
				}
				if other, ok := allowed[r]; ok {
					c = rule.Or(other, c)
				}
				allowed[r] = c
			})
		}
		var excess *Excess
		gained.rights(e, gained.partial, func(r right, c rule.Cond) {
			if excess == nil && !rule.Proves(c, cmp.Or[rule.Cond](allowed[r], rule.False)) {
				excess = &Excess{Entity: e.Entity, Action: r.action, Field: r.field}
			}
		})
		if excess != nil {
			return excess
		}
	}
	return nil
}

// widens finds the first right that a change of policy gives to anyone, and that the caller holds under none of the policies in own.
func widens(before, after *Policy, caller Granter, own ...*Policy) *Excess {
	// Under RequireAll, each role limits the others. Dropping the option, or a role, can thus widen a role that has not changed.
	freed := before.RequireAll && (!after.RequireAll || slices.ContainsFunc(before.roleOrder, func(r *Role) bool { return after.Roles[r.Name] == nil }))
	deepened := !before.SubUnits && after.SubUnits
	subUnits := func(param rule.Param) bool { return deepened && param.Of == rule.Units }
	compare := func(gained, had effectiveGrants) *Excess {
		gained.partial, gained.matchesAll, had.matchesNone = true, subUnits, subUnits
		var holds []effectiveGrants
		for _, rules := range own {
			g := rules.grantsOfGranter(caller)
			// Behind the wall the caller holds one organization's rows, and a change of policy gives rows in all of them.
			g.matchesNone = func(param rule.Param) bool {
				return subUnits(param) || before.Isolated && param.Of == rule.Organization
			}
			if gained.team != nil {
				g = g.inTeam(caller.Principal, someTeam, nil, true)
			}
			holds = append(holds, g)
		}
		return exceeds(gained, had, holds...)
	}
	if excess := compare(after.grantsOf(Principal{}), before.grantsOf(Principal{})); excess != nil {
		return excess
	}
	if excess := compare(after.grantsOfVisitor(), before.grantsOfVisitor()); excess != nil {
		return excess
	}
	touchesAll := !reflect.DeepEqual(before.spec.Entities, after.spec.Entities) || !reflect.DeepEqual(before.spec.Permissions, after.spec.Permissions)
	dependent := after.rolesThatUseCan()
	for _, role := range after.roleOrder {
		if old := before.Roles[role.Name]; !touchesAll && !freed && !deepened && old != nil && reflect.DeepEqual(old.spec, role.spec) {
			continue
		}
		holder := Principal{Roles: []string{role.Name}}
		gained, had := after.grantsOf(holder), before.grantsOf(holder)
		excess := compare(gained, had)
		if excess == nil && freed {
			unbound := gained
			unbound.rowsOnly = true // named permissions add up either way
			excess = compare(unbound, before.grantsOf(Principal{}))
		}
		if excess == nil && touchesAll {
			excess = compare(gained.inTeam(Principal{}, someTeam, holder.Roles, true), had.inTeam(Principal{}, someTeam, holder.Roles, true))
		}
		// What this role gains can satisfy the $can of another role, or of a chain of them.
		for _, others := range append(slices.Collect(slices.Chunk(dependent, 1)), dependent) {
			if excess == nil && others != nil {
				both := Principal{Roles: append([]string{role.Name}, others...)}
				excess = compare(after.grantsOf(both), before.grantsOf(both))
			}
		}
		if excess != nil {
			return excess
		}
	}
	return nil
}

// rolesThatUseCan lists the roles with a rule that depends on what the caller's other roles allow.
func (p *Policy) rolesThatUseCan() (names []string) {
	var usesCan func(Condition) bool
	usesCan = func(c Condition) bool { return c.Op == OpCan || slices.ContainsFunc(c.Of, usesCan) }
	for _, r := range p.spec.Roles {
		if slices.ContainsFunc(r.Rules, func(rr RuleSpec) bool { return usesCan(rr.Where) || usesCan(rr.Check) }) {
			names = append(names, r.Name)
		}
	}
	return names
}

// someTeam is the id of a team, where any will do.
const someTeam = "team"

// withRolesUnknown rewrites each test of user.role, and each $can, as a test of an attribute, so that compiling leaves it undecided.
func withRolesUnknown(spec Spec) Spec {
	spec.Roles, spec.Entities = slices.Clone(spec.Roles), slices.Clone(spec.Entities)
	var conditions []*Condition
	for i := range spec.Roles {
		rules := slices.Clone(spec.Roles[i].Rules)
		for j := range rules {
			conditions = append(conditions, &rules[j].Where, &rules[j].Check)
		}
		spec.Roles[i].Rules = rules
	}
	for i := range spec.Entities {
		e := &spec.Entities[i]
		e.Fields, e.Restrict = slices.Clone(e.Fields), maps.Clone(e.Restrict)
		for action, c := range e.Restrict {
			forgetRoles(&c)
			e.Restrict[action] = c
		}
		conditions = append(conditions, &e.Require, &e.Check, &e.Public, &e.RLS.Create, &e.RLS.Read, &e.RLS.Update, &e.RLS.Delete)
		for j := range e.Fields {
			conditions = append(conditions, &e.Fields[j].Read, &e.Fields[j].Write)
		}
	}
	for _, c := range conditions {
		forgetRoles(c)
	}
	return spec
}

func forgetRoles(c *Condition) {
	if c.Op == OpCan {
		*c = Condition{Op: OpEq, User: UserData(rule.RoleSeparator + "can"), Value: c.Value}
		return
	}
	unknown := UserData(rule.RoleSeparator + "roles")
	forget := func(value any) any {
		if user, _ := value.(UserValue); user == UserRole {
			return unknown
		}
		return value
	}
	if c.User == UserRole {
		c.User = unknown
	}
	if values, isList := ListOf(c.Value); isList {
		list := make([]any, len(values))
		for i, value := range values {
			list[i] = forget(value)
		}
		c.Value = list
	} else {
		c.Value = forget(c.Value)
	}
	c.Of = slices.Clone(c.Of)
	for i := range c.Of {
		forgetRoles(&c.Of[i])
	}
}
