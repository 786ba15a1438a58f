package authz

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// binder puts a caller's values into the conditions on an entity, and keeps the first error.
type binder struct {
	req    *Request
	entity *model.Entity
	err    error
}

func (b *binder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *binder) bind(c rule.Cond) rule.Cond {
	if _, constant := c.(rule.Const); constant {
		return c
	}
	c, err := rule.Bind(c, b.value)
	b.fail(err)
	return c
}

// bindAll leaves out the conditions that come out true. Constants are shared, not copied.
func (b *binder) bindAll(conds map[*rule.Column]rule.Cond) map[*rule.Column]rule.Cond {
	if len(conds) == 0 {
		return nil
	}
	constant := true
	for _, c := range conds {
		constant = constant && c == rule.False
	}
	if constant {
		return conds
	}
	bound := make(map[*rule.Column]rule.Cond, len(conds))
	for column, c := range conds {
		if c = b.bind(c); c != rule.True {
			bound[column] = c
		}
	}
	return bound
}

// grantsNothing reports whether a condition fails for this caller whatever the row.
func (b *binder) grantsNothing(c rule.Cond) bool {
	c, err := rule.BindCaller(c, b.value)
	b.fail(err)
	return c == rule.False
}

// callerValue returns one of the caller's values as a column has it, or nil.
func (b *binder) callerValue(attribute rule.Attribute, f *model.Field) any {
	value, err := b.value(rule.Param{Of: attribute}, f.Column)
	b.fail(err)
	return value
}

// value returns one of the caller's values, converted for a column. It is the rule.Env of bind.
func (b *binder) value(param rule.Param, column *rule.Column) (any, error) {
	if standIn := b.req.standIn; standIn != nil {
		return standIn.value(b.entity, param, column)
	}
	// A visitor lacks the list of teams, so "not in my teams" grants them nothing. A user without teams has an empty list.
	if param.Of == rule.Teams && b.req.caller.kind != signedIn {
		return nil, nil
	}
	if column == nil {
		return b.plainValue(param), nil
	}
	if param.Of == rule.Now {
		offset, err := time.ParseDuration(param.Name)
		if err != nil {
			return nil, err
		}
		return column.Type.Convert(b.req.time().Add(offset))
	}
	value, err := remember(b.req.caller, &b.req.caller.values, valueKey{param, column.Type}, func() (any, error) { return b.convert(param, column) })
	if err != nil && param.Of == rule.UserID && b.fitsAnotherOwner(column) {
		return nil, nil
	}
	return value, err
}

// fitsAnotherOwner reports whether the caller's id fits another of the table's owning user columns. If a table has an
// integer column for staff and a uuid column for customers, an id that fits only one of them is no error.
func (b *binder) fitsAnotherOwner(column *rule.Column) bool {
	e := b.req.catalog.ByTable[column.Table]
	return e.Fields[column.Index].Owner == model.TagUser && slices.ContainsFunc(e.Users, func(f *model.Field) bool {
		_, err := b.convert(rule.Param{Of: rule.UserID}, f.Column)
		return err == nil
	})
}

// plainValue returns one of the caller's values where no column gives it a type.
func (b *binder) plainValue(param rule.Param) any {
	p := b.req.caller.principal
	switch param.Of {
	case rule.UserID:
		return idForms(p.UserID)
	case rule.Email:
		return model.IDText(p.Email)
	case rule.Unit:
		return idForms(p.BusinessUnitID)
	case rule.Organization:
		return idForms(p.OrganizationID)
	case rule.HasOrganization:
		return b.req.caller.hasOrganization()
	case rule.NoOrganization:
		return !b.req.caller.hasOrganization()
	case rule.Teams:
		return teamForms(p.Teams)
	case rule.Recursion:
		return nil
	default:
		return b.attribute(param.Name, coltype.Scalar)
	}
}

// idForms returns an id as a string or, for an integer, as a list of the string and the number: JSON may hold either.
func idForms(id any) any {
	text, _ := model.IDText(id).(string)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(n, 10) == text {
		return rule.NewList([]any{text, n})
	}
	return model.IDText(id)
}

// teamForms is idForms for all of a caller's teams.
func teamForms(teams []policy.Membership) *rule.List {
	var ids []any
	for _, team := range teams {
		switch forms := idForms(team.TeamID).(type) {
		case nil:
		case *rule.List:
			ids = append(ids, forms.Values...)
		default:
			ids = append(ids, forms)
		}
	}
	return rule.NewList(ids)
}

// attribute returns one of the principal's Attrs. What cannot be converted counts as missing.
func (b *binder) attribute(path string, convert func(any) (any, error)) any {
	value := b.req.caller.principal.Attribute(path)
	items, isList := policy.ListOf(value)
	if !isList {
		items = []any{value}
	} else if v := reflect.ValueOf(value); v.Kind() == reflect.Slice && v.IsNil() {
		return nil
	}
	for i, item := range items {
		var err error
		if items[i], err = convert(item); err != nil || items[i] == nil {
			return nil
		}
	}
	if !isList {
		return items[0]
	}
	return rule.NewList(items)
}

func (b *binder) convert(param rule.Param, column *rule.Column) (any, error) {
	p := b.req.caller.principal
	switch param.Of {
	case rule.UserID:
		id, err := b.convertID("UserID", p.UserID, column)
		if id == nil && err == nil && b.req.caller.kind == signedIn {
			return nil, zeroUser(b.entity)
		}
		return id, err
	case rule.Email:
		return b.convertID("Email", p.Email, column)
	case rule.Actor:
		return b.convertID("ActorID", p.ActorID, column)
	case rule.Units:
		return b.reachedUnits(column)
	case rule.Unit:
		return b.convertID("BusinessUnitID", p.BusinessUnitID, column)
	case rule.Organization:
		return b.convertID("OrganizationID", p.OrganizationID, column)
	case rule.Teams, rule.TeamsWithRole:
		return b.convertTeams(param, column)
	case rule.ActiveTeam:
		return b.activeTeam(column)
	default:
		return b.attribute(param.Name, column.Type.Convert), nil
	}
}

func (b *binder) convertID(name string, id any, column *rule.Column) (any, error) {
	if coltype.Missing(id) {
		return nil, nil
	}
	value, err := column.Type.Convert(id)
	if err != nil {
		return nil, &Error{
			Kind: ErrNoPrincipal, Entity: column.Table.Entity, Field: column.Field,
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
	var roles []string
	room := len(b.req.caller.principal.Teams)
	if param.Of == rule.TeamsWithRole {
		roles, room = rule.RoleNames(param.Name), min(room, 16) // there can be such a list for each of many roles
	}
	ids := make([]any, 0, room)
	for _, team := range b.req.caller.principal.Teams {
		if param.Of == rule.Teams || slices.ContainsFunc(team.Roles, func(name string) bool { return slices.Contains(roles, name) }) {
			ids = append(ids, team.TeamID)
		}
	}
	return b.convertIDs("TeamID", ids, column)
}

// convertIDs turns a slice into a *rule.List, in place and without the missing ids.
func (b *binder) convertIDs(name string, ids []any, column *rule.Column) (any, error) {
	converted := ids[:0]
	for _, id := range ids {
		value, err := b.convertID(name, id, column)
		if err != nil {
			return nil, err
		}
		if value != nil {
			converted = append(converted, value)
		}
	}
	return rule.NewList(converted), nil
}

// activeTeam returns the id of the active team, or nil unless it is one of the caller's teams.
func (b *binder) activeTeam(column *rule.Column) (any, error) {
	id, err := b.convertID("ActiveTeamID", b.req.caller.principal.ActiveTeamID, column)
	if id == nil {
		return nil, err
	}
	teams, err := b.value(rule.Param{Of: rule.Teams}, column)
	if list, ok := teams.(*rule.List); ok && list.Has(id) {
		return id, nil
	}
	return nil, err
}
