package admin

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"net/http"
	"sync"
)

//go:embed templates assets
var files embed.FS

// templates holds each page together with the layout and the shared parts.
var templates = sync.OnceValue(func() map[string]*template.Template {
	all := map[string]*template.Template{"refused": template.Must(template.ParseFS(files, "templates/refused.html"))}
	for _, name := range []string{"overview", "list", "form", "role", "delete", "rows", "contents", "matrix", "access", "explain", "reach", "audit", "policy", "wall", "error"} {
		all[name] = template.Must(template.ParseFS(files, "templates/layout.html", "templates/parts.html", "templates/answers.html", "templates/"+name+".html"))
	}
	return all
})

type link struct {
	Text, URL string
	Current   bool
}

// page is what the layout shows around a Body.
type page struct {
	Title, Lead string
	// Up leads to the list that the page belongs to, and Action to what is most often done next.
	Up, Action link
	Tabs       []link
	Body       any
	status     int
}

type menuGroup struct {
	Name  string
	Items []menuItem
}

type menuItem struct {
	link
	route, Lead string
}

func item(route, text, lead string) menuItem { return menuItem{link{Text: text}, route, lead} }

func (v *visit) menu() []menuGroup {
	groups := []menuGroup{
		{"People", []menuItem{
			item("users", "Users", "Who can sign in, and the roles that they hold."),
			item("teams", "Teams", "Groups that own rows, and pass their roles on to their members."),
			item("units", "Units", "Business units, which can lie below each other."),
			item("organizations", "Organizations", "The widest groups of users and units."),
		}},
		{"Policy", []menuItem{
			item("roles", "Roles", "Named sets of grants. A user’s roles add up."),
			item("permissions", "Permissions", "All that a role can hold, by name."),
			item("matrix", "Matrix", "Which role holds which permission. A wider level includes a narrower one."),
			item("policy", "Policy file", "Export the stored roles and permissions, or import them."),
		}},
		{"Review", []menuItem{
			item("explain", "Explain", "Why can, or can’t, this user do this to this row?"),
			item("reach", "Row access", "Who can reach a given row, and what can they do with it?"),
			item("audit", "Audit log", "Who changed what, the newest first."),
		}},
	}
	for g := range groups {
		var offered []menuItem
		for _, it := range groups[g].Items {
			if v.inOrganization() && v.routes[it.route].audience == platformOnly {
				continue
			}
			it.URL, it.Current = v.url(it.route), it.route == v.section()
			offered = append(offered, it)
		}
		groups[g].Items = offered
	}
	return groups
}

// notices are chosen by the parameter "done", so a link cannot put words of its own on a page.
var notices = map[string]string{
	"saved": "Saved. The change is in force.", "deleted": "Deleted.", "removed": "The member was removed.", "imported": "The policy was imported, and is in force.",
	"handed": "The rows were handed over.", "disabled": "Saved. The change is in force. This user is disabled and still owns rows, which you can hand over here.",
	"uncounted": "Saved. The change is in force. This user is disabled, and may still own rows that you cannot see. Their Owned rows tab says who can hand those over.",
}

// render writes nothing unless the whole page could be made. A page without a title is its section's own.
func (v *visit) render(name string, p page) error {
	menu := v.menu()
	for _, group := range menu {
		for _, it := range group.Items {
			if it.Current && p.Title == "" {
				p.Title, p.Lead = it.Text, it.Lead
			} else if it.Current && p.Up.URL == "" {
				p.Up = it.link
			}
		}
	}
	data := struct {
		page
		App, AppURL, Home, Assets, Viewer, Notice string
		// Organization names the one that the page works in, and Leave leads a platform administrator out of it.
		Organization, Leave string
		Menu                []menuGroup
		// Vacant are the organizations that have just lost their last administrator.
		Vacant []link
	}{
		page: p, App: v.Title, AppURL: v.AppURL, Home: v.url(""), Assets: v.urlWith("assets/", nil, nil), Viewer: v.viewerName,
		Organization: v.organization.Name, Leave: v.url("organizations"), Menu: menu, Vacant: v.vacancies(),
	}
	if !v.posted && p.status == 0 {
		data.Notice = notices[v.query.Get("done")]
	}
	var out bytes.Buffer
	if err := templates()[name].Execute(&out, data); err != nil {
		return err
	}
	return v.send(cmp.Or(p.status, http.StatusOK), "text/html; charset=utf-8", withTokens(out.Bytes()))
}

func (v *visit) send(status int, contentType string, body []byte) error {
	v.w.Header().Set("Content-Type", contentType)
	v.w.WriteHeader(status)
	_, _ = v.w.Write(body) // nobody is left to tell
	return nil
}

func asset(contentType string) func(*visit) error {
	return func(v *visit) error {
		body, err := files.ReadFile(v.route)
		if err != nil {
			return err
		}
		return v.send(http.StatusOK, contentType, body)
	}
}
