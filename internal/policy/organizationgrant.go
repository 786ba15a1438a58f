package policy

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// ExcessOfGrantToMember is ExcessOfGrant for a caller under AsOrganization who knows that the user, their unit
// and their teams belong to that organization.
//
// Without the wall, every level includes the rows that the user owns, in any organization, so ExcessOfGrant
// would refuse them all. Here the rows that the user, their unit or their teams own count as the organization's.
func (p *Policy) ExcessOfGrantToMember(caller Granter, from, to Principal) *Excess {
	if p.Isolated || caller.Trust != InOrganization || model.IDText(to.OrganizationID) != model.IDText(caller.OrganizationID) {
		return p.ExcessOfGrant(caller, from, to)
	}
	if excess := p.ExcessOfGrant(Granter{caller.Principal, Everywhere, caller.Limits}, from, to); excess != nil {
		return excess
	}
	isNew := func(param rule.Param) bool { return !reflect.DeepEqual(from.valueOf(param), to.valueOf(param)) }
	gained, had := p.grantsOf(to), p.grantsOf(from)
	gained.matchesNone = func(param rule.Param) bool { return isNew(param) && to.valueOf(param) == nil }
	had.matchesNone = isNew
	for _, e := range p.Catalog.Entities {
		allowed := map[right]rule.Cond{}
		for _, g := range []effectiveGrants{had, {policy: p, held: Trusted(InOrganization)}} {
			g.rights(e, false, func(r right, c rule.Cond) {
				allowed[r] = rule.Or(cmp.Or[rule.Cond](allowed[r], rule.False), p.onRowsOfOthers(c))
			})
		}
		var excess *Excess
		gained.rights(e, false, func(r right, c rule.Cond) {
			if excess == nil && !rule.Proves(p.onRowsOfOthers(c), cmp.Or[rule.Cond](allowed[r], rule.False)) {
				excess = &Excess{Entity: e.Entity, Action: r.action, Field: r.field}
			}
		})
		if excess != nil {
			return excess
		}
	}
	return nil
}

// grantableReads holds on further rows on which AsOrganization may grant read behind the wall. It is false for other callers.
//
// One kind is the rows whose parent or end belongs to the organization: the wall keeps those in it too, which no condition says.
// The other is the links between rows that each are public or the caller's to read, such as the common tags of a public post.
func (g effectiveGrants) grantableReads(e *model.Entity) rule.Cond {
	p := g.policy
	if g.held.trust != InOrganization || !p.Isolated || !p.isExposed(e) {
		return rule.False
	}
	rows, anyone := p.heldByOrganization(e, nil), p.RolesOf(&Principal{})
	if e.Ends != nil && !p.HasOwnGrants(e) && p.CompilerFor(e, anyone).declaredWalls(Question{Action: Read}) == nil {
		var ends []rule.Cond
		for _, end := range p.holders(e) {
			ends = append(ends, end.Points(rule.Or(p.AccessOf(end.Target, g.held).Rows[Read], p.AccessOf(end.Target, anyone).Rows[Read])))
		}
		rows = rule.Or(rows, rule.And(ends...))
	}
	return g.assume(rows)
}

// heldByOrganization holds on the rows of the caller's organization, and on those whose chain of parents or ends leads to one.
func (p *Policy) heldByOrganization(e *model.Entity, visited []*model.Entity) rule.Cond {
	if p.tenancyOf(e) == TenancyGlobal || slices.Contains(visited, e) {
		return rule.False
	}
	var conds []rule.Cond
	if e.Organization != nil {
		conds = append(conds, e.Organization.IsCallers())
	}
	for _, r := range p.holders(e) {
		conds = append(conds, r.Points(p.heldByOrganization(r.Target, append(visited, e))))
	}
	return rule.Or(conds...)
}

// onRowsOfOthers is a condition as it holds on rows that neither the holder nor their teams, unit or organization own.
func (p *Policy) onRowsOfOthers(c rule.Cond) rule.Cond {
	owners := []rule.Attribute{rule.UserID, rule.Teams, rule.TeamsWithRole, rule.Unit, rule.Units, rule.Organization}
	return rule.Map(c, func(test *rule.Compare, _ bool) rule.Cond {
		column := test.Left.Column
		if column == nil || test.Op != rule.Eq && test.Op != rule.In || test.Right.Source != rule.Caller || !slices.Contains(owners, test.Right.Param.Of) {
			return test
		}
		if e := p.Catalog.ByTable[column.Table]; e != nil && slices.ContainsFunc(e.Fields, func(f *model.Field) bool { return f.Column == column && f.Owner != "" }) {
			return rule.False
		}
		return test
	})
}
