package adopt

import (
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
)

// findExposing lists each exempt relation from which links lead to a governed one, or to a part of one.
func (r *Report) findExposing(tx *gorm.DB, relations []dialect.Listed, catalog *tables) error {
	links, err := catalog.Dialect.ListLinks(tx.Statement.Context, tx.Statement.ConnPool, relations)
	if err != nil {
		return err
	}
	sources, parts := graph{}, graph{}
	for _, l := range links {
		from, to := node{l.Space, l.Name}, node{l.SourceSpace, l.Source}
		if sources[from] = append(sources[from], to); l.Contains {
			parts[from] = append(parts[from], to)
		}
	}
	holders := map[node][]string{} // the governed relations whose rows a relation holds
	for _, governed := range relations {
		if governed.Is(catalog.Governs) {
			for _, part := range parts.reach(governed) {
				holders[part] = append(holders[part], governed.String())
			}
		}
	}
	for _, exempt := range relations {
		if !exempt.Is(catalog.Knows) || exempt.Is(catalog.Governs) {
			continue
		}
		var opened []string
		for _, source := range sources.reach(exempt) {
			opened = append(opened, holders[source]...)
		}
		if opened == nil {
			continue
		}
		if slices.Sort(opened); r.Exposing == nil {
			r.Exposing = map[string][]string{}
		}
		r.Exposing[exempt.String()] = slices.Compact(opened)
	}
	return nil
}

type (
	node  struct{ space, name string }
	graph map[node][]node
)

// reach returns a relation and all that the graph leads to from there.
func (g graph) reach(from dialect.Listed) []node {
	found := []node{{from.Space, from.Name}}
	seen := map[node]bool{found[0]: true}
	for i := 0; i < len(found); i++ {
		for _, next := range g[found[i]] {
			if !seen[next] {
				found, seen[next] = append(found, next), true
			}
		}
	}
	return found
}
