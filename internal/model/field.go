package model

import (
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

// Field is a column with its tags.
type Field struct {
	*rule.Column
	Tags
	Source *schema.Field
	// InKey is set if the column is part of a key that points at another row.
	InKey bool
	// fromBase is set if the column comes from an embedded BaseEntity.
	fromBase bool
	isUnset  rule.Cond
}

// Path is the field's Go name, after those of the structs that it is embedded in by name.
func (f *Field) Path() string { return strings.Join(f.Source.EmbeddedBindNames, ".") }

// IsSettable reports whether the field is one whose value callers choose: not a key, a stamp or a timestamp.
func (f *Field) IsSettable() bool {
	return (f.Source.Creatable || f.Source.Updatable) && !f.Source.PrimaryKey && f.Stamp == "" && f.Source.AutoCreateTime+f.Source.AutoUpdateTime == 0
}

// Unset holds on the rows where the column is NULL or zero.
func (f *Field) Unset() rule.Cond { return f.isUnset }

// Matches compares the column with one of the caller's values. On a nil field it is false,
// so that e.Team.Matches(...) needs no test for a table without teams.
func (f *Field) Matches(op rule.Op, param rule.Param) rule.Cond {
	if f == nil {
		return rule.False
	}
	return rule.Matches(f.Column, op, param)
}

// MadeByDatabase reports whether the column's default is an expression, such as now(), whose value only the database knows.
func (f *Field) MadeByDatabase() bool {
	return f.Source.HasDefaultValue && f.Source.DefaultValueInterface == nil && !f.Source.PrimaryKey && !strings.EqualFold(f.Source.DefaultValue, "null")
}

// RejectsEmpty reports whether the field is a Go string over a column that cannot hold "", such as
// a number or an enum. An empty string there can only have been loaded from NULL. The storage can be nil.
func (f *Field) RejectsEmpty(s *rule.Storage) bool {
	declared := strings.ToLower(string(f.Source.DataType))
	if f.Source.FieldType.Kind() != reflect.String || f.Source.Serializer != nil {
		return false
	} else if s != nil && f.Type.Kind == rule.String {
		return !s.Textual
	}
	return !slices.ContainsFunc([]string{"string", "text", "char", "byte"}, func(word string) bool { return strings.Contains(declared, word) })
}

// NonNil drops the nils from a list, in place.
func NonNil[T any](all ...*T) []*T {
	return slices.DeleteFunc(all, func(one *T) bool { return one == nil })
}

// IsCallers holds where an owner field names the caller, or one of their teams, their unit or their organization.
func (f *Field) IsCallers() rule.Cond {
	switch f.Owner {
	case TagUser:
		return f.Matches(rule.Eq, rule.Param{Of: rule.UserID})
	case TagTeam:
		return f.Matches(rule.In, rule.Param{Of: rule.Teams})
	case TagUnit:
		return f.Matches(rule.Eq, rule.Param{Of: rule.Unit})
	case TagOrganization:
		return f.Matches(rule.Eq, rule.Param{Of: rule.Organization})
	default:
		return rule.False
	}
}

// Author names the value of the caller that a createdby or updatedby field takes.
func (f *Field) Author() rule.Attribute {
	switch {
	case f.ByEmail:
		return rule.Email
	case f.ByActor:
		return rule.Actor
	}
	return rule.UserID
}
