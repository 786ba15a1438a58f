package sheets

import (
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
)

// reference is a way in which a row can point at another of the same table.
type reference struct{ from, to []*column }

// references returns those that the model and the policy declare. As the database or
// a hook can know more, it adds the columns that look like one.
func (im *importer) references() []reference {
	found := slices.Concat(im.modelReferences(), im.policyReferences())
	for _, c := range im.given {
		declared := slices.ContainsFunc(found, func(r reference) bool { return slices.Contains(r.from, c) })
		fits := len(im.keys) == 1 && !c.PrimaryKey && c.kind == im.keys[0].kind
		if !declared && fits && (c.kind != kindInteger || strings.HasSuffix(loose(c.name), "id")) {
			found = append(found, reference{[]*column{c}, im.keys})
		}
	}
	return found
}

func (t *table) modelReferences() (found []reference) {
	for _, declared := range t.described.References {
		if declared.Target != t.described {
			continue
		}
		var r reference
		for _, join := range declared.On {
			r.from, r.to = append(r.from, t.byName[join.Outer.Column.Name]), append(r.to, t.byName[join.Inner.Name])
		}
		found = append(found, r)
	}
	return found
}

func (t *table) policyReferences() (found []reference) {
	catalog := authz.Of(t.plugin).Catalog()
	for _, entity := range t.plugin.Policy().Entities {
		for _, relation := range entity.Relations {
			if catalog.EntityNamed(entity.Name) != t.described || catalog.EntityNamed(relation.Entity) != t.described {
				continue
			}
			var r reference
			for _, name := range slices.Sorted(maps.Keys(relation.Keys)) {
				r.from, r.to = append(r.from, t.match(name)...), append(r.to, t.match(relation.Keys[name])...)
			}
			if t.isUnique(r.from) && !t.isUnique(r.to) { // it leads from a row to those that point at it
				r.from, r.to = r.to, r.from
			}
			found = append(found, r)
		}
	}
	return found
}

func (t *table) isUnique(columns []*column) bool {
	return containsAll(columns, t.keys) || slices.ContainsFunc(t.uniques, func(key []*column) bool { return containsAll(columns, key) })
}

// isReferredTo reports whether a model's foreign key points at a column.
func (t *table) isReferredTo(c *column) bool {
	for _, entity := range authz.Of(t.plugin).Catalog().Entities {
		for _, r := range entity.References {
			for _, join := range r.On {
				if r.Target == t.described && join.Inner.Name == c.DBName {
					return true
				}
			}
		}
	}
	return false
}
