package gormown

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/bridge"
	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// This file hands the policy to package pgrls, as conditions that hold for any caller.

func init() {
	bridge.Of = func(plugin gorm.Plugin) bridge.Core {
		if p, ok := plugin.(*Plugin); ok && rulesOf(p) != nil {
			return core{p}
		}
		return nil
	}
}

type core struct{ *Plugin }

func (c core) Layer(layer decision.Layer) { c.rules.Load().layer.Store(&layer) }

func (c core) Denied(ctx context.Context, reason, hint string) error {
	return c.refused(ctx, &Error{kind: ErrDenied, Reason: reason, Hint: hint})
}

func (c core) Unscopable(ctx context.Context, entity, reason, hint string) error {
	return c.refused(ctx, &Error{kind: ErrUnscopable, Entity: entity, Reason: reason, Hint: hint})
}

func (c core) Shadowing() bool { return c.shadows != nil }

func (c core) Shadowed(entity string) bool { return c.shadows.covers(c.rules.Load().byName[entity]) }

func (c core) Rules() *bridge.Rules {
	s := c.rules.Load()
	s.describe.Do(func() {
		roles := slices.SortedFunc(maps.Values(s.roles), func(a, b *role) int { return strings.Compare(a.name, b.name) })
		anyone := roleSet{global: roles, inTeams: roles, active: roles, open: true, key: "open"}
		s.described = &bridge.Rules{Caller: s.describeCaller}
		for _, e := range slices.SortedFunc(maps.Values(s.byTable), func(a, b *entity) int { return strings.Compare(a.model.Table, b.model.Table) }) {
			s.described.Tables = append(s.described.Tables, scoper{s, e, anyone}.describe())
		}
	})
	return s.described
}

func (s *ruleset) describeCaller(ctx context.Context, db *gorm.DB) bridge.Caller {
	r := s.requestOf(ctx, db, identityFrom(ctx))
	b := &binder{request: r}
	return bridge.Caller{
		System: r.kind == system, Known: r.kind != system && r.identified(nil) == nil,
		Once: func(compute func() (string, error)) (string, error) {
			return remember(r.caller, &r.settings, struct{}{}, compute)
		},
		Value: func(param rule.Param, column *rule.Column) (any, error) {
			if column == nil {
				switch param.Of {
				case rule.Roles:
					return roleValues(r.held.global), nil
				case rule.TeamRoles:
					return roleValues(r.held.inTeams), nil
				case rule.ActiveRoles:
					return roleValues(r.held.active), nil
				case rule.SignedIn:
					return r.held.signedIn, nil
				default:
				}
			}
			value, err := b.value(param, column)
			if _, unfit := errors.AsType[*Error](err); unfit { // the statement may be on other tables
				return nil, nil
			}
			return value, err
		},
	}
}

func roleValues(roles []*role) *rule.List {
	names := make([]any, len(roles))
	for i, r := range roles {
		names[i] = r.name
	}
	return rule.NewList(names)
}

func (s scoper) describe() bridge.Table {
	e, a := s.entity, s.accessOf(s.entity, s.held)
	t := bridge.Table{
		Table: e.Table, Read: a.rows[actRead], ReadSome: a.reached[actRead], Update: a.rows[actUpdate], UpdateSome: a.reached[actUpdate],
		Delete: a.rows[actDelete], Create: rule.And(a.rows[actCreate], s.assignable(a)), Checked: a.checked, Assign: a.powers[somePower],
		DeleteSome: a.rows[actDelete],
	}
	for _, end := range e.ends {
		if end.declares && !s.hasOwnGrants(e) {
			t.DeleteSome = rule.Or(t.DeleteSome, s.linked(actDelete, end.target))
		}
	}
	for _, f := range e.fields {
		if f.owner != "" {
			t.Owners = append(t.Owners, f.Column)
		}
	}
	t.Gaps = s.gaps(a, t.Owners)
	return t
}

// assignable holds on a new row whose owners and authors pass the assign rules.
func (s scoper) assignable(a *access) rule.Cond {
	e := s.entity
	var conds, owned []rule.Cond
	allow := func(f *field, own rule.Attribute, otherwise rule.Cond) {
		if f != nil {
			conds = append(conds, rule.Or(f.unset(), f.matches(rule.Eq, rule.Param{Of: own}), otherwise))
		}
	}
	for _, f := range e.users {
		allow(f, rule.UserID, a.powers[unitUser])
	}
	allow(e.unit, rule.Unit, a.powers[organizationUnit])
	allow(e.organization, rule.Organization, a.powers[anything])
	for _, f := range e.stamps {
		allow(f, map[bool]rule.Attribute{true: rule.Email, false: rule.UserID}[f.byEmail], rule.False)
	}
	if f := e.team; f != nil {
		conds = append(conds, rule.Or(f.unset(), a.placed, a.powers[anything], rule.And(f.matches(rule.In, rule.Param{Of: rule.Teams}), a.powers[ownTeam])))
	}
	for _, f := range e.owners {
		owned = append(owned, rule.Not(f.unset()))
	}
	if owned != nil {
		conds = append(conds, rule.Or(owned...))
	}
	return rule.And(conds...)
}

func (s scoper) gaps(a *access, owners []*rule.Column) []bridge.Gap {
	e := s.entity
	var gaps []bridge.Gap
	onColumns := func(text string, insert bool, columns ...*rule.Column) {
		if len(columns) > 0 {
			gaps = append(gaps, bridge.Gap{Rule: text, Columns: columns, Insert: insert, Update: true})
		}
	}
	for _, f := range e.fields {
		if f.readOnly || f.createOnly || slices.ContainsFunc(a.fields[:], func(limits map[*rule.Column]rule.Cond) bool { return limits[f.Column] != nil }) {
			gaps = append(gaps, bridge.Gap{Rule: "who reads or writes the field " + f.Field})
		}
		if f.stamp != "" {
			onColumns("the "+f.stamp+" stamp, which the database does not write, and checks only in a new row", false, f.Column)
		}
	}
	onColumns("the assign rules for a change of owner, which compare the old row with the new", false, owners...)
	if !rule.Identical(a.powers[unitUser], a.powers[anyUser]) || !rule.Identical(a.powers[organizationUnit], a.powers[anything]) {
		onColumns("ASSIGN at BUSINESSUNIT and ORGANIZATION, which asks the directory", true, owners...)
	}
	if f := e.softDelete; f != nil {
		onColumns("that changing the soft-delete column needs delete", false, f.Column)
	}
	for _, r := range e.references {
		isEnd := slices.ContainsFunc(e.ends, func(end *linkEnd) bool { return end.same(r) })
		for _, f := range present(append(slices.Clone(r.keys), r.kind)...) {
			if f.owner == "" && f.stamp == "" && r != s.rules[e].parent && !isEnd {
				onColumns("that pointing a key at "+r.target.Entity+" needs read on that row", true, f.Column)
			}
		}
	}
	if _, declared := s.rules[e].list(); declared {
		gaps = append(gaps, bridge.Gap{Rule: "the action list, which depends on the form of the query", ReadsOnly: true})
	}
	return gaps
}
