package sheets

import (
	"slices"

	"github.com/gormown/gormown/internal/model"
)

// uniqueKeys returns the sets of columns, other than the primary key, that the model declares unique.
func (t *table) uniqueKeys() (keys [][]*column) {
	for _, c := range t.columns {
		if c.Unique && !c.PrimaryKey {
			keys = append(keys, []*column{c})
		}
	}
	for _, index := range t.schema.ParseIndexes() {
		var key []*column
		for _, part := range index.Fields {
			if part.Field != nil && t.byName[part.DBName] != nil {
				key = append(key, t.byName[part.DBName])
			}
		}
		if index.Class == "UNIQUE" && len(key) == len(index.Fields) {
			keys = append(keys, key)
		}
	}
	return keys
}

// identifies reports whether a field is unique by itself, or within an organization or the rows that are not deleted.
func (t *table) identifies(c *column) bool {
	scopes := model.NonNil(t.described.Organization, t.described.SoftDeleteField)
	isScope := func(part *column) bool {
		return slices.ContainsFunc(scopes, func(f *model.Field) bool { return f.Name == part.DBName })
	}
	return slices.ContainsFunc(t.uniques, func(key []*column) bool {
		return slices.Equal(key, []*column{c}) || slices.Equal(slices.DeleteFunc(slices.Clone(key), isScope), []*column{c})
	})
}

// matchColumn returns the column that Options.MatchBy names. It is nil for none, and for the primary key.
func (t *table) matchColumn() (*column, error) {
	if t.options.MatchBy == "" {
		return nil, nil
	}
	chosen, err := t.choose([]string{t.options.MatchBy}, "read", (*column).isReadable)
	switch {
	case err != nil || slices.Equal(chosen, t.keys):
		return nil, err
	case len(t.keys) == 0:
		return nil, badRequest("rows cannot be matched, as %s has no primary key to update them by", t.entity)
	case !t.identifies(chosen[0]):
		return nil, badRequest("rows cannot be matched by %s, as it is not a unique field of %s", chosen[0].name, t.entity)
	}
	return chosen[0], nil
}
