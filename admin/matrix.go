package admin

import (
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const matrixColumns = 8

type matrixView struct {
	Search, RoleSearch, Clear string
	Keep                      map[string]string
	Groups                    []option
	Roles                     []tag
	Rows                      []matrixRow
	Pager, RolePager          pager
}

type matrixRow struct {
	Permission cell
	Held       []bool
}

func (v *visit) matrix() error {
	roles, err := v.Store.Roles(v.ctx)
	if err != nil {
		return err
	}
	m := matrixView{Search: v.query.Get("q"), RoleSearch: v.query.Get("role"), Clear: v.url("matrix"), Keep: v.scopeFields(), Groups: []option{{Label: "All kinds"}}}
	chosen := v.query.Get("kind")
	for _, g := range groups {
		m.Groups = append(m.Groups, option{Value: g.id, Label: g.name, Chosen: g.id == chosen})
	}
	columns := pageOf(slices.DeleteFunc(roles, func(r store.Role) bool { return !matches(m.RoleSearch, r.Name) }),
		v.query.Get("after_role"), matrixColumns, func(r store.Role) string { return r.Name })
	rows := pageOf(slices.DeleteFunc(v.Plugin.Permissions(), func(p gormown.Permission) bool {
		return !matches(m.Search, p.ID, p.Label) || chosen != "" && groupOf(p).id != chosen
	}), v.query.Get("after"), pageSize, func(p gormown.Permission) string { return p.ID })

	for _, role := range columns.Items {
		m.Roles = append(m.Roles, v.roleTags([]string{role.Name})...)
	}
	for _, p := range rows.Items {
		row := matrixRow{Permission: v.permissionCell(p)}
		for _, role := range columns.Items {
			row.Held = append(row.Held, slices.Contains(p.Roles, role.Name))
		}
		m.Rows = append(m.Rows, row)
	}
	m.Pager, m.RolePager = v.pager("after", rows.Next), v.pager("after_role", columns.Next)
	return v.render("matrix", page{Body: m})
}
