package admin

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// mostNamedRows bounds the queries for the titles of one path.
const mostNamedRows = 50

// pathNode is a row in the drawing of the path that grants. Relation led to it.
type pathNode struct {
	Relation, Entity, Name, URL string
	Next                        []*pathNode
}

// addPath draws the path from a row, but only if the viewer may read every field of every row on it, and none is of another organization.
func (v *visit) addPath(a *answer, from *rowChoice, path []gormown.PathRow) error {
	rows := make([]authz.PathRow, len(path))
	for i, row := range path {
		rows[i] = authz.PathRow(row)
	}
	visible, err := v.ask(v.ctx).SeesAll(rows)
	if visible && v.inOrganization() {
		visible, err = v.ask(v.asOrganization()).SeesAll(rows)
	}
	if !visible || len(path) == 0 {
		a.PathWithheld = !visible
		return err
	}
	a.Path = &pathNode{Entity: from.entity.Entity, Name: cmp.Or(from.title(), "This row")}
	latest := []*pathNode{a.Path} // at each depth
	for i, row := range path {
		node := &pathNode{Relation: row.Relation, Entity: row.Entity, Name: keyLabel(row.Key)}
		if e := v.modelOf(row.Entity); e != nil && i < mostNamedRows {
			found, err := v.findNamed(authz.NameSearch{Entity: e, Key: row.Key})
			if err != nil {
				return err
			}
			for _, named := range found {
				if node.Name = cmp.Or(named.title(), node.Name); named.row != nil {
					node.URL = v.url("reach", "entity", e.Entity, "key", named.key)
				}
			}
		}
		latest = append(latest[:row.Depth], node)
		latest[row.Depth-1].Next = append(latest[row.Depth-1].Next, node)
	}
	return nil
}

// keyLabel stands in for a title. It leaves out uuids, which tell a reader nothing.
func keyLabel(key map[string]any) string {
	var parts []string
	for _, field := range slices.Sorted(maps.Keys(key)) {
		if value := fmt.Sprint(key[field]); uuid.Validate(value) != nil {
			parts = append(parts, field+" "+value)
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "Untitled")
}
