package authz

import (
	"database/sql"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// NameSearch finds rows by what they are called, for the pages that explain access. It goes by
// the policy in shadow mode too, and runs none of the model's hooks.
type NameSearch struct {
	Entity *model.Entity
	// Fields are text fields. One that is hidden on a row neither matches nor is returned.
	Fields []*model.Field
	// Key, if set, finds the row with these values in its primary key, by the names of the fields.
	Key map[string]any
	// Text is otherwise a part of a name in any letter case or, with Whole, a name as it is stored.
	Text  string
	Whole bool
	// Also, if set, is a second caller who must be able to read the rows.
	Also  *Request
	Limit int
}

// NamedRow is a row that a NameSearch found.
type NamedRow struct {
	// Row points at a model's struct that holds only the primary key.
	Row reflect.Value
	// Names holds the values of the search's fields that are readable and not empty.
	Names []string
}

const nameAlias = "gormown_named"

// FindNamed returns readable rows in no particular order, so that the database can stop at the limit.
func (r *Request) FindNamed(s NameSearch) (found []NamedRow, err error) {
	e := s.Entity
	view := r.viewOrNothing(e.Table)
	rows := view.Rows
	if s.Also != nil {
		rows = rule.And(rows, s.Also.viewOrNothing(e.Table).Rows)
	}
	if view.List != nil && s.Key == nil {
		rows = rule.And(rows, view.List.Cond)
	}
	if e.SoftDeleteField != nil {
		rows = rule.And(rows, e.SoftDeleteField.Unset())
	}
	if rows == rule.False || len(e.Key) == 0 || len(s.Fields) == 0 && s.Key == nil {
		return nil, nil
	}
	b, located := r.builderFor(e)
	s.write(b, view, rows)
	if err := located(); err != nil {
		return nil, err
	}
	err = sqlgen.Select(r.ctx, ProbePool(r.engine.currentRLSHook(), r.db), b.String(), b.Args, func(rows *sql.Rows) error {
		row, names := NamedRow{Row: reflect.New(e.Model.ModelType)}, make([]sql.NullString, len(s.Fields))
		var targets []any
		for _, column := range e.Key {
			targets = append(targets, e.Fields[column.Index].Source.ReflectValueOf(r.ctx, row.Row.Elem()).Addr().Interface())
		}
		for i := range names {
			targets = append(targets, &names[i])
		}
		err := rows.Scan(targets...)
		for _, name := range names {
			if strings.TrimSpace(name.String) != "" {
				row.Names = append(row.Names, name.String)
			}
		}
		found = append(found, row)
		return err
	})
	return found, err
}

func (s NameSearch) write(b *sqlgen.Builder, view *View, rows rule.Cond) {
	b.Write("SELECT ")
	b.Each(len(s.Entity.Key), ", ", func(i int) { b.Column(nameAlias, s.Entity.Key[i].Name) })
	for _, f := range s.Fields {
		b.Write(", ")
		b.Mask(nameAlias, f.Name, view.Mask(f.Column))
	}
	b.Write(" FROM ")
	b.Table(s.Entity.Table)
	b.Write(" AS ", nameAlias, " WHERE (")
	if s.Key != nil {
		b.Match(keyNamed(s.Entity, s.Key), nameAlias, "")
	} else {
		b.Each(len(s.Fields), " OR ", func(i int) {
			s.writeTest(b, s.Fields[i].Name)
			b.Write(" AND (")
			b.Cond(view.Mask(s.Fields[i].Column), nameAlias)
			b.Write(")")
		})
	}
	b.Write(") AND (")
	b.Cond(rows, nameAlias)
	b.Write(") LIMIT ")
	b.Int(s.Limit)
}

func keyNamed(e *model.Entity, key map[string]any) (on []rule.Join) {
	for _, column := range e.Key {
		on = append(on, rule.Join{Inner: column, Outer: rule.Value(column, key[column.Field]).Term})
	}
	return on
}

func (s NameSearch) writeTest(b *sqlgen.Builder, column string) {
	if s.Whole {
		b.Column(nameAlias, column)
		b.Write(" = ")
		b.Arg(s.Text)
		return
	}
	spellings := usualSpellings(s.Text)
	b.Write("(")
	b.Each(len(spellings), " OR ", func(i int) {
		b.Write("LOWER(")
		b.Column(nameAlias, column)
		b.Write(") LIKE LOWER(")
		b.Arg(sqlgen.Containing(spellings[i]))
		b.Write(") ESCAPE '!'")
	})
	b.Write(")")
}

// usualSpellings makes up for a LOWER that knows only ASCII, as SQLite's does.
func usualSpellings(text string) []string {
	if utf8.RuneCountInString(text) == len(text) {
		return []string{text}
	}
	lower := strings.ToLower(text)
	first, size := utf8.DecodeRuneInString(lower)
	spellings := []string{text, lower, strings.ToUpper(text), string(unicode.ToUpper(first)) + lower[size:]}
	slices.Sort(spellings)
	return slices.Compact(spellings)
}
