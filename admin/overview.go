package admin

import "github.com/gormown/gormown/store"

func (v *visit) overview() error {
	roles, err := v.Store.Roles(v.ctx)
	if err != nil {
		return err
	}
	recent, _, err := v.entries(store.Query{Limit: 5})
	if err != nil {
		return err
	}
	var faulty []string
	for _, role := range roles {
		if role.Problem != "" && !v.inOrganization() {
			faulty = append(faulty, role.Name)
		}
	}
	return v.render("overview", page{Title: "Overview", Lead: "Decide who may do what. A change is in force as soon as it is saved.", Body: struct {
		Faulty  []tag
		Entries []auditEntry
	}{v.roleTags(faulty), recent}})
}
