package admin

import (
	"net/http"
	"net/url"
	"strings"
)

type route struct {
	serve func(*visit) error
	// changes is set where a POST makes the change that a GET shows the form for.
	changes bool
}

// Ids travel in the query. In a path, browsers and proxies would rewrite slashes and dots.
var routes = map[string]route{
	"":                     {serve: (*visit).overview},
	"users":                {serve: (*visit).listUsers},
	"users/edit":           {serve: (*visit).editUser, changes: true},
	"users/delete":         {serve: (*visit).deleteUser, changes: true},
	"users/teams":          {serve: (*visit).listMemberships},
	"users/membership":     {serve: (*visit).editMembership, changes: true},
	"users/leave":          {serve: (*visit).deleteMembership, changes: true},
	"users/access":         {serve: (*visit).access},
	"teams":                {serve: (*visit).listTeams},
	"teams/edit":           {serve: (*visit).editTeam, changes: true},
	"teams/delete":         {serve: (*visit).deleteTeam, changes: true},
	"teams/members":        {serve: (*visit).listMembers},
	"teams/membership":     {serve: (*visit).editMembership, changes: true},
	"teams/leave":          {serve: (*visit).deleteMembership, changes: true},
	"units":                {serve: (*visit).listUnits},
	"units/edit":           {serve: (*visit).editUnit, changes: true},
	"units/delete":         {serve: (*visit).deleteUnit, changes: true},
	"organizations":        {serve: (*visit).listOrganizations},
	"organizations/edit":   {serve: (*visit).editOrganization, changes: true},
	"organizations/delete": {serve: (*visit).deleteOrganization, changes: true},
	"roles":                {serve: (*visit).listRoles},
	"roles/edit":           {serve: (*visit).editRole, changes: true},
	"roles/delete":         {serve: (*visit).deleteRole, changes: true},
	"permissions":          {serve: (*visit).listPermissions},
	"permissions/edit":     {serve: (*visit).editPermission, changes: true},
	"permissions/delete":   {serve: (*visit).deletePermission, changes: true},
	"matrix":               {serve: (*visit).matrix},
	"explain":              {serve: (*visit).explain},
	"reach":                {serve: (*visit).reach},
	"audit":                {serve: (*visit).audit},
	"policy":               {serve: (*visit).policy, changes: true},
	"policy/export":        {serve: (*visit).exportPolicy},
	"choices":              {serve: (*visit).choices},
	"assets/admin.css":     {serve: asset("text/css; charset=utf-8")},
	"assets/admin.js":      {serve: asset("text/javascript; charset=utf-8")},
	"assets/icon.svg":      {serve: asset("image/svg+xml")},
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
func (d *dashboard) url(route string, pairs ...string) string {
	return d.urlWith(route, url.Values{}, pairs)
}

// here returns the page's own address, with some parameters changed.
func (v *visit) here(pairs ...string) string {
	query := v.r.URL.Query()
	query.Del("done")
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
	v.w.Header().Set("Location", to)
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}
