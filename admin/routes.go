package admin

import (
	"net/http"
	"net/url"
	"strings"
)

type route struct {
	serve func(*visit) error
	// changes is set where a POST makes the change that a GET shows the form for.
	changes  bool
	audience audience
}

// audience says who may use a route. A route that names none is closed to an organization's administrators.
type audience int

const (
	platformOnly audience = iota
	// allAdministrators is for a route that can work inside one organization: it reads the store with the visit's context only.
	allAdministrators
)

// routeTable lists the pages. Ids travel in the query: in a path, browsers and proxies would rewrite slashes and dots.
func routeTable() map[string]route {
	return map[string]route{
		"":                     {serve: (*visit).overview, audience: allAdministrators},
		"users":                {serve: (*visit).listUsers, audience: allAdministrators},
		"users/edit":           {serve: (*visit).editUser, changes: true, audience: allAdministrators},
		"users/delete":         {serve: (*visit).deleteUser, changes: true, audience: allAdministrators},
		"users/teams":          {serve: (*visit).listMemberships, audience: allAdministrators},
		"users/membership":     {serve: (*visit).editMembership, changes: true, audience: allAdministrators},
		"users/leave":          {serve: (*visit).deleteMembership, changes: true, audience: allAdministrators},
		"users/access":         {serve: (*visit).access, audience: allAdministrators},
		"users/rows":           {serve: (*visit).rowsOfUser, changes: true, audience: allAdministrators},
		"users/former":         {serve: (*visit).listFormerUsers, audience: allAdministrators},
		"users/organizations":  {serve: (*visit).listUserOrganizations},
		"users/admit":          {serve: (*visit).admitUser, changes: true},
		"teams":                {serve: (*visit).listTeams, audience: allAdministrators},
		"teams/edit":           {serve: (*visit).editTeam, changes: true, audience: allAdministrators},
		"teams/delete":         {serve: (*visit).deleteTeam, changes: true, audience: allAdministrators},
		"teams/members":        {serve: (*visit).listMembers, audience: allAdministrators},
		"teams/membership":     {serve: (*visit).editMembership, changes: true, audience: allAdministrators},
		"teams/leave":          {serve: (*visit).deleteMembership, changes: true, audience: allAdministrators},
		"teams/rows":           {serve: (*visit).rowsOfTeam, changes: true, audience: allAdministrators},
		"teams/former":         {serve: (*visit).listFormerTeams, audience: allAdministrators},
		"units":                {serve: (*visit).listUnits, audience: allAdministrators},
		"units/edit":           {serve: (*visit).editUnit, changes: true, audience: allAdministrators},
		"units/contents":       {serve: (*visit).showUnitContents, audience: allAdministrators},
		"units/delete":         {serve: (*visit).deleteUnit, changes: true, audience: allAdministrators},
		"organizations":        {serve: (*visit).listOrganizations},
		"organizations/edit":   {serve: (*visit).editOrganization, changes: true},
		"organizations/delete": {serve: (*visit).deleteOrganization, changes: true},
		"roles":                {serve: (*visit).listRoles},
		"roles/edit":           {serve: (*visit).editRole, changes: true},
		"roles/delete":         {serve: (*visit).deleteRole, changes: true},
		"permissions":          {serve: (*visit).listPermissions},
		"permissions/edit":     {serve: (*visit).editPermission, changes: true},
		"permissions/delete":   {serve: (*visit).deletePermission, changes: true},
		"matrix":               {serve: (*visit).matrix, audience: allAdministrators},
		"explain":              {serve: (*visit).explain, audience: allAdministrators},
		"reach":                {serve: (*visit).reach, audience: allAdministrators},
		"audit":                {serve: (*visit).audit, audience: allAdministrators},
		"policy":               {serve: (*visit).policy, changes: true},
		"policy/export":        {serve: (*visit).exportPolicy},
		"policy/wall":          {serve: (*visit).proposeWall},
		"choices":              {serve: (*visit).choices, audience: allAdministrators},
		"assets/admin.css":     {serve: asset("text/css; charset=utf-8"), audience: allAdministrators},
		"assets/admin.js":      {serve: asset("text/javascript; charset=utf-8"), audience: allAdministrators},
		"assets/icon.svg":      {serve: asset("image/svg+xml"), audience: allAdministrators},
	}
}

// routeOf tries the path as it arrived first: under the prefix /users, a stripped /users is the list of users.
func (d *dashboard) routeOf(r *http.Request) string {
	paths := []string{r.URL.Path}
	if original, err := url.ParseRequestURI(r.RequestURI); err == nil && d.Prefix != "" {
		paths = []string{original.Path, r.URL.Path}
	}
	for _, p := range paths {
		if rest, found := strings.CutPrefix(p+"/", d.Prefix+"/"); found {
			return strings.Trim(rest, "/")
		}
	}
	return strings.Trim(r.URL.Path, "/")
}

// url returns the address of a route, with pairs of a parameter and its value. It leaves out empty values.
// The address is empty if the viewer may not open the route, and templates then show no link.
func (v *visit) url(route string, pairs ...string) string {
	if !v.mayOpen(route) {
		return ""
	}
	query := url.Values{}
	if v.routes[route].audience == allAdministrators {
		for name, value := range v.scopeFields() {
			query.Set(name, value)
		}
	}
	return v.urlWith(route, query, pairs)
}

// here returns the page's own address, with some parameters changed.
func (v *visit) here(pairs ...string) string {
	query := v.r.URL.Query()
	query.Del("done")
	query.Del(vacantParameter)
	return v.urlWith(v.route, query, pairs)
}

func (d *dashboard) urlWith(route string, query url.Values, pairs []string) string {
	for i := 0; i+1 < len(pairs); i += 2 {
		if query.Del(pairs[i]); pairs[i+1] != "" {
			query.Set(pairs[i], pairs[i+1])
		}
	}
	return (&url.URL{Path: d.Prefix + "/" + route, RawQuery: query.Encode()}).String()
}

// section is the first part of the route.
func (v *visit) section() string {
	section, _, _ := strings.Cut(v.route, "/")
	return section
}

func (v *visit) redirect(to string) error {
	v.w.Header().Set("Location", v.withVacancies(to))
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}
