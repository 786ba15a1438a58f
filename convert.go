package gormown

import (
	"errors"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/clone"
	"github.com/gormown/gormown/internal/policy"
)

// This file converts between the public types and their mirrors in the internal packages,
// which cannot import this one. A new field goes into the type, its mirror and a function
// here; convert_test.go fails if one of the three is missing.

// convertAll keeps a nil slice nil, and an empty one empty.
func convertAll[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func (p Policy) spec() policy.Spec {
	return policy.Spec{
		Roles: convertAll(p.Roles, Role.spec), ImpliedRoles: p.ImpliedRoles,
		Entities: convertAll(p.Entities, EntityPolicy.spec), Permissions: convertAll(p.Permissions, Permission.spec),
		RequireAllRoles: p.RequireAllRoles, IncludeSubUnits: p.IncludeSubUnits, IsolateOrganizations: p.IsolateOrganizations, Locations: p.Locations,
	}
}

func (r Role) spec() policy.RoleSpec {
	return policy.RoleSpec{
		Name: r.Name, Description: r.Description, Permissions: r.Permissions,
		Default: policy.Default(r.Default), Rules: convertAll(r.Rules, Rule.spec),
	}
}

func (r Rule) spec() policy.RuleSpec {
	return policy.RuleSpec{Allow: r.Allow, Deny: r.Deny, Entity: r.Entity, Fields: r.Fields, Where: r.Where.spec(), Check: r.Check.spec()}
}

func (e EntityPolicy) spec() policy.EntitySpec {
	return policy.EntitySpec{
		Name: e.Name, Require: e.Require.spec(), Check: e.Check.spec(), Public: e.Public.spec(),
		RLS:     policy.RLS{Create: e.RLS.Create.spec(), Read: e.RLS.Read.spec(), Update: e.RLS.Update.spec(), Delete: e.RLS.Delete.spec()},
		Fields:  convertAll(e.Fields, FieldPolicy.spec),
		Actions: convertAll(e.Actions, func(a Action) policy.ActionSpec { return policy.ActionSpec(a) }),
		Shared:  e.Shared, Parent: e.Parent, ParentKey: e.ParentKey, Tenancy: policy.Tenancy(e.Tenancy),
		Restrict: restrictSpec(e.Restrict), Relations: convertAll(e.Relations, func(r Relation) policy.RelationSpec { return policy.RelationSpec(r) }),
	}
}

func restrictSpec(conditions map[string]Condition) map[string]policy.Condition {
	if conditions == nil {
		return nil
	}
	converted := make(map[string]policy.Condition, len(conditions))
	for action, c := range conditions {
		converted[action] = c.spec()
	}
	return converted
}

func (f FieldPolicy) spec() policy.FieldSpec {
	return policy.FieldSpec{Name: f.Name, Read: f.Read.spec(), Write: f.Write.spec()}
}

func (p Permission) spec() policy.PermissionSpec {
	return policy.PermissionSpec{ID: p.ID, Category: policy.Category(p.Category), Label: p.Label, Description: p.Description, Dangerous: p.Dangerous, Roles: p.Roles}
}

func publicPermission(p policy.PermissionSpec) Permission {
	return Permission{ID: p.ID, Category: Category(p.Category), Label: p.Label, Description: p.Description, Dangerous: p.Dangerous, Roles: p.Roles}
}

func (c Condition) spec() policy.Condition {
	return policy.Condition{Op: policy.Operator(c.Op), Field: c.Field, User: policy.UserValue(c.User), Value: valueSpec(c.Value), Of: convertAll(c.Of, Condition.spec)}
}

// valueSpec converts a Condition's Value if it is a UserValue or a Now, or a list with one in it.
func valueSpec(value any) any {
	switch value := value.(type) {
	case UserValue:
		return policy.UserValue(value)
	case Now:
		return policy.Now(value)
	}
	isOwn := func(item any) bool {
		_, isUser := item.(UserValue)
		_, isNow := item.(Now)
		return isUser || isNow
	}
	if items, _ := policy.ListOf(value); slices.ContainsFunc(items, isOwn) {
		return convertAll(items, valueSpec)
	}
	return value
}

// internal returns a copy that shares no slice or map with the principal.
func (p Principal) internal() policy.Principal {
	return policy.Principal{
		UserID: clone.Value(p.UserID), Email: p.Email, Roles: slices.Clone(p.Roles),
		Teams:        convertAll(p.Teams, func(m Membership) policy.Membership { return policy.Membership(m.clone()) }),
		ActiveTeamID: clone.Value(p.ActiveTeamID), BusinessUnitID: clone.Value(p.BusinessUnitID), OrganizationID: clone.Value(p.OrganizationID),
		Attrs: cloneAttrs(p.Attrs), ActorID: clone.Value(p.ActorID),
	}
}

// publicPrincipal is the reverse of Principal.internal, and copies as much.
func publicPrincipal(p *policy.Principal) Principal {
	return Principal{
		UserID: clone.Value(p.UserID), Email: p.Email, Roles: slices.Clone(p.Roles),
		Teams:        convertAll(p.Teams, func(m policy.Membership) Membership { return Membership(m).clone() }),
		ActiveTeamID: clone.Value(p.ActiveTeamID), BusinessUnitID: clone.Value(p.BusinessUnitID), OrganizationID: clone.Value(p.OrganizationID),
		Attrs: cloneAttrs(p.Attrs), ActorID: clone.Value(p.ActorID),
	}
}

func (m Membership) clone() Membership {
	return Membership{clone.Value(m.TeamID), slices.Clone(m.Roles)}
}

func cloneAttrs(attrs map[string]any) map[string]any {
	cloned, _ := clone.Value(attrs).(map[string]any)
	return cloned
}

// internalTarget converts the target of Can or Explain if it is a Change.
func internalTarget(target any) any {
	if change, ok := target.(*Change); ok && change != nil {
		return authz.Proposal(*change)
	}
	if change, ok := target.(Change); ok {
		return authz.Proposal(change)
	}
	return target
}

// directoryAdapter is a Directory as an authz.Directory.
type directoryAdapter struct{ directory Directory }

func internalDirectory(d Directory) authz.Directory {
	if d == nil {
		return nil
	}
	if tenants, ok := d.(TenantDirectory); ok {
		return tenantAdapter{directoryAdapter{d}, tenants}
	}
	return directoryAdapter{d}
}

// tenantAdapter is a TenantDirectory as an authz.TenantDirectory.
type tenantAdapter struct {
	directoryAdapter
	tenants TenantDirectory
}

func (a tenantAdapter) LocateIn(tx *gorm.DB, organizationID any, userIDs []any) ([]authz.Placement, error) {
	placements, err := a.tenants.LocateIn(tx, organizationID, userIDs)
	return convertAll(placements, func(p Placement) authz.Placement { return authz.Placement(p) }), err
}

func (a tenantAdapter) HasTeams(tx *gorm.DB, organizationID any, teamIDs []any) ([]bool, error) {
	return a.tenants.HasTeams(tx, organizationID, teamIDs)
}

func (a directoryAdapter) Locate(tx *gorm.DB, userIDs []any) ([]authz.Placement, error) {
	placements, err := a.directory.Locate(tx, userIDs)
	return convertAll(placements, func(p Placement) authz.Placement { return authz.Placement(p) }), err
}

func (a directoryAdapter) Units(tx *gorm.DB, organizationID any) ([]authz.Unit, error) {
	units, err := a.directory.Units(tx, organizationID)
	return convertAll(units, func(u Unit) authz.Unit { return authz.Unit(u) }), err
}

// publicError replaces an error of the internal packages by the public type that programs look for.
// Every error must pass through it on its way out. Any other error, and nil, is returned as it is.
func publicError(err error) error {
	if unknown, ok := errors.AsType[*policy.UnknownPermissionError](err); ok {
		return &UnknownPermissionError{Permission: unknown.Permission, problem: unknown.Problem}
	}
	refusal, isInternal := errors.AsType[*authz.Error](err)
	if _, isPublic := errors.AsType[*Error](err); !isInternal || isPublic {
		return err
	}
	if err == error(refusal) { //nolint:errorlint // the question is whether anything wraps it
		return publicRefusal(refusal)
	}
	return &wrappedRefusal{publicRefusal(refusal), err}
}

// wrappedRefusal stands for an error that wraps an internal refusal, such as one joined
// with a failed rollback. It keeps the message and the causes, and adds the public refusal.
type wrappedRefusal struct {
	refusal *Error
	whole   error
}

func (w *wrappedRefusal) Error() string   { return w.whole.Error() }
func (w *wrappedRefusal) Unwrap() []error { return []error{w.refusal, w.whole} }

func publicRefusal(e *authz.Error) *Error {
	if e == nil {
		return nil
	}
	return &Error{kind: e.Kind, Entity: e.Entity, Action: e.Action, Field: e.Field, Permission: e.Permission, Role: e.Role, Rule: e.Rule, Reason: e.Reason, Hint: e.Hint}
}

func (e *Error) internal() *authz.Error {
	return &authz.Error{Kind: e.kind, Entity: e.Entity, Action: e.Action, Field: e.Field, Permission: e.Permission, Role: e.Role, Rule: e.Rule, Reason: e.Reason, Hint: e.Hint}
}
