package admin

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

const (
	// searchTime bounds a search that finds little in a big table.
	searchTime = 5 * time.Second
	// longestSearch is in bytes, and longestTitle in characters.
	longestSearch, longestTitle = 1000, 80
	mostNameFields              = 3
)

var (
	// nameWords are the endings of the columns that name a row, the likeliest first.
	nameWords  = []string{"title", "name", "subject", "label", "headline", "summary", "email", "number", "code", "slug"}
	secretWord = regexp.MustCompile(`(?i)pass|secret|token|hash|salt|key|credential`)
)

// nameFields returns the text fields that say what a row is called, and after them the unique ones, which tell namesakes apart.
func nameFields(e *model.Entity) []*model.Field {
	texts := slices.DeleteFunc(slices.Clone(e.Fields), func(f *model.Field) bool {
		declared := strings.ToLower(string(f.Source.DataType))
		isText := f.Type.Kind == rule.String && slices.ContainsFunc([]string{"string", "text", "char"}, func(word string) bool { return strings.Contains(declared, word) })
		return !isText || f.Virtual || !f.Source.Readable || f.InKey || f.Owner != "" || f.Stamp != "" || secretWord.MatchString(f.Name)
	})
	named := titleFields(texts)
	unique := slices.DeleteFunc(texts, func(f *model.Field) bool { return !isInUniqueKey(f) || slices.Contains(named, f) })
	return append(named, unique[:min(len(unique), mostNameFields)]...)
}

// isInUniqueKey also goes by the tag, as the table's keys leave out a partial index.
func isInUniqueKey(f *model.Field) bool {
	return f.Source.TagSettings["UNIQUEINDEX"] != "" || slices.ContainsFunc(f.Table.Unique, func(key []*rule.Column) bool { return slices.Contains(key, f.Column) })
}

// titleFields returns the fields whose columns sound like a name or, without any such, the first.
func titleFields(texts []*model.Field) (named []*model.Field) {
	for _, fits := range []func(string, string) bool{strings.EqualFold, strings.HasSuffix} {
		for _, word := range nameWords {
			for _, f := range texts {
				if fits(strings.ToLower(f.Name), word) && !slices.Contains(named, f) {
					named = append(named, f)
				}
			}
		}
	}
	if named == nil {
		named = slices.DeleteFunc(slices.Clone(texts), func(f *model.Field) bool { return f.Source.PrimaryKey || strings.HasSuffix(f.Name, "_id") })
		return named[:min(len(named), 1)]
	}
	return named[:min(len(named), mostNameFields)]
}

// namedRow is a row that the viewer may read.
type namedRow struct {
	// row points at a struct that holds only the primary key. It is nil if that is zero: see errZeroKey.
	row   any
	key   string
	names []string
}

// title is one line, as a text box would send it back. It is empty if the viewer can read no name.
func (r namedRow) title() string {
	if len(r.names) == 0 {
		return ""
	}
	title := []rune(strings.Join(strings.Fields(r.names[0]), " "))
	if len(title) > longestTitle {
		return string(title[:longestTitle]) + "…"
	}
	return string(title)
}

func (r namedRow) label() string { return cmp.Or(r.title(), r.key) }

// findNamed searches as the viewer, inside the organization that the page works in.
func (v *visit) findNamed(s authz.NameSearch) (found []namedRow, err error) {
	ctx, cancel := context.WithTimeout(v.ctx, searchTime)
	defer cancel()
	if s.Fields, s.Limit = nameFields(s.Entity), pickerSize+1; v.inOrganization() {
		s.Also = v.ask(v.asOrganization())
	}
	rows, err := v.ask(ctx).FindNamed(s)
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil, invalid("The search of %s took too long. Give the whole name or the key.", s.Entity.Entity)
	}
	for _, row := range rows {
		named := namedRow{key: v.keyText(s.Entity, row.Row), names: row.Names}
		if _, zero := v.keyValues(s.Entity, row.Row); !zero {
			named.row = row.Row.Interface()
		}
		found = append(found, named)
	}
	slices.SortFunc(found, func(a, b namedRow) int { return cmp.Or(cmp.Compare(a.title(), b.title()), cmp.Compare(a.key, b.key)) })
	return found, err
}

// rowByKey fails as visibleRow does.
func (v *visit) rowByKey(e *model.Entity, key string) (namedRow, error) {
	row, err := v.visibleRow(e, key)
	if err != nil {
		return namedRow{}, err
	}
	values, _ := v.keyValues(e, reflect.ValueOf(row))
	found, err := v.findNamed(authz.NameSearch{Entity: e, Key: values})
	if len(found) == 0 {
		return namedRow{row: row, key: key}, err
	}
	return namedRow{row, key, found[0].names}, err
}

// rowsCalled returns the rows with a whole name, or else the row with a key, or else those with a part of a name.
func (v *visit) rowsCalled(e *model.Entity, text string) ([]namedRow, error) {
	if len(text) > longestSearch || !fitsColumn("", text) {
		return nil, nil
	}
	found, err := v.findNamed(authz.NameSearch{Entity: e, Text: text, Whole: true})
	if err != nil || found != nil {
		return found, err
	}
	row, err := v.rowByKey(e, text)
	if _, isNoKey := errors.AsType[rejection](err); !isNoKey || errors.Is(err, errZeroKey) {
		return []namedRow{row}, err
	}
	return v.findNamed(authz.NameSearch{Entity: e, Text: text})
}
