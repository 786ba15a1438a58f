package policy

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Holder is a kind of caller. The zero value is signed in and has no role.
type Holder struct {
	Roles []string
	// InTeam holds the roles in the active team, and looks at that team's rows only.
	InTeam    bool
	Anonymous bool
	// Anyone stands for all signed-in callers at once: the conditions ask for their roles.
	Anyone bool
	// Organization stands for the system inside one organization.
	Organization bool
}

// Subject names a right: a permission, or an action on an entity.
type Subject struct {
	Permission            string
	Entity, Action, Field string
	// Detail tells apart the parts of one action.
	Detail string
}

// Right is a subject with the rows on which it is allowed.
type Right struct {
	Subject
	Rows rule.Cond
	// Follows, if set, is the right that this one usually goes along with.
	Follows Subject
}

// RoleNames lists all roles, the implied ones too.
func (p *Policy) RoleNames() []string {
	names := make([]string, len(p.roleOrder))
	for i, r := range p.roleOrder {
		names[i] = r.Name
	}
	return names
}

// Conditions yields every condition of every entity, for all callers at once.
func (p *Policy) Conditions() iter.Seq[rule.Cond] {
	var conds []rule.Cond
	anyone := p.anyone()
	for _, e := range p.Catalog.Governed() {
		a := p.AccessOf(e, anyone)
		conds = slices.Concat(conds, a.Rows, a.AssignScopes[:], []rule.Cond{a.AnyFieldRows[Read], a.WithCheck})
		for _, limits := range append(a.Fields[:], a.FieldsWithCheck) {
			for _, column := range slices.SortedFunc(maps.Keys(limits), func(a, b *rule.Column) int { return a.Index - b.Index }) {
				conds = append(conds, limits[column])
			}
		}
	}
	return slices.Values(conds)
}

// Levels returns the rows of an entity that USER, TEAM, BUSINESSUNIT, ORGANIZATION and SYSTEM reach.
func (p *Policy) Levels(entity string) []rule.Cond {
	var conds []rule.Cond
	for l := range levelCount {
		conds = append(conds, RowsWithin(p.Catalog.ByName[entity], l, false))
	}
	return conds
}

// Tenancy says how the rows of an entity belong to organizations, by its own rules or through its parent.
func (p *Policy) Tenancy(e *model.Entity) Tenancy { return p.tenancyOf(e) }

// TenantRows returns the rows of an entity that the wall between organizations lets a signed-in
// caller read, and those that it lets them write. Both are true where there is no wall.
func (p *Policy) TenantRows(entity string) (read, write rule.Cond) {
	ac := p.CompilerFor(p.Catalog.ByName[entity], p.RolesOf(&Principal{}))
	if !ac.Walled() {
		return rule.True, rule.True
	}
	return ac.Inside(), rule.And(ac.Own(), ac.holdersInside())
}

func (p *Policy) grantsOfHolder(h Holder) effectiveGrants {
	g := p.grantsOf(Principal{Roles: h.Roles})
	switch {
	case h.Anonymous:
		g.held, g.matchesNone = p.VisitorRoles(), func(rule.Param) bool { return true }
	case h.Organization:
		g.held = Trusted(InOrganization)
	case h.Anyone:
		all := p.addRoles(nil, slices.DeleteFunc(p.RoleNames(), func(name string) bool { return name == roleAnonymous }))
		g.held = RoleSet{global: all, inTeams: all, active: all, anyCaller: true, key: "open, signed in"}
		g.matchesAll = func(param rule.Param) bool { return param.Of == rule.SignedIn }
	case h.InTeam:
		g = g.inTeam(Principal{}, someTeam, h.Roles, true)
		g.team.splits = false // the holder is compared only with itself
	}
	return g
}

// NamedRights lists the permissions that concern no rows, each with the Rows true or false.
func (p *Policy) NamedRights(h Holder) []Right {
	var rights []Right
	held := p.grantsOfHolder(h).held
	for spec := range p.permissions() {
		if wanted, _ := p.LookUp(spec.ID); wanted.Entity == nil {
			rights = append(rights, Right{Subject: Subject{Permission: spec.ID}, Rows: rule.Const(p.Has(held, wanted))})
		}
	}
	return rights
}

// scopeTexts describes each scope, and names the next wider one, which includes it.
var scopeTexts = [AssignScopes]struct {
	text  string
	wider AssignScope
}{
	AssignAnyUser:          {"to any user", AssignAnything},
	AssignUnitUser:         {"to users of their unit", AssignOrganizationUser},
	AssignOrganizationUser: {"to users of their organization", AssignAnyUser},
	AssignOwnTeam:          {"to their teams", AssignAnything},
	AssignOrganizationUnit: {"to units of their organization", AssignAnything},
	AssignAnything:         {"to anyone and anywhere", AssignSome},
}

const withChecks = "with its checks"

// RightsTo lists a holder's rights to an entity.
func (p *Policy) RightsTo(entity string, h Holder) []Right {
	var rights []Right
	e := p.Catalog.ByName[entity]
	_, listDeclared := p.Rules[e].List()
	p.grantsOfHolder(h).rights(e, false, func(r right, c rule.Cond) {
		whole := Subject{Entity: entity, Action: r.action}
		described := Right{Subject: whole, Rows: c, Follows: whole}
		switch {
		case r.aspect == fieldRequirement, r.aspect == asAssignScope && AssignScope(r.index) == AssignSome:
			return // neither allows anything by itself
		case r.field != "":
			described.Field = strings.Join(e.Fields[r.index].Source.EmbeddedBindNames, ".")
			if r.aspect == onNewRow {
				described.Detail, described.Follows.Detail = withChecks, withChecks
			}
		case r.aspect == onNewRow:
			described.Detail = withChecks
		case r.aspect == ofOwners:
			described.Detail, described.Follows.Detail = "of the owners, where that needs no assign", withChecks
		case r.aspect == intoTeam:
			described.Detail = "in the team"
		case r.aspect == asAssignScope:
			described.Detail, described.Follows.Detail = scopeTexts[r.index].text, scopeTexts[scopeTexts[r.index].wider].text
		case r.action == ListAction && !listDeclared:
			described.Follows.Action = Read.String()
		default:
			described.Follows = Subject{}
		}
		rights = append(rights, described)
	})
	return rights
}
