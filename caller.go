package gormown

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
)

// caller is an identity under one ruleset. It lives as long as its context, and
// keeps what it has bound: a request's later statements bind nothing again.
type caller struct {
	*ruleset
	*identity
	held roleSet

	mu     sync.Mutex
	values map[valueKey]any
	views  map[*entity]*view
	writes map[*entity]*access
}

type valueKey struct {
	param rule.Param
	as    *rule.Type
}

// request is a caller within one statement.
type request struct {
	*caller
	ctx context.Context
}

func (s *ruleset) requestOf(ctx context.Context, id *identity) *request {
	if id == nil {
		return &request{&caller{ruleset: s, identity: &identity{}}, ctx}
	}
	c := id.resolved.Load()
	if c == nil || c.ruleset != s {
		c = &caller{ruleset: s, identity: id, held: s.roleSet(id)}
		id.resolved.Store(c)
	}
	return &request{c, ctx}
}

// remember computes a value once. The lock is not held meanwhile, as computing can need others.
func remember[K comparable, V any](c *caller, memory *map[K]V, key K, compute func() (V, error)) (V, error) {
	c.mu.Lock()
	value, ok := (*memory)[key]
	c.mu.Unlock()
	if ok {
		return value, nil
	}
	value, err := compute()
	if err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		if *memory == nil {
			*memory = map[K]V{}
		}
		(*memory)[key] = value
	}
	return value, err
}

// identified fails unless the context says who is asking.
func (c *caller) identified(e *entity) error {
	switch {
	case c.kind == nobody:
		return &Error{
			kind: ErrNoPrincipal, Entity: e.Entity, Reason: "the statement's context names no caller",
			Hint: "pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work",
		}
	case c.kind == signedIn && coltype.Missing(c.principal.UserID):
		return zeroUser(e)
	}
	return nil
}

func zeroUser(e *entity) error {
	return &Error{
		kind: ErrNoPrincipal, Entity: e.Entity, Reason: "the principal's UserID is zero or nil",
		Hint: "give gormown.WithPrincipal the user's id, or use gormown.AsAnonymous for a visitor",
	}
}

// binder puts a caller's values into the conditions on an entity, and keeps the first error.
type binder struct {
	*request
	entity *entity
	err    error
}

func (b *binder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *binder) bind(c rule.Cond) rule.Cond {
	c, err := rule.Bind(c, b.value)
	b.fail(err)
	return c
}

// grantsNothing reports whether a condition fails for this caller whatever the row.
func (b *binder) grantsNothing(c rule.Cond) bool {
	c, err := rule.BindCaller(c, b.value)
	b.fail(err)
	return c == rule.False
}

// own returns one of the caller's values as a column has it, or nil.
func (b *binder) own(attribute rule.Attribute, f *field) any {
	value, err := b.value(rule.Param{Of: attribute}, f.Column)
	b.fail(err)
	return value
}

// value is the caller's rule.Env.
func (b *binder) value(param rule.Param, column *rule.Column) (any, error) {
	if column == nil {
		return b.plainValue(param), nil
	}
	value, err := remember(b.caller, &b.values, valueKey{param, column.Type}, func() (any, error) { return b.convert(param, column) })
	if err != nil && param.Of == rule.UserID && b.fitsAnotherOwner(column) {
		return nil, nil
	}
	return value, err
}

// fitsAnotherOwner serves a table whose owner columns hold different kinds of id.
func (b *binder) fitsAnotherOwner(column *rule.Column) bool {
	e := b.byTable[column.Table]
	return e.fields[column.Index].owner == tagUser && slices.ContainsFunc(e.users, func(f *field) bool {
		_, err := b.convert(rule.Param{Of: rule.UserID}, f.Column)
		return err == nil
	})
}

func (b *binder) plainValue(rule.Param) any { return nil }

func (b *binder) convert(param rule.Param, column *rule.Column) (any, error) {
	p := &b.principal
	switch param.Of {
	case rule.UserID:
		id, err := b.convertID("UserID", p.UserID, column)
		if id == nil && err == nil && b.kind == signedIn {
			return nil, zeroUser(b.entity)
		}
		return id, err
	case rule.Email:
		return b.convertID("Email", p.Email, column)
	case rule.Unit, rule.Units:
		return b.convertID("BusinessUnitID", p.BusinessUnitID, column)
	case rule.Organization:
		return b.convertID("OrganizationID", p.OrganizationID, column)
	case rule.Teams, rule.TeamsWithRole:
		return b.convertTeams(param, column)
	case rule.ActiveTeam:
		return b.activeTeam(column)
	default:
		return nil, nil
	}
}

func (b *binder) convertID(name string, id any, column *rule.Column) (any, error) {
	if coltype.Missing(id) {
		return nil, nil
	}
	value, err := column.Type.Convert(id)
	if err != nil {
		return nil, &Error{
			kind: ErrNoPrincipal, Entity: column.Table.Entity, Field: column.Field,
			Reason: fmt.Sprintf("the principal's %s, a %T, cannot be converted to %s for the column %q", name, id, column.Type.Name, column.Name),
			Hint:   "give the principal its ids as the schema has them",
		}
	}
	if column.Type.Unset(value) {
		return nil, nil
	}
	return value, nil
}

func (b *binder) convertTeams(param rule.Param, column *rule.Column) (any, error) {
	roles := strings.Split(param.Name, roleSeparator)
	ids := make([]any, 0, len(b.principal.Teams))
	for _, team := range b.principal.Teams {
		if param.Of == rule.TeamsWithRole && !slices.ContainsFunc(team.Roles, func(name string) bool { return slices.Contains(roles, name) }) {
			continue
		}
		id, err := b.convertID("TeamID", team.TeamID, column)
		if err != nil {
			return nil, err
		}
		if id != nil {
			ids = append(ids, id)
		}
	}
	return rule.NewList(ids), nil
}

// activeTeam is missing unless it is one of the caller's teams.
func (b *binder) activeTeam(column *rule.Column) (any, error) {
	id, err := b.convertID("ActiveTeamID", b.principal.ActiveTeamID, column)
	if id == nil {
		return nil, err
	}
	teams, err := b.value(rule.Param{Of: rule.Teams}, column)
	if list, ok := teams.(*rule.List); ok && list.Has(id) {
		return id, nil
	}
	return nil, err
}
